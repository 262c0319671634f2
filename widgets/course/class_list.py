"""Making a course from a class list, or giving one a later list. What will be kept is shown before it is."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Signal
from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit, QVBoxLayout

from terminal.course.class_list import ClassList, Columns, class_list, guess_columns, headings_of, update_class
from terminal.course.folder import Course
from terminal.course.sheet import MAX_FILE, TOP_ROWS, Sheet, WhichSheet, read_sheet, typed_sheet
from terminal.english import counted
from terminal.errors import BadInput
from widgets.kit.cells import Cell, Column, Row, names, number
from widgets.kit.controls import Choice, Label, button, describe
from widgets.kit.dialogs import ask_folder, ask_path
from widgets.kit.forms import captioned, line_of, size_window, stacked
from widgets.kit.panel import Panel
from widgets.kit.table import Table

_KINDS = "Class lists (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)"
_TYPING = "Open a file from Moodle, Canvas or a spreadsheet,\nor type or paste one trainee a line:\n\nAna Núñez, 000123"
_NO_LIST = "With no class list, trainees type their names as they join."
_NONE = ""


class ClassListWindow(QDialog):
    made = Signal(object)  # the new course's folder
    updated = Signal(str)  # what changed

    def __init__(self, course: Course | None = None) -> None:
        super().__init__()
        self.course = course
        self._path: Path | None = None
        self._sheet: Sheet | None = None
        self._read: ClassList | None = None
        self._home = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        self.heading = "Update the class list" if course else "New course"
        self.setWindowTitle(f"{self.heading} · PACE Terminal")
        self.setProperty("help_topic", "course")
        self.title = QLineEdit(placeholderText="Such as Markets 101", maxLength=80)
        describe(self.title, "Title", "What trainees see when they join. It names the course's folder too.")
        self.where = Label(tone="muted", elide=True)
        self.typed = QPlainTextEdit(placeholderText=_TYPING, tabChangesFocus=True)
        self.typed.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)  # one trainee is one line
        describe(self.typed, "Class list", "One trainee a line, with an id after a comma if you have one")
        self.sheets = Choice("Sheet", "The workbook's sheet that has the class")
        self.headings = Choice("Headings", "The line that names the columns")
        self.names = Choice("Name", "The column with the whole name, or the given name")
        self.families = Choice("Family name", "If it has a column of its own")
        self.ids = Choice("Student id", "What tells namesakes apart")
        columns = (number("", 4), names("Name", 20, stretch=2), Column("Student id", 14, mono=True, stretch=1))
        self.table = Table("Trainees", columns, "The trainees appear here, as the course will know them.")
        self.outcome = Label(wrap=True)
        self.browse = button("Open a file…", self._browse, tip="CSV, text or a workbook", quiet=True)
        self.confirm = button("These columns are right", self._columns_chosen, tip="Use them as they are shown")
        self.go = button("Update the class" if course else "Make the course", self.save, primary=True)
        self._lay_out()
        self.title.textChanged.connect(self._show_folder)
        self.typed.textChanged.connect(self._typed)
        self.sheets.activated.connect(lambda: self._path and self.open_file(self._path, self.sheets.currentData()))
        self.headings.activated.connect(self._heading_chosen)
        for box in (self.names, self.families, self.ids):
            box.activated.connect(self._columns_chosen)
        self._show_folder()
        self._typed()
        (self.typed if course else self.title).setFocus()

    def _lay_out(self) -> None:
        self.source, self.preview = Panel("CLASS LIST", padded=True), Panel("TRAINEES")
        self.source.bar.row.addWidget(self.browse)
        self.source.body.addWidget(self.typed)
        self._sheet_box = captioned(self.sheets)
        boxes = (self._sheet_box, *map(captioned, (self.headings, self.names, self.families, self.ids)))
        self.preview.body.addLayout(line_of(*((box, 1) for box in boxes), padded=True))
        self.preview.body.addWidget(self.table, 1)
        elsewhere = button("Keep it elsewhere…", self._ask_home, tip="Choose the folder that the course's is made in")
        cancel = button("Cancel", self.reject, tip="Esc")
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 12, 14, 12)
        column.setSpacing(8)
        column.addWidget(Label(self.heading, "display"))
        if not self.course:
            column.addLayout(line_of(Label("Title", tone="muted"), (self.title, 2), (self.where, 3), elsewhere))
        column.addWidget(stacked((self.source, 2), (self.preview, 3), across=True), 1)
        column.addLayout(line_of((self.outcome, 1), self.confirm, cancel, self.go))
        self.go.setDefault(True)
        size_window(self, 1040, 640)

    @property
    def folder(self) -> Path:
        return self._home / (re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", self.title.text()).strip(" .") or "Course")

    def _show_folder(self) -> None:
        self.where.set(f"  Kept in {self.folder}")

    def _ask_home(self) -> None:
        ask_folder(self, "Where to keep the course", self.set_home)

    def set_home(self, folder: Path) -> None:
        self._home = folder
        self._show_folder()

    def _browse(self) -> None:
        ask_path(self, "Open a class list", _KINDS, self.open_file)

    def open_file(self, path: Path, sheet: str = "") -> None:
        self._path = path
        self._sheet_box.setVisible(bool(sheet))
        self._take(lambda: read_sheet(path, sheet))
        lines = ("\t".join(row.cells[:8]) for row in self._sheet.rows) if self._sheet else ()
        self.typed.blockSignals(True)
        self.typed.setPlainText("\n".join(lines))
        self.typed.blockSignals(False)
        self.source.set_hint(path.name)

    def _typed(self) -> None:
        self._path, text = None, self.typed.toPlainText()[:MAX_FILE]
        self._sheet_box.hide()
        self.source.set_hint("")
        self._take(lambda: typed_sheet(text) if text.strip() else None)

    def _take(self, read: Callable[[], Sheet | None]) -> None:
        self._sheet = None
        try:
            self._sheet = read()
        except WhichSheet as doubt:
            self.sheets.offer({name: name for name in doubt.sheets}, _NONE)
            self._sheet_box.show()
            self._show(None, "More than one sheet could be the class. Pick one under Sheet.", asks=True)
        except BadInput as error:
            self._show(None, f"{error}.")
        else:
            if self._sheet:
                self._offer(self._sheet, *guess_columns(self._sheet))
            else:
                self._show(None if self.course else ClassList(("Name",), []), "" if self.course else _NO_LIST)

    def _offer(self, sheet: Sheet, columns: Columns, doubt: str) -> None:
        top = {str(index): f"Line {row.line}" for index, row in enumerate(sheet.rows[:TOP_ROWS])}
        named = dict(enumerate(headings_of(sheet, columns.heading)))
        options = {str(index): text for index, text in named.items()}
        given, family = (*columns.name, None, None)[:2]
        self.headings.offer({_NONE: "None"} | top, _key(columns.heading))
        self.names.offer(options, _key(given))
        self.families.offer({_NONE: "In the name"} | options, _key(family))
        self.ids.offer({_NONE: "None"} | options, _key(columns.student_id))
        self._columns_chosen()
        if doubt:
            self._show(self._read, f"{doubt[0].upper()}{doubt[1:]}. Check the columns above the trainees.", asks=True)

    def _heading_chosen(self) -> None:
        if self._sheet:
            self._offer(self._sheet, *guess_columns(self._sheet, _index(self.headings)))

    def _columns_chosen(self) -> None:
        if not self._sheet:
            return
        name = tuple(dict.fromkeys(index for index in map(_index, (self.names, self.families)) if index is not None))
        try:
            read = class_list(self._sheet, Columns(name, _index(self.ids), _index(self.headings)))
        except BadInput as error:
            self._show(None, f"{error}.")
        else:
            kept = f"An export of grades carries {', '.join(read.columns)}."
            self._show(read, " ".join((*read.notes[:2], kept)))

    def _show(self, read: ClassList | None, remark: str, *, asks: bool = False) -> None:
        self._read, trainees = read, read.trainees if read else []
        self.table.set_rows(
            Row(place, (Cell(str(place), "muted"), each.name, each.student_id), selectable=False)
            for place, each in enumerate(trainees, 1)
        )
        self.preview.set_hint(counted(len(trainees), "trainee") if trainees else "")
        self.outcome.set(remark, "warn" if asks else "muted" if read else "bad")
        self.confirm.setVisible(asks and read is not None)
        self.go.setEnabled(read is not None and not asks)
        for box in (self.headings, self.names, self.families, self.ids):
            box.setEnabled(self._sheet is not None)

    def save(self) -> None:
        if not self._read:
            return
        try:
            if self.course:
                self.updated.emit(update_class(self.course, self._read))
            else:
                self._read.make_course(self.folder, self.title.text().strip()).close()
                self.made.emit(self.folder)
        except BadInput as error:
            self.outcome.set(f"{error}.", "bad")
        else:
            self.accept()


def _key(index: int | None) -> str:
    return _NONE if index is None else str(index)


def _index(box: Choice) -> int | None:
    return int(box.currentData()) if box.currentData() else None
