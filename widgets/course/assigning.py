"""The instructor's side of homework: setting it, and collecting it."""

import shutil
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QSpinBox, QVBoxLayout, QWidget

from terminal.course import assignment, collecting, hand_in
from terminal.course.assignment import DRILLS, MAX_QUESTIONS, Task, assignment_path, set_homework
from terminal.course.folder import Course
from terminal.course.records import Trainee
from terminal.english import counted
from terminal.errors import BadInput
from terminal.floor.policy import Assistance
from terminal.progress import Progress
from terminal.scenario.bundled import bundled
from terminal.training.lessons import lesson_paths
from widgets.course.grades import mark_cell
from widgets.course.tasks import ASSISTANCE, TASK_COLUMNS, task_cells
from widgets.kit.cells import Cell, Column, Row, names, number
from widgets.kit.controls import Choice, button, describe
from widgets.kit.dialogs import ask_files, ask_folder, ask_path
from widgets.kit.forms import captioned, choice, line_of, offer, stacked
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.services import ShellServices

_KINDS = {"floor": "A floor", "drill": "A drill", "lesson": "A lesson"}
_OWN_FILE = "?"
_UNSUPERVISED = "homework is not supervised; only a hosted exam is"


class SetHomeworkPanel(Panel):
    said = Signal(str, str)  # a sentence and its tone

    def __init__(self, course: Course) -> None:
        super().__init__("SET HOMEWORK", _UNSUPERVISED, tip="One file that holds every task", padded=True)
        self._course = course
        self.tasks: list[Task] = []
        self.title = QLineEdit(placeholderText="Homework", maxLength=80)
        describe(self.title, "Title", "Its name among the grades")
        self.note = QLineEdit(placeholderText="Such as when it is due", maxLength=300)
        describe(self.note, "Note to the trainees", "They see it above the tasks")
        self.kind, self.what = choice("Task", "What to add", _KINDS), Choice("Which", "The floor, drill or lesson")
        self.assistance = choice("Assistance", "How much of the ticket is filled in for them", ASSISTANCE, "hints")
        self.seed = QSpinBox(minimum=0, maximum=999_999, value=assignment.new_seed())
        describe(self.seed, "Seed", "One seed gives every trainee the same orders")
        self.questions = QSpinBox(minimum=1, maximum=MAX_QUESTIONS, value=10)
        describe(self.questions, "Questions", "In a drill")
        self.adder = button("Add the task", self.add, tip="Put it on the list below")
        self.table = Table("Tasks", TASK_COLUMNS, "Pick a floor, a drill or a lesson above, and add it.")
        self.remover = button("Remove", self._remove, tip="Take the picked task off the list")
        self.earlier = Choice("Earlier homework", "Pick one to save its file again")
        self.saver = button("Set it and save the file…", self._ask_where, tip="Hand that file out", primary=True)
        self.body.addLayout(line_of((captioned(self.title), 2), (captioned(self.note), 3)))
        self.body.addLayout(line_of((captioned(self.kind), 2), (captioned(self.what), 5)))
        self.body.addLayout(line_of(*((captioned(x), 1) for x in (self.assistance, self.seed, self.questions))))
        self.body.addLayout(line_of(self.adder, self.remover, None))
        self.body.addWidget(self.table, 1)
        self.body.addLayout(line_of((self.earlier, 1), self.saver))
        self.kind.activated.connect(self._kind_chosen)
        self.table.picked.connect(self.refresh)
        self.earlier.activated.connect(self._save_again)
        self.setFocusProxy(self.title)
        self._kind_chosen()
        self.refresh()

    def _kind_chosen(self) -> None:
        kind = self.kind.currentData()
        if kind == "floor":
            floors = {each.name: each.title for each in bundled() if each.kind == "floor"}
            offer(self.what, floors | {_OWN_FILE: "A scenario of your own…"})
        else:
            lessons = {str(x): x.stem.lstrip("0123456789-").replace("-", " ").capitalize() for x in lesson_paths()}
            offer(self.what, DRILLS if kind == "drill" else lessons)
        self.questions.setEnabled(kind == "drill")
        self.seed.setEnabled(kind != "lesson")
        self.assistance.setEnabled(kind == "floor")  # a drill is always unaided

    def add(self, source: str = "") -> None:
        kind, source, seed = self.kind.currentData(), source or self.what.currentData(), self.seed.value()
        level = cast(Assistance, self.assistance.currentData())
        if source == _OWN_FILE:
            ask_path(self, "A floor for homework", "Scenarios (*.toml);;All files (*)", lambda x: self.add(str(x)))
            return
        try:
            if kind == "floor":
                self.tasks.append(assignment.floor_task(source, seed, level))
            elif kind == "drill":
                self.tasks.append(assignment.drill_task(source, seed, self.questions.value()))
            else:
                self.tasks.append(assignment.lesson_task(source))
        except BadInput as error:
            self.said.emit(str(error), "bad")
        self.seed.setValue(assignment.new_seed())
        self.refresh()

    def _remove(self) -> None:
        if isinstance(self.table.key, int):
            del self.tasks[self.table.key]
            self.refresh()

    def refresh(self) -> None:
        self.table.set_rows(Row(index, task_cells(task)) for index, task in enumerate(self.tasks))
        self.remover.setEnabled(self.table.key is not None)
        self.adder.setEnabled(len(self.tasks) < assignment.MAX_TASKS)
        self.saver.setEnabled(bool(self.tasks))
        earlier = {str(each.number): each.label for each in self._course.rounds() if each.kind == "homework"}
        self.earlier.offer({"": "Save earlier homework again…"} | earlier, "")
        self.earlier.setEnabled(bool(earlier))

    def _ask_where(self, number: int = 0) -> None:
        name = f"homework-{number or len(self._course.rounds()) + 1}{assignment.SUFFIX}"
        kinds = f"Assignments (*{assignment.SUFFIX})"
        ask_path(self, "Save the assignment", kinds, partial(self.save, number=number), save_as=name)

    def _save_again(self) -> None:
        if chosen := self.earlier.currentData():
            self._ask_where(int(chosen))
            self.earlier.setCurrentIndex(0)

    def save(self, path: Path, number: int = 0) -> None:
        """Set the homework that is listed, or with a `number` copy that round's file."""
        try:
            with self._course.transaction():
                title, note = self.title.text(), self.note.text().strip()
                kept = assignment_path(self._course, number) if number else None
                shutil.copyfile(kept or set_homework(self._course, title, self.tasks, note), path)
        except (BadInput, OSError) as error:
            self.said.emit(f"Nothing was set: {error}", "bad")
            return
        if not number:
            self.tasks = []
            self.title.clear()
        self.refresh()
        self.said.emit(f"Hand out {path}. Trainees open it from Homework on their start screen.", "good")


