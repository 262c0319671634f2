"""Keeps a second press of Start, made while the first was still opening its window, from opening another."""

from collections.abc import Callable, Hashable

import shiboken6
from PySide6.QtWidgets import QWidget


class OneAtATime:
    def __init__(self) -> None:
        self._what: Hashable = None
        self._opened: QWidget | None = None

    def open(self, what: Hashable, opener: Callable[[], QWidget | None]) -> None:
        """If that very thing is open already, bring it to the front."""
        opened = self._opened
        if what == self._what and opened is not None and shiboken6.isValid(opened) and opened.window().isVisible():
            opened.window().raise_()
            opened.activateWindow()
        else:
            self._what, self._opened = what, opener()
