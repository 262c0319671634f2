"""The Order Entry Window of Rule 229B. Its details are house rules."""

from msgspec.structs import replace

from terminal.engine import claims
from terminal.engine.clock import seconds
from terminal.engine.commands import Oew
from terminal.engine.orders import Order
from terminal.engine.phlx.automatic import trade_parts
from terminal.engine.rulebook import Rulebook
from terminal.engine.steps import Step
from terminal.engine.stock import Stock, check_shares

RULE = "229B"


def enter(book: Rulebook, sender: str, command: Oew) -> None:
    room = book.room
    stock = room.stocks[command.symbol]
    own_account = room.roles[sender] == "specialist"
    if own_account:
        stock.check_specialist(sender)
    stock.check_open()
    check_shares(command.shares)
    if command.limit:
        stock.check_price(command.limit)
    order = room.admit(command.id, stock, command.side, command.shares, command.limit, sender, stock.primary, "oew")
    if own_account:
        order.for_own_account()

    parts = claims.of(order).parts
    parts[stock.primary] = order.open
    if _marketable(stock, order):
        parts[stock.primary] = 0
        for part in book.decide(stock, order)[1].parts:
            if part.how != "book":
                parts[part.party] = parts.get(part.party, 0) + part.shares
    if own_account:
        parts.pop(sender, None)
    order.audience = tuple(dict.fromkeys((*order.audience, *parts)))
    due = room.now + seconds(room.rules.oew_seconds)
    order.timer = room.timers.start(
        due, stock.symbol, lambda: _time_out(book, stock, order), lambda: room.report(order)
    )
    room.to_window(stock, order, "oew", "oew")
    claims.announce(room, order)


def _marketable(stock: Stock, order: Order) -> bool:
    best = stock.contra[order.side].best(order.account)[0]
    return not order.limit or (bool(best) and order.accepts(best))


def _time_out(book: Rulebook, stock: Stock, order: Order) -> None:
    room = book.room
    room.lift(stock, order)
    if _marketable(stock, order):
        situation, allocation = book.decide(stock, order)
        steps = (Step("oew-over", RULE, shares=order.open), *allocation.steps)
        trade_parts(room, stock, order, situation, replace(allocation, steps=steps))
    if order.open:
        room.finish(stock, order, "cancelled", "oew-unfilled")
