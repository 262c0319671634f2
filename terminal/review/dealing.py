"""What a seat gave away in its own trades, judged by what it could know when it made them."""

from collections import Counter
from dataclasses import dataclass

from terminal.engine.clock import MILLISECOND, MINUTE
from terminal.engine.events import LaidOff, Traded
from terminal.engine.prices import OTHER, SIGN, Side
from terminal.review.formula import LARGEST_SLIP, LEAST_AT_STAKE
from terminal.review.moments import Cause, Fault, dollars
from terminal.view.board import StockBoard
from terminal.view.firms import is_suspect
from terminal.view.layoffs import best_layoff
from terminal.view.mark_outs import order_of
from terminal.view.seat import SeatView
from terminal.view.worth import HEDGE_WITHIN, Outlook, informed_shares, layoff_reach, middle_and_half_spread

_VERBS: dict[Side, str] = {"buy": "Bought", "sell": "Sold"}
_LOOKS_EVERY = 100 * MILLISECOND  # for a layoff. Looking at every quote would hold up the coach's window.
_STILL_MOVING = 2 * MINUTE  # after an informed order, for as long as the move to come is worth a layoff's cost


@dataclass
class _Taken:
    """Shares that it has reason to lay off."""

    trade: Traded
    side: Side  # the seat's
    shares: int  # that it has not laid off
    loss: int = 0  # for each share, by keeping it rather than laying it off
    held: int = 0  # of those, what other orders have not taken off its hands either
    most_held: int = 0
    barred: int = 0  # for how much of its time no layoff could be made


