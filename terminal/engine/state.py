"""The exchange's state, and the operations that the rules share: admit, place and finish an order."""

from functools import lru_cache
from itertools import count

from msgspec.structs import replace

from terminal.engine import claims
from terminal.engine import events as ev
from terminal.engine.book import BEHIND_CUSTOMERS, BookSide
from terminal.engine.ids import Ids
from terminal.engine.orders import Order
from terminal.engine.positions import Position
from terminal.engine.prices import Side
from terminal.engine.setup import Setup
from terminal.engine.stock import Stock
from terminal.engine.timers import Timers
from terminal.errors import Refused


class _Stocks(dict[str, Stock]):
    def __missing__(self, symbol: str) -> Stock:
        raise Refused(f"{symbol} does not trade on this floor.")


@lru_cache(maxsize=4096)
def _seats(sender: str, holder: str) -> tuple[str, ...]:
    """Orders share these, which spares the collector a tuple for each."""
    return (sender,) if sender == holder else (sender, holder)


class ExchangeState:
    """Owns the clock, the stocks, the live orders, the positions and the events not yet handed out."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.rules = setup.rules
        self.traits = setup.traits
        self.roles = setup.roles()
        self.firms = {firm.name: firm for firm in setup.firms}
        self.stocks = _Stocks({security.symbol: Stock(setup, security) for security in setup.securities})
        self.now = setup.start
        self.timers = Timers()
        self.out: list[ev.Event] = []
        self.touched: dict[str, Stock] = {}  # stocks whose quote is to be published afresh
        self.orders: dict[str, Order] = {}  # live ones, by id
        self.positions: dict[tuple[str, str], Position] = {}
        self._ids = Ids(self.roles)
        self._rank = 0
        self.trade_ids = count(1)
        self.complaints_sent = 0
        self.unsubmitted: dict[str, list[ev.LaidOff]] = {}  # layoffs made by hand, by specialist (461(e))

    def find(self, order_id: str) -> Order | None:
        """A live one, by its id in any letter case."""
        return self.orders.get(self._ids.spelling(order_id))

    def order(self, order_id: str, sender: str = "") -> Order:
        """A live one, or a refusal; with a sender, only one of that sender's."""
        order = self.orders.get(order_id) or self.find(order_id)
        if order is None:
            status = self._ids.fate(order_id)
            raise Refused(f"Order {order_id} is already {status}." if status else f"There is no order {order_id}.")
        if sender and order.sender != sender:
            raise Refused(f"Order {order.id} is not yours.")
        return order

    def check_market(self, name: str) -> None:
        if self.roles.get(name) != "market":
            raise Refused(f"{name} is not an away market.")

    def next_rank(self) -> int:
        self._rank += 1
        return self._rank

    def rank_after(self, rank: int) -> None:
        """Have every rank that is yet to be given come after this one."""
        self._rank = max(self._rank, rank % BEHIND_CUSTOMERS)

    def notify(self, to: tuple[str, ...], symbol: str, text: str) -> None:
        self.out.append(ev.Notice(self.now, to, symbol, text))

    def admit(
        self,
        order_id: str,
        stock: Stock,
        side: Side,
        shares: int,
        limit: int,
        sender: str,
        holder: str,
        origin: ev.Origin,
        flags: tuple[str, ...] = (),
    ) -> Order:
        """Take an order in. This is the last check that may refuse it."""
        if order_id:
            number = 0
            self._ids.choose(order_id)
        else:
            number = self._ids.next_number()
            order_id = str(number)
        self._rank = rank = self._rank + 1
        seats, now = _seats(sender, holder), self.now
        order = self.orders[order_id] = Order(
            order_id, number, stock.symbol, side, shares, shares, limit, sender, holder, origin, seats, seats,
            flags, now, now, rank, "principal" not in flags,
        )  # fmt: skip
        return order

    def report(self, order: Order) -> None:
        self.out.append(order.state(self.now))

    def show_booked(self, stock: Stock, book_side: BookSide, order: Order, shares: int) -> None:
        symbol, price, best = stock.symbol, order.limit, book_side.here_price
        self.out.append(
            ev.BookChanged(
                self.now, symbol, order.id, order.side, price, shares, order.rank, order.customer,
                "short" in order.flags,
            )
        )  # fmt: skip
        # An order behind the exchange's best changes no quote, and matters only to a lock, an opening or a lock-in.
        behind = price < best if order.side == "buy" else price > best > 0
        if not behind or book_side.locked_since or stock.phase != "open" or (stock.working and self.traits.lock_in):
            self.touched[symbol] = stock
        elif stock.watched and (not book_side.top or book_side.sign * (price - book_side.top.price) >= 0):
            self.touched[symbol] = stock  # the book's own best is a yardstick for the specialists' quotes

    def book(self, stock: Stock, order: Order, reason: str = "") -> None:
        """Rest a limit order. Odd lots and all-or-nones are not displayed and hold no priority."""
        order.status, order.reason, order.since = "booked", reason, self.now
        order.placed = True
        self.out.append(order.state(self.now))
        if order.shares < stock.lot or "aon" in order.flags:
            stock.undisplayed.add(order, order.limit)
            self._disclose(stock, order)
        else:
            order.displayed = True
            if not order.customer and order.rank < BEHIND_CUSTOMERS and (order.account or self.traits.principal_yields):
                order.rank += BEHIND_CUSTOMERS
            book_side = stock.own[order.side]
            book_side.add(order)
            self.show_booked(stock, book_side, order, order.open)

    def to_window(self, stock: Stock, order: Order, status: ev.Status, reason: str) -> None:
        order.status, order.reason, order.since, order.placed = status, reason, self.now, True
        stock.to_the_back(order)
        self.note_moved(stock, order)
        self.touched[stock.symbol] = stock
        self.report(order)
        if "aon" in order.flags:
            self._disclose(stock, order)

    def hold_stop(self, stock: Stock, order: Order) -> None:
        stock.stops.add(order, order.stop)
        self.hold(order, None, "stop-waiting")
        self._disclose(stock, order, stop=True)

    def note_moved(self, stock: Stock, order: Order) -> None:
        """Have the duty to display look at an order again."""
        if self.rules.duties and order.limit:
            stock.moved[order.id] = order
            self.touched[stock.symbol] = stock

    def hold(self, order: Order, among: dict[str, Order] | None, reason: str) -> None:
        """Keep an order waiting: in a stock's queue for the opening, or else as a stop or in the crowd."""
        order.status, order.reason, order.since, order.placed = "waiting", reason, self.now, True
        if among is not None:
            among[order.id] = order
        self.touched[order.symbol] = self.stocks[order.symbol]
        self.report(order)

    def show_crowd(self, stock: Stock, shown: ev.CrowdCalled | ev.CrossStanding) -> None:
        stock.crowd[shown.id] = shown = replace(shown, time=self.now)
        self.out.append(shown)

    def lift(self, stock: Stock, order: Order) -> None:
        """Remove an order from its place, with its timer and claims, to be finished or placed afresh."""
        if not order.placed:
            return
        order.placed = False
        if order.displayed:
            order.displayed = False
            book_side = stock.own[order.side]
            book_side.remove(order)
            self.show_booked(stock, book_side, order, 0)
            if book_side.reserved:
                claims.trim(self, stock, order, 0)
            return
        if order.timer:
            order.timer.cancel()
            order.timer = None
        if order.claims:
            claims.clear(self, stock, order)
        if shown := stock.crowd.pop(order.id, None):
            self.out.append(replace(shown, time=self.now, over=True))
        if stock.working.pop(order.id, None):
            stock.contra[order.side].waiting.discard(order)
            self.note_moved(stock, order)
        stock.queue.pop(order.id, None)
        if order in stock.disclosed.get(order.holder, ()):
            stock.undisplayed.discard(order)
            stock.stops.discard(order)
            stock.disclosed[order.holder].set(order, 0)
            self.tell_undisplayed(stock, order.holder, stock.specialists)
        self.touched[stock.symbol] = stock

    def finish(self, stock: Stock, order: Order, status: ev.Status, reason: str = "") -> None:
        self.lift(stock, order)
        order.status, order.reason, order.since = status, reason, self.now
        order.open = 0
        del self.orders[order.id]
        self._ids.retire(order.id, order.number, status)
        self.out.append(order.state(self.now))

    def resize(self, stock: Stock, order: Order, shares: int) -> None:
        """Change what is open of an order that keeps its place."""
        if order.displayed:
            book_side = stock.own[order.side]
            book_side.reduce(order, order.open - shares)
            order.open = shares
            self.show_booked(stock, book_side, order, shares)
            if book_side.reserved:
                claims.trim(self, stock, order, shares)
        else:
            order.open = shares
            self.touched[stock.symbol] = stock
            if order.claims:
                claims.fit(self, stock, order)
            if order in stock.disclosed.get(order.holder, ()):
                self._disclose(stock, order)
        if order.placed:
            self.report(order)

    def _disclose(self, stock: Stock, order: Order, *, stop: bool = False) -> None:
        stock.disclosed[order.holder].set(order, order.open, stop=stop)
        self.tell_undisplayed(stock, order.holder, stock.specialists)

    def tell_undisplayed(self, stock: Stock, holder: str, to: tuple[str, ...]) -> None:
        """Rule 460(d): the size of what one specialist holds that the published quote does not show."""
        held = stock.disclosed[holder]
        (listed, more), stops = held.listed(), held.stop_shares
        self.out.append(
            ev.Undisplayed(
                self.now, to, stock.symbol, holder, listed, stops["buy"], stops["sell"], more["buy"], more["sell"]
            )
        )
