"""Which away market has the best bid, and the best offer. Of those at one price it is the first with the most size.

A quote counts only if it is firm and its market is not excluded. The two sides are spelt out, since a day asks often.
"""

from collections.abc import Container, Iterable

from terminal.engine.events import AwayQuoted


def best_bid(quotes: Iterable[AwayQuoted], excluded: Container[str]) -> AwayQuoted | None:
    best, price, size = None, 1, 0
    for quote in quotes:
        if quote.bid < price or (quote.bid == price and quote.bid_size <= size):
            continue
        if quote.firm and quote.market not in excluded:
            best, price, size = quote, quote.bid, quote.bid_size
    return best


def best_offer(quotes: Iterable[AwayQuoted], excluded: Container[str]) -> AwayQuoted | None:
    best, price, size = None, 0, 0
    for quote in quotes:
        if (quote.offer > price and best is not None) or (quote.offer == price and quote.offer_size <= size):
            continue
        if quote.offer and quote.firm and quote.market not in excluded:
            best, price, size = quote, quote.offer, quote.offer_size
    return best
