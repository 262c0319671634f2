import csv
import json
import re
import sqlite3
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from html.parser import HTMLParser

import pytest

from terminal.engine.clock import MINUTE, at
from terminal.errors import BadInput
from terminal.floor.floor import Floor
from terminal.floor.policy import EXAM
from terminal.floor.seat_copy import write_seat_copies
from terminal.review.chart import spread_out
from terminal.review.page import write_html
from terminal.review.par import runs_for
from terminal.review.report import read_report
from terminal.review.spreadsheet import write_csv
from terminal.review.tables import write_tables
from terminal.scenario.loading import load, loads
from tests.support.reviews import SMALL, card_of, journal_of, shortened
from tests.support.scripts import pace, result_of, scenario, scenario_text

RECORDS = """
09:52:00 OFFICIAL exclude BSE XYZ for A because =SUM(1,2) café, "slow"
09:52:30 OFFICIAL include BSE XYZ
09:53:00 FB ask sell 300 XYZ id c1
09:53:01 B answer c1 200 at 50.01
09:53:02 FB award c1
"""


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_json_is_the_result_and_the_scores(tmp_path):
    done = pace("report", journal_of(tmp_path), "--json", "--html", tmp_path / "new/r.html", "--csv", tmp_path / "t")
    data = json.loads(done.stdout)
    scores = data.pop("scores")
    assert data.pop("formula") == 2
    assert (done.returncode, done.stderr, data) == (0, "", result_of(scenario(SMALL)))
    a = scores["A"]
    assert [a[key] for key in ("total", "compliance", "service", "profit", "risk")] == [15.9, 5.8, 5.1, 0.0, 5.0]
    assert a["figures"]["profit"] == {
        "pnl": "-3.00",
        "spread_earned": "77.00",
        "inventory": "-80.00",
        "forfeited": "42.00",
        "on_offer": "90.00",
        "overpaid": "20.00",
        "unhedged": "0.00",
        "needless": "5.00",
        "marked_out": "-23.00",
    }
    assert (a["rank"], a["person_percent"], a["mode"], a["assistance"]) == (3, 0, "practice", "guided")
    assert "09:45:15.000" in [moment["time"] for moment in a["moments"]]
    assert all(score["par"] == score["robot"]["total"] for score in scores.values())
    assert a["robot"]["figures"]["compliance"]["breaches"] == 0
    assert a["robot"]["total"] > 70
    assert (tmp_path / "new/r.html").exists()
    assert len(list((tmp_path / "t").iterdir())) == 8


def test_the_summary_and_bad_input(tmp_path):
    assert re.search(
        r"A +15.9 +5.8 +5.1 +0.0 +5.0 +-\$3.00 +- +-\n", pace("report", journal_of(tmp_path), "--no-robot").stdout
    )
    (tmp_path / "notes.txt").write_text("not a journal")
    done = pace("report", tmp_path / "notes.txt")
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "notes.txt" in done.stderr


def test_the_robot_plays_the_seed_and_the_stretch_that_the_trainee_did(tmp_path):
    floor = Floor(load("first-day"), seed=9, journal=tmp_path / "j.pace")  # its seat's own robot is the careful one
    floor.advance(at(10, 4))
    floor.close()
    report = read_report(tmp_path / "j.pace")
    assert report.robots["A"] == report.card("A")
    assert report.span == "10:00:00 to 10:04:00 (of 10:20:00)"


def test_par_is_the_careful_robot_in_that_seat_among_the_scenarios_own_rivals(tmp_path):
    played = shortened(load("classroom"), MINUTE)
    assert runs_for(played.setup, "ABDFL") == [["A", "D", "L"], ["B", "F"]]
    report = read_report(journal_of(tmp_path, played), robot=False)
    report.add_robots(["C"])
    assert report.robots == {"C": card_of(shortened(replace(played, seat="C"), MINUTE, "careful"), "C")}


def test_the_json_says_how_long_a_person_held_the_seat_and_on_what_terms(tmp_path):
    floor = Floor(scenario(SMALL), journal=tmp_path / "j.pace", policy=EXAM)
    floor.advance(at(9, 50))
    floor.take_seat("B")
    floor.advance(at(9, 50, 3))
    floor.leave_seat("B")
    floor.run()
    floor.close()
    b = read_report(tmp_path / "j.pace", robot=False).data()["scores"]["B"]
    assert (b["person_percent"], b["mode"], b["assistance"]) == (0.5, "exam", "unaided")
    assert b["total"] <= 1


