"""What every generator and robot is given."""

from collections.abc import Callable, Iterator
from itertools import chain

from terminal.engine.clock import SECOND
from terminal.engine.commands import Action, Command
from terminal.engine.prices import CENT
from terminal.engine.setup import HERE, OFFICIAL
from terminal.market.difficulty import SCALES
from terminal.market.path import GeneratedPath, GivenPath, ValuePath
from terminal.market.seeded import SeededRandom, rng_for
from terminal.market.value import MarketValue
from terminal.scenario.flow import Flow
from terminal.scenario.model import Scenario
from terminal.view.board import StockBoard
from terminal.view.seat import Views

ActionSource = Iterator[Action]
_LAST_CALL = 45 * SECOND


class Recorded(chain[Action]):
    """A source that never looks at the views and injects nothing, so that a floor can play it a run at a time."""


def insiders_of(scenario: Scenario, seed: int) -> list[str]:
    """The firms that know too much."""
    retail = [firm.name for firm in scenario.setup.firms if firm.character in ("retail", "mixed")]
    return rng_for(seed, "insiders").sample(retail, min(scenario.flow.insiders if scenario.flow else 0, len(retail)))


class MarketContext:
    """A source first yields `sleep(time)`, and only then looks at the views: until then they show an earlier time."""

    def __init__(self, scenario: Scenario, views: Views, seed: int, after: int, is_held: Callable[[str], bool]) -> None:
        self.scenario = scenario
        self.setup = setup = scenario.setup
        self.flow = scenario.flow or Flow()
        self.scale = SCALES[self.flow.difficulty]
        self.views = views
        self.seed = seed
        self.is_held = is_held
        self.first = max(after + 1, setup.start)  # the earliest time that a source may act
        self.fresh = after < setup.start
        self.last = min(setup.end, setup.rules.closes)
        self.stocks = list(views.board.stocks.values())
        self.trading_starts = max(setup.start, setup.rules.opens)
        self.insiders = insiders_of(scenario, seed)
        self._paths: dict[str, ValuePath] = {}
        self._values: dict[str, MarketValue] = {}
        self.move_to(views.board.now)

    def move_to(self, time: int) -> None:
        """The floor calls this before a source speaks. Sources read the two so often that they are not properties."""
        self.now = now = time if time > self.first else self.first
        self.running = now < self.last

    @property
    def closing(self) -> bool:
        """Whether it is too near the close to start something that takes time to answer."""
        return self.now >= self.setup.rules.closes - _LAST_CALL

    def say(self, actor: str, command: Command) -> Action:
        return self.now, actor, command

    def sleep(self, until: int) -> Action:
        now = self.now
        return until if until > now else now, OFFICIAL, None

    def wait(self, span: int) -> Action:
        return self.now + span, OFFICIAL, None

    def rng(self, *purpose: object) -> SeededRandom:
        return rng_for(self.seed, *purpose)

    def arrivals(self, per_minute: float, *purpose: object) -> Iterator[tuple[int, SeededRandom]]:
        """Random times in trading hours, each with its own random stream.

        Neither depends on what has been traded or on where the floor was resumed, so two runs of one seed meet the
        same customers.
        """
        for time in self.schedule(per_minute, *purpose):
            if time >= self.first:
                yield time, self.rng(*purpose, time)

    def schedule(self, per_minute: float, *purpose: object) -> Iterator[int]:
        """The times of `arrivals`, with those that were before the floor was resumed."""
        return self.rng(*purpose).arrivals(per_minute, self.trading_starts, self.last)

    def halt_times(self, stock: StockBoard) -> Iterator[int]:
        per_hour = 0 if stock.symbol in self.scenario.shapes else self.flow.halts_per_hour
        return self.schedule(per_hour / 60, "halts", stock.symbol)

    def path(self, stock: StockBoard) -> ValuePath:
        """For generators only: a robot knows no more than its seat's view."""
        if stock.symbol not in self._paths:
            self._paths[stock.symbol] = GeneratedPath(self.scenario, stock.security, self.seed)
        return self._paths[stock.symbol]

    def follow(self, stock: StockBoard, price_at: Callable[[int], int]) -> ValuePath:
        """Give a stock a real day's prices for its path, before any source has asked for that."""
        self._paths[stock.symbol] = GivenPath(self.scenario, stock.security, self.seed, price_at)
        return self._paths[stock.symbol]

    def value(self, stock: StockBoard) -> MarketValue:
        """For generators only, like `path`."""
        if stock.symbol not in self._values:
            posts = [self.views.seats[specialist.name] for specialist in stock.specialists]
            spread = self.usual_spread(stock) * stock.tick
            value = self._values[stock.symbol] = MarketValue(self.path(stock), stock, posts, spread, self.first)
            if not self.fresh and stock.security.primary_market == HERE and stock.phase.phase != "pre-open":
                value.move_to(stock.mark, self.first)  # the earlier run may have had other news, or another path
        return self._values[stock.symbol]

    def is_generated(self, stock: StockBoard) -> bool:
        """Whether its away markets are generated: it has some, and no recording stands in for them."""
        listed_away = stock.security.primary_market != HERE and stock.security.primary_market in self.setup.markets
        wanted = self.scenario.flow is not None or stock.symbol in self.scenario.shapes
        return wanted and listed_away and stock.symbol not in self.scenario.recordings

    def usual_spread(self, stock: StockBoard) -> int:
        """In ticks. A stock that no other market quotes has a wider one."""
        if self.flow.spread_ticks:
            return self.flow.spread_ticks
        close = stock.security.previous_close
        spread = min(max(close // 550, 2 * CENT), 10 * CENT)
        if stock.security.primary_market == HERE and stock.security.kind == "stock":
            spread = max(2 * spread, close * 3 // 400)
        return max(2, round(spread / stock.tick))

    def scripted_later(self, kind: type[Command], symbol: str) -> bool:
        """Whether the script will itself say this of the stock, in which case a robot leaves it alone."""
        return any(
            time >= self.now and isinstance(command, kind) and getattr(command, "symbol", "") in (symbol, "")
            for time, _, command in self.scenario.script
        )
