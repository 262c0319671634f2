"""A banner with one thing to do, which can be dismissed."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from widgets.kit.controls import Badge, Label, button, paint_rounded
from widgets.kit.palettes import Tone
from widgets.kit.theme import theme


class Prompt(QWidget):
    answered = Signal()

    def __init__(
        self, word: str, tone: Tone, text: str, action: str, on_accept: Callable[[], object], decline: str = "Not now"
    ) -> None:
        super().__init__()
        self._tone = tone
        self.text = Label(text, tone=tone, elide=True)
        self.accept = button(action, lambda: self._answer(on_accept), primary=True)
        self.decline = button(decline, self._answer)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 5, 6, 5)
        row.addWidget(Badge(word, tone, solid=True))
        row.addWidget(self.text, 1)
        row.addWidget(self.accept)
        row.addWidget(self.decline)

    def _answer(self, then: Callable[[], object] | None = None) -> None:
        self.hide()
        self.answered.emit()
        if then:
            then()

    def paintEvent(self, event: QPaintEvent) -> None:
        paint_rounded(self, theme().tint(self._tone), 6)
