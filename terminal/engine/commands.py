"""Everything an actor can say. Journals store these by tag and field name, so neither is ever renamed.

Names and symbols are spelt as in the setup; order ids match in any letter case. An empty id asks for a new number.
"""

from msgspec import Struct

from terminal.engine.prices import Side


class _Command(Struct, frozen=True, gc=False, omit_defaults=True, tag=True):
    pass


# Away markets


class AwayQuote(_Command, frozen=True):
    symbol: str
    bid: int
    bid_size: int
    offer: int
    offer_size: int
    firm: bool = True


class AwayPrint(_Command, frozen=True):
    symbol: str
    shares: int
    price: int
    regular: bool = True  # false for late, corrected and like prints; the engine itself spots odd lots


class Backdrop(_Command, frozen=True):
    """Where a recorded day stood when the floor started. It trades nothing."""

    symbol: str
    last: int
    uptick: bool
    low: int
    high: int
    primary_last: int


class Commit(_Command, frozen=True):
    """An inbound ITS commitment."""

    side: Side
    shares: int
    symbol: str
    price: int
    id: str = ""


# Firms and brokers


class NewOrder(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    limit: int = 0
    id: str = ""
    to: str = ""
    stop: int = 0
    short: bool = False
    aon: bool = False
    gtc: bool = False
    opening: bool = False
    dnr: bool = False
    dni: bool = False
    wow: bool = False
    principal: bool = False


class Cancel(_Command, frozen=True):
    id: str


class Replace(_Command, frozen=True):
    id: str
    shares: int  # how many are to be open
    limit: int = 0  # 0 keeps the limit


class Oew(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    limit: int = 0
    id: str = ""


class Inquire(_Command, frozen=True):
    """A broker asks what the specialists hold undisplayed (460(d))."""

    symbol: str


# Specialists


class Quote(_Command, frozen=True):
    symbol: str
    bid: int
    bid_size: int
    offer: int
    offer_size: int


class Peg(_Command, frozen=True):
    symbol: str
    offset: int
    size: int  # 0 turns the peg off


class Elect(_Command, frozen=True):
    symbol: str
    election: str  # a field of Elections
    value: bool | int | str


class Execute(_Command, frozen=True):
    id: str
    price: int
    shares: int = 0  # 0 is all that this specialist may execute
    party: str = ""  # `with`


class ToManual(_Command, frozen=True):
    id: str


class Stop(_Command, frozen=True):
    id: str
    price: int


class Book(_Command, frozen=True):
    id: str


class Call(_Command, frozen=True):
    id: str
    shares: int
    price: int


class Demand(_Command, frozen=True):
    id: str


class Its(_Command, frozen=True):
    """An outbound ITS commitment."""

    side: Side
    shares: int
    symbol: str
    price: int
    market: str


class Layoff(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    price: int
    market: str


class RequestExclusion(_Command, frozen=True):
    market: str
    reason: str
    symbol: str = ""


# The primary specialist or an official


class Open(_Command, frozen=True):
    symbol: str
    price: int


class Halt(_Command, frozen=True):
    symbol: str


# The crowd


class Ask(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    collective: bool = False
    id: str = ""


class Answer(_Command, frozen=True):
    id: str
    shares: int
    price: int
    customer: bool = False


class Waive(_Command, frozen=True):
    id: str
    shares: int
    party: str = ""


class Award(_Command, frozen=True):
    id: str


class Cross(_Command, frozen=True):
    shares: int
    symbol: str
    price: int
    principal: bool = False
    id: str = ""


class Improve(_Command, frozen=True):
    id: str
    side: Side
    shares: int
    price: int


# Officials


class Sequence(_Command, frozen=True):
    """A ruling on the order in which the crowd answered."""

    id: str
    parties: tuple[str, ...]


class Exclude(_Command, frozen=True):
    market: str
    reason: str
    symbol: str = ""  # empty for every security
    specialist: str = ""


class Include(_Command, frozen=True):
    market: str
    symbol: str = ""


class Dividend(_Command, frozen=True):
    symbol: str
    amount: int


class Split(_Command, frozen=True):
    symbol: str
    new: int
    old: int


class Tell(_Command, frozen=True):
    """An administrative message."""

    text: str
    seat: str = ""  # empty for everyone


Command = (
    AwayQuote | AwayPrint | Backdrop | Commit
    | NewOrder | Cancel | Replace | Oew | Inquire
    | Quote | Peg | Elect | Execute | ToManual | Stop | Book | Call | Demand | Its | Layoff | RequestExclusion
    | Open | Halt
    | Ask | Answer | Waive | Award | Cross | Improve
    | Sequence | Exclude | Include | Dividend | Split | Tell
)  # fmt: skip

# When, who and what. A source of actions yields no command to sleep until that time and then look again.
Action = tuple[int, str, Command | None]
