"""The post on a small screen and with large text."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from widgets.kit.theme import TEXT_SIZES, USUAL_TEXT_SIZE, theme

BIG = "09:45:01 FIRM sell 2000 XYZ to A id o1\n"
SHADOWED = "09:45:00 A quote XYZ 50.00x500 50.15x500\n09:45:01 FIRM sell 800 XYZ aon to B id o1\n"
pytestmark = pytest.mark.qt_log_ignore("This plugin does not support", extend=True)


def painted(table):
    """The texts that a table really draws."""
    drawn, cells = [], table._cells
    draw = cells.text

    def record(painter, text, face, tone, align, box):
        draw(painter, text, face, tone, align, box)
        if laid := cells._texts.get((text, face, box[2])):
            drawn.append(laid[0].text())

    cells.text = record
    table.grab()
    del cells.text
    return drawn


def is_whole(widget):
    return widget.visibleRegion().boundingRect() == widget.rect()


def test_the_largest_text_folds_the_panels_and_the_usual_brings_them_back(sit):
    post = sit(BIG, size=(1366, 730))
    post.wait(2)
    docks = {name: dock for name, dock in post.window.docks.docks.items() if not dock.isHidden()}
    widths = {name: dock.width() for name, dock in docks.items()}
    try:
        theme().set_text_size(TEXT_SIZES[-1])
        post.press("F3", "F9")
        assert is_whole(post.ticket.go)
        assert painted(post.table("manual-ex"))[:4] == ["o1", "Sell", "2,000", "XYZ"]
        assert docks["markets"].visibleRegion().isEmpty()
        post.press("Ctrl+PgDown", "Ctrl+PgDown")
        assert post.window.focused_panel() == "book"
        assert "50.10" in painted(post.table("book"))
    finally:
        theme().set_text_size(USUAL_TEXT_SIZE)
    post.frame()
    post.frame()
    assert {name: dock.width() for name, dock in docks.items()} == pytest.approx(widths, abs=3)


def test_a_long_reason_gives_way_to_a_brief_one(sit):
    post = sit(SHADOWED, rules="shadows = true", size=(1366, 730))
    post.wait(2)
    assert "your bid was best" in painted(post.table("manual-ex"))
    post.press("F3")
    assert "Only B can execute it" in " ".join(post.why)


def test_a_trade_in_sixteenths_keeps_its_time_and_the_ticket_its_words(sit):
    post = sit("09:45:01 FIRM sell 200 XYZ to A id o1\n", market="09:45:00 NYSE quote XYZ 49.9375x9000 50.125x9000\n",
               rulebook="pcx", size=(1362, 730))  # fmt: skip
    post.wait(2)
    post.press("F2")
    assert post.ticket.party.width() >= post.ticket.party.fontMetrics().horizontalAdvance("for yourself") + 31
    post.wait(20)
    assert painted(post.table("trades")) == ["09:45:16", "Bought", "200", "XYZ", "49 15/16", "auto"]


def test_a_banner_ends_with_a_whole_sentence(sit):
    post = sit("09:45:01 BSE quote XYZ 50.10x500 50.15x500\n")
    post.wait(2)
    assert post.banner.endswith("locked-market auto-ex. The clock is paused.")
    post.window.resize(900, 600)
    post.frame()
    post.frame()
    assert post.banner == "LOCKED XYZ is locked at 50.10 (BSE bid, NYSE offer). Its orders go to manual-ex."


def test_the_ladder_says_whose_shares_it_has_added_up(sit):
    post = sit("".join(f"09:45:00 {name} quote XYZ 50.00x400 50.15x400\n" for name in "AB"))
    post.wait(1)
    assert ["A+B 800", "", "50.00"] in [row[:3] for row in post.rows("book")]


def test_keys_reach_every_panel_and_float_one(sit):
    post = sit()
    post.press("Ctrl+Shift+P", "Ctrl+Shift+G", "Ctrl+F")
    docks, seen = post.window.docks.docks, set()
    for _ in docks:
        post.press("Ctrl+PgDown")
        seen.add(post.window.focused_panel())
    assert seen == set(docks)
    post.press("F5", "Ctrl+Shift+F")
    assert docks["quote"].isFloating()
    post.window.docks.reset()
    QApplication.processEvents()
    assert not docks["quote"].isFloating()


def crowded(sit, size):
    orders = "".join(f"09:45:05 FIRM sell 100 XYZ to A id o{number}\n" for number in range(8))
    post = sit(BIG + orders, rulebook="pcx", size=size)
    post.wait(2)
    return post


@pytest.mark.parametrize("size", [(1366, 730), (1600, 900)])
def test_auto_ex_grows_to_show_eight_orders_and_gives_the_room_back_later(sit, size):
    post = crowded(sit, size)
    auto_ex = post.window.outline_of("auto-ex")
    usual = auto_ex.height()
    post.wait(4)
    post.press("F2")
    assert {f"o{number}" for number in range(8)} <= set(painted(post.table("auto-ex")))
    assert is_whole(post.ticket.go) and post.table("manual-ex").rows_that_fit()
    grown = auto_ex.height()
    post.wait(16)
    assert not post.rows("auto-ex") and auto_ex.height() == grown > usual
    post.wait(30)
    assert auto_ex.height() == usual


def test_the_ticket_does_not_move_while_the_pointer_is_on_its_way_to_it(sit):
    post = crowded(sit, (1366, 730))
    window, go = post.window, post.ticket.go
    place = go.mapTo(window, go.rect().center())
    QCursor.setPos(window.mapToGlobal(place))
    QTest.mouseMove(window.windowHandle(), place)
    post.wait(4)
    assert len(post.rows("auto-ex")) >= 8 and go.mapTo(window, go.rect().center()) == place
    QTest.mouseMove(window.windowHandle(), QPoint(5, 5))
    post.frame()
    assert post.table("auto-ex").rows_that_fit() >= 8
