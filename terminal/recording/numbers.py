"""Prices and sizes as spreadsheets and other programs write them. Each reader raises ValueError with the cause."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from terminal.engine.prices import CENT, DOLLAR, MAX_PRICE, MAX_SHARES, is_fractional, read_price

USUAL_SIZE = 1000  # shares, where a file gives none
# By the scale of its prices, the number from which LOBSTER and Databento mean that there is no price.
_NO_PRICE = {10_000: 9_999_999_999, 10**9: 9 * 10**18}

# How R, pandas, SAS and databases write a missing value.
MISSING = frozenset({"", "NA", "N/A", "NAN", "<NA>", "NULL", "NONE", "\\N", ".", "-"})

_SIMPLE = re.compile(r"[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,9}))?")  # three decimals may be thousands
_UNITS = re.compile(r"^(?:US\$|USD|\$)\s*|\s*(?:USD|\$|SHARES|SHS)$")
_NEGATIVE = re.compile(r"^(?:[−–](.+)|\((.+)\)|(.+)-)$")
_NUMBER = re.compile(r"[-+]?(?:\d{1,20}\.?\d{0,30}|\.\d{1,30})(?:E[-+]?\d{1,2})?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,. '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_DECIMALS = re.compile(r"\d([.,])(?:\d{1,2}|\d{4,})$", re.ASCII)


def clean(cell: str) -> str:
    """A cell in capitals and ordinary characters, without padding."""
    return (cell if cell.isascii() else unicodedata.normalize("NFKC", cell)).strip().upper()


def shown(cell: str) -> str:
    return repr(cell.strip()[:40])


def decimal_mark(cells: Iterable[str], separator: str) -> str:
    """The mark that settles `1,234` and `1.234`; empty when the file does not tell."""
    marks = [match[1] for cell in cells if (match := _DECIMALS.search(cell))]
    return max(".,", key=marks.count) if marks else "." if separator in ",|" else ""


def read_number(cell: str, mark: str, what: str, *, whole: bool = True) -> Decimal | None:
    """None for a missing value. With no mark to go by, `1,234` is taken as a whole number if one is expected."""
    if _SIMPLE.fullmatch(cell):
        return Decimal(cell)
    text = clean(cell)
    if text in MISSING:
        return None
    text = _NEGATIVE.sub(r"-\1\2\3", _UNITS.sub("", text[:80]))
    if either := _EITHER.fullmatch(text):
        text = text.replace(either[1], "." if (either[1] == mark if mark else not whole) else "")
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{shown(cell)} is not {what}")
    return Decimal(text)


def number_or_none(cell: str) -> Decimal | None:
    try:
        return read_number(cell, "", "")
    except ValueError:
        return None


def read_cell_price(cell: str, mark: str, scale: int, tick: int) -> int:
    """0 where there is none. `scale` is how the file writes one dollar."""
    if "/" in cell and clean(cell) not in MISSING:
        return read_price(clean(cell))
    if not cell.isascii() and any(unicodedata.name(letter, "").startswith("VULGAR") for letter in cell):
        return read_price(f"{cell.strip()[:-1]} {clean(cell.strip()[-1])}".replace("⁄", "/"))
    number = read_number(cell, mark, "a price", whole=scale > 1)
    if number is None or (scale in _NO_PRICE and abs(number) >= _NO_PRICE[scale]):
        return 0
    price = round(number * DOLLAR / scale)  # other programs' floats leave noise in the last places
    if price < 0:
        raise ValueError(f"{shown(cell)} is below zero")
    if price > MAX_PRICE:
        raise ValueError(f"{shown(cell)} is above the limit of ${MAX_PRICE // DOLLAR:,}")
    if is_fractional(tick):
        nearest = (price + tick // 2) // tick * tick
        if abs(price - nearest) < CENT:
            return nearest
    return price


def read_size(cell: str, mark: str, unit: int) -> int:
    """In whole shares. `unit` is the shares in a 1."""
    number = read_number(cell, mark, "a size")
    if number is None:
        return USUAL_SIZE
    if number < 0:
        raise ValueError(f"{shown(cell)} is below zero")
    if number * unit > MAX_SHARES:
        raise ValueError(f"{shown(cell)} is above the limit of {MAX_SHARES:,} shares")
    return int(round(number * unit, 4))
