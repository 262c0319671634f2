"""The host's computer: its sockets, its console, its sleep and its address."""

import os
import socket
import struct
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import msgspec
import pytest

import terminal
from terminal.engine.clock import SECOND
from terminal.errors import BadInput
from terminal.floor.floor import Floor
from terminal.floor.pacer import Pacer
from terminal.remote import listening, operating_system, seating, server
from terminal.remote.invite import find_invite
from terminal.remote.keys import HostKeys
from terminal.remote.launch import pace_command
from terminal.remote.messages import MAX_SPEED
from terminal.scenario.loading import loads
from tests.support.hosting import CLASS, hosted, polled, until, write_scenario


def address_of(host):
    return host.invite("A").address, host.invite("A").port


def test_connections_that_are_reset_before_they_are_accepted_stop_nobody(host, caplog):
    def reset_some():
        for _ in range(5):
            with socket.create_connection(address_of(host)) as early:
                early.setsockopt(
                    socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("hh" if os.name == "nt" else "ii", 1, 0)
                )

    host.call(reset_some)
    assert host.connect("A").connected and not caplog.records


def test_sockets_beyond_the_limit_are_closed_and_the_class_goes_on(host, monkeypatch):
    monkeypatch.setattr(listening, "MAX_SOCKETS", 4)
    a = host.connect("A")
    with ExitStack() as opened:
        *_, extra = (opened.enter_context(socket.create_connection(address_of(host), 4)) for _ in range(4))
        assert extra.recv(1) == b""
        a.send("quote XYZ 50.00x500 50.10x500")
    assert host.connect("B").connected


@pytest.mark.skipif(os.name == "nt", reason="it fills the pipe without blocking, which Windows cannot")
def test_a_console_that_takes_no_more_output_holds_up_neither_the_floor_nor_its_end(tmp_path):
    unread, console = os.pipe()
    os.set_blocking(console, False)
    with pytest.raises(BlockingIOError):
        while True:
            os.write(console, b"x" * 4096)
    os.set_blocking(console, True)
    command = [*pace_command(), "host", write_scenario(tmp_path), "--invites", str(tmp_path)]
    with subprocess.Popen(command, stdout=console, stderr=console) as host:
        try:
            until((tmp_path / "OBSERVER.invite").exists, 60)
            with terminal.connect(tmp_path / "A.invite", timeout=30) as seat:
                seat.send("quote XYZ 50.00x500 50.10x500")
            host.terminate()
            assert host.wait(30) == 0
        finally:
            host.kill()
            os.close(unread)
            os.close(console)


@pytest.mark.parametrize("comes_back", [True, False])
def test_after_sleep_the_floor_waits_for_its_people_but_not_for_ever(tmp_path, monkeypatch, comes_back):
    with hosted(tmp_path, CLASS + "[flow]\n", paused=False, cover=0) as host:
        a, seats = host.link("A"), host.server.host.seating
        until(lambda: host.floor.now > host.floor.setup.start)  # sleep is a gap after a tick
        host.call(lambda: seats.cut.add("A"))  # as if its network were slow to return
        monkeypatch.setattr(server, "time", SimpleNamespace(time=lambda: time.time() + 3600))
        polled(a, lambda: not a.status.connected)
        stood = host.call(lambda: host.floor.now)
        time.sleep(0.2)
        assert (host.floor.now, list(host.floor.people)) == (stood, ["A"])
        if comes_back:
            host.call(seats.cut.clear)
        else:
            monkeypatch.setattr(seating, "monotonic", lambda: time.monotonic() + 61)
        until(lambda: host.floor.now > stood)
        assert host.call(lambda: "A" in host.floor.people) == comes_back


@pytest.mark.skipif(os.name == "nt", reason="Windows is asked directly")
def test_sleep_is_held_off_for_just_as_long_as_the_host_runs(tmp_path, monkeypatch):
    held = tmp_path / "held"
    script = f"import os, sys; open({str(held)!r}, 'w').close(); sys.stdin.read(); os.remove({str(held)!r})"
    monkeypatch.setitem(operating_system.INHIBITORS, sys.platform, [sys.executable, "-c", script])
    with operating_system.kept_awake():
        until(held.exists)
    until(lambda: not held.exists())
    monkeypatch.setitem(operating_system.INHIBITORS, sys.platform, [str(tmp_path / "not installed")])
    with operating_system.kept_awake():
        assert not held.exists()


def test_a_host_whose_address_has_gone_says_so_and_resumes_at_a_new_one(tmp_path):
    with hosted(tmp_path) as host:
        old = host.invite("A")
    keys = HostKeys.read(host.journal)
    keys.hosting = msgspec.structs.replace(keys.hosting, listen="192.0.2.1", address="192.0.2.1")  # only ever bound
    keys.save()
    with pytest.raises(BadInput, match="name the new one with --listen"), hosted(tmp_path, resume=True):
        pass
    with hosted(tmp_path, resume=True, listen="127.0.0.1"):
        assert find_invite(Path(keys.hosting.invites, "A.invite")) == old


def test_at_top_speed_a_slow_floor_gives_the_host_back_within_its_budget():
    floor = Floor(loads(CLASS))
    pacer = Pacer(floor, lambda: 100 + waited + (floor.now - floor.setup.start) / SECOND * 0.04)  # as 120 stocks cost
    pacer.speed, waited = MAX_SPEED, 0
    pacer.tick()
    waited = 0.02
    pacer.tick()
    assert 0 < floor.now - floor.setup.start < SECOND


def test_a_floor_that_is_dear_at_any_speed_holds_the_host_for_one_long_tick_only():
    floor, ticks = Floor(loads(CLASS)), []

    def clock():
        return 0.02 * len(ticks) + (floor.now - floor.setup.start) / SECOND * 20  # as 3,000 waiting orders cost a robot

    pacer = Pacer(floor, clock)
    for _ in range(20):
        began = clock()
        pacer.tick()
        ticks.append(clock() - began)
    assert all(0 < spent < 0.05 for spent in ticks[2:])
