"""A resumed or taken-over floor is the same floor."""

import random
import shutil
import sqlite3
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.clock import MILLISECOND, MINUTE, SECOND, at
from terminal.floor import floor as floor_module
from terminal.floor.entries import Noted
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.journal_format import pack, read_entries
from terminal.floor.policy import EXAM
from terminal.floor.rerun import Provenance, injections_in, verify, with_robot
from terminal.scenario.loading import load
from terminal.view.advice import advise
from tests.support.floors import only, run_again
from tests.support.scripts import say, scenario

STEPS = 60
INJECTIONS = (cmd.News("XYZ", 2), cmd.News("XYZ", -1.5, "A recall"), cmd.Lock("XYZ", 8), cmd.Burst("XYZ", 6))


def living(rulebook="phlx"):
    robots = {"A": 'robot = "steady"', "B": 'robot = "aggressive"', "C": 'robot = "careless"'}
    return scenario(rulebook=rulebook, more="[flow]\norders_per_minute = 15", **robots)


def play(floor, seed, steps):
    """What people do at each step depends on the seed, the step and what they see."""
    events = []
    for step in steps:
        rng = random.Random(f"{seed}/{step}")
        floor.advance(floor.now + rng.choice((0, 0, 1, 700, 2500, 6000)) * MILLISECOND)
        seat, move = rng.choice(("A", "A", "B", "FIRM")), rng.random()
        if move < 0.1:
            floor.leave_seat(seat)
        elif move < 0.25:
            floor.take_seat(seat, "Ada")
        elif move < 0.4:
            floor.submit("OFFICIAL", rng.choice(INJECTIONS))
        elif seat == "FIRM":
            floor.submit(seat, cmd.NewOrder(rng.choice(("buy", "sell")), rng.choice((100, 700, 2500)), "XYZ"))
        else:
            view = floor.views.seats[seat]
            advice = view.working and advise(view, next(iter(view.working)))
            floor.submit(seat, advice or cmd.Peg("XYZ", 0, rng.choice((0, 300))))
        events += floor.commit(force=True)
    return events


def entries(path):
    with JournalReader(path) as reader:
        return [entry for entry in reader.entries() if not isinstance(entry.note, Noted)]


@pytest.mark.parametrize("rulebook", ["phlx", "pcx", "pcx-interim"])
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), cuts=st.lists(st.integers(0, STEPS), min_size=1, max_size=3).map(sorted))
def test_a_floor_cut_at_any_moments_makes_the_events_of_one_that_never_stopped(tmp_path_factory, rulebook, seed, cuts):
    folder, played = tmp_path_factory.mktemp("cuts"), living(rulebook)
    with closing(Floor(played, seed=seed, people={"A"}, journal=folder / "unbroken.pace")) as unbroken:
        play(unbroken, seed, range(STEPS))
        unbroken.advance(unbroken.now + 30 * SECOND)
    floor, path = Floor(played, seed=seed, people={"A"}, journal=folder / "0.pace"), folder / "0.pace"
    for number, (first, last) in enumerate(zip([0, *cuts], cuts, strict=False), 1):
        play(floor, seed, range(first, last))
        floor.close()
        if (seed + number) % 2:
            floor = Floor.resume(path)
        else:
            floor, path = Floor.branch(path, floor.now, folder / f"{number}.pace"), folder / f"{number}.pace"
    play(floor, seed, range(cuts[-1], STEPS))
    floor.advance(floor.now + 30 * SECOND)
    floor.close()
    assert entries(path) == entries(folder / "unbroken.pace")
    with JournalReader(path) as reader:
        assert verify(reader) == Provenance("inputs")


@pytest.mark.parametrize("name", ["first-day", "options-crowd", "the-opening"])
def test_a_bundled_floor_resumes_as_it_would_have_gone_on(tmp_path, name):
    day = load(name)
    unbroken, cut = Floor(day, people={day.seat}), Floor(day, people={day.seat}, journal=tmp_path / "j.pace")
    for floor in (unbroken, cut):
        floor.run(until=day.setup.start + 95 * SECOND)
    cut.close()
    with closing(Floor.resume(tmp_path / "j.pace")) as resumed:
        for floor in (unbroken, resumed):
            floor.advance(floor.now + 2 * MINUTE)
        assert resumed.commit() == unbroken.commit() != []


def test_a_floor_with_no_journal_branches_at_any_moment():
    floor = Floor(living(), seed=3, people={"A"})
    play(floor, 3, range(STEPS))
    moment = floor.now
    floor.advance(moment + SECOND)
    floor.commit()
    later = play(floor, 4, range(20))
    branch = run_again(floor, moment)
    branch.run(until=moment + SECOND)
    assert play(branch, 4, range(20)) == later
    assert run_again(floor, 0).now == floor.setup.start


@pytest.fixture
def journal(tmp_path):
    with closing(Floor(living(), seed=5, people={"A"}, policy=EXAM, journal=tmp_path / "j.pace")) as floor:
        play(floor, 5, range(STEPS))
    return tmp_path / "j.pace"


