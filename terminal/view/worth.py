"""What a trade is worth to a seat, by what it can know at the time. The scorer and the robots both go by this."""

from itertools import takewhile
from typing import NamedTuple

from terminal.engine.clock import MINUTE, SECOND
from terminal.engine.events import LaidOff, OrderChanged, Traded
from terminal.engine.prices import SIGN, Side
from terminal.engine.setup import HERE
from terminal.view.board import StockBoard
from terminal.view.duties import limit_use
from terminal.view.firms import INFORMED_MOVE, expected_move
from terminal.view.mark_outs import middle_at, order_of, was_chosen
from terminal.view.seat import SeatView

HEDGE_WITHIN = 20 * SECOND  # a later layoff no longer escapes what an informed order knew
NEWS_WARNING = MINUTE  # before an announcement, when any position is a bet
FULL_LOTS = 3  # a side of a quote that is this large counts in full
SAFE_LOTS = 10
SAFE_BLOCK_LOTS = 50  # where orders come in blocks, or there is no other market to lay off in
NEAR_THE_LIMIT = 0.8  # of a position limit
_GOING_HOME = 5 * MINUTE  # before the close, when a position is about to be carried overnight
_TREND, _TREND_SPAN = 4, 5 * MINUTE  # half spreads


class Outlook(NamedTuple):
    """The market as a specialist finds it when it takes the other side of one order. All is for one share."""

    sign: int  # 1 if the specialist buys
    middle: int
    half_spread: int
    move: int  # how far the middle can be expected to go the order's way
    tick: int

    @property
    def informed(self) -> bool:
        """Whether the order can be expected to take back all of the spread."""
        return self.move >= self.half_spread > 0

    def at(self, middle: int, half_spread: int) -> "Outlook":
        """Of the same order, in that market."""
        move = self.move * half_spread // self.half_spread if self.half_spread else 0
        return self._replace(middle=middle, half_spread=half_spread, move=move)

    def worth(self, price: int) -> int:
        """What a trade at this price can be expected to make."""
        return self.sign * (self.middle - price) - self.move

    def can_improve(self, price: int) -> bool:
        """Whether a tick better than this price still pays."""
        return self.half_spread > 0 and self.worth(price) >= self.tick

    def overpaid(self, price: int, due: int) -> int:
        """What `price` gives beyond the price that is due and a fair improvement: a tick, or half the profit."""
        room = max(0, self.worth(due))
        return max(0, self.sign * (price - due) - min(room, max(self.tick, room // 2)))


def lone_spread(stock: StockBoard) -> int:
    """How wide a good market may be in a stock that no away market quotes."""
    # With nowhere to lay off, the spread alone has to pay for the orders that know more.
    return max(6 * stock.tick, stock.mark // (100 if _is_listed_here(stock) else 200))


def _is_listed_here(stock: StockBoard) -> bool:
    return stock.security.primary_market == HERE and stock.security.kind == "stock"


def least_half_spread(stock: StockBoard) -> int:
    """In a stock listed here the seat makes the spread itself, and a narrow one makes no order know less."""
    return lone_spread(stock) // 4 if _is_listed_here(stock) and not stock.away_prices()[0] else 0


def middle_and_half_spread(stock: StockBoard) -> tuple[int, int]:
    """Those of the away markets, or else of this one. A locked or crossed market has no spread."""
    bid, offer = stock.away_prices()
    if bid:
        return (bid + offer) // 2, (offer - bid) // 2 if bid < offer else 0
    bid, offer = stock.nbbo.bid, stock.nbbo.offer
    return stock.mark, max((offer - bid) // 2, least_half_spread(stock)) if 0 < bid < offer else 0


def outlook(view: SeatView, stock: StockBoard, side: Side, sender: str, shares: int) -> Outlook:
    """For an order on `side`. The sender is empty if the seat has not been told it."""
    middle, half = middle_and_half_spread(stock)
    return Outlook(-SIGN[side], middle, half, round(half * expected_move(view, sender, shares / stock.lot)), stock.tick)


def order_outlook(view: SeatView, order: OrderChanged) -> Outlook:
    return outlook(view, view.stock(order.symbol), order.side, order.sender, order.shares)


def trade_outlook(view: SeatView, trade: Traded) -> Outlook:
    stock = view.stock(trade.symbol)
    middle, half = middle_and_half_spread(stock)
    return Outlook(-SIGN[trade.side], middle, half, round(half * move_after(view, stock, trade)), stock.tick)


def move_after(view: SeatView, stock: StockBoard, trade: Traded) -> float:
    """To be expected of a trade's order, in half spreads."""
    if order := order_of(view, trade):
        return expected_move(view, order.sender, order.shares / stock.lot)
    if trade.how == "locked-in":
        # A post keeps a good order by improving on it, so what it leaves to those locked in is what it did not want.
        return INFORMED_MOVE
    routed = view.routings.get(trade.order)
    return expected_move(view, "", (routed.situation.shares if routed else trade.shares) / stock.lot)


def layoff_reach(stock: StockBoard) -> int:
    """How far from the middle it is reasonable to go in a layoff: a spread, or a tick beyond the quote."""
    half = middle_and_half_spread(stock)[1]
    return half + max(half, stock.tick)


def safe_shares(stock: StockBoard) -> int:
    """The largest position, long or short, that counts as no risk."""
    in_blocks = stock.security.kind != "stock" or stock.security.primary_market == HERE
    return (SAFE_BLOCK_LOTS if in_blocks else SAFE_LOTS) * stock.lot


def spare_shares(view: SeatView, stock: StockBoard) -> int:
    """How much of its position the seat has good reason to lay off, whoever it came from: all of it, or none."""
    position = view.position(stock.symbol)
    # One market may not take it all, so a position counts as it stood before the layoffs of the last moments.
    shed = (each for each in recent_trades(view, stock) if isinstance(each, LaidOff) and SIGN[each.side] * position < 0)
    too_large = abs(position) + sum(each.shares for each in shed) > safe_shares(stock)
    trend = any(_runs_against(view, view.stock(symbol), position) for symbol in view.symbols)  # stocks move together
    at_risk = too_large or beyond_limit(view) or news_is_due(view, stock) or trend
    return abs(position) if at_risk or view.now >= view.setup.rules.closes - _GOING_HOME else 0


def _runs_against(view: SeatView, stock: StockBoard, position: int) -> bool:
    middle, half = middle_and_half_spread(stock)
    since = max(view.now - _TREND_SPAN, stock.nbbo_history[0].time + SECOND) if stock.nbbo_history else 0
    earlier = middle_at(stock, since) or middle
    return (earlier - middle) * position >= _TREND * max(half, stock.tick) * abs(position)


def recent_trades(view: SeatView, stock: StockBoard) -> list[Traded | LaidOff]:
    """The seat's in the time that it has for a layoff, oldest first."""
    recent = takewhile(lambda each: each.time > view.now - HEDGE_WITHIN, reversed(view.trades))
    return [each for each in recent if each.symbol == stock.symbol][::-1]


class InformedShares(NamedTuple):
    shares: int
    move: int  # that the latest of their orders expects
    trades: list[Traded]  # that they came from, oldest first


def informed_shares(view: SeatView, stock: StockBoard) -> InformedShares:
    """The part of its position that the seat has just taken from informed orders, and not laid off."""
    position = view.position(stock.symbol)
    side: Side = "buy" if position > 0 else "sell"
    shares, move, trades = 0, 0, []
    for trade in recent_trades(view, stock):
        if isinstance(trade, LaidOff) or (own := own_side(view.seat, trade)) == trade.side:
            if shares and trade.side != side:
                shares = max(0, shares - trade.shares)
        elif own == side and was_chosen(trade) and (seen := trade_outlook(view, trade)).informed:
            shares, move = shares + trade.shares, seen.move
            trades.append(trade)
    shares = min(shares, abs(position))
    while trades and sum(each.shares for each in trades[1:]) >= shares:  # the oldest are the first to go
        del trades[0]
    return InformedShares(shares, move, trades)


def news_is_due(view: SeatView, stock: StockBoard, within: int = NEWS_WARNING) -> bool:
    return 0 < (stock.until_announcement(view.now) or 0) <= within


def beyond_limit(view: SeatView) -> int:
    """By how much money its positions are too near its position limit."""
    use = limit_use(view)
    return max(0, use.used - int(use.limit * NEAR_THE_LIMIT)) if use else 0


def own_side(seat: str, trade: Traded) -> Side | None:
    """The side on which the seat's own account traded, if it did."""
    return "buy" if trade.buyer_account == seat else "sell" if trade.seller_account == seat else None
