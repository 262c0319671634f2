"""What every chart shares. It loads pyqtgraph, so import it only where a chart is made."""

from collections.abc import Iterable

import pyqtgraph as pg
import PySide6  # noqa: F401 - pyqtgraph uses whichever Qt is loaded
from PySide6.QtCore import Qt

from terminal.engine.prices import is_fractional
from widgets.kit.controls import describe
from widgets.kit.theme import theme

_LEAST_TICKS = 8  # the height of a flat market


def price_marks(low: int, high: int, tick: int, most: int) -> range:
    """Round prices that take in `low` and `high`: halves, quarters and eighths where the tick is a fraction."""
    margin = max(tick, (_LEAST_TICKS * tick - (high - low)) // 2)
    low, high = max(low - margin, 0), high + margin
    if is_fractional(tick):
        steps: Iterable[int] = (tick << power for power in range(40))
    else:
        steps = (tick * each * 10**power for power in range(12) for each in (1, 2, 5))
    step = next(step for step in steps if -(-high // step) - low // step < max(most, 3))
    return range(low // step * step, -(-high // step) * step + 1, step)


class ThemedPlot(pg.PlotWidget):  # type: ignore[misc]
    """It has no menu, zoom or automatic range. A subclass extends `restyle`, and calls it once its items exist."""

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__(enableMenu=False)
        describe(self, name, tip)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        item = self.getPlotItem()
        item.hideButtons()
        item.disableAutoRange()
        item.setMouseEnabled(False, False)
        theme().changed.connect(self.restyle)

    def restyle(self) -> None:
        look = theme()
        self.setBackground(look.colour("panel"))
        for name in ("left", "right", "bottom"):
            axis = self.getAxis(name)
            axis.setPen(look.colour("border"))
            axis.setTextPen(look.colour("muted"))
            axis.setStyle(tickFont=look.font("mono-small"))
            axis.enableAutoSIPrefix(False)
        self.getAxis("bottom").setHeight(look.px(20))
