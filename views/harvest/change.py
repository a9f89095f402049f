"""A rule that is being tried, against the one that it replaces."""

from model.figures import Units, figure, percent
from model.harvest.analysis import Analysis
from model.harvest.projection import year_by_year
from model.harvest.sizes import preferred_share
from model.regulations.compare import lake_today
from model.scenario.changes import catch_seen_under
from model.scenario.scenario import Scenario

from ..regulations.rules import regulation, sentence
from .sizes import classes_of


def tries_other_limits(scenario: Scenario) -> bool:
    return regulation(catch_seen_under(scenario), Units()) != regulation(scenario.fishery, Units())


def earlier(analysis: Analysis) -> Analysis | None:
    """The limits under which the catch on a trip was seen, at the present F. None if they are the present ones."""
    now = analysis.scenario.fishery
    before = catch_seen_under(analysis.scenario).model_copy(update={"f": now.f})
    if not tries_other_limits(analysis.scenario) or analysis.f == 0 or analysis.collapsed:
        return None
    found = analysis.under(before)
    return found if found.fished.catch else None


def _moved(new: float, old: float) -> str:
    change = new / old - 1
    return "barely moves" if abs(change) < 0.005 else f"{'rises' if change > 0 else 'falls'} by {percent(abs(change))}"


def in_words(analysis: Analysis, before: Analysis, sprs: tuple[float, float], units: Units) -> tuple[str, str]:
    """`sprs` are the earlier SPR and the present one."""
    new, old = analysis.fished, before.fished
    rule, other = (regulation(each.scenario.fishery, units) for each in (analysis, before))
    lead = (
        f"With {rule}, in place of {other}, the weight kept {_moved(float(new.yield_kg), float(old.yield_kg))} in the "
        f"long run, the number kept {_moved(float(new.catch), float(old.catch))}, and egg output (SPR) goes from "
        f"{percent(sprs[0])} to {percent(sprs[1])}."
    )
    if not new.catch:
        return lead, ""
    first = float(next(year_by_year(analysis.population, analysis.fishing, 1, lake_today(before))).yield_kg)
    lengths = [units.quantity(float(each.mean_length_harvested_mm), "mm") for each in (new, old)]
    more = [f"In the first year the weight kept {_moved(first, float(old.yield_kg))}."]
    size = f"fish kept average {lengths[0]}, not {lengths[1]}"
    shares = [preferred_share(each, classes_of(analysis.scenario)) for each in (old, new)]
    if shares[0] is not None and shares[1] is not None:
        was, becomes = percent(float(shares[0])), percent(float(shares[1]))
        size += f", and fish of preferred size go from {was} to {becomes} of the stock"
    return lead, " ".join([*more, f"{sentence(size)}."])


def taken_for_today(analysis: Analysis, units: Units) -> str:
    """For Regulations, where a rule that Harvest and Meeting show as a proposal counts as in force."""
    if not (before := earlier(analysis)):
        return ""
    rule, other = (regulation(each.scenario.fishery, units) for each in (analysis, before))
    return f"On this page, “today's rule” is the one in the sidebar: {rule}. Harvest compares it with {other}."


def catch_on_a_trip(analysis: Analysis, units: Units) -> str:
    """Which rule the scenario's catch on a trip belongs to. Empty where it is the present one."""
    seen, now = catch_seen_under(analysis.scenario), analysis.scenario.fishery
    if seen == now or analysis.catch_per_trip is None:
        return ""
    return (
        f"That is with {regulation(seen, units)} and F = {figure(seen.f)}. Under the rule now set, it would become "
        f"{figure(analysis.catch_per_trip, 2)}."
    )
