"""Each bundled floor runs cleanly and shows what its briefing promises."""

from functools import cache

import pytest

from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.prices import read_price
from terminal.floor.floor import Floor
from terminal.scenario.loading import loads
from tests.support.floors import FLOORS, floor_named, only, play, time_locked
from tests.support.scripts import SHARED, needs_shared

SHORTER = {
    "whole-day": [("end = 16:00", "end = 09:45")],
    "busy-floor": [("end = 10:50", "end = 10:35")],
    "classroom": [("end = 10:20", "end = 10:03")],
}


@cache
def events_of(name):
    return play(floor_named(name, *SHORTER.get(name, ())))[1]


@cache
def days_of(name):
    """Three seeds' events, so that what a floor shows only now and then is sure to be there."""
    return [*events_of(name), *(event for seed in (1, 2) for event in play(floor_named(name), seed=seed)[1])]


def award_steps(name):
    return {step.code for award in only(days_of(name), ev.Awarded) for step in award.allocation.steps}


@pytest.mark.parametrize("name", FLOORS)
def test_a_floor_runs_with_no_refusal_and_no_breach_but_a_hasty_robots(name):
    events, setup = events_of(name), floor_named(name).setup
    hasty = {specialist.name for specialist in setup.specialists if specialist.robot == "hasty"}
    assert only(events, ev.Refusal) == []
    assert {breach.by for breach in only(events, ev.Breached)} <= hasty
    assert len(only(events, ev.Traded)) > 20
    assert max(time_locked(events).values()) < 0.1 * (setup.end - setup.start)


def test_the_options_crowd_uses_every_way_of_sharing():
    expected = {
        "lmm-first",
        "lmm-guarantee",
        "on-parity",
        "in-sequence",
        "pro-rata",
        "waived",
        "directed",
        "crowd-book",
    }
    assert expected <= award_steps("options-crowd")


def test_trust_shares_are_split_crossed_and_broken_up():
    events = days_of("trust-shares")
    assert "enhanced-parity" in award_steps("trust-shares")
    crossing = {trade.steps[0].code for trade in only(events, ev.Traded) if trade.how == "cross"}
    assert {"agency-cross", "member-cross", "broken-up"} <= crossing
    assert "Stopped Stock" in {sale.note for sale in only(events, ev.Printed)}


def test_x_station_orders_are_matched_with_the_book():
    events = events_of("x-station")
    dropped = {order.id for order in only(events, ev.OrderChanged) if order.reason == "x-station"}
    matches = [t for t in only(events, ev.Traded) if t.order in dropped and not t.buyer_account + t.seller_account]
    assert len(matches) > 5


def test_the_ex_date_adjusts_orders_and_the_generated_market():
    events = events_of("ex-date")
    queued = {order.id: order for order in only(events, ev.OrderChanged) if order.status == "waiting"}
    assert [queued[each].limit for each in ("g1", "g2")] == [read_price("49.65"), read_price("49.90")]
    assert [(queued[each].open, queued[each].limit) for each in ("g5", "g6")] == [
        (600, read_price("24.12")),
        (500, read_price("24.20")),
    ]
    prices = [trade.price for trade in only(events, ev.Traded) if trade.symbol == "LMN"]
    assert read_price("23.80") < min(prices) <= max(prices) < read_price("24.80")


def test_pcoast_robots_improve_to_keep_answer_shadows_and_demand():
    events = events_of("two-cities")
    contested = {claims.order for claims in only(events, ev.ClaimsChanged) if claims.locked_in}
    kept = [
        t for t in only(events, ev.Traded) if t.order in contested and t.how == "manual" and t.bid < t.price < t.offer
    ]
    assert kept
    assert only(events, ev.Called)
    assert "demand" in {trade.how for trade in only(days_of("interim"), ev.Traded)}


def test_robots_lay_off_by_its_and_by_hand():
    assert {each.electronic for each in only(days_of("other-markets"), ev.LaidOff)} == {True, False}


def test_difficulty_sets_the_pace():
    def orders(difficulty):
        events = play(floor_named("first-day", ("[flow]", f'[flow]\ndifficulty = "{difficulty}"')))[1]
        return len({order.id for order in only(events, ev.OrderChanged) if order.received > events[0].time})

    easy, normal, hard, frantic = map(orders, ("easy", "normal", "hard", "frantic"))
    assert 1.2 * easy < normal < hard / 1.4 < frantic / 2.2


@pytest.mark.parametrize("name", ["first-day", "interim", "options-crowd", "trust-shares", "the-opening"])
def test_nothing_speaks_for_a_seat_that_a_person_holds(name, monkeypatch):
    scenario = floor_named(name)
    people = {scenario.seat, "ALDER", "FB1", "M1"}
    floor, spoken = Floor(scenario, people=people), set()
    floor.advance(max(scenario.setup.start, scenario.setup.rules.opens) + 5 * SECOND)  # its first quote is made for it
    apply = floor._apply
    monkeypatch.setattr(floor, "_apply", lambda actor, command: (spoken.add(actor), apply(actor, command)))
    floor.advance(floor.now + 4 * MINUTE)
    assert "BIRCH" in spoken
    assert not spoken & people


@pytest.mark.parametrize("name", ["first-day", "options-crowd", "the-opening"])
def test_one_seed_gives_one_day_however_the_clock_is_stepped(name):
    scenario = floor_named(name)
    end = scenario.setup.start + 4 * MINUTE
    whole, stepped, other = Floor(scenario), Floor(scenario), Floor(scenario, seed=99)
    whole.advance(end)
    other.advance(end)
    while stepped.now < end:
        stepped.advance(min(end, stepped.now + 370_000_000))
    assert whole.commit() == stepped.commit() != other.commit()


def test_a_resumed_floor_awards_the_call_that_was_standing(tmp_path):
    floor = Floor(floor_named("options-crowd"), journal=tmp_path / "day.pace")
    while not (calls := [call for stock in floor.views.board.stocks.values() for call in stock.calls]):
        floor.step()
    floor.commit(force=True)
    floor.close()
    resumed = Floor.resume(tmp_path / "day.pace")
    resumed.advance(resumed.now + 30 * SECOND)
    events = resumed.commit()
    resumed.close()
    assert calls[0] in {award.id for award in only(events, ev.Awarded)}
    assert only(events, ev.Refusal) == []


@needs_shared
def test_generated_orders_and_robots_trade_against_a_real_day():
    text = """
format = 1
rulebook = "phlx"
start = 09:30:00
end = 09:40:00
specialist = [
    { name = "A", role = "primary", symbols = ["XXX"], robot = "careful" },
    { name = "B", role = "competing", symbols = ["XXX"], robot = "steady" },
]
firm = [{ name = "ALDER" }]
member = [{ name = "FB", role = "broker" }]
flow = { orders_per_minute = 8 }
[[security]]
symbol = "XXX"
previous_close = "158.00"
recording = { quotes = "taq-2018-01-02-quotes.csv.gz", trades = "taq-2018-01-02-trades.csv.gz" }
"""
    events = play(loads(text, SHARED / "data"))[1]
    assert only(events, ev.Breached) == only(events, ev.Refusal) == []
    assert len(only(events, ev.Traded)) > 40
