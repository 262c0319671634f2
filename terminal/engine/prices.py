"""Prices and money are integer millionths of a dollar. A price of 0 means there is none."""

import re
from fractions import Fraction
from typing import Literal

DOLLAR = 1_000_000
CENT = 10_000
SIXTEENTH = DOLLAR // 16
MAX_PRICE = 1_000_000 * DOLLAR
MAX_SHARES = 100_000_000

Side = Literal["buy", "sell"]
SIDES: tuple[Side, Side] = ("buy", "sell")
OTHER: dict[Side, Side] = {"buy": "sell", "sell": "buy"}
# Multiplying by the sign makes "higher" mean "more eager" on either side, so buys and sells share one path.
SIGN: dict[Side, int] = {"buy": 1, "sell": -1}
QUOTE_WORD: dict[Side, str] = {"buy": "bid", "sell": "offer"}

_DECIMAL = re.compile(r"(\d{1,3}(?:,\d{3}){1,4}|\d{0,15})(?:\.(\d{0,30}))?", re.ASCII)
_FRACTION = re.compile(r"(?:(\d{1,15})(?:\s+|-))?(\d{1,7})/(\d{1,7})", re.ASCII)


def read_price(text: str) -> int:
    """Read `50.10`, `$1,200`, `20 1/16` or `20-1/16`. Raises ValueError with the cause."""
    bare = text.strip().removeprefix("$").strip()
    if (match := _FRACTION.fullmatch(bare)) and int(match[3]):
        dollars = int(match[1] or 0) + Fraction(int(match[2]), int(match[3]))
    elif (match := _DECIMAL.fullmatch(bare)) and (match[1] or match[2]):
        dollars = Fraction(f"{match[1].replace(',', '') or 0}.{match[2] or 0}")
    else:
        raise ValueError(f"'{text[:40]}' is not a price; write it like 50.10 or 20 1/16")
    price = dollars * DOLLAR
    if price.denominator != 1:
        raise ValueError(f"'{text[:40]}' is finer than a millionth of a dollar")
    if price > MAX_PRICE:
        raise ValueError(f"'{text[:40]}' is above the limit of ${MAX_PRICE // DOLLAR:,}")
    return int(price)


def decimal(price: int) -> str:
    """The exact decimal, with at least two places."""
    dollars, rest = divmod(abs(price), DOLLAR)
    return f"{'-' if price < 0 else ''}{dollars}.{f'{rest:06d}'.rstrip('0'):0<2}"


def is_fractional(tick: int) -> bool:
    """Whether a stock with this tick is spoken of in eighths, sixteenths and the like."""
    return tick in (DOLLAR // 8, DOLLAR // 16, DOLLAR // 32, DOLLAR // 64)


def show_price(price: int, tick: int = CENT) -> str:
    """A price, or a difference of prices, as people on this stock's floor write it."""
    if price < 0:
        return "-" + show_price(-price, tick)
    if not is_fractional(tick) or price % (DOLLAR // 64):
        return decimal(price)
    dollars, rest = divmod(price, DOLLAR)
    if not rest:
        return str(dollars)
    return f"{dollars} {Fraction(rest, DOLLAR)}" if dollars else str(Fraction(rest, DOLLAR))


def to_cent(amount: int) -> int:
    """Round to the cent, halves away from zero."""
    rounded = (abs(amount) + CENT // 2) // CENT * CENT
    return -rounded if amount < 0 else rounded


def show_money(amount: int, *, plus: str = "+") -> str:
    """An amount such as `+$1,312.50`. `plus` goes before a gain."""
    cents = to_cent(amount) // CENT
    sign = "-" if cents < 0 else plus if cents else ""
    return f"{sign}${abs(cents) // 100:,}.{abs(cents) % 100:02d}"


def on_tick(price: int, tick: int, side: Side) -> int:
    """The nearest tick that is no more eager: down for a bid, up for an offer."""
    sign = SIGN[side]
    return sign * (sign * price // tick) * tick


def nearest_tick(price: int, tick: int) -> int:
    """Halves go up, and it is never less than one tick."""
    return max(tick, (price + tick // 2) // tick * tick)


def price_problem(price: int, tick: int, symbol: str) -> str:
    """Why nothing can be bid or traded at this price; empty if it can."""
    if not 0 < price <= MAX_PRICE:
        return f"A price is above zero and at most {show_price(MAX_PRICE)}."
    if price % tick:
        return f"{show_price(price, tick)} is off the tick: {symbol} trades in steps of {show_price(tick, tick)}."
    return ""
