"""The market that a seat made in one stock: how long it was two-sided, how wide, and how much stood at the best."""

from collections.abc import Iterator
from typing import NamedTuple

from terminal.engine.clock import SECOND, show_length
from terminal.review.formula import AT_BEST, WIDTH, scale
from terminal.review.moments import Fault
from terminal.view.board import StockBoard
from terminal.view.worth import FULL_LOTS, lone_spread

_WORTH_TELLING = 10 * SECOND


class Reading(NamedTuple):
    """A quote at one moment. Times a length of time, each field adds to the figure of the same name."""

    open_time: int = 0
    two_sided_time: int = 0
    width_time: float = 0
    best_time: float = 0
    lot_time: float = 0
    credit_time: float = 0


NOT_COUNTED = Reading()


def best_prices(stock: StockBoard) -> tuple[int, int]:
    """What a quote is measured against."""
    bid, offer = stock.away_prices()
    if bid:
        return bid, offer
    half = lone_spread(stock) // 2
    return stock.mark - half, stock.mark + half


def read_quote(stock: StockBoard, seat: str, best: tuple[int, int], *, duties: bool) -> Reading:
    """Without standing duties nobody asked the seat to quote, so its time counts from its first quote."""
    quote, (bid, offer), lot, tick = stock.quotes.get(seat), best, stock.lot, stock.tick
    if stock.is_halted_by(seat):
        return Reading(1)  # it chose to make no market
    if stock.phase.phase != "open" or bid >= offer or (quote is None and not duties):
        return NOT_COUNTED
    if quote is None:
        return Reading(1)
    # An away price may be off the tick, and then the nearest tick is as near as a quote can get.
    buying = quote.bid_size / lot if quote.bid > bid - tick and quote.bid_size >= lot else 0
    selling = quote.offer_size / lot if quote.offer < offer + tick and quote.offer_size >= lot else 0
    at_best, lots = ((buying > 0) + (selling > 0)) / 2, (buying + selling) / 2
    if quote.bid_size < lot or quote.offer_size < lot:
        return Reading(1, 0, 0, at_best, lots)
    width = (quote.offer - quote.bid) / max(offer - bid, tick)
    full = (min(buying, FULL_LOTS) + min(selling, FULL_LOTS)) / (2 * FULL_LOTS)
    return Reading(1, 1, width, at_best, lots, full * scale(width, WIDTH))


class MarketMade:
    def __init__(self, symbol: str) -> None:
        self._symbol = symbol
        self._reading, self._since = NOT_COUNTED, 0
        self._totals: list[float] = [0] * len(NOT_COUNTED)
        self._poor: tuple[int, Reading] | None = None  # when the quote became poor, and how it stood then
        self._spells: list[Fault] = []

    def update(self, now: int, reading: Reading) -> None:
        if reading == self._reading:
            return
        self._totals, self._reading, self._since = self.totals(now), reading, now
        if reading.open_time and reading.credit_time < AT_BEST[1]:
            self._poor = self._poor or (now, reading)
        elif self._poor:
            self._spells += self._spell(now)
            self._poor = None

    def totals(self, now: int) -> list[float]:
        """In the order of a reading's fields."""
        length = now - self._since
        return [total + each * length for total, each in zip(self._totals, self._reading, strict=True)]

    def figures(self, now: int) -> Reading:
        """The credit is the stock's mark times its time, so that a good market in one stock hides no bad one."""
        totals = Reading._make(self.totals(now))
        mark = scale(totals.credit_time / max(1, totals.open_time), AT_BEST)
        return totals._replace(credit_time=mark * totals.two_sided_time)

    def faults(self, now: int) -> list[Fault]:
        return [*self._spells, *self._spell(now)]

    def _spell(self, now: int) -> Iterator[Fault]:
        if self._poor and now - self._poor[0] >= _WORTH_TELLING:
            began, reading = self._poor
            text = f"The quote in {self._symbol} was {_flaw(reading)} for {show_length(now - began)}."
            yield Fault("quote", now - began, began, self._symbol, "", text, began)


def _flaw(reading: Reading) -> str:
    if not reading.two_sided_time:
        return "not two-sided"
    if not reading.best_time:
        return "behind the best on both sides"
    return "too wide" if reading.width_time > WIDTH[1] else f"under {FULL_LOTS} lots at the best"
