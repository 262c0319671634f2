"""Opening and reopening a stock at one price for all its specialists (Rule 203(e))."""

from collections import deque

from terminal.engine import events as ev
from terminal.engine.auction import AuctionOrder, OpeningTally, limit_at_opening, open_single_price, opening_bounds
from terminal.engine.commands import Open
from terminal.engine.entry import route
from terminal.engine.judging import first_short_price
from terminal.engine.orders import Order
from terminal.engine.prices import Side
from terminal.engine.quoting import publish
from terminal.engine.rulebook import Rulebook
from terminal.engine.setup import OFFICIAL
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Step
from terminal.engine.stock import Stock
from terminal.engine.trading import Party, for_itself, record_sale, trade
from terminal.english import listed
from terminal.errors import Refused

RULE = "203(e)"


def check_authority(stock: Stock, name: str, verb: str) -> None:
    """On PCX either regular specialist suspends and reopens, but the day's opening is the first one's."""
    allowed = (stock.primary,) if verb == "open" and stock.phase == "pre-open" else stock.regulars
    if name not in (*allowed, OFFICIAL):
        raise Refused(f"Only {listed([*allowed, 'an official'])} may {verb} {stock.symbol}.")


def open_by_hand(rulebook: Rulebook, name: str, command: Open) -> None:
    stock = rulebook.state.stocks[command.symbol]
    check_authority(stock, name, "open")
    stock.check_not_closed()
    if stock.phase == "open":
        raise Refused(f"{stock.symbol} is open already.")
    if stock.phase == "pre-open" and not stock.listed_here and name != OFFICIAL:
        raise Refused(f"{stock.symbol} opens on the first print of {stock.primary_market}, its primary market.")
    stock.check_price(command.price)
    rules = rulebook.state.rules
    low, high = opening_bounds(stock.last, stock.tick, rules)
    if name != OFFICIAL and not low <= command.price <= high:
        raise Refused(
            f"{stock.show(command.price)} is more than {rules.far_opening_percent}% from the last sale of "
            f"{stock.show(stock.last)}. Open from {stock.show(low)} to {stock.show(high)}, "
            "or ask an official (house rule)."
        )
    open_at(rulebook, stock, command.price, name)


def _waiting(stock: Stock) -> list[Order]:
    orders = [*stock.bids.booked(), *stock.offers.booked(), *stock.undisplayed.orders.values(), *stock.queue.values()]
    return sorted(orders, key=lambda order: order.rank)


def _entry(stock: Stock, order: Order) -> AuctionOrder:
    free = order.open - stock.own[order.side].reserved.get((order.id, order.limit), 0)
    return order.side, free, order.limit, "short" in order.flags


def _reported(state: ExchangeState, stock: Stock) -> list[str]:
    """The stock's orders that the events not yet handed out concern. No other can have changed."""
    events = (each for each in state.out if isinstance(each, ev.OrderChanged | ev.Reserved))
    return [
        each.id if isinstance(each, ev.OrderChanged) else each.party for each in events if each.symbol == stock.symbol
    ]


def show_imbalance(state: ExchangeState, stock: Stock) -> None:
    if stock.phase not in ("pre-open", "halted"):
        stock.tally = None
    elif stock.tally is None:
        stock.tally = OpeningTally()
        for order in _waiting(stock):
            stock.tally.set(order.id, _entry(stock, order))
    else:
        for order_id in _reported(state, stock):
            live = state.orders.get(order_id)
            waits = live and (live.status == "booked" or live.id in stock.queue)
            stock.tally.set(order_id, _entry(stock, live) if live and waits else None)
    orders = stock.tally.orders(stock.last) if stock.tally else ()
    if orders != stock.imbalance:
        stock.imbalance = orders
        state.out.append(ev.Imbalance(state.now, (*stock.specialists, OFFICIAL), stock.symbol, orders))


def open_at(rulebook: Rulebook, stock: Stock, price: int, by: str, *, primary_shares: int = 0) -> None:
    """Open at a price. With `primary_shares`, it is the primary market's first print that opens the stock."""
    state = rulebook.state
    lowest_short = first_short_price(stock.last, stock.uptick, stock.tick)
    stock.phase = "open"
    state.out.append(ev.PhaseChanged(state.now, stock.symbol, "open", by))
    state.timers.thaw(stock.symbol, state.now)
    for book_side in (stock.bids, stock.offers):
        book_side.locked_since = {
            bid: since + state.now - stock.halted_at for bid, since in book_side.locked_since.items()
        }
    if primary_shares:
        record_sale(state, stock, by, primary_shares, price)

    volume = _trade_opening(state, stock, price, lowest_short, by if by in stock.regulars else stock.primary)
    if volume:
        record_sale(state, stock, state.traits.exchange, volume, price, note="Opening")

    show_imbalance(state, stock)
    for order in [order for order in stock.stops.orders.values() if "opening" in order.flags]:
        state.finish(stock, order, "cancelled", "missed-opening")
    for order in list(stock.queue.values()):
        if "opening" in order.flags:
            state.finish(stock, order, "cancelled", "missed-opening")
        else:
            state.lift(stock, order)
            publish(state, stock)
            route(rulebook, stock, order)
    state.touched[stock.symbol] = stock


def _trade_opening(state: ExchangeState, stock: Stock, price: int, lowest_short: int, opener: str) -> int:
    """Make the opening's trades, and give the volume to print."""
    others, at_price, apart = [], [], []
    for order in _waiting(stock):
        if limit_at_opening(order.limit, "short" in order.flags, price, lowest_short) != price:
            others.append(order)
        elif order.shares < stock.lot or "aon" in order.flags:
            apart.append(order)
        else:
            at_price.append(order)
    volume = _pair(state, stock, others + at_price, price, lowest_short, opener)
    # Odd lots and all-or-nones hold no priority at the price, so they fill whole against their holders.
    for order in apart:
        volume += order.open if order.shares >= stock.lot else 0
        steps = (Step("opening-apart", RULE, order.holder, order.open, price),)
        holder = for_itself(order.holder)
        trade(state, stock, order.side, order, holder, order.open, price, RULE, "opening", steps, printed=False)
    return volume


def _pair(state: ExchangeState, stock: Stock, orders: list[Order], price: int, lowest_short: int, opener: str) -> int:
    opening = open_single_price([_entry(stock, order) for order in orders], price, lowest_short)
    sides: dict[Side, deque[tuple[Party, int]]] = {"buy": deque(), "sell": deque()}
    for order, shares in zip(orders, opening.fills, strict=True):
        if shares:
            sides[order.side].append((order, shares))
    steps = [Step("opening", RULE, shares=opening.volume, price=price, size=opening.must_buy, other=opening.must_sell)]
    if opening.specialist:
        sides["buy" if opening.specialist > 0 else "sell"].append((for_itself(opener), abs(opening.specialist)))
        steps.append(Step("opening-imbalance", RULE, opener, abs(opening.specialist), price))
    buys, sells = sides["buy"], sides["sell"]
    while buys:
        (buyer, wanted), (seller, offered) = buys.popleft(), sells.popleft()
        shares = min(wanted, offered)
        side: Side = "buy" if isinstance(buyer, Order) else "sell"
        mine, contra = (buyer, seller) if side == "buy" else (seller, buyer)
        trade(state, stock, side, mine, contra, shares, price, RULE, "opening", tuple(steps), printed=False)
        if wanted > shares:
            buys.appendleft((buyer, wanted - shares))
        if offered > shares:
            sells.appendleft((seller, offered - shares))
    return opening.volume
