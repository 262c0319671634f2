"""Times and dates in their many spellings. Each reader raises ValueError with the cause.

A time is nanoseconds after midnight. A day is a code, 0 where there is no date, that holds a date and how it was
written, since only the whole file can tell what 01/02/2018 means.
"""

import datetime
import re
from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from terminal.engine.clock import DAY, MILLISECOND, SECOND, at
from terminal.recording.numbers import clean, read_number, shown

# What a bare number in the column of times is: seconds after midnight, 093000, or a spreadsheet's count of days.
Numbering = Literal["seconds", "packed", "serial"]

_SERIAL_ZERO = datetime.date(1899, 12, 30).toordinal()
_SERIALS = range(20_000, 80_000)  # from 1954 on
_PLAIN, _EITHER, _MONTH_FIRST, _DAY_FIRST = range(4)

# By how much HHMM00, taken as a count of seconds, overstates that time.
_SURPLUS = [clock * 100 * SECOND - at(clock // 100, clock % 100) for clock in range(2400)]
_HUNDRED_SECONDS = 100 * SECOND

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_CLOCK = re.compile(
    r"(?:(.*?\d)(?:,?\s+|[T_:-]))??(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.,:](\d+))?\s*(?:([AP])\.?M\.?)?"
    r"\s*(Z|UTC|GMT|E[SD]?T|[-+]\d\d:?(?:\d\d)?)?",
    re.ASCII,
)
_NEW_YORK = re.compile(r"E[SD]?T|-0[45](?::?00)?")
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*|(?<=\d)(?:ST|ND|RD|TH)\b")
_PLAIN_CLOCKS = re.compile(r"(?:\n(?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,9}+)?+)++")
_PACKED_CLOCKS = re.compile(r"(?:\n(?:[01]?[0-9]|2[0-3])[0-5][0-9][0-5][0-9]{10})++")
_PLAIN_SECONDS = re.compile(r"(?:\n[0-7][0-9]{4}(?:\.[0-9]++)?+)++")
_PARTS = re.compile(r"[0-9]+|[A-Z]+")


def _day(text: str) -> int:
    if (serial := re.fullmatch(r"(\d\d),?(\d{3})(?:[.,]\d*)?", text, re.ASCII)) and int(serial[1]) * 1000 in _SERIALS:
        return (_SERIAL_ZERO + int(serial[1] + serial[2])) * 4
    parts = _PARTS.findall(_WEEKDAY.sub("", text))
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:\.0+)?", re.sub(r"[, ]", "", text), re.ASCII):
        parts = list(compact.groups())
    first, second, third = parts
    style = _PLAIN
    if first.isalpha():
        year, month, day = third, _MONTHS.index(first[:3]) + 1, int(second)
    else:
        month = _MONTHS.index(second[:3]) + 1 if second.isalpha() else int(second)
        year, day = (first, int(third)) if len(first) == 4 else (third, int(first))
        if len(first) < 4 and second.isdigit() and "." not in text and day != month:
            style = _DAY_FIRST if day > 12 else _MONTH_FIRST if month > 12 else _EITHER
            if style != _DAY_FIRST:
                month, day = day, month
    century = 0 if len(year) > 2 else 1900 if int(year) >= 60 else 2000
    return datetime.date(int(year) + century, month, day).toordinal() * 4 + style


def read_day(cell: str) -> int:
    text = clean(cell)[:60]
    if (clock := _CLOCK.fullmatch(text)) and clock[1]:
        text = clock[1]
    try:
        return _day(text)
    except (ValueError, OverflowError):
        raise ValueError(f"{shown(cell)} is not a date; write it like 2018-01-31") from None


def _number(cell: str) -> Decimal | None:
    try:
        return read_number(cell, "", "a time")
    except ValueError:
        return None


def numbering_of(cells: list[str], dated: bool, date: str) -> Numbering:
    """Judged from a column's first cells, whether its heading speaks of a date, and the date beside it, if any."""
    numbers = [number for cell in cells if (number := _number(cell)) is not None]
    if any(re.match(r"0\d{5}", cell) for cell in cells) or max(numbers, default=0) >= DAY // SECOND:
        return "packed"
    if not numbers or max(numbers) < 1:
        return "serial"
    with suppress(ValueError):
        dated = dated or read_day(date) // 4 == _SERIAL_ZERO + int(numbers[0])
    return "serial" if dated and all(int(number) in _SERIALS for number in numbers) else "seconds"


def _plain_clocks(cells: Collection[str]) -> tuple[int, str] | None:
    """The day, and the times one a line, if a whole column is of one day and written like 09:30:00.250."""
    first = next(iter(cells), "")
    date = first.partition(":")[0].rstrip("0123456789")
    text = "\n" + "\n".join(cells)
    if ":" not in first or text.count("\n") != len(cells) or (date and text.count("\n" + date) != len(cells)):
        return None
    text = text.replace("\n" + date, "\n")
    try:
        return (read_stamp(first, "seconds")[0], text) if _PLAIN_CLOCKS.fullmatch(text) else None
    except ValueError:
        return None


def _is_even(cells: Collection[str], text: str) -> bool:
    """Whether plain times all have the same digits in the same places, so that they sort as text."""
    width = len(text) // len(cells)
    return len(text) == width * len(cells) and text[::width].count("\n") == text[3::width].count(":") == len(cells)


def rises_plainly(cells: list[str]) -> bool:
    """Whether a column is plainly written and in time order. Telling this is far quicker than reading it."""
    distinct = dict.fromkeys(cells)
    return (plain := _plain_clocks(distinct)) is not None and _is_even(distinct, plain[1]) and cells == sorted(cells)


def read_plain_stamps(cells: Collection[str], numbering: Numbering) -> tuple[int, list[int]] | None:
    """The day and the times of a whole column at once, if it is all of one day and plainly written."""
    # A float holds any nanosecond of a day closely enough to round back to it.
    if plain := _plain_clocks(cells):
        day, digits = plain[0], plain[1].replace(":", "")
        if _is_even(cells, plain[1]):
            whole = digits.replace(".", "").split()
            scale = 10 ** (15 - len(whole[0]))
            clocks = [clock * scale for clock in map(int, whole)]
        else:
            clocks = [round(clock * 1e9) for clock in map(float, digits.split())]
    else:
        text = "\n" + "\n".join(cells)
        pattern = _PACKED_CLOCKS if numbering == "packed" else _PLAIN_SECONDS
        if numbering == "serial" or text.count("\n") != len(cells) or not pattern.fullmatch(text):
            return None
        if numbering == "seconds":
            return 0, [round(second * 1e9) for second in map(float, cells)]
        day, clocks = 0, list(map(int, cells))
    return day, [clock - _SURPLUS[clock // _HUNDRED_SECONDS] for clock in clocks]


def read_stamp(cell: str, numbering: Numbering) -> tuple[int, int]:
    """The day and the time."""
    text = clean(cell)[:80]
    if not text:
        raise ValueError("the time is missing, or the row has too few or too many cells")
    if not (clock := _CLOCK.fullmatch(text)):
        return _read_bare(cell, numbering)
    date, hours, minutes, seconds, fraction, half, zone = clock.groups("")
    if fraction and not seconds:
        raise ValueError(f"{shown(cell)} has lost its hour, as in a spreadsheet; save times as hh:mm:ss.000")
    if zone and not _NEW_YORK.fullmatch(zone):
        raise ValueError(f"{shown(cell)} is in another time zone; give New York times")
    hour = int(hours) % 12 + (12 if half == "P" else 0) if half else int(hours)
    return _known_day(date) if date else 0, _time(cell, hour, int(minutes), int(seconds or 0), fraction)


def _read_bare(cell: str, numbering: Numbering) -> tuple[int, int]:
    number = _number(cell)
    if number is None or number < 0:
        raise _no_time(cell)
    if numbering == "packed":
        digits, _, fraction = f"{number:f}".partition(".")
        if len(digits) > 15 or (len(digits) > 6 and len(digits) % 3 == 1):
            raise _no_time(cell)
        digits = digits.zfill(max(6, len(digits) + -len(digits) % 3))
        return 0, _time(cell, int(digits[:2]), int(digits[2:4]), int(digits[4:6]), digits[6:] or fraction)
    if numbering == "seconds":
        days, time = divmod(round(number * SECOND), DAY)
    else:  # a spreadsheet keeps no more than milliseconds
        days, time = divmod(round(number * DAY / MILLISECOND) * MILLISECOND, DAY)
    if days and (numbering == "seconds" or days not in _SERIALS):
        raise _no_time(cell)
    return days and (_SERIAL_ZERO + days) * 4, time


def _time(cell: str, hour: int, minute: int, second: int, fraction: str) -> int:
    if hour > 23 or minute > 59 or second > 59:
        raise _no_time(cell)
    return at(hour, minute, second) + int(fraction[:9].ljust(9, "0"))


def _no_time(cell: str) -> ValueError:
    return ValueError(f"{shown(cell)} is not a time; write it like 09:30:00.250")


_known_day = lru_cache(maxsize=64)(read_day)


def dates_of(codes: Collection[int], order: str) -> dict[int, tuple[datetime.date, ...]]:
    """What each of a file's day codes may mean: one date, or two with the month-first reading ahead."""
    styles = {code % 4 for code in codes}
    if (_DAY_FIRST in styles) != (_MONTH_FIRST in styles):
        order = "day-first" if _DAY_FIRST in styles else "month-first"
    dates: dict[int, tuple[datetime.date, ...]] = {}
    for code in filter(None, codes):
        date = datetime.date.fromordinal(code // 4)
        dates[code] = (date,)
        if code % 4 == _EITHER and order != "month-first":
            swapped = date.replace(month=date.day, day=date.month)
            dates[code] = (swapped,) if order == "day-first" else (date, swapped)
    return dates
