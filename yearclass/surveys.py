"""The result of `survey`."""

import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from files.presets import open_scenario
from files.species import match_species, require_species, written_as
from files.surveys.columns import MM
from files.surveys.reader import read_survey
from files.surveys.survey_file import SurveyFile
from files.tables.questions import Unclear
from files.tables.reader import file_bytes
from files.tables.roles import Choices
from model.common import InputError, NoFit, attempt, found
from model.figures import METRIC, Units, figure
from model.harvest.analysis import Analysis
from model.harvest.updates import natural_from_exploitation
from model.scenario.scenario import Scenario
from model.survey.against_model import against_model
from model.survey.catch_curves import METHODS, Ages, Decline, usual_ages
from model.survey.comparisons import length_boxes, species_mix
from model.survey.landings import Count
from model.survey.maturity import Ogive
from model.survey.mixture import fit_mixture
from model.survey.power_laws import PowerLaw
from model.survey.quota import quota_at_target, sized
from model.survey.survey import Survey
from model.survey.weight_groups import WeightGroups
from views.survey import acoustic, mixture, summary, weight_groups

from .acoustic import count_of
from .output import Result, aligned, flat, with_account
from .sizes import add_sizes


@dataclass(frozen=True)
class Extras:
    """What `survey` does only when asked."""

    exploitation: float | None = None
    abundance: float | None = None
    compare: str | None = None
    scenario: str | None = None
    species: str | None = None
    mixture: int | None = None
    first_age: float = 1
    hatch_length: float | None = None
    acoustic: list[str] | None = None


def parse_ages(text: str | None) -> Ages | None:
    if text is None:
        return None
    if not (ends := re.fullmatch(r"\s*(\d{1,3})\s*[-–:]\s*(\d{1,3})\+?\s*", text)):
        raise InputError(f"--ages {text[:20]} needs the form FIRST-LAST, such as 3-10.")
    return int(ends[1]), int(ends[2])


def survey_result(
    path: Path, choices: Choices, width: float | None, ages: str | None, drop_doubtful: bool, extras: Extras
) -> Result:
    stated = require_species(extras.species) if extras.species else None
    data, told = file_bytes(path), replace(choices, species=choices.species or written_as((), path.stem))
    try:
        file = read_survey(data, told)
    except Unclear as error:
        if error.question.setting != "length unit" or replace(extras, exploitation=None, abundance=None) != Extras():
            raise
        return _in_own_unit(data, told, error, width, ages, drop_doubtful, extras)
    sample, warnings = file.chosen(choices.where)
    size = MM[file.units.get("length", "mm")]
    width, hatch = (None if each is None else each * size for each in (width, extras.hatch_length))
    survey = Survey(sample, width, parse_ages(ages), drop_doubtful, hatch)
    values = _values(survey)
    lines = [summary.answer(survey, METRIC), *aligned([summary.HEADER, *summary.every_row(survey, METRIC)])]
    warnings += [*summary.cautions(survey), *summary.gaps(survey)]
    written = written_as(file.species_in(choices.where), path.stem)
    add_sizes(survey, stated or match_species(written), written, Result(values, lines, warnings))
    _add_extras(file, choices, survey, extras, Result(values, lines, warnings))
    return with_account(Result(values, lines, list(dict.fromkeys(warnings))), file.account(choices.where))


class _OwnUnit(Units):
    def name(self, unit: str) -> str:
        return "units" if unit == "mm" else unit


def _in_own_unit(
    data: bytes, choices: Choices, unclear: Unclear, width: float | None, ages: str | None, drop: bool, extras: Extras
) -> Result:
    """For lengths that may be cm or inches, the results that are the same either way. Refused if the unit matters."""
    file = read_survey(data, replace(choices, length_unit="mm"))
    sample, notes = file.chosen(choices.where)
    aged = sample.count[sample.having("length", "age")].sum()
    needs_key = width is None and aged < 0.95 * sample.count[sample.having("length")].sum()
    if needs_key or "mm" in unclear.question.answers or file.roles.keys() & {"weight", "eggs"}:
        raise unclear
    survey, units = Survey(sample, width, parse_ages(ages), drop), _OwnUnit()
    survey.natural.pop("growth", None)  # its formula is for lengths in cm
    lines = [summary.answer(survey, units), *aligned([summary.HEADER, *summary.every_row(survey, units)])]
    said = f"{unclear} Until then every length is in the file's own unit, not mm, and there is no PSD or M from growth."
    notes = [note for note in notes if not note.startswith("Read in mm")]
    notes = [said, *notes, *summary.cautions(survey), *summary.gaps(survey)]
    result = Result(_values(survey), lines, [re.sub(r"(?<=\d) mm\b", " units", note) for note in notes])
    add_sizes(survey, None, "", Result(result.values, [], []))
    _add_extras(file, choices, survey, extras, result)
    account = replace(file, units=file.units | {"length": "the file's own unit"}).account(choices.where)
    return with_account(result, replace(account, header=[each.removesuffix(", mm") for each in account.header]))


