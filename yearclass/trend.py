"""The result of `trend`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from files.migration import with_today_as_fishery
from files.presets import open_scenario
from files.species import require_species
from files.tables.reader import file_bytes
from files.tables.roles import Choices
from files.trends.reader import trend_file, trend_table
from model.common import InputError
from model.figures import METRIC
from model.trends.effects import Effect, Study
from model.trends.plan import YEARS_WITH_CONTROLS
from model.trends.record import MEASURES, Measure
from views.trends import planning, summary
from views.trends.report import Report, lakes_named, species_in

from .output import Result, aligned, require_report_ending, with_account


@dataclass(frozen=True)
class Asked:
    changed: int | None
    treated: list[str]
    measure: str | None
    season: str | None
    scenario: str | None
    settings: list[str]


def _measure(word: str | None) -> Measure | None:
    found = next((each for each in MEASURES if each == (word or "").lower().replace("-", "_")), None)
    if word and not found:
        raise InputError(f'--measure is "{word[:40]}". It must be catch-rate, mean-length, psd or harvest.')
    return found


def _effect(effect: Effect | None) -> dict[str, Any]:
    parts = {part: effect and getattr(effect, part) for part in ("estimate", "low", "high", "verdict")}
    return parts | dict(zip(("treated_lakes", "control_lakes"), effect.lakes if effect else (0, 0), strict=True))


def _listed(values: Any) -> list[float | None]:
    return [None if each != each else each for each in values.tolist()]


def _values(report: Report) -> dict[str, Any]:
    study, record = report.study, report.study.record
    trends = Study(record) if study.changed is not None else study
    return {
        "changed": study.changed,
        "treated": list(study.treated),
        "measure": study.main,
        "verdict": study.effects[study.main].verdict,
        "effects": {name: _effect(study.effects.get(name) if study.changed is not None else None) for name in MEASURES},
        "trends": {name: _effect(trends.effects.get(name)) for name in MEASURES},
        "years": record.years,
        "lakes": [
            {"name": lake or None}
            | {name: _listed(each[place]) for name, each in record.values.items()}
            | {"length_at_age": record.growth and _listed(record.growth[1][place])}
            for place, lake in enumerate(record.lakes)
        ],
        "growth_age": record.growth and record.growth[0],
        "year_classes": record.year_classes
        and {"years": record.year_classes[0], "strength": _listed(record.year_classes[1])},
        "predicted": {
            name: {
                part: [summary.as_multiple(name, change) for change in path.tolist()]
                for part, path in (("estimate", each.middle), ("low", each.low), ("high", each.high))
            }
            for name, each in report.predictions.items()
        },
        "plans": [
            {
                "measure": plan.measure,
                "sd": plan.sd,
                "own_swings": plan.is_own,
                "years": plan.years,
                "control_lakes": plan.lakes(),
                "years_with_controls": YEARS_WITH_CONTROLS,
            }
            for plan in report.plans
        ],
    }


def trend_result(path: Path, choices: Choices, asked: Asked, output: Path | None) -> Result:
    if asked.settings and asked.scenario is None:
        raise InputError("--set changes a scenario. Name one with --scenario.")
    require_report_ending(output)
    measure, loaded = _measure(asked.measure), open_scenario(asked.scenario, asked.settings) if asked.scenario else None
    file = trend_file(trend_table(file_bytes(path), choices), choices)
    species = require_species(choices.species) if choices.species else species_in(file, choices.where)
    record, notes = file.record(choices.where, asked.season, species)
    study = Study(record, asked.changed, lakes_named(record.lakes, asked.treated), measure)
    report = Report(study, notes, species, with_today_as_fishery(loaded.scenario) if loaded else None, METRIC)
    header, rows = summary.rows(study, METRIC)
    said = [" ".join(filter(None, summary.answer(study, METRIC))), *aligned([header, *rows])]
    if report.scenario:
        said += ["", " ".join(planning.when_we_will_know(report.scenario, report.plans, METRIC))]
    lacking = [summary.NAMES[name] for name in MEASURES[:3] if name not in record.values]
    warnings = [
        *report.notes,
        *(loaded.warnings if loaded else ()),
        *(f"The file gives no {each}." for each in lacking),
    ]
    warnings += ["No --changed was given, so there are trends and no effects."] * (asked.changed is None)
    if output:
        from .report import write_file

        write_file(output, report.as_file(path.name, output.suffix.lower() == ".xlsx"))
        said += ["", f"Wrote {output}."]
    return with_account(Result(_values(report), said, warnings), file.account(choices.where))
