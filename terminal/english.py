"""Counts and lists as a sentence has them."""

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Iterable[object], joint: str = "or", most: int = 12) -> str:
    *others, last = [str(word) for word in words] or ["nothing"]
    if len(others) >= most:
        return f"{', '.join(others[:most])} {joint} {len(others) + 1 - most:,} more"
    return f"{', '.join(others)} {joint} {last}" if others else last
