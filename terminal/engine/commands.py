"""Everything an actor can say, each declared once with its speakers and its line of the floor language.

Journals store commands by tag and field name, so neither is ever renamed.
Names and symbols are spelt as in the setup; order ids match in any letter case. An empty id asks for a new number.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeVar

from msgspec import Struct

from terminal.engine.prices import Side
from terminal.engine.setup import Role

Feature = Literal["", "crowd", "oew", "elections", "demand"]  # the last three are fields of Traits


class Declaration(NamedTuple):
    """One way to say a command. Permissions, reading, spelling, completion and the editor's forms follow from it."""

    speakers: tuple[Role, ...]
    title: str
    pattern: str  # read by `terminal.scenario.grammar`
    needs: Feature  # it is offered only on a floor that has this
    fixed: dict[str, object]  # the fields that the pattern's own words set


DECLARATIONS: dict[type, list[Declaration]] = {}
_Class = TypeVar("_Class", bound=type)


def _declare(
    speakers: tuple[Role, ...], title: str, pattern: str, needs: Feature = "", **fixed: object
) -> Callable[[_Class], _Class]:
    def register(command: _Class) -> _Class:
        DECLARATIONS.setdefault(command, []).insert(0, Declaration(speakers, title, pattern, needs, fixed))
        return command

    return register


def speakers_of(command: type) -> tuple[Role, ...]:
    return DECLARATIONS[command][0].speakers


_MARKET: tuple[Role, ...] = ("market",)
_SPECIALIST: tuple[Role, ...] = ("specialist",)
_OFFICIAL: tuple[Role, ...] = ("official",)
_SENDERS: tuple[Role, ...] = ("firm", "broker", "specialist")
_CROWD: tuple[Role, ...] = ("broker", "market-maker", "specialist")
_QUOTE = "quote SYM BIDxSIZE=bid OFFERxSIZE=offer"
_ORDER = (
    "SHARES SYM [at LIMIT] [stop PRICE=stop] [to SPECIALIST=to] [aon] [gtc] [opening] [dnr] [dni] [wow] [principal] "
    "[id ID]"
)


class _Command(Struct, frozen=True, gc=False, omit_defaults=True, tag=True):
    pass


# Away markets


@_declare(_MARKET, "Quotes", f"{_QUOTE} [not-firm]")
class AwayQuote(_Command, frozen=True):
    symbol: str
    bid: int
    bid_size: int
    offer: int
    offer_size: int
    firm: bool = True


@_declare(_MARKET, "Prints a trade", "print SYM SHARES at PRICE [irregular]")
class AwayPrint(_Command, frozen=True):
    symbol: str
    shares: int
    price: int
    regular: bool = True  # false for late, corrected and like prints; the engine itself spots odd lots


@_declare(
    _MARKET,
    "Sets the day so far",
    "backdrop SYM at PRICE=last [uptick] [low PRICE=low] [high PRICE=high] [primary PRICE=primary_last]",
)
class Backdrop(_Command, frozen=True):
    """Where a recorded day stood when the floor started. It trades nothing."""

    symbol: str
    last: int
    uptick: bool
    low: int
    high: int
    primary_last: int


@_declare(_MARKET, "Sends an ITS commitment", "commit buy|sell SHARES SYM at PRICE [id ID]")
class Commit(_Command, frozen=True):
    """An inbound ITS commitment."""

    side: Side
    shares: int
    symbol: str
    price: int
    id: str = ""


_COMPLAINT = "buy|sell SHARES SYM at PRICE to SPECIALIST=to [id ID]"


@_declare(_MARKET, "Complains of a trade-through", f"complain trade-through {_COMPLAINT}", lock=False)
@_declare(_MARKET, "Complains of a lock", f"complain lock {_COMPLAINT}", lock=True)
class Complain(_Command, frozen=True):
    """An ITS administrative message. The side, shares and price are those of the market's own quote."""

    side: Side
    shares: int
    symbol: str
    price: int
    to: str
    lock: bool = False
    id: str = ""


# Firms and brokers


@_declare(_SENDERS, "Buys", f"buy {_ORDER}", side="buy")
@_declare(_SENDERS, "Sells", f"sell {_ORDER}", side="sell", short=False)
@_declare(_SENDERS, "Sells short", f"short {_ORDER}", side="sell", short=True)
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


