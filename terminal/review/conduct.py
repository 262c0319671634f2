"""All that is recorded of one seat while it is being scored: throughout, or while a person holds it."""

from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from terminal.engine.clock import MINUTE
from terminal.engine.events import Breached, LaidOff, OrderChanged, PositionChanged, Traded
from terminal.engine.prices import OTHER, SIGN, Side, on_tick
from terminal.explain.words import message_text
from terminal.review.account import Account
from terminal.review.dealing import Dealing
from terminal.review.formula import LONG_ENOUGH, LONG_ENOUGH_IF_LATE, STAYED, Figures
from terminal.review.market_made import NOT_COUNTED, MarketMade, Reading
from terminal.review.moments import Fault
from terminal.review.service import ScoredTrade, Service, Wait, slow_fault
from terminal.view.firms import MARK_OUT, is_suspect
from terminal.view.mark_outs import was_chosen
from terminal.view.seat import SeatView
from terminal.view.worth import Outlook, least_half_spread, middle_and_half_spread, spare_shares, trade_outlook

REALIZED_AFTER = 5 * MINUTE
_LARGEST_MOVE = 4  # half spreads; the rest of a larger move counts as luck
# The ways in which a customer's marketable order is filled. The rest are resting orders, auctions and the crowd.
_SERVICE = frozenset({"book", "auto", "api", "step-up", "odd-lot", "timer", "manual", "locked-in", "close"})


class _MarkOut(NamedTuple):
    """Shares whose worth is to be read off the middle at a later time."""

    due: int
    symbol: str
    shares: int  # negative if they gain from a fall
    middle: int
    largest_move: int


