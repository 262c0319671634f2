"""A scorecard's figures in words, as the window and the page both show them."""

from typing import NamedTuple

from terminal.engine.clock import SECOND
from terminal.engine.events import BreachKind
from terminal.engine.prices import show_money
from terminal.english import counted
from terminal.floor.policy import Policy
from terminal.review import formula
from terminal.review.formula import Figures, Skill
from terminal.review.moments import Cause, Moment, dollars
from terminal.review.scorecard import Scorecard
from terminal.view.worth import FULL_LOTS, HEDGE_WITHIN, SAFE_LOTS

TITLES = {"compliance": "Compliance", "service": "Service", "profit": "Profit", "risk": "Risk"}
KINDS = {"breach": "BREACH", "slow": "SLOW", "price": "PRICE", "quote": "QUOTE", "inventory": "KEPT", "risk": "RISK"}
BREACH_TITLES: dict[BreachKind, str] = {
    "priority": "Trading ahead of someone who was due first",
    "trade-through": "Trading through the NBBO",
    "short-sale": "Selling short on a down tick",
    "backing-away": "Backing away from a firm quote",
    "no-market": "Keeping no two-sided market",
    "display": "Not displaying a customer's limit",
    "position-limit": "Going over the position limit",
}
# A title and advice.
CAUSES: dict[Cause, tuple[str, str]] = {
    "breach": ("Breaches", "Look at the book, the other window and the NBBO before you press Enter."),
    "slow": ("Orders left waiting", "Work each order within about 8 seconds, the oldest first."),
    "unimproved": ("Ticks withheld", "A retail order still pays at a tick better, and the customer is owed your best."),
    "quote": ("A poor market", "Keep 3 lots a side at the best. A peg does it for you."),
    "ducked": ("Orders handed on", "Stand by your own quote when it is as good as another's."),
    "overpaid": ("Too generous", "An institution or a fast trader gets what is due and no more."),
    "needless": ("Dear layoffs", "Lay off only what is a risk, and on the market with the best price."),
    "unhedged": ("Informed shares kept", "Pass on what an informed order leaves you with, within 20 seconds."),
    "position": ("Large positions", "Bring each position back within a safe size."),
}  # fmt: skip
SERIES = {"profit": "P&L", "spread": "Spread earned", "inventory": "Inventory", "robot": "P&L at par"}
SKILLS: dict[Skill, str] = {
    "rules": "keeping the rules",
    "speed": "speed",
    "improvement": "improving the orders that would pay for it",
    "market": "the market that it made",
    "care": "care with money",
    "position": "keeping positions small",
}
_NONE = "–"


class FigureLine(NamedTuple):
    name: str
    value: str
    tip: str
    skill: Skill | None = None  # the one that it counts toward


def _figure(value: float | None, form: str) -> str:
    return _NONE if value is None else form.format(value)


def cost_text(moment: Moment) -> str:
    return f"-{moment.points:.1f} points" if moment.points >= 0.05 else "no points"


def against_par(total: float, par: float | None) -> str:
    return _NONE if par is None else f"{round(total - par, 1) + 0:+.1f}"


def terms_text(policy: Policy) -> str:
    return f"{policy.mode}, {policy.assistance}, formula {formula.VERSION}"


def lines_of(card: Scorecard) -> dict[str, list[FigureLine]]:
    """By part."""
    tip = "Each halves what is left of compliance"
    kinds = (
        FigureLine(kind.capitalize(), f"{card.breaches.get(kind, 0):,}", title) for kind, title in BREACH_TITLES.items()
    )
    return {
        "compliance": [FigureLine("Breaches", f"{card.figures.breaches:,}", tip, "rules"), *kinds],
        "service": _service(card.figures),
        "profit": _profit(card.figures),
        "risk": _risk(card.figures),
    }


