"""What anyone on the floor can see. Seats in one process share a board, so a market event is applied once."""

import re
from collections import deque
from collections.abc import Callable
from typing import Literal, TypeVar, assert_never

from terminal.engine import events as ev
from terminal.engine.away_best import best_bid, best_offer
from terminal.engine.clock import SECOND
from terminal.engine.judging import first_short_price
from terminal.engine.prices import SIGN, Side, show_price
from terminal.engine.setup import Security, Setup

State = Literal["pre-open", "normal", "locked", "crossed", "halted", "closed"]

# Bounds on what a view remembers, so that a whole day costs no more memory than its first hour.
HISTORY = 2000
RECENT = 500
AWARDS = 50
NEWS = "News: "  # how a headline begins, among the announcements
_CHART_GRAIN = SECOND // 2

# The events that `StockBoard.mark` follows from.
MOVES_MARK = (ev.AwayQuoted, ev.Printed, ev.BookChanged, ev.Exclusion)

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
_BestAway = tuple[ev.AwayQuoted | None, ev.AwayQuoted | None]  # for the bid, and for the offer


def keep_while(store: dict[_Key, _Value], key: _Key, event: _Value, live: object) -> None:
    if live:
        store[key] = event
    else:
        store.pop(key, None)


def symbols_named(text: str) -> list[str]:
    """The words of a headline that could be symbols."""
    return re.findall(r"[\w./-]*\w", text)


