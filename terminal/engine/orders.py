"""An order while it lives on the exchange."""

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

    __slots__ = ("calls", "locked_in", "parts", "shadows")

    def __init__(self) -> None:
        self.locked_in: tuple[Interest, ...] = ()
        self.calls: dict[str, tuple[Interest, Timer]] = {}
        self.shadows: dict[str, tuple[Shadowed, Timer]] = {}
        self.parts: dict[str, int] = {}  # in the OEW


class Order:
    # Class-level defaults: most orders never set these, and entry is the engine's hottest path.
    status: Status = "waiting"
    placed = False  # false while it is being routed
    displayed = False
    account = ""  # the member whose position it moves; empty for a customer
    reason = ""
    stop = 0
    stopped_at = 0
    quote_at_receipt = 0
    owed = 0
    printed = 0  # primary-market volume that counts toward its print protection
    timer: Timer | None = None
    claims: Claims | None = None
    fills: tuple[tuple[int, int], ...] = ()

    def __init__(
        self,
        order_id: str,
        symbol: str,
        side: Side,
        shares: int,
        limit: int,
        sender: str,
        holder: str,
        origin: Origin,
        flags: tuple[str, ...],
        now: int,
        rank: int,
    ) -> None:
        self.id = order_id
        self.symbol = symbol
        self.side = side
        self.shares = self.open = shares
        self.limit = limit
        self.sender = sender
        self.holder = holder
        self.origin = origin
        self.flags = flags
        self.received = self.since = now
        self.rank = rank
        self.audience: tuple[str, ...] = (sender,) if sender == holder else (sender, holder)

    @property
    def customer(self) -> bool:
        return not self.account and "principal" not in self.flags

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
