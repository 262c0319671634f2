"""A robot floor official: it answers requests to exclude a market's quotes, and restores them once they are firm."""

from terminal.engine.commands import Command, Exclude, Include, Tell
from terminal.engine.events import Exclusion
from terminal.engine.setup import OFFICIAL
from terminal.market.world import Source, World
from terminal.view.board import StockBoard


def official(world: World) -> Source:
    dice = world.dice("official", world.first)
    answered: dict[tuple[str, str], Exclusion] = {}
    while world.running:
        yield world.wait(dice.delay(4, 8))
        for stock in world.stocks:
            for market, record in list(stock.exclusions.items()):
                if world.is_held(OFFICIAL) or answered.get((stock.symbol, market)) == record:
                    continue
                if command := _ruling(world, stock, record):
                    answered[stock.symbol, market] = record
                    yield world.say(OFFICIAL, command)


def _ruling(world: World, stock: StockBoard, record: Exclusion) -> Command | None:
    market, symbol, quote = record.market, stock.symbol, stock.away.get(record.market)
    firm = quote is None or quote.firm
    if record.state == "requested" and not world.scripted_later(Exclude, symbol):
        if firm:
            return Tell(
                f"{market} has not said that its {symbol} quotes are not firm, so they stay.", record.specialist
            )
        return Exclude(market, record.reason, symbol, record.specialist)
    mended = firm and quote is not None and quote.time > record.time
    if record.state == "excluded" and mended and not world.scripted_later(Include, symbol):
        return Include(market, symbol)
    return None
