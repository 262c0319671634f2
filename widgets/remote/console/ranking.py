"""The class in order of its scores, which the host works out from the floor's events."""

from collections.abc import Callable, Hashable, Mapping
from decimal import Decimal
from pathlib import Path
from time import monotonic

from PySide6.QtCore import QTimer

from terminal.engine.clock import MINUTE, show_time
from terminal.engine.prices import decimal, to_cent
from terminal.remote.console import ConsoleLink, Standing
from terminal.review.formula import LONG_ENOUGH, VERSION
from terminal.review.ranking import ranked
from terminal.review.spreadsheet import Value, write_csv
from terminal.review.wording import against_par
from terminal.scenario.model import SCORING_PARTS
from widgets.kit.cells import Cell, Row, names, number
from widgets.kit.controls import Label, button
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import line_of
from widgets.kit.table import Table
from widgets.post.live import LivePanel
from widgets.post.post import Post
from widgets.remote.console.asking import write_file
from widgets.remote.console.roll import result_cells

_ASK_SECONDS = 2
_NOTE = (
    "People are ranked, and robots follow for comparison. Scores start low, and count in full after "
    f"{LONG_ENOUGH // MINUTE} minutes or half of the floor. Par is the careful robot's score in that seat."
)
_COLUMNS = (
    number("Rank", 4),
    names("Seat", 5),
    names("Held by", 8, "Whether a person has held this seat"),
    number("Score", 14, "Out of 100", stretch=1),
    number("Par", 6, "What the careful robot scores in this seat, on this seed"),
    number("To par", 7, "The score less par. Once par is known, the ranking goes by this"),
    *(number(part.capitalize(), max(5, len(part)), "What this part adds to the score") for part in SCORING_PARTS),
    number("P&L", 10),
    number("Breaches", 8),
    number("Manual wait", 11, "How long an order waited in its manual-ex window, on average", optional=True),
)


class LiveRankingPanel(LivePanel):
    def __init__(
        self,
        post: Post,
        link: ConsoleLink,
        review: Callable[[str], None],
        pars_of: Callable[[list[str], int], dict[str, float] | None],
        trainees: Callable[[], Mapping[str, str]],
    ) -> None:
        super().__init__(post, "RANKING", "", "Every specialist, by its score against par", "console")
        self._link, self._trainees = link, trainees
        self._asked = 0.0
        self._pars_of, self._par_time, self._tried_at_end = pars_of, 0, False
        self._pars: dict[str, float] = {}
        self.table = Table("Ranking", _COLUMNS, "The specialists appear here as soon as the host has scored them.")
        self.table.set_row_size(30)
        self.reviewer = button(
            "Scorecard  Enter", lambda: review(str(self.table.key)), tip="Open this seat's scorecard"
        )
        self.exporter = button("Export the ranking…", self._ask_where, tip="Save it as CSV")
        self.par_finder = button("Find par", self.find_par, tip="Play each seat so far with the careful robot")
        note = Label(_NOTE, "small", "muted", wrap=True)
        self.body.addWidget(self.table, 1)
        self.body.addLayout(line_of((note, 1), self.par_finder, self.reviewer, self.exporter, padded=True))
        self.setFocusProxy(self.table)
        self.table.opened.connect(self.reviewer.click)

    def keep_fresh(self) -> None:
        """Scoring costs the host time, so it is asked only while this page shows."""
        if self.isVisible() and monotonic() - self._asked > _ASK_SECONDS:
            self._asked = monotonic()
            self._link.ask_ranking()
        final = self.post.status.ended and self._link.ranking.time == self.post.view.now
        if final and self.isVisible() and not self._tried_at_end:
            self._tried_at_end = True
            QTimer.singleShot(0, self, self.find_par)  # its progress bar must not open inside a frame

    def find_par(self) -> None:
        """It runs the floor again, so it is done when asked, and once by itself when the floor has ended."""
        ranking = self._link.ranking
        pars = self._pars_of([each.seat for each in ranking.standings], ranking.time)
        self._pars, self._par_time = pars or self._pars, ranking.time if pars else self._par_time
        self.refresh()

    def export(self, path: Path) -> None:
        parts = (part.capitalize() for part in SCORING_PARTS)
        headings = ("Rank", "Seat", "Score", *parts, "P&L", "Breaches", "Held by", "Par", "To par", "Formula")
        rows: list[tuple[Value, ...]] = []
        trainees = self._trainees()
        for rank, each in enumerate(self._standings(), 1):
            par = self._pars.get(each.seat)
            held_by = trainees.get(each.seat, "person") if each.person else "no person"
            rows.append((
                rank, each.seat, each.total, *(round(points, 1) for points in _points(each)),
                Decimal(decimal(to_cent(each.profit))), each.breaches, held_by,
                par, None if par is None else round(each.total - par, 1), VERSION,
            ))  # fmt: skip
        write_file(self.post, "The ranking", path, lambda: write_csv(path, headings, rows))

    def _standings(self) -> list[Standing]:
        """A seat that no person held never comes before one that a person did."""
        return sorted(ranked(self._link.ranking.standings, self._pars), key=lambda each: not each.person)

    def _ask_where(self) -> None:
        ask_path(self, "Export the ranking", "CSV files (*.csv)", self.export, save_as="ranking.csv")

    def stamp(self) -> Hashable:
        return self._link.ranking

    def refresh(self) -> None:
        ranking = self._link.ranking
        robots = {each.name for each in self.post.setup.specialists if each.robot}
        trainees = self._trainees()
        self.table.set_rows(
            _row(rank, each, _holder(each, trainees.get(each.seat, ""), each.seat in robots), self._pars.get(each.seat))
            for rank, each in enumerate(self._standings(), 1)
        )
        if ranking.standings:
            stale = f", against par at {show_time(self._par_time)}" if 0 < self._par_time < ranking.time else ""
            self.set_hint(f"at {show_time(ranking.time)}{stale}")
            self.table.select(self.table.key or self._standings()[0].seat)
        for control in (self.par_finder, self.reviewer, self.exporter):
            control.setEnabled(bool(ranking.standings))


def _points(standing: Standing) -> list[float]:
    return [dict(standing.points)[part] for part in SCORING_PARTS]


def _holder(standing: Standing, trainee: str, has_robot: bool) -> Cell:
    if not standing.person:
        return Cell("robot" if has_robot else "nobody", "muted")
    return Cell(trainee, "good") if trainee else Cell(badge="PERSON", badge_tone="good")


def _row(rank: int, standing: Standing, holder: Cell, par: float | None) -> Row:
    wait = standing.manual_seconds
    cells = (
        str(rank) if standing.person else "",
        Cell(standing.seat, strong=True),
        holder,
        Cell(f"{standing.total:.1f}", "accent" if standing.person else "muted", meter=standing.total / 100),
        Cell("–" if par is None else f"{par:.1f}", "muted"),
        Cell(against_par(standing.total, par), strong=True),
        *(f"{points:.1f}" for points in _points(standing)),
        *result_cells(standing.profit, standing.breaches),
        Cell("–", "muted") if wait is None else f"{wait:.1f} s",
    )
    return Row(standing.seat, cells)
