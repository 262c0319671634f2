"""A seat's own account: its profit, split into spread and inventory, and the positions that it carried."""

from collections.abc import Iterator
from typing import NamedTuple

from terminal.engine.clock import show_length
from terminal.engine.events import PositionChanged
from terminal.engine.setup import Setup
from terminal.review.formula import RISK_GRACE, RISK_LEFT
from terminal.review.moments import Fault
from terminal.view.board import StockBoard
from terminal.view.worth import safe_shares

_CURVE_POINTS = 240


class Point(NamedTuple):
    time: int
    spread_earned: int
    profit: int


class StockAccount:
    """One stock. Its `clock` is the stock's trading time, since nobody can lay off in a halt."""

    def __init__(self, stock: StockBoard) -> None:
        self._stock, self._safe = stock, safe_shares(stock)
        self.shares = self.cash = self.value = self.largest = 0
        self._share_time = self._clock = 0
        self._spells: list[Fault] = []
        # The spell beyond a safe position, if it is in one
        self._began: tuple[int, int] | None = None  # by the floor's time and by the clock
        self._excess = self._peak = 0
        self._split: tuple[int, int] | None = None  # the mark before a split, and what that is in new shares

    def move(self, time: int, clock: int, shares: int, cash: int) -> None:
        self._share_time, self._excess = self.share_time(clock), self._excess_by(clock)
        self._clock, self.shares, self.cash = clock, shares, cash
        self.largest = max(self.largest, abs(shares))
        if abs(shares) > self._safe:
            self._began = self._began or (time, clock)
            self._peak = max(self._peak, shares, key=abs)
        elif self._began:
            self._spells += self._spell(clock)
            self._began, self._excess, self._peak = None, 0, 0

    def hand_over(self, time: int, clock: int) -> None:
        if self._began:
            self._excess += (abs(self.shares) - self._safe) * RISK_LEFT
            self._spells += self._spell(clock, ", when it was left to the robot.")
            self._began, self._excess, self._peak = None, 0, 0
        self.move(time, clock, 0, 0)

    def split(self, position: PositionChanged, mark: int) -> None:
        if position.shares:
            self._split = (mark, (self.value - position.cash) // position.shares)

    def mark(self, mark: int) -> int:
        """After a split the old price stands on the screens for a moment, and is no price for the new shares."""
        if self._split:
            (old, new), (bid, offer) = self._split, self._stock.away_prices()
            if abs(mark - old) <= abs(mark - new) or bid > offer:
                return new
            self._split = None
        return mark

    def share_time(self, clock: int) -> int:
        return self._share_time + abs(self.shares) * (clock - self._clock)

    def _excess_by(self, clock: int) -> int:
        if self._began is None:
            return 0
        counted = max(0, clock - max(self._clock, self._began[1] + RISK_GRACE))
        return self._excess + (abs(self.shares) - self._safe) * counted

    def _spell(self, clock: int, ending: str = ".") -> Iterator[Fault]:
        if self._began and (excess := self._excess_by(clock)):
            (time, began), stock = self._began, self._stock
            text = (
                f"The position in {stock.symbol} reached {self._peak:+,}, and stayed beyond {self._safe:,} "
                f"for {show_length(clock - began)}{ending}"
            )
            yield Fault("position", excess / stock.lot, time, stock.symbol, "", text, time)

    def faults(self, clock: int) -> list[Fault]:
        """Each spell beyond a safe position. Its size is lots times time."""
        return [*self._spells, *self._spell(clock)]


class Account:
    def __init__(self, setup: Setup, stocks: list[StockBoard], start: int) -> None:
        self._every = max(1, (setup.end - setup.start) // _CURVE_POINTS)
        self.holdings = {stock.symbol: StockAccount(stock) for stock in stocks}
        self.spread_earned = self.profit = self.drawdown = 0
        self.curve = [Point(start, 0, 0)]
        self._high = 0

    def revalue(self, time: int, holding: StockAccount, mark: int) -> None:
        value = holding.cash + holding.shares * holding.mark(mark)
        self.profit += value - holding.value
        holding.value = value
        self._high = max(self._high, self.profit)
        self.drawdown = max(self.drawdown, self._high - self.profit)
        if len(self.curve) > 1 and self.curve[-1].time // self._every == time // self._every:
            self.curve.pop()
        self.curve.append(Point(time, self.spread_earned, self.profit))
