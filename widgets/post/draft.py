"""What Enter would do to the order in hand, worked out from the advice and from what the user has changed."""

from dataclasses import dataclass, field
from functools import cached_property

from terminal.engine import events as ev
from terminal.engine.commands import Book, Call, Command, Demand, Execute, Stop
from terminal.engine.judging import ExecutionContext, Verdict, earlier_in_turn, judge
from terminal.engine.prices import OTHER, QUOTE_WORD, SIGN, on_tick
from terminal.engine.steps import Interest
from terminal.english import listed
from terminal.view.advice import advise, can_trade, context_of, fair_price, keeping_price, next_move
from terminal.view.seat import SeatView
from widgets.kit.palettes import Tone
from widgets.post.phrases import against_quote, character_of, countdown
from widgets.post.post import Post

_PARTIES_OFFERED = 8


@dataclass
class Edits:
    """What the user has set. The rest follows the market."""

    shares: int | None = None
    price: int | None = None
    party: str | None = None


@dataclass
class TicketDraft:
    title: str
    verb: str = "Execute"
    command: Command | None = None
    shares: int = 0
    price: int = 0
    editable: bool = False
    party: str = ""
    parties: dict[str, str] = field(default_factory=dict)  # who could take the other side
    moved: int = 0  # what it would do to the seat's position
    against: tuple[str, Tone] = ("", "muted")
    note: str = ""
    refusal: str = ""
    claims: str = ""  # who else has a right to the order
    bookable: bool = False  # though Enter would execute it
    keep: int = 0  # the price that would keep it from them
    first: str = ""  # the order that must be dealt with before it


class OrderAdvice:
    """What the judge says of the order in hand. It is kept until the floor changes, so that typing stays quick."""

    def __init__(self, view: SeatView, order_id: str) -> None:
        self._view, self._id = view, order_id

    @cached_property
    def context(self) -> ExecutionContext:
        return context_of(self._view, self._id)

    @cached_property
    def move(self) -> Command | None:
        return advise(self._view, self._id) or next_move(self._view, self._id)

    @cached_property
    def keeping_price(self) -> int:
        return keeping_price(self._view, self._id)


def draft_of(post: Post, known: OrderAdvice, edits: Edits, *, helped: bool) -> TicketDraft | None:
    """Unless `helped` it has only what the user has set, and says nothing of whether that is right."""
    if order := post.view.working.get(post.order):
        if not post.view.mine_to_execute(order):
            why = "You sent it, so others execute it." if order.sender == post.view.seat else "No part of it is yours."
            return TicketDraft(_heading(order), note=why)
        return _guided(post, order, known, edits) if helped else _unaided(post, order, known.context, edits)
    interest = post.elsewhere(post.order)
    if isinstance(interest, ev.Owed):
        return _demand(post, interest, edits, helped)
    return _call(post, interest, edits, helped) if interest else None


def _heading(order: ev.OrderChanged) -> str:
    return f"Order {order.id}: {order.side} {order.open:,} {order.symbol}"


def _execution(post: Post, context: ExecutionContext, command: Execute) -> tuple[TicketDraft, Verdict]:
    order, verdict = context.order, judge(context, command)
    shares = command.shares or verdict.shares or context.may
    mine = sum(fill.shares for fill in verdict.fills if fill.party == context.by)
    stop = post.view.stock(order.symbol).show(order.stopped_at)
    return TicketDraft(
        _who_trades(post, order, verdict),
        "Pair" if any(each.order.id == command.party for each in context.opposite()) else "Execute",
        Execute(order.id, command.price, shares, command.party),
        shares,
        command.price,
        editable=True,
        party=command.party,
        parties=_parties(post, context, command.party),
        moved=-SIGN[order.side] * mine,
        note=f"Stopped at {stop}: that price or better." if order.stopped_at else "",
    ), verdict


def _unaided(post: Post, order: ev.OrderChanged, context: ExecutionContext, edits: Edits) -> TicketDraft:
    draft, _ = _execution(post, context, Execute(order.id, edits.price or 0, edits.shares or 0, edits.party or ""))
    draft.title = _heading(order)  # who would trade tells whether the price is one that can be had
    draft.claims = _claims(post, context, others_due=False)
    draft.bookable = bool(order.limit) and order.status == "manual" and order.origin != "its"
    if not edits.price:
        draft.command = None
    return draft


