"""A trainee's window on a class: giving their name, waiting between rounds, and their own results."""

import shiboken6
from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QVBoxLayout, QWidget

from terminal.course.names import MAX_NAME, name_key
from terminal.remote.classroom.code import ClassCode
from terminal.remote.classroom.trainee_link import SavedResult, TraineeLink
from terminal.remote.invite import read_invite
from terminal.remote.link import NetworkLink
from terminal.scenario.model import SCORING_PARTS
from widgets.course.grades import PAR_TIP, mark_cell
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import Label, button, describe
from widgets.kit.forms import TwicePressed, line_of, size_window
from widgets.kit.keymap import Keymap
from widgets.kit.palettes import Tone
from widgets.kit.panel import Panel
from widgets.kit.status_line import StatusLine
from widgets.kit.table import Table
from widgets.post.window import TerminalWindow
from widgets.remote.answers import Answers
from widgets.remote.classroom.parts import FRAME_MS, seat_name
from widgets.remote.classroom.strip import ClassStrip
from widgets.remote.connecting import Connector
from widgets.remote.seats import open_terminal
from widgets.review.entry import replay, scorecard
from widgets.services import ShellServices

_RETRY_MS = 2000
_COLUMNS = (
    Column("Round", 24, stretch=1),
    Column("Seat", 7),
    number("Score", 16, "Out of 100"),
    number("Par", 6, PAR_TIP),
    Column("", 46, "What each part added", stretch=1, optional=True),
)


