"""From a scenario's file to a checked Scenario. All of it raises BadInput with the file, the line and the cause."""

import datetime
import os
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from terminal.engine.clock import show_time
from terminal.engine.commands import Action, News
from terminal.engine.setup import TRAITS, RulebookName, Rules, Setup
from terminal.errors import BadInput
from terminal.files import MEGABYTE, read_text, show_size, tidy
from terminal.progress import Progress
from terminal.recording.spec import Recording
from terminal.scenario import parties, values
from terminal.scenario.bundled import bundled_paths
from terminal.scenario.committee import Committee, OutOfOrder
from terminal.scenario.committee_records import read_records
from terminal.scenario.expect import read_expect
from terminal.scenario.flow import Flow
from terminal.scenario.goal import read_goal
from terminal.scenario.model import FORMAT, SCORING_PARTS, Scenario
from terminal.scenario.recorded import open_recording, read_recording
from terminal.scenario.roster import Roster, problems
from terminal.scenario.rules import RosterRules, read_rules
from terminal.scenario.script import read_script
from terminal.scenario.source import LISTS, read_source
from terminal.scenario.tables import TOP_KEYS, ScenarioTable, one_of, readers_for

MAX_FILE = 8 * MEGABYTE
MAX_SEED = 2**63 - 1
MAX_WEIGHT = 1000


def find(path_or_name: str) -> Path:
    """The file that a user means: a path, or else the name of a bundled scenario."""
    path = Path(path_or_name)
    if os.path.isfile(path) or len(path.parts) != 1:  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return path
    paths = bundled_paths()
    if found := paths.get(path.name.lower().removesuffix(".toml")):
        return found
    if path.suffix or os.path.lexists(path):
        return path
    guess = values.nearest(path.name, paths)
    advice = f"did you mean '{guess}'?" if guess else "`pace list` names them"
    raise BadInput(f"there is no such file, and no bundled scenario of that name; {advice}", path_or_name[:200])


def load(path_or_name: str, *, progress: Progress | None = None) -> Scenario:
    path = find(path_or_name)
    return loads(read_text(path, MAX_FILE), path.absolute().parent, path.stem, progress=progress, file=str(path))


def loads(
    text: str,
    folder: Path = Path(),
    name: str = "scenario",
    *,
    progress: Progress | None = None,
    recordings: bool = True,
    file: str = "",
) -> Scenario:
    """With `recordings` false none is opened, so the setup lacks the markets that they bring. Messages name `file`."""
    file = file or name
    if len(text) > MAX_FILE:
        raise BadInput(f"the file is larger than the limit of {show_size(MAX_FILE)}", file)
    top = ScenarioTable(read_source(tidy(text, file), file))
    _check_format(top)
    top.only((*TOP_KEYS, *LISTS, "rules", "flow", "scoring", "goal", "expect"))
    date = top.get("date", values.date, None)
    committee = _sit_committee(top, date)
    setup = committee.setup
    flow = _read_flow(top.table("flow")) if "flow" in top else None
    expect = read_expect(top.table("expect")) if "expect" in top else None
    scoring = _read_scoring(top.table("scoring"))

    recorded: dict[str, Recording] = {}
    shapes: dict[str, Recording] = {}
    guesses: list[str] = []
    for table, security in zip(top.tables("security", parties.MAX_STOCKS), setup.securities, strict=True):
        if "recording" in table:
            recording, has_quotes = read_recording(table.table("recording"), folder), True
            if recordings:
                opened = open_recording(table, recording, security, date, (setup.start, setup.end), progress)
                recording, has_quotes = opened.recording, opened.has_quotes
                setup = _with_markets(setup, opened.markets if has_quotes else opened.markets[:1], table)
                guesses += [f"{security.symbol}: {guess}" for guess in opened.guesses]
            (recorded if has_quotes else shapes)[security.symbol] = recording
    script, notes = read_script(top, setup, any_market=bool(recorded) and not recordings)
    seats = [actor for actor, role in setup.roles().items() if role != "market"]
    return Scenario(
        setup=setup,
        seed=top.get("seed", partial(values.whole, least=-MAX_SEED, most=MAX_SEED), 0),
        seat=top.get(
            "seat", one_of(seats, "a seat on this floor"), next(each.name for each in setup.specialists if each.symbols)
        ),
        date=date,
        script=tuple(script),
        flow=flow,
        recordings=recorded,
        shapes=shapes,
        expect=expect,
        scoring=scoring,
        goal=read_goal(top.table("goal"), insiders=flow.insiders if flow else 0),
        text=top.source.text,
        folder=folder,
        name=name,
        committee=committee,
        notes=(*notes, *_empty_announcements(setup, script), *guesses),
    )


