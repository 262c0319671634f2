"""The record of away markets' quotes being left out of the NBBO."""

from collections.abc import Iterable

from terminal.engine.clock import show_time
from terminal.engine.events import Event, Exclusion

HEADINGS = ("Security", "Market", "State", "Official", "Reason", "Specialist", "Start", "End")


class ExclusionRecord:
    """One entry for each spell in each security, from its request to its end."""

    def __init__(self) -> None:
        self.spells: list[Exclusion] = []
        self._latest: dict[tuple[str, str], int] = {}

    def add(self, events: Iterable[Event]) -> None:
        for event in events:
            if isinstance(event, Exclusion):
                self._add(event)

    def _add(self, event: Exclusion) -> None:
        key = (event.market, event.symbol)
        place = self._latest.get(key)
        if place is not None and (self.spells[place].state != "restored" or self.spells[place] == event):
            self.spells[place] = event
        else:
            self._latest[key] = len(self.spells)
            self.spells.append(event)


def cells(spell: Exclusion) -> tuple[str, ...]:
    start, end = (show_time(time) if time else "" for time in (spell.start, spell.end))
    return spell.symbol or "all", spell.market, spell.state, spell.official, spell.reason, spell.specialist, start, end
