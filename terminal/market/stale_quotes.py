"""Fast traders hitting a specialist's quote that the market has left behind, for all of its size."""

from terminal.engine.commands import Cancel, NewOrder
from terminal.engine.prices import OTHER, SIDES, SIGN, Side, nearest_tick
from terminal.market.away import AwayMarkets
from terminal.market.commitments import is_committed
from terminal.market.context import ActionSource, MarketContext
from terminal.market.firms import Firms, firms_for
from terminal.market.montage import locked_since
from terminal.view.board import StockBoard

_MOST_ORDERS = 50  # at one instant
_SURE_SPREADS = 1.5  # with no other market to go by, they act only this far from the value
_WILD_SPREADS = 3  # a sale this far from the value draws their orders, though no quote is stale
_WILD_LOTS = 5


class StaleQuoteHunter:
    """Looks at one stock about once a second. `markets` is None for a stock that only this exchange quotes."""

    def __init__(self, context: MarketContext, stock: StockBoard, firms: Firms, markets: AwayMarkets | None) -> None:
        self._context, self._stock, self._firms, self._markets = context, stock, firms, markets
        self._value = context.value(stock)
        self._rng = context.rng("stale quotes", stock.symbol, context.first)
        self._spread = context.usual_spread(stock) * stock.tick
        self._reach = round(_SURE_SPREADS * self._spread)
        self._last = ("", "")  # the firm and the id of its last order
        self._fading = ("", "")  # likewise, of its last against a wild price

    def run(self) -> ActionSource:
        context, stock, markets = self._context, self._stock, self._markets
        seen = None
        while context.running:
            yield context.wait(self._rng.delay(1.2, 1.45))
            if stock.phase.phase != "open":
                continue
            if markets and markets.is_pushed():
                yield from markets.requote()
            if self._last[0]:
                yield from self._withdraw()
            side = self._stale_side()
            if side and locked_since(stock):
                side = None  # nobody can trade with the away markets while they lock one another
            if side and markets:
                yield from markets.requote()  # the away markets may be as far behind
                if side := self._stale_side():
                    yield from markets.stand_clear()
            if side and side == seen and not self._last[0]:
                yield from self._hit(side)
            seen = side
            if not side and not markets and stock.security.kind == "stock":
                yield from self._fade()

    def _stale_side(self) -> Side | None:
        here, value, reach = self._stock.exchange, self._value.at(self._context.now), self._through()
        if here.bid < value + reach and not 0 < here.offer <= value - reach:
            return None
        return next((side for side in SIDES if self._stale_post(side)), None)

    def _through(self) -> int:
        """How far from the value a quote is stale. One that only locks the away markets is left to ITS."""
        if not self._markets:
            return self._reach
        return self._markets.half_spread + (self._stock.tick if self._context.flow.its else 0)

    def _stale_post(self, side: Side) -> str:
        sign, stock = SIGN[side], self._stock
        least = sign * self._value.at(self._context.now) + self._through()
        quotes = [(sign * quote.side(side)[0], -quote.rank(side), name) for name, quote in stock.quotes.items()]
        return max((each for each in quotes if each[0] and each[0] >= least), default=(0, 0, ""))[2]

    def _hit(self, side: Side) -> ActionSource:
        """They trade with the away quotes that stand in the way, then send orders here until the quote has gone."""
        context, stock = self._context, self._stock
        for _ in range(_MOST_ORDERS):
            post = self._stale_post(side)
            firms = [
                firm for firm in firms_for(context, stock, "fast") if firm.affiliate in ("", post) and not firm.manual
            ]
            if not post or not firms or context.closing or is_committed(context, stock):
                return
            if self._markets:
                yield from self._markets.stand_clear()
            firm = min(firms, key=lambda firm: (firm.range_protection, firm.character != "fast"))
            quote, (price, shares) = stock.quotes[post], stock.exchange.side(side)
            if quote.side(side)[0] == price:
                shares = quote.side(side)[1]
            elected = context.views.seats[post].elections.get(stock.symbol)
            if elected:
                shares = min(shares, elected.elections.delivery // stock.lot * stock.lot or 1)
            # A post that does not take a dealer's orders automatically gets those of its day-trading customers.
            principal = not elected or elected.elections.non_agency == "auto"
            order = NewOrder(OTHER[side], shares, stock.symbol, price, to=post, principal=principal)
            sent = yield from self._firms.send(firm, "fast", order, 0)
            if not sent or sent in context.views.seats[firm.name].orders:
                self._last = (firm.name, sent)
                return

    def _fade(self) -> ActionSource:
        """They offer a stock that has traded far above its value, or bid for one far below, and so undo its mark."""
        context, stock, (sender, order_id) = self._context, self._stock, self._fading
        value = self._value.at(context.now)
        if abs(stock.mark - value) < _WILD_SPREADS * self._spread:
            return
        firms = firms_for(context, stock, "fast")
        if firms and not (order_id and order_id in context.views.seats[sender].orders):
            side: Side = "sell" if stock.mark > value else "buy"
            limit = nearest_tick(value - SIGN[side] * self._spread, stock.tick)
            order = NewOrder(side, _WILD_LOTS * stock.lot, stock.symbol, limit)
            self._fading = (firms[0].name, (yield from self._firms.send(firms[0], "fast", order, 0)))

    def _withdraw(self) -> ActionSource:
        """An order that missed is not left on the book."""
        firm, order_id = self._last
        order = self._context.views.seats[firm].orders.get(order_id)
        if order and order.status == "booked" and not self._context.is_held(firm):
            yield self._context.say(firm, Cancel(order_id))
        elif order and order.status != "booked":
            return
        self._last = ("", "")
