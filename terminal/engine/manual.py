"""What a specialist does by hand with an order in a window."""

from collections.abc import Iterable, Iterator

from msgspec import Struct
from msgspec.structs import replace

from terminal.engine import claims
from terminal.engine import events as ev
from terminal.engine.book import BookSide
from terminal.engine.commands import Book, Call, Execute, Stop, ToManual
from terminal.engine.judging import ExecutionContext, HeldOrder, JudgedFill, Verdict, judge, price_refusal
from terminal.engine.orders import Order
from terminal.engine.prices import OTHER, Side
from terminal.engine.quoting import reduce_bid
from terminal.engine.rulebook import Rulebook
from terminal.engine.state import ExchangeState
from terminal.engine.steps import HOUSE, Interest, Step, StepCode, less
from terminal.engine.stock import Stock, check_shares
from terminal.engine.trading import for_itself, trade
from terminal.errors import Refused

_WITH: dict[str, StepCode] = {"book": "with-book", "quote": "with-quote", "call": "with-call"}


def _in_window(state: ExchangeState, order_id: str) -> tuple[Stock, Order]:
    order = state.order(order_id)
    stock = state.stocks[order.symbol]
    if order.id not in stock.working:
        raise Refused(f"Order {order.id} is not in a window.")
    stock.check_open()
    return stock, order


def _held(state: ExchangeState, name: str, order_id: str) -> tuple[Stock, Order]:
    stock, order = _in_window(state, order_id)
    if order.holder != name:
        raise Refused(f"You do not hold order {order.id}.")
    if order.status == "oew":
        raise Refused(f"Order {order.id} is in the Order Entry Window, where it can only be executed.")
    if order.origin == "its":
        raise Refused(f"{order.id} is an ITS commitment, which can only be executed.")
    return stock, order


def context_of(
    state: ExchangeState, stock: Stock, order: Order, name: str, down_to: int, party: str = ""
) -> ExecutionContext:
    """Of the undisplayed orders it has only `party`, since no other can matter."""
    book_side, held = stock.contra[order.side], claims.of(order)
    interest = book_side.interest(down_to, ignoring=order.account) + [bid for bid, _ in held.calls.values()]
    interest.sort(key=lambda each: -book_side.sign * each.price)
    undisplayed = []
    named = state.find(party)
    if named and named.id in stock.undisplayed.orders and named.side != order.side:
        undisplayed.append((Interest(named.id, "book", named.open, named.limit, named.customer), "aon" in named.flags))
    may, set_aside = order.open, 0
    if order.status == "oew":
        may, set_aside = min(order.open, held.parts.get(name, 0)), max(0, order.open - sum(held.parts.values()))
    return ExecutionContext(
        order.state(state.now), name, may, stock.tick, *book_side.best(order.account), stock.last, stock.uptick,
        tuple(interest), stock.execution_rules, held.locked_in, tuple(undisplayed), set_aside,
        covered=_covered(state, stock, name, order.side),
        shorts=_shorts(state, [*interest, *(each for each, _ in undisplayed)]),
    )  # fmt: skip


class _HeldBy(Struct, frozen=True):
    """A specialist's orders that meet one side, each described only when the judge comes to it."""

    name: str
    book_side: BookSide
    now: int

    def __iter__(self) -> Iterator[HeldOrder]:
        for each in self.book_side.waiting.orders.values():
            if each.holder == self.name and each.status != "oew":
                yield HeldOrder(each.state(self.now), each.claims.locked_in if each.claims else ())


def by_hand(state: ExchangeState, stock: Stock, context: ExecutionContext, down_to: int) -> ExecutionContext:
    """The context with what binds only a person's own action: the other held orders, and the far side."""
    name, side = context.by, context.order.side
    far = stock.own[side]
    held, far_held = _HeldBy(name, stock.contra[side], state.now), _HeldBy(name, far, state.now)
    opposed = next(iter(far_held), None)
    far_book = tuple(each for each in far.interest(down_to) if each.kind == "book") if opposed else ()
    return replace(
        context, far=far.price, far_size=far.size, held=held, far_held=far_held, far_book=far_book,
        far_covered=_covered(state, stock, name, OTHER[side]), shorts=context.shorts | _shorts(state, far_book),
    )  # fmt: skip


