"""Views are built from events alone, and must still say what the engine holds."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine import manual, opening
from terminal.engine.prices import SIDES, SIGN
from terminal.view.advice import advise, context_of, keeping_price
from terminal.view.crowd import crowd_situation
from terminal.view.seat import SeatView
from tests.support.random_floors import SPECIALISTS, RandomFloor
from tests.support.rule_scripts import NARROW, WIDE, play
from tests.support.scripts import result_of, scenario

seeds = st.integers(0, 2**32)
every_rulebook = pytest.mark.parametrize("rulebook", ["phlx", "pcx", "pcx-interim"])
floors = settings(max_examples=10)


def best(shown, side):
    return max((each for each in shown if each[0]), key=lambda each: (SIGN[side] * each[0], each[1]), default=(0, 0))


def check_quotes(board, stock):
    """The published quotes are what the slow, obvious sums give."""
    for side in SIDES:
        booked = [(each.order, each.price, each.shares) for each in board.booked(side)]
        assert booked == [(order.id, order.limit, order.open) for order in stock.own[side].booked()]
        here = [(price, shares) for _, price, shares in booked] + [q.side(side) for q in board.quotes.values()]
        price = best(here, side)[0]
        assert board.exchange.side(side) == (price, sum(shares for at, shares in here if at == price))
        away = [quote.side(side) for market, quote in board.away.items() if board.counts(market)]
        assert board.nbbo.side(side) == best([*away, board.exchange.side(side)], side)
    assert not 0 < board.exchange.offer <= board.exchange.bid


def imbalance_of(stock):
    totals = Counter()
    for order in opening._waiting(stock) if stock.phase in ("pre-open", "halted") else ():
        side, shares, limit, short = opening._entry(stock, order)
        totals[side, limit, short] += shares
    return Counter((side, shares, limit, short) for (side, limit, short), shares in totals.items() if shares)


@every_rulebook
@floors
@given(seed=seeds)
def test_every_view_agrees_with_the_engine(rulebook, seed):
    floor = RandomFloor(seed, rulebook)
    room, views = floor.exchange._state, floor.views
    for now, _, _, _ in floor.play(200):
        for symbol, stock in room.stocks.items():
            board = views.board.stocks[symbol]
            check_quotes(board, stock)
            assert (board.phase.phase, board.last_sale.price) == (stock.phase, stock.last)
            assert Counter(stock.imbalance) == imbalance_of(stock)
            assert {**board.calls, **board.crosses} == stock.crowd
        for name, view in views.seats.items():
            live = {order.id: order.state(0) for order in room.orders.values() if name in order.audience}
            assert {each.id: replace(each, time=0) for each in view.orders.values()} == live
        for name in SPECIALISTS:
            for order_id in list(views.seats[name].working)[-2:]:
                order, seen = room.order(order_id), context_of(views.seats[name], order_id)
                stock = room.stocks[order.symbol]
                context = manual.by_hand(room, stock, manual.context_of(room, stock, order, name, 0), 0)
                if seen.may:
                    unseen = {"undisplayed": (), "order": order.state(now)}
                    shorts = seen.shorts - {each.party for each, _ in seen.undisplayed}
                    assert plain(replace(seen, shorts=shorts, **unseen)) == plain(replace(context, **unseen))


def plain(context):
    held, far_held = (
        [replace(each, order=replace(each.order, time=0)) for each in side] for side in (context.held, context.far_held)
    )
    interest = tuple(replace(each, expires=0) for each in context.interest)
    return replace(context, held=held, far_held=far_held, interest=interest)


@every_rulebook
@floors
@given(seed=seeds)
def test_advice_breaks_no_rule_and_a_crowd_preview_is_the_award(rulebook, seed):
    floor, previews = RandomFloor(seed, rulebook), {}
    stock = floor.views.board.stocks["QQQ"]
    for _, _, command, events in floor.play(300):
        if floor.advised and command:
            assert not [event for event in events if isinstance(event, ev.Refusal | ev.Breached)]
        for award in (event for event in events if isinstance(event, ev.Awarded)):
            assert award.situation == previews[award.id]
        previews = {call.id: crowd_situation(stock, call) for call in stock.calls.values()}


def contents(holder):
    skipped = ("version", "board", "stocks", "history")
    return {name: value for name, value in vars(holder).items() if name not in skipped}


@every_rulebook
@floors
@given(seed=seeds)
def test_a_snapshot_rebuilds_a_view(rulebook, seed):
    floor = RandomFloor(seed, rulebook)
    for step, _ in enumerate(floor.play(200)):
        for name in ("A", "C", "FIRM") if step % 50 == 1 else ():
            view, rebuilt = floor.views.seats[name], SeatView(floor.setup, name)
            rebuilt.board.now = view.now
            for event in view.snapshot():
                assert ev.reaches(event, name)
                rebuilt.apply(event)
            assert (contents(rebuilt), contents(rebuilt.board)) == (contents(view), contents(view.board))
            assert list(rebuilt.working) == list(view.working)
            for symbol, stock in view.board.stocks.items():
                assert rebuilt.stock(symbol).away_prices() == stock.away_prices()  # and now both remember the best
            assert contents(rebuilt.stock(symbol)) == contents(stock)


def test_advice_gives_the_book_its_turn_and_otherwise_the_nbbo():
    script = NARROW + "1 FIRM sell 1000 XYZ id o1\n"
    assert advise(play(script).views.seats["A"], "o1") == cmd.Execute("o1", 50_000_000)
    view = play(script + "2 FIRM buy 100 XYZ at 50.01 id b1").views.seats["A"]
    assert advise(view, "o1") == cmd.Execute("o1", 50_010_000, 0, "b1")
    assert keeping_price(view, "o1") == 50_020_000


def test_a_countdown_stands_still_in_a_halt():
    view = play(WIDE + "1 FIRM sell 100 XYZ id o1\n11 A halt XYZ").views.seats["A"]
    assert view.time_left("XYZ", view.working["o1"].expires) == 20 * 10**9


def test_a_specialist_with_no_stock_looks_on_and_is_left_out_of_the_crowd():
    applicant = '[[specialist]]\nname = "D"\nrole = "competing"\nsymbols = []\nrobot = "aggressive"\n'
    played = scenario(security='kind = "trust-share"', more=f"{applicant}[flow]\nasks_per_hour = 200")
    view = SeatView(played.setup, "D")
    assert (view.specialist, view.symbols) == (None, ("XYZ",))
    result = result_of(played)
    assert result["trades"] and not [each for each in result["refusals"] if each["to"] == "D"]
