"""All that the exchange holds about one security."""

from dataclasses import dataclass

from terminal.engine.auction import OpeningTally
from terminal.engine.away_best import best_bid, best_offer
from terminal.engine.book import BookSide
from terminal.engine.commands import Peg
from terminal.engine.events import AwayQuoted, Complaint, CrossStanding, CrowdCalled, Exclusion, Phase
from terminal.engine.hidden import Disclosure, PricedOrders
from terminal.engine.judging import ExecutionRules
from terminal.engine.orders import Order
from terminal.engine.prices import MAX_PRICE, MAX_SHARES, Side, price_problem, show_price
from terminal.engine.setup import HERE, Elections, Security, Setup
from terminal.engine.timers import Timer
from terminal.errors import Refused


@dataclass
class OpenComplaint:
    complaint: Complaint
    has_cause: bool  # judged when it arrived
    timer: Timer


class Stock:
    def __init__(self, setup: Setup, security: Security) -> None:
        self.security = security
        self.symbol = symbol = security.symbol
        self.tick = security.tick
        self.lot = setup.lot_of(security)
        self.primary_market = setup.traits.exchange if security.primary_market == HERE else security.primary_market
        self.listed_here = security.primary_market == HERE
        specialists = setup.specialists_in(symbol)
        self.specialists = tuple(specialist.name for specialist in specialists)
        self.regulars = tuple(specialist.name for specialist in specialists if specialist.leads(symbol))
        self.execution_rules = ExecutionRules.of(setup, self.lot, sole=len(specialists) == 1)
        self.primary = setup.primary_of(symbol)
        self.elections: dict[str, Elections] = {specialist.name: specialist.elections for specialist in specialists}
        self.phase: Phase = "open" if setup.start >= setup.rules.opens else "pre-open"
        self.halted_at = 0
        # Whether a standing duty or a position limit depends on this stock's prices.
        self.watched = setup.rules.duties or any(each.position_limit is not None for each in specialists)
        self.moved: dict[str, Order] = {}  # orders that entered or left a window, or were stopped, since the last look

        self.bids, self.offers = BookSide("buy"), BookSide("sell")
        self.own: dict[Side, BookSide] = {"buy": self.bids, "sell": self.offers}  # where an order of that side rests
        self.contra: dict[Side, BookSide] = {"buy": self.offers, "sell": self.bids}  # and what it meets
        self.pegs: dict[str, Peg] = {}
        self.away: dict[str, AwayQuoted] = {}
        self.away_taken: dict[tuple[str, Side], int] = {}  # by market and side of its quote, since that changed
        self.exclusions: dict[str, Exclusion] = {}  # those in force
        self.requests: dict[str, Exclusion] = {}

        self.last = security.previous_close
        self.uptick = True
        self.traded_today = False
        self.low = self.high = self.primary_last = 0

        # Live orders that are not displayed, by id and oldest first
        self.working: dict[str, Order] = {}  # in a window
        self.undisplayed = PricedOrders()  # resting odd lots and all-or-nones, by limit
        self.stops = PricedOrders()  # by stop price
        self.queue: dict[str, Order] = {}  # waiting for an opening
        self.disclosed = {name: Disclosure() for name in self.specialists}  # what the other specialists are told
        self.imbalance: tuple[tuple[Side, int, int, bool], ...] = ()  # as last shown
        self.tally: OpeningTally | None = None  # while the stock waits to open
        self.elected: list[tuple[int, Order]] = []  # a heap of stops, by entry
        self.own_prints: list[int] = []  # where this exchange is the primary market, prints not yet acted on
        self.crowd: dict[str, CrowdCalled | CrossStanding] = {}  # as last shown
        self.sales_here: list[int] = []  # prices traded at while a cross may be standing, not yet acted on

        # By specialist and side: until when an ITS commitment excuses trading through a quote, and at what price
        self.covered: dict[tuple[str, Side], tuple[int, int]] = {}
        # By specialist and the side of the quote passed: when it last traded through one, and at what price
        self.traded_through: dict[tuple[str, Side], tuple[int, int]] = {}
        self.complaints: dict[str, OpenComplaint] = {}  # by id in lower case

    def show(self, price: int) -> str:
        return show_price(price, self.tick)

    def to_the_back(self, order: Order) -> None:
        """Of the orders in its windows."""
        self.working.pop(order.id, None)
        self.working[order.id] = order
        self.contra[order.side].waiting.add(order)

    def count_away(self, book_side: BookSide, new: AwayQuoted | None = None) -> bool:
        """Find the away markets' best on one side afresh. True if its price or size has changed.

        `new` is the one quote that has changed. If another market has the best, only those two need comparing.
        """
        leader = self.away.get(book_side.away_market)
        quotes = (leader, new) if leader and new and leader is not new else self.away.values()
        market, price, size = "", 0, 0
        if book_side is self.bids:
            if best := best_bid(quotes, self.exclusions):
                market, price, size = best.market, best.bid, best.bid_size
        elif best := best_offer(quotes, self.exclusions):
            market, price, size = best.market, best.offer, best.offer_size
        changed = price != book_side.away_price or size != book_side.away_size
        book_side.away_market, book_side.away_price, book_side.away_size = market, price, size
        return changed

    def check_price(self, price: int) -> None:
        if problem := price_problem(price, self.tick, self.symbol):
            raise Refused(problem)

    def check_specialist(self, name: str) -> None:
        if name not in self.elections:
            raise Refused(f"{name} is not a specialist in {self.symbol}.")

    def check_open(self) -> None:
        if self.phase != "open":
            state = "has not opened" if self.phase == "pre-open" else f"is {self.phase}"
            raise Refused(f"{self.symbol} {state}.")

    def check_not_closed(self) -> None:
        if self.phase == "closed":
            raise Refused(f"{self.symbol} is closed.")


def check_order(stock: Stock, shares: int, limit: int) -> None:
    """A limit of 0 is a market order's. Every order comes here, so a sound one is passed with no further call."""
    if not (0 < shares <= MAX_SHARES and 0 <= limit <= MAX_PRICE) or limit % stock.tick:
        check_shares(shares)
        stock.check_price(limit)


def check_shares(shares: int) -> None:
    if not 0 < shares <= MAX_SHARES:
        raise Refused(f"A size is from 1 to {MAX_SHARES:,} shares.")
