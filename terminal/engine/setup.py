"""What is fixed when a floor starts: its rules, securities and roster. Journals store these, so fields only grow."""

from typing import Annotated, Literal, NamedTuple, get_args

from msgspec import Struct, field, structs

from terminal.engine.clock import CLOSES, OPENS
from terminal.engine.prices import CENT, DOLLAR, SIXTEENTH

OFFICIAL = "OFFICIAL"
HERE = "here"  # the `primary_market` of a security that this exchange lists
FLOOR = "floor"  # the `location` of whoever is not remote

RulebookName = Literal["phlx", "pcx", "pcx-interim"]
Role = Literal["specialist", "firm", "broker", "market-maker", "market", "official"]
Character = Literal["mixed", "retail", "institution", "fast"]
SpecialistRole = Literal["primary", "competing", "regular"]


class Rules(Struct, frozen=True):
    """Every number and switch of the rules: the `[rules]` table."""

    round_lot: int = 100
    opens: int = OPENS
    closes: int = CLOSES
    lock_seconds: float = 5
    call_seconds: float = 30
    shadow_seconds: float = 30
    its_seconds: float = 30
    its_exempt_seconds: float = 30
    position_seconds: float = 60
    # Standing duties
    duties: bool = False
    no_market_seconds: float = 30
    no_market_percent: int = 2
    no_market_ticks: int = 5
    display_seconds: float = 30
    far_opening_percent: int = 5
    complaint_seconds: float = 30
    # PACE
    min_auto_ex: int = 599
    min_delivery: int = 2099
    api_max_percent: int = 50
    api_percent_spread: int = 2 * CENT
    exposure_seconds: float = 30
    exposure_shares: int = 599
    exposure_spread: int = 5 * CENT
    odd_lot_cross: int = 5 * CENT
    low_price: int = DOLLAR
    double_down_shares: int = 599
    double_down_spread: int = 5 * CENT
    double_down_move: int = 10 * CENT
    protection_shares: int = 599
    protection_volume: int = 1000
    trade_through_fill: bool = True
    oew_seconds: float = 15
    shadows: bool = False
    # P/COAST
    auto_ex_seconds: float = 15
    demand_seconds: float = 120
    # Trust Shares and the crowd
    block_shares: int = 25_000
    cross_seconds: float = 5
    parity_seconds: float = 0.25
    enhanced_parity: bool = False
    parity_percents: tuple[int, ...] = (60, 40, 30)


PRICE_RULES = frozenset(
    {"api_percent_spread", "exposure_spread", "odd_lot_cross", "low_price", "double_down_spread", "double_down_move"}
)


class Security(Struct, frozen=True):
    symbol: str
    previous_close: int
    kind: Literal["stock", "trust-share", "option"] = "stock"
    primary_market: str = "NYSE"
    tick: int = CENT
    lmm_percent: int = 0
    on_pace: bool = True
    announces_at: int = 0  # when the floor knows that news of it is due; 0 if none is


class Election(NamedTuple):
    """How one field of Elections is named and what it may be. It is a switch unless it has `least` or `words`."""

    title: str
    tip: str
    short_title: str = ""  # for a narrow column
    least: str = ""  # it is a number of shares, no smaller than this field of Rules
    words: tuple[str, ...] = ()
    most_percent: str = ""  # besides its words it may be a percentage, up to this field of Rules

    def options(self, rules: Rules) -> tuple[str, ...]:
        """What a list offers."""
        most = getattr(rules, self.most_percent) if self.most_percent else 0
        return (*self.words, *(f"{percent}%" for percent in range(10, most + 1, 5)))


