"""What a class looks back on after a round: its mistakes, moments that were played differently, and the market."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import median
from typing import Literal, NamedTuple, get_args

from terminal.course.faults import fault_title
from terminal.course.folder import Course
from terminal.course.gradebook import Gradebook, Weakness
from terminal.course.grading import attended_floors
from terminal.course.records import Placement, Round
from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND, show_time
from terminal.engine.prices import show_money, show_price
from terminal.engine.setup import Setup
from terminal.errors import BadInput
from terminal.floor.journal import JournalReader, TimelineMark
from terminal.progress import Progress
from terminal.review.decisions.decision import Decision, Review
from terminal.review.decisions.grades import GRADES
from terminal.review.decisions.reading import read_review
from terminal.review.decisions.wording import GRADE_NAMES
from terminal.review.wording import CAUSES
from terminal.view.seat import SeatView

MOST_MOMENTS = 5
_REVIEWING = 0.8  # of the progress bar
Verdict = Literal["breach", "worse", "plain"]
_VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
_FIRST_MOVES = {cmd.Stop: "Stopped it, then ", cmd.Its: "Sent it away, then ", cmd.Book: "Booked it, then "}
_OrderKey = tuple[int, str, str, int, str]  # the same in every heat, though its id may not be


class Play(NamedTuple):
    """One way in which a moment was played."""

    did: str
    remark: str
    verdict: Verdict
    trainees: tuple[int, ...]


class SharedMoment(NamedTuple):
    time: int
    symbol: str
    title: str
    setting: str
    plays: tuple[Play, ...]


class Quoted(NamedTuple):
    time: int
    bid: int
    offer: int


@dataclass
class Debrief:
    round: Round
    setup: Setup
    until: int
    present: int
    mistakes: list[Weakness]
    marks: dict[int, float]  # by trainee
    moments: list[SharedMoment] = field(default_factory=list)
    # The market is that of the first floor. Heats differ from it only by what their trainees did.
    quotes: dict[str, list[Quoted]] = field(default_factory=lambda: defaultdict(list))
    landmarks: list[TimelineMark] = field(default_factory=list)
    breaches: list[tuple[int, str]] = field(default_factory=list)  # the whole class's: when, and in which stock

    def tick(self, symbol: str) -> int:
        return next(each.tick for each in self.setup.securities if each.symbol == symbol)


@dataclass
class _Handling:
    """What one trainee did with one order that came to their manual-ex window."""

    trainee: int
    order: ev.OrderChanged  # as it arrived
    quoted: Quoted | None
    last: ev.OrderChanged
    breaches: set[str] = field(default_factory=set)
    decisions: list[Decision] = field(default_factory=list)  # the review's, about it

    @property
    def first_move(self) -> Decision | None:
        return next((each for each in self.decisions if each.played), None)

    @property
    def judgement(self) -> tuple[Verdict, str]:
        """By its worst decision."""
        if self.breaches:
            return "breach", " and ".join(sorted(self.breaches))
        if not (worst := max(self.decisions, key=lambda each: GRADES.index(each.grade), default=None)):
            return "plain", "Nothing to decide"
        if worst.is_poor:
            return "worse", f"{GRADE_NAMES[worst.grade]}: {CAUSES[worst.faults[0].cause][0].lower()}"
        return "plain", GRADE_NAMES[worst.grade]


def read_debrief(course: Course, number: int, progress: Progress | None = None) -> Debrief:
    """Of a hosted round that has been graded. Raises BadInput if none of its journals can be read."""
    floors = attended_floors(course, number)
    played, debrief = course.round(number), None
    reviews = _reviews(course, [each for floor in floors for each in floor], progress)
    present, mistakes = sum(map(len, floors)), _mistakes(reviews.values(), Gradebook(course).weaknesses(played))
    marks = {each.trainee: each.total for each in course.grades(number) if each.total is not None}
    handlings: dict[_OrderKey, list[_Handling]] = defaultdict(list)
    for done, placements in enumerate(floors):
        if progress:
            progress(_REVIEWING + (1 - _REVIEWING) * done / len(floors))
        try:
            reader = JournalReader(course.journal_of(placements[0]))
        except BadInput:
            continue  # its grade says why
        with reader:
            first = debrief is None
            debrief = debrief or Debrief(played, reader.setup, reader.last_time, present, mistakes, marks)
            if first:
                debrief.landmarks = [each for each in reader.marks() if each.kind in ("news", "injection")]
            seats = {each.seat: each.trainee for each in placements}
            for each in _follow(reader, seats, debrief, market=first):
                order, review = each.order, reviews.get(each.trainee)
                each.decisions = [x for x in review.decisions if x.subject.order == order.id] if review else []
                handlings[order.received, order.symbol, order.side, order.shares, order.sender].append(each)
            if played.kind == "floor":
                debrief.moments = _sharp_moves(reader, seats, debrief)
    if debrief is None:
        raise BadInput(f"Round {number} has no journal that a trainee took part in, so there is nothing to debrief.")
    if played.kind == "heats":
        moments = [_order_moment(each, debrief) for each in handlings.values() if len(each) > 1]
        debrief.moments = sorted(moments, key=_interest, reverse=True)[:MOST_MOMENTS]
    return debrief


def _reviews(course: Course, placements: list[Placement], progress: Progress | None) -> dict[int, Review]:
    """By trainee. Their own copy gives the review that they see, and is the quicker to read."""
    reviews = {}
    for done, each in enumerate(placements):
        if progress:
            progress(_REVIEWING * done / len(placements))
        own = course.replay_of(each)
        if each.role == "specialist":
            with suppress(BadInput):  # its grade says why
                reviews[each.trainee] = read_review(own if own.exists() else course.journal_of(each), each.seat)
    return reviews


def _mistakes(reviews: Iterable[Review], graded: list[Weakness]) -> list[Weakness]:
    """The reviews' poor decisions by cause. Breaches come from the grades, which tell their kinds apart."""
    counts: dict[str, list[int]] = defaultdict(list)
    for review in reviews:
        for cause, decisions in review.by_cause().items():
            counts[cause].append(len(decisions))
    found = [Weakness(cause, fault_title(cause), len(x), sum(x)) for cause, x in counts.items() if cause != "breach"]
    found += [each for each in graded if each.fault not in CAUSES]
    return sorted(found, key=lambda each: (-each.trainees, -each.times, each.title))


