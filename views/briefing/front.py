"""A scenario's first page: the question, the answer, one picture, the main doubt, and when we will know."""

from collections.abc import Sequence

from files.csv_export import Columns
from model.common import floats
from model.figures import Units
from model.harvest.analysis import Analysis
from model.harvest.plausible import CANNOT_TELL
from model.messages import joined
from model.regulations.change import Measure
from model.regulations.finder import Search
from model.regulations.rules import proposing
from model.risk.draws import surveyed
from model.scenario.changes import advice_fits
from model.scenario.scenario import Scenario

from ..advice.charts import against_the_lines
from ..advice.summary import QUESTION as OVERFISHED
from ..cache import advised_for, change_of, range_of
from ..harvest import change, ranges
from ..harvest.charts import age_structure
from ..harvest.lead import lead
from ..harvest.sizes import big_means
from ..lead import Lead
from ..regulations import finder
from ..regulations.rules import only_with_the_cut, what_changes
from ..spec import NEUTRAL, PROPOSED, Axes, Chart, axis, error_bars, figure, named_bars
from ..trends import planning
from .section import Block, Section, first_page

QUESTION = "What does this much fishing do to the lake?"
_WIDEST = 3  # times today's again; a wider range runs off the picture


def _leads_with_the_survey(scenario: Scenario, units: Units) -> bool:
    """Unless the proposal is another rule than the one that the survey advises."""
    return (
        advice_fits(scenario) and scenario.fishery.f > 0 and scenario.proposed in (None, advised_for(scenario, units))
    )


def question_for(scenario: Scenario, units: Units) -> str:
    if _leads_with_the_survey(scenario, units):
        return OVERFISHED
    rule = scenario.proposed
    return f"What would {what_changes(rule, scenario.fishery, units)} do to the lake?" if rule else QUESTION


def front(today: Analysis, found: Search, units: Units, extras: Sequence[Section]) -> Section:
    scenario, best = today.scenario, found.best[0] if found.best else None
    rule, what_to_do = scenario.proposed, _what_to_do(today, found, units)
    if _leads_with_the_survey(scenario, units) and (across := range_of(today)):
        rule = advised_for(scenario, units)
        answer, finding = ranges.verdict(scenario, across)
        doubt = next((each.doubt for each in extras if each.doubt), "") or _survey_doubt(today)
        after = range_of(today.under(rule)) if rule and rule != scenario.fishery else None
        said, picture = Lead(answer, finding, doubt), against_the_lines(across.spr, after.spr if after else None)
    else:
        said = lead(today, units)
        picture = (today.proposed and _changes(today.proposed, today, units)) or age_structure(today, Axes())
        rule = rule or (best.fishery if best else None)
    with_the_rule = proposing(scenario, rule) if rule not in (scenario.fishery, scenario.proposed) else scenario
    return first_page(said, picture, _when_we_will_know(with_the_rule, units), [what_to_do])


def _survey_doubt(today: Analysis) -> str:
    survey = surveyed(today.scenario)
    return (survey and survey.cautions) or "A survey shows how many fish die, but barely how many of them were caught."


def _what_to_do(today: Analysis, found: Search, units: Units) -> Block:
    said, scenario = finder.lead(found, today, units), today.scenario
    if not found.best:
        return "What to do", joined([said.answer, said.finding])
    rule, across = found.best[0].fishery, range_of(today)
    is_unsure = advice_fits(scenario) and across and ranges.standing(scenario, across) == CANNOT_TELL
    heading = "A precaution" if is_unsure and rule != scenario.fishery else "What to do"
    if scenario.proposed not in (None, rule):
        heading = "Another choice"
    why = "" if advice_fits(scenario) else said.finding
    return heading, joined(
        [said.answer, why, only_with_the_cut(rule, scenario.fishery), finder.cost(found, today, units)]
    )


def _when_we_will_know(scenario: Scenario, units: Units) -> str:
    """What would settle a survey's doubt, and how long surveys would take to show the rule's effect."""
    survey, plans = surveyed(scenario), planning.plans_for(scenario)
    said = [survey.next_step if survey else ""]
    if plans and scenario.proposed:
        under = what_changes(scenario.proposed, scenario.fishery, units)
        alone, with_controls = planning.when_we_will_know(scenario, plans, units)
        said += [f"With {under}, {alone[0].lower()}{alone[1:]}", with_controls]
    return (
        joined(said)
        or "No change is predicted, so there is none to look for. A tagging study would give the share caught."
    )


def _changes(proposed: Analysis, today: Analysis, units: Units) -> Chart | None:
    """None where today's lake has nothing to compare with."""
    names: dict[Measure, str] = {
        "yield": "Weight kept",
        "number_harvested": "Fish kept",
        "big_fish": f"Big fish, {big_means(today, units)}",
        "spawners": "Spawners",
    }
    found = change_of(proposed, today)
    rows = {label: each for name, label in names.items() if (each := found[name])}
    if not rows:
        return None
    middle, low, high = (
        floats([getattr(each, part) for each in rows.values()]) - 1 for part in ("estimate", "low", "high")
    )
    labels = [f"{label}: {change.signed(each.estimate)}" for label, each in rows.items()]
    drawn = named_bars("The proposal", labels, middle, PROPOSED, sideways=True)
    drawn["error_x"] = error_bars(middle, low, high) | {"color": NEUTRAL, "thickness": 2, "width": 6}
    right = max(min(1.08 * float(high.max()), _WIDEST), 1.08 * float(middle.max()), 0.1)
    x = axis(
        "Change from today",
        right,
        min(1.08 * float(low.min()), -0.1),
        tickformat="+,.0%",
        hoverformat="+.0%",
        showgrid=True,
    )
    spec = figure([drawn], x, {"autorange": "reversed", "fixedrange": True, "automargin": True}, showlegend=False)
    table: Columns = {"Measure": list(rows), "Change (share of today's)": middle, "Range from": low, "Range to": high}
    return Chart(
        "change-from-today", "What would change in the long run. Lines show how far off each could be.", spec, table
    )
