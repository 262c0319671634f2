"""What the ticket offers and sends, and the forms that share its place."""

from terminal.engine.commands import Execute
from terminal.floor.policy import EXAM

BIG = "09:45:01 FIRM sell 1000 XYZ id o1\n"
CUSTOMER_AHEAD = BIG + "09:45:02 FIRM buy 300 XYZ at 50.02 id b1\n"


def holding(sit, script=BIG, **options):
    post = sit(script, **options)
    post.wait(3)
    post.press("F3")
    return post


def test_the_price_follows_the_market_until_it_is_changed(sit):
    post = holding(sit)
    post.say("NYSE", "quote XYZ 50.03x10000 50.10x10000")
    assert post.ticket.price.text() == "50.03"
    post.type("50.05")
    post.say("NYSE", "quote XYZ 50.01x10000 50.10x10000")
    assert (post.ticket.price.text(), post.ticket.against.text()) == ("50.05", "4¢ better than the NBBO")
    post.press("Enter")
    assert post.trades == [("A", "o1", 1000, "50.05")]


def test_a_booked_customer_is_offered_its_turn_first(sit, over):
    post = holding(sit, CUSTOMER_AHEAD, over=over)
    assert post.ticket.title.text() == "Order o1: order b1 buys 300 XYZ from the customer"
    post.press("Enter", "Enter")
    assert post.sent == ["execute o1 300 at 50.02 with b1", "execute o1 700 at 50.00"]
    assert post.post.view.breaches == []


def test_a_mistake_is_warned_of_allowed_and_explained(sit):
    post = holding(sit, CUSTOMER_AHEAD)
    post.post.warn = lambda command: "" if command.party else "A customer is ahead of you."
    post.press("w")
    assert post.ticket.note.text() == "A customer is ahead of you."
    post.press("Enter")
    assert post.banner.startswith("BREACH Priority breach on order o1")
    assert post.why[0].startswith("Priority breach on order o1")
    assert post.rows("messages")[0][1].startswith("BREACH")
    assert post.window.header.breaches.text() == "1"


def test_an_exam_gives_no_hints(sit):
    post = sit(CUSTOMER_AHEAD)
    post.post.link.policy = EXAM
    post.wait(3)
    post.press("F3")
    assert not post.ticket.keep_button.isVisible()
    post.press(*"02", "Enter")
    assert post.sent == ["execute o1 1000 at 50.02"]
    assert len(post.post.view.breaches) == 1
    assert "reach" not in f"{post.banner} {post.why} {post.rows('messages')}"


def test_a_suggestion_takes_the_place_of_the_advice(sit):
    post = sit(CUSTOMER_AHEAD)
    post.post.suggest = lambda order: Execute(order, 49_990_000)
    post.wait(3)
    post.press("F3")
    assert (post.ticket.shares.text(), post.ticket.price.text()) == ("1,000", "49.99")
    post.press("Enter")
    assert post.sent == ["execute o1 1000 at 49.99"]


def test_what_cannot_be_read_is_not_sent_and_a_refusal_is_shown(sit, over):
    post = holding(sit, over=over)
    post.press(*"5x", "Enter")
    assert (post.sent, post.remark) == ([], "Not sent: '5x' is not a price; write it like 50.10 or 20 1/16.")
    post.press("Backspace", *"0.005")
    assert "off the tick" in post.ticket.note.text()
    post.press("Enter")
    assert post.remark.startswith("Refused: 50.005 is off the tick")
    post.press("Backspace", "Enter")
    assert post.trades == [("A", "o1", 1000, "50.00")]


def test_an_order_moved_to_manual_stays_in_hand(sit, over):
    post = sit("09:45:01 FIRM sell 300 XYZ id o1", over=over)
    post.wait(2)
    post.press("F2", "F6")
    post.wait(60)
    assert (post.rows("auto-ex"), post.table("manual-ex").key) == ([], "o1")
    post.press("Enter")
    assert post.sent == ["manual o1", "execute o1 300 at 50.00"]


def test_an_order_that_the_market_has_left_is_booked(sit, over):
    post = holding(sit, "09:45:01 FIRM sell 1000 XYZ at 50.00 id o1", over=over)
    post.say("NYSE", "quote XYZ 49.97x10000 50.10x10000")
    assert post.ticket.go.text().startswith("Book")
    post.press("Enter")
    assert (post.sent, post.post.view.orders["o1"].status) == (["book o1"], "booked")
    assert ["NBBO offer", "", "50.00", "1,000", ""] in post.rows("book")


def test_a_layoff_starts_from_the_position_and_goes_by_its(sit, over):
    post = holding(sit, over=over)
    post.press("Enter", "F8", "Enter", "Enter")
    assert post.sent[1:] == ["its sell 1000 XYZ at 50.00 to NYSE"]
    assert (post.post.view.position("XYZ"), post.rows("trades")[0][-1]) == (0, "ITS to NYSE")


def test_a_layoff_is_recorded_by_hand_and_never_executes_the_order(sit):
    post = holding(sit)
    post.press("F8", *"200", "Tab", "Tab", "Down", "Tab", "Down", "Enter", "Enter")
    assert post.sent == ["layoff sell 200 XYZ at 49.95 on BSE"]
    post.press("F8", "Esc", "Enter")
    assert len(post.sent) == 1
    assert post.ticket.isVisible()


def test_an_order_is_sent_through_the_oew(sit, over):
    post = sit("09:45:00 B quote XYZ 50.00x500 50.10x500", over=over)
    post.press("Ctrl+O", *"300", "Enter")
    assert post.sent == ["oew buy 300 XYZ at 50.10"]
    assert post.rows("oew")[0][6] == "You sent it"
    post.press("F4", "Enter")
    assert len(post.sent) == 1
    post.wait(15)
    assert post.post.view.position("XYZ") == 300


def test_a_commitment_is_answered_for_what_was_quoted(sit):
    post = holding(sit, "09:45:00 A quote XYZ 50.02x500 50.20x500\n09:45:01 BSE commit sell 800 XYZ at 50.02 id c1")
    assert post.ticket.title.text() == "Order c1: you buy 500 XYZ from BSE"
    post.press("Enter")
    assert post.trades == [("A", "c1", 500, "50.02")]


def test_an_exam_s_ticket_does_not_judge_the_price(sit):
    post = sit("09:45:01 FIRM sell 2000 XYZ to A id o1\n")
    post.wait(2)
    post.press("F3", "-")
    assert post.ticket.against.text() == "1¢ worse than the NBBO"
    post.post.link.policy = EXAM
    post.frame()
    assert not post.ticket.against.text()


def test_two_held_customers_are_paired_by_keys_and_by_mouse(sit):
    script = BIG + "09:45:02 FIRM buy 700 XYZ id o2\n"
    post = holding(sit, script)
    assert post.ticket.title.text() == "Pair: order o2 buys 700 XYZ from order o1"
    post.press("Enter")
    assert (post.trades, post.post.view.breaches) == ([("o2", "o1", 700, "50.05")], [])
    post = sit(script)
    post.wait(3)
    post.click_row("manual-ex", "o2")
    post.click(post.ticket.go)
    assert post.trades == [("o2", "o1", 700, "50.05")]


def test_no_bid_is_said_to_be_due_at_the_price_that_keeps_the_order(sit):
    post = holding(sit, CUSTOMER_AHEAD)
    post.press("w")
    assert post.ticket.draft.claims == "Another bid is due first."
    post.press("k")
    assert (post.ticket.price.text(), post.ticket.draft.claims) == ("50.03", "")
