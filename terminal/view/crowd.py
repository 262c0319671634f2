"""A call for a market as any seat can work it out from the board."""

from terminal.engine.crowd.allocation import situation_of
from terminal.engine.events import CrowdCalled
from terminal.engine.prices import OTHER
from terminal.engine.steps import CrowdSituation
from terminal.view.advice import best_without, standing_interest
from terminal.view.board import StockBoard


def crowd_situation(stock: StockBoard, call: CrowdCalled) -> CrowdSituation:
    """What the engine would allocate if the call were awarded now."""
    side = OTHER[call.side]
    best = best_without(stock, side, call.broker)[0]
    return situation_of(call, stock.security, stock.primary, standing_interest(stock, side), best)
