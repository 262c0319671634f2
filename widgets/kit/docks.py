"""Panels in columns that the user may rearrange, float and hide. The arrangement is remembered."""

import zlib
from bisect import insort
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QEvent, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QMouseEvent, QScreen
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from widgets.kit.dock import Dock
from widgets.kit.settings import settings
from widgets.kit.theme import theme

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_LEFT = Qt.MouseButton.LeftButton
_LIFT = 24
_TAB_BAR = 28
_GAP = 5  # the stylesheet's separator


@dataclass
class _Slot:
    row: int
    docks: list[Dock]  # more than one are tabs
    weight: float  # its share of the column's height; 0 takes what the panel asks for


class Need(NamedTuple):
    """Two heights of a panel, less its title bar."""

    wanted: int
    least: int


class NarrowLayout(NamedTuple):
    """Fewer columns, for when there is no room for all."""

    kept: tuple[tuple[str, ...], ...]  # each column's panels. The others are tabs at the foot of the first.
    widths: tuple[float, ...]
    below: QSize  # the window's size, at the usual size of text


class Docks(QMainWindow):
    """Until the user arranges something, the panels keep their intended proportions at any size.

    The arrangement is saved under `key`, if there is one, and under those of `filed_by` that it has.
    """

    def __init__(
        self, key: str, widths: tuple[float, ...], filed_by: frozenset[str], narrow: NarrowLayout | None = None
    ) -> None:
        super().__init__()
        self.docks: dict[str, Dock] = {}
        self._hidden_by_default: set[str] = set()
        self.key, self._widths, self._filed_by, self._narrow = key, widths, filed_by, narrow
        self._needs: dict[str, Need] = {}
        self._narrow_in_use: NarrowLayout | None = None
        self._columns: list[list[_Slot]] = [[] for _ in widths]
        self._placed = self._user_arranged = self._placing = False
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(QMainWindow.DockOption.AllowNestedDocks | QMainWindow.DockOption.AllowTabbedDocks)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        if key and isinstance(app := QApplication.instance(), QApplication):
            app.screenRemoved.connect(self._screens_changed)
            self.screen().availableGeometryChanged.connect(self._screens_changed)

    def add(self, dock: Dock, column: int, row: int, weight: float, *, hidden: bool) -> None:
        """A panel whose row is taken becomes a tab behind the others there."""
        self.docks[dock.objectName()] = dock
        if hidden:
            self._hidden_by_default.add(dock.objectName())
            dock.hide()
        else:
            dock.fill()
        for signal in (dock.topLevelChanged, dock.dockLocationChanged, dock.toggleViewAction().triggered):
            signal.connect(self._note_arranged)
        slots = self._columns[column]
        if slot := next((slot for slot in slots if slot.row == row), None):
            slot.docks.append(dock)
        else:
            insort(slots, _Slot(row, [dock], weight), key=lambda slot: slot.row)
        if self._placed:
            self.restore()

    def dock(self, name: str) -> Dock | None:
        return self.docks.get(name)

    def holding(self, widget: QWidget | None) -> str:
        """The name of the dock that a widget is in, if any."""
        while widget and not isinstance(widget, Dock) and not widget.isWindow():
            widget = widget.parentWidget()
        return widget.objectName() if isinstance(widget, Dock) and widget.parent() is self else ""

    def toggles(self) -> list[QAction]:
        return [dock.toggleViewAction() for dock in self.docks.values()]

    def _note_arranged(self) -> None:
        self._user_arranged = self._user_arranged or not self._placing

    def set_shown(self, name: str, shown: bool) -> None:
        dock = self.docks[name]
        if dock.isHidden() == shown:
            dock.setVisible(shown)
            self.fit()

    def reveal(self, name: str) -> None:
        self.set_shown(name, True)
        dock = self.docks[name]
        if dock.isFloating() or self.tabifiedDockWidgets(dock):
            dock.raise_()

    def show_behind(self, name: str) -> None:
        """Show a panel's tab, and leave in front whatever the user is looking at."""
        front = [dock for dock in self.docks.values() if not dock.isFloating() and not dock.visibleRegion().isEmpty()]
        self.set_shown(name, True)
        for dock in front:
            dock.raise_()

    def hide_floating(self) -> None:
        for dock in filter(Dock.isFloating, self.docks.values()):
            dock.hide()

    @property
    def _setting(self) -> str:
        """Each set of panels has an arrangement of its own, and another in the narrow layout."""
        panels = zlib.crc32(" ".join(sorted(self._filed_by & self.docks.keys())).encode())
        return f"{self.key}/{'folded' if self._narrow_in_use else 'layout'}-{panels:08x}"

    def restore(self) -> None:
        self._place()
        saved = settings().value(self._setting)
        if self.key and isinstance(saved, QByteArray):
            self.apply(saved)

    def apply(self, state: QByteArray) -> bool:
        """Take up a saved arrangement. Panels that it lacks go beside their usual neighbours."""
        self._place()
        shown = {name: not _was_hidden(dock) for name, dock in self.docks.items()}
        if not self.restoreState(state):
            return False
        known = {dock for name, dock in self.docks.items() if _names_dock(state, name)}
        for column in self._columns:
            for slot in column:
                for dock in [dock for dock in slot.docks if dock not in known]:
                    self._put_beside_neighbour(dock, [slot, *column], known)
                    dock.setVisible(shown[dock.objectName()])
        for name in self._hidden_by_default:  # whether these show depends on the floor
            if shown[name]:
                self.docks[name].show()
        self._user_arranged = True
        QTimer.singleShot(0, self, self._lift_floating)
        return True

    def _put_beside_neighbour(self, dock: Dock, nearest: list[_Slot], known: set[Dock]) -> None:
        docked = (each for slot in (*nearest, *chain(*self._columns)) for each in slot.docks if each in known)
        if neighbour := next((each for each in docked if not each.isFloating() and not _was_hidden(each)), None):
            self.removeDockWidget(dock)
            self.tabifyDockWidget(neighbour, dock)
            QTimer.singleShot(0, neighbour, neighbour.raise_)

    def _lift_floating(self) -> None:
        """A floating panel that was shown before its window would lie beneath it."""
        self.keep_on_screen()
        for dock in self.docks.values():
            if dock.isFloating() and dock.isVisible():
                dock.hide()
                dock.show()

    def keep_on_screen(self) -> None:
        """Bring back the window and any floating panel from a monitor that has gone or shrunk."""
        for window in (self.window(), *filter(Dock.isFloating, self.docks.values())):
            _move_on_screen(window, self.window().screen())

    def _screens_changed(self) -> None:
        QTimer.singleShot(0, self, self.keep_on_screen)

    def save(self) -> None:
        if self.key and self._user_arranged:
            settings().setValue(self._setting, self.saveState())

    def reset(self) -> None:
        settings().remove(self._setting)
        self._place()
        for name, dock in self.docks.items():
            dock.setVisible(name not in self._hidden_by_default)
        self.fit()

    def _narrow_needed(self) -> NarrowLayout | None:
        narrow, size = self._narrow, self.window().size() * 100 / theme().px(100)
        return narrow if narrow and size.expandedTo(narrow.below) != size else None

    def _columns_in_use(self) -> list[list[_Slot]]:
        if self._narrow_in_use is None:
            return self._columns
        slots = {slot.docks[0].objectName(): slot for column in self._columns for slot in column}
        columns = [[slots.pop(name) for name in names if name in slots] for names in self._narrow_in_use.kept]
        columns[0].append(_Slot(0, [dock for slot in slots.values() for dock in slot.docks], 1))
        return columns

    def _place(self) -> None:
        self._placing, self._narrow_in_use = True, self._narrow_needed()
        hidden = [dock for dock in self.docks.values() if _was_hidden(dock)]
        for dock in self.docks.values() if self._placed else ():
            dock.setFloating(False)
            self.removeDockWidget(dock)
        columns = [column for column in self._columns_in_use() if column]
        for column in columns:
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, column[0].docks[0], _ACROSS)
        for column in columns:
            for above, below in pairwise(column):
                self.splitDockWidget(above.docks[0], below.docks[0], _DOWN)
            for slot in column:
                for behind in slot.docks[1:]:
                    self.tabifyDockWidget(slot.docks[0], behind)
        for dock in self.docks.values():
            dock.setVisible(dock not in hidden)
        for slot in (slot for column in columns for slot in column if slot.docks[1:]):
            slot.docks[0].raise_()
        self._placed, self._user_arranged, self._placing = True, False, False
        self.fit()

    def fit(self) -> None:
        """Give the panels their intended proportions, unless the user has chosen others."""
        if self._user_arranged or self._placing or not self._placed:
            return
        if self._narrow_in_use != self._narrow_needed():
            self._place()
            return
        shown = self._shown_columns()
        shares = self._narrow_in_use.widths if self._narrow_in_use else self._widths
        heads = {_front(column[0]): width for column, width in zip(shown, shares, strict=True) if column}
        widths = [round(self.width() * width / sum(heads.values())) for width in heads.values()]
        self.resizeDocks(list(heads), widths, _ACROSS)
        for column in filter(None, shown):
            self.resizeDocks([_front(slot) for slot in column], self._heights(column), _DOWN)

    def set_needs(self, needs: dict[str, Need]) -> None:
        """These panels lend each other room within a column, until the user arranges something."""
        if needs == self._needs:
            return
        columns = self._shown_columns()
        before = [*map(self._heights, columns)]
        self._needs = needs
        if [*map(self._heights, columns)] != before:
            self.fit()
            QApplication.sendPostedEvents(self, QEvent.Type.LayoutRequest)  # so that the caller sees the new sizes

    def _shown_columns(self) -> list[list[_Slot]]:
        columns = self._columns_in_use()
        return [[slot for slot in column if not all(map(Dock.isHidden, slot.docks))] for column in columns]

    def _heights(self, column: list[_Slot]) -> list[int]:
        asked = [0 if slot.weight else _front(slot).sizeHint().height() for slot in column]
        spare = max(self.height() - sum(asked) - _GAP * (len(column) - 1), self.height() // 4)
        total = sum(slot.weight for slot in column) or 1
        heights = [own or round(spare * slot.weight / total) for own, slot in zip(asked, column, strict=True)]
        needs = [self._need_of(slot) for slot in column]
        heights = _lend(heights, [need.wanted if need else None for need in needs])
        return _lend(heights, [need.least if need else None for need in needs])

    def _need_of(self, slot: _Slot) -> Need | None:
        front, shown = _front(slot), [dock for dock in slot.docks if not dock.isHidden()]
        if (need := self._needs.get(front.objectName())) is None:
            return None
        smallest = max(dock.minimumSizeHint().height() for dock in shown)
        bar, tabs = front.panel.bar.sizeHint().height(), theme().px(_TAB_BAR) if shown[1:] else 0
        return Need(*(max(height + bar, smallest) + tabs for height in need))

    def focused(self) -> str:
        """The name of the dock that has the focus, if any."""
        return self.holding(QApplication.focusWidget())

    def following(self, way: int) -> str:
        """The panel after (1) or before (-1) the one that has the focus, column by column."""
        docks = (dock for column in self._columns_in_use() for slot in column for dock in slot.docks)
        names, focused = [dock.objectName() for dock in docks if not dock.isHidden()], self.focused()
        return names[(names.index(focused) + way) % len(names)] if focused in names else next(iter(names), "")

    def toggle_floating(self) -> None:
        """Of the panel that has the focus, which it keeps."""
        if (dock := self.docks.get(self.focused())) and (focus := QApplication.focusWidget()):
            dock.setFloating(not dock.isFloating())
            if dock.isFloating():  # just where it was docked, it would seem not to have moved
                dock.move(dock.pos() - QPoint(_LIFT, _LIFT))
            focus.activateWindow()
            focus.setFocus()

    def highlight(self, focus: QWidget | None) -> None:
        lit = self.holding(focus)
        for name, dock in self.docks.items():
            dock.set_edge("accent" if name == lit else None)

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.Resize:
            self.fit()
        elif isinstance(event, QMouseEvent) and event.button() == _LEFT and not self.childAt(event.position()):
            self._note_arranged()  # only separators lie between the docks
        return handled


def _lend(heights: list[int], needs: list[int | None]) -> list[int]:
    """Those with more than they need give to those with less, each in proportion."""
    spares = [0 if need is None else height - need for height, need in zip(heights, needs, strict=True)]
    over, short = sum(each for each in spares if each > 0), -sum(each for each in spares if each < 0)
    if not (moved := min(over, short)):
        return heights
    lent = (round(spare * moved / (over if spare > 0 else short)) for spare in spares)
    return [height - part for height, part in zip(heights, lent, strict=True)]


def _names_dock(state: QByteArray, name: str) -> bool:
    """Qt writes each dock's name as its length in bytes, and then UTF-16."""
    written = name.encode("utf-16-be")
    return len(written).to_bytes(4, "big") + written in bytes(state.data())


def _move_on_screen(window: QWidget, fallback: QScreen) -> None:
    """Only if the middle of its title bar, by which it could be dragged, is on no screen."""
    box = window.geometry()
    if window.isMaximized() or QApplication.screenAt(QPoint(box.center().x(), box.top() + _GAP)):
        return
    space = fallback.availableGeometry().adjusted(0, _LIFT, 0, 0)
    box.setSize(box.size().boundedTo(space.size()))
    box.moveCenter(space.center())
    window.setGeometry(box)


def _was_hidden(dock: Dock) -> bool:
    """Hidden on purpose, not merely never shown."""
    return dock.isHidden() and dock.testAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide)


def _front(slot: _Slot) -> Dock:
    return next(dock for dock in slot.docks if not dock.isHidden())
