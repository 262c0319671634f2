"""How a decision was reached, as data. `terminal.explain` words it when someone reads it."""

from typing import Literal

from msgspec import Struct

from terminal.engine.prices import Side
from terminal.engine.setup import Elections

HOUSE = "house"  # the paragraph of anything that is in no filing


class _Record(Struct, frozen=True, gc=False, omit_defaults=True):
    pass


class Step(_Record, frozen=True):
    """One finding. What `size` and `other` measure depends on the code."""

    code: str
    rule: str
    who: str = ""
    shares: int = 0
    price: int = 0
    size: int = 0
    other: int = 0


class Interest(_Record, frozen=True):
    """Someone's bid for an incoming sell, or offer to an incoming buy."""

    party: str  # a booked order's id, or a specialist's name
    kind: Literal["book", "quote", "call"]
    shares: int
    price: int
    customer: bool = False
    expires: int = 0  # a call's


class Part(_Record, frozen=True):
    """Who gets how much of an order, and how."""

    party: str
    shares: int
    price: int  # 0 for a manual part that is not stopped
    how: Literal["book", "auto", "exposed", "manual", "locked-in", "receiver", "cancelled"]
    rule: str


class Allocation(_Record, frozen=True):
    parts: tuple[Part, ...]
    steps: tuple[Step, ...]
    rule: str  # the paragraph that decided it
    reason: str = ""  # the code of the step that sent shares to a window


class Situation(_Record, frozen=True):
    """All that an allocation depends on: a marketable order, the market at its receipt and the elections."""

    side: Side
    shares: int
    holder: str  # the Directed Specialist, or on P/COAST the receiver
    bid: int
    bid_size: int
    offer: int
    offer_size: int
    elections: Elections  # the holder's
    interest: tuple[Interest, ...] = ()  # at the NBBO, in priority: the book, then quotes
    stepping_up: tuple[str, ...] = ()
    lock_holdouts: tuple[str, ...] = ()  # specialists who have not elected locked-market auto-ex
    sole: bool = False  # the stock has one specialist
    limit: int = 0
    short: bool = False
    aon: bool = False
    principal: bool = False
    firm_manual: bool = False
    range_protection: bool = True
    oew: bool = False
    option: bool = False
    lot: int = 100
    last: int = 0
    uptick: bool = True
    low: int = 0
    high: int = 0
    primary_last: int = 0

    @property
    def price(self) -> int:
        """The side of the NBBO that the order meets."""
        return self.bid if self.side == "sell" else self.offer

    @property
    def size(self) -> int:
        return self.bid_size if self.side == "sell" else self.offer_size

    @property
    def spread(self) -> int:
        return self.offer - self.bid
