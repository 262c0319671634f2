"""Adds the day's panels to a specialist's window, and shows each when the floor has a use for it."""

from functools import partial

from PySide6.QtCore import QObject

from terminal.engine import events as ev
from widgets.day.exclusions import exclusion_headline
from widgets.day.its_record import record_headline
from widgets.day.next_day import CloseStrip
from widgets.day.opening import is_waiting, opening_headline
from widgets.day.panels import PANELS
from widgets.post.window import TerminalWindow
from widgets.services import OpenFloor, ShellServices


def attach(services: ShellServices, open_floor: OpenFloor) -> None:
    window = open_floor.window
    DayPanels(window)
    if open_floor.journal and window.post.setup.end >= window.post.setup.rules.closes:
        strip = CloseStrip(services, window.post, open_floor.journal)
        window.add_strip(strip)
        action = window.keymap.bind("next-day", strip.offer)
        action.setEnabled(False)
        strip.closed.connect(action.setEnabled)


class DayPanels(QObject):
    def __init__(self, window: TerminalWindow) -> None:
        super().__init__(window)
        self._window, self._post = window, window.post
        self._waiting: bool | None = None  # whether the stock on screen was waiting to open, at the last frame
        self._version: object = None
        window.add_panels(PANELS)
        placed = ((spec, spec.place_for(window.role, window.post)) for spec in PANELS)
        self._unused = {spec.name: spec.used for spec, place in placed if place and place.hidden and spec.used}
        for headline in (opening_headline, exclusion_headline, record_headline):
            self._post.headline_sources.append(partial(headline, self._post))
        window.framed.connect(self._framed)
        self._post.symbol_changed.connect(self._follow_the_opening)

    def _framed(self, events: list[ev.Event]) -> None:
        window, view = self._window, self._post.view
        if self._version is None:  # a saved layout may show panels that its own floor used and this one does not
            for name in self._unused:
                window.put_away(name)
        self._follow_the_opening()
        news = [event for event in events if _is_news(event)]
        if news or self._version != (id(view), view.version):
            self._version = id(view), view.version
            for name in [name for name, used in self._unused.items() if used(self._post)]:
                del self._unused[name]
                window.reveal(name, in_front=name in ("x-station", "site"))
        for event in news:
            if isinstance(event, ev.Complaint) and not event.outcome:
                window.reveal("complaints")
            elif isinstance(event, ev.Awarded) and event.symbol in view.symbols and not self._post.order:
                self._post.explain(event)

    def _follow_the_opening(self) -> None:
        """The opening stands in front of the book for as long as the stock on screen waits for it."""
        window, waiting = self._window, is_waiting(self._post.stock)
        if waiting == self._waiting:
            return
        self._waiting = waiting
        if waiting:
            window.reveal("opening")
            return
        if window.focused_panel() == "opening":
            window.selection.focus()
        if not window.outline_of("opening").isHidden():
            window.put_away("opening", even_floating=True)
            window.outline_of("book").raise_()


def _is_news(event: ev.Event) -> bool:
    """Whether an event may give a panel its first use."""
    if type(event) is ev.AwayQuoted:
        return not event.firm
    return isinstance(event, ev.Exclusion | ev.CrowdCalled | ev.CrossStanding | ev.Awarded | ev.Complaint)
