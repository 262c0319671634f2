"""Where the panels stand until the user moves them."""

from collections.abc import Mapping

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from widgets.kit.docks import Docks, Fold
from widgets.kit.panel import Panel

WIDTHS = (22.5, 47.5, 30)
# Each column's panels from the top, with their shares of its height. 0 is as much as the panel asks for.
_Column = dict[str, float]
_LEFT: _Column = {"stocks": 0, "markets": 67, "tape": 33, "quote": 0}
_CENTRE: _Column = {"auto-ex": 18, "manual-ex": 40, "oew": 15, "why": 27}
_CENTRE_WITHOUT_OEW: _Column = {"auto-ex": 26, "manual-ex": 42, "why": 32}
_RIGHT: _Column = {"chart": 32, "book": 41, "tabs": 27}
_COMPACT: _Column = {"auto-ex": 16, "manual-ex": 38, "oew": 15, "markets": 31}
# In a small window, or with large text, only these keep a place of their own. The rest are tabs below the stocks.
FOLD = Fold((("stocks",), ("auto-ex", "manual-ex", "oew")), widths=(36, 64), below=QSize(1180, 600))


def arrange(docks: Docks, widgets: Mapping[str, QWidget], *, compact: bool) -> None:
    """Dock those that are panels. Any that has no place of its own is a tab behind the markets."""
    panels = {name: widget for name, widget in widgets.items() if isinstance(widget, Panel)}
    centre = _CENTRE if "oew" in panels else _CENTRE_WITHOUT_OEW
    for place, column in enumerate([_COMPACT] if compact else [_LEFT, centre, _RIGHT]):
        for name, weight in column.items():
            if name in panels:
                docks.add(name, panels.pop(name), place, weight)
    for name, panel in panels.items():
        docks.add_beside(name, panel, "markets", 0, tabbed=True)
