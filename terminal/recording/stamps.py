"""Times and dates in their many spellings. Each reader raises ValueError with the cause.

A time is nanoseconds after midnight. A day is a code, 0 where there is no date, that holds a date and how it was
written, since only the whole file can tell what 01/02/2018 means. A zone is as `zones` names it, and empty where the
time names none.
"""

import datetime
import re
from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from terminal.engine.clock import DAY, HOUR, MILLISECOND, SECOND, at
from terminal.recording.numbers import clean, number_or_none, shown
from terminal.recording.zones import zone_named

# A numbering says what a bare number in the column of times is: one of these counts since midnight, "hhmmss",
# "hhmm", "yyyymmddhhmmss", "epoch" for a count since 1970, or "serial" for a spreadsheet's count of days.
COUNTS = {"seconds": SECOND, "milliseconds": MILLISECOND, "microseconds": 1000, "nanoseconds": 1}
Stamp = tuple[int, int, str]  # the day, the time and the zone

_EPOCH = datetime.date(1970, 1, 1).toordinal()
_EPOCH_TIMES = range(4 * 10**17, 4 * 10**18)  # 1982 to 2096, so the size of a count tells its unit
_EARLIEST = 4 * HOUR  # no market is open before
_SERIAL_ZERO = datetime.date(1899, 12, 30).toordinal()
_SERIALS = range(20_000, 80_000)  # from 1954 on
_PLAIN, _EITHER, _MONTH_FIRST, _DAY_FIRST = range(4)

