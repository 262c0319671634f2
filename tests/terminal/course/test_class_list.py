import pytest

from terminal.course.class_list import Columns, class_list, update_class
from terminal.course.sheet import WhichSheet, read_sheet, typed_sheet
from terminal.errors import BadInput
from tests.support.workbooks import SixDigits, xlsx

ANA, BO = ("Ana Núñez", "000123"), ("Bo O'Neil", "004500")
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (901),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Núñez, Ana",11,000123,anunez,FIN 301,9.00,90.00
"O'Neil, Bo",12,004500,boneil,FIN 301,,
"Student, Test",99,,4f1c,FIN 301,,
"""
MOODLE = """\
"First name","Last name","ID number",Institution,Department,"Email address",Total,Downloaded
Ana,Núñez,000123,,,ana@example.edu,-,1700000000
Bo,O'Neil,004500,,,bo@example.edu,71.00,1700000000
"""
SAVED = {
    "canvas": CANVAS,
    "canvas, names apart": "LastName;FirstName;ID;SIS User ID;Section\nNúñez;Ana;11;000123;A\nO'Neil;Bo;12;004500;A\n"
    "Student;Test;99;;A",
    "moodle": MOODLE,
    "german": "Name;Vorname;Matrikel-Nr.;Note\nNúñez;Ana;000123;1,3\nO'Neil;Bo;004500;2,0\n",
    "spanish": "Nombre\tApellido(s)\tNúmero de ID\nAna\tNúñez\t000123\nBo\tO'Neil\t004500\n",
    "last, first among semicolons": "Name;Student no.\nNúñez, Ana;000123\nO'Neil, Bo;004500\n",
    "title and total": "Students,,\nSpring,,\n\n#,Name,ID\n1,Ana Núñez,000123\n,,\n2, Bo  O'Neil ,004500\n\nTotal,2,",
    "excel's hints": "sep=;\nName;ID\nAna Núñez;=\"000123\"\nBo O'Neil;'004500",
    "no headings": "000123,Ana Núñez\n004500,Bo O'Neil",
    "unknown headings": "Osallistuja,Tunnus\nAna Núñez,000123\nBo O'Neil,004500",
    "numbers under Student": "Student,Name\n000123,Ana Núñez\n004500,Bo O'Neil",
    "a row twice": "Name,ID,Group\nAna Núñez,000123,A\nBo O'Neil,004500,A\nAna Núñez,000123,B",
}


def people(read):
    return [(each.name, each.student_id) for each in read.trainees]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("form", SAVED)
def test_a_class_list_is_read_however_it_was_saved(tmp_path, form, encoding):
    (tmp_path / "class.csv").write_bytes(SAVED[form].replace("\n", "\r\n").encode(encoding))
    assert people(class_list(read_sheet(tmp_path / "class.csv"))) == [ANA, BO]


def test_only_the_identifying_columns_are_kept():
    assert class_list(typed_sheet(CANVAS)).columns == ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
    assert class_list(typed_sheet(MOODLE)).columns[2:] == ("ID number", "Institution", "Department", "Email address")


def test_an_empty_id_number_gives_way_to_the_email_address():
    read = class_list(typed_sheet(MOODLE.replace("000123", "")))
    assert [each.student_id for each in read.trainees] == ["ana@example.edu", "bo@example.edu"]


@pytest.mark.parametrize("top", ["", "Name\n"])
def test_typed_names_may_be_either_way_round(top):
    read = class_list(typed_sheet(f"{top}Núñez, Ana\nBo O'Neil\n\nKing, Al, Jr.\n"))
    assert people(read) == [("Ana Núñez", ""), ("Bo O'Neil", ""), ("Al King Jr.", "")]


def test_typed_ids_may_be_short_or_missing_but_numbering_is_no_id():
    assert people(class_list(typed_sheet("Ana Li, 7\nBo Fox\nCy Wu, 12"))) == [
        ("Ana Li", "7"),
        ("Bo Fox", ""),
        ("Cy Wu", "12"),
    ]
    assert people(class_list(typed_sheet("1,Ana Li\n2,Bo Fox"))) == [("Ana Li", ""), ("Bo Fox", "")]


@pytest.mark.parametrize(
    ("shown", "exported"),
    [
        ("20240123.0", "20240123"),
        ("20,240,123", "20240123"),
        ("2.0240123E+07", "20240123"),
        ("２０２４０１２３", "２０２４０１２３"),
        ("20.240.123", "20.240.123"),
        ("20 240 123", "20 240 123"),
    ],
)
def test_an_id_that_a_spreadsheet_formatted_as_a_number_is_its_digits(shown, exported):
    (trainee,) = class_list(typed_sheet(f'Name,ID\nAna Li,"{shown}"')).trainees
    assert (trainee.student_id, trainee.cells[1]) == ("20240123", exported)


def test_a_workbook_keeps_leading_zeros_as_text_or_as_a_format(tmp_path):
    rows = [["FIN 301"], [], ["Name", "Student ID"], [ANA[0], SixDigits(123)], [*BO]]
    (tmp_path / "class.xlsx").write_bytes(xlsx({"Notes": [["Room 4"]], "Class": rows}))
    assert people(class_list(read_sheet(tmp_path / "class.xlsx"))) == [ANA, BO]


def test_a_workbook_with_two_classes_is_asked_about(tmp_path):
    (tmp_path / "two.xlsx").write_bytes(xlsx({"Mon": [["Name"], [ANA[0]]], "Tue": [["Name"], [BO[0]]]}))
    with pytest.raises(WhichSheet, match="'Mon' or 'Tue'"):
        read_sheet(tmp_path / "two.xlsx")
    assert people(class_list(read_sheet(tmp_path / "two.xlsx", "tue"))) == [(BO[0], "")]


def test_a_doubtful_column_is_asked_about_and_the_answer_is_used():
    sheet = typed_sheet("Mentor,Mentee,Code\nCy Young,Ana Núñez,000123\nDi Fox,Bo O'Neil,004500", "pairs.csv")
    with pytest.raises(BadInput, match=r"pairs\.csv: the names could be in 'Mentor' or 'Mentee'"):
        class_list(sheet)
    assert people(class_list(sheet, Columns((1,), 2, 0))) == [ANA, BO]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n\n", "c.csv: the class list is empty"),
        ("Name,ID\n", "no trainees under its headings"),
        ("Name,ID\nAna,1\n,2\nBo,3", "line 3: this row has no name"),
        ("Name,ID\nAna,1\nBo,1", "line 3: 'Bo' has the id 1, as 'Ana' has on line 2"),
        ("Name\nBo Li\nbo li", "line 3: 'bo li' is on line 2 too"),
        ("Name,ID\nAna,2.02401E+11", "line 2: a spreadsheet has rounded an id"),
        ('Name,ID\n"Ana,1\nBo,2\n', "line 2: a quotation mark is never closed"),
        ('Name,ID\n"Li, Ana,1\n"Li, Bo",2\n', "line 2: a quotation mark is never closed"),
        ("Price,Size\n10.5,100\n10.6,200", "no column seems to hold names"),
        ("Oppilas\nAna Li\nBo Li\nCy Li", "'Oppilas' could be a heading or a trainee"),
        ("Ana,Li\nBo,Fox", "could be in 'Column 1' or 'Column 2'"),
        ("Name\n" + "A" * 121, "line 2: a name may have at most 120"),
        ("Name\n" + "Ana\n" * 50_000, "at most 2,000 trainees"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_class_list_names_its_cause(text, message):
    with pytest.raises(BadInput) as refusal:
        class_list(typed_sheet(text, "c.csv"))
    assert message in str(refusal.value)


def test_a_later_list_adds_drops_and_renames_without_moving_anyones_grades(tmp_path):
    with class_list(typed_sheet("Name,ID\nAna Li,1\nBo Li,2")).make_course(tmp_path) as course:
        course.add_trainee("Cy Fox")
        course.remember_terminal(2, "secret")
        later = class_list(typed_sheet("Name,ID\nDi Day,4\nCy Fox,3\nAna Li-Wu,1"))
        assert update_class(course, later) == "3 trainees: 1 added and 1 dropped."
        assert [(each.id, each.name, each.student_id) for each in course.trainees()] == [
            (1, "Ana Li-Wu", "1"), (3, "Cy Fox", "3"), (4, "Di Day", "4"),
        ]  # fmt: skip
        assert course.terminal("secret").revoked
