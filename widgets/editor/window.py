"""The scenario editor's window: its sections, the one on show, and what they add up to."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from terminal.engine.clock import show_time
from terminal.scenario.bundled import bundled
from terminal.scenario.draft import ScenarioDraft
from terminal.scenario.loading import loads
from terminal.scenario.model import Scenario
from terminal.scenario.source import RECORDS
from terminal.scenario.tables import TOP_KEYS
from widgets.editor.committee import CommitteePage
from widgets.editor.events_page import EventsPage
from widgets.editor.file_actions import NEW, FileActions
from widgets.editor.form import EditorPage
from widgets.editor.list_pages import FirmsPage, MembersPage, SpecialistsPage, StocksPage
from widgets.editor.preview import Preview
from widgets.editor.roster_table import RosterTable
from widgets.editor.settings_pages import FloorPage, FlowPage, RulesPage, ScoringPage
from widgets.editor.shared_draft import SharedDraft, sentence
from widgets.editor.text_page import TextPage
from widgets.help.entry import show_help, topic_of
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import Badge, Label, button
from widgets.kit.forms import size_window
from widgets.kit.keymap import Keymap, show_key
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.kit.theme import theme
from widgets.services import ShellServices


class Section(NamedTuple):
    page: Callable[[SharedDraft], EditorPage]
    keys: tuple[str, ...]  # the parts of the file that it edits


TEXT = "The file"
SECTIONS = {
    "The floor": Section(FloorPage, tuple(key for key in TOP_KEYS if key not in ("script", "format"))),
    "Stocks": Section(StocksPage, ("security",)),
    "Specialists": Section(SpecialistsPage, ("specialist",)),
    "Firms": Section(FirmsPage, ("firm",)),
    "Members": Section(MembersPage, ("member",)),
    "Order flow": Section(FlowPage, ("flow",)),
    "Timed events": Section(EventsPage, ("script",)),
    "Rules": Section(RulesPage, ("rules",)),
    "Scoring": Section(ScoringPage, ("scoring", "goal")),
    "Committee": Section(CommitteePage, RECORDS),
    TEXT: Section(TextPage, ()),
}


def _card() -> tuple[QFrame, QHBoxLayout]:
    card = QFrame()
    card.setProperty("card", True)
    row = QHBoxLayout(card)
    row.setContentsMargins(12, 6, 8, 6)
    row.setSpacing(8)
    return card, row


class EditorWindow(QMainWindow):
    def __init__(self, services: ShellServices) -> None:
        super().__init__()
        self._services, self._may_close = services, False
        self.shared = shared = SharedDraft(ScenarioDraft(NEW), self)
        self.file_actions = FileActions(self, shared, services)
        self.section, self._pages = "", dict[str, EditorPage]()
        self.setProperty("help_topic", "editor")
        self.setCentralWidget(centre := QWidget())
        whole = QVBoxLayout(centre)
        whole.setContentsMargins(8, 8, 8, 8)
        whole.setSpacing(6)
        whole.addWidget(self._header())
        whole.addLayout(self._middle(), 1)
        whole.addWidget(self._verdict())
        shared.edited.connect(self._show_name)
        shared.checked.connect(self._checked)
        shared.replaced.connect(lambda: self.go_to(self.section))
        shared.said.connect(lambda text: self.verdict.set(text, "warn"))
        size_window(self, 1440, 840)
        self.go_to("The floor")
        self._checked()
        self.sections.setFocus()
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._watch)

    def _header(self) -> QFrame:
        card, row = _card()
        self.title, self.file, self.unsaved = Label(kind="title"), Label(tone="muted", elide=True), Badge(tone="warn")
        self.title.setMaximumWidth(theme().px(480))
        keymap, files, shared = Keymap(self), self.file_actions, self.shared
        self.runner = show_key(keymap.button("editor.run", self.run, primary=True), "editor.run", "Run")
        row.addWidget(self.title)
        row.addWidget(self.unsaved)
        row.addWidget(self.file, 1)
        row.addWidget(keymap.button("editor.open", files.choose))
        row.addWidget(keymap.button("editor.save", files.save))
        row.addWidget(keymap.menu_button())
        row.addWidget(self.runner)
        floors = keymap.submenu("editor.bundled")
        for each in (each for each in bundled() if each.kind == "floor"):
            floors.addAction(each.title.replace("&", "&&"), partial(files.open, each.path))
        keymap.bind_all({
            "editor.new": files.new, "editor.save-as": files.save_as, "editor.problem": self.go_to_problem,
            "editor.undo": lambda: shared.step(shared.draft.undo),
            "editor.redo": lambda: shared.step(shared.draft.redo),
            "editor.next": partial(self._turn, 1), "editor.previous": partial(self._turn, -1), "close": self.close,
        })  # fmt: skip
        keymap.bind("help", lambda: show_help(topic_of(self.focusWidget() or self), self), menu="Help")
        keymap.bind_appearance()
        return card

    def _middle(self) -> QHBoxLayout:
        self.sections = Table("Sections", (Column("", 12, stretch=1), number("", 3)), header=False)
        self.sections.set_row_size(32)
        self.sections.picked.connect(self.go_to)
        self.sections.opened.connect(lambda: self.focusNextChild())
        contents, self._stack = Panel("SCENARIO"), QStackedWidget()
        contents.body.addWidget(self.sections)
        self.preview, self.roster = Preview(self.shared, self._services), RosterTable()
        roster = Panel("ROSTER", "as the floor starts")
        roster.body.addWidget(self.roster)
        self._side = QWidget()
        side = QVBoxLayout(self._side)
        side.setContentsMargins(0, 0, 0, 0)
        side.setSpacing(6)
        side.addWidget(self.preview, 1)
        side.addWidget(roster, 1)
        row = QHBoxLayout()
        row.addWidget(contents)
        row.addWidget(self._stack, 7)
        row.addWidget(self._side, 3)
        return row

    def _verdict(self) -> QFrame:
        card, row = _card()
        self.state, self.verdict = Badge(solid=True), Label(elide=True)
        self.pointer = show_key(button("Show me", self.go_to_problem, quiet=True), "editor.problem", "Show me")
        self.verdict.setMinimumHeight(self.pointer.sizeHint().height())
        row.addWidget(self.state)
        row.addWidget(self.verdict, 1)
        row.addWidget(self.pointer)
        return card

    @property
    def page(self) -> EditorPage:
        return self._pages[self.section]

    def go_to(self, section: str) -> None:
        """While the text is not TOML, only the text can be edited."""
        self.section = section if self.shared.draft.source else TEXT
        if self.section not in self._pages:
            self._pages[self.section] = SECTIONS[self.section].page(self.shared)
            self._stack.addWidget(self.page)
            _follow(self.sections, self.page)
        self._stack.setCurrentWidget(self.page)
        self._side.setVisible(self.section != "Committee")
        self.page.load()
        self.sections.select(self.section)

    def go_to_problem(self) -> None:
        self.shared.check()
        if self.shared.fault:
            self.go_to(self._section_at_fault())
            self.page.point_to(self.shared.fault_place)

    def run(self) -> None:
        self.go_to_problem()
        if self.shared.fault:
            return
        draft = self.shared.draft
        if scenario := self._services.load(
            "Opening the floor", lambda progress: loads(draft.text, draft.folder, draft.name, progress=progress)
        ):
            self._services.trade(scenario)

    def _turn(self, step: int) -> None:
        names = list(SECTIONS)
        self.go_to(names[(names.index(self.section) + step) % len(names)])

    def _section_at_fault(self) -> str:
        """A key that no form shows, and the committee's records, are mended in the text."""
        place, fault = self.shared.fault_place, self.shared.fault
        if not place or place[0] in RECORDS or (fault and " is not a key of " in fault.cause):
            return TEXT
        return next((name for name, section in SECTIONS.items() if place[0] in section.keys), TEXT)

    def _show_name(self) -> None:
        draft = self.shared.draft
        self.title.set(" ".join(str(draft.get("title") or "Untitled").split())[:60])
        self.file.set(str(draft.path or "not saved yet"))
        self.unsaved.set("CHANGED" if draft.is_changed else "")
        self.setWindowTitle(f"{draft.name}{' •' * draft.is_changed} – Scenario editor")

    def _checked(self) -> None:
        fault, scenario = self.shared.fault, self.shared.scenario
        at_fault = self._section_at_fault() if fault else ""
        self.sections.set_rows(
            Row(
                name,
                (name, Cell(badge="!", badge_tone="bad") if name == at_fault else Cell(self._count(name), "muted")),
            )
            for name in SECTIONS
        )
        self.sections.select(self.section)
        self.pointer.setVisible(fault is not None)
        if fault:
            self.state.set("PROBLEM", "bad")
            self.verdict.set(
                f"{f'Line {fault.line}' if at_fault == TEXT else at_fault}:  {sentence(fault.cause)}", "text"
            )
        elif scenario:
            self.state.set("NOTE" if scenario.notes else "READY", "warn" if scenario.notes else "good")
            self.verdict.set(" ".join(map(sentence, scenario.notes)) or _summary(scenario), "muted")
        self.roster.show_roster(scenario.committee if scenario else None)
        self._show_name()
        self.page.review()

    def _count(self, name: str) -> str:
        draft, keys = self.shared.draft, SECTIONS[name].keys
        if keys == ("script",):
            count = sum(bool(line.partition("#")[0].strip()) for line in str(draft.get("script") or "").split("\n"))
        else:
            count = sum(len(draft.tables(key)) for key in keys)
        return str(count or "")

    def _watch(self, _: QWidget | None, focused: QWidget | None) -> None:
        if focused and focused.window() is self and not isinstance(self.page, TextPage):
            focused.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Undo and redo are the whole scenario's. A field would keep those keys for its own text."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
        return False

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.shared.draft.is_changed and not self._may_close:
            event.ignore()
            self.file_actions.when_safe(self._close_now)

    def _close_now(self) -> None:
        self._may_close = True
        self.close()


def _follow(first: QWidget, page: EditorPage) -> None:
    """Tab goes from the list of sections into a page, though the page was made last."""
    last = first
    for widget in page.findChildren(QWidget):
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.window() is first.window():
            QWidget.setTabOrder(last, widget)
            last = widget


def _summary(scenario: Scenario) -> str:
    setup = scenario.setup
    hours = f"{show_time(setup.start)} to {show_time(setup.end)}"
    senders = "" if setup.firms or not scenario.flow else " No firm sends orders: add one under Firms."
    return f"{setup.traits.system}, {hours}. The trainee sits at {scenario.seat}.{senders}"
