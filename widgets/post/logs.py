"""What has happened, newest first: the seat's trades, the tape and messages."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import islice
from typing import Generic, TypeVar

from terminal.engine import events as ev
from terminal.engine.clock import show_time
from terminal.engine.prices import SIGN, Side, is_fractional
from terminal.engine.setup import Setup
from terminal.explain.words import how_text
from terminal.view.mark_outs import firm_of
from terminal.view.worth import own_side
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.palettes import Tone
from widgets.kit.table import Table
from widgets.post.live import Live
from widgets.post.phrases import CHARACTERS, DID, against_quote, character_of, price_digits, symbol_digits
from widgets.post.post import Message, Post

_Entry = TypeVar("_Entry", bound=ev.Event)
_TIME = Column("Time", 8, mono=True)
_TAPE_ROWS = 50
_BRIEFS = {"protection": "by print", "print-through": "by print", "resting": "by print", "api": "API"}


class Log(Live, Table, Generic[_Entry]):
    """A row is made once for each event. Equal events can repeat, so a row's key is its event's identity."""

    def __init__(self, post: Post, name: str, columns: Sequence[Column], empty: str, *, explains: bool = True) -> None:
        super().__init__(name.capitalize(), columns, empty, selectable=explains, header=False, log=True)
        self.post = post
        self._made: dict[Hashable, tuple[_Entry, Row]] = {}
        self.setProperty("help_topic", name)
        self.set_row_size(23)
        self.picked.connect(self._explain)

    def show_entries(self, entries: Iterable[_Entry]) -> None:
        made = self._made
        self._made = {id(entry): made.get(id(entry)) or (entry, self.row(entry)) for entry in entries}
        self.set_rows(row for _, row in self._made.values())

    def row(self, entry: _Entry) -> Row:
        raise NotImplementedError

    def _explain(self, key: Hashable) -> None:
        entry = self._made[key][0]
        if isinstance(entry, ev.Traded | ev.LaidOff | Message):
            self.post.explain(entry)


class TradesLog(Log[ev.Traded | ev.LaidOff]):
    def __init__(self, post: Post) -> None:
        empty = "Your executions show here. Pick one to see why it was made."
        super().__init__(post, "trades", trade_columns(post.setup), empty)

    def stamp(self) -> Hashable:
        trades = self.post.view.trades
        return len(trades), id(trades[-1]) if trades else 0

    def refresh(self) -> None:
        self.show_entries(reversed(self.post.view.trades))

    def row(self, entry: ev.Traded | ev.LaidOff) -> Row:
        firm = firm_of(self.post.view, entry) if isinstance(entry, ev.Traded) else ""
        return trade_row(self.post, entry, firm, id(entry))


def trade_columns(setup: Setup) -> list[Column]:
    return [
        _TIME,
        Column("Did", 6),
        number("Shares", 6),
        Column("Stock", symbol_digits(setup) - 0.5),
        number("Price", price_digits(setup)),
        Column("How", 4.5, stretch=1, optional=True),
    ]


def trade_row(post: Post, entry: ev.Traded | ev.LaidOff, firm: str, key: Hashable) -> Row:
    stock = post.view.stock(entry.symbol)
    if isinstance(entry, ev.LaidOff):
        side: Side | None = entry.side
        way = "ITS to" if entry.electronic else "laid off on"
        how = Cell(f"{way} {entry.market}", "muted", brief=way.rpartition(" ")[0])
    else:
        side, how = own_side(post.view.seat, entry), _how(entry, stock.tick)
        if side and (character := character_of(post.setup, firm)) != "mixed":
            tone = how.tone if character == "retail" or how.tone == "bad" else CHARACTERS[character].tone
            how = how._replace(text=f"{firm}, {how.text}", tone=tone, brief=firm)
    did = Cell(DID[side], side) if side else Cell("Agent", "muted")
    cells = (Cell(show_time(entry.time), "muted"), did, f"{entry.shares:,}", entry.symbol, stock.show(entry.price))
    if post.view.robot_stood_in(entry.time):
        how = how._replace(text=f"Robot: {how.text}", tone="warn", brief="Robot")
    tip = how.text if side else f"{how.text}. An order that you held traded with another party."
    return Row(key, (*cells, how), tip=f"{show_time(entry.time)}: {tip}")


def _how(trade: ev.Traded, tick: int) -> Cell:
    side = trade.side
    quote = trade.bid if SIGN[side] < 0 else trade.offer
    words, tone = against_quote(side, trade.price, quote, tick)
    how, words = how_text(trade.how), words.removesuffix(" than the NBBO")
    if not trade.by or tone == "muted":
        return Cell(how, "muted", brief=_BRIEFS.get(trade.how) or how.partition(", ")[0])
    return Cell(f"{words}, {how}", tone, brief=words)


class TapeLog(Log[ev.Printed]):
    def __init__(self, post: Post) -> None:
        columns = [
            _TIME,
            Column("Market", 7, stretch=1),
            number("Shares", 6),
            number("Price", price_digits(post.setup) + (0 if is_fractional(post.traits.tick) else 2)),  # sub-pennies
            Column("Tick", 3, stretch=3),
        ]
        super().__init__(
            post, "tape", columns, "Every market's prints in the stock on screen show here.", explains=False
        )

    def stamp(self) -> Hashable:
        tape = self.post.stock.tape
        return self.post.symbol, id(tape[-1]) if tape else 0

    def refresh(self) -> None:
        self.show_entries(islice(reversed(self.post.stock.tape), _TAPE_ROWS))

    def row(self, entry: ev.Printed) -> Row:
        stock = self.post.view.stock(entry.symbol)
        tone: Tone = "text" if entry.regular else "muted"
        if entry.regular:
            tick = Cell(f"{'▲' if entry.uptick else '▼'} {entry.note}", "good" if entry.uptick else "bad")
        else:
            tick = Cell(entry.note or ("odd lot" if entry.shares < stock.lot else "not regular"), "muted")
        cells = (
            Cell(show_time(entry.time), "muted"),
            Cell(entry.market, tone, strong=entry.market == self.post.traits.exchange),
            Cell(f"{entry.shares:,}", tone),
            Cell(stock.show(entry.price), tone),
            tick,
        )
        tip = f"{'An up' if entry.uptick else 'A down'} tick" if entry.regular else "It does not move the last sale"
        return Row(id(entry), cells, tip=tip)


class MessagesLog(Log[Message]):
    def __init__(self, post: Post) -> None:
        empty = "Refusals, breaches and the exchange's notices show here."
        super().__init__(post, "messages", [_TIME, Column("Message", 20, stretch=1)], empty)

    def _sources(self) -> tuple[Sequence[Message], ...]:
        return self.post.view.board.bulletins, self.post.view.messages, self.post.breaches

    def stamp(self) -> Hashable:
        return tuple(id(source[-1]) if source else 0 for source in self._sources())

    def refresh(self) -> None:
        mine = ("", *self.post.view.symbols)
        messages = [
            each for source in self._sources() for each in source if isinstance(each, ev.Private) or each.symbol in mine
        ]
        self.show_entries(reversed(sorted(messages, key=lambda each: each.time)))  # noqa: C413 - ties go newest first

    def row(self, entry: Message) -> Row:
        text = self.post.words_for(entry)
        badge = "BREACH" if isinstance(entry, ev.Breached) else "REFUSED" if isinstance(entry, ev.Refusal) else ""
        message = Cell(text.removeprefix("Refused: "), badge=badge, badge_tone="bad" if badge == "BREACH" else "warn")
        return Row(id(entry), (Cell(show_time(entry.time), "muted"), message), tip=text)
