"""Simulated time is integer nanoseconds after midnight."""

import datetime

MILLISECOND = 1_000_000
SECOND = 1_000 * MILLISECOND
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
OPENS, CLOSES = 9 * HOUR + 30 * MINUTE, 16 * HOUR  # the usual trading hours

_MARK_STEPS = (*(SECOND * n for n in (1, 5, 10, 30)), *(MINUTE * n for n in (1, 2, 5, 10, 15, 30, 60, 120, 240)))


def at(hour: int, minute: int = 0, second: int = 0) -> int:
    return hour * HOUR + minute * MINUTE + second * SECOND


def seconds(count: float) -> int:
    return round(count * SECOND)


def show_time(time: int, *, millis: bool = False) -> str:
    whole = time // SECOND
    text = f"{whole // 3600:02d}:{whole // 60 % 60:02d}:{whole % 60:02d}"
    return f"{text}.{time % SECOND // MILLISECOND:03d}" if millis else text


def time_of_day(time: int) -> datetime.time:
    """Cut to the microsecond."""
    return (datetime.datetime.min + datetime.timedelta(microseconds=min(time, DAY - 1) // 1000)).time()


def show_length(length: int) -> str:
    """Minutes and seconds, such as `2:05`."""
    whole = length // SECOND
    return f"{whole // 60}:{whole % 60:02d}"


def time_marks(start: int, end: int, most: int = 8) -> list[tuple[int, str]]:
    """Round times from `start` to `end` for a chart's scale, each with its label."""
    step = next((step for step in _MARK_STEPS if (end - start) // step <= most), _MARK_STEPS[-1])
    times = range(-(-start // step) * step, end + 1, step)
    return [(time, show_time(time)[: 8 if step < MINUTE else 5]) for time in times]
