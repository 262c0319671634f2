"""A specialist's standing duties and position limit, as its own seat can work them out."""

from typing import NamedTuple

from terminal.engine.duties import is_near, quote_reach
from terminal.engine.events import DutyKind
from terminal.engine.prices import DOLLAR, SIDES, SIGN, Side, on_tick
from terminal.view.board import StockBoard
from terminal.view.seat import SeatView

_NEAR_PERCENT = 80


class RunningDuty(NamedTuple):
    kind: DutyKind
    symbol: str  # empty for the position limit
    order: str  # the one to display
    deadline: int  # 0 while the clock stands, and once it is a breach
    left: int  # time; 0 once it is a breach


class LimitUse(NamedTuple):
    used: int  # long and short positions, added, at last sales
    limit: int

    @property
    def over(self) -> bool:
        return self.used > self.limit

    @property
    def percent(self) -> int:
        return 100 * self.used // max(self.limit, 1)

    @property
    def near(self) -> bool:
        """Or over."""
        return 100 * self.used >= _NEAR_PERCENT * self.limit and self.used > 0


def running_duties(view: SeatView) -> list[RunningDuty]:
    """The duties that the seat is not meeting: the one with least time first, and those already breached last."""
    found = [
        RunningDuty(
            each.kind,
            each.symbol,
            each.order,
            each.expires,
            max(1, each.expires - view.now) if each.expires else each.left,
        )
        for each in view.duties.values()
    ]
    return sorted(found, key=lambda each: (not each.left, each.left))


def limit_use(view: SeatView, symbol: str = "", shares: int = 0) -> LimitUse | None:
    """None if the seat has no limit. With a symbol, as it would be after buying so many shares; negative sells."""
    if view.specialist is None or view.specialist.position_limit is None:
        return None
    held = {each: view.position(each) for each in view.positions}
    if symbol:
        held[symbol] = view.position(symbol) + shares
    used = sum(abs(position) * view.stock(each).last_sale.price for each, position in held.items())
    return LimitUse(used, view.specialist.position_limit * DOLLAR)


def _yardsticks(stock: StockBoard) -> list[int]:
    prices = [stock.last_sale.price]
    for side in SIDES:
        away = stock.best_away(side)
        shown = [each.price for each in stock.book.values() if each.side == side] + (
            [away.side(side)[0]] if away else []
        )
        prices += [(max if side == "buy" else min)(shown)] if shown else []
    return prices


def makes_a_market(view: SeatView, stock: StockBoard, price: int, shares: int) -> bool:
    """Whether a bid or an offer counts toward the duty to quote both sides."""
    return shares >= stock.lot and price > 0 and is_near(price, _yardsticks(stock), stock.tick, view.setup.rules)


def lacking_sides(view: SeatView, stock: StockBoard) -> list[Side]:
    """The sides on which the seat's quote does not count now."""
    quote = stock.quotes.get(view.seat)
    return [side for side in SIDES if not (quote and makes_a_market(view, stock, *quote.side(side)))]


def widest_quote(view: SeatView, stock: StockBoard, side: Side) -> int:
    """The lowest bid ("buy"), or the highest offer, that counts now."""
    sign, tick = SIGN[side], stock.tick
    edges = (sign * each - quote_reach(each, tick, view.setup.rules) for each in _yardsticks(stock))
    return max(tick, on_tick(sign * min(edges), tick, "sell" if side == "buy" else "buy"))


def within_reach(view: SeatView, stock: StockBoard, side: Side, price: int) -> int:
    """That bid ("buy") or offer, or the widest that counts if it is wider."""
    if is_near(price, (stock.last_sale.price,), stock.tick, view.setup.rules):
        return price  # as it mostly is, so the book is not read
    return SIGN[side] * max(SIGN[side] * price, SIGN[side] * widest_quote(view, stock, side))
