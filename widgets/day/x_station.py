"""X.Station: select the booked order that an incoming option order meets, and match the two."""

from collections.abc import Hashable

from terminal.engine.commands import Execute
from terminal.engine.events import BookChanged, OrderChanged
from terminal.engine.judging import judge
from terminal.engine.prices import OTHER, QUOTE_WORD, SIGN
from terminal.view.advice import context_of
from widgets.day.table_form import TableFormPanel
from widgets.kit.bindings import key_of
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.palettes import Tone
from widgets.post.card import key_button
from widgets.post.phrases import price_digits
from widgets.post.post import Post


class XStationPanel(TableFormPanel):
    """A row's key names both orders, so a change of either one leaves nothing selected."""

    def __init__(self, post: Post) -> None:
        tip = "An option order that meets the book drops to manual, for you to select and match"
        super().__init__(post, "X.STATION", "select and match", tip, "x-station")
        self.setAccessibleName("X.Station")
        self.make_table(
            [
                Column("Booked", 6, "The booked order's number, in priority", mono=True),
                Column("Side", 4),
                number("Open", 5, "Contracts on the book"),
                number("Price", price_digits(post.setup)),
                number("Matches", 7, "Contracts that would trade if you matched this order", stretch=1),
            ],
            f"When an option order meets the book, the orders that it could match show here ({key_of('x-station')}).",
        )
        self.go = key_button("Match", "Enter", self.confirm, "Trade the two orders with each other", primary=True)
        self.add_row(self.note, self.go).setStretch(0, 1)
        self.table.picked.connect(self._take_in_hand)

    def _meets(self, order: OrderChanged) -> list[BookChanged]:
        stock = self.post.view.stock(order.symbol)
        if stock.security.kind != "option" or order.status != "manual":
            return []
        booked = stock.booked(OTHER[order.side])
        return [each for each in booked if not order.limit or SIGN[order.side] * (order.limit - each.price) >= 0]

    def _incoming(self) -> OrderChanged | None:
        """The order in hand if it can be matched, or else the oldest that dropped here to be."""
        post = self.post
        orders = [each for each in post.waiting() if each.id == post.order or each.reason == "x-station"]
        return next(filter(self._meets, sorted(orders, key=lambda each: each.id != post.order)), None)

    def begin(self) -> None:
        self.redraw()
        for key in self.table.keys()[:1] if self.post.is_guided else ():
            self.table.select(key)
            self._take_in_hand(key)

    def _take_in_hand(self, key: Hashable) -> None:
        if isinstance(key, tuple):
            self.post.pick(key[0])
            self.redraw()

    def stamp(self) -> Hashable:
        post, order = self.post, self._incoming()
        return order, post.view.stock(order.symbol).version if order else 0, post.can_trade

    def refresh(self) -> None:
        order = self._incoming()
        about = f"  ·  {order.id}, {order.side} {order.open:,} {order.symbol}" if order else ""
        self.set_title(f"X.STATION{about}")
        self.set_hint("" if order else "select and match")
        self.table.set_rows([self._row(order, booked) for booked in self._meets(order)] if order else [])
        self.go.setEnabled(self.post.can_trade and self._match() is not None)
        self.note.set(*(self._note(order) if order else ("", "muted")))

    def _row(self, order: OrderChanged, booked: BookChanged) -> Row:
        price = self.post.view.stock(order.symbol).show(booked.price)
        side = Cell(booked.side.capitalize(), booked.side)
        cells = (booked.order, side, f"{booked.shares:,}", price, f"{min(order.open, booked.shares):,}")
        return Row((order.id, booked.order, booked.price), cells)

    def _match(self) -> Execute | None:
        key = self.table.key
        return Execute(key[0], key[2], party=key[1]) if isinstance(key, tuple) else None

    def _note(self, order: OrderChanged) -> tuple[str, Tone]:
        post, match = self.post, self._match()
        stock, side = post.view.stock(order.symbol), OTHER[order.side]
        if not post.is_guided:
            return "" if match else "Select the order to match.", "muted"
        if match and (refusal := judge(context_of(post.view, order.id), match).refusal):
            return refusal, "bad"
        if match and post.warn and (warning := post.warn(match)):
            return warning, "warn"
        price = match.price if match else self._meets(order)[0].price
        answers = (each for call in stock.calls.values() if call.side == order.side for each in call.responses)
        best = max(answers, key=lambda each: SIGN[side] * each.price, default=None)
        if best and SIGN[side] * (best.price - price) > 0:
            return f"The crowd is due: {best.party} {QUOTE_WORD[side]}s {stock.show(best.price)}.", "warn"
        return f"The crowd is not due at {stock.show(price)}.", "good"

    def confirm(self) -> None:
        if match := self._match():
            self.table.select(None)
            self.post.send(match)
            self.redraw()
