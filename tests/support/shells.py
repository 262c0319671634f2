"""The real shell for tests, and keys for whichever of its windows is in front."""

import sys
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from widgets.shell.shell import Shell

LAUNCH = [sys.executable, "-m", "widgets"]


@contextmanager
def running_shell():
    shell = Shell()
    try:
        yield shell
    finally:
        shell.close()
        QApplication.processEvents()
        shell.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def front(window):
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    QApplication.processEvents()
    return window


def focused():
    """Given no widget, QTest can abort the whole process."""
    assert QApplication.focusWidget(), "nothing has the focus"
    return QApplication.focusWidget()


def press(*keys):
    for key in keys:
        chord = QKeySequence(key)[0]
        QTest.keyClick(focused(), chord.key(), chord.keyboardModifiers())
        QApplication.processEvents()


def type_text(text):
    QTest.keyClicks(focused(), text)


def click(widget):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)
    QApplication.processEvents()
