"""Which drill comes next, and how the run is going."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import Protocol

from msgspec import Struct

from terminal.engine.commands import Command
from terminal.english import listed
from terminal.training.lesson_heads import lesson_head
from terminal.training.skills import FOILS, SKILLS

USUAL_LENGTH = 10
PASS_PERCENT = 80
_MISSES_NAMED = 3
_FOIL_EVERY = 3  # questions; often enough that missing them all is no pass


class DrillAnswer(Struct, frozen=True, omit_defaults=True):
    """Enough to judge an answer again. Hand-ins store it by its fields' names."""

    shares: tuple[int, ...] = ()
    price: int = 0
    moves: tuple[tuple[int, Command], ...] = ()  # each with how long after the order came


class AnswerLog(Protocol):
    """Such as a trainee's `ProgressFile`."""

    trouble: str

    def weight(self, rule: str) -> float: ...

    def add(self, answers: Iterable[tuple[str, bool]]) -> None: ...


def needs_foils(rules: Sequence[str]) -> bool:
    return 2 * sum(rule in FOILS for rule in rules) > len(rules)


class DrillRun:
    """A run of drills, endless unless it has a length. With the same seed and the same record it is the same run.

    If one answer would meet most of its rules, it mixes in `foils`, so that the trainee has to read each question.
    """

    def __init__(
        self, progress: AnswerLog, rules: Sequence[str], seed: int, *,
        lean: bool = True, length: int = 0, foils: bool = True,
    ) -> None:  # fmt: skip
        self.progress, self.seed, self.length = progress, seed, length
        self.rules, self._lean = rules, lean
        self._has_foils = foils and needs_foils(rules)
        self.drill = SKILLS[rules[0]].drill
        self.asked: Counter[str] = Counter()  # by rule
        self.missed: Counter[str] = Counter()
        self.on_answer: Callable[[DrillAnswer], None] = lambda answer: None
        self.number = self.answered_before = 0
        self.rule = ""
        self.tried = self.right = self.streak = 0

    @property
    def at_last(self) -> bool:
        return 0 < self.length <= self.number

    @property
    def place(self) -> str:
        return f"{self.number} of {self.length}" if self.length else str(self.number)

    def draw(self) -> Random:
        """Choose the next drill's rule, and return the random stream to make it with."""
        self.number += 1
        rng = Random(f"{self.seed}/{self.number}")
        weights = [self.progress.weight(rule) if self._lean else 1 for rule in self.rules]
        self.rule = rng.choices(self.rules, weights)[0]
        group, place = divmod(self.number - 1, _FOIL_EVERY)
        if self._has_foils and place == Random(f"{self.seed}/foil {group}").randrange(_FOIL_EVERY):
            self.rule = rng.choice(FOILS.get(self.rule, (self.rule,)))
        return rng

    def mark(self, right: bool, answer: DrillAnswer | None = None) -> None:
        self.tried += 1
        self.right += right
        self.asked[self.rule] += 1
        self.missed.update([] if right else [self.rule])
        self.streak = self.streak + 1 if right else 0
        self.progress.add([(self.rule, right)])
        self.on_answer(answer or DrillAnswer())

    @property
    def score_line(self) -> str:
        streak = f", {self.streak} in a row" if self.streak > 1 else ""
        return f"{self.right} of {self.tried} right{streak}" if self.tried else "No answers yet"

    # The summary

    @property
    def _least(self) -> int:
        """The answers that a pass needs. Homework that is taken up again is judged here on what was left of it."""
        return self.length - self.answered_before if self.length else USUAL_LENGTH

    @property
    def passed(self) -> bool:
        return self.tried >= self._least and 100 * self.right >= PASS_PERCENT * self.tried

    @property
    def pass_mark(self) -> str:
        return f"A pass is {PASS_PERCENT}% right, of {'' if self.length else 'at least '}{self._least}."

    @property
    def result_line(self) -> str:
        return f"{self.right} of {self.tried} right"

    @property
    def weakest(self) -> str:
        """The rule that was missed most. There must be one."""
        return self.missed.most_common(1)[0][0]

    @property
    def advice(self) -> list[str]:
        """What was missed, and what to do about it."""
        short = [f"You stopped {self._least - self.tried} short."] * (self.tried < self._least)
        if not self.missed:
            return [" ".join([*short, "Nothing was missed."])]
        misses = [f"{SKILLS[rule].title} ({count})" for rule, count in self.missed.most_common()]
        again = f"“{lesson_head(SKILLS[self.weakest].lesson).title}” teaches the first of these."
        return [" ".join([*short, f"Missed: {listed(misses, 'and', _MISSES_NAMED)}."]), again]
