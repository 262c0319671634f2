"""Who gets a marketable PACE order: Rule 229A(e), as a pure function. It is written for a sell meeting bids."""

from msgspec.structs import replace

from terminal.engine.handling import all_manual
from terminal.engine.phlx.elections import api_amount, api_spread, calculated_level
from terminal.engine.phlx.eligibility import manual_reason, odd_lot, option
from terminal.engine.prices import SIGN
from terminal.engine.setup import Rules
from terminal.engine.steps import (
    HOUSE,
    Allocation,
    AllocationInput,
    Interest,
    Part,
    Step,
    StepCode,
    pace_paragraph,
    up_to,
)

BOOK = "229A(e)"
# How the OEW words a step that would send shares to manual-ex; it leaves out those that map to None.
_IN_OEW: dict[StepCode, StepCode | None] = {
    "beyond-quote": "oew-too-large", "above-level": "oew-too-large", "not-extended": "oew-too-large",
    "too-large-for-api-all": "oew-too-large", "non-agency": "oew-non-agency", "double-down": "oew-double-down",
    "all-manual": None, "volume-check-owed": None,
}  # fmt: skip
_OWN_SHARE = ("within-level", "extended", "takes-all", "oew-too-large", "oew-non-agency")


def allocate(inputs: AllocationInput, rules: Rules) -> Allocation:
    if inputs.shares < inputs.lot and not inputs.oew:
        return odd_lot(inputs, rules)
    allocation = _allocate(inputs, rules)
    return _in_oew(inputs, allocation) if inputs.oew else allocation


def _allocate(inputs: AllocationInput, rules: Rules) -> Allocation:
    book_rule = _cite(inputs, BOOK)
    parts: list[Part] = []
    steps: list[Step] = []
    left = inputs.shares
    for booked in inputs.interest:
        if booked.kind == "book" and left:
            shares = booked.shares if booked.shares < left else left
            parts.append(Part(booked.party, shares, booked.price, "book", book_rule))
            steps.append(Step("book-first", book_rule, booked.party, shares, booked.price))
            left -= shares
    split = _Split(inputs, rules, left) if left else None
    if reason := manual_reason(inputs, rules, split.price if split and split.improved else 0):
        stopped_at = inputs.price if reason.code == "double-down" else 0
        return all_manual(inputs, [reason], reason.rule if inputs.sole else "229A(d)", stopped_at)
    locked = [] if inputs.spread else [Step("locked-elected", pace_paragraph(inputs.limit), price=inputs.price)]
    if inputs.option:
        return option(inputs, locked)
    if not split:
        return Allocation(tuple(parts), (*locked, *steps), book_rule)
    if not parts:
        steps.append(Step("book-empty", book_rule, price=inputs.price))
    if split.by_hand and split.level < inputs.elections.auto_ex:
        unchecked = replace(inputs, elections=replace(inputs.elections, volume_check=False))
        if not _Split(unchecked, rules, left).by_hand:
            split.reason = "volume-check-owed"
            split.note("volume-check-owed", pace_paragraph(inputs.limit), price=inputs.price, size=inputs.size)
    return Allocation((*parts, *split.parts), (*locked, *steps, *split.steps), split.rule, split.reason)


def _cite(inputs: AllocationInput, rule: str) -> str:
    """Rule 229A is for stocks in which specialists compete. A sole specialist is under Rule 229 alone."""
    return pace_paragraph(inputs.limit) if inputs.sole else rule


def _in_oew(inputs: AllocationInput, allocation: Allocation) -> Allocation:
    """What would be manual, or the sender's own share, is cancelled when the order's time runs out."""
    holder = inputs.holder
    steps = [replace(step, code=code) for step in allocation.steps if (code := _IN_OEW.get(step.code, step.code))]
    lost = [part for part in allocation.parts if part.how == "manual" or (inputs.own and part.party == holder)]
    if lost:
        steps = [step for step in steps if not (inputs.own and step.code in _OWN_SHARE)]
        shares = sum(part.shares for part in lost)
        steps.append(Step("oew-own-share" if inputs.own else "oew-cancels", "229B", holder, shares))
    parts = (replace(part, price=0, how="cancelled") if part in lost else part for part in allocation.parts)
    return replace(allocation, parts=tuple(parts), steps=tuple(steps))


