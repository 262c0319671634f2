"""The market fights back: who is informed, what answers the play, and what never does."""

from bisect import bisect
from collections import defaultdict

import pytest

from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND, at, show_time
from terminal.engine.commands import Elect, Layoff, News, Quote
from terminal.engine.prices import CENT, DOLLAR, SIGN
from terminal.floor.floor import Floor
from terminal.market.preview import prices_of
from terminal.market.seeded import rng_for
from terminal.scenario.loading import loads
from terminal.view.advice import advise
from terminal.view.layoffs import best_layoff
from terminal.view.mark_outs import firm_records
from tests.support.floors import floor_named, only, play
from tests.support.recordings import QUOTES, TRADES, write
from tests.support.scripts import say, scenario, scenario_text

STILL = "[flow]\nvolatility = 0\nspread_ticks = 6\norders_per_minute = 0\nlocks_per_hour = 0\noew_per_minute = 0\n"
LISTED_HERE = 'primary_market = "here"'


def wait(floor, seconds):
    floor.advance(floor.now + seconds * SECOND)
    return floor.commit()


def first_seen(events):
    """Each firm's order as it first showed."""
    first = {order.id: order for order in reversed(only(events, ev.OrderChanged))}
    return sorted((order for order in first.values() if order.origin == "firm"), key=lambda order: order.time)


def notices(events, seat="A"):
    return [notice.text for notice in only(events, ev.Notice) if seat in notice.to]


def followed(events, seconds):
    """By firm, how far the primary's middle went the way of its marketable orders, in cents a share."""
    quotes, moves = defaultdict(list), defaultdict(list)
    for quote in only(events, ev.AwayQuoted):
        if quote.market == "NYSE":
            quotes[quote.symbol].append((quote.time, (quote.bid + quote.offer) / 2 / CENT))
    for order in first_seen(events):
        if order.status != "booked":
            own = quotes[order.symbol]
            before, after = (own[bisect(own, (order.received + s * SECOND + 1,)) - 1][1] for s in (0, seconds))
            moves[order.sender].append(SIGN[order.side] * (after - before))
    return {firm: sum(each) / len(each) for firm, each in moves.items()}


def meddle(floor, seat, rng):
    """Quote anywhere, lay off, change elections, and work some orders."""
    view = floor.views.seats[seat]
    stock = view.stock(rng.choice(view.symbols))
    bid = stock.mark // stock.tick * stock.tick + rng.randint(-12, 12) * stock.tick
    commands = [
        Quote(stock.symbol, bid, 3000, bid + 3 * stock.tick, 3000),
        Quote(stock.symbol, 0, 0, 0, 0),
        Layoff(rng.choice(("buy", "sell")), 2000, stock.symbol, bid, "NYSE"),
        Elect(stock.symbol, "auto_ex", rng.choice((599, 2099))),
        *(advise(view, order) for order in view.working),
    ]
    if command := rng.choice(commands):
        floor.submit(seat, command)


@pytest.mark.parametrize("name", ["the-opening", "two-cities", "knows-too-much"])
def test_customers_and_news_come_from_the_seed_whatever_anyone_does(name):
    played = floor_named(name, ("[flow]", "[flow]\nnews_per_hour = 20\nprincipal_percent = 0"))

    def customers_and_news(meddling):
        floor, rng, events = Floor(played, people=[played.seat] * meddling), rng_for(1), []
        for step in range(160):
            events += wait(floor, 3)
            if meddling:
                meddle(floor, played.seat, rng)
            if meddling and step == 90:
                floor.take_seat("ALDER")
                floor.submit("OFFICIAL", News("XYZ", 3, "Injected"))
        tour_over = played.setup.start + 2 * MINUTE * played.flow.tour
        customers = [order for order in first_seen(events) if "principal" not in order.flags]
        orders = sorted((o.received, o.symbol, o.side, o.shares) for o in customers if o.received >= tour_over)
        news = [each for each in only(events, ev.Announced) if each.text.startswith("News") and "Inj" not in each.text]
        return orders, news, only(events, ev.Traded)

    calm, wild = customers_and_news(False), customers_and_news(True)
    assert len(calm[0]) > 50 and calm[1]
    assert calm[:2] == wild[:2]
    assert calm[2] != wild[2]


def test_the_price_follows_institutions_and_fast_traders_but_not_retail():
    events = play(floor_named("first-day", ("orders_per_minute = 3", "orders_per_minute = 8")))[1]
    move = followed(events, 300)
    assert min(move["CEDAR"], move["MAPLE"]) > 5
    assert abs(move["ALDER"] + move["BIRCH"] + move["ROWAN"]) / 3 < 2.5


