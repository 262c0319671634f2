"""Making a trade: the report, the print, the positions and what it does to a quote."""

from heapq import heappush
from typing import NamedTuple

from terminal.engine import events as ev
from terminal.engine.orders import Order
from terminal.engine.positions import Position
from terminal.engine.prices import OTHER, SIGN, Side
from terminal.engine.quoting import reduce_bid
from terminal.engine.room import Room
from terminal.engine.steps import Step
from terminal.engine.stock import Stock


class Agent(NamedTuple):
    """A customer's interest that a member holds in the crowd, off the book. It moves nobody's position."""

    name: str
    seat: str


Party = Order | Agent | str  # the last is the name of a member trading for itself


def trade(
    room: Room,
    stock: Stock,
    side: Side,
    mine: Party,
    contra: Party,
    shares: int,
    price: int,
    rule: str,
    how: ev.How,
    steps: tuple[Step, ...] = (),
    *,
    by: str = "",
    printed: bool = True,
) -> None:
    """Trade `mine`, which is on `side`, against `contra`."""
    name, account, to = _describe(mine)
    other_name, other_account, other_seats = _describe(contra)
    for seat in (*other_seats, by) if by else other_seats:
        if seat not in to:
            to += (seat,)
    buyer, seller = (name, other_name) if side == "buy" else (other_name, name)
    buying, selling = (account, other_account) if side == "buy" else (other_account, account)
    room.out.append(
        ev.Traded(
            room.now, to, stock.symbol, buyer, seller, shares, price, rule, how, name, buying, selling,
            stock.bids.price, stock.offers.price, steps, by,
        )
    )  # fmt: skip
    if printed:
        record_sale(room, stock, room.traits.exchange, shares, price)
    if stock.crowd:
        stock.sales_here.append(price)
        room.touched[stock.symbol] = stock
    if buying:
        move_position(room, stock, buying, shares, price)
    if selling:
        move_position(room, stock, selling, -shares, price)
    if isinstance(contra, Order):
        _fill(room, stock, contra, shares, price)
    if isinstance(mine, Order):
        _fill(room, stock, mine, shares, price)


def _describe(party: Party) -> tuple[str, str, tuple[str, ...]]:
    if isinstance(party, Order):
        return party.id, party.account, party.seats
    if isinstance(party, Agent):
        return party.name, "", (party.seat,)
    return party, party, (party,)


def _fill(room: Room, stock: Stock, order: Order, shares: int, price: int) -> None:
    order.fills += ((shares, price),)
    if shares == order.open:
        room.finish(stock, order, "filled")
    elif order.placed:
        room.resize(stock, order, order.open - shares)
    else:
        order.open -= shares


def take_automatically(
    room: Room,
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
    half = stock.contra[order.side]
    bid = half.quotes.get(name)
    at_nbbo = bid is not None and bid.price == (nbbo or half.price)
    trade(room, stock, order.side, order, name, shares, price, rule, how, steps)
    if at_nbbo:
        reduce_bid(room, stock, OTHER[order.side], name, shares)


def move_position(room: Room, stock: Stock, name: str, shares: int, price: int) -> None:
    position = room.positions.get((name, stock.symbol))
    if position is None:
        position = room.positions[name, stock.symbol] = Position()
    position.trade(shares, price)
    report_position(room, name, stock.symbol)


def report_position(room: Room, name: str, symbol: str) -> None:
    position = room.positions[name, symbol]
    room.out.append(ev.PositionChanged(room.now, (name,), symbol, position.shares, position.cash, position.realized))


def record_sale(
    room: Room, stock: Stock, market: str, shares: int, price: int, regular: bool = True, note: str = ""
) -> bool:
    """Put a print on the tape. A regular one moves the last sale and elects stops; the answer is whether it was."""
    regular = regular and shares >= stock.lot
    if regular:
        if price != stock.last:
            stock.uptick = price > stock.last
            stock.last = price
        stock.traded_today = True
        if market == stock.primary_market:
            stock.primary_last = price
            stock.high = max(stock.high, price)
            stock.low = min(stock.low or price, price)
            if stock.listed_here and stock.undisplayed:
                stock.own_prints.append(price)
                room.touched[stock.symbol] = stock
        if stock.stops and stock.phase == "open":
            _elect_stops(room, stock, price)
    room.out.append(
        ev.Printed(room.now, stock.symbol, market, shares, price, regular, stock.uptick, stock.low, stock.high, note)
    )
    return regular


def _elect_stops(room: Room, stock: Stock, price: int) -> None:
    for order in [order for order in stock.stops.values() if SIGN[order.side] * (price - order.stop) >= 0]:
        room.lift(stock, order)
        heappush(stock.elected, (order.rank, order))