def _power_law(fit: PowerLaw | None) -> dict[str, Any] | None:
    return flat("a", fit.a) | flat("b", fit.b) | {"r_squared": fit.r_squared, "fish": fit.fish} if fit else None


def _ogive(fit: Ogive | None, letter: str) -> dict[str, Any] | None:
    return flat(f"{letter}50", fit.half) | flat(f"{letter}95", fit.nearly_all) | {"fish": fit.fish} if fit else None


def _decline(fit: Decline | None) -> dict[str, Any] | None:
    if fit is None:
        return None
    z = fit.z
    return {
        "z": z.estimate,
        "se": z.se,
        "low": z.low,
        "high": z.high,
        "ages": fit.ages,
        **flat("survival", fit.survival),
    }


def _values(survey: Survey) -> dict[str, Any]:
    growth, intervals, caught = found(survey.growth), found(survey.growth_intervals()), found(survey.caught)
    mortality, cohorts = found(survey.mortality), found(survey.cohorts)
    curve: dict[str, Any] = {}
    for name in ("linf", "k", "t0") if growth else ():
        missing = {name: getattr(growth, name)} | dict.fromkeys(f"{name}_{part}" for part in ("se", "low", "high"))
        curve |= flat(name, getattr(intervals, name)) if intervals else missing
    tests = {by: found(test) for by, test in survey.sexes.items()}
    return {
        "fish": survey.sample.fish,
        "growth": growth and curve | {"fish": growth.fish, "weighted_by_length_bin": growth.weighted},
        "weight": _power_law(found(survey.weight)),
        "fecundity": _power_law(found(survey.fecundity)),
        "maturity": _ogive(found(survey.maturity["length"]), "l"),
        "maturity_by_age": _ogive(found(survey.maturity["age"]), "a"),
        "maturity_between_sexes": {
            by: test and {"chi_square": test.chi_square, "df": 2, "p": test.p} for by, test in tests.items()
        },
        "catch_at_age": caught and dict(zip(map(str, caught.ages.tolist()), caught.catch.tolist(), strict=True)),
        "fish_outside_key": caught.key.outside.sum() if caught and caught.key else 0,
        "plus_group": survey.sample.plus_age,
        "mortality": mortality and {name: _decline(found(getattr(mortality, name))) for name in METHODS},
        "cohorts": cohorts
        and flat("z", cohorts.z) | {"year_classes": {str(each.year_class): each.z for each in cohorts.each}},
        "natural_mortality": {name: survey.natural.get(name) for name in ("max_age", "growth")},
        "length_quartiles_by_year": {
            year: box[:5] for year, box in (found(attempt(lambda: length_boxes(survey.sample))) or {}).items()
        },
        "doubtful_rows": survey.doubtful_rows,
    }


def _add_extras(file: SurveyFile, choices: Choices, survey: Survey, extras: Extras, result: Result) -> None:
    values, caught, mortality = result.values, found(survey.caught), found(survey.mortality)
    if extras.exploitation is not None:
        values["exploitation"] = None
        if mortality:
            f, natural = natural_from_exploitation(mortality.preferred[1].z.estimate, extras.exploitation, False)
            values["exploitation"] = {"f": f, "m": natural}
            result.summary.append(
                f"In a short season, that harvest is F = {figure(f)}, which leaves M = {figure(natural)}."
            )
    if extras.abundance is not None:
        split = caught and dict(
            zip(map(str, caught.ages.tolist()), caught.split(extras.abundance).tolist(), strict=True)
        )
        values["abundance_at_age"] = split
        result.summary.extend(aligned([("Age", "Fish"), *((age, figure(n)) for age, n in (split or {}).items())]))
    if extras.mixture is not None:
        _add_mixture(survey, extras.mixture, extras.first_age, result)
    if extras.acoustic:
        count, counted = count_of(extras.acoustic, file, choices.where, survey, METRIC)
        values["acoustic"] = counted.values
        result.summary.extend(counted.summary)
        result.warnings.extend(counted.warnings)
        if extras.scenario is not None:
            _add_quota(open_scenario(extras.scenario).scenario, count, result)
    if extras.compare is not None:
        _compare(file, choices, survey, extras.compare, result)
    if extras.scenario is not None:
        analysis, values["against_model"] = Analysis(open_scenario(extras.scenario).scenario), None
        if caught:
            first = (survey.picked_ages or usual_ages(caught))[0]
            fit = attempt(lambda: against_model(caught, analysis, first, "fish_by_age"))
            if isinstance(fit, NoFit):
                result.warnings.append(str(fit))
            else:
                values["against_model"] = {key: value for key, value in asdict(fit).items() if key != "doubts"}
                result.summary.append(summary.model_in_words(fit, analysis))
                result.warnings.extend(fit.doubts)


