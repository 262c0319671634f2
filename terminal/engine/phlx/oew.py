"""The Order Entry Window of Rule 229B. Its details are house rules."""

from collections import Counter

from msgspec.structs import replace

from terminal.engine import claims
from terminal.engine.clock import seconds
from terminal.engine.commands import Oew
from terminal.engine.orders import Order
from terminal.engine.phlx.automatic import trade_parts
from terminal.engine.rulebook import Rulebook
from terminal.engine.steps import HOUSE, Step, less
from terminal.engine.stock import Stock, check_order

RULE = "229B"


def enter(rulebook: Rulebook, sender: str, command: Oew) -> None:
    state = rulebook.state
    stock = state.stocks[command.symbol]
    own_account = state.roles[sender] == "specialist"
    if own_account:
        stock.check_specialist(sender)
    stock.check_open()
    check_order(stock, command.shares, command.limit)
    order = state.admit(command.id, stock, command.side, command.shares, command.limit, sender, stock.primary, "oew")
    if own_account:
        order.for_own_account()

    parts = claims.of(order).parts
    parts[stock.primary] = order.open
    if _marketable(stock, order):
        parts[stock.primary] = 0
        for part in rulebook.decide(stock, order)[1].parts:
            if part.how != "book":
                parts[part.party] = parts.get(part.party, 0) + part.shares
    if own_account:
        parts.pop(sender, None)
    order.audience = tuple(dict.fromkeys((*order.audience, *parts)))
    due = state.now + seconds(state.rules.oew_seconds)
    order.timer = state.timers.start(
        due, stock.symbol, lambda: _time_out(rulebook, stock, order), lambda: state.report(order)
    )
    state.to_window(stock, order, "oew", "oew")
    claims.announce(state, order)


def _marketable(stock: Stock, order: Order) -> bool:
    best = stock.contra[order.side].best(order.account)[0]
    return not order.limit or (bool(best) and order.accepts(best))


def _against_quotes(stock: Stock, order: Order) -> Counter[str]:
    """What each specialist has executed of the order, but for shares that its present quote has lost already."""
    quotes, had = stock.contra[order.side].quotes, Counter[str]()
    for name, shares, reduced in claims.of(order).had:
        if name in quotes and quotes[name].rank != reduced:
            had[name] += shares
    return had


def _time_out(rulebook: Rulebook, stock: Stock, order: Order) -> None:
    state = rulebook.state
    had = _against_quotes(stock, order)
    state.lift(stock, order)
    if _marketable(stock, order):
        inputs = rulebook.allocation_input(stock, order)
        steps = [Step("oew-over", RULE, shares=order.open)]
        interest = list(inputs.interest)
        for bid in (each for each in inputs.interest if had[each.party]):
            interest = less(interest, bid.party, bid.price, had[bid.party])
            steps.append(Step("oew-had", HOUSE, bid.party, had[bid.party], bid.price))
        inputs, allocation = rulebook.decide(stock, order, replace(inputs, interest=tuple(interest)))
        trade_parts(state, stock, order, inputs, replace(allocation, steps=(*steps, *allocation.steps)))
    if order.open:
        state.finish(stock, order, "cancelled", "oew-unfilled")
