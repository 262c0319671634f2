"""A robot primary specialist opens a stock that is listed here, and reopens any after a halt."""

from terminal.engine.commands import Open
from terminal.engine.setup import HERE, OFFICIAL
from terminal.market.world import Source, World
from terminal.view.board import StockBoard
from terminal.view.opening import opening_price
from terminal.view.seat import SeatView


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
