"""Manual execution as a pure function: what would trade, what is refused and what surveillance would record.

The engine, the ticket's warning, the coach and the robots all ask here. It is written for a sell meeting bids.
"""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from terminal.engine.commands import Execute
from terminal.engine.events import BreachKind, OrderChanged
from terminal.engine.prices import SIGN, price_problem, show_price
from terminal.engine.setup import Setup
from terminal.engine.steps import HOUSE, Interest, Step, StepCode, less, pace_paragraph, up_to


class ExecutionRules(Struct, frozen=True):
    """What the rulebook and the scenario decide of manual execution in one stock."""

    lot: int
    priority: Literal["unless-as-high", "by-time", "never"]
    in_turn: bool
    duties: bool
    customer_rule: str
    specialist_rule: str

    @classmethod
    def of(cls, setup: Setup, lot: int, *, sole: bool) -> "ExecutionRules":
        traits = setup.traits
        # Rule 229A is for stocks in which specialists compete.
        customer_rule = "119" if sole and traits.customer_rule.startswith("229A") else traits.customer_rule
        specialist_rule = traits.lock_in_rule if traits.demand else HOUSE
        return cls(lot, traits.priority, traits.in_turn, setup.rules.duties, customer_rule, specialist_rule)


class HeldOrder(Struct, frozen=True):
    """An order in the specialist's own auto-ex or manual-ex window."""

    order: OrderChanged
    locked_in: tuple[Interest, ...] = ()


class ExecutionContext(Struct, frozen=True):
    """An order in a window, and the market around it, as the specialist about to execute finds them."""

    order: OrderChanged
    by: str
    may: int  # the shares that are this specialist's to execute
    tick: int
    best: int  # the side of the NBBO that the order meets
    best_size: int
    last: int
    uptick: bool
    interest: tuple[Interest, ...]  # in priority; what is locked in to other orders is left out
    rules: ExecutionRules
    locked_in: tuple[Interest, ...] = ()
    undisplayed: tuple[tuple[Interest, bool], ...] = ()  # with whether each is all-or-none
    set_aside: int = 0  # the book's part of an OEW order
    covered: int = 0  # the price of a better quote, if an ITS commitment has just gone for the whole of it
    shorts: frozenset[str] = frozenset()  # the resting orders that are short sales
    far: int = 0  # the other side of the NBBO
    far_size: int = 0
    # As they came to their windows. There may be thousands, so they are read only as far as a finding needs.
    held: Iterable[HeldOrder] = ()  # on the order's side of this stock, itself among them
    far_held: Iterable[HeldOrder] = ()
    far_book: tuple[Interest, ...] = ()  # the booked orders on the order's own side, if an opposite order is held
    far_covered: int = 0

    @property
    def sign(self) -> int:
        """Times a price, larger is better for the order."""
        return -SIGN[self.order.side]

    def opposite(self) -> Iterable[HeldOrder]:
        return self.far_held

    def turned(self, other: HeldOrder) -> "ExecutionContext":
        """The same moment as an opposite held order finds it, for testing that side of a pair."""
        return replace(
            self, order=other.order, may=other.order.open, locked_in=other.locked_in, undisplayed=(), set_aside=0,
            best=self.far, best_size=self.far_size, interest=self.far_book, covered=self.far_covered,
            far=self.best, far_size=self.best_size, far_book=self.interest, far_covered=self.covered,
            held=self.far_held, far_held=self.held,
        )  # fmt: skip


class JudgedFill(Struct, frozen=True):
    party: str
    shares: int
    price: int
    source: Interest | None = None  # None when the specialist trades for itself
    locked_in: bool = False


class Verdict(Struct, frozen=True):
    refusal: str = ""
    fills: tuple[JudgedFill, ...] = ()
    breaches: tuple[tuple[BreachKind, Step], ...] = ()
    passed: tuple[Interest, ...] = ()  # bids that were due first, best first
    partner_breaches: int = 0  # in a pair, how many of the breaches, at their end, concern the other order

    @property
    def shares(self) -> int:
        return sum(fill.shares for fill in self.fills)

    @property
    def clean(self) -> bool:
        return not self.refusal and not self.breaches


