"""Reviews one seat from a journal's events and that seat's commands, so a trainee's own copy is enough.

The first reading scores the floor and sets each command beside the careful robot's. The second goes back to each
fault that no command caused, for the first moment at which the robot would have acted.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter, itemgetter
from pathlib import Path

from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND
from terminal.errors import BadInput
from terminal.floor.journal import JournalEntry, JournalReader
from terminal.market.robots.choices import Move
from terminal.progress import Progress
from terminal.review.decisions import careful
from terminal.review.decisions.careful import Subject
from terminal.review.decisions.decision import Decision, Kind, Luck, NbboPoint, Review
from terminal.review.decisions.grades import POOR, grade_of, has_breach, with_foreseen, worst_first
from terminal.review.decisions.wording import situation_of, why_nothing
from terminal.review.formula import WAIT
from terminal.review.moments import IN_MONEY, Fault
from terminal.review.report import own_seats, scoring_of
from terminal.review.scorecard import Scorer
from terminal.view.board import MOVES_MARK
from terminal.view.firms import MARK_OUT
from terminal.view.seat import SeatView
from terminal.view.worth import HEDGE_WITHIN

_FIRST_READING = 0.7  # of the progress bar
_NOT_DECISIONS = (cmd.Tell, cmd.SubmitLayoffs)
_KINDS: dict[str, Kind] = {"position": "layoff", "quote": "quote", "election": "quote"}
_AUTOMATIC = ("auto", "api", "step-up", "odd-lot", "locked-in")
_WARNING = 5 * SECOND  # how long before a duty's breach the seat is put back


def read_review(journal: Path, seat: str = "", progress: Progress | None = None) -> Review:
    """Of the person who held the seat, or of its robot if nobody did. Raises BadInput if it is no specialist's."""
    report = progress or (lambda part: None)
    with JournalReader(journal) as reader:
        seat, setup = seat or own_seats(reader)[0], reader.setup
        if all(each.name != seat for each in setup.specialists):
            raise BadInput(f"only a specialist's decisions are reviewed, and {seat} is none", str(journal))
        if reader.heading.seat_only and seat != reader.heading.seat:
            raise BadInput(f"this copy holds only what {reader.heading.seat} saw", str(journal))
        reading = _Reading(reader, seat)
        for place, entry in numbered(reader.entries(progress=lambda part: report(part * _FIRST_READING))):
            reading.add(place, entry)
        undone = reading.blame(reader.last_time)
        later = reader.entries(progress=lambda part: report(_FIRST_READING + part * (1 - _FIRST_READING)))
        found = list(_left_undone(SeatView(setup, seat), later, undone))
        decisions = sorted([*reading.decisions, *found], key=attrgetter("time", "entry"))
        for decision in decisions:
            reading.finish(decision, reader.last_time)
        title, luck = setup.title or reader.name, reading.luck(reader.last_time)
        return Review(Path(journal), setup, title, seat, reader.last_time, decisions, reading.markets, luck)


def numbered(entries: Iterable[JournalEntry]) -> Iterator[tuple[int, JournalEntry]]:
    """Each with its place among those of its instant."""
    for _, instant in groupby(entries, attrgetter("time")):
        yield from enumerate(instant)


def _decision(view: SeatView, place: int, kind: Kind, subject: Subject, choice: Move | None) -> Decision:
    nbbo = view.stock(subject.symbol).nbbo if subject.symbol else None
    market = NbboPoint(view.now, nbbo.bid, nbbo.offer) if nbbo else NbboPoint(view.now, 0, 0)
    decision = Decision(
        view.now, place, kind, subject, situation_of(view, subject), market, view.position(subject.symbol)
    )
    decision.better, decision.reason = (choice.command, choice.why) if choice else (None, why_nothing(subject))
    return decision


def _lapse(event: ev.Private, seat: str) -> tuple[Subject, Fault] | None:
    """What ran out unanswered. The score has no points for these, but the careful robot answers them."""
    if isinstance(event, ev.OrderChanged) and event.reason == "its-expired" and event.holder == seat:
        subject, time = Subject("order", event.symbol, event.id), event.received
        text = f"{event.sender}'s commitment {event.id} ran out unanswered."
    elif isinstance(event, ev.Complaint) and event.outcome == "lapsed" and event.specialist == seat:
        subject, time = Subject("complaint", event.symbol, event.id), event.sent
        text = f"{event.market}'s complaint {event.id} ran out unanswered."
    else:
        return None
    return subject, Fault("slow", 1, time, event.symbol, event.id, text, time)


@dataclass
class _Undone:
    """Faults that no command caused, and the span in which the seat could have prevented them."""

    subject: Subject
    faults: list[Fault]
    since: int
    until: int
    unfilled: bool = False


