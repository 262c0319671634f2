"""The review's panels: the summary, the list of decisions, what to work on, and one decision in full."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from terminal.engine.clock import show_time
from terminal.engine.prices import show_money, show_price
from terminal.english import counted
from terminal.review.decisions import wording
from terminal.review.decisions.decision import Decision, Review
from terminal.review.decisions.grades import GRADES, MARKS, Grade
from terminal.review.moments import Cause, dollars
from terminal.review.wording import CAUSES
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import Label, Meter, Switch
from widgets.kit.forms import scrolling
from widgets.kit.palettes import Tone
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.kit.theme import theme
from widgets.post.phrases import signed
from widgets.review.decision_charts import MomentChart
from widgets.review.grade_marks import GRADE_TONES, AccuracyRing, GradeMark

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _figure(text: str, tone: Tone = "text", tip: str = "") -> Label:
    label = Label(text, "mono", tone, tip=tip)
    label.setAlignment(_RIGHT)
    return label


class SummaryPanel(Panel):
    def __init__(self, review: Review) -> None:
        tip = "Each decision is graded by what you could know when you made it"
        super().__init__("YOUR DECISIONS", f"{len(review.decisions):,} in all", tip=tip, padded=True)
        counts, grid = review.counts, QGridLayout()
        self.ring = AccuracyRing(counts, review.accuracy)
        grid.setColumnStretch(1, 1)
        grid.setVerticalSpacing(3)
        grid.setContentsMargins(5, 0, 5, 0)
        for row, grade in enumerate(GRADES):
            tone = GRADE_TONES[grade] if counts[grade] else "muted"
            grid.addWidget(GradeMark(22, grade), row, 0)
            grid.addWidget(Label(wording.GRADE_NAMES[grade], tip=wording.GRADE_TIPS[grade]), row, 1)
            grid.addWidget(_figure(f"{counts[grade]:,}", tone), row, 2)
        columns = (Column("", 11, stretch=1), number("All", 4), number("Poor", 4), number("Points", 6))
        self.kinds = Table("Decisions by kind", columns, selectable=False)
        self.kinds.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.kinds.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.kinds.set_rows(
            _kind_row(name, [each for each in review.decisions if each.kind == kind])
            for kind, name in wording.KIND_NAMES.items()
        )
        luck, tip = QHBoxLayout(), "What the price did to your positions while you held them. It is in no grade."
        luck.setContentsMargins(5, 0, 5, 0)
        luck.addWidget(Label("Luck, apart from skill", tone="shadow", tip=tip), 1)
        luck.addWidget(_figure(show_money(review.luck), "shadow", tip))
        self.body.addWidget(self.ring, 1)
        self.body.addLayout(grid)
        self.body.addWidget(self.kinds)
        self.body.addLayout(luck)


def _kind_row(name: str, decisions: list[Decision]) -> Row:
    poor, points = sum(each.is_poor for each in decisions), sum(each.points for each in decisions)
    lost = Cell(f"-{points:.1f}", "bad") if points >= 0.05 else Cell("0.0", "muted")
    return Row(name, (name, f"{len(decisions):,}", Cell(f"{poor:,}", "warn" if poor else "muted"), lost))


class ListPanel(Panel):
    """Each row's key is its decision's place in the review."""

    def __init__(self, review: Review) -> None:
        super().__init__("EVERY DECISION", "poor ones only", tip="What you sent, and what you left undone")
        self._review = review
        columns = (
            Column("Time", 8, mono=True),
            Column("", 4, "The grade"),
            Column("Decision", 14, stretch=1),
            number("Points", 5, "What it cost of the score"),
        )
        self.table = Table("Decisions", columns, "Your executions, quotes and layoffs would be listed here.")
        self.table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.poor_only = Switch("Poor decisions only", "List only the inaccuracies, mistakes and blunders")
        self.poor_only.toggled.connect(self._fill)
        self.bar.row.addWidget(self.poor_only)
        self.body.addWidget(self.table)
        self._fill(False)

    def _fill(self, poor_only: bool) -> None:
        listed = (each for each in enumerate(self._review.decisions) if each[1].is_poor or not poor_only)
        self.table.set_rows(self._row(*each) for each in listed)

    def _row(self, place: int, decision: Decision) -> Row:
        tone, text = GRADE_TONES[decision.grade], wording.played_text(decision, self._review.setup)
        cells = (
            Cell(show_time(decision.time), "muted"),
            Cell(badge=MARKS[decision.grade], badge_tone=tone),
            Cell(text, tone if decision.is_poor else "text"),
            Cell(f"-{decision.points:.1f}" if decision.points >= 0.05 else "", "bad"),
        )
        return Row(place, cells, tip=f"{wording.GRADE_NAMES[decision.grade]}: {text}")


class OverviewPanel(Panel):
    """It names no better command, so that the trainee can look for each one first."""

    def __init__(self, review: Review, learn: QPushButton) -> None:
        super().__init__("WHAT TO WORK ON", "pick a decision to see it in full", padded=True)
        causes, mistakes = review.by_cause(), review.mistakes
        points = sum(each.points for each in mistakes)
        if mistakes:
            title = f"{counted(len(mistakes), 'poor decision')} cost {points:.1f} points"
            text = "Go back to each moment, and look for the better move before you are told it."
        elif review.decisions:
            title, text = "No poor decisions", "Nothing that you did or left undone lost enough to count."
        else:
            title, text = "Nothing to decide yet", "Trade for a while, and each decision will be graded here."
        self.title = Label(title, "display", wrap=True)
        self.body.setContentsMargins(18, 14, 18, 14)
        self.body.addWidget(self.title)
        self.body.addWidget(Label(text, tone="muted", wrap=True))
        rows = QVBoxLayout(page := QWidget())
        rows.setContentsMargins(0, 6, 0, 0)
        most = max((sum(each.points for each in decisions) for decisions in causes.values()), default=0)
        for cause, decisions in causes.items():
            rows.addLayout(_cause_row(cause, decisions, most))
        rows.addStretch(1)
        rows.setSpacing(10)
        area = scrolling(page, "What cost the most")
        page.setAutoFillBackground(False)
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.body.addWidget(area, 1)
        learn.setMinimumHeight(theme().px(40))
        self.body.addWidget(learn)


def _cause_row(cause: Cause, decisions: list[Decision], most: float) -> QGridLayout:
    (name, advice), grid = CAUSES[cause], QGridLayout()
    points, money = sum(each.points for each in decisions), sum(each.money for each in decisions)
    grade, bar = decisions[0].grade, Meter()
    bar.set(points / most if most else 0, GRADE_TONES[grade])
    bar.setFixedWidth(theme().px(104))
    cost = f"{dollars(money)}  " if money else ""
    grid.setSpacing(0)
    grid.setHorizontalSpacing(10)
    grid.setColumnStretch(1, 1)
    grid.addWidget(GradeMark(30, grade), 0, 0, 2, 1)
    grid.addWidget(Label(f"{name}  ×{len(decisions):,}", "strong"), 0, 1)
    grid.addWidget(_figure(cost, "muted", "What the better commands were worth, to you or to your customers"), 0, 2)
    grid.addWidget(bar, 0, 3)
    grid.addWidget(_figure(f"{-round(points, 1) + 0:>5.1f}", GRADE_TONES[grade], "Points of the score"), 0, 4)
    grid.addWidget(Label(advice, "small", "muted", wrap=True), 1, 1, 1, 4)
    return grid


class MoveBox(QWidget):
    """A move on a ground of its grade's colour: who made it, the command, and a sentence about it."""

    def __init__(self, caption: str) -> None:
        super().__init__()
        self._tone: Tone = "muted"
        self.mark, self.caption = GradeMark(20), Label(caption, "heading", "muted", elide=True)
        self.line, self.text = Label(kind="mono", elide=True), Label(kind="small", wrap=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        grid = QGridLayout(self)
        grid.setContentsMargins(9, 5, 9, 5)
        grid.setSpacing(2)
        grid.setHorizontalSpacing(6)
        grid.addWidget(self.mark, 0, 0)
        grid.addWidget(self.caption, 0, 1)
        grid.addWidget(self.line, 1, 0, 1, 2)
        grid.addWidget(self.text, 2, 0, 1, 2)
        grid.setRowStretch(2, 1)

    def show_move(self, caption: str, grade: Grade | None, line: str, text: str) -> None:
        self._tone = GRADE_TONES[grade] if grade else "muted"
        self.mark.show_grade(grade)
        self.caption.set(caption, self._tone)
        self.line.set(line)
        self.text.set(text)
        self.setAccessibleName(f"{caption}: {line}. {text}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme().tint(self._tone))
            painter.drawRoundedRect(QRectF(self.rect()), 6, 6)


class DecisionPanel(Panel):
    def __init__(self, review: Review, buttons: list[QPushButton]) -> None:
        super().__init__("DECISION", padded=True)
        self._review = review
        self.mark, self.grade, self.situation = GradeMark(44), Label(kind="title"), Label(wrap=True)
        self.played, self.better = MoveBox("YOU"), MoveBox("BETTER")
        self.chart, self.luck = MomentChart(), Label(kind="small", tone="shadow", wrap=True)
        self.figures = {name: Label(kind="figure") for name in ("gain", "served", "points")}
        head, moves, keys = QGridLayout(), QHBoxLayout(), QHBoxLayout()
        head.setSpacing(0)
        head.setHorizontalSpacing(10)
        head.addWidget(self.mark, 0, 0, 2, 1)
        head.addWidget(self.grade, 0, 1)
        head.addWidget(self.situation, 1, 1)
        moves.addWidget(self.played, 1)
        moves.addWidget(self.better, 1)
        for each in buttons:
            keys.addWidget(each)
        self.worth = self._worth()
        self.body.addLayout(head)
        self.body.addLayout(moves)
        self.body.addWidget(self.worth)
        self.body.addWidget(self.chart, 1)
        self.body.addWidget(self.luck)
        self.body.addLayout(keys)

    def _worth(self) -> QWidget:
        grid = QGridLayout(worth := QWidget())
        grid.setContentsMargins(9, 0, 9, 0)
        grid.setSpacing(0)
        captions = (
            ("Gain to you", "What the better move could be expected to add, by what was known then"),
            ("Gain to the customer", "What it would have added to the order's price"),
            ("Gain in points", "This decision's share of the points that faults of its kind cost"),
        )
        for column, (figure, (caption, tip)) in enumerate(zip(self.figures.values(), captions, strict=True)):
            grid.addWidget(Label(caption, "small", "muted", tip=tip), 0, column)
            grid.addWidget(figure, 1, column)
            figure.setAccessibleDescription(caption)
        return worth

    def show_decision(self, decision: Decision) -> None:
        setup, symbol, grade = self._review.setup, decision.subject.symbol, decision.grade
        tick = next((each.tick for each in setup.securities if each.symbol == symbol), setup.traits.tick)
        bid, offer = (show_price(price, tick) if price else "–" for price in decision.market[1:])
        self.set_title(f"{show_time(decision.time)}  ·  {symbol}" if symbol else show_time(decision.time))
        self.set_hint(f"NBBO {bid} – {offer}  ·  position {signed(decision.position)}" if symbol else "")
        self.mark.show_grade(grade)
        self.grade.set(wording.GRADE_NAMES[grade], GRADE_TONES[grade])
        self.situation.set(decision.situation)
        self.played.show_move("YOU", grade, wording.played_text(decision, setup), wording.fault_text(decision))
        better = wording.line_of(decision.better, setup, symbol)
        self.better.show_move("BETTER" if decision.is_poor else "THE CAREFUL ROBOT", "best", better, decision.reason)
        self.better.setVisible(decision.is_poor or (grade == "good" and decision.better is not None))
        for name, amount in (("gain", decision.gain), ("served", decision.served)):
            self.figures[name].set(show_money(amount), "good" if amount > 0 else "muted")
        self.figures["points"].set(wording.points_text(decision.points), "good" if decision.points >= 0.05 else "muted")
        self.worth.setVisible(decision.is_poor)
        self.chart.show_decision(self._review, decision, tick)
        self.luck.set(wording.luck_text(decision, tick))
