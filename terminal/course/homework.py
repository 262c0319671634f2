"""A trainee's work on an assignment, kept on their computer until it is handed in."""

import hashlib
import time
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from terminal.course.assignment import (
    FORMAT,
    MAX_FILE,
    SUFFIX,
    Assignment,
    decode_document,
    find_lesson,
    read_assignment,
    write_document,
)
from terminal.course.hand_in import TimedAnswer, Work, write_hand_in
from terminal.course.names import clean_name
from terminal.engine.clock import show_length
from terminal.errors import BadInput
from terminal.files import read_text, write_text
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.places import data_folder
from terminal.progress import Progress
from terminal.training.drill_run import AnswerLog, DrillAnswer, DrillRun

_WORK = "work.json"
_ASSIGNMENT = f"homework{SUFFIX}"
TaskStatus = Literal["to do", "begun", "done"]


class TaskState(NamedTuple):
    status: TaskStatus
    detail: str = ""


class Homework:
    """Each task is played once, and carries on from where it was left. Tasks are counted from 0. Raises BadInput."""

    def __init__(self, assignment: Assignment, trainee: str) -> None:
        self.assignment, self.trainee = assignment, clean_name(trainee)
        whose = f"{assignment.course}/{assignment.round}/{self.trainee.casefold()}"
        self.folder = _folder() / hashlib.sha256(whose.encode()).hexdigest()[:16]
        self.work = Work(FORMAT, assignment.course, assignment.round, self.trainee)
        if (self.folder / _WORK).exists():
            self.work = _read_work(self.folder)

    def _save(self) -> None:
        if not (self.folder / _ASSIGNMENT).exists():
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise BadInput(f"the work cannot be saved ({error.strerror})", str(self.folder)) from None
            write_document(self.folder / _ASSIGNMENT, self.assignment)
        write_document(self.folder / _WORK, self.work)

    def state(self, index: int) -> TaskState:
        task = self.assignment.tasks[index]
        if task.kind == "lesson":
            return TaskState("done" if index in self.work.lessons else "to do")
        if task.kind == "drill":
            answered = len(self.work.answers.get(index, ()))
            status: TaskStatus = "done" if answered >= task.questions else "begun"
            return TaskState(status, f"{answered} of {task.questions} answered") if answered else TaskState("to do")
        if not self.journal(index).exists():
            return TaskState("to do")
        with JournalReader(self.journal(index)) as reader:
            left = reader.setup.end - reader.last_time
            if reader.finished:
                return TaskState("done", f"ended {show_length(left)} early" if left else "")
            return TaskState("begun", f"{show_length(left)} left")

    def lesson_path(self, index: int) -> Path:
        task = self.assignment.tasks[index]
        if not task.text:
            return find_lesson(task.name)
        self._save()
        write_text(path := self.folder / f"lesson-{index + 1}.toml", task.text)
        return path

    def finish_lesson(self, index: int, shown: bool = False) -> None:
        if not shown:
            self.work.shown.discard(index)
        elif index not in self.work.lessons:
            self.work.shown.add(index)
        self.work.lessons.add(index)
        self._save()

    def drill_run(self, index: int, progress: AnswerLog) -> DrillRun:
        """It begins at the first question that has no answer, and saves each answer as it is given."""
        task, answers = self.assignment.tasks[index], self.work.answers.setdefault(index, [])

        def keep(answer: DrillAnswer) -> None:
            answers.append(TimedAnswer(time.time_ns(), answer))
            with suppress(BadInput):  # it is still in memory, and goes into the hand-in
                self._save()

        self._save()
        run = DrillRun(progress, task.skills, task.seed, lean=False, length=task.questions, foils=task.foils)
        run.number = run.answered_before = len(answers)
        run.on_answer = keep
        return run

    def journal(self, index: int) -> Path:
        return self.folder / f"task-{index + 1}.pace"

    def floor(self, index: int, progress: Progress | None = None) -> Floor:
        task, journal = self.assignment.tasks[index], self.journal(index)
        if journal.exists():
            return Floor.resume(journal, progress=progress)
        self._save()
        policy = task.policy(self.trainee)
        return Floor(task.scenario(), seed=task.seed, people={task.seat}, policy=policy, journal=journal)

    def hand_in(self, path: Path) -> None:
        """All that has been done so far, as one file."""
        self.work.handed_in = int(time.time())
        journals = {index: self.journal(index) for index in range(len(self.assignment.tasks))}
        write_hand_in(path, self.work, {index: each for index, each in journals.items() if each.exists()})
        with suppress(BadInput):  # the hand-in is what matters
            self._save()


def begun_homework() -> list[Homework]:
    """On this computer, the latest first."""
    found = []
    for path in sorted(_folder().glob(f"*/{_WORK}"), key=lambda each: -each.stat().st_mtime):
        with suppress(BadInput):
            found.append(Homework(read_assignment(path.with_name(_ASSIGNMENT)), _read_work(path.parent).trainee))
    return found


def _read_work(folder: Path) -> Work:
    return decode_document(read_text(folder / _WORK, MAX_FILE), Work, "a record of homework", str(folder / _WORK))


def _folder() -> Path:
    return data_folder() / "homework"
