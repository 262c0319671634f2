from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from terminal.engine.clock import MINUTE, SECOND, at
from terminal.engine.prices import DOLLAR
from terminal.floor.entries import Tenure
from terminal.floor.floor import Floor
from terminal.review.formula import USUAL_WEIGHTS, skills, weights_of
from terminal.review.par import par_cards
from terminal.review.ranking import ranked
from terminal.review.scorecard import Scorer
from terminal.review.wording import duty_text
from terminal.scenario.loading import load
from tests.support.reviews import SMALL, card_of, scored, shortened, with_characters
from tests.support.scripts import scenario

QUOTE = "09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000\n"
ORDER = QUOTE + "09:45:10 FIRM sell 1000 XYZ id o1\n"
WORKED = QUOTE + "09:45:01 FIRM sell 700 XYZ id w1\n09:45:02 A execute w1 at 50.00\n"


def figures_of(script, **options):
    return card_of(with_characters(QUOTE + script, **options)).figures


def test_the_figures_of_a_small_floor():
    figures = card_of(scenario(SMALL)).figures
    # Against the middle: 1,000 x 3c on o1, 600 x 7c on o2, 200 x 5c on o3, less 100 x 5c on the layoff.
    assert figures.spread_earned == (30 + 42 + 10 - 5) * DOLLAR
    # Long 1,000 through a fall of 10c, and 200 through the rise.
    assert figures.inventory == (-100 + 20) * DOLLAR
    # The same by cash: paid 50,020, took in 30,012 + 10,000 + 5,000, and holds 100 at 50.05.
    assert figures.profit == (-50_020 + 45_012 + 5_005) * DOLLAR
    assert (figures.on_offer, figures.forfeited, figures.drawdown) == (90 * DOLLAR, 42 * DOLLAR, 100 * DOLLAR)
    # Only the fall came within a minute of a trade.
    assert figures.marked_out == (77 - 100) * DOLLAR
    assert (figures.overpaid, figures.needless, figures.unhedged) == (20 * DOLLAR, 5 * DOLLAR, 0)
    assert figures.seconds_to_execute == pytest.approx((1000 * 5 + 600 * 35 + 200 * 30) / 1800)
    assert figures.manual_seconds == pytest.approx((5 + 35 + 35) / 3)
    assert figures.improved == pytest.approx(1000 / 1800)
    assert figures.effective_to_quoted == pytest.approx((1000 * 6 + 600 * 14 + 200 * 10) / (1800 * 10))
    # Five minutes after each fill the middle is 50.05.
    assert figures.realized_to_quoted == pytest.approx((1000 * 6 - 600 * 6 - 200 * 10) / (1800 * 10))
    assert figures.average_lots == pytest.approx((10 * 140 + 4 * 55 + 2 * 150 + 1 * 240) / 600)
    assert figures.largest_lots == 10


def test_the_total_of_a_small_floor():
    card = card_of(scenario(SMALL))
    assert card.breaches == {"trade-through": 1}
    # Of four orders, only o1 was prompt. Only o3 could have been improved, and was not.
    assert skills(card.figures) == {
        "rules": 1 / 2,
        "speed": 2 / 5,
        "improvement": 0,
        "market": 1,
        "care": 0,
        "position": 1,
    }
    # o1 and o3 were done, o2 was in breach and o4 half neglected. The weakest skill halves the rest.
    assert card.duty == pytest.approx(3 / (3 + 1 + 0.5) / 2)
    service = (2 / 5 + 0 + (1.3 - 16.4 / 18) / 0.6 + 1) / 4
    marks = {"compliance": 35 / 2, "service": 30 * service, "profit": 0, "risk": 15}
    assert card.points == {part: round(mark / 3, 1) for part, mark in marks.items()}
    assert card.total == 15.9


