"""The kinds of mistake that grades count: a breach's kind, the cause of a scorecard's moment, or a drill's rule."""

from terminal.review.wording import BREACH_TITLES, CAUSES
from terminal.training.skills import SKILLS

_DRILLED = "drill/"
_TITLES: dict[str, str] = dict([*BREACH_TITLES.items(), *((cause, title) for cause, (title, _) in CAUSES.items())])


def drill_fault(skill: str) -> str:
    return _DRILLED + skill


def fault_title(fault: str) -> str:
    if fault.startswith(_DRILLED) and (skill := SKILLS.get(fault.removeprefix(_DRILLED))):
        return f"In drills: {skill.title}"
    return _TITLES.get(fault) or fault.replace("-", " ").capitalize()
