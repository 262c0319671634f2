"""Whether each specialist met a floor's goal. It is told beside the score, and adds nothing to it."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from terminal.engine import events as ev
from terminal.engine.clock import SECOND, show_time
from terminal.engine.prices import SIGN, Side, show_money
from terminal.engine.setup import Setup
from terminal.english import counted, listed
from terminal.floor.goal_terms import GoalTerms
from terminal.review.scorecard import Scorecard
from terminal.scenario.goal import Goal
from terminal.view.mark_outs import was_chosen
from terminal.view.worth import HEDGE_WITHIN

_GRACE = 10 * SECOND  # no seat can choose the orders that it must fill, so it has this long to lay them off


class GoalPart(NamedTuple):
    key: str  # of the [goal] table
    met: bool
    text: str


class GoalResult(NamedTuple):
    parts: tuple[GoalPart, ...]
    finished: bool

    @property
    def met(self) -> bool:
        return self.finished and all(part.met for part in self.parts)

    @property
    def text(self) -> str:
        verdict = "Goal met." if self.met else "Goal missed." if self.finished else "The goal so far:"
        return "  ".join([verdict, *(f"{'✓' if part.met else '✗'} {part.text}." for part in self.parts)])


@dataclass
class _Taken:
    """Shares from an order, which added to a position."""

    order: str
    time: int
    side: Side  # the seat's
    shares: int
    kept: int


class _Holding:
    """One seat's position in one stock, with its changes in the last seconds."""

    def __init__(self) -> None:
        self._changes = deque([(0, 0)])  # times and shares

    @property
    def shares(self) -> int:
        return self._changes[-1][1]

    def change(self, time: int, shares: int) -> None:
        self._changes.append((time, shares))

    def carried(self, now: int) -> int:
        """The part of it that has been held throughout the grace."""
        while len(self._changes) > 1 and self._changes[1][0] <= now - _GRACE:
            self._changes.popleft()
        held = [shares for _, shares in self._changes]
        return max(0, min(held)) + min(0, max(held))


class GoalJudge:
    """Give it every event of a floor, in order."""

    def __init__(self, setup: Setup, terms: GoalTerms) -> None:
        self._goal, self._insiders = terms.goal, terms.insiders
        self._half_time = (setup.start + setup.end) // 2
        self._news = list(reversed(terms.news))
        self._holdings: defaultdict[tuple[str, str], _Holding] = defaultdict(_Holding)  # by seat and symbol
        self._largest: dict[str, tuple[int, str]] = {}  # by seat: the shares, and of what
        self._at_news: dict[str, tuple[int, str]] = {}
        self._taken: defaultdict[tuple[str, str], list[_Taken]] = defaultdict(list)  # by seat and symbol
        self._informed: set[tuple[str, str]] = set()  # each insider's order, after a seat that saw who sent it

    def add(self, events: Iterable[ev.Event]) -> None:
        for event in events if self._goal != Goal() else ():
            while self._news and self._news[-1][0] <= event.time:
                time, symbol = self._news.pop()
                for (seat, held), holding in self._holdings.items():
                    if held == symbol:
                        _keep_larger(self._at_news, seat, holding.carried(time), f"{symbol} at {show_time(time)}")
            if type(event) is ev.PositionChanged:
                holding = self._holdings[event.to[0], event.symbol]
                _keep_larger(self._largest, event.to[0], holding.carried(event.time), event.symbol)
                holding.change(event.time, event.shares)
            elif type(event) is ev.OrderChanged and event.sender in self._insiders:
                self._informed.update((seat, event.id) for seat in event.to)
            elif type(event) is ev.Traded:
                self._traded(event)
            elif type(event) is ev.LaidOff:
                self._laid_off(event.to[0], event, event.side)

    def _traded(self, trade: ev.Traded) -> None:
        sides: tuple[tuple[str, Side], ...] = ((trade.buyer_account, "buy"), (trade.seller_account, "sell"))
        for seat, side in sides:
            if seat and side == trade.side:
                self._laid_off(seat, trade, side)
            elif seat and self._insiders and was_chosen(trade) and trade.time >= self._half_time:
                added = min(trade.shares, SIGN[side] * self._holdings[seat, trade.symbol].shares + trade.shares)
                if added > 0:
                    self._taken[seat, trade.symbol].append(_Taken(trade.order, trade.time, side, added, added))

    def _laid_off(self, seat: str, trade: ev.Traded | ev.LaidOff, side: Side) -> None:
        shares = trade.shares
        for each in self._taken[seat, trade.symbol]:
            if each.side != side and trade.time <= each.time + HEDGE_WITHIN and (seat, each.order) in self._informed:
                gone = min(shares, each.kept)
                each.kept, shares = each.kept - gone, shares - gone

    def result(self, card: Scorecard, until: int, *, finished: bool) -> GoalResult | None:
        """None if the floor has no goal."""
        for (seat, symbol), holding in self._holdings.items():
            if seat == card.seat:
                _keep_larger(self._largest, seat, holding.carried(until), symbol)
        parts = tuple(self._parts(card))
        return GoalResult(parts, finished) if parts else None

    def _parts(self, card: Scorecard) -> Iterator[GoalPart]:
        goal, seat, profit, left = self._goal, card.seat, card.figures.profit, card.figures.left
        if goal.insiders_laid_off is not None:
            yield self._insiders_part(seat, goal.insiders_laid_off)
        for key, most, found, what in (
            ("position", goal.position, self._largest, "Largest position carried"),
            ("position_at_news", goal.position_at_news, self._at_news, "Largest position carried into news"),
        ):
            if most is not None:
                shares, where = found.get(seat, (0, ""))
                held = f"{shares:+,} {where}" if shares else "none"
                yield GoalPart(key, abs(shares) <= most, f"{what}: {held} (at most {most:,})")
        if goal.unserved is not None:
            text = f"{counted(left, 'order')} left waiting (at most {goal.unserved:,})"
            yield GoalPart("unserved", left <= goal.unserved, text)
        if goal.profit is not None:
            text = f"P&L {show_money(profit)} (at least {show_money(goal.profit, plus='')})"
            yield GoalPart("profit", profit >= goal.profit, text)

    def _insiders_part(self, seat: str, least: int) -> GoalPart:
        every = (each for (name, _), some in self._taken.items() if name == seat for each in some)
        taken = [each for each in every if (seat, each.order) in self._informed]
        shares, kept = sum(each.shares for each in taken), sum(each.kept for each in taken)
        percent = 100 * (shares - kept) // shares if shares else 100
        text = (
            f"{listed(self._insiders, 'and') or 'No firm'} knew too much: in the second half, {percent}% of those "
            f"{shares:,} shares were laid off in time (at least {least}%)"
        )
        return GoalPart("insiders_laid_off", percent >= least, text)


def _keep_larger(found: dict[str, tuple[int, str]], seat: str, shares: int, where: str) -> None:
    if abs(shares) > abs(found.get(seat, (0, ""))[0]):
        found[seat] = (shares, where)
