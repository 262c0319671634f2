"""Real hosts on loopback for tests: on a thread, in a process that a test can reach into, or as `pace host`."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from operator import attrgetter, methodcaller

import terminal
from terminal.engine.setup import OFFICIAL
from terminal.remote.joining import join
from terminal.remote.launch import HostProcess
from terminal.remote.startup import Options, open_host
from terminal.remote.threaded import HostThread

CLASS = '''
format = 1
title = "A small class"
rulebook = "phlx"
start = 09:45:00
end = 10:45:00
markets = ["NYSE", "BSE"]
script = """
09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000
09:45:00 BSE  quote XYZ 49.95x500 50.15x500
"""

[[security]]
symbol = "XYZ"
previous_close = "50.00"

[[specialist]]
name = "A"
role = "primary"
symbols = ["XYZ"]

[[specialist]]
name = "B"
role = "competing"
symbols = ["XYZ"]
location = "Denver"

[[firm]]
name = "FIRM"

[[firm]]
name = "OTHER"

[[member]]
name = "FB"
role = "broker"
'''


def until(condition, seconds=20):
    """Wait for something that another thread or process brings about, and return it."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


def polled(link, condition):
    """Poll a link until something is so, and return the events that it gave meanwhile."""
    events = []
    until(lambda: events.extend(link.poll()) or condition())
    return events


def hear(seat, condition, seconds=20):
    """A program's events up to and including the first that meets a condition."""
    heard = []
    for event in seat.events(seconds):
        heard.append(event)
        if condition(event):
            return heard
    raise AssertionError(f"it never came; heard {heard}")


def write_scenario(folder, text=CLASS):
    path = folder / "class.toml"
    path.write_text(text, encoding="utf-8")
    return str(path)


class Hosted:
    def __init__(self, thread, leaving):
        self.server, self.call = thread.server, thread.call
        self.floor = self.server.host.floor
        self.journal = self.server.keys.journal
        self._leaving = leaving

    def invite(self, seat):
        return self.server.keys.invite(seat)

    def link(self, seat=OFFICIAL, watch=""):
        link = join(self.invite(seat), watch=watch)
        self._leaving.callback(link.close)
        return link

    def connect(self, seat, **options):
        return self._leaving.enter_context(terminal.connect(self.invite(seat).line, **options))

    def settle(self, link):
        """Wait until all that a link has sent is answered, and all that the host has for it is ready for `poll`."""
        if not self.floor.ended:
            link.catch_up().result(20)
        if self.floor.ended:  # the host hangs up once it has sent everything
            until(lambda: link._channel.finished)
        else:
            self.call(self.server.host.publish)
            link.catch_up().result(20)


@contextmanager
def hosted(folder, text=CLASS, *, paused=True, **options):
    chosen = Options(write_scenario(folder, text), journal=folder / "class.pace", paused=paused, **options)
    thread = HostThread(lambda: open_host(chosen))
    try:
        with ExitStack() as leaving:
            yield Hosted(thread, leaving)
    finally:
        thread.stop()


@cache
def _elsewhere():
    """One process hosts each test's floor in turn, since starting it takes longer than most tests."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def _there(work, *arguments):
    return _elsewhere().submit(work, *arguments).result(60)


_running = []  # in that process: each running host, and what stops it


def _open(folder, text):
    stop = ExitStack()
    _running.append((stop.enter_context(hosted(folder, text)), stop))
    return len(_running) - 1


def _close(number):
    _running[number][1].close()
    _running[number] = None


def _on_floor(number, work):
    host = _running[number][0]
    return host.call(lambda: (work(host.floor), host.server.host.publish())[0])


def _invite(number, seat):
    return _running[number][0].invite(seat)


class FloorElsewhere:
    """As much of another process's floor as a window's driver needs."""

    def __init__(self, number):
        self._number = number
        self.setup = self._do(attrgetter("setup"))

    def _do(self, work):
        return _there(_on_floor, self._number, work)

    @property
    def now(self):
        return self._do(attrgetter("now"))

    def advance(self, time):
        self._do(methodcaller("advance", time))

    def submit(self, actor, command):
        return self._do(methodcaller("submit", actor, command))


class HostedElsewhere(Hosted):
    def __init__(self, number, leaving):
        self.floor, self._number, self._leaving = FloorElsewhere(number), number, leaving

    def invite(self, seat):
        return _there(_invite, self._number, seat)

    def call(self, work):
        return work()

    def settle(self, link):
        link.catch_up().result(20)


@contextmanager
def hosted_elsewhere(folder, text=CLASS):
    """A paused floor in another process. All that a link hears of it comes over the socket."""
    number = _there(_open, folder, text)
    try:
        with ExitStack() as leaving:
            yield HostedElsewhere(number, leaving)
    finally:
        _there(_close, number)


@contextmanager
def host_process(scenario, journal, *options):
    host = HostProcess(scenario, journal, options)
    try:
        until(host.invite, 60)
        yield host
    finally:
        host.stop()
