"""What a table is declared with and filled with, and how one cell is painted."""

from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple, get_args

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QStaticText

from widgets.kit.controls import badge_width, paint_badge
from widgets.kit.palettes import Tone
from widgets.kit.text import fitting_name
from widgets.kit.theme import Face, theme

Align = Literal["left", "right", "centre"]
_KEPT_TEXTS = 4000
_LONGEST_FIGURE = 14
_LONGEST_NAME = 24  # beyond this, a name has only the room that the other columns can spare
_PLAIN = Qt.TextFormat.PlainText


class Column(NamedTuple):
    title: str
    width: float  # the least, in digits
    tip: str = ""
    align: Align = "left"
    mono: bool = False
    stretch: int = 0  # its share of spare room
    optional: bool = False  # left out when the table is too narrow, the last first
    grows_to: float = 0  # it widens to fit its text, up to so many digits
    is_name: bool = False  # a text that is too long keeps its last word
    wants: float = 0  # the digits of its longest name, which the table measures


def number(title: str, width: float, tip: str = "", *, stretch: int = 0, optional: bool = False) -> Column:
    """A column of figures: right-aligned, in the fixed-width font. One that does not stretch widens to fit them."""
    return Column(title, width, tip, "right", True, stretch, optional, 0 if stretch else _LONGEST_FIGURE)


def names(title: str, width: float, tip: str = "", *, stretch: int = 0) -> Column:
    """A column that widens to fit people's names."""
    return Column(title, width, tip, stretch=stretch, grows_to=_LONGEST_NAME, is_name=True)