def _covered(state: ExchangeState, stock: Stock, name: str, side: Side) -> int:
    until, price = stock.covered.get((name, side), (0, 0))
    return price if until >= state.now else 0


def _shorts(state: ExchangeState, interest: Iterable[Interest]) -> frozenset[str]:
    return frozenset(
        each.party for each in interest if each.kind == "book" and "short" in state.order(each.party).flags
    )


def execute(rulebook: Rulebook, name: str, command: Execute) -> None:
    state = rulebook.state
    stock, order = _in_window(state, command.id)
    if name != order.holder and not (order.claims and name in order.claims.parts):
        raise Refused(f"You do not hold order {order.id}.")
    if name == order.account:
        raise Refused(f"Order {order.id} is for your own account, so you cannot take the other side.")
    context = context_of(state, stock, order, name, command.price, command.party)
    context = by_hand(state, stock, context, command.price)
    verdict = judge(context, command)
    if verdict.refusal:
        raise Refused(verdict.refusal)
    in_oew = order.status == "oew"
    if in_oew:
        to_book = sum(fill.shares for fill in verdict.fills if fill.source and fill.source.kind == "book")
        claims.of(order).parts[name] -= verdict.shares - min(to_book, context.set_aside)
        claims.announce(state, order)
    step = Step("oew-by-hand" if in_oew else "by-hand", "229B" if in_oew else HOUSE, name, other=context.best)
    carry_out(rulebook, stock, order, verdict, "oew" if in_oew else "manual", step, by=name)


def execute_as_promised(rulebook: Rulebook, stock: Stock, order: Order, price: int, how: ev.How, step: Step) -> None:
    """Fill an order at a price that it was promised: what is locked in goes first, and its holder takes the rest."""
    context = context_of(rulebook.state, stock, order, order.holder, price)
    # Only a time-out can wrong anyone, by leaving another specialist's quote unserved.
    quotes = tuple(each for each in context.interest if each.kind != "call" and not each.customer and how == "timer")
    # As a stop price it may be off the tick, as an away quote can be, and is no trade-through.
    context = replace(context, order=replace(context.order, stopped_at=price, flags=()), interest=quotes)
    carry_out(rulebook, stock, order, judge(context, Execute(order.id, price)), how, replace(step, other=context.best))


def carry_out(
    rulebook: Rulebook, stock: Stock, order: Order, verdict: Verdict, how: ev.How, step: Step, *, by: str = ""
) -> None:
    """Make the trades of a verdict, and record its breaches against whoever `step` names."""
    state = rulebook.state
    for fill in verdict.fills:
        _make(state, stock, order, fill, how, step, by)
        if fill.source and fill.source.kind == "quote":
            rulebook.served(order, fill.party, fill.shares)
    for place, (kind, why) in enumerate(verdict.breaches, verdict.partner_breaches - len(verdict.breaches)):
        concerned = order.id if place < 0 else verdict.fills[0].party
        state.out.append(ev.Breached(state.now, (step.who,), stock.symbol, step.who, kind, concerned, why))
        if kind == "trade-through":
            price = verdict.fills[-1].price
            stock.traded_through[step.who, "buy" if price < stock.bids.away_price else "sell"] = (state.now, price)
    if verdict.passed and verdict.fills[-1].source is None:
        rulebook.passed_over(stock, order, verdict.passed, verdict.fills[-1].shares)


