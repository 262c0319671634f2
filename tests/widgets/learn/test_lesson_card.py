"""Every lesson is played through the window, with the keys that its own text names."""

import pytest
from PySide6.QtGui import QAction

from terminal.engine import events as ev
from terminal.training.lessons import PANELS, lesson_paths, panels_at
from tests.support.learning import lesson_path, take_lesson
from tests.support.lesson_plays import PLAYS, SHOW_A_BREACH, act
from widgets.learn import entry
from widgets.learn.lesson_card import LessonCard
from widgets.learn.trainee import current_progress


def test_every_lesson_has_a_play():
    assert {path.stem[3:] for path in lesson_paths()} == set(PLAYS)


@pytest.mark.parametrize("mistakes", [False, True], ids=["rightly", "with-mistakes"])
@pytest.mark.parametrize("name", PLAYS)
def test_a_lesson_is_played_to_its_end(services, name, mistakes):
    pupil = take_lesson(services, lesson_path(name), (1366, 768))
    card, tutor, plays = pupil.card, pupil.card.tutor, list(PLAYS[name])
    pupil.window.setUpdatesEnabled(False)  # painting every key would be most of the time
    for step in tutor.lesson.steps:
        assert tutor.step is step and card.title.text() == step.title
        assert card.highlight.isVisible() and card.highlight.target.isVisible(), step.title
        assert not card.said.verticalScrollBar().maximum(), step.title
        assert not step.show or step.runs or pupil.post.order == step.show or step.show not in pupil.post.view.working
        for choice in card.choices.buttons[: len(step.choices)]:
            assert choice.isVisible() and choice.fontMetrics().horizontalAdvance(choice.text()) + 18 < choice.width()
        if step.waits:
            right, wrong, response = plays.pop(0)
            if mistakes:
                act(pupil, wrong)
                assert response in card.asked.text, step.title
                assert tutor.phase in ("task", "wrong") and not card.asked.verticalScrollBar().maximum(), step.title
                pupil.press("Enter" if tutor.phase == "wrong" else "Ctrl+Shift+R")
            act(pupil, right)
        elif step.watch:
            pupil.press("Enter")
            pupil.wait(step.watch / step.speed + 1)
        assert tutor.phase == ("right" if step.waits or step.watch else "read"), (step.title, card.asked.text)
        raced = {each.expect.id for each in tutor.lesson.steps if each.meanwhile and each.expect}
        assert {breach.order for breach in pupil.post.view.breaches} <= raced or step.title in SHOW_A_BREACH
        assert not card.said.verticalScrollBar().maximum() and not card.asked.verticalScrollBar().maximum(), step.title
        pupil.press("Enter")
    assert tutor.phase == "finished" and not plays
    assert list(current_progress().record.lessons) == [name] and current_progress().lesson_state(name) == "finished"
    assert pupil.window.height() == 768


def test_the_clock_stands_while_a_step_explains_and_nothing_can_be_sent(services):
    pupil = take_lesson(services, lesson_path("exposure"))
    before = pupil.post.view.now
    pupil.press("F2", "Space", "F7")
    pupil.wait(40)
    assert pupil.post.view.now == before and "201" in pupil.post.view.working
    assert "read the card" in pupil.remark
    pupil.press("Enter")  # with the focus on the order, as after a look at it
    assert pupil.card.tutor.place == 1 and "201" in pupil.post.view.working


def test_show_me_alone_reaches_the_end_and_back_restores_the_floor(services):
    pupil = take_lesson(services, lesson_path("first-order"))
    tutor = pupil.card.tutor
    while tutor.step.title != "On your own":
        pupil.press("Ctrl+Shift+H", "Ctrl+Num+Enter")
    assert pupil.post.view.position("XYZ") == -700
    pupil.press("Ctrl+Shift+B")
    assert pupil.post.view.position("XYZ") == 300 and pupil.post.order == "102"
    pupil.press("Ctrl+Shift+H")
    assert "The answer: execute 102 at 50.10." in pupil.card.asked.text
    pupil.press("Ctrl+Return", "Ctrl+Shift+H", "Ctrl+Return")
    assert current_progress().lesson_state("first-order") == "shown" and "with Show me" in pupil.card.asked.text
    pupil.press("Enter", frame=False)
    assert services.open_floors[-1].window.findChild(LessonCard).tutor.lesson.name == "exposure"
    assert not pupil.window.isVisible()


