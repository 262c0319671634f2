"""What the shared engine asks of a rulebook."""

# ruff: noqa: B027 - the hooks are empty on purpose

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any

from terminal.engine.commands import NewOrder
from terminal.engine.events import Routed
from terminal.engine.orders import Order
from terminal.engine.setup import Rules
from terminal.engine.state import ExchangeState
from terminal.engine.steps import Allocation, AllocationInput, Interest
from terminal.engine.stock import Stock

Handler = Callable[[str, Any], None]  # the actor, and a command of the type it is registered for


class Rulebook(ABC):
    def __init__(self, state: ExchangeState) -> None:
        self.state = state

    @staticmethod
    @abstractmethod
    def allocate(inputs: AllocationInput, rules: Rules) -> Allocation:
        """Who gets what of a marketable order, and why. Pure."""

    @abstractmethod
    def handlers(self) -> Mapping[type, Handler]:
        """The commands that exist only under this rulebook."""

    @abstractmethod
    def holder_for(self, stock: Stock, sender: str, entry: NewOrder) -> str:
        """The specialist who is to hold a new order. May refuse it, and changes nothing."""

    @abstractmethod
    def own_order(self, stock: Stock, name: str, entry: NewOrder) -> bool:
        """Deal with a specialist's order for its own account. False has it routed like any other."""

    @abstractmethod
    def marketable(self, stock: Stock, order: Order) -> None:
        """Handle a market or marketable limit order."""

    @abstractmethod
    def to_manual(self, stock: Stock, order: Order, reason: str, price: int) -> None:
        """Put an order in its holder's manual-ex window and send its shadows. `price` is the NBBO that it meets."""

    # A rulebook that has nothing to do at these moments leaves them alone.

    def admitted(self, stock: Stock, order: Order, entry: NewOrder) -> None:
        """A new order has been accepted."""

    def check_size(self, stock: Stock, order: Order, shares: int) -> None:
        """May refuse to let an order grow to this size."""

    def market_changed(self, stock: Stock) -> None:
        """Quotes, the book or the windows have changed while orders are in a window."""

    def primary_printed(self, stock: Stock, shares: int, price: int) -> None:
        """The primary market, an away one, has made a regular sale."""

    def passed_over(self, stock: Stock, order: Order, bids: tuple[Interest, ...], shares: int) -> None:
        """The holder took so many shares for itself while these bids were due."""

    def served(self, order: Order, name: str, shares: int) -> None:
        """The holder gave so many shares to another specialist's bid."""

    def allocation_input(self, stock: Stock, order: Order) -> AllocationInput:
        """The market as the order finds it. A specialist's order does not meet that specialist's own quote."""
        own, flags, holder, elections = order.account, order.flags, order.holder, stock.elections
        bid, bid_size = stock.bids.best(own)
        offer, offer_size = stock.offers.best(own)
        price = bid if order.side == "sell" else offer
        book_side = stock.contra[order.side]
        interest = tuple(book_side.interest(price, book_shares=order.open, ignoring=own)) if price else ()
        stepping_up = _stepping_up(stock, interest) if book_side.quotes else ()
        lock_holdouts = _lock_holdouts(stock) if bid == offer else ()
        firm = self.state.firms.get(order.sender)
        firm_manual, range_protection = (firm.manual, firm.range_protection) if firm else (False, True)
        sole, oew, option = len(elections) == 1, order.origin == "oew", stock.security.kind == "option"
        off_pace = not (option or stock.security.on_pace)
        # What is left of a partial round lot is still no odd lot.
        lot = order.open if order.open < stock.lot <= order.shares else stock.lot
        # By position: so many keywords would cost as much as the allocation itself.
        return AllocationInput(
            order.side, order.open, holder, bid, bid_size, offer, offer_size, elections[holder], interest,
            stepping_up, lock_holdouts, sole, order.limit, "short" in flags, "aon" in flags, not order.customer,
            firm_manual, range_protection, oew, oew and own == holder, option, off_pace, lot,
            stock.last, stock.uptick, stock.low, stock.high, stock.primary_last,
        )  # fmt: skip

    def decide(
        self, stock: Stock, order: Order, inputs: AllocationInput | None = None
    ) -> tuple[AllocationInput, Allocation]:
        """Allocate the order, and tell each specialist who has a part in it why."""
        state = self.state
        inputs = inputs or self.allocation_input(stock, order)
        allocation = self.allocate(inputs, state.rules)
        order.quote_at_receipt = inputs.price
        to = {order.holder: None}
        for part in allocation.parts:
            to[part.party if part.party in stock.elections else state.orders[part.party].holder] = None
        state.out.append(Routed(state.now, tuple(to), stock.symbol, order.id, inputs, allocation))
        return inputs, allocation


def _stepping_up(stock: Stock, interest: tuple[Interest, ...]) -> tuple[str, ...]:
    return tuple([each.party for each in interest if each.kind == "quote" and stock.elections[each.party].step_up])


def _lock_holdouts(stock: Stock) -> tuple[str, ...]:
    return tuple([name for name, elections in stock.elections.items() if not elections.locked_auto_ex])
