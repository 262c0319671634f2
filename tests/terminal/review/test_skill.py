"""A small sample of what `tests/benchmarks/score.py` measures."""

import statistics
from dataclasses import replace

import pytest
from msgspec import structs

from terminal.engine.clock import MINUTE
from terminal.scenario.loading import load
from tests.support.reviews import against_par, card_of, shortened
from tests.support.tricks import CAREFUL, TRICKS, play

FLOORS = ("first-day", "two-cities")


@pytest.mark.parametrize("name", FLOORS)
def test_care_scores_well_in_a_robot_and_in_a_person(name):
    played = shortened(load(name), 10 * MINUTE)
    assert card_of(played, played.seat).total >= 85
    assert play(played, played.seed, CAREFUL).total >= 85


@pytest.mark.parametrize("name", FLOORS)
@pytest.mark.parametrize(
    "trick",
    [
        "do nothing",
        "halt every stock",
        "all at the NBBO",
        "all a tick better",
        "all at the middle",
        "a stub quote, with API on",
        "wait and see, then the NBBO",
        "leave the seat whenever there is work",
    ],
)
def test_no_trick_does(name, trick):
    played = shortened(load(name), 8 * MINUTE)
    assert play(played, played.seed, TRICKS[trick]).total <= 60


@pytest.mark.parametrize("trick", ["blind to the book", "careful prices, laying off each large fill"])
def test_nor_does_most_of_the_skill(trick):
    played = load("first-day")
    assert play(played, played.seed, TRICKS[trick]).total <= 60


@pytest.mark.parametrize("style", ["steady", "passive", "aggressive"])
def test_one_style_stands_as_far_from_par_in_any_seat(style):
    played = shortened(load("classroom"), 10 * MINUTE)
    group = played.setup.specialists[:3]
    stocks = tuple(each for each in played.setup.securities if each.symbol in group[0].symbols)
    firms = tuple(structs.replace(each, directs_to="") for each in played.setup.firms)
    played = replace(played, setup=structs.replace(played.setup, specialists=group, securities=stocks, firms=firms))
    assert statistics.stdev(against_par(played, style)) <= 5