class StockBoard:
    """One security's public state. `version` grows with every change, so a panel can skip a repaint."""

    def __init__(self, setup: Setup, security: Security) -> None:
        symbol, start = security.symbol, setup.start
        self.security = security
        self.symbol = symbol
        self.tick = security.tick
        self.lot = setup.lot_of(security)
        self.specialists = setup.specialists_in(symbol)
        self.primary = setup.primary_of(symbol)
        self.version = 0
        self.phase = ev.PhaseChanged(start, symbol, "pre-open")
        self.nbbo = ev.NbboChanged(start, symbol, 0, 0, 0, 0)
        self.exchange = ev.ExchangeQuoted(start, symbol, 0, 0, 0, 0)
        self.last_sale = ev.Printed(start, symbol, "", 0, security.previous_close, True, True, 0, 0)
        self.away: dict[str, ev.AwayQuoted] = {}
        self.away_taken: dict[tuple[str, Side], ev.AwayTaken] = {}  # by market and side of its quote
        self.quotes: dict[str, ev.SpecialistQuoted] = {}
        self.book: dict[str, ev.BookChanged] = {}
        self.reserved: dict[tuple[Side, str, int], ev.Reserved] = {}
        self.lock_elections: dict[str, ev.LockElected] = {}
        self.exclusions: dict[str, ev.Exclusion] = {}  # the latest for each market
        self.calls: dict[str, ev.CrowdCalled] = {}  # calls for a market that await their award, by id
        self.crosses: dict[str, ev.CrossStanding] = {}
        self.awards: deque[ev.Awarded] = deque(maxlen=AWARDS)
        self.nbbo_history: deque[ev.NbboChanged] = deque(maxlen=HISTORY)
        self.tape: deque[ev.Printed] = deque(maxlen=RECENT)
        self._best_away: _BestAway | None = None  # until it is asked for after a change
        self._held_sale: int | None = None  # likewise, the mark where the away markets give none

    @property
    def state(self) -> State:
        phase, nbbo = self.phase.phase, self.nbbo
        if phase != "open":
            return phase
        if not nbbo.offer or nbbo.bid < nbbo.offer:
            return "normal"
        return "locked" if nbbo.bid == nbbo.offer else "crossed"

    @property
    def is_locked_or_crossed(self) -> bool:
        return 0 < self.nbbo.offer <= self.nbbo.bid and self.phase.phase == "open"

    @property
    def mark(self) -> int:
        """What a position is valued at. No specialist's quote counts, or it could mark its own position up.

        It is the middle of the away markets' best. Without one it is the last sale, held between the best bid and
        offer that customers have booked.
        """
        bid, offer = self.away_prices()
        if bid:
            return (bid + offer) // 2
        if self._held_sale is None:
            price = self.last_sale.price
            for order in self.book.values():
                if order.customer and (order.price > price if order.side == "buy" else order.price < price):
                    price = order.price
            self._held_sale = price
        return self._held_sale

    @property
    def lowest_short(self) -> int:
        """The lowest price at which a short sale may trade."""
        return first_short_price(self.last_sale.price, self.last_sale.uptick, self.tick)

    def until_announcement(self, now: int) -> int | None:
        """How long until the news that the floor knows to be due. None if none is still to come."""
        due = self.security.announces_at
        return due - now if due > now else None

    def show(self, price: int) -> str:
        return show_price(price, self.tick)

    def counts(self, market: str) -> bool:
        """Whether an away market's quote is in the NBBO."""
        quote, exclusion = self.away.get(market), self.exclusions.get(market)
        return quote is not None and quote.firm and (exclusion is None or exclusion.state != "excluded")

    def best_away(self, side: Side) -> ev.AwayQuoted | None:
        """The away market with the best bid ("buy") or offer ("sell"), the largest if they tie."""
        return (self._best_away or self._survey_away())[side == "sell"]

    def away_prices(self) -> tuple[int, int]:
        """The away markets' best bid and offer, which no quote here can move. Both are 0 if either is missing."""
        bid, offer = self._best_away or self._survey_away()
        return (bid.bid, offer.offer) if bid and offer else (0, 0)

    def _survey_away(self) -> _BestAway:
        quotes = self.away.values()
        excluded = [market for market, each in self.exclusions.items() if each.state == "excluded"]
        self._best_away = (best_bid(quotes, excluded), best_offer(quotes, excluded))
        return self._best_away

    def opener(self, seat: str) -> str:
        """The seat if it may open or halt the stock now, or else the primary. On PCX either regular may reopen."""
        leads = any(each.name == seat and each.leads(self.symbol) for each in self.specialists)
        return seat if leads and self.phase.phase != "pre-open" else self.primary

    def is_halted_by(self, seat: str) -> bool:
        return self.phase.phase == "halted" and self.phase.by == seat

    def lock_holdouts(self) -> list[str]:
        """Specialists who have not elected locked-market auto-ex."""
        elected = {name for name, notice in self.lock_elections.items() if notice.on}
        return [specialist.name for specialist in self.specialists if specialist.name not in elected]

    def booked(self, side: Side) -> list[ev.BookChanged]:
        """One side of the book, in priority."""
        sign = SIGN[side]
        return sorted((o for o in self.book.values() if o.side == side), key=lambda o: (-sign * o.price, o.rank))

    def apply(self, event: ev.PublicEvent) -> None:
        self.version += 1
        if type(event) is ev.AwayQuoted:
            self.away[event.market] = event
            self._best_away = None
        elif type(event) is ev.SpecialistQuoted:
            self.quotes[event.by] = event
        elif type(event) is ev.NbboChanged:
            self.nbbo = event
            self._remember(event)
        elif type(event) is ev.Printed:
            if event.regular:
                self.last_sale, self._held_sale = event, None
            if event.shares:
                self.tape.append(event)
        elif type(event) is ev.ExchangeQuoted:
            self.exchange = event
        elif type(event) is ev.BookChanged:
            keep_while(self.book, event.order, event, event.shares)
            self._held_sale = None
        elif isinstance(event, ev.Reserved):
            keep_while(self.reserved, (event.side, event.party, event.price), event, event.shares)
        elif isinstance(event, ev.AwayTaken):
            keep_while(self.away_taken, (event.market, event.side), event, event.shares)
        elif isinstance(event, ev.PhaseChanged):
            self.phase = event
        elif isinstance(event, ev.LockElected):
            self.lock_elections[event.by] = event
        elif isinstance(event, ev.Exclusion):
            self.exclusions[event.market] = event
            self._best_away = None
        elif isinstance(event, ev.CrowdCalled):
            keep_while(self.calls, event.id, event, not event.over)
        elif isinstance(event, ev.CrossStanding):
            keep_while(self.crosses, event.id, event, not event.over)
        elif isinstance(event, ev.Awarded):
            self.awards.append(event)
        elif not isinstance(event, ev.Announced):  # which is a bulletin and changes no stock
            assert_never(event)

    def _remember(self, nbbo: ev.NbboChanged) -> None:
        """Keep one point for each half second in which a price moved: a chart shows no more."""
        history = self.nbbo_history
        if history:
            last = history[-1]
            if last.bid == nbbo.bid and last.offer == nbbo.offer:
                return
            if last.time // _CHART_GRAIN == nbbo.time // _CHART_GRAIN:
                history.pop()
                self._remember(nbbo)
                return
        elif not nbbo.bid and not nbbo.offer:
            return
        history.append(nbbo)

    def snapshot(self) -> list[ev.Event]:
        """Events that bring a new board to this state."""
        shown = not self.last_sale.shares or self.last_sale in self.tape
        before: list[ev.Event] = [] if shown else [self.last_sale]
        after: list[ev.Event] = [] if self.last_sale.shares else [self.last_sale]
        return [
            self.phase, *self.nbbo_history, self.nbbo, self.exchange, *before, *self.tape, *after,
            *self.away.values(), *self.quotes.values(), *self.book.values(), *self.reserved.values(),
            *self.away_taken.values(), *self.lock_elections.values(), *self.exclusions.values(),
            *self.calls.values(), *self.crosses.values(), *self.awards,
        ]  # fmt: skip


