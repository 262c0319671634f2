import csv

from click.testing import CliRunner

from terminal.cli.app import app
from terminal.course.folder import Course
from terminal.errors import BadInput
from tests.support.courses import CLASS, SHORT_FLOOR, do_homework

PAIRS = "Mentor,Given,Surname,Mentee,Code\nCy Young,,,Ana Li,000123\nDi Fox,,,Bo Wu,004500\n"


def course(*arguments):
    return CliRunner().invoke(app, ["course", *map(str, arguments)])


def test_a_doubtful_list_makes_nothing_until_its_column_is_named(tmp_path):
    (roster := tmp_path / "pairs.csv").write_text(PAIRS)
    refusal = course("new", tmp_path / "c", "--roster", roster).exception
    assert (
        isinstance(refusal, BadInput)
        and "pairs.csv: the names could be in" in str(refusal)
        and "--name" in str(refusal)
    )
    assert "no column 'Pupil'" in str(course("new", tmp_path / "c", "--roster", roster, "--name", "Pupil").exception)
    assert not (tmp_path / "c").exists()
    assert "Bo Wu   004500" in course("new", tmp_path / "c", "--roster", roster, "--name", "mentee").stdout


def test_homework_goes_from_the_command_line_to_the_export(tmp_path):
    folder, inbox = tmp_path / "c", tmp_path / "inbox"
    inbox.mkdir()
    (tmp_path / "class.csv").write_text(CLASS.replace(",", ";"), "cp1252")
    (tmp_path / "short.toml").write_text(SHORT_FLOOR)
    course("new", folder, "--roster", tmp_path / "class.csv")
    assigned = course("assign", folder, "--floor", tmp_path / "short.toml", "--drill", "parity", "--seed", 7).stdout
    assignment = next(folder.rglob("*.assignment"))
    assert str(assignment) in assigned
    do_homework(assignment, "Ana Núñez", inbox / "ana.handin")
    do_homework(assignment, "Cyrus", inbox / "cy.handin")
    collected = course("collect", folder, inbox)
    assert collected.exit_code == 2 and "ana.handin: Ana Núñez, round 1" in collected.stdout
    assert "cy.handin: 'Cyrus' is not on the class list; say whose it is with --trainee" in collected.stderr
    assert course("collect", folder, inbox / "cy.handin", "--trainee", "003").exit_code == 0
    assert course("grades", folder, "--csv", tmp_path / "grades.csv", "--marks-only").exit_code == 0
    with Course(folder) as opened, (tmp_path / "grades.csv").open(encoding="utf-8-sig") as file:
        ana, cy = (str(each.total).replace(".", ",") for each in opened.grades())
        assert list(csv.reader(file, delimiter=";")) == [
            ["Name", "Student ID", "1. Homework"],
            ["Ana Núñez", "001", ana], ["Bo Li", "002", ""], ["Cy Fox", "003", cy],
        ]  # fmt: skip