def test_the_remote_lesson_really_delays_and_really_drops(services):
    pupil = take_lesson(services, lesson_path("working-remotely"))
    tutor = pupil.card.tutor
    pupil.press("Enter", "Ctrl+Shift+H", "Enter", "Enter")
    pupil.wait(3)
    pupil.press("F3", "Enter", "Enter")
    pupil.wait(2)
    assert "1102" in pupil.post.view.working and "2400 ms" in pupil.window.header.pill.text()
    pupil.wait(0.75)
    assert tutor.phase == "right" and pupil.sent == ["execute 1102 700 at 50.10"]
    pupil.press("Enter")
    act(pupil, "F3 Enter")
    assert "while your command was on its way" in pupil.remark
    pupil.press(*("Enter", "Ctrl+Shift+H") * 3, "Enter", "Enter", "Ctrl+J")
    pupil.wait(11)
    assert pupil.banner.startswith("STALE") and "Not sent" in pupil.remark
    assert pupil.post.view.position("XYZ") == 0
    pupil.press("Enter")
    view = pupil.post.view
    assert view.position("XYZ") == 300 and "1105" in view.working
    assert isinstance(quote := view.stock("XYZ").quotes["A"], ev.SpecialistQuoted) and quote.bid == 49_930_000


def test_the_ring_finds_a_panel_that_was_hidden_and_follows_one_that_floats(services):
    pupil = take_lesson(services, lesson_path("first-order"))
    markets, ring = pupil.window.docks.docks["markets"], pupil.card.highlight
    markets.hide()
    pupil.press("Enter")
    assert markets.isVisible() and ring.geometry().contains(markets.mapTo(pupil.window, markets.rect().center()))
    markets.setFloating(True)
    pupil.frame()
    assert ring.isVisible() and ring.window() is markets


@pytest.mark.parametrize("name", ["informed-flow", "pcoast", "the-crowd", "working-remotely"])
def test_every_panel_that_a_lesson_may_name_can_be_ringed(services, name):
    pupil = take_lesson(services, lesson_path(name))
    for panel in panels_at(PANELS, pupil.post.setup, pupil.post.view.seat):
        pupil.card.highlight.point(panel)
        pupil.frame()
        assert pupil.card.highlight.isVisible(), panel


def test_a_question_is_answered_by_a_click_and_never_by_a_stray_enter(services):
    pupil = take_lesson(services, lesson_path("pairing"))
    pupil.press("Enter", "Enter", "9")
    assert pupil.card.tutor.phase == "task" and not pupil.sent and "May you do that?" in pupil.card.said.text
    pupil.click(pupil.card.choices.buttons[2])
    assert pupil.card.badge.text() == "DONE" and not pupil.card.choices.isVisible()


def test_a_first_step_puts_its_order_in_hand(services):
    assert take_lesson(services, lesson_path("exposure")).post.order == "201"


def test_a_lesson_opens_by_its_name_and_no_two_actions_share_a_key(services):
    entry.start_lesson(services, "first-order")
    window = services.open_floors[0].window
    assert window.findChild(LessonCard).tutor.lesson.title == "Your first order"
    keys = [key.toString() for action in window.findChildren(QAction) for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_a_lessons_text_is_never_markup(services, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('lesson = 1\ntitle = "<i>T</i>"\n[[step]]\nsay = "<img src=x> **a** & b"\n', encoding="utf-8")
    card = take_lesson(services, path).card
    assert "&lt;img src=x&gt; <b>a</b> &amp; b" in card.said.widget().text()
