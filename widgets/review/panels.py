"""The scorecard's panels."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from terminal.engine.clock import show_time
from terminal.review import wording
from terminal.review.moments import SHOWN, Moment
from terminal.review.report import Report
from terminal.review.scorecard import Scorecard
from widgets.kit.cells import Cell, Column, Row, names, number
from widgets.kit.controls import Badge, Label, Meter, button
from widgets.kit.forms import line_of
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.kit.theme import theme
from widgets.review.drawings import PART_TONES, Ring

_PART_TIPS = {
    "compliance": "Keeping the rules",
    "service": "Speed, price improvement, the effective spread and the market that it made, a quarter each",
    "profit": "Three quarters for giving nothing away, and a quarter for what trades had made a minute later",
    "risk": "How small the positions were kept",
}
_LINES = 8


class TotalPanel(Panel):
    def __init__(self, run_robot: Callable[[], object]) -> None:
        super().__init__("TOTAL", "out of 100", tip="The four parts below, added up", padded=True)
        self.own, self.robot = Ring(""), Ring("Par")
        self.duty = Label(wrap=True, tip="Orders in breach or left waiting cut every part, and so does a weak skill")
        self.run = button("Find par", run_robot, tip="Play the same seed again with a careful robot in this seat")
        rings = QHBoxLayout()
        rings.addWidget(self.own, 1)
        rings.addWidget(self.robot, 1)
        self.body.addLayout(rings, 1)
        self.body.addWidget(self.duty)
        self.body.addWidget(self.run)

    def show_card(self, card: Scorecard, robot: Scorecard | None, par: float | None) -> None:
        self.own.show_card(card, f"Post {card.seat}")
        self.robot.show_total(par, robot.points if robot else None)
        self.robot.setToolTip("What a careful robot scores in this seat, on the same seed")
        self.set_hint("out of 100" if par is None else f"{wording.against_par(card.total, par)} to par")
        self.duty.set(wording.duty_text(card), "muted" if card.duty == 1 else "warn")
        self.run.setVisible(robot is None)


class _Figures(Table):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.height_for(_LINES) + 2)


class PartPanel(Panel):
    def __init__(self, part: str, *, beside_par: bool) -> None:
        super().__init__(wording.TITLES[part].upper(), tip=_PART_TIPS[part])
        self._part, self._meter = part, Meter()
        wide = 12 if part == "profit" else 10
        columns = (Column("", 10, stretch=1), number("This post", wide), number("Par", wide, optional=True))
        self.table = _Figures(wording.TITLES[part], columns if beside_par else columns[:-1], selectable=False)
        self.table.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        bar = line_of((self._meter, 1))
        bar.setContentsMargins(8, 8, 8, 2)
        self.body.addLayout(bar)
        self.body.addWidget(self.table)

    def show_card(self, card: Scorecard, robot: Scorecard | None) -> None:
        part = self._part
        points, weight = card.points[part], card.weights[part]
        cut = f"cut to {card.duty:.0%}:  " if card.duty < 1 else ""  # or a part with no fault of its own would puzzle
        self.set_hint(f"{cut}{points:.1f} of {weight:.3g}", PART_TONES[part])
        self._meter.set(points / weight if weight else 0, PART_TONES[part])
        lines = wording.lines_of(card)[part]
        others = [line.value for line in wording.lines_of(robot)[part]] if robot else [""] * len(lines)
        weak, count = wording.weak_skills(card), len(self.table.columns)
        self.table.set_rows(
            Row(line.name, (*_figure_cells(line, weak=line.skill in weak), Cell(other, "muted"))[:count], tip=line.tip)
            for line, other in zip(lines, others, strict=True)
        )


def _figure_cells(line: wording.FigureLine, *, weak: bool) -> tuple[str | Cell, str | Cell]:
    return (Cell(f"▼ {line.name}", "warn"), Cell(line.value, "warn")) if weak else (line.name, line.value)


class RankingPanel(Panel):
    def __init__(self) -> None:
        tip = "Every specialist on the floor, the best against par first"
        super().__init__("RANKING", "pick a post to see its card", tip=tip)
        columns = (number("", 3), names("Post", 6, stretch=1), number("Total", 14), number("To par", 7))
        self.table = Table("Ranking", columns)
        self.table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.body.addWidget(self.table)

    def show_report(self, report: Report) -> None:
        self.table.set_rows(_rank_row(rank, card, report.par(card.seat)) for rank, card in enumerate(report.cards, 1))


def _rank_row(rank: int, card: Scorecard, par: float | None) -> Row:
    total = Cell(f"{card.total:.1f}", "accent", meter=card.total / 100)
    tip = f"A person held it for {card.person_percent:.0f}% of the time" if card.person else "No person held it"
    seat = Cell(card.seat, strong=card.person)
    return Row(card.seat, (Cell(str(rank), "muted"), seat, total, wording.against_par(card.total, par)), tip=tip)


class MomentRow(QWidget):
    def __init__(self, place: int, replay: Callable[[int], object]) -> None:
        super().__init__()
        self.time, self.kind, self.cost = Label(kind="mono"), Badge(), Label(kind="mono", tone="bad")
        self.text = Label(wrap=True)
        self.cost.setToolTip("Its share of the points that mistakes of its kind cost")
        tip = f"Open the replay just before it, where you can take over ({place + 1})"
        self.replay = button("Replay", partial(replay, place), tip=tip)
        self.replay.setAccessibleName(f"Replay moment {place + 1}")
        self.setMinimumHeight(theme().px(40))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(10)
        place_badge = Badge(str(place + 1), "warn", solid=True)
        place_badge.setFixedWidth(theme().px(24))
        for each in (place_badge, self.time, self.kind, self.text, self.cost, self.replay):
            row.addWidget(each, 1 if each is self.text else 0)

    def show_moment(self, moment: Moment) -> None:
        self.time.set(show_time(moment.time))
        self.kind.set(wording.KINDS[moment.kind], "bad" if moment.kind == "breach" else "warn")
        self.kind.setFixedWidth(theme().px(76))
        self.text.set(moment.text)
        self.cost.set(f"{wording.cost_text(moment):>12}")


class MomentsPanel(Panel):
    def __init__(self, replay: Callable[[int], object]) -> None:
        tip = "The three things that cost the most points"
        super().__init__("COSTLIEST MOMENTS", "replay one, then take over and do better", tip=tip, padded=True)
        self.rows = [MomentRow(place, replay) for place in range(SHOWN)]
        self.none = Label(
            "Breaches, slow orders and poor prices would be listed here. This post had none.",
            "small",
            "muted",
        )
        self.none.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setMinimumHeight(theme().px(178))
        for each in (*self.rows, self.none):
            self.body.addWidget(each)

    def show_card(self, card: Scorecard) -> None:
        self.none.setVisible(not card.moments)
        for place, row in enumerate(self.rows):
            row.setVisible(place < len(card.moments))
        for row, moment in zip(self.rows, card.moments, strict=False):
            row.show_moment(moment)