Bulletin = ev.Announced | ev.PhaseChanged | ev.LockElected | ev.Exclusion
# These concern one stock's board and nothing else.
_MARKET_DATA = frozenset({ev.SpecialistQuoted, ev.ExchangeQuoted, ev.NbboChanged, ev.Printed, ev.BookChanged})
_BULLETINS = frozenset({ev.Announced, ev.PhaseChanged, ev.LockElected, ev.Exclusion})


class Board:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.now = setup.start  # the link or the floor keeps this current between events
        self.stocks = {security.symbol: StockBoard(setup, security) for security in setup.securities}
        self.bulletins: deque[Bulletin] = deque(maxlen=RECENT)  # public news since the start, for a message list

    def apply(self, event: ev.PublicEvent) -> None:
        if event.symbol:
            self.stocks[event.symbol].apply(event)
        if type(event) in _BULLETINS and isinstance(event, Bulletin) and self._is_news(event):
            self.bulletins.append(event)

    def apply_all(self, events: list[ev.Event], deliver: Callable[[ev.PrivateEvent], object]) -> None:
        """Apply the public events, and hand on the others in their turn."""
        stocks = self.stocks
        for event in events:
            if type(event) is ev.AwayQuoted:  # most of a real day, so it is spared two calls
                stock = stocks[event.symbol]
                stock.away[event.market], stock._best_away = event, None
                stock.version += 1
            elif type(event) in _MARKET_DATA:
                stocks[event.symbol].apply(event)  # type: ignore[arg-type]
            elif isinstance(event, ev.Public):
                self.apply(event)
            else:
                deliver(event)

    def _is_news(self, event: Bulletin) -> bool:
        opening_state = event.time == self.setup.start and isinstance(event, ev.PhaseChanged | ev.LockElected)
        return not opening_state and event not in self.bulletins

    def snapshot(self) -> list[ev.Event]:
        return [*self.bulletins, *(event for stock in self.stocks.values() for event in stock.snapshot())]
