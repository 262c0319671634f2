"""The securities of a scenario and everyone on its floor."""

import re
from functools import partial
from typing import Any

from terminal.engine.phlx.elections import election_problem
from terminal.engine.setup import (
    ELECTIONS,
    FLOOR,
    HERE,
    OFFICIAL,
    TRAITS,
    Election,
    Elections,
    Firm,
    Member,
    RulebookName,
    Rules,
    Security,
    Specialist,
)
from terminal.scenario import values
from terminal.scenario.flow import ROBOT_STYLES
from terminal.scenario.roster import RosterStanding
from terminal.scenario.rules import RosterRules, dollars
from terminal.scenario.tables import ScenarioTable, one_of, or_empty, readers_for
from terminal.scenario.words import example_values

MAX_STOCKS = 500
MAX_SEATS = 500  # of each kind
MAX_MARKETS = 100


class Register:
    """Names taken so far. Letter case does not tell two apart, as it does not in a script."""

    def __init__(self, *taken: tuple[str, str]) -> None:
        self._taken = {name.casefold(): what for name, what in taken}

    def add(self, name: str, what: str, table: ScenarioTable, *keys: str | int) -> str:
        if name.casefold() in self._taken:
            raise table.fault(f"'{name}' is already the name of {self._taken[name.casefold()]}", *keys)
        self._taken[name.casefold()] = what
        return name


def seat_register() -> Register:
    return Register((OFFICIAL, "the floor official"))


def read_location(value: object) -> str:
    place = " ".join(values.text(value).split())
    if len(place) > 2 * values.MAX_NAME:
        raise ValueError(f"{values.shown(place)} is longer than the limit of {2 * values.MAX_NAME} characters")
    return FLOOR if place.casefold() in (FLOOR, "") else place


def _robot(value: object) -> str:
    is_none = str(value).strip().lower() in ("", "none", "off", "false")
    return "" if is_none else values.choice(value, ROBOT_STYLES, "a robot's style")


def _election_word(election: Election, value: object) -> str:
    word = str(value).lower().replace(" ", "")
    if election.most_percent and re.fullmatch(r"[\d.]+%", word):
        return f"{values.whole(word, 0, 1000)}%"
    return values.choice("off" if value is False else value, example_values(election), f"a form of {election.title}")


ELECTION_READERS: dict[str, Any] = {
    name: values.whole if each.least else partial(_election_word, each) if each.words else values.switch
    for name, each in ELECTIONS.items()
}
_STANDING: dict[str, Any] = {"net_capital": dollars, "capital_waived": values.switch, "floor_and_remote": values.switch}
SECURITY_KEYS = (*Security.__struct_fields__, "recording")
_OWN_KEYS = (key for key in Specialist.__struct_fields__ if key != "elections")
SPECIALIST_KEYS = (*_OWN_KEYS, *_STANDING, *ELECTION_READERS)


def _primary_market(table: ScenarioTable, markets: list[str]) -> str:
    """A market that `markets` leaves out is added to it, unless it looks like a slip."""
    name = table.get("primary_market", values.name, "NYSE")
    known = {market.casefold(): market for market in (*markets, HERE)}
    if name.casefold() in known:
        return known[name.casefold()]
    guess = values.nearest(name, known.values())
    if guess and "primary_market" in table and "recording" not in table:
        cause = f"primary_market: '{name}' is not among the markets; did you mean '{guess}'? If not, list it in markets"
        raise table.fault(cause, "primary_market")
    markets.append(name)
    return name


def read_security(table: ScenarioTable, rulebook: RulebookName, markets: list[str], rules: RosterRules) -> Security:
    table.only(SECURITY_KEYS)
    price = values.positive_price
    readers = readers_for(Security, symbol=values.name, previous_close=price, tick=price, announces_at=values.time)
    given = {key: table.need(key, readers[key]) for key in ("symbol", "previous_close")} | table.given(readers)
    option = given.get("kind") == "option"
    usual = {"tick": TRAITS[rulebook].tick, "lmm_percent": rules.max_lmm_percent * option, "on_pace": not option}
    security = Security(**{**usual, **given, "primary_market": _primary_market(table, markets)})
    if security.lmm_percent > rules.max_lmm_percent:
        cause = f"lmm_percent: a Lead Market Maker's guarantee is at most {rules.max_lmm_percent}% (PCX Rule 6.82(d))"
        raise table.fault(cause, "lmm_percent")
    return security


def _elections(table: ScenarioTable, rulebook: RulebookName, rules: Rules) -> Elections:
    given, usual = table.given(ELECTION_READERS), Elections()
    for election, value in given.items() if TRAITS[rulebook].elections else ():
        if problem := election_problem(election, value, rules):
            raise table.fault(problem.removesuffix("."), election)
    least = {name: max(getattr(usual, name), getattr(rules, it.least)) for name, it in ELECTIONS.items() if it.least}
    return Elections(**(least | given))


def _role(table: ScenarioTable, rulebook: RulebookName) -> Any:
    lead = TRAITS[rulebook].lead_role
    role = table.get("role", one_of(("primary", "regular", "competing"), "a specialist's role"), lead)
    if role not in (lead, "competing"):
        rule = TRAITS[rulebook].roster.rule
        raise table.fault(f"role: under this rulebook a specialist is {lead} or competing, not {role} ({rule})", "role")
    return role


def symbols_in(table: ScenarioTable, key: str, symbols: dict[str, str]) -> tuple[str, ...]:
    """`symbols` holds the floor's own, by their folded spelling."""

    def known(value: object) -> str:
        if found := symbols.get(values.name(value).casefold()):
            return found
        raise ValueError(values.unknown(value, "the symbol of a [[security]]", symbols.values()))

    return tuple(dict.fromkeys(table.each(key, known, MAX_STOCKS)))


def read_specialist(
    table: ScenarioTable, rulebook: RulebookName, rules: Rules, symbols: dict[str, str]
) -> tuple[Specialist, RosterStanding]:
    table.only(SPECIALIST_KEYS)
    name = table.need("name", values.name)
    own = symbols_in(table, "symbols", symbols) if "symbols" in table else tuple(symbols.values())
    competes_in = symbols_in(table, "competes_in", symbols)
    specialist = Specialist(
        name=name,
        role=_role(table, rulebook),
        symbols=tuple(dict.fromkeys(own + competes_in)),
        location=table.get("location", read_location, FLOOR),
        unit=table.get("unit", values.text, "") or name,
        robot=table.get("robot", _robot, ""),
        elections=_elections(table, rulebook, rules),
        competes_in=competes_in,
        position_limit=table.get("position_limit", dollars, None),
    )
    return specialist, RosterStanding(**table.given(_STANDING))


def read_firm(table: ScenarioTable, specialists: list[Specialist]) -> Firm:
    names = {each.unit: each.name for each in reversed(specialists)} | {each.name: each.name for each in specialists}
    specialist = or_empty(lambda value: names[values.choice(value, sorted(names), "a specialist on this floor")])
    readers = readers_for(Firm, name=values.name, directs_to=specialist, affiliate=specialist)
    table.only(readers).need("name", values.name)
    return Firm(**table.given(readers))


def read_member(table: ScenarioTable) -> Member:
    readers = readers_for(Member, name=values.name, location=read_location, robot=_robot)
    table.only(readers).need("name", values.name)
    return Member(**table.given(readers))
