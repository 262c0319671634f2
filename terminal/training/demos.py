"""Demonstration files: a lesson's steps with nothing for anyone to do, and what the audience should see of each."""

import dataclasses
from functools import partial
from pathlib import Path
from typing import NamedTuple

import resources
from terminal.engine.setup import Setup
from terminal.files import MEGABYTE, read_text
from terminal.scenario import values
from terminal.scenario.source import read_source
from terminal.scenario.tables import ScenarioTable, one_of
from terminal.training.lessons import MOST_STEPS, Lesson, TimedCommand, lesson_in, panels_at, prose, read_timed_commands

FORMAT = 1
MOST_PARAGRAPHS = 12
MOST_PANELS = 3  # on one screen
# These share one place on the screen, so a step shows at most one of them.
SHARING_PANELS = (
    "markets", "stocks", "quote", "why", "chart", "book", "trades", "tape", "messages", "its-record", "complaints",
    "site",
)  # fmt: skip
PANELS = ("banner", "auto-ex", "manual-ex", "ticket", "oew", *SHARING_PANELS)
_SITES = ("floor", "remote")
_LESSON_KEYS = ("title", "say", "play", "show", "fresh", "watch", "speed", "link_down")
_SLIDE_KEYS = ("short", "look", *_SITES)


class Slide(NamedTuple):
    """What the audience sees of one step."""

    scene: str
    short: str  # its caption in the short form, which passes over a step that has none
    screens: dict[str, tuple[str, ...]]  # the panels of each seat that is on show
    look: tuple[str, str] | None  # the seat and the panel to point at


class Paragraph(NamedTuple):
    rule: str
    says: str
    scene: str


@dataclasses.dataclass(frozen=True)
class Demo:
    lesson: Lesson  # its seat is the remote one
    floor_seat: str
    slides: tuple[Slide, ...]  # one for each of the lesson's steps
    paragraphs: tuple[Paragraph, ...]
    short_minutes: int
    orders: tuple[TimedCommand, ...]  # for the presenter to send while it has the keys

    @property
    def remote_seat(self) -> str:
        return self.lesson.seat


class _Top(ScenarioTable):
    heading = "a demonstration"


def bundled_demo() -> Path:
    return resources.path("demo", "remote-specialist.toml")


def read_demo(path: Path) -> Demo:
    """Raises BadInput with the file, the line and the cause."""
    top = _Top(read_source(read_text(path, MEGABYTE), str(path)))
    if "demo" not in top:
        raise top.fault(f"a demonstration begins with the line: demo = {FORMAT}")
    if (version := top.need("demo", partial(values.whole, least=1))) > FORMAT:
        raise top.fault(
            f"this is demonstration format {version}, from a newer release; this one reads {FORMAT}", "demo"
        )
    top.only((
        "demo", "title", "summary", "recap", "minutes", "short_minutes", "floor", "seat", "floor_seat", "start",
        "orders", "step", "paragraph",
    ))  # fmt: skip
    tables = [table.only((*_LESSON_KEYS, *_SLIDE_KEYS)) for table in top.tables("step", MOST_STEPS)]
    lesson = lesson_in(top, path, _SLIDE_KEYS)
    setup = lesson.scenario.setup
    others = [each.name for each in setup.specialists if each.symbols and each.name != lesson.seat]
    if not others:
        raise top.fault("floor: a demonstration needs two specialists, one for each screen", "floor")
    floor_seat = top.get("floor_seat", one_of(others, "another specialist on this floor"), others[0])
    slides: list[Slide] = []
    for table, step in zip(tables, lesson.steps, strict=True):
        before = slides[-1] if slides else Slide(lesson.title, "", {lesson.seat: ("manual-ex",)}, None)
        seats = dict(zip(_SITES, (floor_seat, lesson.seat), strict=True))
        slides.append(_read_slide(table, setup, seats, step.title or before.scene, before.screens))
    scenes = list(dict.fromkeys(slide.scene for slide in slides))
    return Demo(
        lesson,
        floor_seat,
        tuple(slides),
        tuple(_read_paragraph(table, scenes) for table in top.tables("paragraph", MOST_PARAGRAPHS)),
        top.get("short_minutes", partial(values.whole, least=1, most=240), max(1, lesson.minutes // 3)),
        read_timed_commands(top, "orders", setup, ""),
    )


def _read_slide(
    table: ScenarioTable, setup: Setup, seats: dict[str, str], scene: str, before: dict[str, tuple[str, ...]]
) -> Slide:
    """A step that names no panel keeps those of the step before."""
    screens = {seat: _read_panels(table, site, setup, seat) for site, seat in seats.items() if site in table}
    screens = {seat: panels for seat, panels in screens.items() if panels} or before
    in_sight = {f"{site} {name}": (seat, name) for site, seat in seats.items() for name in screens.get(seat, ())}
    look = table.get("look", one_of(in_sight, 'a panel on show, written like "remote manual-ex"'), "")
    return Slide(scene, table.get("short", prose, ""), screens, in_sight.get(look))


def _read_panels(table: ScenarioTable, site: str, setup: Setup, seat: str) -> tuple[str, ...]:
    panels = table.each(site, one_of(panels_at(PANELS, setup, seat), "a panel there"), MOST_PANELS)
    if len(sharing := [name for name in panels if name in SHARING_PANELS]) > 1:
        raise table.fault(f"{site}: {sharing[0]} and {sharing[1]} take the same place; show them in two steps", site)
    return panels


def _read_paragraph(table: ScenarioTable, scenes: list[str]) -> Paragraph:
    table.only(Paragraph._fields)
    scene = table.need("scene", one_of(scenes, "the title of a scene"))
    return Paragraph(table.need("rule", prose), table.need("says", prose), scene)
