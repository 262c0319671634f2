"""Whether the score measures skill and care pays: the careful robot, the tricks, and equal robots in unequal seats.

Only the last figure is one of speed. The rest use every core, and about ten minutes of processor time in all.
"""

import dataclasses
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

from terminal.engine.prices import DOLLAR
from terminal.review.report import read_report
from terminal.scenario.loading import load
from tests.benchmarks.figures import Figure
from tests.support.reviews import against_par, card_of, journal_of
from tests.support.tricks import play, tricks_for, with_slips

SEEDS = range(1, 21)
FEW_SEEDS = range(1, 3)
FLOORS = ("first-day", "two-cities")
STYLES = ("steady", "passive", "aggressive")
CAREFUL, IDLE, CARELESS = "the careful robot", "do nothing", "all at the NBBO, never laying off"
LEARNERS = {f"a learner, wrong {percent}% of the time": with_slips(percent) for percent in (0, 10, 25)}
# The plain tricks, and those that have come closest. The rest are far from 60, and get few seeds.
ON_EVERY_SEED = {
    CAREFUL, IDLE, CARELESS, "all a tick better", "all at the middle", "a stub quote, with API on",
    "wait and see, then the NBBO", "careful prices, past the book", "careful prices, never laying off",
    "careful prices, laying off by size", "a tick better up to 3 lots", "a tick better up to 5 lots",
    "all at the NBBO", "a wide quote, with API on", "blind to the book", "API on, and the NBBO for the rest",
    "careful prices, laying off whatever is free", "careful prices, laying off only informed shares", *LEARNERS,
}  # fmt: skip

_floor = cache(load)


def _played(name, way, seed):
    """The total, and the P&L in dollars."""
    scenario = _floor(name)
    trick = (tricks_for(scenario) | LEARNERS).get(way)
    card = play(scenario, seed, trick) if trick else card_of(scenario, scenario.seat, seed=seed)
    return card.total, card.figures.profit / DOLLAR


def _in_class(style, seed):
    return against_par(dataclasses.replace(_floor("classroom"), seed=seed), style)


def _results(pool, name, way):
    seeds = SEEDS if way in ON_EVERY_SEED else FEW_SEEDS
    return [pool.submit(_played, name, way, seed) for seed in seeds]


def ways_of_playing(name, jobs):
    careful = []
    for way, pending in jobs.items():
        totals, money = zip(*(each.result() for each in pending), strict=True)
        mean, title = statistics.mean(totals), f"{name}: {way}"
        value = f"averages {mean:.1f} and ${statistics.mean(money):,.0f} on {len(totals)} seeds"
        if way == CAREFUL:
            careful, wins = money, sum(each > 0 for each in money)
            met = mean >= 85 and 2 * wins > len(money)
            yield Figure(title, f"{value}, and makes money on {wins}", "none", "85, and most", met)
            continue
        if way in LEARNERS:
            yield Figure(title, f"{value}, from {min(totals):.1f} to {max(totals):.1f}", "none", "none", True)
            continue
        yield Figure(title, f"{value}, at best {max(totals):.1f}", "none", "60", mean <= 60)
        if way in (IDLE, CARELESS):
            wins = sum(own > other for own, other in zip(careful, money, strict=True))
            yield Figure(title, f"care makes more money on {wins} seeds", "none", "most", 2 * wins > len(money))


def fairness(style, pending):
    """That style in every seat of `classroom`."""
    runs = [each.result() for each in pending]
    worst, mean = max(map(statistics.stdev, runs)), statistics.mean(map(statistics.mean, runs))
    value = f"total less par averages {mean:+.1f}; its deviation across seats is at most {worst:.1f} on a seed"
    return Figure(f"classroom: {style}", value, "none", "5", worst <= 5)


def speed():
    with tempfile.TemporaryDirectory() as folder:
        journal, began = journal_of(Path(folder), load("first-day"), people=["A"]), time.process_time()
        report = read_report(journal, robot=False)
        read = time.process_time() - began
        report.add_robots(report.seats_for_par("A"))
        took = time.process_time() - began
    value = f"{took:.2f} s of processor time"
    return Figure("first-day: a scorecard with its par", value, f"{read:.2f} s without par", "1 s", took <= 1)


def measure():
    with ProcessPoolExecutor() as pool:
        floors = {
            name: {way: _results(pool, name, way) for way in (CAREFUL, *LEARNERS, *tricks_for(_floor(name)))}
            for name in FLOORS
        }
        classes = {style: [pool.submit(_in_class, style, seed) for seed in FEW_SEEDS] for style in STYLES}
        for name, jobs in floors.items():
            yield from ways_of_playing(name, jobs)
        for style, pending in classes.items():
            yield fairness(style, pending)
    yield speed()
