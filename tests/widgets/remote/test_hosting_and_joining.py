"""From the start screen's buttons to a class on a real `pace host` process, and back to it."""

import dataclasses
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from terminal.remote import launch
from terminal.remote.classes import classes
from terminal.remote.failures import SENTENCES
from tests.support.hosting import hosted, write_scenario
from tests.support.seats import answer_file_dialog, choose, spin
from widgets.remote import connecting, entry, networks
from widgets.remote.console.window import Console


@pytest.fixture
def processes(monkeypatch):
    """Every host that the windows start, so that none outlives its test."""
    started = []

    class Noted(launch.HostProcess):
        def __init__(self, *given):
            super().__init__(*given)
            started.append(self)

    monkeypatch.setattr(connecting, "HostProcess", Noted)
    yield started
    for host in started:
        host.stop()


def opened(shell, open_window):
    open_window(shell)
    return shell.windows[-1]


def console_of(shell):
    return spin(lambda: next((each for each in shell.windows if isinstance(each, Console) and each.isVisible()), None))


def paste(window, text):
    window.invite.setText(text)
    QTest.keyClick(window.invite, Qt.Key.Key_Return)


def test_a_class_outlives_its_console_and_its_host(shell, processes):
    window = opened(shell, entry.open_host)
    assert window.options()[:2] == ["--listen", "127.0.0.1"]
    choose(window.mode, "exam")
    QTest.keyClick(window.floors, Qt.Key.Key_Return)
    console = console_of(shell)
    assert console.post.status.paused
    invite = spin(lambda: console.link.host_info).invites["A"]
    console.close()

    paste(opened(shell, entry.open_join), invite)
    (trainee,) = spin(lambda: shell.open_floors)
    assert (trainee.link.view.seat, trainee.link.policy.mode) == ("A", "exam")

    window = opened(shell, entry.open_host)
    assert window.earlier.texts()[0][0] == "RUNNING"
    window.back.click()
    console = console_of(shell)
    processes[0].process.kill()
    spin(lambda: console.restarter.isVisible() and not trainee.link.status.can_trade)
    console.restarter.click()
    spin(lambda: console.post.status.connected and trainee.link.status.can_trade)

    console.stopper.click()
    console.stopper.click()
    assert processes[1].process.wait(60) == 0
    console.close()
    window = opened(shell, entry.open_host)
    assert window.earlier.texts()[0][0] == "INTERRUPTED"
    window.back.click()
    console = console_of(shell)
    spin(lambda: trainee.link.status.can_trade)
    console.ender.click()
    console.ender.click()
    assert "out of 100" in spin(lambda: shell.notices)[-1].title
    assert processes[2].process.wait(60) == 0
    assert [each.state for each in classes()] == ["ended"]


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has only one loopback address")
def test_a_class_is_resumed_at_another_address(shell, processes, monkeypatch):
    monkeypatch.setattr(networks, "local_addresses", lambda: {"127.0.0.2": "another network"})
    QTest.keyClick(opened(shell, entry.open_host).floors, Qt.Key.Key_Return)
    console = console_of(shell)
    console.close()
    processes[0].process.kill()
    processes[0].process.wait(60)

    window = opened(shell, entry.open_host)
    choose(window.listen, "127.0.0.2")
    window.back.click()
    assert "hand out the invites again" in window.outcome.text()
    console = console_of(shell)
    invite = spin(lambda: console.link.host_info).invites["A"]
    assert [each.keys.hosting.listen for each in classes()] == ["127.0.0.2"]
    paste(opened(shell, entry.open_join), invite)
    assert spin(lambda: shell.open_floors)[0].link.view.seat == "A"


def test_a_host_that_cannot_start_says_why(shell, processes, tmp_path):
    window = opened(shell, entry.open_host)
    window.choose(write_scenario(tmp_path))
    assert window.title.text() == "A small class"
    write_scenario(tmp_path, "format = 1\nrulebok = 1")
    window.go.click()
    spin(lambda: "class.toml, line" in window.outcome.text())


def test_join_says_what_is_wrong_and_lets_one_try_again(shell, tmp_path):
    with hosted(tmp_path) as host:
        window, invite = opened(shell, entry.open_join), host.invite("FIRM")
        paste(window, "hello")
        assert "not a whole invite" in window.outcome.text()
        paste(window, dataclasses.replace(invite, pin="0" * 64).line)
        spin(lambda: window.outcome.text() == SENTENCES["certificate"])
        window.browse.click()
        answer_file_dialog(window, tmp_path / "class.invites" / "FIRM.invite")
        spin(lambda: "FIRM" in host.floor.people and shell.windows[-1].windowTitle().startswith("FIRM"))
        shell.close()


def test_the_join_argument_takes_a_file_and_refuses_what_is_no_invite(shell, tmp_path):
    shell.join("hello")
    assert not shell.windows
    assert "not a whole invite" in shell.failure
    with hosted(tmp_path):
        shell.join(str(tmp_path / "class.invites" / "B.invite"))
        assert spin(lambda: shell.open_floors)[0].link.policy.mode == "practice"
        shell.close()
