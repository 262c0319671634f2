"""CSV that a spreadsheet opens as it was meant: accents intact, numbers as numbers, and no cell a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from terminal.files import write_text

Value = str | int | float | Decimal | None

# Where the list separator is a semicolon or a tab, a spreadsheet may start a new cell inside one of ours.
_FORMULA = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[=+\-@＝＋－＠])")


def write_csv(path: Path, headings: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    """Pass figures as numbers: text that could be read as a formula gets an apostrophe before it. Raises BadInput."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_inert, headings))
    writer.writerows(map(_inert, row) for row in rows)
    write_text(path, "\ufeff" + text.getvalue(), newline="")  # Excel knows UTF-8 only by its mark


def _inert(value: Value) -> Value:
    return _FORMULA.sub("'", value) if isinstance(value, str) else value
