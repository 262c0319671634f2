"""An assignment: lessons, drills and floors to do at home. Its file holds all that a trainee needs."""

import secrets
from pathlib import Path
from typing import Annotated, Literal, TypeVar

import msgspec
from msgspec import Meta, Struct

import resources
from terminal.course.folder import Course
from terminal.course.names import one_line
from terminal.english import listed
from terminal.errors import BadInput
from terminal.files import MEGABYTE, read_text, write_text
from terminal.floor.policy import PRACTICE, Assistance, Policy
from terminal.scenario import loading
from terminal.scenario.model import Scenario
from terminal.training import skills
from terminal.training.lessons import lesson_paths, read_lesson
from terminal.training.skills import SKILLS, Drill

FORMAT = 1
SUFFIX = ".assignment"
MAX_TASKS = 20
MAX_QUESTIONS = 100
MAX_FILE = 32 * MEGABYTE
DRILL_SECONDS = 30
DRILLS: dict[str, str] = {name: each.title for named in (skills.DRILLS, SKILLS) for name, each in named.items()}
_Document = TypeVar("_Document", bound=Struct)


class Task(Struct, frozen=True, omit_defaults=True):
    kind: Literal["lesson", "drill", "floor"]
    name: str  # of the lesson's or the floor's file, or a key of DRILLS
    title: str
    seed: int = 0
    assistance: Assistance = "guided"
    seat: str = ""
    questions: Annotated[int, Meta(ge=0, le=MAX_QUESTIONS)] = 0
    text: str = ""  # the floor's file, or the lesson's if it is not a bundled one
    foils: bool = False  # a drill may mix in look-alikes; it is stored because it changes what a seed asks

    @property
    def drill(self) -> Drill:
        return SKILLS[self.skills[0]].drill

    @property
    def skills(self) -> list[str]:
        if self.name not in DRILLS:
            raise BadInput(f"this release has no drill '{self.name}'")
        return [name for name, skill in SKILLS.items() if self.name in (name, skill.drill)]

    def scenario(self) -> Scenario:
        return loading.loads(self.text, name=self.name, recordings=False)

    def policy(self, trainee: str) -> Policy:
        """Nobody may pause, so that everyone has the same time to think."""
        aided = self.assistance != "unaided"
        return msgspec.structs.replace(
            PRACTICE, assistance=self.assistance, trainee=trainee, coach=aided, can_pause=False
        )


class Assignment(Struct, frozen=True):
    format: int
    course: str  # its id
    course_title: str
    round: int
    title: str
    tasks: Annotated[tuple[Task, ...], Meta(min_length=1, max_length=MAX_TASKS)]
    note: str = ""  # such as when it is due


class _Version(Struct):
    format: int


def new_seed() -> int:
    return 1 + secrets.randbelow(999_999)


def floor_task(path_or_name: str, seed: int, assistance: Assistance, seat: str = "") -> Task:
    """Raises BadInput, as do the two below."""
    scenario = loading.load(path_or_name)
    if scenario.recordings or scenario.shapes:
        raise BadInput("a floor that plays a recording cannot be homework: trainees would need the data", path_or_name)
    seats = [each.name for each in scenario.setup.specialists if each.symbols]
    usual = scenario.seat if scenario.seat in seats else seats[0]
    if not (chosen := next((each for each in seats if each.casefold() == (seat or usual).casefold()), "")):
        raise BadInput(f"the seat must be a specialist's: {listed(seats)}", path_or_name)
    title = scenario.setup.title or scenario.name
    return Task("floor", scenario.name, title, seed, assistance, chosen, text=scenario.text)


def drill_task(name: str, seed: int, questions: int = 10) -> Task:
    if name not in DRILLS:
        raise BadInput(f"there is no drill '{name}'; there are {listed(DRILLS, 'and', len(DRILLS))}")
    if not 1 <= questions <= MAX_QUESTIONS:
        raise BadInput(f"a drill has from 1 to {MAX_QUESTIONS} questions")
    return Task("drill", name, DRILLS[name], seed, "unaided", questions=questions, foils=True)


def lesson_task(path_or_name: str) -> Task:
    path = Path(path_or_name) if path_or_name.lower().endswith(".toml") else find_lesson(path_or_name)
    lesson = read_lesson(path)
    if path.parent == resources.path("lessons"):
        return Task("lesson", lesson.name, lesson.title)
    if not lesson.scenario.folder.is_relative_to(resources.path()):
        raise BadInput("a lesson can be homework only if its floor is a bundled one", str(path))
    return Task("lesson", path.stem, lesson.title, text=read_text(path, MEGABYTE))


def find_lesson(name: str) -> Path:
    paths = {path.stem.lstrip("0123456789-"): path for path in reversed(lesson_paths())}
    if found := paths.get(name.lstrip("0123456789-")):
        return found
    raise BadInput(f"there is no lesson '{name}'; there are {listed(reversed(paths), 'and', len(paths))}")


def set_homework(course: Course, title: str, tasks: list[Task], note: str = "") -> Path:
    """Add a round of homework, and return the file to hand out."""
    if not 1 <= len(tasks) <= MAX_TASKS:
        raise BadInput(f"an assignment has from 1 to {MAX_TASKS} lessons, drills or floors")
    with course.transaction():
        played = course.start_round("homework", one_line(title) or "Homework")
        info, path = course.info, assignment_path(course, played.number)
        write_document(path, Assignment(FORMAT, info.id, info.title, played.number, played.title, (*tasks,), note))
    return path


def assignment_path(course: Course, number: int) -> Path:
    return course.round_folder(number) / f"homework-{number}{SUFFIX}"


def read_assignment(path: Path) -> Assignment:
    return decode_document(read_text(path, MAX_FILE), Assignment, "an assignment", str(path))


def write_document(path: Path, document: Struct) -> None:
    write_text(path, msgspec.json.format(msgspec.json.encode(document), indent=1).decode() + "\n")


def decode_document(text: str | bytes, kind: type[_Document], noun: str, file: str) -> _Document:
    """An assignment, or the record of the work on one. The two share their format's number."""
    try:
        if (version := msgspec.json.decode(text, type=_Version).format) > FORMAT:
            raise BadInput(f"this is from a newer release (format {version}; this one reads up to {FORMAT})", file)
        return msgspec.json.decode(text, type=kind)
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise BadInput(f"this is not {noun}, or it is damaged ({error})", file) from None
