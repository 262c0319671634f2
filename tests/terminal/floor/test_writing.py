"""A journal has one writer, and what a floor has acknowledged is in it."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

from terminal.engine import events as ev
from terminal.engine.commands import NewOrder, Tell
from terminal.floor import database, journal_writer, timeline
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalError, JournalReader
from terminal.floor.local import LocalLink
from terminal.floor.lock import cut_off, is_locked
from terminal.scenario.loading import loads
from tests.support.floors import only
from tests.support.scripts import ROOT, say, scenario, scenario_text

MARKET = "09:45:00 NYSE quote XYZ 50.00x1000 50.10x1000\n"
LARGEST = "09:45:00 NYSE quote XYZ 99999x100 100000x100\n09:45:00 FIRM sell 100000000 XYZ to A id big"


def bid(name):
    return NewOrder("buy", 100, "XYZ", 49_000_000, name)


def orders(path):
    with JournalReader(path) as reader:
        return list(reader.views_at(reader.last_time).seats["FIRM"].orders)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journals" / "j.pace"


@pytest.fixture
def link(path):
    with closing(LocalLink(Floor(scenario(MARKET), people={"FIRM"}, journal=path), "FIRM", paused=True)) as link:
        link.send(bid("first"))
        yield link


def test_the_largest_trade_is_journalled_to_the_last_digit(path, monkeypatch):
    monkeypatch.setattr(timeline, "_EVENTS_APART", 1)
    text = scenario_text(LARGEST, A="delivery = 100000000").replace('"50.00"', '"100000"')
    with closing(Floor(loads(text), journal=path)) as floor:
        say(floor, "A", "execute big at 100000")
        position = floor.views.seats["A"].positions["XYZ"]
    assert position.cash == -(10**19)
    with JournalReader(path) as reader:
        assert only(reader.events(), ev.PositionChanged) == [position]
        assert reader.views_at(reader.last_time).seats["A"].positions == {"XYZ": position}
    with closing(Floor.resume(path)) as floor:
        assert floor.views.seats["A"].positions == {"XYZ": position}


def test_text_that_is_not_unicode_is_journalled_with_a_stand_in(link, path):
    link.floor.submit("OFFICIAL", Tell("half of \ud83d"))
    link.send(bid("after"))
    assert (link.status.trouble, orders(path)) == ("", ["first", "after"])


def test_whatever_stops_a_write_stops_the_floor_acknowledging(link, path, monkeypatch):
    link.set_paused(False)
    link.poll()
    with monkeypatch.context() as patch:
        patch.setattr(journal_writer, "pack", lambda _: 1 / 0)
        link.send(bid("held"))
        link.send(bid("refused"))
        assert [type(event) for event in link.poll()] == [ev.Refusal]
        assert link.status.paused and "cannot be written" in link.status.trouble
    link.set_paused(False)
    assert [order.id for order in only(link.poll(), ev.OrderChanged)] == ["held"]
    assert orders(path) == ["first", "held"]


def test_a_second_writer_is_refused_under_any_name_until_the_first_has_closed(link, path):
    if sys.platform == "win32":  # where a link needs a privilege, and letter case makes another name
        other = path.parent.with_name(path.parent.name.upper())
    else:
        (other := path.parent.with_name("shortcut")).symlink_to(path.parent)
    for name in (path, other / path.name):
        with pytest.raises(JournalError, match="is being written by another"):
            Floor.resume(name)
    link.send(bid("second"))
    link.close()
    Floor.resume(path).close()
    assert (orders(path), list(path.parent.iterdir())) == (["first", "second"], [path])


@pytest.mark.parametrize(
    "mishap",
    [
        lambda path: path.unlink(),
        lambda path: path.rename(path.with_name("moved.pace")),
        lambda path: path.with_name(f"{path.name}-wal").unlink(),
        lambda path: shutil.rmtree(path.parent),
        lambda path: path.parent.rename(path.parent.with_name("moved")),
    ],
    ids=["deleted", "moved", "log deleted", "folder deleted", "folder moved"],
)
@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open file go")
def test_a_journal_that_goes_missing_is_written_again_and_the_seat_is_told(link, path, mishap):
    mishap(path)
    link.send(bid("second"))
    assert "deleted or moved" in only(link.poll(), ev.Notice)[0].text
    as_after_a_kill = shutil.copytree(path.parent, path.parent.with_name("copy"))
    assert orders(as_after_a_kill / path.name) == ["first", "second"]
    with pytest.raises(JournalError, match="is being written by another"):
        Floor.resume(path)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open file go")
def test_a_journal_deleted_under_a_paused_floor_is_there_when_it_closes(link, path):
    path.unlink()
    link.close()
    assert orders(path) == ["first"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open file go")
def test_another_file_in_the_journals_place_is_left_alone_and_pauses_the_floor(link, path):
    path.with_name("other").write_text("mine")
    path.with_name("other").replace(path)
    link.send(bid("second"))
    assert "another file has taken the journal's place" in link.status.trouble
    assert path.read_text() == "mine"
    path.unlink()
    link.set_paused(False)
    assert (link.status.trouble, orders(path)) == ("", ["first", "second"])


@pytest.mark.parametrize("size", [0, 500, 1_000_000])
def test_a_file_copied_over_the_journal_stops_the_floor_acknowledging(link, path, size):
    link.poll()
    path.write_bytes(b"x" * size)
    link.send(bid("second"))
    link.set_paused(False)
    assert "written over the journal" in link.status.trouble
    assert not only(link.poll(), ev.OrderChanged)


def test_a_hard_link_lets_in_no_second_writer(link, path):
    (other := path.with_name("other.pace")).hardlink_to(path)
    with pytest.raises(JournalError, match="opened under another name"):
        Floor.resume(other)
    link.close()
    Floor.resume(other).close()


def test_another_process_holds_its_journal_until_it_is_killed(path, monkeypatch):
    monkeypatch.setenv("PACE_HOME", str(path.parent.parent))
    program = f"""
