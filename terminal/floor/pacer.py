"""Turns real time into a floor's time."""

from collections.abc import Callable
from time import monotonic

from terminal.engine.clock import seconds
from terminal.engine.timers import NEVER
from terminal.floor.floor import Floor

_LONGEST_GAP = 0.5  # seconds; a laptop that wakes from sleep does not race to catch up
_LEAST_STRIDE, _MOST_STRIDE = seconds(0.0005), seconds(0.1)  # of floor time, between two looks at the budget
_BUDGET = 0.025  # seconds of work in one tick, after which the clock runs slow and the keys stay quick


class Pacer:
    def __init__(self, floor: Floor, clock: Callable[[], float] = monotonic) -> None:
        self.floor = floor
        self.speed = 1.0
        self.until = NEVER  # the clock waits there
        self._clock = clock
        self._paused = False
        self._stride = _MOST_STRIDE
        self._ticked: float | None = None  # the clock starts with the first tick, when there is a window to see it

    @property
    def paused(self) -> bool:
        return self._paused

    @paused.setter
    def paused(self, paused: bool) -> None:
        if paused != self._paused:
            self._paused, self._ticked = paused, self._clock()

    def tick(self) -> None:
        began = self._clock()
        gap = 0 if self._ticked is None else min(began - self._ticked, _LONGEST_GAP)
        self._ticked = began
        if self._paused:
            return
        floor = self.floor
        target, looked = min(floor.now + seconds(gap * self.speed), self.until), began
        while floor.now < target and not floor.ended and not floor.fault and looked - began < _BUDGET:
            stride = min(target - floor.now, self._stride)
            floor.advance(floor.now + stride)
            before, looked = looked, self._clock()
            self._fit_stride(stride, looked - before)

    def _fit_stride(self, stride: int, spent: float) -> None:
        """Shorter while the floor is dear to run, as when a robot has thousands of orders waiting."""
        if spent > _BUDGET:
            self._stride = max(_LEAST_STRIDE, round(stride * _BUDGET / spent / 2))
        elif spent < _BUDGET / 4:
            self._stride = min(_MOST_STRIDE, self._stride * 5 // 4)
