"""The right next move for an order in a window, found by putting candidates to the engine's own judge."""

from collections import Counter
from collections.abc import Iterator

from msgspec.structs import replace

from terminal.engine.book import BEHIND_CUSTOMERS
from terminal.engine.commands import Book, Command, Execute, Stop
from terminal.engine.judging import (
    ExecutionContext,
    ExecutionRules,
    HeldOrder,
    could_have_traded,
    earlier_in_turn,
    first_short_price,
    is_agency,
    judge,
    still_due,
)
from terminal.engine.prices import OTHER, SIGN, Side, on_tick
from terminal.engine.steps import Interest
from terminal.view.board import StockBoard
from terminal.view.seat import SeatView

_MATCHES = 6  # the oldest so many orders on one side of a stock are looked at for a match


def displayed_interest(stock: StockBoard, side: Side, ignoring: str = "") -> list[Interest]:
    """Customers, then the quotes and the orders that rank with them, each by time."""
    booked = (each for each in stock.book.values() if each.side == side)
    ranked = [(each.rank, Interest(each.order, "book", each.shares, each.price, each.customer)) for each in booked]
    for quote in stock.quotes.values():
        price, shares = quote.side(side)
        if price and quote.by != ignoring:
            ranked.append((BEHIND_CUSTOMERS + quote.rank(side), Interest(quote.by, "quote", shares, price)))
    return [each for _, each in sorted(ranked, key=lambda entry: entry[0])]


def standing_interest(stock: StockBoard, side: Side, ignoring: str = "") -> list[Interest]:
    """The bids ("buy") or offers on the exchange that are not locked in, in priority."""
    free = []
    for each in displayed_interest(stock, side, ignoring):
        reserved = stock.reserved.get((side, each.party, each.price))
        if not reserved:
            free.append(each)
        elif each.shares > reserved.shares:
            free.append(replace(each, shares=each.shares - reserved.shares))
    return sorted(free, key=lambda each: -SIGN[side] * each.price)


def best_without(stock: StockBoard, side: Side, specialist: str) -> tuple[int, int]:
    """The NBBO on one side, as an order that this specialist sent for itself meets it."""
    here: Counter[int] = Counter()
    for each in displayed_interest(stock, side, specialist):
        here[each.price] += each.shares
    away = stock.best_away(side)
    shown = [*here.items(), *([away.side(side)] if away else [])]
    return max(shown, key=lambda each: (SIGN[side] * each[0], each[1]), default=(0, 0))


def _holding(view: SeatView, symbol: str) -> list[HeldOrder]:
    return [
        HeldOrder(each, view.claims[each.id].locked_in if each.id in view.claims else ())
        for each in view.working.values()
        if each.holder == view.seat and each.symbol == symbol and each.status != "oew"
    ]


def context_of(view: SeatView, order_id: str) -> ExecutionContext:
    order = view.orders[order_id]
    stock, side = view.stock(order.symbol), OTHER[order.side]
    claims = view.claims.get(order_id)
    own = order.sender if order.sender in stock.quotes else ""
    interest = standing_interest(stock, side, own) + list(claims.calls if claims else ())
    interest.sort(key=lambda each: -SIGN[side] * each.price)
    undisplayed = tuple(
        (Interest(each.id, "book", each.open, each.limit, "principal" not in each.flags), "aon" in each.flags)
        for each in view.orders.values()
        if each.status == "booked" and each.symbol == order.symbol and each.side == side and each.id not in stock.book
    )
    holding = _holding(view, order.symbol)
    held = tuple(each for each in holding if each.order.side == order.side)
    opposed = tuple(each for each in holding if each.order.side == side)
    far_book = tuple(each for each in standing_interest(stock, order.side) if each.kind == "book") if opposed else ()
    shorts = [each.party for each in (*interest, *far_book) if each.kind == "book" and stock.book[each.party].short]
    shorts += [each.party for each, _ in undisplayed if "short" in view.orders[each.party].flags]
    best, size = best_without(stock, side, own) if own else stock.nbbo.side(side)
    far, far_size = stock.nbbo.side(order.side)
    parts = sum(shares for _, shares in claims.parts) if claims else 0
    return ExecutionContext(
        order, view.seat, view.mine_to_execute(order), stock.tick, best, size,
        stock.last_sale.price, stock.last_sale.uptick, tuple(interest),
        ExecutionRules.of(view.setup, stock.lot, sole=len(stock.specialists) == 1),
        claims.locked_in if claims else (), undisplayed,
        set_aside=max(0, order.open - parts) if order.status == "oew" else 0,
        covered=_covered(view, order.symbol, order.side), shorts=frozenset(shorts),
        far=far, far_size=far_size, held=held, far_held=opposed, far_book=far_book,
        far_covered=_covered(view, order.symbol, side),
    )  # fmt: skip