class Dealing:
    def __init__(self, view: SeatView) -> None:
        self._view = view
        self.tally: Counter[str] = Counter()
        self.faults: list[Fault] = []
        self.kept = 0.0  # informed orders, of `tally["to_lay_off"]`; a part kept is a part
        self.unhedged: list[_Taken] = []  # from informed orders, while there is still time to lay them off
        self._excused: list[_Taken] = []  # kept too long, from a suspect firm, or forced on it

    def took_order(self, trade: Traded, side: Side, outlook: Outlook, due: int, since: int) -> None:
        """It took the other side of an order. `due` is the least that it had to pay."""
        stock = self._view.stock(trade.symbol)
        self.tally["on_offer"] += trade.shares * outlook.half_spread
        self.tally["at_stake"] += trade.shares * max(outlook.tick, outlook.half_spread // 4)
        if loss := trade.shares * outlook.overpaid(trade.price, due):
            why = "an order that knew more" if outlook.informed else "more than the order could earn back"
            text = (
                f"{_deal(stock, trade, side)} when {stock.show(due)} would have done: "
                f"{dollars(loss)} {'to ' if outlook.informed else ''}{why}."
            )
            self._charge("overpaid", loss, trade, text, since)
        if outlook.informed:
            # An odd lot cannot be laid off, but the pieces of one order add up.
            if not (taken := next((each for each in self.unhedged if each.trade.order == trade.order), None)):
                self.unhedged.append(taken := _Taken(trade, side, 0, outlook.move - outlook.half_spread))
            taken.shares, taken.held = taken.shares + trade.shares, taken.held + trade.shares
        elif (order := order_of(self._view, trade)) and is_suspect(self._view, order.sender):
            self.excuse(trade, side)

    def excuse(self, trade: Traded, side: Side) -> None:
        """No layoff of these shares is asked, and none is waste."""
        self._excused.append(_Taken(trade, side, trade.shares))

    def laid_off(self, trade: Traded | LaidOff, side: Side, spare: int) -> None:
        """It paid the spread itself. `spare` is how much of its position it had reason to be rid of."""
        stock, hedged = self._view.stock(trade.symbol), 0
        self._excused = [each for each in self._excused if each.trade.time + _STILL_MOVING >= trade.time]
        for each in (*self.unhedged, *self._excused):
            if each.trade.symbol == trade.symbol and each.side != side:
                shares = min(each.shares, trade.shares - hedged)
                each.shares, hedged = each.shares - shares, hedged + shares
        # A firm's record may have turned since the fill.
        fresh = informed_shares(self._view, stock).shares if SIGN[side] * self._view.position(stock.symbol) < 0 else 0
        middle = middle_and_half_spread(stock)[0]
        paid, needed = SIGN[side] * (trade.price - middle), min(trade.shares, max(hedged, fresh) + spare)
        needless, dear = (trade.shares - needed) * max(0, paid), needed * max(0, paid - layoff_reach(stock))
        if needless + dear:
            where = f" on {trade.market}" if isinstance(trade, LaidOff) else ""
            why = "to shed shares that were no risk" if needless >= dear else "by reaching too far beyond the quote"
            text = f"{_deal(stock, trade, side)}{where}, paying {dollars(needless + dear)} {why}."
            self._charge("needless", needless + dear, trade, text, 0)

    def expire(self, now: int) -> None:
        """Charge for informed orders' shares that it has had time to lay off, as far as it still holds them."""
        self._follow_positions()
        for each in self.unhedged:
            before, until = self._view.now - each.trade.time, min(now - each.trade.time, HEDGE_WITHIN)
            if (looks := until // _LOOKS_EVERY - before // _LOOKS_EVERY) > 0 and each.held:
                each.barred += 0 if self._can_lay_off(each) else looks * _LOOKS_EVERY
        while self.unhedged and self.unhedged[0].trade.time + HEDGE_WITHIN < now:
            self._close_oldest()

    def hand_over(self) -> None:
        """Its person is leaving, and the robot's layoffs are not theirs."""
        self._follow_positions()
        while self.unhedged:
            self.unhedged[0].barred = 0 if self._can_lay_off(self.unhedged[0]) else HEDGE_WITHIN
            self._close_oldest()

    def _follow_positions(self) -> None:
        """A position is made of the newest shares first, so old ones that have gone do not come back."""
        newer: Counter[tuple[str, Side]] = Counter()
        for each in reversed(self.unhedged):
            key = (each.trade.symbol, each.side)
            left = SIGN[each.side] * self._view.position(each.trade.symbol) - newer[key]
            each.held = max(0, min(each.held, each.shares, left))
            each.most_held = max(each.most_held, each.held)
            newer[key] += each.held

    def _close_oldest(self) -> None:
        self._excused.append(taken := self.unhedged.pop(0))
        trade, stock = taken.trade, self._view.stock(taken.trade.symbol)
        if taken.most_held < stock.lot or not taken.loss or 2 * taken.barred >= HEDGE_WITHIN:
            return
        self.tally["to_lay_off"] += 1
        if kept := taken.held // stock.lot * stock.lot:
            self.kept += kept / taken.most_held
            order = order_of(self._view, trade)
            sender = order.sender if order else "another post"
            text = (
                f"Kept {kept:,} {trade.symbol} from an informed order of {sender}'s. "
                f"Laying off at once would have saved about {dollars(kept * taken.loss)}."
            )
            self._charge("unhedged", kept * taken.loss, trade, text, trade.time)

    def _can_lay_off(self, taken: _Taken) -> bool:
        stock, side = self._view.stock(taken.trade.symbol), OTHER[taken.side]
        if _blocked_by(self._view.seat, stock):
            return True
        terms = best_layoff(self._view, stock.symbol, side, stock.lot, its=True) if stock.state == "normal" else None
        if terms is None or terms.breach:
            return False
        return SIGN[side] * (terms.price - middle_and_half_spread(stock)[0]) <= layoff_reach(stock)

    def outsized(self) -> int:
        """What its largest slips cost beyond the most that one may count for."""
        slips: Counter[object] = Counter()
        for fault in self.faults:
            slips[fault.order or fault.time] += round(fault.size)
        most = round(LARGEST_SLIP * max(self.tally["at_stake"], LEAST_AT_STAKE))
        return sum(max(0, size - most) for size in slips.values())

    def _charge(self, cause: Cause, loss: int, trade: Traded | LaidOff, text: str, since: int) -> None:
        self.tally[cause] += loss
        order = trade.order if isinstance(trade, Traded) else ""
        self.faults.append(Fault(cause, loss, trade.time, trade.symbol, order, text, since))


def _blocked_by(seat: str, stock: StockBoard) -> bool:
    """Whether it halted the stock itself, or its own quote locks the away markets."""
    if stock.phase.phase != "open":
        return stock.is_halted_by(seat)
    own, (bid, offer) = stock.quotes.get(seat), stock.away_prices()
    return own is not None and bid < offer and (own.bid >= offer or 0 < own.offer <= bid)


def _deal(stock: StockBoard, trade: Traded | LaidOff, side: Side) -> str:
    return f"{_VERBS[side]} {trade.shares:,} {trade.symbol} at {stock.show(trade.price)}"