def test_the_moments_share_out_the_points_that_were_lost():
    floor, scorer = scored(scenario(SMALL))
    moments = {(each.cause, each.order): each for each in scorer.moments("A", floor.now)}
    assert set(moments) == {
        ("breach", "o2"), ("slow", "o2"), ("slow", "o3"), ("slow", "o4"), ("unimproved", "o3"), ("overpaid", "o1"),
        ("needless", ""),
    }  # fmt: skip
    assert (moments["breach", "o2"].time, moments["breach", "o2"].replay_from) == (at(9, 47, 35), at(9, 47, 30))
    assert moments["slow", "o4"].text == "Order o4, to sell 700 XYZ, waited 0:35 in manual-ex and was left there."
    assert moments["overpaid", "o1"].money == 20 * DOLLAR
    assert moments["overpaid", "o1"].points == pytest.approx(4 * moments["needless", ""].points)
    # With none of them it would lack only what its effective spread and the fall cost.
    mended = 35 + 30 * (3 + (1.3 - 16.4 / 18) / 0.6) / 4 + 20 * (3 + (0.4 + 2 / 90) / 0.8) / 4 + 15
    assert sum(each.points for each in moments.values()) == pytest.approx(mended - 15.9, abs=0.1)
    assert [each.order for each in scorer.card("A", floor.now).moments] == ["o2", "o3", "o1"]
    first = scorer.card("A", floor.now).moments[0]
    assert first.points == pytest.approx(moments["breach", "o2"].points + moments["slow", "o2"].points)


@pytest.mark.parametrize(
    ("firm", "price", "afforded", "affordable", "overpaid"),
    [
        ("RETAIL", "50.00", 0, 1, 0),
        ("RETAIL", "50.01", 1, 1, 0),
        ("RETAIL", "50.05", 1, 1, 500 * 2.75),  # half of the 4.5c that it would make is fair
        ("FAST", "50.00", 0, 0, 0),
        ("FAST", "50.01", 0, 0, 500),
    ],
)
def test_the_right_price_depends_on_who_sent_the_order(firm, price, afforded, affordable, overpaid):
    figures = figures_of(f"09:45:10 {firm} sell 500 XYZ id o1\n09:45:12 A execute o1 at {price}")
    assert (figures.afforded, figures.affordable, figures.overpaid) == (afforded, affordable, overpaid * DOLLAR / 100)


@pytest.mark.parametrize(
    "giving",
    [
        "09:45:10 FAST sell 500 XYZ id o1\n09:45:11 A stop o1 at 50.02",
        "09:45:05 A quote XYZ 50.02x500 50.10x500\n09:45:10 FAST sell 500 XYZ id o1",
    ],
)
def test_a_price_that_the_seat_bound_itself_to_is_still_its_own_gift(giving):
    assert figures_of(giving).overpaid == 10 * DOLLAR


@pytest.mark.parametrize(
    ("firm", "layoff", "unhedged", "needless"),
    [
        ("FAST", "", 40, 0),
        ("FAST", "09:45:12", 0, 0),
        ("FAST", "09:45:40", 40, 0),
        ("FAST", "09:48:00", 40, 40),
        ("RETAIL", "09:45:12", 0, 40),
    ],
)
def test_informed_shares_are_to_be_laid_off_at_once_and_others_kept(firm, layoff, unhedged, needless):
    script = f"09:45:10 {firm} sell 800 XYZ id o1\n09:45:12 A execute o1 at 50.00\n"
    figures = figures_of(script + (layoff and f"{layoff} A its sell 800 XYZ at 50.00 to NYSE"))
    assert (figures.unhedged, figures.needless) == (unhedged * DOLLAR, needless * DOLLAR)


@pytest.mark.parametrize(("shares", "needless"), [(900, 45), (1100, 0)])
def test_a_retail_position_may_be_shed_only_beyond_safe_and_then_in_steps(shares, needless):
    script = f"09:45:10 RETAIL sell {shares} XYZ id o1\n09:45:12 A execute o1 at 50.00\n"
    script += "09:45:20 A its sell 400 XYZ at 50.00 to NYSE\n09:45:25 A its sell 500 XYZ at 50.00 to NYSE"
    assert figures_of(script).needless == needless * DOLLAR


@pytest.mark.parametrize(("cancelled", "unhedged"), [("09:45:15", 40), ("09:45:30", 0)])
def test_shares_are_not_charged_as_kept_if_a_customer_barred_the_layoff_for_most_of_the_time(cancelled, unhedged):
    script = "09:45:10 FAST sell 800 XYZ id o1\n09:45:12 A execute o1 at 50.00\n"
    script += f"09:45:12 RETAIL buy 500 XYZ at 50.02 id b1\n{cancelled} RETAIL cancel b1"
    assert figures_of(script, rules="duties = true").unhedged == unhedged * DOLLAR


