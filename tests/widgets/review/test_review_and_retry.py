"""The review, learning from mistakes and puzzles, through the real shell with real keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from terminal.floor.seat_copy import write_seat_copies
from terminal.review.decisions.puzzle import puzzles_of
from terminal.review.decisions.reading import read_review
from tests.support.reviews import carry_on, journal_of, retry_card, solve, with_characters
from tests.support.shells import click, front, press, type_text
from widgets.review import entry

CARELESS = """
09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000
09:45:00 A peg XYZ 0.00 300
09:45:10 RETAIL sell 800 XYZ id o1
09:45:12 A execute o1 at 49.98
09:45:40 NYSE quote XYZ 50.20x10000 50.30x10000
09:46:30 A layoff buy 100 XYZ at 50.30 on NYSE
09:47:00 NYSE quote XYZ 50.20x9000 50.30x9000
"""


@pytest.fixture
def journal(tmp_path):
    return journal_of(tmp_path, with_characters(CARELESS))


def command(window, line):
    press("/")
    type_text(line)
    press("Return")
    window.frame()


def test_it_is_one_key_from_the_scorecard_and_gives_each_poor_decision_in_full(shell, journal):
    front(entry.scorecard(shell, journal))
    press("Ctrl+Return")
    window = front(shell.windows[-1])
    assert window.shown is None and window.overview.title.text().startswith("2 poor decisions cost")
    assert [row[1:3] for row in window.list.table.texts()] == [
        ["★", "peg XYZ 0.00 300"],
        ["??", "execute o1 at 49.98"],
        ["?!", "layoff buy 100 XYZ at 50.30 on NYSE"],
    ]
    press("Right")
    panel = window.decision
    assert (panel.grade.text(), panel.better.line.text()) == ("Blunder", "execute o1 at 50.01")
    assert "still pays" in panel.better.text.text() and panel.figures["served"].text() == "+$24.00"
    assert float(panel.figures["points"].text()) > 5 and "rose 0.20: +$160.00" in panel.luck.text()
    press("M")
    assert len(window.list.table.texts()) == 2
    QTest.mouseClick(window.chart, Qt.MouseButton.LeftButton, pos=window.chart.point_of(2).toPoint())
    assert panel.better.line.text() == "send nothing" and not window.later.isEnabled()
    press("Left", "Ctrl+R")
    assert shell.open_floors[-1].window.post.order == "o1"
    assert entry.review(shell, journal, "A") is window


def test_learning_from_mistakes_hides_the_answer_until_it_is_found_and_compares_attempts(shell, journal, tmp_path):
    write_seat_copies(journal, {"A": tmp_path / "own.pace"})
    review = front(entry.review(shell, tmp_path / "own.pace"))
    press("Ctrl+Return")
    card = review.retry
    window = front(card.post_window)
    press("F3", "Return")
    window.frame()
    assert card.link.attempt is None and not card.best.isVisible() and "50.0" not in card.then.text.text()
    command(window, "execute o1 at 50.00")
    assert (card.title.text(), card.now.caption.text()) == ("Not yet", "NOW: INACCURACY  ·  cost $8.00")
    assert not card.best.isVisible() and "50.01" not in card.now.text.text()
    press("Return")  # Try again has the focus
    press("0", "1", "Return")
    window.frame()
    assert (card.title.text(), card.now.line.text()) == ("Better!", "execute o1 800 at 50.01")
    assert card.then.line.text() == "execute o1 at 49.98" and window.post.view.position("XYZ") == 800
    press("Return")
    assert card.situation.text() == "You are long 800 XYZ."
    click(card.go)
    assert card.solved == [False, True] and card.go.text() == "Back to the review"
    press("Ctrl+Return")
    assert not window.isVisible()


@pytest.mark.parametrize("told", [False, True])
def test_a_puzzle_plays_with_no_journal_and_is_answered_once(shell, journal, told):
    review, answers = read_review(journal), []
    text = next(puzzles_of(review, review.mistakes)).text
    journal.unlink()
    window = front(entry.play_puzzle(shell, text, answers.append, "Next"))
    card = retry_card(window)
    if told:
        press("Ctrl+Shift+H")
        assert card.best.isVisible() and card.best.line.text() == "execute o1 at 50.01"
    solve(window)
    assert answers == [not told] and card.go.text() == "Next"
    carry_on(window)
    assert not window.isVisible()


def test_a_damaged_puzzle_is_told(shell):
    assert entry.play_puzzle(shell, "pace-puzzle 1\nAAAA", print) is None and "damaged" in shell.failure


def test_a_puzzle_names_the_key_of_the_window_that_its_order_is_in(shell, tmp_path):
    exposed = """
    09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000
    09:45:00 A peg XYZ 0.00 300
    09:45:10 RETAIL sell 300 XYZ id o1
    09:47:00 NYSE quote XYZ 50.00x9000 50.10x9000
    """
    review = front(entry.review(shell, journal_of(tmp_path, with_characters(exposed))))
    press("Ctrl+Return")
    assert review.retry.link.view.working["o1"].status == "auto-ex"
    assert "(F2)" in review.retry.now.text.text()
