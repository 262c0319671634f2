"""What the careful robot would do, as pure functions of one seat's view. Every command offered has passed the judge.

Worth is the money that a command can be expected to make, by `terminal.view.worth`.
"""

from bisect import insort
from typing import NamedTuple

from msgspec.structs import replace

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.commands import Call, Command, Execute, Its, Layoff, NewOrder, Oew, Peg, Quote
from terminal.engine.events import OrderChanged, Traded
from terminal.engine.judging import ExecutionContext, judge
from terminal.engine.prices import OTHER, SIDES, SIGN, Side, nearest_tick, on_tick
from terminal.view.advice import context_of, fair_price, next_move, standing_interest
from terminal.view.board import StockBoard
from terminal.view.duties import within_reach
from terminal.view.layoffs import best_layoff
from terminal.view.seat import SeatView
from terminal.view.worth import (
    FULL_LOTS,
    Outlook,
    beyond_limit,
    informed_shares,
    layoff_reach,
    lone_spread,
    middle_and_half_spread,
    move_after,
    news_is_due,
    order_outlook,
    outlook,
    safe_shares,
)

_FLAT_BEFORE_NEWS = 25 * SECOND
_SIGNS_AVERAGED = 3
_SIGNS_LAST = 3 * MINUTE


class Move(NamedTuple):
    command: Command
    worth: int
    why: str


def worth_of(view: SeatView, command: Execute) -> int:
    """What the seat's own part in an execution can be expected to make; 0 if it would be refused."""
    context = context_of(view, command.id)
    return _worth(context, order_outlook(view, context.order), command)


def _worth(context: ExecutionContext, seen: Outlook, command: Execute) -> int:
    return sum(
        each.shares * seen.worth(each.price) for each in judge(context, command).fills if each.party == context.by
    )


def for_order(view: SeatView, order_id: str, *, improves: bool = True) -> Move | None:
    """For an order in a window. None if there is nothing to do now, or it is an OEW order that is best left."""
    command = next_move(view, order_id)
    if not isinstance(command, Execute) or command.id != order_id:
        return Move(command, 0, "The rules ask for this first.") if command else None
    context = context_of(view, order_id)
    order, seen = context.order, order_outlook(view, context.order)

    def choice(chosen: Execute, why: str) -> Move:
        return Move(chosen, _worth(context, seen, chosen), why)

    if order.origin == "its":
        return choice(command, "A commitment is owed the quote that it came for.")
    if order.status == "oew":
        taken = choice(command, "It pays more than it knows.")
        wanted = taken.worth > 0 and has_room(view, view.stock(order.symbol), seen.sign, view.mine_to_execute(order))
        return taken if wanted else None
    if customers := _customers_first(view, context, command):
        return choice(customers, "Another customer comes before your own account.")
    due = _due(context)
    improves = improves and has_room(view, view.stock(order.symbol), seen.sign, order.open, limit=False)
    if (
        improves
        and seen.can_improve(due)
        and judge(context, better := Execute(order_id, due + seen.sign * seen.tick)).clean
    ):
        return choice(better, "This order knows little, so it still pays at a tick better.")
    if called := _to_a_caller(view, context, command.price):
        return choice(called, "A caller will pay as much, and take the risk.")
    if due != command.price and seen.worth(due) >= 0 and judge(context, Execute(order_id, due)).clean:
        return choice(Execute(order_id, due), "It still pays at the quote that it arrived to.")
    if seen.informed:
        return choice(command, "This order is likely to know more than you: give what is due and no more.")
    return choice(command, "Neither the spread nor your position leaves room to improve.")


def _customers_first(view: SeatView, context: ExecutionContext, command: Execute) -> Execute | None:
    if command.party:
        return None if view.setup.roles().get(command.party) else command
    booked = sum(each.shares for each in context.locked_in if each.kind == "book" and each.customer)
    part = Execute(command.id, command.price, min(booked, context.order.open))
    return part if booked and judge(context, part).clean else None


def _due(context: ExecutionContext) -> int:
    """The better for the order of its fair price now and its quote at receipt."""
    order = context.order
    prices = filter(None, (fair_price(context), order.quote_at_receipt))
    return on_tick(max(prices, key=lambda price: context.sign * price, default=0), context.tick, order.side)


def _to_a_caller(view: SeatView, context: ExecutionContext, price: int) -> Execute | None:
    order: OrderChanged = context.order
    claims = view.claims.get(order.id)
    best = max(claims.calls if claims else (), key=lambda call: context.sign * call.price, default=None)
    if best is None or context.sign * (best.price - price) < 0:
        return None
    command = Execute(order.id, best.price, min(best.shares, order.open), best.party)
    return command if judge(context, command).clean else None


