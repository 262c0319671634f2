"""One panel as Qt docks it."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QWidget

from widgets.kit.palettes import Tone
from widgets.kit.panel import Panel, paint_card


class _LayoutBarrier(QWidget):
    """Holds a widget without a layout. Otherwise each new text inside would lay out and repaint every dock."""

    def __init__(self, held: QWidget, parent: QWidget) -> None:
        super().__init__(parent)
        self._held, self._minimum = held, QSize()
        held.setParent(self)

    def sizeHint(self) -> QSize:
        return self._held.sizeHint()

    def minimumSizeHint(self) -> QSize:
        self._minimum = self._held.minimumSizeHint().expandedTo(self._held.minimumSize())
        return self._minimum

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._held.resize(event.size())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest and self._minimum != self.minimumSizeHint():
            self.updateGeometry()
        return super().event(event)


class Dock(QDockWidget):
    """A panel whose title bar is its handle. Its edge is lit while the focus is inside.

    The panel is made when the dock is first shown. Until then the dock only keeps its place in a layout.
    """

    def __init__(self, name: str, title: str, make: Callable[[], Panel], parent: QWidget) -> None:
        super().__init__(title, parent)
        self._make: Callable[[], Panel] | None = make
        self._edge: Tone | None = None
        self.setObjectName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)

    def fill(self) -> None:
        make, self._make = self._make, None
        if make:
            self.panel = panel = make()
            self.setWindowTitle(self.windowTitle() or panel.accessibleName())
            self.setProperty("help_topic", panel.property("help_topic"))
            self.setTitleBarWidget(_LayoutBarrier(panel.bar, self))
            self.setWidget(_LayoutBarrier(panel, self))

    def setVisible(self, visible: bool) -> None:
        if visible:
            self.fill()
        super().setVisible(visible)

    def set_edge(self, edge: Tone | None) -> None:
        if edge != self._edge:
            self._edge = edge
            self.update(self.visibleRegion().subtracted(self.rect().adjusted(3, 3, -3, -3)))

    def paintEvent(self, event: QPaintEvent) -> None:
        paint_card(self, self.panel.bar, event, self._edge, ground="window")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()
        if self.isFloating() and (owner := self.parentWidget()):  # Qt passes no key beyond a window
            QApplication.sendEvent(owner, event)
