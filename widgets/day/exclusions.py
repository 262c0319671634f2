"""Asking an official to leave a market's unreliable quotes out of the NBBO."""

from collections.abc import Hashable, Iterator

from PySide6.QtWidgets import QCheckBox, QLineEdit

from terminal.engine.clock import show_time
from terminal.engine.commands import RequestExclusion
from terminal.view.board import StockBoard
from widgets.day.table_form import TableFormPanel
from widgets.kit.bindings import key_of
from widgets.kit.cells import Cell, Column, Row
from widgets.kit.controls import describe
from widgets.kit.palettes import Tone
from widgets.post.card import key_button
from widgets.post.phrases import symbol_digits
from widgets.post.post import Post

USUAL_REASON = "its quotes are not firm"

_Key = tuple[str, str]  # a symbol and a market


def _state(stock: StockBoard, market: str) -> str:
    record = stock.exclusions.get(market)
    if record and record.state == "excluded":
        return "excluded"
    quote = stock.away[market]
    if quote.firm:
        return "firm"
    return "asked" if record and record.state == "requested" else "not firm"


def _markets(post: Post) -> Iterator[tuple[StockBoard, str]]:
    view = post.view
    return ((stock, market) for stock in map(view.stock, view.symbols) for market in stock.away)


def _unreported(post: Post) -> _Key | None:
    stale = ((stock, market) for stock, market in _markets(post) if not stock.away[market].firm)
    return next(((stock.symbol, market) for stock, market in stale if _state(stock, market) == "not firm"), None)


def has_unreliable_quotes(post: Post) -> bool:
    return any(not stock.away[market].firm or market in stock.exclusions for stock, market in _markets(post))


def exclusion_headline(post: Post) -> tuple[str, Tone, str] | None:
    if not post.can_trade or not (found := _unreported(post)):
        return None
    how = f"Press {key_of('exclusions')}, then Enter, to ask an official to exclude it."
    return "NOT FIRM", "warn", f"{found[1]} says that its {found[0]} quotes are not firm. {how}"


class ExclusionsPanel(TableFormPanel):
    def __init__(self, post: Post) -> None:
        tip = "On your request an official may exclude a market that has said its quotes are not firm"
        super().__init__(post, "UNRELIABLE QUOTES", "", tip, "exclusions")
        self.make_table(
            [
                Column("Stock", symbol_digits(post.setup)),
                Column("Market", 9),
                Column(
                    "Its quotes", 20, "Whether they count in the NBBO, and who asked that they should not", stretch=1
                ),
            ],
            "The away markets in your stocks show here, with any whose quotes are not firm first.",
        )
        self.reason = QLineEdit(placeholderText=USUAL_REASON, maxLength=120)
        describe(self.reason, "Reason", "Why its quotes should be left out. It goes on the exchange's record.")
        self.everywhere = QCheckBox("All stocks")
        describe(self.everywhere, "All stocks", "Ask for every stock of yours, not only this one")
        self.go = key_button("Ask", "Enter", self.confirm, "Ask an official to exclude this market", primary=True)
        self.add_row(self.reason, self.everywhere, self.go)

    def begin(self) -> None:
        self.redraw()
        self.table.select(_unreported(self.post))
        self.redraw()

    def stamp(self) -> Hashable:
        states = tuple((_state(stock, market), stock.exclusions.get(market)) for stock, market in _markets(self.post))
        return self.post.symbol, states, self.post.can_trade

    def refresh(self) -> None:
        shown = [
            (stock, market)
            for stock, market in _markets(self.post)
            if stock is self.post.stock or market in stock.exclusions or not stock.counts(market)
        ]
        shown.sort(key=lambda each: each[0].counts(each[1]))
        self.table.set_rows(_row(*each) for each in shown)
        chosen = self._chosen()
        self.go.setEnabled(self.post.can_trade and chosen is not None)

    def _chosen(self) -> _Key | None:
        key = self.table.key
        if isinstance(key, tuple) and _state(self.post.view.stock(key[0]), key[1]) != "excluded":
            return key[0], key[1]
        return None

    def confirm(self) -> None:
        if chosen := self._chosen():
            reason = " ".join(self.reason.text().replace("#", " ").split()) or USUAL_REASON
            self.post.send(RequestExclusion(chosen[1], reason, "" if self.everywhere.isChecked() else chosen[0]))
            self.table.select(None)
            self.redraw()


def _row(stock: StockBoard, market: str) -> Row:
    state, record = _state(stock, market), stock.exclusions.get(market)
    text = ""
    if record and record.state == "excluded":
        text = f"since {show_time(record.start)}" + (f", for {record.specialist}" if record.specialist else "")
    elif record and record.state == "requested":
        text = f"{record.specialist} asked at {show_time(record.time)}"
    elif record:
        text = f"excluded {show_time(record.start)[:5]}–{show_time(record.end)[:5]}"
    tone: Tone = "good" if state == "firm" else "bad" if state == "excluded" else "warn"
    cell = Cell(text, "muted", state.upper(), tone)
    return Row((stock.symbol, market), (stock.symbol, market, cell), tip=f"{text}: {record.reason}" if record else "")