class TraineeWindow(QWidget):
    """Owns the class link. It opens the terminal for each round, and stands aside while that is open."""

    def __init__(self, services: ShellServices, code: ClassCode) -> None:
        super().__init__()
        self._services, self._code = services, code
        self.link = TraineeLink(code)
        self.terminal: TerminalWindow | None = None
        self.seat_strip: ClassStrip | None = None
        self._scorecard: QWidget | None = None
        self._connector, self._answers = Connector(self), Answers(self._say)
        self._dialled = ""  # the invite that was last taken up
        self._played = 0  # the round whose result is awaited
        self._shown: object = None
        self.setProperty("help_topic", "join")
        self.keymap = Keymap(self)
        self.title, self.who = Label("Join a class", "display", elide=True), Label(kind="strong")
        self.status, self.remark = StatusLine(wrap=True), Label(elide=True)
        self.strip = ClassStrip(self.link, self.keymap)
        self.name = QLineEdit(placeholderText="As on the class list, or your student id", maxLength=MAX_NAME)
        describe(self.name, "Your name", "The instructor sees it, and admits you")
        self.names = Table("Names", [Column("Name", 20, stretch=1)], header=False)
        self.applier = button("Ask to join  Enter", self.apply, tip="The instructor admits you", primary=True)
        self.results = Table("Your results", _COLUMNS, "After each round, your scorecard and replay appear here.")
        self.results.set_row_size(30)
        self.sitter = button("Back to your seat", self._sit_down, tip="The round is still running", primary=True)
        self.reviewer = button("Scorecard", self.review, tip="For the round that is picked (Enter)")
        self.replayer = button("Replay", self._replay, tip="Watch the round as your seat saw it")
        self.forgetter = TwicePressed("This is not me", self._forget, "Forget this class on this computer.")
        self.rejoiner = button("Join again", self._forget, tip="Give your name, and ask to be admitted", primary=True)
        self._lay_out()
        self.keymap.bind("close", self.close)
        self.name.returnPressed.connect(self.applier.click)
        self.name.textEdited.connect(self._offer_names)
        self.names.opened.connect(self.applier.click)
        self.results.opened.connect(self.reviewer.click)
        self.results.picked.connect(self._picked)
        self._connector.joined.connect(self._seated)
        self._connector.failed.connect(self._not_seated)
        self._timer = QTimer(self, interval=FRAME_MS)
        self._timer.timeout.connect(self.refresh)
        self._timer.start()
        self.refresh()

    def _lay_out(self) -> None:
        naming, results = Panel("WHO ARE YOU?", padded=True), Panel("YOUR RESULTS", "kept on this computer")
        naming.body.addLayout(line_of((self.name, 1), self.applier))
        naming.body.addWidget(self.names, 1)
        results.body.addWidget(self.results, 1)
        results.body.addLayout(line_of(None, self.replayer, self.reviewer, padded=True))
        self.pages = QStackedWidget()
        self.pages.addWidget(naming)
        self.pages.addWidget(results)
        self.status.row.addWidget(self.sitter)
        self.status.row.addWidget(self.rejoiner)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 14, 16, 14)
        column.setSpacing(8)
        column.addLayout(line_of((self.title, 1), self.who))
        for part, share in ((self.status, 0), (self.strip, 0), (self.pages, 1)):
            column.addWidget(part, share)
        column.addLayout(line_of((self.remark, 1), self.forgetter, button("Leave the class", self.close)))
        size_window(self, 940, 480)

    def _say(self, text: str, tone: Tone) -> None:
        self.remark.set(text, tone)

    def apply(self) -> None:
        if isinstance(picked := self.names.key, int):
            self._answers.expect(self.link.apply(trainee=picked))
        elif typed := self.name.text().strip():
            self._answers.expect(self.link.apply(typed))
        else:
            self._say("Type your name first.", "warn")

    def _offer_names(self) -> None:
        """Those that fit what has been typed. If only one does, Enter takes it."""
        words, names = name_key(self.name.text()), self.link.state.names
        fitting = [x for x in names if all(any(part.startswith(word) for part in name_key(x[1])) for word in words)]
        self.names.set_rows(Row(trainee, (name,)) for trainee, name in fitting)
        self.names.set_empty("No listed name is like that. You can still ask." if names else "")
        if words:
            self.names.select(fitting[0][0] if len(fitting) == 1 else None)

    def _forget(self) -> None:
        self.link.forget()
        self._services.show_window(TraineeWindow(self._services, self._code))
        self.close()

    def refresh(self) -> None:
        link, state = self.link, self.link.state
        self._answers.report()
        for strip in filter(None, (self.strip, self.seat_strip)):
            strip.refresh()
        if (shown := (state, link.results, link.trouble, link.connected, self.terminal)) == self._shown:
            return
        self._shown = shown
        self._follow_round()
        naming = state.admission in ("naming", "waiting")
        self.setWindowTitle(f"{state.title or 'Class'} · PACE Terminal")
        self.title.set(state.title or "Join a class")
        self.who.set(state.name)
        self.status.set(*self._headline())
        self.sitter.setVisible(bool(state.seat and link.connected and not self.terminal and not self._connector.busy))
        self.strip.setVisible(state.admission == "admitted")
        self.forgetter.setVisible(state.admission == "admitted" and not link.gave_up)
        self.rejoiner.setVisible(link.gave_up)
        self.applier.setEnabled(state.admission == "naming" and link.connected)
        if self.pages.currentIndex() != (page := int(not naming)) or not self.focusWidget():
            self.pages.setCurrentIndex(page)
            (self.name if naming else self.results).setFocus()
        self._offer_names()
        self.results.set_rows(map(_result_row, reversed(link.results)))
        if link.results and self.results.key is None:
            self.results.select(link.results[-1].round)
        self._picked()
        if link.unsaved:
            self._say(link.unsaved, "bad")

    def _headline(self) -> tuple[str, Tone, str]:
        link, state = self.link, self.link.state
        if link.trouble:
            return "NOT LINKED", "bad", link.trouble
        if state.admission == "connecting":
            return "CALLING", "accent", "Calling the host…"
        if state.admission == "naming":
            return "YOUR NAME", "accent", f"{'Pick or type' if state.names else 'Type'} your name, and press Enter."
        if state.admission == "waiting":
            return "WAITING", "warn", "The instructor has to admit you. After that, this computer is remembered."
        if seat := state.seat:
            where = f"{seat.title}: you are {seat_name(seat.role, seat.seat)}."
            return "EXAM" if seat.exam else f"ROUND {seat.round}", "accent", where
        return "ADMITTED", "good", "Your terminal opens by itself when the instructor seats you for a round."

    def _follow_round(self) -> None:
        link, seat = self.link, self.link.state.seat
        if seat and seat.invite != self._dialled and link.connected:
            self._sit_down()
        elif link.gave_up and self.terminal:
            self.terminal.close()
        elif result := next((each for each in link.results if each.round == self._played), None):
            self._played = 0
            if self.terminal:
                self.terminal.close()
            self.results.set_rows(map(_result_row, reversed(link.results)))
            self.results.select(result.round)
            QTimer.singleShot(0, self, self.review)

    def _sit_down(self) -> None:
        if seat := self.link.state.seat:
            self._dialled, self._played = seat.invite, seat.round
            self._connector.dial(read_invite(seat.invite))

    def _not_seated(self, why: str) -> None:
        self._say(why, "bad")
        QTimer.singleShot(_RETRY_MS, self, self._try_again)

    def _try_again(self) -> None:
        if not self._connector.busy and not (self.terminal and self.terminal.post.status.can_trade):
            self._sit_down()

    def _seated(self, link: NetworkLink) -> None:
        for window in filter(None, (self.terminal, self._scorecard)):
            if shiboken6.isValid(window):
                window.close()
        self._say("", "muted")
        self.terminal = terminal = open_terminal(self._services, link)
        self.seat_strip = ClassStrip(self.link, terminal.keymap, terminal.post)
        self.seat_strip.left.connect(terminal.focus_home)
        terminal.add_strip(self.seat_strip)
        terminal.closed.connect(self._left_seat)
        self.seat_strip.refresh()
        self.hide()

    def _left_seat(self) -> None:
        self.terminal = self.seat_strip = None
        if self._timer.isActive():
            self._services.show_window(self)

    def _result(self) -> SavedResult | None:
        return next((each for each in self.link.results if each.round == self.results.key and each.journal), None)

    def _picked(self) -> None:
        result = self._result()
        self.replayer.setEnabled(result is not None)
        self.reviewer.setEnabled(result is not None and set(result.grade.parts) == set(SCORING_PARTS))

    def review(self) -> None:
        """A broker's or a firm's score has no card beyond its row here."""
        self._picked()
        if (result := self._result()) and result.journal and self.reviewer.isEnabled():
            self._scorecard = scorecard(self._services, result.journal, result.seat, result.grade.par)

    def _replay(self) -> None:
        if (result := self._result()) and result.journal:
            replay(self._services, result.journal, result.seat)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self._connector.cancel()
        if self.terminal:
            self.terminal.close()
        self.link.close()


def _result_row(result: SavedResult) -> Row:
    grade = result.grade
    parts = "  ·  ".join(f"{part} {points:.1f}" for part, points in grade.parts.items())
    marks = (mark_cell(grade.total, "accent", meter=True), mark_cell(grade.par, "muted"))
    return Row(result.round, (result.title, result.seat, *marks, Cell(parts, "muted")), tip=parts)