def _make(state: ExchangeState, stock: Stock, order: Order, fill: JudgedFill, how: ev.How, step: Step, by: str) -> None:
    source, book_side = fill.source, stock.contra[order.side]
    steps = [Step(step.code, step.rule, step.who, fill.shares, fill.price, other=step.other)]
    if fill.locked_in:
        claims.lock_in(state, stock, order, less(claims.of(order).locked_in, fill.party, fill.price, fill.shares))
        how = "locked-in"
        steps.append(Step("locked-in-filled", state.traits.lock_in_rule, fill.party, fill.shares, fill.price))
    elif source and source.kind == "held":
        steps.append(Step("with-held", stock.execution_rules.customer_rule, fill.party, fill.shares, fill.price))
        for each in (order, state.order(fill.party)):
            claims.release_own(state, stock, each, each.open - fill.shares)
    elif source:
        steps.append(Step(_WITH[source.kind], HOUSE, fill.party, fill.shares, source.price))
        if source.kind == "call":
            claims.use_call(state, order, fill.party, fill.shares)
    other = state.orders[fill.party] if source and source.kind in ("book", "held") else None
    if source and source.kind == "book":
        order.from_book += fill.shares
    bid = None if other else book_side.quotes.get(fill.party)
    automatic = fill.locked_in or not by
    uses_bid = bid is not None and (bid.price == fill.price or (automatic and bid.price == book_side.price))
    if order.status == "oew" and not other:
        claims.of(order).had.append((fill.party, fill.shares, bid.rank if bid and uses_bid else 0))
    contra = other or for_itself(fill.party)
    trade(state, stock, order.side, order, contra, fill.shares, fill.price, steps[-1].rule, how, tuple(steps), by=by)
    if uses_bid:
        reduce_bid(state, stock, OTHER[order.side], fill.party, fill.shares)


def to_manual(rulebook: Rulebook, name: str, command: ToManual) -> None:
    stock, order = _held(rulebook.state, name, command.id)
    if order.status == "manual":
        raise Refused(f"Order {order.id} is in the manual-ex window already.")
    if order.timer:
        order.timer.cancel()
        order.timer = None
    rulebook.to_manual(stock, order, "moved-to-manual", stock.contra[order.side].price)


def stop(state: ExchangeState, name: str, command: Stop) -> None:
    stock, order = _held(state, name, command.id)
    if refusal := price_refusal(order.state(state.now), command.price, stock.tick):
        raise Refused(refusal)
    order.stopped_at = command.price
    state.note_moved(stock, order)
    state.report(order)


def book_order(state: ExchangeState, name: str, command: Book) -> None:
    stock, order = _held(state, name, command.id)
    best = stock.contra[order.side].price
    if not order.limit:
        raise Refused(f"Order {order.id} is a market order; only a limit order can be booked.")
    if best and order.accepts(best):
        raise Refused(f"Order {order.id} is still marketable at {stock.show(best)}.")
    if order.stopped_at:
        raise Refused(f"Order {order.id} is stopped at {stock.show(order.stopped_at)}, and is owed that price.")
    state.lift(stock, order)
    order.rank, order.owed = state.next_rank(), 0
    state.book(stock, order, "booked-by-hand")


def call(state: ExchangeState, name: str, command: Call) -> None:
    stock, order = _in_window(state, command.id)
    stock.check_specialist(name)
    if name in (order.holder, order.account):
        raise Refused(f"Order {order.id} is your own; a call is for an order at another post.")
    check_shares(command.shares)
    stock.check_price(command.price)
    if not order.accepts(command.price):
        raise Refused(f"{stock.show(command.price)} is through the customer's limit.")
    if standing := claims.of(order).calls.get(name):
        bid = standing[0]
        if (
            command.shares < min(bid.shares, order.open)
            or stock.contra[order.side].sign * (command.price - bid.price) < 0
        ):
            raise Refused(f"Your call for {bid.shares:,} at {stock.show(bid.price)} still binds you.")
    claims.call(state, order, Interest(name, "call", command.shares, command.price))
