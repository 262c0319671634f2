"""Which rows play, when, and as whom."""

import datetime

import pytest

from terminal.engine.clock import MILLISECOND, SECOND, at
from terminal.engine.commands import AwayPrint, AwayQuote, Backdrop
from terminal.engine.prices import DOLLAR
from terminal.engine.setup import Security
from terminal.errors import BadInput
from terminal.recording import kept
from terminal.recording.layout import RowSource
from terminal.recording.playing import open_for
from tests.support.recordings import QUOTES, TRADES, busy_day, played, write

HEADINGS = "DT,EX,SYMBOL,TR_SCOND,SIZE,PRICE,TR_CORR\n"
EMPTY = AwayQuote("XYZ", 0, 0, 0, 0)


def prints(*rows):
    return HEADINGS + "".join(f"2018-01-23 09:5{place}:00,{row}\n" for place, row in enumerate(rows))


def test_rows_before_the_start_set_the_market_without_being_played(tmp_path):
    trades = prints("N,XYZ,,100,50.20,0", "N,XYZ,,100,49.90,0", "B,XYZ,,100,51,0", "B,XYZ,,200,50.5,0", "B,XYZ,,5,52,0")
    assert played(write(tmp_path, trades=trades), at(10), at(11)) == [
        (at(10), "NYSE", Backdrop("XYZ", 50_500_000, False, 49_900_000, 50_200_000, 49_900_000)),
        (at(10), "NYSE", AwayQuote("XYZ", 50_000_000, 1200, 50_100_000, 300)),
        (at(10), "BSE", AwayQuote("XYZ", 49_980_000, 100, 0, 0)),
    ]


@pytest.mark.parametrize(
    ("condition", "correction", "regular"),
    [
        *((condition, 0, True) for condition in ("", "@", "F", "@F  ", "E", "O", "6")),
        *((condition, 0, False) for condition in ("Z", "L", "4 B", "W", "T", "@FT ", "U", "N", "C", "R", "F I", "M")),
        *(("", correction, False) for correction in (7, 8)),
        ("", "01", True),
    ],
)
def test_only_regular_prints_count(tmp_path, condition, correction, regular):
    recording = write(tmp_path, trades=prints(f"N,XYZ,{condition},100,51,{correction}"))
    assert (at(9, 50), "NYSE", AwayPrint("XYZ", 100, 51 * DOLLAR, regular)) in played(recording)
    assert any(isinstance(action[2], Backdrop) for action in played(recording, at(10))) == regular


def test_rows_at_the_start_and_at_the_end_both_play(tmp_path):
    times = [action[0] for action in played(write(tmp_path), at(9, 45) + 250 * MILLISECOND, at(9, 45, 1))]
    assert times == [at(9, 45) + 250 * MILLISECOND, at(9, 45, 1), at(9, 45, 1)]


@pytest.mark.parametrize("after", [at(9, 31), at(9, 33, 20)])
def test_resuming_plays_just_what_is_left(tmp_path, after):
    recording = write(tmp_path, *busy_day(3000))
    whole = played(recording, at(9, 31))
    assert played(recording, at(9, 31), after=after) == [action for action in whole if action[0] > after]


def test_a_long_file_plays_every_row_in_order_even_if_one_is_out_of_place(tmp_path):
    quotes, trades = busy_day(9000)
    ordered = played(write(tmp_path, quotes, trades))
    assert len(ordered) == 9001 + 1800
    assert [action[0] for action in ordered] == sorted(action[0] for action in ordered)
    lines = quotes.splitlines(keepends=True)
    lines[7000], lines[7001] = lines[7001], lines[7000]
    (other := tmp_path / "other").mkdir()
    assert played(write(other, "".join(lines), trades)) == ordered


def test_a_quote_expires_only_if_asked(tmp_path):
    assert EMPTY not in [action[2] for action in played(write(tmp_path))]
    actions = played(write(tmp_path, stale_seconds=60), end=at(13, 5, 30))
    assert [action[:2] for action in actions if action[2] == EMPTY] == [
        (at(9, 46) + 250 * MILLISECOND, "NYSE"),
        (at(9, 46, 1), "BSE"),
    ]


