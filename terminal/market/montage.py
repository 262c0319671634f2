"""Moving the away markets' quotes without locking or crossing them on the way."""

from collections.abc import Iterator

from msgspec.structs import replace

from terminal.engine.commands import AwayQuote
from terminal.engine.events import AwayQuoted
from terminal.view.board import StockBoard


def restate(quote: AwayQuoted) -> AwayQuote:
    return AwayQuote(quote.symbol, quote.bid, quote.bid_size, quote.offer, quote.offer_size, quote.firm)


def make_way(stock: StockBoard, targets: dict[str, AwayQuote]) -> Iterator[tuple[str, AwayQuote]]:
    """Before a move of more than the spread, each market draws back the side that the move would run into."""
    bid, offer = stock.nbbo.bid, stock.nbbo.offer
    if not any(quote.offer <= bid or 0 < offer <= quote.bid for quote in targets.values()):
        return
    for market, target in targets.items():
        old = stock.away.get(market)
        if old and (target.bid < old.bid or 0 < old.offer < target.offer):
            yield (
                market,
                replace(target, bid=min(old.bid or target.bid, target.bid), offer=max(old.offer, target.offer)),
            )


def locked_since(stock: StockBoard) -> int:
    """When the away markets locked or crossed one another, or 0 if they stand apart."""
    if not 0 < stock.nbbo.offer <= stock.nbbo.bid:
        return 0
    bid, offer = stock.best_away("buy"), stock.best_away("sell")
    return max(bid.time, offer.time) if bid and offer and bid.bid >= offer.offer else 0