def column_widths(columns: Sequence[Column], least: Sequence[int], wanted: Sequence[int], space: int) -> list[int]:
    """0 for an optional column that is left out. All shrink together only if those that stretch cannot give enough."""
    widths = dict(enumerate(least))
    for index in reversed(range(len(columns))):
        if columns[index].optional and sum(widths.values()) > space:
            del widths[index]
    spare = space - sum(widths.values())
    for index in widths:
        extra = max(0, min(spare, wanted[index] - widths[index]))
        widths[index], spare = widths[index] + extra, spare - extra
    shares = {index: columns[index].stretch for index in widths}
    halved = (2 * spare * share < -widths[index] * sum(shares.values()) for index, share in shares.items())
    if not any(shares.values()) or any(halved):
        shares = dict(widths)
    total = sum(shares.values())
    return [widths[index] + spare * shares[index] // total if index in widths else 0 for index in range(len(columns))]


class Cell(NamedTuple):
    text: str = ""
    tone: Tone = "text"
    badge: str = ""  # a pill before the text
    badge_tone: Tone = "muted"
    meter: float | None = None  # a countdown or progress bar beside the text, 0 to 1
    depth: float = 0  # a bar behind the text, 0 to 1; negative grows from the right; in `badge_tone`
    strong: bool = False
    wide: bool = False  # it also takes the next column, whose cell is left empty
    brief: str = ""  # shown in place of a text that is too long


class Row(NamedTuple):
    key: Hashable
    cells: tuple[Cell | str, ...]
    tint: Tone | None = None
    tip: str = ""
    selectable: bool = True
    gone: bool = False  # the trace of a row that left from under the pointer


def spoken(cell: Cell | str) -> str:
    return cell if isinstance(cell, str) else f"{cell.badge} {cell.text}".strip()


class CellPainter:
    """Laying text out costs more than drawing it, so each text is laid out once."""

    def __init__(self) -> None:
        self._texts: dict[tuple[str, Face, int], tuple[QStaticText, float, float]] = {}
        self._look = look = theme()
        self._metrics = {face: QFontMetricsF(look.font(face)) for face in get_args(Face)}
        self.digit = self._metrics["mono"].horizontalAdvance("0")
        self.pad = look.px(5)
        self.begin()

    def begin(self) -> None:
        """Forget what font and pen the painter has: call it for each new painter."""
        self._face: Face | None = None
        self._tone: Tone | None = None

    def paint(self, painter: QPainter, cell: Cell | str, column: Column, box: tuple[int, int, int, int]) -> None:
        look = self._look
        left, top, width, height = box
        left, width = left + self.pad, width - 2 * self.pad
        face: Face = "mono" if column.mono else "body"
        if isinstance(cell, str):
            if not column.is_name:
                self.text(painter, cell, face, "text", column.align, (left, top, width, height))
                return
            cell = Cell(cell)
        if cell.depth:
            self._depth(painter, cell, QRectF(left - 2, top + 3, width + 4, height - 6))
        if cell.meter is not None:
            self._meter(
                painter, cell.meter, cell.tone, QRectF(left, top + height / 2 - 3.5, width - 5.5 * self.digit, 7)
            )
        if cell.badge:
            wide, tall = min(badge_width(cell.badge), width + self.pad), min(look.px(18), height - 2)
            paint_badge(painter, QRectF(left, top + (height - tall) // 2, wide, tall), cell.badge, cell.badge_tone)
            left, width = left + wide + self.pad, width - wide - self.pad
        if cell.meter is not None or cell.badge:
            self.begin()
        if cell.strong and not column.mono:
            face = "strong"
        text = cell.brief if cell.brief and self._is_cut(cell.text, face, width) else cell.text
        if column.is_name:
            text = fitting_name(text, lambda form: not self._is_cut(form, face, width))
        self.text(painter, text, face, cell.tone, column.align, (left, top, width, height))

    def text(
        self, painter: QPainter, text: str, face: Face, tone: Tone, align: Align, box: tuple[int, int, int, int]
    ) -> None:
        left, top, width, height = box
        if not text or width <= 0:
            return
        laid, wide, tall = self._texts.get((text, face, width)) or self._lay_out(text, face, width)
        spare = 0 if align == "left" else width - wide if align == "right" else (width - wide) / 2
        if face != self._face:
            self._face = face
            painter.setFont(self._look.font(face))
        if tone != self._tone:
            self._tone = tone
            painter.setPen(self._look.colour(tone))
        painter.drawStaticText(round(left + spare), round(top + (height - tall) / 2), laid)

    def digits_for(self, cell: Cell | str, column: Column) -> float:
        """The width that shows a cell's text, or its brief form, whole. 0 for one that is more than text."""
        if isinstance(cell, str):
            cell = Cell(cell)
        elif cell.wide or cell.badge or cell.meter is not None:
            return 0
        text = cell.brief or cell.text
        if column.mono:
            return len(text)
        return self._metrics["strong" if cell.strong else "body"].horizontalAdvance(text) / self.digit

    def _is_cut(self, text: str, face: Face, width: int) -> bool:
        return (self._texts.get((text, face, width)) or self._lay_out(text, face, width))[0].text() != text

    def _lay_out(self, text: str, face: Face, width: int) -> tuple[QStaticText, float, float]:
        if len(self._texts) > _KEPT_TEXTS:
            self._texts.clear()
        metrics, shown, space = self._metrics[face], text.replace("\n", " "), width + self.pad / 2
        wide = len(shown) * self.digit if face == "mono" and shown.isascii() else metrics.horizontalAdvance(shown)
        if wide > space:
            shown = metrics.elidedText(shown, Qt.TextElideMode.ElideRight, space)
            wide = metrics.horizontalAdvance(shown)
        laid = QStaticText(shown)
        laid.setTextFormat(_PLAIN)
        kept = self._texts[text, face, width] = (laid, wide, metrics.height())
        return kept

    def _depth(self, painter: QPainter, cell: Cell, box: QRectF) -> None:
        length = max(3, box.width() * min(abs(cell.depth), 1))
        colour = self._look.faint(cell.badge_tone, 64)
        left = box.left() if cell.depth > 0 else box.right() - length
        painter.fillRect(QRectF(left, box.top(), length, box.height()).toRect(), colour)

    def _meter(self, painter: QPainter, part: float, tone: Tone, box: QRectF) -> None:
        if box.width() >= box.height():
            self._pill(painter, box, 3.5, self._look.colour("track"))
            box.setWidth(max(box.height(), box.width() * min(part, 1)))
            self._pill(painter, box, 3.5, self._look.colour(tone))

    @staticmethod
    def _pill(painter: QPainter, box: QRectF, radius: float, colour: QColor) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(box, radius, radius)