class Elections(Struct, frozen=True):
    """A specialist's choices in one stock. The scenario's keys, `set` and every form follow from these fields."""

    auto_ex: Annotated[int, Election(
        "Auto-ex level", "The largest order that executes automatically", "Auto-ex", least="min_auto_ex",
    )] = 599  # fmt: skip
    delivery: Annotated[int, Election("Delivery", "The largest order that PACE delivers", least="min_delivery")] = 2099
    volume_check: Annotated[bool, Election(
        "Volume Check", "Lower the auto-ex level to the NBBO's size when that is smaller", "Vol. Check",
    )] = False  # fmt: skip
    api: Annotated[str, Election(
        "API", "Automatic price improvement: 1¢ at a spread of 3¢ or 5¢, or a share of the spread",
        words=("off", "penny-3", "penny-5"), most_percent="api_max_percent",
    )] = "off"  # fmt: skip
    extend_api: Annotated[bool, Election("Extend API", "Improve orders above the level, up to the size quoted")] = False
    step_up: Annotated[bool, Election(
        "Step-Up API", "Match another specialist's improved price, and so share in its orders", "Step-Up",
    )] = False  # fmt: skip
    locked_auto_ex: Annotated[bool, Election(
        "Auto-ex if locked", "Execute automatically in a locked market, if every specialist elects it", "If locked",
    )] = False  # fmt: skip
    non_agency: Annotated[str, Election(
        "Non-agency", "What becomes of orders for a dealer's own account", words=("auto", "manual", "refuse"),
    )] = "auto"  # fmt: skip


# As forms list them: sizes, then choices, then switches.
ELECTIONS: dict[str, Election] = dict(
    sorted(
        ((name, get_args(kind)[1]) for name, kind in Elections.__annotations__.items()),
        key=lambda each: (not each[1].least, not each[1].words),
    )
)


class Specialist(Struct, frozen=True):
    name: str
    role: SpecialistRole
    symbols: tuple[str, ...]
    location: str = FLOOR
    unit: str = ""
    robot: str = ""  # a style; empty leaves the seat to its script
    elections: Elections = field(default_factory=Elections)
    # Stocks in which a `primary` or `regular` specialist only competes.
    competes_in: tuple[str, ...] = ()
    position_limit: int | None = None  # dollars, long and short added
    # Where the committee has a record of its site: the stocks that it may trade from there, and the written policy.
    remote_stocks: tuple[str, ...] = ()
    confidentiality: str = ""

    def leads(self, symbol: str) -> bool:
        """Whether it is this stock's primary specialist, or one of its regular ones."""
        return self.role != "competing" and symbol in self.symbols and symbol not in self.competes_in

    def role_in(self, symbol: str) -> SpecialistRole:
        return self.role if self.leads(symbol) else "competing"

    @property
    def remote(self) -> bool:
        return self.location != FLOOR


class Firm(Struct, frozen=True):
    name: str
    directs_to: str = ""
    affiliate: str = ""
    manual: bool = False
    range_protection: bool = True
    character: Character = "mixed"  # whose orders it carries, which the floor knows


class Member(Struct, frozen=True):
    name: str
    role: Literal["broker", "market-maker"] = "broker"
    location: str = FLOOR
    robot: str = ""


class RosterPolicy(Struct, frozen=True, kw_only=True):
    """Which of the rules on who may trade an exchange has."""

    rule: str  # as it is cited
    one_lead: bool = False  # a stock has exactly one specialist who is not competing
    needs_pace: bool = False  # only a stock that trades on PACE has competing specialists
    net_capital: bool = False
    issue_limit: bool = False  # the first phase limits the issues that one specialist competes in
    objection_limit: bool = False  # objections to an application close after some hours
    short_notice: bool = False  # a withdrawal needs no notice where that is not practicable
    cites: dict[str, str]  # for each kind of committee record


class Traits(Struct, frozen=True, kw_only=True):
    """What a rulebook has, so that nothing outside it asks which one is running."""

    system: str
    short_name: str
    exchange: str  # its name on the tape
    quote_name: str
    tick: int
    lead_role: SpecialistRole
    roster: RosterPolicy
    elections: bool = False
    oew: bool = False
    lock_in: bool = False
    demand: bool = False
    in_turn: bool = False  # manual-ex is first in, first out
    principal_yields: bool = False  # a firm's own order ranks with the specialists
    customer_rule: str  # the paragraph that puts customers first
    lock_in_rule: str = ""
    # When trading for oneself past another specialist's bid is a breach.
    priority: Literal["unless-as-high", "by-time", "never"]


