"""Before an opening or a reopening: what would trade at each price, and what the specialist would have to take."""

from collections.abc import Hashable

from terminal.engine.auction import Opening, opening_bounds
from terminal.engine.clock import show_time
from terminal.engine.commands import Halt, Open
from terminal.engine.prices import nearest_tick
from terminal.engine.setup import HERE
from terminal.view.board import StockBoard
from terminal.view.dangers import danger_of
from terminal.view.opening import opening_at, opening_price
from widgets.day.table_form import TableFormPanel
from widgets.kit.bindings import key_of
from widgets.kit.cells import Cell, Row, number
from widgets.kit.controls import button
from widgets.kit.inputs import PriceInput, unreadable
from widgets.kit.palettes import Tone
from widgets.post.card import hint_button, key_button
from widgets.post.phrases import price_digits
from widgets.post.post import Post

_REACH = 40  # ticks either side


def is_waiting(stock: StockBoard) -> bool:
    return stock.phase.phase in ("pre-open", "halted")


def _may_open(post: Post, stock: StockBoard) -> bool:
    ours = stock.phase.phase == "halted" or stock.security.primary_market == HERE
    return _leads(post, stock) and is_waiting(stock) and ours


def _leads(post: Post, stock: StockBoard) -> bool:
    return post.can_trade and stock.opener(post.view.seat) == post.view.seat


def _to_open(post: Post) -> list[StockBoard]:
    view = post.view
    return [stock for stock in (post.stock, *map(view.stock, view.symbols)) if _may_open(post, stock)]


def _lacks_a_quote(post: Post, stock: StockBoard) -> bool:
    opened = stock.phase.phase == "open" and bool(stock.phase.by)
    return opened and not stock.away and post.view.seat not in stock.quotes


def opening_headline(post: Post) -> tuple[str, Tone, str] | None:
    if post.view.now < post.setup.rules.opens or not post.can_trade:
        return None
    if not (stocks := _to_open(post)):
        key = key_of("quote")
        bare = next((stock for stock in map(post.view.stock, post.view.symbols) if _lacks_a_quote(post, stock)), None)
        text = f"{bare.symbol} is open, and no other market quotes it. Make your own quote ({key})." if bare else ""
        return ("QUOTE", "accent", text) if text else None
    symbol, how = stocks[0].symbol, f"Press {key_of('opening')}, choose the price, then Enter."
    if stocks[0].phase.phase == "halted":
        return "HALTED", "bad", f"{symbol} is halted: orders queue and countdowns stand still. You reopen it. {how}"
    return "OPEN IT", "accent", f"{symbol} is waiting for you to open it. {how}"