def has_room(view: SeatView, stock: StockBoard, sign: int, shares: int, *, limit: bool = True) -> bool:
    """Whether it could buy (sign 1) or sell that many and still hold a safe position."""
    after = sign * view.position(stock.symbol) + shares
    return after <= 0 or (after <= safe_shares(stock) and not (limit and beyond_limit(view)))


def call_at_the_market(view: SeatView, order_id: str, lots: int) -> Move | None:
    """A call for a shadowed order, whatever it is worth. None if there can be none, or it has no room for one."""
    shadow = view.shadows[order_id]
    stock, side = view.stock(shadow.symbol), OTHER[shadow.side]
    price, shares = on_tick(stock.nbbo.side(side)[0], stock.tick, side), min(shadow.shares, lots * stock.lot)
    refused = not price or stock.state != "normal" or (shadow.limit and SIGN[side] * (price - shadow.limit) < 0)
    if refused or order_id in view.calls or order_id in view.orders or not has_room(view, stock, SIGN[side], shares):
        return None
    worth = shares * outlook(view, stock, shadow.side, "", shadow.shares).worth(price)
    return Move(Call(order_id, shares, price), worth, "The order is small enough to pay, and you have room for it.")


def for_shadow(view: SeatView, order_id: str) -> Move | None:
    call = call_at_the_market(view, order_id, FULL_LOTS)
    return call if call and call.worth > 0 else None


def for_position(view: SeatView, symbol: str) -> Move | None:
    """The next layoff, if one is called for and can be made. Ask again once it is done."""
    stock, position = view.stock(symbol), view.position(symbol)
    side: Side = "sell" if position > 0 else "buy"
    shares = shares_to_shed(view, symbol) if stock.state == "normal" else 0
    command = layoff(view, stock, side, shares) if shares else None
    if command is None:
        return _to_the_book(view, stock, side, shares) if shares and beyond_limit(view) else None
    informed, saved, _ = informed_shares(view, stock)
    paid = SIGN[side] * (command.price - middle_and_half_spread(stock)[0])
    if paid > layoff_reach(stock) and not beyond_limit(view):
        return None
    worth = min(informed, command.shares) * saved - command.shares * paid
    if informed >= _surplus(view, stock):
        return Move(
            command, worth, "These shares came from an order that knows more: pass them on before the price goes."
        )
    if flattens_for_news(view, stock):
        return Move(command, worth, "An announcement is due, and a position held into it is a bet.")
    return Move(command, worth, "The position is more than is safe to carry.")


def shares_to_shed(view: SeatView, symbol: str) -> int:
    """In round lots: what informed orders have just left it with, or else what is too much to carry."""
    stock, position = view.stock(symbol), view.position(symbol)
    if abs(position) < stock.lot or not stock.away:
        return 0
    informed = informed_shares(view, stock).shares
    return min(abs(position), max(informed, _surplus(view, stock))) // stock.lot * stock.lot


def flattens_for_news(view: SeatView, stock: StockBoard) -> bool:
    return news_is_due(view, stock, _FLAT_BEFORE_NEWS)


