"""What goes wrong on an ordinary day: locks, news, quotes that are not firm, and halts."""

from msgspec.structs import replace

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.commands import Action, Halt, Open, Tell
from terminal.engine.setup import OFFICIAL
from terminal.market.injections import can_lock, headline_for, lock
from terminal.market.montage import restate
from terminal.market.world import Source, World
from terminal.view.board import StockBoard
from terminal.view.opening import opening_price

LONGEST_HALT = 4 * MINUTE


def locks(world: World, stock: StockBoard) -> Source:
    for time, dice in world.arrivals(world.flow.locks_per_hour / 60, "locks", stock.symbol):
        yield world.sleep(time)
        if stock.state == "normal" and can_lock(stock):
            yield from lock(world.views, stock.symbol, dice.uniform(5, 15), cross_ticks=dice.choice((0, 0, 0, 0, 1)))


def headlines(world: World, stock: StockBoard) -> Source:
    """The jumps themselves are in the price path."""
    for second, move in world.path(stock).news.items():
        if world.first <= (time := world.setup.start + second * SECOND) < world.last:
            yield time, OFFICIAL, Tell(headline_for(stock.symbol, move))


def unreliable_quotes(world: World, stock: StockBoard) -> Source:
    """A regional's quote sticks and is marked not firm. The generated market mends it in its own time."""
    for time, dice in world.arrivals(world.flow.not_firm_per_hour / 60, "not firm", stock.symbol):
        yield world.sleep(time)
        regionals = [market for market in stock.away if market != stock.security.primary_market]
        if regionals and stock.state == "normal" and all(map(stock.counts, regionals)):
            market = dice.choice(regionals)
            yield world.say(market, replace(restate(stock.away[market]), firm=False))


def halts(world: World, stock: StockBoard) -> Source:
    """An official halts the stock for its primary specialist to reopen, and reopens it if the specialist does not."""
    symbol = stock.symbol
    for time in world.halt_times(stock):
        if time >= world.now:
            yield world.sleep(time)
            if stock.phase.phase == "open" and time + LONGEST_HALT + MINUTE < world.last:
                yield world.say(OFFICIAL, Halt(symbol))
                news = f"{symbol} is halted for news. Post {stock.primary} may reopen it in a minute."
                yield world.say(OFFICIAL, Tell(news))
        halt = stock.phase
        if (halt.phase, halt.time) == ("halted", time):
            yield world.sleep(time + LONGEST_HALT)
            if stock.phase == halt:
                yield _open_for_it(world, stock)


def late_opening(world: World, stock: StockBoard) -> Source:
    """An official reminds a specialist who has not opened a stock that is listed here, and at last opens it."""
    opens, symbol = world.setup.rules.opens, stock.symbol
    reminder = Tell(f"{symbol} is waiting for you to open it.", stock.primary)
    for time in (opens + MINUTE, opens + LONGEST_HALT):
        if time >= world.first:
            yield world.sleep(time)
            if stock.phase.phase != "pre-open" or world.is_held(OFFICIAL) or world.scripted_later(Open, symbol):
                return
            yield world.say(OFFICIAL, reminder) if time < opens + LONGEST_HALT else _open_for_it(world, stock)


def _open_for_it(world: World, stock: StockBoard) -> Action:
    return world.say(OFFICIAL, Open(stock.symbol, opening_price(world.views.seats[stock.primary], stock)))
