"""From a seat's figures to its total out of 100. docs/scoring.md sets the same formula out in words."""

from collections.abc import Mapping
from typing import Literal

from msgspec import Struct

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.prices import DOLLAR, to_cent

VERSION = 2
USUAL_WEIGHTS = {"compliance": 35.0, "service": 30.0, "profit": 20.0, "risk": 15.0}
KEPT_AFTER_BREACH = 0.5
KEPT_BY_NO_SKILL = 0.5
LONG_ENOUGH = 5 * MINUTE  # in the seat, for a score to count in full
LONG_ENOUGH_IF_LATE = 10 * MINUTE  # or half of the floor so far, lest a few lucky orders stand for all of it
STAYED = 0.75  # and the share of the time since they first sat down
LEAST_AT_STAKE = 50 * DOLLAR  # so that a few cents on a quiet floor decide nothing
LARGEST_SLIP = 0.1  # of what is at stake, so that one slip, however large its order, does not cut duty
RISK_GRACE = 30 * SECOND
RISK_LEFT = 2 * MINUTE  # for which a position beyond safe counts on, if it is left to the robot

# Each scale gives the figure that earns nothing, then the one that earns full marks.
WAIT = (25 * SECOND, 8 * SECOND)
NEGLECT = (60 * SECOND, 10 * SECOND)
IMPROVED = (0.6, 0.9)
EFFECTIVE = (1.3, 0.7)
WIDTH = (4.0, 2.0)
AT_BEST = (0.1, 0.5)
GIVEN_AWAY = (0.2, 0.03)
LAID_OFF = (0.6, 0.9)
MARKED_OUT = (-0.4, 0.4)
EXCESS_LOTS = (2.0, 0.25)
WEAKEST = (0.0, 0.5)

Skill = Literal["rules", "speed", "improvement", "market", "care", "position"]
PART_OF: dict[Skill, str] = {
    "rules": "compliance", "speed": "service", "improvement": "service", "market": "service", "care": "profit",
    "position": "risk",
}  # fmt: skip


class Figures(Struct, frozen=True, kw_only=True):
    """All that is measured of one seat. Money is in millionths of a dollar and time in nanoseconds."""

    presence: float = 1  # under 1 if the seat was held too briefly, and 0 for a seat with no stock
    breaches: int = 0
    # Orders that came its way
    handled: int = 0  # in a window or in the crowd, with no breach
    mishandled: int = 0
    neglected: float = 0  # left in manual-ex; each counts for what it lacks of full marks on the NEGLECT scale
    left: int = 0  # how many those were
    stays: int = 0  # in its windows, and calls in the crowd
    promptness: float = 0  # the sum of their marks on the WAIT scale
    waits: int = 0  # the stays that reached manual-ex, of which the next two speak
    waited: int = 0
    longest_wait: int = 0
    affordable: float = 0  # orders on which a tick's improvement would still have paid
    afforded: float = 0  # and those of them that got it
    informed: float = 0  # orders that knew more, and whose price it chose before the market showed it
    indulged: float = 0  # and those of them that it improved all the same
    # Its customers' marketable orders
    shares_filled: int = 0
    share_time: int = 0  # the sum over those shares of the time that each took
    shares_priced: int = 0  # those that met a normal NBBO, of which the next four speak
    shares_improved: int = 0
    quoted: int = 0  # the sum over shares of the NBBO's spread at receipt
    effective: int = 0  # of twice the distance from its middle
    realized: int = 0  # and of twice the distance from the middle five minutes after the fill
    shares_by_hand: int = 0
    shares_ducked: int = 0  # handed to another specialist's quote while its own was as good
    # Its quote, summed over its stocks
    open_time: int = 0
    two_sided_time: int = 0
    width_time: float = 0  # while two-sided, its spread over the away markets'
    best_time: float = 0  # each side at their best price or better counts a half
    lot_time: float = 0  # and the lots that it showed there
    credit_time: float = 0  # the two-sided time, times each stock's mark on the AT_BEST scale
    # Its own account
    trades: int = 0
    spread_earned: int = 0
    inventory: int = 0
    on_offer: int = 0  # half the away markets' spread on every share that it chose to trade here
    at_stake: int = 0  # a tick on each of those shares, or an eighth of the spread if that is more
    forfeited: int = 0  # spread earned in a breach
    overpaid: int = 0
    unhedged: int = 0  # the loss to be expected of informed orders' shares that it kept
    needless: int = 0  # the cost of layoffs for which it had no reason
    to_lay_off: int = 0  # informed orders that left it with a position, and a way to lay it off
    kept: float = 0  # and those of them that it kept
    outsized: int = 0  # what single slips among those three cost beyond LARGEST_SLIP
    marked_out: int = 0  # what its chosen trades had made a minute later
    average_lots: float = 0
    largest_lots: float = 0
    excess_lots: float = 0  # beyond a safe position, summed over its stocks and averaged over time
    drawdown: int = 0

    @property
    def profit(self) -> int:
        return self.spread_earned + self.inventory

    @property
    def in_cents(self) -> tuple[int, int, int]:
        """Profit, spread earned and inventory, rounded so that they still add up."""
        return to_cent(self.profit), to_cent(self.spread_earned), to_cent(self.profit) - to_cent(self.spread_earned)

    @property
    def given_away(self) -> int:
        return self.overpaid + self.unhedged + self.needless

    @property
    def seconds_to_execute(self) -> float | None:
        return ratio(self.share_time / SECOND, self.shares_filled)

    @property
    def manual_seconds(self) -> float | None:
        return ratio(self.waited / SECOND, self.waits)

    @property
    def improved(self) -> float | None:
        return ratio(self.shares_improved, self.shares_priced)

    @property
    def improved_when_affordable(self) -> float | None:
        return ratio(self.afforded, self.affordable)

    @property
    def effective_to_quoted(self) -> float | None:
        return ratio(self.effective, self.quoted)

    @property
    def realized_to_quoted(self) -> float | None:
        return ratio(self.realized, self.quoted)

    @property
    def two_sided(self) -> float | None:
        return ratio(self.two_sided_time, self.open_time)

    @property
    def width(self) -> float | None:
        return ratio(self.width_time, self.two_sided_time)

    @property
    def at_best(self) -> float | None:
        return ratio(self.best_time, self.open_time)

    @property
    def lots_at_best(self) -> float | None:
        return ratio(self.lot_time, self.best_time)


def ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def scale(value: float, ends: tuple[float, float]) -> float:
    worst, best = ends
    return min(1.0, max(0.0, (value - worst) / (best - worst)))


def weights_of(scoring: Mapping[str, float]) -> dict[str, float]:
    """A scenario's weights, or the usual ones, scaled to add up to 100."""
    chosen = scoring if any(scoring.values()) else USUAL_WEIGHTS
    largest = max(chosen.values())
    shares = {part: chosen.get(part, 0) / largest for part in USUAL_WEIGHTS}
    return {part: 100 * share / sum(shares.values()) for part, share in shares.items()}


def skills(figures: Figures) -> dict[Skill, float]:
    """Each from 0 to 1. One that was never called for is at 1, and each count starts with one order done well."""
    quoting = figures.credit_time / figures.open_time if figures.open_time else 1.0
    # Improving blindly, whether all orders or some, raises both of these shares alike.
    judged = (figures.afforded + 1) / (figures.affordable + 1) - figures.indulged / (figures.informed + 1)
    given = (figures.given_away - figures.outsized) / max(figures.at_stake, LEAST_AT_STAKE)
    # A seat that meets few informed orders gives little money away, however blind it is to them.
    laid_off = 1 - figures.kept / (figures.to_lay_off + 3)  # so that the first one kept does not cut duty
    return {
        "rules": KEPT_AFTER_BREACH**figures.breaches,
        "speed": (figures.promptness + 1) / (figures.stays + 1),
        "improvement": scale(judged, IMPROVED),
        "market": quoting * (1 - figures.shares_ducked / max(1, figures.shares_by_hand)),
        "care": min(scale(given, GIVEN_AWAY), scale(laid_off, LAID_OFF)),
        "position": scale(figures.excess_lots, EXCESS_LOTS),
    }


def marks(figures: Figures) -> dict[str, float]:
    """Each part from 0 to 1."""
    skill = skills(figures)
    effective = scale(figures.effective_to_quoted or 0, EFFECTIVE)
    made = ratio(figures.marked_out - figures.forfeited, figures.on_offer)
    result = 1 if made is None else scale(made, MARKED_OUT)
    return {
        "compliance": skill["rules"],
        "service": (skill["speed"] + skill["improvement"] + effective + skill["market"]) / 4,
        "profit": (3 * skill["care"] + result) / 4,
        "risk": skill["position"],
    }


def weakest(figures: Figures, weights: Mapping[str, float]) -> tuple[Skill, float]:
    """Among the skills of the parts that carry weight."""
    weighted = [(skill, mark) for skill, mark in skills(figures).items() if weights[PART_OF[skill]]]
    return min(weighted, key=lambda each: each[1])


def served(figures: Figures) -> float:
    """The share of its orders that were neither breached on nor abandoned."""
    return (figures.handled + 1) / (figures.handled + 1 + figures.mishandled + figures.neglected)


def duty(figures: Figures, weights: Mapping[str, float]) -> float:
    """It multiplies every part, so that doing five sixths of the job well does not make up for ignoring the rest."""
    balance = KEPT_BY_NO_SKILL + (1 - KEPT_BY_NO_SKILL) * scale(weakest(figures, weights)[1], WEAKEST)
    return figures.presence * served(figures) * balance


def points(figures: Figures, weights: Mapping[str, float]) -> dict[str, float]:
    done = duty(figures, weights)
    return {part: done * weights[part] * mark for part, mark in marks(figures).items()}


def total(figures: Figures, weights: Mapping[str, float]) -> float:
    return sum(points(figures, weights).values())
