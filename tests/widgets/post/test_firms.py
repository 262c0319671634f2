"""An order's firm, the record of each firm, and what the market says on the banner."""

import pytest

from terminal.floor.policy import Policy
from tests.support.posts import seated
from tests.support.scripts import scenario_text

SCRIPT = """
09:45:00 NYSE quote XYZ 50.00x5000 50.04x5000
09:45:01 FIRM sell 500 XYZ
09:45:02 FIRM sell 800 XYZ aon id o1
09:45:30 NYSE quote XYZ 49.90x5000 49.94x5000
09:48:00 NYSE quote XYZ 49.80x5000 49.84x5000
"""


@pytest.fixture
def post(qtbot):
    with seated(scenario_text(SCRIPT, firm='character = "institution"')) as driver:
        driver.wait(3)
        yield driver


def test_an_order_its_ticket_and_a_trade_name_the_firm(post):
    assert post.rows("manual-ex")[0][5] == "FIRM inst."
    post.press("F3")
    assert post.ticket.title.text() == "Order o1: you buy 800 XYZ from FIRM (institution)"
    assert post.rows("trades")[0][-1] == "FIRM, auto"


def test_the_firms_panel_shows_where_the_price_went_after_each_trade(post):
    post.window.reveal("firms")
    post.wait(50)
    assert post.rows("firms") == [["FIRM", "institution", "1", "500", "–", "–", "–"]]
    post.wait(260)
    assert post.rows("firms") == [["FIRM", "institution", "1", "500", "-8.0¢", "-18.0¢", "-$40"]]


def test_news_interrupts_the_banner_and_a_message_waits_its_turn(post):
    post.say("OFFICIAL", "news XYZ -1 Its factory has burnt down.")
    post.wait(1)
    assert post.banner == "NEWS XYZ: Its factory has burnt down. The clock is paused."
    post.wait(20)
    post.say("OFFICIAL", "tell A FIRM is directing fewer of its orders to you.")
    assert post.banner.startswith("WAITING")
    post.press("F3", "Enter", "F8", "Enter")
    assert post.banner.startswith("MESSAGE FIRM is directing fewer")


def test_the_banner_counts_down_to_an_announcement_and_names_the_position(qtbot):
    script = "09:45:00 NYSE quote XYZ 50.00x5000 50.04x5000\n09:46:30 FIRM sell 500 XYZ"
    script += "\n09:46:39 FIRM sell 800 XYZ aon id o1"
    with seated(scenario_text(script, security="announces_at = 09:47:00")) as post:
        post.wait(50)
        assert "NEWS DUE" not in post.banner
        post.wait(25)
        assert post.banner.startswith("NEWS DUE 45 s until XYZ announces. Its price")
        post.wait(25)
        assert post.banner.startswith("NEWS DUE 20 s until XYZ announces, and you are long 500. Order o1")
        post.wait(25)
        assert "NEWS DUE" not in post.banner


THIN = "09:45:00 NYSE quote XYZ 50.00x300 50.04x5000\n09:45:01 FIRM sell 500 XYZ"


def test_the_banner_counts_down_for_informed_shares_and_f8_starts_from_them(post):
    assert post.banner.startswith("INFORMED 18 s to lay off 500 XYZ from FIRM. Press F8. Order o1")
    post.wait(20)
    assert post.banner.startswith("WAITING")
    post.press("F3", "Enter")
    assert post.banner.startswith("INFORMED 20 s to lay off 800 XYZ")
    post.press("F8", "Enter")
    assert post.sent[-1] == "its sell 800 XYZ at 50.00 to NYSE"
    assert (post.post.view.position("XYZ"), post.banner.split()[0]) == (500, "PAUSED")


@pytest.mark.parametrize(("assistance", "afterwards"), [("guided", "INFORMED 7 s"), ("unaided", "PAUSED")])
def test_every_level_is_told_of_a_part_fill_and_only_the_guided_what_to_do(qtbot, assistance, afterwards):
    with seated(scenario_text(THIN, firm='character = "fast"')) as post:
        post.post.link.policy = Policy(assistance=assistance)
        post.wait(3)
        post.command("its sell 500 at 50.00 to NYSE")
        assert post.banner.startswith("UNFILLED NYSE was not there for 200 shares")
        assert "You are long 200." in post.banner
        post.wait(11)
        assert post.banner.startswith(afterwards)


def test_the_form_foresees_a_part_fill_and_the_next_layoff_clears_the_banner(qtbot):
    with seated(scenario_text(THIN, firm='character = "fast"')) as post:
        post.wait(3)
        post.press("F8")
        assert post.window.panel("layoff").after.text() == "position after  +200"
        post.press("Enter", "F", "Enter")
        assert (post.post.view.position("XYZ"), post.banner.split()[0]) == (0, "PAUSED")