def _follow(reader: JournalReader, seats: dict[str, int], debrief: Debrief, *, market: bool) -> list[_Handling]:
    handlings: dict[str, _Handling] = {}
    quoted: dict[str, Quoted] = {}
    for event in reader.events():
        if type(event) is ev.NbboChanged and event.bid and event.offer:
            quoted[event.symbol] = Quoted(event.time, event.bid, event.offer)
            if market:
                debrief.quotes[event.symbol].append(quoted[event.symbol])
        elif type(event) is ev.OrderChanged and event.id in handlings:
            handlings[event.id].last = event
        elif type(event) is ev.OrderChanged and event.status == "manual" and event.holder in seats:
            handlings[event.id] = _Handling(seats[event.holder], event, quoted.get(event.symbol), event)
        elif type(event) is ev.Breached and event.by in seats:
            debrief.breaches.append((event.time, event.symbol))
            if event.order in handlings:
                handlings[event.order].breaches.add(event.kind)
    return list(handlings.values())


def _order_moment(handlings: list[_Handling], debrief: Debrief) -> SharedMoment:
    order, quoted = handlings[0].order, handlings[0].quoted
    tick = debrief.tick(order.symbol)
    alike: dict[tuple[Verdict, str, str], list[_Handling]] = defaultdict(list)
    for each in handlings:
        alike[*each.judgement, _what_was_done(each, tick)].append(each)
    plays = []
    for (verdict, remark, did), group in sorted(alike.items(), key=lambda x: (_VERDICTS.index(x[0][0]), -len(x[1]))):
        waits = [(each.last.time - each.order.time) / SECOND for each in group if each.last.status != "manual"]
        took = f"  ·  {median(waits):.0f} s" if waits and verdict != "breach" else ""
        plays.append(Play(did, remark + took, verdict, tuple(each.trainee for each in group)))
    limit = f" at {show_price(order.limit, tick)}" if order.limit else " at the market"
    market = f"{show_price(quoted.bid, tick)} bid, {show_price(quoted.offer, tick)} offered" if quoted else "no quote"
    title = f"{order.side.capitalize()} {order.open:,} {order.symbol}{limit}"
    setting = f"From {order.sender or 'another market'} at {show_time(order.time)}, with {market}"
    return SharedMoment(order.time, order.symbol, title, setting, tuple(plays))


