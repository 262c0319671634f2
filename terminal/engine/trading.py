"""Making a trade: the report, the print, the positions and what it does to a quote."""

from heapq import heappush

from msgspec import Struct

from terminal.engine import events as ev
from terminal.engine.orders import Order
from terminal.engine.positions import Position
from terminal.engine.prices import OTHER, Side
from terminal.engine.quoting import reduce_bid
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Step
from terminal.engine.stock import Stock


class Member(Struct, frozen=True, gc=False):
    """A party to a trade that is no order. It has the three fields of an order that a trade needs."""

    id: str
    account: str
    seats: tuple[str, ...]


Party = Order | Member


def for_itself(name: str) -> Member:
    return Member(name, name, (name,))


def as_agent(name: str, seat: str) -> Member:
    """A customer's interest that a member holds in the crowd, off the book. It moves nobody's position."""
    return Member(name, "", (seat,))


def trade(
    state: ExchangeState,
    stock: Stock,
    side: Side,
    mine: Party,
    contra: Party,
    shares: int,
    price: int,
    rule: str,
    how: ev.How,
    steps: tuple[Step, ...] = (),
    by: str = "",
    printed: bool = True,
) -> None:
    """Trade `mine`, which is on `side`, against `contra`."""
    buyer, seller = (mine, contra) if side == "buy" else (contra, mine)
    to = mine.seats
    if contra.seats != to or by:
        for seat in (*contra.seats, by) if by else contra.seats:
            if seat not in to:
                to += (seat,)
    state.out.append(
        ev.Traded(
            state.now, to, stock.symbol, buyer.id, seller.id, shares, price, rule, how, mine.id,
            buyer.account, seller.account, stock.bids.price, stock.offers.price, steps, by, next(state.trade_ids),
        )
    )  # fmt: skip
    if printed:
        record_sale(state, stock, state.traits.exchange, shares, price)
    if stock.crowd:
        stock.sales_here.append(price)
        state.touched[stock.symbol] = stock
    if buyer.account:
        move_position(state, stock, buyer.account, shares, price)
    if seller.account:
        move_position(state, stock, seller.account, -shares, price)
    if isinstance(contra, Order):
        _fill(state, stock, contra, shares, price)
    if isinstance(mine, Order):
        _fill(state, stock, mine, shares, price)


def _fill(state: ExchangeState, stock: Stock, order: Order, shares: int, price: int) -> None:
    order.fills += ((shares, price),)
    if shares == order.open:
        state.finish(stock, order, "filled")
    elif order.placed:
        state.resize(stock, order, order.open - shares)
    else:
        order.open -= shares


def take_automatically(
    state: ExchangeState,
    stock: Stock,
    order: Order,
    name: str,
    shares: int,
    price: int,
    rule: str,
    how: ev.How,
    steps: tuple[Step, ...],
    nbbo: int = 0,
) -> None:
    """An automatic trade with a specialist. It comes out of a bid at the NBBO: `nbbo`, or else that of this moment."""
    book_side = stock.contra[order.side]
    bid = book_side.quotes.get(name)
    at_nbbo = bid is not None and bid.price == (nbbo or book_side.price)
    trade(state, stock, order.side, order, for_itself(name), shares, price, rule, how, steps)
    if at_nbbo:
        reduce_bid(state, stock, OTHER[order.side], name, shares)


def move_position(state: ExchangeState, stock: Stock, name: str, shares: int, price: int) -> None:
    position = state.positions.get((name, stock.symbol))
    if position is None:
        position = state.positions[name, stock.symbol] = Position()
    position.trade(shares, price)
    if stock.watched or (name in stock.pegs and stock.pegs[name].lean):
        state.touched[stock.symbol] = stock
    report_position(state, name, stock.symbol)


def report_position(state: ExchangeState, name: str, symbol: str) -> None:
    position = state.positions[name, symbol]
    state.out.append(ev.PositionChanged(state.now, (name,), symbol, position.shares, position.cash, position.realized))


def record_sale(
    state: ExchangeState, stock: Stock, market: str, shares: int, price: int, regular: bool = True, note: str = ""
) -> bool:
    """Put a print on the tape. A regular one moves the last sale and elects stops; the answer is whether it was."""
    regular = regular and shares >= stock.lot
    if regular:
        if price != stock.last:
            stock.uptick = price > stock.last
            stock.last = price
            if stock.watched:
                state.touched[stock.symbol] = stock
        stock.traded_today = True
        if market == stock.primary_market:
            stock.primary_last = price
            stock.high = max(stock.high, price)
            stock.low = min(stock.low or price, price)
            if stock.listed_here and stock.undisplayed.orders:
                stock.own_prints.append(price)
                state.touched[stock.symbol] = stock
        if stock.stops.orders and stock.phase == "open":
            _elect_stops(state, stock, price)
    state.out.append(
        ev.Printed(state.now, stock.symbol, market, shares, price, regular, stock.uptick, stock.low, stock.high, note)
    )
    return regular


def _elect_stops(state: ExchangeState, stock: Stock, price: int) -> None:
    for order in stock.stops.reached(price, "sell"):
        state.lift(stock, order)
        heappush(stock.elected, (order.rank, order))
