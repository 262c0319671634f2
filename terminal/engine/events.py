"""Everything the exchange reports. Journals store these by tag and field name, so neither is ever renamed.

A `Public` event reaches every seat, a `Private` one only the seats in `to`. Most state the whole of what they
describe, so the latest of each kind is enough to rebuild a view.
"""

from typing import Literal, final

from msgspec import Struct

from terminal.engine.commands import Command
from terminal.engine.prices import Side
from terminal.engine.setup import Elections
from terminal.engine.steps import Allocation, AllocationInput, CrowdInput, Interest, Response, Step

Phase = Literal["pre-open", "open", "halted", "closed"]
Status = Literal["auto-ex", "manual", "oew", "booked", "waiting", "filled", "cancelled"]
Origin = Literal["firm", "broker", "oew", "specialist", "its", "crowd"]
DutyKind = Literal["no-market", "display", "position-limit"]
BreachKind = Literal[
    "priority", "trade-through", "short-sale", "backing-away", "no-market", "display", "position-limit"
]
Outcome = Literal["", "satisfied", "moved", "lapsed", "upheld", "rejected"]  # of a complaint; empty while it is open
How = Literal[
    "book", "auto", "api", "step-up", "odd-lot", "timer", "manual", "oew", "locked-in", "demand",
    "protection", "print-through", "resting", "opening", "close", "crowd", "cross",
]  # fmt: skip

WINDOWS: tuple[Status, ...] = ("auto-ex", "manual", "oew")
DONE: tuple[Status, ...] = ("filled", "cancelled")


class Public(Struct, frozen=True, gc=False, omit_defaults=True, tag=True):
    time: int
    symbol: str


class Private(Struct, frozen=True, gc=False, omit_defaults=True, tag=True):
    time: int
    to: tuple[str, ...]
    symbol: str


class TwoSided(Public, frozen=True):
    bid: int
    bid_size: int
    offer: int
    offer_size: int

    def side(self, side: Side) -> tuple[int, int]:
        """The price and size of the bid ("buy") or the offer ("sell")."""
        return (self.bid, self.bid_size) if side == "buy" else (self.offer, self.offer_size)


@final
class AwayQuoted(TwoSided, frozen=True):
    market: str
    firm: bool = True


@final
class SpecialistQuoted(TwoSided, frozen=True):
    by: str
    bid_rank: int  # time priority: lower is earlier
    offer_rank: int

    def rank(self, side: Side) -> int:
        return self.bid_rank if side == "buy" else self.offer_rank


@final
class ExchangeQuoted(TwoSided, frozen=True):
    pass


@final
class NbboChanged(TwoSided, frozen=True):
    pass


@final
class BookChanged(Public, frozen=True):
    """A displayed order, with no word of whose it is. No shares means that it has left."""

    order: str
    side: Side
    price: int
    shares: int
    rank: int
    customer: bool = True
    short: bool = False


class AwayTaken(Public, frozen=True):
    """How much of one side of an away quote this floor's layoffs and commitments have taken."""

    market: str
    side: Side  # the quote's: "buy" is its bid
    shares: int


class Reserved(Public, frozen=True):
    """How much of a booked order or a quote is locked in, to whichever orders."""

    side: Side
    party: str
    price: int
    shares: int


@final
class Printed(Public, frozen=True):
    """A trade on the tape, and the range after it. No shares means a last sale carried in from before the start."""

    market: str
    shares: int
    price: int
    regular: bool
    uptick: bool
    low: int
    high: int
    note: str = ""


class PhaseChanged(Public, frozen=True):
    phase: Phase
    by: str = ""


class LockElected(Public, frozen=True):
    """The notice that a specialist has turned locked-market auto-ex on or off."""

    by: str
    on: bool


class Exclusion(Public, frozen=True):
    """The record of a market's quotes being left out of the NBBO."""

    market: str
    state: Literal["requested", "excluded", "restored"]
    reason: str
    specialist: str = ""
    official: str = ""
    start: int = 0
    end: int = 0


class Announced(Public, frozen=True):
    """A message to the whole floor; its symbol may be empty."""

    text: str


class CrowdCalled(Public, frozen=True):
    """A call for a market as it now stands."""

    id: str
    broker: str
    side: Side  # the order's
    shares: int
    since: int
    collective: bool = False
    responses: tuple[Response, ...] = ()
    ruling: tuple[str, ...] = ()
    over: bool = False


class Awarded(Public, frozen=True):
    """The record of how an order was divided among the crowd, and by whom."""

    id: str
    by: str
    situation: CrowdInput  # journals store it under this name
    allocation: Allocation


class CrossStanding(Public, frozen=True):
    """A block cross while it stands, with what break-ups have left of each side."""

    id: str
    broker: str
    shares: int
    price: int
    buying: int
    selling: int
    expires: int
    principal: bool = False
    precedence: bool = False  # a member's cross has gained precedence by size
    over: bool = False

    def open(self, side: Side) -> int:
        return self.buying if side == "buy" else self.selling


class OrderChanged(Private, frozen=True):
    """An order as it now stands, to its sender, its holder and whoever sees it in the OEW."""

    id: str
    side: Side
    shares: int
    open: int
    limit: int
    status: Status
    sender: str
    holder: str
    origin: Origin
    received: int
    since: int  # when it took this status
    reason: str = ""  # a step's code: why it has this status
    expires: int = 0
    stopped_at: int = 0  # the price it is guaranteed
    stop: int = 0  # the price that elects a stop order
    flags: tuple[str, ...] = ()  # short, aon, gtc, opening, dnr, dni, wow, principal
    fills: tuple[tuple[int, int], ...] = ()  # shares and price
    quote_at_receipt: int = 0
    owed: int = 0  # shares that Volume Check leaves it owed at that quote


