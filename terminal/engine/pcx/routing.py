"""Which specialist receives a P/COAST order (Rule 5.35(a)(5))."""

from terminal.engine.commands import NewOrder
from terminal.engine.setup import Firm
from terminal.engine.stock import Stock
from terminal.errors import Refused


def arranged(stock: Stock, firm: Firm | None, entry: NewOrder) -> str:
    """The specialist that the order or an agreement names; empty if it is the regular specialists' turn."""
    if entry.to:
        stock.check_specialist(entry.to)
    if firm and firm.affiliate in stock.specialists:
        if entry.to and entry.to != firm.affiliate:
            raise Refused(
                f"{firm.name} is affiliated with {firm.affiliate} and sends its {stock.symbol} orders nowhere else "
                "(PCX Rule 5.35(a)(5))."
            )
        return firm.affiliate
    return entry.to or (firm.directs_to if firm and firm.directs_to in stock.specialists else "")
