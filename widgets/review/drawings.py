"""The scorecard's pictures: the total as a ring, and profit through the floor."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from terminal.review.chart import Axes, Series, axes_for, series_of, spread_out
from terminal.review.scorecard import Scorecard
from terminal.review.wording import SERIES
from widgets.kit.controls import describe, paint_badge
from widgets.kit.palettes import Tone
from widgets.kit.text import fitting_name, text_width
from widgets.kit.theme import theme

PART_TONES: dict[str, Tone] = {"compliance": "buy", "service": "good", "profit": "sell", "risk": "shadow"}
_LINES: dict[str, tuple[Tone, float, Qt.PenStyle]] = {
    "profit": ("buy", 2, Qt.PenStyle.SolidLine),
    "spread": ("good", 1, Qt.PenStyle.SolidLine),
    "inventory": ("sell", 1, Qt.PenStyle.DotLine),
    "robot": ("muted", 1, Qt.PenStyle.DashLine),
}
_TURN = 360 * 16  # Qt's angles are in sixteenths of a degree
_CENTRE = Qt.AlignmentFlag.AlignCenter


def paint_ring(painter: QPainter, box: QRectF, thick: float, arcs: Iterable[tuple[Tone, float]]) -> None:
    """Each arc is a share of the whole turn, clockwise from the top."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(theme().colour("track"), thick))
    painter.drawEllipse(box)
    angle = _TURN / 4
    for tone, share in arcs:
        painter.setPen(QPen(theme().colour(tone), thick, c=Qt.PenCapStyle.FlatCap))
        painter.drawArc(box, round(angle), -round(_TURN * share))
        angle -= _TURN * share


class Ring(QWidget):
    """A total, with an arc for each of its parts."""

    def __init__(self, caption: str) -> None:
        super().__init__()
        self.caption = caption
        self.text = ""
        self._points: Mapping[str, float] = {}
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(theme().px(80), theme().px(100))

    def show_card(self, card: Scorecard | None, caption: str = "") -> None:
        self.show_total(card.total if card else None, card.points if card else None, caption)

    def show_total(self, total: float | None, points: Mapping[str, float] | None = None, caption: str = "") -> None:
        """Without its parts, a total has one plain arc."""
        self.text, self._points = ("–", {}) if total is None else (f"{total:.1f}", points or {"": total})
        self.caption = caption or self.caption
        describe(self, f"{self.caption}: {self.text} out of 100", "Each arc is the part of the same colour below")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look, under = theme(), theme().px(22)
        size = min(self.width(), self.height() - under, look.px(230))
        thick, top = size / 12, (self.height() - under - size) / 2
        box = QRectF((self.width() - size) / 2, top, size, size).adjusted(thick, thick, -thick, -thick)
        with QPainter(self) as painter:
            arcs = ((PART_TONES.get(part, "muted"), points / 100) for part, points in self._points.items())
            paint_ring(painter, box, thick, arcs)
            painter.setFont(look.sized_font("mono", max(8, size / 5), bold=True))
            painter.setPen(look.colour("text"))
            painter.drawText(box, _CENTRE, self.text)
            painter.setFont(look.font("strong"))
            caption = fitting_name(self.caption, lambda form: text_width(form, look.font("strong")) <= self.width())
            caption = painter.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(QRectF(0, top + size, self.width(), under), _CENTRE, caption)


class ProfitChart(QWidget):
    chosen = Signal(object)  # the time that was clicked

    def __init__(self) -> None:
        super().__init__()
        self.series: Series = {}
        self._axes = Axes(0, 1, 0, 1, [], [])
        self._moments: list[int] = []
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        describe(self, "Profit and loss through the floor", "Click a moment to replay it")

    def show_card(self, card: Scorecard, robot: Scorecard | None) -> None:
        self.series = series_of(card, robot)
        self._axes, self._moments = axes_for(self.series), [moment.time for moment in card.moments]
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(theme().px(420), theme().px(130))

    def _plot(self) -> QRectF:
        look = theme()
        labels = max(QFontMetrics(look.font("mono-small")).horizontalAdvance(text) for _, text in self._axes.levels)
        return QRectF(self.rect()).adjusted(look.px(22), look.px(46), -labels - look.px(20), -look.px(24))

    def _point(self, plot: QRectF, time: int, amount: int) -> QPointF:
        start, end, low, high, *_ = self._axes
        x, y = (time - start) / (end - start), (amount - low) / (high - low)
        return QPointF(plot.left() + plot.width() * x, plot.bottom() - plot.height() * y)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            plot, axes = self._plot(), self._axes
            self.chosen.emit(
                axes.start + round((axes.end - axes.start) * (event.position().x() - plot.left()) / plot.width())
            )

    def paintEvent(self, event: QPaintEvent) -> None:
        look, plot = theme(), self._plot()
        with QPainter(self) as painter:
            self._paint_scales(painter, plot)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(look.font("small"))
            left = plot.left()
            for name in reversed(self.series):
                painter.setPen(_pen(name))
                painter.drawLine(QPointF(left, look.px(14)), QPointF(left + 20, look.px(14)))
                painter.setPen(look.colour("muted"))
                painter.drawText(QPointF(left + 26, look.px(18)), SERIES[name])
                left += painter.fontMetrics().horizontalAdvance(SERIES[name]) + 46
            for name, line in self.series.items():
                painter.setPen(_pen(name))
                painter.drawPolyline(QPolygonF([self._point(plot, *corner) for corner in line]))
            places, size = [self._point(plot, time, 0).x() for time in self._moments], look.px(16)
            for number, (x, label) in enumerate(zip(places, spread_out(places, size + 1), strict=True), 1):
                painter.setPen(QPen(look.colour("warn"), 1, Qt.PenStyle.DotLine))
                painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
                paint_badge(
                    painter, QRectF(label - size / 2, plot.top() - size, size, size), str(number), "warn", solid=True
                )

    def _paint_scales(self, painter: QPainter, plot: QRectF) -> None:
        look, axes = theme(), self._axes
        painter.setFont(look.font("mono-small"))
        for amount, text in axes.levels:
            start = self._point(plot, axes.start, amount)
            painter.setPen(look.colour("border" if amount else "outline"))
            painter.drawLine(start, QPointF(plot.right(), start.y()))
            painter.setPen(look.colour("muted"))
            flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(QRectF(0, start.y() - 15, self.width() - 10, 30), flags, text)
        for time, text in axes.times:
            wide = painter.fontMetrics().horizontalAdvance(text)
            painter.drawText(QPointF(max(2, self._point(plot, time, 0).x() - wide / 2), self.height() - 5), text)


def _pen(series: str) -> QPen:
    tone, width, style = _LINES[series]
    return QPen(theme().colour(tone), width, style)
