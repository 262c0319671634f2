"""Who wants to trade a stock, when and on which side. All of it follows from the seed and the value path alone."""

import math
from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush, merge
from itertools import chain
from operator import attrgetter
from typing import Literal, NamedTuple

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.prices import OTHER, SIDES, Side
from terminal.market.context import MarketContext
from terminal.market.news import REACTION
from terminal.market.path import DAY_SECONDS, ValuePath
from terminal.market.seeded import SeededRandom
from terminal.market.tickets import LARGE_LOTS
from terminal.view.board import StockBoard

Trader = Literal["retail", "institution", "fast", "insider"]

RETAIL_ONLY = ("limit_percent", "stop_percent", "odd_lot_percent", "partial_lot_percent", "aon_percent")
_LEAD_IN = 9 * MINUTE  # traders were at work before the floor started
_FOLLOWERS = 0.28  # the further trades that each trade sets off, on average
_FOLLOW_SECONDS = 6
_INFORMED_PRINTS = 88  # percent
_FORESIGHT_ERROR = 0.35  # as a share of the usual move
_SLICES = (3, 4, 4, 5)
_INSTITUTIONS = 0.55  # their share of the informed orders; fast traders send the rest
_INFORMED_LARGE = 0.5  # the most of informed orders that are large, and of large ones that are informed: they hide
_INSIDER_RATE = 0.2  # one insider's orders, as a share of everyone else's
_SMALL_LOTS = (2, 3, 3, 4, 5)  # as small as a retail order, so that size alone does not tell
_FAST_LOTS = (6, 7, 8, 10, 10, 12)
_INSIDER_LOTS = (4, 5, 5, 5, 8, 8, 10, 12, 15)


class Intent(NamedTuple):
    time: int
    side: Side
    trader: Trader = "retail"
    lots: int = 0  # 0 leaves the size to the usual mix
    firm: float = 0  # from 0 to 1: which of the firms that serve such a trader sends it


def informed_share(context: MarketContext) -> float:
    """Informed orders are plain and marketable, so they leave room for the other kinds that `[flow]` asks for."""
    flow = context.flow
    others = max(float(getattr(flow, key)) for key in RETAIL_ONLY)
    served = any(firm.character != "retail" for firm in context.setup.firms)
    return min(flow.informed_percent, 100 - others) / 100 if served else 0


def large_shares(context: MarketContext) -> tuple[float, float]:
    """The shares of informed and of retail orders that are large. Together they make `large_percent`."""
    large, informed = min(1, context.flow.large_percent / 100 * context.scale.large), informed_share(context)
    if informed in (0, 1):
        return large, large
    of_informed = max(large, _INFORMED_LARGE * min(1, large / informed))
    return of_informed, (large - informed * of_informed) / (1 - informed)


def tape(context: MarketContext, stock: StockBoard) -> Iterator[Intent]:
    """Trades on the away markets. Some traders know where the price will be within a minute or so."""
    path, rng = context.path(stock), context.rng("tape", stock.symbol)

    def trade(time: int) -> list[Intent]:
        move = path.move(time, time + rng.delay(30, 75))
        worth_it = abs(move) > 0.3 * _usual_move(path, time, MINUTE)
        side = _side_of(move) if rng.chance(_INFORMED_PRINTS) and worth_it else rng.choice(SIDES)
        return _with_followers(Intent(time, side), rng, 62)

    return _in_order(context, _starts(context, path, rng, context.flow.prints_per_minute * (1 - _FOLLOWERS)), trade)


