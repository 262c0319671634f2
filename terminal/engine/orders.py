"""An order while it lives on the exchange."""

from msgspec import Struct

from terminal.engine.commands import NewOrder
from terminal.engine.events import OrderChanged, Origin, Shadowed, Status
from terminal.engine.prices import SIGN, Side
from terminal.engine.steps import Interest
from terminal.engine.timers import Timer

_FLAGS = ("short", "aon", "gtc", "opening", "dnr", "dni", "wow", "principal")


def flags_of(entry: NewOrder) -> tuple[str, ...]:
    if entry.short or entry.aon or entry.gtc or entry.opening or entry.dnr or entry.dni or entry.wow or entry.principal:
        return tuple(flag for flag in _FLAGS if getattr(entry, flag))
    return ()


class Claims:
    """What other specialists have to do with an order while it is in a window."""

    __slots__ = ("calls", "had", "locked_in", "parts", "shadows")

    def __init__(self) -> None:
        self.locked_in: tuple[Interest, ...] = ()
        self.calls: dict[str, tuple[Interest, Timer]] = {}
        self.shadows: dict[str, tuple[Shadowed, Timer]] = {}
        self.parts: dict[str, int] = {}  # in the OEW
        # In the OEW: who has traded how much of it, and the rank of the quote that this reduced, if it reduced one.
        self.had: list[tuple[str, int, int]] = []


class Order(Struct, eq=False, gc=False):
    """A Struct that the collector does not track, for speed. Nothing that it holds may lead back to the exchange."""

    id: str
    number: int  # 0 if its sender chose the id
    symbol: str
    side: Side
    shares: int
    open: int
    limit: int
    sender: str
    holder: str
    origin: Origin
    seats: tuple[str, ...]  # its sender and its holder
    audience: tuple[str, ...]  # and whoever sees it in the OEW
    flags: tuple[str, ...]
    received: int
    since: int
    rank: int
    customer: bool
    status: Status = "waiting"
    placed: bool = False  # false while it is being routed
    displayed: bool = False
    account: str = ""  # the member whose position it moves; empty for a customer
    reason: str = ""
    stop: int = 0
    stopped_at: int = 0
    quote_at_receipt: int = 0
    owed: int = 0
    printed: int = 0  # primary-market volume that counts toward its print protection
    from_book: int = 0  # shares that its holder has matched with booked orders
    timer: Timer | None = None
    claims: Claims | None = None
    fills: tuple[tuple[int, int], ...] = ()

    def for_own_account(self) -> None:
        self.account, self.customer = self.sender, False

    def accepts(self, price: int) -> bool:
        """Whether a trade at this price is within the limit."""
        return not self.limit or SIGN[self.side] * (self.limit - price) >= 0

    def state(self, now: int) -> OrderChanged:
        timer = self.timer
        return OrderChanged(
            now, self.audience, self.symbol, self.id, self.side, self.shares, self.open, self.limit, self.status,
            self.sender, self.holder, self.origin, self.received, self.since, self.reason,
            timer.due if timer else 0, self.stopped_at, self.stop, self.flags, self.fills,
            self.quote_at_receipt, self.owed,
        )  # fmt: skip
