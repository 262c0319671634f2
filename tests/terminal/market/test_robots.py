"""Single robots and incidents, each put in a scripted position."""

import pytest

from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND, at
from terminal.floor.floor import Floor
from tests.support.floors import floor_named, only, play
from tests.support.reviews import with_characters
from tests.support.scripts import say, scenario

MARKET = "09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000\n"


def wait(floor, span):
    floor.advance(floor.now + span)
    return floor.commit()


@pytest.mark.parametrize(("style", "least", "most"), [("careful", 2, 6), ("passive", 7, 14), ("careless", 25, 61)])
def test_a_robot_takes_a_persons_time_over_a_manual_order(style, least, most):
    script = f"{MARKET}09:45:10 FIRM sell 300 XYZ aon id o1"
    events = play(scenario(script, end="09:47:00", A=f'robot = "{style}"'))[1]
    (trade,) = only(events, ev.Traded)
    assert least * SECOND <= trade.time - only(events, ev.OrderChanged)[0].time <= most * SECOND
    assert bool(only(events, ev.Breached)) == (style == "careless")


def test_a_robot_lays_off_a_position_past_its_limit():
    script = f"{MARKET}09:45:10 RETAIL sell 2000 XYZ aon"
    floor, events = play(with_characters(script, end="09:46:00", A='robot = "careful"'))
    assert [(each.side, each.shares, each.market) for each in only(events, ev.LaidOff)] == [("sell", 1300, "NYSE")]
    assert floor.views.seats["A"].position("XYZ") == 700


@pytest.mark.parametrize("rulebook", ["phlx", "pcx", "pcx-interim"])
def test_lawful_robots_trade_a_whole_day_with_the_duties_on_and_no_breach(rulebook):
    flow = (
        "[flow]\norders_per_minute = 1.5\nlarge_percent = 40\nquotes_per_minute = 4\nprints_per_minute = 2\n"
        "aon_percent = 5\nshort_percent = 10\nstop_percent = 4\nhalts_per_hour = 0.3\nnews_per_hour = 0.5"
    )
    seats = {
        seat: f'robot = "{style}"\nposition_limit = 60000'
        for seat, style in zip("ABC", ("careful", "passive", "aggressive"), strict=True)
    }
    day = scenario(rulebook=rulebook, start="09:25:00", end="16:00:00", rules="duties = true", more=flow, **seats)
    events = play(day, seed=3)[1]
    assert only(events, ev.Breached) == only(events, ev.Refusal) == []
    assert {"position-limit"} <= {duty.kind for duty in only(events, ev.Duty)}
    assert any(step.code == "with-held" for trade in only(events, ev.Traded) for step in trade.steps)


def test_a_robot_clears_its_window_before_the_bell():
    script = "15:59:00 NYSE quote XYZ 50.00x10000 50.10x10000\n15:59:59.9 FIRM sell 300 XYZ aon id o1"
    floor, _ = play(scenario(script, start="15:59:00", end="16:00:00", A='robot = "passive"'))
    assert floor.views.seats["FIRM"].finished["o1"].status == "filled"


def test_a_robot_takes_a_seat_back_when_its_person_leaves():
    floor = Floor(scenario(f"{MARKET}09:45:01 FIRM sell 300 XYZ aon id o1", A='robot = "careful"'), people=["A"])
    assert only(wait(floor, MINUTE), ev.Traded) == []
    floor.set_people(())
    assert len(only(wait(floor, 10 * SECOND), ev.Traded)) == 1


@pytest.mark.parametrize(("people", "phase"), [((), "open"), (("OFFICIAL",), "halted")])
def test_an_instructors_halt_is_the_instructors_to_end(people, phase):
    floor = Floor(scenario(MARKET, A='robot = "careful"'), people=people)
    say(floor, "OFFICIAL", "halt XYZ")
    wait(floor, 5 * MINUTE)
    assert floor.views.board.stocks["XYZ"].phase.phase == phase


def test_an_official_opens_a_stock_that_a_person_never_does():
    floor = Floor(floor_named("the-opening"), people=["A"])
    events = wait(floor, 8 * MINUTE)
    assert any("LMN is waiting for you" in notice.text for notice in only(events, ev.Notice))
    assert ("LMN", "open", "OFFICIAL") in {(e.symbol, e.phase, e.by) for e in only(events, ev.PhaseChanged)}


def test_a_stale_quote_does_not_hold_the_away_markets_still():
    floor = Floor(floor_named("other-markets", ("[flow]", "[flow]\ntrend = -45"), ("duties = true", "")), people=["A"])
    stock = floor.views.board.stocks["RST"]
    bid = stock.nbbo.bid
    say(floor, "A", f"quote RST {stock.show(bid)}x100 -")
    wait(floor, 5 * MINUTE)
    assert stock.nbbo.offer < bid
    assert [breach.kind for breach in floor.views.seats["A"].breaches if breach.symbol == "RST"][:1] == ["backing-away"]


def test_the_crowd_answers_a_person_who_asks_and_leaves_the_award_to_them():
    floor = Floor(floor_named("options-crowd", ("asks_per_hour = 50", "asks_per_hour = 0")), people=["FB1"])
    wait(floor, 5 * SECOND)
    say(floor, "FB1", "ask sell 20 XYZC50 id mine")
    assert only(wait(floor, MINUTE), ev.Awarded) == []
    assert len(floor.views.board.stocks["XYZC50"].calls["mine"].responses) >= 2


def test_an_instructor_can_throw_a_burst_news_and_a_lock():
    played = floor_named("first-day", ("tour = true", ""), ("orders_per_minute = 3", "orders_per_minute = 0"))
    floor = Floor(played)
    stock = floor.views.board.stocks["XYZ"]
    wait(floor, 5 * SECOND)
    say(floor, "OFFICIAL", "burst XYZ 6 sell to B")
    orders = [each for each in only(wait(floor, 11 * SECOND), ev.OrderChanged) if each.origin == "firm"]
    assert len({each.id for each in orders}) == 6
    assert {(each.side, each.holder) for each in orders} == {("sell", "B")}
    before = stock.mark
    say(floor, "OFFICIAL", "news XYZ 5")
    wait(floor, 30 * SECOND)
    assert stock.mark == pytest.approx(before * 1.05, rel=0.005)
    say(floor, "OFFICIAL", "lock XYZ 10")
    wait(floor, 2 * SECOND)
    assert stock.state == "locked"
    wait(floor, 15 * SECOND)
    assert stock.state == "normal"


def test_the_careful_robot_is_flat_for_an_announcement():
    script = "09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000\n09:45:10 RETAIL sell 800 XYZ\n"
    floor = Floor(with_characters(script, A='robot = "careful"', security="announces_at = 09:48:00"))
    floor.advance(at(9, 47, 30))
    assert floor.views.seats["A"].position("XYZ") == 800
    floor.advance(at(9, 48))
    assert floor.views.seats["A"].position("XYZ") == 0
