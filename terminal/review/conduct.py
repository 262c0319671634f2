"""What one seat did with the orders that came its way."""

from collections import Counter
from typing import NamedTuple

from terminal.engine.events import Breached, LaidOff, OrderChanged, Traded
from terminal.engine.prices import SIGN, Side
from terminal.review.account import Account
from terminal.review.formula import WAIT, Figures, scale


class Wait(NamedTuple):
    """One spell of an order in the manual-ex window. The time that its stock was halted is left out."""

    order: OrderChanged  # as it arrived
    length: int
    handled: bool

    @property
    def neglect(self) -> float:
        return 0 if self.handled else 1 - scale(self.length, WAIT)


class Lapse(NamedTuple):
    """An order that went by, from the time of its arrival, with no word from the seat."""

    order: str
    time: int
    symbol: str
    side: Side
    shares: int
    in_crowd: bool


class Offence(NamedTuple):
    breach: Breached
    gain: int  # the spread that the trade earned
    arrived: int  # when the order came into its window


class Giveaway(NamedTuple):
    """A trade on the wrong side of the middle of the NBBO."""

    loss: int
    trade: Traded | LaidOff
    side: Side  # the seat's


class Conduct:
    def __init__(self, account: Account) -> None:
        self.account = account
        self.waits: list[Wait] = []
        self.worked: set[str] = set()  # orders that it executed in a timed window
        self.answered: set[str] = set()  # in the crowd
        self.called: set[str] = set()  # others' orders that it bid for
        self.openings = self.layoffs = 0
        self.lapsed: list[Lapse] = []
        self.offences: list[Offence] = []
        self.giveaways: list[Giveaway] = []
        self._fills: Counter[str] = Counter()
        self._latest = (0, "", 0)  # the time and order of its last trades, and what they earned

    def dealt(self, trade: Traded | LaidOff, side: Side, middle: int) -> None:
        """It traded for its own account."""
        account = self.account
        earned = SIGN[side] * trade.shares * (middle - trade.price)
        account.trades += 1
        account.spread_earned += earned
        if earned < 0:
            self.giveaways.append(Giveaway(-earned, trade, side))
        if isinstance(trade, LaidOff):
            self.layoffs += 1
        else:
            self._latest = (trade.time, trade.order, earned)
            if 0 < trade.bid < trade.offer:
                account.on_offer += trade.shares * (trade.offer - trade.bid) // 2

    def filled(self, trade: Traded, side: Side, took: int) -> None:
        """It filled a customer, who was on `side`."""
        fills, shares = self._fills, trade.shares
        fills["shares_filled"] += shares
        fills["share_time"] += shares * took
        if 0 < trade.bid < trade.offer:
            effective = SIGN[side] * (2 * trade.price - trade.bid - trade.offer)
            fills["shares_priced"] += shares
            fills["shares_improved"] += shares if effective < trade.offer - trade.bid else 0
            fills["effective"] += shares * effective
            fills["quoted"] += shares * (trade.offer - trade.bid)

    def breached(self, breach: Breached, arrived: int) -> None:
        time, order, earned = self._latest
        self._latest = (0, "", 0)  # one trade may break two rules, and forfeits its gain once
        self.offences.append(
            Offence(breach, max(0, earned) if (time, order) == (breach.time, breach.order) else 0, arrived)
        )

    def figures(self, now: int, waiting: list[Wait]) -> Figures:
        account, waits = self.account, self.waits + waiting
        spoilt = {offence.breach.order for offence in self.offences}
        clean = [wait for wait in waits if wait.order.id not in spoilt]
        timed = self.worked - spoilt - {wait.order.id for wait in waits}
        return Figures(
            breaches=len(self.offences),
            handled=sum(wait.handled for wait in clean) + len(timed) + len(self.answered),
            lapsed=sum(each.order not in spoilt for each in self.lapsed),
            answered=len(self.answered),
            unanswered=sum(each.in_crowd for each in self.lapsed),
            ventures=self.layoffs + self.openings + len(self.called),
            mishandled=len(spoilt),
            neglected=sum(wait.neglect for wait in clean),
            left=sum(wait.neglect > 0 for wait in clean),
            waits=len(waits),
            promptness=sum(scale(wait.length, WAIT) for wait in waits),
            waited=sum(wait.length for wait in waits),
            longest_wait=max((wait.length for wait in waits), default=0),
            trades=account.trades,
            spread_earned=account.spread_earned,
            inventory=account.profit - account.spread_earned,
            on_offer=account.on_offer,
            forfeited=sum(offence.gain for offence in self.offences),
            average_lots=account.average_lots(now),
            largest_lots=account.largest_lots(),
            drawdown=account.drawdown,
            **self._fills,
        )
