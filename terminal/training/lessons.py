"""Lesson files. All of it raises BadInput with the file, the line and the cause."""

import dataclasses
import re
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

import resources
from terminal.engine.clock import seconds, show_time
from terminal.engine.commands import Command, Execute
from terminal.engine.setup import Setup
from terminal.english import listed
from terminal.errors import BadInput
from terminal.files import MEGABYTE, read_text
from terminal.floor.places import data_folder
from terminal.scenario import loading, values
from terminal.scenario.language import read_command
from terminal.scenario.model import Scenario
from terminal.scenario.source import read_source
from terminal.scenario.tables import Reader, ScenarioTable, one_of

FORMAT = 2  # which added `choices`, `answer` and `unaided`
MOST_STEPS = 100
MOST_TIMED_COMMANDS = 200
MOST_CHOICES = 4
LONGEST_CHOICE = 60
LONGEST_TEXT = 1000
LONGEST_WATCH = 600  # seconds
PANELS = (
    "clock", "banner", "stocks", "markets", "quote", "elections", "auto-ex", "manual-ex", "ticket", "oew", "why",
    "chart", "book", "trades", "tape", "messages", "coach", "command-line", "its-record", "complaints", "site",
    "firms", "opening", "crowd",
)  # fmt: skip

_TASKS = ("pick", "handle", "expect", "watch", "choices")
_CUE = re.compile(r"(?:\+\s*(\S+)\s+)?(\S+)\s*(.*)")


class TimedCommand(NamedTuple):
    after: int  # how long after the clock starts; 0 is as the step begins
    actor: str
    command: Command
    line: int


@dataclasses.dataclass(frozen=True)
class LessonStep:
    line: int
    say: str
    title: str = ""
    point: str = ""
    show: str = ""  # an order to put in hand, or in the Why panel
    fresh: bool = False
    play: tuple[TimedCommand, ...] = ()
    task: str = ""
    pick: str = ""
    handle: str = ""
    improve: bool = False
    expect: Command | None = None
    any_size: bool = False
    ticket: Execute | None = None
    meanwhile: tuple[TimedCommand, ...] = ()  # said as the trainee's first command leaves
    choices: tuple[str, ...] = ()  # the answers offered to the question in `task`
    answer: int = 0  # the right one, counted from 1
    watch: float = 0
    live: bool = False
    unaided: bool = False
    speed: float = 1
    delay: int = 0  # of a round trip, in milliseconds
    link_down: bool = False
    done: str = ""
    wrong: str = ""

    @property
    def waits(self) -> bool:
        return bool(self.pick or self.handle or self.expect or self.choices)

    @property
    def runs(self) -> bool:
        return bool(self.watch or self.live or any(timed.after for timed in self.play))


@dataclasses.dataclass(frozen=True)
class Lesson:
    path: Path
    name: str  # what progress is kept under
    title: str
    summary: str
    minutes: int
    recap: str
    scenario: Scenario
    seat: str
    start: int
    steps: tuple[LessonStep, ...]


class _Top(ScenarioTable):
    heading = "a lesson"


def own_folder() -> Path:
    """Where an instructor's lessons are found."""
    return data_folder() / "lessons"


def lesson_paths() -> list[Path]:
    """The bundled lessons in their order, then the user's own."""
    folders = (resources.path("lessons"), own_folder())
    found = (path for folder in folders for path in sorted(folder.glob("*")))
    return [path for path in found if path.suffix.lower() == ".toml" and not path.name.startswith(".")]


def read_lesson(path: Path) -> Lesson:
    top = _Top(read_source(read_text(path, MEGABYTE), str(path)))
    if "lesson" not in top:
        raise top.fault(f"a lesson begins with the line: lesson = {FORMAT}")
    if (version := top.need("lesson", partial(values.whole, least=1))) > FORMAT:
        raise top.fault(f"this is lesson format {version}, from a newer release; this one reads {FORMAT}", "lesson")
    for table in top.tables("step", MOST_STEPS) if version == 1 else ():
        if key := next((key for key in ("choices", "unaided") if key in table), ""):
            raise table.fault(f"{key}: to use it, begin the file with the line: lesson = 2", key)
    return lesson_in(
        top.only(("lesson", "title", "summary", "minutes", "recap", "floor", "seat", "start", "step")), path
    )


