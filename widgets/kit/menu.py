"""A window's menu, whose shortcuts work while it is shut."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from widgets.kit.palettes import PALETTES
from widgets.kit.theme import USUAL_TEXT_SIZE, theme


class WindowMenu(QMenu):
    def __init__(self, window: QWidget, context: Qt.ShortcutContext = Qt.ShortcutContext.WindowShortcut) -> None:
        super().__init__(window)
        self._window, self._context = window, context
        self._ticks: dict[QAction, Callable[[], bool]] = {}
        self.aboutToShow.connect(self._tick)

    def add(self, text: str, act: Callable[[], object], *keys: str, before: QAction | None = None) -> QAction:
        action = QAction(text.replace("&", "&&"), self._window)
        action.triggered.connect(lambda: act())
        if any(keys):
            action.setShortcuts([QKeySequence(each) for each in keys])
            action.setShortcutContext(self._context)
            self._window.addAction(action)
        if before:
            self.insertAction(before, action)
        else:
            self.addAction(action)
        return action

    def add_ticked(self, text: str, act: Callable[[], object], ticked: Callable[[], bool]) -> None:
        action = self.add(text, act)
        action.setCheckable(True)
        self._ticks[action] = ticked

    def add_looks(self) -> None:
        """The themes and the size of text."""
        look = theme()
        for name in PALETTES:
            self.add_ticked(f"{name.capitalize()} theme", partial(look.set_palette, name), partial(_in_force, name))
        self.add("Larger text", lambda: look.set_text_size(look.text_size + 1), "Ctrl++", "Ctrl+=")
        self.add("Smaller text", lambda: look.set_text_size(look.text_size - 1), "Ctrl+-")
        self.add("Usual text size", partial(look.set_text_size, USUAL_TEXT_SIZE), "Ctrl+0")

    def _tick(self) -> None:
        for action, ticked in self._ticks.items():
            action.setChecked(ticked())


def _in_force(palette: str) -> bool:
    return theme().palette.name == palette
