"""Orders coming in, and being cancelled or replaced."""

from terminal.engine.commands import Cancel, Inquire, NewOrder, Replace
from terminal.engine.events import Origin
from terminal.engine.orders import Order, flags_of
from terminal.engine.quoting import publish
from terminal.engine.rulebook import Rulebook
from terminal.engine.state import ExchangeState
from terminal.engine.stock import Stock, check_order
from terminal.errors import Refused

_ORIGINS: dict[str, Origin] = {"firm": "firm", "broker": "broker", "specialist": "specialist"}


def enter(rulebook: Rulebook, sender: str, entry: NewOrder) -> None:
    state = rulebook.state
    stock = state.stocks[entry.symbol]
    if stock.phase != "open":
        stock.check_not_closed()
    shares, limit = entry.shares, entry.limit
    check_order(stock, shares, limit)
    if entry.stop:
        stock.check_price(entry.stop)
    if entry.short and entry.side == "buy":
        raise Refused("A short sale is a sale.")
    origin = _ORIGINS[state.roles[sender]]
    if origin == "specialist":
        stock.check_specialist(sender)
        if rulebook.own_order(stock, sender, entry):
            return
    holder = rulebook.holder_for(stock, sender, entry)
    order = state.admit(entry.id, stock, entry.side, shares, limit, sender, holder, origin, flags_of(entry))
    if origin == "specialist":
        order.for_own_account()
    rulebook.admitted(stock, order, entry)
    if entry.opening and stock.phase == "open":
        state.finish(stock, order, "cancelled", "missed-opening")
    elif entry.stop:
        order.stop = entry.stop
        state.hold_stop(stock, order)
    else:
        route(rulebook, stock, order)


def route(rulebook: Rulebook, stock: Stock, order: Order) -> None:
    """Queue, book or allocate an order that has not been placed."""
    if stock.phase != "open":
        rulebook.state.hold(order, stock.queue, "queued")
        return
    book_side = stock.contra[order.side]
    if order.limit and (not book_side.price or book_side.sign * (order.limit - book_side.price) > 0):
        rulebook.state.book(stock, order)
    else:
        rulebook.marketable(stock, order)


def route_afresh(rulebook: Rulebook, stock: Stock, order: Order) -> None:
    """Route a lifted order as a new one. The quote is published first, so that it leaves the order out."""
    state = rulebook.state
    order.rank, order.received = state.next_rank(), state.now
    order.stopped_at = order.owed = order.printed = 0
    publish(state, stock)
    route(rulebook, stock, order)


def cancel(state: ExchangeState, sender: str, command: Cancel) -> None:
    order = state.order(command.id, sender)
    state.finish(state.stocks[order.symbol], order, "cancelled", "cancelled-by-sender")


def replace(rulebook: Rulebook, sender: str, command: Replace) -> None:
    state = rulebook.state
    order = state.order(command.id, sender)
    stock = state.stocks[order.symbol]
    stock.check_not_closed()
    check_order(stock, command.shares, command.limit)
    limit = command.limit or order.limit
    repriced, larger = limit != order.limit, command.shares > order.open
    if order.origin in ("oew", "crowd"):
        raise Refused(f"Order {order.id} cannot be replaced where it is; cancel it and send another.")
    if larger:
        rulebook.check_size(stock, order, command.shares)

    was_odd = order.shares < stock.lot
    order.shares += command.shares - order.open
    changes_lot = order.status == "booked" and was_odd != (order.shares < stock.lot)
    stays_in_hand = order.status == "manual" and not order.stopped_at
    if not repriced and not changes_lot and (not larger or stays_in_hand):
        if larger:  # it stays in manual-ex, and goes to the back there
            stock.to_the_back(order)
        state.note_moved(stock, order)  # it may have become an odd lot, or ceased to be one
        state.resize(stock, order, command.shares)
        return
    was_booked, waits_for_stop = order.status == "booked", order.id in stock.stops.orders
    state.lift(stock, order)
    order.open, order.limit, order.rank, order.printed = command.shares, limit, state.next_rank(), 0
    if waits_for_stop:
        state.hold_stop(stock, order)
    elif was_booked and not repriced and not changes_lot:
        state.book(stock, order)
    else:
        route_afresh(rulebook, stock, order)


def inquire(state: ExchangeState, broker: str, command: Inquire) -> None:
    """Rule 460(d): specialists tell a broker who asks the size of what they hold undisplayed."""
    stock = state.stocks[command.symbol]
    for name in stock.specialists:
        state.tell_undisplayed(stock, name, (broker,))