@pytest.mark.parametrize(
    ("bar", "unhedged"),
    [
        ("OFFICIAL halt XYZ", 0),
        ("BSE quote XYZ 50.10x100 50.20x100", 0),
        ("A halt XYZ", 40),
        ("A quote XYZ 50.10x100 50.20x100", 40),
    ],
)
def test_a_halt_or_a_lock_of_its_own_making_excuses_no_layoff(bar, unhedged):
    script = f"09:45:10 FAST sell 800 XYZ id o1\n09:45:12 A execute o1 at 50.00\n09:45:13 {bar}"
    assert figures_of(script, rules="lock_seconds = 30").unhedged == unhedged * DOLLAR


def test_the_odd_lots_of_one_order_add_up():
    script = "09:45:10 FAST sell 800 XYZ id o1\n" + "09:45:12 A execute o1 80 at 50.00\n" * 10
    assert figures_of(script).unhedged == 40 * DOLLAR


def test_shares_that_a_guarantee_forced_on_it_may_be_kept_or_laid_off():
    script = "09:45:10 FAST sell 500 XYZ at 50.08\n09:45:20 NYSE print XYZ 900 at 50.10\n"
    kept, shed = figures_of(script), figures_of(script + "09:45:27 A its sell 500 XYZ at 50.00 to NYSE")
    assert (kept.trades, kept.given_away, shed.trades, shed.given_away) == (1, 0, 2, 0)


@pytest.mark.parametrize(("bid", "informed"), [(50.01, 1), (50.00, 1), (49.98, 0)])
def test_an_informed_order_that_the_price_has_followed_already_shows_no_judgement(bid, informed):
    script = f"09:45:10 FAST sell 800 XYZ id o1\n09:45:14 NYSE quote XYZ {bid:.2f}x900 {bid + 0.1:.2f}x900\n"
    assert figures_of(script + f"09:45:17 A execute o1 at {bid:.2f}").informed == informed


HOLDING = "09:45:10 RETAIL sell 800 XYZ id o1\n09:45:12 A execute o1 at 50.00\n"


@pytest.mark.parametrize(("bid", "needless"), [(49.75, 0), (49.90, 40), (50.25, 40)])
def test_it_is_no_waste_to_cut_a_position_that_the_price_runs_against(bid, needless):
    script = (
        f"09:47:00 NYSE quote XYZ {bid:.2f}x900 {bid + 0.1:.2f}x900\n09:47:10 A its sell 800 XYZ at {bid:.2f} to NYSE"
    )
    assert figures_of(HOLDING + script).needless == needless * DOLLAR


@pytest.mark.parametrize(("announces", "needless"), [("09:47:30", 0), ("09:49:00", 40)])
def test_it_is_no_waste_to_be_flat_for_an_announcement(announces, needless):
    script = HOLDING + "09:47:00 A its sell 800 XYZ at 50.00 to NYSE"
    assert figures_of(script, security=f"announces_at = {announces}").needless == needless * DOLLAR


@pytest.mark.parametrize(("time", "needless"), [("15:56:00", 0), ("15:54:00", 40)])
def test_it_is_no_waste_to_be_flat_for_the_close(time, needless):
    script = (QUOTE + HOLDING).replace("09:45", "15:50") + f"{time} A its sell 800 XYZ at 50.00 to NYSE"
    assert card_of(with_characters(script, start="15:50:00", end="16:00:00")).figures.needless == needless * DOLLAR


@pytest.mark.parametrize(("bid", "unimproved", "needless"), [(49.92, 0, 0), (50.00, 1, 25)])
def test_a_firm_may_be_treated_as_informed_before_its_record_proves_it(bid, unimproved, needless):
    script = "".join(
        f"09:45:1{each} RETAIL sell 100 XYZ id e{each}\n09:45:1{each} A execute e{each} at 50.01\n" for each in range(3)
    )
    script += f"09:45:30 NYSE quote XYZ {bid:.2f}x900 {bid + 0.1:.2f}x900\n09:47:10 RETAIL sell 500 XYZ id o1\n"
    figures = figures_of(
        script + f"09:47:12 A execute o1 at {bid:.2f}\n09:47:14 A its sell 500 XYZ at {bid:.2f} to NYSE"
    )
    assert (figures.affordable - figures.afforded, figures.needless) == (unimproved, needless * DOLLAR)


