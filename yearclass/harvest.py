"""The results of `run`, `sensitivity` and `depletion`."""

from dataclasses import asdict
from typing import Any

from files.numbers import typed_counts
from files.presets import Caught, open_scenario
from files.scenarios import to_document
from model.common import Floats
from model.figures import METRIC, figure, percent
from model.harvest.analysis import Analysis
from model.harvest.depletion import depletion
from model.harvest.lake import Lake
from model.harvest.plausible import middle_and_range
from model.harvest.sensitivity import INPUTS, OUTPUTS
from model.harvest.share_caught import share_caught
from model.harvest.sizes import big_fish, length_distribution
from model.harvest.stocking_effect import stocking_effect
from model.regulations import compare
from model.regulations.change import causes
from model.regulations.rules import Compared, compared
from model.scenario.changes import today_of
from model.scenario.rules import PROPOSAL, TODAY, Regime
from views.cache import change_of, range_of
from views.harvest import sizes, verdict
from views.harvest.lead import lead
from views.harvest.lead import warnings as cautions_of
from views.harvest.summary import depletion_in_words, lakes_side_by_side, rate_cells, reference_rows
from views.provenance import assumed, assumptions
from views.regulations.comparison import as_text, cautions
from views.scale import scale_of

from .output import Result, aligned


def run_result(name: str, settings: list[str], caught: Caught | None = None) -> Result:
    loaded = open_scenario(name, settings, caught)
    scenario, analysis = loaded.scenario, Analysis(loaded.scenario)
    recovery = verdict.recovery_sentence(analysis)
    said, noted = lead(analysis), {*cautions_of(analysis), *assumed(scenario)}
    doubts = [each for each in said.rests_on if each not in noted]
    summary = [loaded.scenario.name, "", *filter(None, [said.answer, said.more, said.details, *doubts])]
    summary += [recovery] if recovery else []
    header, rows = lakes_side_by_side(analysis)
    summary += aligned([header, *rows])
    summary += aligned(
        [("", "F", "Share caught"), *((row.label, *rate_cells(row)) for row in reference_rows(analysis))]
    )
    warnings = [*loaded.warnings, *cautions_of(analysis), *_why_null(analysis), assumptions(loaded.scenario)]
    warnings += _moved_with_the_rule(name, settings, analysis)
    values: dict[str, Any] = _run_values(analysis) | {"rules": []}
    if today_of(scenario) != scenario.fishery:
        warnings.append(
            "This was saved while a rule was being tried, and “fished” is the lake under that rule. The dashboard "
            "opens it as a proposal beside today's."
        )
    if rule := scenario.proposed:
        values["proposal"] = _rule_values(compare.outcome(analysis, PROPOSAL, rule))
    if scenario.rules:
        pinned = [Compared(each.name, each.applied_to(scenario.fishery), "pinned") for each in scenario.rules]
        outcomes = compare.compare(analysis, compared(scenario)[:2] + pinned)
        header, rows = as_text(outcomes, METRIC)
        summary += aligned(zip(header, *rows, strict=True))
        values["rules"] = list(map(_rule_values, outcomes[2:]))
        warnings += [f"{name}: {warning}" for name, warning in cautions(outcomes) if name != TODAY]
    nothing_today = (None in each["change"].values() for each in (*values["rules"], values.get("proposal")) if each)
    warnings += ["A change is null where today's lake has none of that measure."] * any(nothing_today)
    return Result(values, summary, warnings)


def _rule_values(rule: compare.Outcome) -> dict[str, Any]:
    today = rule.analysis.under(today_of(rule.analysis.scenario))
    return {
        "name": rule.name,
        "fished": _fished_values(rule.analysis),
        "first_years_kg": rule.first_years_kg,
        "change": {
            name: each and {"estimate": each.estimate, "low": each.low, "high": each.high}
            for name, each in change_of(rule.analysis, today).items()
        },
        "causes": {name: asdict(each) for name, each in causes(rule.analysis, today).items()},
    }


