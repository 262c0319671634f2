"""Opens floors, journals and windows, and keeps them until they close. Features see it as `ShellServices`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import shiboken6
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from terminal.errors import BadInput
from terminal.floor.lock import is_locked
from terminal.floor.places import JOURNAL_SUFFIX, new_journal, was_an_exam
from terminal.floor.policy import EXAM, PRACTICE, Policy
from terminal.progress import Progress
from terminal.scenario import loading as scenarios
from widgets.course import entry as course
from widgets.help.entry import offer_help
from widgets.learn.trainee import current_progress
from widgets.remote import entry as remote
from widgets.review import entry as review
from widgets.services import OpenFloor
from widgets.shell.choices import seat_named
from widgets.shell.exam_guard import ExamGuard
from widgets.shell.loading import Cancelled, Loading, collecting_warnings
from widgets.shell.notice import NoticeDialog
from widgets.shell.recent import is_hosted, resume_prompt, summarize
from widgets.today import records

if TYPE_CHECKING:
    from terminal.floor.floor import Floor
    from terminal.floor.link import Link
    from terminal.review.report import Report
    from terminal.scenario.model import Scenario
    from terminal.training.progress import NewPuzzle
    from widgets.shell.start import StartScreen

_Loaded = TypeVar("_Loaded")
_SQLITE = b"SQLite format 3\0"


class Shell(QObject):
    """Owns the top-level windows, and the lock on the journal of each floor that runs here."""

    finished = Signal()  # nothing is left on screen

    def __init__(self) -> None:
        super().__init__()
        self.windows: list[QWidget] = []
        self.open_floors: list[OpenFloor] = []
        self.notices: list[NoticeDialog] = []
        self.failure = ""  # why the last thing asked for did not open
        self.shows_failures = True  # false while the command line is there to print them
        self._seat = ""
        self._start_wanted = False  # it comes back when the last window closes

    @cached_property
    def window(self) -> StartScreen:
        from widgets.shell.start import StartScreen

        screen = StartScreen(self, self.resume, self._seat)
        screen.installEventFilter(self)
        return screen

    def show_start(self, seat: str = "") -> StartScreen:
        self._seat, self._start_wanted = seat, True
        if prompt := resume_prompt(self.resume):
            self.window.prompt(prompt).accept.setFocus()
        self.window.show()
        for notice in self.notices:
            notice.raise_()
        return self.window

    def offer_resume_instead(self) -> None:
        """For a launch that went straight to a post, and so passed the start screen by."""
        post = self.open_floors[0].window

        def resume(journal: Path) -> None:
            if self.resume(journal):
                post.close()

        if prompt := resume_prompt(resume):
            post.add_strip(prompt)

    def trade(
        self,
        scenario: Scenario,
        seat: str = "",
        *,
        seed: int | None = None,
        policy: Policy = PRACTICE,
        paused: bool = False,
    ) -> OpenFloor | None:
        from terminal.floor.floor import Floor

        journal = new_journal(scenario.name)
        policy = replace(policy, trainee=policy.trainee or current_progress().trainee)

        def begin(progress: Progress) -> tuple[Floor, str]:
            name = seat_named(scenario.setup, seat or scenario.seat)
            return Floor(scenario, seed=seed, people={name}, policy=policy, journal=journal, progress=progress), name

        begun = self.load(f"Opening {scenario.setup.title or scenario.name}", begin)
        return begun and self.sit(*begun, journal, paused=paused)

    def resume(self, journal: Path) -> OpenFloor | None:
        """Carry on, paused, in the seat in which it was left. Only an exam of version 1 can be carried on."""
        from terminal.floor.floor import Floor

        if is_hosted(journal):
            remote.open_host(self)  # a class is carried on by its host, with the same invites
            return None
        if is_locked(journal):
            self._fail("Resuming", f"{journal.name} is being traded in another window.")
            return None
        summary, policy = summarize(journal), EXAM if was_an_exam(journal) else PRACTICE
        if summary.is_exam and not summary.finished:
            self._fail("Resuming", "Leaving an exam ends it. You can replay this one, and take it over as practice.")
            return None
        floor = self.load("Resuming", lambda progress: Floor.resume(journal, old_policy=policy, progress=progress))
        if floor is None:
            if (why := self.failure) and summary.last_time:
                for notice in self.notices[-1:]:
                    notice.close()
                review.replay(self, journal, summary.seat)
                self.say("This journal cannot be resumed", why)
            return None
        seat = summary.seat or floor.scenario.seat
        floor.set_people({seat})
        return self.sit(floor, seat, journal, paused=True)

    def sit(self, floor: Floor, seat: str, journal: Path, *, paused: bool = False) -> OpenFloor:
        from terminal.floor.local import LocalLink

        return self._open_post(LocalLink(floor, seat, paused=paused), floor, journal)

    def show_post(self, link: Link, *, journal: Path | None = None) -> OpenFloor:
        return self._open_post(link, None, journal)

    def _open_post(self, link: Link, floor: Floor | None, journal: Path | None) -> OpenFloor:
        from widgets.day import entry as day
        from widgets.lab import entry as lab
        from widgets.learn import coach_tab
        from widgets.post.window import TerminalWindow

        open_floor = OpenFloor(TerminalWindow(link), link, floor, journal)
        self.open_floors.append(open_floor)
        for attach in (records.attach, day.attach, coach_tab.attach, lab.attach, review.attach):
            attach(self, open_floor)
        if floor and floor.policy.mode == "exam":
            ExamGuard(open_floor)
        self.show_window(open_floor.window)
        return open_floor

    def show_window(self, window: QWidget) -> None:
        if window not in self.windows:
            self.windows.append(window)
            window.installEventFilter(self)
            if isinstance(window, QDialog):  # Esc closes one without an event that a filter can see
                window.finished.connect(partial(self._closing, window))
        offer_help(window)
        window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
        window.show()
        window.raise_()
        window.activateWindow()
        if self._start_wanted:
            self.window.hide()
        for notice in self.notices:
            self._adopt(notice, window)

    def open_file(self, path: Path, seat: str = "") -> None:
        if path.suffix.lower() == course.ASSIGNMENT_SUFFIX:
            course.open_homework(self, path)
            return
        if _is_journal(path):
            summary = summarize(path)
            if summary.is_exam and not summary.finished and is_locked(path) and not is_hosted(path):
                self._fail(f"Opening {path.name}", "This exam is running in another window. It opens when that ends.")
            else:
                review.replay(self, path, seat or summary.seat)
            return
        scenario = self.load(f"Opening {path.name}", lambda progress: scenarios.load(str(path), progress=progress))
        if scenario and self.trade(scenario, seat) and scenario.notes:
            self.say(f"About {path.name}", "\n\n".join(scenario.notes))

    def join(self, invite: str) -> None:
        remote.join(self, invite)

    def scored(self, report: Report) -> None:
        records.keep_score(self, report)

    def keep_puzzles(self, journal: Path, puzzles: Iterable[NewPuzzle]) -> None:
        records.keep_puzzles(self, journal, puzzles)

    def load(self, title: str, work: Callable[[Progress], _Loaded]) -> _Loaded | None:
        self.failure = ""
        loading = Loading(title, self._front())
        try:
            with collecting_warnings() as warnings:
                loaded = work(loading.report)
        except Cancelled:
            return None
        except BadInput as error:
            self._fail(title, str(error))
            return None
        except OSError as error:
            self._fail(title, f"{error.filename}: {error.strerror}" if error.filename else str(error))
            return None
        finally:
            loading.finish()
        if fresh := [text for text in warnings if all(text not in notice.text for notice in self.notices)]:
            self.say(title, "\n\n".join(fresh))
        return loaded

    def say(self, title: str, text: str, details: str = "") -> None:
        notice = NoticeDialog(title, text, details, self._front())
        self.notices.append(notice)
        notice.finished.connect(partial(self._forget, notice))
        notice.show()

    def pause_floors(self) -> bool:
        """Whether any floor of this process now stands paused."""
        links = [each.link for each in self.open_floors if each.floor and each.link.status.can_steer]
        for link in links:
            link.set_paused(True)
        return bool(links)

    def close(self) -> None:
        """Close every window, and so every floor and journal."""
        self._start_wanted = False
        for notice in list(self.notices):
            notice.close()
        for window in list(self.windows):
            if shiboken6.isValid(window):
                if guard := window.findChild(ExamGuard):
                    guard.allow_closing()
                window.close()
            self._release(window)
        if start := vars(self).pop("window", None):
            start.hide()
            start.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Close and isinstance(watched, QWidget):
            self._closing(watched)
        return False

    def _closing(self, window: QWidget, _result: int = 0) -> None:
        QTimer.singleShot(0, self, partial(self._release, window))  # it may yet refuse

    def _release(self, window: QWidget) -> None:
        alive = shiboken6.isValid(window)
        if alive and window.isVisible():
            return
        if window in self.windows:
            self.windows.remove(window)
            self.open_floors = [open_floor for open_floor in self.open_floors if open_floor.window is not window]
            if alive:
                for notice in window.findChildren(NoticeDialog):
                    notice.close()
                window.deleteLater()
        elif window is vars(self).get("window"):
            self._start_wanted = False
        if not self.windows and self._start_wanted:
            self.window.come_back()
        elif not self.windows:
            self.finished.emit()

    def _front(self) -> QWidget | None:
        shown = [*self.windows, *([self.window] if self._start_wanted and not self.windows else [])]
        active = QApplication.activeWindow()
        return active if active in shown else shown[-1] if shown else None

    def _adopt(self, notice: NoticeDialog, window: QWidget) -> None:
        """A notice from before a window opened would lie beneath it."""
        notice.setParent(window, notice.windowFlags())
        notice.show()

    def _forget(self, notice: NoticeDialog, _result: int = 0) -> None:
        if notice in self.notices:
            self.notices.remove(notice)
            notice.deleteLater()

    def _fail(self, doing: str, why: str) -> None:
        self.failure = why
        if self.shows_failures:
            self.say(f"{doing} failed", why)


def _is_journal(path: Path) -> bool:
    if path.suffix.lower() == JOURNAL_SUFFIX:
        return True
    try:
        with path.open("rb") as file:
            return file.read(len(_SQLITE)) == _SQLITE
    except OSError:
        return False  # perhaps the name of a bundled scenario; if not, the loader says what is wrong
