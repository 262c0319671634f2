"""The cells of a file of ordinary size, kept from the first pass for the next, which then need not read the file."""

from collections import deque
from collections.abc import Generator, Sequence

from terminal.files import MEGABYTE
from terminal.recording.table import Block

MAX_KEPT = 32 * MEGABYTE  # about half a million quotes
_BETWEEN = "\0"  # which no cell holds

_Packed = tuple[dict[int, str], Sequence[int], float]


class KeptBlocks:
    """Each column of a block is one string, a tenth of the size of its cells. One that never varies is one cell."""

    def __init__(self) -> None:
        self._blocks: deque[_Packed] | None = deque()
        self._size = 0

    def add(self, block: Block) -> None:
        if self._blocks is None or not block.lines:
            return
        columns = {
            index: cells[0] if cells[0] == cells[-1] and cells.count(cells[0]) == len(cells) else _BETWEEN.join(cells)
            for index, cells in block.columns.items()
        }
        self._blocks.append((columns, block.lines, block.done))
        self._size += sum(map(len, columns.values())) + (0 if isinstance(block.lines, range) else 40 * len(block.lines))
        if self._size > MAX_KEPT * max(block.done, 0.1):  # what has been read so far foretells the whole
            self.drop()

    def drop(self) -> None:
        self._blocks = None

    def take(self) -> Generator[Block] | None:
        """They are given once, and freed as they go. None if they were too many, or have been taken."""
        blocks, self._blocks = self._blocks, None
        return None if blocks is None else _unpacked(blocks)


def _unpacked(blocks: deque[_Packed]) -> Generator[Block]:
    while blocks:
        packed, lines, done = blocks.popleft()
        columns = {
            index: text.split(_BETWEEN) if _BETWEEN in text else [text] * len(lines) for index, text in packed.items()
        }
        yield Block(columns, lines, done)
