"""Scorecards, built from a floor's events and from when people held its seats."""

from bisect import insort
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from terminal.engine import events as ev
from terminal.engine.prices import Side
from terminal.engine.setup import Setup
from terminal.floor.entries import Tenure
from terminal.review import formula
from terminal.review.account import Point
from terminal.review.conduct import Conduct
from terminal.review.market_made import best_prices, read_quote
from terminal.review.moments import Fault, Moment, costliest, priced
from terminal.review.ranking import ranked
from terminal.review.service import Quotes, ScoredTrade, Wait, quotes_of
from terminal.view.board import MOVES_MARK, Board
from terminal.view.seat import SeatView
from terminal.view.worth import middle_and_half_spread

_MOVE_THE_MARKET = frozenset({*MOVES_MARK, ev.SpecialistQuoted, ev.NbboChanged, ev.PhaseChanged})


@dataclass(frozen=True)
class Scorecard:
    seat: str
    figures: formula.Figures
    weights: Mapping[str, float]  # by part, adding up to 100
    breaches: Mapping[str, int]  # by kind
    moments: tuple[Moment, ...]
    curve: tuple[Point, ...]
    person: bool = False  # if a person ever held the seat, the card is of that time alone
    person_percent: float = 0
    hints: int = 0
    has_stock: bool = True

    @property
    def duty(self) -> float:
        return formula.duty(self.figures, self.weights)

    @property
    def points(self) -> dict[str, float]:
        """What each part adds to the total, to a tenth."""
        return {part: round(points, 1) for part, points in formula.points(self.figures, self.weights).items()}

    @property
    def total(self) -> float:
        return min(100.0, round(sum(self.points.values()), 1))


@dataclass
class _Stay:
    """An order in a window. The times are by its stock's trading clock."""

    order: ev.OrderChanged  # as it arrived
    receipt: Quotes
    began: int
    manual_since: int | None = None
    barred: bool = False  # a short sale that has no lawful price, and whose clock starts when it has one

    def wait(self, clock: int, *, handled: bool) -> Wait:
        self.began = clock if self.barred else self.began
        in_manual = None if self.manual_since is None else clock - max(self.manual_since, self.began)
        return Wait(self.order, clock - self.began, in_manual, handled)

    @property
    def is_owed_service(self) -> bool:
        return self.order.origin not in ("its", "oew")


