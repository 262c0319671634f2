"""The strip that turns the specialist's window into a second attempt at a mistake."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from terminal.engine.clock import show_time
from terminal.review.decisions.grades import POOR
from terminal.review.decisions.puzzle import Puzzle, PuzzleAnswer
from terminal.review.decisions.retry import RetryLink, answer_to
from terminal.review.decisions.wording import GRADE_NAMES
from terminal.review.moments import dollars
from widgets.kit.bindings import key_of
from widgets.kit.controls import Label, restyle
from widgets.kit.theme import theme
from widgets.post.quote import QuotePanel
from widgets.post.window import TerminalWindow
from widgets.review.decision_panels import MoveBox
from widgets.services import ShellServices

_HOW = {
    "order": ("manual-ex", "The clock is stopped. Work the order ({}) as you would on the floor."),
    "position": ("lay-off", "The clock is stopped. Lay off ({}) what you should, if anything."),
    "quote": ("quote", "The clock is stopped. Change your quote ({}), if it needs it."),
}


def open_retry(
    services: ShellServices, puzzles: Sequence[Puzzle], onward: str, on_answer: Callable[[bool], None] | None = None
) -> "RetryCard":
    """The puzzles are of one floor. `on_answer` is told of each whether the first try solved it."""
    link = RetryLink(puzzles[0])
    return RetryCard(services.show_post(link).window, link, puzzles, onward, on_answer or (lambda solved: None))


class RetryCard(QFrame):
    """Left to right: the moment, what was done then, what is done now, and the buttons."""

    def __init__(
        self,
        window: TerminalWindow,
        link: RetryLink,
        puzzles: Sequence[Puzzle],
        onward: str,
        on_answer: Callable[[bool], None],
    ) -> None:
        super().__init__()
        self.post_window, self.link, self._puzzles = window, link, puzzles
        self._onward, self._on_answer = onward, on_answer
        self.solved: list[bool] = []  # at the first try, for each that has been answered
        self.place = 0
        self._judged: PuzzleAnswer | None = None
        self._told = False
        self.setProperty("card", True)
        self.setProperty("help_topic", "review")
        self.setAccessibleName("Learn from your mistakes")
        self.where, self.title = Label(kind="small", tone="muted", elide=True), Label(kind="title", elide=True)
        self.situation = Label(wrap=True)
        self.then, self.now, self.best = MoveBox("THEN"), MoveBox("NOW"), MoveBox("BEST")
        keymap = window.keymap
        self.go = keymap.button("retry.go-on", self._go_on, "Leave it as it is")
        self.again = keymap.button("retry.again", self.start_over, "Try again")
        self.tell = keymap.button("retry.show", self.show_answer, "Show me")
        self._lay_out((self.go, self.again, self.tell))
        window.add_strip(self)
        if elections := window.panel_as("quote", QuotePanel).elections:
            elections.hide()  # no puzzle turns on them, and a small screen needs their room for the away markets
        window.framed.connect(self._framed)
        theme().changed.connect(self._fit)
        self._fit()
        self._begin()

    def _lay_out(self, buttons: Sequence[QPushButton]) -> None:
        row, left, keys = QHBoxLayout(self), QVBoxLayout(moment := QWidget()), QGridLayout()
        row.setContentsMargins(12, 5, 7, 5)
        row.setSpacing(7)
        left.setContentsMargins(0, 0, 0, 0)
        left.setSpacing(1)
        moment.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.situation.setAlignment(Qt.AlignmentFlag.AlignTop)
        for label in (self.where, self.title, self.situation):
            left.addWidget(label, label is self.situation)
        keys.setSpacing(4)
        for place, each in enumerate(buttons):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            keys.addWidget(each, place, 0)
        for part, share in ((moment, 4), (self.then, 5), (self.now, 5), (self.best, 5)):
            row.addWidget(part, share)
        row.addLayout(keys)

    def _fit(self) -> None:
        self.setFixedHeight(theme().px(106))
        self.go.setFixedWidth(theme().px(150))

    def _begin(self) -> None:
        """Show the position that the link stands at, unjudged."""
        window, puzzle = self.post_window, self.link.puzzle
        self._judged = None
        window.frame()
        window.post.show_symbol(puzzle.subject.symbol)
        window.post.pick(puzzle.subject.order)
        window.frame()
        window.focus_home()
        window.post.say("")
        self._show()

    def _framed(self) -> None:
        attempt = self.link.attempt
        if attempt is None:
            self._show_lines()
        elif attempt is not self._judged:
            self._judged = attempt
            self._answered(attempt.grade not in POOR)
            self._show()

    def _answered(self, solved: bool) -> None:
        if len(self.solved) == self.place:
            self.solved.append(solved)
            self._on_answer(solved)

    def _show_lines(self) -> None:
        lines = self.link.lines
        if lines and self.now.line.text() != "; ".join(lines):
            self.now.show_move("NOW", None, "; ".join(lines), "So far, so good. There is more to do.")

    def _show(self) -> None:
        puzzle, attempt, count = self.link.puzzle, self._judged, len(self._puzzles)
        solved = attempt is not None and attempt.grade not in POOR
        over = solved or self._told
        which = f"{self.place + 1} of {count}  ·  {sum(self.solved)} found" if count > 1 else "Your own mistake"
        self.where.set(f"{show_time(puzzle.time)}  ·  {which}")
        self.situation.set(puzzle.situation)
        if attempt is None:
            self.title.set("The better move" if self._told else "Find a better move", "text")
            action, how = _HOW[puzzle.subject.matter]
            order = self.link.view.working.get(puzzle.subject.order)
            if order and order.status in ("auto-ex", "oew"):
                action = order.status
            self.now.show_move("NOW", None, "your move", how.format(key_of(action)))
        else:
            self.title.set("Better!" if solved else "Not yet", "good" if solved else "warn")
            _show_attempt(self.now, "NOW", attempt, explained=over or attempt.grade == "blunder")
        _show_attempt(self.then, "THEN", puzzle.first, explained=over)
        shows_best = over and (attempt is None or attempt.grade != "best")
        if shows_best:
            _show_attempt(self.best, "THE CAREFUL ROBOT", answer_to(puzzle), explained=True)
        self.best.setVisible(shows_best)
        self.now.setVisible(attempt is not None or not self._told)
        last = self.place == count - 1
        onward = (self._onward or "Close") if last else "Next mistake"
        self.go.setText(text := onward if over else "Skip it" if attempt else "Leave it as it is")
        self.go.setAccessibleName(text)
        restyle(self.go, "primary", over)
        restyle(self.again, "primary", attempt is not None and not over)
        self.tell.setEnabled(not over)
        if attempt or self._told:
            (self.go if over else self.again).setFocus()

    def _go_on(self) -> None:
        if not self._judged and not self._told:
            self.link.finish()
            self._framed()
        elif self.place == len(self._puzzles) - 1:
            self.post_window.close()
        else:
            self.place, self._told = self.place + 1, False
            self.link.puzzle = self._puzzles[self.place]
            self.start_over()

    def start_over(self) -> None:
        self._told = False
        self.link.start_over()
        self._begin()

    def show_answer(self) -> None:
        self._answered(False)
        self._told = True
        self._show()


def _show_attempt(box: MoveBox, when: str, attempt: PuzzleAnswer, *, explained: bool) -> None:
    """Why a move was poor often names the better one, so it is held back until that has been found."""
    cost = f"  ·  cost {dollars(attempt.money)}" if attempt.money else ""
    text = attempt.text if explained else "There is a better move."
    box.show_move(f"{when}: {GRADE_NAMES[attempt.grade].upper()}{cost}", attempt.grade, "; ".join(attempt.lines), text)
