"""The moments at which a seat lost points. Those of one cause share, by size, what that cause cost the total."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from msgspec.structs import replace

from terminal.engine.clock import SECOND
from terminal.engine.prices import show_money
from terminal.review.formula import Figures, total

_LEAST_POINTS = 0.05  # less would be shown as none
SHOWN = 3
_LEAD_IN = 5 * SECOND

Kind = Literal["breach", "slow", "price", "quote", "inventory", "risk"]
Cause = Literal["breach", "slow", "unimproved", "quote", "ducked", "overpaid", "needless", "unhedged", "position"]


class Fault(NamedTuple):
    cause: Cause
    size: float  # in the unit of the figure that it adds to
    time: int
    symbol: str
    order: str
    text: str
    since: int = 0  # when the seat could first have acted on it


class Moment(NamedTuple):
    kind: Kind
    time: int
    replay_from: int  # early enough to take over and do better
    symbol: str
    order: str
    text: str
    points: float = 0
    cause: Cause = "breach"
    money: int = 0  # what it gave away, for the causes that are measured in money
    fault: Fault | None = None


_KINDS: dict[Cause, Kind] = {
    "breach": "breach", "slow": "slow", "unimproved": "price", "quote": "quote", "ducked": "quote",
    "overpaid": "price", "needless": "price", "unhedged": "inventory", "position": "risk",
}  # fmt: skip
IN_MONEY: tuple[Cause, ...] = ("overpaid", "needless", "unhedged")

# The figures as they would be with no fault of a cause. Causes that spoil one skill are mended together.
_MENDED: dict[tuple[Cause, ...], Callable[[Figures], Figures]] = {
    ("breach",): lambda f: replace(f, breaches=0, handled=f.handled + f.mishandled, mishandled=0, forfeited=0),
    ("slow",): lambda f: replace(f, promptness=f.stays, handled=f.handled + f.left, neglected=0),
    ("unimproved",): lambda f: replace(f, afforded=f.affordable),
    ("quote",): lambda f: replace(f, credit_time=f.open_time),
    ("ducked",): lambda f: replace(f, shares_ducked=0),
    IN_MONEY: lambda f: replace(
        f, overpaid=0, indulged=0, needless=0, unhedged=0, outsized=0, kept=0, marked_out=f.marked_out + f.given_away
    ),
    ("position",): lambda f: replace(f, excess_lots=0),
}


def dollars(amount: int) -> str:
    return show_money(amount, plus="")


def priced(faults: Iterable[Fault], figures: Figures, weights: Mapping[str, float], start: int) -> list[Moment]:
    """The costliest first. Their points add up to what the total would gain had none of them happened."""
    by_cause: defaultdict[Cause, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_cause[fault.cause].append(fault)
    found = {causes: [fault for cause in causes for fault in by_cause[cause]] for causes in _MENDED}
    present = [causes for causes in _MENDED if found[causes]]

    def total_with(kept: tuple[Cause, ...] = ()) -> float:
        mended = figures
        for causes in present:
            mended = mended if causes == kept else _MENDED[causes](mended)
        return total(mended, weights)

    # Each cause is weighed as if it were the only one, since the weakest skill hides the cost of the next weakest.
    best = total_with()
    alone = {causes: best - total_with(causes) for causes in present}
    overlap = (best - total(figures, weights)) / (sum(alone.values()) or 1)
    moments = []
    for causes in present:
        rate = alone[causes] * overlap / sum(fault.size for fault in found[causes])
        moments += [(fault.size, _moment(fault, rate * fault.size, start)) for fault in found[causes]]
    return [moment for _, moment in sorted(moments, key=lambda each: (-round(each[1].points, 6), -each[0]))]


def _moment(fault: Fault, points: float, start: int) -> Moment:
    cause, size, time, symbol, order, text, since = fault
    money = round(size) if cause in IN_MONEY else 0
    replay_from = max(since, time - _LEAD_IN, start)
    return Moment(_KINDS[cause], time, replay_from, symbol, order, text, points, cause, money, fault)


def costliest(moments: Sequence[Moment]) -> tuple[Moment, ...]:
    """A breach leads, if there was one. An order appears once, for its worst fault and with the points of them all."""
    merged: dict[object, Moment] = {}
    for place, moment in enumerate(sorted(moments, key=lambda each: each.kind != "breach")):
        worst = merged.get(key := moment.order or place)
        merged[key] = worst._replace(points=worst.points + moment.points) if worst else moment
    ranked = sorted(merged.values(), key=lambda each: -round(each.points, 6))
    first = [each for each in ranked if each.kind == "breach"][:1]
    told = (each for each in ranked if each.kind == "breach" or each.points >= _LEAST_POINTS)
    return (*first, *(each for each in told if each not in first))[:SHOWN]
