"""A course's folder. docs/formats.md describes it."""

import hashlib
import secrets
import time
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Self

from msgspec.structs import replace

from terminal.course.names import clean_name, name_key, one_line, plain_id
from terminal.course.records import CourseInfo, Grade, KnownTerminal, Placement, Receipt, Round, RoundKind, Trainee
from terminal.course.store import RecordStore
from terminal.errors import BadInput
from terminal.files import put_in_place

COURSE_FILE = "course.sqlite"
MAX_TRAINEES = 2000


class Course:
    """Owns a course's records and says where its files go.

    Every method that changes something has saved it when it returns, and every read sees what other processes have
    saved. All of them raise BadInput if the file cannot be used.
    """

    def __init__(self, folder: Path) -> None:
        folder = Path(folder).absolute()
        self.folder = folder.parent if folder.name == COURSE_FILE else folder
        if not is_course(self.folder):
            raise BadInput("there is no course here; make one with `pace course new`", str(self.folder))
        self._store = RecordStore(self.folder / COURSE_FILE)

    @classmethod
    def create(
        cls,
        folder: Path,
        trainees: Sequence[Trainee] = (),
        *,
        title: str = "",
        columns: tuple[str, ...] = ("Name",),
        delimiter: str = ",",
    ) -> Self:
        """The trainees are numbered afresh. The file appears whole or not at all."""
        folder = Path(folder).absolute()
        if is_course(folder):
            raise BadInput("there is already a course here; choose another folder", str(folder))
        draft = folder / f".{COURSE_FILE}.{secrets.token_hex(4)}.part"
        info = CourseInfo(secrets.token_hex(8), one_line(title or folder.resolve().name), columns, delimiter)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            store = RecordStore(draft, new=True)
            with store.transaction():
                store.put(info)
                for number, trainee in enumerate(trainees, 1):
                    store.put(replace(trainee, id=number), number)
            store.close()
            put_in_place(draft, folder / COURSE_FILE)
        except (FileExistsError, NotADirectoryError):
            raise BadInput("this is a file, not a folder", str(folder)) from None
        except OSError as error:
            raise BadInput(f"the course cannot be made here ({error.strerror or error})", str(folder)) from None
        finally:
            with suppress(OSError):
                draft.unlink()
        return cls(folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._store.close()

    def transaction(self) -> AbstractContextManager[None]:
        """Several changes saved together, with one wait for the disk."""
        return self._store.transaction()

    @property
    def stamp(self) -> object:
        """Changes whenever anyone changes the course."""
        return self._store.stamp

    @property
    def info(self) -> CourseInfo:
        if info := self._store.get(CourseInfo):
            return info
        raise BadInput("the course's file is damaged", str(self._store.path))

    def save_info(self, info: CourseInfo) -> None:
        self._store.put(info)

    @property
    def keys_path(self) -> Path:
        """Where the host keeps its certificate, so that the class code lasts."""
        return self.folder / "host.keys"

    # Trainees

    def trainees(self, *, dropped: bool = False) -> list[Trainee]:
        return [each for each in self._store.all(Trainee) if dropped or not each.dropped]

    def trainee(self, trainee: int) -> Trainee:
        if found := self._store.get(Trainee, trainee):
            return found
        raise BadInput(f"the course has no trainee {trainee}", str(self.folder))

    def find_trainees(self, typed: str) -> list[Trainee]:
        """Those whom a typed name or id could mean, whatever its case, accents and order of words."""
        everyone, wanted = self.trainees(), one_line(typed).casefold()
        if not wanted:
            return []
        return (
            [each for each in everyone if each.student_id.casefold() in (wanted, plain_id(wanted))]
            or [each for each in everyone if each.name.casefold() == wanted]
            or [each for each in everyone if name_key(each.name) == name_key(typed)]
        )

    def add_trainee(self, name: str, student_id: str = "", cells: tuple[str, ...] = ()) -> Trainee:
        """Someone who was not on the class list."""
        with self.transaction():
            number = len(self._store.all(Trainee)) + 1
            if number > MAX_TRAINEES:
                raise BadInput(f"a course may have at most {MAX_TRAINEES:,} trainees")
            trainee = Trainee(number, clean_name(name), one_line(student_id), cells)
            self.save_trainee(trainee)
        return trainee

    def save_trainee(self, trainee: Trainee) -> None:
        self._store.put(trainee, trainee.id)

    # Terminals

    def remember_terminal(self, trainee: int, secret: str, label: str = "") -> KnownTerminal:
        """The secret must be long and random: a plain digest of it is kept."""
        terminal = KnownTerminal(_digest(secret), trainee, int(time.time()), one_line(label))
        self._store.put(terminal, terminal.digest)
        return terminal

    def terminal(self, secret: str) -> KnownTerminal | None:
        """The terminal that has this secret, which may have been revoked."""
        return self._store.get(KnownTerminal, _digest(secret))

    def terminals(self) -> list[KnownTerminal]:
        return self._store.all(KnownTerminal)

    def revoke_terminals(self, trainee: int) -> None:
        with self.transaction():
            for terminal in self.terminals():
                if terminal.trainee == trainee:
                    self._store.put(replace(terminal, revoked=True), terminal.digest)

    # Rounds

    def rounds(self) -> list[Round]:
        return self._store.all(Round)

    def round(self, number: int) -> Round:
        if found := self._store.get(Round, number):
            return found
        raise BadInput(f"the course has no round {number}", str(self.folder))

    def unfinished_round(self) -> Round | None:
        """The hosted round that a host should resume."""
        return next((each for each in reversed(self.rounds()) if each.kind != "homework" and not each.ended), None)

    def start_round(self, kind: RoundKind, title: str, scenario: str = "", seed: int = 0, exam: bool = False) -> Round:
        with self.transaction():
            started = Round(len(self.rounds()) + 1, kind, one_line(title), scenario, seed, exam, int(time.time()))
            try:
                self.round_folder(started.number).mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise BadInput(f"the round's folder cannot be made ({error.strerror})", str(self.folder)) from None
            self._store.put(started, started.number)
        return started

    def end_round(self, number: int) -> None:
        """Its grades follow from its journals: see `grading.grade_rounds`."""
        with self.transaction():
            self._store.put(replace(self.round(number), ended=True), number)

    def round_folder(self, number: int) -> Path:
        return self.folder / "rounds" / f"{number:02}"

    def journal_path(self, number: int, trainee: int | None = None) -> Path:
        """Of a round's one floor, or of a trainee's heat."""
        return self.round_folder(number) / ("floor.pace" if trainee is None else f"heat-{trainee:03}.pace")

    def place(self, number: int, trainee: int, seat: str, role: str, journal: Path) -> Placement:
        """Give a trainee their one seat in a round."""
        placement = Placement(number, trainee, seat, role, journal.relative_to(self.folder).as_posix())
        self._store.put(placement, number, trainee)
        return placement

    def attend(self, number: int, trainee: int) -> None:
        """The trainee has taken the seat. Without this they are absent, and have no mark."""
        with self.transaction():
            placement = self._store.get(Placement, number, trainee)
            if placement and not placement.attended:
                self._store.put(replace(placement, attended=True), number, trainee)

    def placements(self, number: int | None = None) -> list[Placement]:
        return self._store.all(Placement, *_only(number))

    def journal_of(self, placement: Placement) -> Path:
        return self.folder / placement.journal

    def replay_of(self, placement: Placement) -> Path:
        """The trainee's own copy, which the host writes after grading."""
        return self.round_folder(placement.round) / f"replay-{placement.trainee:03}.pace"

    # Grades and hand-ins

    def grades(self, number: int | None = None) -> list[Grade]:
        return self._store.all(Grade, *_only(number))

    def save_grade(self, grade: Grade) -> None:
        self._store.put(grade, grade.round, grade.trainee)

    def save_grades(self, number: int, grades: Iterable[Grade]) -> None:
        """All of a hosted round's grades. A mark that the instructor entered stays."""
        with self.transaction():
            entered = {each.trainee: each.total for each in self.grades(number) if each.by_hand}
            for grade in grades:
                kept = grade.trainee in entered
                self.save_grade(replace(grade, total=entered[grade.trainee], by_hand=True) if kept else grade)
            self._store.put(replace(self.round(number), graded=True), number)

    def receipts(self, number: int | None = None) -> list[Receipt]:
        return self._store.all(Receipt, *_only(number))

    def save_receipt(self, receipt: Receipt) -> None:
        self._store.put(receipt, receipt.round, receipt.trainee, receipt.digest)


def is_course(folder: Path) -> bool:
    try:
        return (folder / COURSE_FILE).is_file()
    except OSError:
        return False


def _only(number: int | None) -> tuple[int, ...]:
    return () if number is None else (number,)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
