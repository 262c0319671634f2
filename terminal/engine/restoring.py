"""An exchange brought to the position that one seat's snapshot shows, so that a move can be tried there.

It has what that seat could act on: the quotes, the book, its own orders and its positions. Other posts' windows, stop
orders and the crowd are left out, and its countdowns are only for show, so its clock must not be moved on.
"""

from collections.abc import Iterable

from terminal.engine import claims
from terminal.engine import events as ev
from terminal.engine.book import Bid
from terminal.engine.commands import Peg
from terminal.engine.orders import Order
from terminal.engine.positions import Position
from terminal.engine.prices import SIDES
from terminal.engine.state import ExchangeState
from terminal.engine.stock import Stock


def restore(state: ExchangeState, snapshot: Iterable[ev.Event]) -> None:
    booked: dict[str, ev.BookChanged] = {}
    own: dict[str, ev.OrderChanged] = {}
    claimed: list[ev.ClaimsChanged] = []
    for event in snapshot:
        if isinstance(event, ev.BookChanged):
            booked[event.order] = event
        elif isinstance(event, ev.OrderChanged):
            own[event.id] = event
        elif isinstance(event, ev.ClaimsChanged):
            claimed.append(event)
        elif event.symbol:
            _set(state, state.stocks[event.symbol], event)
    for shown in sorted(booked.values(), key=lambda each: each.rank):
        _book(state, shown, own.pop(shown.order, None))
    for seen in own.values():
        _place(state, seen)
    for each in claimed:
        if order := state.orders.get(each.order):
            held = claims.of(order)
            held.locked_in, held.parts = each.locked_in, dict(each.parts)
            held.calls = {call.party: (call, state.timers.start(call.expires, "", _nothing)) for call in each.calls}
    for stock in state.stocks.values():
        for book_side in stock.own.values():
            stock.count_away(book_side)
        state.touched[stock.symbol] = stock


def _nothing() -> None:
    pass


def _set(state: ExchangeState, stock: Stock, event: ev.Event) -> None:
    match event:
        case ev.PhaseChanged():
            stock.phase = event.phase
        case ev.AwayQuoted():
            stock.away[event.market] = event
        case ev.AwayTaken():
            stock.away_taken[event.market, event.side] = event.shares
        case ev.Exclusion(state="excluded"):
            stock.exclusions[event.market] = event
        case ev.Exclusion():
            stock.exclusions.pop(event.market, None)
        case ev.Printed(regular=True):
            stock.last, stock.uptick, stock.low, stock.high = event.price, event.uptick, event.low, event.high
            stock.traded_today = bool(event.low)
            stock.primary_last = event.price if event.market == stock.primary_market else stock.primary_last
        case ev.SpecialistQuoted():
            for side in SIDES:
                if event.side(side)[0]:
                    stock.own[side].quotes[event.by] = Bid(*event.side(side), event.rank(side))
                    state.rank_after(event.rank(side))
        case ev.Reserved():
            stock.own[event.side].reserved[event.party, event.price] = event.shares
        case ev.Elected():
            stock.elections[event.to[0]] = event.elections
        case ev.Pegged():
            stock.pegs[event.to[0]] = Peg(event.symbol, event.offset, event.size, event.lean)
        case ev.Covered():
            stock.covered[event.to[0], event.side] = (event.until, event.price)
        case ev.PositionChanged():
            state.positions[event.to[0], event.symbol] = Position.of(event.shares, event.cash, event.realized)


def _book(state: ExchangeState, shown: ev.BookChanged, seen: ev.OrderChanged | None) -> None:
    """The book does not say whose an order is. One that the seat did not hold is given to nobody."""
    stock = state.stocks[shown.symbol]
    if seen:
        order = _admit(state, seen)
    else:
        flags = ("short",) * shown.short + ("principal",) * (not shown.customer)
        order = state.admit(shown.order, stock, shown.side, shown.shares, shown.price, "", "", "firm", flags)
    order.status, order.rank, order.customer = "booked", shown.rank, shown.customer
    order.placed = order.displayed = True
    stock.own[order.side].add(order)
    state.rank_after(shown.rank)


def _place(state: ExchangeState, seen: ev.OrderChanged) -> None:
    stock = state.stocks[seen.symbol]
    if seen.status == "booked":
        state.book(stock, _admit(state, seen), seen.reason)
    elif seen.status in ev.WINDOWS:
        order = _admit(state, seen)
        state.to_window(stock, order, seen.status, seen.reason)
        order.since = seen.since
        order.timer = state.timers.start(seen.expires, "", _nothing) if seen.expires else None


def _admit(state: ExchangeState, seen: ev.OrderChanged) -> Order:
    stock = state.stocks[seen.symbol]
    order = state.admit(
        seen.id, stock, seen.side, seen.shares, seen.limit, seen.sender, seen.holder, seen.origin, seen.flags
    )
    order.open, order.fills, order.audience, order.received = seen.open, seen.fills, seen.to, seen.received
    order.stopped_at, order.quote_at_receipt, order.owed = seen.stopped_at, seen.quote_at_receipt, seen.owed
    if state.roles.get(seen.sender) in ("specialist", "market-maker"):
        order.for_own_account()
    return order
