"""How lively a stock is through the day: the pattern that every day has, and spells of turbulence from the seed."""

import math
from collections.abc import Iterator, Mapping

from terminal.engine.clock import MILLISECOND, MINUTE, SECOND
from terminal.engine.setup import Setup
from terminal.market.seeded import SeededRandom, rng_for

STEP = 20 * SECOND  # activity is constant for this long
_VOLATILITY, _VOLUME, _SPREAD = (2, 0.6), (1.6, 4), (2.3, 0)  # the daily patterns: see `_pattern`
_MEMORY = 0.965  # the part of a spell of turbulence that is left after a step
_MARKET_TURBULENCE, _OWN_TURBULENCE = 0.4, 0.3  # standard deviations of the logarithm of volatility
_WILDEST = 0.65  # that logarithm stays within this of its mean
_VARIANCE = 0.14  # its variance, within those bounds
_AFTER_NEWS = 0.45  # what a headline adds to that logarithm
_VOLUME_RESPONSE, _SPREAD_RESPONSE = 0.6, 0.35  # the powers of volatility that these grow with


def _pattern(setup: Setup, time: int, opening: float, closing: float) -> float:
    """1 at midday, with this much more at the opening and at the close."""
    since, left = max(0, time - setup.rules.opens), max(0, setup.rules.closes - time)
    return 1 + opening * math.exp(-since / (28 * MINUTE)) + closing * math.exp(-left / (20 * MINUTE))


def _turbulence(rng: SeededRandom, steps: int, deviation: float) -> list[float]:
    levels, shock = [rng.gauss(0, deviation)], deviation * math.sqrt(1 - _MEMORY**2)
    while len(levels) < steps:
        levels.append(_MEMORY * levels[-1] + rng.gauss(0, shock))
    return levels


class Activity:
    """Multipliers of a stock's volatility, rate of trading and spread.

    Volatility averages 1 over a whole day, and the other two over the floor's own hours, as the keys of `[flow]` do.
    """

    def __init__(self, setup: Setup, seed: int, symbol: str, headlines: list[int]) -> None:
        self._start = setup.start
        times = range(setup.start, setup.end + STEP, STEP)
        self._last = len(times) - 1
        self._trading = [setup.rules.opens <= time < setup.rules.closes for time in times]
        market = _turbulence(rng_for(seed, "turbulence"), len(times), _MARKET_TURBULENCE)
        own = _turbulence(rng_for(seed, "turbulence", symbol), len(times), _OWN_TURBULENCE)
        levels = [_WILDEST * math.tanh((one + other) / _WILDEST) for one, other in zip(market, own, strict=True)]
        for time in headlines:
            for later, step in enumerate(range(self._step(time), min(self._step(time) + 60, len(levels)))):
                levels[step] += _AFTER_NEWS * 0.9**later

        def responding(power: float, opening: float, closing: float) -> list[float]:
            usual = self._normalised([_pattern(setup, time, opening, closing) for time in times])
            bias = power**2 * _VARIANCE / 2
            return [each * math.exp(power * level - bias) for each, level in zip(usual, levels, strict=True)]

        self._volume = responding(_VOLUME_RESPONSE, *_VOLUME)
        self._spread = responding(_SPREAD_RESPONSE, *_SPREAD)
        day = [
            _pattern(setup, time, *_VOLATILITY) ** 2 for time in range(setup.rules.opens, setup.rules.closes, MINUTE)
        ]
        usual = math.sqrt(sum(day) / len(day)) if day else 1
        self._of_the_hour = [
            math.sqrt(_pattern(setup, time, *_VOLATILITY) ** 2 - 1) / usual if time >= setup.rules.opens else 0
            for time in times
        ]
        self._turbulent = [
            (1 / usual if time >= setup.rules.opens else 0.2) * math.exp(level - _VARIANCE)
            for time, level in zip(times, levels, strict=True)
        ]

    def follow(self, volume: Mapping[int, int]) -> None:
        """Trade as a real day did. `volume` holds shares by the start of each minute."""
        minutes = ((self._start + step * STEP) // MINUTE * MINUTE for step in range(self._last + 1))
        shares = [float(volume.get(minute, 0)) for minute in minutes]
        if any(shares):
            self._volume = [0.1 + 0.9 * each for each in self._normalised(shares)]

    def volatility(self, time: int, nerves: float = 1) -> float:
        """The hour and turbulence are separate causes, so their variances add. `nerves` multiplies the second."""
        step = self._step(time)
        return math.hypot(self._of_the_hour[step], self._turbulent[step] * nerves)

    def volume(self, time: int) -> float:
        return self._volume[self._step(time)]

    def spread(self, time: int) -> float:
        return self._spread[self._step(time)]

    def arrivals(self, rng: SeededRandom, per_minute: float, start: int, end: int) -> Iterator[int]:
        """Independent arrivals at this average rate, which come faster while the stock is busy."""
        per_step, due = per_minute * STEP / MINUTE, rng.expovariate(1)
        for begins in range(start, end, STEP):
            expected = per_step * self.volume(begins)
            while due < expected:
                time = begins + int(due / expected * STEP) // MILLISECOND * MILLISECOND
                if time >= end:
                    return
                yield time
                due += rng.expovariate(1)
            due -= expected

    def _step(self, time: int) -> int:
        step = (time - self._start) // STEP
        return 0 if step < 0 else step if step < self._last else self._last

    def _normalised(self, values: list[float]) -> list[float]:
        counted = [value for value, trading in zip(values, self._trading, strict=True) if trading]
        mean = sum(counted) / len(counted) if any(counted) else sum(values) / len(values)
        return [value / mean for value in values]
