"""The chosen rows of a recording in time order, a batch at a time."""

import sqlite3
from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import compress, repeat
from operator import itemgetter

import msgspec
from msgspec.structs import replace

from terminal.engine.clock import SECOND
from terminal.engine.commands import AwayPrint, AwayQuote, Halt, Open
from terminal.engine.prices import nearest_tick
from terminal.engine.setup import OFFICIAL, Security
from terminal.errors import BadInput
from terminal.progress import Progress
from terminal.recording.choosing import ChosenRows, RowChoice
from terminal.recording.keys import RowKeys
from terminal.recording.rows import Row, RowReader, Skips

Batches = Generator[list[Row]]  # none of them empty
TIME = itemgetter(0)
_BATCH = 1000


def _read(part: ChosenRows, security: Security, size_unit: int, skips: Skips, progress: Progress) -> Batches:
    source = part.index.source
    keys, commands = RowKeys(source), RowReader(source, security.symbol, security.tick, size_unit, skips)
    first = min((run.first_line for run in part.runs.values()), default=0)
    last = max((run.last_line for run in part.runs.values()), default=0)
    renamed = any(part.actors.get(market) != market for run in part.runs.values() for market in run.markets)
    with closing(part.index.kept.take() or source.blocks()) as blocks:
        for block in blocks:
            progress(block.done)
            if not block.lines or block.lines[-1] < first:
                continue
            if block.lines[0] > last:
                return
            if not part.is_whole:
                block = block.only([symbol == part.symbol for symbol in keys.symbols(block)])
            block, days, times = keys.stamps(block, Skips())  # the index has the tally of these
            markets = keys.markets(block)
            if renamed:
                markets = list(map(part.actors.get, markets, repeat("")))
            if not (part.is_whole and all(markets)):
                keep = [market and day in part.runs for market, day in zip(markets, days, strict=True)]
                if "" not in part.actors:
                    for line, market in zip(block.lines, keys.markets(block), strict=True):
                        if not market:
                            skips.add("no market", source.table.name, line, "the market is missing")
                block, times, markets = block.only(keep), list(compress(times, keep)), list(compress(markets, keep))
            if rows := commands.read(block, times, markets):
                yield rows


def _sorted(batches: Batches, newest_first: bool, file: str) -> Batches:
    """Sort in a temporary database, which spills to disk, so that memory stays constant."""
    decode = msgspec.msgpack.Decoder(Row).decode
    try:
        with closing(sqlite3.connect("", check_same_thread=False)) as store:
            store.execute("CREATE TABLE rows (time INTEGER, row BLOB)")
            for rows in batches:
                store.executemany("INSERT INTO rows VALUES (?, ?)", ((r[0], msgspec.msgpack.encode(r)) for r in rows))
            cursor = store.execute("SELECT row FROM rows ORDER BY time, rowid * ?", (-1 if newest_first else 1,))
            while found := cursor.fetchmany(_BATCH):
                yield [decode(row) for (row,) in found]
    except sqlite3.Error as error:
        raise BadInput(f"the rows are out of time order, and sorting them failed ({error})", file) from None


def _merged(quotes: Iterator[list[Row]], trades: Iterator[list[Row]]) -> Batches:
    """At one time, quotes come before trades."""
    left, right = next(quotes, []), next(trades, [])
    while left and right:
        if left[-1][0] <= right[-1][0]:
            cut = bisect_left(right, left[-1][0], key=TIME)
            yield sorted(left + right[:cut], key=TIME)
            left, right = next(quotes, []), right[cut:]
        else:
            cut = bisect_right(left, right[-1][0], key=TIME)
            yield sorted(left[:cut] + right, key=TIME)
            left, right = left[cut:], next(trades, [])
    if left or right:
        yield left or right
        yield from quotes if left else trades


def _with_both_sides(stream: Batches) -> Batches:
    """Where a row gives one side, the other stands as it was."""
    last = AwayQuote("", 0, 0, 0, 0)
    with closing(stream):
        for rows in stream:
            for at, (time, market, quote) in enumerate(rows):
                if isinstance(quote, AwayQuote):
                    bid = quote if quote.bid or not quote.offer else last
                    offer = quote if quote.offer or not quote.bid else last
                    last = AwayQuote(quote.symbol, bid.bid, bid.bid_size, offer.offer, offer.offer_size, quote.firm)
                    rows[at] = time, market, last
            yield rows


def _with_halts(stream: Batches, security: Security) -> Batches:
    """An official halts and reopens the stock with its market, whose quotes are not firm meanwhile.

    It reopens at the auction's cross if there is one, or else in the middle of the quote.
    """
    halted, cross, quote = False, 0, AwayQuote(security.symbol, 0, 0, 0, 0)
    with closing(stream):
        for rows in stream:
            batch: list[Row] = []
            for at, (time, market, command) in enumerate(rows):
                if isinstance(command, AwayQuote):
                    quote = command
                    batch.append((time, market, replace(quote, firm=False) if halted else quote))
                elif isinstance(command, AwayPrint):
                    cross = command.price if halted else 0
                    batch.append(rows[at])
                elif isinstance(command, Halt) and not halted:
                    halted = True
                    batch.append((time, OFFICIAL, command))
                elif isinstance(command, Open) and halted:
                    halted = False
                    soon = rows[at : bisect_right(rows, time + SECOND, key=TIME)]
                    cross = cross or next((each.price for _, _, each in soon if isinstance(each, AwayPrint)), 0)
                    price = nearest_tick(cross or middle(quote) or security.previous_close, security.tick)
                    batch += [(time, market, quote), (time, OFFICIAL, Open(security.symbol, price))]
            if batch:
                yield batch


def middle(quote: AwayQuote) -> int:
    """0 unless it has both sides."""
    return quote.bid and quote.offer and (quote.bid + quote.offer) // 2


def batches(choice: RowChoice, security: Security, size_unit: int, skips: Skips, progress: Progress) -> Batches:
    done = [0.0] * len(choice.parts)

    def opened(number: int, part: ChosenRows) -> Batches:
        def moved(share: float) -> None:
            done[number] = share
            progress(sum(done) / len(done))

        rows, source = _read(part, security, size_unit, skips, moved), part.index.source
        runs = part.runs.values()
        if source.bar_length or len(runs) > 1 or any(run.falls for run in runs):
            rows = _sorted(rows, not any(run.rises for run in runs), source.table.name)
        if source.quotes and source.quotes.vendor.one_side_a_row:
            rows = _with_both_sides(rows)
        return _with_halts(rows, security) if source.trades and source.trades.is_lobster else rows

    streams = [opened(number, part) for number, part in enumerate(choice.parts)]
    try:
        yield from streams[0] if len(streams) == 1 else _merged(*streams)
    finally:
        for stream in streams:
            stream.close()


def expiring(stream: Batches, life: int, symbol: str) -> Batches:
    """Add an empty quote for each market that has not quoted again within `life`."""
    empty = AwayQuote(symbol, 0, 0, 0, 0)
    due: dict[str, int] = {}  # soonest first
    soonest = 0
    with closing(stream):
        for rows in stream:
            batch: list[Row] = []
            for row in rows:
                time, market, command = row
                if time > soonest:
                    for stale in [name for name, end in due.items() if end < time]:
                        batch.append((due.pop(stale), stale, empty))
                    soonest = next(iter(due.values()), time + life)
                batch.append(row)
                if isinstance(command, AwayQuote):
                    due.pop(market, 0)
                    if command.bid or command.offer:
                        due[market] = time + life
            yield batch
    if due:
        yield [(end, market, empty) for market, end in due.items()]
