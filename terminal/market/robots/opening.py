"""A robot primary specialist opens a stock that is listed here, and reopens any after a halt."""

from terminal.engine.auction import Opening, open_single_price
from terminal.engine.commands import Open
from terminal.engine.judging import first_short_price
from terminal.engine.setup import HERE, OFFICIAL
from terminal.market.world import Source, World, nearest_tick
from terminal.view.board import StockBoard
from terminal.view.seat import SeatView

_REACH = 15  # ticks either side of the last sale
_LOTS_A_TICK = 2  # moving the price a tick must spare the specialist this much


def opening_at(view: SeatView, stock: StockBoard, price: int) -> Opening:
    """What would trade if the stock opened now at this price."""
    queued, last = view.imbalances.get(stock.symbol), stock.last_sale
    lowest_short = first_short_price(last.price, last.uptick, stock.tick)
    return open_single_price(queued.orders if queued else (), price, lowest_short)


def opening_price(view: SeatView, stock: StockBoard) -> int:
    """Where the primary market is quoting; failing that, near the last sale and leaving little to take."""
    tick, primary = stock.tick, stock.away.get(stock.security.primary_market)
    if primary and primary.bid and primary.offer:
        return nearest_tick((primary.bid + primary.offer) // 2, tick)
    last = nearest_tick(stock.last_sale.price, tick)

    def cost(price: int) -> int:
        return abs(opening_at(view, stock, price).specialist) + abs(price - last) // tick * _LOTS_A_TICK * stock.lot

    return min(range(max(tick, last - _REACH * tick), last + _REACH * tick + 1, tick), key=cost)


def _is_anothers(world: World, stock: StockBoard) -> bool:
    """Whether the script will open the stock, or an instructor halted it and will say when it reopens."""
    phase = stock.phase
    instructors = phase.by == OFFICIAL and world.is_held(OFFICIAL) and phase.time not in world.halt_times(stock)
    return instructors or world.scripted_later(Open, stock.symbol)


def openings(world: World, view: SeatView, stock: StockBoard) -> Source:
    dice = world.dice("opening", view.seat, stock.symbol, world.first)
    yield world.sleep(world.first)
    while world.running:
        phase = stock.phase
        if phase.phase == "halted":
            yield world.sleep(phase.time + dice.delay(60, 120))
        elif phase.phase == "pre-open" and stock.security.primary_market == HERE:
            yield world.sleep(world.setup.rules.opens + dice.delay(3, 20))
        else:
            yield world.wait(dice.delay(15, 20))
            continue
        if stock.phase == phase and not world.is_held(view.seat) and not _is_anothers(world, stock):
            yield world.say(view.seat, Open(stock.symbol, opening_price(view, stock)))
        yield world.wait(dice.delay(5, 10))
