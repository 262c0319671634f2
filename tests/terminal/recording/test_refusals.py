"""Any file gives a result or a message."""

import gzip
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from terminal.engine.clock import HOUR, show_time
from terminal.engine.commands import AwayPrint, AwayQuote
from terminal.errors import BadInput
from terminal.recording import unpacking
from terminal.recording.spec import Recording
from terminal.recording.stamps import read_even_stamps, read_plain_stamps, read_stamp, rises_plainly
from terminal.recording.survey import survey
from tests.support.recordings import QUOTES, TRADES, busy_day, played, write

REFUSED = {
    "the file is empty": (b"", TRADES),
    "no rows of quotes": (QUOTES.partition("\n")[0], TRADES),
    "not a text file": (bytes(range(256)) * 4, TRADES),
    "damaged or cut short": (gzip.compress(QUOTES.encode())[:-20], TRADES),
    "holds trades, but it is given as the quotes": (TRADES, QUOTES),
    "line 1: no column is known to hold the price": (QUOTES, TRADES.replace("PRICE", "KURS")),
    "line 1: no column is known to hold the bid": (QUOTES.replace("BID,", "GELD,"), TRADES),
    "the quotes are for XYZ, but these trades are for ABC": (QUOTES, TRADES.replace("XYZ", "ABC")),
    "line 2: '45:00.250' has lost its hour": (re.sub(r"2018-01-23 \d\d:", "", QUOTES), TRADES),
    "'MARS' is not a time zone": (re.sub(r"(\.\d{3}),", r"\1 Mars,", QUOTES), TRADES),
    "above the limit of \\$1,000,000": (re.sub(r"([NB]),[\d.]+", r"\1,2000000", QUOTES), TRADES),
    "line 5: the line is longer than the limit": (QUOTES + "x" * 200_000, TRADES),
    "limit of 1,000 columns": ("1," * 1001 + "\n", TRADES),
    "limit of 40 markets": (QUOTES + "".join(f"14:00:00,M{n},1,1,2,1,R,XYZ\n" for n in range(41)), TRADES),
    "must match row for row": ("5802300,7,5794000,40\n", "34200.5,4,11,60,5794000,1\n" * 4),
}
ODD_CELLS = ["", "NaN", "-1", "1e99", "1/0", "½", "0", '"', "99:99:99", "31/02/2018 10:00", "٣", ",", ";", "\n", "\0"]


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(tmp_path, cause):
    with pytest.raises(BadInput, match=cause) as refusal:
        played(write(tmp_path, *REFUSED[cause]))
    assert refusal.value.file.startswith(str(tmp_path))


def test_a_missing_file_and_a_folder(tmp_path):
    for path, cause in ((tmp_path / "gone.csv", "no such file"), (tmp_path, "a folder")):
        with pytest.raises(BadInput, match=cause):
            played(Recording(path, path))


def test_a_misspelt_heading_gets_the_nearest(tmp_path):
    with pytest.raises(BadInput, match="did you mean 'BIDSIZ'"):
        played(write(tmp_path, quote_columns={"bid_size": "BIDSIS"}))


def test_the_limit_on_size_holds_for_the_unpacked_file(tmp_path, monkeypatch):
    quotes, trades = busy_day(6000)
    monkeypatch.setattr(unpacking, "MAX_BYTES", len(quotes) // 2)
    monkeypatch.setattr(unpacking, "_JUDGED_AFTER", 1000)
    with pytest.raises(BadInput, match=r"over the limit of .* unpacked"):
        played(write(tmp_path, gzip.compress(quotes.encode()), trades))


@st.composite
def spoilt(draw, text):
    cells = re.split(r"([,\n])", text)
    for _ in range(draw(st.integers(0, 4))):
        cells[draw(st.integers(0, len(cells) - 1))] = draw(st.sampled_from(ODD_CELLS) | st.text(max_size=6))
    return "".join(cells)


def any_file(*texts):
    magic = st.sampled_from([b"", b"\x1f\x8b", b"PK\x03\x04", b"\xff\xfe"])
    return st.one_of(*map(spoilt, texts * 3), st.builds(bytes.__add__, magic, st.binary(max_size=60)))


@settings(max_examples=200)
@given(
    st.tuples(any_file(QUOTES), any_file(TRADES))
    | st.tuples(any_file("5802300,7,5794000,40\n" * 4), any_file("34200.5,4,11,60,5794000,1\n" * 4))
    | st.tuples(any_file("date,time,bid,ask,price\n" + "1990-11-01,093028,105.375,105.62,105.5\n" * 3), st.none())
)
def test_any_file_gives_sound_actions_or_a_message(tmp_path_factory, files):
    recording = write(tmp_path_factory.mktemp("any"), *files)
    with suppress(BadInput):
        survey(recording)
    with suppress(BadInput):
        actions = played(recording)
        assert [action[0] for action in actions] == sorted(action[0] for action in actions)
        for _, market, command in actions:
            assert market
            if isinstance(command, AwayQuote):
                assert (command.bid > 0, command.offer > 0) == (command.bid_size > 0, command.offer_size > 0)
            elif isinstance(command, AwayPrint):
                assert command.price > 0 and command.shares > 0


@given(st.lists(st.tuples(st.integers(0, 24 * HOUR - 1), st.sampled_from([0, 3, 3, 9]), st.booleans()), min_size=1))
def test_a_whole_column_of_times_reads_as_each_cell_does(stamps):
    cells = [
        (show_time(time) + f".{time % 10**9:09d}"[: places and places + 1]).removeprefix("0" * short)
        for time, places, short in stamps
    ]
    times = [read_stamp(cell, "seconds")[1] for cell in cells]
    assert read_plain_stamps(cells, "seconds") == (0, times, "")
    assert read_even_stamps(cells) in (None, (0, times, ""))
    assert times == sorted(times) or not rises_plainly(cells)


@pytest.mark.parametrize(
    ("middle", "rises"),
    [
        ("2018-01-02 09:45:10.500-05:00", True),
        ("2018-01-02 09:65:10.500-05:00", False),
        ("2018-01-02 09:45:70.500-05:00", False),
        ("2018-01-02 09:45:10.500-04:00", False),
        ("2018-01-02 09:45:10.5-05:00", False),
        ("2018-01-02 09:45:1x.500-05:00", False),
        ("2018-01-02 10:45:10.500-05:00", False),
    ],
)
def test_a_column_rises_plainly_only_if_every_time_between_its_ends_does(middle, rises):
    assert rises_plainly(["2018-01-02 09:30:00.000-05:00", middle, "2018-01-02 10:00:00.000-05:00"]) is rises
