"""The window around the panels: its clock, layout, links and manners."""

import gc
import weakref

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTableView,
)

from terminal.floor.floor import Floor
from terminal.floor.local import LocalLink
from tests.support.posts import driven, seated
from tests.support.scripts import scenario, scenario_text
from widgets.help.entry import topic_of
from widgets.help.window import HelpWindow
from widgets.kit.controls import Label
from widgets.kit.panel import Panel
from widgets.kit.theme import USUAL_TEXT_SIZE, theme
from widgets.post.panel_spec import TABS, PanelSpec, Place
from widgets.post.roles import MEMBERS, SPECIALIST

BIG = "09:45:01 FIRM sell 1000 XYZ id o1\n"
QUOTED = "09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000\n"


class AlteredLink(LocalLink):
    """A local link that reports itself as a replay, an observer or a broken one would."""

    changes = ()

    @property
    def status(self):
        return replace(super().status, **dict(self.changes))


def choose(post, text):
    next(action for action in post.window.keymap.menu.actions() if action.text() == text).trigger()
    post.frame()


def test_keys_and_buttons_steer_the_clock(sit):
    post = sit(BIG)
    link, header = post.post.link, post.window.header
    post.press("Ctrl+.")
    assert header.clock.text() == "09:45:01"
    post.press(*"]" * 9)
    assert (link.status.speed, header.speed.text()) == (50, "50×")
    post.press(*"[" * 9)
    assert link.status.speed == 0.25
    post.press(" ")
    assert not link.status.paused
    post.click(header.pause)
    assert link.status.paused


def test_its_own_timer_runs_the_floor_to_the_end(sit, qtbot):
    post = sit(BIG, end="09:45:02")
    heard = []
    post.window.framed.connect(heard.extend)
    post.post.link.set_speed(50)
    with qtbot.waitSignal(post.window.ended, timeout=20_000):
        post.press(" ", frame=False)
    assert post.banner.startswith("ENDED")
    assert any(getattr(event, "id", "") == "o1" for event in heard)


@pytest.mark.parametrize(
    ("changes", "pill", "why"),
    [
        ({"kind": "replay", "can_trade": False}, "REPLAY", "you are only watching"),
        ({"kind": "remote", "can_trade": False, "can_steer": False}, "WATCHING", "you are only watching"),
        ({"kind": "remote", "connected": False}, "NOT LINKED", "the link to the floor is down"),
    ],
)
def test_a_link_that_cannot_trade_still_explains(qapp, changes, pill, why):
    floor = Floor(scenario(QUOTED + BIG), people=["A"])
    link = AlteredLink(floor, "A", paused=True)
    with driven(link, floor) as post:
        post.wait(2)
        post.press("F3", "5")
        link.changes = changes
        post.frame()
        post.press("Enter", "F6", "F7", "Ctrl+B", "Ctrl+J", "F8", "Enter", "Ctrl+O", "Enter", "/", *"book o1", "Enter")
        assert (post.sent, post.remark) == ([], f"Not sent: {why}.")
        assert post.window.header.pill.text().startswith(pill)
        assert not post.ticket.go.isEnabled()
        assert post.window.panel("why").bar.title.text() == "WHY  ·  order o1, sell 1,000 XYZ"
        link.changes = ()
        post.frame()
        assert post.ticket.go.isEnabled()


def test_an_onlooker_has_a_window_too(qapp):
    floor = Floor(scenario(QUOTED + BIG))
    with driven(LocalLink(floor, "", paused=True), floor) as post:
        post.wait(2)
        post.press("F3", "Enter", "Ctrl+J")
        assert post.rows("markets")[0] == ["NBBO", "10,000", "50.00", "50.10", "10,000"]
        assert post.sent == []


def test_the_layout_is_remembered_and_can_be_reset(sit):
    first = sit()
    docks = first.window.docks
    usual = {name: dock.geometry() for name, dock in docks.docks.items()}
    edge = QPoint(usual["stocks"].right() + 3, usual["stocks"].center().y())
    QTest.mousePress(docks, Qt.MouseButton.LeftButton, pos=edge)
    QTest.mouseMove(docks, edge + QPoint(60, 0))
    first.frame()
    QTest.mouseRelease(docks, Qt.MouseButton.LeftButton, pos=edge + QPoint(60, 0))
    first.frame()
    first.window.close()
    second = sit()
    docks = second.window.docks.docks
    assert docks["stocks"].width() == pytest.approx(usual["stocks"].width() + 60, abs=4)
    docks["book"].toggleViewAction().trigger()
    second.window.close()
    third = sit()
    docks = third.window.docks.docks
    assert docks["book"].isHidden()
    choose(third, "Reset the layout")
    assert {name: dock.geometry() for name, dock in docks.items()} == usual
    assert {name for name, dock in docks.items() if not dock.isVisible()} == {"positions", "firms", "history"}


@pytest.mark.qt_log_ignore("This plugin does not support", extend=True)
def test_a_floating_panel_keeps_its_keys(sit):
    post = sit(BIG)
    post.wait(2)
    dock = post.window.docks.docks["manual-ex"]
    dock.setFloating(True)
    post.press("F3")
    assert QTest.qWaitForWindowActive(dock)
    QTest.keyClicks(QApplication.focusWidget(), "+")
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_F7)
    assert post.sent == ["stop o1 at 50.01"]


