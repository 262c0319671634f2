"""A result for a person to read."""

from collections import Counter
from typing import Any

from terminal.engine.clock import show_time
from terminal.engine.prices import read_price, show_price
from terminal.explain.words import rule_name
from terminal.scenario.model import Scenario

_SHOWN = 20


def summary(scenario: Scenario, result: dict[str, Any]) -> str:
    setup = scenario.setup
    ticks = {security.symbol: security.tick for security in setup.securities}

    def price(text: str, symbol: str) -> str:
        return show_price(read_price(text), ticks[symbol])

    def quote(text: str, symbol: str) -> str:
        sides = (side.partition("x") for side in text.split())
        return "  ".join(f"{price(at, symbol)} x {int(size):,}" if size else "-" for at, _, size in sides)

    statuses = Counter(order["status"] for order in result["orders"].values())
    sections = {
        "Trades": [
            f"{t['time']}  {t['buyer']} bought {t['shares']:,} {t['symbol']} from {t['seller']} "
            f"at {price(t['price'], t['symbol'])}  ({rule_name(t['rule'])})"
            for t in result["trades"]
        ],
        "Open orders": [
            f"{name}  {order['status']}, {order['open']:,} with {order['held_by']}: {order['why']}"
            for name, order in result["orders"].items()
            if order["open"]
        ],
        "Shadows": [f"{each['time']}  {each['order']} to {each['to']}" for each in result["shadows"]],
        "Breaches": [f"{each['time']}  {each['why']}" for each in result["breaches"]],
        "Refusals": [f"{each['time']}  {each['to']}: {each['why']}" for each in result["refusals"]],
        "Markets": [f"{s}  {m['state']}, NBBO {quote(m['nbbo'], s)}" for s, m in result["markets"].items()],
        "Positions": [
            f"{name}  {held['shares']:+,} {symbol}, realized {held['realized']}"
            for name, stocks in result["positions"].items()
            for symbol, held in stocks.items()
            if held["shares"] or held["realized"] != "0.00"
        ],
    }
    lines = [
        f"{setup.title or scenario.name} ({setup.traits.system}, {show_time(setup.start)} to {show_time(setup.end)})",
        f"Orders: {', '.join(f'{count:,} {status}' for status, count in statuses.most_common()) or 'none'}",
    ]
    for title, rows in sections.items():
        if rows:
            lines += ["", f"{title} ({len(rows):,})", *(f"  {row}" for row in rows[:_SHOWN])]
        if len(rows) > _SHOWN:
            lines.append(f"  and {len(rows) - _SHOWN:,} more, which --json prints")
    return "\n".join(lines)