def _guided(post: Post, order: ev.OrderChanged, known: OrderAdvice, edits: Edits) -> TicketDraft:
    context, advice = known.context, known.move
    if isinstance(advice, Execute) and advice.id == order.id:
        usual = advice
    else:
        usual = Execute(order.id, fair_price(context) or order.limit or on_tick(context.last, context.tick, order.side))
    command = _edited(context, usual, edits)
    draft, verdict = _execution(post, context, command)
    draft.refusal = verdict.refusal
    draft.bookable = advice == Book(order.id)
    if advice and advice is not usual and edits == Edits():
        _offer_instead(post, draft, context, advice)
        return draft
    if not advice and edits == Edits() and "short" in order.flags and fair_price(context) and not can_trade(context):
        draft.title, draft.command, draft.moved, draft.refusal = f"{_heading(order)} must wait", None, 0, ""
        draft.note = "The short-sale rule allows no price within the market until a lower sale or a higher offer."
        return draft
    draft.against = against_quote(order.side, command.price, context.best, context.tick)
    if "short" in order.flags and not draft.note and context.best < command.price == fair_price(context):
        draft.against, draft.note = (draft.against[0], "muted"), "The least that the short-sale rule allows."
    if draft.verb == "Pair":
        theirs, tone = against_quote(OTHER[order.side], command.price, context.far, context.tick)
        draft.note = f"For {command.party}, {theirs}." if theirs else draft.note
        draft.against = draft.against[0], "bad" if tone == "bad" else draft.against[1]
    else:
        draft.keep = known.keeping_price
    due = bool(draft.keep) and context.sign * (command.price - draft.keep) < 0
    draft.claims = _claims(post, context, others_due=due)
    return draft


def _offer_instead(post: Post, draft: TicketDraft, context: ExecutionContext, advice: Command) -> None:
    """What is right is not to execute this order now."""
    order = context.order
    show, about = post.view.stock(order.symbol).show, f"{order.side} {order.open:,} {order.symbol}"
    draft.moved, draft.refusal, draft.command = 0, "", advice
    if (first := getattr(advice, "id", "")) != order.id:
        if earlier := earlier_in_turn(context, fair_price(context)):
            first = earlier.id
        draft.title, draft.verb = f"Order {order.id}: {about} must wait", f"Go to {first}"
        draft.command, draft.first = None, first
        draft.note = f"Order {first} " + ("came first: first in, first out." if earlier else "is due a trade first.")
    elif isinstance(advice, Stop):
        draft.title, draft.verb, draft.price = f"Order {order.id}: stop {about}", "Stop", advice.price
        draft.note = "Stop it at this price first, and it can then trade there."
    else:
        draft.title, draft.verb = f"Order {order.id}: book {about} at {show(order.limit)}", "Book"
        draft.price, draft.bookable = order.limit, False
        draft.note = "The market has left its limit. Change the price to execute it instead."


def _edited(context: ExecutionContext, advice: Execute, edits: Edits) -> Execute:
    price = advice.price if edits.price is None else edits.price
    party = advice.party if edits.party is None else edits.party
    held = [each.order.id for each in context.opposite()]
    if edits.party is None:
        if party and party not in held and judge(context, Execute(advice.id, price, 0, party)).refusal:
            party = ""  # the user has outbid the one who was due
    elif edits.price is None and party != advice.party:
        alone = (fair_price(context) or price) if advice.party in held and party not in held else price
        price = next((each.price for each in _others(context) if each.party == party), alone)
    return Execute(advice.id, price, edits.shares or (advice.shares if party == advice.party else 0), party)


def _others(context: ExecutionContext) -> list[Interest]:
    """Those who could be named with `with`, best first."""
    order, everyone = context.order, (*context.interest, *(each for each, _ in context.undisplayed))
    return [
        each
        for each in everyone
        if each.party != context.by and (not order.limit or context.sign * (each.price - order.limit) >= 0)
    ]


def _parties(post: Post, context: ExecutionContext, chosen: str) -> dict[str, str]:
    show, parties = post.view.stock(context.order.symbol).show, {"": "for yourself"}
    for order in (each.order for each in context.opposite()):
        if len(parties) <= _PARTIES_OFFERED // 2 or order.id == chosen:
            limit = show(order.limit) if order.limit else "MKT"
            parties[order.id] = f"with {order.id}  (held, {order.side}s {order.open:,} at {limit})"
    for each in _others(context):
        if len(parties) <= _PARTIES_OFFERED or each.party == chosen:
            kind = {"book": "booked", "call": "calls", "quote": "quotes"}[each.kind]
            parties.setdefault(each.party, f"with {each.party}  ({kind} {each.shares:,} at {show(each.price)})")
    parties.setdefault(chosen, f"with {chosen}  (gone)")
    return parties