import pathlib
from terminal.floor.floor import Floor
from terminal.scenario.loading import loads
floor = Floor(loads({scenario_text(MARKET)!r}), journal=pathlib.Path({str(path)!r}))
input("running\\n")
"""
    with subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdin=-1, stdout=-1) as process:
        process.stdout.readline()
        assert (is_locked(path), cut_off()) == (True, [])
        with pytest.raises(JournalError, match="is being written by another"):
            Floor.resume(path)
        process.kill()
    assert (is_locked(path), cut_off(), cut_off()) == (False, [path], [])
    Floor.resume(path).close()


def test_a_drive_that_drops_out_is_written_to_again_when_it_is_back(link, path, monkeypatch):
    def dropped(_):
        error = sqlite3.OperationalError("disk I/O error")
        error.sqlite_errorname = "SQLITE_IOERR_WRITE"
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(journal_writer, "pack", dropped)
        link.send(bid("second"))
    away = path.parent.rename(path.parent.with_name("away"))
    link.set_paused(False)
    assert "cannot be written" in link.status.trouble
    away.rename(path.parent)
    link.set_paused(False)
    assert (link.status.trouble, orders(path), is_locked(path)) == ("", ["first", "second"], True)


@pytest.mark.parametrize(
    ("written", "address"),
    [
        (r"\\server\home\Ada L\j#1.pace", "file:////server/home/Ada%20L/j%231.pace?mode=ro"),
        (r"C:\Zoë\100%.pace", "file:///C:/Zo%C3%AB/100%25.pace?mode=ro"),
    ],
)
def test_a_windows_path_gives_an_address_with_no_server_before_the_path(written, address):
    assert database.address(PureWindowsPath(written), "mode=ro") == address


def test_on_a_network_drive_there_is_no_write_ahead_log(link, path, monkeypatch):
    killed = shutil.copytree(path.parent, path.parent.with_name("share")) / path.name
    monkeypatch.setattr(database, "is_on_network", lambda _: True)
    with closing(LocalLink(Floor.resume(killed), "FIRM")) as there:
        there.send(bid("second"))
        assert not killed.with_name("j.pace-wal").exists()
        assert orders(killed) == ["first", "second"]
