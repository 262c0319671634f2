"""Simulated time is integer nanoseconds after midnight."""

MILLISECOND = 1_000_000
SECOND = 1_000 * MILLISECOND
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE


def at(hour: int, minute: int = 0, second: int = 0) -> int:
    return hour * HOUR + minute * MINUTE + second * SECOND


def seconds(count: float) -> int:
    return round(count * SECOND)


def show_time(time: int, *, millis: bool = False) -> str:
    whole = time // SECOND
    text = f"{whole // 3600:02d}:{whole // 60 % 60:02d}:{whole % 60:02d}"
    return f"{text}.{time % SECOND // MILLISECOND:03d}" if millis else text