class CollectPanel(Panel):
    said = Signal(str, str)

    def __init__(self, services: ShellServices, course: Course) -> None:
        super().__init__("COLLECT", tip="Each hand-in is run again and scored afresh")
        self._services, self._course = services, course
        self._outcomes: dict[Path, collecting.Collected | BadInput] = {}
        columns = (names("Trainee", 18, stretch=1), number("Round", 6), number("Mark", 6), Column("", 30, stretch=4))
        self.table = Table("Hand-ins", columns, "Collect the files that trainees hand in, or a folder of them.")
        self.whose = Choice("Whose it is", "For a hand-in whose name is not on the class list, or is shared")
        kinds = f"Hand-ins (*{hand_in.SUFFIX});;All files (*)"
        self.files = button("Collect files…", lambda: ask_files(self, "Collect hand-ins", kinds, self.collect))
        self.folder = button("Collect a folder…", self._ask_folder, tip="Every hand-in in it", primary=True)
        self.body.addWidget(self.table, 1)
        self.body.addLayout(line_of((self.whose, 1), self.files, self.folder, padded=True))
        self.table.picked.connect(self.refresh)
        self.whose.activated.connect(self._named)
        self.refresh()

    def _ask_folder(self) -> None:
        ask_folder(self, "Collect a folder of hand-ins", lambda folder: self.collect([folder]))

    def collect(self, chosen: list[Path], trainee: Trainee | None = None) -> None:
        def work(progress: Progress) -> list[Path]:
            paths = collecting.hand_ins(chosen)
            for done, path in enumerate(paths):
                progress(done / len(paths))
                try:
                    self._outcomes[path] = collecting.collect(self._course, path, trainee)
                except BadInput as error:
                    self._outcomes[path] = error
            return paths

        paths = self._services.load("Marking the hand-ins", work) or []
        refused = sum(isinstance(self._outcomes[path], BadInput) for path in paths)
        if paths:
            told = f"{counted(len(paths) - refused, 'hand-in')} collected" + f", {refused} refused" * bool(refused)
            self.said.emit(f"{told}.", "warn" if refused else "good")
        self.refresh()

    def _named(self) -> None:
        if isinstance(path := self.table.key, Path) and (who := self.whose.currentData()):
            self.collect([path], self._course.trainee(int(who)))

    def refresh(self) -> None:
        grades = {(each.round, each.trainee): each for each in self._course.grades()}
        rows = []
        for path, outcome in self._outcomes.items():
            if isinstance(outcome, BadInput):
                why = Cell(outcome.cause, "bad", "REFUSED", "bad")
                rows.append(Row(path, (path.name, "", "", why), tip=str(outcome)))
                continue
            grade = grades[outcome.grade.round, outcome.trainee.id]  # a later hand-in may have flagged it
            note = Cell("This very file was handed in before." if outcome.known else path.name, "muted")
            flagged = Cell(grade.flags[0], "warn", "FLAGGED", "warn") if grade.flags else note
            cells = (outcome.trainee.name, str(grade.round), mark_cell(grade.total), flagged)
            rows.append(Row(path, cells, tip="\n".join((str(path), *grade.flags))))
        self.table.set_rows(rows)
        names = {str(x.id): f"{x.name}  {x.student_id}".strip() for x in self._course.trainees()}
        self.whose.offer({"": "Say whose it is…"} | names, "")
        picked = self._outcomes.get(self.table.key) if isinstance(self.table.key, Path) else None
        self.whose.setEnabled(isinstance(picked, collecting.UnknownTrainee))


class HomeworkPage(QWidget):
    def __init__(self, services: ShellServices, course: Course) -> None:
        super().__init__()
        self.setProperty("help_topic", "homework")
        self.setting, self.collecting = SetHomeworkPanel(course), CollectPanel(services, course)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(stacked((self.setting, 2), (self.collecting, 3), across=True))
        self.setFocusProxy(self.setting)
