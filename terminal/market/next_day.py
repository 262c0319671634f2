"""The morning after a floor that ran to the close, as a scenario of its own (a house rule)."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from msgspec.structs import asdict, replace

from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND, show_time, time_of_day
from terminal.engine.commands import Command, Dividend, Elect, NewOrder, Split
from terminal.engine.exchange import Exchange
from terminal.engine.prices import nearest_tick, show_price
from terminal.engine.setup import OFFICIAL, Setup
from terminal.english import counted
from terminal.errors import BadInput
from terminal.scenario.model import Scenario
from terminal.scenario.spelling import spell
from terminal.view.seat import Views

_BEFORE_THE_OPENING = 3 * MINUTE
_SUFFIX = ": the next day"

_Line = tuple[str, Command]


def next_day(
    scenario: Scenario,
    events: Iterable[ev.Event],
    *,
    dividends: Mapping[str, int] | None = None,
    splits: Mapping[str, tuple[int, int]] | None = None,
) -> str:
    """The text of a scenario with the closing prices, the elections and the good-till-cancelled orders.

    Positions start flat, and a generated market takes over from a recording. Raises BadInput.
    """
    import tomlkit

    setup, views = scenario.setup, Views(scenario.setup)
    for event in events:
        views.apply(event)
    if any(stock.phase.phase != "closed" for stock in views.board.stocks.values()):
        raise BadInput(f"this floor did not reach the close at {show_time(setup.rules.closes)}, so it has no next day")
    ex_dates: list[Command] = [Dividend(_symbol(setup, name), amount) for name, amount in (dividends or {}).items()]
    ex_dates += [Split(_symbol(setup, name), *ratio) for name, ratio in (splits or {}).items()]
    stocks = views.board.stocks.values()
    closing = tuple(replace(s.security, previous_close=nearest_tick(s.last_sale.price, s.tick)) for s in stocks)
    _check_ex_dates(replace(setup, securities=closing), ex_dates)
    carried = list(carried_orders(views))
    lines = [*_elections(views), *carried, *((OFFICIAL, command) for command in ex_dates)]
    start = max(0, min(setup.start, setup.rules.opens - _BEFORE_THE_OPENING)) // SECOND * SECOND

    document: dict[str, Any] = tomlkit.parse(scenario.text).unwrap()
    document.pop("expect", None)
    document |= _heading(scenario, start, len(carried), bool(ex_dates))
    script = "".join(f"{show_time(start)} {actor} {spell(command, setup)}\n" for actor, command in lines)
    document["script"] = tomlkit.string(f"\n{script}", multiline=True)
    for table, security in zip(document["security"], closing, strict=True):
        table["previous_close"] = show_price(security.previous_close, security.tick)
        table.pop("announces_at", None)
        if table.pop("recording", None):
            document["markets"] = list(setup.markets)
            document.setdefault("flow", {})
    document.get("flow", {}).pop("tour", None)
    return tomlkit.dumps(document)


def carried_orders(views: Views) -> Iterator[_Line]:
    """Each good-till-cancelled order that is still open, with its sender, in time priority."""
    setup, stocks = views.board.setup, views.board.stocks
    # An affiliated firm may name nobody else, though a regular specialist holds its order before an opening.
    directing = {firm.name for firm in setup.firms if not firm.affiliate}

    def priority(order: ev.OrderChanged) -> tuple[int, int]:
        booked = stocks[order.symbol].book.get(order.id)
        return booked.rank if booked else 0, order.received

    live = {order.id: order for view in views.seats.values() for order in view.orders.values()}
    for order in sorted((order for order in live.values() if "gtc" in order.flags), key=priority):
        stop = order.stop if order.reason == "stop-waiting" else 0
        to = order.holder if order.sender in directing else ""
        flags = dict.fromkeys(order.flags, True)
        yield order.sender, NewOrder(order.side, order.open, order.symbol, order.limit, order.id, to, stop, **flags)


def _elections(views: Views) -> Iterator[_Line]:
    for specialist in views.board.setup.specialists:
        usual = asdict(specialist.elections)
        for symbol, elected in views.seats[specialist.name].elections.items():
            for election, value in asdict(elected.elections).items():
                if value != usual[election]:
                    yield specialist.name, Elect(symbol, election, value)


def _heading(scenario: Scenario, start: int, carried: int, ex_date: bool) -> dict[str, object]:
    orders = f"{counted(carried, 'good-till-cancelled order')} {'is' if carried == 1 else 'are'}"
    briefing = f"{orders} carried over from yesterday's close. Positions start flat."
    if ex_date:
        briefing += " It is an ex-date, so open buy limits and sell stops are adjusted before the opening."
    heading: dict[str, object] = {
        "title": (scenario.setup.title or scenario.name).removesuffix(_SUFFIX) + _SUFFIX,
        "briefing": briefing,
        "start": time_of_day(start),
        "end": time_of_day(scenario.setup.rules.closes),
        "seed": scenario.seed + 1,
    }
    if day := scenario.date:
        heading["date"] = day + datetime.timedelta(days={4: 3, 5: 2}.get(day.weekday(), 1))
    return heading


def _symbol(setup: Setup, name: str) -> str:
    for security in setup.securities:
        if security.symbol.lower() == name.lower():
            return security.symbol
    raise BadInput(f"there is no stock called '{name[:40]}' on this floor")


def _check_ex_dates(setup: Setup, ex_dates: list[Command]) -> None:
    """Ask the exchange now, so that the morning does not begin with a refusal."""
    exchange = Exchange(setup)
    for command in ex_dates:
        for event in exchange.apply(OFFICIAL, command):
            if isinstance(event, ev.Refusal):
                raise BadInput(f"{event.symbol}: {event.why}")
