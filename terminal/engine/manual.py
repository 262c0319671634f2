"""What a specialist does by hand with an order in a window."""

from msgspec.structs import replace

from terminal.engine import claims
from terminal.engine import events as ev
from terminal.engine.commands import Book, Call, Execute, Stop, ToManual
from terminal.engine.judging import Fill, Scene, Verdict, judge, price_refusal
from terminal.engine.orders import Order
from terminal.engine.prices import OTHER
from terminal.engine.quoting import reduce_bid
from terminal.engine.room import Room
from terminal.engine.rulebook import Rulebook
from terminal.engine.steps import HOUSE, Interest, Step
from terminal.engine.stock import Stock, check_shares
from terminal.engine.trading import trade
from terminal.errors import Refused


def _in_window(room: Room, order_id: str) -> tuple[Stock, Order]:
    order = room.order(order_id)
    stock = room.stocks[order.symbol]
    if order.id not in stock.working:
        raise Refused(f"Order {order.id} is not in a window.")
    stock.check_open()
    return stock, order


def _held(room: Room, name: str, order_id: str) -> tuple[Stock, Order]:
    stock, order = _in_window(room, order_id)
    if order.holder != name:
        raise Refused(f"You do not hold order {order.id}.")
    if order.status == "oew":
        raise Refused(f"Order {order.id} is in the Order Entry Window, where it can only be executed.")
    if order.origin == "its":
        raise Refused(f"{order.id} is an ITS commitment, which can only be executed.")
    return stock, order


def scene_of(room: Room, stock: Stock, order: Order, name: str, down_to: int) -> Scene:
    half, held = stock.contra[order.side], claims.of(order)
    interest = half.interest(down_to, ignoring=order.account) + [bid for bid, _ in held.calls.values()]
    interest.sort(key=lambda each: -half.sign * each.price)
    undisplayed = tuple(
        (Interest(each.id, "book", each.open, each.limit, each.customer), "aon" in each.flags)
        for each in stock.undisplayed.values()
        if each.side != order.side
    )
    may, set_aside = order.open, 0
    if order.status == "oew":
        may, set_aside = min(order.open, held.parts.get(name, 0)), max(0, order.open - sum(held.parts.values()))
    resting = (each.party for each in (*interest, *(each for each, _ in undisplayed)) if each.kind == "book")
    shorts = frozenset(party for party in resting if "short" in room.order(party).flags)
    covers_until, covered = stock.covered.get((name, order.side), (0, 0))
    return Scene(
        order.state(room.now), name, may, stock.tick, *half.best(order.account), stock.last, stock.uptick,
        tuple(interest), room.traits.priority, held.locked_in, undisplayed, set_aside,
        covered=covered if covers_until >= room.now else 0, shorts=shorts,
    )  # fmt: skip


def execute(book: Rulebook, name: str, command: Execute) -> None:
    room = book.room
    stock, order = _in_window(room, command.id)
    if name != order.holder and not (order.claims and name in order.claims.parts):
        raise Refused(f"You do not hold order {order.id}.")
    if name == order.account:
        raise Refused(f"Order {order.id} is for your own account, so you cannot take the other side.")
    scene = scene_of(room, stock, order, name, command.price)
    verdict = judge(scene, command)
    if verdict.refusal:
        raise Refused(verdict.refusal)
    in_oew = order.status == "oew"
    if in_oew:
        to_book = sum(fill.shares for fill in verdict.fills if fill.source and fill.source.kind == "book")
        claims.of(order).parts[name] -= verdict.shares - min(to_book, scene.set_aside)
        claims.announce(room, order)
    step = Step("oew-by-hand" if in_oew else "by-hand", "229B" if in_oew else HOUSE, name, other=scene.best)
    carry_out(book, stock, order, verdict, "oew" if in_oew else "manual", step, by=name)


