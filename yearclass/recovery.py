"""The result of `recovery`."""

from collections.abc import Mapping
from typing import Any

from files.documents import parse_setting
from files.numbers import typed_share
from files.tables.roles import pairs_of
from files.vital_rates import open_case
from model.common import Floats, InputError, NoFit, attempt, found
from model.figures import METRIC
from model.parameters import with_changes
from model.recovery.effort import Effort
from model.recovery.outlook import Outlook, leading, strategies_of
from model.recovery.viability import minimum_viable
from model.scenario.case import Case
from views.recovery import summary

from .output import Result, aligned

_STAGES = {
    "juvenile": ["juvenile"],
    "adult": ["adult"],
    "fecundity": ["fecundity"],
    "all_survival": ["juvenile", "adult"],
    "all": ["juvenile", "adult", "fecundity"],
}


def _case(
    name: str, stated: Mapping[str, float | None], improve: list[str], settings: list[str]
) -> tuple[Case, list[str]]:
    loaded = open_case(name)
    changes: dict[str, Any] = {f"assessment.{key}": value for key, value in stated.items() if value is not None}
    for stage, gains in pairs_of("--improve", improve, "stage=gain, such as adult=0.28").items():
        if stage.lower() not in _STAGES:
            raise InputError(f"--improve {stage[:30]} names no life stage. Use one of: {', '.join(_STAGES)}.")
        changes |= {f"gains.{each}": typed_share(gains[-1]) for each in _STAGES[stage.lower()]}
    return with_changes(loaded.case, changes | dict(map(parse_setting, settings))), loaded.warnings


def _by_age(values: Floats, first: int = 1) -> dict[str, float]:
    return {str(age): value for age, value in enumerate(values.tolist(), start=first)}


def _efforts(name: str, efforts: Mapping[str, Effort] | None, sign: int) -> dict[str, Any]:
    parts = {name: "approximate", f"{name}_exact": "exact"}
    return {
        key: efforts and {stage: (value := getattr(each, part)) and sign * value for stage, each in efforts.items()}
        for key, part in parts.items()
    }


def _prospects(outlook: Outlook) -> dict[str, Any]:
    ahead, (low, high) = outlook.prospects, outlook.growth_interval
    years = {
        f"{name}_years": ahead.years_to_extinction(share)
        for name, share in (("median", 0.5), ("low", 0.025), ("high", 0.975))
    }
    return {
        "stochastic": {
            "lambda": outlook.mean_growth,
            "lambda_low": low,
            "lambda_high": high,
            "growth_in_runs": ahead.growth,
        },
        "extinction": years | {"risk_100_years": ahead.risk},
        "years_to_recovery": ahead.years_to_recovery,
    }


def recovery_result(
    name: str, stated: Mapping[str, float | None], improve: list[str], settings: list[str], mvp: bool
) -> Result:
    case, warnings = _case(name, stated, improve, settings)
    outlooks = {
        title: Outlook(case.vital_rates, case.assessment, gains) for title, gains in strategies_of(case).items()
    }
    outlook = outlooks[leading(outlooks)]
    median, target, space = outlook.median, case.assessment.target, found(outlook.habitat)
    rising, growing = median.growth < target, median.growth > 1
    values: dict[str, Any] = _prospects(outlook) | {
        "lambda": median.growth,
        "generation_years": median.generation_years,
        "stable_age_distribution": _by_age(median.stable_ages, 0),
        "elasticity": {
            "survival": _by_age(median.survival_elasticity),
            "fecundity": _by_age(median.fertility_elasticity),
        },
        **_efforts("recovery_effort", outlook.to_target if rising else None, 1),
        **_efforts("allowable_harm", outlook.to_steady if growing else None, -1),
        **{
            scope: {stage: getattr(each, scope) for stage, each in outlook.to_steady.items()}
            for scope in ("maximum_scope", "plausible_scope")
        },
        "habitat_ha": space and case.assessment.adults * space.hectares,
        "strategies": [{"name": title, **dict(each.gains), **_prospects(each)} for title, each in outlooks.items()],
    }
    values["stochastic"]["elasticity"] = {
        rate: dict(zip(("mean", "low", "high"), map(_by_age, rows), strict=True))
        for rate, rows in outlook.random_elasticities.items()
    }
    lines = [case.name, "", summary.answer(outlook), summary.NO_QUOTA]
    tables = [summary.effort_table(outlook.to_target, True, outlook.varies)] if rising else []
    tables += [summary.effort_table(outlook.to_steady, False, outlook.varies)] if growing else []
    for header, rows in [*tables, summary.strategy_table(outlooks)]:
        lines += aligned([header, *rows])
    outcome = attempt(lambda: minimum_viable(case.vital_rates, case.assessment)) if mvp else None
    viable = None if isinstance(outcome, NoFit) else outcome
    if mvp:
        values["mvp"] = viable and {
            **{key: getattr(viable, key) for key in ("adults", "low", "high", "sizes", "risks")},
            "cost_balanced": viable.balanced and dict(zip(("adults", "risk"), viable.balanced, strict=True)),
            "habitat_ha": space and viable.adults * space.hectares,
        }
        lines += ["", summary.viable_in_words(viable, outlook) if viable else str(outcome)]
    if space:
        header, rows = summary.habitat_table(outlook, viable, METRIC)
        lines += aligned([header, *rows])
    missing = [str(each) for each in (outcome, outlook.habitat) if isinstance(each, NoFit)]
    return Result(
        values, lines, [*warnings, *summary.warnings(outlook), *_why_null(outlook, rising, growing), *missing]
    )


def _why_null(outlook: Outlook, rising: bool, growing: bool) -> list[str]:
    ahead, years = outlook.prospects, outlook.settings.years
    efforts = outlook.to_target if rising else outlook.to_steady
    above = [stage for stage, each in efforts.items() if rising and each.needs_survival_above_1]
    unable = [stage for stage, each in efforts.items() if each.exact is None]
    lasting = "No future goes" if not ahead.extinct_by[-1] else "Fewer than half of the futures go"
    too_slow = ahead.recovered_by is not None and ahead.years_to_recovery is None
    reasons = {
        f"The effort needs survival above 1 for: {', '.join(above)}.": above,
        f"No change in this stage alone gives that growth: {', '.join(unable)}.": unable,
        "The population is not growing, so no harm is allowable.": not growing,
        "The population already reaches the target growth, so it needs no recovery effort.": not rising,
        f"{lasting} extinct within {years} years, so there is no time to extinction.": ahead.years_to_extinction()
        is None,
        "No --goal was given, so there is no time to recovery.": ahead.recovered_by is None,
        f"Under 95% of the futures reach the goal in {years} years, so there is no time to recovery.": too_slow,
    }
    return [reason for reason, holds in reasons.items() if holds]
