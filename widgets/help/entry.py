"""How any window offers help. The help window is imported when it is first wanted."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from widgets.kit.keymap import Keymap

if TYPE_CHECKING:
    from widgets.help.window import HelpWindow


def topic_of(widget: QWidget | None) -> str:
    """The `help_topic` property of a widget, or of the nearest one around it."""
    while widget is not None:
        if topic := widget.property("help_topic"):
            return str(topic)
        widget = widget.parentWidget()
    return ""


def show_help(topic: str, parent: QWidget | None) -> HelpWindow:
    """Each window has one help window, which closes with it."""
    from widgets.help.window import HelpWindow

    owner = (parent or QApplication.activeWindow() or QApplication.topLevelWidgets()[0]).window()
    window = owner.findChild(HelpWindow, options=Qt.FindChildOption.FindDirectChildrenOnly) or HelpWindow(owner)
    window.open_at(topic)
    window.show()
    window.raise_()
    window.activateWindow()
    window.search.setFocus()
    return window


def offer_help(window: QWidget) -> None:
    """Make F1 work in a window that has not bound it. A tool window shares its parent's shortcuts."""
    if window.property("offers_help") or window.windowType() not in (Qt.WindowType.Window, Qt.WindowType.Dialog):
        return
    window.setProperty("offers_help", True)
    owners = (each.parent() for each in window.findChildren(QAction, "help"))
    if not any(isinstance(owner, QWidget) and owner.window() is window for owner in owners):
        Keymap(window).bind("help", lambda: show_help(topic_of(window.focusWidget() or window), window))


def change_keys(parent: QWidget) -> None:
    from widgets.help.key_editor import show_key_editor

    show_key_editor(parent)
