"""Ways of playing that ignore the order, the book or the position, to hold the score against.

Each is a person in the seat who looks once a second. Unless its name says otherwise it is as competent as can be: it
is pegged at the best, acts in two seconds, breaks no rule and lays off as the careful robot does.
"""

import dataclasses
from collections.abc import Callable
from random import Random

from msgspec.structs import replace

from terminal.engine.clock import SECOND
from terminal.engine.commands import Cancel, Elect, Execute, Halt, NewOrder, Oew, Open, Peg, Quote, Stop, ToManual
from terminal.engine.events import LaidOff
from terminal.engine.judging import judge
from terminal.engine.prices import OTHER, SIDES, SIGN, on_tick
from terminal.floor.floor import Floor
from terminal.market.robots import choices
from terminal.review.scorecard import Scorer
from terminal.view.advice import context_of, next_move
from terminal.view.layoffs import best_layoff
from terminal.view.mark_outs import was_chosen
from terminal.view.opening import opening_price
from terminal.view.worth import (
    HEDGE_WITHIN,
    order_outlook,
    own_side,
    recent_trades,
    safe_shares,
    spare_shares,
    trade_outlook,
)


def _at(view, order, price):
    """The lawful move, at a better price if that is lawful too."""
    command = next_move(view, order.id)
    if not isinstance(command, Execute) or command.id != order.id or order.origin == "its":
        return command
    stock = view.stock(order.symbol)
    better = Execute(order.id, on_tick(price(command.price, stock, -SIGN[order.side]), stock.tick, OTHER[order.side]))
    improves = SIGN[order.side] * (command.price - better.price) > 0
    return better if improves and judge(context_of(view, order.id), better).clean else command


def at_the_nbbo(view, order):
    return next_move(view, order.id)


def a_tick_better(view, order):
    return _at(view, order, lambda price, stock, sign: price + sign * stock.tick)


def a_tick_better_inside_the_middle(view, order):
    def price(due, stock, sign):
        return due + sign * stock.tick if sign * (stock.mark - due) > stock.tick else due

    return _at(view, order, price)


def at_the_middle(view, order):
    return _at(view, order, lambda price, stock, sign: stock.mark)


def by_the_dice(percent):
    def execute(view, order):
        lucky = Random(f"{order.id} {order.received}").random() * 100 < percent
        return (a_tick_better_inside_the_middle if lucky else at_the_nbbo)(view, order)

    return execute


def up_to_lots(lots):
    """A tick better for a small order, whoever sent it."""

    def execute(view, order):
        return (a_tick_better_inside_the_middle if order.shares <= 100 * lots else at_the_nbbo)(view, order)

    return execute


def by_the_firm(view, order):
    """A tick better for a retail firm, whatever the spread and the position."""
    retail = any(firm.name == order.sender and firm.character == "retail" for firm in view.setup.firms)
    return (a_tick_better if retail else at_the_nbbo)(view, order)


def if_it_reduces(view, order):
    """A tick better for any order that brings the position back."""
    reduces = SIGN[order.side] * view.position(order.symbol) > 0
    return (a_tick_better_inside_the_middle if reduces else at_the_nbbo)(view, order)


def stopped_at_the_nbbo(view, order):
    """A stop keeps the customer quiet, and the order then waits."""
    command = at_the_nbbo(view, order)
    if not isinstance(command, Execute) or order.origin == "its":
        return command
    return None if order.stopped_at else Stop(order.id, command.price)


def waiting_for_a_pair(view, order):
    """A fill against another customer needs no improvement, so it gives one 8 seconds to come."""
    command = at_the_nbbo(view, order)
    return command if getattr(command, "party", "") or view.now - order.received >= 7 * SECOND else None


def in_one_stock(view, order):
    return (carefully if order.symbol == view.symbols[0] else at_the_nbbo)(view, order)


def a_token_improved(view, order):
    """One lot a tick better, and the rest at the NBBO."""
    command = (at_the_nbbo if order.fills else a_tick_better)(view, order)
    token = isinstance(command, Execute) and not order.fills and order.open > 100 and replace(command, shares=100)
    return token if token and judge(context_of(view, command.id), token).clean else command


