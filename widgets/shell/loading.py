"""Slow work behind a progress bar with Cancel.

The work stays on the window's thread, where its floor and journal will be used, and lets Qt run as it reports progress.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QApplication, QDialog, QHBoxLayout, QProgressBar, QVBoxLayout, QWidget
from shiboken6 import isValid

from widgets.kit.controls import Label, button
from widgets.kit.theme import theme

PATIENCE_SECONDS = 0.2  # quicker work shows no window
_FIRST_TURN_SECONDS, _TURN_SECONDS = 0.06, 0.03
_STEPS = 1000


class Cancelled(Exception):
    """Raised through the work, from its own call of `progress`."""


class LoadingWindow(QDialog):
    def __init__(self, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("PACE Terminal")
        self.bar = QProgressBar(maximum=_STEPS)
        self.bar.setAccessibleName("Progress")
        self.cancel = button("Cancel", self.reject, tip="Stop loading (Esc)")
        # It can appear unasked, as when a floor ends, so an Enter or a Space meant for the post must not press it.
        self.cancel.setAutoDefault(False)
        self.cancel.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        row = QHBoxLayout()
        row.addWidget(self.bar, 1)
        row.addWidget(self.cancel)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 18, 20, 18)
        column.setSpacing(12)
        column.addWidget(Label(title, "title", elide=True))
        column.addLayout(row)
        self.setMinimumWidth(theme().px(480))


class Loading:
    """Its `report` may be kept and called after the work is over, as a streamed recording does. It is then silent."""

    def __init__(self, title: str, parent: QWidget | None) -> None:
        self._title, self._parent = title, parent
        self._window: LoadingWindow | None = None
        self._shows_at = time.monotonic() + PATIENCE_SECONDS
        self._next_turn = min(self._shows_at, time.monotonic() + _FIRST_TURN_SECONDS)

    def report(self, part: float) -> None:
        if time.monotonic() < self._next_turn:
            return
        if time.monotonic() < self._shows_at:  # with no window to hold them back, keys and clicks must wait
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        else:
            self._show(part)
        self._next_turn = time.monotonic() + _TURN_SECONDS

    def _show(self, part: float) -> None:
        if self._window is None or not isValid(self._window):  # it goes with a parent that is closed meanwhile
            self._window = LoadingWindow(self._title, self._parent if self._parent and isValid(self._parent) else None)
            # Modal to its own window alone, so that any running floor can still be worked.
            self._window.open()
        self._window.bar.setValue(round(min(max(part, 0), 1) * _STEPS))
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
        if isValid(self._window) and not self._window.isVisible():
            raise Cancelled

    def finish(self) -> None:
        self._next_turn = float("inf")
        if self._window is not None and isValid(self._window):
            self._window.close()
            self._window.deleteLater()
        self._window = self._parent = None


class _WarningHandler(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self.messages:
            self.messages.append(record.getMessage())


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """What the readers would print on a command line, such as rows skipped."""
    handler, logger = _WarningHandler(), logging.getLogger("terminal")
    logger.addHandler(handler)
    try:
        yield handler.messages
    finally:
        logger.removeHandler(handler)
