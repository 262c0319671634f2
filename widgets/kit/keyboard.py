"""Reads key presses alike on every keyboard layout, and keeps a held key from acting twice."""

import sys
from functools import cache

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QPlainTextEdit, QTextEdit, QWidget

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_MODIFIER_KEYS = (_Key.Key_Control, _Key.Key_Shift, _Key.Key_Alt, _Key.Key_Meta, _Key.Key_AltGr, _Key.Key_CapsLock)
_ACTING_KEYS = (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Escape)
_US_ROWS = ("QWERTYUIOP[]", "ASDFGHJKL;'", "ZXCVBNM,./")
# The US character at each physical key. Windows reports these scan codes, and X11 and Wayland the same plus 8.
_BY_SCAN_CODE = {first + n: key for first, row in zip((16, 30, 44), _US_ROWS, strict=True) for n, key in enumerate(row)}
_BY_MAC_KEY_CODE = dict(enumerate("ASDFHGZXCV BQWERYT123465=97-80]OU[IP LJ'K;\\,/NM."))
# For events that name no physical key, as those of on-screen keyboards may not.
_BY_RUSSIAN_LETTER = dict(zip("ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ", "".join(_US_ROWS), strict=False))
_FIRST_NON_LATIN = 0x370


def _us_character(event: QKeyEvent) -> str:
    if sys.platform == "darwin":  # A is 0, which is also what an event with no code has
        return _BY_MAC_KEY_CODE[code].strip() if 0 < (code := event.nativeVirtualKey()) < len(_BY_MAC_KEY_CODE) else ""
    return _BY_SCAN_CODE.get(event.nativeScanCode() - (0 if sys.platform == "win32" else 8), "")


def _is_non_latin(event: QKeyEvent) -> bool:
    return _FIRST_NON_LATIN <= event.key() < _Key.Key_Escape or event.text() >= chr(_FIRST_NON_LATIN)


def pressed_key(event: QKeyEvent) -> str:
    """The key as the table of actions writes it; empty for a modifier alone.

    A Latin character counts as itself, however it was typed. Any other counts as the US key in its place.
    """
    code, held, text = event.key(), event.modifiers(), event.text()
    if code in _MODIFIER_KEYS:
        return ""
    ctrl, alt, meta = (
        bool(held & each) for each in (_Modifier.ControlModifier, _Modifier.AltModifier, _Modifier.MetaModifier)
    )
    typed = text if len(text) == 1 and text.isprintable() and text != " " else ""
    if typed in ("[", "]", "/") and alt and (ctrl != (sys.platform == "darwin") or chr(min(code, 127)) != typed):
        return typed  # with AltGr, which Windows reports as Ctrl and Alt, or with a Mac's Option
    if code >= _Key.Key_Escape or code == _Key.Key_Space:
        key = (
            "Enter" if code == _Key.Key_Return else "Tab" if code == _Key.Key_Backtab else QKeySequence(code).toString()
        )
    else:
        key = (typed if not (ctrl or alt or meta) and typed else chr(code) if code else "").upper()
        if _is_non_latin(event):
            key = _us_character(event) or _BY_RUSSIAN_LETTER.get(key, key)
        elif key == "." and _us_character(event) == "/":  # a Russian layout has its full stop there
            key = "/"
    # Shift is part of typing a sign, and a letter is the same key in either case.
    shift = held & _Modifier.ShiftModifier and (len(key) > 1 or (key.isalpha() and (ctrl or alt or meta)))
    return key and "Ctrl+" * ctrl + "Alt+" * alt + "Shift+" * bool(shift) + "Meta+" * meta + key


def sequences(key: str) -> list[QKeySequence]:
    """Qt tells the keypad's Enter from the main one, which it calls Return."""
    return [QKeySequence(each) for each in dict.fromkeys((key.replace("Enter", "Return"), key))]


class KeyGuard(QObject):
    """Filters the keys of whichever widget has the focus. A filter on the application would slow every event."""

    def __init__(self) -> None:
        super().__init__()
        self._released = (0, 0)  # the last release: its scan code, and its time in milliseconds
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow)

    def _follow(self, before: QWidget | None, focus: QWidget | None) -> None:
        if before:
            before.removeEventFilter(self)
        if focus:
            focus.installEventFilter(self)

    def _is_unmarked_repeat(self, event: QKeyEvent) -> bool:
        """X11 repeats a key as a release and a press at one instant. Qt misses some such pairs on a busy computer."""
        code, time = self._released
        return not event.isAutoRepeat() and 0 < code == event.nativeScanCode() and 0 < time == event.timestamp()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.KeyRelease:
            self._released = event.nativeScanCode(), event.timestamp()
            return False
        if self._is_unmarked_repeat(event):
            event.accept()  # which keeps it from a shortcut too
            return True
        if event.type() == QEvent.Type.ShortcutOverride and watched.property("number") and _is_editing_chord(event):
            event.ignore()
            return True
        if event.type() != QEvent.Type.KeyPress:
            return False
        if event.isAutoRepeat() and not _may_repeat(watched, event):
            return True
        return _is_non_latin(event) and _trigger_chord(watched, event)


def _is_editing_chord(event: QKeyEvent) -> bool:
    """On X11 a line edit would keep these for editing. A number has no need of them, and windows do."""
    letters = (_Key.Key_D, _Key.Key_E, _Key.Key_K, _Key.Key_U)
    return event.modifiers() == _Modifier.ControlModifier and event.key() in letters


def _may_repeat(widget: QObject, event: QKeyEvent) -> bool:
    if isinstance(widget, QPlainTextEdit | QTextEdit):
        return True
    if isinstance(widget, QComboBox) and widget.property("sends"):
        return False
    return event.key() not in _ACTING_KEYS and (event.key() != _Key.Key_Space or isinstance(widget, QLineEdit))


def _trigger_chord(widget: QObject | None, event: QKeyEvent) -> bool:
    """Qt finds Ctrl+B on a Russian layout only if a Latin layout is installed beside it."""
    if len(key := pressed_key(event)) < 2:
        return False
    while isinstance(widget, QWidget):
        for action in widget.actions():
            if QKeySequence(key) in action.shortcuts():
                if action.autoRepeat() or not event.isAutoRepeat():
                    action.trigger()
                return True
        widget = None if widget.windowType() in (Qt.WindowType.Window, Qt.WindowType.Dialog) else widget.parentWidget()
    return False


@cache
def key_guard() -> KeyGuard:
    return KeyGuard()
