"""The post's dealings with other markets: commitments in and out, and layoffs recorded by hand (Rule 461)."""

from collections.abc import Hashable

from PySide6.QtWidgets import QPushButton

from terminal.engine import events as ev
from terminal.engine.clock import SECOND, show_time
from terminal.engine.commands import SubmitLayoffs
from terminal.english import counted
from widgets.day.table_form import TableFormPanel
from widgets.kit.bindings import KeyWatcher, key_of
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.palettes import Tone
from widgets.post.card import key_button
from widgets.post.phrases import countdown, price_digits, symbol_digits
from widgets.post.post import Post

_Dealing = ev.OrderChanged | ev.LaidOff


def dealings_of(post: Post) -> list[_Dealing]:
    view = post.view
    orders = (*view.finished.values(), *view.working.values())
    inbound = [order for order in orders if order.origin == "its" and order.reason != "its-no-bid"]
    layoffs = (*view.unsubmitted.values(), *(trade for trade in view.trades if isinstance(trade, ev.LaidOff)))
    return [*inbound, *{id(each): each for each in layoffs}.values()]


def record_headline(post: Post) -> tuple[str, Tone, str] | None:
    if not post.can_trade or post.waiting() or not (due := len(post.view.unsubmitted)):
        return None
    how = f"Press {key_of('its-record')} to review the record, then Enter to submit it."
    return "RECORD", "accent", f"The exchange has not had {counted(due, 'layoff')} of yours (Rule 461(e)). {how}"


class ItsRecordPanel(TableFormPanel):
    go: QPushButton | None = None  # only a remote specialist has a record to submit

    def __init__(self, post: Post) -> None:
        tip = "Commitments that other markets sent you, those that you sent, and layoffs that you recorded"
        super().__init__(post, "ITS AND LAYOFFS", "", tip, "its-record")
        KeyWatcher(self, lambda: self.set_hint(f"{key_of('lay-off')} lays off"))
        self.setAccessibleName("ITS and layoffs")
        columns = [
            Column("Time", 8, mono=True, optional=True),
            Column("You", 3.5, "What it has you do"),
            number("Shares", 6),
            Column("Stock", symbol_digits(post.setup) - 0.5),
            number("Price", price_digits(post.setup)),
            Column("How", 15, "Which way it went, and what became of it", stretch=1),
        ]
        empty = "Commitments from other markets show here, with your own commitments and layoffs."
        self.make_table(columns, empty)
        self.table.picked.connect(self._pick)
        self._shown: dict[Hashable, _Dealing] = {}
        if post.view.specialist and post.view.specialist.remote:
            tip = "Give the exchange your record of the layoffs that you made by hand (Rule 461(e))"
            self.go = key_button("Submit", "Enter", self.confirm, tip, primary=True)
            self.add_row(self.note, self.go).setStretch(0, 1)

    def stamp(self) -> Hashable:
        view = self.post.view
        return view.version, view.now // SECOND if view.working else 0, self.post.can_trade

    def refresh(self) -> None:
        dealings = sorted(dealings_of(self.post), key=_sequence)[::-1]
        self._shown = {each.id if isinstance(each, ev.OrderChanged) else id(each): each for each in dealings}
        self.table.set_rows(self._row(key, each) for key, each in self._shown.items())
        if self.go:
            due = len(self.post.view.unsubmitted)
            self.note.set(*((f"{counted(due, 'layoff')} to submit", "warn") if due else ("Nothing to submit", "muted")))
            self.go.setEnabled(bool(due) and self.post.can_trade)

    def confirm(self) -> None:
        if self.post.view.unsubmitted:
            self.post.send(SubmitLayoffs())

    def _pick(self, key: Hashable) -> None:
        dealing = self._shown[key]
        if isinstance(dealing, ev.LaidOff):
            self.post.explain(dealing)
        else:
            self.post.pick(dealing.id)
            self.post.explain(dealing.id)

    def _row(self, key: Hashable, dealing: _Dealing) -> Row:
        if isinstance(dealing, ev.LaidOff):
            side, price = dealing.side, dealing.price
            how = Cell(f"ITS to {dealing.market}" if dealing.electronic else f"By hand on {dealing.market}")
            if dealing.id in self.post.view.unsubmitted:
                how = how._replace(badge="TO SUBMIT", badge_tone="warn", brief=dealing.market)
        else:
            side, price, how = "buy" if dealing.side == "sell" else "sell", dealing.limit, self._outcome(dealing)
        shown = self.post.view.stock(dealing.symbol).show(price)
        time = Cell(show_time(_time(dealing)), "muted")
        cells = (time, Cell(side.capitalize(), side), f"{dealing.shares:,}", dealing.symbol, shown, how)
        return Row(key, cells, tip=f"{time.text}  {how.text}")

    def _outcome(self, order: ev.OrderChanged) -> Cell:
        sender, filled = f"From {order.sender}", sum(shares for shares, _ in order.fills)
        if order.status not in ev.DONE:
            return Cell(f"{sender}, {countdown(self.post.view.time_left(order.symbol, order.expires))}", "warn")
        if order.status == "filled":
            return Cell(f"{sender}, filled", "good")
        return Cell(f"{sender}, {filled:,} filled" if filled else f"{sender}, expired", "muted")


def _sequence(dealing: _Dealing) -> tuple[int, int]:
    return _time(dealing), dealing.id if isinstance(dealing, ev.LaidOff) else 0


def _time(dealing: _Dealing) -> int:
    return dealing.received if isinstance(dealing, ev.OrderChanged) else dealing.time
