"""All that is reported of a journal, read in one pass."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from terminal.engine import events as ev
from terminal.engine.clock import show_time
from terminal.engine.prices import decimal, to_cent
from terminal.engine.setup import Setup
from terminal.errors import BadInput
from terminal.floor.goal_terms import goal_terms
from terminal.floor.journal import JournalReader
from terminal.floor.policy import Policy
from terminal.floor.result import Result
from terminal.progress import Progress
from terminal.review import formula
from terminal.review.goal import GoalJudge, GoalResult
from terminal.review.par import journal_pars, runs_for
from terminal.review.quality import ExecutionQuality, QualityRow
from terminal.review.ranking import ranked
from terminal.review.scorecard import Scorecard, Scorer
from terminal.scenario.model import Scenario

ReportedEvent = ev.OrderChanged | ev.Traded | ev.LaidOff | ev.Breached | ev.Exclusion | ev.Awarded
_MONEY = ("forfeited", "on_offer", "overpaid", "unhedged", "needless", "marked_out")
_BATCH = 500
_SOON = 15_000  # events that can be run again in about half a second


@dataclass
class Report:
    journal: Path
    setup: Setup
    title: str
    seed: int
    until: int
    finished: bool
    damage: str
    seats: list[str]  # see `own_seats`
    cards: list[Scorecard]  # the best first
    result: Result
    records: list[ReportedEvent]
    policy: Policy
    quality: list[QualityRow]
    events: int
    robots: dict[str, Scorecard] = field(default_factory=dict)  # the cards at par
    no_robot: str = ""  # why the robot could not be run
    seat_only: bool = False  # of a trainee's copy, which has one card and no seed, so its robot cannot be run
    graded_pars: dict[str, float] = field(default_factory=dict)  # for such a copy, as its host found them
    goals: dict[str, GoalResult] = field(default_factory=dict)  # by seat, if the floor has one

    def card(self, seat: str) -> Scorecard:
        return next(card for card in self.cards if card.seat == seat)

    def par(self, seat: str) -> float | None:
        return self.robots[seat].total if seat in self.robots else self.graded_pars.get(seat)

    def seats_for_par(self, seat: str) -> set[str]:
        """Every seat, if that is quick. Otherwise this one and those that people held."""
        everyone = {card.seat for card in self.cards}
        return everyone if self.events * len(runs_for(self.setup, everyone)) <= _SOON else {seat, *self.seats}

    @property
    def span(self) -> str:
        """Such as `10:00:00 to 10:20:00`."""
        cut = "" if self.finished else f" (of {show_time(self.setup.end)})"
        return f"{show_time(self.setup.start)} to {show_time(self.until)}{cut}"

    def add_robots(self, seats: Collection[str], progress: Progress | None = None) -> None:
        """Find these seats' par and rank against it, or say why there is none."""
        if self.seat_only:
            return
        try:
            self.robots |= journal_pars(self.journal, set(seats) - set(self.robots), self.until, progress)
            self.cards = ranked(self.cards, {seat: card.total for seat, card in self.robots.items()})
            self.no_robot = ""
        except BadInput as error:
            self.no_robot = f"There is no par: the robot needs the scenario and its recording to run again. {error}"

    @contextmanager
    def saving(self, path: Path) -> Iterator[Path]:
        """Make a file's folder, and turn a failure to write the file into BadInput."""
        try:
            if path.exists() and self.journal.exists() and path.samefile(self.journal):
                raise BadInput("this is the journal itself, so choose another name for the report", str(path))
            path.parent.mkdir(parents=True, exist_ok=True)
            yield path
        except (FileExistsError, NotADirectoryError):
            raise BadInput("this is not a folder", str(path.parent)) from None
        except OSError as error:
            raise BadInput(f"the file cannot be written ({error.strerror or error})", str(path)) from None

    def data(self) -> dict[str, Any]:
        """What `pace report --json` prints."""
        scores = {card.seat: _score(card) | {"rank": rank} for rank, card in enumerate(self.cards, 1)}
        for seat, score in scores.items():
            score["person_percent"] = round(self.card(seat).person_percent, 2)
            score["hints"] = self.card(seat).hints
            score |= {"mode": self.policy.mode, "assistance": self.policy.assistance, "par": self.par(seat)}
            score["robot"] = _score(self.robots[seat]) if seat in self.robots else None
            if goal := self.goals.get(seat):
                score["goal"] = {
                    "met": goal.met,
                    "parts": {part.key: part.met for part in goal.parts},
                    "why": goal.text,
                }
        notes = {"damage": self.damage, "no_robot": self.no_robot}
        scored = {"formula": formula.VERSION, "scores": scores}
        return self.result.data() | scored | {key: text for key, text in notes.items() if text}


