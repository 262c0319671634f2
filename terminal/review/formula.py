"""From a seat's figures to its total out of 100. docs/scoring.md sets the same formula out in words."""

from collections.abc import Mapping

from msgspec import Struct

from terminal.engine.clock import SECOND
from terminal.engine.prices import to_cent

USUAL_WEIGHTS = {"compliance": 35.0, "service": 30.0, "profit": 20.0, "risk": 15.0}
KEPT_AFTER_BREACH = 0.8
KEPT_BY_AN_ONLOOKER = 0.25
TRADES_A_DEED = 20  # for so many trades, one thing is to be done by hand

# Each scale gives the figure that earns nothing, then the one that earns full marks.
WAIT = (60 * SECOND, 10 * SECOND)
BY_HAND = (0.0, 1 / 3)
IMPROVED = (0.0, 0.5)
EFFECTIVE = (1.3, 0.7)
PROFIT = (-1.0, 1.0)
AVERAGE_LOTS = (50, 10)
LARGEST_LOTS = (100, 30)


class Figures(Struct, frozen=True, kw_only=True):
    """All that is measured of one seat. Money is in millionths of a dollar and time in nanoseconds."""

    breaches: int = 0
    # Orders that came its way
    handled: int = 0  # by hand, with no breach
    mishandled: int = 0
    neglected: float = 0  # left waiting; each counts for what it lacks of full marks on the WAIT scale
    left: int = 0  # how many those were
    lapsed: int = 0  # those that ran out their time in auto-ex, or that it left unanswered in the crowd
    answered: int = 0  # how many of those handled were calls in the crowd
    unanswered: int = 0  # and how many of those that lapsed
    ventures: int = 0  # what else it did by hand: layoffs, openings, and calls for others' orders
    waits: int = 0  # spells in the manual-ex window
    promptness: float = 0  # the sum of their marks on the WAIT scale
    waited: int = 0
    longest_wait: int = 0
    # Customers' marketable orders that it filled
    shares_filled: int = 0
    share_time: int = 0  # the sum over those shares of the time that each took
    shares_priced: int = 0  # those filled while the NBBO was normal, of which the next three speak
    shares_improved: int = 0
    effective: int = 0  # the sum over shares of twice the distance from the middle of the NBBO
    quoted: int = 0  # and of the NBBO's spread
    # Its own account
    trades: int = 0
    spread_earned: int = 0
    inventory: int = 0
    on_offer: int = 0  # half the quoted spread on every share that it traded here
    forfeited: int = 0  # spread earned in a breach
    average_lots: float = 0
    largest_lots: float = 0
    drawdown: int = 0

    @property
    def profit(self) -> int:
        return self.spread_earned + self.inventory

    @property
    def in_cents(self) -> tuple[int, int, int]:
        """Profit, spread earned and inventory, rounded so that they still add up."""
        return to_cent(self.profit), to_cent(self.spread_earned), to_cent(self.profit) - to_cent(self.spread_earned)

    @property
    def took_part(self) -> bool:
        return bool(self.handled or self.mishandled or self.trades or self.shares_filled)

    @property
    def seconds_to_execute(self) -> float | None:
        return _ratio(self.share_time / SECOND, self.shares_filled)

    @property
    def manual_seconds(self) -> float | None:
        return _ratio(self.waited / SECOND, self.waits)

    @property
    def improved(self) -> float | None:
        return _ratio(self.shares_improved, self.shares_priced)

    @property
    def effective_to_quoted(self) -> float | None:
        return _ratio(self.effective, self.quoted)


def _ratio(part: float, whole: float) -> float | None:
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


def duty(figures: Figures) -> float:
    """The share of its work that the seat did lawfully. It multiplies every part, so no weighting rewards a shirker."""
    if not figures.took_part:
        return 0.0
    failed = figures.mishandled + figures.neglected
    return (1 - failed / max(1, figures.handled + failed)) * attention(figures)


def attention(figures: Figures) -> float:
    """To leave everything to a peg and the timers is lawful, but it is not the job."""
    return KEPT_BY_AN_ONLOOKER + (1 - KEPT_BY_AN_ONLOOKER) * min(efforts(figures).values())


def efforts(figures: Figures) -> dict[str, float]:
    """Each from 0 to 1. They are kept apart so that being busy in one place hides no idleness in another."""
    return {
        "initiative": min(1.0, (figures.handled + figures.ventures) / max(1, figures.trades / TRADES_A_DEED)),
        "windows": _worked(figures.handled - figures.answered, figures.lapsed - figures.unanswered),
        "crowd": _worked(figures.answered, figures.unanswered),
    }


def _worked(worked: int, lapsed: int) -> float:
    """One is given free, so that a stray order or two costs nothing."""
    return scale((worked + 1) / (worked + 1 + lapsed), BY_HAND)


def marks(figures: Figures) -> dict[str, float]:
    """Each part from 0 to 1."""
    compliance = KEPT_AFTER_BREACH**figures.breaches
    return {
        "compliance": compliance,
        "service": _service(figures),
        "profit": compliance * _profit(figures),
        "risk": (scale(figures.average_lots, AVERAGE_LOTS) + scale(figures.largest_lots, LARGEST_LOTS)) / 2,
    }


def _service(figures: Figures) -> float:
    speed = figures.promptness / figures.waits if figures.waits else 1.0
    ratio = figures.effective_to_quoted
    price = scale(figures.improved or 0, IMPROVED) + scale(1 if ratio is None else ratio, EFFECTIVE)
    return speed / 2 + price / 4


def _profit(figures: Figures) -> float:
    lawful = figures.profit - figures.forfeited
    return scale(lawful / max(figures.on_offer, 1), PROFIT)


def points(figures: Figures, weights: Mapping[str, float]) -> dict[str, float]:
    done = duty(figures)
    return {part: done * weights[part] * mark for part, mark in marks(figures).items()}


def total(figures: Figures, weights: Mapping[str, float]) -> float:
    return sum(points(figures, weights).values())
