"""Member firms: which one sends an order, where it directs it, and what it does about the service that it gets."""

import math
from bisect import bisect
from collections.abc import Generator
from dataclasses import dataclass
from itertools import accumulate, islice

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.commands import Action, Cancel, NewOrder, Tell
from terminal.engine.events import WINDOWS, OrderChanged
from terminal.engine.prices import OTHER, SIGN, Side
from terminal.engine.setup import OFFICIAL, Firm
from terminal.market.context import ActionSource, MarketContext
from terminal.market.demand import Trader
from terminal.view.board import StockBoard

_LEARNING = 0.25  # the weight of the latest order in an opinion
_QUOTE_LEARNING = 0.08
_LOYALTY = 2.5  # the share of directed orders goes as the exponential of this times the opinion
_WORTH_SAYING = 0.3  # how far an opinion is from that of the rivals when a firm says so
_BETWEEN_WORDS = 3 * MINUTE  # the least time between two such messages to one post
_TOO_LONG_TO_PRAISE = 20 * SECOND  # in manual-ex
_PATIENCE: dict[Trader, tuple[int, int]] = {  # seconds in manual-ex until a complaint
    "retail": (40, 60), "insider": (40, 60), "institution": (35, 50), "fast": (28, 35),
}  # fmt: skip
_REASONS = {
    "speed": ("you fill them fast", "you keep them waiting"),
    "price": ("you improve their prices", "it gets better prices elsewhere"),
    "quotes": ("you quote at the NBBO", "your quotes are behind the market"),
}


def free_firms(context: MarketContext, stock: StockBoard) -> list[Firm]:
    """Those that no person holds and that can reach a specialist in this stock."""
    names = {"", *(specialist.name for specialist in stock.specialists)}
    return [firm for firm in context.setup.firms if firm.affiliate in names and not context.is_held(firm.name)]


def firms_for(context: MarketContext, stock: StockBoard, trader: Trader) -> list[Firm]:
    """The free firms that such a trader would use. Where there is none it makes do, so that no order is lost."""
    free = free_firms(context, stock)
    insiders = [firm for firm in free if firm.name in context.insiders]
    if trader == "insider":
        return insiders or free
    others = [firm for firm in free if firm not in insiders]
    suited = [firm for firm in others if firm.character in (trader, "mixed")]
    return suited or [firm for firm in others if trader != "retail" and firm.character != "retail"] or others or free


@dataclass
class _Opinion:
    """What one firm thinks of one specialist. Each part is from -1 to 1."""

    speed: float = 0
    price: float = 0
    quotes: float = 0
    said: int = 0  # 1 once it has said that it sends more, -1 fewer

    @property
    def total(self) -> float:
        return self.speed + self.price + self.quotes


@dataclass
class _Watched:
    firm: str
    patience: int
    complained: bool = False


