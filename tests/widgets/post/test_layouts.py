"""Layouts that are saved by name, and those that earlier releases saved."""

import shutil
from pathlib import Path

from PySide6.QtWidgets import QApplication, QInputDialog

from terminal.scenario.loading import load
from tests.support import shells
from tests.support.posts import Driver
from widgets.kit.panel import Panel
from widgets.kit.speaker import sound_is_on
from widgets.post.history import HistoryPanel
from widgets.post.panel_spec import PanelSpec, Place
from widgets.post.positions import PositionsPanel
from widgets.post.roles import SPECIALIST


def choose(menu, text):
    menu.aboutToShow.emit()
    action = next(action for action in menu.actions() if action.text() == text)
    action.trigger()
    return action


def is_on_a_screen(widget):
    return QApplication.screenAt(widget.geometry().center()) is not None


def test_a_named_layout_comes_back_on_another_floor_and_another_monitor(sit):
    first = sit()
    first.window.outline_of("markets").hide()
    first.window.outline_of("chart").setFloating(True)
    first.window.outline_of("chart").setGeometry(5000, 300, 2000, 1500)
    choose(first.window.keymap.menu, "Save this layout as…")
    assert not shells.front(first.window.findChild(QInputDialog)).isModal()
    shells.type_text("R&D / two screens")
    shells.press("Return")
    assert "is saved" in first.remark

    second = sit(rulebook="pcx")  # it has no OEW, and a tape panel that the first lacks
    window = second.window
    choose(window.layouts.menu, "R&&D / two screens")
    second.frame()
    chart = window.outline_of("chart")
    assert window.outline_of("markets").isHidden() and chart.isFloating() and is_on_a_screen(chart)
    assert not window.outline_of("tape").isHidden() and not window.outline_of("tape").isFloating()
    chart.move(-9000, 0)
    window.screen().availableGeometryChanged.emit(window.screen().availableGeometry())
    second.frame()
    assert is_on_a_screen(chart)
    delete = choose(window.layouts.menu, "Delete")  # older releases of PySide drop a menu with its action's wrapper
    choose(delete.menu(), "R&&D / two screens")
    assert window.layouts.saved() == {}


def test_the_first_releases_settings_open_even_with_a_panel_that_it_lacked(qapp, home):
    shutil.copy(Path(__file__).parent / "samples" / "settings-1.ini", home / "settings.ini")
    with shells.running_shell() as shell:
        window = shell.trade(load("first-day"), paused=True).window
        Driver(window).show(1366, 768)
        window.add_panels([PanelSpec("later", lambda _: Panel("LATER"), [Place(SPECIALIST, 2, 20)])])
        QApplication.processEvents()
        markets, chart, book, why, later = map(window.outline_of, ("markets", "chart", "book", "why", "later"))
        assert markets.isHidden() and chart.isFloating() and is_on_a_screen(chart) and sound_is_on()
        assert {why, later} <= set(window.docks.tabifiedDockWidgets(book))


def test_a_hidden_panel_is_made_when_it_is_first_wanted_and_keeps_its_place_in_a_saved_layout(sit):
    first = sit("09:45:01 FIRM sell 900 XYZ")
    assert not first.window.findChild(PositionsPanel) and not first.window.findChild(HistoryPanel)
    toggles = {each.text(): each for each in first.window.docks.toggles()}
    assert "" not in toggles
    toggles["Positions"].trigger()
    assert first.window.findChild(PositionsPanel).table.texts()[0][0] == "XYZ"
    first.window.outline_of("positions").setFloating(True)
    first.window.close()

    second = sit("09:45:01 FIRM sell 900 XYZ")
    positions = second.window.findChild(PositionsPanel)
    assert positions.isVisible() and positions.bar.isVisible() and second.window.outline_of("positions").isFloating()
    assert not second.window.findChild(HistoryPanel)
    second.window.go_to("history")
    assert second.window.outline_of("history") in second.window.docks.tabifiedDockWidgets(
        second.window.outline_of("book")
    )
