"""A floor or a worked example to pick, its briefing, and the recent journals."""

from collections.abc import Callable, Hashable
from pathlib import Path

from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from terminal.engine.setup import TRAITS
from terminal.scenario.bundled import bundled
from terminal.scenario.loading import load
from terminal.training.progress import ProgressFile
from terminal.training.stages import first_minutes
from widgets.kit.cells import Cell, Column, Row
from widgets.kit.controls import is_enter
from widgets.kit.forms import stacked
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.services import ShellServices
from widgets.shell.briefing import Briefing
from widgets.shell.choices import at_difficulty
from widgets.shell.recent import RecentJournals

_SYSTEMS: dict[str, str] = {name: traits.short_name for name, traits in TRAITS.items()}
_COLUMNS = (
    Column("Title", 24, stretch=1),
    Column("System", 7.5, "The rules that it runs under", "right", optional=True),
)


class FloorsPage(QWidget):
    def __init__(self, services: ShellServices, resume: Callable[[Path], object], seat: str) -> None:
        super().__init__()
        self._services, self._seat = services, seat
        self.floors, floors = self._list("Floors", "floor", "generated markets")
        self.examples, examples = self._list("Worked examples", "example", "one situation each")
        self.briefing = Briefing()
        self.briefing.started.connect(self._start)
        self.recent = RecentJournals(services, resume)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(stacked((floors, 2), (examples, 1)), 38)
        row.addWidget(stacked((self.briefing, 73), (self.recent, 27)), 62)
        self.floors.ran_off.connect(lambda way: self.enter(self.examples, 0) if way > 0 else None)
        self.examples.ran_off.connect(lambda way: self.enter(self.floors, -1) if way < 0 else None)
        self.setFocusProxy(self.floors)

    def _list(self, name: str, kind: str, hint: str) -> tuple[Table, Panel]:
        table, panel = Table(name, _COLUMNS, header=False), Panel(name.upper(), hint)
        table.set_rows(
            Row(each.path, (each.title, Cell(_SYSTEMS[each.rulebook], "muted")), tip=each.title)
            for each in bundled()
            if each.kind == kind
        )
        table.picked.connect(self._pick)
        table.opened.connect(self._start)
        panel.body.addWidget(table)
        return table, panel

    def show_progress(self, progress: ProgressFile) -> None:
        self.briefing.show_progress(progress)
        if self.briefing.scenario is None:
            self._pick(self.floors.keys()[0])
        self.recent.refresh()

    def enter(self, table: Table, index: int | None = None) -> None:
        table.setFocus()
        self._pick(table.key if index is None and table.key is not None else table.keys()[index or 0])

    def _pick(self, path: Hashable) -> None:
        self.floors.select(path)
        self.examples.select(path)
        self.setFocusProxy(self.floors if self.floors.key else self.examples)
        if path != self.briefing.property("path"):
            self.briefing.setProperty("path", path)
            self.briefing.show_scenario(load(str(path)), self._seat)

    def _start(self) -> None:
        if self.briefing.scenario:
            seat, difficulty, seed, policy, minutes = self.briefing.choices()
            scenario = at_difficulty(self.briefing.scenario, difficulty)
            self._services.trade(
                first_minutes(scenario, minutes) if minutes else scenario, seat, seed=seed, policy=policy
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not is_enter(event):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat() and not self.recent.table.hasFocus():
            self._start()