class OpeningPanel(TableFormPanel):
    """Its price follows the suggested one until the user comes here or chooses another."""

    price: PriceInput

    def __init__(self, post: Post) -> None:
        super().__init__(post, "OPENING", "", "One price for every order that is waiting (Rule 203(e))", "opening")
        self._about: Hashable = None
        self._centre, self._chosen, self._hinted = 0, False, False
        self.make_table(
            [
                number("Price", price_digits(post.setup), "A price at which the stock might open"),
                number("Buy", 6, "Shares that must be bought: market orders, and limits above the price"),
                number("Sell", 6, "Shares that must be sold: market orders, and limits below the price"),
                number("At price", 8, "Limits at this very price that take up the difference between the two"),
                number("Trades", 6, "Shares that would trade in all", optional=True),
                number("Specialist", 10, "What is left of the difference, for the specialist to take", stretch=1),
            ],
            "While a stock waits to open or is halted, the imbalance at each price shows here.",
        )
        self.price = PriceInput("Opening price")
        self.go = key_button("Open", "Enter", self._open, "Open the stock at this price", primary=True)
        self.halt = button("Halt", self._halt, tip="Stop trading: orders queue and countdowns stand still")
        self.hint_button = hint_button(self.hint)
        self.add_row(self.note)
        self.add_row(self.price, self.go, self.hint_button, self.halt)
        self.table.picked.connect(self._pick_row)
        self.price.edited.connect(self._choose)

    def begin(self) -> None:
        for stock in _to_open(self.post)[:1]:
            self.post.show_symbol(stock.symbol)
        self.redraw()
        self._chosen = True
        if not is_waiting(self.post.stock) and self.halt.isEnabled():
            self.halt.setFocus()

    def hint(self) -> None:
        post, stock = self.post, self.post.stock
        if not _may_open(self.post, stock):
            post.say(f"{stock.symbol} is not waiting for you to open it.", "warn")
        elif self._hinted or post.ask_hint(post.spelt(Open(stock.symbol, opening_price(post.view, stock)))):
            self._hinted = True
            self._pick(opening_price(post.view, stock))

    def _pick_row(self, price: int) -> None:
        """With no price yet, an arrow key lands on a far end of the table. Start from its middle instead."""
        at_an_end = price in (self.table.rows[0].key, self.table.rows[-1].key)
        self._pick(self._centre if at_an_end and not self.price.text() else price)

    def _pick(self, price: int) -> None:
        self.price.set_value(price)
        self._choose()

    def _choose(self) -> None:
        self._chosen = True
        self.redraw()

    def stamp(self) -> Hashable:
        post, stock = self.post, self.post.stock
        market = (stock.version, post.view.version, self.table.rows_that_fit()) if is_waiting(stock) else None
        return stock.phase, market, post.can_trade, post.view.now < post.setup.rules.opens

    def refresh(self) -> None:
        stock = self.post.stock
        if stock.phase != self._about:
            self._about, self._centre, self._chosen, self._hinted = stock.phase, 0, False, False
            self.price.set_value(0)
            self.price.set_tick(stock.tick)
        self.price.near = stock.last_sale.price
        self.hint_button.setVisible(self.post.gives_hints and _may_open(self.post, stock))
        self.set_title(f"{'REOPENING' if stock.phase.phase == 'halted' else 'OPENING'}  {stock.symbol}")
        self.set_hint(f"last {stock.show(stock.last_sale.price)} {'▲' if stock.last_sale.uptick else '▼'}")
        if is_waiting(stock):
            self._show_prices(stock)
        else:
            self.table.set_rows([])
            self.price.set_value(0)
        self.price.setEnabled(is_waiting(stock))
        self.halt.setEnabled(_leads(self.post, stock) and stock.phase.phase in ("open", "pre-open"))
        self.go.setEnabled(_may_open(self.post, stock) and not self._problem())
        self.note.set(*self._note(stock))

    def _show_prices(self, stock: StockBoard) -> None:
        view, tick, table = self.post.view, stock.tick, self.table
        following = not self._chosen and not (self._centre and table.underMouse())
        if following and self.post.is_guided:
            self.price.follow(opening_price(view, stock))
        price = 0 if self._problem() else self.price.value() or 0
        centre = price or self._centre or nearest_tick(stock.last_sale.price, tick)
        moved = not (self._centre and abs(centre - self._centre) <= _REACH * tick)
        if moved:
            self._centre = centre
        prices = range(self._centre + _REACH * tick, max(0, self._centre - (_REACH + 1) * tick), -tick)
        openings = {each: opening_at(view, stock, each) for each in prices}
        most = max((abs(opening.specialist) for opening in openings.values()), default=0) or 1
        table.set_rows(_row(stock, each, opening, most) for each, opening in openings.items())
        table.select(price)
        if following or moved:
            table.verticalScrollBar().setValue(prices.index(centre) - table.rows_that_fit() // 2)

    def _problem(self) -> str:
        stock = self.post.stock
        if (self.price.value() or 0) % stock.tick:
            return f"{stock.symbol} trades in steps of {stock.show(stock.tick)}."
        return unreadable(self.price)

    def _note(self, stock: StockBoard) -> tuple[str, Tone]:
        post = self.post
        if not is_waiting(stock):
            who = "You" if stock.opener(post.view.seat) == post.view.seat else f"Post {stock.primary}"
            halting = f" {who} or an official may halt it." if stock.phase.phase == "open" else ""
            return f"{stock.symbol} is {stock.phase.phase}.{halting}", "muted"
        if stock.phase.phase == "pre-open" and stock.security.primary_market != HERE:
            who = "you take" if stock.opener(post.view.seat) == post.view.seat else f"{stock.primary} takes"
            return f"It opens on {stock.security.primary_market}'s first print, and {who} the rest.", "muted"
        if stock.opener(post.view.seat) != post.view.seat:
            return f"Post {stock.primary} sets the price and takes the imbalance.", "muted"
        if problem := self._problem():
            return problem, "bad" if self.price.text() else "muted"
        if danger := danger_of(post.view, Open(stock.symbol, self.price.value() or 0)):
            return f"DANGER: {danger.text}", "bad"
        low, high = opening_bounds(stock.last_sale.price, stock.tick, post.setup.rules)
        if post.is_guided and not low <= (self.price.value() or 0) <= high:
            return f"Only an official may open it outside {stock.show(low)} to {stock.show(high)}.", "bad"
        opening = opening_at(post.view, stock, self.price.value() or 0)
        taking = f"you {_taking(opening)}" if opening.specialist else "you take none"
        early = post.view.now < post.setup.rules.opens
        when = f" The bell is at {show_time(post.setup.rules.opens)[:5]}." if early else ""
        return f"{opening.volume:,} shares trade, and {taking}.{when}", "warn" if early else "text"

    def confirm(self) -> None:
        """Only at a price that the user came here to choose: the Enter after a halt must not undo it."""
        if self._chosen:
            self._open()
        elif self.go.isEnabled():
            self.post.say(f"Choose the price first, or press {key_of('opening')} for the one shown.", "warn")

    def _open(self) -> None:
        if self.go.isEnabled():
            # Disabled until the exchange has answered.
            self.post.send(Open(self.post.symbol, self.price.value() or 0), lambda: self.go.setEnabled(False))
        elif is_waiting(self.post.stock):
            self.post.say(f"Not sent: {self.note.text()}", "warn")

    def _halt(self) -> None:
        self.post.send(Halt(self.post.symbol))


def _taking(opening: Opening) -> str:
    return f"{'buy' if opening.specialist > 0 else 'sell'} {abs(opening.specialist):,}"


def _row(stock: StockBoard, price: int, opening: Opening, most: int) -> Row:
    tone: Tone = "buy" if opening.specialist > 0 else "sell"
    depth = -round(abs(opening.specialist) / most, 2)
    taking = Cell(_taking(opening), tone, badge_tone=tone, depth=depth)
    if not opening.specialist:
        taking = Cell("balanced", "good")
    gap = abs(opening.must_buy - opening.must_sell)
    limits, side = gap - abs(opening.specialist), "sell" if opening.must_buy > opening.must_sell else "buy"
    at_price = Cell(f"{limits:,}", "sell" if side == "sell" else "buy") if limits else Cell("–", "muted")
    sizes = (f"{opening.must_buy:,}", f"{opening.must_sell:,}", at_price, f"{opening.volume:,}")
    tip = f"Buy and sell differ by {gap:,}. Limits at this price {side} {limits:,}, leaving {gap - limits:,}."
    last = price == stock.last_sale.price
    return Row(price, (stock.show(price), *sizes, taking), "muted" if last else None, "The last sale. " * last + tip)