@pytest.mark.parametrize(("orders", "to_lay_off"), [(4, 0), (5, 1)])
def test_a_firm_is_not_held_informed_on_fewer_than_five_orders(orders, to_lay_off):
    script = "".join(
        f"09:45:1{each} RETAIL sell 100 XYZ id e{each}\n09:45:1{each} A execute e{each} at 50.01\n"
        for each in range(orders)
    )
    script += "09:45:30 NYSE quote XYZ 49.70x900 49.80x900\n09:47:10 RETAIL sell 500 XYZ id o1\n"
    assert figures_of(script + "09:47:12 A execute o1 at 49.70").to_lay_off == to_lay_off


def test_one_slip_costs_no_more_for_being_on_a_large_order():
    small, large = (
        figures_of(f"09:45:10 FAST sell {n} XYZ id o1\n09:45:12 A execute o1 at 50.00") for n in (600, 2000)
    )
    assert large.unhedged > 3 * small.unhedged
    assert skills(large)["care"] == skills(small)["care"] == pytest.approx(0.5)


def listed_here(script):
    return card_of(with_characters(script, security='primary_market = "here"')).figures


def test_a_trade_in_a_stock_listed_here_is_judged_by_the_last_sale_before_it():
    script = "09:45:01 A quote XYZ 49.80x300 50.20x300\n09:45:10 RETAIL sell 800 XYZ id o1\n"
    figures = listed_here(script + "09:45:12 A execute o1 at 49.81")
    assert (figures.overpaid, figures.afforded) == (0, 1)


@pytest.mark.parametrize(("quote", "overpaid"), [("49.80x300 50.20x300", 0), ("49.99x300 50.01x300", 3 * 11)])
def test_in_a_stock_listed_here_a_narrow_quote_gives_money_to_the_informed(quote, overpaid):
    assert listed_here(f"09:45:01 A quote XYZ {quote}\n09:45:10 FAST sell 300 XYZ").overpaid == overpaid * DOLLAR


def test_a_new_informed_order_does_not_make_an_old_one_look_kept():
    script = "09:45:05 RETAIL buy 800 XYZ id o1\n09:45:06 A execute o1 at 50.09\n"
    script += "09:45:10 FAST sell 800 XYZ id o2\n09:45:11 A execute o2 at 50.00\n"
    script += "09:45:29 FAST sell 800 XYZ id o3\n09:45:30 A execute o3 at 50.00\n"
    assert figures_of(script + "09:45:33 A its sell 800 XYZ at 50.00 to NYSE").unhedged == 0


def test_informed_shares_that_only_covered_a_position_do_not_come_back():
    script = "09:45:05 RETAIL buy 200 XYZ id o1\n09:45:06 A execute o1 at 50.09\n"
    script += "09:45:10 FAST sell 900 XYZ id o2\n09:45:11 A execute o2 at 50.00\n"
    script += "09:45:13 A its sell 700 XYZ at 50.00 to NYSE\n"
    figures = figures_of(script + "09:45:24 RETAIL sell 100 XYZ id o3\n09:45:25 A execute o3 at 50.01")
    assert (figures.to_lay_off, figures.kept, figures.unhedged) == (1, 0, 0)


def test_keeping_every_informed_order_is_careless_however_small_they_are():
    retail = "".join(
        f"09:45:{10 + 2 * n} RETAIL {('buy', 'sell')[n % 2]} 2000 XYZ id r{n}\n"
        f"09:45:{11 + 2 * n} A execute r{n} at {('50.09', '50.01')[n % 2]}\n"
        for n in range(20)
    )
    fast = "".join(f"09:4{n}:00 FAST sell 100 XYZ id f{n}\n09:4{n}:01 A execute f{n} at 50.00\n" for n in range(6, 10))
    fast += "09:50:00 FAST sell 100 XYZ id f0\n09:50:01 A execute f0 at 50.00"
    figures = figures_of(retail + fast)
    assert figures.given_away < 0.05 * figures.at_stake and skills(figures)["care"] == 0


