"""A titled card."""

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from widgets.kit.controls import Label
from widgets.kit.palettes import Ground, Tone
from widgets.kit.text import text_width
from widgets.kit.theme import theme

_RADIUS = 6
_SPARE = 40  # the most room that a title keeps beyond its text


class _Title(Label):
    """It keeps its width for a text that is a little shorter, or each change of stock would lay its bar out again."""

    def __init__(self, text: str, tip: str) -> None:
        self._room = 0
        super().__init__(text, "heading", elide=True, tip=tip)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)

    def setText(self, text: str) -> None:
        super().setText(text)
        if self._room and self._refit():
            self.updateGeometry()

    def _refit(self) -> bool:
        needed, room = text_width(self.text(), QFont(self.font())) + 1, self._room
        if not needed <= room <= needed + _SPARE:
            self._room = needed
        return self._room != room

    def sizeHint(self) -> QSize:
        self.ensurePolished()
        self._refit()
        return QSize(self._room, self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class TitleBar(QWidget):
    """A heading, a hint at the right, and room in `row` for small controls."""

    def __init__(self, title: str, hint: str, tip: str) -> None:
        super().__init__()
        self.title = _Title(title, tip)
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


def paint_card(
    card: QWidget, bar: QWidget, event: QPaintEvent, edge: Tone | None = None, ground: Ground | None = None
) -> None:
    """The frame of a panel, with a raised band behind its title bar, and `ground` behind its corners."""
    look, whole, band = theme(), card.rect(), bar.height()
    with QPainter(card) as painter:
        painter.fillRect(_RADIUS, 0, whole.width() - 2 * _RADIUS, band, look.colour("raised"))
        painter.fillRect(whole.adjusted(_RADIUS, band, -_RADIUS, 0), look.colour("panel"))
        # Curves are slow, so they are drawn only at the rim, and only if that is to be painted.
        rim = event.region().subtracted(whole.adjusted(_RADIUS, 1, -_RADIUS, -1))
        if rim.isEmpty():
            return
        painter.setClipRegion(rim)
        if ground:
            painter.fillRect(whole, look.colour(ground))
        fill = QLinearGradient(0, band - 0.01, 0, band)
        fill.setStops([(0, look.colour("raised")), (1, look.colour("panel"))])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(fill)
        painter.setPen(look.colour(edge or "border"))
        painter.drawRoundedRect(QRectF(whole).adjusted(0.5, 0.5, -0.5, -0.5), _RADIUS, _RADIUS)


class Panel(QWidget):
    """Put the contents in `body`. Titles are written in capitals by the caller, as "MY STOCKS"."""

    def __init__(
        self, title: str, hint: str = "", *, tip: str = "", help_topic: str = "", padded: bool = False
    ) -> None:
        theme()  # styling the application sends events that a half-made panel cannot take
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

    def focusNextPrevChild(self, forward: bool, /) -> bool:
        """Qt tabs away from a control that is disabled under the keys, which would land them in another panel."""
        left, home = self.focusWidget(), self.focusProxy()
        if left and not left.isEnabled() and home and home.isEnabled() and home.isVisible():
            home.setFocus()
            return True
        return super().focusNextPrevChild(forward)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self.bar.updateGeometry()
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.bar.parentWidget() is self:  # a dock takes the bar, and draws the frame around both
            paint_card(self, self.bar, event)
