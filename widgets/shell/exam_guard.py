"""Asks before a running exam's window closes, since that ends the exam."""

from PySide6.QtCore import QEvent, QObject

from widgets.services import OpenFloor
from widgets.shell.prompt import Prompt

_WARNING = "Leaving ends this exam, and it will not count. Its clock is still running. Close the window again to leave."


class ExamGuard(QObject):
    """It asks in a strip that leaves the keys with the order in hand, as no dialog may block while the clock runs."""

    def __init__(self, exam: OpenFloor) -> None:
        super().__init__(exam.window)
        self._window, self._link = exam.window, exam.link
        self._may_close = False
        self.prompt = Prompt("LEAVE?", "warn", _WARNING, "Leave the exam", self._leave, decline="Stay")
        self.prompt.answered.connect(exam.window.focus_home)
        exam.window.add_strip(self.prompt)
        self.prompt.hide()
        exam.window.ended.connect(self.prompt.hide)
        exam.window.installEventFilter(self)

    def allow_closing(self) -> None:
        self._may_close = True

    def _leave(self) -> None:
        self.allow_closing()
        self._window.close()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Close or self._may_close or self._link.status.ended or self.prompt.isVisible():
            return False
        self.prompt.show()
        event.ignore()
        return True
