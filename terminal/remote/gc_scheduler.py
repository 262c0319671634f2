"""When a host collects all its garbage. With a hundred heats that takes 200 ms, in which nobody is answered."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

_LOOK_SECONDS = 1
_NEVER = (1 << 31) - 1
_GROWTH_AT_REST, _GROWTH_IN_PLAY = 1.25, 3  # of the memory in use, since the last full collection


class GcScheduler:
    """Leaves young objects to Python, and keeps full collections for when no clock runs, unless memory has soared."""

    def __init__(self) -> None:
        self._blocks, self._looked = 0, 0.0

    @contextmanager
    def in_charge(self) -> Iterator[None]:
        usual = gc.get_threshold()
        gc.freeze()  # what is loaded so far lasts
        gc.set_threshold(*usual[:2], _NEVER)
        self._blocks = sys.getallocatedblocks()
        try:
            yield
        finally:
            self._blocks = 0
            gc.set_threshold(*usual)

    def tick(self, *, at_rest: bool) -> None:
        if self._blocks and monotonic() - self._looked > _LOOK_SECONDS:
            self._looked = monotonic()
            if sys.getallocatedblocks() > self._blocks * (_GROWTH_AT_REST if at_rest else _GROWTH_IN_PLAY):
                gc.collect()
                self._blocks = sys.getallocatedblocks()
