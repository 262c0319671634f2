"""A titled card."""

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from widgets.kit.controls import Label
from widgets.kit.palettes import Tone
from widgets.kit.theme import theme

_RADIUS = 6


class TitleBar(QWidget):
    """A heading, a hint at the right, and room in `row` for small controls."""

    def __init__(self, title: str, hint: str, tip: str) -> None:
        super().__init__()
        self.title = Label(title, "heading", tip=tip)
        self.hint = Label(hint, "small", "muted", elide=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(10, 1, 10, 0)
        self.row.setSpacing(8)
        self.row.addWidget(self.title)
        self.row.addWidget(self.hint, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def stretch_title(self) -> None:
        """For a long or changing title: it takes the hint's room, and ends in an ellipsis if it must."""
        self.hint.hide()
        self.title.start_eliding()
        self.row.setStretchFactor(self.title, 1)

    def sizeHint(self) -> QSize:
        return QSize(theme().px(120), theme().px(27))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


def paint_card(card: QWidget, bar: QWidget, edge: Tone | None, *, thick: bool = False) -> None:
    """The frame of a panel, with a raised band behind its title bar."""
    look, box = theme(), QRectF(card.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
    with QPainter(card) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(look.colour("panel"))
        painter.drawRoundedRect(box, _RADIUS, _RADIUS)
        painter.setClipRect(0, 0, card.width(), bar.geometry().bottom() + 1)
        painter.setBrush(look.colour("raised"))
        painter.drawRoundedRect(box, _RADIUS, _RADIUS)
        painter.setClipping(False)
        painter.setPen(QPen(look.colour(edge or "border"), 3 if thick else 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(box, _RADIUS, _RADIUS)


class Panel(QWidget):
    """Put the contents in `body`. Titles are written in capitals by the caller, as "MY STOCKS"."""

    def __init__(
        self, title: str, hint: str = "", *, tip: str = "", help_topic: str = "", padded: bool = False
    ) -> None:
        super().__init__()
        self.bar = TitleBar(title, hint, tip)
        self.body = QVBoxLayout()
        margin = 8 if padded else 0
        self.body.setContentsMargins(margin + 2, margin, margin + 2, margin + 3)
        self.body.setSpacing(6 if padded else 0)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(0)
        whole.addWidget(self.bar)
        whole.addLayout(self.body, 1)
        self.setAccessibleName(title.capitalize())
        if help_topic:
            self.setProperty("help_topic", help_topic)

    def set_title(self, title: str) -> None:
        self.bar.title.set(title)

    def set_hint(self, hint: str, tone: Tone = "muted") -> None:
        self.bar.hint.set(hint, tone)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self.bar.updateGeometry()
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.bar.parentWidget() is self:  # a dock takes the bar, and draws the frame around both
            paint_card(self, self.bar, None)
