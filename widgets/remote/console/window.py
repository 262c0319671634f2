"""The instructor's console: the class, the official's powers, the ranking and the committee, a page each."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QAbstractButton, QStackedWidget, QTabBar, QWidget

from terminal.engine.clock import MINUTE, show_time
from terminal.english import counted, listed
from terminal.remote.console import ConsoleLink
from terminal.remote.keys import keys_path
from terminal.remote.link import NetworkLink
from terminal.review.par import journal_pars
from terminal.scenario.completion import has_crowd
from widgets.day.crowd import CrowdPanel
from widgets.kit.bindings import key_of
from widgets.kit.controls import button
from widgets.kit.forms import TwicePressed, stacked
from widgets.kit.keymap import Keymap
from widgets.post.banner import Headline, headline
from widgets.post.post import Post
from widgets.post.window import TerminalWindow
from widgets.remote.connecting import Connector
from widgets.remote.console.asking import FloorRequests
from widgets.remote.console.committee import CommitteeTab
from widgets.remote.console.inject import InjectedOrder, InjectPanel
from widgets.remote.console.messages import TellPanel
from widgets.remote.console.official import ExclusionRecordsPanel, HaltsPanel
from widgets.remote.console.ranking import LiveRankingPanel
from widgets.remote.console.roll import RollPanel
from widgets.remote.panels import PANELS
from widgets.review.entry import scorecard
from widgets.services import ShellServices

_REQUEST_SHOWS = MINUTE  # leaving one unanswered is how it is declined
_ELSEWHERE = "That needs the journal, which is on the host's own computer."


class Console(TerminalWindow):
    """The terminal window in the official's role, with the instructor's pages beside its docks."""

    def __init__(
        self,
        services: ShellServices,
        link: ConsoleLink,
        show_seat: Callable[[NetworkLink], None],
        trainees: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        super().__init__(link, "official")
        self.add_panels(PANELS)
        self.banner.headline = self._headline
        self._services, self.link, post = services, link, self.post
        self._requests, self._looking, self._restarting = FloorRequests(post, link), Connector(self), Connector(self)
        self.roll, self.tell = RollPanel(post, link, self._look, trainees), TellPanel(post)
        self.order, self.inject = InjectedOrder(post, self._requests), InjectPanel(post, self._requests)
        self.halts, self.exclusions = HaltsPanel(post), ExclusionRecordsPanel(post, link)
        self.ranking = LiveRankingPanel(post, link, self._review, self._pars, trainees)
        self.committee = CommitteeTab(services, link)
        self.register("roll", self.roll)
        for panel in (self.tell, self.order, self.inject, self.exclusions, self.ranking):
            self.frames.add(panel)
        self.frames.add(self.halts, 0.15)
        self._add_controls()
        self.add_beside_docks(self._make_pages(), 3)
        for control in self.findChildren(QAbstractButton):
            if control.focusPolicy() != Qt.FocusPolicy.NoFocus:
                control.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, Space must still pause
        self.frames.framed.connect(self._update_controls)
        self._update_controls()
        self._looking.joined.connect(show_seat)
        self._restarting.started.connect(lambda: post.say("The host is back, and the floor is paused.", "good"))
        for connector in (self._looking, self._restarting):
            connector.failed.connect(lambda why: post.say(why, "bad"))
        Keymap(self.roll, embedded=True).bind("console.copy", self.roll.copy)
        self.closed.connect(self._looking.cancel)

    def _add_controls(self) -> None:
        self.restarter = button("Restart the host", self.restart, tip="Resume from the journal", primary=True)
        stop = "Stop the host, to carry on another day from “Host a floor”. The invites will still work."
        self.stopper = TwicePressed("Stop the host", self.link.suspend, stop)
        self.ender = TwicePressed("End the floor", self.link.end, "End it for everyone, for good.")
        self.folder = button("Open the invites' folder", self._open_folder, tip="One file a seat", quiet=True)
        self.roll.bar.row.addWidget(self.folder)
        for control in (self.restarter, self.stopper, self.ender):
            self.header.row.insertWidget(self.header.row.indexOf(self.header.menu), control)

    def _make_pages(self) -> QWidget:
        post = self.post
        injecting = stacked((self.order, 17), (self.inject, 10), (self.tell, 14), across=True)
        ruling: QWidget = self.halts
        if has_crowd(post.setup):
            crowd = CrowdPanel(post)
            self.frames.add(crowd)
            ruling = stacked((self.halts, 11), (crowd, 9), across=True)
        pages: dict[str, tuple[QWidget, QWidget]] = {
            "Class": (stacked((self.roll, 1), (injecting, 0)), self.roll),
            "Official": (stacked((ruling, 1), (self.exclusions, 1)), self.halts),
            "Ranking": (self.ranking, self.ranking),
            "Committee": (self.committee, self.committee),
        }
        self._firsts = [first for _, first in pages.values()]
        self.page_tabs, self._pages = QTabBar(expanding=False), QStackedWidget()
        self.page_tabs.setAccessibleName("Pages")
        for place, (name, (page, _)) in enumerate(pages.items()):
            self.page_tabs.addTab(name.upper())
            self._pages.addWidget(page)
            self.keymap.bind(f"console.{name.lower()}", partial(self.turn_to, place))
        self.page_tabs.currentChanged.connect(self._pages.setCurrentIndex)
        for name, panel in (("order", self.order), ("inject", self.inject), ("message", self.tell)):
            self.keymap.bind(f"console.{name}", partial(self._go_to, panel))
        return stacked((self.page_tabs, 0), (self._pages, 1))

    def turn_to(self, place: int) -> None:
        self.page_tabs.setCurrentIndex(place)
        self._firsts[place].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _go_to(self, panel: QWidget) -> None:
        self.page_tabs.setCurrentIndex(0)
        panel.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _journal(self) -> Path | None:
        """Where it is, if the host is on this computer."""
        host_info = self.link.host_info
        if not host_info:
            return None
        journal = Path(host_info.journal)
        return journal if (journal if self.roll.in_course else keys_path(journal)).is_file() else None

    def restart(self) -> None:
        host_info, journal = self.link.host_info, self._journal()
        if not host_info or not journal:
            self.post.say(_ELSEWHERE, "warn")
        elif not self._restarting.busy:
            self.post.say("Resuming from the journal…", "accent")
            self._restarting.start_host(host_info.scenario, journal, ["--resume", "--paused"])

    def _look(self, seat: str) -> None:
        self._looking.dial(*self.link.invite_to_watch(seat))

    def _pars(self, seats: list[str], until: int) -> dict[str, float] | None:
        if not (journal := self._journal()):
            self.post.say(_ELSEWHERE, "warn")
            return None
        cards = self._services.load("Finding par", lambda progress: journal_pars(journal, seats, until, progress))
        return {seat: card.total for seat, card in cards.items()} if cards else None

    def _review(self, seat: str) -> None:
        if journal := self._journal():
            scorecard(self._services, journal, seat)
        else:
            self.post.say(_ELSEWHERE, "warn")

    def _open_folder(self) -> None:
        if not (host_info := self.link.host_info):
            return
        self.post.say(f"The invites are in {host_info.folder} on the host's computer.", "good")
        if self._journal():
            QDesktopServices.openUrl(QUrl.fromLocalFile(host_info.folder))

    def _update_controls(self) -> None:
        status = self.post.status
        self._requests.report()
        self.ranking.keep_fresh()
        self.restarter.setVisible(not status.connected and not self.link.gave_up and not self.roll.in_course)
        self.ender.setVisible(status.can_steer)
        for control in (self.stopper, self.folder):
            control.setVisible(status.can_steer and not self.roll.in_course)

    def _headline(self, post: Post) -> Headline:
        status, link = post.status, self.link
        if not status.connected and not link.gave_up:
            return Headline("NO HOST", "bad", "The host has stopped, or cannot be reached. Its journal is whole: "
                            "restart it and every seat rejoins by itself.")  # fmt: skip
        if status.trouble:
            return headline(post)
        if status.ended:
            return Headline(
                "ENDED",
                "accent",
                f"The floor ended at {show_time(post.view.now)}. {key_of('console.ranking')} ranks the class.",
            )
        fresh = (spell for spell in link.exclusions if post.view.now - spell.time < _REQUEST_SHOWS)
        if asked := next((spell for spell in fresh if spell.state == "requested"), None):
            text = f"Post {asked.specialist} asks you to exclude {asked.market} in {asked.symbol}: {asked.reason}"
            return Headline("REQUEST", "warn", f"{text} ({key_of('console.official')})")
        if dropped := [seat.name for seat in link.seats if seat.holder == "dropped"]:
            return Headline(
                "LINK DOWN",
                "warn",
                f"No link to {listed(dropped, 'and')}. The class page ({key_of('console.class')}) has more.",
            )
        people = sum(seat.holder == "person" and seat.role != "observer" for seat in link.seats)
        taken = (
            f"{counted(people, 'seat')} taken." if people else "Give each trainee a seat's invite to paste into Join."
        )
        if status.paused:
            return Headline("PAUSED", "warn", f"{taken} Press Resume, or {key_of('pause')}, to run the clock.")
        return Headline("RUNNING", "muted", f"{taken} The class goes on if you close this window.")