def read_report(journal: Path, *, robot: bool = True, progress: Progress | None = None) -> Report:
    """Raises BadInput if none of it can be read. Otherwise it covers all that comes before any damage."""
    with JournalReader(journal) as reader:
        setup, records = reader.setup, []
        is_specialist = setup.roles().get(reader.heading.seat) == "specialist"
        only = [reader.heading.seat] if reader.heading.seat_only and is_specialist else None
        scenario = _scenario_of(reader)
        scorer, result = Scorer(setup, scenario.scoring, reader.tenures(), seats=only), Result(setup)
        judge = GoalJudge(setup, reader.heading.goal or goal_terms(scenario, reader.last_time))
        quality, count = ExecutionQuality(setup), 0
        events = reader.events(progress=progress)
        while batch := list(islice(events, _BATCH)):
            scorer.add(batch)
            result.add(batch)
            quality.add(batch)
            judge.add(batch)
            count += len(batch)
            records += [event for event in batch if isinstance(event, ReportedEvent)]
        report = Report(
            Path(journal), setup, setup.title or reader.name, reader.seed, reader.last_time, reader.finished,
            reader.damage, only or own_seats(reader),
            scorer.ranking(reader.last_time), result, records, reader.policy, quality.rows(), count,
            seat_only=only is not None,
        )  # fmt: skip
    goals = {card.seat: judge.result(card, report.until, finished=report.finished) for card in report.cards}
    report.goals = {seat: goal for seat, goal in goals.items() if goal}
    if robot:
        report.add_robots([card.seat for card in report.cards], progress)
    return report


def own_seats(reader: JournalReader) -> list[str]:
    """The specialists' seats that people held, or else the one that the scenario offers."""
    names = [each.name for each in reader.setup.specialists]
    first = next((each.name for each in reader.setup.specialists if each.symbols), names[0])
    usual = reader.heading.seat if reader.heading.seat in names else first
    return [name for name in names if name in reader.people] or [usual]


def _scenario_of(reader: JournalReader) -> Scenario:
    try:
        return reader.scenario()
    except BadInput:
        return Scenario(reader.setup)  # the events can still be scored, and each card shows the weights that it used


def scoring_of(reader: JournalReader) -> dict[str, float]:
    return _scenario_of(reader).scoring


def money(amount: int) -> str:
    return decimal(to_cent(amount))


def figures_of(card: Scorecard) -> dict[str, dict[str, Any]]:
    """What lies behind each part, under the names that the JSON and the CSV give it."""
    figures = card.figures
    return {
        "compliance": {"breaches": figures.breaches},
        "service": {
            "shares_filled": figures.shares_filled,
            "seconds_to_execute": _rounded(figures.seconds_to_execute),
            "manual_orders": figures.waits,
            "manual_seconds": _rounded(figures.manual_seconds),
            "share_improved": _rounded(figures.improved),
            "effective_to_quoted": _rounded(figures.effective_to_quoted),
            "realized_to_quoted": _rounded(figures.realized_to_quoted),
            "improved_when_affordable": _rounded(figures.improved_when_affordable),
            "two_sided": _rounded(figures.two_sided),
            "width": _rounded(figures.width),
            "at_best": _rounded(figures.at_best),
            "lots_at_best": _rounded(figures.lots_at_best),
        },
        "profit": dict(zip(("pnl", "spread_earned", "inventory"), map(decimal, figures.in_cents), strict=True))
        | {name: money(getattr(figures, name)) for name in _MONEY},
        "risk": {
            "average_lots": _rounded(figures.average_lots),
            "largest_lots": _rounded(figures.largest_lots),
            "drawdown": money(figures.drawdown),
            "excess_lots": _rounded(figures.excess_lots),
        },
    }


def _rounded(figure: float | None) -> float | None:
    return None if figure is None else round(figure, 3)


def _score(card: Scorecard) -> dict[str, Any]:
    moments = [
        {"time": show_time(each.time, millis=True), "kind": each.kind, "symbol": each.symbol, "order": each.order}
        | {"points": round(each.points, 1), "why": each.text}
        for each in card.moments
    ]
    return {
        "total": card.total,
        **card.points,
        "weights": {part: round(weight, 1) for part, weight in card.weights.items()},
        "duty": _rounded(card.duty),
        "skills": {skill: _rounded(mark) for skill, mark in formula.skills(card.figures).items()},
        "figures": figures_of(card),
        "moments": moments,
    }
