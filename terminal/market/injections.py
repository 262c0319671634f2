"""Acting out an official's news, locks and bursts, once the exchange has let them pass."""

from msgspec.structs import replace

from terminal.engine.clock import MILLISECOND, seconds
from terminal.engine.commands import AwayPrint, AwayQuote, Burst, Command, Lock, News, Tell
from terminal.engine.events import AwayQuoted
from terminal.engine.prices import MAX_PRICE, SIDES, nearest_tick
from terminal.engine.setup import HERE, OFFICIAL
from terminal.market.context import ActionSource, MarketContext
from terminal.market.montage import make_way, restate
from terminal.market.news import headline_for
from terminal.market.seeded import rng_for
from terminal.market.tickets import write_order
from terminal.scenario.flow import Flow
from terminal.scenario.model import Scenario
from terminal.view.board import Board, StockBoard
from terminal.view.seat import Views

KINDS = frozenset({Burst, Lock, News})
_BURST_SECONDS = 10


def act_out(context: MarketContext, command: Command) -> ActionSource:
    match command:
        case Burst():
            yield from _burst(context.scenario, context.views.board, context.seed, command)
        case News():
            yield from _jump(context, command)
        case Lock():
            yield from lock(context.views, command.symbol, command.seconds, cross_ticks=command.cross_ticks)


def _burst(scenario: Scenario, board: Board, seed: int, burst: Burst) -> ActionSource:
    stock, setup, start = board.stocks[burst.symbol], scenario.setup, board.now
    names = [burst.to] if burst.to else [specialist.name for specialist in stock.specialists]
    firms = [firm for firm in setup.firms if firm.affiliate in ("", *names)]
    flow = replace(scenario.flow or Flow(), limit_percent=0, stop_percent=0)
    plan = rng_for(seed, "burst", stock.symbol, start)
    for count, time in enumerate(sorted(start + plan.delay(0, _BURST_SECONDS) for _ in range(burst.count))):
        yield time, OFFICIAL, None
        rng = rng_for(seed, "burst", stock.symbol, start, count)
        firm = rng.choice(firms)
        order = write_order(setup, flow, stock, firm, burst.side or rng.choice(SIDES), rng)
        yield time, firm.name, replace(order, to=burst.to or order.to)


def can_lock(stock: StockBoard) -> bool:
    return stock.phase.phase == "open" and len(_two_sided(stock)) > 1


def _two_sided(stock: StockBoard) -> list[AwayQuoted]:
    return [quote for market, quote in stock.away.items() if stock.counts(market) and quote.bid and quote.offer]


def _jump(context: MarketContext, news: News) -> ActionSource:
    """A generated market carries on from the new price. Nobody quotes the value of a stock listed here."""
    board = context.views.board
    stock, percent = board.stocks[news.symbol], news.percent
    if stock.security.primary_market == HERE:
        value = context.value(stock)
        value.move_to(round(value.at(board.now) * (1 + percent / 100)), board.now)
    yield board.now, OFFICIAL, Tell(headline_for(news, board.now))
    tick, quotes = stock.tick, _two_sided(stock)
    if not quotes:
        return
    ticks = max(1, round(stock.mark * abs(percent) / 100 / tick))
    lowest, highest = min(quote.bid for quote in quotes), max(quote.offer for quote in quotes)
    move = tick * (min(ticks, (MAX_PRICE - highest) // tick) if percent > 0 else -min(ticks, lowest // tick - 1))
    targets = {q.market: replace(restate(q), bid=q.bid + move, offer=q.offer + move) for q in quotes}
    for market, quote in (*make_way(stock, targets), *targets.items()):
        yield board.now, market, quote
    primary = stock.security.primary_market
    if primary in targets:
        price = targets[primary].offer if percent > 0 else targets[primary].bid
        yield board.now, primary, AwayPrint(stock.symbol, 50 * stock.lot, price)


def lock(views: Views, symbol: str, for_seconds: float, *, cross_ticks: int = 0) -> ActionSource:
    board, stock = views.board, views.board.stocks[symbol]
    yield board.now, OFFICIAL, None
    until, tick, primary = board.now + seconds(for_seconds), stock.tick, stock.security.primary_market
    quotes = _two_sided(stock)
    if len(quotes) < 2:
        return
    before = max(quotes, key=lambda quote: (quote.market != primary, quote.offer))
    market, width = before.market, max(before.offer - before.bid, tick)
    while board.now < until:
        offers = [quote.offer for quote in _two_sided(stock) if quote.market != market]
        if offers and stock.state == "normal":
            bid = min(*offers, stock.nbbo.offer) + cross_ticks * tick
            yield board.now, market, AwayQuote(stock.symbol, bid, before.bid_size, bid + width, before.offer_size)
        yield min(board.now + 250 * MILLISECOND, until), OFFICIAL, None
    others = [quote for quote in _two_sided(stock) if quote.market != market]
    if others and stock.counts(market):
        bid, offer = max(quote.bid for quote in others), min(quote.offer for quote in others)
        behind = nearest_tick(bid - tick, tick)
        yield board.now, market, AwayQuote(stock.symbol, behind, before.bid_size, offer + tick, before.offer_size)
