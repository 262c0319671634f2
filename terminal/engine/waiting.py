"""The orders in a stock's windows that meet one side of its market, kept so that a long queue need not be read."""

from collections import Counter, OrderedDict

from terminal.engine.orders import Order


class WaitingOrders:
    def __init__(self) -> None:
        self.orders: OrderedDict[str, Order] = OrderedDict()  # by id, as they came to their windows
        self.commitments: set[str] = set()  # those of them that came by ITS
        self.receipts: Counter[int] = Counter()  # how many of the others met each price

    def add(self, order: Order) -> None:
        """One that is here already goes to the back."""
        self.discard(order)
        self.orders[order.id] = order
        if order.origin == "its":
            self.commitments.add(order.id)
        else:
            self.receipts[order.quote_at_receipt] += 1

    def discard(self, order: Order) -> None:
        if self.orders.pop(order.id, None) is None:
            return
        if order.origin == "its":
            self.commitments.remove(order.id)
        elif self.receipts[order.quote_at_receipt] > 1:
            self.receipts[order.quote_at_receipt] -= 1
        else:
            del self.receipts[order.quote_at_receipt]
