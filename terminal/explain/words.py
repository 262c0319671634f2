"""Steps, reasons and messages as sentences. A code that this release does not know is shown as it is."""

import re

from terminal.engine import events as ev
from terminal.engine.prices import CENT, DOLLAR, Side, is_fractional, show_price
from terminal.engine.steps import HOUSE, Part, Step
from terminal.explain.steps import HOWS, REASONS, SINGULAR_STEPS, STEPS

_FIELD = re.compile(r"\{(\w+)(?:\|(\w+))?\}")
KIND_TITLES = {"stock": "Stock", "trust-share": "Trust Share", "option": "Option"}
_SIDE_WORDS: dict[Side, dict[str, str]] = {
    "sell": {"bid": "bid", "bidding": "bidding", "below": "below"},
    "buy": {"bid": "offer", "bidding": "offering", "below": "above"},
}
_PARTS = {
    "book": "book", "auto": "auto", "exposed": "exposed", "manual": "manual", "locked-in": "locked in",
    "receiver": "as receiver", "cancelled": "cancelled",
}  # fmt: skip
_TOPICS = (
    ("229.01", "held-orders"), ("460(d)(i)", "standing-duties"), ("PCX 5.8(c).03", "pcoast"),
    ("PCX 5.8(c)", "priority"), ("229A", "rule-229a"), ("229B", "rule-229b"), ("155", "rule-229b"),
    ("229.05", "exposure"),
    ("229.07", "price-improvement"), ("229.10(a)(ii)", "print-protection"), ("229", "rule-229"), ("203", "rule-203"),
    ("126", "rule-126"), ("119", "crowd-rules"), ("120", "crowd-rules"),
    ("PCX 6", "crowd-rules"), ("X.Station", "crowd-rules"),
    ("PCX", "pcoast"),
)  # fmt: skip


def amount(difference: int, tick: int) -> str:
    """A difference of prices, such as `3¢` or `1/16`."""
    if not is_fractional(tick) and difference % CENT == 0 and abs(difference) < DOLLAR:
        return f"{difference // CENT}¢"
    return show_price(difference, tick)


def step_text(step: Step, side: Side, tick: int, seat: str = "") -> str:
    """`side` is the order's. The reader's own `seat` becomes "you"."""
    you = bool(seat) and step.who == seat
    fields = {
        **_SIDE_WORDS[side],
        "who": "you" if you else step.who,
        "Who": "You" if you else step.who,
        "whose": "your" if you else f"{step.who}'s",
        "Whose": "Your" if you else f"{step.who}'s",
        "theirs": "yours" if you else f"{step.who}'s",
        "shares": f"{step.shares:,}",
        "size": f"{step.size:,}",
        "other_shares": f"{step.other:,}",
        "price": show_price(step.price, tick),
        "other_price": show_price(step.other, tick),
        "gap": amount(step.price, tick),
        "other_gap": amount(step.other, tick),
    }

    def fill(field: re.Match[str]) -> str:
        return field[1 if you else 2] if field[2] else fields[field[1]]

    count, singular = SINGULAR_STEPS.get(step.code, ("", ""))
    template = singular if count and getattr(step, count) == 1 else STEPS.get(step.code)
    return _FIELD.sub(fill, template) if template else f"{_spelt_out(step.code)}."


def _spelt_out(code: str) -> str:
    return code.replace("-", " ").capitalize()


def reason_text(order: ev.OrderChanged, tick: int) -> str:
    """Why an order has its status, in a few words."""
    if template := REASONS.get(order.reason):
        quote, stop = show_price(order.quote_at_receipt, tick), show_price(order.stop, tick)
        text = template.format(quote=quote, stop=stop, owed=f"{order.owed:,}")
    elif order.reason:
        text = _spelt_out(order.reason)
    else:
        text = "Not marketable, so it rests on the book" if order.status == "booked" else order.status.capitalize()
    if order.stopped_at and order.open:
        stopped = f"Stopped at {show_price(order.stopped_at, tick)}"
        return f"{stopped}, {text.lower()}" if order.reason == "exposed" else f"{stopped}. {text}"
    return text


def rule_name(rule: str) -> str:
    """A paragraph as it is cited."""
    if rule == HOUSE:
        return "House rule"
    if rule.startswith("PCX "):
        return f"PCX Rule {rule.removeprefix('PCX ')}"
    return f"Rule {rule}" if rule[:1].isdigit() else rule


def help_topic(rule: str) -> str:
    return next((topic for start, topic in _TOPICS if rule.startswith(start)), "rules")


def how_text(how: str) -> str:
    return HOWS.get(how, how)


def part_text(part: Part, tick: int) -> str:
    price = f" at {show_price(part.price, tick)}" if part.price else ""
    return f"{part.party}  {part.shares:,} {_PARTS.get(part.how, part.how)}{price}"


def message_text(event: ev.Event, tick: int, seat: str) -> str:
    """A line for a list of messages; empty for an event that is no message."""
    match event:
        case ev.Announced() | ev.Notice():
            return event.text
        case ev.Refusal():
            return f"Refused: {event.why}"
        case ev.Breached():
            return _breach_text(event, tick, seat)
        case ev.PhaseChanged():
            done = {"pre-open": "waits for its opening", "open": "has opened", "halted": "is halted"}
            by = f" ({event.by})" if event.by else ""
            return f"{event.symbol} {done.get(event.phase, 'has closed')}{by}."
        case ev.LockElected():
            who = "You have" if event.by == seat else f"Post {event.by} has"
            return f"{who} turned locked-market auto-ex {'on' if event.on else 'off'} in {event.symbol}."
        case ev.Exclusion():
            return _exclusion_text(event)
    return ""


def _breach_text(breach: ev.Breached, tick: int, seat: str) -> str:
    step = breach.step
    text = step_text(step, "sell", tick, seat)  # a breach's sentence reads the same on either side
    by = "" if breach.by == seat else f" by {breach.by}"
    where = f" on order {breach.order}" if breach.order else f" in {breach.symbol}" * (breach.kind != "position-limit")
    return f"{breach.kind.capitalize()} breach{by}{where}. {text} ({rule_name(step.rule)})"


def _exclusion_text(record: ev.Exclusion) -> str:
    quotes = f"{record.market}'s quotes in {record.symbol}"
    if record.state == "requested":
        return f"Post {record.specialist} asks that {quotes} be left out of the NBBO: {record.reason}"
    if record.state == "excluded":
        return f"{quotes} are left out of the NBBO: {record.reason}"
    return f"{quotes} count in the NBBO again."