def test_a_short_sale_is_not_slow_while_it_has_no_lawful_price_nor_owed_more_than_that_price():
    script = "09:45:01 A peg XYZ 0.00 500\n09:45:01 NYSE print XYZ 100 at 50.30\n09:45:02 NYSE print XYZ 100 at 50.20\n"
    script += "09:45:10 RETAIL short 300 XYZ id o1\n09:47:00 NYSE print XYZ 100 at 50.00\n"
    figures = figures_of(script + "09:47:05 A execute o1 at 50.01", rules="duties = true")
    assert (figures.handled, figures.breaches, figures.promptness, figures.affordable) == (1, 0, 1, 0)


def test_par_does_not_inherit_the_seats_api():
    played = with_characters(QUOTE + "09:45:10 FAST sell 500 XYZ", A='api = "penny-3"')
    assert card_of(played).figures.overpaid and not par_cards(played, ["A"], at(9, 55))["A"].figures.overpaid


@pytest.mark.parametrize(("quote", "side", "overpaid"), [("49.98x300 50.08", "buy", 0), ("50.02x300 50.12", "sell", 6)])
def test_a_quote_that_leans_against_the_position_gives_nothing_away(quote, side, overpaid):
    figures = figures_of(f"{HOLDING}09:45:20 A quote XYZ {quote}x300\n09:45:30 FAST {side} 300 XYZ")
    assert (figures.trades, figures.overpaid) == (2, overpaid * DOLLAR)


def test_what_api_gives_is_counted_in_money_and_shows_no_judgement():
    figures = figures_of("09:45:05 A set XYZ api penny-3\n09:45:10 FAST sell 500 XYZ\n09:45:12 RETAIL buy 500 XYZ")
    assert figures.shares_improved == 1000
    assert (figures.informed, figures.affordable, figures.overpaid) == (0, 0, 5 * DOLLAR)


def test_api_above_the_least_auto_ex_level_is_blind_improvement():
    script = "09:45:05 A set XYZ api penny-3\n09:45:05 A set XYZ auto_ex 1099\n"
    figures = figures_of(script + "09:45:10 FAST sell 900 XYZ\n09:45:12 RETAIL buy 900 XYZ")
    assert (figures.informed, figures.indulged, figures.affordable, figures.afforded) == (1, 1, 1, 1)


def test_sitting_on_an_order_until_the_price_falls_does_not_pay():
    def card(ending):
        script = "09:45:10 FAST sell 900 XYZ id o1\n09:45:25 NYSE quote XYZ 49.93x10000 50.03x10000\n" + ending
        return card_of(with_characters(QUOTE + script))

    prompt = card("09:45:12 A execute o1 at 50.00\n09:45:13 A its sell 900 XYZ at 50.00 to NYSE")
    late = card("09:45:26 A execute o1 at 49.93\n09:45:27 A its sell 900 XYZ at 49.93 to NYSE")
    assert (prompt.figures.effective_to_quoted, late.figures.effective_to_quoted) == (1, 2.4)
    assert late.total < prompt.total - 5


def test_what_the_price_does_after_a_minute_changes_the_money_and_not_the_score():
    script = QUOTE + "09:45:10 RETAIL sell 900 XYZ id o1\n09:45:12 A execute o1 at 50.01\n09:47:00 NYSE quote XYZ "
    lucky, unlucky = (card_of(with_characters(script + each)) for each in ("52x100 52.1x100", "48x100 48.1x100"))
    assert lucky.figures.profit - unlucky.figures.profit == 3600 * DOLLAR
    assert lucky.total == unlucky.total


@pytest.mark.parametrize(
    ("quote", "two_sided", "width", "at_best", "mark"),
    [
        ("quote XYZ 50.00x300 50.10x300", 1, 1, 1, 1),
        ("quote XYZ 50.00x300 50.15x300", 1, 1.5, 0.5, 1),
        ("quote XYZ 50.00x100 50.10x100", 1, 1, 1, (1 / 3 - 0.1) / 0.4),
        ("quote XYZ 49.99x300 50.11x300", 1, 1.2, 0, 0),
        ("quote XYZ 50.00x300 99.00x300", 1, 490, 0.5, 0),
        ("quote XYZ 50.00x300 -", 0, None, 0.5, 0),
        ("peg XYZ 0 300\n09:50:00 A halt XYZ", 0.5, 1, 0.5, 0.5),
        ("peg XYZ 0 300\n09:50:00 OFFICIAL halt XYZ", 1, 1, 1, 1),
    ],
)
def test_the_market_made(quote, two_sided, width, at_best, mark):
    figures = figures_of(f"09:45:00 A {quote}")
    found = (figures.two_sided, figures.width, figures.at_best, skills(figures)["market"])
    assert found == pytest.approx((two_sided, width, at_best, mark))


