"""The scorecard window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import shiboken6
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMainWindow, QVBoxLayout, QWidget

from terminal.engine.clock import show_time
from terminal.review.page import write_html
from terminal.review.report import Report
from terminal.review.tables import write_tables
from terminal.review.wording import TITLES, terms_text
from widgets.help.entry import show_help
from widgets.kit.controls import Label
from widgets.kit.dialogs import ask_folder, ask_path
from widgets.kit.forms import size_window
from widgets.kit.keymap import Keymap
from widgets.kit.panel import Panel
from widgets.kit.theme import theme
from widgets.review.drawings import ProfitChart
from widgets.review.panels import MomentsPanel, PartPanel, RankingPanel, TotalPanel
from widgets.review.replay_bar import ReplayBar
from widgets.services import ShellServices


class ScorecardWindow(QMainWindow):
    def __init__(
        self,
        services: ShellServices,
        report: Report,
        seat: str,
        open_replay: Callable[[str], ReplayBar | None],
        open_review: Callable[[str], object],
    ) -> None:
        theme()
        super().__init__()
        self._services, self.report, self._open_replay = services, report, open_replay
        self._open_review = open_review
        self.card = report.card(seat)
        self.extent: object = None  # how far its journal had got when it was read
        self._replay: ReplayBar | None = None
        self.total, self.chart = TotalPanel(self.run_robot), ProfitChart()
        self.parts = {part: PartPanel(part, beside_par=not report.seat_only) for part in TITLES}
        self.ranking, self.moments = RankingPanel(), MomentsPanel(self.replay_moment)
        self.note, self.goal = Label(wrap=True), Label(wrap=True, tip="What the briefing asked for. It adds no points")
        self.ranking.table.picked.connect(self.show_seat)
        self.chart.chosen.connect(self.replay_from)
        self._lay_out()
        self.setWindowTitle(f"Scorecard · {report.title}")
        self.setProperty("help_topic", "scorecard")
        size_window(self, 1366, 768)
        self.ranking.show_report(report)
        self.show_seat(seat)
        (self.review_button if report.seat_only else self.ranking.table).setFocus()

    def _heading(self) -> QHBoxLayout:
        report, row, keymap = self.report, QHBoxLayout(), Keymap(self)
        seed = "" if report.seat_only else f"seed {report.seed}"
        terms = filter(None, (report.setup.traits.system, report.span, seed, terms_text(report.policy)))
        self.terms, about = Label("  ·  ".join(terms), "small", "muted", elide=True), QVBoxLayout()
        about.setSpacing(0)
        about.addWidget(Label(f"Scorecard  ·  {report.title}", "strong", elide=True))
        about.addWidget(self.terms)
        row.setContentsMargins(6, 0, 0, 0)
        row.addLayout(about, 1)
        self.review_button = keymap.button("scorecard.review", lambda: self._open_review(self.card.seat), primary=True)
        row.addWidget(self.review_button)
        row.addWidget(keymap.button("scorecard.replay", partial(self.replay_from, 0)))
        row.addWidget(keymap.button("scorecard.save-page", self._save_page))
        row.addWidget(keymap.button("scorecard.save-tables", self._save_tables))
        row.addWidget(keymap.button("help", partial(show_help, "scorecard", self), "How it is scored"))
        row.addWidget(keymap.menu_button())
        keymap.bind_each_key("scorecard.moment", self.replay_moment)
        keymap.bind_all({"close": self.close, "scorecard.close": self.close})
        keymap.bind_appearance()
        return row

    def _lay_out(self) -> None:
        chart = Panel("PROFIT AND LOSS", "click a moment to replay it", tip="Spread earned and inventory add up to P&L")
        chart.body.addWidget(self.chart)
        grid = QGridLayout()
        grid.addWidget(self.total, 0, 0)
        grid.addWidget(chart, 0, 1, 1, 3)
        for column, panel in enumerate(self.parts.values()):
            grid.addWidget(panel, 1, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(self.ranking, 2, 0)
        if self.report.seat_only:  # a trainee's copy has no other post, and cannot be taken over
            self.ranking.hide()
            self.moments.set_hint("replay one to see it again")
            grid.addWidget(self.moments, 2, 0, 1, 4)
        else:
            grid.addWidget(self.moments, 2, 1, 1, 3)
        grid.setRowStretch(0, 1)
        self.note.setIndent(6)
        self.goal.setIndent(6)
        self.setCentralWidget(page := QWidget())
        whole = QVBoxLayout(page)
        whole.setContentsMargins(8, 6, 8, 8)
        whole.setSpacing(6)
        whole.addLayout(self._heading())
        whole.addWidget(self.note)
        whole.addWidget(self.goal)
        whole.addLayout(grid, 1)

    def show_seat(self, seat: str) -> None:
        self.card, robot = self.report.card(seat), self.report.robots.get(seat)
        self.total.show_card(self.card, robot, self.report.par(seat))
        if self.report.seat_only:  # a trainee's copy cannot be run again
            self.total.run.hide()
            self.total.robot.setVisible(self.report.par(seat) is not None)
        self.chart.show_card(self.card, robot)
        for panel in self.parts.values():
            panel.show_card(self.card, robot)
        self.moments.show_card(self.card)
        goal = self.report.goals.get(seat)
        self.goal.set(goal.text if goal else "", "good" if goal and goal.met else "warn")
        self.goal.setVisible(goal is not None)
        self.ranking.table.select(seat)
        self._tell()

    def _tell(self, news: str = "") -> None:
        trouble = [text for text in (self.report.damage, self.report.no_robot) if text]
        self.note.set("\n".join([*trouble, news]).strip(), "warn" if trouble else "good")
        self.note.setVisible(bool(self.note.text()))

    def run_robot(self) -> None:
        seat = self.card.seat
        self._services.load("Running the robot", partial(self.report.add_robots, [seat]))
        self.ranking.show_report(self.report)
        self.show_seat(seat)

    def _replay_bar(self) -> ReplayBar | None:
        """One replay serves every link, so the journal is read only once."""
        bar = self._replay
        if bar and shiboken6.isValid(bar) and bar.isVisible():
            bar.sit_as(self.card.seat)
            bar.window().raise_()
            bar.window().activateWindow()
        else:
            self._replay = self._open_replay(self.card.seat)
        return self._replay

    def replay_from(self, time: int) -> None:
        if bar := self._replay_bar():
            bar.seek(time)

    def replay_moment(self, place: int) -> None:
        for moment in self.card.moments[place : place + 1]:
            if bar := self._replay_bar():
                bar.go_to(moment.replay_from, moment.symbol, moment.order, f"{show_time(moment.time)}: {moment.text}")

    def _save_page(self) -> None:
        name = f"{self.report.journal.stem}.html"
        ask_path(self, "Save the page", "Web page (*.html)", partial(self._save, write_html), save_as=name)

    def _save_tables(self) -> None:
        name = f"{self.report.journal.stem}-tables"
        ask_folder(self, "Choose where the folder of tables goes", lambda at: self._save(write_tables, at / name))

    def _save(self, write: Callable[[Report, Path], None], path: Path) -> None:
        def work(_: object) -> Path:
            write(self.report, path)
            return path

        self._tell(f"Saved {path}" if self._services.load("Saving", work) else "")
