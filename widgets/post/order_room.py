"""Shares the height of the order windows' column by how many orders wait in each."""

from collections.abc import Hashable
from time import monotonic
from typing import NamedTuple

from PySide6.QtGui import QCursor

from terminal.engine.clock import SECOND
from widgets.kit.docks import Docks, Need
from widgets.kit.theme import theme
from widgets.post.live import Live
from widgets.post.order_windows import OrderWindow
from widgets.post.post import Post

_MOST_ROWS = 10
_KEPT = 30 * SECOND  # a window keeps the room that it needed for so long, or the column would never stand still
_AIMING_SECONDS = 4  # after the pointer last moved
_WHY = Need(wanted=125, least=66)  # the bar and three steps, or the bar and one


class _Peak(NamedTuple):
    rows: int
    time: int


class OrderRoom(Live):
    """A crowded window takes the others' empty rows, then makes its own lower, then takes from the Why panel.

    Nothing moves beneath a pointer that may be about to click.
    """

    def __init__(self, post: Post, windows: dict[str, OrderWindow], docks: Docks) -> None:
        self._post, self._windows, self._docks = post, windows, docks
        self._peaks = dict.fromkeys(windows, _Peak(0, 0))
        self._pointer, self._moved = QCursor.pos(), 0.0

    def stamp(self) -> Hashable:
        tables = tuple((len(each.table.rows), each.table.height()) for each in self._windows.values())
        return tables, self._post.view.now // SECOND, self._aimed_at()

    def _aimed_at(self) -> str:
        """The panel of this column in which the pointer has lately moved."""
        name = next((name for name in (*self._windows, "why") if self._docks.docks[name].underMouse()), "")
        if name and (pointer := QCursor.pos()) != self._pointer:
            self._pointer, self._moved = pointer, monotonic()
        return name if monotonic() < self._moved + _AIMING_SECONDS else ""

    def refresh(self) -> None:
        aimed_at, now = self._aimed_at(), self._post.view.now
        for name, window in self._windows.items():
            rows, peak = min(len(window.table.rows), _MOST_ROWS), self._peaks[name]
            if aimed_at:  # the top window alone can grow without moving its own rows
                follows = name == aimed_at == "auto-ex" and rows >= peak.rows
            else:
                follows = rows >= peak.rows or not 0 <= now - peak.time < _KEPT
            if follows:
                self._peaks[name] = _Peak(rows, now)
        needs = {name: window.need_for(self._peaks[name].rows) for name, window in self._windows.items()}
        self._docks.set_needs(needs | {"why": Need(*map(theme().px, _WHY))})
        for name, window in self._windows.items():
            if name != aimed_at:
                window.table.fit_rows(self._peaks[name].rows)