def test_handing_orders_to_a_rival_who_quotes_no_better_is_making_no_market():
    quotes = "09:45:00 A peg XYZ 0 300\n09:45:00 B peg XYZ 0 1000\n09:45:10 FAST sell 800 XYZ aon id o1\n"
    assert skills(figures_of(quotes + "09:45:12 A execute o1 at 50.00 with B"))["market"] == 0


def test_a_position_beyond_safe_counts_after_half_a_minute():
    script = "09:45:10 RETAIL sell 2000 XYZ id o1\n09:45:12 A execute o1 at 50.00\n"
    card = card_of(with_characters(f"{QUOTE}{script}09:47:42 A its sell 2000 XYZ at 50.00 to NYSE"))
    assert (card.figures.excess_lots, card.figures.needless) == (10 * 120 / 600, 0)
    (moment,) = card.moments
    assert (moment.kind, moment.time) == ("risk", at(9, 45, 12))
    assert "reached +2,000, and stayed beyond 1,000 for 2:30" in moment.text


@pytest.mark.parametrize(
    ("ratio", "new"), [("2:1", "25.00x1000 25.05x1000"), ("1:2", "100.00x1000 100.20x1000")], ids=("split", "reverse")
)
@pytest.mark.parametrize("requoted", ["09:47:00", "09:47:05"])
def test_a_position_held_through_a_split_has_lost_nothing(ratio, new, requoted):
    script = "09:45:00 BSE quote XYZ 50.00x100 50.10x100\n09:45:10 RETAIL sell 400 XYZ id o1\n"
    script += f"09:45:12 A execute o1 at 50.01\n09:47:00 OFFICIAL split XYZ {ratio}\n"
    card = card_of(with_characters(f"{QUOTE}{script}{requoted} NYSE quote XYZ {new}\n09:47:09 BSE quote XYZ {new}"))
    assert (card.figures.drawdown, card.figures.profit, card.moments) == (0, 16 * DOLLAR, ())
    assert {point.profit for point in card.curve} == {0, 16 * DOLLAR}


def test_a_scenario_reweights_the_total_and_a_part_with_no_weight_cuts_no_other():
    card = card_of(scenario(SMALL, more="[scoring]\ncompliance = 3\nservice = 0\nprofit = 0\nrisk = 1"))
    assert card.weights == pytest.approx({"compliance": 75, "service": 0, "profit": 0, "risk": 25})
    assert card.total == pytest.approx(2 / 3 * (75 / 2 + 25), abs=0.1)


@pytest.mark.parametrize("scoring", [{}, dict.fromkeys(USUAL_WEIGHTS, 0), {"risk": 1e308, "profit": 1e308}])
def test_weights_add_up_to_100(scoring):
    assert sum(weights_of(scoring).values()) == pytest.approx(100)


@settings(max_examples=25)
@given(st.fixed_dictionaries(dict.fromkeys(USUAL_WEIGHTS, st.integers(0, 3))))
def test_under_no_weighting_does_a_breach_or_idleness_pay(scoring):
    def total(ending):
        script = ORDER + "09:45:12 A execute o1 at 50.00\n09:46:00 FIRM buy 1000 XYZ id o2\n" + ending
        return card_of(replace(scenario(script), scoring=scoring)).total

    lawful = total("09:46:02 A execute o2 at 50.10")
    assert total("09:46:01 A execute o2 at 55.00") < lawful  # $4,900 the richer
    assert total("") < lawful


def test_a_seat_that_was_sent_no_work_is_scored_on_its_market():
    good, stub = (card_of(scenario(f"{QUOTE}09:45:00 B peg XYZ {offset} 300"), "B") for offset in ("0", "5.00"))
    assert (good.total, duty_text(good)) == (100, "No order waited for it. Every part counts in full.")
    assert stub.total < 50
    assert "the market that it made" in duty_text(stub)


