"""Files that are opened, dropped or named on the command line."""

import itertools
import subprocess

import pytest
import shiboken6
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QWidget

from terminal.floor.places import journals_folder
from tests.support.scripts import ROOT, result_of, scenario, scenario_text
from tests.support.shells import LAUNCH, click
from widgets.shell import loading

BAD = {
    "gone.toml": (None, "gone.toml"),
    "verb.toml": (scenario_text("09:45:00 FIRM sel 100 XYZ"), "verb.toml, line 9"),
    "notes.pace": ("Dear diary", "notes.pace"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_gets_a_notice_and_is_left_alone(shell, tmp_path, name):
    text, cause = BAD[name]
    if text:
        (tmp_path / name).write_text(text)
    shell.open_file(tmp_path / name)
    (notice,) = shell.notices
    assert cause in notice.text and not shell.windows and not journals_folder().exists()
    assert not text or (tmp_path / name).read_text() == text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["pyproject.toml"], "pyproject.toml, line 1"),
        (["first-day", "--seat", "Z"], "no specialist called Z. Its seats are A, B, C."),
        (["--join", "nonsense"], "invite"),
    ],
)
def test_bad_input_on_the_command_line_exits_2_with_one_message(arguments, cause):
    done = subprocess.run([*LAUNCH, *arguments], cwd=ROOT, capture_output=True, text=True, timeout=90, check=False)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1), done.stderr
    assert cause in done.stderr


def test_a_journal_is_replayed_whatever_it_is_called(shell, tmp_path):
    result_of(scenario(), journal=tmp_path / "monday.db")
    shell.open_file(tmp_path / "monday.db", "b")
    (open_floor,) = shell.open_floors
    assert (open_floor.link.status.kind, open_floor.link.view.seat) == ("replay", "B")


def test_a_dropped_scenario_is_traded_and_its_notes_are_shown(qtbot, shell, tmp_path):
    (tmp_path / "late.toml").write_text(scenario_text("11:00:00 FIRM sell 100 XYZ"))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "late.toml")])
    held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    shell.show_start().dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *held))
    qtbot.waitUntil(lambda: bool(shell.open_floors))
    assert [notice.text for notice in shell.notices] == list(shell.open_floors[0].floor.scenario.notes)


def test_slow_work_shows_its_progress_and_can_be_cancelled(shell, monkeypatch):
    monkeypatch.setattr(loading, "PATIENCE_SECONDS", 0)
    shown = []

    def work(progress):
        progress(0.25)
        (window,) = (each for each in QApplication.topLevelWidgets() if isinstance(each, loading.LoadingWindow))
        shown.append(window.bar.text())
        click(window.cancel)
        for _ in itertools.count():
            progress(0.5)

    assert shell.load("Opening", work) is None
    assert (shown, shell.notices, shell.failure) == (["25%"], [], "")


def test_only_escape_among_the_keys_cancels_a_load(qtbot):
    qtbot.addWidget(window := loading.LoadingWindow("Scoring", None))
    with qtbot.waitActive(window):
        window.open()
        window.activateWindow()
    for key, is_open in ((Qt.Key.Key_Return, True), (Qt.Key.Key_Space, True), (Qt.Key.Key_Escape, False)):
        qtbot.keyClick(window.focusWidget() or window, key)
        assert window.isVisible() == is_open


def test_a_load_outlives_the_window_that_it_began_over(qapp, monkeypatch):
    monkeypatch.setattr(loading, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(loading, "_TURN_SECONDS", 0)
    load = loading.Loading("Opening", parent := QWidget())
    load.report(0.1)
    shiboken6.delete(parent)
    load.report(0.5)
    (window,) = (
        each for each in qapp.topLevelWidgets() if isinstance(each, loading.LoadingWindow) and each.isVisible()
    )
    load.finish()
    assert not window.isVisible()
