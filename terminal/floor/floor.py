"""The sequencer: one order of events for scripts, recordings, robots and people, and the journal of it."""

from collections.abc import Callable, Iterable, Iterator, KeysView
from contextlib import suppress
from heapq import heappop, heappush, heappushpop
from itertools import count
from pathlib import Path
from typing import Self

from msgspec.structs import replace

from terminal.engine.clock import SECOND
from terminal.engine.commands import Action, Command, News
from terminal.engine.events import Event, Refusal
from terminal.engine.exchange import Exchange
from terminal.engine.timers import NEVER
from terminal.floor.departures import Departure, compare, compare_encoded, keep_breaches
from terminal.floor.entries import (
    Heading,
    JournalEntry,
    Note,
    Noted,
    SeatLeft,
    SeatTaken,
    SourcesStarted,
    Tenure,
    tenures,
)
from terminal.floor.journal import JournalError, JournalReader
from terminal.floor.journal_writer import JournalWriter
from terminal.floor.policy import PRACTICE, Policy
from terminal.floor.runs import play_run
from terminal.market import injections
from terminal.market.context import MarketContext, Recorded
from terminal.market.sources import sources
from terminal.progress import Progress
from terminal.scenario.model import Scenario
from terminal.view.seat import Views

_RUN_SLICE = 10 * SECOND
_BATCH = 2000  # entries; a seek reads whole batches
_FAULT = "An unexpected error has stopped this floor. Close it and resume from its journal, which is whole."


