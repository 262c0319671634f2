"""The drills, and the rules that progress is kept by. Progress files store the keys, so none is ever renamed."""

from collections.abc import Container
from typing import Literal, NamedTuple

Drill = Literal["manual", "pcoast", "risk", "allocation"]


class DrillWords(NamedTuple):
    title: str
    blurb: str


DRILLS: dict[Drill, DrillWords] = {
    "manual": DrillWords("Manual execution", "One order after another against the clock, with the traps of the trade."),
    "risk": DrillWords("Quoting and risk", "Mend a quote, cut a position, and judge an order by who sent it."),
    "pcoast": DrillWords("P/COAST execution", "By hand on the Pacific Exchange: sixteenths, lock-in and 15 seconds."),
    "allocation": DrillWords("Call the allocation", "Say who gets what on PACE, on P/COAST and in the crowd."),
}


class Skill(NamedTuple):
    drill: Drill
    title: str
    gist: str
    topic: str  # its help page
    lesson: str  # the bundled one after which it may be asked


_BY_HAND, _API = "manual-execution", "api-and-step-up"
SKILLS: dict[str, Skill] = {
    "routine": Skill("manual", "Routine orders", "Nothing is in the way: give the NBBO, quickly.", _BY_HAND, _BY_HAND),
    "customer": Skill("manual", "A customer on the book",
        "A booked customer trades before you do.", "priority", "customer-priority"),
    "stop": Skill("manual", "A stop price", "A stopped order gets its stop price or better.", _BY_HAND, _BY_HAND),
    "moved": Skill("manual", "A moved NBBO", "The NBBO that counts is the one when you execute.", _BY_HAND, _BY_HAND),
    "lock": Skill("manual", "A locked market",
        "The locked price is still the NBBO.", "locked-markets", "locked-markets"),
    "size": Skill("manual", "Above the quote's size", "The best quote is owed up to its size.", _BY_HAND, _BY_HAND),
    "rival": Skill("manual", "Another specialist's price",
        "A better bid trades first, or you beat it.", "priority", "shadows"),
    "short": Skill("manual", "Short sales", "Never execute a short sale on a down tick.", "last-sale", _BY_HAND),
    "limit": Skill("manual", "A limit left behind", "A limit no longer marketable is booked.", _BY_HAND, _BY_HAND),
    "its": Skill("manual", "ITS commitments", "Your quote is firm to other markets too.", "its-commitments", "its"),
    "pair": Skill("manual", "A buyer and a seller",
        "Customers whom you hold trade with each other first.", "held-orders", "pairing"),
    "turn": Skill("manual", "First in, first out",
        "Manual-ex is worked in the order of arrival.", "held-orders", "pairing"),
    "market": Skill("risk", "A two-sided market",
        "Show 300 shares at the best on both sides.", "standing-duties", "keeping-a-market"),
    "stale": Skill("risk", "A quote left behind",
        "Go by the other markets: your own quote may be the NBBO.", "quote", "keeping-a-market"),
    "lean": Skill("risk", "Leaning a quote",
        "When you are full, be at the best only where it cuts your position.", "quote", "inventory"),
    "layoff": Skill("risk", "Laying off", "Get back within 1,000 shares, on the best market.", "layoff", "inventory"),
    "position-limit": Skill("risk", "The position limit",
        "Long and short positions are added, not netted.", "standing-duties", "inventory"),
    "firm": Skill("risk", "Who sent it",
        "Improve retail and keep it. Give the informed their due, and lay off.", "firms", "informed-flow"),
    "pcoast-locked": Skill("pcoast", "Locked-in bids",
        "They are filled first, unless you better their price.", "pcoast", "pcoast"),
    "pcoast-receipt": Skill("pcoast", "A move in auto-ex",
        "It gets the better of the NBBO then and now.", "pcoast", "pcoast"),
    "pcoast-manual": Skill("pcoast", "After a shadow",
        "In manual, a better call is locked in and a bid that leaves is let go.", "pcoast", "pcoast"),
    "pcoast-pair": Skill("pcoast", "Pairing past a lock-in",
        "Locked-in shares pair only at a better price.", "held-orders", "pcoast"),
    "pcoast-short": Skill("pcoast", "Short sales in sixteenths",
        "Never execute a short sale on a down tick.", "last-sale", "pcoast"),
    "pace-book": Skill("allocation", "PACE: the book first",
        "Booked orders come before specialists.", "rule-229a", _API),
    "pace-manual": Skill("allocation", "PACE: by hand, 229A(d)",
        "Some orders are never automatic.", "rule-229a", "locked-markets"),
    "pace-alone": Skill("allocation", "PACE: 229A(e)(1)", "No other specialist is at the NBBO.", "rule-229a", _API),
    "pace-others": Skill("allocation", "PACE: 229A(e)(2)",
        "Only other specialists are at the NBBO.", "rule-229a", _API),
    "pace-both": Skill("allocation", "PACE: 229A(e)(3)",
        "The Directed Specialist and others are there.", "rule-229a", _API),
    "pace-api": Skill("allocation", "PACE: API and Step-Up",
        "Who shares in an improved price.", "price-improvement", _API),
    "lock-in": Skill("allocation", "P/COAST: lock-in",
        "Customers, then quotes and firms' own orders by time.", "pcoast", "pcoast"),
    "interim": Skill("allocation", "P/COAST: interim", "Earlier quotes are due by hand.", "pcoast", "pcoast"),
    "parity": Skill("allocation", "Crowd: time and parity",
        "Price, time, then equal shares.", "crowd-rules", "the-crowd"),
    "enhanced": Skill("allocation", "Crowd: enhanced parity",
        "The specialist's 60, 40 or 30%.", "crowd-rules", "the-crowd"),
    "lmm": Skill("allocation", "Crowd: the LMM", "The Lead Market Maker's guarantee.", "crowd-rules", "the-crowd"),
    "pro-rata": Skill("allocation", "Crowd: pro rata",
        "A collective answer is shared by size.", "crowd-rules", "the-crowd"),
}  # fmt: skip

# Rules that one answer, such as the NBBO, usually meets, each with look-alikes that it does not. Those are taught in
# the same lesson or in the first stage.
FOILS: dict[str, tuple[str, ...]] = {
    "routine": ("stop", "size"),
    "moved": ("stop", "limit"),
    "lock": ("stop", "size"),
    "its": ("limit", "size"),
    "turn": ("pair", "stop"),
    "market": ("stale",),
    "pcoast-receipt": ("pcoast-pair", "pcoast-short"),
    "pcoast-manual": ("pcoast-pair", "pcoast-short"),
}


def skills_of(drill: Drill) -> list[str]:
    return [key for key, skill in SKILLS.items() if skill.drill == drill]


def taught(finished: Container[str]) -> list[str]:
    """The rules that these lessons teach."""
    return [key for key, skill in SKILLS.items() if skill.lesson in finished]