class Routed(Private, frozen=True):
    """Why a marketable order went where it did, to each specialist it concerns."""

    order: str
    situation: AllocationInput  # journals store it under this name
    allocation: Allocation


class ClaimsChanged(Private, frozen=True):
    """To an order's holder: who is locked in, and who has called. In the OEW, to all who see it: each one's part."""

    order: str
    locked_in: tuple[Interest, ...] = ()
    calls: tuple[Interest, ...] = ()
    parts: tuple[tuple[str, int], ...] = ()


class Elsewhere(Private, frozen=True):
    """An interest in an order that another post holds. No shares means that it is over."""

    order: str
    side: Side  # the order's
    holder: str
    shares: int
    price: int
    expires: int = 0


class Shadowed(Elsewhere, frozen=True):
    """`shares` is what is open of the order and `price` the NBBO that it met."""

    limit: int = 0
    since: int = 0
    fresh: bool = False  # a new shadow message, not an update of one
    booked: bool = False  # it is shown for a customer's order that this seat holds


class LockedIn(Elsewhere, frozen=True):
    pass


class Called(Elsewhere, frozen=True):
    """This seat's own call, while it binds."""


class Owed(Elsewhere, frozen=True):
    """Shares that this seat was passed over for, and may `demand`."""


class Traded(Private, frozen=True):
    """A trade on this exchange. A party is an order's id, or the name of one who traded for itself."""

    buyer: str
    seller: str
    shares: int
    price: int
    rule: str
    how: How
    order: str  # the order that was being handled
    buyer_account: str  # whose position moved; empty for a customer
    seller_account: str
    bid: int  # the NBBO just before
    offer: int
    steps: tuple[Step, ...] = ()
    by: str = ""  # whose hand did it; empty if automatic
    id: int = 0  # counts a floor's trades and layoffs from 1; 0 in a version 1 journal

    @property
    def side(self) -> Side:
        """That of the order that was being handled."""
        return "buy" if self.order == self.buyer else "sell"


class LaidOff(Private, frozen=True):
    """A specialist's trade on another market, by ITS or recorded by hand."""

    side: Side
    shares: int
    price: int
    market: str
    electronic: bool
    bid: int
    offer: int
    covers_until: int = 0  # until then, trading through the quote that it took is no breach
    id: int = 0  # from the same count as a trade's


class LayoffsSubmitted(Private, frozen=True):
    """A remote specialist has given the exchange its record of the layoffs made by hand, up to this one."""

    through: int


class Complaint(Private, frozen=True):
    """An away market's complaint as it now stands, to its specialist and then the official."""

    id: str
    kind: Literal["trade-through", "lock"]
    market: str
    side: Side  # of the market's own quote, as are the shares and the price
    shares: int
    price: int
    sent: int
    expires: int
    outcome: Outcome = ""
    disputed: bool = False
    reason: str = ""

    @property
    def specialist(self) -> str:
        return self.to[0]


class Covered(Private, frozen=True):
    """An ITS commitment has gone for the whole of a quote, so for a time trading through that price is no breach."""

    side: Side  # the commitment's
    price: int
    until: int


class Duty(Private, frozen=True):
    """A duty that the seat is not meeting, and the time that it has to do so."""

    kind: DutyKind
    order: str = ""  # the one to display
    expires: int = 0  # 0 while the clock stands, and once it has run out
    left: int = 0  # what remains while the clock stands
    over: bool = False  # it is met, or no longer applies


class PositionChanged(Private, frozen=True):
    shares: int
    cash: int  # exact, so profit at any mark is cash + shares * mark
    realized: int


class Elected(Private, frozen=True):
    elections: Elections


class Pegged(Private, frozen=True):
    offset: int
    size: int
    lean: int = 0


class Undisplayed(Private, frozen=True):
    """The all-or-none orders, odd lots and waiting stops that one specialist holds (460(d))."""

    holder: str
    orders: tuple[tuple[Side, int, int, bool], ...]  # side, shares, limit, all-or-none; the oldest few
    buy_stops: int = 0  # shares in all; their prices stay with the holder
    sell_stops: int = 0
    more_buying: int = 0  # shares in all of the orders beyond those listed
    more_selling: int = 0


class Imbalance(Private, frozen=True):
    """To a stock's specialists while it waits to open: what would trade in the opening, with no word of whose."""

    orders: tuple[tuple[Side, int, int, bool], ...]  # side, shares, limit, short sale; as `OpeningTally` adds them up


class Breached(Private, frozen=True):
    by: str
    kind: BreachKind
    order: str  # empty if no order was being handled
    step: Step


class Refusal(Private, frozen=True):
    why: str
    command: Command | None = None


class Notice(Private, frozen=True):
    text: str


PublicEvent = (
    AwayQuoted | SpecialistQuoted | ExchangeQuoted | NbboChanged | BookChanged | Reserved | Printed | PhaseChanged
    | AwayTaken | LockElected | Exclusion | Announced | CrowdCalled | Awarded | CrossStanding
)  # fmt: skip
PrivateEvent = (
    OrderChanged | Routed | ClaimsChanged | Shadowed | LockedIn | Called | Owed | Traded | LaidOff
    | LayoffsSubmitted | Complaint
    | Covered | Duty | PositionChanged | Elected | Pegged | Undisplayed | Imbalance | Breached | Refusal | Notice
)  # fmt: skip
Event = PublicEvent | PrivateEvent


def reaches(event: Event, seat: str) -> bool:
    return isinstance(event, Public) or seat in event.to
