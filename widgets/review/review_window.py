"""The window in which a floor's decisions are gone through."""

from collections.abc import Callable
from functools import partial

import shiboken6
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from terminal.engine.clock import show_time
from terminal.progress import Progress
from terminal.review.decisions.decision import Decision, Review
from terminal.review.decisions.puzzle import Puzzle, puzzles_of
from terminal.review.decisions.retry import is_solvable
from terminal.review.decisions.wording import fault_text
from widgets.help.entry import show_help
from widgets.kit.controls import Label
from widgets.kit.forms import size_window
from widgets.kit.keymap import Keymap
from widgets.kit.panel import Panel
from widgets.kit.theme import theme
from widgets.review.decision_charts import PointsChart
from widgets.review.decision_panels import DecisionPanel, ListPanel, OverviewPanel, SummaryPanel
from widgets.review.replay_bar import ReplayBar
from widgets.review.retry_card import RetryCard, open_retry
from widgets.services import ShellServices

MOST_RETRIED = 10  # at one sitting


class ReviewWindow(QMainWindow):
    """It opens on an overview that gives no answer away."""

    def __init__(self, services: ShellServices, review: Review, open_replay: Callable[[], ReplayBar | None]) -> None:
        theme()
        super().__init__()
        self._services, self.review, self._open_replay = services, review, open_replay
        self._replay: ReplayBar | None = None
        self._untried = [each for each in review.mistakes_in_variety if each.can_retry]
        self.place = -1  # of the decision that is shown
        self.retry: RetryCard | None = None
        self._keymap = keymap = Keymap(self)
        self.learn = keymap.button("review.learn", self.learn_from_mistakes, primary=True)
        self.earlier = keymap.button("review.earlier", partial(self.step, -1), "‹ Mistake")
        self.later = keymap.button("review.later", partial(self.step, 1), "Mistake ›")
        self.again = keymap.button("review.retry", self.try_again, primary=True)
        self.replay = keymap.button("review.replay", self.replay_it)
        self.to_overview = keymap.button("review.overview", partial(self.show_decision, -1))
        self.summary, self.list, self.chart = SummaryPanel(review), ListPanel(review), PointsChart(review)
        self.overview = OverviewPanel(review, self.learn)
        self.decision = DecisionPanel(review, [self.earlier, self.later, self.replay, self.again])
        self._pages = QStackedWidget()
        self.list.table.picked.connect(self.show_decision)
        self.list.table.opened.connect(lambda: self.again.click())
        self.chart.chosen.connect(self.show_decision)
        keymap.bind("review.poor-only", self.list.poor_only.toggle)
        keymap.bind_all({"close": self.close, "review.close": self.close})
        keymap.bind_appearance()
        self._lay_out()
        self.setWindowTitle(f"Review · {review.title}")
        self.setProperty("help_topic", "review")
        size_window(self, 1366, 768)
        self.learn.setEnabled(bool(self._untried))
        self.show_decision(-1)
        self.list.table.setFocus()

    def _heading(self) -> QHBoxLayout:
        review, row = self.review, QHBoxLayout()
        about = (
            f"{review.title}  ·  Post {review.seat}  ·  {show_time(review.setup.start)} to {show_time(review.until)}"
        )
        row.setContentsMargins(6, 2, 0, 2)
        row.addWidget(Label("Review", "title"))
        row.addSpacing(8)
        row.addWidget(Label(about, tone="muted", elide=True), 1)
        row.addWidget(self.to_overview)
        row.addWidget(self._keymap.button("help", partial(show_help, "review", self), "How it is graded"))
        row.addWidget(self._keymap.menu_button())
        return row

    def _lay_out(self) -> None:
        lost = Panel("POINTS LOST", "click a decision to see it", tip="The score falls at each decision by its cost")
        lost.body.addWidget(self.chart)
        self._pages.addWidget(self.overview)
        self._pages.addWidget(self.decision)
        grid = QGridLayout()
        for column, (panel, share) in enumerate(((self.summary, 21), (self._pages, 44), (self.list, 35))):
            grid.addWidget(panel, 0, column, 2 if panel is self.list else 1, 1)
            grid.setColumnStretch(column, share)
        grid.addWidget(lost, 1, 0, 1, 2)
        grid.setRowStretch(0, 1)
        self.setCentralWidget(page := QWidget())
        whole = QVBoxLayout(page)
        whole.setContentsMargins(8, 6, 8, 8)
        whole.setSpacing(6)
        whole.addLayout(self._heading())
        whole.addLayout(grid, 1)

    @property
    def shown(self) -> Decision | None:
        return self.review.decisions[self.place] if self.place >= 0 else None

    def show_decision(self, place: int) -> None:
        """Or, for -1, the overview."""
        self.place = place
        if shown := self.shown:
            self.decision.show_decision(shown)
        self._pages.setCurrentWidget(self.decision if shown else self.overview)
        self.list.table.select(place)
        self.chart.select(place)
        usable = {
            self.earlier: self._mistake(-1) is not None,
            self.later: self._mistake(1) is not None,
            self.again: shown is not None and shown.can_retry,
            self.replay: shown is not None,
            self.to_overview: shown is not None,
        }
        for control, enabled in usable.items():
            if control.hasFocus() and not enabled:
                self.list.table.setFocus()
            control.setEnabled(enabled)

    def _mistake(self, way: int) -> int | None:
        places = [place for place, each in enumerate(self.review.decisions) if each.is_poor]
        return next((place for place in places[::way] if (place - self.place) * way > 0), None)

    def step(self, way: int) -> None:
        if (place := self._mistake(way)) is not None:
            self.show_decision(place)

    def replay_it(self) -> None:
        shown, bar = self.shown, self._replay
        if shown is None:
            return
        if bar and shiboken6.isValid(bar) and bar.isVisible():
            self._services.show_window(bar.window())
        else:
            bar = self._replay = self._open_replay()
        if bar:
            time, remark = shown.time - bool(shown.played), f"{show_time(shown.time)}: {fault_text(shown)}"
            bar.go_to(time, shown.subject.symbol, shown.subject.order, remark)

    def try_again(self) -> None:
        if self.shown:
            self._retry([self.shown])

    def learn_from_mistakes(self) -> None:
        """The worst that have not been tried yet, in the order in which they happened."""
        waiting = self._untried or [each for each in self.review.mistakes_in_variety if each.can_retry]
        chosen = sorted(waiting[:MOST_RETRIED], key=lambda each: (each.time, each.entry))
        if self._retry(chosen):
            self._untried = waiting[MOST_RETRIED:]

    def _retry(self, decisions: list[Decision]) -> bool:
        def make(progress: Progress) -> list[Puzzle]:
            found = []
            for done, puzzle in enumerate(puzzles_of(self.review, decisions, progress), 1):
                found += [puzzle] if is_solvable(puzzle) else []
                progress(done / len(decisions))
            return found

        puzzles = self._services.load("Going back", make)
        if puzzles is None:
            return False
        if not puzzles:
            self._services.say("This cannot be played again", "No move at that one moment would have put it right.")
            return True
        if self.retry and shiboken6.isValid(self.retry):
            self.retry.window().close()
        self.retry = open_retry(self._services, puzzles, "Back to the review")
        return True
