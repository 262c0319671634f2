"""A window's frames: each polls the link and brings the panels up to date."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import monotonic

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from terminal.engine.events import Event
from widgets.kit.gc_freezer import gc_freezer
from widgets.post.live import Live
from widgets.post.post import Post

_RUNNING_MS = 20
_TURN_MS = 6  # from a frame to its paced panel, so that a key never waits behind both
_RESTING_MS = 125  # while the clock stands still
_GAP_SECONDS = 0.12  # keys come in bursts, and a longer gap than this ends one
_SLOW_WAIT_SECONDS = 0.5  # the longest that a slow panel waits for such a gap
_ACTIVE_SECONDS = 0.5  # how long it stays quick after the user has done something


@dataclass
class _Paced:
    panel: Live
    every: float
    slow: bool
    due: float = 0


class Frames(QObject):
    """A frame's work comes in pieces, so that a key waits behind one at most.

    They are the poll, the panels that show each frame, and one of those that follow the market at their own pace.
    """

    # Each carries the frame's events. Declared as a list, they would be copied into Qt and out again.
    polled = Signal(object)  # before the panels have caught up
    framed = Signal(object)

    def __init__(self, post: Post) -> None:
        super().__init__(post)
        self.post = post
        self._every_frame: list[Live] = []
        self._paced: deque[_Paced] = deque()
        self._wanted: list[Live] = []
        self._acted = 0.0  # when the user last did something
        self._working = False
        self._unshown: list[Event] = []
        self.timer = QTimer(self, interval=_RUNNING_MS, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(partial(self._run, self._begin))
        self._showing = QTimer(self, singleShot=True, interval=0)
        self._showing.timeout.connect(partial(self._run, self._show))
        self._turn = QTimer(self, singleShot=True, interval=_TURN_MS, timerType=Qt.TimerType.PreciseTimer)
        self._turn.timeout.connect(partial(self._run, self._take_turn))
        post.sent.connect(self.hurry)
        post.sent.connect(self._show_answer, Qt.ConnectionType.QueuedConnection)
        post.symbol_changed.connect(self._make_due)
        post.view_replaced.connect(self.forget)

    def start(self) -> None:
        self.timer.start(0)
        gc_freezer().hold(self)

    def stop(self) -> None:
        self.timer.stop()
        self._showing.stop()
        self._turn.stop()
        gc_freezer().release(self)

    def add(self, panel: Live, every: float = 0, *, slow: bool = False) -> None:
        """Refresh it at each frame, or at most once in so many seconds. A `slow` one waits for a gap in the keys."""
        if every:
            self._paced.append(_Paced(panel, every, slow))
        else:
            self._every_frame.append(panel)

    def forget(self) -> None:
        for panel in (*self._every_frame, *(paced.panel for paced in self._paced)):
            panel.forget()
        self._make_due()

    def note_action(self) -> None:
        self._acted = monotonic()

    def hurry(self) -> None:
        """Have the next frame now: the user waits for an answer."""
        self.note_action()
        if self.timer.isActive():
            self.timer.start(0)
        if self._turn.isActive():
            self._turn.start()

    def show_next(self, *panels: Live) -> None:
        """Have the next frame now, and refresh these straight after one another, whatever their pace."""
        self._wanted = [*dict.fromkeys((*panels, *self._wanted))]
        self.hurry()

    def _show_answer(self) -> None:
        """A floor in this process has answered already, so a filled order can go before the market runs on."""
        if self.timer.isActive() and not self._working:
            self.post.follow_view()
            # The paint is queued already, and would come before the new layout.
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    def _make_due(self) -> None:
        now = monotonic()
        for paced in self._paced:
            paced.due = min(paced.due, now)

    def tick(self) -> None:
        """A whole frame at once, in which every panel catches up."""
        self._alone(self._poll)
        self._wanted.clear()
        self._alone(partial(self._show, *(paced.panel for paced in self._paced)))

    def _run(self, piece: Callable[[], None]) -> None:
        if not self._working:
            # Qt runs every timer that is due before it paints, so the answer to a key just ahead would wait for this.
            QCoreApplication.sendPostedEvents()
        if self.timer.isActive():
            self._alone(piece)

    def _alone(self, piece: Callable[[], None]) -> None:
        if self._working:  # something that a frame set off is running an event loop
            return
        self._working = True
        try:
            piece()
        finally:
            self._working = False

    def _begin(self) -> None:
        hurried = not self.timer.interval()
        self._poll()
        if self.timer.interval() == _RESTING_MS:
            self._take_turn()
            self._show()
        elif hurried:
            self._show()
        elif self.timer.isActive():
            for later in (self._showing, self._turn):
                if not later.isActive():  # restarted by polls that run back to back, it would never fire
                    later.start()

    def _poll(self) -> None:
        self._pace()
        events = self.post.poll()
        self._unshown += events
        self.polled.emit(events)

    def _show(self, *more: Live) -> None:
        self._showing.stop()
        wanted, self._wanted = self._wanted[:1], self._wanted[1:]
        if self._wanted:
            self._showing.start()
        events, self._unshown = self._unshown, []
        for panel in (*self._every_frame, *wanted, *more):
            panel.catch_up()
        self.framed.emit(events)

    def _pace(self) -> None:
        status = self.post.link.status
        resting = (
            status.paused or status.ended or not status.connected
        ) and monotonic() > self._acted + _ACTIVE_SECONDS
        interval = _RESTING_MS if resting else _RUNNING_MS
        if interval != self.timer.interval():
            self.timer.setInterval(interval)

    def _take_turn(self) -> None:
        now, resting = monotonic(), self.timer.interval() == _RESTING_MS
        for _ in range(len(self._paced)):
            paced = self._paced[0]
            self._paced.rotate(-1)
            hidden = isinstance(paced.panel, QWidget) and not paced.panel.isVisible()
            due = paced.due + (_SLOW_WAIT_SECONDS if paced.slow and now < self._acted + _GAP_SECONDS else 0)
            if now >= due and not hidden and paced.panel.catch_up():
                paced.due = now + paced.every
                if not resting:
                    return
