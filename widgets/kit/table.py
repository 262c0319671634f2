"""A fast table whose selection follows a row's key, never its position."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import zip_longest

from PySide6.QtCore import QEvent, QItemSelectionModel, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from widgets.kit.cells import CellPainter, Column, Row, column_widths, spoken
from widgets.kit.controls import is_enter
from widgets.kit.table_model import RowModel, TableHeader, held_still
from widgets.kit.text import lay_out
from widgets.kit.theme import theme

_LOG_HOLD_MS = 2500
_USUAL_ROW, _LOWEST_ROW = 24, 18
_MEASURED = 100  # rows
_LONGEST_WANTED = 60  # digits
_FAR = 1 << 30
_MOVES: dict[int, int] = {
    Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_PageUp: -8, Qt.Key.Key_PageDown: 8,
    Qt.Key.Key_Home: -_FAR, Qt.Key.Key_End: _FAR,
}  # fmt: skip


def _is_wide(row: Row) -> bool:
    return any(not isinstance(cell, str) and cell.wide for cell in row.cells)


def _is_halved(top: int, height: int, space: int) -> bool:
    """Whether an edge would cut through a row's text. Such a row is left out, and the scroll bar tells of it."""
    return space >= height and max(-top, top + height - space) > height // 6


class Table(QTableView):
    """Give it all of its rows whenever they may have changed; it repaints only the cells that did.

    While the pointer is on a selectable table, the row beneath it stays put. In a `log`, whose newest row is first,
    that lasts only a moment after the pointer stops. A `whole` table is never narrower than its columns.
    """

    picked = Signal(object)  # the key that the user chose, by key or by mouse
    opened = Signal(object)  # Enter or a double click on the selected key
    lost = Signal(object)  # the selected key has left, and nothing is selected now
    ran_off = Signal(int)  # an arrow key went past the first row (-1) or the last (1)

    def __init__(
        self,
        name: str,
        columns: Sequence[Column],
        empty: str = "",
        *,
        selectable: bool = True,
        header: bool = True,
        log: bool = False,
        whole: bool = False,
    ) -> None:
        super().__init__()
        self.columns, self.empty = columns, empty
        self.key: Hashable | None = None
        self.rows: list[Row] = []
        self._selectable, self._log, self._whole = selectable, log, whole
        self._model = RowModel(columns, self)
        self._spans: list[tuple[int, int, int]] = []  # column, left, width
        self._pointer: int | None = None  # its height in the viewport
        self._row_size = _USUAL_ROW
        self._release = QTimer(self, singleShot=True, interval=_LOG_HOLD_MS)
        self._release.timeout.connect(self._let_go)
        self.setAccessibleName(name)
        self.setHorizontalHeader(TableHeader(columns, self))
        self.setModel(self._model)
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self._model, self))  # or each pick repaints it
        self.horizontalHeader().setVisible(header)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.setMouseTracking(selectable)
        # Painting every pixel ourselves spares Qt the repainting of all that lies behind.
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._restyle()
        theme().changed.connect(self._restyle)

    def set_rows(self, rows: Iterable[Row]) -> None:
        self.rows = list(rows)
        self._show_rows()
        if self.key is not None and all(row.key != self.key for row in self.rows):
            gone, self.key = self.key, None
            self.lost.emit(gone)

    def set_empty(self, text: str) -> None:
        if text != self.empty:
            self.empty = text
            self.viewport().update()

    def set_row_size(self, size: int) -> None:
        """The height of a row at the usual text size."""
        if size != self._row_size:
            self._row_size = size
            self._size_rows()

    def select(self, key: Hashable | None) -> None:
        """Select a row, or none, without emitting `picked`."""
        index = self._index_of(key)
        key = None if index is None else key
        if key != self.key:
            self._update_selected()
            self.key = key
            self._update_selected()
            if index is not None:
                self.scrollTo(self._model.index(index, 0))
                self._announce(index)

    def keys(self) -> list[Hashable]:
        """Those that can be selected, in the order shown."""
        return [row.key for row in self._model.rows if row.selectable]

    def texts(self) -> list[list[str]]:
        """What it shows, row by row."""
        return [[spoken(cell) for cell in row.cells] for row in self._model.rows]

    def row_rect(self, key: Hashable) -> QRect:
        """Where a row is in the viewport; empty if it is not shown."""
        index = self._index_of(key)
        if index is None:
            return QRect()
        return QRect(0, self.rowViewportPosition(index), self.viewport().width(), self._row_height)

    def height_for(self, rows: int) -> int:
        header = self.horizontalHeader()
        return rows * self._row_height + (0 if header.isHidden() else header.sizeHint().height())

    def heights_for(self, rows: int) -> tuple[int, int]:
        """With rows of the usual height, and with the lowest that `fit_rows` makes."""
        return self.height_for(0) + rows * theme().px(_USUAL_ROW), self.height_for(0) + rows * theme().px(_LOWEST_ROW)

    def digits_in(self, column: int) -> int:
        """How many fixed-width characters a column has room for."""
        return int((self.columnWidth(column) - 2 * self._cells.pad) / self._cells.digit)

    def fit_rows(self, count: int) -> None:
        """Make rows as much lower than usual as it takes to show so many, within reason."""
        fitting = self.viewport().height() * 100 // (max(count, 1) * theme().px(100))
        self.set_row_size(min(max(fitting, _LOWEST_ROW), _USUAL_ROW))

    def rows_that_fit(self) -> int:
        return self.viewport().height() // self._row_height

    def sizeHint(self) -> QSize:
        return QSize(sum(self._pixels(column.width) for column in self.columns), self.height_for(4))

    def minimumSizeHint(self) -> QSize:
        return QSize(self.sizeHint().width() + theme().px(6) if self._whole else theme().px(120), self.height_for(1))

    def _index_of(self, key: Hashable | None) -> int | None:
        return next((index for index, row in enumerate(self._model.rows) if row.key == key and row.selectable), None)

    def _update_selected(self) -> None:
        self.viewport().update(self.row_rect(self.key))

    def _announce(self, index: int) -> None:
        """Qt's current index is what a screen reader follows."""
        self.selectionModel().setCurrentIndex(self._model.index(index, 0), QItemSelectionModel.SelectionFlag.NoUpdate)

    def _show_rows(self) -> None:
        shown, rows = self._model.rows, self.rows
        if self._pointer is not None and (under := self.rowAt(self._pointer)) >= 0:
            rows = held_still(shown, rows, under)
        if rows == shown:
            return
        self._model.replace(rows)
        self._grow(rows, shown)
        viewport, height = self.viewport(), self._row_height
        if len(rows) != len(shown):
            self.executeDelayedItemsLayout()  # left until the paint, it would ask for another
            viewport.update()
            return
        offset = self.verticalOffset()
        for index in range(offset // height, min(len(rows), (offset + viewport.height()) // height + 1)):
            old, new, top = shown[index], rows[index], index * height - offset
            if old == new:
                continue
            if old.key != new.key or old.tint != new.tint or old.gone != new.gone or _is_wide(old) or _is_wide(new):
                viewport.update(0, top, viewport.width(), height)
            elif changed := [span for span in self._spans if old.cells[span[0]] != new.cells[span[0]]]:
                viewport.update(changed[0][1], top, changed[-1][1] + changed[-1][2] - changed[0][1], height)

    def _grow(self, rows: list[Row], before: list[Row]) -> None:
        """Widen each column that may to fit the new rows. None narrows again, or the table would jitter."""
        columns, grown = list(self.columns), False
        growing = [index for index, column in enumerate(columns) if column.grows_to]
        for row, old in zip_longest(rows[:_MEASURED], before[:_MEASURED]):
            for index in growing if row and row != old else ():
                cell, column = row.cells[index], columns[index]
                most = _LONGEST_WANTED if column.is_name else column.grows_to
                had = max(column.width, column.wants)
                long = had < min(most, len(cell if isinstance(cell, str) else cell.text))
                if long and (wants := min(self._cells.digits_for(cell, column), most)) > had:
                    width = max(column.width, min(wants, column.grows_to))
                    columns[index], grown = column._replace(width=width, wants=wants), True
        if grown:
            self.columns = columns
            self._fit_columns()
            self.updateGeometry()

    def _restyle(self) -> None:
        self._cells = CellPainter()
        self._size_rows()
        self._fit_columns()

    def _size_rows(self) -> None:
        self._row_height = theme().px(self._row_size)
        self.verticalHeader().setDefaultSectionSize(self._row_height)
        self.updateGeometries()
        self.updateGeometry()

    def _pixels(self, digits: float) -> int:
        return round(digits * self._cells.digit) + 2 * self._cells.pad

    def _fit_columns(self) -> None:
        edge = theme().px(3)
        least = [self._pixels(column.width) for column in self.columns]
        wanted = [self._pixels(column.wants) for column in self.columns]
        widths = column_widths(self.columns, least, wanted, self.viewport().width() - 2 * edge)
        self._spans, left = [], edge
        for index, width in enumerate(widths):
            if width > 0:
                self._spans.append((index, left, width))
                left += width
            self.setColumnWidth(index, max(0, width) + (edge if index in (0, len(self.columns) - 1) else 0))
        self.viewport().update()

    def _let_go(self) -> None:
        self._pointer = None
        self._show_rows()

    def _pick(self, key: Hashable) -> None:
        self.select(key)
        self.picked.emit(key)

    def showEvent(self, event: QShowEvent) -> None:
        """A row that was selected before the table had its size may be out of sight."""
        super().showEvent(event)
        if not event.spontaneous() and (index := self._index_of(self.key)) is not None:
            self.scrollTo(self._model.index(index, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        look, viewport, rows, height = theme(), self.viewport(), self._model.rows, self._row_height
        dirty, offset, region = event.rect(), self.verticalOffset(), event.region()
        width, space, patchy = viewport.width(), viewport.height(), region.rectCount() > 1
        with QPainter(viewport) as painter:
            painter.fillRect(dirty, look.colour("panel"))
            if not rows:
                self._paint_empty(painter, viewport.rect().adjusted(12, 0, -12, 0))
            self._cells.begin()
            for index in range(
                (dirty.top() + offset) // height, min(len(rows), (dirty.bottom() + offset) // height + 1)
            ):
                top = index * height - offset
                part = region.intersected(QRect(0, top, width, height)).boundingRect() if patchy else dirty
                if not part.isEmpty() and not _is_halved(top, height, space):
                    self._paint_row(painter, rows[index], top, part)

    def _paint_empty(self, painter: QPainter, box: QRect) -> None:
        font = theme().font("small")
        painter.setFont(font)
        painter.setPen(theme().colour("muted"))
        if (line := lay_out(self.empty, font)).width <= box.width():
            line.paint(painter, box, Qt.AlignmentFlag.AlignCenter)
        else:
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty)

    def _paint_row(self, painter: QPainter, row: Row, top: int, dirty: QRect) -> None:
        look, height, first, last = theme(), self._row_height, dirty.left(), dirty.right()
        if row.key == self.key and row.selectable:
            painter.fillRect(first, top, last - first + 1, height, look.colour("selected"))
            painter.fillRect(0, top, 3, height, look.colour("accent" if self.hasFocus() else "outline"))
        elif row.tint:
            ground = look.colour("raised") if row.tint == "muted" else look.tint(row.tint)
            painter.fillRect(first, top, last - first + 1, height, ground)
        if row.gone:
            painter.setOpacity(0.5)
        for column, left, width in self._spans:
            cell = row.cells[column]
            if not isinstance(cell, str) and cell.wide:
                width += self.columnWidth(column + 1)
            if cell and left <= last and left + width > first:
                self._cells.paint(painter, cell, self.columns[column], (left, top, width, height))
        if row.gone:
            painter.setOpacity(1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        move = _MOVES.get(event.key())
        if move and not self._selectable:
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + move)
        elif move:
            keys = self.keys()
            index = keys.index(self.key) + move if self.key in keys else 0 if move != _FAR else move
            if abs(move) == 1 and not 0 <= index < len(keys):
                self.ran_off.emit(move)
            elif keys:
                self._pick(keys[min(max(index, 0), len(keys) - 1)])
        elif is_enter(event) and self.key is not None:
            if not event.isAutoRepeat():
                self.opened.emit(self.key)
        else:
            event.ignore()

    def _row_under(self, event: QMouseEvent) -> Row | None:
        index = self.rowAt(int(event.position().y()))
        halved = _is_halved(self.rowViewportPosition(index), self._row_height, self.viewport().height())
        if index < 0 or event.button() != Qt.MouseButton.LeftButton or halved:
            return None
        row = self._model.rows[index]
        return row if row.selectable and self._selectable else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if row := self._row_under(event):
            self._pick(row.key)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (row := self._row_under(event)) and row.key == self.key:
            self.opened.emit(row.key)
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._selectable:
            self._pointer = int(event.position().y())
            if self._log:
                self._release.start()

    def leaveEvent(self, event: QEvent) -> None:
        self._let_go()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._update_selected()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._update_selected()
