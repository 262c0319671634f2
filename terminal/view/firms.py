"""What a seat can know of the firms that send it orders: how far the price moves their way once they have traded."""

from itertools import dropwhile, islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from terminal.engine.clock import MINUTE
from terminal.engine.events import OrderChanged, Traded
from terminal.engine.prices import SIGN
from terminal.engine.setup import Setup
from terminal.view.mark_outs import middle_at, order_of
from terminal.view.seat import SeatView

MARK_OUT = MINUTE

# Moves are in half spreads: at 1, an order takes back all that it paid by trading at the quote.
INFORMED_MOVE = 2.0
_USUAL_MOVE = {"retail": 0.1, "institution": INFORMED_MOVE, "fast": INFORMED_MOVE}
_SMALL_MOVE, _LARGE_MOVE = 0.3, 1.0  # for a sender of no known character
_LARGE_LOTS = 6
_LARGEST_MOVE = 4.0  # the rest of a larger one is put down to news
_SCATTER = 1.5  # the usual standard deviation of one order's move
_CONVINCING = 2.5  # standard errors by which a record must exceed a firm's reputation
_SUSPICIOUS, _PROVING = 3, 5  # orders; one jump in the price can follow two or three by chance
_REMEMBERED = 150  # trades


class _Record(NamedTuple):
    """The mean move after a sender's orders."""

    by_order: float = 0
    by_share: float = 0  # as the Firms tab weighs them
    orders: int = 0

    @classmethod
    def of(cls, moves: list[tuple[float, int]]) -> "_Record":
        by_share = sum(move * shares for move, shares in moves) / sum(shares for _, shares in moves)
        return cls(sum(move for move, _ in moves) / len(moves), by_share, len(moves))


class _Senders:
    """What one seat has worked out about those who send it orders."""

    def __init__(self, setup: Setup) -> None:
        # A commitment comes when the price is already leaving.
        self.characters = {firm.name: firm.character for firm in setup.firms}
        self.characters |= dict.fromkeys(setup.markets, "institution")
        self.minute = -1
        self.moves: dict[int, float | None] = {}  # those in the records, by trade id
        self.records: dict[str, _Record] = {}  # by sender


_KNOWN: WeakKeyDictionary[SeatView, _Senders] = WeakKeyDictionary()


def expected_move(view: SeatView, sender: str, lots: float) -> float:
    """In half spreads. It goes by the sender's character, or else the size, until the sender's record is far worse."""
    usual = _USUAL_MOVE.get(
        _senders(view).characters.get(sender, ""), _LARGE_MOVE if lots >= _LARGE_LOTS else _SMALL_MOVE
    )
    if usual >= 1 or not sender:
        return usual
    mean, by_share, orders = _record(view, sender)
    convincing = orders >= _PROVING and (mean - usual) * orders**0.5 > _CONVINCING * _SCATTER and by_share > usual
    return min(mean, by_share) if convincing else usual


def is_suspect(view: SeatView, sender: str) -> bool:
    """Whether its orders here have taken back the spread so far, though that may yet be chance."""
    mean, by_share, orders = _record(view, sender)
    return orders >= _SUSPICIOUS and max(mean, by_share) >= 1


def _senders(view: SeatView) -> _Senders:
    return _KNOWN.get(view) or _KNOWN.setdefault(view, _Senders(view.setup))


def _record(view: SeatView, sender: str) -> _Record:
    known = _senders(view)
    if known.minute != (minute := view.now // MINUTE * MINUTE):
        _update(known, view, minute)
    return known.records.get(sender, _Record())


def _update(known: _Senders, view: SeatView, minute: int) -> None:
    """Bring the records to how they stood at that whole minute."""
    earlier, known.moves, known.minute = known.moves, {}, minute
    # A move is worked out again once a board may have forgotten its price, so the answer never depends on past calls.
    histories = (view.stock(symbol).nbbo_history for symbol in view.symbols)
    forgotten = max((history[0].time for history in histories if history), default=0) - MARK_OUT
    by_sender: dict[str, list[tuple[float, int]]] = {}
    last = ""
    for trade in islice(dropwhile(lambda each: each.time + MARK_OUT >= minute, reversed(view.trades)), _REMEMBERED):
        if type(trade) is Traded and trade.order != last and (order := order_of(view, trade)):
            last, stands = trade.order, trade.id and trade.id in earlier and trade.time >= forgotten
            move = known.moves[trade.id] = earlier[trade.id] if stands else _move_after(view, trade, order)
            if move is not None:
                by_sender.setdefault(order.sender, []).append((move, trade.shares))
    known.records = {sender: _Record.of(moves) for sender, moves in by_sender.items()}


def _move_after(view: SeatView, trade: Traded, order: OrderChanged) -> float | None:
    """None if the order did not come to trade at once, or the market had no spread."""
    if not order.quote_at_receipt or not 0 < trade.bid < trade.offer:
        return None
    later = middle_at(view.stock(trade.symbol), trade.time + MARK_OUT)
    move = SIGN[trade.side] * (2 * later - trade.bid - trade.offer) / (trade.offer - trade.bid)
    return max(-_LARGEST_MOVE, min(_LARGEST_MOVE, move)) if later else None
