"""The top and bottom edges of the start screen."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

import resources
from widgets.help.window import show_help
from widgets.kit.controls import Badge, Label, button
from widgets.kit.theme import theme


class Masthead(QWidget):
    def __init__(self) -> None:
        super().__init__()
        look = theme()
        icon = QLabel()
        icon.setPixmap(QIcon(str(resources.path("icons", "pace-terminal.png"))).pixmap(look.px(36)))
        self._palette = button("", self._swap_palette, tip="Change between the dark and light themes")
        self._palette.setAccessibleName("Theme")
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 12, 6)
        row.setSpacing(6)
        row.addWidget(icon)
        row.addWidget(Label("PACE Terminal", "title"))
        row.addSpacing(10)
        row.addWidget(Label("Learn to be a stock-exchange specialist", tone="muted", elide=True), 1)
        row.addWidget(button("A−", lambda: look.set_text_size(look.text_size - 1), tip="Smaller text (Ctrl+Minus)"))
        row.addWidget(button("A+", lambda: look.set_text_size(look.text_size + 1), tip="Larger text (Ctrl+Plus)"))
        row.addWidget(self._palette)
        row.addWidget(button("About", lambda: show_help("about", self), tip="The licence, and what this is built on"))
        look.changed.connect(self._name_other_palette)
        self._name_other_palette()

    def _swap_palette(self) -> None:
        theme().set_palette(_other_palette())

    def _name_other_palette(self) -> None:
        self._palette.setText(f"{_other_palette().capitalize()} theme")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme().colour("raised"))


def _other_palette() -> str:
    return "light" if theme().palette.name == "dark" else "dark"


class KeyBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 0, 12, 7)
        self._row.setSpacing(2)

    def add(self, keys: str, name: str, act: Callable[[], object]) -> None:
        press = button(name, act, quiet=True)
        press.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # it has its key
        self._row.addWidget(Badge(QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)))
        self._row.addWidget(press)
        self._row.addStretch()
