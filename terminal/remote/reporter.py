"""Turns the exchange's events into the few that programs are promised."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache

from terminal.engine import events as ev
from terminal.engine.clock import time_of_day
from terminal.engine.prices import CENT, decimal, to_cent
from terminal.engine.setup import Setup
from terminal.explain.words import message_text
from terminal.remote import reports
from terminal.view.seat import SeatView

_MESSAGES = (ev.Refusal, ev.Notice, ev.Breached, ev.Announced, ev.LockElected, ev.Exclusion)
_time = lru_cache(maxsize=256)(time_of_day)


@lru_cache(maxsize=4096)
def _exact(price: int) -> Decimal:
    return Decimal(decimal(price))


def _price(price: int) -> Decimal | None:
    return _exact(price) if price else None


class Reporter:
    def __init__(self, setup: Setup, seat: str) -> None:
        self._view = SeatView(setup, seat)
        self._first = True

    def catch_up(self, snapshot: list[ev.Event], missed: list[ev.Event], now: int) -> Iterator[reports.Event]:
        """On joining, how things stand. On returning, the seat's own events that it missed, then the market."""
        before, view = self._view, SeatView(self._view.setup, self._view.seat)
        self._view = view
        for event in snapshot:
            view.apply(event)
        yield from self._each(missed)
        for symbol, stock in view.board.stocks.items():
            gone = [order for order in before.stock(symbol).book.values() if order.order not in stock.book]
            yield from self._each(ev.BookChanged(now, symbol, o.order, o.side, o.price, 0, o.rank) for o in gone)
            yield from self._each([*stock.away.values(), *stock.quotes.values(), *stock.book.values(), stock.nbbo])
            yield from self._each(stock.calls.values())
        if self._first:
            self._first = False
            yield from self._each([*view.positions.values(), *view.orders.values(), *view.shadows.values()])
        else:
            news = [bulletin for bulletin in view.board.bulletins if bulletin not in before.board.bulletins]
            yield from self._each(bulletin for bulletin in news if isinstance(bulletin, _MESSAGES))

    def follow(self, events: list[ev.Event]) -> Iterator[reports.Event]:
        for event in events:
            if isinstance(event, ev.Public):
                self._view.board.apply(event)
            if type(event) is not ev.ExchangeQuoted and (report := self._report(event)):
                yield report

    def _each(self, events: Iterable[ev.Event]) -> Iterator[reports.Event]:
        return filter(None, map(self._report, events))

    def _report(self, event: ev.Event) -> reports.Event | None:
        head = _time(event.time), event.symbol
        seat = self._view.seat
        match event:
            case ev.NbboChanged() | ev.PhaseChanged():
                stock = self._view.stock(event.symbol)
                return reports.Market(*head, stock.state, *_sides(stock.nbbo))
            case ev.AwayQuoted():
                return reports.Quote(*head, event.market, *_sides(event), away=True)
            case ev.SpecialistQuoted():
                return reports.Quote(*head, event.by, *_sides(event), away=False)
            case ev.BookChanged():
                return reports.Booked(*head, event.order, event.side, event.shares, _exact(event.price))
            case ev.Printed() if event.shares:
                return reports.Print(*head, event.market, event.shares, _exact(event.price))
            case ev.OrderChanged(id=order, side=side, shares=shares, status=status):
                limit, stopped_at = _price(event.limit), _price(event.stopped_at)
                return reports.Order(*head, order, side, shares, event.open, limit, status, event.holder, stopped_at)
            case ev.Shadowed():
                return reports.Shadow(*head, event.order, event.side, event.shares, _exact(event.price), event.holder)
            case ev.CrowdCalled():
                return reports.CrowdCall(*head, event.id, event.side, 0 if event.over else event.shares, event.broker)
            case ev.Traded():
                price = _exact(event.price)
                return reports.Fill(*head, event.buyer, event.seller, event.shares, price, event.rule, event.id)
            case ev.LaidOff():
                buyer, seller = (seat, event.market) if event.side == "buy" else (event.market, seat)
                return reports.Fill(*head, buyer, seller, event.shares, _exact(event.price), "461", event.id)
            case ev.PositionChanged():
                return reports.Position(*head, event.shares, _exact(to_cent(event.realized)))
        if isinstance(event, _MESSAGES):
            text = message_text(event, self._view.stock(event.symbol).tick if event.symbol else CENT, seat)
            if isinstance(event, ev.Refusal):
                return reports.Message(*head, "refusal", text)
            return reports.Message(*head, "breach" if isinstance(event, ev.Breached) else "notice", text)
        return None


def _sides(quote: ev.TwoSided) -> tuple[Decimal | None, int, Decimal | None, int]:
    return _price(quote.bid), quote.bid_size, _price(quote.offer), quote.offer_size
