"""The floor official's powers: halts and openings, and leaving a market's quotes out of the NBBO."""

from collections.abc import Hashable
from pathlib import Path

from PySide6.QtWidgets import QLineEdit

from terminal.engine import commands as cmd
from terminal.engine.clock import show_time
from terminal.engine.events import Exclusion
from terminal.remote.console import ConsoleLink
from terminal.review.exclusions import HEADINGS, cells
from terminal.review.spreadsheet import write_csv
from terminal.view.board import StockBoard
from widgets.day.exclusions import USUAL_REASON
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import Label, button, describe
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import choice, line_of, offer
from widgets.kit.inputs import PriceInput
from widgets.kit.palettes import Tone
from widgets.kit.table import Table
from widgets.post.live import LivePanel
from widgets.post.phrases import STATE_TONES, price_digits, symbol_digits
from widgets.post.post import Post
from widgets.remote.console.asking import write_file

_SPELL_TONES: dict[str, Tone] = {"requested": "warn", "excluded": "bad", "restored": "muted"}


class HaltsPanel(LivePanel):
    def __init__(self, post: Post) -> None:
        tip = "While a stock is halted its orders queue and its countdowns stand still (a house rule)"
        super().__init__(post, "HALTS AND OPENINGS", "one price for all specialists, Rule 203(e)", tip, "console")
        digits = price_digits(post.setup) + 2
        columns = [
            Column("Stock", symbol_digits(post.setup) + 2),
            Column("State", 11),
            Column("Since", 20, "When it last opened or stopped, and at whose word", stretch=1),
            Column("Primary specialist", 16, "Who may also halt and open it", optional=True),
            Column("Primary market", 14, optional=True),
            number("Last sale", digits),
        ]
        self.table = Table("Stocks and their states", columns)
        self.name = Label(kind="strong", elide=True)
        self.price = PriceInput("Opening price")
        self.halter = button("Halt", lambda: post.send(cmd.Halt(post.symbol)), tip="Stop trading in this stock")
        self.opener = button("Open", self.open, tip="Open or reopen this stock at that price", primary=True)
        self.body.addWidget(self.table, 1)
        actions = ((self.name, 1), self.halter, Label("   Opening price", "small", "muted"), self.price, self.opener)
        self.body.addLayout(line_of(*actions, padded=True))
        self.setFocusProxy(self.table)
        self._priced: Hashable = None
        self.table.picked.connect(post.show_symbol)
        self.price.returnPressed.connect(self.open)

    def open(self) -> None:
        if price := self.price.value():
            self.post.send(cmd.Open(self.post.symbol, price))
        else:
            self.post.say(self.price.problem() or "Type the opening price.", "warn")

    def stamp(self) -> Hashable:
        stocks = self.post.view.board.stocks.values()
        return self.post.symbol, self.post.can_speak, sum(stock.version for stock in stocks)

    def refresh(self) -> None:
        post, stock = self.post, self.post.stock
        self.table.set_rows(map(_stock_row, post.view.board.stocks.values()))
        self.table.select(stock.symbol)
        self.name.set(stock.symbol)
        phase = stock.phase.phase
        self.halter.setEnabled(post.can_speak and phase == "open")
        for control in (self.price, self.opener):
            control.setEnabled(post.can_speak and phase in ("pre-open", "halted"))
        if self._priced != (stock.symbol, phase):
            self._priced = (stock.symbol, phase)
            self.price.set_tick(stock.tick, stock.mark)
            self.price.set_value(0 if phase == "open" else stock.last_sale.price // stock.tick * stock.tick)


def _stock_row(stock: StockBoard) -> Row:
    phase, state = stock.phase, stock.state
    badge = Cell(badge="OPEN", badge_tone="good")
    if state != "normal":
        badge = Cell(badge=state.upper(), badge_tone=STATE_TONES[state])
    since = Cell(show_time(phase.time) + (f", by {phase.by}" if phase.by else ""), "muted")
    market, last = stock.security.primary_market, stock.show(stock.last_sale.price)
    return Row(stock.symbol, (stock.symbol, badge, since, stock.primary, market, last))


class ExclusionRecordsPanel(LivePanel):
    def __init__(self, post: Post, link: ConsoleLink) -> None:
        tip = "Away markets whose quotes were left out of the NBBO"
        super().__init__(post, "UNRELIABLE QUOTES", "", tip, "unreliable-quotes")
        self._link = link
        widths = (7, 9, 12, 9, 16, 9, 8, 8)
        columns = [
            Column(title, width, stretch=title == "Reason", mono=title in ("Start", "End"))
            for title, width in zip(HEADINGS, widths, strict=True)
        ]
        self.table = Table("Record of exclusions", columns, "Specialists' requests and your exclusions appear here.")
        self.market = choice("Market", "The away market", {name: name for name in post.setup.markets})
        self.scope = choice("In", "One security, or all of them", {})
        self.asker = choice("Asked by", "The specialist who asked, for the record", {})
        self.reason = QLineEdit(placeholderText=f"Reason: {USUAL_REASON}", maxLength=200)
        describe(self.reason, "Reason", "Why, for the record")
        self.excluder = button("Exclude", self.exclude, tip="Leave its quotes out of the NBBO", primary=True)
        self.restorer = button("Restore", self.restore, tip="Count its quotes again")
        self.exporter = button("Export the record…", self._ask_where, tip="Save the record as CSV", quiet=True)
        self.bar.row.addWidget(self.exporter)
        self.body.addWidget(self.table, 1)
        boxes = ((self.market, 2), (self.scope, 2), (self.asker, 3), (self.reason, 5))
        self.body.addLayout(line_of(*boxes, self.excluder, self.restorer, padded=True))
        self.setFocusProxy(self.table)
        self.table.picked.connect(self._picked)
        self.reason.returnPressed.connect(self.exclude)

    def exclude(self) -> None:
        reason = self.reason.text().strip() or USUAL_REASON
        command = cmd.Exclude(self.market.currentData(), reason, self.scope.currentData(), self.asker.currentData())
        if self.post.send(command):
            self.reason.clear()

    def restore(self) -> None:
        self.post.send(cmd.Include(self.market.currentData(), self.scope.currentData()))

    def export(self, path: Path) -> None:
        write_file(self.post, "The record", path, lambda: write_csv(path, HEADINGS, map(cells, self._link.exclusions)))

    def _ask_where(self) -> None:
        ask_path(self, "Export the record", "CSV files (*.csv)", self.export, save_as="exclusions.csv")

    def _picked(self, place: int) -> None:
        spell = self._link.exclusions[place]
        self.post.show_symbol(spell.symbol)
        self.refresh()
        for box, value in ((self.market, spell.market), (self.scope, spell.symbol), (self.asker, spell.specialist)):
            box.setCurrentIndex(box.findData(value))
        self.reason.setText(spell.reason)

    def stamp(self) -> Hashable:
        return self._link.exclusions, self.post.symbol, self.post.can_speak

    def refresh(self) -> None:
        post, spells = self.post, self._link.exclusions
        self.table.set_rows(_spell_row(place, spell) for place, spell in reversed(list(enumerate(spells))))
        offer(self.scope, {post.symbol: f"in {post.symbol}", "": "in all securities"})
        offer(self.asker, {"": "unasked"} | {each.name: f"asked by {each.name}" for each in post.stock.specialists})
        for control in (self.excluder, self.restorer, self.reason):
            control.setEnabled(post.can_speak and bool(post.setup.markets))
        self.exporter.setEnabled(bool(spells))


def _spell_row(place: int, spell: Exclusion) -> Row:
    symbol, market, state, *rest = cells(spell)
    return Row(place, (symbol, market, Cell(badge=state.upper(), badge_tone=_SPELL_TONES[state]), *rest))
