"""What a recording holds, from one pass over its files: symbols, days, markets, and whether it is in time order."""

import dataclasses
import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain
from typing import TypeVar

from msgspec.structs import replace

from terminal.engine.clock import CLOSES, DAY, OPENS
from terminal.engine.prices import CENT
from terminal.errors import BadInput
from terminal.files import require_file, unreadable
from terminal.progress import Progress
from terminal.recording.hours import RowsByMinute
from terminal.recording.kept import KeptBlocks
from terminal.recording.keys import RowKeys
from terminal.recording.layout import DAILY_BARS, Layout, RowSource, layout_of
from terminal.recording.rows import RowReader, Skips
from terminal.recording.spec import Recording
from terminal.recording.stamps import dates_of
from terminal.recording.table import blocks
from terminal.recording.unpacking import PIECE

MAX_MARKETS = 40
MAX_RUNS = 50_000  # symbols times days
_CHECKED_ROWS = 2000
_KEPT = 8
T = TypeVar("T")


@dataclass
class SymbolDay:
    """The rows of one symbol on one day in one source."""

    first: int = DAY
    last: int = 0
    first_line: int = 0
    last_line: int = 0
    rises: bool = False
    falls: bool = False
    in_hours: bool = False
    markets: set[str] = field(default_factory=set)
    _latest: int = 0

    def add(self, times: list[int], markets: Iterable[str], first_line: int, last_line: int) -> None:
        joined = [self._latest, *times] if self.first_line else times
        ordered = sorted(joined)
        self.falls = self.falls or joined != ordered
        self.rises = self.rises or joined != ordered[::-1]
        self.first, self.last = min(self.first, ordered[0]), max(self.last, ordered[-1])
        self.in_hours = self.in_hours or any(OPENS <= time <= CLOSES for time in times)
        self.first_line, self.last_line = self.first_line or first_line, last_line
        self.markets.update(markets)
        self._latest = times[-1]


@dataclass(frozen=True)
class SourceIndex:
    source: RowSource
    runs: dict[tuple[str, int], SymbolDay]  # by symbol and day code
    skips: Skips  # rows with no time
    activity: RowsByMinute = field(default_factory=RowsByMinute)
    kept: KeptBlocks = field(default_factory=KeptBlocks)

    @property
    def symbols(self) -> list[str]:
        return sorted({symbol for symbol, _ in self.runs if symbol})

    def dates(self, symbol: str, order: str) -> dict[int, tuple[datetime.date, ...]]:
        """The dates that each of a symbol's day codes may mean."""
        dates = dates_of({code for _, code in self.runs}, order)
        return {code: dates[code] for name, code in self.runs if code and name == symbol}


