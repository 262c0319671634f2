"""The top edge of the start screen."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QLabel, QPushButton, QWidget

import resources
from terminal.training.progress import LONGEST_NAME, trainees
from widgets.help.entry import show_help
from widgets.kit.bindings import tip_of
from widgets.kit.controls import Label, button, describe
from widgets.kit.theme import theme


class StartHeader(QWidget):
    trainee_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        look = theme()
        icon = QLabel()
        icon.setPixmap(QIcon(str(resources.path("icons", "pace-terminal.png"))).pixmap(look.px(36)))
        self._palette = button("", self._swap_palette, tip="Change between the dark and light themes")
        self._palette.setAccessibleName("Theme")
        self._name = ""
        self.trainee = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        describe(self.trainee, "Trainee", "Whose page this is. Type a new name and press Enter to begin a record.")
        self.trainee.setMinimumWidth(look.px(190))
        self.trainee.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.trainee.activated.connect(self._choose)
        if editor := self.trainee.lineEdit():
            editor.setMaxLength(LONGEST_NAME)
            editor.completer().setCompletionMode(
                QCompleter.CompletionMode.PopupCompletion
            )  # or "Al" would become "Alice"
            editor.editingFinished.connect(self._choose)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 12, 6)
        row.setSpacing(6)
        row.addWidget(icon)
        row.addWidget(Label("PACE Terminal", "title"))
        row.addSpacing(10)
        row.addWidget(Label("Learn to be a stock-exchange specialist", tone="muted", elide=True), 1)
        row.addWidget(Label("Trainee", tone="muted"))
        row.addWidget(self.trainee)
        row.addSpacing(14)
        for text, name, action, step in (
            ("A−", "Smaller text", "smaller-text", -1),
            ("A+", "Larger text", "larger-text", 1),
        ):
            row.addWidget(control := button(text, partial(_resize_text, step)))
            describe(control, name, tip_of(action, name))
        row.addWidget(self._palette)
        row.addWidget(button("About", lambda: show_help("about", self), tip="The licence, and what this is built on"))
        for each in self.findChildren(QPushButton):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, Enter must still start what the page offers
        look.changed.connect(self._name_other_palette)
        self._name_other_palette()

    def show_trainee(self, name: str) -> None:
        if name != self._name:
            self._name = name
            self.trainee.clear()
            self.trainee.addItems(list(dict.fromkeys((name, *trainees()))))
        self.trainee.setEditText(name)

    def _choose(self) -> None:
        if (name := self.trainee.currentText()) != self._name:
            self.trainee_chosen.emit(name.strip() or self._name)

    def _swap_palette(self) -> None:
        theme().set_palette(_other_palette())

    def _name_other_palette(self) -> None:
        self._palette.setText(f"{_other_palette().capitalize()} theme")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme().colour("raised"))


def _resize_text(step: int) -> None:
    theme().set_text_size(theme().text_size + step)


def _other_palette() -> str:
    return "light" if theme().palette.name == "dark" else "dark"
