"""The crowd at a post: when each robot speaks to a call or a cross, and when the broker awards."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from terminal.engine.clock import MILLISECOND, SECOND, seconds
from terminal.engine.commands import Award, Cancel, Command, Sequence
from terminal.engine.crowd.allocation import sequence
from terminal.engine.events import CrossStanding, CrowdCalled
from terminal.engine.setup import OFFICIAL
from terminal.market.dice import Dice
from terminal.market.robots.member import CrowdMember
from terminal.market.robots.styles import STYLES
from terminal.market.world import Source, World
from terminal.view.board import StockBoard
from terminal.view.crowd import standing_in

_GLANCE = 2 * SECOND
_LISTENING = 100 * MILLISECOND  # while something stands: short enough to answer on parity with a person
_TOGETHER = 55  # the percentage of answers that come at the same time as the one before
_DISPUTED = 15  # the percentage of ties on which an official rules

# When, who, and what it then says. The agenda of one call or cross is a list of these.
_Turn = tuple[int, str, Callable[[], Command | None]]
_Standing = TypeVar("_Standing", CrowdCalled, CrossStanding)


class Crowd:
    def __init__(self, world: World) -> None:
        self._world = world
        setup, seats = world.setup, world.views.seats
        usual = "steady" if world.scenario.flow else ""
        styles = {each.name: each.robot for each in setup.specialists if each.symbols}
        styles |= {each.name: each.robot or usual for each in setup.members}
        self._members = [CrowdMember(seats[name], STYLES[style]) for name, style in styles.items() if style in STYLES]
        self._scripted = {said.id.lower() for _, _, said in world.scenario.script if isinstance(said, Award | Cancel)}
        self._agendas: dict[str, list[_Turn]] = {}
        self._heard: set[tuple[str, str]] = set()  # each call, with each person who has answered it

    def run(self) -> Source:
        world = self._world
        while world.running and self._members:
            yield world.wait(_LISTENING if self._agendas else _GLANCE)
            standing = [
                (stock, each)
                for stock in world.stocks
                if (stock.calls or stock.crosses) and stock.phase.phase == "open"
                for each in standing_in(stock)
            ]
            self._agendas = {each.id: self._agenda(stock, each) for stock, each in standing}
            for stock, each in standing:
                agenda = self._agendas[each.id]
                while agenda and agenda[0][0] <= world.now and (each.id in stock.calls or each.id in stock.crosses):
                    _, actor, decide = agenda.pop(0)
                    if not world.is_held(actor) and (command := decide()):
                        yield world.say(actor, command)

    def _agenda(self, stock: StockBoard, standing: CrowdCalled | CrossStanding) -> list[_Turn]:
        agenda = self._agendas.get(standing.id)
        if isinstance(standing, CrossStanding):
            return sorted(self._plan_cross(stock, standing), key=_time) if agenda is None else agenda
        if agenda is None:
            return sorted(self._plan_call(stock, standing), key=_time)
        # A broker's seat may be left to its robot after the award was due.
        return self._joining_in(standing, agenda) or list(self._award(standing, self._world.now + _GLANCE))

    def _present(self, stock: StockBoard, broker: str, dice: Dice) -> list[CrowdMember]:
        present = [each for each in self._members if each.view.seat != broker and stock.symbol in each.view.symbols]
        return dice.sample(present, len(present))

    def _plan_call(self, stock: StockBoard, call: CrowdCalled) -> Iterator[_Turn]:
        world, dice = self._world, self._world.dice("call", call.id, call.since)
        listeners = [each.name for each in stock.specialists] + [each.name for each in world.setup.members]
        patience = 2 if any(world.is_held(name) and name != call.broker for name in listeners) else 1
        members = self._present(stock, call.broker, dice)
        answered = {each.party for each in call.responses}
        time = world.now + dice.delay(1.5, 3) * patience
        for member in members:
            if member.view.seat not in answered:
                yield time, member.view.seat, partial(_say, member.answer, stock, stock.calls, call.id, dice)
                time += 0 if call.collective or dice.chance(_TOGETHER) else dice.delay(0.5, 1.2)
        time += dice.delay(1, 2) * patience
        for member in members:
            yield time, member.view.seat, partial(_say, member.waive, stock, stock.calls, call.id, dice)
        if world.scenario.flow:
            yield time - 1, OFFICIAL, partial(self._ruling, stock, call.id, dice)
        yield from self._award(call, time + dice.delay(2, 3) * patience)

    def _award(self, call: CrowdCalled, time: int) -> Iterator[_Turn]:
        if self._world.scenario.flow and call.id.lower() not in self._scripted:
            yield time, call.broker, partial(Award, call.id)

    def _joining_in(self, call: CrowdCalled, agenda: list[_Turn]) -> list[_Turn]:
        """Often those who were about to answer do so with a person, who could never hit a quarter second alone."""
        world = self._world
        for response in call.responses:
            if world.is_held(response.party) and (call.id, response.party) not in self._heard:
                self._heard.add((call.id, response.party))
                first = agenda and len(call.responses) == 1
                if first and agenda[0][1] != call.broker and world.dice("joining", call.id).chance(_TOGETHER):
                    return [(world.now if turn[0] == agenda[0][0] else turn[0], *turn[1:]) for turn in agenda]
        return agenda

    def _ruling(self, stock: StockBoard, order: str, dice: Dice) -> Command | None:
        """Now and then two market makers dispute who was first."""
        call = stock.calls[order]
        if stock.security.kind != "option" or call.collective or not call.responses or not dice.chance(_DISPUTED):
            return None
        at_one_price = (each for each in call.responses if each.price == call.responses[0].price)
        first = sequence(at_one_price, call.ruling, self._world.setup.rules)[0]
        return Sequence(order, tuple(each.party for each in first)) if len(first) > 1 else None

    def _plan_cross(self, stock: StockBoard, cross: CrossStanding) -> Iterator[_Turn]:
        world, dice = self._world, self._world.dice("cross", cross.id, cross.expires)
        span = min(cross.expires - world.now, seconds(world.setup.rules.cross_seconds))
        for member in self._present(stock, cross.broker, dice):
            time = world.now + int(span * dice.uniform(0.3, 0.9))
            yield time, member.view.seat, partial(_say, member.break_up, stock, stock.crosses, cross.id, dice)


def _time(turn: _Turn) -> int:
    return turn[0]


def _say(
    decide: Callable[[StockBoard, _Standing, Dice], Command | None],
    stock: StockBoard,
    among: dict[str, _Standing],
    order: str,
    dice: Dice,
) -> Command | None:
    """Decide on the call or cross as it stands by now."""
    return decide(stock, among[order], dice)