@_declare(("firm", *_CROWD), "Cancels an order", "cancel ID")
class Cancel(_Command, frozen=True):
    id: str


@_declare(_SENDERS, "Replaces an order", "replace ID SHARES [at LIMIT]")
class Replace(_Command, frozen=True):
    id: str
    shares: int  # how many are to be open
    limit: int = 0  # 0 keeps the limit


@_declare(("broker", "specialist"), "Sends an OEW order", "oew buy|sell SHARES SYM [at LIMIT] [id ID]", needs="oew")
class Oew(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    limit: int = 0
    id: str = ""


@_declare(("broker",), "Asks what is undisplayed", "inquire SYM")
class Inquire(_Command, frozen=True):
    """A broker asks what the specialists hold undisplayed (460(d))."""

    symbol: str


# Specialists


@_declare(_SPECIALIST, "Quotes", _QUOTE)
class Quote(_Command, frozen=True):
    symbol: str
    bid: int
    bid_size: int
    offer: int
    offer_size: int


@_declare(_SPECIALIST, "Ends its peg", "peg SYM off", offset=0, size=0)
@_declare(_SPECIALIST, "Pegs its quote", "peg SYM OFFSET SIZE [lean SHARES=lean]")
class Peg(_Command, frozen=True):
    symbol: str
    offset: int
    size: int  # 0 turns the peg off
    lean: int = 0  # it moves a tick against the position for each so many shares held; 0 does not lean


@_declare(_SPECIALIST, "Changes an election", "set SYM ELECTION VALUE", needs="elections")
class Elect(_Command, frozen=True):
    symbol: str
    election: str  # a field of Elections
    value: bool | int | str


@_declare(_SPECIALIST, "Executes an order", "execute ID [SHARES] at PRICE [with PARTY]")
class Execute(_Command, frozen=True):
    id: str
    price: int
    shares: int = 0  # 0 is all that this specialist may execute
    party: str = ""  # `with`


@_declare(_SPECIALIST, "Moves an order to manual", "manual ID")
class ToManual(_Command, frozen=True):
    id: str


@_declare(_SPECIALIST, "Stops an order", "stop ID at PRICE")
class Stop(_Command, frozen=True):
    id: str
    price: int


@_declare(_SPECIALIST, "Books an order", "book ID")
class Book(_Command, frozen=True):
    id: str


@_declare(_SPECIALIST, "Calls for an order", "call ID SHARES at PRICE")
class Call(_Command, frozen=True):
    id: str
    shares: int
    price: int


@_declare(_SPECIALIST, "Demands its shares", "demand ID", needs="demand")
class Demand(_Command, frozen=True):
    id: str


@_declare(_SPECIALIST, "Sends an ITS commitment", "its buy|sell SHARES SYM at PRICE to MARKET")
class Its(_Command, frozen=True):
    """An outbound ITS commitment."""

    side: Side
    shares: int
    symbol: str
    price: int
    market: str


@_declare(_SPECIALIST, "Records a layoff", "layoff buy|sell SHARES SYM at PRICE on MARKET")
class Layoff(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    price: int
    market: str


@_declare(_SPECIALIST, "Submits its layoffs", "submit layoffs")
class SubmitLayoffs(_Command, frozen=True):
    pass


@_declare(_SPECIALIST, "Satisfies a complaint", "satisfy ID")
class Satisfy(_Command, frozen=True):
    id: str


@_declare(_SPECIALIST, "Disputes a complaint", "dispute ID [because TEXT=reason]")
class Dispute(_Command, frozen=True):
    id: str
    reason: str = ""


@_declare(_SPECIALIST, "Asks for an exclusion", "request exclude MARKET [SYM] because TEXT=reason")
class RequestExclusion(_Command, frozen=True):
    market: str
    reason: str
    symbol: str = ""


# The primary specialist or an official


@_declare(("specialist", "official"), "Opens a stock", "open SYM at PRICE")
class Open(_Command, frozen=True):
    symbol: str
    price: int


@_declare(("specialist", "official"), "Halts a stock", "halt SYM")
class Halt(_Command, frozen=True):
    symbol: str


# The crowd


@_declare(_CROWD, "Asks the crowd", "ask buy|sell SHARES SYM [collective] [id ID]", needs="crowd")
class Ask(_Command, frozen=True):
    side: Side
    shares: int
    symbol: str
    collective: bool = False
    id: str = ""


@_declare(_CROWD, "Answers in the crowd", "answer ID SHARES at PRICE [customer]", needs="crowd")
class Answer(_Command, frozen=True):
    id: str
    shares: int
    price: int
    customer: bool = False


@_declare(_CROWD, "Waives shares", "waive ID SHARES [to PARTY]", needs="crowd")
class Waive(_Command, frozen=True):
    id: str
    shares: int
    party: str = ""


@_declare((*_CROWD, "official"), "Awards an order", "award ID", needs="crowd")
class Award(_Command, frozen=True):
    id: str


@_declare(_CROWD, "Crosses a block", "cross SHARES SYM at PRICE [principal] [id ID]", needs="crowd")
class Cross(_Command, frozen=True):
    shares: int
    symbol: str
    price: int
    principal: bool = False
    id: str = ""


@_declare(_CROWD, "Breaks up a cross", "improve ID buy|sell SHARES at PRICE", needs="crowd")
class Improve(_Command, frozen=True):
    id: str
    side: Side
    shares: int
    price: int


# Officials


@_declare(_OFFICIAL, "Rules on the sequence", "sequence ID PARTY...=parties", needs="crowd")
class Sequence(_Command, frozen=True):
    """A ruling on the order in which the crowd answered."""

    id: str
    parties: tuple[str, ...]


@_declare(_OFFICIAL, "Excludes a market", "exclude MARKET [SYM] [for SPECIALIST] because TEXT=reason")
class Exclude(_Command, frozen=True):
    market: str
    reason: str
    symbol: str = ""  # empty for every security
    specialist: str = ""


@_declare(_OFFICIAL, "Restores a market", "include MARKET [SYM]")
class Include(_Command, frozen=True):
    market: str
    symbol: str = ""


@_declare(_OFFICIAL, "Declares a dividend", "dividend SYM AMOUNT")
class Dividend(_Command, frozen=True):
    symbol: str
    amount: int


@_declare(_OFFICIAL, "Declares a split", "split SYM NEW:OLD")
class Split(_Command, frozen=True):
    symbol: str
    new: int
    old: int


@_declare(("firm", *_CROWD, "official"), "Sends a message", "tell SEAT|all=seat TEXT")
class Tell(_Command, frozen=True):
    """An administrative message. Any seat may tell the official; only the official tells others."""

    text: str
    seat: str = ""  # empty for everyone


@_declare(_OFFICIAL, "Moves the market with news", "news SYM PERCENT [TEXT]")
class News(_Command, frozen=True):
    """Every away market jumps by a percentage, and so does the value of a stock that is listed here."""

    symbol: str
    percent: float
    text: str = ""  # the headline


@_declare(_OFFICIAL, "Locks the market", "lock SYM SECONDS [cross TICKS=cross_ticks]")
class Lock(_Command, frozen=True):
    """A regional market bids the national offer, or some ticks more, and stays there for a time."""

    symbol: str
    seconds: float
    cross_ticks: int = 0


@_declare(_OFFICIAL, "Sends a burst of orders", "burst SYM COUNT [buy|sell] [to SPECIALIST=to]")
class Burst(_Command, frozen=True):
    """Marketable orders in quick succession, on one side or both, for one specialist or routed as usual."""

    symbol: str
    count: int
    side: Side | None = None
    to: str = ""


Command = (
    AwayQuote | AwayPrint | Backdrop | Commit | Complain
    | NewOrder | Cancel | Replace | Oew | Inquire
    | Quote | Peg | Elect | Execute | ToManual | Stop | Book | Call | Demand | Its | Layoff | RequestExclusion
    | SubmitLayoffs | Satisfy | Dispute
    | Open | Halt
    | Ask | Answer | Waive | Award | Cross | Improve
    | Sequence | Exclude | Include | Dividend | Split | Tell | News | Lock | Burst
)  # fmt: skip

# When, who and what. A source of actions yields no command to sleep until that time and then look again.
Action = tuple[int, str, Command | None]