def _moved_with_the_rule(name: str, settings: list[str], analysis: Analysis) -> list[str]:
    """--set is an edit of the file, so the catch on a trip then describes the lake under the new rule."""
    scenario = analysis.scenario
    if not settings or analysis.catch_per_trip is None or today_of(scenario) != scenario.fishery:
        return []
    given = open_scenario(name).scenario
    earlier = scenario.fishery.model_copy(
        update={key: each for key, each in given.fishery if key in Regime.model_fields}
    )
    if given.anglers != scenario.anglers or earlier == scenario.fishery:
        return []
    tried = Analysis(scenario.model_copy(update={"fishery": earlier})).under(scenario.fishery)
    return [
        f"--set makes this rule today's, with {figure(analysis.catch_per_trip, 2)} legal fish on a trip under it. As "
        f"a change from the earlier rule it would give {figure(tried.catch_per_trip or 0, 2)} on a trip and an SPR "
        f"of {percent(float(tried.state.spr))}. To compare rules so, set proposal.min_length and the like."
    ]


def _run_values(analysis: Analysis) -> dict[str, Any]:
    population, points = analysis.population, analysis.reference_points
    has_curve = population.curve.kind != "constant"
    recovery = analysis.recovery
    rates = {name: getattr(points, name) for name in ("f_msy", "f_spr30", "f_spr40", "f_collapse", "f_max", "f_01")}
    values: dict[str, Any] = {
        "scenario": to_document(analysis.scenario),
        "recruitment": {
            "alpha": population.curve.alpha if has_curve else None,
            "beta": population.curve.beta if has_curve else None,
            "steepness": population.steepness,
        },
        "unfished": _lake_values(analysis.unfished) | {"cycle_years": analysis.unfished_cycle_years},
        "fished": _fished_values(analysis),
        "reference_points": rates
        | {"msy_kg": points.msy_kg}
        | {f"exploitation_at_{name}": f and analysis.exploitation(f) for name, f in rates.items()},
        "projection": {
            "year": list(range(1, analysis.scenario.projection.years + 1)),
            **asdict(analysis.trajectory),
        },
    }
    values["lake_size_known"] = scale_of(analysis.scenario).known
    values["unfished"] |= _size_values(analysis, analysis.unfished)
    if recovery:
        values["projection"]["years_to_recover"] = recovery.spawners
        values["projection"]["years_to_recover_old_spawners"] = recovery.old_spawners
    if population.life.trophy_length:
        values["unfished"]["number_reaching_trophy"] = analysis.unfished_reaching_trophy
    return values


def _fished_values(analysis: Analysis) -> dict[str, Any]:
    fished, has_catch = analysis.fished, bool(analysis.fished.catch)
    values = _lake_values(fished) | {
        "cycle_years": analysis.fished_cycle_years,
        "collapsed": analysis.collapsed,
        "f": analysis.f,
        "exploitation": analysis.exploitation(analysis.f),
        "spr": analysis.state.spr,
        "yield_kg": fished.yield_kg,
        "first_year_yield_kg": analysis.first_year_yield_kg,
        "yield_per_recruit_g": 1000 * analysis.state.per_recruit.yield_kg,
        "number_harvested": fished.catch,
        "kept_share": analysis.kept_share,
        "catch_per_trip": analysis.catch_per_trip,
        "died_on_release": fished.died_on_release,
        "mean_length_harvested_mm": fished.mean_length_harvested_mm if has_catch else None,
        "mean_weight_harvested_g": fished.mean_weight_harvested_g if has_catch else None,
    }
    values |= _size_values(analysis, fished)
    values["share_caught"] = {"adults": share_caught(analysis, "adults"), "legal": share_caught(analysis, "legal")}
    if across := range_of(analysis):
        values["ranges"] = {
            "spr": asdict(across.spr_range),
            "yield_kg": asdict(middle_and_range(across.catch_kg)),
            "spawner_share": asdict(middle_and_range(across.spawners)),
            "chance_overfished": across.chance_overfished,
        }
    if analysis.population.life.trophy_length:
        values["number_reaching_trophy"] = analysis.reaching_trophy
    if effect := stocking_effect(analysis):
        known = {name: each for name, each in vars(effect).items() if name != "without" and each is not None}
        values["stocking"] = known | {"wild_fish_last": analysis.wild_fish_last}
    return values