def test_a_quote_that_expired_before_the_start_is_not_shown(tmp_path):
    actions = played(write(tmp_path, stale_seconds=60), at(9, 46) + SECOND // 2, at(9, 46) + SECOND // 2)
    assert [market for _, market, command in actions if isinstance(command, AwayQuote)] == ["BSE"]


def test_the_primary_alone(tmp_path):
    assert {action[1] for action in played(write(tmp_path, primary_only=True))} == {"NYSE"}


def test_a_recording_brings_its_markets_and_a_lone_one_is_the_primary(tmp_path):
    assert open_for(write(tmp_path), Security("XYZ", DOLLAR)).markets == ("NYSE", "BSE")
    lone = write(tmp_path, QUOTES.replace(",N,", ",B,"), HEADINGS)
    assert open_for(lone, Security("XYZ", DOLLAR, primary_market="AMEX")).markets == ("AMEX",)


def test_a_closing_quote_is_not_firm(tmp_path):
    assert not played(write(tmp_path, QUOTES.replace(",R,", ",C,")))[0][2].firm


def test_one_symbol_is_chosen_from_several(tmp_path):
    quotes = QUOTES.replace("XYZ", "AAA") + "2018-01-23 09:31:00,N,7,1,8,1,R,BRK B\n"
    trades = TRADES.replace("XYZ", "AAA") + "2018-01-23 13:06:00,N,CCC,,100,9,0\n"
    with pytest.raises(BadInput, match=r'has AAA and BRK\.B; choose one, as in symbol = "AAA"'):
        played(write(tmp_path, quotes, trades))
    assert len(played(write(tmp_path, quotes, trades, symbol="aaa"))) == 5
    only = [(at(9, 31), "NYSE", AwayQuote("XYZ", 7 * DOLLAR, 100, 8 * DOLLAR, 100))]
    assert played(write(tmp_path, quotes, trades, symbol="BRK-B")) == only


def test_one_day_is_chosen_from_several(tmp_path, caplog):
    quotes = QUOTES + "2018-01-24 09:31:00,N,7,1,8,1,R,XYZ\n"
    assert len(played(write(tmp_path, quotes))) == 5
    assert "holds 2 days; playing the first" in caplog.text
    trades = TRADES + "2018-01-24 09:32:00,N,XYZ,,100,7,0\n"
    second = played(write(tmp_path, quotes, trades, date=datetime.date(2018, 1, 24)))
    assert [action[0] for action in second] == [at(9, 31), at(9, 32)]
    with pytest.raises(BadInput, match="no rows for 2018-01-25; the file has 2018-01-23 and 2018-01-24"):
        played(write(tmp_path, quotes, date=datetime.date(2018, 1, 25)))


def test_dates_that_read_both_ways_must_be_settled(tmp_path):
    rows = "time,bid,ask,price\n01/02/2018 10:00:00,1,2,\n02/01/2018 11:00:00,1,2,\n"
    day = datetime.date(2018, 1, 2)
    with pytest.raises(BadInput, match="add date_order"):
        played(write(tmp_path, rows, None, date=day))
    assert played(write(tmp_path, rows, None, date=day, date_order="day-first"))[0][0] == at(11)


def test_a_file_with_no_rows_in_trading_hours_says_so(tmp_path, caplog):
    played(write(tmp_path, *(text.replace(" 09:", " 04:").replace(" 13:", " 18:") for text in (QUOTES, TRADES))))
    assert "no rows in trading hours (09:30 to 16:00): they run from 04:45:00 to 18:05:03" in caplog.text


def test_a_spoilt_row_is_skipped_and_reported(tmp_path, caplog):
    assert len(played(write(tmp_path, QUOTES.replace("49.98", "#REF!")))) == 4
    assert "day-quotes.csv, line 3: '#REF!' is not a price; the row was skipped" in caplog.text


@pytest.mark.parametrize(("limit", "readings"), [(kept.MAX_KEPT, [2, 4]), (1000, [4, 6])])
def test_a_file_is_read_once_if_its_cells_can_be_kept_and_plays_the_same(tmp_path, monkeypatch, limit, readings):
    opened, blocks = [], RowSource.blocks
    monkeypatch.setattr(RowSource, "blocks", lambda source: opened.append(source) or blocks(source))
    monkeypatch.setattr(kept, "MAX_KEPT", limit)
    recording = write(tmp_path, *busy_day(3000))
    first, counts = played(recording), [len(opened)]
    assert played(recording) == first and len(first) == 3601
    assert [*counts, len(opened)] == readings
