"""What passes a stage, and what does not."""

import subprocess
import time

import pytest
from msgspec.structs import replace

from terminal.engine.clock import MINUTE
from terminal.floor.floor import Floor
from terminal.floor.places import journals_folder
from terminal.floor.policy import EXAM
from terminal.scenario.loading import load
from terminal.training.stages import STAGES
from tests.support.scripts import ROOT, scenario
from tests.support.shells import LAUNCH, click
from tests.support.today import at_the_post, back_to_today, blindly, play_out, sit_exam
from tests.support.trainees import climb
from widgets.learn.trainee import current_progress
from widgets.shell.exam_guard import ExamGuard

_KILLED = """
import os
from PySide6.QtWidgets import QApplication
from widgets.shell.shell import Shell
app, shell = QApplication([]), Shell()
stages = shell.show_start().today.stages
stages.list.choose(1)
stages.exam.click()
os._exit(0)
"""


@pytest.mark.parametrize("place", [1, 3])
def test_f3_and_enter_blindly_pass_no_stage_beyond_the_first(qtbot, shell, place):
    """One exam of each kind. test_stages.py shows that the rest are not passed even with lawful prices."""
    stage = STAGES[place]
    climb(current_progress(), place)
    shell.window.refresh()
    attempt = play_out(qtbot, sit_exam(shell, place), blindly, every=15)
    assert (attempt.stage, attempt.assistance, attempt.marks) == (stage.key, "unaided", [])
    assert stage.key not in current_progress().record.stages and shell.notices[-1].title == f"Not yet: {stage.title}"
    assert "did not pass: it scored" in back_to_today(qtbot, shell).stages.standing.text()


def test_an_exam_whose_process_is_killed_is_marked_and_cannot_be_resumed(qtbot, shell):
    subprocess.run([LAUNCH[0], "-c", _KILLED], cwd=ROOT, check=True, timeout=120)
    (journal,) = journals_folder().glob("*.pace")
    shell.window.hide()
    start = shell.show_start()
    qtbot.waitUntil(lambda: current_progress().attempt(journal).marks == ["left"])
    start.today.stages.list.choose(1)
    assert "left before the end" in start.today.stages.standing.text()
    assert not start.prompts and shell.resume(journal) is None


def test_closing_a_running_exam_asks_first(qtbot, shell):
    sit_exam(shell, 1)
    (exam,) = shell.open_floors
    window, prompt = exam.window, exam.window.findChild(ExamGuard).prompt
    window.frame()
    assert window.header.pill.text() == "EXAM  ·  5 min left" and not prompt.isVisible()
    assert not window.close() and prompt.isVisible() and not exam.link.status.paused
    click(prompt.decline)
    assert not prompt.isVisible() and not window.close()
    click(prompt.accept)
    qtbot.waitUntil(lambda: not shell.windows and current_progress().attempt(exam.journal).marks == ["left"])


def test_a_floor_that_is_taken_over_is_marked(qtbot, shell):
    left = shell.trade(scenario(), "A", policy=EXAM)
    back_to_today(qtbot, shell)
    copy = left.journal.with_name("copy.pace")
    shell.sit(Floor.branch(left.journal, left.floor.setup.start + MINUTE, copy), "A", copy)
    attempt = play_out(qtbot, at_the_post(shell), blindly, every=3600)
    assert attempt.mode == "practice" and set(attempt.marks) == {"taken-over", "known-seed"}


def test_an_exam_whose_clock_was_held_up_is_marked(qtbot, shell, monkeypatch):
    shell.trade(scenario(), "A", policy=EXAM)
    later = time.time() + 1000
    monkeypatch.setattr("widgets.today.records.time.time", lambda: later)
    assert play_out(qtbot, at_the_post(shell), blindly, every=3600).marks == ["paused"]


def test_playing_an_exams_seed_beside_it_marks_the_exam(shell):
    seed = sit_exam(shell, 1).floor.seed
    shell.window.turn("History")
    assert str(seed) not in shell.window.history.floors.texts()[0]
    shell.trade(load("first-day"), seed=seed)
    assert [each.marks for each in current_progress().record.history] == [["known-seed"]] * 2


def test_a_floor_that_ended_with_no_scorecard_is_scored_on_the_way_back(qtbot, shell):
    ended = shell.trade(scenario(), "A")
    ended.floor.run()
    back_to_today(qtbot, shell)
    qtbot.waitUntil(lambda: current_progress().attempt(ended.journal).par is not None)


def test_another_trainees_floor_and_a_worked_example_stay_out_of_the_history(shell):
    shell.trade(scenario(), "A", policy=replace(EXAM, trainee="Someone else"))
    shell.window.turn("Floors")
    shell.open_file(shell.window.floors.examples.rows[0].key)
    assert len(shell.open_floors) == 2 and not current_progress().record.history