@pytest.mark.parametrize("name", ["first-day", "two-cities"])
def test_a_seats_own_copy_of_the_journal_gives_the_same_card(tmp_path, name):
    played = shortened(load(name), 6 * MINUTE)
    journal, seat = journal_of(tmp_path, played), played.seat
    write_seat_copies(journal, {seat: tmp_path / "own.pace"})
    own = read_report(tmp_path / "own.pace")
    assert own.cards == [read_report(journal, robot=False).card(seat)]
    assert (own.seat_only, own.robots, own.no_robot) == (True, {}, "")


def test_execution_quality_by_type_and_size(tmp_path):
    others = """
09:52:00 FIRM buy 300 XYZ at 50.10 id limit
09:53:00 FIRM buy 2000 XYZ at 49.95 id near
09:53:01 FIRM cancel near
09:53:02 FIRM buy 100 XYZ at 49.80 id far
09:53:03 FIRM buy 50 XYZ id odd
09:53:04 FIRM short 100 XYZ at 50.10 id special
"""
    script = SMALL + others
    write_tables(read_report(journal_of(tmp_path, scenario(script)), robot=False), tmp_path)
    rows = {(row["type"], row["size"]): row for row in table(tmp_path / "quality.csv")}
    assert list(rows) == [
        ("market", "100-499"), ("market", "500-1999"), ("marketable limit", "100-499"),
        ("near-the-quote limit", "2000-4999"),
    ]  # fmt: skip
    # o1 was 2c better than its quote at receipt and o2 2c worse. o4 was never filled.
    expected = {
        "specialist": "A", "orders": "3", "shares": "2300", "executed_shares": "1600", "shares_0_9s": "1000",
        "shares_30_59s": "600", "effective_spread": "0.0900", "realized_spread": "0.0150", "improved_shares": "1000",
        "improved_amount": "0.0200", "improved_seconds": "5.0000", "at_quote_shares": "0", "outside_shares": "600",
        "outside_amount": "0.0200", "outside_seconds": "35.0000",
    }  # fmt: skip
    assert {key: rows["market", "500-1999"][key] for key in expected} == expected
    near = rows["near-the-quote limit", "2000-4999"]
    assert (near["cancelled_shares"], near["effective_spread"], near["outside_seconds"]) == ("2000", "", "")


def test_without_its_recording_a_journal_is_scored_and_says_why_it_has_no_robot(tmp_path):
    quotes = tmp_path / "quotes.csv"
    quotes.write_text("DATE,TIME,EX,SYMBOL,BID,BIDSIZ,OFR,OFRSIZ\n20030102,09:45:00,N,XYZ,50.00,100,50.10,100\n")
    script = "09:45:10 FIRM sell 1000 XYZ id o1\n09:45:12 A execute o1 at 50.01"
    (tmp_path / "trades.csv").write_text("DATE,TIME,EX,SYMBOL,PRICE,SIZE\n20030102,09:45:01,N,XYZ,50.00,100\n")
    recording = 'recording = { quotes = "quotes.csv", trades = "trades.csv" }'
    journal = journal_of(tmp_path, loads(scenario_text(script, security=recording), tmp_path))
    before = read_report(journal)
    quotes.unlink()
    after = read_report(journal)
    assert (list(before.robots), after.robots) == (["A", "B", "C"], {})
    assert after.card("A") == before.card("A")
    assert "no par" in after.data()["no_robot"]
    assert after.data()["scores"]["A"]["par"] is None
    assert "quotes.csv" in after.no_robot


def test_a_damaged_journal_is_reported_as_far_as_the_damage(tmp_path):
    journal = journal_of(tmp_path)
    with closing(sqlite3.connect(journal)) as db, db:
        db.execute("UPDATE batches SET data = x'00' WHERE time = ?", (at(9, 47, 40),))
    done = pace("report", journal, "--json", "--html", tmp_path / "r.html")
    data = json.loads(done.stdout)
    assert [trade["seller"] for trade in data["trades"]] == ["o1"]
    assert (done.returncode, data["scores"]["A"]["figures"]["compliance"]["breaches"]) == (0, 0)
    for said in (data["damage"], done.stderr, (tmp_path / "r.html").read_text("utf-8")):
        assert "is damaged: it is whole up to 09:47:" in said


