"""Keeps what lasts out of sight of Python's collector, whose full sweep would delay a key."""

import gc
from functools import cache

from PySide6.QtCore import QObject, QTimer

_SETTLED_MS = 1000


class Collector(QObject):
    """Whatever exists is frozen while anything holds it. A holder that leaves has its garbage swept first."""

    def __init__(self) -> None:
        super().__init__()
        self._holders: set[int] = set()
        self._littered = False
        self._settling = QTimer(self, singleShot=True, interval=_SETTLED_MS)
        self._settling.timeout.connect(self.settle)

    def hold(self, holder: object) -> None:
        self._holders.add(id(holder))
        self._settling.start()

    def release(self, holder: object) -> None:
        self._holders.discard(id(holder))
        self._littered = bool(self._holders)
        gc.unfreeze()
        self._settling.start()

    def settle(self) -> None:
        if self._littered:
            self._littered = False
            gc.collect()
        if self._holders:
            gc.freeze()


@cache
def collector() -> Collector:
    return Collector()
