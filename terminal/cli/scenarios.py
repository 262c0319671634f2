"""`pace run`, `pace check` and `pace list`."""

import gc
import json
import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from terminal.cli.progress import showing
from terminal.errors import BadInput

if TYPE_CHECKING:
    from terminal.scenario.model import Scenario

MAX_SEED = 2**63 - 1


def _play(source: str, seed: int | None = None, journal: Path | None = None) -> "tuple[Scenario, dict[str, Any]]":
    gc.set_threshold(50_000)  # modules and rows come by the thousand, and few of them are garbage
    from terminal.engine.events import Event
    from terminal.floor.floor import Floor
    from terminal.floor.result import Result
    from terminal.scenario.loading import load

    if not gc.get_freeze_count():
        gc.freeze()  # the modules stay to the end
    with showing(f"Reading {source}") as progress:
        scenario = load(source, progress=progress)
        floor = Floor(scenario, seed=seed, journal=journal, progress=progress)
    for note in scenario.notes:
        print(f"Warning: {source}: {note}", file=sys.stderr)
    setup, result = scenario.setup, Result(scenario.setup)

    def gather(events: list[Event]) -> None:
        result.add(events)
        progress((floor.now - setup.start) / max(1, setup.end - setup.start))

    with closing(floor), showing(f"Running {source}") as progress:
        floor.run(gather)
    return scenario, result.data()


@click.command()
@click.argument("scenario")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
@click.option("--seed", type=click.IntRange(-MAX_SEED, MAX_SEED), metavar="N", help="In place of the scenario's own.")
@click.option("--journal", type=Path, metavar="FILE", help="Keep a journal, in a new file.")
def run(scenario: str, as_json: bool, seed: int | None, journal: Path | None) -> None:
    """Run a scenario to its end with no window.

    SCENARIO is a scenario file, or the name of a bundled one.
    """
    played, result = _play(scenario, seed, journal)
    from terminal.cli.summary import summary

    print(json.dumps(result) if as_json else summary(played, result))


@click.command()
@click.argument("scenarios", nargs=-1, required=True, metavar="SCENARIO...")
def check(scenarios: tuple[str, ...]) -> None:
    """Run each scenario and compare it with its [expect].

    SCENARIO is a scenario file, or the name of a bundled one. A lesson or a demonstration is played through.
    """
    failed = unreadable = 0
    sources = [found for source in scenarios for found in _expanded(source)]
    for source in sources:
        try:
            differences, note = _checked(source)
        except BadInput as error:
            print(error, file=sys.stderr)
            unreadable += 1
            continue
        failed += bool(differences)
        print(f"{'FAIL' if differences else 'ok  '}  {source}{note}", *differences, sep="\n      ")
    if len(sources) > 1:
        bad = f", {unreadable} could not be read" if unreadable else ""
        print(f"{len(sources) - failed - unreadable} of {len(sources)} as expected{bad}")
    sys.exit(2 if unreadable else 1 if failed else 0)


def _checked(source: str) -> tuple[list[str], str]:
    """How it differs from what it expects, and a note on it. Raises BadInput."""
    from terminal.scenario.expect import compare
    from terminal.training.checking import check_file

    if played := check_file(Path(source)):
        return [], f" ({played})"
    scenario, result = _play(source)
    return ([], " (it has no [expect])") if scenario.expect is None else (compare(scenario.expect, result), "")


def _expanded(source: str) -> list[str]:
    """Not every shell expands a pattern."""
    from glob import glob

    return (sorted(glob(source)) if "*" in source else []) or [source]  # noqa: PTH207


@click.command("list")
def list_bundled() -> None:
    """List the bundled scenarios."""
    from terminal.scenario.bundled import bundled

    scenarios = bundled()
    width = max(len(each.name) for each in scenarios)
    for each in scenarios:
        print(f"{each.name:{width}}  {each.kind:7}  {each.rulebook:11}  {each.title}")
