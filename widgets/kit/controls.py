"""Small controls. Whatever they are given to show stays plain text."""

import html
from collections.abc import Callable
from typing import Literal

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLabel,
    QPushButton,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QWidget,
)

from widgets.kit.palettes import Tone
from widgets.kit.text import lay_out, lay_out_within, text_width
from widgets.kit.theme import theme

Kind = Literal["body", "small", "strong", "heading", "title", "display", "mono", "figure", "clock"]


def plain_tip(text: str) -> str:
    """A tooltip that shows this text as it is, wrapped. Qt would guess whether it is HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def describe(widget: QWidget, name: str, tip: str = "") -> None:
    """Give a control its accessible name and its tooltip."""
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(tip)
    widget.setToolTip(plain_tip(tip))


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the stylesheet selects on. Qt does not look again unless told."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def is_enter(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def button(
    text: str,
    on_click: Callable[[], object] | None = None,
    *,
    tip: str = "",
    primary: bool = False,
    quiet: bool = False,
) -> QPushButton:
    theme()
    made = QPushButton(text.replace("&", "&&"))
    made.setProperty("primary", primary)
    made.setProperty("quiet", quiet)
    made.setAutoDefault(True)  # so that Enter presses it while it has the focus, outside a dialog too
    describe(made, text, tip)
    if on_click:
        made.clicked.connect(lambda: on_click())
    return made


class Label(QLabel):
    """Plain text. With `elide` it takes the room it is given and ends in an ellipsis, with the whole as its tooltip."""

    def __init__(
        self,
        text: str = "",
        kind: Kind = "body",
        tone: Tone = "text",
        *,
        wrap: bool = False,
        elide: bool = False,
        tip: str = "",
    ) -> None:
        super().__init__()
        theme()
        self._elide, self._tip, self._tone, self._text = elide, tip, tone, ""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("kind", kind)
        self.setProperty("tone", tone)
        self.setWordWrap(wrap)
        self.setToolTip(plain_tip(tip))
        if elide:
            self.start_eliding()
        self.set(text)

    def start_eliding(self) -> None:
        self._elide = True
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def set(self, text: str, tone: Tone | None = None) -> None:
        """Cheap when nothing changed, so it may be called every frame."""
        if text != self._text:
            self.setText(text)
        if tone and tone != self._tone:
            self._tone = tone
            if self._elide:
                self.update()
            else:
                restyle(self, "tone", tone)

    def first_that_fits(self, *texts: str) -> str:
        """Or else the last of them."""
        return next(filter(self.fits, texts[:-1]), texts[-1])

    def fits(self, text: str) -> bool:
        return text_width(text, QFont(self.font())) <= self.contentsRect().width()

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        self._text = text
        if not self._elide:
            super().setText(text)
            return
        # Its size does not depend on its text, so spare the window the new layout that QLabel would ask for.
        self.setAccessibleName(text)
        self.setToolTip(plain_tip(self._tip or text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._elide:
            super().paintEvent(event)
            return
        if not self._text:
            return
        space = self.contentsRect()
        with QPainter(self) as painter:
            painter.setPen(theme().colour(self._tone))
            lay_out_within(self._text, QFont(self.font()), space.width()).paint(painter, space, self.alignment())


def paint_rounded(widget: QWidget, colour: QColor, radius: int) -> None:
    """Fill a widget's whole rectangle."""
    with QPainter(widget) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(widget.rect(), radius, radius)


def badge_width(text: str) -> int:
    return text_width(text, theme().font("badge")) + theme().px(14)


def paint_badge(painter: QPainter, box: QRectF, text: str, tone: Tone, *, solid: bool = False) -> None:
    look = theme()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(look.faint(tone, 90))
    painter.setBrush(look.colour(tone) if solid else look.tint(tone))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
    painter.setFont(look.font("badge"))
    painter.setPen(look.colour("on_accent" if solid else tone))
    lay_out(text, look.font("badge")).paint(painter, box, Qt.AlignmentFlag.AlignCenter)


class Badge(QLabel):
    """A word on a coloured pill. With no text it takes no room."""

    def __init__(self, text: str = "", tone: Tone = "muted", *, solid: bool = False) -> None:
        super().__init__()
        self.tone, self._solid = tone, solid
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def set(self, text: str, tone: Tone | None = None) -> None:
        self.setText(text)
        if tone and tone != self.tone:
            self.tone = tone
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(badge_width(self.text()) + 4 if self.text() else 0, theme().px(20))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_badge(painter, QRectF(self.rect()), self.text(), self.tone, solid=self._solid)


class Meter(QWidget):
    """A thin bar, in one piece or in several."""

    def __init__(self) -> None:
        super().__init__()
        self._state: tuple[float, int, Tone] = (0, 1, "accent")
        self.setFixedHeight(6)

    def set(self, part: float, tone: Tone, pieces: int = 1) -> None:
        if (part, pieces, tone) != self._state:
            self._state = part, pieces, tone
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        part, pieces, tone = self._state
        each = self.width() / pieces
        gap = min(3, each / 4) if pieces > 1 else 0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colour, length in ((theme().colour("track"), 1.0), (theme().colour(tone), part)):
                painter.setClipRect(QRectF(0, 0, self.width() * length, self.height()))
                painter.setBrush(colour)
                for piece in range(pieces):
                    painter.drawRoundedRect(QRectF(piece * each, 0, each - gap, self.height()), 3, 3)


class Switch(QAbstractButton):
    """On or off. `clicked` is the user's doing; `setChecked` shows a state without it."""

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__()
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        describe(self, name, tip)

    def sizeHint(self) -> QSize:
        return QSize(theme().px(36), theme().px(20))

    def paintEvent(self, event: QPaintEvent) -> None:
        look, on = theme(), self.isChecked()
        box = QRectF(self.rect()).adjusted(1, 1, -1, -1)
        radius = box.height() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.55)
            edge = look.colour("text" if self.hasFocus() else "good" if on else "outline")
            painter.setPen(QPen(edge, 2 if self.hasFocus() else 1))
            painter.setBrush(look.colour("good" if on else "track"))
            painter.drawRoundedRect(box, radius, radius)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.colour("on_accent" if on else "muted"))
            left = box.right() - 2 * radius if on else box.left()
            painter.drawEllipse(QRectF(left + 3, box.top() + 3, 2 * radius - 6, 2 * radius - 6))


class Choice(QComboBox):
    """A drop-down list of keyed options. `activated` is the user's doing; the wheel never changes it by accident."""

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__()
        self._options: dict[str, str] = {}
        self._has_opened = False  # Qt makes the list only when it is asked for
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(2)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        describe(self, name, tip)

    def offer(self, options: dict[str, str], chosen: str) -> None:
        """Show these texts, by key. An open list is left alone, so that nothing moves under the pointer."""
        same = list(options.items()) == list(self._options.items())
        if (same and chosen == self.currentData()) or (self._has_opened and self.view().isVisible()):
            return
        if not same:
            self._options = options
            self.clear()
            for key, text in options.items():
                self.addItem(text, key)
        self.setCurrentIndex(self.findData(chosen))

    def paintEvent(self, event: QPaintEvent) -> None:
        """As Qt paints it, but a text that is too long loses its brackets, or else ends in an ellipsis."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box, field = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        space = self.style().subControlRect(box, option, field, self).width()
        metrics = self.fontMetrics()
        if metrics.horizontalAdvance(option.currentText) > space:
            short = option.currentText.partition(" (")[0].rstrip()
            option.currentText = metrics.elidedText(short, Qt.TextElideMode.ElideRight, space)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self._has_opened = True
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + theme().px(28))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
