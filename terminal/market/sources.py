"""Everything that speaks on a floor besides people, in the order that it speaks within one instant."""

from collections.abc import Iterator

from terminal.engine.commands import Peg, Quote
from terminal.engine.setup import HERE
from terminal.market import brokers, commitments, incidents
from terminal.market.away import AwayMarkets, backdrop
from terminal.market.complaints import complaints
from terminal.market.context import ActionSource, MarketContext, Recorded
from terminal.market.customers import Customers
from terminal.market.firms import Firms
from terminal.market.lookahead import Lookahead
from terminal.market.robots.crowd import Crowd
from terminal.market.robots.its_messages import its_messages
from terminal.market.robots.official import official
from terminal.market.robots.opening import openings
from terminal.market.robots.quoting import Quoter, first_quote
from terminal.market.robots.styles import STYLES
from terminal.market.robots.windows import WindowWorker
from terminal.market.stale_quotes import StaleQuoteHunter
from terminal.market.tour import Tour
from terminal.progress import Progress


def sources(context: MarketContext, after: int, progress: Progress | None = None) -> list[ActionSource]:
    """Each yields its actions in time order, all later than `after`, and expects the views to be kept current."""
    script = (action for action in context.scenario.script if action[0] > after)
    recorded = list(_recordings(context, after, progress))
    _follow_shapes(context, progress)
    return [*recorded, script, *_generators(context), *_robots(context)]


def _recordings(context: MarketContext, after: int, progress: Progress | None) -> Iterator[ActionSource]:
    setup = context.setup
    for symbol, recording in context.scenario.recordings.items():
        from terminal.recording.playing import play  # a generated floor starts sooner without it

        stock = context.views.board.stocks[symbol]
        actions = play(recording, stock.security, setup.start, setup.end, after, progress, round_lot=stock.lot)
        if context.scenario.flow:
            ahead = Lookahead(actions, stock.security.primary_market)
            context.follow(stock, ahead.price_at)
            actions = ahead.actions()
        yield Recorded(actions)


def _follow_shapes(context: MarketContext, progress: Progress | None) -> None:
    for symbol, recording in context.scenario.shapes.items():
        from terminal.recording.shape import shape_of

        stock = context.views.board.stocks[symbol]
        shape = shape_of(recording, stock.security, progress)
        context.follow(stock, shape.price_at).activity.follow(shape.volume)


def _generators(context: MarketContext) -> Iterator[ActionSource]:
    """What a `[flow]` table sets going. Without one, only the away markets of a day that has no quotes."""
    markets = {stock.symbol: AwayMarkets(context, stock) for stock in filter(context.is_generated, context.stocks)}
    yield from _away_markets(context, markets)
    if context.scenario.flow is None:
        return
    yield from _first_quotes(context)
    yield from _order_flow(context, markets)
    yield from _complaints(context)
    yield from _crowd_orders(context)
    yield from _tour(context)
    yield official(context)


def _away_markets(context: MarketContext, markets: dict[str, AwayMarkets]) -> Iterator[ActionSource]:
    flow, recordings = context.scenario.flow, context.scenario.recordings
    unrecorded = [stock for stock in context.stocks if stock.symbol not in recordings]
    yield from (backdrop(context, stock) for stock in unrecorded if flow or stock.symbol in markets)
    for stock in filter(context.is_generated, context.stocks):
        yield from (markets[stock.symbol].quotes(), markets[stock.symbol].prints())
        if flow:
            yield from (incidents.locks(context, stock), incidents.unreliable_quotes(context, stock))


def _first_quotes(context: MarketContext) -> Iterator[ActionSource]:
    """For each seat that a person or a robot starts in, unless the script quotes for it."""
    scripted = {(actor, said.symbol) for _, actor, said in context.scenario.script if isinstance(said, Quote | Peg)}
    for specialist in context.setup.specialists if context.fresh else ():
        view = context.views.seats[specialist.name]
        if specialist.robot or context.is_held(specialist.name):
            for symbol in specialist.symbols:
                if (specialist.name, symbol) not in scripted:
                    yield first_quote(context, view, view.stock(symbol))


def _order_flow(context: MarketContext, markets: dict[str, AwayMarkets]) -> Iterator[ActionSource]:
    firms = Firms(context)
    yield firms.follow_up()
    for stock in context.stocks:
        customers = Customers(context, stock, firms)
        yield customers.orders()
        if context.setup.traits.oew:
            yield customers.broker_orders()
        if context.flow.its and (context.is_generated(stock) or stock.symbol in context.scenario.recordings):
            yield from (commitments.unlocking(context, stock), commitments.passing_commitments(context, stock))
        if stock.symbol not in context.scenario.recordings:
            away = markets.get(stock.symbol)
            yield from (incidents.headlines(context, stock, away), incidents.halts(context, stock))
            yield StaleQuoteHunter(context, stock, firms, away).run()
        if stock.security.primary_market == HERE:
            yield incidents.late_opening(context, stock)


def _complaints(context: MarketContext) -> list[ActionSource]:
    return [complaints(context)] if context.flow.its else []


def _crowd_orders(context: MarketContext) -> Iterator[ActionSource]:
    for stock in context.stocks:
        if stock.security.kind != "stock":
            yield brokers.asks(context, stock)
        if stock.security.kind == "trust-share":
            yield brokers.crosses(context, stock)


def _tour(context: MarketContext) -> list[ActionSource]:
    """Where there are only Trust Shares and options, the tour is the brokers' first call and cross."""
    has_stocks = any(stock.security.kind == "stock" for stock in context.stocks)
    return Tour(context).sources() if context.flow.tour and has_stocks else []


def _robots(context: MarketContext) -> Iterator[ActionSource]:
    for specialist in context.setup.specialists:
        if style := STYLES.get(specialist.robot):
            view = context.views.seats[specialist.name]
            yield WindowWorker(context, view, style).run()
            for stock in map(view.stock, specialist.symbols):
                yield Quoter(context, view, stock, style).run()
                if stock.primary == specialist.name:
                    yield openings(context, view, stock)
    if context.setup.members:
        yield Crowd(context).run()
    yield its_messages(context)
