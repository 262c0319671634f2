"""When, in what and where each row happened."""

from functools import partial
from itertools import compress
from operator import add

from terminal.engine.clock import CLOSES, OPENS
from terminal.recording import codes
from terminal.recording.layout import RowSource
from terminal.recording.rows import ColumnReader, Skips
from terminal.recording.stamps import read_day, read_even_stamps, read_plain_stamps, read_stamp, rises_plainly
from terminal.recording.table import Block


class RowKeys:
    """Reads the times, days, symbols and markets of a source's rows. Times and days are New York's."""

    def __init__(self, source: RowSource) -> None:
        self._at, self._clock = source.shared, source.clock
        self._file = source.table.name
        self._stamps = ColumnReader(partial(read_stamp, numbering=source.clock.numbering), (0, 0, ""))
        self._days = ColumnReader(read_day, 0)
        self._symbols = ColumnReader(codes.symbol_name, "")
        self._suffixes = ColumnReader(codes.suffix_name, "")
        self._markets = ColumnReader(source.vendor.codes.market, "")

    def stamps(self, block: Block, skips: Skips) -> tuple[Block, list[int], list[int]]:
        """The rows whose time can be read, with their days and times."""
        faults: dict[int, str] = {}
        cells = block.columns[self._at["time"]]
        if plain := read_even_stamps(cells) or self._distinct_stamps(cells):
            days, times, zones = [plain[0]] * len(cells), plain[1], [plain[2]] * len(cells)
        else:
            stamps = self._stamps.read(cells, faults)
            days, times, zones = (
                [each[0] for each in stamps],
                [each[1] for each in stamps],
                [each[2] for each in stamps],
            )
        if "date" in self._at and not all(days):
            days = self._days.read(block.columns[self._at["date"]], faults)
        if times and (self._clock.zone or any(zones)):
            days, times = self._in_new_york(days, times, zones)
        if not faults:
            return block, days, times
        for row in sorted(faults):
            skips.add("a time that cannot be read", self._file, block.lines[row], faults[row])
        keep = [row not in faults for row in range(len(cells))]
        return block.only(keep), list(compress(days, keep)), list(compress(times, keep))

    def _distinct_stamps(self, cells: list[str]) -> tuple[int, list[int], str] | None:
        distinct = dict.fromkeys(cells)
        if not (plain := read_plain_stamps(distinct, self._clock.numbering)):
            return None
        return plain[0], list(map(dict(zip(distinct, plain[1], strict=True)).__getitem__, cells)), plain[2]

    def _in_new_york(self, days: list[int], times: list[int], zones: list[str]) -> tuple[list[int], list[int]]:
        convert = self._clock.in_new_york
        if days.count(days[0]) == zones.count(zones[0]) == len(days):
            low, high = min(times), max(times)
            day, first = convert(days[0], low, zones[0])
            shift = first - low
            if convert(days[0], high, zones[0]) == (day, high + shift):
                return [day] * len(days), [time + shift for time in times]
        stamps = list(map(convert, days, times, zones))
        return [day for day, _ in stamps], [time for _, time in stamps]

    def ends(self, block: Block) -> Block | None:
        """The first and last rows, if they tell when all the rest fall: one symbol, one day, in order."""
        same = (block.columns[self._at[name]] for name in ("symbol", "suffix", "date") if name in self._at)
        if len(block.lines) < 2 or any(cells.count(cells[0]) < len(cells) for cells in same):
            return None
        if not rises_plainly(block.columns[self._at["time"]]):
            return None
        ends = block.part(slice(None, None, len(block.lines) - 1))
        _, days, times = self.stamps(ends, Skips())
        if len(times) < 2 or days[0] != days[1] or times[0] > times[1] or (times[0] < OPENS and times[1] > CLOSES):
            return None
        return ends

    def symbols(self, block: Block) -> list[str]:
        if "symbol" not in self._at:
            return [""] * len(block.lines)
        symbols = self._symbols.read(block.columns[self._at["symbol"]])
        if "suffix" in self._at and any(cells := block.columns[self._at["suffix"]]):
            return list(map(add, symbols, self._suffixes.read(cells)))
        return symbols

    def markets(self, block: Block) -> list[str]:
        if "market" not in self._at:
            return [""] * len(block.lines)
        return self._markets.read(block.columns[self._at["market"]])
