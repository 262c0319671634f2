"""What a layoff or an ITS commitment would get, worked out from the board with the engine's own functions."""

from typing import NamedTuple

from terminal.engine.commands import Its, Layoff
from terminal.engine.layoffs import AwayInterest, better_customer
from terminal.engine.prices import OTHER, SIGN, Side, on_tick
from terminal.engine.steps import Interest
from terminal.view.advice import standing_interest
from terminal.view.board import StockBoard
from terminal.view.seat import SeatView


class LayoffTerms(NamedTuple):
    command: Layoff | Its  # at the best price that it may name
    shares: int  # that would trade: a commitment gets only what is still at the quote
    price: int  # that they would get
    away: AwayInterest
    cost: int  # money given up against that market's quote
    better_here: Interest | None  # a displayed customer who would give a better price
    breach: bool  # passing that customer would be a trade-through, since the standing duties are on


def away_interest(stock: StockBoard, market: str, side: Side) -> AwayInterest:
    """`side` is the specialist's."""
    bid, offer = stock.away_prices()
    taken = stock.away_taken.get((market, OTHER[side]))
    quote = stock.away[market] if stock.counts(market) else None
    return AwayInterest.of(market, side, stock.tick, quote, taken.shares if taken else 0, bid, offer)


def _obtainable(away: AwayInterest, shares: int, its: bool) -> tuple[int, int]:
    """The price and the shares; no shares if nothing would trade."""
    price, traded = (away.commitment_price, min(shares, away.left)) if its else (away.layoff_price(shares), shares)
    return price, traded if away.quoted and price and traded > 0 else 0


def layoff_terms(
    view: SeatView, symbol: str, side: Side, shares: int, market: str, *, its: bool = False
) -> LayoffTerms | None:
    """None if nothing would trade there."""
    stock = view.stock(symbol)
    away = away_interest(stock, market, side)
    price, traded = _obtainable(away, shares, its)
    if not traded:
        return None
    command = (Its if its else Layoff)(side, shares, symbol, on_tick(price, stock.tick, OTHER[side]), market)
    better = better_customer(standing_interest(stock, OTHER[side]), side, price)
    cost = SIGN[side] * (price - away.quoted) * traded
    return LayoffTerms(command, traded, price, away, cost, better, better is not None and view.setup.rules.duties)


def best_layoff(view: SeatView, symbol: str, side: Side, shares: int, *, its: bool = False) -> LayoffTerms | None:
    """On the market that gives this size the best price."""
    stock, sign = view.stock(symbol), SIGN[side]
    best: tuple[int, int] | None = None
    chosen = ""
    for market, quote in stock.away.items():
        if best and sign * (quote.offer if side == "buy" else quote.bid) > best[0]:
            continue  # no market gives better than its quote
        price, traded = _obtainable(away_interest(stock, market, side), shares, its)
        if traded and (best is None or (sign * price, -traded) < best):
            best, chosen = (sign * price, -traded), market
    return layoff_terms(view, symbol, side, shares, chosen, its=its) if best else None
