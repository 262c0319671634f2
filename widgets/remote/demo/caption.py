"""Text that is large enough for an audience to read."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from widgets.kit.palettes import Tone
from widgets.kit.theme import Face, theme


class Caption(QWidget):
    """Wrapped plain text at `scale` times the usual size, or smaller if only then does it all fit."""

    def __init__(
        self,
        scale: float,
        face: Face = "body",
        tone: Tone = "text",
        align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignTop,
    ) -> None:
        super().__init__()
        self.text, self._scale, self._face, self._tone = "", scale, face, tone
        self._flags = int(align) | int(Qt.TextFlag.TextWordWrap)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def set(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.setAccessibleName(text)
            self.update()

    def _fitted_font(self) -> QFont:
        font = theme().sized_font(self._face, theme().font(self._face).pixelSize() * self._scale)
        while font.pixelSize() > 8:
            needs = QFontMetrics(font).boundingRect(self.rect(), self._flags, self.text)
            if needs.height() <= self.height() and needs.width() <= self.width():
                break
            font.setPixelSize(font.pixelSize() - 1)
        return font

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self._fitted_font())
            painter.setPen(theme().colour(self._tone))
            painter.drawText(self.rect(), self._flags, self.text)
