"""A recording's commands, applied a run at a time. They are most of a real day, and no view is read between them."""

from itertools import chain

from terminal.engine.commands import Action
from terminal.engine.events import Event
from terminal.engine.exchange import Exchange
from terminal.floor.entries import JournalEntry
from terminal.market.context import Recorded


def play_run(
    exchange: Exchange,
    first: Action,
    source: Recorded,
    until: int,
    made: list[Event],
    entries: list[JournalEntry] | None,
) -> Action | None:
    """Apply `first`, and go on up to a time or a timer. Returns the action that must wait, if the source has more.

    Events go into `made` and entries into `entries` as they come, so that none is lost if the source fails.
    """
    timers, now = exchange.timers, first[0]
    for action in chain((first,), source):
        time, actor, command = action
        if time > now:
            if time > until or time >= timers.next_due:
                return action
            now = time
        if command is not None:
            events = exchange.apply(actor, command, now)
            made += events
            if entries is not None:
                entries.append(JournalEntry(now, actor, command, events))
    return None