def _covered(view: SeatView, symbol: str, side: Side) -> int:
    covered = view.covered.get((symbol, side))
    return covered.price if covered and covered.until >= view.now else 0


def fair_price(context: ExecutionContext) -> int:
    """The least that the order is due: the NBBO, or what it was promised if that is better. 0 if it is due nothing."""
    order, sign = context.order, context.sign
    prices = [order.stopped_at]
    if not order.limit and not context.best:
        prices.append(min(context.last, context.far or context.last, key=lambda each: sign * each))
    elif not order.limit or sign * (context.best - order.limit) >= 0:
        prices.append(context.best)
    owed = order.owed and still_due(context, order.quote_at_receipt, order.owed, [])
    if order.status == "auto-ex" or owed:
        prices.append(order.quote_at_receipt)
    price = max((price for price in prices if price), key=lambda each: sign * each, default=0)
    if price and "short" in order.flags:
        price = max(price, first_short_price(context.last, context.uptick, context.tick))
    return price if price == order.stopped_at else on_tick(price, context.tick, order.side)


def _workable(view: SeatView, order_id: str) -> ExecutionContext | None:
    order = view.working.get(order_id)
    if order is None or view.stock(order.symbol).phase.phase != "open" or not view.mine_to_execute(order):
        return None
    return context_of(view, order_id)


def pair_for(view: SeatView, order_id: str) -> Execute | None:
    """The lawful pairing of an order with the first opposite one that the seat holds, at a fair price between them."""
    context = _workable(view, order_id)
    return _pair(context) if context else None


def _pair(context: ExecutionContext) -> Execute | None:
    order = context.order
    for held in context.opposite():
        other = context.turned(held)
        for price in _pair_prices(context, other):
            if earlier_in_turn(context, price) or earlier_in_turn(other, price):
                continue  # the judge would say so too, but far more slowly
            claimed = (could_have_traded(context, each, price) for each in (held, HeldOrder(order, context.locked_in)))
            command = Execute(order.id, price, 0, held.order.id)
            if any(claimed) and (verdict := judge(context, command)).clean:
                return replace(command, shares=verdict.shares)
    return None


def _pair_prices(one: ExecutionContext, other: ExecutionContext) -> list[int]:
    """From the middle of what each is due outward. A spare half tick goes to the order that came first."""
    tick, dues = one.tick, [fair_price(each) or each.order.limit for each in (one, other)]
    first = min(one.order, other.order, key=lambda order: (order.received, order.id))
    middle = sum(dues) // 2
    prices = [on_tick(middle, tick, first.side), on_tick(middle, tick, OTHER[first.side])]
    prices += [dues[0] + one.sign * tick, dues[1] + other.sign * tick, *dues]
    return [price for price in dict.fromkeys(prices) if min(dues) <= price <= max(dues)]


def waiting_matches(view: SeatView) -> dict[str, Execute]:
    """The next pair in each stock that has one now, under the id of each of its two orders."""
    held: dict[tuple[str, Side], list[str]] = {}
    for order in view.working.values():
        if order.holder == view.seat:
            held.setdefault((order.symbol, order.side), []).append(order.id)
    found: dict[str, Execute] = {}
    for (symbol, side), sells in held.items():
        if side == "sell" and (buys := held.get((symbol, "buy"))):
            pairs = (pair_for(view, each) for each in min(sells, buys, key=len)[:_MATCHES])
            if pair := next(filter(None, pairs), None):
                found |= {pair.id: pair, pair.party: replace(pair, id=pair.party, party=pair.id)}
    return {order_id: found[order_id] for order_id in view.working if order_id in found}


def advise(view: SeatView, order_id: str) -> Command | None:
    """A command on this order that breaks no rule and moves it on. None if it cannot trade, or must wait its turn."""
    context = _workable(view, order_id)
    if context is None:
        return None
    order, price = context.order, fair_price(context)
    if pair := _pair(context):
        return pair
    if order.origin == "its":
        return _answer_commitment(context, price)
    if not price:
        # A specialist's own order may be marketable against nothing but that specialist's quote.
        best = view.stock(order.symbol).nbbo.side(OTHER[order.side])[0]
        marketable = best and context.sign * (best - order.limit) >= 0
        return Book(order_id) if order.status == "manual" and not marketable else None
    return _lawful(context, price, 0)


def next_move(view: SeatView, order_id: str) -> Command | None:
    """The first command of a lawful sequence that fills or books an order; None if the order cannot trade now.

    It is on another order when that one must go first. Send it and ask again, since each move changes the market.
    """
    context = _workable(view, order_id)
    if context is None:
        return None
    if command := advise(view, order_id):
        return _no_more_than_due(view, context, command)
    if not can_trade(context):
        return None
    others = [each.order.id for each in _holding(view, context.order.symbol) if each.order.id != order_id]
    ahead = _ahead(context)
    for other in sorted(others, key=lambda each: each != ahead) if ahead else ():
        if command := advise(view, other):
            return command
    stops = (_stop_for(context_of(view, each)) for each in (order_id, *others))
    return next(filter(None, stops), None)


