"""A demonstration's host: a lesson's tutor directs the floor, and the terminals are linked to it like any others."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from terminal.engine import events as ev
from terminal.engine.commands import Command
from terminal.engine.setup import OFFICIAL
from terminal.remote.floor_server import FloorServer
from terminal.remote.invite import Invite
from terminal.remote.joining import join
from terminal.remote.link import NetworkLink
from terminal.remote.startup import Options, open_host
from terminal.remote.threaded import HostThread
from terminal.training.demos import Demo
from terminal.training.directed_link import DirectedLink, RewindPoint
from terminal.training.lessons import TimedCommand
from terminal.training.tutor import Tutor
from terminal.view.seat import SeatView

EXCHANGE = ""  # as one end of a hop
Hop = tuple[str, str]  # from whom, and to whom


class DemoState(NamedTuple):
    hops: tuple[Hop, ...]  # the way that this step's messages went, in order
    link_down: bool
    remote_joined: bool
    watching: bool  # the step is still running its clock


def hops_of(actor: str, events: Iterable[ev.Event], seats: Iterable[str]) -> list[Hop]:
    """A command goes to the exchange, which tells whoever it concerns. A quote concerns all the `seats`."""
    told: list[str] = []
    for event in events:
        if isinstance(event, ev.Private):
            told += event.to
        elif isinstance(event, ev.AwayQuoted | ev.SpecialistQuoted):
            told += seats
        if isinstance(event, ev.LaidOff) and event.electronic:
            told.append(event.market)
    onward = [(EXCHANGE, seat) for seat in dict.fromkeys(told) if seat not in (actor, OFFICIAL)]
    return [(actor, EXCHANGE), *onward]


class _HostedLink(DirectedLink):
    """The host commits its floor and runs its clock, so nothing polls it."""

    def __init__(self, demo: Demo, server: FloorServer) -> None:
        self._server, self._seats = server, (demo.floor_seat, demo.remote_seat)
        self.hops: list[Hop] = []
        super().__init__(demo.lesson.scenario, demo.remote_seat, demo.lesson.start)

    @property
    def view(self) -> SeatView:
        return self.floor_view

    def play(self, actor: str, command: Command) -> list[ev.Event]:
        events = super().play(actor, command)
        self.hops += hops_of(actor, events, self._seats)
        return events

    def steer_host(self) -> None:
        """Have the host do as the tutor has said."""
        host = self._server.host
        self.advance(self.now)
        host.pacer.paused, host.pacer.speed = not self.speed, self.speed or 1.0
        host.pacer.until = min(self.until, self._scheduled[0][0]) if self._scheduled else self.until
        host.seating.set_unreachable(self.seat, not self.connected)
        host.publish(force=True)

    def _people(self) -> set[str]:
        return set(self._seats)

    def _build(self, mark: RewindPoint) -> None:
        super()._build(mark)
        self.hops = []
        self._server.restart(self._floor)


class DemoHost:
    """With `listen`, the remote seat is left free for another computer, and its link here only watches."""

    def __init__(self, demo: Demo, listen: str | None = None) -> None:
        self.demo, scenario = demo, demo.lesson.scenario
        self._played: dict[int, list[Hop]] = {}  # by step
        with ExitStack() as undo:
            folder = Path(undo.enter_context(TemporaryDirectory(prefix="pace-demo-", ignore_cleanup_errors=True)))
            floor_file = str(scenario.folder / f"{scenario.name}.toml")
            options = Options(floor_file, listen, journal=folder / "demo.pace", paused=True)
            self._thread = thread = HostThread(partial(open_host, options))
            undo.callback(thread.stop)
            self._link = thread.call(lambda: _HostedLink(demo, thread.server))
            self._tutor = thread.call(lambda: Tutor(demo.lesson, link=self._link))
            invite = thread.server.keys.invite
            self.invite: Invite | None = invite(demo.remote_seat) if listen else None
            self.links: dict[str, NetworkLink] = {}
            for seat in (demo.floor_seat, demo.remote_seat):
                is_away = listen and seat == demo.remote_seat
                self.links[seat] = join(invite(OFFICIAL), seat) if is_away else join(invite(seat))
                undo.callback(self.links[seat].close)
            self._undo = undo.pop_all()

    def go_to(self, place: int) -> None:
        """Play a step on the floor that the script leaves before it, whatever anyone has done since."""
        self._direct(partial(self._go_to, place))

    def _go_to(self, place: int) -> None:
        tutor, link = self._tutor, self._link
        if tutor.place <= place:
            tutor.again()
        while tutor.place > place:
            tutor.back()
        while tutor.place < place:
            if tutor.phase == "ready":
                tutor.show_me()
            link.steer_host()  # a link that is about to fail must first have heard this step
            self._played[tutor.place], link.hops = link.hops, []
            tutor.go_on()
        if tutor.phase == "ready":
            tutor.go_on()
        steps = self.demo.lesson.steps
        while place and not steps[place].play and not steps[place].title:  # it goes on speaking of the step before
            place -= 1
            link.hops = list(self._played[place])

    def run_freely(self) -> None:
        """Stop the script, mend the link and let the clock run, for people to trade."""

        def free() -> None:
            if self._tutor.phase == "watch":
                self._tutor.phase = "read"
            link = self._link
            link.speed, link.until, link.connected, link.hops = 1.0, link.last_moment, True, []

        self._direct(free)

    def send(self, timed: TimedCommand) -> None:
        def play() -> None:
            self._link.hops = []
            self._link.play(timed.actor, timed.command)

        self._direct(play)

    def poll(self) -> DemoState:
        """Call it often: it ends a step whose clock has run its time."""
        self._direct(lambda: self._tutor.hear([]))
        seating, link = self._thread.server.host.seating, self._link
        return DemoState(
            tuple(link.hops), not link.connected, bool(seating.links_of(link.seat)), self._tutor.phase == "watch"
        )

    def _direct(self, work: Callable[[], object]) -> None:
        def on_host() -> None:
            work()
            self._link.steer_host()

        self._thread.call(on_host)

    def close(self) -> None:
        self._undo.close()
