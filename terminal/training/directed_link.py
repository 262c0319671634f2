"""A link to a floor that a lesson or a drill directs: it can be wound back, slowed down and cut off."""

import dataclasses
from collections import deque
from collections.abc import Callable, Iterable
from time import monotonic
from typing import NamedTuple

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.clock import HOUR, at, seconds
from terminal.engine.commands import Command
from terminal.floor.entries import HINT
from terminal.floor.floor import Floor
from terminal.floor.link import LinkStatus, Unsteered
from terminal.floor.policy import LESSON, Policy
from terminal.scenario.model import Scenario
from terminal.view.advice import next_move
from terminal.view.seat import SeatView

Clock = Callable[[], float]
Said = tuple[int, str, Command]  # when, who and what

_LONGEST_FRAME = 0.25  # seconds; a stalled window must not cost the trainee time
_USUAL_DELAY_MS = 12
_MOST_MOVES = 50


class RewindPoint(NamedTuple):
    """A moment to come back to. One seed and the same commands give the same floor."""

    said: tuple[Said, ...]
    now: int


class DirectedLink(Unsteered):
    """Its director sets `speed` (0 stops the clock), `until`, `delay_ms`, `connected` and `gate`."""

    def __init__(
        self, scenario: Scenario, seat: str, now: int, clock: Clock | None = None, policy: Policy = LESSON
    ) -> None:
        self.hints = 0  # asked for so far
        self.policy = policy
        setup = scenario.setup
        end = max(setup.end, min(now + HOUR, at(23, 59, 59)))  # however long the trainee takes
        self._scenario = dataclasses.replace(scenario, setup=replace(setup, end=end))
        self._clock = clock or monotonic
        self._polled = self._clock()
        self._wall = 0.0
        self.seat = seat
        self.gate: Callable[[Command], str] = lambda command: ""  # why a command is not to be sent
        self.origin = RewindPoint((), now)
        self._build(self.origin)

    # For the director

    @property
    def now(self) -> int:
        return self._floor.now

    @property
    def last_moment(self) -> int:
        return self._scenario.setup.end - 1

    @property
    def floor_view(self) -> SeatView:
        """What the seat will know once everything has reached it."""
        return self._floor.views.seats[self.seat]

    @property
    def in_flight(self) -> bool:
        """Whether a command of the seat's, or the answer to one, is still on its way."""
        return bool(self._outbound) or self._wall < self._answered

    @property
    def quiet(self) -> bool:
        """Whether the seat has heard all that the director has to say."""
        return not self._scheduled and not self._inbound

    def mark(self) -> RewindPoint:
        return RewindPoint(tuple(self._said), self.now)

    def rewind(self, mark: RewindPoint) -> None:
        """Start again from a mark, with a new view and the clock stopped."""
        self._floor.close()
        self._build(mark)

    def play(self, actor: str, command: Command) -> list[ev.Event]:
        """Say something on the floor itself, past the gate and the delay."""
        self._said.append((self.now, actor, command))
        return self._floor.submit(actor, command)

    def schedule(self, commands: Iterable[Said]) -> None:
        """Have things said when the clock reaches them."""
        self._scheduled.extend(commands)

    def advance(self, time: int = 0) -> None:
        """Move the floor on to a time, or through the last scheduled command."""
        time = time or (self._scheduled[-1][0] if self._scheduled else self.now)
        while self._scheduled and self._scheduled[0][0] <= time:
            due, actor, command = self._scheduled.popleft()
            self._floor.advance(due)
            self.play(actor, command)
        self._floor.advance(time)

    def solve(self, order: str, amend: Callable[[Command], Command] = lambda command: command) -> list[Command]:
        """Work an order as the coach would, and return what was said."""
        moves: list[Command] = []
        while len(moves) < _MOST_MOVES and (advice := next_move(self.floor_view, order)):
            moves.append(amend(advice))
            if any(isinstance(event, ev.Refusal) for event in self.play(self.seat, moves[-1])):
                break
        return moves

    # The link

    @property
    def view(self) -> SeatView:
        return self._view

    @property
    def status(self) -> LinkStatus:
        specialist = self._view.specialist
        remote = self.delay_ms or not self.connected or (specialist and specialist.location != "floor")
        return LinkStatus(
            "remote" if remote else "local",
            paused=not self.speed,
            speed=self.speed or 1.0,
            can_trade=self.connected,
            can_steer=False,
            connected=self.connected,
            delay_ms=(self.delay_ms or _USUAL_DELAY_MS) if remote else 0,
            trouble="" if self.connected else "The link to the host is down. Reconnecting…",
        )

    def poll(self) -> list[ev.Event]:
        before, self._polled = self._polled, self._clock()
        passed = min(self._polled - before, _LONGEST_FRAME)
        self._wall += passed
        while self._outbound and self._outbound[0][0] <= self._wall:
            self.play(self.seat, self._outbound.popleft()[1])
            self._answered = self._wall + self._one_way
        if self.speed:
            self.advance(min(self.now + seconds(passed * self.speed), self.until))
        if fresh := [event for event in self._floor.commit() if ev.reaches(event, self.seat)]:
            self._inbound.append((self._wall + self._one_way, fresh))
        events: list[ev.Event] = []
        while self.connected and self._inbound and self._inbound[0][0] <= self._wall:
            events += self._inbound.popleft()[1]
        for event in events:
            self._view.apply(event)
        if self.connected:
            self._view.board.now = self.now
        return events

    def send(self, command: Command) -> None:
        if why := self.gate(command) if self.connected else "the link to the floor is down.":
            self._inbound.appendleft((0, [ev.Refusal(self.now, (self.seat,), "", f"Not sent: {why}")]))
        elif self.delay_ms:
            self._outbound.append((self._wall + self._one_way, command))
        else:
            self.play(self.seat, command)

    def note_hint(self, text: str) -> None:
        self.hints += 1
        self._floor.note(self.seat, HINT, text)

    def close(self) -> None:
        self._floor.close()

    @property
    def _one_way(self) -> float:
        return self.delay_ms / 2000

    def _people(self) -> set[str]:
        return {self.seat}

    def _build(self, mark: RewindPoint) -> None:
        self._floor = Floor(self._scenario, people=self._people(), policy=self.policy)
        self._said: list[Said] = []
        self._answered = 0.0
        self._scheduled: deque[Said] = deque(mark.said)
        self._outbound: deque[tuple[float, Command]] = deque()
        self._inbound: deque[tuple[float, list[ev.Event]]] = deque()
        self.speed, self.until = 0.0, self.last_moment
        self.delay_ms, self.connected = 0, True  # the delay is of a round trip
        self.advance(mark.now)
        self._view = SeatView(self._scenario.setup, self.seat)
        self._view.board.now = mark.now
        for event in self._floor.commit():
            if ev.reaches(event, self.seat):
                self._view.apply(event)