def test_a_taken_over_exam_is_practice_and_says_that_it_was_taken_over(journal, tmp_path):
    Floor.branch(journal, at(9, 46), tmp_path / "again.pace").close()
    with JournalReader(tmp_path / "again.pace") as reader:
        assert (reader.policy.mode, reader.inputs[-1].note) == ("practice", Noted("taken-over"))


def test_a_journal_of_another_generator_resumes_from_its_commands_and_is_exact_from_then_on(journal, monkeypatch):
    real = floor_module.MarketContext
    monkeypatch.setattr(
        floor_module, "MarketContext", lambda played, views, seed, *more: real(played, views, seed + 1, *more)
    )
    past, twin = entries(journal), shutil.copy(journal, journal.with_name("twin.pace"))
    with closing(Floor.resume(twin)) as unbroken:
        assert only(play(unbroken, 6, range(STEPS)), ev.Traded)
        moment = unbroken.now - 20 * SECOND
        branch = run_again(unbroken, moment)
    for steps in (range(25), range(25, STEPS)):
        with closing(Floor.resume(journal)) as floor:
            play(floor, 6, steps)
    assert entries(journal) == entries(twin)
    assert entries(journal)[: len(past)] == past
    with JournalReader(journal) as reader:
        assert verify(reader) == Provenance("commands", at(9, 45))
        assert reader.views_at(moment).seats["A"].snapshot() == branch.views.seats["A"].snapshot()


def edit(journal, wanted, change):
    """Change the last entry of a kind, and say when it was."""
    with closing(sqlite3.connect(journal)) as db, db:
        for number, data in db.execute("SELECT id, data FROM batches ORDER BY id DESC").fetchall():
            batch = read_entries(data)
            for index in reversed([index for index, entry in enumerate(batch) if wanted(entry)]):
                time, batch[index : index + 1] = batch[index].time, change(batch[index])
                db.execute("UPDATE batches SET data = ? WHERE id = ?", (pack(batch), number))
                return time
    raise AssertionError("no such entry")


def at_a_better_price(entry):
    return [replace(entry, events=[replace(e, price=1) if isinstance(e, ev.Traded) else e for e in entry.events])]


@pytest.mark.parametrize(
    ("wanted", "change", "verdict"),
    [
        (lambda entry: only(entry.events, ev.Traded), at_a_better_price, "nothing"),
        (lambda entry: isinstance(entry.command, cmd.AwayPrint) and len(entry.events) == 1, lambda _: [], "commands"),
    ],
)
def test_an_edited_journal_does_not_follow_from_its_inputs(journal, wanted, change, verdict):
    time = edit(journal, wanted, change)
    with JournalReader(journal) as reader:
        assert verify(reader) == Provenance(verdict, time)


def test_a_robot_plays_the_same_seed_and_injections_in_a_persons_seat(tmp_path):
    with closing(Floor(living(), seed=8, people={"A"}, journal=tmp_path / "j.pace")) as floor:
        floor.advance(at(9, 46))
        say(floor, "A", "peg XYZ off")
        say(floor, "OFFICIAL", "burst XYZ 5")
        floor.advance(at(9, 48))
    robots = {"A": 'robot = "careful"', "B": 'robot = "aggressive"', "C": 'robot = "careless"'}
    expected, events = Floor(scenario(more="[flow]\norders_per_minute = 15", **robots), seed=8), []
    expected.advance(at(9, 46))
    say(expected, "OFFICIAL", "burst XYZ 5")
    expected.advance(at(9, 48))
    with JournalReader(tmp_path / "j.pace") as reader:
        with_robot(reader.scenario(), ["A"], injections_in(reader)).run(events.extend, until=reader.last_time)
    assert events == expected.commit()


def test_a_script_injects_news_under_its_own_headline():
    floor = Floor(scenario("09:45:00 NYSE quote XYZ 50.00x1000 50.10x1000\n09:45:05 OFFICIAL news XYZ 10 A takeover"))
    floor.advance(at(9, 45, 5))
    assert floor.views.board.stocks["XYZ"].nbbo.bid == pytest.approx(55_000_000, rel=0.002)
    assert [each.text for each in only(floor.commit(), ev.Announced)] == ["News: XYZ: A takeover"]


def test_a_breach_that_is_judged_otherwise_stops_no_resume_and_stays_as_it_was_judged(tmp_path):
    script = "09:45:00 NYSE quote XYZ 50.00x1000 50.10x1000\n09:45:01 FIRM sell 2000 XYZ id o1"
    with closing(Floor(scenario(script), journal=tmp_path / "j.pace")) as floor:
        floor.advance(at(9, 45, 5))
        assert only(say(floor, "A", "execute o1 at 49.90"), ev.Breached)
    time = edit(
        tmp_path / "j.pace",
        lambda entry: only(entry.events, ev.Breached),
        lambda entry: [replace(entry, events=[each for each in entry.events if not isinstance(each, ev.Breached)])],
    )
    with JournalReader(tmp_path / "j.pace") as reader:
        assert verify(reader) == Provenance("commands", time)
    with closing(Floor.resume(tmp_path / "j.pace")) as floor:
        assert (floor.views.seats["A"].position("XYZ"), floor.views.seats["A"].breaches) == (2000, [])