def _who_trades(post: Post, order: ev.OrderChanged, verdict: Verdict) -> str:
    seat, verb = post.view.seat, OTHER[order.side]
    shares: dict[str, int] = {}
    for fill in verdict.fills:
        kind = fill.source.kind if fill.source else ""
        if kind == "held":
            buyer, seller = (order.id, fill.party) if order.side == "buy" else (fill.party, order.id)
            return f"Pair: order {buyer} buys {fill.shares:,} {order.symbol} from order {seller}"
        name = f"order {fill.party}" if kind == "book" else fill.party
        shares[name] = shares.get(name, 0) + fill.shares
    if not shares:
        return _heading(order)
    if len(shares) > 1:
        split = listed((f"{'you' if name == seat else name} {count:,}" for name, count in shares.items()), "and")
        return f"Order {order.id}: {split} {verb} {order.symbol}"
    ((name, count),) = shares.items()
    who = f"you {verb}" if name == seat else f"{name} {verb}s"
    other = "the customer" if order.origin in ("firm", "broker") else order.sender
    if (character := character_of(post.setup, order.sender)) != "mixed":
        other = f"{order.sender} ({character})"
    return f"Order {order.id}: {who} {count:,} {order.symbol} {'from' if verb == 'buy' else 'to'} {other}"


def _claims(post: Post, context: ExecutionContext, *, others_due: bool) -> str:
    show, sentences = post.view.stock(context.order.symbol).show, []
    if locked := context.locked_in:
        names = {each: "you" if each.party == context.by else each.party for each in locked}
        if len({each.price for each in locked}) == 1:
            each_one = ", ".join(f"{names[each]} {each.shares:,}" for each in locked)
            sentences.append(f"Locked in at {show(locked[0].price)}: {each_one}.")
        else:
            each_one = ", ".join(f"{names[each]} {each.shares:,} at {show(each.price)}" for each in locked)
            sentences.append(f"Locked in: {each_one}.")
    elif others_due:
        sentences.append(f"Another {QUOTE_WORD[OTHER[context.order.side]]} is due first.")
    elif post.traits.lock_in:
        sentences.append("Nobody is locked in.")
    sentences += [
        f"{each.party} calls {each.shares:,} at {show(each.price)}." for each in context.interest if each.kind == "call"
    ]
    return " ".join(sentences)


def _demand(post: Post, owed: ev.Owed, edits: Edits, helped: bool) -> TicketDraft:
    side, left = OTHER[owed.side], post.view.time_left(owed.symbol, owed.expires)
    way = "from" if side == "buy" else "to"
    return TicketDraft(
        f"Order {owed.order}: you {side} {owed.shares:,} {owed.symbol} {way} {owed.holder}",
        f"Demand ({countdown(left)})",
        Demand(owed.order) if helped or edits.price == owed.price else None,
        owed.shares,
        owed.price if helped else 0,
        not helped,
        parties={"": "for yourself"},
        moved=SIGN[side] * owed.shares,
        note=f"{owed.holder} traded past your {QUOTE_WORD[side]}. Demand your shares before the time runs out.",
        refusal="" if helped or edits.price in (None, 0, owed.price) else "That is not the price that you are owed.",
    )


def _call(post: Post, interest: ev.Elsewhere, edits: Edits, helped: bool) -> TicketDraft:
    view, stock, side = post.view, post.view.stock(interest.symbol), OTHER[interest.side]
    locked, verb = view.locked_in.get(interest.order), "bid for" if side == "buy" else "offer"
    shares, price = usual_call(post, interest)
    shares, price = edits.shares or shares, price * helped if edits.price is None else edits.price
    return TicketDraft(
        f"Order {interest.order} at post {interest.holder}: you {verb} {shares:,} {interest.symbol}",
        "Call",
        Call(interest.order, shares, price) if helped or price else None,
        shares,
        price,
        True,
        parties={"": "for yourself"},
        moved=SIGN[side] * shares,
        against=against_quote(interest.side, price, stock.nbbo.side(side)[0] * helped, stock.tick),
        note=f"A call binds you for {post.setup.rules.call_seconds:g} seconds; {interest.holder} may trade with it.",
        claims=f"You are locked in for {locked.shares:,} at {stock.show(locked.price)}." if locked else "",
    )


def usual_call(post: Post, interest: ev.Elsewhere) -> tuple[int, int]:
    """What the seat is bound to already; or else the size that it quotes, at the NBBO or the order's limit."""
    if bound := post.view.calls.get(interest.order) or post.view.locked_in.get(interest.order):
        return bound.shares, bound.price
    stock, side = post.view.stock(interest.symbol), OTHER[interest.side]
    quote = stock.quotes.get(post.view.seat)
    limit = interest.limit if isinstance(interest, ev.Shadowed) else 0
    prices = filter(None, (stock.nbbo.side(side)[0] or interest.price, limit))
    price = max(prices, key=lambda each: SIGN[side] * each, default=stock.last_sale.price)
    size = (quote.side(side)[1] if quote else 0) or interest.shares
    return min(size, interest.shares), on_tick(price, stock.tick, interest.side)
