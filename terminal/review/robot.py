"""What a careful robot makes of the same floor on the same seed."""

from collections.abc import Collection
from dataclasses import replace

from msgspec import structs

from terminal.engine import commands as cmd
from terminal.engine.clock import SECOND
from terminal.floor.floor import Floor
from terminal.progress import Progress
from terminal.review.scorecard import Scorecard, Scorer
from terminal.scenario.model import Scenario

STYLE = "careful"
_SLICE = 10 * SECOND
_BY_HAND = (cmd.Execute, cmd.ToManual, cmd.Stop, cmd.Book, cmd.Call, cmd.Demand, cmd.Its, cmd.Layoff)


def robot_cards(
    scenario: Scenario, seats: Collection[str], until: int, progress: Progress | None = None
) -> dict[str, Scorecard]:
    """Run the floor again as far as `until`, with the robot in those seats in place of their scripted moves."""
    setup = scenario.setup
    roster = tuple(structs.replace(each, robot=STYLE) if each.name in seats else each for each in setup.specialists)
    script = tuple(line for line in scenario.script if not (line[1] in seats and isinstance(line[2], _BY_HAND)))
    floor = Floor(replace(scenario, setup=structs.replace(setup, specialists=roster), script=script), progress=progress)
    scorer = Scorer(setup, scenario.scoring)
    try:
        while floor.now < until:
            floor.advance(min(until, floor.now + _SLICE))
            scorer.add(floor.commit())
            if progress:
                progress((floor.now - setup.start) / (until - setup.start))
    finally:
        floor.close()
    return {seat: scorer.card(seat, until) for seat in seats}
