"""Block crosses in Trust Shares: Rule 126(f) for two customers, and 126(g) with a member on a side."""

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.clock import seconds
from terminal.engine.commands import Cross, Improve
from terminal.engine.crowd.calls import check_in_crowd
from terminal.engine.orders import Order
from terminal.engine.prices import OTHER, SIDES, SIGN, Side
from terminal.engine.quoting import reduce_bid
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Interest, Step, StepCode, up_to
from terminal.engine.stock import Stock, check_shares
from terminal.engine.trading import Party, as_agent, for_itself, record_sale, trade
from terminal.errors import Refused

STOPPED_STOCK = "Stopped Stock"


def _rule(cross: ev.CrossStanding) -> str:
    return "126(g)" if cross.principal else "126(f)"


def cross(state: ExchangeState, name: str, command: Cross) -> None:
    stock = state.stocks[command.symbol]
    check_in_crowd(state, stock, name)
    shares, price, least = command.shares, command.price, state.rules.block_shares
    check_shares(shares)
    stock.check_price(price)
    if stock.security.kind != "trust-share":
        raise Refused(f"Only Trust Shares may be crossed (Rule 126), and {stock.symbol} is not one.")
    if shares < least:
        raise Refused(f"A cross is a block of {least:,} shares or more (Rule 126).")
    for book_side, word in ((stock.bids, "below the bid"), (stock.offers, "above the offer")):
        if book_side.price and book_side.sign * (book_side.price - price) > 0:
            raise Refused(f"A cross is at or within the quote, and that is {word} of {stock.show(book_side.price)}.")
    flags = ("principal",) if command.principal else ()
    order = state.admit(command.id, stock, "sell", shares, price, name, name, "crowd", flags)

    def show_deadline() -> None:
        state.show_crowd(stock, replace(_standing(stock, order), expires=timer.due))
        state.report(order)

    due = state.now + seconds(state.rules.cross_seconds)
    timer = order.timer = state.timers.start(due, stock.symbol, lambda: _time_out(state, stock, order), show_deadline)
    state.hold(order, None, "cross-standing")
    state.show_crowd(
        stock,
        ev.CrossStanding(
            state.now, stock.symbol, order.id, name, shares, price, shares, shares, due, command.principal
        ),
    )


def _standing(stock: Stock, order: Order) -> ev.CrossStanding:
    standing = stock.crowd.get(order.id)
    if not isinstance(standing, ev.CrossStanding):
        raise Refused(f"{order.id} is not a cross.")
    return standing


def improve(state: ExchangeState, name: str, command: Improve) -> None:
    """Break a cross up. One who would buy from it first takes the offers that stand at that price or better."""
    order = state.order(command.id)
    stock = state.stocks[order.symbol]
    standing, side, price = _standing(stock, order), command.side, command.price
    check_in_crowd(state, stock, name)
    check_shares(command.shares)
    stock.check_price(price)
    if name == standing.broker:
        raise Refused(f"{order.id} is your own cross.")
    if SIGN[side] * (price - standing.price) <= 0:
        beyond = "above" if side == "buy" else "below"
        raise Refused(f"A cross is broken up only at a better price: {side} {beyond} {stock.show(standing.price)}.")
    ahead = up_to(stock.contra[side].interest(price, ignoring=name), command.shares)
    shares = command.shares - sum(each.shares for each in ahead)
    if shares > standing.open(OTHER[side]):
        raise Refused(f"Only {standing.open(OTHER[side]):,} shares of {order.id} are left to {OTHER[side]}.")

    rule = _rule(standing)
    for each in ahead:
        step = Step("ahead-of-break-up", rule, each.party, each.shares, each.price)
        _meet(state, stock, side, for_itself(name), each, step, name)
    if shares:
        steps = (Step("broken-up", rule, name, shares, price, other=standing.price),)
        agent = as_agent(order.id, order.sender)
        trade(state, stock, OTHER[side], agent, for_itself(name), shares, price, rule, "cross", steps, by=name)
        standing = _less(standing, OTHER[side], shares)
        state.show_crowd(stock, standing)
        if left := min(standing.buying, standing.selling):
            state.resize(stock, order, left)
        else:
            state.finish(stock, order, "cancelled", "cross-left-over")


def _less(standing: ev.CrossStanding, side: Side, shares: int) -> ev.CrossStanding:
    if side == "buy":
        return replace(standing, buying=standing.buying - shares)
    return replace(standing, selling=standing.selling - shares)


def _meet(state: ExchangeState, stock: Stock, side: Side, mine: Party, bid: Interest, step: Step, by: str = "") -> None:
    contra: Party = state.orders[bid.party] if bid.kind == "book" else for_itself(bid.party)
    trade(state, stock, side, mine, contra, bid.shares, bid.price, step.rule, "cross", (step,), by=by)
    if bid.kind == "quote":
        reduce_bid(state, stock, OTHER[side], bid.party, bid.shares)


def note_sales(state: ExchangeState, stock: Stock) -> None:
    """A member's cross gains precedence by size when a sale here leaves nothing standing at its price."""
    prices, stock.sales_here = stock.sales_here, []
    for standing in list(stock.crowd.values()):
        if isinstance(standing, ev.CrossStanding) and standing.principal and standing.price in prices:
            cleared = not any(stock.own[side].interest(standing.price, book_shares=1) for side in SIDES)
            if cleared and not standing.precedence:
                state.show_crowd(stock, replace(standing, precedence=True))


def _yields_to(standing: ev.CrossStanding, bid: Interest) -> bool:
    if bid.price != standing.price:
        return True  # a better bid, made while the cross stood
    return standing.principal and not (standing.precedence and bid.shares < standing.shares)


def _time_out(state: ExchangeState, stock: Stock, order: Order) -> None:
    standing, agent = _standing(stock, order), as_agent(order.id, order.sender)
    rule, price = _rule(standing), standing.price
    for side in SIDES:
        due = (each for each in stock.contra[side].interest(price) if _yields_to(standing, each))
        for each in up_to(due, standing.open(side)):
            step = Step("cross-yields", rule, each.party, each.shares, each.price, other=price)
            _meet(state, stock, side, agent, each, step)
            standing = _less(standing, side, each.shares)
    if shares := min(standing.buying, standing.selling):
        code: StepCode = (
            "agency-cross" if not standing.principal else "size-precedence" if standing.precedence else "member-cross"
        )
        steps = (Step(code, rule, standing.broker, shares, price),)
        trade(state, stock, "sell", agent, agent, shares, price, rule, "cross", steps, printed=False)
        record_sale(
            state, stock, state.traits.exchange, shares, price, note="" if standing.principal else STOPPED_STOCK
        )
        order.fills = ((shares, price),)
    if standing.buying == standing.selling:
        state.finish(stock, order, "filled")
    else:
        state.finish(stock, order, "cancelled", "cross-left-over")