def _lake_values(lake: Lake) -> dict[str, Any]:
    def by_age(numbers: Floats) -> dict[str, float]:
        return {str(age): number for age, number in enumerate(numbers.tolist(), start=1)}

    return {
        "spawners": lake.spawners,
        "old_spawners": lake.old_spawners,
        "share_old": lake.share_old if lake.spawners else None,
        "recruits": lake.recruits,
        "population": lake.population,
        "biomass_kg": lake.biomass_kg,
        "eggs": lake.eggs,
        "growth_multiple": lake.growth_multiple,
        "big_fish": big_fish(lake, lake.life.big_from),
        "spawners_by_age": by_age(lake.spawners_by_age),
        "fish_by_age": by_age(lake.fish_by_age),
    }


def _size_values(analysis: Analysis, lake: Lake) -> dict[str, Any]:
    """PSD is in percent, as is the custom. Each length is the start of its bin."""
    edges, shares = sizes.bin_edges(analysis, METRIC), sizes.shares(lake, sizes.classes_of(analysis.scenario))
    structure = {"psd" if name == "quality" else f"psd_{name}": share and 100 * share for name, share in shares.items()}
    starts = (f"{edge:g}" for edge in edges[:-1])
    return {"fish_by_length": dict(zip(starts, length_distribution(lake, edges).tolist(), strict=True))} | (
        {"size_structure": structure} if structure else {}
    )


def _why_null(analysis: Analysis) -> list[str]:
    reasons = list(verdict.gaps(analysis).values())
    if not analysis.fished.spawners:
        reasons.append("No spawners are left, so there is no share of old fish.")
    if None in sizes.shares(analysis.fished, sizes.classes_of(analysis.scenario)).values():
        reasons.append(sizes.in_words(analysis, METRIC))
    if not analysis.fished.catch:
        reasons.append("No fish are harvested, so they have no mean size.")
    if analysis.catch_per_trip is None:
        reasons.append("The scenario gives no anglers.catch_per_trip, so there is no catch on a trip.")
    if analysis.population.curve.kind == "constant":
        reasons.append("Constant recruitment has no alpha or beta.")
    if analysis.recovery and None in (analysis.recovery.spawners, analysis.recovery.old_spawners):
        reasons.append(verdict.recovery_sentence(analysis) or "")
    return reasons


def sensitivity_result(name: str, settings: list[str]) -> Result:
    loaded = open_scenario(name, settings)
    table = Analysis(loaded.scenario).sensitivities
    rows = [(INPUTS[name], *(f"{row[output]:+.3f}" for output in OUTPUTS)) for name, row in table.items() if row]
    summary = [loaded.scenario.name, "", "Percent change in the unfished lake when one input rises by 1%:"]
    warnings = list(loaded.warnings)
    if None in table.values():
        warnings.append("Constant recruitment has no alpha or beta, so they have no sensitivity.")
    return Result(dict(table), summary + aligned([("", *OUTPUTS.values()), *rows]), warnings)


def depletion_result(catches: str) -> Result:
    estimate = depletion(typed_counts(catches))
    values = {
        "population": estimate.population,
        "population_low": estimate.low,
        "population_high": estimate.high,
        "capture_probability": estimate.capture_probability,
        "expected_catches": estimate.expected_catches,
    }
    summary = [
        f"There were {depletion_in_words(estimate)} before the first pass.",
        f"Each pass caught about {percent(estimate.capture_probability)} of the fish left.",
        f"Catches expected at that rate: {'; '.join(figure(catch) for catch in estimate.expected_catches)}.",
    ]
    return Result(values, summary, list(estimate.warnings))
