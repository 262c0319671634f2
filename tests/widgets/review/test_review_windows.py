import sqlite3
from contextlib import closing

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from terminal.engine.clock import MINUTE, SECOND, at
from terminal.engine.prices import DOLLAR
from terminal.floor.policy import EXAM, PRACTICE
from tests.support.posts import Driver
from tests.support.reviews import journal_of
from tests.support.scripts import scenario
from tests.support.shells import running_shell
from widgets.review import entry
from widgets.review.replay_bar import ReplayBar
from widgets.review.scorecard import ScorecardWindow

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def journal(tmp_path):
    return journal_of(tmp_path)


def newest(shell):
    open_floor = shell.open_floors[-1]
    return Driver(open_floor.window, open_floor.floor).show(1366, 768), open_floor.window.findChild(ReplayBar)


@pytest.fixture
def replay(shell, journal):
    shell.open_file(journal)
    return newest(shell)


@pytest.fixture
def card(shell, journal):
    return activated(entry.scorecard(shell, journal))


def activated(window):
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    return window


def test_keys_step_both_ways_and_jump_between_marks(replay):
    d, bar = replay
    assert [(mark.kind, mark.order) for mark in bar.timeline.marks] == [
        ("slow", "o2"),
        ("breach", "o2"),
        ("slow", "o4"),
    ]
    d.press("Right")
    assert (d.post.view.now, d.rows("manual-ex")[0][0]) == (at(9, 45, 10), "o1")
    d.press("Right")
    assert (d.rows("manual-ex"), d.trades) == ([], [("A", "o1", 1000, "50.02")])
    d.press("Left")
    assert (d.rows("manual-ex")[0][0], d.trades) == ("o1", [])
    d.press("Shift+Right", "Shift+Right")
    assert d.post.view.now == at(9, 47)
    d.press("Ctrl+Right", "Ctrl+Right")
    assert d.post.view.now == at(9, 47, 35)
    assert any("Trade-through breach" in line for line in d.why)
    d.press("Ctrl+Left")
    assert (d.post.view.now, d.post.order) == (at(9, 47, 30), "o2")


def test_the_timeline_is_scrubbed_by_mouse_and_keys(shell, replay):
    d, bar = replay
    line = bar.timeline

    def point(time, y=20):
        return QPoint(round(line.across(time)), y)

    QTest.mousePress(line, LEFT, pos=point(at(9, 52)))
    assert abs(d.post.view.now - at(9, 52)) < 2 * SECOND
    QTest.mouseMove(line, point(at(9, 47, 10)))
    QTest.mouseRelease(line, LEFT, pos=point(at(9, 47, 10)))
    d.frame()
    assert d.rows("manual-ex")[0][0] == "o2"
    QTest.mouseClick(line, LEFT, pos=point(at(9, 54, 55), 6))
    assert (d.post.view.now, d.post.order) == (at(9, 54, 55), "o4")
    line.setFocus()
    d.press("End")
    assert (d.post.status.ended, bar.take_over.isEnabled(), len(shell.windows)) == (True, False, 1)
    d.press("Home", "PgUp")
    assert d.post.view.now == at(9, 45) + MINUTE
    d.click(bar.back)
    assert d.post.view.now == at(9, 45, 15)


def test_any_seat_can_be_watched(replay):
    d, bar = replay
    d.press("Right")
    bar.seats.setFocus()
    d.press("Down")
    assert (d.post.view.seat, d.post.view.now, d.rows("manual-ex"), bar.timeline.marks) == ("B", at(9, 45, 10), [], [])
    for _ in range(bar.seats.count() - 2):
        d.press("Down")
        assert d.post.view.seat == bar.seats.currentData()
    assert (d.post.view.seat, bar.take_over.isEnabled()) == ("OFFICIAL", False)


def test_taking_over_trades_on_and_leaves_the_original_alone(shell, journal, replay):
    d, _ = replay
    before = journal.read_bytes()
    d.press("Ctrl+Right", "Ctrl+Return")
    live, _ = newest(shell)
    assert (live.floor.now, live.post.order, live.post.status.paused) == (at(9, 47, 30), "o2", True)
    live.command("execute o2 at 50.00")
    live.wait(60)
    assert (live.trades[1], live.post.view.breaches) == (("o2", "A", 600, "50.00"), [])
    assert shell.open_floors[-1].journal != journal
    assert journal.read_bytes() == before


def test_a_wrong_seat_and_damage_are_told(shell, journal):
    assert entry.replay(shell, journal, "Z") is None
    assert "no seat called Z" in shell.failure
    with closing(sqlite3.connect(journal)) as db, db:
        db.execute("UPDATE batches SET data = x'00' WHERE time = ?", (at(9, 47, 40),))
    assert entry.replay(shell, journal, "b").link.seat == "B"
    assert "is damaged" in shell.notices[-1].text
    assert "is damaged" in entry.scorecard(shell, journal).note.text()