def _what_was_done(handling: _Handling, tick: int) -> str:
    last, move = handling.last, handling.first_move
    fills = last.fills[len(handling.order.fills) :]
    prices = sorted({price for _, price in fills})
    if not fills:
        ending = {"cancelled": "it was cancelled", "booked": "it rested on the book"}.get(
            last.status, "it was never filled"
        )
    else:
        at = " to ".join(dict.fromkeys(show_price(price, tick) for price in (prices[0], prices[-1])))
        ending = f"filled {sum(shares for shares, _ in fills):,} at {at}"
    text = (_FIRST_MOVES.get(type(move.played), "") if move and move.played else "Left it, and ") + ending
    return text[0].upper() + text[1:]


def _interest(moment: SharedMoment) -> tuple[bool, int, int]:
    """Best is one that some got right and some wrong, and that many met."""
    verdicts = {play.verdict for play in moment.plays}
    return (
        len(verdicts) > 1,
        sum(len(x.trainees) * (1 + (x.verdict == "breach")) for x in moment.plays),
        len(moment.plays),
    )


def _sharp_moves(reader: JournalReader, seats: dict[str, int], debrief: Debrief) -> list[SharedMoment]:
    """On one floor no two trainees hold the same order, but those in one stock live through the same minute."""
    posts = [each for each in reader.setup.specialists if each.name in seats]
    minutes = []
    for symbol, quotes in debrief.quotes.items():
        if sum(symbol in each.symbols for each in posts) > 1:
            minutes.append((*_sharpest_minute(quotes), symbol))
    moments = []
    for _, begun, ended, symbol in sorted(minutes, reverse=True)[:MOST_MOMENTS]:
        before, after = reader.views_at(begun.time).seats, reader.views_at(begun.time + MINUTE).seats
        plays = []
        for name in (each.name for each in posts if symbol in each.symbols):
            gain = _profit(after[name], symbol) - _profit(before[name], symbol)
            did = f"{_stance(before[name].position(symbol)).capitalize()}, then {_stance(after[name].position(symbol))}"
            play = Play(did, f"{show_money(gain)} in that minute", "worse" if gain < 0 else "plain", (seats[name],))
            plays.append((gain, play))
        start, end = (show_price(each.bid, debrief.tick(symbol)) for each in (begun, ended))
        title, setting = f"{symbol} went from {start} to {end} bid", f"In the minute from {show_time(begun.time)}"
        moments.append(SharedMoment(begun.time, symbol, title, setting, tuple(play for _, play in sorted(plays))))
    return moments


def _sharpest_minute(quotes: list[Quoted]) -> tuple[float, Quoted, Quoted]:
    found, last = [], 0
    for begun in quotes:
        while last + 1 < len(quotes) and quotes[last + 1].time <= begun.time + MINUTE:
            last += 1
        found.append((abs(quotes[last].bid / begun.bid - 1), begun, quotes[last]))
    return max(found)


def _profit(view: SeatView, symbol: str) -> int:
    held = view.positions.get(symbol)
    return held.cash + held.shares * view.stock(symbol).mark if held else 0


def _stance(shares: int) -> str:
    return f"{'long' if shares > 0 else 'short'} {abs(shares):,}" if shares else "flat"
