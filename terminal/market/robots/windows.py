"""A robot works its windows, answers shadows, demands what it is owed and lays off, each after a person's delay."""

from collections.abc import Callable, Iterator
from functools import partial

from terminal.engine.clock import SECOND
from terminal.engine.commands import Command, Demand, Execute, Its, ToManual
from terminal.engine.events import OrderChanged
from terminal.engine.judging import judge
from terminal.engine.prices import OTHER, SIGN, on_tick
from terminal.engine.timers import NEVER
from terminal.market.context import ActionSource, MarketContext
from terminal.market.robots import choices
from terminal.market.robots.styles import Style
from terminal.view.advice import advise, context_of, next_move
from terminal.view.layoffs import layoff_terms
from terminal.view.seat import SeatView

_GLANCE = 2 * SECOND
_AGAIN = SECOND
_IN_GOOD_TIME = 7 * SECOND  # before a countdown ends
_SHOWS = 40  # the percentage of orders with a person locked in that it moves to manual, so that they see a shadow
_BY_TELEPHONE = 20  # the percentage of layoffs that are not made by ITS, and so are recorded by hand

_Key = tuple[str, str, int]


class WindowWorker:
    def __init__(self, context: MarketContext, view: SeatView, style: Style) -> None:
        self._context, self._view, self._style = context, view, style
        self._rng = context.rng("windows", view.seat, context.first)
        self._content: dict[str, int] = {}  # by symbol, the position that it last saw no need to change
        self._flattening: list[str] = []  # the stocks that are about to announce

    def run(self) -> ActionSource:
        context, view = self._context, self._view
        due: dict[_Key, int] = {}
        bell, seen = context.setup.rules.closes - 1, -1
        announcing = [stock for stock in map(view.stock, view.symbols) if stock.security.announces_at]
        while context.running and context.now < bell:
            yield context.sleep(min(context.now + _GLANCE, bell, *due.values()))
            if announcing:
                self._flattening = [stock.symbol for stock in announcing if choices.flattens_for_news(view, stock)]
                seen = -1 if self._flattening else seen  # time alone changes what it should hold
            if context.is_held(view.seat) or (view.version == seen and not due and not view.working):
                due = {}
                continue
            tasks, seen = dict(self._tasks()), view.version
            due = {key: due.get(key) or self._when(key) for key in tasks}
            key = min(due, key=due.__getitem__, default=None)
            if key and due[key] <= context.now:
                due[key] = context.now + _AGAIN if key[0] in ("manual", "auto-ex", "position") else NEVER
                if command := tasks[key]():
                    yield context.say(view.seat, command)
        if context.now == bell and self._style.lawful:
            yield from self._clear_the_windows()

    def _clear_the_windows(self) -> ActionSource:
        """No customer is left waiting at the close."""
        context, view = self._context, self._view
        for order_id in list(view.working):
            seen = None
            while not context.is_held(view.seat) and seen != view.working.get(order_id):
                seen = view.working.get(order_id)
                if command := next_move(view, order_id):
                    yield context.say(view.seat, command)

    def _tasks(self) -> Iterator[tuple[_Key, Callable[[], Command | None]]]:
        view = self._view
        work = {"manual": self._manual, "auto-ex": self._auto_ex, "oew": self._oew}
        for order in view.working.values():
            if view.mine_to_execute(order) and view.stock(order.symbol).phase.phase == "open":
                yield (order.status, order.id, order.since), partial(work[order.status], order)
        for shadow in view.shadows.values():
            if view.stock(shadow.symbol).phase.phase == "open":
                yield ("shadow", shadow.order, shadow.since), partial(self._answer, shadow.order)
        if not self._style.lawful:
            return
        for owed in view.owed.values():
            if view.stock(owed.symbol).phase.phase == "open":
                yield ("owed", owed.order, owed.time), partial(Demand, owed.order)
        for symbol, position in view.positions.items():
            if position.shares != (0 if symbol in self._flattening else self._content.get(symbol, 0)):
                yield ("position", symbol, 0), partial(self._lay_off, symbol)

    def _when(self, key: _Key) -> int:
        kind, name, since = key
        since = self._view.positions[name].time if kind == "position" else since
        time = since + self._rng.delay(*self._style.delay) // (2 if kind in ("shadow", "position") else 1)
        order = self._view.working.get(name) if kind != "position" else None
        if order and kind == "manual" and self._shadows_a_person(order):
            time = max(time, since + self._rng.delay(18, 24))
        elif order and order.expires and self._style.lawful:
            time = min(time, order.expires - _IN_GOOD_TIME)
        return max(time, self._context.now + self._rng.delay(0.1, 0.6))

    def _shadows_a_person(self, order: OrderChanged) -> bool:
        """Whether a person at another post may be reading a shadow of this order, and needs time to answer it."""
        context, stock, side = self._context, self._view.stock(order.symbol), OTHER[order.side]
        if order.origin == "its" or not (context.setup.rules.shadows or context.setup.traits.lock_in):
            return False
        watched = any(context.is_held(specialist.name) for specialist in stock.specialists)
        return watched and not context.closing and stock.exchange.side(side)[0] == stock.nbbo.side(side)[0]

    def _manual(self, order: OrderChanged) -> Command | None:
        if not self._style.lawful:
            return None if order.origin == "its" else self._shaded(order) or advise(self._view, order.id)
        choice = choices.for_order(self._view, order.id, improves=self._style.improves)
        return choice and (self._overlooking(choice.command) or choice.command)

    def _auto_ex(self, order: OrderChanged) -> Command | None:
        if not self._style.lawful:
            return None
        context, claims = self._context, self._view.claims.get(order.id)
        if context.setup.traits.demand and order.expires - context.now <= 2 * _AGAIN:
            return ToManual(order.id)  # in the interim, a time-out may pass a specialist over
        watching = claims and any(context.is_held(each.party) for each in claims.locked_in)
        return ToManual(order.id) if watching and self._rng.chance(_SHOWS) else self._manual(order)

    def _oew(self, order: OrderChanged) -> Command | None:
        if self._style.lawful and (choice := choices.for_order(self._view, order.id)):
            return choice.command
        command = advise(self._view, order.id)
        return command if isinstance(command, Execute) and self._rng.chance(self._style.competes) else None

    def _answer(self, order_id: str) -> Command | None:
        call = choices.call_at_the_market(self._view, order_id, max(self._style.lots)) if self._style.lawful else None
        return call.command if call and (call.worth > 0 or self._rng.chance(self._style.competes)) else None

    def _lay_off(self, symbol: str) -> Command | None:
        choice = choices.for_position(self._view, symbol)
        if choice is None:
            if not choices.shares_to_shed(self._view, symbol):
                self._content[symbol] = self._view.position(symbol)
            return None
        said = choice.command
        if isinstance(said, Its) and self._rng.chance(_BY_TELEPHONE):
            terms = layoff_terms(self._view, symbol, said.side, said.shares, said.market)
            return terms.command if terms else said
        return said

    def _overlooking(self, due: Command) -> Execute | None:
        """The hasty way, where a specialist who is passed over can demand its shares afterwards."""
        if not self._context.setup.traits.demand or not isinstance(due, Execute):
            return None
        rival = due.party in self._view.stock(self._view.orders[due.id].symbol).quotes
        return Execute(due.id, due.price) if rival and self._rng.chance(self._style.forgets) else None

    def _shaded(self, order: OrderChanged) -> Execute | None:
        """The careless way: all of it for itself, two ticks worse than the market, whoever else was bidding."""
        stock, side = self._view.stock(order.symbol), OTHER[order.side]
        market = stock.nbbo.side(side)[0]
        for ticks in (2, 0) if market else ():
            command = Execute(order.id, on_tick(market - SIGN[side] * ticks * stock.tick, stock.tick, side))
            if not judge(context_of(self._view, order.id), command).refusal:
                return command
        return None
