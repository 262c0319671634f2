"""Clearing a bid that an away market has locked or crossed for some seconds (a house rule)."""

from terminal.engine.book import Half
from terminal.engine.clock import seconds
from terminal.engine.entry import route_afresh
from terminal.engine.prices import QUOTE_WORD
from terminal.engine.quoting import reduce_bid
from terminal.engine.rulebook import Rulebook
from terminal.engine.stock import Stock


def watch(book: Rulebook, stock: Stock, half: Half) -> None:
    """Note which bids on this side are locked and since when, and keep one timer for the oldest."""
    if stock.phase == "halted":
        return  # its timer stands still with the rest
    room = book.room
    away = stock.contra[half.side].away_price
    locked = []
    if away and stock.phase == "open":
        locked = [(order.id, order.limit) for order in half.booked(away)]
        locked += [(name, bid.price) for name, bid in half.quoting(away)]
    half.locked_since = {key: half.locked_since.get(key, room.now) for key in locked}
    pending = any(order.origin == "its" and order.side != half.side for order in stock.working.values())
    due = 0
    if locked and not pending:
        due = max(room.now, min(half.locked_since.values()) + seconds(room.rules.lock_seconds))
    if half.lock_timer and half.lock_timer.due != due:
        half.lock_timer.cancel()
        half.lock_timer = None
    if due and not half.lock_timer:
        half.lock_timer = room.timers.start(due, stock.symbol, lambda: _clear(book, stock, half))


def _clear(book: Rulebook, stock: Stock, half: Half) -> None:
    room = book.room
    half.lock_timer = None
    cutoff = room.now - seconds(room.rules.lock_seconds)
    overdue = {key for key, since in half.locked_since.items() if since <= cutoff}
    half.locked_since = {key: since for key, since in half.locked_since.items() if key not in overdue}
    away = stock.contra[half.side].away_price
    for name, bid in half.quoting(away):
        if (name, bid.price) in overdue:
            word, how = QUOTE_WORD[half.side], "locked" if bid.price == away else "crossed"
            text = (
                f"Your {word} of {stock.show(bid.price)} in {stock.symbol} is withdrawn: an away market {how} it "
                f"for {room.rules.lock_seconds:g} seconds (house rule)."
            )
            room.notify((name,), stock.symbol, text)
            reduce_bid(room, stock, half.side, name, bid.shares)
    orders = [order for order in half.booked(away) if (order.id, order.limit) in overdue]
    for order in orders:
        room.lift(stock, order)
    for order in orders:
        route_afresh(book, stock, order)