def test_a_moment_that_cost_next_to_nothing_is_not_among_the_costliest():
    floor, scorer = scored(scenario(ORDER + "09:45:18.1 A execute o1 at 50.00"))
    slow = [moment for moment in scorer.moments("A", floor.now) if "waited" in moment.text]
    assert 0 < slow[0].points < 0.05
    assert not any("waited" in moment.text for moment in scorer.card("A", floor.now).moments)


def test_an_order_that_has_only_just_come_costs_nothing():
    card = card_of(scenario(WORKED + "09:54:55 FIRM sell 1000 XYZ"))
    assert (card.duty, card.moments) == (1, ())


def test_keeping_silent_in_the_crowd_or_answering_far_away_is_slow():
    crowd = "09:46:00 FB ask sell 300 XYZ id c1\n09:46:01 B answer c1 300 at 50.01\n{}09:46:05 FB award c1"
    for answer in ("", "09:46:02 A answer c1 300 at 45.00\n"):
        floor, scorer = scored(scenario(QUOTE + crowd.format(answer)))
        silent, answering = (scorer.card(seat, floor.now) for seat in "AB")
        assert (skills(silent.figures)["speed"], skills(answering.figures)["speed"]) == (0.5, 1)
        assert silent.moments[0].time == at(9, 46)


def test_a_halt_does_not_count_as_waiting():
    halt = "09:45:12 OFFICIAL halt XYZ\n09:50:00 OFFICIAL open XYZ at 50.05\n09:50:03 A execute o1 at 50.00"
    figures = card_of(scenario(ORDER + halt)).figures
    assert (figures.longest_wait, figures.seconds_to_execute) == (5 * SECOND, 5)


@pytest.mark.parametrize(
    ("ending", "neglected"),
    [("09:45:15 FIRM cancel o1", 0), ("09:47:00 FIRM cancel o1", 1), ("09:47:00 A execute o1 at 50.00", 0)],
)
def test_an_order_that_its_sender_gave_up_on_was_neglected(ending, neglected):
    assert card_of(scenario(ORDER + ending)).figures.neglected == neglected


@pytest.mark.parametrize(("by", "neglected"), [("OFFICIAL", 0), ("A", 1)])
def test_an_order_that_comes_in_a_halt_of_its_own_was_abandoned(by, neglected):
    script = f"09:45:05 {by} halt XYZ\n09:45:06 FIRM sell 900 XYZ id o1\n09:45:07 FIRM replace o1 800\n"
    card = card_of(scenario(f"{QUOTE}{script}09:45:08 {by} open XYZ at 50.05"))
    assert card.figures.neglected == sum("came in a halt" in moment.text for moment in card.moments) == neglected


def test_a_stopped_order_left_for_the_close_was_neglected():
    script = (ORDER + "09:45:11 A stop o1 at 50.00").replace("09:45", "15:55")
    figures = card_of(scenario(script, start="15:55:00", end="16:00:00")).figures
    assert (figures.shares_filled, figures.neglected) == (1000, 1)


def held(*spans, played=None):
    """Post A's card, on the small floor by default, had a person held it for those spans."""
    played = played or scenario(SMALL)
    floor, scorer = Floor(played), Scorer(played.setup, tenures=[Tenure("A", "", *span) for span in spans])
    floor.run(scorer.add)
    return scorer.card("A", floor.now)


def test_a_person_is_scored_only_for_the_time_that_they_held_the_seat():
    late = held((at(9, 49), at(9, 55)))
    assert (late.person_percent, late.figures.breaches, late.figures.shares_filled) == (60, 0, 0)
    # They took over 200 shares at 49.95, sold 100 at 50.00 and hold 100 at 50.05.
    assert (late.figures.profit, late.figures.left) == (15 * DOLLAR, 1)
    assert "60% of the time" in duty_text(late)
    away = held((at(9, 45), at(9, 46, 30)), (at(9, 49), at(9, 55)))
    assert (away.person_percent, away.figures.breaches, away.figures.profit) == (75, 0, (30 - 100 + 15) * DOLLAR)


def test_an_order_waits_for_a_person_only_from_when_they_sit_down():
    assert held((at(9, 47, 30), at(9, 48))).figures.longest_wait == 5 * SECOND


