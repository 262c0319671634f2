"""One floor for a whole class: making it large enough, and deciding who sits where."""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, count, product
from math import ceil
from string import ascii_uppercase

from msgspec.structs import replace

from terminal.course.records import Placement
from terminal.engine.setup import Firm, Member, Setup, Specialist
from terminal.scenario.model import Scenario

_TRAINEES_A_BROKER = 8
_TRAINEES_A_FIRM = 12
_SPARE_POSTS = 3  # for latecomers


def size_floor(scenario: Scenario, present: int, absent: int) -> tuple[Scenario, list[str]]:
    """The scenario with room for the class, and a seat for each who is present.

    Brokers and firms are added, since a person in one of the scenario's own would stop the orders that it sends.
    """
    setup = scenario.setup
    taken = {name.casefold() for name in (*setup.roles(), *(each.symbol for each in setup.securities))}
    brokers = [Member(_unused(_numbered("FB"), taken)) for _ in range(present // _TRAINEES_A_BROKER)]
    firms = [Firm(_unused(_numbered("FIRM"), taken)) for _ in range(present // _TRAINEES_A_FIRM)]
    needed = present - len(brokers) - len(firms)
    missing = needed + min(absent, _SPARE_POSTS) - len(posts(setup))
    if missing > 0:
        announcing = any(each.announces_at for each in setup.securities)
        generated = scenario.flow and not scenario.recordings and not announcing
        setup = (_with_more_stocks if generated else _with_more_competitors)(setup, missing, taken)
    setup = replace(setup, firms=(*setup.firms, *firms), members=(*setup.members, *brokers))
    seats = [each.name for each in posts(setup)[:needed]] + [each.name for each in brokers] + [f.name for f in firms]
    return dataclasses.replace(scenario, setup=setup), seats


def posts(setup: Setup) -> list[Specialist]:
    """Those who share a stock come together, so that a small class competes with itself and not with robots."""
    order = {security.symbol: index for index, security in enumerate(setup.securities)}
    return sorted(
        (each for each in setup.specialists if each.symbols), key=lambda x: min(map(order.__getitem__, x.symbols))
    )


def _with_more_stocks(setup: Setup, missing: int, taken: set[str]) -> Setup:
    """Copies of every post, each set of them with its own copies of the stocks."""
    originals, securities, specialists = posts(setup), list(setup.securities), list(setup.specialists)
    for copy in range(2, 2 + ceil(missing / len(originals))):
        symbols = {each.symbol: _unused(_lettered(each.symbol), taken) for each in setup.securities}
        securities += [replace(each, symbol=symbols[each.symbol]) for each in setup.securities]
        specialists += [
            replace(
                each,
                name=_unused(_numbered(each.name, copy), taken),
                symbols=tuple(symbols[symbol] for symbol in each.symbols),
                competes_in=tuple(symbols[symbol] for symbol in each.competes_in),
                unit=each.unit and f"{each.unit} {copy}",
            )
            for each in originals
        ]
    return replace(setup, securities=tuple(securities), specialists=tuple(specialists))


def _with_more_competitors(setup: Setup, missing: int, taken: set[str]) -> Setup:
    """A script or a recording drives only the stocks that it names."""
    originals = posts(setup)
    added = (
        replace(each, name=_unused(_numbered(each.name, 2), taken), role="competing", unit="", competes_in=())
        for each in (originals[index % len(originals)] for index in range(missing))
    )
    return replace(setup, specialists=(*setup.specialists, *added))


def _numbered(stem: str, first: int = 1) -> Iterator[str]:
    return (f"{stem}{number}" for number in count(first))


def _lettered(stem: str) -> Iterator[str]:
    endings = chain.from_iterable(product(ascii_uppercase, repeat=length) for length in count(1))
    return (stem + "".join(ending) for ending in endings)


def _unused(names: Iterable[str], taken: set[str]) -> str:
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def rotate(setup: Setup, seats: Sequence[str], trainees: Sequence[int], past: Iterable[Placement]) -> dict[int, str]:
    """A seat for each trainee: as far as can be, of a kind that they did not have last and have had least."""
    kinds: dict[str, str] = dict(setup.roles())
    for each in setup.specialists:
        kinds[each.name] = each.role if each.role != "competing" or not each.remote else "remote"
    had: defaultdict[int, Counter[str]] = defaultdict(Counter)
    last: dict[int, str] = {}
    for placement in sorted(past, key=lambda each: each.round):
        if placement.attended:
            last[placement.trainee] = kinds.get(placement.seat, placement.role)
            had[placement.trainee][last[placement.trainee]] += 1

    def cost(trainee: int, seat: str) -> int:
        return had[trainee][kinds[seat]] ** 2 + 1000 * (last.get(trainee) == kinds[seat])

    seat_of, improved = dict(zip(trainees, seats, strict=False)), True
    while improved:
        improved = False
        for one, other in combinations(seat_of, 2):
            first, second = seat_of[one], seat_of[other]
            if cost(one, second) + cost(other, first) < cost(one, first) + cost(other, second):
                seat_of[one], seat_of[other], improved = second, first, True
    return seat_of