def _surplus(view: SeatView, stock: StockBoard) -> int:
    held, safe = abs(view.position(stock.symbol)), safe_shares(stock)
    if flattens_for_news(view, stock):
        return held
    largest = max(view.positions.values(), key=lambda each: abs(each.shares) * view.stock(each.symbol).last_sale.price)
    over = beyond_limit(view) if largest.symbol == stock.symbol else 0
    return max(held - safe * 7 // 10 if held > safe else 0, over // stock.last_sale.price + stock.lot if over else 0)


def layoff(view: SeatView, stock: StockBoard, side: Side, shares: int) -> Its | Layoff | None:
    """As much of those shares as the best away market still shows. None while a customer here is due first.

    It goes beyond the quotes only when they are all taken and its position limit presses.
    """
    terms = best_layoff(view, stock.symbol, side, shares, its=True)
    if (terms is None or terms.shares < stock.lot) and beyond_limit(view):
        # A smaller layoff reaches less far, and so may pass no customer here.
        sizes = (shares, max(1, shares // stock.lot // 3) * stock.lot, stock.lot)
        every = filter(None, (best_layoff(view, stock.symbol, side, size) for size in sizes))
        terms = next((each for each in every if not each.breach), None)
    if terms is None or terms.breach or terms.shares < stock.lot:
        return None
    return replace(terms.command, shares=terms.shares // stock.lot * stock.lot)


def _to_the_book(view: SeatView, stock: StockBoard, side: Side, shares: int) -> Move | None:
    """An order for its own account to the customer whose better price stands in the way of a layoff."""
    first = next((each for each in standing_interest(stock, OTHER[side]) if each.kind == "book"), None)
    pending = any(each.sender == view.seat and each.symbol == stock.symbol for each in view.orders.values())
    if first is None or pending or first.price != stock.nbbo.side(OTHER[side])[0]:
        return None
    # On P/COAST it would count as a quote while an order on the other side is in a window, and be refused.
    in_windows = [(each.symbol, each.side) for each in view.working.values()]
    in_windows += [(each.symbol, each.side) for each in view.shadows.values()]
    if not view.setup.traits.oew and (stock.symbol, OTHER[side]) in in_windows:
        return None
    shares = min(shares, max(first.shares, stock.lot))
    command = (Oew if view.setup.traits.oew else NewOrder)(side, shares, stock.symbol, first.price)
    worth = shares * SIGN[side] * (middle_and_half_spread(stock)[0] - first.price)
    return Move(command, worth, "You are near your position limit, and a customer here has the best price.")


def for_quote(view: SeatView, symbol: str, behind: int = 0, lots: int = FULL_LOTS) -> Move | None:
    """The quote to make, `behind` the best by that price. None if the seat's quote is that already."""
    stock = view.stock(symbol)
    size, peg, own = lots * stock.lot, view.pegs.get(symbol), stock.quotes.get(view.seat)
    if stock.away_prices()[0]:
        if peg and (peg.offset, peg.size) == (behind, size):
            return None
        return Move(Peg(symbol, behind, size), 0, "A peg keeps a market at the best that never goes stale.")
    # A long position lowers both sides and a short one raises them, so that customers bring it back. The side that
    # they are drawn to stops short of what the stock is worth, or every trade there would lose.
    half, middle = max(1, lone_spread(stock) * 2 // 5 // stock.tick), _guess(view, stock)
    load = max(-3.0, min(3.0, 2 * view.position(symbol) / safe_shares(stock)))
    reach = {side: round(half * max(0.5, 1 + SIGN[side] * load)) * stock.tick + behind for side in SIDES}
    wanted = {side: within_reach(view, stock, side, middle - SIGN[side] * reach[side]) for side in SIDES}
    bid, offer = (lawful_price(view, stock, side, wanted[side]) for side in SIDES)
    if not 0 < bid < offer:
        return None
    if own and not peg and (own.bid, own.offer) == (bid, offer) and min(own.bid_size, own.offer_size) >= size:
        return None
    return Move(Quote(symbol, bid, size, offer, size), 0, "With no other market, quote around the sales and the book.")


def _guess(view: SeatView, stock: StockBoard) -> int:
    """What a stock that nobody else quotes is worth, by the latest signs.

    Customers rest their bids about a spread under its worth, and an informed buyer thinks it above the offer.
    """
    step, since = lone_spread(stock) * 2 // 3, max(stock.phase.time, view.now - _SIGNS_LAST)
    # A short sale may be on the book only because it is waiting for an uptick.
    resting = (each for each in stock.book.values() if each.time > since and each.customer and not each.short)
    signs = sorted((each.time, each.price + SIGN[each.side] * step) for each in resting)
    for trade in reversed(view.trades):
        if trade.time <= since or (len(signs) >= _SIGNS_AVERAGED and trade.time < signs[-_SIGNS_AVERAGED][0]):
            break
        if trade.symbol == stock.symbol and isinstance(trade, Traded) and move_after(view, stock, trade) >= 1:
            insort(signs, (trade.time, trade.price + SIGN[trade.side] * step))
    latest = [price for _, price in signs[-_SIGNS_AVERAGED:]] or [stock.mark]
    weighted = sum(weight * price for weight, price in enumerate(latest, 1)) // sum(range(len(latest) + 1))
    return nearest_tick(weighted, stock.tick)


def lawful_price(view: SeatView, stock: StockBoard, side: Side, price: int) -> int:
    """As near that price as the seat can quote without locking anyone, here or away."""
    sign, far = SIGN[side], OTHER[side]
    facing = [quote.side(far)[0] for name, quote in stock.quotes.items() if name != view.seat]
    facing += [order.price for order in stock.book.values() if order.side == far]
    facing += [away.side(far)[0]] if (away := stock.best_away(far)) else []
    eager = min([sign * price, *[sign * each - stock.tick for each in facing if each]])
    return max(0, on_tick(sign * eager, stock.tick, side))