def test_other_parts_add_panels_tabs_strips_and_actions(sit):
    post, done = sit(), []
    window, panel, tab, strip = post.window, Panel("EXTRA"), Label("a tab"), Label("a strip")
    window.add_panels([
        PanelSpec("extra", lambda _: panel, [Place(SPECIALIST, 2, 15, 20, hidden=True)]),
        PanelSpec("more", lambda _: tab, [Place(SPECIALIST, TABS, 50)], title="More"),
        PanelSpec("not-here", None, [Place(MEMBERS, 0, 0), Place(SPECIALIST, 0, 0, when=lambda post: False)]),
    ])  # fmt: skip
    window.add_strip(strip, "bottom")
    window.keymap.bind("undisplayed", lambda: done.append("action"))
    why = window.panel("why").add_button("Try it", lambda: done.append("why"), "")
    post.press("Ctrl+D")
    post.click(why)
    assert (done, panel.isVisible(), tab.isVisible()) == (["action", "why"], False, False)
    window.reveal("extra")
    window.reveal("more")
    post.frame()
    docks = window.docks.docks
    assert docks["chart"].y() < docks["extra"].y() < docks["book"].y()
    assert tab.isVisible()
    assert strip.y() > window.docks.geometry().bottom()


@pytest.mark.parametrize("rulebook", ["phlx", "pcx"])
def test_it_fits_a_small_screen_with_a_lesson_above(sit, rulebook):
    post = sit("09:45:01 FIRM sell 1000 XYZ at 50.00 to A id o1", rulebook=rulebook, size=(1366, 700))
    strip = Label()
    strip.setFixedHeight(100)
    post.window.add_strip(strip)
    post.wait(2)
    post.press("Down")
    assert post.window.size().toTuple() == (1366, 700)
    assert not post.window.panel("quote").findChild(QScrollArea).horizontalScrollBar().isVisible()
    for each in post.window.findChildren(QPushButton):
        assert not each.isVisible() or each.width() >= each.fontMetrics().horizontalAdvance(each.text()), each.text()


@pytest.mark.qt_log_ignore("This plugin does not support", extend=True)
def test_f1_opens_help_on_what_has_the_focus(sit):
    post = sit(BIG)
    post.wait(2)
    topics = []
    for key in ("F2", "F3", "s", "F5", "Ctrl+E", "F9", "F8", "Ctrl+T", "/"):
        post.press(key)
        topics.append(topic_of(QApplication.focusWidget()))
    assert topics == ["auto-ex", "manual-ex", "ticket", "quote", "elections", "why", "layoff", "tape", "command-line"]
    post.press("F1", frame=False)
    assert post.window.findChild(HelpWindow).isVisible()


def test_the_menu_changes_the_theme_and_the_size_of_text(sit):
    post = sit()
    try:
        choose(post, "Light theme")
        post.press("Ctrl+=")
        assert (theme().palette.name, theme().text_size) == ("light", USUAL_TEXT_SIZE + 1)
        assert post.window.grab().toImage().pixelColor(2, 300).name() == theme().palette.window
    finally:
        theme().set_palette("dark")
        theme().set_text_size(USUAL_TEXT_SIZE)


def test_every_control_has_a_name_and_a_tooltip(sit):
    post = sit(BIG)
    post.wait(2)
    for key in ("F3", "F8", "Ctrl+O"):
        post.press(key)
        for kind in (QAbstractButton, QLineEdit, QComboBox, QTableView):
            for control in filter(kind.isVisible, post.window.findChildren(kind)):
                assert control.accessibleName(), control
                assert kind is QTableView or control.toolTip(), control.accessibleName()


def test_text_from_a_scenario_stays_text(sit):
    markup = "<b>bold</b> &amp; <img src=x>"
    post = sit(f"09:45:01 OFFICIAL exclude BSE because {markup}", top=f'briefing = "{markup}"')
    assert post.why[0] == markup
    post.wait(2)
    post.press("Ctrl+T", "Ctrl+T", "Down")
    assert post.rows("messages")[0][1].endswith(markup)
    assert post.why[0].endswith(markup)
    model = post.table("messages").model()
    assert "<img" not in model.data(model.index(0, 1), Qt.ItemDataRole.ToolTipRole)
    assert all(
        label.textFormat() == Qt.TextFormat.PlainText for label in post.window.findChildren(QLabel) if label.text()
    )


def test_a_closed_window_leaves_no_timer_or_widget_behind(qapp):
    gc.collect()
    before = set(QApplication.allWidgets())
    with seated(scenario_text(QUOTED + BIG)) as post:
        post.wait(2)
        post.press("F3", "Enter", "F8")
        post.window.close()
        assert not any(timer.isActive() for timer in post.window.findChildren(QTimer))
        floor = weakref.ref(post.floor)
    del post
    gc.collect()
    assert set(QApplication.allWidgets()) <= before
    assert floor() is None
