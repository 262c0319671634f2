"""Running a journal's floor again in memory: to check the journal, or to see what a robot would have made of it."""

import dataclasses
from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

from msgspec.structs import replace

from terminal.engine import commands as cmd
from terminal.engine.setup import OFFICIAL, Specialist
from terminal.floor.departures import Departure
from terminal.floor.entries import SourcesStarted
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.market import injections
from terminal.market.robots.styles import CAREFUL
from terminal.progress import Progress
from terminal.scenario.model import Scenario

_BY_HAND = (cmd.Execute, cmd.ToManual, cmd.Stop, cmd.Book, cmd.Call, cmd.Demand, cmd.Its, cmd.Layoff)


class Provenance(NamedTuple):
    """What a journal's events follow from.

    `inputs`: its seed and people's commands give every one. `commands`: its own commands give its trades, orders and
    positions, but the seed does not give all the rest, as when another release wrote it or it was edited. `nothing`:
    not even that, so it was edited or a rule has been corrected since.
    """

    follows_from: Literal["inputs", "commands", "nothing"]
    since: int = 0  # the first moment that does not follow from its inputs; for `nothing`, from its commands


def verify(reader: JournalReader) -> Provenance:
    """It takes the heading on trust. Raises BadInput if the scenario's recording cannot be read."""
    scenario, end, since = reader.scenario(recordings=True), reader.last_time, reader.setup.start
    start = next((entry for entry in reader.inputs if entry.note == SourcesStarted(-1)), None)
    if start and start.time == since:
        try:
            Floor.follow(reader, scenario, end, start)
        except Departure as departure:
            since = departure.time
        else:
            return Provenance("inputs")
    try:
        Floor.follow(reader, scenario, end, None)
    except Departure as departure:
        return Provenance("nothing", departure.time)
    return Provenance("commands", since)


def injections_in(reader: JournalReader) -> list[cmd.Action]:
    """The news, locks and bursts that an instructor added."""
    said = (entry for entry in reader.inputs if entry.actor == OFFICIAL and type(entry.command) in injections.KINDS)
    return [(entry.time, entry.actor, entry.command) for entry in said]


def _careful(specialist: Specialist) -> Specialist:
    """It prices each order itself, whatever the seat had elected."""
    return replace(specialist, robot=CAREFUL, elections=replace(specialist.elections, api="off"))


def with_robot(
    scenario: Scenario, seats: Collection[str], injected: Iterable[cmd.Action] = (), progress: Progress | None = None
) -> Floor:
    """The floor at its start, with no people. The careful robot holds those seats, in place of their scripted moves."""
    setup = scenario.setup
    specialists = tuple(_careful(each) if each.name in seats else each for each in setup.specialists)
    script = tuple(line for line in scenario.script if not (line[1] in seats and isinstance(line[2], _BY_HAND)))
    scenario = dataclasses.replace(scenario, setup=replace(setup, specialists=specialists), script=script)
    floor = Floor(scenario, progress=progress)
    floor.add_source(iter(injected))
    return floor
