"""Trading with other markets: ITS commitments in and out, and layoffs recorded by hand (Rule 461; house rules)."""

from itertools import takewhile

from terminal.engine import events as ev
from terminal.engine.claims import specialist_behind
from terminal.engine.clock import seconds
from terminal.engine.commands import Commit, Its, Layoff
from terminal.engine.layoffs import UNFILLED, AwayInterest, better_customer
from terminal.engine.orders import Order
from terminal.engine.prices import OTHER, SIGN
from terminal.engine.state import ExchangeState
from terminal.engine.steps import HOUSE, Step
from terminal.engine.stock import Stock, check_shares
from terminal.engine.trading import move_position
from terminal.errors import Refused


def commit(state: ExchangeState, market: str, command: Commit) -> None:
    stock = state.stocks[command.symbol]
    check_shares(command.shares)
    stock.check_price(command.price)
    book_side = stock.contra[command.side]
    meeting = book_side.interest(command.price, book_shares=command.shares) if stock.phase == "open" else []
    best = meeting[0] if meeting else None
    holder = specialist_behind(state, best) if best else stock.primary
    order = state.admit(command.id, stock, command.side, command.shares, command.price, market, holder, "its")
    if best is None:
        state.finish(stock, order, "cancelled", "its-no-bid")
        return
    order.quote_at_receipt = best.price
    ahead = list(takewhile(lambda each: each.party != holder, meeting))
    own = meeting[len(ahead)] if len(ahead) < len(meeting) else None
    booked, quoted = sum(each.shares for each in ahead if each.kind == "book"), 0
    # It reaches the holder's own quote if the book is too small for it and no other specialist quotes better.
    if own and booked < order.shares and all(each.kind == "book" or each.price == own.price for each in ahead):
        quoted, order.quote_at_receipt = own.shares, own.price
        order.owed = min(booked + quoted, order.shares)
    due = state.now + seconds(state.rules.its_seconds)
    order.timer = state.timers.start(
        due, stock.symbol, lambda: _expire(state, stock, order, quoted), lambda: state.report(order)
    )
    state.to_window(stock, order, "manual", f"its-{best.kind}")


def _expire(state: ExchangeState, stock: Stock, order: Order, quoted: int) -> None:
    # The holder does not answer for a booked order that left before it could be matched.
    owed, had = min(order.owed, quoted + order.from_book), order.shares - order.open
    if had < owed:
        step = Step("backed-away", HOUSE, order.sender, owed, order.quote_at_receipt, had)
        state.out.append(
            ev.Breached(state.now, (order.holder,), stock.symbol, order.holder, "backing-away", order.id, step)
        )
    state.finish(stock, order, "cancelled", "its-expired")


def _checked(state: ExchangeState, name: str, command: Its | Layoff) -> Stock:
    stock = state.stocks[command.symbol]
    stock.check_specialist(name)
    stock.check_open()
    check_shares(command.shares)
    stock.check_price(command.price)
    state.check_market(command.market)
    return stock


def _away(stock: Stock, command: Its | Layoff) -> AwayInterest:
    market, side = command.market, command.side
    quote = None if market in stock.exclusions else stock.away.get(market)
    taken = stock.away_taken.get((market, OTHER[side]), 0)
    return AwayInterest.of(market, side, stock.tick, quote, taken, stock.bids.away_price, stock.offers.away_price)


def send(state: ExchangeState, name: str, command: Its) -> None:
    stock = _checked(state, name, command)
    side, market, away = command.side, command.market, _away(stock, command)
    meets = bool(away.quoted) and SIGN[side] * (command.price - away.quoted) >= 0
    price = away.commitment_price
    shares = min(command.shares, away.left) if meets and SIGN[side] * (command.price - price) >= 0 else 0
    covers_until = 0
    best = stock.contra[side]
    if meets and away.quoted == best.away_price and command.shares + away.taken >= best.away_size:
        covers_until = state.now + seconds(state.rules.its_exempt_seconds)
        stock.covered[name, side] = (covers_until, away.quoted)
        state.out.append(ev.Covered(state.now, (name,), stock.symbol, side, away.quoted, covers_until))
    if shares:
        _record(state, stock, name, command, shares, price, covers_until)
    if shares < command.shares:
        text = (
            f"{market} {UNFILLED} {command.shares - shares:,} shares of your commitment to {side} "
            f"{command.shares:,} {stock.symbol} at {stock.show(command.price)}."
        )
        if meets and price != away.quoted:
            text += f" The away markets are crossed, so it gives no better than their mean, {stock.show(price)}."
        state.notify((name,), stock.symbol, text)


def layoff(state: ExchangeState, name: str, command: Layoff) -> None:
    stock = _checked(state, name, command)
    if refusal := _away(stock, command).layoff_refusal(command.shares, command.price):
        raise Refused(refusal)
    _record(state, stock, name, command, command.shares, command.price, 0)


def _record(
    state: ExchangeState, stock: Stock, name: str, command: Its | Layoff, shares: int, price: int, covers_until: int
) -> None:
    record = ev.LaidOff(
        state.now, (name,), stock.symbol, command.side, shares, price, command.market, isinstance(command, Its),
        stock.bids.price, stock.offers.price, covers_until, next(state.trade_ids),
    )  # fmt: skip
    state.out.append(record)
    if not record.electronic:
        state.unsubmitted.setdefault(name, []).append(record)
    move_position(state, stock, name, SIGN[command.side] * shares, price)
    # The quote stays as its market published it, so remember how much of it has gone.
    key = (command.market, OTHER[command.side])
    stock.away_taken[key] = stock.away_taken.get(key, 0) + shares
    state.out.append(ev.AwayTaken(state.now, stock.symbol, *key, stock.away_taken[key]))
    passed = state.rules.duties and better_customer(stock.contra[command.side].interest(price), command.side, price)
    if passed:
        step = Step("laid-off-past-book", HOUSE, passed.party, passed.shares, passed.price, other=price)
        state.out.append(ev.Breached(state.now, (name,), stock.symbol, name, "trade-through", "", step))
