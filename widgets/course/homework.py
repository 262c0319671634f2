"""The trainee's side of homework: open an assignment, do its tasks, and save the one file to hand in."""

import re
from functools import partial
from pathlib import Path

import shiboken6
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QVBoxLayout, QWidget

from terminal.course import assignment, hand_in
from terminal.course.assignment import DRILL_SECONDS, Assignment, read_assignment
from terminal.course.homework import Homework, TaskState, begun_homework
from terminal.course.names import MAX_NAME
from terminal.errors import BadInput
from widgets.course.tasks import TASK_COLUMNS, task_cells
from widgets.kit.cells import Cell, Column, Row
from widgets.kit.controls import Choice, Label, button, describe, is_enter
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import captioned, line_of, size_window
from widgets.kit.palettes import Tone
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.learn.drills import open_drill
from widgets.learn.lesson_card import open_lesson
from widgets.learn.trainee import current_progress
from widgets.review.entry import scorecard
from widgets.services import ShellServices

_STATUSES: dict[str, tuple[Tone, str]] = {
    "to do": ("accent", "Start"),
    "begun": ("warn", "Carry on"),
    "done": ("good", ""),
}
_RULES = "Each task is played once, with no pause. If you close its window, it carries on later from where you left it."
_ABOUT = {
    "lesson": "It counts once you have reached its last step.",
    "drill": f"Its mark is the share of your answers that are right. An order in hand has {DRILL_SECONDS} seconds.",
}
_EMPTY = "Open the assignment that your instructor gave you, and its tasks appear here."