class Scorer:
    """Give it every event of a floor, in order and in batches of any size; ask for cards at any time."""

    def __init__(
        self,
        setup: Setup,
        scoring: Mapping[str, float] | None = None,
        tenures: Iterable[Tenure] = (),
        *,
        seats: Collection[str] | None = None,
    ) -> None:
        """It is quicker if `seats` names the only cards that are wanted."""
        self.weights = formula.weights_of(scoring or {})
        self._board = board = Board(setup)
        names = [each.name for each in setup.specialists if seats is None or each.name in seats]
        self._views = {name: SeatView(setup, name, board) for name in names}
        self._marks = {symbol: stock.mark for symbol, stock in board.stocks.items()}
        self._halted: Counter[str] = Counter()  # by symbol, the length of the halts that are over
        self._seats = {seat: Conduct(view, self._marks, self._clock) for seat, view in self._views.items()}
        self._scored = dict(self._seats)  # less the seats whose person is away
        self._handovers: list[tuple[int, str, bool]] = []  # when, which seat, and whether it is taken
        self._stays: dict[str, _Stay] = {}
        self._shorts: dict[str, _Stay] = {}  # those of them that are short sales
        self._asked: dict[str, Quotes] = {}  # the market when each order was put to the crowd
        self._shown: dict[tuple[str, str], Quotes] = {}  # and when a seat first heard of an order at another post
        # What this instant has brought. An automatic trade is reported before its order is.
        self._changed: dict[str, None] = {}
        self._fills: dict[str, list[tuple[Conduct, ScoredTrade]]] = {}  # by order, until it is reported
        self._arrived: dict[str, int] = {}  # when each order that has just left a window came to it
        self._hints = Counter[str]()
        for tenure in tenures:
            self._hints[tenure.seat] += tenure.hints
            self.seat_taken(tenure.seat, tenure.start)
            self.seat_left(tenure.seat, tenure.end)

    @classmethod
    def from_snapshot(cls, setup: Setup, seat: str, snapshot: Iterable[ev.Event], time: int) -> "Scorer":
        """For one seat, from a view's snapshot of that time. Nothing that came before is held against it."""
        scorer = cls(setup, seats=[seat])
        scorer.add(snapshot)
        scorer.seat_taken(seat, max(time, setup.start))
        scorer._advance(max(time, setup.start))
        return scorer

    def seat_taken(self, seat: str, time: int) -> None:
        """Say so before adding the events of that time. It does no harm to say it again."""
        if (time + 1, seat, False) in self._handovers:
            self._handovers.remove((time + 1, seat, False))
        insort(self._handovers, (time, seat, True))

    def seat_left(self, seat: str, time: int) -> None:
        """What happens in that same instant is still the person's."""
        insort(self._handovers, (time + 1, seat, False))

    def add(self, events: Iterable[ev.Event]) -> None:
        board = self._board
        self._advance(board.now, settle=False)
        for event in events:
            if event.time > board.now:
                self._advance(event.time)
            if isinstance(event, ev.Private):
                self._add_private(event)
            elif event.symbol:
                if type(event) in _MOVE_THE_MARKET:
                    self._changed[event.symbol] = None
                    if type(event) is ev.PhaseChanged:
                        self._halted[event.symbol] = event.time - self._clock(event.symbol)
                elif type(event) is ev.CrowdCalled:
                    self._asked.setdefault(event.id, quotes_of(board.stocks[event.symbol], event.time))
                elif type(event) is ev.Awarded:
                    self._awarded(event)
                board.stocks[event.symbol].apply(event)

    def card(self, seat: str, now: int = 0) -> Scorecard:
        """A specialist's card as of `now`, or of the last event if that is later."""
        now, figures, moments = self._judged(seat, now)
        conduct, start = self._seats[seat], self._board.setup.start
        return Scorecard(
            seat,
            figures,
            self.weights,
            Counter(breach.kind for breach in conduct.breaches),
            costliest(moments),
            (*conduct.account.curve, Point(now, figures.spread_earned, figures.profit)),
            conduct.person,
            min(100.0, 100 * conduct.held(now) / (now - start) if now > start else 100) if conduct.person else 0,
            hints=self._hints[seat],
            has_stock=bool(conduct.markets),
        )

    def moments(self, seat: str, now: int = 0) -> list[Moment]:
        """Every moment at which the seat fell short, the costliest first."""
        return self._judged(seat, now)[2]

    def undone(self, seat: str, now: int = 0) -> list[Fault]:
        """The faults that time brings: orders that still wait, poor quotes, and shares that it kept."""
        self.reach(now)
        return self._seats[seat].undone(self._board.now, self._waiting(seat) if seat in self._scored else [])

    def charged(self, seat: str) -> list[Fault]:
        """The faults that its trades and breaches have brought."""
        return self._seats[seat].charged()

    def view(self, seat: str) -> SeatView:
        """What the seat knows, less the floor's bulletins."""
        return self._views[seat]

    def reach(self, time: int) -> None:
        """Move the clock on to a time before its events are added."""
        if time > self._board.now:
            self._advance(time)

    def ranking(self, now: int = 0) -> list[Scorecard]:
        """Every specialist's card, the best first."""
        cards = (self.card(seat, now) for seat in self._seats)
        return ranked(sorted(cards, key=lambda card: card.figures.breaches), {})

    def _judged(self, seat: str, now: int) -> tuple[int, formula.Figures, list[Moment]]:
        self._advance(now := max(now, self._board.now))
        conduct, waiting = self._seats[seat], self._waiting(seat) if seat in self._scored else []
        figures = conduct.figures(now, waiting)
        return now, figures, priced(conduct.faults(now, waiting), figures, self.weights, self._board.setup.start)

    def _waiting(self, seat: str) -> list[Wait]:
        return [wait for wait in self._in_windows(seat) if wait.is_slow]

    def _in_windows(self, seat: str) -> list[Wait]:
        stays = (stay for stay in self._stays.values() if stay.order.holder == seat and stay.is_owed_service)
        return [stay.wait(self._clock(stay.order.symbol), handled=False) for stay in stays]

    def _clock(self, symbol: str) -> int:
        """A clock that stands still while the stock cannot trade."""
        phase = self._board.stocks[symbol].phase
        return (self._board.now if phase.phase == "open" else phase.time) - self._halted[symbol]

    def _advance(self, time: int, *, settle: bool = True) -> None:
        board = self._board
        if settle:
            self._end_instant()
        while self._handovers and self._handovers[0][0] <= time:
            due, seat, taken = self._handovers.pop(0)
            board.now = max(board.now, due if taken else due - 1)
            if seat in self._seats:
                self._hand_over(seat, taken=taken)
        if time > board.now:
            for conduct in self._seats.values():
                conduct.settle(time)
            board.now = time

    def _hand_over(self, seat: str, *, taken: bool) -> None:
        conduct = self._seats[seat]
        conduct.settle(self._board.now)
        if taken == (conduct.person and seat in self._scored):
            return
        if not taken:
            self._scored.pop(seat).pause(self._in_windows(seat))
            return
        if conduct.person:
            conduct.resume()
        else:
            conduct = self._seats[seat] = Conduct(self._views[seat], self._marks, self._clock, person=True)
        self._scored[seat] = conduct
        for stay in self._stays.values():
            if stay.order.holder == seat:
                stay.began = self._clock(stay.order.symbol)
        for symbol in conduct.markets:
            self._read_market(symbol)

    def _end_instant(self) -> None:
        for symbol in self._changed:
            self._read_market(symbol)
        self._changed.clear()
        self._fills.clear()
        self._arrived.clear()

    def _read_market(self, symbol: str) -> None:
        stock, now, duties = self._board.stocks[symbol], self._board.now, self._board.setup.rules.duties
        self._remark(symbol)
        for stay in self._shorts.values() if duties else ():
            if stay.order.symbol == symbol:
                stay.began = self._clock(symbol) if stay.barred else stay.began
                stay.barred = 0 < stock.nbbo.offer < stock.lowest_short
        best = best_prices(stock)
        for specialist in stock.specialists:
            if conduct := self._scored.get(specialist.name):
                conduct.markets[symbol].update(now, read_quote(stock, specialist.name, best, duties=duties))

    def _remark(self, symbol: str) -> None:
        stock = self._board.stocks[symbol]
        mark = stock.mark
        if mark != self._marks[symbol]:
            self._marks[symbol] = mark
            for specialist in stock.specialists:
                conduct = self._scored.get(specialist.name)
                if conduct and (holding := conduct.account.holdings[symbol]).shares:
                    conduct.account.revalue(self._board.now, holding, mark)

    def _add_private(self, event: ev.Private) -> None:
        match event:
            case ev.OrderChanged():
                self._order_changed(event)
            case ev.Traded():
                self._traded(event)
                self._dealt(event.buyer_account, event, "buy")
                self._dealt(event.seller_account, event, "sell")
            case ev.Elsewhere() if event.shares and event.to[0] in self._scored:
                self._shown.setdefault(
                    (event.to[0], event.order), quotes_of(self._board.stocks[event.symbol], event.time)
                )
            case ev.LaidOff():
                self._dealt(event.to[0], event, event.side)
            case ev.PositionChanged() if conduct := self._scored.get(event.to[0]):
                conduct.moved(event)
            case ev.Breached() if conduct := self._scored.get(event.by):
                stay = self._stays.get(event.order)
                conduct.breached(event, stay.order.time if stay else self._arrived.get(event.order, 0))
        for seat in event.to:
            if view := self._views.get(seat):
                view.apply(event)  # type: ignore[arg-type]
        if type(event) is ev.OrderChanged:
            for conduct, fill in self._fills.pop(event.id, ()):
                conduct.judge(fill, event)

    def _traded(self, trade: ev.Traded) -> None:
        for conduct in filter(None, map(self._scored.get, trade.to)):
            fill = self._fill(trade)
            if conduct.sees_order(trade):
                self._fills.setdefault(trade.order, []).append((conduct, fill))
            else:
                shown = self._shown.get((conduct.view.seat, trade.order)) or self._asked.get(trade.order, fill.before)
                conduct.judge(fill._replace(receipt=shown), None)

    def _fill(self, trade: ev.Traded) -> ScoredTrade:
        stock, stay = self._board.stocks[trade.symbol], self._stays.get(trade.order)
        before = quotes_of(stock, trade.time)
        holder = self._views.get(stay.order.holder) if stay else None
        return ScoredTrade(
            trade,
            receipt=stay.receipt if stay else self._asked.get(trade.order, before),
            before=before,
            market=middle_and_half_spread(stock),
            lowest_short=stock.lowest_short,
            took=self._clock(trade.symbol) - stay.began if stay else 0,
            in_manual=stay is not None and stay.manual_since is not None,
            position=holder.position(trade.symbol) if holder else 0,
        )

    def _dealt(self, seat: str, trade: ev.Traded | ev.LaidOff, side: Side) -> None:
        if conduct := self._scored.get(seat):
            self._remark(trade.symbol)  # for quotes that came earlier in this instant
            conduct.dealt(trade, side)

    def _order_changed(self, order: ev.OrderChanged) -> None:
        if order.status in ev.WINDOWS:
            clock, stay = self._clock(order.symbol), self._stays.get(order.id)
            if stay is None:
                receipt = quotes_of(self._board.stocks[order.symbol], order.time)
                stay = self._stays[order.id] = _Stay(order, receipt, clock)
                if "short" in order.flags:
                    self._shorts[order.id], self._changed[order.symbol] = stay, None
            if order.status == "manual" and stay.manual_since is None:
                stay.manual_since = clock
        elif (order.status, order.reason) == ("waiting", "queued") and order.id not in self._stays:
            self._queued(order)
        elif stay := self._stays.pop(order.id, None):
            self._arrived[order.id] = stay.order.time
            self._shorts.pop(order.id, None)
            # The close fills a stopped order, and a sender may cancel or reprice one, with no help from its holder.
            filled = order.status == "filled" and order.time < self._board.setup.rules.closes
            if stay.is_owed_service and (conduct := self._scored.get(order.holder)):
                handled = filled or order.reason == "booked-by-hand"
                conduct.service.waits.append(stay.wait(self._clock(order.symbol), handled=handled))

    def _queued(self, order: ev.OrderChanged) -> None:
        conduct, stock = self._scored.get(order.holder), self._board.stocks[order.symbol]
        if conduct and order.origin in ("firm", "broker") and stock.is_halted_by(order.holder):
            conduct.service.queued(order)

    def _awarded(self, award: ev.Awarded) -> None:
        stock = self._board.stocks[award.symbol]
        asked = self._asked.get(award.id) or quotes_of(stock, award.time)
        for specialist in stock.specialists:
            if specialist.name != award.situation.broker and (conduct := self._scored.get(specialist.name)):
                conduct.service.called(award, asked, stock)