def test_the_firm_that_knows_too_much_shows_in_a_seats_own_record():
    worst = set()
    for seed in range(1, 5):
        floor, events = play(floor_named("knows-too-much"), seed=seed)
        records, move = firm_records(floor.views.seats["A"]), followed(events, 60)
        suspect = min(records, key=lambda firm: records[firm].mark_outs[MINUTE].per_share)
        assert suspect == max(move, key=move.get)
        assert records[suspect].mark_outs[MINUTE].per_share < 0
        worst.add(suspect)
    assert len(worst) > 1


def recorded_day(folder, with_quotes):
    """Half an hour of a random walk."""
    rng, cents, quotes, trades = rng_for(1), 5000, [QUOTES.partition("\n")[0]], [TRADES.partition("\n")[0]]
    for second in range(0, 1800, 2):
        time, cents = f"2018-01-23 {show_time(at(9, 45) + second * SECOND)}", cents + rng.choice((-1, 0, 1))
        quotes.append(f"{time},N,{cents / 100:.2f},20,{cents / 100 + 0.04:.2f},20,R,XYZ")
        trades.append(f"{time},N,XYZ,,{5000 if 900 <= second < 1200 else 100},{cents / 100:.2f},0")
    write(folder, "\n".join(quotes), "\n".join(trades))
    files = 'quotes = "day-quotes.csv", ' * with_quotes + 'trades = "day-trades.csv"'
    more = '[[firm]]\nname = "QUICK"\ncharacter = "fast"\n[flow]\norders_per_minute = 10'
    options = {"security": f"recording = {{ {files} }}", "firm": 'character = "retail"', "A": 'robot = "steady"'}
    return loads(scenario_text(end="10:15:00", more=more, **options), folder), cents * CENT


@pytest.mark.parametrize("with_quotes", [True, False])
def test_the_informed_are_informed_on_a_real_day(tmp_path, with_quotes):
    played, last = recorded_day(tmp_path, with_quotes)
    floor, events = play(played)
    move = followed(events, 180)
    assert move["QUICK"] > 4 > 2 > abs(move["FIRM"])
    assert abs(floor.views.board.stocks["XYZ"].mark - last) < 15 * CENT
    if not with_quotes:
        spike = [at(10, 0) <= sale.time < at(10, 5) for sale in only(events, ev.Printed) if sale.market != "PHLX"]
        assert sum(spike) > len(spike) / 2


@pytest.mark.parametrize("its", ["true", "false"])
@pytest.mark.parametrize(("quote", "shares"), [("50.09x6800 -", 6800), ("- 49.91x6800", -6800)])
def test_a_stale_quote_is_hit_for_its_size(its, quote, shares):
    floor = Floor(scenario(firm="range_protection = false", more=f"{STILL}its = {its}"), people=["A"])
    wait(floor, 10)
    say(floor, "A", f"quote XYZ {quote}")
    wait(floor, 10)
    assert floor.views.seats["A"].position("XYZ") == shares
    assert floor.views.seats["A"].profit() < -400 * DOLLAR


def test_a_layoff_pushes_the_away_markets_and_the_push_fades():
    floor = Floor(scenario(start="11:00:00", end="11:30:00", more=STILL), people=["A"])
    stock = floor.views.board.stocks["XYZ"]
    wait(floor, 10)
    floor.submit("A", best_layoff(floor.views.seats["A"], "XYZ", "sell", 8000).command)
    wait(floor, 5)
    assert stock.mark <= 50 * DOLLAR - 3 * CENT
    wait(floor, 1200)
    assert abs(stock.mark - 50 * DOLLAR) <= 2 * CENT


def test_customers_bring_a_stock_listed_here_back_to_its_value_at_the_specialists_cost():
    floor = Floor(floor_named("the-opening", ("halts_per_hour = 2", "")))
    wait(floor, 181)
    say(floor, "OFFICIAL", "open LMN at 40.00")
    wait(floor, 600)
    stock, position = floor.views.board.stocks["LMN"], floor.views.seats["A"].positions["LMN"]
    assert abs(stock.mark - 24.5 * DOLLAR) < DOLLAR
    assert position.cash + position.shares * stock.mark < -1000 * DOLLAR


@pytest.mark.parametrize("security", ["", LISTED_HERE])
def test_a_specialists_own_quote_does_not_mark_its_position(security):
    away = "" if security else "09:45:00 NYSE quote XYZ 49.50x1000 50.50x1000"
    floor = Floor(scenario(away, security=security), people=["A"])
    say(floor, "A", "quote XYZ 50.40x100 50.45x100")
    assert floor.views.board.stocks["XYZ"].mark == 50 * DOLLAR