def _refuse_if_unreadable(skips: Skips, rows: int) -> None:
    """A few unreadable rows are skipped. Many mean that the file is not being read as it was meant."""
    faulty = [skip for skip in skips.values() if skip.cause]
    count = sum(skip.count for skip in faulty)
    if faulty and (count >= rows or count > max(3, rows // 10)):
        worst = max(faulty, key=lambda skip: skip.count)
        raise BadInput(worst.cause, worst.file, worst.line)


def _index(source: RowSource, size_unit: int, progress: Progress) -> SourceIndex:
    index = SourceIndex(source, defaultdict(SymbolDay), Skips())
    keys, trial = RowKeys(source), Skips()
    commands = RowReader(source, "", CENT, size_unit, trial)
    rows = 0
    named: set[str] = set()
    with closing(source.blocks()) as stream:
        for whole in stream:
            progress(whole.done)
            index.kept.add(whole)
            checking = rows < _CHECKED_ROWS
            ends = None if checking else keys.ends(whole)
            block, days, times = keys.stamps(ends or whole, index.skips)
            markets = keys.markets(whole if ends else block)
            rows += len(whole.lines)
            if rows > _CHECKED_ROWS:
                _refuse_if_unreadable(index.skips, rows)
            if not times:
                continue
            if checking:
                commands.read(block, times, markets)
                _refuse_if_unreadable(trial, rows)
            _enter(index, block.lines, keys.symbols(block), days, times, markets)
            index.activity.add(days[0], times, len(whole.lines))
            named.update(markets)
            if len(index.runs) > MAX_RUNS:
                raise BadInput(f"the file is over the limit of {MAX_RUNS:,} symbols times days", source.table.name)
            if len(named) > MAX_MARKETS:
                raise BadInput(f"the file names more than the limit of {MAX_MARKETS} markets", source.table.name)
    _refuse_if_unreadable(index.skips, rows)
    if source.book:
        _check_pair(source, progress)
    return index


def _enter(
    index: SourceIndex, lines: Sequence[int], symbols: list[str], days: list[int], times: list[int], markets: list[str]
) -> None:
    """Add each row to the run of its symbol and day."""
    if days.count(days[0]) == symbols.count(symbols[0]) == len(times):
        index.runs[symbols[0], days[0]].add(times, markets, lines[0], lines[-1])
        return
    groups = defaultdict(list)
    for row, key in enumerate(zip(symbols, days, strict=True)):
        groups[key].append(row)
    for key, own in groups.items():
        index.runs[key].add([times[row] for row in own], (markets[row] for row in own), lines[own[0]], lines[own[-1]])


def _check_pair(source: RowSource, progress: Progress) -> None:
    counts = [0, 0]
    for which, table in enumerate((source.table, source.book or source.table)):
        for block in blocks(table, {0}):
            progress(1.0)
            counts[which] += len(block.lines)
    if abs(counts[0] - counts[1]) > 1:  # one may end in a row of totals
        cause = f"it has {counts[0]:,} messages, but the order book has {counts[1]:,} rows; they must match row for row"
        raise BadInput(cause, source.table.name)


@dataclass(frozen=True)
class RecordingContents:
    layout: Layout
    indexes: tuple[SourceIndex, ...]  # one a source
    guesses: tuple[str, ...]  # whatever the files left to be guessed, as sentences
    seems_utc: bool = False  # by its hours, whether or not it is played so


# Loading a scenario, surveying it and playing it all need these, and only the first pays for them.
_layouts: dict[str, Layout] = {}
_known: dict[str, tuple[SourceIndex, ...]] = {}


def _version(recording: Recording) -> str:
    """It changes when the files do. Their first bytes count, since some disks keep a time only to the second."""
    marks = []
    for path in (recording.quotes, recording.trades):
        require_file(path)
        try:
            with path.open("rb") as file:
                marks.append((path.resolve(), path.stat().st_size, path.stat().st_mtime_ns, hash(file.read(PIECE))))
        except OSError as error:
            raise unreadable(path, error) from None
    return repr(marks)


def _remembered(store: dict[str, T], key: str, make: Callable[[], T]) -> T:
    found = store.get(key)
    if found is None:
        found = make()
        if len(store) >= _KEPT:
            store.clear()
        store[key] = found
    return found


def share_of(progress: Progress | None, low: float, high: float) -> Progress:
    """Progress of one part of a job, as progress of the whole."""
    return lambda done: progress(low + (high - low) * done) if progress else None


def _indexed(recording: Recording, progress: Progress | None) -> tuple[Layout, tuple[SourceIndex, ...]]:
    version = _version(recording)
    layout = _remembered(_layouts, f"{version}{recording!r}", lambda: layout_of(recording))
    return layout, _remembered(_known, f"{version}{layout!r}", lambda: _indexes(layout, progress))


def _indexes(layout: Layout, progress: Progress | None) -> tuple[SourceIndex, ...]:
    for earlier in chain(*_known.values()):
        earlier.kept.drop()  # only the latest recording keeps its cells
    edges = (0, 1) if len(layout.sources) == 1 else (0, 0.8, 1)  # quotes far outnumber trades
    return tuple(
        _index(source, layout.size_unit, share_of(progress, edges[number], edges[number + 1]))
        for number, source in enumerate(layout.sources)
    )


def contents_of(recording: Recording, progress: Progress | None = None) -> RecordingContents:
    layout, indexes = _indexed(recording, progress)
    source, runs = layout.sources[0], indexes[0].runs.values()
    if not runs:
        kind = "quotes" if source.quotes else "trades"
        raise BadInput(f"the file has no rows of {kind}", (source.book or source.table).name)
    if not source.quotes and all(run.first == run.last for run in runs) and (source.bar_length or len(runs) > 1):
        raise BadInput(DAILY_BARS, source.table.name)
    if not indexes[-1].runs:
        layout = dataclasses.replace(layout, guesses=("The file of trades has no rows.", *layout.guesses))
    unmarked = [index for index in indexes if not index.source.clock.has_zone]
    verdicts = {index.activity.verdict(layout.day) for index in unmarked}
    if verdicts == {"utc"}:
        # The progress is at its end already, but can still be cancelled.
        layout, indexes = _indexed(replace(recording, time_zone="UTC"), share_of(progress, 1, 1))
        guess = "The times name no zone, and their hours are those of a day in UTC, so they are taken as UTC"
        return RecordingContents(layout, indexes, (f"{guess} (time_zone).", *layout.guesses), seems_utc=True)
    if verdicts & {"utc", "perhaps"}:
        guess = "The times name no zone and are taken as New York's, but their hours suggest UTC or another"
        return RecordingContents(layout, indexes, (f"{guess} (time_zone).", *layout.guesses), seems_utc=True)
    return RecordingContents(layout, indexes, layout.guesses)
