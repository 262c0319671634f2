"""The grades: every round, each trainee's marks, the rules that the class is weak in, and the export."""

from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QVBoxLayout, QWidget

from terminal.course.folder import Course
from terminal.course.gradebook import Gradebook, average, enter_mark
from terminal.course.records import Grade, Round, Trainee
from terminal.errors import BadInput
from widgets.kit.cells import Cell, Column, Row, names, number
from widgets.kit.controls import Label, button, describe
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import choice, line_of, stacked
from widgets.kit.palettes import Tone
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.kit.theme import theme
from widgets.review.entry import scorecard
from widgets.services import ShellServices

ALL_ROUNDS = 0
PAR_TIP = "What a careful robot scored in the same seat, on the same seed"
_ROUND_COLUMNS = 10  # the latest; each of the rest has its own table
_KINDS = {"floor": "One floor", "heats": "Heats", "homework": "Homework"}
_FORMS = {"point": "Decimal point: 81.5", "comma": "Decimal comma: 81,5"}
_WHO = (names("Trainee", 22, stretch=1), Column("Id", 10, mono=True, optional=True))
_ONE_ROUND = (
    *_WHO,
    number("Mark", 16, "Out of 100"),
    number("Par", 6, PAR_TIP),
    number("Held", 6, "The share of the round for which they held the seat. Only that time is scored."),
    Column("Notes", 30, "Point at a row for all of them", stretch=4),
)


def mark_cell(mark: float | None, tone: Tone = "text", *, meter: bool = False) -> Cell:
    return Cell("–", "muted") if mark is None else Cell(f"{mark:.1f}", tone, meter=mark / 100 if meter else None)


