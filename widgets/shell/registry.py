"""Everything that plugs into the shell. The start screen shows what is listed here and nothing else.

Each hook is a small function that imports its part when it is called, so that launching loads none of them.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from widgets.desk import Desk, Sitting

if TYPE_CHECKING:
    from terminal.floor.link import Link

Section = Literal["Learn", "Classroom", "Your own"]


class Entry(NamedTuple):
    """A button on the start screen."""

    section: Section
    title: str
    blurb: str  # one line of about 40 characters
    open: Callable[[Desk], None]


class Mode(NamedTuple):
    """A way to sit a floor. Its name reaches the hooks as `Sitting.mode`."""

    name: str
    blurb: str
    wrap: Callable[[Link], Link] = lambda link: link


class JournalAction(NamedTuple):
    """Something to do with a journal, from a seat (empty for the journal's own)."""

    title: str
    open: Callable[[Desk, Path, str], None]


ENTRIES: list[Entry] = []

# Offered on a banner until the user has taken it up or put it away.
FIRST_START: Entry | None = None

# The first is the default.
MODES: list[Mode] = []

# The first is what opening a journal file does.
JOURNAL_ACTIONS: list[JournalAction] = []

# Takes the text of `--join`, and the seat is the invite's.
JOIN: Callable[[Desk, str], None] | None = None

# Called with each specialist's window before it is shown, to add panels.
ON_SITTING: list[Callable[[Desk, Sitting], None]] = []

# Called once when the floor of a sitting ends while its window is open.
ON_ENDED: list[Callable[[Desk, Sitting], None]] = []
