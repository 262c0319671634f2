"""What judging a floor's goal needs to know of its seed and its script. A trainee's copy of a journal keeps it."""

from msgspec import Struct

from terminal.engine.commands import News
from terminal.market.context import insiders_of
from terminal.scenario.goal import Goal
from terminal.scenario.model import Scenario


class GoalTerms(Struct, frozen=True):
    goal: Goal = Goal()
    insiders: tuple[str, ...] = ()
    news: tuple[tuple[int, str], ...] = ()  # the time and the symbol of each of the script's


def goal_terms(scenario: Scenario, until: int) -> GoalTerms:
    """No more than the verdict on a floor that has run until then would tell."""
    goal = scenario.goal
    insiders = insiders_of(scenario, scenario.seed) if goal.insiders_laid_off is not None else []
    script = scenario.script if goal.position_at_news is not None else ()
    news = ((time, said.symbol) for time, _, said in script if isinstance(said, News) and time <= until)
    return GoalTerms(goal, tuple(insiders), tuple(news))