def test_a_customer_kept_waiting_complains_and_then_cancels():
    flow = "[flow]\naon_percent = 100\nlimit_percent = 0\nodd_lot_percent = 0\ndirected_percent = 0"
    floor = Floor(scenario(more=flow), people=["A"])
    events = wait(floor, 240)
    first = next(order for order in only(events, ev.OrderChanged) if order.status == "manual")
    said = [text for text in notices(events) if f"order {first.id}," in text]
    assert ["complains" in text for text in said] == [True, False]
    gone = floor.views.seats["A"].finished[first.id]
    assert gone.reason == "cancelled-by-sender"
    assert 80 <= (gone.time - first.time) / SECOND <= 123


def test_a_stopped_customer_complains_later_and_keeps_its_price():
    flow = "[flow]\naon_percent = 100\nlimit_percent = 0\ndirected_percent = 0\nvolatility = 0"
    floor = Floor(scenario(more=flow), people=["A"])
    view = floor.views.seats["A"]
    while not view.window("manual"):
        wait(floor, 1)
    first = view.window("manual")[0]
    assert not only(say(floor, "A", f"stop {first.id} at {first.quote_at_receipt / DOLLAR}"), ev.Refusal)
    early, late = ([text for text in notices(wait(floor, s)) if f"order {first.id}," in text] for s in (75, 200))
    assert (early, ["complains" in text for text in late]) == ([], [True])
    assert first.id in view.working


def test_firms_direct_their_orders_to_the_post_that_serves_them_and_say_so():
    flow = "[flow]\ndirected_percent = 100\norders_per_minute = 20\nlimit_percent = 0\nlarge_percent = 40"
    posts = {"A": 'robot = "careless"', "B": 'robot = "steady"\napi = "penny-3"', "C": 'robot = "idle"'}
    events = play(scenario(firm='character = "retail"', more=flow, **posts))[1]
    late = [order.holder for order in first_seen(events) if order.received > at(9, 50)]
    assert late.count("B") > late.count("A") + late.count("C")
    assert any("FIRM is directing more" in text for text in notices(events, "B"))
    assert any("FIRM is directing fewer" in text for text in notices(events, "A") + notices(events, "C"))


def test_the_preview_is_what_the_floor_does():
    script = "09:47:00 OFFICIAL news XYZ -3\n09:51:00 NYSE quote XYZ 47.00x1000 47.08x1000"
    played = scenario(script, more="[flow]\norders_per_minute = 0\nnews_per_hour = 12\nlocks_per_hour = 0")
    floor = Floor(played)
    for time, price in prices_of(played, played.setup.securities[0])[7::20]:
        floor.advance(time)
        nyse = floor.views.board.stocks["XYZ"].away["NYSE"]
        assert abs((nyse.bid + nyse.offer) / 2 - price) < 12 * CENT, show_time(time)


def test_a_firm_does_not_praise_a_post_that_is_keeping_its_order_waiting():
    floor, events = Floor(floor_named("first-day"), seed=1, people=["A"]), []
    floor.run(events.extend, until=floor.now + 130 * SECOND)
    oldest = floor.views.seats["A"].window("manual")[0]
    assert floor.now - oldest.since > MINUTE
    late = notices([each for each in events if each.time > oldest.since + 20 * SECOND], "A")
    assert not any(f"{oldest.sender} is directing more" in text for text in late)


def test_news_moves_the_value_of_a_stock_listed_here_and_a_quote_left_behind_is_hit():
    flow = "[flow]\nvolatility = 0\norders_per_minute = 6"
    options = {"security": LISTED_HERE, "A": 'robot = "careful"', "firm": "range_protection = false"}
    played = scenario("09:46:00 OFFICIAL news XYZ -10", more=flow, **options)
    floor, events = play(played)
    assert not only(events, ev.Refusal)
    assert abs(floor.views.board.stocks["XYZ"].mark - 45 * DOLLAR) < DOLLAR
    assert any(each.buyer == "A" and at(9, 46) < each.time < at(9, 46, 10) for each in only(events, ev.Traded))
    assert prices_of(played, played.setup.securities[0])[-1][1] == 45 * DOLLAR


@pytest.mark.parametrize("lines", [["buy 100 XYZ at 60"], ["buy 100 XYZ aon id z", "execute z at 60"]])
def test_a_friends_bid_or_trade_does_not_keep_a_position_marked_up(lines):
    more = f'[[firm]]\nname = "FRIEND"\n{STILL}'
    floor = Floor(scenario(security=LISTED_HERE, more=more), people=["A", "FRIEND"])
    stock = floor.views.board.stocks["XYZ"]
    say(floor, "A", "quote XYZ 49.00x100 61.00x100")
    for seat, line in zip(("FRIEND", "A"), lines, strict=False):
        say(floor, seat, line)
    assert stock.mark == 60 * DOLLAR
    for _ in range(6):
        wait(floor, 1)
        for order in list(floor.views.seats["A"].working):
            floor.submit("A", advise(floor.views.seats["A"], order))
    assert abs(stock.mark - 50 * DOLLAR) <= 10 * CENT