def execute_as_promised(book: Rulebook, stock: Stock, order: Order, price: int, how: ev.How, step: Step) -> None:
    """Fill an order at a price that it was promised: what is locked in goes first, and its holder takes the rest."""
    scene = scene_of(book.room, stock, order, order.holder, price)
    # Only a time-out can wrong anyone, by leaving another specialist's quote unserved.
    quotes = tuple(each for each in scene.interest if each.kind == "quote" and how == "timer")
    # As a stop price it may be off the tick, as an away quote can be, and is no trade-through.
    scene = replace(scene, order=replace(scene.order, stopped_at=price, flags=()), interest=quotes)
    carry_out(book, stock, order, judge(scene, Execute(order.id, price)), how, replace(step, other=scene.best))


def carry_out(
    book: Rulebook, stock: Stock, order: Order, verdict: Verdict, how: ev.How, step: Step, *, by: str = ""
) -> None:
    """Make the trades of a verdict, and record its breaches against whoever `step` names."""
    room = book.room
    for fill in verdict.fills:
        _make(room, stock, order, fill, how, step, by)
        if fill.source and fill.source.kind == "quote":
            book.served(order, fill.party, fill.shares)
    for kind, why in verdict.breaches:
        room.out.append(ev.Breached(room.now, (step.who,), stock.symbol, step.who, kind, order.id, why))
    if verdict.passed and verdict.fills[-1].source is None:
        book.passed_over(stock, order, verdict.passed, verdict.fills[-1].shares)


def _make(room: Room, stock: Stock, order: Order, fill: Fill, how: ev.How, step: Step, by: str) -> None:
    source, half = fill.source, stock.contra[order.side]
    steps = [Step(step.code, step.rule, step.who, fill.shares, fill.price, other=step.other)]
    if fill.locked_in:
        claims.lock_in(room, stock, order, claims.less(claims.of(order).locked_in, fill.party, fill.price, fill.shares))
        how = "locked-in"
        steps.append(Step("locked-in-filled", "PCX 5.25(h)", fill.party, fill.shares, fill.price))
    elif source:
        steps.append(Step(f"with-{source.kind}", HOUSE, fill.party, fill.shares, source.price))
        if source.kind == "call":
            claims.use_call(room, order, fill.party, fill.shares)
    booked = room.orders[fill.party.lower()] if source and source.kind == "book" else None
    bid = None if booked else half.quotes.get(fill.party)
    automatic = fill.locked_in or not by
    uses_bid = bid is not None and (bid.price == fill.price or (automatic and bid.price == half.price))
    contra = booked or fill.party
    trade(room, stock, order.side, order, contra, fill.shares, fill.price, steps[-1].rule, how, tuple(steps), by=by)
    if uses_bid:
        reduce_bid(room, stock, OTHER[order.side], fill.party, fill.shares)


def to_manual(book: Rulebook, name: str, command: ToManual) -> None:
    stock, order = _held(book.room, name, command.id)
    if order.status == "manual":
        raise Refused(f"Order {order.id} is in the manual-ex window already.")
    if order.timer:
        order.timer.cancel()
        order.timer = None
    book.to_manual(stock, order, "moved-to-manual", stock.contra[order.side].price)


def stop(room: Room, name: str, command: Stop) -> None:
    stock, order = _held(room, name, command.id)
    if refusal := price_refusal(order.state(room.now), command.price, stock.tick):
        raise Refused(refusal)
    order.stopped_at = command.price
    room.report(order)


def book_order(room: Room, name: str, command: Book) -> None:
    stock, order = _held(room, name, command.id)
    best = stock.contra[order.side].price
    if not order.limit:
        raise Refused(f"Order {order.id} is a market order; only a limit order can be booked.")
    if best and order.accepts(best):
        raise Refused(f"Order {order.id} is still marketable at {stock.show(best)}.")
    if order.stopped_at:
        raise Refused(f"Order {order.id} is stopped at {stock.show(order.stopped_at)}, and is owed that price.")
    room.lift(stock, order)
    order.rank, order.owed = room.next_rank(), 0
    room.book(stock, order, "booked-by-hand")


def call(room: Room, name: str, command: Call) -> None:
    stock, order = _in_window(room, command.id)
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
    claims.call(room, order, Interest(name, "call", command.shares, command.price))
