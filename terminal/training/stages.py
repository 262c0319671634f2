"""The stages from the first order to the qualifying exam, and each stage's test. The pass marks are house rules."""

import secrets
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from msgspec import structs

from terminal.engine.clock import MINUTE
from terminal.english import listed
from terminal.scenario.bundled import bundled
from terminal.scenario.model import Scenario
from terminal.training.history import Attempt
from terminal.training.lesson_heads import LessonHead, lesson_head
from terminal.training.progress import ProgressFile

SHORT_FORM = 5  # minutes
_SKILLS = {"speed": "speed", "market": "your market", "position": "your position"}  # the scorecard's
_SEEDS = range(100_000, 1_000_000)  # above any bundled floor's own


class Exam(NamedTuple):
    """The total needs the whole job, so the early exams ask only for the skills that have been taught.

    One that goes by the total is longer than the short form, in which too few informed orders come to show a skill.
    """

    floor: str  # a bundled one
    percent: int  # of par; or, if it names skills, of the marks for each
    skills: tuple[str, ...] = ()
    minutes: int = SHORT_FORM

    @property
    def pass_mark(self) -> str:
        measure = f"for {listed((_SKILLS[each] for each in self.skills), 'and')}" if self.skills else "of par"
        return f"{self.percent}% {measure}, with no breach"

    @property
    def floor_title(self) -> str:
        return next(each.title for each in bundled() if each.name == self.floor)

    def shortfalls(self, attempt: Attempt) -> list[str]:
        """What its score and breaches lack, whatever the terms on which it was played."""
        if attempt.of_par is None:
            return ["it has no score against par"]
        marks = {f"for {_SKILLS[each]}": attempt.skills.get(each, 0) for each in self.skills}
        marks = marks or {"of par": attempt.percent}
        low = [f"it scored {mark}% {measure}" for measure, mark in marks.items() if mark < self.percent]
        breaches = "a breach" if attempt.breaches == 1 else f"{attempt.breaches} breaches"
        return [*low, f"it had {breaches}"] if attempt.breaches else low

    def failings(self, attempt: Attempt) -> list[str]:
        """Why an attempt does not pass. Empty if it does."""
        terms = (attempt.floor, attempt.minutes, attempt.mode, attempt.assistance)
        if terms != (self.floor, self.minutes, "exam", "unaided"):
            return ["it was not this exam"]
        return [f"it was {attempt.remark}"] if attempt.marks else self.shortfalls(attempt)


class Stage(NamedTuple):
    key: str  # progress files store it, so it is never renamed
    title: str
    aim: str
    lessons: tuple[str, ...]
    exam: Exam | None = None  # without one, its lessons are its test

    @property
    def test(self) -> str:
        if not (exam := self.exam):
            return "Finish each of its lessons without “Show me”."
        return (
            f"Trade {exam.minutes} minutes of “{exam.floor_title}”, unaided and on a fresh seed. "
            f"Score {exam.pass_mark}."
        )


STAGES = (
    Stage(
        "first-orders", "First orders", "Find an order, read the market and execute it.",
        ("first-order", "exposure", "manual-execution"),
    ),
    Stage(
        "customers", "Customers first", "Give each customer what is due, quickly, and keep a two-sided market.",
        ("customer-priority", "pairing", "directed-orders", "keeping-a-market"),
        Exam("first-day", 60, ("speed", "market")),
    ),
    Stage(
        "position", "Your position", "Compete for orders, and lay off what they leave you with.",
        ("inventory", "api-and-step-up", "locked-markets", "shadows"),
        Exam("falling-market", 70, ("speed", "market", "position")),
    ),
    Stage(
        "flow", "Reading the flow", "Tell the orders that pay the spread from those that the price follows.",
        ("informed-flow", "order-entry-window"), Exam("knows-too-much", 75, minutes=12),
    ),
    Stage(
        "markets", "Other markets", "Open a stock, honour ITS commitments and work from a remote post.",
        ("the-opening", "its", "working-remotely"), Exam("other-markets", 70, minutes=10),
    ),
    Stage(
        "floors", "Other floors", "Work under P/COAST's lock-in, and answer a call in the crowd.",
        ("pcoast", "the-crowd"), Exam("two-cities", 75, minutes=10),
    ),
    Stage(
        "qualifying", "Qualifying exam", "The whole job, for twenty minutes, on a busy floor.",
        (), Exam("busy-floor", 80, minutes=20),
    ),
)  # fmt: skip


def lessons_of(stage: Stage) -> list[LessonHead]:
    return [lesson_head(name) for name in stage.lessons]


def is_passed(progress: ProgressFile, stage: Stage) -> bool:
    if stage.exam:
        return stage.key in progress.record.stages
    return all(progress.lesson_state(name) == "finished" for name in stage.lessons)


def current_stage(progress: ProgressFile) -> Stage | None:
    """None once the trainee has qualified."""
    return next((stage for stage in STAGES if not is_passed(progress, stage)), None)


def may_sit(progress: ProgressFile, stage: Stage) -> bool:
    """Any exam may be taken early, except the last."""
    return bool(stage.exam) and (stage is not STAGES[-1] or all(is_passed(progress, each) for each in STAGES[:-1]))


def judge(progress: ProgressFile, attempt: Attempt) -> tuple[Stage, list[str]] | None:
    """The stage that an attempt was the test of, if any, and why it failed. With no such reason the stage is passed."""
    stage = next((each for each in STAGES if each.key == attempt.stage), None)
    if not stage or not stage.exam:
        return None
    failings = stage.exam.failings(attempt) if may_sit(progress, stage) else ["an earlier stage is still to be passed"]
    if not failings:
        progress.pass_stage(stage.key)
    return stage, failings


def first_minutes(scenario: Scenario, minutes: int) -> Scenario:
    """A journal keeps the setup beside the text, so the shorter floor is also the one that resumes and has a par."""
    setup = scenario.setup
    return replace(scenario, setup=structs.replace(setup, end=min(setup.end, setup.start + minutes * MINUTE)))


def fresh_seed(history: Iterable[Attempt]) -> int:
    played = {each.seed for each in history}
    while (seed := secrets.choice(_SEEDS)) in played:
        pass
    return seed
