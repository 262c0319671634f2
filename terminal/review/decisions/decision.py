"""A reviewed decision, and a floor's worth of them."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from terminal.engine.commands import Command
from terminal.engine.setup import Setup
from terminal.review.decisions.careful import Subject
from terminal.review.decisions.grades import CREDIT, GRADES, POOR, Grade
from terminal.review.moments import Cause, Fault

Kind = Literal["execution", "quote", "layoff", "undone"]
RETRIED = ("order", "position", "quote")  # the matters that can be played again


class Luck(NamedTuple):
    """What the price did next to the shares that were at stake. It has no part in the grade."""

    shares: int  # negative if they gain from a fall
    move: int
    length: int  # a minute, or what was left of the floor

    @property
    def money(self) -> int:
        return self.shares * self.move


class NbboPoint(NamedTuple):
    time: int
    bid: int
    offer: int


@dataclass
class Decision:
    time: int
    entry: int  # how many of the journal's entries of that instant came before it
    kind: Kind
    subject: Subject
    situation: str  # what the seat was looking at, with no hint of the answer
    market: NbboPoint
    position: int
    played: Command | None = None  # None for a thing left undone
    better: Command | None = None  # the careful robot's; None if it would send nothing
    reason: str = ""  # the robot's
    grade: Grade = "good"
    faults: list[Fault] = field(default_factory=list)  # the worst first
    worth: int = 0  # what the command could be expected to make
    gain: int = 0  # what the better command would have added to the seat's own account
    served: int = 0  # and to its customers'
    points: float = 0
    luck: Luck | None = None

    @property
    def is_poor(self) -> bool:
        return self.grade in POOR

    @property
    def can_retry(self) -> bool:
        return self.is_poor and self.subject.matter in RETRIED

    @property
    def money(self) -> int:
        """What the better command was worth to whoever lost by this one."""
        return max(0, self.gain, self.served)


@dataclass
class Review:
    journal: Path
    setup: Setup
    title: str
    seat: str
    until: int
    decisions: list[Decision]  # in the order of time
    markets: dict[str, list[NbboPoint]]  # by symbol, each change of the NBBO
    luck: int  # what its positions gained as the market moved: the scorecard's inventory

    @property
    def mistakes(self) -> list[Decision]:
        """Every poor decision, the worst first."""
        poor = (each for each in self.decisions if each.is_poor)
        return sorted(poor, key=lambda each: (-GRADES.index(each.grade), -round(each.points, 1), -each.money))

    @property
    def mistakes_in_variety(self) -> list[Decision]:
        """The worst of each cause, then the second worst of each, and so on."""
        seen: Counter[Cause] = Counter()

        def turn(decision: Decision) -> int:
            seen[decision.faults[0].cause] += 1
            return seen[decision.faults[0].cause]

        return sorted(self.mistakes, key=turn)

    def by_cause(self) -> dict[Cause, list[Decision]]:
        """The poor decisions, with the cause that cost the most points first."""
        causes: dict[Cause, list[Decision]] = {}
        for each in self.mistakes:
            causes.setdefault(each.faults[0].cause, []).append(each)
        return dict(sorted(causes.items(), key=lambda cause: -round(sum(each.points for each in cause[1]), 1)))

    @property
    def counts(self) -> Counter[Grade]:
        return Counter(each.grade for each in self.decisions)

    @property
    def accuracy(self) -> float | None:
        """Out of 100. None if there was nothing to decide."""
        credits = [CREDIT[each.grade] for each in self.decisions]
        return 100 * sum(credits) / len(credits) if credits else None
