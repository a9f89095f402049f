"""What a briefing says, section by section."""

from collections.abc import Iterable

from model.common import InputError, unwatched
from model.figures import Units
from model.harvest.analysis import Analysis
from model.regulations import compare, finder
from model.risk.assessment import Assessment, SafeRate
from model.scenario.fishery import TODAY
from model.scenario.scenario import PARAMETERS

from ..cache import risk_of, search_of
from ..harvest import charts as harvest
from ..harvest import verdict
from ..harvest.lead import lead
from ..harvest.summary import headlines
from ..provenance import assumptions, input_rows
from ..regulations import charts as regulations
from ..regulations import comparison
from ..regulations.finder import answer as best_rule
from ..risk import charts as risk_charts
from ..risk import summary as risk
from ..spec import Axes
from .section import Section

QUESTION = "What does this much fishing do to the lake?"


def _proposal(today: Analysis, result: finder.Search, units: Units) -> tuple[str, str]:
    lead, more = best_rule(result, today, units)
    if result.best and (best := result.best[0]).fishery != today.scenario.fishery:
        first, lasting = (
            units.quantity(float(kg), "kg") for kg in (best.first_years_kg[0], best.analysis.fished.yield_kg)
        )
        more += f" After a change from today's rule, it gives {first} in year 1 and {lasting} a year in the long run."
    if today.scenario.goals is None:
        more += " These goals are assumed; no one has stated others."
    return lead, more + " Risk was not among the goals." * (bool(result.best) and not result.minds_risk)


def _answer(today: Analysis, assessed: Assessment | None, units: Units, axes: Axes) -> Section:
    ages, years, catch, spr, *_ = harvest.harvest_charts(today, units, axes)
    found, trouble = search_of(today.scenario, units)
    first, more = lead(today, units)
    return Section(
        "The answer",
        first,
        " ".join(filter(None, (more, verdict.recovery_sentence(today)))),
        [units.reword(warning) for warning in (*verdict.warnings(today), trouble) if warning],
        headlines(today, units),
        charts=[ages, catch],
        sheets={"Through time": years.table, "SPR": spr.table},
        findings=[*([risk.verdict(assessed)] if assessed else []), _proposal(today, found, units)],
    )


def _rules(today: Analysis, units: Units, axes: Axes) -> Section:
    outcomes = compare.compare(today.scenario)
    header, rows = comparison.as_text(outcomes, units)
    names, words = [each.name for each in outcomes], comparison.descriptions(outcomes, units)
    return Section(
        "Rules compared",
        warnings=[
            f"{name}: {units.reword(warning)}" for name, warning in comparison.cautions(outcomes) if name != TODAY
        ],
        header=header,
        rows=rows,
        charts=[regulations.first_years(outcomes, units, axes), regulations.ages_under_rules(outcomes, axes)]
        * (len(outcomes) > 2),
        notes=[f"{name}: {said}." for name, said in zip(names[1:], words[1:], strict=True)],
        sheets={"Rules": {"Rule": names, "In words": words, **comparison.numbers(outcomes, units)}},
    )


def _risk(today: Analysis, result: Assessment, safe: SafeRate, units: Units, axes: Axes) -> Section:
    header, rows = risk.decision_table(result, units)
    settings = today.scenario.risk
    unused = (
        ("boom_chance", "boom_size") if settings.recruitment == "lognormal" else ("recruitment_sd", "autocorrelation")
    )
    skipped = {"futures", "seed", "threshold", "tolerance", *unused, *risk.replaced_ranges(today)}
    assumed = "; ".join(
        f"{(each := PARAMETERS[f'risk.{name}']).label.lower()}: {each.in_words(value, units)}"
        for name, value in settings
        if name not in skipped
    )
    return Section(
        "Risk",
        risk.answer(result),
        f"{risk.safe_rate_in_words(safe, today)} {risk.best_rule(result, units)}".strip(),
        risk.warnings(today),
        header=header,
        rows=rows,
        charts=[risk_charts.fans(result, 1, units, axes)[0], risk_charts.risk_against_f(safe, result)],
        notes=[f"{risk.REBUILDING} {risk.assumptions(today)} Settings: {assumed}."],
        sheets={"Risk": risk.numbers(result, units)},
    )


def _assumptions(today: Analysis, units: Units) -> Section:
    scenario = today.scenario
    notes = [assumptions(scenario), "Weight and egg coefficients are for mm and g."]
    return Section(
        "Assumptions and sources",
        header=("Input", "Value", "Standing", "Source"),
        rows=input_rows(scenario, units),
        notes=[" ".join(notes) + (f" Starting point: {scenario.source}." if scenario.source else "")],
        is_prose=True,
    )


def sections(today: Analysis, units: Units, extras: Iterable[Section] = ()) -> list[Section]:
    axes = Axes()
    try:
        result, safe = risk_of(today.scenario, unwatched)
    except InputError as error:
        assessed, risks = None, Section("Risk", warnings=[f"Risk was not assessed. {error}"])
    else:
        assessed, risks = result, _risk(today, result, safe, units, axes)
    return [
        _answer(today, assessed, units, axes),
        _rules(today, units, axes),
        risks,
        *extras,
        _assumptions(today, units),
    ]
