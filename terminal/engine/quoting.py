"""Specialists' quotes and pegs, and the publishing of the exchange quote and the NBBO."""

from terminal.engine import events as ev
from terminal.engine.book import Bid, BookSide
from terminal.engine.commands import Peg, Quote
from terminal.engine.duties import quote_reach
from terminal.engine.prices import MAX_PRICE, OTHER, QUOTE_WORD, SIGN, Side, on_tick
from terminal.engine.state import ExchangeState
from terminal.engine.stock import Stock, check_shares
from terminal.errors import Refused

_NO_BID = Bid(0, 0, 0)


def quote(state: ExchangeState, name: str, command: Quote) -> None:
    stock = state.stocks[command.symbol]
    stock.check_specialist(name)
    stock.check_not_closed()
    sides: dict[Side, tuple[int, int]] = {
        "buy": (command.bid, command.bid_size),
        "sell": (command.offer, command.offer_size),
    }
    sides = {side: (price, size) if price and size else (0, 0) for side, (price, size) in sides.items()}
    for side, (price, size) in sides.items():
        if price:
            _check_side(stock, name, side, price, size, sides[OTHER[side]][0])
    _unpeg(state, stock, name)
    for side, (price, size) in sides.items():
        _set_bid(state, stock.own[side], name, price, size)
    _show(state, stock, name)


def quote_one_side(state: ExchangeState, stock: Stock, name: str, side: Side, price: int, size: int) -> None:
    _check_side(stock, name, side, price, size, stock.contra[side].quotes.get(name, _NO_BID).price)
    _unpeg(state, stock, name)
    _set_bid(state, stock.own[side], name, price, size)
    _show(state, stock, name)


def _check_side(stock: Stock, name: str, side: Side, price: int, size: int, own_opposite: int) -> None:
    stock.check_price(price)
    check_shares(size)
    word, other = QUOTE_WORD[side], QUOTE_WORD[OTHER[side]]
    for opposite, whose in ((own_opposite, "your own"), (stock.contra[side].best_here(name)[0], "the exchange's")):
        if opposite and SIGN[side] * (price - opposite) >= 0:
            verb = "lock" if price == opposite else "cross"
            raise Refused(f"Your {word} of {stock.show(price)} would {verb} {whose} {other} of {stock.show(opposite)}.")


def _set_bid(state: ExchangeState, book_side: BookSide, name: str, price: int, size: int) -> bool:
    """A new price or a larger size goes to the back; a smaller size keeps its place. True if anything changed."""
    bid = book_side.quotes.get(name)
    if not price:
        return book_side.quotes.pop(name, None) is not None
    if bid and bid.price == price and size <= bid.shares:
        changed, bid.shares = bid.shares != size, size
        return changed
    book_side.quotes[name] = Bid(price, size, state.next_rank())
    return True


def _show(state: ExchangeState, stock: Stock, name: str) -> None:
    bid, offer = stock.bids.quotes.get(name, _NO_BID), stock.offers.quotes.get(name, _NO_BID)
    state.out.append(
        ev.SpecialistQuoted(
            state.now, stock.symbol, bid.price, bid.shares, offer.price, offer.shares, name, bid.rank, offer.rank
        )
    )
    state.touched[stock.symbol] = stock


def reduce_bid(state: ExchangeState, stock: Stock, side: Side, name: str, shares: int) -> None:
    quotes = stock.own[side].quotes
    quotes[name].shares -= shares
    if quotes[name].shares <= 0:
        del quotes[name]
    _show(state, stock, name)


def peg(state: ExchangeState, name: str, command: Peg) -> None:
    stock = state.stocks[command.symbol]
    stock.check_specialist(name)
    if not command.size:
        _unpeg(state, stock, name)
        return
    stock.check_not_closed()
    check_shares(command.size)
    if command.lean:
        check_shares(command.lean)
    if not 0 <= command.offset <= MAX_PRICE or command.offset % stock.tick:
        raise Refused(f"A peg's offset is a whole number of ticks of {stock.show(stock.tick)}.")
    stock.pegs[name] = command
    state.out.append(ev.Pegged(state.now, (name,), stock.symbol, command.offset, command.size, command.lean))
    state.touched[stock.symbol] = stock


