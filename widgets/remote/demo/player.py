"""Walks through the script by the floor's clock, so pausing the floor pauses the demonstration."""

from collections import deque
from collections.abc import Callable

from terminal.engine.clock import seconds
from widgets.remote.demo.cast import Cast
from widgets.remote.demo.script import PREPARATIONS, SCENES, Beat

_LETTERS_A_SECOND = 28
_GLANCE_SECONDS = 2


class Player:
    def __init__(self, cast: Cast, now: Callable[[], int], refresh: Callable[[], None]) -> None:
        """`refresh` brings both terminals up to date, before a move looks at them."""
        self._cast, self._now, self._refresh = cast, now, refresh
        self._moves: deque[Callable[[Cast], object]] = deque()
        self._last = now()
        self._shown = 0  # how long this beat has had
        self.held = False  # the presenter has the keys
        self.scene = self.place = 0
        self.go_to(0)

    @property
    def beat(self) -> Beat:
        return SCENES[self.scene].beats[self.place]

    @property
    def at_end(self) -> bool:
        return self.beat is SCENES[-1].beats[-1]

    @property
    def busy(self) -> bool:
        return bool(self._moves) or not self._cast.settled()

    @property
    def progress(self) -> float:
        return min(1, self._shown / seconds(_GLANCE_SECONDS + len(self.beat.caption) / _LETTERS_A_SECOND))

    def go_to(self, scene: int) -> None:
        self.scene, self.place, self._shown = scene, 0, 0
        self._moves = deque((*PREPARATIONS, self.beat.act))

    def next(self) -> None:
        if self.place + 1 < len(SCENES[self.scene].beats):
            self.place, self._shown = self.place + 1, 0
            self._moves.append(self.beat.act)
        elif not self.at_end:
            unfinished = tuple(self._moves)
            self.go_to(self.scene + 1)
            self._moves.extendleft(reversed(unfinished))

    def tick(self) -> None:
        now = self._now()
        passed, self._last = max(0, now - self._last), now
        if not self._cast.settled():
            return
        if self._moves:
            self._refresh()
            self._moves.popleft()(self._cast)
        elif not self.held and not self.at_end:
            self._shown += passed
            if self.progress >= 1:
                self.next()
