"""A grade as a coloured disc with its sign, and the pictures that are made of those."""

from collections import Counter

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from terminal.review.decisions.grades import GRADES, MARKS, Grade
from terminal.review.decisions.wording import GRADE_NAMES
from widgets.kit.controls import describe
from widgets.kit.palettes import Tone
from widgets.kit.theme import theme
from widgets.review.drawings import paint_ring

GRADE_TONES: dict[Grade, Tone] = {
    "best": "good", "good": "accent", "inaccuracy": "warn", "mistake": "sell", "blunder": "bad",
}  # fmt: skip
_CENTRE = Qt.AlignmentFlag.AlignCenter


def paint_mark(painter: QPainter, centre: QPointF, size: float, grade: Grade) -> None:
    look, box = theme(), QRectF(centre.x() - size / 2, centre.y() - size / 2, size, size)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(look.colour("panel"), 1.5))
    painter.setBrush(look.colour(GRADE_TONES[grade]))
    painter.drawEllipse(box)
    painter.setFont(look.sized_font("strong", size * 0.56, bold=True))
    painter.setPen(look.colour("on_accent"))
    painter.drawText(box, _CENTRE, MARKS[grade])


class GradeMark(QWidget):
    def __init__(self, size: int, grade: Grade | None = None) -> None:
        super().__init__()
        self._size = size
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        theme().changed.connect(self.updateGeometry)
        self.show_grade(grade)

    def show_grade(self, grade: Grade | None) -> None:
        self.grade = grade
        self.setAccessibleName(GRADE_NAMES[grade] if grade else "Not graded yet")
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(theme().px(self._size), theme().px(self._size))

    def paintEvent(self, event: QPaintEvent) -> None:
        box = QRectF(self.rect())
        with QPainter(self) as painter:
            if self.grade:
                paint_mark(painter, box.center(), box.height() - 2, self.grade)
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme().colour("outline"), 1.5, Qt.PenStyle.DotLine))
            painter.drawEllipse(box.adjusted(2, 2, -2, -2))


class AccuracyRing(QWidget):
    """The accuracy, in a ring that is divided among the grades."""

    def __init__(self, counts: Counter[Grade], accuracy: float | None) -> None:
        super().__init__()
        self._counts, self.text = counts, "–" if accuracy is None else f"{accuracy:.0f}"
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(theme().px(84))
        tip = "The mean of your decisions: 100 for best, 90 for good, 50 for an inaccuracy, 25 for a mistake"
        describe(self, f"Accuracy: {self.text} out of 100", tip)

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme()
        size = min(self.width(), self.height(), look.px(220))
        thick, box = size / 11, QRectF((self.width() - size) / 2, (self.height() - size) / 2, size, size)
        box.adjust(thick, thick, -thick, -thick)
        with QPainter(self) as painter:
            total = max(1, self._counts.total())
            paint_ring(painter, box, thick, ((GRADE_TONES[each], self._counts[each] / total) for each in GRADES))
            painter.setFont(theme().sized_font("mono", size / 3.8, bold=True))
            painter.setPen(look.colour("text"))
            painter.drawText(box.translated(0, -size / 20), _CENTRE, self.text)
            painter.setFont(look.font("small"))
            painter.setPen(look.colour("muted"))
            painter.drawText(box.translated(0, size / 6.5), _CENTRE, "accuracy")
