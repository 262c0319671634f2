"""Floor brokers bringing orders to the crowd in Trust Shares and options. `robots.crowd` sees each one through."""

from collections.abc import Iterator

from terminal.engine.clock import SECOND
from terminal.engine.commands import Ask, Cross
from terminal.engine.prices import SIDES, on_tick
from terminal.market.customers import free_brokers, is_two_sided
from terminal.market.dice import Dice
from terminal.market.world import Source, World
from terminal.view.board import StockBoard

_ASKED_LOTS = (10, 10, 15, 20, 20, 25, 30, 40, 50)
_COLLECTIVE_LOTS = (60, 80, 100, 150)
_BLOCK_FIFTHS = (5, 5, 6, 8, 10, 15)  # of the least block
_MEMBER_CROSSES = 35  # the percentage with a member on one side


def asks(world: World, stock: StockBoard) -> Source:
    for time, dice in _arrivals(world, stock, world.flow.asks_per_hour, "asks", 6):
        yield world.sleep(time)
        if (brokers := free_brokers(world)) and _has_attention(world, stock):
            collective = stock.security.kind == "option" and dice.chance(world.flow.collective_percent)
            shares = dice.choice(_COLLECTIVE_LOTS if collective else _ASKED_LOTS) * stock.lot
            yield world.say(dice.choice(brokers), Ask(dice.choice(SIDES), shares, stock.symbol, collective))


def crosses(world: World, stock: StockBoard) -> Source:
    for time, dice in _arrivals(world, stock, world.flow.crosses_per_hour, "crosses", 40):
        yield world.sleep(time)
        if (brokers := free_brokers(world)) and _has_attention(world, stock):
            low, high = on_tick(stock.nbbo.bid, stock.tick, "sell"), on_tick(stock.nbbo.offer, stock.tick, "buy")
            if low <= high:
                shares = max(1, world.setup.rules.block_shares * dice.choice(_BLOCK_FIFTHS) // 5)
                price = dice.randrange(low, high + 1, stock.tick)
                yield world.say(dice.choice(brokers), Cross(shares, stock.symbol, price, dice.chance(_MEMBER_CROSSES)))


def _arrivals(world: World, stock: StockBoard, per_hour: float, kind: str, second: int) -> Iterator[tuple[int, Dice]]:
    """On a tour the first comes at a set second, so that nobody waits minutes for what the floor is about."""
    first = world.setup.start + second * SECOND
    if world.flow.tour and per_hour and first >= world.first and stock is world.stocks[0]:
        yield first, world.dice(kind, "first")
    later = world.arrivals(per_hour / 60 * world.scale.orders, kind, stock.symbol)
    yield from (arrival for arrival in later if not world.flow.tour or arrival[0] > first)


def _has_attention(world: World, stock: StockBoard) -> bool:
    """A crowd hears one broker at a time."""
    return is_two_sided(stock) and not stock.calls and not stock.crosses and not world.closing
