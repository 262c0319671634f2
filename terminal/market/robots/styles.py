"""How each kind of robot specialist behaves. The names are those of `terminal.scenario.flow.ROBOT_STYLES`."""

from typing import NamedTuple


class Style(NamedTuple):
    delay: tuple[float, float]  # seconds before it works an order
    pegs: bool  # it leaves its quote to a peg rather than moving it by hand
    behind: tuple[int, ...]  # cents, or on a coarser tick half as many ticks, that it may quote behind the best
    lots: tuple[int, ...]  # the sizes that it may quote
    improves: int  # the percentage of orders that it gives a better price
    competes: int  # the percentage of shadows and OEW orders that it answers
    position_lots: int  # it lays off past this; 0 is never
    lawful: bool = True
    forgets: int = 0  # the percentage of orders on which it overlooks a specialist who is due by hand


# An `idle` robot has no style: it starts with a quote, as a person does, and never acts.
STYLES: dict[str, Style] = {
    "careful": Style((2, 5), False, (0, 0, 1, 2), (3, 5, 5), 75, 60, 15),
    "steady": Style((4, 9), True, (0, 0, 1, 2), (3, 5, 5, 8), 40, 60, 25),
    "aggressive": Style((1.5, 4), False, (-1, 0, 0, 0, 1), (5, 8, 10), 65, 95, 40),
    "passive": Style((7, 13), True, (1, 2, 3, 4), (1, 2, 3), 10, 25, 15),
    "hasty": Style((2, 6), True, (0, 0, 1), (5, 8), 15, 60, 25, forgets=60),
    "careless": Style((25, 60), True, (0,), (10,), 0, 0, 0, lawful=False),
}
