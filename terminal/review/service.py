"""What a seat did for the orders that came its way."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from terminal.engine.clock import show_length
from terminal.engine.events import Awarded, OrderChanged, Traded
from terminal.engine.prices import OTHER, SIGN, Side
from terminal.review.formula import NEGLECT, WAIT, scale
from terminal.review.moments import Fault
from terminal.view.board import StockBoard
from terminal.view.worth import Outlook, own_side, safe_shares


class Quotes(NamedTuple):
    """The market at one moment."""

    time: int
    bid: int  # of the NBBO
    offer: int
    away_bid: int
    away_offer: int
    bidding: tuple[str, ...]  # the specialists who are at the NBBO
    offering: tuple[str, ...]

    def side(self, side: Side) -> tuple[int, int, tuple[str, ...]]:
        """For the bid ("buy") or the offer: the best price, the away markets' best, and who here is at the best."""
        if side == "buy":
            return self.bid, self.away_bid, self.bidding
        return self.offer, self.away_offer, self.offering

    def price_without(self, seat: str, side: Side) -> int:
        """The best bid ("buy") or offer, leaving out a better one that this seat chose to show."""
        best, away, quoting = self.side(side)
        return (away if seat in quoting else 0) or best


def quotes_of(stock: StockBoard, now: int) -> Quotes:
    bid, offer, quotes = stock.nbbo.bid, stock.nbbo.offer, stock.quotes.values()
    bidding, offering = (each.by for each in quotes if each.bid == bid), (q.by for q in quotes if q.offer == offer)
    return Quotes(now, bid, offer, *stock.away_prices(), tuple(bidding), tuple(offering))


class ScoredTrade(NamedTuple):
    """A trade, with what the scorer saw of the market before it."""

    trade: Traded
    receipt: Quotes
    before: Quotes
    market: tuple[int, int]  # the middle and half the spread, which with no away market this very trade will move
    lowest_short: int
    took: int  # the time since receipt, less any halt
    in_manual: bool
    position: int  # its holder's, if the order was in a window

    @property
    def has_moved(self) -> bool:
        """Whether the away markets went the order's way while it waited."""
        then, now = (each.away_bid + each.away_offer for each in (self.receipt, self.before))
        return bool(then and now) and SIGN[self.trade.side] * (now - then) > 0

    def due(self, seat: str, order: OrderChanged | None) -> int:
        """The least that the seat could pay and still give the order the better of its quote at receipt and now."""
        return self._best(seat, order, (self.receipt, self.before))

    def owed(self, seat: str, order: OrderChanged) -> int:
        """The least that the rules let it pay. In manual-ex that is the market, unless more was promised."""
        promised = order.stopped_at or order.owed or order.origin == "its" or self.trade.by != seat
        return self.due(seat, order) if promised or not self.in_manual else self._best(seat, order, (self.before,))

    def _best(self, seat: str, order: OrderChanged | None, quotes: tuple[Quotes, ...]) -> int:
        side = OTHER[self.trade.side]
        prices = [each.price_without(seat, side) for each in quotes]
        prices += [order.limit, self.lowest_short if "short" in order.flags else 0] if order else []
        return max(filter(None, prices), key=lambda price: SIGN[side] * price, default=self.trade.price)


class Wait(NamedTuple):
    """One stay of an order in a seat's windows. The time that its stock was halted is left out."""

    order: OrderChanged  # as it arrived
    length: int
    in_manual: int | None  # how much of that was in manual-ex; None if it never got there
    handled: bool
    handed_over: bool = False  # to the robot, by leaving the seat, or to a reopening, by halting the stock

    @property
    def neglect(self) -> float:
        if self.handed_over:
            return 1
        return 0 if self.handled or self.in_manual is None else 1 - scale(self.length, NEGLECT)

    @property
    def is_slow(self) -> bool:
        return self.handed_over or self.length > WAIT[1]


