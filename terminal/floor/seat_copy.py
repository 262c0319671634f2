"""A copy of a journal for one trainee. It holds what their seat saw and did, and neither the seed nor the script."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path

from msgspec.structs import replace

from terminal.engine.events import reaches
from terminal.files import put_in_place
from terminal.floor.entries import Heading, JournalEntry
from terminal.floor.goal_terms import goal_terms
from terminal.floor.journal import JournalError, JournalReader
from terminal.floor.journal_writer import JournalWriter

_BATCH = 2000  # entries


def write_seat_copies(journal: Path, paths: Mapping[str, Path]) -> None:
    """One for each seat, from one reading of the journal. Each appears whole or not at all."""
    drafts = {seat: path.with_name(f".{path.name}.part") for seat, path in paths.items()}
    writers: dict[str, JournalWriter] = {}
    try:
        with JournalReader(journal) as reader:
            scenario, people = reader.scenario(), {x.seat: x.person for x in reader.tenures() if x.person}
            scoring, goal = scenario.scoring, goal_terms(scenario, reader.last_time)
            for seat, draft in drafts.items():
                draft.unlink(missing_ok=True)
                policy = replace(reader.policy, trainee=people.get(seat, ""))
                heading = Heading(
                    reader.setup, 0, reader.name, seat, "", "", policy, seat_only=True, scoring=scoring, goal=goal
                )
                writers[seat] = JournalWriter(draft, heading)
            entries = reader.entries()
            while batch := list(islice(entries, _BATCH)):
                for seat, writer in writers.items():
                    writer.write(list(_seen_by(seat, batch)), batch[-1].time, False)
            for seat, writer in writers.items():
                writer.write([], reader.last_time, reader.finished)
                writer.close()
                put_in_place(drafts[seat], paths[seat])
    except OSError as error:
        raise JournalError(f"a trainee's copy cannot be written ({error.strerror})", str(journal)) from None
    finally:
        for writer in writers.values():
            writer.close()


def _seen_by(seat: str, entries: Iterable[JournalEntry]) -> Iterator[JournalEntry]:
    for entry in entries:
        if entry.actor == seat or entry.events:
            events = [event for event in entry.events if reaches(event, seat)]
            if entry.actor == seat:
                yield replace(entry, events=events, token="")
            elif events:
                yield JournalEntry(entry.time, "", None, events)