def lesson_in(top: ScenarioTable, path: Path, other_step_keys: tuple[str, ...] = ()) -> Lesson:
    """The floor and the steps of a lesson or a demonstration. The caller reads `other_step_keys` itself."""
    scenario = _read_floor(top, path.absolute().parent)
    setup = scenario.setup
    seats = [each.name for each in setup.specialists if each.symbols]
    usual = scenario.seat if scenario.seat in seats else seats[0]
    seat = top.get("seat", one_of(seats, "a specialist on this floor"), usual)
    start = top.get("start", values.time, scenario.script[-1][0] if scenario.script else setup.start)
    if not setup.start <= start <= setup.end:
        raise top.fault(f"start: the floor runs from {show_time(setup.start)} to {show_time(setup.end)}", "start")
    steps = tuple(_read_step(table, setup, seat, other_step_keys) for table in top.tables("step", MOST_STEPS))
    if not steps:
        raise top.fault("a lesson needs at least one [[step]]")
    title = top.need("title", prose)
    bundled = path.absolute().parent == resources.path("lessons").absolute()
    return Lesson(
        path,
        path.stem.lstrip("0123456789-") if bundled else f"own/{path.stem}",
        title,
        top.get("summary", prose, ""),
        top.get("minutes", partial(values.whole, least=1, most=240), max(1, len(steps) // 2)),
        top.get("recap", prose, ""),
        dataclasses.replace(scenario, setup=replace(setup, title=title)),
        seat,
        start,
        steps,
    )


@cache
def _bundled_floor(path: Path) -> Scenario:
    return loading.load(str(path))


def _read_floor(top: ScenarioTable, folder: Path) -> Scenario:
    name = top.get("floor", values.text, "classroom")
    if bundled := next(
        (each for each in resources.path("lessons", "floors").glob("*.toml") if each.stem == name), None
    ):
        return _bundled_floor(bundled)
    try:
        return loading.load(str(folder / name) if name.lower().endswith(".toml") else name)
    except BadInput as error:
        raise top.fault(f"floor: {error}", "floor") from None


def prose(value: object) -> str:
    """Line breaks in the file are only for the writer's comfort."""
    text = " ".join(values.text(value).split())
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"this is longer than the limit of {LONGEST_TEXT:,} characters; make it two steps")
    return text


def panels_at(panels: tuple[str, ...], setup: Setup, seat: str) -> list[str]:
    """Those that this post has. It depends on the rulebook, and on who else is on the floor."""
    has = {
        "site": any(each.name == seat and each.remote_stocks for each in setup.specialists),
        "firms": any(each.character != "mixed" for each in setup.firms)
        and all(each.kind == "stock" for each in setup.securities),
        "crowd": bool(setup.members),
    }
    return [name for name in panels if has.get(name, getattr(setup.traits, name, True))]


def _choice(value: object) -> str:
    if not 0 < len(text := prose(value)) <= LONGEST_CHOICE:
        raise ValueError(f"each is from 1 to {LONGEST_CHOICE} characters")
    return text


def _read_step(table: ScenarioTable, setup: Setup, seat: str, other_keys: tuple[str, ...]) -> LessonStep:
    symbol = next(each.symbols[0] for each in setup.specialists if each.name == seat)

    def command(value: object) -> Command:
        try:
            return read_command(values.text(value), setup, seat, symbol)
        except BadInput as error:
            raise ValueError(error.cause) from None

    readers: dict[str, Reader] = {
        **dict.fromkeys(("title", "task", "done", "wrong", "show", "pick", "handle"), prose),
        **dict.fromkeys(("fresh", "improve", "any_size", "live", "link_down", "unaided"), values.switch),
        **dict.fromkeys(("expect", "ticket"), command),
        "point": one_of(panels_at(PANELS, setup, seat), "a panel on this floor"),
        "watch": lambda value: float(values.number(value, 1, LONGEST_WATCH)),
        "speed": lambda value: float(values.number(value, 0.25, 50)),
        "delay": partial(values.whole, most=10_000),
        "answer": partial(values.whole, least=1),
    }
    table.only(("say", "play", "meanwhile", "choices", *readers, *other_keys))
    step = LessonStep(
        table.fault("", next((key for key in _TASKS if key in table), "say")).line,
        table.need("say", prose),
        play=read_timed_commands(table, "play", setup, symbol),
        meanwhile=read_timed_commands(table, "meanwhile", setup, symbol),
        choices=table.each("choices", _choice, MOST_CHOICES),
        **table.given(readers),
    )
    _check_step(table, step)
    return step


def _check_step(table: ScenarioTable, step: LessonStep) -> None:
    tasks = [key for key in _TASKS if getattr(step, key)]
    last_delay = max((timed.after for timed in step.play), default=0)
    sends = step.handle or step.expect
    faults = (
        (len(tasks) > 1, tasks[-1:], f"a step waits for one thing, and this has {listed(tasks, 'and')}"),
        (step.waits and not step.task, tasks, "a step that waits needs a 'task' to tell the trainee what to do"),
        (step.runs and not tasks, ["live" if step.live else "play"],
         "a step that runs the clock needs a task or watch"),
        (step.watch and last_delay > seconds(step.watch), ["watch"], "watch: it ends before the last line of 'play'"),
        (step.improve and not step.handle, ["improve"], "improve: it goes with 'handle'"),
        (step.any_size and not step.expect, ["any_size"], "any_size: it goes with 'expect'"),
        (step.meanwhile and not sends, ["meanwhile"], "meanwhile: it goes with 'handle' or 'expect'"),
        (any(timed.after for timed in step.meanwhile), ["meanwhile"], "meanwhile: its lines take no +seconds"),
        ("choices" in table and len(set(step.choices)) < max(2, len(step.choices)), ["choices"],
         "choices: a question needs at least two, and all different"),
        (step.choices and not 0 < step.answer <= len(step.choices), ["answer" if step.answer else "choices"],
         f"answer: give the number of the right choice, from 1 to {len(step.choices)}"),
        (step.answer and not step.choices, ["answer"], "answer: it goes with 'choices'"),
        (step.choices and step.runs, ["choices"], "choices: the clock stands still for a question"),
        (step.unaided and step.ticket, ["ticket"], "ticket: an unaided ticket opens empty"),
        (step.link_down and step.waits, ["link_down"], "link_down: the trainee cannot act while the link is down"),
        (step.ticket and not isinstance(step.ticket, Execute), ["ticket"], "ticket: it is an execute command"),
    )  # fmt: skip
    for applies, keys, cause in faults:
        if applies:
            raise table.fault(cause, *keys)


def read_timed_commands(table: ScenarioTable, key: str, setup: Setup, symbol: str) -> tuple[TimedCommand, ...]:
    if key not in table:
        return ()
    if not isinstance(text := table.data[key], str):
        raise table.fault(f'{key} should be text between """ marks, one command a line', key)
    place = (*table.place, key)
    numbers, commands = table.source.lines_within(place), list[TimedCommand]()
    for index, line in enumerate(text.split("\n")):
        number, found = numbers[min(index, len(numbers) - 1)], _CUE.fullmatch(line.strip())
        if not found or found[2].startswith("#"):
            continue
        try:
            if len(commands) == MOST_TIMED_COMMANDS:
                raise ValueError(f"{key} has more than the limit of {MOST_TIMED_COMMANDS} lines")
            after = seconds(float(values.number(found[1], 0, LONGEST_WATCH))) if found[1] else 0
            actor = values.choice(found[2], setup.roles(), "an actor on this floor")
            commands.append(TimedCommand(after, actor, read_command(found[3], setup, actor, symbol), number))
        except (BadInput, ValueError) as error:
            raise table.source.fault(str(error), place, number) from None
    return tuple(sorted(commands, key=lambda timed: timed.after))