def _empty_announcements(setup: Setup, script: list[Action]) -> list[str]:
    told = {(time, said.symbol) for time, _, said in script if isinstance(said, News)}
    return [
        f"{each.symbol} announces at {show_time(each.announces_at)}, but the script has no news of it then"
        for each in setup.securities
        if each.announces_at and (each.announces_at, each.symbol) not in told
    ]


def _check_format(top: ScenarioTable) -> None:
    if not top.data:
        raise top.fault("the file is empty; a scenario needs at least a [[security]] and a [[specialist]]")
    found = top.get("format", partial(values.whole, least=1), FORMAT)
    if found > FORMAT:
        raise top.fault(f"this is format {found}, from a newer release; this one reads format {FORMAT}", "format")


def _read_hours(top: ScenarioTable, rules: Rules) -> tuple[int, int]:
    start = top.get("start", values.time, rules.opens)
    end = top.get("end", values.time, max(start, rules.closes))
    if end < start:
        raise top.fault(f"the end, {show_time(end)}, is before the start, {show_time(start)}", "end")
    return start, end


def _sit_committee(top: ScenarioTable, date: datetime.date | None) -> Committee:
    setup, roster = read_setup(top)
    for cause, place in problems(setup, roster):
        raise top.fault(cause, *place)
    try:
        # Records later than the floor's date must be in order too.
        return Committee(setup, roster, read_records(top, setup)).as_of(None).as_of(date)
    except OutOfOrder as error:
        raise top.fault(str(error), *error.place) from None


def read_setup(top: ScenarioTable) -> tuple[Setup, Roster]:
    """The floor as its tables give it, before any roster rule is checked."""
    rulebook: RulebookName = top.get("rulebook", one_of(TRAITS, "a rulebook"), "phlx")
    rules, roster_rules = read_rules(top.table("rules"))
    start, end = _read_hours(top, rules)
    markets = list(top.each("markets", values.name, parties.MAX_MARKETS)) if "markets" in top else ["NYSE"]
    setup = Setup(rulebook, start, end, (), (), rules=rules)
    setup = _with_securities(top, setup, markets, roster_rules)

    names, symbols = parties.seat_register(), {each.symbol.casefold(): each.symbol for each in setup.securities}
    for index, market in enumerate(markets):
        names.add(market, "a market", top, "markets", index)
    specialists, firms, members, standing = [], [], [], {}
    for table in top.tables("specialist", parties.MAX_SEATS):
        specialist, its_standing = parties.read_specialist(table, rulebook, rules, symbols)
        standing[names.add(specialist.name, "a specialist", table, "name")] = its_standing
        specialists.append(specialist)
    for table in top.tables("firm", parties.MAX_SEATS):
        firms.append(parties.read_firm(table, specialists))
        names.add(firms[-1].name, "a firm", table, "name")
    for table in top.tables("member", parties.MAX_SEATS):
        members.append(parties.read_member(table))
        names.add(members[-1].name, "a member", table, "name")
    setup = replace(
        setup,
        specialists=tuple(specialists),
        firms=tuple(firms),
        members=tuple(members),
        markets=tuple(markets),
        title=top.get("title", values.text, ""),
        briefing=top.get("briefing", values.text, ""),
    )
    return setup, Roster(roster_rules, standing)


def _with_securities(top: ScenarioTable, setup: Setup, markets: list[str], rules: RosterRules) -> Setup:
    symbols, securities = parties.Register(), []
    for table in top.tables("security", parties.MAX_STOCKS):
        security = parties.read_security(table, setup.rulebook, markets, rules)
        symbols.add(security.symbol, "a security", table, "symbol")
        securities.append(security)
    if not securities:
        raise top.fault("a scenario needs at least one [[security]]", "security")
    return replace(setup, securities=tuple(securities))


def _with_markets(setup: Setup, brought: tuple[str, ...], table: ScenarioTable) -> Setup:
    """The recording's spelling of a market wins, since its rows speak under that name."""
    seats = {actor.casefold() for actor, role in setup.roles().items() if role != "market"}
    if clash := next((market for market in brought if market.casefold() in seats), ""):
        raise table.fault(
            f"the recording has a market called {clash}, which is also the name of a seat; rename the seat"
        )
    markets = {market.casefold(): market for market in (*setup.markets, *brought)}
    return replace(setup, markets=tuple(markets.values()))


def _read_flow(table: ScenarioTable) -> Flow:
    readers = readers_for(Flow)
    return Flow(**table.only(readers).given(readers))


def _read_scoring(table: ScenarioTable) -> dict[str, float]:
    """A part that the table leaves out counts for nothing."""
    weight = partial(values.number, least=0, most=MAX_WEIGHT)
    given = table.only(SCORING_PARTS).given(dict.fromkeys(SCORING_PARTS, weight))
    if given and not any(given.values()):
        raise table.fault("at least one of the weights must be more than zero")
    return {part: float(given.get(part, 0)) for part in SCORING_PARTS} if given else {}