class HomeworkWindow(QDialog):
    def __init__(self, services: ShellServices) -> None:
        super().__init__()
        self._services = services
        self.assignment: Assignment | None = None
        self.homework: Homework | None = None
        self._task_window: QWidget | None = None
        self.setWindowTitle("Homework · PACE Terminal")
        self.setProperty("help_topic", "homework")
        self.title, self.note = Label("Homework", "display", elide=True), Label(tone="muted", wrap=True)
        self.name = QLineEdit(placeholderText="As on the class list, or your student id", maxLength=MAX_NAME)
        describe(self.name, "Your name", "The work is kept, and handed in, under this name")
        self.begun = Choice("Begun on this computer", "Go back to homework that was begun here")
        self.table = Table("Tasks", (*TASK_COLUMNS, Column("State", 28)), _EMPTY)
        self.table.set_row_size(30)
        self.about, self.outcome = Label(wrap=True), Label(tone="muted", wrap=True)
        self.browse = button("Open an assignment…", self._browse, tip=f"Its name ends in {assignment.SUFFIX}")
        self.go = button("Start", self.start, tip="Do the task that is picked (Enter)", primary=True)
        self.hander = button("Hand in…", self._ask_where, tip="Save all that you have done as one file")
        self._lay_out()
        self.name.textChanged.connect(self._take_up)
        self.begun.activated.connect(lambda: self._go_back(int(self.begun.currentData())))
        self.table.picked.connect(self._picked)
        self.table.opened.connect(self.go.click)
        self._begun = begun_homework()
        self._go_back(0) if self._begun else self.refresh()
        (self.table if self._begun else self.browse).setFocus()

    def _lay_out(self) -> None:
        tasks = Panel("TASKS")
        tasks.body.addWidget(self.table)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setMinimumHeight(1)
        column = QVBoxLayout(self)
        column.setContentsMargins(18, 14, 18, 14)
        column.setSpacing(8)
        column.addLayout(line_of((self.title, 1), self.browse))
        column.addWidget(self.note)
        column.addLayout(line_of((captioned(self.name), 1), (captioned(self.begun), 1)))
        column.addWidget(tasks, 5)
        column.addWidget(self.about, 2)
        column.addLayout(line_of((self.outcome, 1), button("Close", self.reject, tip="Esc"), self.hander, self.go))
        self.go.setDefault(True)
        size_window(self, 860, 560)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A task is played once, so Enter after the name goes to the list and starts nothing."""
        if is_enter(event) and self.name.hasFocus():
            self.table.setFocus()
        else:
            super().keyPressEvent(event)

    def _browse(self) -> None:
        ask_path(self, "Open an assignment", f"Assignments (*{assignment.SUFFIX});;All files (*)", self.open_file)

    def open_file(self, path: Path) -> None:
        try:
            self.assignment = read_assignment(path)
        except BadInput as error:
            self.outcome.set(f"{error}.", "bad")
            return
        self.table.select(None)
        self._take_up()
        (self.table if self.homework else self.name).setFocus()
        self.go.setDefault(True)

    def _go_back(self, place: int) -> None:
        self.assignment = self._begun[place].assignment
        self.name.setText(self._begun[place].trainee)
        self._take_up()

    def _take_up(self) -> None:
        self.homework, name = None, self.name.text().strip()
        self.outcome.set(_RULES if name else "Type your name first.", "muted" if name else "accent")
        try:
            self.homework = Homework(self.assignment, name) if self.assignment and name else None
        except BadInput as error:
            self.outcome.set(f"{error}.", "bad")
        self.refresh()

    def _state(self, index: int) -> TaskState:
        try:
            return self.homework.state(index) if self.homework else TaskState("to do")
        except BadInput as error:
            return TaskState("begun", error.cause)

    def refresh(self) -> None:
        given, own = self.assignment, self.homework
        begun = {str(i): f"{x.assignment.title}  ·  {x.trainee}" for i, x in enumerate(self._begun)}
        self.begun.offer(begun, next((str(i) for i, x in enumerate(self._begun) if own and x.folder == own.folder), ""))
        self.begun.setEnabled(bool(begun))
        states = [self._state(index) for index in range(len(given.tasks) if given else 0)]
        if given:
            self.title.set(f"{given.title}  ·  {given.course_title}")
            self.note.set(given.note[:300])
            self.table.set_rows(
                Row(
                    index,
                    (*task_cells(task), Cell(state.detail, "muted", state.status.upper(), _STATUSES[state.status][0])),
                )
                for index, (task, state) in enumerate(zip(given.tasks, states, strict=True))
            )
            if self.table.key is None:
                self.table.select(next((index for index, each in enumerate(states) if each.status != "done"), 0))
        self.note.setVisible(bool(self.note.text()))
        self.hander.setEnabled(any(each.status != "to do" for each in states))
        self._picked()

    def _picked(self) -> None:
        if not (self.assignment and isinstance(index := self.table.key, int)):
            self.go.setEnabled(False)
            return
        task, status = self.assignment.tasks[index], self._state(index).status
        again = {"floor": "Scorecard", "lesson": "Take it again", "drill": ""}[task.kind]
        self.go.setText(_STATUSES[status][1] or again or "Done")
        self.go.setEnabled(self.homework is not None and bool(_STATUSES[status][1] or again))
        try:
            self.about.set(
                " ".join(task.scenario().setup.briefing.split()) if task.kind == "floor" else _ABOUT[task.kind]
            )
        except BadInput as error:
            self.about.set(f"This floor cannot be read: {error}")

    def start(self) -> None:
        if (window := self._task_window) and shiboken6.isValid(window) and window.isVisible():
            self._services.show_window(window)
        elif self.homework and isinstance(index := self.table.key, int):
            try:
                self._task_window = self._open_task(self.homework, index)
            except BadInput as error:
                self.outcome.set(f"{error}.", "bad")
            if self._task_window:
                self.name.setEnabled(False)
                self._task_window.destroyed.connect(self._task_closed)

    def _task_closed(self) -> None:
        QTimer.singleShot(0, self, self._come_back)

    def _come_back(self) -> None:
        self._begun = begun_homework()
        self.name.setEnabled(True)
        self.table.select(None)
        self.refresh()

    def _open_task(self, homework: Homework, index: int) -> QWidget | None:
        services, task = self._services, homework.assignment.tasks[index]
        if task.kind == "lesson":
            if card := open_lesson(services, homework.lesson_path(index)):
                card.end_here(partial(self._finish_lesson, homework, index))
            return card.post_window if card else None
        if task.kind == "drill":
            return open_drill(services, homework.drill_run(index, current_progress()), DRILL_SECONDS)
        if homework.state(index).status == "done":
            scorecard(services, homework.journal(index), task.seat)
            return None
        floor = services.load(f"Opening {task.title}", partial(homework.floor, index))
        return services.sit(floor, task.seat, homework.journal(index)).window if floor else None

    def _finish_lesson(self, homework: Homework, index: int, shown: bool) -> None:
        try:
            homework.finish_lesson(index, shown)
        except BadInput as error:
            self._services.say("Your homework was not saved", str(error))

    def _ask_where(self) -> None:
        if homework := self.homework:
            stem = re.sub(r"\W+", "-", f"{homework.trainee} {homework.assignment.title}").strip("-")[:80]
            ask_path(self, "Hand in", f"Hand-ins (*{hand_in.SUFFIX})", self.hand_in, save_as=stem + hand_in.SUFFIX)

    def hand_in(self, path: Path) -> None:
        if not (homework := self.homework):
            return
        try:
            homework.hand_in(path)
        except BadInput as error:
            self.outcome.set(f"{error}.", "bad")
            return
        left = sum(self._state(index).status != "done" for index in range(len(homework.assignment.tasks)))
        warning = f" {left} of its tasks {'is' if left == 1 else 'are'} not finished." if left else ""
        self.outcome.set(f"Send {path} to your instructor.{warning}", "warn" if left else "good")
