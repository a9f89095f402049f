"""The rule finder's answer in words."""

from model.figures import Units, in_100, listed, percent
from model.harvest.analysis import Analysis
from model.regulations.finder import Search, meeting
from model.scenario.goals import GOALS

from .rules import in_words

_GOAL_PHRASES = {
    "spr": "egg output (SPR) of at least {}",
    "share_old": "at least {} of spawners old",
    "share_large": "at least {} of spawners large",
    "mean_length_mm": "a mean length kept of at least {}",
}


def amount(goal: str, value: float, units: Units) -> str:
    return units.quantity(value, "mm") if GOALS[goal].unit == "mm" else percent(value)


def goal_in_words(goal: str, least: float, units: Units) -> str:
    return _GOAL_PHRASES[goal].format(amount(goal, least, units))


def _subject(goal: str) -> str:
    return "the " * goal.startswith("share") + GOALS[goal].label.split(" (")[0].lower()


def answer(result: Search, today: Analysis, units: Units) -> tuple[str, str]:
    if not result.best:
        return "No rule meets your goals.", what_blocks(result, units)
    best = result.best[0]
    risk = [f"a risk of at most {in_100(today.scenario.risk.tolerance)}"] * result.minds_risk
    wanted = listed([goal_in_words(goal, least, units) for goal, least in result.goals.stated.items()] + risk)
    more = f"Of the rules tried, it has the most catch{f' with {wanted}' if wanted else ''}."
    if best.fishery == today.scenario.fishery:
        return "Today's rule is already the best.", more
    return f"Best rule: {in_words(best.fishery, today.scenario, units)}.", more


def costliest_goal(result: Search, units: Units) -> str:
    """Which goal holds the catch down most, and by how much. Empty where none costs 5%, or risk may be the cause."""
    found, goals = result.candidates, result.goals.stated
    if not (result.best and goals) or result.minds_risk:
        return ""
    catch = found.measures.yield_kg
    without = {
        goal: float(catch[meeting(found, {other: least for other, least in goals.items() if other != goal})].max())
        for goal in goals
    }
    goal = max(without, key=without.__getitem__)
    if without[goal] < 1.05 * catch[result.qualifies].max():
        return ""
    most = units.quantity(without[goal], "kg")
    return f"The goal for {_subject(goal)} costs most: without it, the lasting catch could be up to {most} a year."


def what_blocks(result: Search, units: Units) -> str:
    """Why no rule qualifies."""
    found, goals = result.candidates, result.goals.stated
    if not meeting(found, {}).any():
        return "None of these rules gives any lasting catch. Allow more kinds of rule, or change the fishing rate."
    if result.qualifies.any() and result.minds_risk:
        return (
            "Risk blocks: the rules that meet the other goals are too risky. Accept more risk, or allow less fishing."
        )
    if result.qualifies.any():
        return "The only quotas that meet the goals are more than today's lake can supply. Allow more kinds of rule."

    def best_while(goal: str, others: dict[str, float]) -> float | None:
        allowed = meeting(found, others)
        return float(getattr(found.measures, goal)[allowed].max()) if allowed.any() else None

    alone = {goal: best_while(goal, {}) or 0 for goal in goals}
    if beyond := [goal for goal, least in goals.items() if alone[goal] < least]:
        reasons = [
            f"{goal_in_words(goal, goals[goal], units)} (the most is {amount(goal, alone[goal], units)})"
            for goal in beyond
        ]
        return f"No allowed rule reaches {listed(reasons, 'or')}. Lower the goal, or allow more kinds of rule."
    fixes = []
    for goal in goals:
        best = best_while(goal, {other: value for other, value in goals.items() if other != goal})
        if best is not None:
            fixes.append(f"the goal for {_subject(goal)} to {amount(goal, best, units)}")
    advice = f"Lower {listed(fixes, 'or')}" if fixes else "Lower at least two of them"
    return f"Each goal can be met alone, but not all together. {advice}, or allow more kinds of rule."
