"""Who gets what as the order grows: a band for each party, hatched where the shares are handled by hand."""

import numpy as np
import pyqtgraph as pg
import PySide6  # noqa: F401 - pyqtgraph uses whichever Qt is loaded
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QGraphicsPathItem, QWidget

from terminal.review.lab.trial import BOOK, Growth, Share
from widgets.kit.controls import describe
from widgets.kit.palettes import Tone
from widgets.kit.plots import ThemedPlot
from widgets.kit.theme import theme

_TONES: tuple[Tone, ...] = ("good", "shadow", "sell", "warn", "bad", "muted")


def tone_of(share: Share, parties: list[str]) -> Tone:
    return "buy" if share.party == BOOK else _TONES[parties.index(share.party) % len(_TONES)]


def _brush(share: Share, tone: Tone) -> QBrush:
    colour = theme().colour(tone).toRgb()
    if share.by_hand:
        return QBrush(colour, Qt.BrushStyle.BDiagPattern)
    colour.setAlpha(150)
    return QBrush(colour)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[str, Share, Tone]] = []

    def show_shares(self, growth: Growth, parties: list[str]) -> None:
        self.entries = [
            (f"{share.party} by hand" if share.by_hand else share.party, share, tone_of(share, parties))
            for share in growth.shares
        ]
        describe(self, "Key", ", ".join(text for text, *_ in self.entries))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, theme().px(20))

    def paintEvent(self, event: QPaintEvent) -> None:
        look, left = theme(), 2.0
        with QPainter(self) as painter:
            painter.setFont(look.font("small"))
            for text, share, tone in self.entries:
                painter.setPen(look.colour(tone))
                painter.setBrush(_brush(share, tone))
                painter.drawRect(QRectF(left, self.height() // 2 - 5, 14, 10))
                painter.setPen(look.colour("text"))
                painter.drawText(QRectF(left + 19, 0, self.width(), self.height()), Qt.AlignmentFlag.AlignVCenter, text)
                left += painter.fontMetrics().horizontalAdvance(text) + 33


class GrowthPlot(ThemedPlot):
    sized = Signal(int)  # the size under the pointer, while it is pressed

    def __init__(self) -> None:
        super().__init__("Who gets what as the order grows", "Click or drag to set the order's size")
        self.growth = Growth(1, [], {})
        self._parties: list[str] = []
        self._bands: list[QGraphicsPathItem] = []
        self._lot = 1
        self.setAntialiasing(True)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.setMinimumSize(120, 70)
        self.getPlotItem().layout.setContentsMargins(0, 6, 0, 0)
        self.marker = pg.InfiniteLine()
        self.refused = pg.TextItem(anchor=(0, 1))
        for each in (self.marker, self.refused):
            each.setZValue(10)
            self.addItem(each, ignoreBounds=True)
        self.restyle()

    def sizeHint(self) -> QSize:
        return QSize(theme().px(300), theme().px(160))

    def restyle(self) -> None:
        super().restyle()
        look = theme()
        for name in ("left", "bottom"):
            self.getAxis(name).setStyle(tickLength=3, hideOverlappingLabels=False)
        self.marker.setPen(pg.mkPen(look.colour("text"), style=Qt.PenStyle.DashLine))
        self.refused.setFont(look.font("small"))
        self.refused.setColor(look.colour("muted"))
        self._draw()

    def show_growth(self, growth: Growth, parties: list[str], shares: int, lot: int) -> None:
        self.marker.setValue(shares)
        self._lot = lot
        if (growth, parties) != (self.growth, self._parties):
            self.growth, self._parties = growth, parties
            self._draw()

    def _draw(self) -> None:
        top, sizes, shares = self.growth
        for band in self._bands:
            self.removeItem(band)
        self._bands = []
        across, floor = np.array([0, *sizes]), np.zeros(len(sizes) + 1)
        for share, amounts in shares.items():
            tone, roof = tone_of(share, self._parties), floor + np.array([0, *amounts])
            # One closed outline: out along the roof, and back along the floor.
            xs, ys = np.concatenate((across, across[::-1])), np.concatenate((roof, floor[::-1]))
            band = QGraphicsPathItem(pg.arrayToQPath(xs.astype(float), ys))
            band.setPen(pg.mkPen(None))
            band.setBrush(_brush(share, tone))
            self.addItem(band, ignoreBounds=True)
            self._bands.append(band)
            floor = roof
        self.refused.setText("refused" if sizes and sizes[-1] < top else "")
        self.refused.setPos(sizes[-1] if sizes else 0, 0)
        step = max(1, top // (3 if str(top)[0] == "3" else 5 if top >= 50 else 2))
        ticks = [[(size, f"{size:,}") for size in range(0, top + 1, step)]]
        for name in ("left", "bottom"):
            self.getAxis(name).setTicks(ticks)
        self.getAxis("left").setWidth(theme().px(7) * len(f"{top:,}") + 12)
        self.getViewBox().setRange(xRange=(0, top * 1.06), yRange=(0, top * 1.04), padding=0)

    def _size_at(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            size = self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint())).x()
            self.sized.emit(min(max(1, round(size / self._lot)) * self._lot, self.growth.top))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._size_at(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._size_at(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()
