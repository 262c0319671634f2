"""One side of a stock's market: the book, the specialists' quotes and the best away price."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterator, Mapping

from msgspec import Struct

from terminal.engine.orders import Order
from terminal.engine.prices import SIGN, Side
from terminal.engine.steps import Interest
from terminal.engine.timers import Timer
from terminal.engine.waiting import WaitingOrders

# Added to the rank of an order that yields to every customer at its price, and ranks with the quotes there by time.
BEHIND_CUSTOMERS = 1 << 40
# A plain dict is quicker than an OrderedDict, but once emptied from the front is slow to start reading if it is long.
_LONG = 2000


class Level:
    __slots__ = ("orders", "price", "shares", "yielding")

    def __init__(self, price: int) -> None:
        self.price = price
        self.shares = 0
        self.orders: dict[str, Order] = {}
        self.yielding: dict[str, Order] = {}


class Bid(Struct, eq=False, gc=False):
    """One side of a specialist's quote. On the offer side it is an offer."""

    price: int
    shares: int
    rank: int


class BookSide:
    """Written as for bids; `sign` turns it round for offers."""

    def __init__(self, side: Side) -> None:
        self.side = side
        self.sign = SIGN[side]
        self.quotes: dict[str, Bid] = {}
        self.reserved: dict[tuple[str, int], int] = {}  # locked-in shares, by party and price
        self.waiting = WaitingOrders()  # those in a window that would meet this side
        self.top: Level | None = None
        self._levels: dict[int, Level] = {}
        self._keys: list[int] = []  # prices times the sign; the best is last, where a list changes cheaply
        self.away_market = ""  # that has the away markets' best
        self.away_price = self.away_size = 0
        self.here_price = self.here_size = 0
        self.price = self.size = 0  # the NBBO, as last published
        self.locked_since: dict[tuple[str, int], int] = {}  # when an away market locked each bid
        self.lock_timer: Timer | None = None

    def add(self, order: Order) -> None:
        price = order.limit
        level = self._levels.get(price)
        if level is None:
            level = self._levels[price] = Level(price)
            insort(self._keys, self.sign * price)
            if self.top is None or self.sign * (price - self.top.price) > 0:
                self.top = level
        queue = level.orders if order.rank < BEHIND_CUSTOMERS else level.yielding
        queue[order.id] = order
        level.shares += order.open
        if len(queue) == _LONG and type(queue) is dict:
            level.orders, level.yielding = OrderedDict(level.orders), OrderedDict(level.yielding)

    def reduce(self, order: Order, shares: int) -> None:
        self._levels[order.limit].shares -= shares

    def remove(self, order: Order) -> None:
        price = order.limit
        level = self._levels[price]
        del (level.orders if order.rank < BEHIND_CUSTOMERS else level.yielding)[order.id]
        level.shares -= order.open
        if not level.orders and not level.yielding:
            del self._levels[price]
            del self._keys[bisect_left(self._keys, self.sign * price)]
            if level is self.top:
                self.top = self._levels[self.sign * self._keys[-1]] if self._keys else None

    def booked(self, down_to: int = 0) -> Iterator[Order]:
        """Displayed orders at that price or better, in priority; all of them if no price is given."""
        sign, top = self.sign, self.top
        if top is None or (down_to and sign * (top.price - down_to) < 0):
            return
        if down_to == top.price:
            yield from top.orders.values()
            if top.yielding:
                yield from top.yielding.values()
            return
        for key in reversed(self._keys):
            if down_to and key < sign * down_to:
                return
            level = self._levels[sign * key]
            yield from level.orders.values()
            yield from level.yielding.values()

    def quoting(self, down_to: int = 0) -> list[tuple[str, Bid]]:
        """Specialists' bids at that price or better, in priority."""
        sign = self.sign
        bids = [(name, bid) for name, bid in self.quotes.items() if not down_to or sign * (bid.price - down_to) >= 0]
        if len(bids) > 1:
            bids.sort(key=lambda entry: (-sign * entry[1].price, entry[1].rank))
        return bids

    def interest(
        self,
        down_to: int,
        book_shares: int = 0,
        ignoring: str = "",
        reserved: Mapping[tuple[str, int], int] | None = None,
    ) -> list[Interest]:
        """What is here at that price or better and not locked in: by price, then customers first, then time.

        With `book_shares`, the book is read no deeper than that, so a long queue costs nothing.
        """
        found: list[Interest] = []
        ranks: dict[str, int] = {}  # of those who come after customers
        if reserved is None:
            reserved = self.reserved
        for order in self.booked(down_to):
            free = order.open - reserved.get((order.id, order.limit), 0) if reserved else order.open
            if free > 0:
                found.append(Interest(order.id, "book", free, order.limit, order.customer))
                if order.rank > BEHIND_CUSTOMERS:
                    ranks[order.id] = order.rank - BEHIND_CUSTOMERS
                if 0 < book_shares <= free:
                    break
                book_shares -= free
        if self.quotes:
            for name, bid in self.quoting(down_to):
                free = bid.shares - reserved.get((name, bid.price), 0)
                if free > 0 and name != ignoring:
                    found.append(Interest(name, "quote", free, bid.price))
                    ranks[name] = bid.rank
            found.sort(key=lambda each: (-self.sign * each.price, ranks.get(each.party, 0)))
        return found

    def best_here(self, ignoring: str = "") -> tuple[int, int]:
        """The exchange's best price, with the sizes there added up."""
        top, sign = self.top, self.sign
        price, size = (top.price, top.shares) if top else (0, 0)
        if not self.quotes:
            return price, size
        for name, bid in self.quotes.items():
            if name == ignoring:
                continue
            if bid.price == price:
                size += bid.shares
            elif not price or sign * (bid.price - price) > 0:
                price, size = bid.price, bid.shares
        return price, size

    def national(self, price: int, size: int) -> tuple[int, int]:
        """The NBBO given the exchange's best. Its size is the largest that one market shows, not the sum."""
        away = self.away_price
        if away == price:
            return price, size if size > self.away_size else self.away_size
        if away and (not price or self.sign * (away - price) > 0):
            return away, self.away_size
        return price, size

    def best(self, ignoring: str = "") -> tuple[int, int]:
        """The NBBO on this side, leaving out one specialist's own quote if it is named."""
        return self.national(*self.best_here(ignoring)) if ignoring else (self.price, self.size)
