"""The start screen, by mouse and by keyboard alone."""

import gc
import weakref

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit

from terminal.engine.clock import SECOND
from terminal.floor.journal import JournalReader
from terminal.scenario.bundled import bundled
from tests.support.scripts import scenario
from tests.support.shells import click, front, press, type_text
from widgets.help.window import HelpWindow
from widgets.kit.keybar import KeyCap
from widgets.kit.table import Table
from widgets.kit.theme import theme
from widgets.learn.trainee import current_progress
from widgets.shell import registry


@pytest.fixture
def start(shell):
    screen = front(shell.show_start())
    press("F2")
    return screen


def leave(qtbot, shell, open_floor):
    open_floor.window.close()
    qtbot.waitUntil(lambda: shell.window.isVisible() and bool(shell.window.floors.recent.table.rows))
    front(shell.window)


def test_one_click_starts_trading_and_closing_the_post_comes_back(qtbot, shell, start):
    click(start.floors.briefing.start)
    (open_floor,) = shell.open_floors
    assert (open_floor.floor.scenario.name, open_floor.link.view.seat, open_floor.link.policy.mode) == (
        "first-day",
        "A",
        "practice",
    )
    assert open_floor.window.isVisible() and not start.isVisible() and not open_floor.link.status.paused
    leave(qtbot, shell, open_floor)
    title, seat, *_, state = start.floors.recent.table.texts()[0]
    assert (title, seat, state) == (open_floor.floor.setup.title, "A", "UNFINISHED")


def test_every_choice_is_made_by_keyboard_and_kept_for_resuming(qtbot, shell, start):
    press("Down", "F6", "Home", "Down", "Tab", "Tab", "Down", "Tab", "Down", "Tab", "Down", "Tab")
    type_text("77")
    chosen = start.floors.briefing.choices()
    press("Return")
    (open_floor,) = shell.open_floors
    assert open_floor.floor.scenario.name == bundled()[1].name
    assert (open_floor.floor.people, open_floor.floor.seed) == ({chosen.seat}, 77)
    assert chosen.seat == open_floor.floor.setup.specialists[1].name
    assert (
        open_floor.floor.scenario.flow.difficulty == chosen.difficulty != start.floors.briefing.scenario.flow.difficulty
    )
    open_floor.floor.advance(stopped := open_floor.floor.now + 5 * SECOND)
    open_floor.link.set_paused(True)
    leave(qtbot, shell, open_floor)
    press("F4", "Return")
    (again,) = shell.open_floors
    assert (again.link.view.seat, again.floor.now, again.link.status.paused) == (chosen.seat, stopped, True)
    assert again.floor.scenario.flow.difficulty == chosen.difficulty
    assert (again.floor.setup.end - again.floor.setup.start, again.link.policy.assistance) == (300 * SECOND, "hints")


@pytest.mark.parametrize("page", ["Today", "Floors"])
def test_an_impatient_second_enter_opens_no_second_floor(shell, start, page):
    click(start.tabs[page])
    for _ in range(3):
        QTest.keyClick(start.windowHandle(), Qt.Key.Key_Return)
    assert len(shell.open_floors) == 1


def test_the_arrows_walk_through_every_floor_and_example(start):
    titles = []
    for _ in bundled():
        titles.append(start.floors.briefing.title.text())
        assert start.floors.briefing.seat.currentData()
        press("Down")
    assert titles == [each.title for each in bundled()]


@pytest.mark.parametrize("page", ["Today", "Floors", "History"])
def test_tab_reaches_every_control_and_each_has_a_name(start, page):
    click(start.tabs[page])
    reached = set()
    for _ in range(45):
        press("Tab")
        reached.add(QApplication.focusWidget())
    controls = [each for kind in (QAbstractButton, QComboBox, QLineEdit, Table) for each in start.findChildren(kind)]
    usable = {each for each in controls if each.isVisible() and each.isEnabled() and not isinstance(each, KeyCap)}
    assert usable - {start.today.next.tasks, start.header.trainee.lineEdit()} <= reached
    assert all(each.accessibleName() for each in reached)


