"""Other posts' interest in an order that is in a window: lock-ins, calls and shadows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.clock import seconds
from terminal.engine.orders import Claims, Order
from terminal.engine.steps import Interest
from terminal.engine.stock import Stock

if TYPE_CHECKING:
    from terminal.engine.room import Room


def of(order: Order) -> Claims:
    if order.claims is None:
        order.claims = Claims()
    return order.claims


def announce(room: Room, order: Order) -> None:
    held = of(order)
    calls = tuple(replace(call, expires=timer.due) for call, timer in held.calls.values())
    to = tuple(dict.fromkeys((order.holder, *held.parts)))
    room.out.append(
        ev.ClaimsChanged(room.now, to, order.symbol, order.id, held.locked_in, calls, tuple(held.parts.items()))
    )


def specialist_behind(room: Room, interest: Interest) -> str:
    """Who answers for a bid: the specialist that made it, or the holder of the booked order."""
    return room.orders[interest.party.lower()].holder if interest.kind == "book" else interest.party


def lock_in(room: Room, stock: Stock, order: Order, locked: Iterable[Interest]) -> None:
    """Make these the bids that are locked in to the order, and tell each specialist whose part has changed."""
    held = of(order)
    before, after = held.locked_in, tuple(locked)
    if before == after:
        return
    held.locked_in = after
    half = stock.contra[order.side]
    change = Counter({(each.party, each.price): each.shares for each in after})
    change.subtract({(each.party, each.price): each.shares for each in before})
    for (party, price), shares in change.items():
        if shares:
            total = half.reserved.pop((party, price), 0) + shares
            if total:
                half.reserved[party, price] = total
            room.out.append(ev.Reserved(room.now, stock.symbol, half.side, party, price, total))
    was, now = _by_specialist(room, before), _by_specialist(room, after)
    for name in stock.specialists:
        if name != order.holder and was.get(name) != now.get(name):
            shares, price = now.get(name, (0, 0))
            room.out.append(
                ev.LockedIn(room.now, (name,), stock.symbol, order.id, order.side, order.holder, shares, price)
            )
    room.touched[stock.symbol] = stock
    announce(room, order)


def _by_specialist(room: Room, locked: tuple[Interest, ...]) -> dict[str, tuple[int, int]]:
    """Each specialist's locked-in shares, with the best price among them."""
    totals: dict[str, tuple[int, int]] = {}
    for each in locked:
        name = specialist_behind(room, each)
        shares, price = totals.get(name, (0, each.price))
        totals[name] = (shares + each.shares, price)
    return totals


def up_to(interest: Iterable[Interest], shares: int) -> list[Interest]:
    """The first so many shares of these bids."""
    taken = []
    for each in interest:
        if shares <= 0:
            break
        taken.append(each if each.shares <= shares else replace(each, shares=shares))
        shares -= each.shares
    return taken


def less(interest: Iterable[Interest], party: str, price: int, shares: int) -> list[Interest]:
    """These bids, with so many shares gone from one of them."""
    cut = (
        replace(each, shares=each.shares - shares) if (each.party, each.price) == (party, price) else each
        for each in interest
    )
    return [each for each in cut if each.shares > 0]


def trim(room: Room, stock: Stock, booked: Order, shares: int) -> None:
    """A booked order has shrunk to so many shares: release the excess, from the newest order that locked it in."""
    reserved = stock.own[booked.side].reserved
    for order in reversed(stock.working.values()):
        excess = reserved.get((booked.id, booked.limit), 0) - shares
        if excess <= 0:
            return
        if order.claims:
            lock_in(room, stock, order, less(order.claims.locked_in, booked.id, booked.limit, excess))


def fit(room: Room, stock: Stock, order: Order) -> None:
    """Bring the claims on an order into line with what is now open."""
    held = of(order)
    lock_in(room, stock, order, up_to(held.locked_in, order.open))
    for name in held.shadows:
        _show_shadow(room, order, name)


def clear(room: Room, stock: Stock, order: Order) -> None:
    """The order is leaving its window."""
    held = of(order)
    for name in list(held.shadows):
        _end_shadow(room, order, name)
    for name in list(held.calls):
        end_call(room, order, name)
    lock_in(room, stock, order, ())
    order.claims = None


def shadow(room: Room, order: Order, name: str, price: int, *, booked: bool) -> None:
    """Show an order to another specialist for a time."""
    held = of(order)
    if name in held.shadows:
        held.shadows[name][1].cancel()
    timer = room.timers.start(
        room.now + seconds(room.rules.shadow_seconds),
        order.symbol,
        lambda: _end_shadow(room, order, name),
        lambda: _show_shadow(room, order, name),
    )
    message = ev.Shadowed(
        room.now, (name,), order.symbol, order.id, order.side, order.holder, order.open, price, timer.due,
        limit=order.limit, since=room.now, fresh=True, booked=booked,
    )  # fmt: skip
    held.shadows[name] = (message, timer)
    room.out.append(message)


def _show_shadow(room: Room, order: Order, name: str) -> None:
    message, timer = of(order).shadows[name]
    room.out.append(replace(message, time=room.now, shares=order.open, expires=timer.due, fresh=False))


def _end_shadow(room: Room, order: Order, name: str) -> None:
    message, timer = of(order).shadows.pop(name)
    timer.cancel()
    room.out.append(replace(message, time=room.now, shares=0, fresh=False))


def call(room: Room, order: Order, bid: Interest) -> None:
    held = of(order)
    name = bid.party
    if name in held.calls:
        held.calls.pop(name)[1].cancel()
    timer = room.timers.start(
        room.now + seconds(room.rules.call_seconds),
        order.symbol,
        lambda: end_call(room, order, name),
        lambda: _show_call(room, order, name),
    )
    held.calls[name] = (bid, timer)
    _show_call(room, order, name)


def use_call(room: Room, order: Order, name: str, shares: int) -> None:
    held = of(order)
    bid, timer = held.calls[name]
    if shares >= bid.shares:
        end_call(room, order, name)
    else:
        held.calls[name] = (replace(bid, shares=bid.shares - shares), timer)
        _show_call(room, order, name)


def _show_call(room: Room, order: Order, name: str) -> None:
    bid, timer = of(order).calls[name]
    room.out.append(
        ev.Called(room.now, (name,), order.symbol, order.id, order.side, order.holder, bid.shares, bid.price, timer.due)
    )
    announce(room, order)


def end_call(room: Room, order: Order, name: str) -> None:
    bid, timer = of(order).calls.pop(name)
    timer.cancel()
    room.out.append(ev.Called(room.now, (name,), order.symbol, order.id, order.side, order.holder, 0, bid.price))
    announce(room, order)
