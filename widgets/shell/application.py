"""The application as the desktop knows it: its name, its icon and the files that it is handed."""

from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication, QWidget

import resources
from widgets.help.entry import offer_help


class TerminalApplication(QApplication):
    file_opened = Signal(Path)  # macOS sends a double-clicked file this way, not as an argument

    def __init__(self) -> None:
        super().__init__(["pace-terminal"])
        self.setApplicationName("PACE Terminal")
        self.setDesktopFileName("pace-terminal")
        self.setWindowIcon(QIcon(str(resources.path("icons", "pace-terminal.png"))))
        self.setQuitOnLastWindowClosed(False)  # the start screen comes back instead
        self.focusChanged.connect(self._offer_help)

    def _offer_help(self, _before: QWidget | None, now: QWidget | None) -> None:
        if now is not None:
            offer_help(now.window())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(Path(event.file()))
            return True
        return super().event(event)