def _add_quota(scenario: Scenario, count: Count, result: Result) -> None:
    outcomes = attempt(lambda: sized(scenario, count)), attempt(lambda: quota_at_target(scenario, count))
    lake, quota = found(outcomes[0]), found(outcomes[1])
    young = lake.recruitment.unfished_recruits if lake else None
    result.values["acoustic"] |= {"unfished_recruits": young, "quota": quota and asdict(quota)}
    result.warnings.extend(str(each) for each in outcomes if isinstance(each, NoFit))
    if young:
        result.summary.extend(["", f"The scenario has that size with --set recruitment.unfished_recruits={young:.0f}."])
    if quota:
        result.summary.append(acoustic.target_quota_in_words(quota, scenario, METRIC))


def _add_mixture(survey: Survey, groups: int, first_age: float, result: Result) -> None:
    fit = attempt(lambda: fit_mixture(survey.sample, groups, first_age, survey.hatch))
    if isinstance(fit, NoFit):
        result.values["mixture"] = None
        result.warnings.append(str(fit))
        return
    growth, (header, rows) = found(fit.growth), mixture.table(fit, METRIC)
    result.values["mixture"] = {
        "ages": fit.ages,
        "shares": list(map(asdict, fit.shares)),
        "means": list(map(asdict, fit.means)),
        "cv": asdict(fit.cv),
        "growth": growth and {name: getattr(growth, name) for name in ("linf", "k", "t0")},
    }
    result.summary.extend(["", mixture.answer(fit, METRIC), *aligned([header, *rows])])
    result.warnings.extend([*fit.doubts, *mixture.notes(fit)])


def _add_weights(fit: WeightGroups | NoFit, result: Result) -> None:
    if isinstance(fit, NoFit):
        result.values["weight_by_group"] = None
        result.warnings.append(str(fit))
        return
    header, rows = weight_groups.table(fit, METRIC)
    result.values["weight_by_group"] = {key: value for key, value in asdict(fit).items() if key != "doubts"}
    result.summary.extend(["", weight_groups.answer(fit), *aligned([header, *rows])])
    result.warnings.extend(fit.doubts)


def _compare(file: SurveyFile, choices: Choices, survey: Survey, words: str, result: Result) -> None:
    column, _, pair = words.partition("=")
    names = [name.strip() for name in pair.split(",")]
    if "=" in words and (len(names) != 2 or not all(names)):
        raise InputError(f"--compare {words[:60]} needs the form column=FISHED,UNFISHED, or a column alone.")
    _add_weights(attempt(lambda: file.weights_among(choices.where, column, survey, names if pair else ())), result)
    if not pair:
        return
    groups = file.two_groups(choices.where, column, (names[0], names[1]), survey)
    result.values["comparison"] = {
        "groups": names,
        **{name: (each := found(getattr(groups, name))) and asdict(each) for name in ("lengths", "ages")},
        "mortality": [_decline(found(fit)) for fit in groups.z],
        "f": groups.f and asdict(groups.f),
    }
    result.summary.extend(aligned([summary.HEADER, *summary.comparison_rows(groups)]))
    result.warnings.extend(str(each) for each in (groups.lengths, groups.ages, *groups.z) if isinstance(each, NoFit))
    mix = found(attempt(lambda: species_mix(*file.for_species_mix(choices.where, column, names))))
    if mix:
        result.values["species_mix"] = asdict(mix)
        result.summary.append(summary.mix_in_words(mix))