def _unpeg(state: ExchangeState, stock: Stock, name: str) -> None:
    if stock.pegs.pop(name, None):
        state.out.append(ev.Pegged(state.now, (name,), stock.symbol, 0, 0))


def _peg_ceiling(stock: Stock, opposite: BookSide) -> int:
    """The best price that a pegged bid can show without locking an away offer or one that stands here."""
    best, sign, top = opposite.away_price, opposite.sign, opposite.top
    if top and (not best or sign * (top.price - best) > 0):
        best = top.price
    for name in opposite.quotes:
        if name not in stock.pegs and (not best or sign * (opposite.quotes[name].price - best) > 0):
            best = opposite.quotes[name].price
    return best and best + sign


def _leaning_offset(state: ExchangeState, stock: Stock, name: str, book_side: BookSide) -> int:
    """A side backs away no further than still makes a market. It stops short of the middle, so pegs never meet."""
    peg, position = stock.pegs[name], state.positions.get((name, stock.symbol))
    held = book_side.sign * position.shares if position else 0  # positive if a trade on this side would add to it
    offset = peg.offset + abs(held) // peg.lean * (stock.tick if held > 0 else -stock.tick)
    bid, offer = stock.bids.away_price, stock.offers.away_price
    inside = (offer - bid - 1) // 2 if 0 < bid < offer else 0
    behind = max(peg.offset, quote_reach(book_side.away_price, stock.tick, state.rules) - stock.tick)
    return min(max(offset, -inside), behind)


def _follow_pegs(state: ExchangeState, stock: Stock) -> None:
    bids, offers, tick = stock.bids, stock.offers, stock.tick
    sides = ((bids, _peg_ceiling(stock, offers)), (offers, _peg_ceiling(stock, bids)))
    for name, peg in stock.pegs.items():
        changed = False
        for book_side, ceiling in sides:
            price, sign = book_side.away_price, book_side.sign
            if price:
                price -= sign * (_leaning_offset(state, stock, name, book_side) if peg.lean else peg.offset)
                if ceiling and sign * (price - ceiling) > 0:
                    price = ceiling
                if price % tick or price < 0:
                    price = max(0, on_tick(price, tick, book_side.side))
            bid = book_side.quotes.get(name, _NO_BID)
            if bid.price != price or bid.shares != peg.size:
                changed |= _set_bid(state, book_side, name, price, peg.size)
        if changed:
            _show(state, stock, name)


def publish(state: ExchangeState, stock: Stock) -> None:
    """Bring pegs, the exchange quote and the NBBO up to date, and report what changed."""
    if stock.pegs:
        _follow_pegs(state, stock)
    bids, offers = stock.bids, stock.offers
    bid, bid_size = bids.best_here()
    offer, offer_size = offers.best_here()
    if (
        bid != bids.here_price
        or bid_size != bids.here_size
        or offer != offers.here_price
        or offer_size != offers.here_size
    ):
        bids.here_price, bids.here_size = bid, bid_size
        offers.here_price, offers.here_size = offer, offer_size
        state.out.append(ev.ExchangeQuoted(state.now, stock.symbol, bid, bid_size, offer, offer_size))
    publish_nbbo(state, stock)


def publish_nbbo(state: ExchangeState, stock: Stock) -> None:
    bids, offers = stock.bids, stock.offers
    bid, bid_size = bids.national(bids.here_price, bids.here_size)
    offer, offer_size = offers.national(offers.here_price, offers.here_size)
    if bid != bids.price or bid_size != bids.size or offer != offers.price or offer_size != offers.size:
        bids.price, bids.size = bid, bid_size
        offers.price, offers.size = offer, offer_size
        state.out.append(ev.NbboChanged(state.now, stock.symbol, bid, bid_size, offer, offer_size))
