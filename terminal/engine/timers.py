"""Countdowns in simulated time. They fire only when the floor advances the clock."""

from collections.abc import Callable
from heapq import heappop, heappush

NEVER = 1 << 62


class Timer:
    __slots__ = ("due", "fire", "moved", "symbol", "ticket")

    def __init__(self, due: int, symbol: str, fire: Callable[[], None], moved: Callable[[], None] | None) -> None:
        self.due = due
        self.symbol = symbol
        self.fire = fire
        self.moved = moved  # tells the seats the new deadline after a halt
        self.ticket = 0  # matches its one live heap entry; 0 once cancelled or fired

    def cancel(self) -> None:
        self.ticket = 0


class Timers:
    def __init__(self) -> None:
        self.next_due = NEVER  # may be early, never late: cancelled timers leave the heap lazily
        self._heap: list[tuple[int, int, Timer]] = []
        self._tickets = 0
        self._frozen: dict[str, list[tuple[int, Timer]]] = {}

    def start(self, due: int, symbol: str, fire: Callable[[], None], moved: Callable[[], None] | None = None) -> Timer:
        timer = Timer(due, symbol, fire, moved)
        self._push(timer)
        return timer

    def _push(self, timer: Timer) -> None:
        self._tickets += 1
        timer.ticket = self._tickets
        heappush(self._heap, (timer.due, timer.ticket, timer))
        self.next_due = self._heap[0][0]

    def pop_due(self, time: int) -> Timer | None:
        heap = self._heap
        found = None
        while found is None and heap and heap[0][0] <= time:
            _, ticket, timer = heappop(heap)
            if timer.ticket == ticket:
                timer.ticket = 0
                found = timer
        self.next_due = heap[0][0] if heap else NEVER
        return found

    def freeze(self, symbol: str, now: int) -> None:
        """Stop one stock's timers where they stand."""
        live = [timer for _, ticket, timer in sorted(self._heap) if timer.symbol == symbol and timer.ticket == ticket]
        for timer in live:
            timer.ticket = -1
        self._frozen[symbol] = [(timer.due - now, timer) for timer in live]

    def thaw(self, symbol: str, now: int) -> None:
        for left, timer in self._frozen.pop(symbol, ()):
            if timer.ticket:
                timer.due = now + left
                self._push(timer)
                if timer.moved:
                    timer.moved()