class GradesPage(QWidget):
    said = Signal(str, str)  # a sentence and its tone

    def __init__(self, services: ShellServices, course: Course, debrief: Callable[[int], object]) -> None:
        super().__init__()
        self._services, self._course = services, course
        self.book = Gradebook(course)
        self.setProperty("help_topic", "grades")
        columns = (Column("Round", 18, stretch=1), Column("Kind", 10), number("Mean", 5.5), number("Par", 5.5, PAR_TIP))
        self.rounds = Table("Rounds", columns)
        columns_ = (Column("Mistake", 24, stretch=1), number("Who", 4, "How many made it"), number("Times", 5.5))
        self.weak = Table("Weak rules", columns_, "Mistakes that the class makes are counted here.", selectable=False)
        self.table = Table("Marks", _ONE_ROUND)
        self._columns: Sequence[Column] = ()
        self.marks = Panel("MARKS", tip="An absent trainee has no mark, and it does not count in their average")
        self.mark = QLineEdit(placeholderText="Your mark", maxLength=5)
        describe(self.mark, "Your own mark", "From 0 to 100, or empty for none. Enter puts it in the place of theirs.")
        self.mark.setFixedWidth(theme().px(90))
        self.reviewer = button("Scorecard", self.review, tip="Open this trainee's scorecard for the round (Enter)")
        self.debriefer = button("Debrief", lambda: debrief(self._number), tip="Show this round on the projector")
        self.form = choice("Numbers", "As your spreadsheet writes them", _FORMS)
        self.form.setCurrentIndex(course.info.delimiter == ";")
        self.form.setMinimumContentsLength(16)
        self.marks_only = QCheckBox("Marks only")
        describe(self.marks_only, "Marks only", "Leave out par, attendance and flags: best for Moodle and Canvas")
        self.exporter = button("Export…", self._ask_where, tip="One row a trainee, as CSV", primary=True)
        self._lay_out()
        self.rounds.picked.connect(self._show_round)
        self.mark.returnPressed.connect(self._enter_mark)
        self.setFocusProxy(self.rounds)
        self.refresh()

    def _lay_out(self) -> None:
        rounds, weak = Panel("ROUNDS"), Panel("WEAKEST RULES", tip="The mistakes that the most trainees made")
        rounds.body.addWidget(self.rounds)
        weak.body.addWidget(self.weak)
        self.marks.body.addWidget(self.table, 1)
        controls = (self.reviewer, self.debriefer, self.mark, None, Label("Numbers", tone="muted"), self.form)
        self.marks.body.addLayout(line_of(*controls, self.marks_only, self.exporter, padded=True))
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(stacked((stacked((rounds, 3), (weak, 2)), 8), (self.marks, 17), across=True))

    @property
    def _number(self) -> int:
        return self.rounds.key if isinstance(self.rounds.key, int) else ALL_ROUNDS

    @property
    def _round(self) -> Round | None:
        return next((each for each in self.book.rounds if each.number == self._number), None)

    def refresh(self) -> None:
        book = self.book = Gradebook(self._course)
        every = [grade for each in book.rounds for grade in book.grades_in(each)]
        rows = [Row(ALL_ROUNDS, (Cell("All rounds", strong=True), "", mark_cell(average(every)), ""))]
        for each in book.rounds:
            pars = [grade.par for grade in book.grades_in(each) if grade.par is not None]
            means = (mark_cell(average(book.grades_in(each))), mark_cell(fmean(pars) if pars else None, "muted"))
            rows.append(Row(each.number, (each.label, Cell(_KINDS[each.kind], "muted"), *means), tip=each.label))
        self.rounds.set_rows(rows)
        self.rounds.select(self._number)
        self._show_round()

    def _show_round(self) -> None:
        book, played = self.book, self._round
        weaknesses = book.weaknesses(played)
        self.weak.set_rows(Row(x.fault, (x.title, str(x.trainees), str(x.times)), tip=x.title) for x in weaknesses)
        shown = book.rounds[-_ROUND_COLUMNS:]
        self._use_columns(_ONE_ROUND if played else _all_columns(shown))
        self.table.set_rows(self._row_in(x, played) if played else self._row_of(x, shown) for x in book.trainees)
        self.table.fit_rows(len(book.trainees))
        self.marks.set_title(f"MARKS  ·  {played.label if played else 'all rounds'}")
        self._picked()

    def _use_columns(self, columns: Sequence[Column]) -> None:
        """A table's columns are fixed, so it gives way to another."""
        old = self.table
        if columns == self._columns:
            return
        self._columns = columns
        self.table = Table("Marks", columns, "Trainees appear here once they are on the class list.")
        self.marks.body.replaceWidget(old, self.table)
        QWidget.setTabOrder(self.rounds, self.table)
        self.table.picked.connect(self._picked)
        self.table.opened.connect(self.reviewer.click)
        self.table.show()
        if old.hasFocus():
            self.table.setFocus()
        old.hide()
        old.deleteLater()

    def _row_of(self, trainee: Trainee, shown: Sequence[Round]) -> Row:
        book, flags = self.book, self.book.flags(trainee)
        marks = (self._mark_or_absence(trainee, each) for each in shown)
        mean, attended = average(book.grades_of(trainee)), f"{book.attendance(trainee)} of {len(book.hosted)}"
        flagged = Cell(badge="FLAGGED", badge_tone="warn") if flags else ""
        cells = (*_who(trainee), *marks, mark_cell(mean, "accent", meter=True), attended, flagged)
        return Row(trainee.id, cells, tip="\n".join(flags))

    def _mark_or_absence(self, trainee: Trainee, played: Round) -> Cell:
        if grade := self.book.grade(trainee, played):
            return mark_cell(grade.total)
        waits = played.kind == "homework" or self.book.attended(trainee, played)
        return mark_cell(None) if waits else Cell("absent", "muted")

    def _row_in(self, trainee: Trainee, played: Round) -> Row:
        grade = self.book.grade(trainee, played)
        if not grade:
            present = "Being graded" if self.book.attended(trainee, played) else "Absent"
            why = "Not handed in" if played.kind == "homework" else present
            return Row(trainee.id, (*_who(trainee), mark_cell(None), "", "", Cell(why, "muted")))
        notes = _notes(grade)
        note = Cell(notes[0], "warn", "FLAGGED", "warn") if grade.flags else Cell("  ·  ".join(notes), "muted")
        held = "" if played.kind == "homework" else f"{grade.person_percent:.0f}%"
        marks = (mark_cell(grade.total, "accent", meter=True), mark_cell(grade.par, "muted"))
        return Row(trainee.id, (*_who(trainee), *marks, held, note), tip="\n".join(notes))

    def _picked(self) -> None:
        played, who = self._round, self.table.key
        hosted = played is not None and played.kind != "homework"
        self.debriefer.setEnabled(hosted)
        self.reviewer.setEnabled(self._journal() is not None)
        self.mark.setEnabled(played is not None and who is not None)

    def _journal(self) -> tuple[Path, str] | None:
        placements = self._course.placements(self._number) if self._number else ()
        found = next((x for x in placements if x.trainee == self.table.key and x.attended), None)
        return (self._course.journal_of(found), found.seat) if found and found.role == "specialist" else None

    def review(self) -> None:
        if found := self._journal():
            scorecard(self._services, *found)

    def _enter_mark(self) -> None:
        if not isinstance(who := self.table.key, int):
            return
        text = self.mark.text().strip().replace(",", ".")
        try:
            enter_mark(self._course, self._number, who, float(text) if text else None)
        except (ValueError, BadInput) as error:
            self.said.emit(f"Not entered: {error if isinstance(error, BadInput) else 'a mark is a number'}.", "bad")
            return
        self.mark.clear()
        self.said.emit(f"{self._course.trainee(who).name} has {text or 'no mark'} for round {self._number}.", "good")
        self.refresh()

    def _ask_where(self) -> None:
        ask_path(self, "Export the grades", "CSV files (*.csv)", self.export, save_as="grades.csv")

    def export(self, path: Path) -> None:
        commas = self.form.currentData() == "comma"
        try:
            Gradebook(self._course).export(path, decimal_comma=commas, marks_only=self.marks_only.isChecked())
        except BadInput as error:
            self.said.emit(str(error), "bad")
        else:
            self.said.emit(f"The grades are in {path}", "good")


def _who(trainee: Trainee) -> tuple[Cell, Cell]:
    return Cell(trainee.name), Cell(trainee.student_id, "muted")


def _all_columns(rounds: Sequence[Round]) -> tuple[Column, ...]:
    return (
        *_WHO,
        *(number(str(each.number), 6.5, each.label) for each in rounds),
        number("Average", 14, "Of the marks that they have", stretch=1),
        number("Attended", 9, "Of the hosted rounds"),
        Column("", 10, "Point at a flagged row to see why"),
    )


def _notes(grade: Grade) -> list[str]:
    tasks = [f"{x.title} {mark_cell(x.total).text}" + (f" ({x.note})" if x.note else "") for x in grade.tasks]
    parts = [f"{part} {points:.1f}" for part, points in grade.parts.items()]
    return [*grade.flags, *["Your own mark"] * grade.by_hand, *tasks, *parts]
