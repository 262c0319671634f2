import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from terminal.engine.clock import SECOND
from terminal.remote.invite import read_invite
from terminal.remote.joining import join
from tests.support.posts import Driver
from tests.support.seats import answer_file_dialog, spin
from tests.terminal.training.test_demos import SAMPLE
from widgets.kit.settings import settings
from widgets.kit.theme import USUAL_TEXT_SIZE, theme
from widgets.remote import entry
from widgets.remote.demo.window import IDLE_SECONDS


class Presenter:
    def __init__(self, window):
        self.window, self.time = window, 0.0
        window.clock = lambda: self.time
        window.resize(1280, 720)
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)
        window.go_to(window.position)

    def post(self, seat):
        return self.window.screens.terminals[seat].post

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(QApplication.focusWidget() or self.window, key, modifier)
        return self.settle()

    def settle(self):
        """Wait until each terminal has all that its link can bring."""
        window = self.window
        is_down = window.host.poll().link_down
        for seat, link in window.host.links.items():
            is_up = not (is_down and seat == window.demo.remote_seat)
            spin(lambda link=link, is_up=is_up: link.status.connected == is_up)
            if is_up:
                spin(link.catch_up().done)
        for _ in range(2):
            window.tick()
            for terminal in window.screens.terminals.values():
                terminal.frame()
        return self

    def wait(self, length):
        self.time += length
        self.window.tick()
        return self.settle()

    def picture(self):
        """What the room sees of the floor, but for the clocks."""
        seen = [self.window.caption.text]
        for post in map(self.post, "AC"):
            view = post.view
            orders = [(order.id, order.status, order.open) for order in view.working.values()]
            outcomes = [each.outcome for each in view.complaints.values()]
            held = (view.position("XYZ"), len(view.trades), len(view.unsubmitted), len(view.breaches), outcomes)
            seen.append((post.status.connected, orders, list(view.shadows), view.stock("XYZ").nbbo.side("buy"), *held))
        return seen

    def walk(self):
        """The picture at each caption, from here to the summary."""
        pictures = [self.picture()]
        while self.window.nexter.isEnabled():
            pictures.append(self.press(Qt.Key.Key_PageDown).picture())
        return pictures


@pytest.fixture
def show(shell):
    entry.open_demo(shell)
    return Presenter(shell.windows[-1])


@pytest.mark.parametrize("form", ["long", "short"])
def test_each_form_plays_forward_and_back_whatever_is_done_with_the_keys(show, form):
    window = show.window
    assert show.wait(600).window.pages.currentWidget() is window.title_page
    QTest.mouseClick(window.forms[form], Qt.MouseButton.LeftButton)
    forward = show.settle().walk()
    assert window.pages.currentWidget() is window.summary and len(forward) == len(window.stops)
    assert [show.post(seat).view.position("XYZ") for seat in "AC"] == [-300, 500 + 2000 - 400 + 1200]
    assert not [each for seat in "AC" for each in show.post(seat).view.messages if hasattr(each, "why")]
    assert window.host.links["C"]._channel.invite.place.startswith("127.0.0.1:")
    for position in reversed(range(len(forward) - 1)):
        if position % 12 == 2:
            show.press(Qt.Key.Key_K, Qt.KeyboardModifier.AltModifier).press(
                Qt.Key.Key_O, Qt.KeyboardModifier.AltModifier
            )
            remote = Driver(window.screens.terminals["C"], settle=show.settle)
            remote.command("layoff sell 100 XYZ at 49.80 on NYSE")
            assert window.has_keys and remote.post.view.unsubmitted
        assert show.press(Qt.Key.Key_PageUp).picture() == forward[position]
    assert show.press(Qt.Key.Key_Left).window.pages.currentWidget() is window.title_page


