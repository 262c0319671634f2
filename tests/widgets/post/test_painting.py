"""Only what changed is painted, and that leaves the screen as a whole painting would."""

from time import sleep

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QApplication

from terminal.engine.clock import SECOND
from widgets.kit.text import lay_out, lay_out_within, text_width
from widgets.kit.theme import theme

ORDERS = "09:45:01 FIRM sell 900 XYZ id o1\n09:45:02 FIRM sell 800 XYZ id o2\n09:45:03 FIRM sell 700 KLM id o3"


def on_screen(window):
    QApplication.processEvents()
    return window.screen().grabWindow(window.winId()).toImage()


def test_no_key_leaves_anything_stale_on_screen(sit):
    post = sit(ORDERS, klm=True)
    post.wait(4)
    post.window.frames.stop()
    for key in ("F3", "Down", "+", "Down", "F9", "F3", "Up", "Enter", "Ctrl+Down", "F2"):
        post.press(key)
        painted = on_screen(post.window)
        post.window.update()
        assert on_screen(post.window) == painted, key


def test_an_execution_shows_before_the_next_frame(sit):
    post = sit(ORDERS, klm=True)
    post.wait(4)
    post.press("F3")
    post.press("Enter", frame=False)
    QCoreApplication.sendPostedEvents()  # which runs no timer
    assert (post.table("manual-ex").keys(), post.post.order) == (["o2", "o3"], "")


def test_why_and_the_banner_follow_a_pick_in_the_very_next_frame(sit):
    post = sit(ORDERS, klm=True)
    post.wait(4)
    post.press("F3", frame=False)
    assert post.window.frames.timer.interval() == 0
    post.window.frames.timer.timeout.emit()
    assert post.window.panel("why").bar.title.text() == "WHY  ·  order o1, sell 900 XYZ"
    assert not post.window.banner.catch_up()


def test_the_book_and_the_markets_follow_a_pick_in_another_stock_without_waiting_for_their_turns(sit):
    post = sit(ORDERS, klm=True)
    post.wait(4)
    post.press("F3", "Down")
    post.press("Down", frame=False)
    for _ in range(3):
        QApplication.processEvents()
    assert [post.window.panel(name).bar.title.text() for name in ("book", "markets")] == ["BOOK  KLM", "MARKETS  KLM"]


def test_the_answer_to_a_key_is_shown_before_a_frame_that_is_due_polls(sit):
    post, waiting = sit(ORDERS, klm=True), []
    post.wait(4)
    post.press("F3")
    post.press("Enter", frame=False)
    post.post.link.poll = lambda: waiting.append(post.table("manual-ex").keys()) or []
    post.window.frames.timer.timeout.emit()
    assert waiting[0] == ["o2", "o3"]


def test_paced_panels_get_their_turns_when_frames_run_back_to_back(sit, qtbot):
    post = sit("09:45:01 NYSE quote XYZ 50.02x700 50.08x700")
    post.window.framed.connect(lambda _: sleep(0.025))
    post.post.link.set_paused(False)
    post.floor.advance(post.floor.now + SECOND)
    qtbot.waitUntil(lambda: ["NYSE", "700", "50.02", "50.08", "700"] in post.rows("markets"))


def test_text_is_elided_or_wrapped_to_its_room_and_stays_plain(qapp):
    font, text = theme().font(), "<b>Customers</b> stand ahead of specialists"
    width = text_width(text, font)
    assert lay_out_within(text, font, width).static.text() == text
    cut = lay_out_within(text, font, width // 2)
    assert cut.static.text().endswith("…")
    assert cut.width <= width // 2
    assert lay_out(text, font, width - 10).height == lay_out("a\nb", font, width).height > 1.9 * cut.height