def test_one_person_following_another_leaves_no_gap():
    card = held((at(9, 45), at(9, 47, 35)), (at(9, 47, 35), at(9, 55)))
    assert (card.person_percent, card.figures) == (100, card_of(scenario(SMALL)).figures)


def test_an_order_that_waits_when_its_person_leaves_was_abandoned():
    card = held((at(9, 45), at(9, 47, 1)), (at(9, 47, 40), at(9, 54)))
    assert (card.figures.left, card.figures.neglected) == (1, 1)
    assert any("left to the robot" in moment.text for moment in card.moments)


def test_stepping_out_for_a_moment_clears_neither_informed_shares_nor_a_position():
    played = with_characters(QUOTE + "09:45:10 FAST sell 1500 XYZ id o1\n09:45:12 A execute o1 at 50.00\n"
                             "09:45:17 A its sell 1500 XYZ at 50.00 to NYSE")  # fmt: skip
    card = held((at(9, 45), at(9, 45, 15)), (at(9, 45, 20), at(9, 55)), played=played)
    assert (card.figures.unhedged, card.figures.excess_lots) == (75 * DOLLAR, pytest.approx(5 * 120 / 595))
    assert any("for 0:03, when it was left to the robot" in moment.text for moment in card.moments)


@pytest.mark.parametrize(("minutes", "presence"), [(5, 0.5), (10, 1)])
def test_one_who_comes_late_to_a_long_floor_needs_ten_minutes(minutes, presence):
    end = at(10, 45)
    assert held((end - minutes * MINUTE, end), played=scenario(QUOTE, end="10:45:00")).figures.presence == presence


def test_leaving_early_counts_in_proportion_and_coming_halfway_does_not():
    assert held((at(9, 45), at(9, 50))).figures.presence == pytest.approx(2 / 3)
    assert held((at(9, 50), at(9, 55))).figures.presence == 1


def test_a_floor_that_is_ended_early_cuts_par_as_it_cuts_a_person():
    assert par_cards(scenario(SMALL), ["A"], at(9, 47))["A"].figures.presence == pytest.approx(2 / 5)


def test_a_second_in_the_seat_earns_next_to_nothing():
    card = held((at(9, 45), at(9, 45, 1)))
    assert card.total < 1
    assert "too briefly" in duty_text(card)


def test_a_class_is_ranked_against_par_with_robots_last():
    good, poor = (card_of(scenario(SMALL), seat) for seat in "BA")
    cards = [replace(good, seat="robot"), replace(good, person=True), replace(poor, person=True)]
    assert [card.seat for card in ranked(cards, {})] == ["B", "A", "robot"]
    assert [card.seat for card in ranked(cards, {"A": 10, "B": 99})] == ["A", "B", "robot"]


@pytest.mark.parametrize("name", ["the-opening", "order-types", "other-markets", "interim"])
def test_the_split_of_profit_adds_up_to_what_the_post_shows(name):
    floor, scorer = scored(shortened(load(name), 12 * MINUTE))
    cards = scorer.ranking(floor.now)
    assert any(card.figures.spread_earned and card.figures.inventory for card in cards)
    assert [card.total for card in cards] == sorted((card.total for card in cards), reverse=True)
    for card in cards:
        assert card.figures.spread_earned + card.figures.inventory == floor.views.seats[card.seat].profit()
        assert card.curve[-1].profit == card.figures.profit


@pytest.mark.parametrize("played", [scenario(SMALL), shortened(load("two-cities"), 3 * MINUTE)], ids=("small", "pcx"))
def test_asking_as_the_floor_runs_changes_nothing(played):
    floor, scorer = Floor(played), Scorer(played.setup)
    while not floor.ended:
        floor.advance(floor.now + 7 * SECOND)
        scorer.add(floor.commit())
        scorer.ranking(floor.now)
    assert scorer.card(played.seat, floor.now) == card_of(played, played.seat)


def test_in_the_options_crowd_too_the_careful_robot_is_far_ahead():
    played = load("options-crowd")
    careful, careless = (card_of(shortened(played, 15 * MINUTE, style), "LMM") for style in ("careful", "careless"))
    assert careful.total > careless.total + 20