class Conduct:
    """`marks` are the scorer's, by symbol, and `clock` gives a stock's trading time."""

    def __init__(
        self, view: SeatView, marks: Mapping[str, int], clock: Callable[[str], int], *, person: bool = False
    ) -> None:
        self.view, self.person, self._marks, self._clock = view, person, marks, clock
        self._stocks = [view.stock(symbol) for symbol in view.symbols] if view.specialist else []
        self.account = Account(view.setup, list(view.board.stocks.values()), view.now)
        self.service, self._dealing = Service(view.seat, view.setup.rules.min_auto_ex), Dealing(view)
        self.markets = {stock.symbol: MarketMade(stock.symbol) for stock in self._stocks}
        self.breaches: list[Breached] = []
        self._offences: list[Fault] = []
        self._tally: Counter[str] = Counter()
        self._later: dict[str, deque[_MarkOut]] = {"marked_out": deque(), "realized": deque()}  # by figure
        self._latest = (0, "", 0)  # the time and order of its last trade, and what that earned
        self._traded_at: dict[str, int] = {}
        self._held, self._first_sat = 0, view.now
        self._since: int | None = None
        self.resume()

    def resume(self) -> None:
        """Take the positions over at what they are worth now."""
        self._since = self.view.now
        for symbol, position in self.view.positions.items():
            holding = self.account.holdings[symbol]
            holding.move(self.view.now, self._clock(symbol), position.shares, position.cash)
            holding.value = position.cash + position.shares * self._marks[symbol]

    def pause(self, waiting: Sequence[Wait]) -> None:
        now = self.view.now
        self._held, self._since = self.held(now), None
        self.service.waits += [wait._replace(handed_over=True) for wait in waiting]
        self._dealing.hand_over()
        for symbol, holding in self.account.holdings.items():
            holding.hand_over(now, self._clock(symbol))
        for market in self.markets.values():
            market.update(now, NOT_COUNTED)

    def held(self, now: int) -> int:
        return self._held + (0 if self._since is None else now - self._since)

    def settle(self, now: int) -> None:
        """Do what fell due before now."""
        if self._dealing.unhedged:
            self._dealing.expire(now)
        for figure, later in self._later.items():
            while later and later[0].due < now:
                self._tally[figure] += self._gain(later.popleft())

    def _gain(self, each: _MarkOut) -> int:
        move = self._marks[each.symbol] - each.middle
        return each.shares * max(-each.largest_move, min(each.largest_move, move))

    def dealt(self, trade: Traded | LaidOff, side: Side) -> None:
        """Its own account has traded, and its position is about to move."""
        stock, middle, signed = self.view.stock(trade.symbol), self._marks[trade.symbol], SIGN[side] * trade.shares
        opening = isinstance(trade, Traded) and trade.how == "opening"
        earned = signed * (middle - trade.price) if trade.bid and trade.offer and not opening else 0
        self.account.spread_earned += earned
        self._tally["trades"] += 1
        self._traded_at[trade.symbol] = trade.time
        if isinstance(trade, Traded):
            self._latest = (trade.time, trade.order, earned)
            if not was_chosen(trade):
                self._dealing.excuse(trade, side)
                return
        if isinstance(trade, LaidOff) or trade.side == side:
            reduces = signed * self.view.position(trade.symbol) < 0
            self._dealing.laid_off(trade, side, spare_shares(self.view, stock) if reduces else 0)
        largest = _LARGEST_MOVE * max(stock.tick, middle_and_half_spread(stock)[1])
        self._tally["marked_out"] += earned
        self._later["marked_out"].append(_MarkOut(trade.time + MARK_OUT, trade.symbol, signed, middle, largest))

    def moved(self, position: PositionChanged) -> None:
        symbol, holding = position.symbol, self.account.holdings[position.symbol]
        if self._traded_at.get(symbol) != position.time and position.shares != holding.shares:
            holding.split(position, self._marks[symbol])
        holding.move(position.time, self._clock(symbol), position.shares, position.cash)
        self.account.revalue(position.time, holding, self._marks[symbol])

    def sees_order(self, trade: Traded) -> bool:
        """Whether it holds the order, and so is about to be told its sender."""
        routed = self.view.routings.get(trade.order)
        return trade.order in self.view.orders or (routed is not None and routed.situation.holder == self.view.seat)

    def judge(self, fill: ScoredTrade, order: OrderChanged | None) -> None:
        """A trade in which it held the order or took the other side. The order is None if it is at another post."""
        trade, seat, side = fill.trade, self.view.seat, OTHER[fill.trade.side]
        contra = trade.buyer_account if side == "buy" else trade.seller_account
        outlook = trade_outlook(self.view, trade).at(*fill.market)
        leaned = contra == seat and self._leaned(fill, outlook, reported=order is not None)
        if contra == seat and was_chosen(trade):
            due = self._least_price(fill, order) if order and outlook.informed else fill.due(seat, order)
            self._dealing.took_order(trade, side, outlook, trade.price if leaned else due, fill.receipt.time)
        if not order or order.holder != seat or order.origin not in ("firm", "broker") or trade.how not in _SERVICE:
            return
        self.service.filled(fill)
        if contra and not leaned:
            stock, suspect = self.view.stock(trade.symbol), is_suspect(self.view, order.sender)
            self.service.priced(fill, order, outlook, stock, suspect=suspect)
        if trade.by == seat:
            self.service.executed(fill, ducked=self._ducked(fill))
        if 0 < fill.receipt.bid < fill.receipt.offer:
            twice, middle = 2 * SIGN[trade.side] * trade.shares, self._marks[trade.symbol]
            self._tally["realized"] += twice * (trade.price - middle)
            self._later["realized"].append(_MarkOut(trade.time + REALIZED_AFTER, trade.symbol, -twice, middle, middle))

    def _leaned(self, fill: ScoredTrade, outlook: Outlook, *, reported: bool) -> bool:
        """Whether it reduced a position at its own quote, between the away markets' price and their middle.

        That is cheaper than a layoff, and a quote cannot choose who takes it.
        """
        trade, sign = fill.trade, outlook.sign
        best, away, quoting = fill.before.side(OTHER[trade.side])
        if not away or self.view.seat not in quoting or trade.price != best:
            return False
        held = sign * self.view.position(trade.symbol) - (trade.shares if reported else 0)
        return held <= -self.view.stock(trade.symbol).lot and sign * away < sign * best <= sign * outlook.middle

    def _least_price(self, fill: ScoredTrade, order: OrderChanged) -> int:
        """What an informed order had to get. With no other market, that is no better than a prudent quote."""
        stock, side = self.view.stock(order.symbol), OTHER[order.side]
        owed, own, half = fill.owed(self.view.seat, order), stock.quotes.get(self.view.seat), least_half_spread(stock)
        if not half or not own or not 0 < own.bid < own.offer or own.side(side)[0] != owed:
            return owed
        prudent = on_tick((own.bid + own.offer) // 2 - SIGN[side] * half, stock.tick, order.side)
        return min(owed, prudent, key=lambda price: SIGN[side] * price)

    def _ducked(self, fill: ScoredTrade) -> bool:
        trade = fill.trade
        _, _, quoting = fill.before.side(OTHER[trade.side])
        to_a_quote = any(step.code == "with-quote" for step in trade.steps)
        return to_a_quote and self.view.seat in quoting and self.view.setup.traits.priority != "by-time"

    def breached(self, breach: Breached, arrived: int) -> None:
        time, order, earned = self._latest
        self._latest = (0, "", 0)  # one trade may break two rules, and forfeits its gain once
        self._tally["forfeited"] += max(0, earned) if (time, order) == (breach.time, breach.order) else 0
        self.breaches.append(breach)
        stock = self.view.board.stocks.get(breach.symbol)
        text = message_text(breach, stock.tick if stock else self.view.setup.traits.tick, "")
        self._offences.append(Fault("breach", 1, breach.time, breach.symbol, breach.order, text, arrived))

    def figures(self, now: int, waiting: Sequence[Wait]) -> Figures:
        account, held, setup = self.account, self.held(now), self.view.setup
        spoilt = {breach.order for breach in self.breaches if breach.order}
        tally: dict[str, Any] = {**self._tally, **self._dealing.tally, **self.service.figures(waiting, spoilt)}
        for figure, later in self._later.items():
            tally[figure] = tally.get(figure, 0) + sum(map(self._gain, later))
        totals = [market.figures(now) for market in self.markets.values()]
        tally |= {name: sum(each[place] for each in totals) for place, name in enumerate(Reading._fields)}
        lots = {symbol: stock.lot for symbol, stock in self.view.board.stocks.items()}
        lot_time = sum(each.share_time(self._clock(symbol)) / lots[symbol] for symbol, each in account.holdings.items())
        if_late = min(LONG_ENOUGH_IF_LATE, (now - setup.start) // 2)
        enough = max(1, min(LONG_ENOUGH, (setup.end - setup.start) // 2), if_late, STAYED * (now - self._first_sat))
        return Figures(
            presence=min(1.0, held / enough) if self._stocks else 0.0,
            breaches=len(self.breaches),
            mishandled=len(spoilt) + sum(not breach.order for breach in self.breaches),
            spread_earned=account.spread_earned,
            inventory=account.profit - account.spread_earned,
            average_lots=lot_time / max(1, held * len(self._stocks)),
            largest_lots=max((each.largest / lots[symbol] for symbol, each in account.holdings.items()), default=0),
            excess_lots=sum(fault.size for fault in self._positions()) / max(1, held),
            kept=self._dealing.kept,
            outsized=self._dealing.outsized(),
            drawdown=account.drawdown,
            **tally,
        )

    def _positions(self) -> list[Fault]:
        return [fault for symbol, each in self.account.holdings.items() for fault in each.faults(self._clock(symbol))]

    def faults(self, now: int, waiting: Sequence[Wait]) -> list[Fault]:
        quotes = [fault for market in self.markets.values() for fault in market.faults(now)]
        return [*self._offences, *self.service.faults(waiting), *quotes, *self._dealing.faults, *self._positions()]

    def undone(self, now: int, waiting: Sequence[Wait]) -> list[Fault]:
        quotes = [fault for market in self.markets.values() for fault in market.faults(now)]
        kept = [fault for fault in self._dealing.faults if fault.cause == "unhedged"]
        return [*map(slow_fault, waiting), *quotes, *kept, *self._positions()]

    def charged(self) -> list[Fault]:
        return [*self._offences, *self.service.charged, *self._dealing.faults]
