"""The Today and History pages."""

from terminal.training.progress import NewPuzzle
from tests.support.shells import click, front, press, type_text
from tests.support.today import back_to_today
from tests.support.trainees import weeks_of_practice
from widgets.learn.lesson_card import LessonCard
from widgets.learn.trainee import current_progress


def test_a_lesson_that_is_left_opens_nothing_more(qtbot, shell):
    press("Return")
    assert shell.windows[0].findChild(LessonCard).tutor.lesson.name == "first-order"
    today = back_to_today(qtbot, shell)
    assert not shell.windows and today.next.title.text() == "Your first order"


def test_weeks_of_practice_show_on_both_pages_and_belong_to_their_trainee(shell, calendar):
    weeks_of_practice(current_progress(), calendar)
    start, name = shell.window, current_progress().trainee
    press("F7")
    assert [row[0] for row in start.today.due.texts()] == ["PUZZLE", "PUZZLE", "DRILL", "DRILL"]
    assert start.today.next.stage.text() == "STAGE 4" and len(start.today.scores.attempts) == 24
    start.grab()
    press("F8")
    start.grab()
    newest = current_progress().record.history[-1]
    shown = [newest.title, "12", str(newest.seed), "Practice", "Unaided", f"{newest.score:.1f}", f"{newest.par:.1f}"]
    assert start.history.floors.texts()[0][1:8] == shown
    assert len(start.history.line.attempts) == 23 and len(start.history.bests.rows) == 7
    for typed, floors in (("<b>Bo</b>", 0), (name, 24)):
        start.header.trainee.setFocus()
        press("Ctrl+A")
        type_text(typed)
        press("Return")
        assert (current_progress().trainee, len(start.history.floors.rows)) == (typed, floors) and not shell.windows


def test_the_arrows_show_each_stages_test_and_the_last_exam_is_closed(shell):
    stages, tests = shell.window.today.stages, set()
    press("Tab")
    for _ in range(7):
        tests.add(stages.test.text())
        press("Right")
    assert len(tests) == 7 and not stages.exam.isEnabled()


def test_a_weak_rule_falls_due_overnight_and_opens_as_a_drill(qtbot, shell, calendar):
    current_progress().add([("lock-in", False)])
    today = shell.window.today
    press("F7")
    assert "Your next review is on" in today.due.empty
    calendar.turn()
    click(shell.window.tiles[0])
    back_to_today(qtbot, shell)
    today.due.setFocus()
    press("Down", "Return")
    assert shell.windows[0].drill.run.rule == "lock-in"


def test_a_drill_that_is_finished_leads_on_to_the_lesson(qtbot, shell, calendar):
    current_progress().add([("lock-in", False)])
    calendar.turn()
    press("F7", "Return")
    drill = front(shell.windows[0]).drill
    for _ in range(drill.run.length):
        drill.answer(drill.question.shares(), drill.question.price())
        press("Return")
    press("Return")
    qtbot.waitUntil(lambda: bool(shell.open_floors))
    assert shell.windows[0].findChild(LessonCard) and not shell.window.isVisible()


def test_a_puzzle_that_cannot_be_read_is_reported_and_dropped_and_the_practice_goes_on(shell, calendar):
    current_progress().keep_puzzles([NewPuzzle("o1", "An order", "not a puzzle")])
    calendar.turn()
    press("F7", "Return")
    assert len(shell.notices) == 1 and not current_progress().record.puzzles
    assert shell.windows[0].findChild(LessonCard)


def test_a_damaged_record_is_reported_on_the_page(shell):
    path = current_progress().path
    path.parent.mkdir(parents=True)
    path.write_text("{")
    press("F7")
    assert "damaged" in front(shell.window).today.next.note.text()