class Service:
    def __init__(self, seat: str, least_auto_ex: int) -> None:
        self._seat, self._least_auto_ex = seat, least_auto_ex
        self.waits: list[Wait] = []
        self.tally: Counter[str] = Counter()
        self._orders = dict.fromkeys(("affordable", "afforded", "informed", "indulged"), 0.0)  # a part fill is a part
        self._calls = self._answered = 0
        self._queued: set[str] = set()
        self.charged: list[Fault] = []

    def filled(self, fill: ScoredTrade) -> None:
        """An order that it held was filled, by whomever."""
        trade, receipt, tally = fill.trade, fill.receipt, self.tally
        tally["shares_filled"] += trade.shares
        tally["share_time"] += trade.shares * fill.took
        if 0 < receipt.bid < receipt.offer:
            quoted = receipt.offer - receipt.bid
            effective = SIGN[trade.side] * (2 * trade.price - receipt.bid - receipt.offer)
            tally["shares_priced"] += trade.shares
            tally["shares_improved"] += trade.shares if effective < quoted else 0
            tally["effective"] += trade.shares * effective
            tally["quoted"] += trade.shares * quoted

    def priced(
        self, fill: ScoredTrade, order: OrderChanged, outlook: Outlook, stock: StockBoard, *, suspect: bool
    ) -> None:
        """A specialist took the other side of its order.

        An automatic fill shows no judgement either way, and what it costs is counted in money. The same goes for an
        informed order that the price has followed already. But API above the least auto-ex level improves blindly what
        the seat could have priced by hand. It need not have improved an order that it had no room for, or one from a
        firm that it had cause to suspect.
        """
        trade = fill.trade
        if trade.how in ("auto", "step-up", "odd-lot") or (trade.how == "api" and order.shares <= self._least_auto_ex):
            return
        due = fill.due(self._seat, order)
        improved, share = outlook.sign * (trade.price - due) > 0, trade.shares / order.shares
        if outlook.informed and not fill.has_moved:
            gave = own_side(self._seat, trade) and outlook.sign * (trade.price - fill.owed(self._seat, order)) > 0
            self._orders["informed"] += share
            self._orders["indulged"] += share if gave else 0
        has_room = outlook.sign * fill.position + order.open + trade.shares <= safe_shares(stock)
        raised = "short" in order.flags and due == fill.lowest_short  # the tick rule has improved it already
        if not outlook.can_improve(due) or not (improved or (has_room and not suspect and not raised)):
            return
        self._orders["affordable"] += share
        if improved:
            self._orders["afforded"] += share
            return
        text = (
            f"{order.sender}'s order {order.id}, to {order.side} {order.shares:,} {order.symbol}, got "
            f"{stock.show(trade.price)}. At {stock.show(due + outlook.sign * stock.tick)} it would still have paid."
        )
        self.charged.append(Fault("unimproved", share, trade.time, trade.symbol, order.id, text, fill.receipt.time))

    def executed(self, fill: ScoredTrade, *, ducked: bool) -> None:
        trade = fill.trade
        self.tally["shares_by_hand"] += trade.shares
        if ducked:
            self.tally["shares_ducked"] += trade.shares
            text = (
                f"Handed {trade.shares:,} {trade.symbol} to another specialist's quote, "
                "though this post was quoting the same price."
            )
            since = fill.receipt.time
            self.charged.append(Fault("ducked", trade.shares, trade.time, trade.symbol, trade.order, text, since))

    def queued(self, order: OrderChanged) -> None:
        """An order came in a halt that the seat had called, and so it will never have to price it."""
        if order.id not in self._queued:
            self._queued.add(order.id)
            self.waits.append(Wait(order, 0, None, handled=False, handed_over=True))

    def called(self, award: Awarded, asked: Quotes, stock: StockBoard) -> None:
        """An answer serves a call in the crowd if it is as good as the NBBO was at the call or is at the award."""
        order = award.situation
        side = OTHER[order.side]
        sign = SIGN[side]
        least = min(sign * (asked.bid if side == "buy" else asked.offer), sign * stock.nbbo.side(side)[0]) - stock.tick
        self._calls += 1
        if any(each.party == self._seat and sign * each.price >= least for each in order.responses):
            self._answered += 1
        else:
            text = (
                f"Order {award.id}, to {order.side} {order.shares:,} {award.symbol}, was put to the crowd and got "
                "no answer at the market from this post."
            )
            self.charged.append(Fault("slow", 1, asked.time, award.symbol, award.id, text, asked.time))

    def figures(self, waiting: Sequence[Wait], spoilt: Collection[str]) -> dict[str, float]:
        """`spoilt` are the orders on which it breached."""
        waits = [*self.waits, *waiting]
        clean = [wait for wait in waits if wait.order.id not in spoilt]
        manual = [wait.in_manual for wait in waits if wait.in_manual is not None]
        return {
            **self.tally,
            "handled": sum(wait.handled for wait in clean) + self._answered,
            "neglected": sum(wait.neglect for wait in clean),
            "left": sum(wait.neglect > 0 for wait in clean),
            "stays": len(waits) + self._calls,
            "promptness": sum(scale(wait.length, WAIT) for wait in waits) + self._answered,
            "waits": len(manual),
            "waited": sum(manual),
            "longest_wait": max(manual, default=0),
            **self._orders,
        }

    def faults(self, waiting: Sequence[Wait]) -> list[Fault]:
        return [*self.charged, *(slow_fault(wait) for wait in (*self.waits, *waiting) if wait.is_slow)]


def slow_fault(wait: Wait) -> Fault:
    order = wait.order
    window = "auto-ex" if wait.in_manual is None else "manual-ex"
    text = f"Order {order.id}, to {order.side} {order.open:,} {order.symbol}, "
    ending = " and was left to the robot." if wait.handed_over else "." if wait.handled else " and was left there."
    waited = f"waited {show_length(wait.length)} in {window}{ending}"
    text += "came in a halt that this post had called." if order.status == "waiting" else waited
    size = 1 - scale(wait.length, WAIT) + wait.neglect
    return Fault("slow", size, order.time, order.symbol, order.id, text, order.time)
