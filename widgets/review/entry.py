"""How the shell opens a replay, a scorecard, a review and a puzzle. Their windows are imported when they are wanted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from terminal.progress import Progress
from widgets.services import OpenFloor, ShellServices

if TYPE_CHECKING:
    from terminal.training.progress import NewPuzzle
    from widgets.post.window import TerminalWindow
    from widgets.review.replay_bar import ReplayBar
    from widgets.review.review_window import ReviewWindow
    from widgets.review.scorecard import ScorecardWindow


def replay(services: ShellServices, journal: Path, seat: str = "") -> ReplayBar | None:
    from widgets.review.replay_bar import ReplayBar, replay_link

    link = services.load(f"Reading {journal.name}", partial(replay_link, journal, seat))
    if link is None:
        return None
    window = services.show_post(link, journal=journal).window
    bar = ReplayBar(services, window, link, partial(scorecard, services, journal))
    window.add_strip(bar, "bottom")
    window.key_bar.hide()  # most of its keys trade, and the timeline needs the room
    bar.timeline.setFocus()
    if link.reader.damage:
        services.say("This journal is damaged", link.reader.damage)
    return bar


def scorecard(
    services: ShellServices, journal: Path, seat: str = "", par: float | None = None
) -> ScorecardWindow | None:
    """A journal has one scorecard window. If its floor has moved on since, a new one takes its place.

    `par` is the seat's, where the journal is a trainee's copy.
    """
    from terminal.floor.journal import JournalReader
    from terminal.review.report import read_report
    from widgets.review.scorecard import ScorecardWindow

    def extent(_: object) -> tuple[Path, int, bool]:
        with JournalReader(journal) as reader:
            return journal.resolve(), reader.last_time, reader.finished

    title = f"Scoring {journal.name}"
    if not (scored := services.load(title, extent)):
        return None
    cards = (each for each in QApplication.topLevelWidgets() if isinstance(each, ScorecardWindow) and each.isVisible())
    shown = next((each for each in cards if each.report.journal.resolve() == journal.resolve()), None)
    if shown and shown.extent == scored:
        if any(card.seat == seat for card in shown.report.cards):
            shown.show_seat(seat)
        services.show_window(shown)
        return shown
    report = services.load(title, lambda progress: read_report(journal, robot=False, progress=progress))
    if report is None:
        return None
    if all(card.seat != seat for card in report.cards):
        seat = report.seats[0]
    if par is not None:
        report.graded_pars[seat] = par
    _repaint()
    services.load("Running the robot", partial(report.add_robots, report.seats_for_par(seat)))
    window = ScorecardWindow(
        services, report, seat, partial(replay, services, journal), partial(review, services, journal)
    )
    window.extent = scored
    services.show_window(window)
    if shown:
        shown.close()
    services.scored(report)
    if report.finished:
        _repaint()
        services.load("Keeping your mistakes", partial(_keep_puzzles, services, journal, report.seats[0]))
    return window


def _repaint() -> None:
    """Work that is too quick for a progress bar does not let Qt run, and several pieces in a row would be a freeze."""
    QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


def _keep_puzzles(services: ShellServices, journal: Path, seat: str, progress: Progress) -> None:
    def puzzles() -> Iterator[NewPuzzle]:
        """Nothing is read unless they are wanted."""
        from terminal.review.decisions.puzzle import puzzles_of
        from terminal.review.decisions.reading import read_review
        from terminal.review.decisions.retry import is_solvable
        from terminal.training.progress import NewPuzzle

        reviewed = read_review(journal, seat, progress)
        for puzzle in puzzles_of(reviewed, reviewed.mistakes_in_variety, progress):
            progress(1)  # trying one takes a while, and Qt runs only while progress is reported
            if is_solvable(puzzle):
                yield NewPuzzle(puzzle.key, puzzle.situation, puzzle.text)

    services.keep_puzzles(journal, puzzles())


def review(services: ShellServices, journal: Path, seat: str = "") -> ReviewWindow | None:
    """A seat in a journal has one review window. If its floor has moved on since, a new one takes its place."""
    from terminal.review.decisions.reading import read_review
    from widgets.review.review_window import ReviewWindow

    _repaint()
    reviewed = services.load(f"Reviewing {journal.name}", partial(read_review, journal.resolve(), seat))
    if reviewed is None:
        return None
    windows = (each for each in QApplication.topLevelWidgets() if isinstance(each, ReviewWindow) and each.isVisible())
    wanted = reviewed.journal, reviewed.seat
    shown = next((each for each in windows if (each.review.journal, each.review.seat) == wanted), None)
    if shown and shown.review == reviewed:
        services.show_window(shown)
        return shown
    services.show_window(window := ReviewWindow(services, reviewed, partial(replay, services, journal, reviewed.seat)))
    if shown:
        shown.close()
    return window


def play_puzzle(
    services: ShellServices, text: str, on_answer: Callable[[bool], None], onward: str = ""
) -> TerminalWindow | None:
    """`on_answer` is told once whether the first try solved it. The last button reads `onward`, and closes it."""
    from terminal.review.decisions.puzzle import read_puzzle
    from widgets.review.retry_card import open_retry

    puzzle = services.load("Opening a puzzle", lambda progress: read_puzzle(text))
    return open_retry(services, [puzzle], onward, on_answer).post_window if puzzle else None


def attach(services: ShellServices, open_floor: OpenFloor) -> None:
    """The scorecard opens at the end of the floor, and by its key at any time that the policy allows."""
    window, post, journal = open_floor.window, open_floor.window.post, open_floor.journal

    def show() -> None:
        if not post.policy.scored:
            post.say("A lesson or a drill has no scorecard.", "warn")
        elif not post.policy.shows_results:
            post.say("The scorecard opens when the exam ends.", "warn")
        elif journal is None:
            post.say("Your score shows here when the floor ends. Your instructor has the whole scorecard.", "warn")
        else:
            if not post.status.ended:
                post.link.set_paused(True)  # orders would pile up behind its window
            scorecard(services, journal, post.view.seat)

    if post.status.kind != "replay":  # its bar has a button for any seat's
        window.keymap.bind("scorecard", show)
    if open_floor.floor and post.policy.scored:
        window.ended.connect(lambda: QTimer.singleShot(0, window, show))  # once the last frame has been drawn
