"""The three windows in which orders wait: auto-ex, manual-ex and the OEW."""

from collections.abc import Hashable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from terminal.engine.clock import MILLISECOND
from terminal.engine.events import Status
from terminal.english import counted
from widgets.kit.docks import Need
from widgets.kit.table import Table
from widgets.post.live import LivePanel
from widgets.post.order_rows import columns, elsewhere_row, order_row
from widgets.post.post import Post

_TICK = 100 * MILLISECOND
_INSET = 3
# Title, hint, heading of the reason, tooltip and what the empty window says.
_WORDS: dict[Status, tuple[str, str, str, str, str]] = {
    "auto-ex": (
        "AUTO-EX",
        "executes when the time runs out",
        "Held for",
        "Orders that will execute by themselves, shown first so that you can better the price",
        "Orders about to execute by themselves show here first, so that you can better the price.",
    ),
    "manual": (
        "MANUAL-EX",
        "waits for you",
        "Why it is here",
        "Orders that trade only by your hand, and orders at other posts that concern you",
        "Orders that trade only by your hand wait here, with shadows of orders at other posts.",
    ),
    "oew": (
        "ORDER ENTRY WINDOW",
        "executes or cancels when the time runs out",
        "From",
        "The OEW: floor brokers' and specialists' orders, shown for a short time",
        "Floor brokers' and specialists' orders show here for a short time.",
    ),
}


class OrderTable(Table):
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A click too many must not trade."""
        self.mousePressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A long warning takes rows from it, but never the one that is picked."""
        super().resizeEvent(event)
        if (index := self._index_of(self.key)) is not None:
            self.scrollTo(self._model.index(index, 0))


class OrderWindow(LivePanel):
    def __init__(self, post: Post, status: Status) -> None:
        title, hint, why, tip, empty = _WORDS[status]
        self.name: str = "manual-ex" if status == "manual" else status
        super().__init__(post, title, hint, tip, self.name)
        self._status, self._title, self._in_hand = status, title, ""
        self.card: QWidget | None = None
        self.table = OrderTable(title.capitalize(), columns(post, why), empty)
        self.table.picked.connect(post.pick)
        self.body.addWidget(self.table, 1)
        self.setFocusProxy(self.table)

    def enter(self, end: int = 0) -> None:
        """Take the focus, and pick the first or the last (-1) order unless one here is in hand already."""
        self.table.setFocus(Qt.FocusReason.ShortcutFocusReason)
        keys = self.table.keys()
        if self.post.order not in keys:
            self.post.pick(str(keys[end]) if keys else "")

    def need_for(self, rows: int) -> Need:
        """Even an empty one keeps room for a newcomer."""
        margins, below = self.body.contentsMargins(), self.card.sizeHint().height() + 2 * _INSET if self.card else 0
        rest = margins.top() + margins.bottom() + below
        return Need(rest + self.table.heights_for(max(rows, 2))[0], rest + self.table.heights_for(max(rows, 1))[1])

    def hold_card(self, card: QWidget, notes: Iterable[QWidget]) -> None:
        """Put the ticket's card below the orders, and above it the notes that are too long for it."""
        self.card, inset = card, QVBoxLayout()
        inset.setContentsMargins(4, _INSET, 4, _INSET)
        for widget in (*notes, card):
            inset.addWidget(widget)
        self.body.addLayout(inset)

    def stamp(self) -> Hashable:
        view, marks = self.post.view, self.post.marks
        return view.version, view.now // _TICK if self.table.rows else 0, marks.changes

    def catch_up(self) -> bool:
        """A pick changes no row, so it only moves the selection."""
        changed = super().catch_up() or self._in_hand != self.post.order
        if changed:
            self._follow_pick()
        return changed

    def refresh(self) -> None:
        post, view = self.post, self.post.view
        rows = [order_row(post, order) for order in view.window(self._status)]
        title = f"{self._title}  ·  {len(rows)}" if rows else self._title
        if self._status == "manual":
            # Later tables win, as in `Post.elsewhere`.
            others = {**view.calls, **view.locked_in, **view.shadows, **view.owed}
            if shadows := [elsewhere_row(post, each) for order, each in others.items() if order not in view.working]:
                rest = (
                    counted(len(shadows), "shadow")
                    if len(view.shadows) == len(shadows)
                    else f"{len(shadows)} elsewhere"
                )
                title = f"{self._title}  ·  {len(rows)}  +  {rest}"
                rows += shadows
        self.set_title(title)
        self.table.set_rows(rows)

    def _follow_pick(self) -> None:
        post = self.post
        self._in_hand = post.order
        self.table.select(post.order)
        shadowed = self.table.key is not None and post.order not in post.view.working
        topic = ("lock-in" if post.traits.lock_in else "shadows") if shadowed else self.name
        self.table.setProperty("help_topic", topic)
