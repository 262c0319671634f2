"""The interim procedure (PCX Rule 5.8(c), Commentary .03): quotes are honoured by hand, or on demand."""

from collections.abc import Mapping

from msgspec.structs import replace

from terminal.engine.clock import seconds
from terminal.engine.commands import Demand
from terminal.engine.events import Owed
from terminal.engine.orders import Order
from terminal.engine.pcx.lock_in import INTERIM_RULE, allocate
from terminal.engine.pcx.pcoast import Pcoast
from terminal.engine.prices import OTHER
from terminal.engine.quoting import reduce_bid
from terminal.engine.rulebook import Handler
from terminal.engine.setup import Rules
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Allocation, AllocationInput, Interest, Step, up_to
from terminal.engine.stock import Stock
from terminal.engine.timers import Timer
from terminal.engine.trading import for_itself, trade
from terminal.errors import Refused

_Key = tuple[str, str]  # an order's id in lower case, and who is owed


class Interim(Pcoast):
    locks_quotes = False

    def __init__(self, state: ExchangeState) -> None:
        super().__init__(state)
        self._debts: dict[_Key, tuple[Owed, Timer]] = {}

    @staticmethod
    def allocate(inputs: AllocationInput, rules: Rules) -> Allocation:
        return allocate(inputs, rules, quotes=False)

    def handlers(self) -> Mapping[type, Handler]:
        return {Demand: self._demand}

    def passed_over(self, stock: Stock, order: Order, bids: tuple[Interest, ...], shares: int) -> None:
        # An order executed in pieces owes each specialist no more in all than it was quoting.
        unpaid = (
            replace(bid, shares=bid.shares - self._owed((order.id.lower(), bid.party)))
            for bid in bids
            if bid.kind == "quote"
        )
        for bid in up_to((bid for bid in unpaid if bid.shares > 0), shares):
            self._owe(stock, order, bid)

    def served(self, order: Order, name: str, shares: int) -> None:
        key = (order.id.lower(), name)
        if key in self._debts:
            debt, timer = self._debts[key]
            if shares >= debt.shares:
                self._end(key)
            else:
                self._debts[key] = (replace(debt, shares=debt.shares - shares), timer)
                self._show(key)

    def _owed(self, key: _Key) -> int:
        return self._debts[key][0].shares if key in self._debts else 0

    def _owe(self, stock: Stock, order: Order, bid: Interest) -> None:
        state, key = self.state, (order.id.lower(), bid.party)
        shares = bid.shares + self._owed(key)
        if key in self._debts:
            self._debts[key][1].cancel()
        # A demand on the stroke of the two minutes is still within them.
        due = state.now + seconds(state.rules.demand_seconds) + 1
        timer = state.timers.start(due, stock.symbol, lambda: self._end(key), lambda: self._show(key))
        debt = Owed(state.now, (bid.party,), stock.symbol, order.id, order.side, order.holder, shares, bid.price)
        self._debts[key] = (debt, timer)
        self._show(key)

    def _show(self, key: _Key) -> None:
        debt, timer = self._debts[key]
        self.state.out.append(replace(debt, time=self.state.now, expires=timer.due - 1))

    def _end(self, key: _Key) -> None:
        debt, timer = self._debts.pop(key)
        timer.cancel()
        self.state.out.append(replace(debt, time=self.state.now, shares=0))

    def _demand(self, name: str, command: Demand) -> None:
        state, key = self.state, (command.id.lower(), name)
        if key not in self._debts:
            raise Refused(
                f"You are owed nothing on order {command.id}: a demand is made by a specialist who was passed over, "
                f"within {state.rules.demand_seconds:g} seconds of the trade."
            )
        debt = self._debts[key][0]
        stock, side = state.stocks[debt.symbol], OTHER[debt.side]
        stock.check_open()
        self._end(key)
        steps = (Step("demanded", INTERIM_RULE, name, debt.shares, debt.price),)
        owed, owing = for_itself(name), for_itself(debt.holder)
        trade(state, stock, side, owed, owing, debt.shares, debt.price, INTERIM_RULE, "demand", steps, by=name)
        bid = stock.own[side].quotes.get(name)
        if bid and bid.price == debt.price:
            reduce_bid(state, stock, side, name, debt.shares)