def test_each_tile_opens_its_window(qtbot, shell, start):
    assert {entry.title for entry in registry.ENTRIES} < {tile.title for tile in start.tiles}
    for place, tile in enumerate(start.tiles):
        if tile.title == "Remote specialist demo":
            continue  # it hosts a floor, and has tests of its own
        front(start)
        press("F5", *["Down"] * place, "Return")
        (opened,) = (each for each in QApplication.topLevelWidgets() if each.isVisible() and each is not start)
        assert not shell.notices, tile.title
        opened.close()
        qtbot.waitUntil(start.isVisible)


def test_f1_opens_help_on_what_has_the_focus(start):
    for keys, topic in (("F2", "start"), ("F4", "journals")):
        front(start)
        press(keys, "F1")
        assert start.findChild(HelpWindow).topic == topic
        start.findChild(HelpWindow).close()


def test_it_fits_a_small_screen_even_with_large_text(start):
    usual = theme().text_size
    try:
        theme().set_text_size(usual + 3)
        press("Ctrl+=")
        click(start.tabs["History"])
        assert theme().text_size == usual + 4
        assert start.minimumSizeHint().width() <= 1300 and start.minimumSizeHint().height() <= 700
    finally:
        theme().set_text_size(usual)


def test_an_exam_is_unaided_on_a_fresh_seed_and_leaving_ends_it(qtbot, shell, start):
    briefing = start.floors.briefing
    press("F6", "Tab", "Down", "Return")
    (exam,) = shell.open_floors
    assert (exam.link.policy.mode, exam.link.policy.assistance) == ("exam", "unaided")
    assert exam.floor.seed != briefing.scenario.seed and not briefing.seed.isEnabled()
    shell.open_file(exam.journal)
    assert shell.open_floors == [exam] and "running in another window" in shell.notices[0].text
    assert not exam.window.close()  # it asks first
    leave(qtbot, shell, exam)
    assert start.floors.recent.table.texts()[0][-1] == "EXAM LEFT" and not start.floors.recent.resume.isEnabled()
    assert shell.resume(exam.journal) is None and "Leaving an exam ends it" in shell.failure
    qtbot.waitUntil(lambda: current_progress().attempt(exam.journal).marks == ["left"])
    briefing.mode.setCurrentIndex(0)
    assert (briefing.assistance.currentData(), briefing.seed.text()) == ("guided", "1")


def test_a_seed_that_was_played_says_so_and_is_not_offered_again(qtbot, shell, start):
    press("Return")
    leave(qtbot, shell, shell.open_floors[0])
    assert "You have played this seed" in start.floors.briefing.blurb.text()
    press("F2", "Down", "Up")
    assert start.floors.briefing.seed.text() != "1" and "fills in" in start.floors.briefing.blurb.text()


def test_recent_journals_tell_ended_from_unreadable(qtbot, shell, start):
    open_floor = shell.trade(scenario(), "b")
    open_floor.floor.run()
    (open_floor.journal.parent / "notes.pace").write_text("not a journal")
    leave(qtbot, shell, open_floor)
    assert {row[0]: row[-1] for row in start.floors.recent.table.texts()} == {"A test": "ENDED", "notes": "UNREADABLE"}
    assert not start.floors.recent.resume.isEnabled()
    with JournalReader(open_floor.journal) as reader:
        assert reader.people == {"B"}


def test_a_post_that_is_closed_frees_its_floor(qtbot, shell, start):
    click(start.floors.briefing.start)
    floor = weakref.ref(shell.open_floors[0].floor)
    leave(qtbot, shell, shell.open_floors[0])

    def freed():
        gc.collect()
        return floor() is None

    qtbot.waitUntil(freed, timeout=30_000)


def test_closing_the_start_screen_finishes(qtbot, shell, start):
    with qtbot.waitSignal(shell.finished):
        press("Ctrl+Q")


def test_enter_starts_the_floor_after_a_click_on_the_theme(shell, start):
    try:
        click(next(each for each in start.findChildren(QAbstractButton) if each.accessibleName() == "Theme"))
        press("Return")
        assert (theme().palette.name, len(shell.open_floors)) == ("light", 1)
    finally:
        theme().set_palette("dark")


def test_the_lists_begin_with_what_is_easiest(start):
    floors = [path.stem for path in start.floors.floors.keys()]  # noqa: SIM118
    assert floors.index("first-day") < floors.index("busy-floor") < floors.index("options-crowd")
    assert start.floors.examples.rows[0].key.stem.startswith("pace-01")
