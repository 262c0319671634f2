"""Generating a floor: the bundled `whole-day` and `busy-floor`, with a robot in every seat.

The figure is events for each second of processor time, best of three, with no journal. The baseline is the same floor
with nothing generated: its recorded commands are played back as a script, so the difference is what generating costs.
"""

import dataclasses
import tempfile
import time
from pathlib import Path

from msgspec.structs import replace

from terminal.engine.clock import SECOND
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.scenario.loading import load
from tests.benchmarks.figures import Figure

TARGET = 20_000


def as_a_script(scenario):
    with tempfile.TemporaryDirectory() as folder:
        floor = Floor(scenario, journal=Path(folder, "day.pace"))
        floor.run()
        floor.close()
        with JournalReader(Path(folder, "day.pace")) as reader:
            script = tuple((each.time, each.actor, each.command) for each in reader.entries() if each.command)
    silent = tuple(replace(specialist, robot="") for specialist in scenario.setup.specialists)
    return dataclasses.replace(scenario, setup=replace(scenario.setup, specialists=silent), script=script, flow=None)


def timed(scenario):
    """Processor seconds, and the events made."""
    counts, began = [], time.process_time()
    Floor(scenario).run(lambda events: counts.append(len(events)))
    return time.process_time() - began, sum(counts)


def measure():
    figures = []
    for name in ("whole-day", "busy-floor"):
        scenario = load(name)
        script = as_a_script(scenario)
        (took, events), (bare, played) = (min(timed(each) for _ in range(3)) for each in (scenario, script))
        speed = (scenario.setup.end - scenario.setup.start) / SECOND / took
        value = f"{events / took:,.0f} events a second, {speed:,.0f} times real time"
        baseline, target = f"as a script, {played / bare:,.0f} a second", f"{TARGET:,} a second and 50 times"
        figures.append(Figure(f"Generating {name}", value, baseline, target, events / took >= TARGET and speed >= 50))
    return figures
