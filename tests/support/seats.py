"""The windows of a hosted floor for tests, opened as Join opens them and driven by keys and mouse."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QFileDialog, QLineEdit

from terminal.engine.setup import OFFICIAL
from tests.support.hosting import until
from tests.support.posts import Driver
from widgets.remote.seats import take_seat


def spin(condition, seconds=60):
    """Let the windows run until something is so."""
    return until(lambda: QApplication.processEvents() or condition(), seconds)


def pick(table, key):
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.row_rect(key).center())
    assert table.key == key


def choose(box, key):
    box.setCurrentIndex(box.findData(key))
    assert box.currentData() == key
    box.activated.emit(box.currentIndex())


def answer_file_dialog(window, path):
    (dialog,) = (each for each in window.findChildren(QFileDialog) if each.isVisible())
    dialog.fileSelected.emit(str(path))
    dialog.close()


def missed_by_tab(window):
    """The names of the controls on show that Tab never comes to."""
    reached = set()
    for _ in range(150):
        reached.add(window.focusWidget())
        window.focusNextChild()
    controls = (each for kind in (QAbstractButton, QComboBox, QLineEdit) for each in window.findChildren(kind))
    return [
        each.accessibleName()
        for each in controls
        if each.isVisible() and each.isEnabled() and each.focusPolicy() & Qt.FocusPolicy.TabFocus
        if each not in reached and not (isinstance(each, QAbstractButton) and each.group() and not each.isChecked())
    ]


class Room:
    def __init__(self, shell, host):
        self.shell, self.host = shell, host

    def sit(self, seat=OFFICIAL):
        host, link = self.host, self.host.link(seat)
        take_seat(self.shell, link)

        def settle():
            if link._channel.socket_open and not link.status.ended:
                host.settle(link)

        return Driver(self.shell.windows[-1], host.floor, call=host.call, settle=settle).show(1366, 768)
