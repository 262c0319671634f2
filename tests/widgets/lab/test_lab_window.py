import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from terminal.floor.policy import EXAM
from terminal.review.lab.examples import worked_orders
from terminal.review.lab.trial import Share
from tests.support.posts import Driver
from tests.support.reviews import journal_of
from tests.support.scripts import scenario
from widgets.lab import entry
from widgets.lab.window import LabWindow

LEFT = Qt.MouseButton.LeftButton
ORDER = """
09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000
09:45:00 B quote XYZ 50.00x500 50.20x100
09:45:00 FIRM sell 2000 XYZ id o1
"""


@pytest.fixture
def lab(shell):
    window = entry.open_lab(shell)
    window.resize(1366, 768)
    assert QTest.qWaitForWindowActive(window)
    return window


def test_it_opens_with_room_for_its_title_bar(shell):
    window = entry.open_lab(shell)
    assert window.height() <= window.screen().availableSize().height() - 30


def named(lab, name):
    QApplication.processEvents()
    (found,) = (each for each in lab.findChildren(QWidget) if each.accessibleName() == name and each.isVisible())
    return found


def enter(lab, name, text):
    field = named(lab, name)
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)


def click(lab, name):
    QTest.mouseClick(named(lab, name), LEFT)


def down(lab, name):
    QTest.keyClick(named(lab, name), Qt.Key.Key_Down)


def split(panel):
    return [(part.party, part.shares, part.how) for part, _ in panel.view.bar.parts]


def test_both_outcomes_follow_each_key(lab):
    assert split(lab.pace)[-1] == ("A", 1000, "manual")
    enter(lab, "Shares", "800")
    assert split(lab.pace) == [("b1", 200, "book"), ("A", 600, "auto")]
    assert split(lab.pcoast) == [("b1", 200, "locked-in"), ("A", 500, "locked-in"), ("B", 100, "locked-in")]
    assert any("50.03" in line for line in lab.pace.view.texts())
    QTest.keyClicks(lab.focusWidget(), "+++++")
    assert (split(lab.pace)[-1], lab.pace.rule.text()) == (("A", 500, "manual"), "Rule 229A(e)(3)(A)(ii)")
    enter(lab, "Offer", "50.00")
    assert split(lab.pace) == [("A", 1300, "manual")]
    QTest.keyClick(lab.focusWidget(), Qt.Key.Key_R, Qt.KeyboardModifier.ControlModifier)
    assert (named(lab, "Shares").text(), split(lab.pace)[-1]) == ("2,000", ("A", 1000, "manual"))


def test_quotes_and_elections(lab):
    enter(lab, "Shares of A", "1,200")
    click(lab, "Extend API of A")
    assert split(lab.pace) == [("b1", 200, "book"), ("B", 500, "auto"), ("A", 1200, "auto"), ("A", 100, "manual")]
    click(lab, "Step-Up API of C")
    assert ("C", 100, "auto") in split(lab.pace)
    enter(lab, "Bid of C", "50.01")
    assert split(lab.pcoast) == [("C", 300, "locked-in"), ("A", 1700, "receiver")]


def test_lines_are_added_moved_and_removed(lab):
    click(lab, "Put C earlier")
    click(lab, "Remove b1")
    click(lab, "Add a specialist")
    assert lab.focusWidget().accessibleName() == "Bid of D"
    assert [party for party, *_ in split(lab.pcoast)] == ["A", "C", "B", "D", "A"]
    click(lab, "Add a booked order")
    click(lab, "Remove A")
    assert named(lab, "Sent to").currentText() == "C"
    assert [party for party, *_ in split(lab.pcoast)] == ["b1", "C", "B", "D", "C"]


def test_side_tick_holder_and_procedure(lab):
    before = split(lab.pace)
    down(lab, "Side")
    assert (split(lab.pace), named(lab, "Offer of A").text(), named(lab, "Short sale").isEnabled()) == (
        before,
        "50.10",
        False,
    )
    down(lab, "Tick")
    assert named(lab, "Offer").text() == "50 1/8"
    down(lab, "Sent to")
    down(lab, "P/COAST procedure")
    assert split(lab.pcoast)[-2:] == [("A", 500, "manual"), ("B", 1000, "receiver")]


def test_what_cannot_be_read_or_is_refused_is_said_in_place_of_the_outcome(lab):
    enter(lab, "Bid of B", "5o")
    assert (split(lab.pace), lab.pace.view.texts()[0][:30]) == ([], "Bid of B: '5o' is not a price;")
    down(lab, "Side")
    click(lab, "Remove C")
    assert (named(lab, "Side").currentText(), named(lab, "Bid of B").text()) == ("Sell", "5o")
    enter(lab, "Bid of B", "50")
    enter(lab, "Auto-ex level of A", "100")
    assert "at least 599" in lab.pace.view.texts()[0]
    assert split(lab.pcoast)