_PACE = Traits(
    system="Phlx PACE",
    short_name="PACE",
    exchange="PHLX",
    quote_name="Phlx (PBBO)",
    tick=CENT,
    lead_role="primary",
    roster=RosterPolicy(
        rule="Phlx Rule 460", one_lead=True, needs_pace=True, net_capital=True, objection_limit=True,
        cites={"apply": "Phlx Rule 460(a)", "notice": "Phlx Rules 460(c) and 506(f)", "bar": "Phlx Rule 460(c)",
               "interim": "Phlx Rule 460(c)", "remote": "Phlx Rule 461(b)", "remote-stocks": "Phlx Rule 461(d)",
               "policy": "Phlx Rule 461(g)"},
    ),
    elections=True,
    oew=True,
    in_turn=True,
    customer_rule="229A(e)",
    priority="unless-as-high",
)  # fmt: skip
_PCOAST = Traits(
    system="PCX P/COAST",
    short_name="P/COAST",
    exchange="PCX",
    quote_name="PCX",
    tick=SIXTEENTH,
    lead_role="regular",
    roster=RosterPolicy(
        rule="PCX Rule 5.35", issue_limit=True, short_notice=True,
        cites={"apply": "PCX Rule 5.35(a)(2)", "notice": "PCX Rule 5.35(a)(6)", "bar": "PCX Rule 5.35(a)(7)",
               "interim": "a house rule, after Phlx Rule 460(c)",
               **dict.fromkeys(("remote", "remote-stocks", "policy"), "a house rule, after Phlx Rule 461")},
    ),
    lock_in=True,
    principal_yields=True,
    customer_rule="PCX 5.8(c)",
    lock_in_rule="PCX 5.25(h)",
    priority="never",
)  # fmt: skip
TRAITS: dict[RulebookName, Traits] = {
    "phlx": _PACE,
    "pcx": _PCOAST,
    "pcx-interim": structs.replace(
        _PCOAST, system="PCX P/COAST interim", demand=True, priority="by-time", lock_in_rule="PCX 5.8(c).03"
    ),
}


class Setup(Struct, frozen=True):
    rulebook: RulebookName
    start: int
    end: int
    securities: tuple[Security, ...]
    specialists: tuple[Specialist, ...]
    firms: tuple[Firm, ...] = ()
    members: tuple[Member, ...] = ()
    markets: tuple[str, ...] = ("NYSE",)
    rules: Rules = field(default_factory=Rules)
    title: str = ""
    briefing: str = ""

    @property
    def traits(self) -> Traits:
        return TRAITS[self.rulebook]

    def roles(self) -> dict[str, Role]:
        """Everyone who may speak on this floor."""
        roles: dict[str, Role] = dict.fromkeys(self.markets, "market")
        roles.update((specialist.name, "specialist") for specialist in self.specialists)
        roles.update((firm.name, "firm") for firm in self.firms)
        roles.update((member.name, member.role) for member in self.members)
        roles[OFFICIAL] = "official"
        return roles

    def security(self, symbol: str) -> Security:
        return next(security for security in self.securities if security.symbol == symbol)

    def specialists_in(self, symbol: str) -> list[Specialist]:
        return [specialist for specialist in self.specialists if symbol in specialist.symbols]

    def primary_of(self, symbol: str) -> str:
        """The primary specialist; on PCX, the first regular one listed."""
        return next(specialist.name for specialist in self.specialists if specialist.leads(symbol))

    def lot_of(self, security: Security) -> int:
        return 1 if security.kind == "option" else self.rules.round_lot