def _service(figures: Figures) -> list[FigureLine]:
    none, full = (wait // SECOND for wait in formula.WAIT)
    at_best = _figure(figures.at_best, "{:.0%}") + (f" × {figures.lots_at_best:.0f}" if figures.best_time else "")
    return [
        FigureLine(
            "Time to execute",
            _figure(figures.seconds_to_execute, "{:,.1f} s"),
            f"From receipt to fill, over customers' shares. An order in a window earns full marks in {full} seconds, "
            f"and none after {none}",
            "speed",
        ),
        FigureLine(
            "Manual wait", _figure(figures.manual_seconds, "{:,.1f} s"), "The average stay in manual-ex", "speed"
        ),
        FigureLine(
            "Improved",
            f"{figures.afforded:.0f} of {figures.affordable:.0f}" if figures.affordable else _NONE,
            "Of the orders that would still have paid at a tick better, those that got it. "
            f"{formula.IMPROVED[1]:.0%} earns full marks. Improving informed orders counts against it",
            "improvement",
        ),
        FigureLine(
            "Effective/quoted",
            _figure(figures.effective_to_quoted, "{:.0%}"),
            "The spread that customers paid, against the NBBO's when their orders arrived. 70% earns full marks",
        ),
        FigureLine(
            "Realized/quoted",
            _figure(figures.realized_to_quoted, "{:.0%}"),
            "What was left of that spread five minutes later. It is mostly luck, and is not scored",
        ),
        FigureLine(
            "Two-sided",
            _figure(figures.two_sided, "{:.0%}"),
            "The time with a round lot on each side",
            "market" if figures.two_sided_time < figures.open_time else None,
        ),
        FigureLine(
            "Width",
            _figure(figures.width, "{:,.1f}×"),
            f"The quote's spread against the away markets'. Up to {formula.WIDTH[1]:g} times counts in full",
            "market" if (figures.width or 0) > formula.WIDTH[1] else None,
        ),
        FigureLine(
            "At the best",
            at_best,
            "The time at the away markets' best price or better, and the lots shown there. "
            f"{FULL_LOTS} lots for {formula.AT_BEST[1]:.0%} of the time earns full marks",
            "market",
        ),
    ]


def _profit(figures: Figures) -> list[FigureLine]:
    profit, spread, inventory = map(show_money, figures.in_cents)
    stake = max(figures.at_stake, formula.LEAST_AT_STAKE)
    none, full = (dollars(round(each * stake)) for each in formula.GIVEN_AWAY)
    allowed = f". With this much trading, {full} given away in all still earns full marks, and {none} earns none"
    allowed += f". No one slip counts for more than {dollars(round(formula.LARGEST_SLIP * stake))}"
    return [
        FigureLine(
            "P&L", profit, "Profit and loss, with positions valued at the away markets' middle. It is not scored"
        ),
        FigureLine("Spread", spread, "Spread earned: what each trade made against the middle at that moment"),
        FigureLine("Inventory", inventory, "What positions gained or lost as the market moved"),
        FigureLine(
            "On offer",
            dollars(figures.on_offer),
            "Half the spread on each share that it chose to trade here",
        ),
        FigureLine(
            "Overpaid",
            dollars(figures.overpaid),
            f"Prices better than an order could earn back{allowed}",
            "care" if figures.overpaid else None,
        ),
        FigureLine(
            "Not laid off",
            dollars(figures.unhedged),
            f"The cost of keeping informed orders' shares for more than {HEDGE_WITHIN // SECOND} seconds, which "
            f"befell {figures.kept:.0f} of {figures.to_lay_off:,}{allowed}",
            "care" if figures.unhedged else None,
        ),
        FigureLine(
            "Layoff waste",
            dollars(figures.needless),
            f"The cost of laying off shares that were no risk{allowed}",
            "care" if figures.needless else None,
        ),
        FigureLine(
            "A minute later",
            show_money(figures.marked_out - figures.forfeited),
            "What its trades had made a minute later, less any spread earned in a breach. "
            f"Breaking even earns half marks, and {formula.MARKED_OUT[1]:.0%} of what was on offer earns all",
        ),
    ]


def _risk(figures: Figures) -> list[FigureLine]:
    none, full = formula.EXCESS_LOTS
    return [
        FigureLine(
            "Beyond safe",
            f"{figures.excess_lots:,.1f} lots",
            f"Held beyond a safe position (usually {SAFE_LOTS} lots a stock) for over {formula.RISK_GRACE // SECOND} "
            f"seconds, averaged over time. {full:g} earns full marks, and {none:g} none",
            "position",
        ),
        FigureLine("Average position", f"{figures.average_lots:,.1f} lots", "Long or short, over time and stocks"),
        FigureLine("Largest position", f"{figures.largest_lots:,.1f} lots", "In any stock"),
        FigureLine("Drawdown", dollars(figures.drawdown), "The deepest fall of P&L from an earlier high"),
        FigureLine("Own trades", f"{figures.trades:,}", "Trades for its own account, layoffs included"),
    ]


def weak_skills(card: Scorecard) -> set[Skill]:
    """Those that are low enough to cut every part."""
    return {skill for skill, mark in formula.skills(card.figures).items() if mark < formula.WEAKEST[1]}


def duty_text(card: Scorecard) -> str:
    """Why every part was cut, or that none was."""
    figures, told = card.figures, []
    if not card.has_stock:
        return "It has no stock, so there is nothing to score."
    if card.person and card.person_percent < 99.5:
        brief = ", too briefly to count in full" if figures.presence < 1 else ""
        told.append(f"A person held it for {card.person_percent:.0f}% of the time{brief}, and only that is scored.")
    elif figures.presence < 1:
        told.append("The floor was too short to count in full.")
    if card.hints:
        told.append(f"Took {counted(card.hints, 'hint')}.")
    counts = {"done lawfully": figures.handled, "in breach": figures.mishandled, "left waiting": figures.left}
    work = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    told.append(f"Orders: {work}." if work else "No order waited for it.")
    skill, mark = formula.weakest(figures, card.weights)
    if mark < formula.WEAKEST[1]:
        told.append(f"Weakest skill: {SKILLS[skill]}, at {mark:.0%}.")
    cut = "Every part counts in full." if card.duty > 0.995 else f"That cuts every part to {card.duty:.0%}."
    return " ".join([*told, cut])