def test_the_plot_follows_the_case_and_sets_the_size(lab):
    plot = lab.pace.plot
    assert plot.growth.shares[Share("B", False)][-1] == 500
    enter(lab, "Shares of B", "700")
    assert plot.growth.shares[Share("B", False)][-1] == 700
    QTest.mouseClick(plot.viewport(), LEFT, pos=plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(1000, 500))))
    assert (named(lab, "Shares").text(), split(lab.pace)[-1], plot.marker.value()) == (
        "1,000",
        ("A", 800, "auto"),
        1000,
    )


def test_every_worked_example_opens(lab):
    assert lab.examples.count() > 30
    QTest.keyClick(lab.focusWidget(), Qt.Key.Key_O, Qt.KeyboardModifier.ControlModifier)
    assert lab.examples.view().isVisible()
    lab.examples.hidePopup()
    for _ in range(lab.examples.count() - 1):
        QTest.keyClick(lab.examples, Qt.Key.Key_Down)
        shown = [panel for panel in (lab.pace, lab.pcoast, lab.award) if not panel.isHidden()]
        assert any(map(split, shown)), lab.examples.currentText()
        opened = lab.editor.case
        lab.editor.edited()
        assert lab.editor.case == opened


def test_a_crowd_can_be_changed_too(lab):
    script = "09:45:01 FB ask sell 400 XYZ id c1\n09:45:02 A answer c1 400 at 50\n09:45:03 B answer c1 400 at 50\n"
    lab.open_case(worked_orders(scenario(script + "09:45:04 FB award c1"))[0].case, "A crowd")
    assert (split(lab.award), lab.pace.isVisible()) == ([("A", 400, "crowd")], False)
    click(lab, "Put B earlier")
    assert split(lab.award) == [("B", 400, "crowd")]
    enter(lab, "Time of A", "200")
    click(lab, "Add a booked order")
    assert split(lab.award) == [("b1", 200, "book"), ("B", 100, "crowd"), ("A", 100, "crowd")]
    click(lab, "Add an answer")
    enter(lab, "Size", "")
    assert lab.award.view.texts() == ["Give the order a size."]


def test_tab_reaches_every_control_in_reading_order(lab):
    click(lab, "Add a specialist")
    named(lab, "Side").setFocus()
    seen = []
    for _ in range(90):
        seen.append(lab.focusWidget().accessibleName())
        QTest.keyClick(lab.focusWidget(), Qt.Key.Key_Tab)
    wanted = ["Side", "Limit", "Bid", "Tick", "Bid of b1", "Bid of A", "API of A", "Remove D"]
    assert [name for name in dict.fromkeys(seen) if name in wanted] == wanted


@pytest.mark.parametrize("where", ["live", "replay"])
def test_an_order_opens_from_the_why_panel(shell, tmp_path, where):
    if where == "live":
        shell.trade(scenario(ORDER), "A")
    else:
        shell.open_file(journal_of(tmp_path, scenario(ORDER)))
    d = Driver(shell.open_floors[0].window).show()
    d.post.explain("")
    d.press("Ctrl+L")
    assert "Pick an order" in d.remark
    d.click_row("manual-ex", "o1")
    d.click(named(d.window, "Rule Lab"))
    lab = shell.windows[-1]
    assert (lab.examples.currentText()[:15], d.post.link.status.paused) == ("Order o1 in XYZ", True)
    assert split(lab.pace) == [("B", 500, "auto"), ("A", 1500, "manual")]
    assert split(lab.pcoast) == [("B", 500, "locked-in"), ("A", 1500, "receiver")]


def test_it_is_shut_during_an_exam(shell):
    d = Driver(shell.trade(scenario(ORDER), "A", policy=EXAM).window).show()
    d.click_row("manual-ex", "o1")
    d.press("Ctrl+L")
    assert "until the exam ends" in d.remark
    assert not any(isinstance(window, LabWindow) for window in shell.windows)


def test_a_held_order_is_paired_and_the_newer_switches_reach_the_case(lab):
    QTest.keyClick(named(lab, "Also held"), Qt.Key.Key_Down)
    assert "with H1" in lab.pace.view.texts()[1] and "with H1" in " ".join(lab.pcoast.view.texts())
    assert lab.pcoast.outcome.allocation.parts[0].party == "b1"
    QTest.mouseClick(named(lab, "Customer of b1"), LEFT)
    assert not lab.routing.case.book[0].customer
    QTest.mouseClick(named(lab, "Off PACE"), LEFT)
    assert lab.pace.outcome.allocation.reason == "off-pace"
