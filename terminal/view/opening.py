"""An opening as a stock's specialists can work it out from the imbalance that they are shown."""

from terminal.engine.auction import Opening, open_single_price, opening_bounds
from terminal.engine.prices import nearest_tick
from terminal.view.board import StockBoard
from terminal.view.seat import SeatView

_REACH = 15  # ticks either side of the last sale
_LOTS_A_TICK = 2  # moving the price a tick must spare the specialist this much


def opening_at(view: SeatView, stock: StockBoard, price: int) -> Opening:
    """What would trade if the stock opened now at this price."""
    queued = view.imbalances.get(stock.symbol)
    return open_single_price(queued.orders if queued else (), price, stock.lowest_short)


def opening_price(view: SeatView, stock: StockBoard) -> int:
    """A good price to open at, and for a specialist one that is not refused as far from the last sale."""
    price = best_opening(view, stock)
    low, high = opening_bounds(stock.last_sale.price, stock.tick, view.setup.rules)
    return max(low, min(price, high)) if view.specialist else price


def best_opening(view: SeatView, stock: StockBoard) -> int:
    """Where the primary market is quoting; failing that, near the last sale and leaving little to take."""
    tick, primary = stock.tick, stock.away.get(stock.security.primary_market)
    if primary and primary.bid and primary.offer:
        return nearest_tick((primary.bid + primary.offer) // 2, tick)
    last = nearest_tick(stock.last_sale.price, tick)

    def cost(price: int) -> int:
        return abs(opening_at(view, stock, price).specialist) + abs(price - last) // tick * _LOTS_A_TICK * stock.lot

    return min(range(max(tick, last - _REACH * tick), last + _REACH * tick + 1, tick), key=cost)
