"""The start screen: three pages, of which Today is the first, and beside them whatever the registry offers."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QMimeData, QObject, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMainWindow, QStackedLayout, QVBoxLayout, QWidget

from terminal.floor.places import JOURNAL_SUFFIX
from terminal.training import schedule
from widgets.help.entry import show_help, topic_of
from widgets.kit.controls import Label
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import scrolling, size_window
from widgets.kit.keybar import KeyBar
from widgets.kit.keymap import Keymap
from widgets.kit.palettes import Tone
from widgets.learn.trainee import choose_trainee, current_progress
from widgets.services import ShellServices
from widgets.shell import registry
from widgets.shell.prompt import Prompt
from widgets.shell.start_header import StartHeader
from widgets.shell.tiles import Tile
from widgets.today import records
from widgets.today.page import TodayPage

if TYPE_CHECKING:
    from widgets.shell.floors_page import FloorsPage
    from widgets.today.history_page import HistoryPage

_FILE_KINDS = f"Scenarios and journals (*.toml *{JOURNAL_SUFFIX});;All files (*)"
_PRESSES = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_SECTIONS: dict[registry.Section, Tone] = {"Learn": "good", "Classroom": "accent", "Your own": "shadow"}
_PAGES = {
    "Today": "Your next step, your reviews and your stages",
    "Floors": "Every floor and worked example, and your recent journals",
    "History": "Your scores, your trend and your personal bests",
}


class StartScreen(QMainWindow):
    """A page other than Today is made when it is first wanted."""

    def __init__(self, services: ShellServices, resume: Callable[[Path], object], seat: str = "") -> None:
        super().__init__()
        self._services, self._resume, self._seat = services, resume, seat
        self.setWindowTitle("PACE Terminal")
        self.setProperty("help_topic", "start")
        self.setAcceptDrops(True)
        self.today, self.header = TodayPage(services), StartHeader()
        self.page: TodayPage | FloorsPage | HistoryPage = self.today
        self.tabs = {title: Tile(title, blurb, "text", partial(self.turn, title)) for title, blurb in _PAGES.items()}
        self.tiles: list[Tile] = []
        self.prompts: list[Prompt] = []
        self._banners, self._pages = QVBoxLayout(), QStackedLayout()
        self._lay_out()
        self._bind_keys()
        self.header.trainee_chosen.connect(self._change_trainee)
        self.turn("Floors" if seat else "Today")
        size_window(self, 1400, 790)

    @cached_property
    def floors(self) -> FloorsPage:
        from widgets.shell.floors_page import FloorsPage

        return FloorsPage(self._services, self._resume, self._seat)

    @cached_property
    def history(self) -> HistoryPage:
        from widgets.today.history_page import HistoryPage

        return HistoryPage(self._services)

    def _lay_out(self) -> None:
        self._tile_area = scrolling(self._make_tiles(), "Pages, lessons, classes and your own files")
        columns = QHBoxLayout()
        columns.addWidget(self._tile_area, 165)
        columns.addLayout(self._pages, 835)
        body = QVBoxLayout()
        body.setContentsMargins(7, 0, 7, 6)
        body.addLayout(self._banners)
        body.addLayout(columns, 1)
        self._keys = KeyBar()
        body.addWidget(self._keys)
        whole = QVBoxLayout(QWidget(self))
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(6)
        whole.addWidget(self.header)
        whole.addLayout(body, 1)
        self.setCentralWidget(whole.parentWidget() or self)

    def _make_tiles(self) -> QWidget:
        whole = QFrame()
        whole.setProperty("card", True)
        column = QVBoxLayout(whole)
        column.setContentsMargins(6, 8, 6, 8)
        column.setSpacing(1)
        for tab in self.tabs.values():
            column.addWidget(tab, 1)
        entries = [
            *registry.ENTRIES,
            registry.StartItem("Learn", "The rules", "In plain words, with a glossary", self._show_rules),
            registry.StartItem("Your own", "Open a file…", "A scenario to trade, or a journal", self._choose_file),
        ]
        for section, tone in _SECTIONS.items():
            column.addWidget(heading := Label(section.upper(), "heading", "muted"), 1)
            heading.setContentsMargins(6, 16, 0, 4)
            heading.setAlignment(Qt.AlignmentFlag.AlignBottom)
            for entry in (each for each in entries if each.section == section):
                self.tiles.append(Tile(entry.title, entry.blurb, tone, partial(entry.open, self._services)))
                column.addWidget(self.tiles[-1], 1)
        for tile in (*self.tabs.values(), *self.tiles):
            tile.stepped.connect(partial(self._step, tile))
        return whole

    def _bind_keys(self) -> None:
        keymap = Keymap(self, self._keys)
        keymap.bind_appearance()
        keymap.bind("help", lambda: show_help(topic_of(self.focusWidget() or self), self))
        keymap.bind_all({
            "start.floors": lambda: self._to_floors().enter(self.floors.floors),
            "start.examples": lambda: self._to_floors().enter(self.floors.examples),
            "start.journals": lambda: self._to_floors().recent.enter(),
            "start.seat": lambda: self._to_floors().briefing.seat.setFocus(),
            "start.tiles": partial(self._step, self.tiles[0], 0),
            "start.today": partial(self.turn, "Today"), "start.history": partial(self.turn, "History"),
            "start.open": self._choose_file, "start.quit": self.close,
        })  # fmt: skip

    def turn(self, title: str) -> None:
        self.page = getattr(self, title.lower())
        if self._pages.indexOf(self.page) < 0:
            self._pages.addWidget(self.page)
        self._pages.setCurrentWidget(self.page)
        for tab in self.tabs.values():
            tab.set_current(tab.title == title)
        self.refresh()
        self.page.setFocus()

    def _to_floors(self) -> FloorsPage:
        if self.page is not self.floors:
            self.turn("Floors")
        return self.floors

    def refresh(self) -> None:
        progress = current_progress()
        self._day = schedule.day_of(schedule.now())
        self.header.show_trainee(progress.trainee)
        self.page.show_progress(progress)

    def _change_trainee(self, name: str) -> None:
        choose_trainee(name)
        self.today.forget_practice()
        self.refresh()
        self.page.setFocus()

    def prompt(self, prompt: Prompt) -> Prompt:
        """There is room for one, so it takes the place of any other."""
        for other in self.prompts:
            other.hide()
        self._banners.addWidget(prompt)
        self.prompts.append(prompt)
        prompt.answered.connect(lambda: self.page.setFocus())
        return prompt

    def _step(self, tile: Tile, way: int) -> None:
        tiles = [*self.tabs.values(), *self.tiles]
        following = tiles[(tiles.index(tile) + way) % len(tiles)]
        following.setFocus()
        self._tile_area.ensureWidgetVisible(following)

    def _show_rules(self, _services: ShellServices) -> None:
        show_help("rules", self)

    def _choose_file(self, _services: ShellServices | None = None) -> None:
        ask_path(self, "Open a scenario or a journal", _FILE_KINDS, self._open)

    def _open(self, path: Path) -> None:
        # After the dialog has closed or the drop has ended, which a slow load would hold up.
        QTimer.singleShot(0, self, lambda: self._services.open_file(path, self._seat))

    def come_back(self) -> None:
        """For when the last other window has closed."""
        if not self.today.carry_on():
            self.refresh()
            self.show()
            if self.page is self.today:
                self.page.setFocus()

    def _settle(self) -> None:
        if records.settle(self._services):
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.windowHandle().installEventFilter(self)
            QTimer.singleShot(0, self, self._settle)

    def changeEvent(self, event: QEvent) -> None:
        """Left open overnight, it has another day's reviews to show."""
        if event.type() == QEvent.Type.ActivationChange and self._day != schedule.day_of(schedule.now()):
            self.today.forget_practice()
            self.refresh()
        super().changeEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A second Enter or click, made while the first was opening a window, must not open another."""
        return event.type() in _PRESSES and not self.isVisible()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # the user has chosen something, and a prompt may not hold afterwards
            for prompt in self.prompts:
                prompt.hide()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self._open(path)


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
