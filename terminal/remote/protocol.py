"""What passes between a host and its seats: one JSON object in each WebSocket message, and their limits.

docs/protocol.md specifies it.
"""

import logging
from typing import Annotated

from msgspec import Meta, Raw, Struct, json

from terminal.engine.events import Event, Exclusion
from terminal.engine.setup import Setup
from terminal.floor.policy import Policy
from terminal.remote.class_messages import ClassReply, ClassRequest
from terminal.remote.failures import Cause
from terminal.remote.messages import MAX_LINE, MAX_SPEED, SeatReport, SeatRole, WireMessage, Word

VERSION = 1  # changes only if old clients can no longer be served
REVISION = 3  # grows with each release that adds to the messages or the events

# What the host allows one link.
MAX_MESSAGE_BYTES = 8192
MAX_RATE = 400  # frames a second
MAX_BURST = 800
MAX_WORK_SHARE = 0.25  # of the processor's time
MAX_WORK_BURST = 0.5  # seconds
MAX_BACKLOG_BYTES = 8 << 20
SILENCE_SECONDS = 10
HELLO_SECONDS = 5
MAX_LINKS = 512
MAX_SHARED_LINKS = 32  # on the instructor's invite, or on the observer's
MAX_LAG_MS = 3000
KEPT_REPORTS = 5000  # private events of each seat, for catching up
KEPT_TOKENS = 1000  # outcomes of each seat's commands, for one that is sent twice

# What the client holds itself to, well inside those.
SEND_RATE = 200
SEND_BURST = 400
MAX_IN_FLIGHT = 64
PING_SECONDS = 1
MAX_SNAPSHOT_BYTES = 256 << 20

# The WebSocket library logs whole frames at the debug level, and a seat's first frame holds its secret.
QUIET = logging.Logger("terminal.remote.wire", logging.CRITICAL)


class Versioned(Struct):
    """The one field of a Hello that every version keeps, so that a mismatch can be named."""

    version: int


# From a seat


class Hello(WireMessage, frozen=True):
    version: int
    seat: Word
    secret: Word
    client: Word  # the same across one terminal's reconnections, so that it may replace its own dead link
    cursor: int = -1  # of the last update that it has; -1 on a first visit
    watch: Word = ""  # the instructor looks at this seat's screen
    revision: Annotated[int, Meta(ge=1)] = 1  # the latest that it knows
    results: tuple[int, ...] = ()  # on a class link, the rounds whose results the terminal has


class Burst(WireMessage, frozen=True):
    symbol: Word
    count: int
    to: Word = ""


class Jump(WireMessage, frozen=True):
    symbol: Word
    percent: float


class Lock(WireMessage, frozen=True):
    symbol: Word
    seconds: float


Injection = Burst | Jump | Lock  # from a console of revision 1, whose floor language lacks them


class Hint(WireMessage, frozen=True):
    """The seat was given a hint, which its scorecard counts."""

    text: Annotated[str, Meta(max_length=MAX_LINE)]


class Say(WireMessage, frozen=True):
    """A line of the floor language, or a class link's request. One token acts once, however often it is sent."""

    token: Annotated[str, Meta(min_length=1, max_length=100)]
    what: Annotated[str, Meta(max_length=MAX_LINE)] | Injection | Hint | ClassRequest
    actor: Word = ""  # the instructor may speak for a firm, a broker or an away market
    late: bool = False  # too old to act on: only tell what became of it


class Ping(WireMessage, frozen=True):
    sent: float
    delay_ms: Annotated[int, Meta(ge=0, le=1_000_000)] = 0  # the last round trip, for the console


# From the instructor alone


class SetPaused(WireMessage, frozen=True):
    paused: bool


class SetSpeed(WireMessage, frozen=True):
    speed: Annotated[float, Meta(gt=0, le=MAX_SPEED)]


class StepOn(WireMessage, frozen=True):
    pass


class End(WireMessage, frozen=True):
    pass


class Suspend(WireMessage, frozen=True):
    """Stop the host, leaving a journal that can be resumed."""


class Rank(WireMessage, frozen=True):
    pass


class Slow(WireMessage, frozen=True):
    seat: Word
    lag_ms: Annotated[int, Meta(ge=0, le=MAX_LAG_MS)]  # added to a round trip


class Cut(WireMessage, frozen=True):
    seat: Word
    cut: bool = True


class Revoke(WireMessage, frozen=True):
    seat: Word


Steering = SetPaused | SetSpeed | StepOn | End | Suspend | Rank | Slow | Cut | Revoke
Request = Say | Ping | Steering


# From the host


class Clock(Struct, frozen=True, omit_defaults=True):
    now: int
    paused: bool = False
    speed: float = 1.0
    ended: bool = False
    trouble: str = ""
    frozen: bool = False  # paused, and seats' commands are refused


class Welcome(WireMessage, frozen=True):
    setup: Setup
    role: SeatRole
    clock: Clock
    cursor: int  # how many events the journal holds
    snapshot: Raw  # events, as are `missed` and an update's
    missed: Raw  # the seat's private events since the cursor in its Hello
    gap: bool = False  # there were more than the host keeps
    exam: bool = False  # all that revision 1 knows of the policy
    policy: Policy | None = None
    robot_spans: tuple[tuple[int, int], ...] = ()  # when a robot stood in for the seat's person


class Update(WireMessage, frozen=True):
    clock: Clock
    cursor: int
    events: Raw


class Ack(WireMessage, frozen=True):
    """What became of a Say. It follows the update that holds the command's events."""

    token: str
    refusal: str = ""
    order: str = ""  # the id of the order that it entered
    journalled: bool = True  # false when the line never reached the exchange, so no event reports the refusal


class Pong(WireMessage, frozen=True):
    sent: float


class Bye(WireMessage, frozen=True):
    cause: Cause


class Roll(WireMessage, frozen=True):
    """To the instructor: how every seat stands."""

    seats: tuple[SeatReport, ...]


class HostInfo(WireMessage, frozen=True, tag="Papers"):
    """To the instructor: each seat's invite, and where the host keeps its files."""

    invites: dict[str, str]
    journal: str
    scenario: str
    folder: str  # of the invites
    cover_seconds: float


class Record(WireMessage, frozen=True):
    """To the instructor: every exclusion of an away market since the floor began."""

    spells: tuple[Exclusion, ...]


class Standing(Struct, frozen=True):
    seat: str
    person: bool  # has held it at some time
    total: float  # out of 100
    points: tuple[tuple[str, float], ...]  # by part of the scorecard
    profit: int
    breaches: int
    manual_seconds: float | None  # an order's average wait in its manual-ex window


class Ranking(WireMessage, frozen=True):
    """Every specialist, the best first, when the instructor asks and at the end. A specialist then gets its own."""

    time: int
    standings: tuple[Standing, ...]


Reply = Welcome | Update | Ack | Pong | Bye | Roll | HostInfo | Record | Ranking | ClassReply

encode = json.Encoder().encode
read_request: json.Decoder[Request] = json.Decoder(Request)
read_reply: json.Decoder[Reply] = json.Decoder(Reply)
read_events: json.Decoder[list[Event]] = json.Decoder(list[Event])
