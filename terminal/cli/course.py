"""`pace course`."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from terminal.english import counted, listed
from terminal.errors import BadInput

if TYPE_CHECKING:
    from terminal.course.class_list import ClassList

_ROSTER = "The class list: CSV, a workbook, or one name a line."
_folder = click.argument("folder", type=Path)


@click.group()
def course() -> None:
    """Keep a class list, homework and grades.

    Each command takes the course's FOLDER.
    """


def _class_list_options(command: Callable[..., None]) -> Callable[..., None]:
    names = "The names' column, by heading or number. Twice: given, then family."
    headings = "The line of the headings; 0 for none."
    for option in reversed(
        [
            click.option("--name", multiple=True, metavar="COLUMN", help=names),
            click.option("--id", "id_column", metavar="COLUMN", help="The column of student ids."),
            click.option("--headings", type=click.IntRange(0), metavar="LINE", help=headings),
            click.option("--sheet", default="", metavar="NAME", help="Of a workbook."),
        ]
    ):
        command = option(command)
    return command


@course.command()
@_folder
@click.option("--roster", type=Path, metavar="FILE", help=_ROSTER)
@click.option("--title", default="", metavar="TEXT", show_default="the folder's name")
@_class_list_options
def new(
    folder: Path,
    roster: Path | None,
    title: str,
    name: Sequence[str],
    id_column: str | None,
    headings: int | None,
    sheet: str,
) -> None:
    """Make a course from a class list. With none, trainees type their names as they join."""
    from terminal.course.class_list import ClassList

    read = _class_list(roster, name, id_column, headings, sheet) if roster else ClassList(("Name",), [])
    with read.make_course(folder, title) as made:
        print(f"Made the course {made.info.title}, with {counted(len(read.trainees), 'trainee')}.")
        _print_table([(each.name, each.student_id) for each in made.trainees()])


@course.command()
@_folder
@click.option("--roster", type=Path, required=True, metavar="FILE", help=_ROSTER)
@_class_list_options
def update(
    folder: Path, roster: Path, name: Sequence[str], id_column: str | None, headings: int | None, sheet: str
) -> None:
    """Take in a later class list. Whoever has left it is dropped, and their grades are kept."""
    from terminal.course.class_list import update_class
    from terminal.course.folder import Course

    with Course(folder) as opened:
        print(update_class(opened, _class_list(roster, name, id_column, headings, sheet)))


@course.command()
@_folder
@click.option("--lesson", multiple=True, metavar="NAME", help="A lesson's name or file.")
@click.option("--drill", multiple=True, metavar="NAME", help="manual, allocation or one rule.")
@click.option("--floor", multiple=True, metavar="SCENARIO", help="A floor's name or file.")
@click.option("--title", default="Homework", metavar="TEXT", show_default=True)
@click.option("--note", default="", metavar="TEXT", help="For the trainees, such as when it is due.")
@click.option("--seed", type=click.IntRange(0, 2**62), metavar="N", show_default="a new one")
@click.option(
    "--assistance", default="hints", metavar="LEVEL", help="For floors: guided, hints or unaided.", show_default=True
)
@click.option("--seat", default="", metavar="NAME", show_default="the floor's own")
@click.option("--questions", default=10, metavar="N", help="In each drill.", show_default=True)
def assign(
    folder: Path,
    lesson: Sequence[str],
    drill: Sequence[str],
    floor: Sequence[str],
    title: str,
    note: str,
    seed: int | None,
    assistance: str,
    seat: str,
    questions: int,
) -> None:
    """Set homework, and write the file to hand out. Each of --lesson, --drill and --floor may be repeated."""
    from typing import get_args

    from terminal.course.assignment import drill_task, floor_task, lesson_task, new_seed, set_homework
    from terminal.course.folder import Course
    from terminal.floor.policy import Assistance

    levels: tuple[Assistance, ...] = get_args(Assistance)
    if not (level := next((each for each in levels if each == assistance.lower()), None)):
        raise BadInput(f"--assistance must be {listed(levels)}")
    seed = new_seed() if seed is None else seed
    tasks = [lesson_task(each) for each in lesson]
    tasks += [drill_task(each, seed + place, questions) for place, each in enumerate(drill)]
    tasks += [floor_task(each, seed + place, level, seat) for place, each in enumerate(floor)]
    with Course(folder) as opened:
        print(f"Hand out {set_homework(opened, title, tasks, note)}")


@course.command()
@_folder
@click.argument("files", type=Path, nargs=-1, required=True, metavar="FILE...")
@click.option("--trainee", default="", metavar="NAME", help="Whose one file is: a name or an id.")
def collect(folder: Path, files: Sequence[Path], trainee: str) -> None:
    """Take in handed-in work, and mark it by running it again.

    FILE is a hand-in, or a folder of them. A file that is refused does not hold up the rest.
    """
    from terminal.course import collecting
    from terminal.course.folder import Course

    paths, refused = collecting.hand_ins(files), 0
    with Course(folder) as opened:
        named = opened.find_trainees(trainee)
        if trainee and (len(named) != 1 or len(paths) != 1):
            raise BadInput("--trainee goes with one file, and must name one trainee of the course")
        for path in paths:
            try:
                whose, grade, known = collecting.collect(opened, path, named[0] if named else None)
            except BadInput as error:
                advice = "; say whose it is with --trainee" if isinstance(error, collecting.UnknownTrainee) else ""
                print(f"{error}{advice}", file=sys.stderr)
                refused += 1
                continue
            mark = "no mark" if grade.total is None else f"{grade.total:.1f}"
            again = " This very file was handed in before, so nothing has changed." if known else ""
            print(f"{path.name}: {whose.name}, round {grade.round}, {mark}.{again}")
            for flag in grade.flags:
                print(f"  Flagged: {flag}")
    if refused:
        sys.exit(2)


@course.command()
@_folder
@click.option("--csv", type=Path, metavar="FILE", help="Write one row a trainee.")
@click.option(
    "--decimal-comma/--decimal-point", default=None, help="With semicolons or commas.", show_default="as the list"
)
@click.option("--marks-only", is_flag=True, help="No par, attendance or flags in the file.")
def grades(folder: Path, csv: Path | None, decimal_comma: bool | None, marks_only: bool) -> None:
    """Show the grades, and export them."""
    from terminal.course.folder import Course
    from terminal.course.gradebook import Gradebook, average
    from terminal.course.grading import grade_rounds

    with Course(folder) as opened:
        grade_rounds(opened)
        book = Gradebook(opened)
    if csv:
        book.export(csv, decimal_comma=decimal_comma, marks_only=marks_only)
    print("\n".join((book.info.title, *(f"  {each.label}" for each in book.rounds), "")))
    rows = [("Trainee", "ID", *(str(each.number) for each in book.rounds), "Average", "Attended")]
    for trainee in book.trainees:
        marks = [grade.total if (grade := book.grade(trainee, each)) else None for each in book.rounds]
        shown = ("-" if mark is None else f"{mark:.1f}" for mark in (*marks, average(book.grades_of(trainee))))
        rows.append((trainee.name, trainee.student_id, *shown, f"{book.attendance(trainee)} of {len(book.hosted)}"))
    _print_table(rows)
    if weak := book.weaknesses()[:5]:
        print("\nThe class is weakest in:")
        _print_table([(each.title, counted(each.trainees, "trainee"), counted(each.times, "time")) for each in weak])
    if flags := [f"  {each.name}. {flag}" for each in book.trainees for flag in book.flags(each)]:
        print("\n".join(("\nFlags:", *flags)))
    if csv:
        print(f"\nWrote {csv}")


def _print_table(rows: list[tuple[str, ...]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())


def _class_list(
    path: Path, names: Sequence[str], id_column: str | None, line: int | None, sheet_name: str
) -> "ClassList":
    """What the options leave in doubt is asked about at a keyboard, and refused in a script."""
    from dataclasses import replace

    from terminal.course.class_list import class_list, guess_columns, headings_of
    from terminal.course.sheet import WhichSheet, read_sheet

    try:
        sheet = read_sheet(path, sheet_name)
    except WhichSheet as doubt:
        sheet = read_sheet(path, _ask(doubt, "Which sheet?", "--sheet NAME"))
    if line is not None:
        if line and line not in (lines := [row.line for row in sheet.rows]):
            raise BadInput("--headings names a line that is blank or past the end", sheet.file, line)
        columns, doubt_text = guess_columns(sheet, lines.index(line) if line else None)
    else:
        columns, doubt_text = guess_columns(sheet)
    headings = headings_of(sheet, columns.heading)

    def index(typed: str) -> int:
        folded = [each.casefold() for each in headings]
        if (wanted := typed.strip().casefold()) in folded:
            return folded.index(wanted)
        if wanted in (numbers := [str(number) for number in range(1, len(headings) + 1)]):
            return numbers.index(wanted)
        raise BadInput(f"there is no column '{typed}'; there are {listed(map(repr, headings), 'and')}", sheet.file)

    if doubt_text and not names and columns.may_be_headed:
        answer = _ask(BadInput(doubt_text, sheet.file), "Is it a heading? (y/n)", "--headings LINE, or 0 for none")
        columns = replace(columns, heading=0 if answer.lower().startswith("y") else None)
    elif doubt_text and not names:
        question = "Which column has the names? For two, put a comma between the given name's and the family name's."
        names = _ask(BadInput(doubt_text, sheet.file), question, "--name COLUMN, twice for two").split(",")
    if names:
        columns = replace(columns, name=tuple(map(index, names)))
    if id_column is not None:
        columns = replace(columns, student_id=index(id_column))
    read = class_list(sheet, columns)
    for note in read.notes:
        print(note, file=sys.stderr)
    return read


def _ask(doubt: BadInput, question: str, option: str) -> str:
    if not (sys.stdin and sys.stdin.isatty()):
        raise BadInput(f"{doubt.cause}; say which with {option}", doubt.file)
    return str(click.prompt(f"{doubt}.\n{question}", prompt_suffix=" "))
