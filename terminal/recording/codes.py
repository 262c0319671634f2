"""TAQ's codes for markets, sale conditions, corrections and quote conditions."""

import re

from terminal.engine.setup import OFFICIAL
from terminal.recording.numbers import MISSING, clean

_MARKETS = {
    "A": "AMEX", "B": "BSE", "C": "NSX", "D": "FINRA", "H": "MIAX", "I": "ISE", "J": "EDGA", "K": "EDGX",
    "L": "LTSE", "M": "CHX", "N": "NYSE", "P": "ARCA", "Q": "NASDAQ", "S": "CTS", "T": "NASDAQ", "U": "MEMX",
    "V": "IEX", "W": "CBOE", "X": "PSX", "Y": "BYX", "Z": "BATS",
    # These two are this exchange's own names, so the recorded markets go by those of their successors.
    "PHLX": "PSX", "PCX": "ARCA",
}  # fmt: skip

_IRREGULAR = frozenset(
    "GLPZ"  # late or out of sequence
    "BW4HV7"  # average price, or priced from something other than the market
    "ACDNR"  # special settlement
    "TU"  # extended hours
    "I"  # odd lot
    "MQ9"  # a market's official open or close, which repeats a trade
)
_WORDS = {"REGULAR": "", "NORMAL": "", "TRUE": "T", "FALSE": "F"}  # R reads a column of T and F as true and false
_NOT_TRADES = ("10", "11")  # the records that cancel an earlier trade or call it an error

# Closed, halted, an indication or marked non-firm; as letters, then as the older MODE numbers. Slow quotes are firm.
_NOT_FIRM = frozenset("CDGIJKLMNPQSUVXZ") | {"4", "7", "9", "11", "13", "14", "19", "20", "27", "28"}


def _code(cell: str) -> str:
    text = clean(cell)
    if text in MISSING:
        return ""
    if number := re.fullmatch(r"0*(\d+?)(?:[.,]0*)?", text[:20]):
        return number[1]
    return _WORDS.get(text, text.removesuffix("."))


def symbol_name(cell: str) -> str:
    """`brk a` and `BRK-A` are `BRK.A`."""
    return ".".join(re.findall(r"[^\W_]+", clean(cell)[:40]))


def suffix_name(cell: str) -> str:
    return "" if clean(cell) in MISSING else "." + symbol_name(cell)


def market_name(cell: str) -> str:
    """One word that a script can type; empty where the cell is."""
    name = re.sub(r"[^A-Z0-9]", "", _code(cell))[:12]
    name = _MARKETS.get(name, name)
    return f"MKT{name}" if len(name) == 1 or name[:1].isdigit() or name in (OFFICIAL, "HERE") else name


def is_regular(condition: str) -> bool:
    return _IRREGULAR.isdisjoint(_code(condition))


def is_uncorrected(correction: str) -> bool | None:
    """None for a record that is no trade at all."""
    code = _code(correction)
    return None if code in _NOT_TRADES else code in ("", "0")


def is_firm(condition: str) -> bool:
    return _code(condition) not in _NOT_FIRM


def is_cancelled(correction: str) -> bool:
    return _code(correction) == "B"


def is_execution(event_type: str) -> bool:
    """Whether a LOBSTER message is a trade, with a displayed or a hidden order."""
    return _code(event_type) in ("4", "5")