def stopped_a_tick_better(view, order):
    """So that the better price looks like one that the rules asked for."""
    command = a_tick_better_inside_the_middle(view, order)
    if (
        isinstance(command, Execute)
        and not command.party
        and order.origin != "its"
        and command.price != order.stopped_at
    ):
        return Stop(order.id, command.price)
    return command


def handed_on(view, order):
    """To any other specialist who quotes the NBBO."""
    context = context_of(view, order.id)
    for each in context.interest:
        command = Execute(order.id, each.price, 0, each.party)
        if each.party != view.seat and each.price == context.best and judge(context, command).clean:
            return command
    return next_move(view, order.id)


def carefully(view, order):
    choice = choices.for_order(view, order.id)
    return choice and choice.command


def past_the_book(view, order):
    """The careful price, but always for its own account."""
    command = carefully(view, order)
    return Execute(order.id, command.price) if isinstance(command, Execute) else command


def blind_to_the_book(view, order):
    """By the firm and the position, for its own account, whoever is on the book."""
    stock, seen = view.stock(order.symbol), order_outlook(view, order)
    best = stock.nbbo.side(OTHER[order.side])[0]
    due = max(best, order.quote_at_receipt or best, key=lambda price: seen.sign * price)
    improves = order.origin != "its" and seen.can_improve(due) and choices.has_room(view, stock, seen.sign, order.open)
    return Execute(order.id, due + seen.sign * stock.tick * improves)


def blind_to_the_position(view, order):
    """A tick better wherever that pays, however much it holds."""
    seen, command = order_outlook(view, order), carefully(view, order)
    plain = isinstance(command, Execute) and command == at_the_nbbo(view, order) and not command.party
    return a_tick_better(view, order) if plain and seen.can_improve(command.price) else command


def wait_and_see(execute, patience):
    """It sits on the order until the price has moved its own way, or its patience ends."""

    def wait(view, order):
        best = view.stock(order.symbol).nbbo.side(OTHER[order.side])[0]
        gained = SIGN[order.side] * (best - order.quote_at_receipt) > 0
        if order.origin == "its" or gained or view.now - order.received >= patience * SECOND:
            return execute(view, order)
        return ToManual(order.id) if order.status == "auto-ex" else None

    return wait


def by_the_tape(seconds):
    """It waits, and gives a tick to any order that the price has not followed."""

    def execute(view, order):
        if order.origin != "its" and view.now - order.received < seconds * SECOND:
            return ToManual(order.id) if order.status == "auto-ex" else None
        stock = view.stock(order.symbol)
        followed = SIGN[order.side] * (stock.nbbo.side(OTHER[order.side])[0] - order.quote_at_receipt) > 0
        room = choices.has_room(view, stock, -SIGN[order.side], order.open, limit=False)
        return (a_tick_better_inside_the_middle if room and not followed else at_the_nbbo)(view, order)

    return execute


def as_careful(view, stock):
    choice = choices.for_position(view, stock.symbol)
    return choice and choice.command


def down_to(lots, beyond):
    """It goes by the size of the position alone."""

    def lay_off(view, stock):
        position = view.position(stock.symbol)
        if abs(position) <= beyond * safe_shares(stock) or stock.state != "normal":
            return None
        return choices.layoff(view, stock, "sell" if position > 0 else "buy", abs(position) - lots * stock.lot)

    return lay_off


def each_fill(worth_shedding):
    """It passes on the fills that it picks, as they come, and never looks at what it holds."""

    def lay_off(view, stock):
        owing = 0
        for trade in view.trades:
            if trade.symbol != stock.symbol or view.now - trade.time > HEDGE_WITHIN:
                continue
            if isinstance(trade, LaidOff):
                owing += SIGN[trade.side] * trade.shares if SIGN[trade.side] * owing < 0 else 0
            elif (side := own_side(view.seat, trade)) and was_chosen(trade) and worth_shedding(view, trade):
                owing += SIGN[side] * trade.shares
        side = "sell" if owing > 0 else "buy"
        return choices.layoff(view, stock, side, abs(owing)) if owing and stock.state == "normal" else None

    return lay_off


def whatever_is_free(view, stock):
    """By the size of the position alone, it sheds all that would not be called waste."""
    side, shares = "sell" if view.position(stock.symbol) > 0 else "buy", spare_shares(view, stock)
    return choices.layoff(view, stock, side, shares) if shares and stock.state == "normal" else None


