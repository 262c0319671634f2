"""What the other markets do: their quotes and prints, and leaving unreliable quotes out of the NBBO."""

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.commands import AwayPrint, AwayQuote, Backdrop, Exclude, Include, RequestExclusion
from terminal.engine.opening import open_at
from terminal.engine.prices import SIDES
from terminal.engine.quoting import publish_nbbo
from terminal.engine.resting import fill_undisplayed
from terminal.engine.rulebook import Rulebook
from terminal.engine.state import ExchangeState
from terminal.engine.stock import Stock, check_shares
from terminal.engine.trading import record_sale
from terminal.errors import Refused


def quote(state: ExchangeState, market: str, command: AwayQuote) -> None:
    stock = state.stocks[command.symbol]
    bid, bid_size = command.bid, command.bid_size
    if bid <= 0 or bid_size <= 0:
        bid = bid_size = 0
    offer, offer_size = command.offer, command.offer_size
    if offer <= 0 or offer_size <= 0:
        offer = offer_size = 0
    new = ev.AwayQuoted(state.now, stock.symbol, bid, bid_size, offer, offer_size, market, command.firm)
    state.out.append(new)
    if stock.away_taken:
        _renew_taken(state, stock, new)
    stock.away[market] = new
    # Few quotes of a real day can change the best: only one that beats it, or a change by the market that has it.
    bids, offers = stock.bids, stock.offers
    if market == bids.away_market:
        new_bid = bid != bids.away_price or bid_size != bids.away_size or not new.firm
    else:
        new_bid = bid > bids.away_price or (bid == bids.away_price and bid_size > bids.away_size)
    if market == offers.away_market:
        new_offer = offer != offers.away_price or offer_size != offers.away_size or not new.firm
    elif offer == offers.away_price:
        new_offer = offer_size > offers.away_size
    else:
        new_offer = 0 < offer < offers.away_price or offers.away_price == 0
    if new_bid or new_offer:
        _count_afresh(state, stock, new, new_bid, new_offer)


def _count_afresh(state: ExchangeState, stock: Stock, new: ev.AwayQuoted, new_bid: bool, new_offer: bool) -> None:
    bids, offers = stock.bids, stock.offers
    bid, offer = bids.away_price, offers.away_price
    changed = new_bid and stock.count_away(bids, new)
    if not ((new_offer and stock.count_away(offers, new)) or changed):
        return
    moved = bid != bids.away_price or offer != offers.away_price
    if moved or stock.working or stock.complaints or stock.phase != "open":
        state.touched[stock.symbol] = stock
    else:
        publish_nbbo(state, stock)  # only a size has changed, which moves no peg and starts no timer


def _renew_taken(state: ExchangeState, stock: Stock, new: ev.AwayQuoted) -> None:
    """What this floor has taken of a side is forgotten when its market changes that side."""
    market, old = new.market, stock.away.get(new.market)
    for side in SIDES:
        if (market, side) in stock.away_taken and old is not None and old.side(side) != new.side(side):
            del stock.away_taken[market, side]
            state.out.append(ev.AwayTaken(state.now, stock.symbol, market, side, 0))


def print_sale(rulebook: Rulebook, market: str, command: AwayPrint) -> None:
    state = rulebook.state
    stock = state.stocks[command.symbol]
    check_shares(command.shares)
    if command.price <= 0:
        raise Refused("A price is above zero.")
    primary = market == stock.primary_market
    if primary and stock.phase == "pre-open" and command.regular and command.shares >= stock.lot:
        open_at(rulebook, stock, command.price, market, primary_shares=command.shares)
        return
    regular = record_sale(state, stock, market, command.shares, command.price, command.regular)
    if regular and primary and stock.phase == "open":
        rulebook.primary_printed(stock, command.shares, command.price)
        if stock.undisplayed.orders:
            fill_undisplayed(state, stock, command.price)


def backdrop(state: ExchangeState, market: str, command: Backdrop) -> None:
    stock = state.stocks[command.symbol]
    stock.low, stock.high, stock.primary_last = command.low, command.high, command.primary_last
    if command.last:
        stock.last, stock.uptick, stock.traded_today = command.last, command.uptick, True
        if stock.watched:
            state.touched[stock.symbol] = stock
    state.out.append(
        ev.Printed(state.now, stock.symbol, market, 0, stock.last, True, stock.uptick, stock.low, stock.high)
    )


def _stocks_meant(state: ExchangeState, market: str, symbol: str) -> list[Stock]:
    state.check_market(market)
    return [state.stocks[symbol]] if symbol else list(state.stocks.values())


def _not_yet_excluded(stocks: list[Stock], market: str) -> list[Stock]:
    fresh = [stock for stock in stocks if market not in stock.exclusions]
    if not fresh:
        raise Refused(f"{market}'s quotes are excluded already.")
    return fresh


def request_exclusion(state: ExchangeState, name: str, command: RequestExclusion) -> None:
    stocks = _stocks_meant(state, command.market, command.symbol)
    if command.symbol:
        stocks[0].check_specialist(name)
    for stock in _not_yet_excluded([stock for stock in stocks if name in stock.specialists], command.market):
        request = ev.Exclusion(state.now, stock.symbol, command.market, "requested", command.reason, name)
        stock.requests[command.market] = request
        state.out.append(request)


def exclude(state: ExchangeState, official: str, command: Exclude) -> None:
    market = command.market
    stocks = _not_yet_excluded(_stocks_meant(state, market, command.symbol), market)
    if command.specialist and not any(command.specialist in stock.specialists for stock in stocks):
        raise Refused(f"{command.specialist} is not a specialist in {command.symbol or 'any of these securities'}.")
    for stock in stocks:
        request = stock.requests.pop(market, None)
        asker = command.specialist or (request.specialist if request else "")
        record = ev.Exclusion(state.now, stock.symbol, market, "excluded", command.reason, asker, official, state.now)
        stock.exclusions[market] = record
        _changed(state, stock, record)


def include(state: ExchangeState, official: str, command: Include) -> None:
    stocks = [
        stock for stock in _stocks_meant(state, command.market, command.symbol) if command.market in stock.exclusions
    ]
    if not stocks:
        raise Refused(f"{command.market}'s quotes are not excluded.")
    for stock in stocks:
        record = stock.exclusions.pop(command.market)
        _changed(state, stock, replace(record, time=state.now, state="restored", end=state.now))


def _changed(state: ExchangeState, stock: Stock, record: ev.Exclusion) -> None:
    state.out.append(record)
    state.notify((record.market,), stock.symbol, f"Your quotes in {stock.symbol} are {record.state}.")
    for book_side in stock.own.values():
        stock.count_away(book_side)
    state.touched[stock.symbol] = stock
