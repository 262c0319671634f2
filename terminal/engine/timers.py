"""Countdowns in simulated time. They fire only when the floor advances the clock."""

from collections.abc import Callable
from heapq import heappop, heappush

from msgspec import Struct

NEVER = 1 << 62

Callback = Callable[[], None]


class Timer(Struct, eq=False, gc=False):
    """Its callbacks stay with `Timers`, so that whatever holds a timer is in no reference cycle."""

    due: int
    symbol: str
    ticket: int = 0  # matches its one live heap entry; 0 once cancelled or fired

    def cancel(self) -> None:
        self.ticket = 0


class Timers:
    def __init__(self) -> None:
        self.next_due = NEVER  # may be early, never late: cancelled timers leave the heap lazily
        self._heap: list[tuple[int, int, Timer, Callback, Callback | None]] = []
        self._tickets = 0
        self._frozen: dict[str, list[tuple[int, Timer, Callback, Callback | None]]] = {}  # with the time left

    def start(self, due: int, symbol: str, fire: Callback, moved: Callback | None = None) -> Timer:
        """`moved` tells the seats the new deadline after a halt."""
        timer = Timer(due, symbol)
        self._push(timer, fire, moved)
        return timer

    def _push(self, timer: Timer, fire: Callback, moved: Callback | None) -> None:
        self._tickets += 1
        timer.ticket = self._tickets
        heappush(self._heap, (timer.due, timer.ticket, timer, fire, moved))
        self.next_due = self._heap[0][0]

    def pop_due(self, time: int) -> tuple[int, Callback] | None:
        """The next timer that is due by then: its own time, and what it does."""
        heap = self._heap
        found = None
        while found is None and heap and heap[0][0] <= time:
            due, ticket, timer, fire, _ = heappop(heap)
            if timer.ticket == ticket:
                timer.ticket = 0
                found = due, fire
        self.next_due = heap[0][0] if heap else NEVER
        return found

    def freeze(self, symbol: str, now: int) -> None:
        """Stop one stock's timers where they stand."""
        frozen = self._frozen[symbol] = []
        for due, ticket, timer, fire, moved in sorted(self._heap):
            if timer.symbol == symbol and timer.ticket == ticket:
                timer.ticket = -1
                frozen.append((due - now, timer, fire, moved))

    def thaw(self, symbol: str, now: int) -> None:
        for left, timer, fire, moved in self._frozen.pop(symbol, ()):
            if timer.ticket:
                timer.due = now + left
                self._push(timer, fire, moved)
                if moved:
                    moved()