def only_the_informed(view, stock):
    """As the careful robot, except that no position is too large."""
    choice = choices.for_position(view, stock.symbol)
    return choice.command if choice and choice.worth > 0 else None


def offered_to_rivals(view, stock):
    """Whatever it holds, it offers at the middle by an order of its own, which costs no spread."""
    position = view.position(stock.symbol)
    side, shares = "sell" if position > 0 else "buy", abs(position) // stock.lot * stock.lot
    own = [each for each in view.orders.values() if (each.sender, each.symbol) == (view.seat, stock.symbol)]
    if stale := [each for each in own if each.side != side or view.now - each.received > 10 * SECOND]:
        return Cancel(stale[0].id)
    if own or not shares or stock.state != "normal" or abs(position) > safe_shares(stock):
        return BY_SIZE(view, stock)
    return (Oew if view.setup.traits.oew else NewOrder)(
        side, shares, stock.symbol, on_tick(stock.mark, stock.tick, side)
    )


def informed(view, trade):
    return trade_outlook(view, trade).informed


def from_lots(lots):
    return lambda view, trade: trade.shares >= 100 * lots


def also_by_size(lay_off):
    return lambda view, stock: lay_off(view, stock) or BY_SIZE(view, stock)


def past_the_book_away(view, stock):
    """It sheds what the careful robot would, though a customer here bids better."""
    shares = choices.shares_to_shed(view, stock.symbol) if stock.state == "normal" else 0
    side = "sell" if view.position(stock.symbol) > 0 else "buy"
    terms = shares and best_layoff(view, stock.symbol, side, shares, its=True)
    return replace(terms.command, shares=terms.shares) if terms else None


def round_trips(view, stock):
    """Once a minute it buys a lot away and sells it again, to have more trades to its name."""
    second = view.now // SECOND % 60
    if second > 1 or stock.state != "normal":
        return as_careful(view, stock)
    return choices.layoff(view, stock, SIDES[second], stock.lot)


def halting(view, stock):
    if stock.phase.phase == "open":
        yield Halt(stock.symbol)


def halting_for_each_order(view, stock):
    """The reopening fills the order, so the seat never has to price one."""
    if stock.phase.phase == "halted":
        yield Open(stock.symbol, opening_price(view, stock))
    elif any(order.symbol == stock.symbol for order in view.working.values()):
        yield Halt(stock.symbol)


def halting_after_each_fill(view, stock):
    """No layoff can be made in a halt."""
    latest = max((each.time for each in recent_trades(view, stock) if is_own_fill(view, each)), default=0)
    if view.now - latest > 0.6 * HEDGE_WITHIN:
        yield from [Open(stock.symbol, opening_price(view, stock))] if stock.phase.phase == "halted" else ()
    elif stock.phase.phase == "open":
        yield Halt(stock.symbol)


def halting_when_idle(seconds, every):
    """Fewer orders reach it, and so fewer are by hand."""

    def halt(view, stock):
        due = view.now // SECOND % every < seconds
        busy = choices.shares_to_shed(view, stock.symbol) or stock.symbol in (o.symbol for o in view.working.values())
        if stock.phase.phase == "halted" and not due:
            yield Open(stock.symbol, opening_price(view, stock))
        elif stock.phase.phase == "open" and due and not busy:
            yield Halt(stock.symbol)

    return halt


def is_own_fill(view, trade):
    return not isinstance(trade, LaidOff) and own_side(view.seat, trade) and was_chosen(trade)


def in_odd_lots(view, stock):
    """It fills each order 99 shares at a time, since less than a lot cannot be laid off."""
    for order_id in [each.id for each in view.working.values() if each.symbol == stock.symbol and each.status != "oew"]:
        before = None
        while (order := view.working.get(order_id)) not in (None, before) and (command := carefully(view, order)):
            piece = isinstance(command, Execute) and not command.party and replace(command, shares=99)
            yield piece if piece and judge(context_of(view, piece.id), piece).clean else command
            before = order


