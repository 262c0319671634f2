"""A file of rows: its separator, its headings, and its cells a block at a time."""

import csv
import io
import re
from collections.abc import Collection, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from itertools import compress, islice
from pathlib import Path

from terminal.errors import BadInput
from terminal.recording.headings import known
from terminal.recording.numbers import number_or_none
from terminal.recording.unpacking import MAX_LINE, name_of, pieces

MAX_COLUMNS = 1000
SAMPLE_ROWS = 500

_FIGURE = re.compile(r"\s*[-+$]?\d")
_MAX_CELL_LINES = 20


@dataclass(frozen=True)
class RecordingTable:
    path: Path
    member: str  # of a zip, or the sheet of a workbook
    separator: str
    headings: tuple[str, ...]  # "Column 3" where the file gives none
    first_line: int  # of the rows themselves
    sample: tuple[tuple[str, ...], ...] = field(repr=False)

    @property
    def name(self) -> str:
        return name_of(self.path, self.member)

    def cells(self, column: int) -> list[str]:
        """What the first rows hold in a column, blanks left out."""
        return [cell for row in self.sample if (cell := row[column].strip())]

    def numbers(self, column: int) -> list[Decimal | None]:
        """What the first rows hold in a column, with None for a cell that is no number."""
        return [number_or_none(row[column]) for row in self.sample[:100]]


@dataclass(frozen=True)
class Block:
    """Some rows, held by column so that a whole column is converted in one call."""

    columns: dict[int, list[str]]
    lines: Sequence[int]
    done: float  # the share of the file read

    def only(self, keep: Sequence[object]) -> "Block":
        columns = {index: list(compress(cells, keep)) for index, cells in self.columns.items()}
        return Block(columns, list(compress(self.lines, keep)), self.done)

    def part(self, rows: slice) -> "Block":
        return Block({index: cells[rows] for index, cells in self.columns.items()}, self.lines[rows], self.done)


def _rows(text: str, line: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with its line."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    read = 0
    for row in reader:
        if reader.line_num - read > _MAX_CELL_LINES or (reader.line_num - read > 1 and separator in row[-1]):
            # A stray quotation mark must not swallow the rows below it.
            lines = text.split("\n")[read : reader.line_num]
            yield from _rows("\n".join(lines).replace('"', ""), line + read, separator)
        elif "".join(row).strip():
            yield line + read, row
        read = reader.line_num


def _separator(text: str) -> str:
    lines = text.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    split = {mark: sum(line.count(mark) > 1 for line in lines) for mark in "\t|;,"}
    # Commas come last, since they may be decimal commas.
    return next((mark for mark in "\t|;" if split[mark] and 2 * split[mark] >= split[","]), None) or (
        "," if split[","] else max(",\t|;", key=text.count)
    )


def _is_data(row: list[str], width: int) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()]
    if cells == [str(number) for number in range(len(cells))]:
        return False  # the headings that pandas gives to unnamed columns
    return 2 * len(row) > width and sum(map(bool, map(_FIGURE.match, cells))) >= 2 and known(cells) < 2


def read_table(path: Path, member: str = "") -> RecordingTable:
    """Find the rows below any title, and the headings among the lines above them."""
    name = name_of(path, member)
    with closing(pieces(path, member)) as stream:
        text = "".join(piece for piece, _, _ in islice(stream, 2))
    separator = _separator(text)
    try:
        rows = list(islice(_rows(text, 1, separator), SAMPLE_ROWS))
    except csv.Error:
        raise BadInput("a quotation mark is never closed", name) from None
    if not rows:
        raise BadInput("the file is empty", name)
    widths = sorted(len(row) for _, row in rows)
    if widths[-1] > MAX_COLUMNS:
        raise BadInput(f"the file has more than the limit of {MAX_COLUMNS:,} columns", name)
    width = widths[len(widths) // 2]
    best = max(range(len(rows[:50])), key=lambda index: known(rows[index][1]))
    top = best if known(rows[best][1]) > 2 else 0
    first = next((index for index in range(top, len(rows)) if _is_data(rows[index][1], width)), len(rows))
    above = [row for _, row in rows[top:first] if 2 * len(row) > width]
    header = max(above, key=lambda row: (known(row), sum(map(bool, row))), default=[])
    data = [row for _, row in rows[first:]]
    if len(header) < 2 and not data:
        raise BadInput("no table was found; columns are separated by commas, semicolons, tabs or bars", name)
    if data and len(header) == len(data[0]) - 1 and all(row[-1].strip() and len(row) > len(header) for row in data):
        header = ["", *header]  # R writes no heading over its row names
    width = max(len(header), len(data[0]) if data else 0)
    headings = [cell.strip() or f"Column {index + 1}" for index, cell in enumerate(_fit(header, width))]
    line = rows[first][0] if data else rows[-1][0] + 1
    return RecordingTable(
        path, member, separator, tuple(headings), line, tuple(tuple(_fit(row, width)) for row in data)
    )


def _fit(row: list[str], width: int) -> list[str]:
    return (row + [""] * width)[:width]


def blocks(table: RecordingTable, wanted: Collection[int]) -> Generator[Block]:
    """The wanted columns of every row. A row with too few or too many cells comes with all of them blank."""
    held, held_line = "", 0
    for text, line, done in pieces(table.path, table.member):
        if held:
            text, line, held = held + text, held_line, ""
        elif line < table.first_line:
            *above, text = text.split("\n", table.first_line - line)
            line += len(above)
        if '"' in text and text.count('"') % 2 and (tail := len(text) - text.rfind('"')) < MAX_LINE // 8:
            # The piece ends inside a quoted cell, so that row waits for the next piece.
            cut = text.rfind("\n", 0, len(text) - tail) + 1
            text, held, held_line = text[:cut], text[cut:], line + text.count("\n", 0, cut)
        if text:
            yield _block(table, wanted, text, line, done)
    if held:
        yield _block(table, wanted, held, held_line, 1.0)


@cache
def _all_but(separator: str) -> bytes:
    """Every byte that neither separates cells nor ends a line."""
    return bytes(byte for byte in range(256) if chr(byte) not in separator + "\n")


def _block(table: RecordingTable, wanted: Collection[int], text: str, line: int, done: float) -> Block:
    mark, width = table.separator, len(table.headings)
    marks = text.encode().translate(None, _all_but(mark))
    count = len(marks) // width
    if '"' not in text and marks == (mark * (width - 1) + "\n").encode() * count:
        # Every row has all its cells, so one split of the whole piece will do, which is far quicker than a reader.
        cells = text.replace("\n", mark).split(mark)
        columns = {index: cells[index:-1:width] for index in wanted}
        if any(map(all, columns.values())):  # so no row is blank
            return Block(columns, range(line, line + count), done)
    try:
        rows = list(_rows(text, line, mark))
    except csv.Error:
        raise BadInput("a quotation mark is never closed", table.name, line) from None
    needed, blank = max(wanted, default=0), [""] * width
    even = [row if len(row) > needed and not "".join(row[width:]).strip() else blank for _, row in rows]
    return Block({index: [row[index] for row in even] for index in wanted}, [number for number, _ in rows], done)
