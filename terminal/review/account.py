"""A seat's own trading: its profit, split into spread and inventory, and the positions that it carried."""

from typing import NamedTuple

from terminal.engine.events import PositionChanged
from terminal.engine.setup import Setup

_CURVE_POINTS = 240


class Point(NamedTuple):
    time: int
    spread_earned: int
    profit: int


class Slide(NamedTuple):
    """A fall in the value of a position, from a high to the low that followed."""

    loss: int
    start: int
    end: int
    shares: int  # held at the low


class Holding:
    """One stock."""

    def __init__(self, lot: int, start: int) -> None:
        self.lot = lot
        self.shares = self.cash = self.value = self.largest = 0
        self.peak: PositionChanged | None = None  # the first to reach `largest`
        self.slide = Slide(0, start, start, 0)  # the worst so far
        self._share_time, self._since = 0, start
        self._below_high, self._high_at = 0, start

    def move(self, position: PositionChanged) -> None:
        self._share_time, self._since = self.share_time(position.time), position.time
        if self.shares * position.shares <= 0:
            self._below_high, self._high_at = 0, position.time
        self.shares, self.cash = position.shares, position.cash
        if abs(self.shares) > self.largest:
            self.largest, self.peak = abs(self.shares), position

    def share_time(self, now: int) -> int:
        return self._share_time + abs(self.shares) * (now - self._since)

    def drift(self, time: int, gain: int) -> None:
        if not self._below_high:
            self._high_at = time
        self._below_high = max(0, self._below_high - gain)
        if self._below_high > self.slide.loss:
            self.slide = Slide(self._below_high, self._high_at, time, self.shares)


class Account:
    def __init__(self, setup: Setup, stocks: int) -> None:
        self._start, self._stocks = setup.start, stocks
        self._every = max(1, (setup.end - setup.start) // _CURVE_POINTS)
        self.holdings = {s.symbol: Holding(setup.lot_of(s), setup.start) for s in setup.securities}
        self.trades = self.spread_earned = self.on_offer = self.profit = self.drawdown = 0
        self.curve = [Point(setup.start, 0, 0)]
        self._high = 0

    def revalue(self, time: int, holding: Holding, mark: int) -> None:
        value = holding.cash + holding.shares * mark
        self.profit += value - holding.value
        holding.value = value
        self._high = max(self._high, self.profit)
        self.drawdown = max(self.drawdown, self._high - self.profit)
        if len(self.curve) > 1 and self.curve[-1].time // self._every == time // self._every:
            self.curve.pop()
        self.curve.append(Point(time, self.spread_earned, self.profit))

    def average_lots(self, now: int) -> float:
        """The size of its position in a stock, long or short, averaged over time and over its stocks."""
        lot_time = sum(holding.share_time(now) / holding.lot for holding in self.holdings.values())
        return lot_time / max(1, (now - self._start) * self._stocks)

    def largest_lots(self) -> float:
        return max((holding.largest / holding.lot for holding in self.holdings.values()), default=0)