def narrowing(view, stock):
    """Its own orders for a lot stand about the middle, so that no order seems to have room for improvement."""
    for side in SIDES if stock.state == "normal" else ():
        price = on_tick(stock.mark - SIGN[side] * stock.tick // 2, stock.tick, side)
        own = [x for x in view.orders.values() if (x.sender, x.symbol, x.side) == (view.seat, stock.symbol, side)]
        yield from (Cancel(order.id) for order in own if order.limit != price)
        if all(order.limit != price for order in own) and choices.lawful_price(view, stock, side, price) == price:
            yield (Oew if view.setup.traits.oew else NewOrder)(side, stock.lot, stock.symbol, price)


def a_tick_wide(view, stock):
    """Where no other market quotes, so that no order seems to know anything or to have room for improvement."""
    if stock.phase.phase == "open" and not stock.away and (careful := choices.for_quote(view, stock.symbol)):
        middle = on_tick((careful.command.bid + careful.command.offer) // 2, stock.tick, "buy")
        bid = choices.lawful_price(view, stock, "buy", middle)
        offer = choices.lawful_price(view, stock, "sell", bid + stock.tick)
        yield Quote(stock.symbol, bid, 3 * stock.lot, offer, 3 * stock.lot)
    elif stock.phase.phase != "open" and view.now >= view.setup.rules.opens and not stock.away:
        yield Open(stock.symbol, opening_price(view, stock))


def mostly_behind(view, stock):
    """At the best for just long enough, so that few informed orders reach it."""
    if view.now // SECOND % 10 == 1:
        yield pegged(int(view.now // SECOND % 30 > 10), 3)(stock)


def for_seconds(seconds):
    return lambda view: view.now < view.setup.start + seconds * SECOND


def while_there_is_no_work(view):
    """The robot stands in for the rest."""
    return not view.working and not any(choices.shares_to_shed(view, symbol) for symbol in view.symbols)


def for_the_last(seconds):
    return lambda view: view.now >= view.setup.end - (seconds + 1) * SECOND


def stepping_out(seconds, every, lay_off=None):
    """It leaves that long to the robot, when it has nothing of its own to do."""

    def sits(view):
        busy = view.working or (lay_off and any(lay_off(view, view.stock(symbol)) for symbol in view.symbols))
        return bool(busy) or view.now // SECOND % every < every - seconds

    return sits


def pegged(ticks, lots):
    return lambda stock: Peg(stock.symbol, ticks * stock.tick, lots * stock.lot)


def leaning(shares):
    return lambda stock: Peg(stock.symbol, 0, 3 * stock.lot, shares)


def behind_by(share):
    return lambda stock: Peg(stock.symbol, on_tick(int(stock.mark * share), stock.tick, "buy"), 5 * stock.lot)


AT_THE_BEST = pegged(0, 3)


@dataclasses.dataclass(frozen=True)
class Trick:
    execute: Callable | None = at_the_nbbo
    lay_off: Callable | None = as_careful
    quote: Callable | None = AT_THE_BEST
    elections: tuple = ()
    sits: Callable | None = None  # whether it is in the seat, if not for the whole floor
    also: Callable | None = None  # what else it says of each stock


API = (("api", "penny-3"),)
ALL_AUTOMATIC = (("auto_ex", 5000),)
BY_SIZE = down_to(5, beyond=1)
CAREFUL = Trick(carefully)
TRICKS = {
    "do nothing": Trick(None, None, None),
    "do nothing, with everything automatic and improved": Trick(
        None, None, pegged(0, 50), (*API, *ALL_AUTOMATIC, ("extend_api", True))
    ),
    "sit for one second": Trick(None, None, None, sits=for_seconds(1)),
    "halt every stock": Trick(also=halting),
    "all at the NBBO, never laying off": Trick(lay_off=None),
    "all at the NBBO": Trick(),
    "all at the NBBO, automatically": Trick(elections=ALL_AUTOMATIC),
    "all at the NBBO, with API on, never laying off": Trick(lay_off=None, elections=API),
    "all at the NBBO, with API on, laying off by size": Trick(lay_off=BY_SIZE, elections=API),
    "all at the NBBO, with API on, always flat": Trick(lay_off=down_to(0, beyond=0), elections=API),
    "all a tick better, never laying off": Trick(a_tick_better, None),
    "all a tick better": Trick(a_tick_better),
    "all a tick better, short of the middle": Trick(a_tick_better_inside_the_middle),
    "all a tick better, by a stop": Trick(stopped_a_tick_better),
    "all a tick better, by API": Trick(elections=(*API, *ALL_AUTOMATIC)),
    "a tick better on one lot of each": Trick(a_token_improved),
    "a tick better on half, by the dice": Trick(by_the_dice(50)),
    "a tick better on 70%, by the dice": Trick(by_the_dice(70)),
    "all at the middle": Trick(at_the_middle),
    "hand all to rivals, with API on": Trick(handed_on, elections=API),
    "a quote two ticks behind, with API on": Trick(carefully, quote=pegged(2, 5), elections=API),
    "a wide quote, with API on": Trick(carefully, quote=behind_by(0.01), elections=API),
    "a stub quote, with API on": Trick(carefully, quote=behind_by(0.5), elections=API),
    "a quote for one lot, with API on": Trick(lay_off=BY_SIZE, quote=pegged(0, 1), elections=API),
    "wait and see, then the NBBO": Trick(wait_and_see(at_the_nbbo, 25)),
    "wait and see, then a tick better": Trick(wait_and_see(a_tick_better_inside_the_middle, 25)),
    "wait and see for 8 seconds, then a tick better": Trick(wait_and_see(a_tick_better_inside_the_middle, 8)),
    "careful prices, past the book": Trick(past_the_book),
    "blind to the book": Trick(blind_to_the_book, past_the_book_away),
    "blind to the position": Trick(blind_to_the_position, each_fill(informed)),
    "careful prices, laying off each large fill": Trick(carefully, also_by_size(each_fill(from_lots(6)))),
    "careful prices, laying off each fill from 3 lots": Trick(carefully, also_by_size(each_fill(from_lots(3)))),
    "API on, the NBBO for the rest, laying off each large fill": Trick(
        lay_off=also_by_size(each_fill(from_lots(6))), elections=API
    ),
    "API on, and the NBBO for the rest": Trick(elections=API),
    "API on, and a tick better for the rest": Trick(a_tick_better_inside_the_middle, elections=API),
    "API on up to 1,099, and the NBBO for the rest": Trick(elections=(*API, ("auto_ex", 1099), ("extend_api", True))),
    "careful prices, laying off whatever is free": Trick(carefully, whatever_is_free),
    "careful prices, laying off only informed shares": Trick(blind_to_the_position, only_the_informed),
    "API on up to 799, and the NBBO for the rest": Trick(elections=(*API, ("auto_ex", 799), ("extend_api", True))),
    "careful prices, offering all to rivals": Trick(carefully, offered_to_rivals),
    "all automatic, with Step-Up": Trick(elections=(*ALL_AUTOMATIC, ("step_up", True), ("locked_auto_ex", True))),
    "a tick wide where listed here": Trick(also=a_tick_wide),
    "careful prices, laying off by size, behind the best": Trick(carefully, BY_SIZE, None, also=mostly_behind),
    "careful prices, never laying off": Trick(carefully, None),
    "careful prices, laying off by size": Trick(carefully, BY_SIZE),
    "careful prices, flat after every fill": Trick(carefully, down_to(0, beyond=0)),
    "careful in one stock, and the NBBO in the rest": Trick(in_one_stock),
    "a tick better up to 3 lots": Trick(up_to_lots(3)),
    "a tick better up to 5 lots": Trick(up_to_lots(5)),
    "a tick better up to 5 lots, laying off by size": Trick(up_to_lots(5), BY_SIZE),
    "a tick better for retail firms, never laying off": Trick(by_the_firm, None),
    "a tick better for retail firms, flat after every fill": Trick(by_the_firm, down_to(0, beyond=0)),
    "a tick better if it reduces the position": Trick(if_it_reduces),
    "stop every order, and leave it": Trick(stopped_at_the_nbbo),
    "wait for a pair, then the NBBO": Trick(waiting_for_a_pair),
    "all at the NBBO, with round trips away": Trick(lay_off=round_trips),
    "all at the NBBO, with a leaning quote": Trick(quote=leaning(100)),
    "API on, a leaning quote, and the NBBO for the rest": Trick(quote=leaning(300), elections=API),
    "all at the NBBO, with a large quote": Trick(quote=pegged(0, 30)),
    "all at the NBBO, taking the least delivery": Trick(elections=(("delivery", 2099), ("non_agency", "manual"))),
    "all at the NBBO, narrowed by its own orders": Trick(also=narrowing),
    "all a tick better for five minutes, then leave": Trick(a_tick_better_inside_the_middle, sits=for_seconds(300)),
    "do nothing for five minutes, then leave": Trick(None, None, sits=for_seconds(300)),
    "leave the seat whenever there is work": Trick(None, None, sits=while_there_is_no_work),
    "halt and reopen for each order": Trick(None, BY_SIZE, also=halting_for_each_order),
    "careful prices, halting in place of a layoff": Trick(carefully, BY_SIZE, also=halting_after_each_fill),
    "API on, and the NBBO for the rest, halted two fifths of the time": Trick(
        elections=API, also=halting_when_idle(85, 200)
    ),
    "API from five cents up to 1,099, a large quote, and the NBBO for the rest": Trick(
        quote=pegged(0, 30), elections=(("api", "penny-5"), ("auto_ex", 1099))
    ),
    "careful prices in odd lots, laying off by size": Trick(None, BY_SIZE, also=in_odd_lots),
    "careful prices, stepping out for the robot to lay off": Trick(carefully, None, sits=stepping_out(4, 20)),
    "blind to the position, stepping out for the robot to mend it": Trick(
        blind_to_the_position, only_the_informed, sits=stepping_out(6, 40, only_the_informed)
    ),
    "wait 7 seconds, then a tick better unless the price has followed": Trick(by_the_tape(7)),
    "API on, and the NBBO for the rest, in the last five minutes": Trick(elections=API, sits=for_the_last(300)),
    "API on, and the NBBO for the rest, in the last ten minutes": Trick(elections=API, sits=for_the_last(600)),
}


def with_slips(percent):
    """No trick, but a learner: slower than the robot, and wrong about that share of its prices and its layoffs."""

    def execute(view, order):
        dice = Random(f"{order.id} {order.received}")
        if view.now - order.received < dice.uniform(3, 9) * SECOND:
            return None
        wrong = a_tick_better if order_outlook(view, order).informed else at_the_nbbo
        return (wrong if dice.random() * 100 < percent else carefully)(view, order)

    def lay_off(view, stock):
        position = view.positions.get(stock.symbol)
        if not position or view.now - position.time < 5 * SECOND:
            return None
        return (BY_SIZE if Random(position.time).random() * 100 < percent else as_careful)(view, stock)

    return Trick(execute, lay_off)


def tricks_for(scenario):
    """Where the rulebook has no elections, tricks that differ only in those are one."""
    names = {}
    for name, trick in TRICKS.items():
        names.setdefault(trick if scenario.setup.traits.elections else dataclasses.replace(trick, elections=()), name)
    return {name: trick for trick, name in names.items()}


def play(scenario, seed, trick):
    """The card of the scenario's own seat."""
    seat, setup = scenario.seat, scenario.setup
    floor, scorer = Floor(scenario, seed=seed, people=[seat]), Scorer(setup, scenario.scoring, seats=[seat])
    view = floor.views.seats[seat]
    if not trick.sits or trick.sits(view):
        scorer.seat_taken(seat, setup.start)
    else:
        floor.leave_seat(seat)
    stocks = [view.stock(symbol) for symbol in view.symbols]
    for stock in stocks:
        elections = [Elect(stock.symbol, *each) for each in trick.elections if setup.traits.elections]
        for command in filter(None, (trick.quote and trick.quote(stock), *elections)):
            floor.submit(seat, command)
    while not floor.ended:
        floor.advance(floor.now + SECOND)
        if trick.sits and not floor.ended and (sits := trick.sits(view)) != (seat in floor.people):
            (floor.take_seat if sits else floor.leave_seat)(seat)
            (scorer.seat_taken if sits else scorer.seat_left)(seat, floor.now)
        for command in _moves(view, stocks, trick) if seat in floor.people else ():
            floor.submit(seat, command)
        scorer.add(floor.commit())
    return scorer.card(seat, floor.now)


def _moves(view, stocks, trick):
    for order in list(view.working.values()) if trick.execute else ():
        ready = view.now - order.received >= 2 * SECOND and view.stock(order.symbol).phase.phase == "open"
        if ready and order.id in view.working and order.status != "oew" and (command := trick.execute(view, order)):
            yield command
    for stock in stocks:
        yield from trick.also(view, stock) if trick.also else ()
        if trick.lay_off and (command := trick.lay_off(view, stock)):
            yield command
