"""What a stock is worth through the day. It depends on the seed and the scenario, never on what anyone trades."""

import math
from abc import ABC, abstractmethod
from array import array
from collections import deque
from collections.abc import Callable

from terminal.engine.clock import CLOSES, MINUTE, OPENS, SECOND
from terminal.engine.commands import Dividend, News, Split
from terminal.engine.prices import MAX_PRICE
from terminal.engine.setup import Security
from terminal.market.activity import STEP, Activity
from terminal.market.difficulty import SCALES
from terminal.market.news import OPTION_LEVERAGE, REACTION, Story, stories
from terminal.market.seeded import rng_for
from terminal.scenario.flow import Flow
from terminal.scenario.model import Scenario

DAY_SECONDS = (CLOSES - OPENS) // SECOND  # of trading
DEAREST = MAX_PRICE // 2
_COMMON = 0.41  # the share of a stock's variance that is the whole market's
_AT_ONCE = 0.5  # the share of a story's move that is a jump; the rest follows over `_DIGESTING` seconds
_DIGESTING = 60
# A large move makes the next ones larger. This is its weight in the logarithm of volatility, and what a step leaves.
_NERVES, _CALMING = 0.34, 0.5
_USUAL_SHOCK, _LARGEST_SHOCK = 0.85, 2.5  # in standard deviations; the first keeps the day's variance as it is


def ex_dates(scenario: Scenario, symbol: str) -> list[tuple[int, Dividend | Split]]:
    script = scenario.script
    return [(time, said) for time, _, said in script if isinstance(said, Dividend | Split) and said.symbol == symbol]


def scripted_news(scenario: Scenario, security: Security) -> list[tuple[int, News]]:
    """Only that which has a price to move."""
    if security.symbol in scenario.recordings:
        return []
    setup = scenario.setup
    return [
        (time, said)
        for time, _, said in scenario.script
        if isinstance(said, News) and said.symbol == security.symbol and setup.rules.opens <= time <= setup.end
    ]


class ValuePath(ABC):
    """A stock's value at any time, future ones included: informed traders are those who see some way ahead."""

    def __init__(self, scenario: Scenario, security: Security, seed: int, news: list[Story]) -> None:
        flow, symbol = scenario.flow or Flow(), security.symbol
        leverage = OPTION_LEVERAGE if security.kind == "option" else 1
        self.daily_move = min(flow.volatility / 100 * SCALES[flow.difficulty].moves * leverage, 1)
        self.news = news
        self._scripted = [(time, said.percent / 100) for time, said in scripted_news(scenario, security)]
        headlines = [story.time for story in news] + [time for time, _ in self._scripted]
        self.activity = Activity(scenario.setup, seed, symbol, headlines)

    @abstractmethod
    def at(self, time: int) -> int:
        """Without a script's news, which moves the market when it is said."""

    def move(self, start: int, end: int) -> float:
        """The change between two times as a fraction of the price, with a script's news."""
        move = self.at(end) / self.at(start) - 1
        return move + sum(jump for time, jump in self._scripted if start < time <= end) if self._scripted else move


class GeneratedPath(ValuePath):
    """A random walk, partly the whole market's and partly the stock's own, with jumps on news."""

    def __init__(self, scenario: Scenario, security: Security, seed: int) -> None:
        setup, flow = scenario.setup, scenario.flow or Flow()
        super().__init__(scenario, security, seed, stories(setup, security, seed, flow.news_per_hour))
        self._market, self._own = rng_for(seed, "path").gauss, rng_for(seed, "path", security.symbol).gauss
        self._start = setup.start
        self._shocks: deque[float] = deque(maxlen=MINUTE // STEP)  # the last minute's, one for each step
        self._nerves = 0.0
        self._least = 4 * security.tick
        self._trend = math.log1p(flow.trend / 100) / DAY_SECONDS
        self._ex_dates: dict[int, list[Dividend | Split]] = {}  # by the second after the start
        for time, said in ex_dates(scenario, security.symbol):
            self._ex_dates.setdefault((time - setup.start) // SECOND, []).append(said)
        self._jumps: dict[int, float] = {}  # likewise, as fractions of the price
        for story in self.news:
            first = (story.time + REACTION - setup.start) // SECOND
            shares = [_AT_ONCE, *[(1 - _AT_ONCE) / _DIGESTING] * _DIGESTING]
            for second, share in enumerate(shares, first):
                self._jumps[second] = self._jumps.get(second, 0) + story.move * share
        gap = self._market(0, math.sqrt(_COMMON)) + self._own(0, math.sqrt(1 - _COMMON))
        self.overnight = gap * self.daily_move / 4 if setup.start < setup.rules.opens else 0
        self._values = array("q", [self._settled(0, security.previous_close * math.exp(self.overnight))])

    def at(self, time: int) -> int:
        second = (time - self._start) // SECOND if time > self._start else 0
        while len(self._values) <= second:
            self._extend()
        return self._values[second]

    def _settled(self, second: int, value: float) -> int:
        for said in self._ex_dates.get(second, ()) if self._ex_dates else ():
            value = value - said.amount if isinstance(said, Dividend) else value * said.old / max(said.new, 1)
        price = round(value)
        return price if self._least < price < DEAREST else min(max(price, self._least), DEAREST)

    def _extend(self) -> None:
        values, market, own, first = self._values, self._market, self._own, len(self._values)
        volatility = self.activity.volatility(self._start + first * SECOND, math.exp(_NERVES * self._nerves))
        step = self.daily_move / math.sqrt(DAY_SECONDS) * volatility
        common, alone, growth, total = math.sqrt(_COMMON), math.sqrt(1 - _COMMON), 1 + self._trend, 0.0
        for second in range(first, first + STEP // SECOND):
            shock = market(0, common) + own(0, alone)
            total += shock
            values.append(self._settled(second, values[-1] * (growth + step * shock + self._jumps.get(second, 0))))
        self._shocks.append(total)
        size = abs(sum(self._shocks)) / math.sqrt(len(self._shocks) * STEP / SECOND)
        self._nerves = _CALMING * self._nerves + min(size, _LARGEST_SHOCK) - _USUAL_SHOCK


class GivenPath(ValuePath):
    """The prices of a real day."""

    def __init__(self, scenario: Scenario, security: Security, seed: int, price_at: Callable[[int], int]) -> None:
        super().__init__(scenario, security, seed, [])
        self._price_at, self._close = price_at, security.previous_close

    def at(self, time: int) -> int:
        return self._price_at(time) or self._close
