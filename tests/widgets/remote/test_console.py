import csv

import pytest
from PySide6.QtWidgets import QApplication

import terminal
from terminal.engine.clock import SECOND
from terminal.remote.invite import find_invite
from terminal.scenario.loading import find
from tests.support.hosting import hear
from tests.support.seats import answer_file_dialog, choose, missed_by_tab, pick, spin


@pytest.fixture
def console(room):
    return room.sit()


def row_of(console, seat):
    return next(row for row in console.window.roll.table.texts() if row[0] == seat)


def rows_in(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_class_shows_who_is_there_and_how_each_stands(room, console):
    a = room.host.connect("A")
    console.say("FIRM", "sell 1000 XYZ")
    console.say("FIRM", "sell 2000 XYZ id big")
    a.send("execute big at 49.90")
    console.wait(41)
    spin(lambda: row_of(console, "A")[4:] == ["1", "0:41", "+2,000 XYZ", "+$300.00", "1"])
    spin(lambda: row_of(console, "A")[3].endswith(" ms"))
    assert row_of(console, "A")[1:3] == ["Floor specialist", "PERSON"]
    assert row_of(console, "B")[1:3] == ["Remote, Denver", "EMPTY"]


def test_the_clock_is_run_from_the_keyboard(room, console):
    pacer = room.host.server.host.pacer
    console.say("FIRM", "sell 300 XYZ")
    console.press("Ctrl+.")
    assert console.post.view.now - console.post.setup.start == 30 * SECOND
    console.click(console.window.roll.copier)
    console.press("]", " ")
    assert (pacer.paused, pacer.speed) == (False, 2)
    console.press(" ")
    assert pacer.paused


def test_an_invite_is_copied_saved_and_revoked(room, console, tmp_path):
    roll = console.window.roll
    pick(roll.table, "B")
    console.press("Ctrl+C")
    old = QApplication.clipboard().text()
    assert old == room.host.invite("B").line
    console.click(roll.revoker)
    assert room.host.invite("B").line == old
    console.click(roll.revoker)
    with pytest.raises(terminal.LinkError, match="revoked"):
        terminal.connect(old)
    console.click(roll.saver)
    answer_file_dialog(console.window, tmp_path / "mine.invite")
    assert find_invite(tmp_path / "mine.invite") == room.host.invite("B")


def test_a_link_is_slowed_cut_and_restored(room, console):
    roll, a = console.window.roll, room.host.link("A")
    choose(roll.lag, "250")
    spin(lambda: row_of(console, "A")[2] == "PERSON slowed")
    console.click(roll.cutter)
    spin(lambda: not a.status.connected and roll.cutter.text() == "Restore")
    console.click(roll.cutter)
    spin(lambda: a.status.connected)


def test_a_look_at_a_seat_s_screen_cannot_trade_or_take_the_seat(room, console):
    console.say("FIRM", "sell 1000 XYZ id o1")
    console.press("Enter")
    (open_floor,) = spin(lambda: room.shell.open_floors)
    assert list(open_floor.window.post.view.working) == ["o1"]
    assert not open_floor.window.post.can_trade
    assert room.host.connect("A").connected


def test_a_message_reaches_the_chosen_seat(room, console):
    b = room.host.connect("B")
    choose(console.window.tell.to, "B")
    console.press("F8")
    console.type("Mind #1")
    console.press("Enter")
    hear(b, lambda event: "Mind #1" in getattr(event, "text", ""))
    assert not room.host.floor.views.seats["A"].messages


def test_each_injection_reaches_the_floor(room, console):
    window, views = console.window, room.host.floor.views
    choose(window.order.sender_box, "FB")
    console.press("F6")
    choose(window.order.route, " oew")
    console.type("500")
    console.press("Enter")
    assert console.remark == "FB oew buy 500 XYZ: order 1001"
    console.click(window.inject.burster)
    console.wait(11)
    assert sum(len(views.seats[firm].orders) + len(views.seats[firm].finished) for firm in ("FIRM", "OTHER")) == 8
    console.click(window.inject.jumper)
    console.wait(1)
    assert console.post.stock.nbbo.bid == 48_500_000
    console.click(window.inject.locker)
    console.wait(1)
    assert console.post.stock.state == "locked"


def test_the_keys_stay_in_a_panel_whose_button_goes_dead(console):
    halts = console.window.halts
    for key in ("F3", "Tab", "Space"):
        console.press(key)
    assert halts.table.hasFocus()
    for key in ("Tab", "Enter"):
        console.press(key)
    assert [line.split()[0] for line in console.sent] == ["halt", "open"]
    assert halts.table.hasFocus()


def test_a_stock_is_halted_and_reopened(console):
    halts = console.window.halts
    console.press("F3")
    console.click(halts.halter)
    assert halts.table.texts()[0][1] == "HALTED"
    console.click(console.window.page_tabs)
    console.press("F2")
    console.click(console.window.inject.burster)
    assert "XYZ is halted" in console.remark
    console.press("F3")
    halts.price.setText("50.05")
    console.click(halts.opener)
    assert console.sent == ["halt XYZ", "open XYZ at 50.05"]
    assert halts.table.texts()[0][1] == "OPEN"


def test_a_market_is_excluded_on_request_and_the_record_exports(room, console, tmp_path):
    panel = console.window.exclusions
    console.say("BSE", "quote XYZ 50.05x100 50.15x100 not-firm")
    console.say("A", "request exclude BSE XYZ because =stuck")
    assert console.banner.startswith("REQUEST Post A asks you to exclude BSE")
    assert "OFFICIAL" in room.host.floor.people
    console.press("F3")
    pick(panel.table, 0)
    console.click(panel.excluder)
    console.wait(60)
    console.click(panel.restorer)
    late = room.sit()
    late.press("F3")
    late.click(late.window.exclusions.exporter)
    answer_file_dialog(late.window, tmp_path / "record.csv")
    spell = ["XYZ", "BSE", "restored", "OFFICIAL", "'=stuck", "A", "09:45:00", "09:46:00"]
    assert rows_in(tmp_path / "record.csv")[1:] == [spell]
    late.window.exclusions.export(tmp_path / "nowhere" / "record.csv")
    assert "record.csv" in late.remark and "nothing was saved" in late.remark


def test_the_class_is_ranked_when_the_floor_ends(room, console, tmp_path):
    b, ranking = room.host.connect("B"), console.window.ranking
    console.say("FIRM", "sell 1000 XYZ to B id o1")
    b.send("execute o1 at 50.01")
    console.click(console.window.ender)
    console.window.ender.click()
    spin(lambda: console.banner.startswith("ENDED") and ranking.table.texts())
    assert [row[:3] for row in ranking.table.texts()] == [["1", "B", "PERSON"], ["", "A", "nobody"]]
    console.press("F4")
    spin(lambda: all(row[4] != "–" for row in ranking.table.texts()))
    ranking.export(tmp_path / "ranking.csv")
    headings, *rows = rows_in(tmp_path / "ranking.csv")
    b, a = (dict(zip(headings, row, strict=True)) for row in rows)
    assert (a["Seat"], a["P&L"], b["Seat"], b["P&L"], b["Held by"]) == ("A", "0.00", "B", "40.00", "person")
    # The floor ran for a moment only, which cuts scores and par alike.
    assert float(b["Score"]) <= float(b["Par"]) < 10
    assert float(b["To par"]) == round(float(b["Score"]) - float(b["Par"]), 1)
    windows = len(room.shell.windows)
    console.press("F4", "Enter")
    spin(lambda: len(room.shell.windows) > windows)


def test_the_committee_page_opens_on_the_hosted_file(console):
    console.press("F5")
    page = console.window.committee.page
    assert type(page).__module__.startswith("widgets.editor")
    assert page.isVisible()


def test_the_projector_opens_from_the_console(room, console):
    table = console.window.roll.table
    table.select("OBSERVER")
    console.press("Enter")
    spin(lambda: room.shell.windows[-1] is not console.window)
    assert room.shell.windows[-1].post.link.role == "observer"


def test_opening_the_committee_s_file_keeps_the_keys_from_the_clock(console, tmp_path, monkeypatch):
    committee = console.window.committee
    monkeypatch.setattr(committee, "_source", lambda: "classroom")
    console.press("F5", " ")
    answer_file_dialog(console.window, tmp_path / "mine.toml")
    assert (tmp_path / "mine.toml").read_text("utf-8") == find("classroom").read_text("utf-8")
    assert committee.page.isAncestorOf(console.window.focusWidget())


def test_tab_comes_to_every_control(console):
    for key in ("F2", "F3", "F4", "F5"):
        console.press(key)
        assert missed_by_tab(console.window) == []


def test_the_banner_names_a_seat_that_has_lost_its_link(room, console):
    room.host.link("A")
    console.click(console.window.roll.cutter)
    spin(lambda: console.banner.startswith("LINK DOWN No link to A."))
