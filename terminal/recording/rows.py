"""Cells into commands, a column at a time, with a tally of the rows that are left out."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, compress, pairwise, repeat
from operator import itemgetter
from typing import Generic, TypeVar

from terminal.engine.clock import CLOSES, DAY, OPENS
from terminal.engine.commands import AwayPrint, AwayQuote, Halt, Open
from terminal.recording.codes import RowType
from terminal.recording.columns import FileLayout
from terminal.recording.layout import RowSource
from terminal.recording.numbers import USUAL_SIZE, number_or_none, read_cell_price, read_size
from terminal.recording.table import Block

Recorded = AwayQuote | AwayPrint | Halt | Open
Row = tuple[int, str, Recorded]
T = TypeVar("T")
_REMEMBERED = 10_000
_COMMAND = itemgetter(2)
_UNREADABLE = "a price or size that cannot be read"


@dataclass
class Skip:
    """Rows left out for one reason, and the first of them."""

    reason: str
    file: str
    line: int
    cause: str  # empty for a row that was read and is of no use
    count: int = 0


class Skips(dict[tuple[str, str], Skip]):
    def add(self, reason: str, file: str, line: int, cause: str = "") -> None:
        self.setdefault((reason, file), Skip(reason, file, line, cause)).count += 1


class ColumnReader(dict[str, T], Generic[T]):
    """Reads each spelling once: a day has few different prices, sizes and codes."""

    def __init__(self, read: Callable[[str], T], fallback: T) -> None:
        super().__init__()
        self._read, self._fallback = read, fallback
        self._causes: dict[str, str] = {}

    def __missing__(self, cell: str) -> T:
        try:
            value = self[cell] = self._read(cell)
        except ValueError as error:
            self._causes[cell] = str(error)
            return self._fallback
        return value

    def read(self, cells: list[str], faults: dict[int, str] | None = None) -> list[T]:
        """The value of each cell. Those that cannot be read go into `faults`, by row, with the cause."""
        if len(self) > _REMEMBERED:
            self.clear()
        if cells and cells[0] == cells[-1] == cells[len(cells) // 2] and cells.count(cells[0]) == len(cells):
            values = [self[cells[0]]] * len(cells)
        else:
            values = list(map(self.__getitem__, cells))
        if self._causes and faults is not None:
            for row, cell in enumerate(cells):
                if cell in self._causes:
                    faults.setdefault(row, self._causes[cell])
        self._causes.clear()
        return values


def _copy_zeros(source: list[int], target: list[int]) -> None:
    """Zeros are rare, so searching for them is quicker than a loop over every row."""
    if all(source):
        return
    row = -1
    with suppress(ValueError):
        while True:
            row = source.index(0, row + 1)
            target[row] = 0


class _Reader:
    """What quotes and trades share."""

    def __init__(
        self, source: RowSource, layout: FileLayout, symbol: str, tick: int, size_unit: int, skips: Skips
    ) -> None:
        self.at = source.columns_of(layout)
        self.symbol, self.skips, self.file = symbol, skips, layout.table.name
        self.both = bool(source.quotes and source.trades)
        self.shift = layout.table.first_line - source.table.first_line
        self.prices = ColumnReader(partial(read_cell_price, mark=layout.mark, scale=layout.scale, tick=tick), 0)
        self.sizes = ColumnReader(partial(read_size, mark=layout.mark, unit=size_unit), 0)

    def field(self, block: Block, name: str, column: ColumnReader[T], usual: T, faults: dict[int, str]) -> list[T]:
        return column.read(block.columns[self.at[name]], faults) if name in self.at else [usual] * len(block.lines)

    def skip(self, block: Block, row: int, reason: str, cause: str = "") -> None:
        self.skips.add(reason, self.file, block.lines[row] + self.shift, cause)


class _Quotes(_Reader):
    def __init__(
        self, source: RowSource, layout: FileLayout, symbol: str, tick: int, size_unit: int, skips: Skips
    ) -> None:
        super().__init__(source, layout, symbol, tick, size_unit, skips)
        self._firm = ColumnReader(layout.vendor.codes.is_firm, True)
        self._cancelled = ColumnReader(layout.vendor.codes.is_cancelled, False)

    def _side(self, block: Block, side: str, faults: dict[int, str]) -> tuple[list[int], list[int]]:
        prices = self.field(block, side, self.prices, 0, faults)
        sizes = self.field(block, f"{side}_size", self.sizes, USUAL_SIZE, faults)
        _copy_zeros(prices, sizes)
        _copy_zeros(sizes, prices)
        return prices, sizes

    def read(self, block: Block) -> list[AwayQuote | None]:
        faults: dict[int, str] = {}
        bids, offers = self._side(block, "bid", faults), self._side(block, "offer", faults)
        firm = self.field(block, "condition", self._firm, True, faults)
        quotes: list[AwayQuote | None] = list(map(AwayQuote, repeat(self.symbol), *bids, *offers, firm))
        if "correction" in self.at and any(block.columns[self.at["correction"]]):
            for row, cancelled in enumerate(self.field(block, "correction", self._cancelled, False, faults)):
                if cancelled:
                    quotes[row] = None
                    self.skip(block, row, "a cancelled or suspicious quote")
        for row in sorted(faults):
            quotes[row] = None
            self.skip(block, row, _UNREADABLE, faults[row])
        if self.both:  # a row that holds only a trade leaves the quote as it was
            sides = zip(quotes, block.columns[self.at["bid"]], block.columns[self.at["offer"]], strict=True)
            return [quote if bid.strip() or offer.strip() else None for quote, bid, offer in sides]
        return quotes


class _Trades(_Reader):
    def __init__(self, source: RowSource, layout: FileLayout, symbol: str, tick: int, skips: Skips) -> None:
        super().__init__(source, layout, symbol, tick, 1, skips)
        codes = layout.vendor.codes
        self._regular = ColumnReader(codes.is_regular, True)
        self._stands: ColumnReader[bool | None] = ColumnReader(codes.stands, True)
        self._types: ColumnReader[RowType] = ColumnReader(codes.row_type, "trade")
        self._last_sale = ""

    def _row_types(self, block: Block) -> list[RowType]:
        if "sale_time" not in self.at:
            return self.field(block, "action", self._types, "trade", {})
        sales = [self._last_sale, *block.columns[self.at["sale_time"]]]
        self._last_sale = sales[-1]
        return ["other" if sale == before else "trade" for before, sale in pairwise(sales)]

    def read(self, block: Block, times: Sequence[int]) -> Sequence[Recorded | None]:
        faults: dict[int, str] = {}
        prices = self.field(block, "price", self.prices, 0, faults)
        sizes = self.field(block, "shares", self.sizes, USUAL_SIZE, faults)
        regular = self.field(block, "condition", self._regular, True, faults)
        if "condition" not in self.at:
            regular = [OPENS <= time <= CLOSES for time in times]
        stands = self.field(block, "correction", self._stands, True, faults)
        if not all(stands):
            regular = [bool(good and whole) for good, whole in zip(regular, stands, strict=True)]
        prints: list[Recorded | None] = list(map(AwayPrint, repeat(self.symbol), sizes, prices, regular))
        types = self._row_types(block)
        if all(prices) and all(sizes) and all(stands) and types.count("trade") == len(types):
            return prints
        for row, cell in enumerate(block.columns[self.at["price"]]):
            if types[row] == "halt":
                # LOBSTER's price is -1 for a halt, 0 when quoting resumes and 1 when trading does.
                state = number_or_none(cell) or 0
                prints[row] = Halt(self.symbol) if state < 0 else Open(self.symbol, 0) if state else None
            elif types[row] == "other" or (self.both and not cell.strip()):
                prints[row] = None
            elif row in faults:
                prints[row] = None
                self.skip(block, row, _UNREADABLE, faults[row])
            elif stands[row] is None or not prices[row] or not sizes[row]:
                prints[row] = None
                reason = "a trade with no " + ("shares" if prices[row] else "price")
                self.skip(block, row, "a record that cancels or corrects a trade" if stands[row] is None else reason)
        return prints


class _Bars(_Reader):
    def read(self, block: Block, times: list[int], markets: list[str], length: int) -> list[Row]:
        """Four prints a bar: its open, the extreme nearer to that, the other extreme and its close."""
        faults: dict[int, str] = {}
        prices = [self.field(block, name, self.prices, 0, faults) for name in ("open", "high", "low", "price")]
        sizes = self.field(block, "shares", self.sizes, USUAL_SIZE, faults)
        rows: list[Row] = []
        for row, (first, high, low, last) in enumerate(zip(*prices, strict=True)):
            if row in faults or not last:
                self.skip(block, row, _UNREADABLE if row in faults else "a bar with no price", faults.get(row, ""))
                continue
            extremes = (high, low) if high - first < first - low else (low, high)
            for quarter, price in enumerate((first, *extremes, last)):
                time = min(times[row] + length * (0, 20, 40, 59)[quarter] // 60, DAY - 1)
                shares = max(1, (sizes[row] + quarter) // 4)
                rows.append((time, markets[row], AwayPrint(self.symbol, shares, price or last)))
        return rows


class RowReader:
    """Reads the quotes and prints in a source's rows."""

    def __init__(self, source: RowSource, symbol: str, tick: int, size_unit: int, skips: Skips) -> None:
        self._quotes = source.quotes and _Quotes(source, source.quotes, symbol, tick, size_unit, skips)
        self._trades = source.trades and _Trades(source, source.trades, symbol, tick, skips)
        self._bars = source.trades and source.trades.is_bars and _Bars(source, source.trades, symbol, tick, 1, skips)
        self._bar_length = source.bar_length
        # A LOBSTER book is what its message left; a quote beside a trade is what the trade met.
        self._trade_first = bool(source.trades and source.trades.is_lobster)

    def read(self, block: Block, times: list[int], markets: list[str]) -> list[Row]:
        if self._bars:
            return self._bars.read(block, times, markets, self._bar_length)
        kinds: list[Sequence[Recorded | None]] = []
        if self._quotes:
            kinds.append(self._quotes.read(block))
        if self._trades:
            kinds.insert(0 if self._trade_first else 1, self._trades.read(block, times))
        each = [zip(times, markets, commands, strict=True) for commands in kinds]
        if len(kinds) == 1:
            return list(compress(each[0], kinds[0]))  # type: ignore[arg-type]
        return list(filter(_COMMAND, chain.from_iterable(zip(*each, strict=True))))