class Firms:
    """Holds every firm's opinion of every specialist, and follows each marketable order to its end."""

    def __init__(self, context: MarketContext) -> None:
        self._context = context
        setup = context.setup
        self._opinions = {(firm.name, post.name): _Opinion() for firm in setup.firms for post in setup.specialists}
        self._rivals = {
            post.name: [each.name for each in setup.specialists if each != post and {*each.symbols} & {*post.symbols}]
            for post in setup.specialists
        }
        self._choosing = {firm.name for firm in setup.firms if not firm.affiliate and not firm.directs_to}
        self._watched: dict[str, _Watched] = {}
        self._told: dict[str, int] = {}  # when each post last heard of a shift

    def direct(self, firm: Firm, trader: Trader, stock: StockBoard, draw: float) -> str:
        """The specialist for a directed order. Fast traders want only the largest automatic fill."""
        names = [specialist.name for specialist in stock.specialists]
        if trader == "fast":
            weights = [float(self._auto_ex(name, stock.symbol)) ** 2 for name in names]
        else:
            weights = [math.exp(_LOYALTY * self._opinions[firm.name, name].total) for name in names]
        steps = list(accumulate(weights))
        return names[min(bisect(steps, draw * steps[-1]), len(names) - 1)]

    def send(self, firm: Firm, trader: Trader, order: NewOrder, draw: float) -> Generator[Action, None, str]:
        """Returns the order's id, or nothing if it was refused. `draw` sets its customer's patience."""
        context, view = self._context, self._context.views.seats[firm.name]
        self._rate_quotes(firm.name, view.stock(order.symbol), OTHER[order.side])
        before = [next(reversed(store), "") for store in (view.orders, view.finished)]
        yield context.say(firm.name, order)
        for store, last in zip((view.orders, view.finished), before, strict=True):
            # An order of the firm's own that this one traded with may have finished after it.
            for sent in islice(reversed(store.values()), 8):
                if sent.id == last:
                    break
                if sent.received == context.now and (sent.side, sent.symbol) == (order.side, order.symbol):
                    least, most = _PATIENCE[trader]
                    patience = round((least + (most - least) * draw) * context.scale.patience) * SECOND
                    self._watched[sent.id] = _Watched(firm.name, patience)
                    return sent.id
        return ""

    def follow_up(self) -> ActionSource:
        context = self._context
        while context.running:
            yield context.wait(3 * SECOND)
            for order_id, watched in list(self._watched.items()):
                view = context.views.seats[watched.firm]
                order = view.orders.get(order_id) or view.finished.get(order_id)
                if order and order.status in WINDOWS:
                    yield from self._chase(order, watched)
                    continue
                del self._watched[order_id]
                if order and (order.status == "filled" or watched.complained) and order.quote_at_receipt:
                    self._rate(order)
                    yield from self._speak_up(order.sender, view.stock(order.symbol))

    def _chase(self, order: OrderChanged, watched: _Watched) -> ActionSource:
        """A customer complains when its patience runs out, and cancels after as long again.

        One who is stopped has a price to keep, so it waits twice as long to complain and never cancels.
        """
        context = self._context
        phase = context.views.board.stocks[order.symbol].phase
        if order.status != "manual" or phase.phase != "open" or context.is_held(order.sender):
            return
        waited = context.now - max(order.since, phase.time)
        what = f"order {order.id}, {order.side} {order.open:,} {order.symbol}"
        if waited >= 2 * watched.patience and not order.stopped_at:
            yield context.say(order.sender, Cancel(order.id))
            yield context.say(OFFICIAL, Tell(f"{order.sender} has given up on {what}, and cancelled it.", order.holder))
        elif waited >= watched.patience * (2 if order.stopped_at else 1) and not watched.complained:
            watched.complained = True
            text = f"{order.sender} complains that {what}, has waited {waited // SECOND} seconds."
            yield context.say(OFFICIAL, Tell(text, order.holder))

    def _rate(self, order: OrderChanged) -> None:
        opinion, filled = self._opinions[order.sender, order.holder], order.status == "filled"
        speed = max(-1, min(0.4, (12 - (order.time - order.received) / SECOND) / 30)) if filled else -1
        saved = sum(SIGN[order.side] * (order.quote_at_receipt - price) * shares for shares, price in order.fills)
        opinion.speed += _LEARNING * (speed - opinion.speed)
        opinion.price += _LEARNING * (0.6 * ((saved > 0) - (saved < 0)) - opinion.price)

    def _rate_quotes(self, firm: str, stock: StockBoard, side: Side) -> None:
        best = stock.nbbo.side(side)[0]
        for specialist in stock.specialists if best and stock.state == "normal" else ():
            quote, opinion = stock.quotes.get(specialist.name), self._opinions[firm, specialist.name]
            price = quote.side(side)[0] if quote else 0
            behind = abs(best - price) / (stock.nbbo.offer - stock.nbbo.bid) if price and stock.nbbo.offer else 2
            opinion.quotes += _QUOTE_LEARNING * (max(-0.8, 0.4 - abs(behind)) - opinion.quotes)

    def _speak_up(self, firm: str, stock: StockBoard) -> ActionSource:
        """A firm tells a post when it has come to favour it, or its rivals, and why."""
        context = self._context
        if firm not in self._choosing or not context.flow.directed_percent or context.is_held(firm):
            return
        if any(each.name == firm and each.character == "fast" for each in context.setup.firms):
            return
        for post in (specialist.name for specialist in stock.specialists):
            own, rivals = self._opinions[firm, post], [self._opinions[firm, name] for name in self._rivals[post]]
            if not rivals or context.now < self._told.get(post, -_BETWEEN_WORDS) + _BETWEEN_WORDS:
                continue
            leads = {
                part: getattr(own, part) - sum(getattr(rival, part) for rival in rivals) / len(rivals)
                for part in _REASONS
            }
            lead = sum(leads.values())
            sign = 1 if lead > 0 else -1
            if abs(lead) >= _WORTH_SAYING and sign != own.said and not (sign > 0 and self._is_kept_waiting(firm, post)):
                own.said, self._told[post] = sign, context.now
                reason = _REASONS[max(leads, key=lambda part: sign * leads[part])][sign < 0]
                text = f"{firm} is directing {'more' if sign > 0 else 'fewer'} of its orders to you: {reason}."
                yield context.say(OFFICIAL, Tell(text, post))

    def _is_kept_waiting(self, firm: str, post: str) -> bool:
        """An order is rated only at its end, but a firm does not praise a post that is keeping one waiting."""
        since = self._context.now - _TOO_LONG_TO_PRAISE
        waiting = self._context.views.seats[post].window("manual")
        return any(order.sender == firm and order.since < since for order in waiting)

    def _auto_ex(self, name: str, symbol: str) -> int:
        elected = self._context.views.seats[name].elections.get(symbol)
        return max(1, elected.elections.auto_ex) if elected else 1
