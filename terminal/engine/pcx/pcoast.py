"""P/COAST as a rulebook: routing, the auto-ex display, lock-in and shadows."""

from collections import Counter
from collections.abc import Mapping

from terminal.engine import claims
from terminal.engine.clock import seconds
from terminal.engine.commands import NewOrder
from terminal.engine.manual import execute_as_promised
from terminal.engine.orders import Order
from terminal.engine.pcx.lock_in import allocate, lockable
from terminal.engine.pcx.planning import plan_lock_ins
from terminal.engine.pcx.routing import arranged
from terminal.engine.quoting import quote_one_side
from terminal.engine.rulebook import Handler, Rulebook
from terminal.engine.setup import Rules
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Allocation, AllocationInput, Step
from terminal.engine.stock import Stock
from terminal.errors import Refused


class Pcoast(Rulebook):
    locks_quotes = True

    def __init__(self, state: ExchangeState) -> None:
        super().__init__(state)
        self._turns: Counter[str] = Counter()

    @staticmethod
    def allocate(inputs: AllocationInput, rules: Rules) -> Allocation:
        return allocate(inputs, rules, quotes=True)

    def handlers(self) -> Mapping[type, Handler]:
        return {}

    def holder_for(self, stock: Stock, sender: str, entry: NewOrder) -> str:
        holder = arranged(stock, self.state.firms.get(sender), entry)
        if sender not in stock.specialists:
            return holder or stock.regulars[self._turns[stock.symbol] % len(stock.regulars)]
        if stock.phase != "open":
            # A competing specialist sends its pre-opening interest through a regular one.
            return holder if holder in stock.regulars and holder != sender else stock.primary
        others = [name for name in (holder, *stock.regulars, *stock.specialists) if name not in ("", sender)]
        if not others:
            raise Refused(f"No other specialist in {stock.symbol} could take the other side; use its.")
        return others[0]

    def admitted(self, stock: Stock, order: Order, entry: NewOrder) -> None:
        if not order.account and not arranged(stock, self.state.firms.get(order.sender), entry):
            self._turns[stock.symbol] += 1

    def own_order(self, stock: Stock, name: str, entry: NewOrder) -> bool:
        if not entry.limit or entry.stop or entry.aon:
            raise Refused("A specialist's order for its own account is a plain limit order.")
        book_side = stock.contra[entry.side]
        best = book_side.best(name)[0]
        answers_shadow = bool(stock.own[entry.side].waiting.orders)
        if stock.phase != "open":
            if name != stock.primary:  # who takes the imbalance anyway, and cannot trade with itself
                return False
        elif best and book_side.sign * (best - entry.limit) >= 0 and not answers_shadow:
            return False
        quote_one_side(self.state, stock, name, entry.side, entry.limit, entry.shares)
        if entry.id:
            self.state.notify((name,), stock.symbol, f"{entry.id} counts as your quote; change it with quote.")
        return True

    def marketable(self, stock: Stock, order: Order) -> None:
        state = self.state
        inputs, allocation = self.decide(stock, order)
        displayed = allocation.reason == "displayed" and order.accepts(inputs.price)
        if displayed:
            due = state.now + seconds(state.rules.auto_ex_seconds)
            order.timer = state.timers.start(
                due, stock.symbol, lambda: self._time_out(stock, order), lambda: state.report(order)
            )
        state.to_window(stock, order, "auto-ex" if displayed else "manual", allocation.reason)
        if order.accepts(inputs.price):
            claims.lock_in(state, stock, order, lockable(inputs.interest, order.open, quotes=self.locks_quotes))
        self._send_shadows(order, book_only=displayed)

    def to_manual(self, stock: Stock, order: Order, reason: str, price: int) -> None:
        self.state.to_window(stock, order, "manual", reason)
        self.market_changed(stock)
        self._send_shadows(order, book_only=False)

    def _send_shadows(self, order: Order, *, book_only: bool, again: bool = True) -> None:
        held, shown = claims.of(order), dict[str, tuple[int, bool]]()
        for each in held.locked_in:
            if each.kind == "book" or not book_only:
                shown.setdefault(claims.specialist_behind(self.state, each), (each.price, each.kind == "book"))
        for name, (price, booked) in shown.items():
            if name != order.holder and (again or name not in held.shadows):
                claims.shadow(self.state, order, name, price, booked=booked)

    def market_changed(self, stock: Stock) -> None:
        """Lock-in follows the queue in auto-ex, and the quotes too in manual. The oldest order chooses first."""
        for book_side in (stock.bids, stock.offers):
            if not (book_side.quotes or book_side.top or book_side.reserved):
                continue
            # A bid that one order gives up may be due to an older one, which takes another pass.
            for _ in range(len(book_side.waiting.orders) - len(book_side.waiting.commitments)):
                changes = plan_lock_ins(book_side, quotes=self.locks_quotes)
                for order, plan in reversed(changes):
                    claims.lock_in(self.state, stock, order, plan)
                    if order.status == "auto-ex":
                        self._send_shadows(order, book_only=True, again=False)
                if not changes:
                    break

    def _time_out(self, stock: Stock, order: Order) -> None:
        """Execute at the NBBO of receipt."""
        sign = stock.contra[order.side].sign
        price = max((order.quote_at_receipt, order.stopped_at or order.quote_at_receipt), key=lambda each: sign * each)
        execute_as_promised(
            self, stock, order, price, "timer", Step("display-over", self.state.traits.lock_in_rule, order.holder)
        )
