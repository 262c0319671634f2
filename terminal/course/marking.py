"""Marking one task of a hand-in, by doing again what the trainee did. Nothing that it says of a result is believed."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import msgspec

from terminal.course.assignment import DRILL_SECONDS, MAX_TASKS, Task
from terminal.course.faults import drill_fault
from terminal.course.grading import score_posts
from terminal.course.hand_in import TimedAnswer
from terminal.engine import events as ev
from terminal.engine.clock import SECOND, show_time
from terminal.errors import BadInput
from terminal.floor.entries import JournalEntry
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.rerun import verify
from terminal.market.robots.styles import STYLES
from terminal.review.par import par_cards
from terminal.training.allocation_drill import AllocationDrill
from terminal.training.drill_run import DrillRun
from terminal.training.post_drill import PostDrill

_QUICKEST = SECOND // 5  # nobody reads an order and answers it in less, time after time
_ENOUGH_ORDERS = 5
_FIRST_MOVES = 3  # timed to the nanosecond, so that two people never share them


@dataclass
class MarkedTask:
    total: float | None
    par: float | None = None
    note: str = ""
    flag: str = ""  # why it cannot be trusted
    faults: Counter[str] = field(default_factory=Counter)
    play: str = ""  # a digest of how it began, which a copy shares


class _Tally:
    """Takes the place of a trainee's progress, and counts the wrong answers."""

    trouble = ""

    def __init__(self) -> None:
        self.faults: Counter[str] = Counter()

    def weight(self, rule: str) -> float:
        return 1

    def add(self, answers: Iterable[tuple[str, bool]]) -> None:
        self.faults.update(drill_fault(rule) for rule, right in answers if not right)


def mark_drill(task: Task, answers: Sequence[TimedAnswer]) -> MarkedTask:
    if len(answers) > task.questions:
        return MarkedTask(None, flag="was edited: it has more answers than questions")
    tally = _Tally()
    run = DrillRun(tally, task.skills, task.seed, lean=False, foils=task.foils)
    if task.drill == "allocation":
        for each in answers:
            AllocationDrill(run).answer(each.answer.shares, each.answer.price)
    else:
        drill = PostDrill(run, DRILL_SECONDS, lambda: 0.0)
        for each in answers:
            drill.play_again(each.answer)
        drill.link.close()
    note = f"{run.right} of {task.questions} right"
    play = _digest([each.given for each in answers[:_FIRST_MOVES]])
    return MarkedTask(round(100 * run.right / task.questions, 1), note=note, faults=tally.faults, play=play)


def mark_floor(task: Task, journal: Path) -> MarkedTask:
    try:
        with JournalReader(journal) as reader:
            if flag := _not_as_set(task, reader):
                return MarkedTask(None, flag=flag)
            moves = [each for each in reader.inputs if each.command]
            play = _digest([(each.time, each.command) for each in moves[:_FIRST_MOVES]])
            if flag := _edited(reader) or _robots_work(task, reader, moves):
                return MarkedTask(None, flag=flag, play=play)
            played = (reader.last_time - reader.setup.start) / (reader.setup.end - reader.setup.start)
            card, faults = score_posts(reader, [task.seat])[task.seat]
    except BadInput as error:
        return MarkedTask(None, flag=f"cannot be read: {error.cause}")
    note = "" if played == 1 else f"played {int(100 * played)}% of the floor, and marked in proportion"
    par = _par(task) if played == 1 else None
    return MarkedTask(round(card.total * played, 1), par, note, faults=faults, play=play)


def _not_as_set(task: Task, reader: JournalReader) -> str:
    scenario, policy = task.scenario(), task.policy(reader.policy.trainee)
    checks = {
        "floor": reader.heading.text == scenario.text and reader.setup == scenario.setup,
        "seed": reader.seed == task.seed,
        "assistance": reader.policy == policy,
    }
    if wrong := next((what for what, same in checks.items() if not same), ""):
        return f"was not played as it was set: its {wrong} is another"
    if other := next((each.actor for each in reader.inputs if each.actor not in ("", task.seat)), ""):
        return f"was not played as it was set: a person acted as {other}"
    if any(getattr(each.note, "kind", "") == "taken-over" for each in reader.inputs):
        return "was wound back and played again from a replay"
    return ""


def _edited(reader: JournalReader) -> str:
    verdict = verify(reader)
    if reader.damage:
        return f"was edited or damaged: its journal is whole only up to {show_time(reader.last_time)}"
    if verdict.follows_from != "inputs":
        return f"was edited, or made by another release: run again, it differs from {show_time(verdict.since)}"
    return ""


def _robots_work(task: Task, reader: JournalReader, moves: list[JournalEntry]) -> str:
    length = reader.last_time - reader.setup.start
    held = sum(each.end - each.start for each in reader.tenures() if each.seat == task.seat)
    if held < length:
        return f"was played by a robot: a person held the seat for {100 * held // length}% of the time"
    times = {each.time for each in moves if each.time % SECOND}
    if len(times & _robots_times(task)) >= _FIRST_MOVES:
        return "was played by a robot: its commands come at the very instants of a bundled robot's"
    reactions = _reactions(reader)
    if len(reactions) >= _ENOUGH_ORDERS and median(reactions) < _QUICKEST:
        return f"was played by a program: it usually answered an order in {median(reactions) / SECOND:.2f} s"
    return ""


def _reactions(reader: JournalReader) -> list[int]:
    """How long after each order's arrival the person first acted on it."""
    arrived: dict[str, int] = {}
    answered: dict[str, int] = {}
    for entry in reader.entries():
        if entry.by_person and (order := getattr(entry.command, "id", "")) in arrived:
            answered.setdefault(order, entry.time - arrived[order])
        for event in entry.events:
            if type(event) is ev.OrderChanged and event.status in ev.WINDOWS:
                arrived.setdefault(event.id, event.time)
    return list(answered.values())


@lru_cache(maxsize=MAX_TASKS)
def _par(task: Task) -> float:
    scenario = replace(task.scenario(), seed=task.seed)
    return par_cards(scenario, [task.seat], scenario.setup.end)[task.seat].total


@lru_cache(maxsize=MAX_TASKS)
def _robots_times(task: Task) -> frozenset[int]:
    """When each of the bundled robots would speak in that seat, in the floor's first minutes."""
    scenario, times = task.scenario(), set[int]()
    setup = scenario.setup
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for style in STYLES:
            specialists = tuple(
                msgspec.structs.replace(each, robot=style) if each.name == task.seat else each
                for each in setup.specialists
            )
            styled = replace(scenario, setup=msgspec.structs.replace(setup, specialists=specialists))
            floor = Floor(styled, seed=task.seed, journal=(journal := Path(scratch, f"{style}.pace")))
            floor.advance(setup.start + 300 * SECOND)
            floor.close()
            with JournalReader(journal) as reader:
                times |= {each.time for each in reader.entries() if each.actor == task.seat}
    return frozenset(times)


def _digest(moves: Sequence[object]) -> str:
    return hashlib.sha256(msgspec.json.encode(moves)).hexdigest()[:32] if moves else ""
