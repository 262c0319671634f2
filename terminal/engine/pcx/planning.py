"""Which of the orders in P/COAST's windows are to have other bids locked in, now that the market has changed."""

from collections import Counter

from terminal.engine.book import BookSide
from terminal.engine.claims import by_bid
from terminal.engine.orders import Order
from terminal.engine.pcx.lock_in import lockable, topped_up
from terminal.engine.steps import Interest

_Ledger = Counter[tuple[str, int]]  # locked-in shares, by party and price


def plan_lock_ins(book_side: BookSide, *, quotes: bool) -> list[tuple[Order, list[Interest]]]:
    """The lock-ins that are to change, worked out on copies of the ledger so that only those are announced."""
    # An order in auto-ex takes only what is free. One in manual may also take from a later one in manual.
    taken, firm = Counter(book_side.reserved), Counter(book_side.reserved)
    front = _front(book_side)
    for order in front:
        if order.claims and order.claims.locked_in and order.status == "manual":
            firm.subtract(by_bid(order.claims.locked_in))
    changes = []
    # In a long queue most orders find nothing left, and then neither will the like ones behind them.
    unserved: set[tuple[str, int, str]] = set()
    some_free = False  # as far as is known since the last change
    for place, order in enumerate(book_side.waiting.orders.values()):
        if place >= len(front) and not some_free and not (some_free := _any_free(book_side, firm, quotes)):
            break
        if order.origin == "its":
            continue
        before, manual = order.claims.locked_in if order.claims else (), order.status == "manual"
        price, ledger = (_least_price(order, book_side), firm) if manual else (order.quote_at_receipt, taken)
        if not (manual and before) and (order.status, price, order.account) in unserved:
            continue
        free = book_side.interest(price, order.open, order.account, ledger) if price else []
        if manual:
            plan = lockable(free, order.open, quotes=quotes)
        else:
            plan = topped_up(before, free, order.open, price, book_side.sign, quotes=quotes)
            firm.subtract(by_bid(before))
        firm.update(by_bid(plan))
        if tuple(plan) != before:
            taken.subtract(by_bid(before))
            taken.update(by_bid(plan))
            changes.append((order, plan))
            unserved.clear()
            some_free = False
        elif not free or (not plan and all(each.kind == "quote" for each in free)):  # the book is read only so deep
            unserved.add((order.status, price, order.account))
    return changes


def _front(book_side: BookSide) -> list[Order]:
    """The oldest orders, up to the last that has anything locked in."""
    front, unseen = [], sum(book_side.reserved.values())
    for order in book_side.waiting.orders.values():
        if not unseen:
            break
        front.append(order)
        if order.claims:
            unseen -= sum(each.shares for each in order.claims.locked_in)
    return front


def _any_free(book_side: BookSide, ledger: _Ledger, quotes: bool) -> bool:
    """Whether a bid is left at a price that some waiting order reaches."""
    prices = filter(None, (book_side.price, *book_side.waiting.receipts))
    least = min(prices, key=lambda price: book_side.sign * price, default=0)
    return any(quotes or each.kind == "book" for each in book_side.interest(least, 1, "", ledger))


def _least_price(order: Order, book_side: BookSide) -> int:
    """How far down an order in manual locks bids in: to the worse of the NBBO at receipt and now, within its limit."""
    then, now = order.quote_at_receipt, book_side.price
    if order.limit:
        then, now = then if order.accepts(then) else 0, now if order.accepts(now) else 0
    if then and now:
        return then if book_side.sign * (now - then) > 0 else now
    return then or now or order.limit
