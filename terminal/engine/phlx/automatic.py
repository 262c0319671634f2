"""Carrying out the automatic parts of an allocation, and the exposure of Rule 229.05."""

from terminal.engine.clock import seconds
from terminal.engine.events import How
from terminal.engine.orders import Order
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Allocation, AllocationInput, Part, Step, up_to
from terminal.engine.stock import Stock
from terminal.engine.trading import take_automatically, trade


def trade_parts(
    state: ExchangeState, stock: Stock, order: Order, inputs: AllocationInput, allocation: Allocation
) -> None:
    steps = allocation.steps
    for part in allocation.parts:
        if part.how == "book":
            booked = state.orders[part.party]
            trade(state, stock, order.side, order, booked, part.shares, part.price, part.rule, "book", steps)
        elif part.how == "auto":
            how, nbbo = _how(inputs, part), inputs.price
            take_automatically(state, stock, order, part.party, part.shares, part.price, part.rule, how, steps, nbbo)


def _how(inputs: AllocationInput, part: Part) -> How:
    if inputs.shares < inputs.lot and not inputs.oew:
        return "odd-lot"
    if part.price == inputs.price:
        return "auto"
    return "api" if part.party == inputs.holder else "step-up"


def expose(state: ExchangeState, stock: Stock, order: Order, price: int) -> None:
    """Stop a small market order at the NBBO and give its holder a while to improve on it."""

    def time_out() -> None:
        price = order.stopped_at
        for bid in up_to((each for each in stock.contra[order.side].interest(price) if each.customer), order.open):
            steps = (Step("book-at-time-out", "229.05", bid.party, bid.shares, bid.price),)
            trade(
                state, stock, order.side, order, state.order(bid.party), bid.shares, bid.price, "229.05", "timer", steps
            )
        if order.open:
            steps = (Step("exposure-over", "229.05", order.holder, order.open, price),)
            take_automatically(state, stock, order, order.holder, order.open, price, "229.05", "timer", steps)

    order.stopped_at = price
    due = state.now + seconds(state.rules.exposure_seconds)
    order.timer = state.timers.start(due, stock.symbol, time_out, lambda: state.report(order))
    state.to_window(stock, order, "auto-ex", "exposed")
