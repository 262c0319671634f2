"""The list of lessons, the bundled and the user's own."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QHBoxLayout, QWidget

from terminal.errors import BadInput
from terminal.training.lessons import Lesson, lesson_paths, own_folder, read_lesson
from terminal.training.progress import ProgressFile
from terminal.training.schedule import day_of
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import Label, Meter, button
from widgets.kit.dialogs import ask_path
from widgets.kit.keymap import show_key
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.learn.card import Prose
from widgets.learn.lesson_card import open_lesson
from widgets.learn.one_at_a_time import OneAtATime
from widgets.post.allocation import AllocationView, StepLine
from widgets.services import ShellServices

_COLUMNS = (
    number("", 2),
    Column("Lesson", 29, stretch=1),
    Column("What it teaches", 30, stretch=8),
    number("Minutes", 6),
    Column("", 8),
)


class LessonsPage(QWidget):
    def __init__(self, services: ShellServices) -> None:
        super().__init__()
        self._services, self._running = services, OneAtATime()
        self._lessons: dict[Path, Lesson | BadInput] = {}
        self._finished: dict[str, int] = {}
        self._shown: list[str] = []  # finished only with Show me
        self.setProperty("help_topic", "lessons")
        self.table = Table("Lessons", _COLUMNS)
        self.table.set_row_size(30)
        self.list = Panel("LESSONS", tip="Each runs on the real terminal, and stops the clock while it explains")
        self.meter = Meter()
        self.title, self.summary = Label(kind="title", wrap=True), Label(tone="muted", wrap=True)
        self.outline, self.recap = AllocationView(), Prose("What you will learn")
        self.start = button("Start  Enter", self._start, tip="Begin this lesson", primary=True)
        self._lay_out()
        self.table.picked.connect(self._describe)
        self.table.opened.connect(self._start)
        self.setFocusProxy(self.table)

    def _lay_out(self) -> None:
        own, row = QHBoxLayout(), QHBoxLayout(self)
        own.setContentsMargins(8, 6, 8, 5)
        own.setSpacing(6)
        own.addWidget(self.meter, 1)
        own.addSpacing(20)
        own.addWidget(show_key(button("Open a lesson file…", self.open_file), "learn.open"))
        own.addWidget(button("My lessons folder", self._open_folder, tip="Lessons kept there are listed here"))
        self.list.body.addWidget(self.table, 1)
        self.list.body.addLayout(own)
        about = Panel("IN THIS LESSON", padded=True)
        about.body.setSpacing(10)
        for widget, share in ((self.title, 0), (self.summary, 0), (self.outline, 5), (self.recap, 4), (self.start, 0)):
            about.body.addWidget(widget, share)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.list, 74)
        row.addWidget(about, 26)

    def show_progress(self, progress: ProgressFile) -> None:
        known, self._finished = self._finished, dict(progress.record.lessons)
        self._shown = list(progress.record.shown)
        self._lessons = {path: _read(path) for path in lesson_paths()}
        lessons = [lesson for lesson in self._lessons.values() if isinstance(lesson, Lesson)]
        ahead = [lesson.path for lesson in lessons if lesson.name not in self._finished]
        done = len(lessons) - len(ahead)
        self.table.set_rows(self._row(place, path, ahead[:1]) for place, path in enumerate(self._lessons, 1))
        self.list.set_hint(f"{done} of {len(lessons)} finished", "muted" if ahead else "good")
        self.meter.set(done / len(lessons), "good", len(lessons))
        if self.table.key is None or known != self._finished:
            self.table.select((ahead or list(self._lessons))[0])
        self._describe()

    def _row(self, place: int, path: Path, next_up: list[Path]) -> Row:
        lesson, count = self._lessons[path], Cell(str(place), "muted")
        if isinstance(lesson, BadInput):
            return Row(path, (count, path.name, Cell(lesson.cause, "bad"), "", Cell(badge="FAULTY", badge_tone="bad")))
        state = Cell(badge="NEXT", badge_tone="accent") if path in next_up else Cell()
        if lesson.name in self._shown:
            state = Cell(badge="SHOWN", badge_tone="warn")
        elif lesson.name in self._finished:
            state = Cell(badge="FINISHED", badge_tone="good")
        title = Cell(lesson.title, strong=True)
        return Row(path, (count, title, Cell(lesson.summary, "muted"), str(lesson.minutes), state))

    def _describe(self) -> None:
        path = self.table.key
        lesson = self._lessons[path] if isinstance(path, Path) else None
        self.start.setEnabled(isinstance(lesson, Lesson))
        if not isinstance(lesson, Lesson):
            self.title.set("This lesson cannot be read")
            self.summary.set("")
            self.recap.set()
            self.outline.show_lines([StepLine(str(lesson), tone="bad")])
            return
        self.title.set(lesson.title)
        self.summary.set(lesson.summary)
        self.recap.set((lesson.recap and "**What you will learn**", "accent"), (lesson.recap, "text"))
        lines = [StepLine(step.title or step.say[:60], str(place)) for place, step in enumerate(lesson.steps, 1)]
        if when := self._finished.get(lesson.name):
            shown = lesson.name in self._shown
            text = f"You finished it on {day_of(when)}{', with Show me' * shown}."
            lines += [StepLine(""), StepLine(text, tone="warn" if shown else "good")]
        self.outline.show_lines(lines)

    def _start(self) -> None:
        if isinstance(path := self.table.key, Path):
            self._running.open(path, lambda: open_lesson(self._services, path))

    def open_file(self) -> None:
        ask_path(
            self, "Open a lesson", "Lessons (*.toml);;All files (*)", lambda path: open_lesson(self._services, path)
        )

    def _open_folder(self) -> None:
        folder = own_folder()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            self._services.say("The lessons folder cannot be made", f"{folder}: {error.strerror}")
            return
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder))):
            self._services.say("Your lessons folder", f"Put lesson files in {folder}")


def _read(path: Path) -> Lesson | BadInput:
    try:
        return read_lesson(path)
    except BadInput as error:
        return error