def test_the_scorecard_shows_the_figures_beside_the_robot(card):
    assert (card.total.own.text, card.total.run.isVisible()) == ("15.9", False)
    assert float(card.total.robot.text) > 70
    profit = [row[:2] for row in card.parts["profit"].table.texts()[:3]]
    assert profit == [["P&L", "-$3.00"], ["Spread", "+$77.00"], ["Inventory", "-$80.00"]]
    assert card.parts["compliance"].table.texts()[0] == ["Breaches", "1", "0"]
    assert ["▼ Overpaid", "$20.00"] in [row[:2] for row in card.parts["profit"].table.texts()]
    assert card.chart.series["profit"][-1] == (at(9, 55), -3 * DOLLAR)


def test_another_post_is_picked_and_given_its_par(monkeypatch, shell, journal):
    monkeypatch.setattr("terminal.review.report._SOON", 0)  # as on a long floor
    card = entry.scorecard(shell, journal)
    QTest.keyClick(card.ranking.table, Qt.Key.Key_Up)
    assert (card.card.seat, card.total.robot.text, card.moments.none.isVisible()) == ("C", "–", True)
    QTest.mouseClick(card.total.run, LEFT)
    assert (card.total.robot.text, card.total.run.isVisible()) == (f"{card.report.par('C'):.1f}", False)
    assert [row[3] != "–" for row in card.ranking.table.texts()] == [False, True, True]
    QTest.mouseClick(card.ranking.table.viewport(), LEFT, pos=card.ranking.table.row_rect("A").center())
    assert card.total.own.text == "15.9"


def test_each_moment_leads_into_one_replay(shell, card):
    QTest.keyClick(card.focusWidget(), Qt.Key.Key_1)
    d, _ = newest(shell)
    assert (d.post.view.now, d.post.order, d.post.status.kind) == (at(9, 47, 30), "o2", "replay")
    assert "Trade-through" in d.remark
    QTest.mouseClick(card.moments.rows[1].replay, LEFT)
    assert (d.post.view.now, d.post.order, len(shell.open_floors)) == (at(9, 48, 25), "o3", 1)
    QTest.mouseClick(card.chart, LEFT, pos=card.chart.rect().center())
    assert at(9, 49) < d.post.view.now < at(9, 51)
    d.window.close()
    QTest.mouseClick(card.moments.rows[2].replay, LEFT)
    assert newest(shell)[0].post.view.now == at(9, 45, 10)


@pytest.mark.parametrize(
    ("shift", "chosen", "made"),
    [
        (Qt.KeyboardModifier.NoModifier, "out", "out.html"),
        (Qt.KeyboardModifier.ShiftModifier, "", "floor-tables/scores.csv"),
    ],
)
def test_saving(card, tmp_path, shift, chosen, made):
    QTest.keyClick(card.focusWidget(), Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier | shift)
    dialog = card.findChild(QFileDialog)
    dialog.findChild(QLineEdit).setText(str(tmp_path / chosen))
    dialog.accept()
    assert "15.9" in (tmp_path / made).read_text("utf-8")
    assert card.note.text().startswith("Saved")


def test_the_scorecard_comes_up_when_a_floor_ends(shell, qtbot):
    script = "09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000\n09:45:00 FIRM sell 1000 XYZ id o1"
    shell.trade(scenario(script), "A", paused=True)
    d, _ = newest(shell)
    d.command("execute o1 at 50.02")
    d.wait(600)
    qtbot.waitUntil(lambda: isinstance(shell.windows[-1], ScorecardWindow))
    card = shell.windows[-1]
    assert (card.card.figures.improved, card.card.figures.overpaid, card.card.person_percent) == (1, 20 * DOLLAR, 100)
    QTest.keyClick(activated(card), Qt.Key.Key_Escape)
    assert not card.isVisible()
    d.press("Ctrl+R")
    assert shell.windows[-1].card == card.card
    assert shell.windows[-1].isVisible()


@pytest.mark.parametrize("policy", [PRACTICE, EXAM], ids=["practice", "exam"])
def test_the_scorecard_key_works_mid_floor_and_never_opens_a_second(qapp, policy):
    with running_shell() as shell:
        open_floor = shell.trade(scenario("09:45:01 FIRM sell 1000 XYZ id o1\n"), "A", policy=policy)
        post = Driver(open_floor.window, open_floor.floor).show()

        def cards():
            QApplication.processEvents()
            return [each for each in shell.windows if isinstance(each, ScorecardWindow) and each.isVisible()]

        post.wait(5)
        post.press("Ctrl+R", "Ctrl+R")
        if policy == EXAM:
            assert cards() == [] and "when the exam ends" in post.remark
        else:
            assert len(cards()) == 1 and open_floor.link.status.paused
        post.wait(3600)
        (final,) = cards()
        assert final.extent[-1]
        post.press("Ctrl+R", "Ctrl+R")
        assert cards() == [final]
