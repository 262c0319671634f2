"""Everything that speaks on a floor besides people, in the order that it speaks within one instant."""

from collections.abc import Callable, Iterable, Iterator

from terminal.engine.commands import Peg, Quote
from terminal.engine.setup import HERE
from terminal.market import brokers, commitments, incidents
from terminal.market.away import AwayMarkets, backdrop
from terminal.market.customers import Customers
from terminal.market.robots.crowd import Crowd
from terminal.market.robots.official import official
from terminal.market.robots.opening import openings
from terminal.market.robots.quoting import Quoter, first_quote
from terminal.market.robots.styles import STYLES
from terminal.market.robots.windows import WindowWorker
from terminal.market.tour import Tour
from terminal.market.world import Source, World
from terminal.progress import Progress
from terminal.scenario.model import Scenario
from terminal.view.seat import Views


def sources(
    scenario: Scenario,
    views: Views,
    *,
    seed: int,
    after: int,
    is_held: Callable[[str], bool],
    progress: Progress | None = None,
) -> list[Source]:
    """Each yields its actions in time order, all later than `after`, and expects `views` to be kept current."""
    world = World(scenario, views, seed, after, is_held)
    script = (action for action in scenario.script if action[0] > after)
    makers = (*_GENERATORS, _robots) if scenario.flow else (_robots,)
    return [*_recordings(world, after, progress), script, *(source for make in makers for source in make(world))]


def _recordings(world: World, after: int, progress: Progress | None) -> Iterator[Source]:
    setup = world.setup
    for symbol, recording in world.scenario.recordings.items():
        from terminal.recording.playing import play  # a generated floor starts sooner without it

        stock = world.views.board.stocks[symbol]
        yield play(recording, stock.security, setup.start, setup.end, after, progress, round_lot=stock.lot)


def _away_markets(world: World) -> Iterator[Source]:
    yield from (backdrop(world, stock) for stock in world.stocks if stock.symbol not in world.scenario.recordings)
    for stock in filter(world.is_generated, world.stocks):
        markets = AwayMarkets(world, stock)
        yield from (markets.quotes(), markets.prints())
        yield from (incidents.locks(world, stock), incidents.unreliable_quotes(world, stock))


def _first_quotes(world: World) -> Iterator[Source]:
    """For each seat that a person or a robot starts in, unless the script quotes for it."""
    scripted = {(actor, said.symbol) for _, actor, said in world.scenario.script if isinstance(said, Quote | Peg)}
    for specialist in world.setup.specialists if world.fresh else ():
        view = world.views.seats[specialist.name]
        if specialist.robot or world.is_held(specialist.name):
            for symbol in specialist.symbols:
                if (specialist.name, symbol) not in scripted:
                    yield first_quote(world, view, view.stock(symbol))


def _order_flow(world: World) -> Iterator[Source]:
    for stock in world.stocks:
        customers = Customers(world, stock)
        yield customers.orders()
        if world.setup.traits.oew:
            yield customers.broker_orders()
        if world.flow.its and (world.is_generated(stock) or stock.symbol in world.scenario.recordings):
            yield from (commitments.unlocking(world, stock), commitments.passing_commitments(world, stock))
        if stock.symbol not in world.scenario.recordings:
            yield from (incidents.headlines(world, stock), incidents.halts(world, stock))
        if stock.security.primary_market == HERE:
            yield incidents.late_opening(world, stock)


def _crowd_orders(world: World) -> Iterator[Source]:
    for stock in world.stocks:
        if stock.security.kind != "stock":
            yield brokers.asks(world, stock)
        if stock.security.kind == "trust-share":
            yield brokers.crosses(world, stock)


def _tour(world: World) -> list[Source]:
    """Where there are only Trust Shares and options, the tour is the brokers' first call and cross."""
    has_stocks = any(stock.security.kind == "stock" for stock in world.stocks)
    return Tour(world).sources() if world.flow.tour and has_stocks else []


def _official(world: World) -> list[Source]:
    return [official(world)]


def _robots(world: World) -> Iterator[Source]:
    for specialist in world.setup.specialists:
        if style := STYLES.get(specialist.robot):
            view = world.views.seats[specialist.name]
            yield WindowWorker(world, view, style).run()
            for stock in map(view.stock, specialist.symbols):
                yield Quoter(world, view, stock, style).run()
                if stock.primary == specialist.name:
                    yield openings(world, view, stock)
    if world.setup.members:
        yield Crowd(world).run()


# What a `[flow]` table sets going. A new kind of generator is a function from the world to its sources, added here.
_GENERATORS: tuple[Callable[[World], Iterable[Source]], ...] = (
    _away_markets,
    _first_quotes,
    _order_flow,
    _crowd_orders,
    _tour,
    _official,
)
