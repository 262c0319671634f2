"""What one seat knows: the public board, and the private events addressed to it."""

from collections import deque
from itertools import takewhile
from operator import attrgetter
from typing import TypeVar, assert_never

from terminal.engine import events as ev
from terminal.engine.prices import Side
from terminal.engine.setup import Setup
from terminal.view.board import RECENT, Board, StockBoard, keep_while
from terminal.view.history import History, Past

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def _keep_recent(store: dict[_Key, _Value], key: _Key, value: _Value) -> None:
    store.pop(key, None)
    store[key] = value
    if len(store) > RECENT:
        del store[next(iter(store))]


def _goes_to_the_back(before: ev.OrderChanged, order: ev.OrderChanged) -> bool:
    """It has come to a window afresh, or was replaced at a new price or a larger size."""
    moved = before.status != order.status or before.since != order.since
    return moved or before.limit != order.limit or before.shares < order.shares


class SeatView:
    """`version` grows with every private event; each stock's board has its own for public ones."""

    def __init__(self, setup: Setup, seat: str, board: Board | None = None) -> None:
        self.setup = setup
        self.seat = seat
        self.role = setup.roles().get(seat)  # None for an onlooker
        self.board = board or Board(setup)
        # An applicant, or one who has withdrawn from every stock, has no post and only looks on.
        self.specialist = next((each for each in setup.specialists if each.name == seat and each.symbols), None)
        self.symbols = self.specialist.symbols if self.specialist else tuple(self.board.stocks)
        self.version = 0
        self.robot_spans: tuple[tuple[int, int], ...] = ()  # when a robot stood in for its person; the link sets it
        # By order id
        self.orders: dict[str, ev.OrderChanged] = {}  # live orders that it holds, sent or sees in the OEW
        self.working: dict[str, ev.OrderChanged] = {}  # those of them that are in a window, oldest first
        self.finished: dict[str, ev.OrderChanged] = {}
        self.routings: dict[str, ev.Routed] = {}
        self.claims: dict[str, ev.ClaimsChanged] = {}
        self.shadows: dict[str, ev.Shadowed] = {}
        self.locked_in: dict[str, ev.LockedIn] = {}
        self.calls: dict[str, ev.Called] = {}
        self.owed: dict[str, ev.Owed] = {}
        self.complaints: dict[str, ev.Complaint] = {}  # by their own ids, open or not
        self.unsubmitted: dict[int, ev.LaidOff] = {}  # a remote seat's layoffs by hand, until it submits them
        self.submitted = ev.LayoffsSubmitted(setup.start, (seat,), "", 0)
        # By symbol
        self.positions: dict[str, ev.PositionChanged] = {}
        self.elections: dict[str, ev.Elected] = {}
        self.pegs: dict[str, ev.Pegged] = {}
        self.imbalances: dict[str, ev.Imbalance] = {}
        self.undisplayed: dict[tuple[str, str], ev.Undisplayed] = {}  # and by holder
        self.covered: dict[tuple[str, Side], ev.Covered] = {}  # and by side
        self.duties: dict[tuple[ev.DutyKind, str, str], ev.Duty] = {}  # those not met, by kind, symbol and order
        # Oldest first
        self.trades: deque[ev.Traded | ev.LaidOff] = deque(maxlen=RECENT)
        self.messages: deque[ev.Refusal | ev.Notice] = deque(maxlen=RECENT)
        self.breaches: list[ev.Breached] = []
        self.history = History()  # a specialist's; a snapshot carries only its recent part

    @property
    def now(self) -> int:
        return self.board.now

    def stock(self, symbol: str) -> StockBoard:
        return self.board.stocks[symbol]

    def window(self, status: ev.Status) -> list[ev.OrderChanged]:
        """The orders in the auto-ex, manual-ex or Order Entry Window, oldest first."""
        return [order for order in self.working.values() if order.status == status]

    def mine_to_execute(self, order: ev.OrderChanged) -> int:
        """The shares of an order in a window that this seat may execute."""
        if order.status != "oew":
            return order.open if order.holder == self.seat and order.status in ev.WINDOWS else 0
        claims = self.claims.get(order.id)
        return min(dict(claims.parts).get(self.seat, 0), order.open) if claims else 0

    def time_left(self, symbol: str, expires: int) -> int:
        """What remains of a countdown. It stands still while the stock is halted."""
        phase = self.board.stocks[symbol].phase
        return max(0, expires - (phase.time if phase.phase == "halted" else self.board.now))

    def traded_through(self, symbol: str, since: int) -> bool:
        """Whether surveillance has recorded a trade-through by this seat in that stock since then."""
        recent = takewhile(lambda breach: breach.time >= since, reversed(self.breaches))
        return any(breach.kind == "trade-through" and breach.symbol == symbol for breach in recent)

    def robot_stood_in(self, time: int) -> bool:
        return any(start < time < end for start, end in self.robot_spans)

    def position(self, symbol: str) -> int:
        position = self.positions.get(symbol)
        return position.shares if position else 0

    def profit(self) -> int:
        """Realized and unrealized together, over every stock."""
        return sum(p.cash + p.shares * self.board.stocks[symbol].mark for symbol, p in self.positions.items())

    def apply(self, event: ev.Event) -> None:
        if isinstance(event, ev.Public):
            self.board.apply(event)
            return
        self.version += 1
        match event:
            case ev.OrderChanged():
                self._order_changed(event)
            case ev.PositionChanged():
                self.positions[event.symbol] = event
            case ev.Traded() | ev.LaidOff():
                self._traded(event)
            case ev.LayoffsSubmitted():
                self.submitted = event
                self.unsubmitted.clear()
            case ev.Complaint():
                _keep_recent(self.complaints, event.id, event)
            case ev.Routed():
                self._routed(event)
            case ev.ClaimsChanged():
                keep_while(self.claims, event.order, event, len(event.locked_in + event.calls + event.parts))
            case ev.Shadowed():
                keep_while(self.shadows, event.order, event, event.shares)
            case ev.LockedIn():
                keep_while(self.locked_in, event.order, event, event.shares)
            case ev.Called():
                keep_while(self.calls, event.order, event, event.shares)
            case ev.Owed():
                keep_while(self.owed, event.order, event, event.shares)
            case ev.Elected():
                self.elections[event.symbol] = event
            case ev.Pegged():
                keep_while(self.pegs, event.symbol, event, event.size)
            case ev.Imbalance():
                keep_while(self.imbalances, event.symbol, event, len(event.orders))
            case ev.Undisplayed():
                self.undisplayed[event.symbol, event.holder] = event
            case ev.Covered():
                self.covered[event.symbol, event.side] = event
            case ev.Duty():
                keep_while(self.duties, (event.kind, event.symbol, event.order), event, not event.over)
            case ev.Breached():
                self.breaches.append(event)
            case ev.Refusal() | ev.Notice():
                self.messages.append(event)
            case _:
                assert_never(event)

    def _remember(self, event: Past) -> None:
        if self.specialist:
            self.history.add(event)

    def _traded(self, trade: ev.Traded | ev.LaidOff) -> None:
        self._remember(trade)
        self.trades.append(trade)
        is_remote = self.specialist and self.specialist.remote
        if is_remote and isinstance(trade, ev.LaidOff) and not trade.electronic and trade.id > self.submitted.through:
            self.unsubmitted[trade.id] = trade

    def _order_changed(self, order: ev.OrderChanged) -> None:
        before = self.working.get(order.id)
        if before and _goes_to_the_back(before, order):
            del self.working[order.id]
        if order.status in ev.DONE:
            self.orders.pop(order.id, None)
            self.claims.pop(order.id, None)
            _keep_recent(self.finished, order.id, order)
            self._remember(order)
            return
        self.orders[order.id] = order
        if order.status in ev.WINDOWS:
            self.working[order.id] = order

    def _routed(self, routed: ev.Routed) -> None:
        self._remember(routed)
        self.routings.pop(routed.order, None)
        self.routings[routed.order] = routed
        if len(self.routings) > RECENT:
            # An order that still waits keeps its explanation, however old.
            stale = next((order for order in self.routings if order not in self.working), None)
            if stale is not None:
                del self.routings[stale]

    def private_snapshot(self) -> list[ev.Event]:
        resting = [order for order in self.orders.values() if order.id not in self.working]
        resting.sort(key=attrgetter("since", "received"))  # `orders` has another order in a view made from a snapshot
        older_layoffs = [layoff for layoff in self.unsubmitted.values() if layoff.id < self.trades[0].id]
        return [
            *([self.submitted] if self.submitted.through else ()), *older_layoffs, *self.complaints.values(),
            *self.finished.values(), *resting, *self.working.values(), *self.routings.values(),
            *self.claims.values(), *self.shadows.values(), *self.locked_in.values(), *self.calls.values(),
            *self.owed.values(), *self.positions.values(), *self.elections.values(), *self.pegs.values(),
            *self.imbalances.values(), *self.undisplayed.values(), *self.trades, *self.messages, *self.breaches,
            *self.covered.values(), *self.duties.values(),
        ]  # fmt: skip

    def snapshot(self) -> list[ev.Event]:
        """Events that bring a new view of this seat to this state: for joining late, and for seeking in a replay."""
        return self.board.snapshot() + self.private_snapshot()


class Views:
    """Every seat's view over one board: what the floor keeps for its robots, and an instructor for the class."""

    def __init__(self, setup: Setup) -> None:
        self.board = Board(setup)
        seats = (name for name, role in setup.roles().items() if role != "market")
        self.seats = {name: SeatView(setup, name, self.board) for name in seats}

    def apply(self, event: ev.Event) -> None:
        if isinstance(event, ev.Public):
            self.board.apply(event)
        else:
            self._deliver(event)

    def apply_all(self, events: list[ev.Event]) -> None:
        self.board.apply_all(events, self._deliver)

    def _deliver(self, event: ev.PrivateEvent) -> None:
        for name in event.to:
            if view := self.seats.get(name):
                view.apply(event)
