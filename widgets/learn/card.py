"""The strip with a lesson's or a drill's words. It keeps its height, so the terminal beneath never shifts."""

import html
import re
from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from widgets.kit.bindings import key_of, with_present_keys
from widgets.kit.controls import Badge, Label, Meter, button
from widgets.kit.palettes import Tone
from widgets.kit.theme import theme
from widgets.post.window import TerminalWindow

_STRESS = re.compile(r"\*\*(.+?)\*\*")


class Prose(QScrollArea):
    """Wrapped text in which only **stress** is markup. It scrolls if it must."""

    def __init__(self, name: str) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.text = ""
        self._paragraphs: tuple[tuple[str, Tone], ...] = ()
        self._label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._label.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.setWidget(self._label)
        self._label.setAutoFillBackground(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setAccessibleName(name)
        self.verticalScrollBar().rangeChanged.connect(self._take_focus_to_scroll)
        theme().changed.connect(self._write)

    def set(self, *paragraphs: tuple[str, Tone]) -> None:
        paragraphs = tuple((with_present_keys(text), tone) for text, tone in paragraphs if text)
        if paragraphs != self._paragraphs:
            self._paragraphs = paragraphs
            self.text = " ".join(_STRESS.sub(r"\1", text) for text, _ in paragraphs)
            self.setAccessibleDescription(self.text)
            self.verticalScrollBar().setValue(0)
            self._write()

    def _write(self) -> None:
        size = f"font-size: {theme().text_size + 1}px;"
        lines = (
            f'<div style="{size} font-weight: 400; color: {theme().colour(tone).name()}">'
            + _STRESS.sub(r"<b>\1</b>", html.escape(text))
            + "</div>"
            for text, tone in self._paragraphs
        )
        self._label.setText("".join(lines))

    def _take_focus_to_scroll(self, _least: int, most: int) -> None:
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if most else Qt.FocusPolicy.NoFocus)


class Card(QWidget):
    """Left to right: where you are, what there is to know, what to do or how it went, and the buttons."""

    def __init__(self, window: TerminalWindow, name: str, topic: str, go_on: Callable[[], object]) -> None:
        super().__init__()
        self.post_window, self.post = window, window.post
        self.setAccessibleName(name)
        self.setProperty("help_topic", topic)
        self.where = Label(kind="small", tone="muted", elide=True)
        self.title = Label(kind="title", wrap=True)
        self.meter = Meter()
        self.said, self.asked = Prose("What there is to know"), Prose("What to do, and how it went")
        self.badge = Badge(solid=True)
        action = f"{name.lower()}.go-on"
        self.go = button("", go_on, tip=f"Go on (Enter, or {key_of(action)} from anywhere)", primary=True)
        self._left, self._well, self._right = QWidget(), QWidget(), QWidget()
        self.well_row = QHBoxLayout(self._well)
        self._buttons = QGridLayout(self._right)
        self._lay_out()
        window.add_strip(self)
        self.show()  # a window that is activated before its layout has shown the card gives the focus to its menu
        window.keymap.bind(action, self.go.click)
        self._enter = window.keymap.take_enter(self.go)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._offer_enter)
        self._fit()
        theme().changed.connect(self._fit)

    def add_button(self, action: str, text: str, run: Callable[[], object]) -> QPushButton:
        made = self.post_window.keymap.button(action, run, text)
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._buttons.addWidget(made, 1, self._buttons.count() - 1)
        return made

    def set_go(self, text: str, *, enabled: bool) -> None:
        """While it can be pressed it takes the focus, and when it cannot the order windows do."""
        self.go.setText(f"{text}  Enter" if enabled else text)
        self.go.setAccessibleName(text)
        if not enabled:
            self.post_window.selection.focus()
        self.go.setEnabled(enabled)
        if enabled:
            self.go.setFocus()
        self._offer_enter()

    def _offer_enter(self) -> None:
        """The button says Enter, so that presses it after a look at a panel too, unless a control has its own use."""
        has_own_use = isinstance(QApplication.focusWidget(), QAbstractButton | QComboBox | QLineEdit)
        self._enter.setEnabled(self.go.isEnabled() and not has_own_use)

    def set_badge(self, word: str, tone: Tone) -> None:
        self.badge.set(word, tone)
        self.update()

    def _lay_out(self) -> None:
        row, left, well = QHBoxLayout(self), QVBoxLayout(self._left), self.well_row
        row.setContentsMargins(12, 5, 10, 5)
        row.setSpacing(14)
        left.setContentsMargins(0, 2, 0, 5)
        left.setSpacing(2)
        for widget, share in ((self.where, 0), (self.title, 1), (self.meter, 0)):
            left.addWidget(widget, share)
        well.setContentsMargins(9, 1, 5, 1)
        well.setSpacing(9)
        well.addWidget(self.badge)
        well.addWidget(self.asked, 1)
        self._buttons.setContentsMargins(0, 0, 0, 0)
        self._buttons.setSpacing(5)
        self._buttons.addWidget(self.go, 0, 0, 1, -1)
        for part, share in ((self._left, 0), (self.said, 1), (self._well, 1), (self._right, 0)):
            row.addWidget(part, share)

    def _fit(self) -> None:
        self._left.setFixedWidth(theme().px(170))
        self._right.setFixedWidth(theme().px(156))
        self.setFixedHeight(theme().px(94))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(look.colour("outline")))
            painter.setBrush(look.colour("raised"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.tint(self.badge.tone))
            painter.drawRoundedRect(self._well.geometry(), 5, 5)