def test_scenes_show_what_their_captions_say(show):
    window, remote = show.window, show.window.screens.terminals["C"]
    window.go_to_scene("A floor broker's order")
    assert [order.status for seat in "AC" for order in show.settle().post(seat).waiting()] == ["oew", "oew"]
    assert window.diagram.accessibleDescription() == "Broker to Exchange, Exchange to Floor, Exchange to Chicago"
    assert window.screens.highlights["C"].isVisible() and not remote.panel("markets").isVisible()
    began = show.post("C").view.now
    show.press(Qt.Key.Key_Right)
    spin(lambda: show.post("C").view.now > began + SECOND // 10)
    assert window.diagram.accessibleDescription().startswith("Broker to Exchange")
    window.go_to_scene("A locked market")
    assert show.settle() and remote.banner.badge.text() == "LOCKED"
    assert not show.press(Qt.Key.Key_PageUp).post("A").view.robot_spans  # going back builds the floor again
    window.go_to_scene("The link fails")
    show.settle()
    assert remote.banner.line.toolTip().count("The link to the host is down") == 1
    assert window.diagram.link_down and "nstructor" not in remote.post.status.trouble


def test_a_click_takes_the_keys_and_the_script_then_carries_on_as_written(show):
    window = show.window
    window.go_to_scene("A customer's order")
    remote, as_written = Driver(window.screens.terminals["C"], settle=show.settle), show.settle().picture()
    remote.click_row("manual-ex", "1101")
    spin(lambda: window.has_keys)
    remote.press("+", "+", "Enter")
    assert remote.trades == [("C", "1101", 1500, "50.04")]
    assert show.press(Qt.Key.Key_K, Qt.KeyboardModifier.AltModifier).picture() == as_written


def test_the_loop_plays_by_itself_and_takes_back_idle_keys(show):
    window = show.window
    window.forms["loop"].click()
    assert show.wait(window.stops[0].seconds + 1).window.position == 1
    window.taker.click()
    assert show.wait(IDLE_SECONDS - 1).window.has_keys
    assert (show.wait(2).window.has_keys, window.position) == (False, 1)
    window.go_to(len(window.stops) - 1)
    assert show.wait(60).window.pages.currentWidget() is window.title_page
    assert (show.wait(60).window.position, window.looping) == (0, True)


def test_full_screen_text_size_and_help(show):
    window = show.window
    assert theme().text_size == 24
    show.press(Qt.Key.Key_Minus, Qt.KeyboardModifier.ControlModifier)
    assert theme().text_size == 23
    assert show.press(Qt.Key.Key_F11).window.isFullScreen() and not show.press(Qt.Key.Key_Escape).window.isFullScreen()
    window.taker.click()
    show.press(Qt.Key.Key_F1)
    assert any(type(each).__name__ == "HelpWindow" and each.isVisible() for each in QApplication.topLevelWidgets())
    window.close()
    assert (theme().text_size, settings().value("theme/text_size")) == (USUAL_TEXT_SIZE, None)


def test_another_computer_takes_the_remote_seat_and_follows_the_script_back(show):
    window = show.window
    window.go_to_scene("A customer's order")
    window.toggle_remote_seat("127.0.0.1")
    window.copier.click()
    link = join(read_invite(QApplication.clipboard().text()))
    try:
        spin(lambda: window.seat_state.text() == "C has joined")
        window.taker.click()
        assert not link.say("execute 1101 at 50.05").result(10).refusal
        spin(lambda: show.post("C").view.position("XYZ") == 1500)
        window.taker.click()
        spin(lambda: (link.poll(), list(link.view.working) == ["1101"] and not link.view.trades)[1])
    finally:
        link.close()


def test_a_presenters_own_file_opens_in_its_place(show, shell):
    show.press(Qt.Key.Key_F, Qt.KeyboardModifier.AltModifier)
    answer_file_dialog(show.window, SAMPLE)
    own = Presenter(shell.windows[-1]).press(Qt.Key.Key_PageDown)
    assert (own.window.title_page.title.text, own.post("A").order, theme().text_size) == ("A large order", "1", 24)
