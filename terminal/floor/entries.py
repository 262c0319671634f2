"""What a journal holds: a heading, then entries in the order in which they happened."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec import Struct

from terminal.engine.commands import Command
from terminal.engine.events import Event
from terminal.engine.setup import Setup
from terminal.floor.goal_terms import GoalTerms
from terminal.floor.policy import PRACTICE, Policy


class Heading(Struct, frozen=True):
    setup: Setup
    seed: int
    name: str
    seat: str
    text: str  # the scenario file as written
    folder: str  # what its recordings' paths are relative to
    policy: Policy = PRACTICE
    seat_only: bool = False  # a trainee's copy, with what `seat` saw and no `text` or seed
    scoring: dict[str, float] = {}  # the weights that such a copy's `text` would give
    goal: GoalTerms | None = None  # likewise


class SeatTaken(Struct, frozen=True, tag=True):
    person: str = ""


class SeatLeft(Struct, frozen=True, tag=True):
    pass


HINT = "hint"  # the kind of a note that a seat asked for one


class Noted(Struct, frozen=True, tag=True):
    """Something that the engine has no part in, such as a hint that was asked for."""

    kind: str
    text: str = ""


class SourcesStarted(Struct, frozen=True, tag=True):
    """From here on, every command that is not a person's follows from the seed."""

    after: int  # the sources left out what was due by this time; -1 for nothing


Note = SeatTaken | SeatLeft | Noted | SourcesStarted


class JournalEntry(Struct, frozen=True, gc=False, array_like=True, omit_defaults=True):
    """A command and all that came of it, or a note about the actor's seat. With neither, what the timers did."""

    time: int
    actor: str
    command: Command | None
    events: list[Event]
    token: str = ""  # what a remote seat called the command, so that a repeat acts once
    by_person: bool = False
    note: Note | None = None

    @property
    def is_input(self) -> bool:
        """Whether it came from outside the seed."""
        return self.by_person or self.note is not None


class Tenure(NamedTuple):
    """A span for which a person held a seat. `person` is empty if they gave no name."""

    seat: str
    person: str
    start: int
    end: int
    hints: int = 0  # that they asked for


def tenures(entries: Iterable[JournalEntry], until: int) -> list[Tenure]:
    """In the order in which they began. A seat that is still held counts up to `until`."""
    found: list[Tenure] = []
    held: dict[str, int] = {}
    for entry in entries:
        if isinstance(entry.note, SeatTaken | SeatLeft) and (index := held.pop(entry.actor, None)) is not None:
            found[index] = found[index]._replace(end=entry.time)
        if isinstance(entry.note, SeatTaken):
            held[entry.actor] = len(found)
            found.append(Tenure(entry.actor, entry.note.person, entry.time, until))
        elif isinstance(entry.note, Noted) and entry.note.kind == HINT and (index := held.get(entry.actor)) is not None:
            found[index] = found[index]._replace(hints=found[index].hints + 1)
    return found


def robot_spans(held: Iterable[Tenure], seat: str, start: int, until: int) -> tuple[tuple[int, int], ...]:
    """When a robot stood in for a seat's person. Empty if no person ever held it."""
    own = [each for each in held if each.seat == seat]
    gaps = zip([start, *(each.end for each in own)], [*(each.start for each in own), until], strict=True)
    return tuple((left, back) for left, back in gaps if own and left < back)