class _Reading:
    def __init__(self, reader: JournalReader, seat: str) -> None:
        self._seat, self._tenures = seat, [each for each in reader.tenures() if each.seat == seat]
        self._scorer = Scorer(reader.setup, scoring_of(reader), self._tenures, seats=[seat])
        self._view = self._scorer.view(seat)
        self.decisions: list[Decision] = []
        self.markets: dict[str, list[NbboPoint]] = {symbol: [] for symbol in self._view.symbols}
        self._marks: dict[str, list[tuple[int, int]]] = {symbol: [] for symbol in self._view.symbols}
        self._same: set[int] = set()  # the ids of the decisions that came to what the robot does
        self._foreseen: dict[int, tuple[Fault, ...]] = {}  # by the decision's id
        self._traded: dict[int, int] = {}  # likewise, the signed shares
        self._blamed: set[int] = set()  # the ids of faults
        self._loose: list[tuple[Subject, Fault]] = []  # those that were charged with no command of the seat's
        self._lapses: list[tuple[Subject, Fault]] = []
        self._latest: dict[Subject, Decision] = {}
        self._stops: dict[str, Decision] = {}  # by order
        self._left: dict[str, ev.OrderChanged] = {}  # each order as it left its window
        self._points: dict[Fault, float] = {}

    def add(self, place: int, entry: JournalEntry) -> None:
        view, scorer, seat, events = self._view, self._scorer, self._seat, entry.events
        scorer.reach(entry.time)
        own = [event for event in events if isinstance(event, ev.Private) and seat in event.to]
        decision = self._decided(place, entry) if entry.actor == seat and entry.command else None
        for event in own:
            if type(event) is ev.OrderChanged and event.id in view.working and event.status not in ev.WINDOWS:
                self._left[event.id] = event
            if lapse := _lapse(event, seat):
                self._lapses += [lapse] if self._is_held(lapse[1].time, entry.time) else []
        scorer.add(events)
        self._follow_prices(entry)
        if decision:
            self._traded[id(decision)] = view.position(decision.subject.symbol) - decision.position
        dealt = any(isinstance(event, ev.Traded | ev.LaidOff | ev.Breached) for event in own)
        if dealt and self._is_held(entry.time, entry.time):
            for fault in scorer.charged(seat):
                if fault.time == entry.time and id(fault) not in self._blamed and fault.cause != "slow":
                    self._blamed.add(id(fault))
                    self._charge(fault, decision, own)

    def _is_held(self, since: int, until: int) -> bool:
        return not self._tenures or any(each.start <= since and until <= each.end for each in self._tenures)

    def _decided(self, place: int, entry: JournalEntry) -> Decision | None:
        command = entry.command
        refused = any(type(event) is ev.Refusal for event in entry.events)
        if command is None or refused or isinstance(command, _NOT_DECISIONS) or (self._tenures and not entry.by_person):
            return None
        compared = careful.compare(self._view, command)
        subject = compared.subject
        decision = _decision(self._view, place, _KINDS.get(subject.matter, "execution"), subject, compared.choice)
        decision.played, decision.worth = command, compared.worth
        decision.gain, decision.served = compared.gain, compared.served
        if compared.same:
            self._same.add(id(decision))
        if isinstance(command, cmd.Stop):
            self._stops[subject.order] = decision
        self._foreseen[id(decision)], self._latest[subject] = compared.faults, decision
        self.decisions.append(decision)
        return decision

    def _follow_prices(self, entry: JournalEntry) -> None:
        for event in entry.events:
            if type(event) is ev.NbboChanged and (shown := self.markets.get(event.symbol)) is not None:
                if not shown or shown[-1][1:] != (event.bid, event.offer):
                    shown.append(NbboPoint(entry.time, event.bid, event.offer))
            elif type(event) in MOVES_MARK and (marks := self._marks.get(event.symbol)) is not None:
                marks.append((entry.time, self._view.stock(event.symbol).mark))

    def _charge(self, fault: Fault, decision: Decision | None, events: Iterable[ev.Private]) -> None:
        """To the command that did it. A price that was promised beforehand is the fault of the promise."""
        trade = next((each for each in events if isinstance(each, ev.Traded) and each.order == fault.order), None)
        if trade and fault.cause in ("overpaid", "unimproved"):
            stop = self._stops.get(fault.order)
            if stop and fault.cause == "overpaid" and getattr(stop.played, "price", 0) == trade.price:
                decision = stop
            elif not decision and trade.how in _AUTOMATIC:
                subject = Subject("election" if trade.how in ("api", "step-up") else "quote", fault.symbol)
                decision = self._latest.get(Subject("shadow", fault.symbol, fault.order)) or self._latest.get(subject)
                if not decision or subject.matter == "election" or not self._foreseen[id(decision)]:
                    self._loose.append((subject, fault))
                    return
            elif not decision:
                elsewhere = (Subject(matter, fault.symbol, fault.order) for matter in ("crowd", "shadow"))
                decision = next(filter(None, map(self._latest.get, elsewhere)), None)
        if decision:
            decision.faults.append(fault)
        else:
            self._loose.append((careful.subject_of_fault(self._view, fault), fault))

    def blame(self, end: int) -> list[_Undone]:
        """Give each poor spell of quoting to the command that began it, and return all that is no command's fault."""
        moments = self._scorer.moments(self._seat, end)
        points: Counter[Fault] = Counter()
        alike = Counter(moment.fault for moment in moments)
        for moment in moments:
            if moment.fault:
                points[moment.fault] += moment.points / alike[moment.fault]  # type: ignore[assignment]
        self._points = dict(points)
        quotes = {(each.time, each.subject.symbol): each for each in self.decisions if each.subject.matter == "quote"}
        loose = [*self._loose, *self._lapses]
        for fault in (moment.fault for moment in moments):
            if fault is None or id(fault) in self._blamed:
                continue
            quote = quotes.get((fault.time, fault.symbol)) if fault.cause == "quote" else None
            if quote and id(quote) not in self._same:
                quote.faults.append(fault)
            else:
                loose.append((careful.subject_of_fault(self._view, fault), fault))
        return [each for each in self._grouped(loose, end) if grade_of(each.faults) in POOR]

    def _grouped(self, loose: list[tuple[Subject, Fault]], end: int) -> Iterator[_Undone]:
        """One for each order and each stock's elections, and one for each other fault."""
        groups: defaultdict[tuple[Subject, int], list[Fault]] = defaultdict(list)
        for subject, fault in loose:
            groups[subject, 0 if subject.order or subject.matter == "election" else fault.time].append(fault)
        for (subject, _), faults in groups.items():
            first = worst_first(faults)[0] if subject.order else min(faults, key=attrgetter("time"))
            since, until = first.time, first.time + MINUTE
            if first.cause == "slow" and subject.matter == "order":
                left = self._left.get(subject.order)
                until = (left.time if left else end) - WAIT[1]
            elif first.cause in ("unhedged", "quote"):
                until = since + (HEDGE_WITHIN if first.cause == "unhedged" else round(first.size) - WAIT[1])
            elif first.cause not in ("slow", "position"):
                since, until = max(first.since, first.time - _WARNING), first.time
            taken = max((each.start for each in self._tenures if each.start <= max(since, until)), default=0)
            left = self._left.get(subject.order)
            yield _Undone(subject, faults, max(since, min(taken, until)), until, not left or left.status != "filled")

    def luck(self, end: int) -> int:
        return self._scorer.card(self._seat, end).figures.in_cents[2]

    def finish(self, decision: Decision, end: int) -> None:
        """Its grade, its cost and its luck."""
        key, faults = id(decision), decision.faults
        decision.points = sum(self._points.get(fault, 0) for fault in faults)
        faults = with_foreseen(faults, self._foreseen.get(key, ()))
        decision.faults = worst_first(faults)
        # Where the robot does the same, no better move is known.
        decision.grade = "best" if key in self._same and not has_breach(faults) else grade_of(faults)
        if given := round(sum(each.size for each in faults if each.cause in IN_MONEY)):
            decision.gain = given
            decision.served = -given if decision.served < 0 else decision.served
        held = decision.position if decision.kind == "undone" and decision.subject.matter == "position" else 0
        if (shares := self._traded.get(key) or held) and (marks := self._marks.get(decision.subject.symbol)):
            later = min(decision.time + MARK_OUT, end)
            before, after = (
                marks[max(0, bisect_right(marks, time, key=itemgetter(0)) - 1)][1] for time in (decision.time, later)
            )
            decision.luck = Luck(shares, after - before, later - decision.time)