def _no_more_than_due(view: SeatView, context: ExecutionContext, command: Command) -> Command:
    """Another market's best quote is owed only up to its size. The rest of the order is due the next best price."""
    order, side, stock = context.order, OTHER[context.order.side], view.stock(context.order.symbol)
    plain = order.status == "manual" and is_agency(order) and not order.stopped_at and not order.owed
    if not plain or command != Execute(order.id, context.best) or stock.state != "normal" or context.locked_in:
        return command
    shown = [quote.side(side)[0] for market, quote in stock.away.items() if stock.counts(market)]
    primary = stock.away.get(stock.security.primary_market)
    behind = [
        price for price in (*shown, *(each.price for each in context.interest)) if price and price != context.best
    ]
    if (
        not behind
        or (primary and primary.side(side)[0] == context.best)
        or stock.exchange.side(side)[0] == context.best
    ):
        return command
    rest = Execute(order.id, on_tick(max(behind, key=lambda each: context.sign * each), context.tick, order.side))
    due = still_due(context, context.best, context.best_size, [])
    first = Execute(order.id, context.best, due)
    after = replace(context, order=replace(order, fills=(*order.fills, (due, context.best))))
    if due >= order.open or not judge(after, rest).clean:
        return command
    return rest if not due else first if judge(context, first).clean else command


def can_trade(context: ExecutionContext) -> bool:
    """Whether the market has a price for the order. A short sale has none while the tick keeps it above the offer."""
    order, price = context.order, fair_price(context)
    if order.origin == "its":
        return bool(price) and _commitment_due(context) > 0
    lowest_short = first_short_price(context.last, context.uptick, context.tick) if "short" in order.flags else 0
    return bool(price) and not (context.rules.duties and max(context.best, context.far) < lowest_short and context.far)


def _ahead(context: ExecutionContext) -> str:
    """The held order that stands in the way of one of this order's candidates."""
    for command in _candidates(context, fair_price(context), 0):
        for _, step in judge(context, command).breaches:
            if step.code in ("passed-held", "out-of-turn"):
                return step.who
    return ""


def _stop_for(context: ExecutionContext) -> Stop | None:
    """Where every price that passes the bids ahead is beyond the far side, stopping the order there makes it lawful."""
    order = context.order
    if order.status == "oew" or order.origin == "its" or not can_trade(context):
        return None
    for command in _candidates(context, fair_price(context), 0):
        if judge(replace(context, order=replace(order, stopped_at=command.price)), command).clean:
            return Stop(order.id, command.price)
    return None


def _commitment_due(context: ExecutionContext) -> int:
    return min(context.order.open, still_due(context, context.order.limit, context.order.owed, []))


def _answer_commitment(context: ExecutionContext, price: int) -> Command | None:
    """A commitment is owed the book and the quote that it came for, and no more."""
    order, due = context.order, _commitment_due(context)
    first = next((each for each in context.interest if context.sign * (each.price - order.limit) >= 0), None)
    if first and first.kind == "book":
        match = Execute(order.id, first.price, 0, first.party)
        if judge(context, match).clean:
            return match
    return _lawful(context, price, due) if due and price else None


def _candidates(context: ExecutionContext, price: int, shares: int) -> Iterator[Execute]:
    own = Execute(context.order.id, price, shares)
    yield own
    for first in judge(context, own).passed[:1]:
        # Give the bid that is due its turn. An all-or-none that it cannot take whole can only be improved past it.
        yield Execute(own.id, first.price, 0, first.party)
        yield replace(own, price=first.price + context.sign * context.tick)


def _lawful(context: ExecutionContext, price: int, shares: int) -> Command | None:
    return next((each for each in _candidates(context, price, shares) if judge(context, each).clean), None)


def keeping_price(view: SeatView, order_id: str) -> int:
    """The price at which the holder keeps the whole order from others who are locked in or due; 0 if there is none."""
    if order_id not in view.working:
        return 0
    context = context_of(view, order_id)
    price = fair_price(context)
    passed = judge(context, Execute(order_id, price)).passed if price else ()
    rivals = [each.price for each in (*context.locked_in, *passed) if each.party != view.seat]
    if not rivals:
        return 0
    beating = max(rivals, key=lambda each: context.sign * each) + context.sign * context.tick
    price = max(beating, price or beating, key=lambda each: context.sign * each)
    barred = {"passed-held", "past-far-side"} & {
        step.code for _, step in judge(context, Execute(order_id, price)).breaches
    }
    return 0 if barred else price