def first_short_price(last: int, uptick: bool, tick: int) -> int:
    """The lowest price at which a short sale may trade."""
    return -(-last // tick) * tick if uptick else (last // tick + 1) * tick


def is_down_tick(price: int, last: int, uptick: bool) -> bool:
    return price < last or (price == last and not uptick)


def price_refusal(order: OrderChanged, price: int, tick: int, partner_stop: int = 0) -> str:
    """Why the order cannot trade, or be stopped, at this price; empty if it can."""
    sign = -SIGN[order.side]
    shown = show_price(price, tick)
    promised = price > 0 and price in (
        order.stopped_at,
        partner_stop,
    )  # an away quote that it was stopped at may be off the tick
    if not promised and (problem := price_problem(price, tick, order.symbol)):
        return problem
    if order.limit and sign * (price - order.limit) < 0:
        return f"{shown} is through the customer's limit of {show_price(order.limit, tick)} on order {order.id}."
    if order.stopped_at and sign * (price - order.stopped_at) < 0:
        return f"Order {order.id} is stopped at {show_price(order.stopped_at, tick)}, and {shown} is worse."
    return ""


def judge(context: ExecutionContext, command: Execute) -> Verdict:
    order, price, wanted = context.order, command.price, command.party.lower()
    for held in context.opposite() if wanted else ():
        if held.order.id.lower() == wanted:
            return _pair(context, context.turned(held), command)
    if refusal := price_refusal(order, price, context.tick):
        return Verdict(refusal)

    locked = [each for each in context.locked_in if context.sign * (each.price - price) >= 0]
    others = list(context.interest)
    for each in locked:
        others = less(others, each.party, each.price, each.shares)

    may, named, all_or_none = context.may, None, False
    if wanted and wanted != context.by.lower():
        named, all_or_none = _named(context, others, wanted, price)
        if named is None and not any(each.party.lower() == wanted for each in locked):
            verb = "bid" if order.side == "sell" else "offered"
            return Verdict(f"{command.party} has not {verb} {show_price(price, context.tick)} for this order.")
        if named and named.kind == "book":
            may += context.set_aside
        there = sum(each.shares for each in locked) + (named.shares if named else 0)
        shares = command.shares or min(may, there)
        if there < shares <= may:
            return Verdict(f"{command.party} is there for only {named.shares if named else there:,} shares.")
    else:
        shares = command.shares or may
    if refusal := _size_refusal(order, shares, may):
        return Verdict(refusal)

    fills = [JudgedFill(each.party, each.shares, each.price, each, locked_in=True) for each in up_to(locked, shares)]
    rest = shares - sum(fill.shares for fill in fills)
    if rest:
        if named and all_or_none and rest != named.shares:
            return Verdict(f"{named.party} is all or none, for {named.shares:,} shares.")
        fills.append(JudgedFill(named.party if named else context.by, rest, price, named))
    passed = _passed_over(context, others, price, named) if rest else []
    return Verdict("", tuple(fills), _breaches(context, fills, passed), tuple(passed))


def _pair(context: ExecutionContext, other: ExecutionContext, command: Execute) -> Verdict:
    """Two held orders trade with each other at one price, and each is judged as if it were the one executed."""
    price, sides = command.price, ((context, other), (other, context))
    free = [side.may - _locked_to_others(side, side.locked_in, price) for side, _ in sides]
    shares = command.shares or min(free) or min(context.may, other.may)
    for side, partner in sides:
        order = side.order
        if refusal := price_refusal(order, price, side.tick, partner.order.stopped_at):
            return Verdict(refusal)
        if refusal := _size_refusal(order, shares, side.may):
            return Verdict(refusal)
        if shares > side.may - (locked := _locked_to_others(side, side.locked_in, price)):
            shown = show_price(price, side.tick)
            return Verdict(f"{locked:,} shares of order {order.id} are locked in, and {shown} is no better.")
    judged = []
    for side, partner in sides:
        source = Interest(partner.order.id, "held", shares, price, is_agency(partner.order))
        fills = [JudgedFill(source.party, shares, price, source)]
        passed = _passed_over(side, list(side.interest), price, source)
        judged.append((fills, passed, _breaches(side, fills, passed)))
    (fills, passed, own), (_, _, partners) = judged
    return Verdict("", tuple(fills), own + partners, tuple(passed), len(partners))


def _locked_to_others(context: ExecutionContext, locked_in: tuple[Interest, ...], price: int) -> int:
    """The shares that a pair at this price cannot have. The holder's own lock-in yields."""
    return sum(e.shares for e in locked_in if e.party != context.by and context.sign * (e.price - price) >= 0)


def is_agency(order: OrderChanged) -> bool:
    return order.origin in ("firm", "broker") and "principal" not in order.flags


def could_have_traded(context: ExecutionContext, held: HeldOrder, price: int) -> bool:
    """Whether a held order, on either side, has a claim to a trade at this price."""
    order = held.order
    if not is_agency(order) or "aon" in order.flags or order.shares < context.rules.lot:
        return False
    best = context.best if order.side == context.order.side else context.far
    if any(bound and SIGN[order.side] * (price - bound) > 0 for bound in (order.limit, order.stopped_at, best)):
        return False
    if "short" in order.flags and is_down_tick(price, context.last, context.uptick):
        return False
    return order.open > sum(each.shares for each in held.locked_in if each.party != context.by)


def _is_promised(context: ExecutionContext, price: int) -> bool:
    """Whether this is the order's stop price, or a price that it was owed."""
    order = context.order
    owed_its_quote = order.owed or order.origin == "its" or order.status == "auto-ex"
    if price == order.stopped_at or (owed_its_quote and price == order.quote_at_receipt):
        return True
    return any(each.price == price for each in context.locked_in)


def _size_refusal(order: OrderChanged, shares: int, may: int) -> str:
    if not may:
        return f"No part of order {order.id} is yours to execute."
    if not 0 < shares <= may:
        return f"Only {may:,} shares of order {order.id} are {'open' if may == order.open else 'yours to execute'}."
    if "aon" in order.flags and shares != order.open:
        return f"Order {order.id} is all or none: it trades {order.open:,} shares or nothing."
    return ""


def _named(context: ExecutionContext, others: list[Interest], party: str, price: int) -> tuple[Interest | None, bool]:
    """The largest thing that the named party has offered at this price, and whether it is all-or-none."""
    offers = [
        (each, all_or_none)
        for each, all_or_none in (*((each, False) for each in others), *context.undisplayed)
        if each.party.lower() == party and context.sign * (each.price - price) >= 0
    ]
    return max(offers, key=lambda offer: (offer[0].shares, offer[0].kind == "call"), default=(None, False))


def _passed_over(
    context: ExecutionContext, others: list[Interest], price: int, named: Interest | None
) -> list[Interest]:
    sign = context.sign
    ahead = others[: others.index(named)] if named and named.kind == "book" and named in others else others
    bidding = [each for each in ahead if sign * (each.price - price) >= 0]
    if context.shorts and is_down_tick(price, context.last, context.uptick):
        bidding = [each for each in bidding if each.party not in context.shorts]  # they may not have this trade
    customers = [each for each in bidding if each.kind == "book" and each.customer]
    if context.order.status == "oew":
        # The parts were fixed by rule at receipt, so only customers beyond the book's part can be passed over.
        return customers if sum(each.shares for each in customers) > context.set_aside else []
    rivals = [] if named else _rivals_due(context, bidding)
    return [each for each in bidding if each in customers or each in rivals]


def _rivals_due(context: ExecutionContext, bidding: list[Interest]) -> list[Interest]:
    """Other specialists whom this one may not pass when it trades for itself."""
    by_time = context.rules.priority == "by-time"  # there a firm's own order ranks with the specialists
    specialists = [each for each in bidding if each.kind != "book" or (by_time and not each.customer)]
    own = next((each for each in specialists if each.party == context.by), None)
    if context.rules.priority == "unless-as-high":
        return [each for each in specialists if own is None or context.sign * (each.price - own.price) > 0]
    if by_time:
        earlier = specialists[: specialists.index(own)] if own else specialists
        return [each for each in earlier if each.kind != "call" and each.price == context.best]
    return []


def _breaches(
    context: ExecutionContext, fills: list[JudgedFill], passed: list[Interest]
) -> tuple[tuple[BreachKind, Step], ...]:
    found: list[tuple[BreachKind, Step]] = []
    price = fills[-1].price  # the worst for the order
    if priority := next(_out_of_priority(context, fills, passed), None):
        found.append(("priority", priority))
    if through := _traded_through(context, fills):
        found.append(("trade-through", replace(through, other=price)))
    elif beyond := _past_far_side(context, fills):
        found.append(("trade-through", beyond))
    short = "short" in context.order.flags or (fills[-1].party in context.shorts and not fills[-1].locked_in)
    if short and is_down_tick(price, context.last, context.uptick):
        found.append(("short-sale", Step("sold-short", HOUSE, price=context.last, other=price)))
    return tuple(found)


def _out_of_priority(context: ExecutionContext, fills: list[JudgedFill], passed: list[Interest]) -> Iterator[Step]:
    """Each one who should have had the trade. An execution is one breach, however many there are."""
    rules, price = context.rules, fills[-1].price
    for each in passed[:1]:
        code: StepCode = "passed-customer" if each.customer else "passed-specialist"
        rule = rules.customer_rule if each.customer else rules.specialist_rule
        yield Step(code, rule, each.party, each.shares, each.price, other=price)
    for own in (fill.price for fill in fills if fill.party == context.by):
        for held in context.opposite():
            if could_have_traded(context, held, own):
                yield Step("passed-held", rules.customer_rule, held.order.id, held.order.open, other=own)
    if earlier := earlier_in_turn(context, price):
        yield Step("out-of-turn", "229.01", earlier.id, earlier.open, other=price)


def earlier_in_turn(context: ExecutionContext, price: int) -> OrderChanged | None:
    """The first order that came to manual-ex before this one, on its side, and could have a trade at this price."""
    order = context.order
    if not context.rules.in_turn or order.status != "manual" or _is_promised(context, price):
        return None
    earlier = takewhile(lambda each: each.order.id != order.id, context.held)
    alike = (each for each in earlier if each.order.status == "manual")
    return next((each.order for each in alike if could_have_traded(context, each, price)), None)


def _past_far_side(context: ExecutionContext, fills: list[JudgedFill]) -> Step | None:
    """A standing duty: the holder does not buy for itself above the national offer."""
    far, sign = context.far, context.sign
    if not context.rules.duties or not far or (context.best and sign * (context.best - far) >= 0):
        return None
    for fill in fills:
        if fill.party == context.by and sign * (fill.price - far) > 0 and not _is_promised(context, fill.price):
            return Step("past-far-side", HOUSE, context.by, fill.shares, far, other=fill.price)
    return None


def still_due(context: ExecutionContext, quote: int, size: int, fills: list[JudgedFill]) -> int:
    """How many more shares the order must get at a quote, or better, before it may trade below it."""
    had = (*context.order.fills, *((fill.shares, fill.price) for fill in fills))
    return max(0, size - sum(shares for shares, price in had if context.sign * (price - quote) >= 0))


def _traded_through(context: ExecutionContext, fills: list[JudgedFill]) -> Step | None:
    order = context.order
    if order.stopped_at:
        return None
    covered = context.covered and context.sign * (context.best - context.covered) <= 0
    claims: list[tuple[StepCode, str, int, int]] = []
    if not covered:
        claims.append(("traded-through", HOUSE, context.best, context.best_size))
    if order.origin != "its":
        claims.append(("owed-unpaid", pace_paragraph(order.limit), order.quote_at_receipt, order.owed))
    for code, rule, quote, size in claims:
        if quote and context.sign * (fills[-1].price - quote) < 0 and (due := still_due(context, quote, size, fills)):
            return Step(code, rule, shares=min(due, order.open), price=quote, size=size)
    return None