# By how much HHMM00, taken as a count of seconds, overstates that time.
_SURPLUS = [clock * 100 * SECOND - at(clock // 100, clock % 100) for clock in range(2400)]
_HUNDRED_SECONDS = 100 * SECOND

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_CLOCK = re.compile(
    r"(?:(.*?\d)(?:,?\s+|[T_:-]))??(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.,:](\d+))?\s*(?:([AP])\.?M\b\.?)?"
    r"\s*((?:[-+]\d|[\[(]?[A-Z])[-+:/_ \[\]()A-Z\d]*)?",
    re.ASCII,
)
_COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)[ T_-]?(\d\d)(\d\d)(?:(\d\d)[ .]?(\d*))?(Z)?", re.ASCII)
_AFTER_CLOCK = re.compile(r":\d\d:\d\d[.\d]*(?![.\d]|\s*[AP]\.?M\b)(.*)", re.IGNORECASE)
_DIGITS = re.compile(r"(?:\n[0-9]{1,19}+)++")
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*|(?<=\d)(?:ST|ND|RD|TH)\b")
_PLAIN_CLOCKS = re.compile(r"(?:\n(?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,9}+)?+)++")
_PACKED_CLOCKS = re.compile(r"(?:\n(?:[01]?[0-9]|2[0-3])[0-5][0-9][0-5][0-9]{10})++")
_PLAIN_SECONDS = re.compile(r"(?:\n[0-7][0-9]{4}(?:\.[0-9]++)?+)++")
_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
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


def _times(cells: list[str], numbering: str) -> list[int]:
    times = []
    for cell in cells:
        with suppress(ValueError):
            times.append(_read_bare(cell, numbering)[1])
    return times


def numberings_of(cells: list[str], dated: bool, date: str) -> list[str]:
    """Those that fit, the likeliest first.

    Judged from a column's first cells, whether its heading speaks of a date, and the date beside it, if any.
    """
    cells = [cell for cell in cells if ":" not in cell and number_or_none(cell) is not None]
    numbers = sorted(number_or_none(cell) or Decimal() for cell in cells)
    if not numbers or numbers[-1] < 1:
        return ["serial"]
    if numbers[len(numbers) // 2] >= DAY // SECOND or any(re.match(r"0\d{5}", cell) for cell in cells):
        if _COMPACT.fullmatch(cells[0]) and len(cells[0]) in (12, 14, 17):
            return ["yyyymmddhhmmss"]
        if cells[0].startswith("0"):
            return ["hhmmss"]
        read = {name: _times(cells, name) for name in ("hhmmss", *COUNTS, "epoch")}
        most = max(map(len, read.values()))
        fitting = [name for name, times in read.items() if len(times) == most]
        in_hours = [name for name in fitting if name == "epoch" or min(read[name], default=0) >= _EARLIEST]
        return in_hours or fitting[:1]
    if numbers[-1] >= DAY // SECOND and len(_times(cells, "hhmmss")) == len(cells):
        return ["hhmmss"]
    if all(number in range(400, 2400) and number % 100 < 60 for number in numbers):
        return ["hhmm"]
    with suppress(ValueError):
        dated = dated or read_day(date) // 4 == _SERIAL_ZERO + int(numbers[0])
    return ["serial" if dated and all(int(number) in _SERIALS for number in numbers) else "seconds"]


def _plain_clocks(cells: Collection[str]) -> tuple[int, str, str] | None:
    """The day, the times one a line and the zone, if a whole column is of one day and written like 09:30:00.250."""
    first = next(iter(cells), "")
    if not (after := _AFTER_CLOCK.search(first)):
        return None
    date, zone = first.partition(":")[0].rstrip("0123456789"), after[1]
    text = "\n" + "\n".join(cells)
    if text.count("\n") != len(cells) or (date and text.count("\n" + date) != len(cells)):
        return None
    if zone:
        if (text + "\n").count(zone + "\n") != len(cells):
            return None
        text = (text + "\n").replace(zone + "\n", "\n")[:-1]
    text = text.replace("\n" + date, "\n")
    try:
        day, _, zone = read_stamp(first, "seconds")
    except ValueError:
        return None
    return (day, text, zone) if _PLAIN_CLOCKS.fullmatch(text) else None


def _even_clocks(cells: list[str]) -> tuple[int, str, str] | None:
    """As `_plain_clocks`, if the times all have the same digits in the same places. That is far quicker to check."""
    if not (plain := _plain_clocks(cells[:1])) or plain[1][3] != ":":
        return None
    day, clock, zone = plain
    before, _, after = cells[0].partition(clock[1:])
    text, width = "\n" + "\n".join(cells) + "\n", len(clock)
    if len(text) - 1 != (len(cells[0]) + 1) * len(cells):
        return None
    text = text.replace(f"{after}\n", "\n") if after else text
    text = text.replace(f"\n{before}", "\n")[:-1] if before else text[:-1]
    if text.encode().translate(_AS_ZEROS) != clock.encode().translate(_AS_ZEROS) * len(cells):
        return None
    too_late = text[1::width].strip("01") and max(text.split()) >= "24"
    return None if too_late or (text[4::width] + text[7::width]).strip("012345") else (day, text, zone)


def rises_plainly(cells: list[str]) -> bool:
    """Whether a column is plainly written and in time order. Telling this is far quicker than reading it."""
    return _even_clocks(cells) is not None and cells == sorted(cells)


def read_even_stamps(cells: list[str]) -> tuple[int, list[int], str] | None:
    """The day, the times and the zone of a whole column at once, if it is of one day and its times are of one width."""
    if not (even := _even_clocks(cells)):
        return None
    clocks = even[1].encode().translate(None, b":.").split()
    scale, minute = 10 ** (15 - len(clocks[0])), 10 ** (len(clocks[0]) - 4)
    return even[0], [clock * scale - _SURPLUS[clock // minute] for clock in map(int, clocks)], even[2]


def read_plain_stamps(cells: Collection[str], numbering: str) -> tuple[int, list[int], str] | None:
    """The day, the times and the zone of a whole column at once, if it is all of one day and plainly written."""
    # A float holds any nanosecond of a day closely enough to round back to it.
    if plain := _plain_clocks(cells):
        day, digits, zone = plain[0], plain[1].replace(":", ""), plain[2]
        clocks = [round(clock * 1e9) for clock in map(float, digits.split())]
    else:
        text = "\n" + "\n".join(cells)
        if text.count("\n") != len(cells):
            return None
        if numbering == "seconds" and _PLAIN_SECONDS.fullmatch(text):
            return 0, [round(second * 1e9) for second in map(float, cells)], ""
        if (numbering == "epoch" or numbering in COUNTS) and _DIGITS.fullmatch(text):
            return _plain_counts(list(map(int, cells)), numbering)
        if numbering != "hhmmss" or not _PACKED_CLOCKS.fullmatch(text):
            return None
        day, clocks, zone = 0, list(map(int, cells)), ""
    return day, [clock - _SURPLUS[clock // _HUNDRED_SECONDS] for clock in clocks], zone


def _epoch_unit(count: int | Decimal) -> int:
    """0 if it is no count since 1970."""
    return next((unit for unit in COUNTS.values() if int(count * unit) in _EPOCH_TIMES), 0)


def _plain_counts(counts: list[int], numbering: str) -> tuple[int, list[int], str] | None:
    unit = COUNTS.get(numbering) or _epoch_unit(counts[0])
    days = min(counts) * unit // DAY
    if not unit or max(counts) * unit // DAY != days or bool(days) != (numbering == "epoch"):
        return None
    midnight = days * DAY
    return days and (_EPOCH + days) * 4, [count * unit - midnight for count in counts], "UTC" if days else ""


def read_stamp(cell: str, numbering: str) -> Stamp:
    text = clean(cell)[:80]
    if not text:
        raise ValueError("the time is missing, or the row has too few or too many cells")
    if not (clock := _CLOCK.fullmatch(text)):
        return _read_bare(cell, numbering)
    date, hours, minutes, seconds, fraction, half, zone = clock.groups("")
    if fraction and not seconds:
        raise ValueError(f"{shown(cell)} has lost its hour, as in a spreadsheet; save times as hh:mm:ss.000")
    hour = int(hours) % 12 + (12 if half == "P" else 0) if half else int(hours)
    time = _time(cell, hour, int(minutes), int(seconds or 0), fraction)
    return _known_day(date) if date else 0, time, zone and zone_named(zone)


def _read_bare(cell: str, numbering: str) -> Stamp:
    number = number_or_none(cell)
    if (number is None or numbering == "yyyymmddhhmmss") and (compact := _COMPACT.fullmatch(clean(cell))):
        date, hours, minutes, seconds, fraction, zone = compact.groups("")
        return _known_day(date), _time(cell, int(hours), int(minutes), int(seconds or 0), fraction), zone and "UTC"
    if number is None or number < 0 or numbering == "yyyymmddhhmmss":
        raise _no_time(cell)
    if number > 10**8 and "E" in cell.upper() and len(number.as_tuple().digits) < 8:
        raise ValueError(f"{shown(cell)} has lost its last digits, as in a spreadsheet; use the file as it came")
    if numbering in ("hhmmss", "hhmm"):
        digits, _, fraction = f"{number * 100 if numbering == 'hhmm' else number:f}".partition(".")
        if len(digits) > 15 or (len(digits) > 6 and len(digits) % 3 == 1):
            raise _no_time(cell)
        digits = digits.zfill(max(6, len(digits) + -len(digits) % 3))
        return 0, _time(cell, int(digits[:2]), int(digits[2:4]), int(digits[4:6]), digits[6:] or fraction), ""
    if numbering == "serial":  # a spreadsheet keeps no more than milliseconds
        days, time = divmod(round(number * DAY / MILLISECOND) * MILLISECOND, DAY)
        if days and days not in _SERIALS:
            raise _no_time(cell)
        return days and (_SERIAL_ZERO + days) * 4, time, ""
    days, time = divmod(round(number * (COUNTS.get(numbering) or _epoch_unit(number))), DAY)
    if bool(days) != (numbering == "epoch"):
        raise _no_time(cell)
    return days and (_EPOCH + days) * 4, time, "UTC" if days else ""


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
