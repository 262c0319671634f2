"""Drawing for the back of a room. A slide is laid out on 1280 by 720 and scaled to the screen."""

from collections.abc import Sequence
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from widgets.kit.palettes import Colour
from widgets.kit.text import fitting_name
from widgets.kit.theme import theme

WIDTH, HEIGHT, MARGIN = 1280, 720, 40
INNER = WIDTH - 2 * MARGIN
SMALLEST = 26  # pixels on 720 lines; nothing is set smaller
Box = tuple[float, float, float, float]
_ALIGN = {
    "left": Qt.AlignmentFlag.AlignLeft,
    "right": Qt.AlignmentFlag.AlignRight,
    "centre": Qt.AlignmentFlag.AlignHCenter,
}


class Canvas:
    """It keeps what it has written, for a screen reader."""

    def __init__(self, painter: QPainter) -> None:
        self.painter = painter
        self.written: list[str] = []

    def text(
        self,
        box: Box,
        text: str,
        size: int = SMALLEST,
        colour: Colour = "text",
        align: Literal["left", "right", "centre"] = "left",
        *,
        mono: bool = False,
        bold: bool = False,
        is_name: bool = False,
    ) -> None:
        """One line. If it is too long it is set up to a quarter smaller, and then ends in an ellipsis."""
        font = theme().sized_font("mono" if mono else "body", size)
        font.setWeight(QFont.Weight.Bold if bold else QFont.Weight.Medium)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        if (wide := QFontMetricsF(font).horizontalAdvance(text)) > box[2]:
            font.setPixelSize(max(SMALLEST, size * 3 // 4, int(size * box[2] / wide)))
        self.painter.setFont(font)
        self.painter.setPen(theme().colour(colour))
        metrics = QFontMetricsF(font)
        shown = fitting_name(text, lambda form: metrics.horizontalAdvance(form) <= box[2] + 1) if is_name else text
        shown = metrics.elidedText(shown, Qt.TextElideMode.ElideRight, box[2] + 1)
        flags = _ALIGN[align] | Qt.AlignmentFlag.AlignVCenter
        self.painter.drawText(
            QRectF(*box), int(flags) | int(Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine), shown
        )
        if text:
            self.written.append(text)

    def heading(self, title: str, about: str = "") -> None:
        self.text((MARGIN, 26, INNER, 62), title, 50, bold=True)
        self.text((MARGIN, 88, INNER, 42), about, 30, "muted")

    def fill(self, box: Box, colour: Colour = "panel", radius: float = 12) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(theme().colour(colour))
        self.painter.drawRoundedRect(QRectF(*box), radius, radius)

    def bar(self, box: Box, part: float, colour: Colour) -> None:
        left, top, width, height = box
        self.fill(box, "track", height / 2)
        if part > 0:
            self.fill((left, top, max(height, width * min(part, 1)), height), colour, height / 2)

    def line(self, points: Sequence[tuple[float, float]], colour: Colour, width: float = 3) -> None:
        self.painter.setPen(QPen(theme().colour(colour), width, j=Qt.PenJoinStyle.RoundJoin))
        self.painter.drawPolyline(QPolygonF([QPointF(*each) for each in points]))

    def shape(self, x: float, y: float, corners: Sequence[tuple[float, float]], colour: Colour) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(theme().colour(colour))
        self.painter.drawPolygon(QPolygonF([QPointF(x + across, y + down) for across, down in corners]))
