"""Checking an official's news, locks and bursts. The exchange only lets them pass: the floor's market acts on them."""

from terminal.engine.commands import Burst, Lock, News
from terminal.engine.setup import HERE
from terminal.engine.state import ExchangeState
from terminal.engine.stock import Stock
from terminal.errors import Refused

MAX_BURST = 500
MAX_JUMP_PERCENT = 50
MAX_LOCK_SECONDS = 600
MAX_CROSS_TICKS = 100


def _open_stock(state: ExchangeState, symbol: str) -> Stock:
    stock = state.stocks[symbol]
    stock.check_open()
    return stock


def _markets_quoting(stock: Stock) -> int:
    counted = (quote for quote in stock.away.values() if quote.firm and quote.market not in stock.exclusions)
    return sum(1 for quote in counted if quote.bid and quote.offer)


def check_news(state: ExchangeState, official: str, command: News) -> None:
    stock = _open_stock(state, command.symbol)
    if not 0 < abs(command.percent) <= MAX_JUMP_PERCENT:
        raise Refused(f"A jump is more than 0% and at most {MAX_JUMP_PERCENT}%, up or down.")
    if stock.security.primary_market != HERE and not _markets_quoting(stock):
        raise Refused(f"No away market is quoting {stock.symbol}, so there is no price to move.")


def check_lock(state: ExchangeState, official: str, command: Lock) -> None:
    stock = _open_stock(state, command.symbol)
    if not 0 < command.seconds <= MAX_LOCK_SECONDS:
        raise Refused(f"A lock lasts more than 0 and at most {MAX_LOCK_SECONDS} seconds.")
    if not 0 <= command.cross_ticks <= MAX_CROSS_TICKS:
        raise Refused(f"A market can be crossed by at most {MAX_CROSS_TICKS} ticks.")
    if _markets_quoting(stock) < 2:
        raise Refused(f"A lock needs two away markets quoting {stock.symbol}.")


def check_burst(state: ExchangeState, official: str, command: Burst) -> None:
    stock, to = _open_stock(state, command.symbol), command.to
    if not 1 <= command.count <= MAX_BURST:
        raise Refused(f"A burst has from 1 to {MAX_BURST} orders.")
    if to:
        stock.check_specialist(to)
    if not any(firm.affiliate in ("", *((to,) if to else stock.specialists)) for firm in state.firms.values()):
        raise Refused(f"This floor has no firm that can send {to or 'anyone'} an order in {stock.symbol}.")
