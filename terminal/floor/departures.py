"""Comparing a floor that is run again with the journal of its first run."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from operator import attrgetter
from pathlib import Path
from typing import Any

from terminal.engine import events as ev
from terminal.engine.clock import show_time
from terminal.floor.entries import JournalEntry
from terminal.floor.journal_format import UNREADABLE, JournalError, decode_entries, encode
from terminal.view.seat import Views

# What the rest of a floor depends on. A release may reword an explanation, add a field or judge a breach otherwise.
_OUTCOMES: dict[type, Callable[[Any], object]] = {
    ev.Traded: attrgetter("buyer", "seller", "shares", "price"),
    ev.LaidOff: attrgetter("side", "shares", "price"),
    ev.OrderChanged: attrgetter("id", "status", "open", "limit", "holder"),
    ev.PositionChanged: attrgetter("to", "shares", "cash", "realized"),
    ev.PhaseChanged: attrgetter("phase"),
    ev.Refusal: attrgetter("to"),
}


class Departure(JournalError):
    """Running a journal again gave something else than it holds. All before `time` was the same."""

    def __init__(self, time: int, journal: Path) -> None:
        super().__init__(
            f"from {show_time(time)} this release's rules give another result than the journal holds, so it can be "
            "replayed, and taken over before that moment, but not carried on",
            str(journal),
        )
        self.time = time


def compare(made: Sequence[JournalEntry], held: Sequence[JournalEntry], exact: bool, journal: Path) -> None:
    """Raise Departure unless they are the same: in every field, or else in their commands and outcomes."""
    outline = _whole if exact else _outcomes
    for pair in zip_longest(outline(made), outline(held)):
        if pair[0] != pair[1]:
            raise Departure(min(each[0] for each in pair if each), journal)


def compare_encoded(made: list[JournalEntry], held: bytes, since: int, journal: Path) -> None:
    """Raise Departure unless they are the same in every field. `since` is a time up to which they were."""
    if encode(made) != held:  # another release may yet have spelt the same entries otherwise
        try:
            compare(made, decode_entries(held), True, journal)
        except UNREADABLE:
            raise Departure(since, journal) from None


def keep_breaches(made: Sequence[JournalEntry], held: Sequence[JournalEntry], views: Views) -> None:
    """The past stays as it was judged, so that the seats and the journal's report agree."""
    judged, kept = (
        [event for entry in entries for event in entry.events if type(event) is ev.Breached] for entries in (made, held)
    )
    for seat, view in views.seats.items() if judged != kept else ():
        view.breaches = [each for each in view.breaches if each not in judged]
        view.breaches += (each for each in kept if seat in each.to)


def _whole(entries: Sequence[JournalEntry]) -> list[tuple[int, object]]:
    return [(entry.time, entry) for entry in entries]


def _outcomes(entries: Sequence[JournalEntry]) -> list[tuple[int, object]]:
    found: list[tuple[int, object]] = []
    for entry in entries:
        if entry.command:
            found.append((entry.time, (entry.actor, entry.command)))
        kept = (event for event in entry.events if type(event) in _OUTCOMES)
        found += ((entry.time, (type(event), event.symbol, _OUTCOMES[type(event)](event))) for event in kept)
    return found