def test_the_tables(tmp_path):
    write_tables(read_report(journal_of(tmp_path, scenario(SMALL + RECORDS))), tmp_path)

    def rows(name, *columns):
        return [tuple(row[column] for column in columns) for row in table(tmp_path / f"{name}.csv")]

    assert rows("trades", "time", "buyer", "shares", "price")[0] == ("09:45:15", "A", "1000", "50.02")
    assert rows("trades", "rule")[2] == ("Rule 229.05",)  # a bare 229.10 would lose its zero
    assert ("o4", "manual", "700", "") in rows("orders", "id", "status", "open", "average_price")
    assert rows("breaches", "by", "kind", "order") == [("A", "trade-through", "o2")]
    assert ("A", "2", "-3.00", "-80.00") in rows("scores", "seat", "formula", "pnl", "inventory")
    columns = list(table(tmp_path / "scores.csv")[0])
    assert [columns.index(name) for name in ("robot_total", "pnl", "average_lots", "drawdown")] == [8, 16, 20, 22]
    assert rows("layoffs", "specialist", "shares", "market", "sent") == [("A", "100", "NYSE", "by hand")]
    assert rows("exclusions", "market", "reason", "end") == [("BSE", '\'=SUM(1,2) café, "slow"', "09:52:30")]
    assert rows("awards", "allocated_by", "party", "shares", "how") == [
        ("FB", "B", "200", "crowd"),
        ("FB", "FB", "100", "cancelled"),
    ]


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "\r=1", "＝1", "a;=1", "a\n=1", '"=1']
)
def test_no_cell_is_a_formula_whatever_the_list_separator(tmp_path, text):
    write_csv(tmp_path / "t.csv", [text], [[text]])
    written = (tmp_path / "t.csv").read_bytes().decode("utf-8-sig")
    assert not [cell for cell in re.split("[,;\t\r\n]", written) if cell.lstrip(' "')[:1] in tuple("=+-@＝")]
    assert [*table(tmp_path / "t.csv")[0].values()][0].replace("'", "") == text  # noqa: RUF015


def test_numbers_stay_numbers(tmp_path):
    write_csv(tmp_path / "t.csv", ["a", "b", "c"], [[-3, Decimal("-0.50"), "trade-through"]])
    assert (tmp_path / "t.csv").read_bytes() == b'\xef\xbb\xbf"a","b","c"\r\n-3,-0.50,"trade-through"\r\n'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for name, value in attrs if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


def test_the_page_stands_alone_and_shows_a_title_as_text(tmp_path):
    title = "<img src=x> & <script>{{ 7 * 7 }}</script>"
    journal = journal_of(tmp_path, loads(scenario_text(SMALL).replace("A test", title)))
    write_html(read_report(journal), tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    assert {"svg", "polyline"} <= page.tags
    assert not {"img", "script", "link"} & page.tags
    assert all(address.startswith("#") for address in page.addresses)
    for shown in (title, "15.9", "+$77.00", "-$80.00", "a careful robot", "formula 2", "500-1999"):
        assert shown in page.text


def test_a_floor_with_no_length_can_be_reported(tmp_path):
    Floor(scenario(SMALL), journal=tmp_path / "j.pace").close()
    write_html(read_report(tmp_path / "j.pace"), tmp_path / "r.html")
    assert "No order waited for it" in Page(tmp_path / "r.html").text


def test_a_report_never_replaces_its_journal_and_names_what_it_cannot_write(tmp_path):
    journal = journal_of(tmp_path)
    report, before = read_report(journal, robot=False), journal.read_bytes()
    with pytest.raises(BadInput, match="the journal itself"):
        write_html(report, journal)
    with pytest.raises(BadInput, match="not a folder"):
        write_tables(report, journal)
    with pytest.raises(BadInput, match="not an ordinary file"):
        write_html(report, tmp_path)
    assert journal.read_bytes() == before


def test_a_table_that_fails_halfway_leaves_the_old_file_whole(tmp_path):
    def rows():
        yield [2]
        raise BadInput("the journal is damaged")

    file = tmp_path / "t.csv"
    write_csv(file, ["é"], [[1]])
    with pytest.raises(BadInput):
        write_csv(file, ["é"], rows())
    assert file.read_bytes() == '\ufeff"é"\r\n1\r\n'.encode()


def test_the_numbers_of_moments_at_one_time_stand_side_by_side():
    assert spread_out([300, 20, 300, 310], 17) == [300, 20, 317, 334]
