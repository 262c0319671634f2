"""The rules that a trainee's progress is kept by. Progress files store the keys, so none is ever renamed."""

from typing import Literal, NamedTuple

Drill = Literal["manual", "allocation"]


class Skill(NamedTuple):
    drill: Drill
    title: str
    gist: str
    topic: str  # its help page


SKILLS: dict[str, Skill] = {
    "routine": Skill("manual", "Routine orders", "Nothing is in the way: give the NBBO, quickly.", "manual-execution"),
    "customer": Skill("manual", "A customer on the book", "A booked customer trades before you do.", "priority"),
    "stop": Skill("manual", "A stop price", "A stopped order gets its stop price or better.", "manual-execution"),
    "moved": Skill("manual", "A moved NBBO", "The NBBO that counts is the one when you execute.", "manual-execution"),
    "lock": Skill("manual", "A locked market", "The locked price is still the NBBO.", "locked-markets"),
    "size": Skill("manual", "Above the quote's size", "The best quote is owed up to its size.", "manual-execution"),
    "rival": Skill("manual", "Another specialist's price", "A better bid trades first, or you beat it.", "priority"),
    "short": Skill("manual", "Short sales", "A short sale never trades on a down tick.", "last-sale"),
    "limit": Skill("manual", "A limit left behind", "A limit no longer marketable is booked.", "manual-execution"),
    "its": Skill("manual", "ITS commitments", "Your quote is firm to other markets too.", "its-commitments"),
    "pace-book": Skill("allocation", "PACE: the book first", "Booked orders come before specialists.", "rule-229a"),
    "pace-manual": Skill("allocation", "PACE: by hand, 229A(d)", "Some orders are never automatic.", "rule-229a"),
    "pace-alone": Skill("allocation", "PACE: 229A(e)(1)", "No other specialist is at the NBBO.", "rule-229a"),
    "pace-others": Skill("allocation", "PACE: 229A(e)(2)", "Only other specialists are at the NBBO.", "rule-229a"),
    "pace-both": Skill("allocation", "PACE: 229A(e)(3)", "The Directed Specialist and others are there.", "rule-229a"),
    "pace-api": Skill("allocation", "PACE: API and Step-Up", "Who shares in an improved price.", "price-improvement"),
    "lock-in": Skill("allocation", "P/COAST: lock-in", "The book, then quotes by time.", "pcoast"),
    "interim": Skill("allocation", "P/COAST: interim", "Earlier quotes are due by hand.", "pcoast"),
    "parity": Skill("allocation", "Crowd: time and parity", "Price, time, then equal shares.", "crowd-rules"),
    "enhanced": Skill("allocation", "Crowd: enhanced parity", "The specialist's 60, 40 or 30%.", "crowd-rules"),
    "lmm": Skill("allocation", "Crowd: the LMM", "The Lead Market Maker's guarantee.", "crowd-rules"),
    "pro-rata": Skill("allocation", "Crowd: pro rata", "A collective answer is shared by size.", "crowd-rules"),
}


def skills_of(drill: Drill) -> list[str]:
    return [key for key, skill in SKILLS.items() if skill.drill == drill]
