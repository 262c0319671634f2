"""The way that the latest messages went between a firm, the exchange, the floor and the remote site."""

from time import monotonic

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from terminal.remote.demo_host import EXCHANGE, Hop
from terminal.training.demos import Demo
from widgets.kit.palettes import Colour
from widgets.kit.theme import theme

_HOP_SECONDS = 0.6
_BOX_WIDTH, _BOX_HEIGHT = 0.27, 0.27  # of the whole
# Each box's centre, as shares of the width and the height.
_CENTRES = {
    "firm": (0.14, 0.15), "broker": (0.14, 0.5), "market": (0.14, 0.85), "exchange": (0.5, 0.5),
    "floor": (0.86, 0.15), "remote": (0.86, 0.85),
}  # fmt: skip


class PathDiagram(QWidget):
    def __init__(self, demo: Demo) -> None:
        super().__init__()
        setup = demo.lesson.scenario.setup
        site = next(each.location for each in setup.specialists if each.name == demo.remote_seat)
        by_role = {"firm": "firm", "broker": "broker", "market-maker": "broker", "market": "market"}
        self._boxes = {name: by_role.get(role, "floor") for name, role in setup.roles().items()}
        self._boxes |= {EXCHANGE: "exchange", demo.remote_seat: "remote"}
        self._titles = {
            "firm": "Firm", "broker": "Broker", "market": "Markets", "exchange": "Exchange", "floor": "Floor",
            "remote": site.capitalize() if site.islower() else site,
        }  # fmt: skip
        self.hops: tuple[Hop, ...] = ()
        self.link_down = False
        self._began = 0.0
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setAccessibleName("The order's path")

    def show_path(self, hops: tuple[Hop, ...], link_down: bool) -> None:
        """Call it at each tick, which also moves the dot."""
        if (hops, link_down) != (self.hops, self.link_down):
            self.hops, self.link_down, self._began = hops, link_down, monotonic()
            ways = (f"{self._titles[start]} to {self._titles[end]}" for start, end in self._legs())
            self.setAccessibleDescription(", ".join(ways) + ". The remote link is down." * link_down)
            self.update()
        elif hops:
            self.update()

    def _legs(self) -> list[tuple[str, str]]:
        legs = dict.fromkeys((self._boxes[start], self._boxes[end]) for start, end in self.hops)
        return [leg for leg in legs if not (self.link_down and "remote" in leg)]

    def _box(self, name: str) -> QRectF:
        box = QRectF(0, 0, self.width() * _BOX_WIDTH, self.height() * _BOX_HEIGHT)
        box.moveCenter(QPointF(self.width() * _CENTRES[name][0], self.height() * _CENTRES[name][1]))
        return box

    def _wire(self, name: str) -> QLineF:
        """From a box to the exchange's."""
        box, hub = self._box(name), self._box("exchange")
        row = _CENTRES[name][1] - 0.5
        end = QPointF(hub.center().x(), hub.top() if row < 0 else hub.bottom())
        if box.center().x() < hub.center().x():
            end = end - QPointF(hub.width() / 4, 0) if row else QPointF(hub.left(), hub.center().y())
            return QLineF(QPointF(box.right(), box.center().y()), end)
        return QLineF(QPointF(box.left(), box.center().y()), end + QPointF(hub.width() / 4, 0))

    def _line_of(self, leg: tuple[str, str]) -> QLineF:
        wire = self._wire(leg[leg[0] == "exchange"])
        return QLineF(wire.p2(), wire.p1()) if leg[0] == "exchange" else wire

    def paintEvent(self, event: QPaintEvent) -> None:
        look, legs = theme(), self._legs()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name in _CENTRES.keys() - {"exchange"}:
                self._paint_wire(painter, name)
            for leg in legs:
                self._paint_arrow(painter, self._line_of(leg))
            for name in _CENTRES:
                self._paint_box(painter, name, any(name in leg for leg in legs))
            if legs:
                turn = (monotonic() - self._began) / _HOP_SECONDS % (len(legs) + 1)  # with a rest between rounds
                if turn < len(legs):
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(look.colour("warn"))
                    painter.drawEllipse(self._line_of(legs[int(turn)]).pointAt(turn % 1), look.px(4), look.px(4))

    def _paint_wire(self, painter: QPainter, name: str) -> None:
        look, wire, broken = theme(), self._wire(name), self.link_down and name == "remote"
        style = Qt.PenStyle.DotLine if broken else Qt.PenStyle.SolidLine
        painter.setPen(QPen(look.colour("bad" if broken else "outline"), look.px(1), style))
        painter.drawLine(wire)
        if broken:
            painter.setPen(QPen(look.colour("bad"), look.px(2.5)))
            for arm in (QPointF(look.px(6), look.px(6)), QPointF(look.px(6), -look.px(6))):
                painter.drawLine(wire.center() - arm, wire.center() + arm)

    def _paint_arrow(self, painter: QPainter, line: QLineF) -> None:
        look = theme()
        back = (line.p1() - line.p2()) * (look.px(9) / max(line.length(), 1))
        across = QPointF(-back.y(), back.x()) / 2
        painter.setPen(QPen(look.colour("accent"), look.px(2)))
        painter.drawLine(line.p1(), line.p2() + back)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(look.colour("accent"))
        painter.drawPolygon(QPolygonF([line.p2(), line.p2() + back + across, line.p2() + back - across]))

    def _paint_box(self, painter: QPainter, name: str, lit: bool) -> None:
        look, box = theme(), self._box(name)
        edge: Colour = "bad" if self.link_down and name == "remote" else "accent" if lit else "outline"
        painter.setPen(QPen(look.colour(edge), look.px(1.5 if lit else 1)))
        painter.setBrush(look.colour("selected" if lit else "raised"))
        painter.drawRoundedRect(box, look.px(4), look.px(4))
        painter.setFont(look.sized_font("strong" if lit else "body", look.text_size * 0.85))
        painter.setPen(look.colour("text" if lit else "muted"))
        markets = [actor for hop in self.hops for actor in hop if self._boxes[actor] == name == "market"]
        title = markets[-1] if markets else self._titles[name]
        shown = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, int(box.width()) - 4)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, shown)
