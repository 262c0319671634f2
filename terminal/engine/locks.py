"""Clearing a bid that an away market has locked or crossed for some seconds (a house rule)."""

from terminal.engine.book import BookSide
from terminal.engine.clock import seconds
from terminal.engine.entry import route_afresh
from terminal.engine.prices import QUOTE_WORD
from terminal.engine.quoting import reduce_bid
from terminal.engine.rulebook import Rulebook
from terminal.engine.stock import Stock


def watch(rulebook: Rulebook, stock: Stock, book_side: BookSide) -> None:
    """Note which bids on this side are locked and since when, and keep one timer for the oldest."""
    if stock.phase == "halted":
        return  # its timer stands still with the rest
    state = rulebook.state
    away = stock.contra[book_side.side].away_price
    locked = []
    if away and stock.phase == "open":
        locked = [(order.id, order.limit) for order in book_side.booked(away)]
        locked += [(name, bid.price) for name, bid in book_side.quoting(away)]
    book_side.locked_since = {key: book_side.locked_since.get(key, state.now) for key in locked}
    due = 0
    if locked and not book_side.waiting.commitments:
        due = max(state.now, min(book_side.locked_since.values()) + seconds(state.rules.lock_seconds))
    if book_side.lock_timer and book_side.lock_timer.due != due:
        book_side.lock_timer.cancel()
        book_side.lock_timer = None
    if due and not book_side.lock_timer:
        book_side.lock_timer = state.timers.start(due, stock.symbol, lambda: _clear(rulebook, stock, book_side))


def _clear(rulebook: Rulebook, stock: Stock, book_side: BookSide) -> None:
    state = rulebook.state
    book_side.lock_timer = None
    cutoff = state.now - seconds(state.rules.lock_seconds)
    overdue = {key for key, since in book_side.locked_since.items() if since <= cutoff}
    book_side.locked_since = {key: since for key, since in book_side.locked_since.items() if key not in overdue}
    away = stock.contra[book_side.side].away_price
    for name, bid in book_side.quoting(away):
        if (name, bid.price) in overdue:
            word, how = QUOTE_WORD[book_side.side], "locked" if bid.price == away else "crossed"
            text = (
                f"Your {word} of {stock.show(bid.price)} in {stock.symbol} is withdrawn: an away market {how} it "
                f"for {state.rules.lock_seconds:g} seconds (house rule)."
            )
            state.notify((name,), stock.symbol, text)
            reduce_bid(state, stock, book_side.side, name, bid.shares)
    orders = [order for order in book_side.booked(away) if (order.id, order.limit) in overdue]
    for order in orders:
        state.lift(stock, order)
    for order in orders:
        route_afresh(rulebook, stock, order)
