"""A decision in words, as the review, the puzzles and the coach all give it."""

from terminal.engine.clock import MINUTE
from terminal.engine.commands import Command
from terminal.engine.prices import show_money, show_price
from terminal.engine.setup import Setup
from terminal.review.decisions.careful import Subject
from terminal.review.decisions.decision import Decision, Kind
from terminal.review.decisions.grades import Grade
from terminal.scenario.spelling import spell
from terminal.view.seat import SeatView

GRADE_NAMES: dict[Grade, str] = {
    "best": "Best", "good": "Good", "inaccuracy": "Inaccuracy", "mistake": "Mistake", "blunder": "Blunder",
}  # fmt: skip
GRADE_TIPS: dict[Grade, str] = {
    "best": "What the careful robot does there",
    "good": "Another move that lost nothing worth counting",
    "inaccuracy": "A tick withheld, a short delay, or under $15 given away",
    "mistake": "An order or a quote left for long, or $15 or more given away",
    "blunder": "A breach, an abandoned order, or $75 or more given away",
}
KIND_NAMES: dict[Kind, str] = {
    "execution": "Executions", "quote": "Quotes", "layoff": "Layoffs", "undone": "Left undone",
}  # fmt: skip
NOTHING = "send nothing"
_WHY_NOTHING = {
    "order": "The order has no lawful price just now, or is better left.",
    "position": "No layoff is both needed and to be had at a fair price just now.",
    "quote": "The market that you were making needed no change.",
}


def why_nothing(subject: Subject) -> str:
    """Why the careful robot sends nothing."""
    return _WHY_NOTHING.get(subject.matter, "Nothing could be done about it at that moment.")


def situation_of(view: SeatView, subject: Subject) -> str:
    """One sentence, which gives no answer away."""
    if not subject.symbol:
        return "The floor as it stood."
    stock, position = view.stock(subject.symbol), view.position(subject.symbol)
    if order := view.working.get(subject.order):
        character = next((firm.character for firm in view.setup.firms if firm.name == order.sender), "mixed")
        sender = order.sender if character == "mixed" else f"{order.sender} ({character})"
        verb = "sell short" if "short" in order.flags else order.side
        price = stock.show(order.limit) if order.limit else "the market"
        return f"Order {order.id}: {sender} wants to {verb} {order.open:,} {order.symbol} at {price}."
    if call := stock.calls.get(subject.order):
        return f"Order {call.id}: {call.broker} asks the crowd, to {call.side} {call.shares:,} {call.symbol}."
    if subject.matter == "complaint":
        return f"{view.complaints[subject.order].market} has sent complaint {subject.order}, about {stock.symbol}."
    if subject.matter == "position":
        held = f"{'long' if position > 0 else 'short'} {abs(position):,}" if position else "flat in"
        return f"You are {held} {stock.symbol}."
    if subject.matter == "quote":
        own = stock.quotes.get(view.seat)
        if not own or not (own.bid or own.offer):
            return f"You have no quote in {stock.symbol}."
        bid, offer = (f"{stock.show(p)} × {n:,}" if p else "nothing" for p, n in (own.side("buy"), own.side("sell")))
        return f"In {stock.symbol} you bid {bid} and offer {offer}."
    if subject.matter == "opening":
        return f"{stock.symbol} waits to open."
    if subject.matter == "election":
        return f"Your elections in {stock.symbol}."
    return f"{subject.order or 'Your post'}, in {stock.symbol}."


def line_of(command: Command | None, setup: Setup, symbol: str) -> str:
    return spell(command, setup, symbol) if command else NOTHING


def played_text(decision: Decision, setup: Setup) -> str:
    if decision.played:
        return spell(decision.played, setup, decision.subject.symbol)
    subject = decision.subject
    if subject.order:
        return (
            f"left order {subject.order} waiting" if subject.matter == "order" else f"left {subject.order} unanswered"
        )
    if subject.matter == "position":
        return f"did not lay off {subject.symbol}"
    if subject.matter == "quote":
        return f"left the {subject.symbol} quote"
    return f"left API on in {subject.symbol}" if subject.matter == "election" else f"did nothing in {subject.symbol}"


def fault_text(decision: Decision) -> str:
    """What was wrong with it, or else why it was right."""
    if decision.is_poor:
        return decision.faults[0].text
    if decision.grade == "best":
        return decision.reason
    return "It broke no rule, and lost nothing worth counting."


def points_text(points: float) -> str:
    return f"+{points:.1f}" if points >= 0.05 else "0.0"


def luck_text(decision: Decision, tick: int) -> str:
    luck = decision.luck
    if luck is None:
        return "No shares of yours were at stake, so luck had no part in it."
    symbol = decision.subject.symbol
    span = "In the next minute" if luck.length == MINUTE else "By the end of the floor"
    if not luck.move:
        return f"{span} {symbol} ended where it began."
    moved = f"{'rose' if luck.move > 0 else 'fell'} {show_price(abs(luck.move), tick)}"
    verb = "bought" if luck.shares > 0 else "sold"
    if not decision.played:
        verb = "were long" if luck.shares > 0 else "were short"
    return f"{span} {symbol} {moved}: {show_money(luck.money)} on the {abs(luck.shares):,} that you {verb}."