class _Split:
    """The division of what the book left. D is the Directed Specialist, and each N another at the NBBO."""

    def __init__(self, inputs: AllocationInput, rules: Rules, shares: int) -> None:
        self.inputs, self.rules, self.shares = inputs, rules, shares
        self.parts: list[Part] = []
        self.steps: list[Step] = []
        self.reason = ""
        self.by_hand = 0
        self.directed = inputs.holder
        self.quoted = 0
        self.others: list[Interest] = []
        for each in inputs.interest:
            if each.kind == "quote" and each.party == self.directed:
                self.quoted += each.shares
            elif each.kind == "quote":
                self.others.append(each)
        self.level = calculated_level(inputs.elections, inputs.size, rules)
        self.extended = self.quoted > inputs.elections.auto_ex

        self._note_quotes()
        self.api_possible, self.improved, self.price = self._price()
        self.rule = self._paragraph()
        if self.others and not self.quoted and self.api_possible and not self.improved:
            self._manual(shares, "too-large-for-api-all")
            return
        share = shares - self._give_to_others()
        if share:
            self._directed_share(share)

    def note(
        self, code: StepCode, rule: str, who: str = "", shares: int = 0, price: int = 0, size: int = 0, other: int = 0
    ) -> None:
        self.steps.append(Step(code, rule, who, shares, price, size, other))

    def _note_quotes(self) -> None:
        inputs = self.inputs
        if self.quoted:
            self.note("directed-quoting", _cite(inputs, BOOK), self.directed, self.quoted, inputs.price)
        for each in self.others:
            self.note("other-quoting", BOOK, each.party, each.shares, each.price)
        if not self.others and not inputs.sole:
            self.note("nobody-else", "229A(e)(1)", self.directed, price=inputs.price)
        if self.level < inputs.elections.auto_ex:
            level = inputs.elections.auto_ex
            self.note(
                "volume-check", _cite(inputs, "229A(b)(12)"), self.directed, self.level, size=inputs.size, other=level
            )

    def _price(self) -> tuple[bool, bool, int]:
        """Whether API is possible, whether this is an API Situation, and the price that follows."""
        inputs, elections = self.inputs, self.inputs.elections
        amount = api_amount(elections.api, inputs.spread, self.rules)
        improved = inputs.price - SIGN[inputs.side] * amount
        if not amount:
            if elections.api != "off":
                needed = api_spread(elections.api, self.rules)
                self.note("api-no-room", "229.07(c)", self.directed, price=inputs.spread, other=needed)
            return False, False, inputs.price
        if self.shares <= self.level:
            self.note("api", "229.07(c)", self.directed, self.shares, improved, self.level, amount)
        elif self.extended and elections.extend_api:
            self.note(
                "extend-api",
                "229.07(c)" if inputs.sole else "229A(b)(9)",
                self.directed,
                self.quoted,
                improved,
                self.level,
                amount,
            )
        else:
            self.note(
                "too-large-for-api",
                "229.07(c)" if inputs.sole else "229A(b)(11)",
                self.directed,
                self.shares,
                size=self.level,
            )
            return True, False, inputs.price
        return True, True, improved

    def _taking_part(self) -> list[Interest]:
        return [each for each in self.others if not self.improved or each.party in self.inputs.stepping_up]

    def _paragraph(self) -> str:
        if self.inputs.sole:
            return pace_paragraph(self.inputs.limit)
        if not self.others:
            return "229A(e)(1)"
        if not self.improved:
            return f"229A(e)({3 if self.quoted else 2})(A)({'ii' if self.api_possible else 'i'})"
        if self.quoted:
            return "229A(e)(3)(B)(ii)" if self._taking_part() else "229A(e)(3)(B)(i)"
        return "229A(e)(2)(B)(i)" if self._taking_part() else "229A(e)(2)(B)(ii)"

    def _give_to_others(self) -> int:
        if not self.others:
            return 0
        if self.quoted and self.shares <= self.level:
            self.note("directed-keeps", self.rule, self.directed, self.shares, size=self.level)
            return 0
        if self.quoted:
            self.note("directed-first", self.rule, self.directed, min(self.quoted, self.shares), size=self.level)
        taking_part = self._taking_part()
        for each in self.others:
            if each not in taking_part:
                self.note("no-step-up", self.rule, each.party, price=self.price)
        given = up_to(taking_part, self.shares - self.quoted)
        for place, each in enumerate(given):
            self.parts.append(Part(each.party, each.shares, self.price, "auto", self.rule))
            code: StepCode = "steps-up" if self.improved else "other-takes"
            self.note(code, "229A(e)(4)" if place else self.rule, each.party, each.shares, self.price)
        return sum(each.shares for each in given)

    def _directed_share(self, share: int) -> None:
        inputs = self.inputs
        if inputs.principal and inputs.elections.non_agency != "auto":
            self._manual(share, "non-agency", "229.02")
        elif self.others and self.api_possible and not self.improved and not self.extended:
            self._manual(share, "not-extended")
        elif share <= self.level:
            self._automatic(share, "within-level")
        elif self.extended:
            self._automatic(min(share, self.quoted), "extended", whole=share <= self.quoted)
            if share > self.quoted:
                self._manual(share - self.quoted, "beyond-quote")
        else:
            self._manual(share, "above-level")

    def _automatic(self, shares: int, code: StepCode, whole: bool = True) -> None:
        inputs, rules = self.inputs, self.rules
        self.note(code, self.rule, self.directed, shares, self.price, self.level, self.quoted)
        small_market_order = not inputs.limit and not inputs.oew and self.shares <= rules.exposure_shares
        if small_market_order and whole and not self.improved:
            if inputs.spread > rules.exposure_spread:
                self.reason = "exposed"
                self.note("exposed", "229.05", self.directed, shares, self.price, round(rules.exposure_seconds))
                self.parts.append(Part(self.directed, shares, self.price, "exposed", "229.05"))
                return
            self.note("not-exposed", "229.05", price=inputs.spread, other=rules.exposure_spread)
        self.parts.append(Part(self.directed, shares, self.price, "auto", self.rule))

    def _manual(self, shares: int, code: StepCode, rule: str = "") -> None:
        self.reason, self.by_hand = code, shares
        self.note(code, rule or self.rule, self.directed, shares, size=self.level, other=self.quoted)
        self.parts.append(Part(self.directed, shares, 0, "manual", rule or self.rule))


def broker_in_person(inputs: AllocationInput) -> Allocation:
    """Rule 155: outside the OEW a broker takes its order to the primary specialist, who handles it by hand."""
    return all_manual(inputs, [Step("broker", "155", inputs.holder)], HOUSE)
