"""The chart of a seat's profit through the floor: its lines and its scales, for the window and the page alike."""

from typing import NamedTuple

from terminal.engine.clock import SECOND, time_marks
from terminal.engine.prices import DOLLAR
from terminal.review.scorecard import Scorecard

Series = dict[str, list[tuple[int, int]]]  # by name, the time and the amount at each corner of a stepped line
_MOST_LEVELS = 5
_MOST_TIMES = 8


class Axes(NamedTuple):
    start: int
    end: int
    low: int
    high: int
    levels: list[tuple[int, str]]
    times: list[tuple[int, str]]


def series_of(card: Scorecard, robot: Scorecard | None) -> Series:
    """In the order of drawing, so that the P&L lies on top."""
    points = {
        "robot": [(each.time, each.profit) for each in robot.curve] if robot else [],
        "inventory": [(each.time, each.profit - each.spread_earned) for each in card.curve],
        "spread": [(each.time, each.spread_earned) for each in card.curve],
        "profit": [(each.time, each.profit) for each in card.curve],
    }
    return {name: _stepped(line) for name, line in points.items() if line}


def _stepped(line: list[tuple[int, int]]) -> list[tuple[int, int]]:
    corners = line[:1]
    for time, amount in line[1:]:
        corners += [(time, corners[-1][1]), (time, amount)]
    return corners


def axes_for(series: Series) -> Axes:
    amounts = [amount for line in series.values() for _, amount in line]
    low, high = min(0, *amounts), max(DOLLAR, *amounts)
    steps = (DOLLAR * digit * 10**power for power in range(30) for digit in (1, 2, 5))
    step = next(step for step in steps if -(-high // step) - low // step <= _MOST_LEVELS)
    levels = range(low // step * step, -(-high // step) * step + 1, step)
    return Axes(
        *(span := _span(series)), levels[0], levels[-1],
        [(level, f"{'-' if level < 0 else ''}${abs(level) // DOLLAR:,}") for level in levels],
        time_marks(*span, _MOST_TIMES),
    )  # fmt: skip


def _span(series: Series) -> tuple[int, int]:
    start = series["profit"][0][0]
    return start, max(start + SECOND, series["profit"][-1][0])


def spread_out(places: list[float], gap: float) -> list[float]:
    """Where to put labels for these places so that none covers another. Those that would are moved to the right."""
    moved, free = list(places), float("-inf")
    for index in sorted(range(len(places)), key=places.__getitem__):
        moved[index] = max(places[index], free)
        free = moved[index] + gap
    return moved