class Floor:
    """Owns the exchange, every seat's view and the journal.

    Its events follow from its scenario, its seed and its inputs, however the clock is stepped. Resuming and branching
    both run it again from those.
    """

    _writer: JournalWriter | None = None

    def __init__(
        self,
        scenario: Scenario,
        *,
        seed: int | None = None,
        people: Iterable[str] = (),
        policy: Policy = PRACTICE,
        journal: Path | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._prepare(scenario, scenario.seed if seed is None else seed, policy, keeps_entries=bool(journal))
        self.set_people(people)
        self._start_sources(-1, progress)
        if journal:
            self._writer = JournalWriter(journal, self._heading())
            with suppress(JournalError):  # `commit` tries again, and reports it
                self._write()

    def _prepare(self, scenario: Scenario, seed: int, policy: Policy, *, keeps_entries: bool) -> None:
        self.scenario, self.setup, self.seed = scenario, scenario.setup, seed
        self.policy = policy
        self.views = Views(self.setup)
        self.now = self.setup.start
        self.ended = False
        self.on_warning: Callable[[str], object] = lambda text: None
        self._exchange = Exchange(self.setup)
        self._people: dict[str, str] = {}
        self._inputs: list[JournalEntry] = []  # all that running it again has to be fed
        self._sources_run = False
        self._queue: list[tuple[int, int, Action, Iterator[Action]]] = []
        self._places = count()
        self._keeps_entries = keeps_entries
        self._unwritten: list[JournalEntry] = []
        self._unreported: list[Event] = []
        self._record(self.now, "", None, self._exchange.begin())

    @property
    def fault(self) -> str:
        """Empty unless the engine has failed."""
        return _FAULT if self._exchange.failed else ""

    def _heading(self) -> Heading:
        scenario = self.scenario
        folder = str(scenario.folder.absolute()) if scenario.recordings or scenario.shapes else ""
        return Heading(self.setup, self.seed, scenario.name, scenario.seat, scenario.text, folder, self.policy)

    @classmethod
    def resume(cls, journal: Path, *, old_policy: Policy = PRACTICE, progress: Progress | None = None) -> Self:
        """Carry a journal on, with its people in their seats. `old_policy` is for version 1, which recorded none."""
        writer = JournalWriter(journal, None)
        try:
            with JournalReader(journal) as reader:
                if reader.finished:
                    raise JournalError("this floor has ended, so it cannot be resumed", str(journal))
                policy = reader.policy if reader.version > 1 else old_policy
                floor = cls._rebuild(reader, reader.last_time, policy, None, progress)
                if reader.damage:
                    raise JournalError(f"{reader.damage} It can be replayed, and taken over from any moment.")
        except BaseException:
            writer.close()
            raise
        writer.carry_on(floor._heading(), reader.batches)
        floor._writer = writer
        floor.note("", "resumed")
        with suppress(JournalError):
            floor._write()
        return floor

    @classmethod
    def branch(
        cls,
        journal: Path,
        time: int,
        new_journal: Path | None = None,
        *,
        people: Iterable[str] | None = None,
        policy: Policy | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """A live floor with a journal's past up to a time. By default it is practice, for the same people."""
        with JournalReader(journal) as reader:
            policy = policy or replace(PRACTICE, trainee=reader.policy.trainee)
            floor = cls._rebuild(reader, time, policy, new_journal, progress)
        floor.note("", "taken-over")
        floor.set_people(floor.people if people is None else people)
        with suppress(JournalError):
            floor._write()
        return floor

    @classmethod
    def _rebuild(
        cls, reader: JournalReader, until: int, policy: Policy, copy: Path | None, progress: Progress | None
    ) -> Self:
        """From the seed if this release's sources say what the journal holds, and else from its commands."""
        scenario, until = reader.scenario(recordings=True, progress=progress), max(until, reader.setup.start)
        if start := reader.sources_started(until):
            with suppress(Departure):
                return cls.follow(reader, scenario, until, start, policy, copy, progress)
        return cls.follow(reader, scenario, until, None, policy, copy, progress)

    @classmethod
    def follow(
        cls,
        reader: JournalReader,
        scenario: Scenario,
        until: int,
        start: JournalEntry | None,
        policy: Policy = PRACTICE,
        copy: Path | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """Run a journal again up to a time, or raise Departure where that gives something else.

        Up to the entry `start`, every command is fed from the journal. From there the sources speak for themselves.
        """
        floor = cls.__new__(cls)
        floor._prepare(scenario, reader.seed, policy, keeps_entries=True)
        writer = JournalWriter(copy, floor._heading()) if copy else None
        try:
            checked: list[JournalEntry] = []
            for time, held in reader.instants(until, lambda: floor._sources_run):
                checked += floor._follow_to(time, held, start, reader.path, progress)
                if len(checked) >= _BATCH:
                    if writer:
                        writer.write(checked, time, False)
                    if progress:
                        progress((time - floor.setup.start) / max(1, until - floor.setup.start))
                    checked, floor._unreported = [], []
            floor.advance(min(until, reader.last_time))
            compare([each for each in floor._unwritten if each.time < floor.now], [], floor._sources_run, reader.path)
            if not floor._sources_run:
                floor._start_sources(floor.now if reader.batches else -1, progress)
        except BaseException:
            if writer:
                writer.discard()
            raise
        floor._writer, floor._unreported = writer, []
        floor._unwritten[:0] = checked if writer else ()
        return floor

    def _follow_to(
        self,
        time: int,
        held: list[JournalEntry] | bytes,
        start: JournalEntry | None,
        path: Path,
        progress: Progress | None,
    ) -> list[JournalEntry]:
        since = self.now
        try:
            self.advance(time)
        except Exception as error:  # as it may have done the first time, when the floor went on without that source
            raise Departure(self.now, path) from error
        if isinstance(held, bytes):
            made, self._unwritten = self._unwritten, []
            compare_encoded(made, held, since, path)
            return made
        exact = self._sources_run
        for entry in held:
            if isinstance(entry.note, SourcesStarted):
                if entry == start and not self._sources_run:
                    self._feed(entry, progress)
                    exact = entry.note.after < 0
            elif entry.is_input or (entry.command and not self._sources_run):
                self._feed(entry, progress)
        made, self._unwritten = self._unwritten, []
        if made != held:
            compare(made, held, exact, path)
            keep_breaches(made, held, self.views)
        return held

    def _feed(self, entry: JournalEntry, progress: Progress | None) -> None:
        if isinstance(entry.note, SourcesStarted):
            self._start_sources(entry.note.after, progress)
        elif entry.note:
            self._note(entry.actor, entry.note)
        elif entry.command:
            self._take(entry.actor, entry.command, entry.token, entry.by_person)

    def _start_sources(self, after: int, progress: Progress | None) -> None:
        self._note("", SourcesStarted(after))
        self._sources_run = True
        self._market = MarketContext(self.scenario, self.views, self.seed, after, self._people.__contains__)
        for source in sources(self._market, after, progress):
            self.add_source(source)
        self.advance(self.now)

    def add_source(self, source: Iterator[Action]) -> None:
        """Within one instant, sources speak in the order in which they were added.

        One added from outside is no input, so a journal that holds its commands resumes from those.
        """
        self._market.move_to(self.now)
        if action := next(source, None):
            heappush(self._queue, (max(action[0], self.now), next(self._places), action, source))

    def _record(
        self,
        time: int,
        actor: str,
        command: Command | None,
        events: list[Event],
        token: str = "",
        by_person: bool = False,
    ) -> None:
        if self._keeps_entries:
            self._unwritten.append(JournalEntry(time, actor, command, events, token, by_person))
        self._unreported += events
        self.views.apply_all(events)

    def advance(self, time: int) -> None:
        """Let all that is due by that time happen. Timers go before commands of the same instant."""
        if self.ended or self._exchange.failed:
            return
        time = min(max(time, self.now), self.setup.end)
        queue, exchange, board = self._queue, self._exchange, self.views.board
        timers = exchange.timers
        # The source that speaks is held out of the queue, and goes back in only when another is due before it.
        first = heappop(queue) if queue and queue[0][0] <= time else None
        try:
            while first and first[0] <= time:
                due, place, (_, actor, command), source = first
                if timers.next_due <= due:
                    self._fire_timers(due)
                self.now = board.now = due
                first = None  # if the source fails, the floor can go on without it, and must not hear it twice
                if type(source) is Recorded:
                    action = self._play_run((due, actor, command), source, place, time)
                else:
                    if command is not None:
                        self._apply(actor, command)
                    self._market.move_to(due)
                    action = next(source, None)
                if action:
                    first = heappushpop(queue, (action[0] if action[0] > due else due, place, action, source))
                elif queue:
                    first = heappop(queue)
        finally:
            if first:
                heappush(queue, first)
        self._fire_timers(time)
        self.now = board.now = time
        self.ended = time >= self.setup.end

    def _play_run(self, first: Action, source: Recorded, place: int, until: int) -> Action | None:
        if self._queue:
            due, other, _, _ = self._queue[0]
            until = min(until, due if place < other else due - 1)
        made: list[Event] = []
        entries = self._unwritten if self._keeps_entries else None
        try:
            return play_run(self._exchange, first, source, until, made, entries)
        finally:
            self.now = self.views.board.now = self._exchange.now
            self._unreported += made
            self.views.apply_all(made)

    def _fire_timers(self, until: int) -> None:
        """One entry for each instant, so that the journal does not depend on how the clock was stepped."""
        exchange = self._exchange
        while (due := exchange.timers.next_due) <= until:
            self.now = self.views.board.now = max(due, self.now)
            if events := exchange.advance(self.now):
                self._record(self.now, "", None, events)

    def _apply(self, actor: str, command: Command, token: str = "", by_person: bool = False) -> list[Event]:
        if type(command) in injections.KINDS:
            return self._inject(actor, command, token, by_person)
        events = self._exchange.apply(actor, command, self.now)
        self._record(self.now, actor, command, events, token, by_person)
        return events

    def _inject(self, actor: str, command: Command, token: str, by_person: bool) -> list[Event]:
        """The exchange only checks news, a lock or a burst. Each is acted out by a source of its own."""
        events = self._exchange.apply(actor, command, self.now)
        if not events and isinstance(command, News) and command.symbol in self.scenario.recordings:
            why = f"{command.symbol} follows a recording, so news cannot move it."
            events = [Refusal(self.now, (actor,), command.symbol, why, command)]
        self._record(self.now, actor, command, events, token, by_person)
        if self._sources_run and not any(isinstance(event, Refusal) for event in events):
            self.add_source(injections.act_out(self._market, command))
        return events

    def submit(self, actor: str, command: Command, *, token: str = "") -> list[Event]:
        """A person's command, at the present time."""
        if self.ended or self.fault:
            return [Refusal(self.now, (actor,), "", self.fault or "The floor has ended.", command)]
        return self._take(actor, command, token, by_person=True)

    def _take(self, actor: str, command: Command, token: str, by_person: bool) -> list[Event]:
        events = self._apply(actor, command, token, by_person)
        self._inputs.append(JournalEntry(self.now, actor, command, [], token, by_person))
        self.advance(self.now)  # so that every input finds nothing left to happen at its instant
        return events

    @property
    def people(self) -> KeysView[str]:
        """The seats that people hold. Their robots keep silent."""
        return self._people.keys()

    def tenures(self) -> list[Tenure]:
        return tenures(self._inputs, self.now)

    def take_seat(self, seat: str, person: str = "") -> None:
        if self._people.get(seat) != person:
            self._note(seat, SeatTaken(person))

    def leave_seat(self, seat: str) -> None:
        if seat in self._people:
            self._note(seat, SeatLeft())

    def set_people(self, seats: Iterable[str]) -> None:
        """Have people in just these seats. The policy's trainee takes each that nobody holds."""
        wanted = set(seats)
        for seat in sorted(self.people - wanted):
            self.leave_seat(seat)
        for seat in sorted(wanted - self.people):
            self.take_seat(seat, self.policy.trainee)

    def note(self, seat: str, kind: str, text: str = "") -> None:
        """Journal something that the engine has no part in."""
        self._note(seat, Noted(kind, text))

    def _note(self, seat: str, note: Note) -> None:
        if isinstance(note, SeatTaken):
            self._people[seat] = note.person
        elif isinstance(note, SeatLeft):
            self._people.pop(seat, None)
        self._inputs.append(entry := JournalEntry(self.now, seat, None, [], note=note))
        if self._keeps_entries:
            self._unwritten.append(entry)

    def step(self) -> None:
        """Move on to the next moment at which something happens."""
        before = len(self._unreported)
        while len(self._unreported) == before and not self.ended and not self.fault:
            self.advance(min(self._queue[0][0] if self._queue else NEVER, self._exchange.timers.next_due))

    def end(self) -> None:
        self.ended = True

    def run(self, on_events: Callable[[list[Event]], object] | None = None, until: int = NEVER) -> None:
        """To the end or to a time, as fast as it can go."""
        while True:
            self.advance(min(self.now + _RUN_SLICE, until))
            events = self.commit()
            if on_events:
                on_events(events)
            if self.ended or self.fault or self.now >= until:
                return

    def commit(self, *, force: bool = False) -> list[Event]:
        """Write the journal, and return the events since the last commit. `force` records a clock that alone has moved.

        After a JournalError nothing is lost: the next commit tries again.
        """
        if self._unwritten or self.ended or force:
            self._write()
        events, self._unreported = self._unreported, []
        return events

    def sync(self) -> None:
        """Wait until what was committed would outlast a power cut. Any thread may call it. Raises OSError."""
        if writer := self._writer:
            writer.sync()

    def _write(self) -> None:
        if writer := self._writer:
            writer.write(self._unwritten, self.now, self.ended)
            if writer.restored:
                writer.restored = False
                self.on_warning(f"The journal was deleted or moved, and has been written again, whole: {writer.path}")
        self._unwritten = []

    def close(self) -> None:
        if self._writer:
            with suppress(JournalError):  # whoever commits has been told
                self._write()
            self._writer.close()
            self._writer = None
        self._queue.clear()
