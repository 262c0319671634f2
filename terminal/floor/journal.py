"""Reading a journal. It needs neither the engine nor the scenario's recording, and never changes the file."""

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Self, TypeVar

from msgspec import structs

from terminal.engine.clock import show_time
from terminal.engine.events import Event
from terminal.engine.setup import OFFICIAL
from terminal.floor.database import connect
from terminal.floor.entries import JournalEntry, SeatTaken, SourcesStarted, Tenure, tenures
from terminal.floor.journal_format import UNREADABLE, JournalError, check_kind, read_entries, read_heading, unpack
from terminal.floor.timeline import Timeline, TimelineMark
from terminal.progress import Progress
from terminal.scenario.loading import loads
from terminal.scenario.model import Scenario
from terminal.view.seat import Views

__all__ = ["JournalEntry", "JournalError", "JournalReader", "TimelineMark"]

_Opened = TypeVar("_Opened")
_ROWS_A_QUERY = 256  # a query left open would keep a running floor from tidying its log


class JournalReader:
    """The journal as it stood when it was opened.

    Damage is found by reading up to it. `damage` then says so, and `last_time` and `finished` describe what is whole.
    """

    def __init__(self, path: Path) -> None:
        self.path = path = Path(path)
        check_kind(path)
        try:
            self._db = _connect(path)
            self.heading = read_heading(self._db.execute("SELECT data FROM heading").fetchone()[0])
            self.version: int = self._db.execute("PRAGMA user_version").fetchone()[0]
        except UNREADABLE:
            self.close()
            raise JournalError("this journal is damaged from its start, so none of it can be read", str(path)) from None
        self.setup, self.seed, self.name = self.heading.setup, self.heading.seed, self.heading.name
        self.policy = self.heading.policy
        self._version_1_people: list[str] = []
        with suppress(*UNREADABLE):
            self._version_1_people = sorted(str(seat) for (seat,) in self._db.execute("SELECT seat FROM people"))
        self.damage = ""
        self.batches, self.last_time, self.finished = 0, self.setup.start, False
        self._timeline: Timeline | None = None
        self._find_end()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if hasattr(self, "_db"):
            self._db.close()

    def __del__(self) -> None:
        self.close()

    def _find_end(self) -> None:
        try:
            last = self._db.execute("SELECT id, time, ended, data FROM batches ORDER BY id DESC LIMIT 1").fetchone()
            if last:
                read_entries(last[3])
                self.batches, self.last_time, self.finished = last[0], self._in_session(last[1]), bool(last[2])
        except UNREADABLE:
            self.batches = 1 << 62
            for _ in self._read():
                pass

    def _in_session(self, time: int) -> int:
        return min(max(time, self.setup.start), self.setup.end)

    def _read(self, first: int = 1, *, inputs_only: bool = False) -> Iterator[tuple[int, list[JournalEntry]]]:
        """Each whole batch from that one on, with its number. `inputs_only` skips those that hold no input."""

        def decoded(number: int, _: int, data: bytes, inputs: int | None) -> tuple[int, list[JournalEntry]]:
            return number, [] if inputs_only and inputs == 0 else self._decoded(number, data, inputs)

        return self._whole(first, decoded)

    def _decoded(self, number: int, data: bytes, inputs: int | None) -> list[JournalEntry]:
        return self._from_version_1(read_entries(data), number) if inputs is None else read_entries(data)

    def _whole(self, first: int, opened: Callable[[int, int, bytes, int | None], _Opened]) -> Iterator[_Opened]:
        """What `opened` makes of each batch's row, up to any damage."""
        number, reached = first, self.setup.start
        with suppress(*UNREADABLE):
            while number <= self.batches and (rows := self._rows(number)):
                for found, time, data, inputs in rows:
                    if found != number:
                        raise sqlite3.DatabaseError("a batch is missing")
                    batch = opened(number, time, data, inputs)
                    reached = self._in_session(time)
                    yield batch
                    number += 1
        if number <= self.batches:
            self.batches, self.last_time, self.finished = number - 1, reached, False
            self.damage = f"{self.path} is damaged: it is whole up to {show_time(reached)}, and the rest is left out."

    def _from_version_1(self, entries: list[JournalEntry], batch: int) -> list[JournalEntry]:
        """It lists the seats that people held, but not when. They are taken to have been held from the start."""
        people = self._version_1_people
        for index, entry in enumerate(entries):
            if entry.token or (entry.actor in people and not self._was_hosted):
                entries[index] = structs.replace(entry, by_person=True)
        if batch == 1:
            entries[1:1] = [JournalEntry(self.setup.start, seat, None, [], note=SeatTaken()) for seat in people]
        return entries

    @cached_property
    def _was_hosted(self) -> bool:
        """Whether a command of version 1 came over a link. If so, a seat's other commands were its robot's."""
        with suppress(*UNREADABLE):
            rows = self._db.execute(f"SELECT data FROM batches WHERE {self._inputs_column} IS NULL")
            return any(entry.token for (data,) in rows for entry in read_entries(data))
        return False

    @property
    def _inputs_column(self) -> str:
        return "inputs" if self.version > 1 else "NULL"

    def _rows(self, first: int) -> list[tuple[int, int, bytes, int | None]]:
        query = f"SELECT id, time, data, {self._inputs_column} FROM batches WHERE id BETWEEN ? AND ? ORDER BY id"
        try:
            return self._db.execute(query, (first, min(first + _ROWS_A_QUERY, self.batches))).fetchall()
        except sqlite3.DatabaseError:
            return self._db.execute(query, (first, first)).fetchall()  # one at a time, up to the damage

    def scenario(self, *, recordings: bool = False, progress: Progress | None = None) -> Scenario:
        """The scenario as it was run, with its seed. Ask for its recordings only to run it again."""
        heading = self.heading
        if heading.seat_only and recordings:
            raise JournalError("this copy holds only what one seat saw, so its floor cannot run again", str(self.path))
        if not heading.text:
            return Scenario(heading.setup, heading.seed, heading.seat, scoring=heading.scoring, name=heading.name)
        read = loads(heading.text, Path(heading.folder), heading.name, progress=progress, recordings=recordings)
        return replace(read, setup=heading.setup, seed=heading.seed)

    def entries(self, after: int = -1, progress: Progress | None = None) -> Iterator[JournalEntry]:
        """Those later than a time."""
        first = self._timeline.batch_after(after) if self._timeline else 1
        for number, entries in self._read(first):
            if progress:
                progress(number / self.batches)
            yield from (entry for entry in entries if entry.time > after)

    def instants(self, until: int, repeats: Callable[[], bool]) -> Iterator[tuple[int, list[JournalEntry] | bytes]]:
        """The entries of each instant up to a time.

        While `repeats` holds, a batch with no input comes whole and still encoded, with the time that it reaches: it
        is quicker to encode what a floor makes again, and compare that.
        """

        def opened(number: int, time: int, data: bytes, inputs: int | None) -> tuple[int, list[JournalEntry] | bytes]:
            if inputs == 0 and time <= until and repeats():
                return time, unpack(data)
            return time, self._decoded(number, data, inputs)

        held: list[JournalEntry] = []
        for time, batch in self._whole(1, opened):
            for each in (batch,) if isinstance(batch, bytes) else batch:
                if held and (isinstance(each, bytes) or each.time != held[0].time):
                    yield held[0].time, held
                    held = []
                if isinstance(each, bytes):
                    yield time, each
                elif each.time > until:
                    return
                else:
                    held.append(each)
        if held:
            yield held[0].time, held

    @cached_property
    def inputs(self) -> list[JournalEntry]:
        """People's commands, and the notes."""
        return [entry for _, entries in self._read(inputs_only=True) for entry in entries if entry.is_input]

    def sources_started(self, by: int) -> JournalEntry | None:
        """The last note by that time from which the seed accounts for every command but people's."""
        notes = (each for each in reversed(self.inputs) if isinstance(each.note, SourcesStarted) and each.time <= by)
        return next(notes, None) if self.version > 1 else None

    def hints(self) -> Counter[str]:
        """How many each seat asked for."""
        return Counter(each.seat for each in self.tenures() for _ in range(each.hints))

    def tenures(self) -> list[Tenure]:
        return tenures(self.inputs, self.last_time)

    def last_seat_taken(self) -> str:
        """Other than the official's. It reads from the end, so it is quick enough for a list of journals."""
        with suppress(*UNREADABLE):
            query = f"SELECT data FROM batches WHERE {self._inputs_column} > 0 ORDER BY id DESC"
            for (data,) in self._db.execute(query).fetchall():
                for entry in reversed(read_entries(data)):
                    if isinstance(entry.note, SeatTaken) and entry.actor != OFFICIAL:
                        return entry.actor
        return next((seat for seat in self._version_1_people if seat != OFFICIAL), "")

    @property
    def people(self) -> set[str]:
        """The seats that a person held at any time."""
        return {tenure.seat for tenure in self.tenures()}

    def events(self, after: int = -1, progress: Progress | None = None) -> Iterator[Event]:
        return (event for entry in self.entries(after, progress) for event in entry.events)

    def index(self, progress: Progress | None = None) -> Timeline:
        """Read it all once, which makes seeking quick and finds any damage."""
        if self._timeline is None:
            timeline = Timeline(self.setup)
            for number, entries in self._read():
                timeline.add(number, entries)
                if progress:
                    progress(number / self.batches)
            timeline.finish(self.last_time)
            self._timeline = timeline
        return self._timeline

    def marks(self) -> list[TimelineMark]:
        return self.index().marks

    def views_at(self, time: int, seat: str = "") -> Views:
        """What every seat saw once all that happened at that time had happened. One seat alone is much quicker."""
        views, first = self.index().restore(time, seat)
        views.board.now = min(max(time, self.setup.start), self.last_time)
        for _, entries in self._read(first):
            for entry in entries:
                if entry.time > time:
                    return views
                for event in entry.events:
                    views.apply(event)
        return views


def _connect(path: Path) -> sqlite3.Connection:
    try:
        return _read_only(path, "mode=ro")
    except sqlite3.OperationalError:
        return _read_only(path, "mode=ro&immutable=1")  # a folder in which SQLite cannot make its lock file


def _read_only(path: Path, options: str) -> sqlite3.Connection:
    db = connect(path, options)
    try:
        db.execute("PRAGMA writable_schema = ON")  # without it SQLite reads no part of a file that was cut short
        db.execute("PRAGMA trusted_schema = OFF")
        db.execute("SELECT 1 FROM heading")
    except sqlite3.Error:
        db.close()
        raise
    return db
