"""Text that is laid out once, however often it is measured and painted. Laying out costs more than drawing."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QStaticText, QTransform

_Flag = Qt.AlignmentFlag
_ACROSS = {_Flag.AlignRight: 1, _Flag.AlignHCenter: 0.5}
_DOWN = {_Flag.AlignBottom: 1, _Flag.AlignVCenter: 0.5}


class LaidText(NamedTuple):
    static: QStaticText
    width: float
    height: float

    def paint(self, painter: QPainter, box: QRect | QRectF, align: Qt.AlignmentFlag) -> None:
        """The painter must have the font that it was laid out in."""
        across, down = _spare_room(align)
        left, top = box.x() + across * (box.width() - self.width), box.y() + down * (box.height() - self.height)
        painter.drawStaticText(QPointF(left, top), self.static)


@lru_cache
def _spare_room(align: Qt.AlignmentFlag) -> tuple[float, float]:
    """How much of the spare room goes to the left of a text, and above it."""
    return _ACROSS.get(align & _Flag.AlignHorizontal_Mask, 0), _DOWN.get(align & _Flag.AlignVertical_Mask, 0)


@lru_cache(maxsize=600)
def _advance(text: str, font: QFont) -> float:
    return QFontMetricsF(font).horizontalAdvance(text)


def text_width(text: str, font: QFont) -> int:
    return int(_advance(text, font) + 0.5)


@lru_cache(maxsize=600)
def lay_out(text: str, font: QFont, wrap_at: int = 0) -> LaidText:
    """On one line, unless there is a width to wrap at. The font is a key, so it must not be changed afterwards."""
    line = text.replace("\n", "\N{LINE SEPARATOR}" if wrap_at else " ")
    static = QStaticText(line)
    static.setTextFormat(Qt.TextFormat.PlainText)
    if wrap_at:
        static.setTextWidth(wrap_at)
    static.prepare(QTransform(), font)
    size = static.size()
    return LaidText(static, wrap_at or size.width(), size.height())


def lay_out_within(text: str, font: QFont, width: int) -> LaidText:
    """On one line, which ends in an ellipsis if it must."""
    whole = lay_out(text, font)
    return whole if int(whole.width + 0.5) <= width else lay_out(_elided(text, font, width), font)


@lru_cache
def _elided(text: str, font: QFont, width: int) -> str:
    return QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, width)


def fitting_name(name: str, fits: Callable[[str], bool]) -> str:
    """The fullest form of a name that fits, or else its shortest. The family name, at its end, is the last to go."""
    if fits(name) or len(words := name.split()) < 2:
        return name
    indent, first, *rest = name[: name.index(words[0])], *words
    forms = [f"{indent}{first} … {' '.join(rest[dropped:])}" for dropped in range(1, len(rest))]
    initialled = f"{indent}{first[0]}. {rest[-1]}" if first[0].isalpha() and len(first) > 2 else name
    return next(filter(fits, forms), initialled)