class CustomerDemand:
    """The orders that customers will send to this exchange in one stock."""

    def __init__(self, context: MarketContext, stock: StockBoard) -> None:
        self._context, self._path, self._symbol = context, context.path(stock), stock.symbol
        self._rate = context.flow.orders_per_minute * context.scale.orders
        self._large = 100 * large_shares(context)[0]

    def intents(self) -> Iterator[Intent]:
        informed = self._rate * informed_share(self._context)
        slices = sum(_SLICES) / len(_SLICES)
        streams = (
            self._stream("retail", (self._rate - informed) * (1 - _FOLLOWERS), self._retail),
            self._stream("institution", informed * _INSTITUTIONS / slices, self._institution),
            self._stream("fast", informed * (1 - _INSTITUTIONS), self._fast),
            self._stream("insider", self._rate * _INSIDER_RATE * len(self._context.insiders), self._insider),
            self._on_headlines() if informed else (),
        )
        return merge(*streams, key=attrgetter("time"))

    def _stream(
        self, name: Trader, per_minute: float, plan: Callable[[int, SeededRandom], list[Intent]]
    ) -> Iterator[Intent]:
        rng = self._context.rng("demand", self._symbol, name)
        starts = _starts(self._context, self._path, rng, per_minute)
        return _in_order(self._context, starts, lambda time: plan(time, rng))

    def _retail(self, time: int, rng: SeededRandom) -> list[Intent]:
        """They know nothing, and lean toward what the price has just done."""
        span = 5 * MINUTE
        usual = _usual_move(self._path, time, span)
        lean = max(-2, min(2, self._path.move(time - span, time) / usual)) if usual else 0
        first = Intent(time, "buy" if rng.chance(50 + 7 * lean) else "sell")
        return [each._replace(firm=rng.random()) for each in _with_followers(first, rng, 50)]

    def _institution(self, time: int, rng: SeededRandom) -> list[Intent]:
        """One large order in equal slices, worked ahead of a move that takes some minutes."""
        time, side = self._opportunity(time, rng, wait=420, horizons=(400,), looks=6)
        lots, firm = rng.choice(LARGE_LOTS if rng.chance(self._large) else _SMALL_LOTS), rng.random()
        slices = []
        for _ in range(rng.choice(_SLICES)):
            slices.append(Intent(time, side, "institution", lots, firm))
            time += rng.delay(12, 36)
        return slices

    def _fast(self, time: int, rng: SeededRandom) -> list[Intent]:
        time, side = self._opportunity(time, rng, wait=180, horizons=(15, 300), looks=4)
        return [self._fast_order(time, side, rng)]

    def _fast_order(self, time: int, side: Side, rng: SeededRandom) -> Intent:
        lots = rng.choice(_FAST_LOTS if rng.chance(self._large) else _SMALL_LOTS)
        return Intent(time, side, "fast", lots, rng.random())

    def _insider(self, time: int, rng: SeededRandom) -> list[Intent]:
        time, side = self._opportunity(time, rng, wait=300, horizons=(60, 300), looks=6)
        return [Intent(time, side, "insider", rng.choice(_INSIDER_LOTS), rng.random())]

    def _on_headlines(self) -> Iterator[Intent]:
        """Fast traders act between a headline and the jump."""
        rng, moves = self._context.rng("demand", self._symbol, "news"), {s.time: s.move for s in self._path.news}

        def race(time: int) -> list[Intent]:
            delays = [rng.delay(0.2, 0.9 * REACTION / SECOND) for _ in range(rng.randint(1, 2))]
            return [self._fast_order(time + delay, _side_of(moves[time]), rng) for delay in delays]

        return _in_order(self._context, moves, race)

    def _opportunity(
        self, time: int, rng: SeededRandom, *, wait: int, horizons: tuple[int, ...], looks: int
    ) -> tuple[int, Side]:
        """The best of some moments within `wait` seconds, by the moves that a trader foresees, and not exactly."""
        usual = {each * SECOND: _usual_move(self._path, time, each * SECOND) or 1 for each in horizons}

        def foreseen(moment: int) -> float:
            moves = (self._path.move(moment, moment + span) / size for span, size in usual.items())
            return sum(moves) / len(usual) + rng.gauss(0, _FORESIGHT_ERROR)

        moments = [time + rng.delay(0, wait) for _ in range(looks)]
        expected, moment = max(((foreseen(moment), moment) for moment in moments), key=lambda view: abs(view[0]))
        return moment, _side_of(expected)


def _side_of(move: float) -> Side:
    return "buy" if move > 0 else "sell"


def _usual_move(path: ValuePath, time: int, span: int) -> float:
    return path.daily_move * path.activity.volatility(time) * math.sqrt(span / SECOND / DAY_SECONDS)


def _starts(context: MarketContext, path: ValuePath, rng: SeededRandom, per_minute: float) -> Iterator[int]:
    return path.activity.arrivals(rng, per_minute, context.trading_starts - _LEAD_IN, context.last)


def _with_followers(first: Intent, rng: SeededRandom, same_side: float) -> list[Intent]:
    """A trade and those that it sets off, which set off more in their turn."""
    cluster = [first]
    for leader in cluster:
        while rng.random() < _FOLLOWERS / (1 + _FOLLOWERS):
            side = leader.side if rng.chance(same_side) else OTHER[leader.side]
            cluster.append(Intent(leader.time + rng.gap(60 / _FOLLOW_SECONDS), side))
    return cluster


def _in_order(context: MarketContext, starts: Iterable[int], plan: Callable[[int], list[Intent]]) -> Iterator[Intent]:
    """What is planned from each start, which is never before it, in time order and within trading hours."""
    waiting: list[Intent] = []
    for start in chain(starts, [context.last]):
        while waiting and waiting[0].time < start:
            if (intent := heappop(waiting)).time > context.trading_starts:
                yield intent
        for intent in plan(start) if start < context.last else ():
            heappush(waiting, intent)