def _left_undone(view: SeatView, entries: Iterable[JournalEntry], undone: list[_Undone]) -> Iterator[Decision]:
    """What the robot had no move for is not held against the seat."""
    coming = sorted(undone, key=attrgetter("since"), reverse=True)
    due: list[_Undone] = []
    for time, instant in groupby(entries, attrgetter("time")):
        if not coming and not due:
            return
        if coming and coming[-1].since < time:  # it falls between two instants
            view.board.now = max(view.now, coming[-1].since)
            yield from _look(view, 1 << 30, coming, due)
        view.board.now, place = time, 0
        for place, entry in enumerate(instant, 1):  # noqa: B007
            for event in entry.events:
                if ev.reaches(event, view.seat):
                    view.apply(event)
        if due or (coming and coming[-1].since <= time):
            yield from _look(view, place, coming, due)


def _look(view: SeatView, place: int, coming: list[_Undone], due: list[_Undone]) -> Iterator[Decision]:
    while coming and coming[-1].since <= view.now:
        due.append(coming.pop())
    for each in list(due):
        choice = careful.careful_choice(view, each.subject) if view.now <= each.until else None
        breached = view.now >= each.until and has_breach(each.faults)
        if choice or view.now >= each.until:
            due.remove(each)
        if choice or breached:
            decision = _decision(view, place, "undone", each.subject, choice)
            decision.faults = each.faults
            if choice and (each.unfilled or not each.subject.order):
                decision.gain = choice.worth
            yield decision
