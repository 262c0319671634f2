import pytest

from terminal.errors import BadInput
from terminal.floor.seat_copy import write_seat_copies
from terminal.market.context import insiders_of
from terminal.review.page import write_html
from terminal.review.report import read_report
from terminal.scenario.loading import load, loads
from tests.support.floors import floor_named
from tests.support.reviews import SMALL, journal_of
from tests.support.scripts import scenario


def goal_of(folder, script, table, **options):
    played = scenario(script, more=f"[goal]\n{table}\n", **options)
    return read_report(journal_of(folder, played), robot=False).goals["A"]


@pytest.mark.parametrize(
    ("table", "met", "words"),
    [
        ("position = 1000", True, "+1,000 XYZ"),
        ("position = 999", False, "at most 999"),
        ("unserved = 1", True, "1 order left waiting"),
        ("unserved = 0", False, "1 order left waiting"),
        ("profit = -1000", True, "at least -$1,000.00"),
        ("position = 1000\nprofit = 1000", False, "✗ P&L"),
    ],
)
def test_each_part_is_judged_and_told(tmp_path, table, met, words):
    goal = goal_of(tmp_path, SMALL, table)
    assert (goal.met, words in goal.text) == (met, True)


@pytest.mark.parametrize(("time", "met"), [("09:45:20", True), ("09:46:10", False)])
def test_a_position_at_news_is_the_one_held_when_it_comes(tmp_path, time, met):
    lines = [*SMALL.strip().splitlines()[:3], "09:46:00 OFFICIAL news XYZ -1 XYZ misses."]
    script = "\n".join(sorted([*lines, f"{time} A layoff sell 600 XYZ at 49.00 on NYSE"]))
    assert goal_of(tmp_path, script, "position_at_news = 500").met == met


def test_the_firm_that_knew_too_much_is_named_and_an_idle_seat_has_laid_none_off(tmp_path):
    played = load("knows-too-much")
    report = read_report(journal_of(tmp_path, played, people=["A"]), robot=False)
    part = report.goals["A"].parts[0]
    assert not part.met
    assert part.text.startswith(f"{insiders_of(played, played.seed)[0]} knew too much: in the second half, 0% of")
    assert report.data()["scores"]["A"]["goal"]["parts"]["insiders_laid_off"] is False
    write_html(report, tmp_path / "page.html")
    assert "Goal missed." in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_floor_with_no_goal_says_nothing_of_one(tmp_path):
    assert not read_report(journal_of(tmp_path), robot=False).goals


@pytest.mark.parametrize(
    ("line", "cause"),
    [("positon = 5", "did you mean 'position'"), ("insiders_laid_off = 5", "set insiders"), ('profit = "x"', "money")],
)
def test_a_goal_that_cannot_be_judged_is_refused(line, cause):
    with pytest.raises(BadInput, match=cause):
        loads(f"{load('first-day').text}\n[goal]\n{line}\n")


@pytest.mark.parametrize("name", ["knows-too-much", "earnings"])
def test_a_trainees_own_copy_of_the_journal_gives_the_same_verdict(tmp_path, name):
    journal = journal_of(tmp_path, load(name))
    write_seat_copies(journal, {seat: tmp_path / f"{seat}.pace" for seat in "AB"})
    goals = read_report(journal, robot=False).goals
    assert {seat: read_report(tmp_path / f"{seat}.pace").goals[seat] for seat in "AB"} == goals


def test_an_announcement_with_no_news_is_noted():
    assert not load("earnings").notes
    moved = loads(load("earnings").text.replace("announces_at = 14:07:00", "announces_at = 14:08:00"))
    assert moved.notes == ("MNO announces at 14:08:00, but the script has no news of it then",)


@pytest.mark.parametrize(("laid_off", "met"), [("09:45:19", True), ("09:45:21", False)])
def test_a_seat_has_ten_seconds_to_lay_off_what_it_had_to_fill(tmp_path, laid_off, met):
    script = f"""09:45:00 NYSE quote XYZ 50.00x5000 50.04x5000
    09:45:10 FIRM sell 500 XYZ
    {laid_off} A layoff sell 500 XYZ at 50.00 on NYSE
    09:45:55 FIRM buy 400 XYZ
    09:46:00 OFFICIAL news XYZ 1"""
    parts = goal_of(tmp_path, script, "position = 400\nposition_at_news = 0").parts
    assert [part.met for part in parts] == [met, True]


@pytest.mark.parametrize("name", ["knows-too-much", "earnings", "falling-market"])
@pytest.mark.parametrize("robot", ["careful", "careless"])
def test_care_meets_each_bundled_goal_and_carelessness_misses_it(tmp_path, name, robot):
    journal = journal_of(tmp_path, floor_named(name, ('"careful"', f'"{robot}"')))
    assert read_report(journal, robot=False).goals["A"].met == (robot == "careful")
