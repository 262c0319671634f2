"""Matches, turns, duties and layoffs, as the window shows them."""

HELD = "09:45:00 FIRM sell 1000 XYZ id o1\n09:45:00 FIRM buy 700 XYZ id o2\n09:45:00 FIRM sell 800 XYZ id o3\n"
DUTIES = "duties = true"


def test_a_match_and_a_turn_are_marked_and_enter_alone_keeps_both_rules(sit, over):
    post = sit(HELD, over=over)
    post.wait(5)
    assert [row[6].split()[:2] for row in post.rows("manual-ex")] == [["PAIR", "o2"], ["PAIR", "o1"], ["AFTER", "o1"]]
    assert post.banner.startswith("MATCH Orders o1 and o2 can trade 700 XYZ with each other at 50.05.")
    post.click_row("manual-ex", "o3")
    assert (post.ticket.go.text(), post.ticket.note.text()) == (
        "Go to o1  Enter",
        "Order o1 came first: first in, first out.",
    )
    assert "Rule 229.01" in post.why[0]
    post.press("Enter")
    assert (post.sent, post.post.order) == ([], "o1")
    post.press("Enter", "Enter", "F3", "Enter")
    assert post.sent == ["execute o1 700 at 50.05 with o2", "execute o1 300 at 50.00", "execute o3 800 at 50.00"]
    assert post.post.view.breaches == []


def test_a_price_typed_for_a_pair_never_turns_it_into_a_trade_of_ones_own(sit):
    post = sit("09:45:00 FIRM sell 1000 XYZ id o1\n09:45:00 FIRM buy 700 XYZ at 50.10 id o2\n")
    post.press("F3", *"50.11")
    assert "through the customer's limit" in post.ticket.note.text()
    assert post.ticket.draft.command.party == "o2"


def test_the_banner_counts_each_duty_down_and_why_gives_the_remedy(sit):
    post = sit("09:45:00 FIRM sell 1000 XYZ at 50.00 id o1\n", rules=DUTIES, A="position_limit = 10000")
    post.wait(22)
    assert post.banner.startswith("DUTY 8 s to make a two-sided market in XYZ: it needs a bid of 49.00 or more")
    post.wait(9)
    assert post.banner.startswith("BREACH") and "peg your quote" in post.why[1]
    assert post.window.panel("why").rule.topic == "standing-duties"
    post.command("peg 0.05 500")
    post.say("NYSE", "quote XYZ 49.97x10000 50.10x10000")
    post.wait(15)
    assert post.banner.startswith("DUTY 15 s to display order o1")
    post.press("F3", "Enter")
    post.command("its sell 300 at 49.97 to NYSE")
    post.wait(1)
    assert post.banner.startswith("DUTY 59 s to get within your position limit: $15,000 is over $10,000")


def test_a_layoff_shows_what_its_size_costs_and_a_better_customer(sit):
    post = sit(market="09:45:00 NYSE quote XYZ 50.00x500 50.10x500\n", rules=DUTIES)
    note = post.window.panel("layoff").note
    post.press("F8", *"1500")
    assert note.text() == "NYSE offers 500 at 50.10, so only that many go by ITS. It costs $25.00 against the middle."
    post.press("Tab", "Tab", "Tab", "Down")
    assert note.text().endswith("It costs $105.00 against the middle. $30.00 of that is for going past its offer.")
    post.say("FIRM", "sell 200 XYZ at 50.08 id b1")
    assert note.text().startswith("Customer order b1 here offers 200 at 50.08, a better price. Passing it is a trade-")


def test_a_short_sale_waits_for_a_lawful_price_and_that_price_is_no_improvement(sit):
    post = sit("09:45:00 NYSE print XYZ 100 at 50.12\n09:45:01 FIRM short 400 XYZ id o1\n", rules=DUTIES)
    post.wait(2)
    post.press("F3", "Enter")
    assert (post.sent, post.ticket.title.text()) == ([], "Order o1: sell 400 XYZ must wait")
    post.say("NYSE", "print XYZ 100 at 50.02")
    assert post.ticket.note.text() == "The least that the short-sale rule allows."
    post.press("Enter")
    assert (post.sent, post.post.view.breaches) == (["execute o1 400 at 50.03"], [])
