"""Other posts' interest in an order that is in a window: lock-ins, calls and shadows."""

from collections import Counter
from collections.abc import Iterable
from typing import Protocol

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.clock import seconds
from terminal.engine.orders import Claims, Order
from terminal.engine.setup import Rules
from terminal.engine.steps import Interest, less, up_to
from terminal.engine.stock import Stock
from terminal.engine.timers import Timers


class ClaimsState(Protocol):
    """The part of `ExchangeState` that claims use. That class calls this module, so it cannot be imported here."""

    now: int
    rules: Rules
    timers: Timers
    orders: dict[str, Order]
    touched: dict[str, Stock]
    out: list[ev.Event]


def of(order: Order) -> Claims:
    if order.claims is None:
        order.claims = Claims()
    return order.claims


def announce(state: ClaimsState, order: Order) -> None:
    held = of(order)
    calls = tuple(replace(call, expires=timer.due) for call, timer in held.calls.values())
    to = tuple(dict.fromkeys((order.holder, *held.parts)))
    state.out.append(
        ev.ClaimsChanged(state.now, to, order.symbol, order.id, held.locked_in, calls, tuple(held.parts.items()))
    )


def specialist_behind(state: ClaimsState, interest: Interest) -> str:
    """Who answers for a bid: the specialist that made it, or the holder of the booked order."""
    return state.orders[interest.party].holder if interest.kind == "book" else interest.party


def by_bid(locked: Iterable[Interest]) -> dict[tuple[str, int], int]:
    return {(each.party, each.price): each.shares for each in locked}


def lock_in(state: ClaimsState, stock: Stock, order: Order, locked: Iterable[Interest]) -> None:
    """Make these the bids that are locked in to the order, and tell each specialist whose part has changed."""
    held = of(order)
    before, after = held.locked_in, tuple(locked)
    if before == after:
        return
    held.locked_in = after
    book_side = stock.contra[order.side]
    change = Counter(by_bid(after))
    change.subtract(by_bid(before))
    for (party, price), shares in change.items():
        if shares:
            total = book_side.reserved.pop((party, price), 0) + shares
            if total:
                book_side.reserved[party, price] = total
            state.out.append(ev.Reserved(state.now, stock.symbol, book_side.side, party, price, total))
    was, now = _by_specialist(state, before), _by_specialist(state, after)
    for name in stock.specialists:
        if name != order.holder and was.get(name) != now.get(name):
            shares, price = now.get(name, (0, 0))
            state.out.append(
                ev.LockedIn(state.now, (name,), stock.symbol, order.id, order.side, order.holder, shares, price)
            )
    state.touched[stock.symbol] = stock
    announce(state, order)


def _by_specialist(state: ClaimsState, locked: tuple[Interest, ...]) -> dict[str, tuple[int, int]]:
    """Each specialist's locked-in shares, with the best price among them."""
    totals: dict[str, tuple[int, int]] = {}
    for each in locked:
        name = specialist_behind(state, each)
        shares, price = totals.get(name, (0, each.price))
        totals[name] = (shares + each.shares, price)
    return totals


def trim(state: ClaimsState, stock: Stock, booked: Order, shares: int) -> None:
    """A booked order has shrunk to so many shares: release the excess, from the newest order that locked it in."""
    book_side = stock.own[booked.side]
    for order in reversed(book_side.waiting.orders.values()):
        excess = book_side.reserved.get((booked.id, booked.limit), 0) - shares
        if excess <= 0:
            return
        if order.claims and order.claims.locked_in:
            lock_in(state, stock, order, less(order.claims.locked_in, booked.id, booked.limit, excess))


def release_own(state: ClaimsState, stock: Stock, order: Order, shares: int) -> None:
    """A pair is about to leave so many shares open. The holder's own lock-in gives way before anyone else's."""
    locked = list(of(order).locked_in)
    for own in [each for each in locked if each.party == order.holder]:
        locked = less(locked, own.party, own.price, max(0, sum(each.shares for each in locked) - shares))
    lock_in(state, stock, order, locked)


def fit(state: ClaimsState, stock: Stock, order: Order) -> None:
    """Bring the claims on an order into line with what is now open."""
    held = of(order)
    lock_in(state, stock, order, up_to(held.locked_in, order.open))
    for name in held.shadows:
        _show_shadow(state, order, name)


def clear(state: ClaimsState, stock: Stock, order: Order) -> None:
    """The order is leaving its window."""
    held = of(order)
    for name in list(held.shadows):
        _end_shadow(state, order, name)
    for name in list(held.calls):
        end_call(state, order, name)
    lock_in(state, stock, order, ())
    order.claims = None


def shadow(state: ClaimsState, order: Order, name: str, price: int, *, booked: bool) -> None:
    """Show an order to another specialist for a time."""
    held = of(order)
    if name in held.shadows:
        held.shadows[name][1].cancel()
    timer = state.timers.start(
        state.now + seconds(state.rules.shadow_seconds),
        order.symbol,
        lambda: _end_shadow(state, order, name),
        lambda: _show_shadow(state, order, name),
    )
    message = ev.Shadowed(
        state.now, (name,), order.symbol, order.id, order.side, order.holder, order.open, price, timer.due,
        limit=order.limit, since=state.now, fresh=True, booked=booked,
    )  # fmt: skip
    held.shadows[name] = (message, timer)
    state.out.append(message)


def _show_shadow(state: ClaimsState, order: Order, name: str) -> None:
    message, timer = of(order).shadows[name]
    state.out.append(replace(message, time=state.now, shares=order.open, expires=timer.due, fresh=False))


def _end_shadow(state: ClaimsState, order: Order, name: str) -> None:
    message, timer = of(order).shadows.pop(name)
    timer.cancel()
    state.out.append(replace(message, time=state.now, shares=0, fresh=False))


def call(state: ClaimsState, order: Order, bid: Interest) -> None:
    held = of(order)
    name = bid.party
    if name in held.calls:
        held.calls.pop(name)[1].cancel()
    timer = state.timers.start(
        state.now + seconds(state.rules.call_seconds),
        order.symbol,
        lambda: end_call(state, order, name),
        lambda: _show_call(state, order, name),
    )
    held.calls[name] = (bid, timer)
    _show_call(state, order, name)


def use_call(state: ClaimsState, order: Order, name: str, shares: int) -> None:
    held = of(order)
    bid, timer = held.calls[name]
    if shares >= bid.shares:
        end_call(state, order, name)
    else:
        held.calls[name] = (replace(bid, shares=bid.shares - shares), timer)
        _show_call(state, order, name)


def _show_call(state: ClaimsState, order: Order, name: str) -> None:
    bid, timer = of(order).calls[name]
    state.out.append(
        ev.Called(
            state.now, (name,), order.symbol, order.id, order.side, order.holder, bid.shares, bid.price, timer.due
        )
    )
    announce(state, order)


def end_call(state: ClaimsState, order: Order, name: str) -> None:
    bid, timer = of(order).calls.pop(name)
    timer.cancel()
    state.out.append(ev.Called(state.now, (name,), order.symbol, order.id, order.side, order.holder, 0, bid.price))
    announce(state, order)
