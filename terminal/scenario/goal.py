"""The `[goal]` table: what a floor asks of a specialist besides a good score."""

from functools import partial

from msgspec import Struct

from terminal.engine.prices import DOLLAR
from terminal.scenario import values
from terminal.scenario.tables import Reader, ScenarioTable

_MOST_DOLLARS = 10**9


class Goal(Struct, frozen=True):
    """Each part is None if it is not asked for."""

    profit: int | None = None  # the least P&L
    position: int | None = None  # the most shares of any stock, long or short
    position_at_news: int | None = None  # the same, in a stock as the script's news of it comes
    unserved: int | None = None  # the most orders left waiting
    insiders_laid_off: int | None = None  # the least percentage of their shares, in the second half of the floor


def _dollars(value: object) -> int:
    amount = values.money(value)
    if abs(amount) > _MOST_DOLLARS:
        raise ValueError(f"{values.shown(value)} is beyond the limit of ${_MOST_DOLLARS:,}")
    return int(amount * DOLLAR)


def read_goal(table: ScenarioTable, *, insiders: int) -> Goal:
    readers: dict[str, Reader] = dict.fromkeys(Goal.__struct_fields__, values.whole)
    readers |= {"profit": _dollars, "insiders_laid_off": partial(values.whole, most=100)}
    goal = Goal(**table.only(readers).given(readers))
    if goal.insiders_laid_off is not None and not insiders:
        raise table.fault(
            "insiders_laid_off needs a firm that knows too much: set insiders in [flow]", "insiders_laid_off"
        )
    return goal
