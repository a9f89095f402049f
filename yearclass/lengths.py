"""The results of `lbspr`."""

from pathlib import Path
from typing import Any

from files.surveys.columns import MM
from files.surveys.reader import read_survey
from files.surveys.survey_file import SurveyFile
from files.tables.reader import file_bytes
from files.tables.roles import Choices
from model.common import InputError, NoFit, attempt
from model.figures import figure, percent
from model.parameters import validated
from model.regulations.lbspr import LengthFishery, LengthStock, selection_warnings, simulate
from model.survey.length_fit import fit_lengths
from views.survey import summary

from .output import Result, aligned, flat, with_account


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def simulated(stock_values: dict[str, Any], fishery_values: dict[str, Any], bin_width: float | None) -> Result:
    stock, fishery = validated(LengthStock, _given(stock_values)), validated(LengthFishery, _given(fishery_values))
    width = float(f"{stock.linf / 40:.1g}") if bin_width is None else bin_width
    if not stock.linf / 2000 <= width <= stock.linf:
        raise InputError(f"--bin is {width:g}. It must be from {stock.linf / 2000:g} to linf, {stock.linf:g}.")
    result = simulate(stock, fishery, width)
    values = {
        "spr": result.spr,
        "relative_yield": result.relative_yield,
        "fm_at_spr30": result.fm_at_spr30,
        **fishery.model_dump(),
        "curve": {"fm": result.fm, "spr": result.spr_curve, "relative_yield": result.relative_yield_curve},
        "lengths": {"from": result.edges[:-1], "fished": result.fished_lengths, "unfished": result.unfished_lengths},
    }
    warnings = selection_warnings(stock, fishery.sl95)
    if result.fm_at_spr30 is None:
        warnings.append("SPR stays above 30% up to an F/M of 100.")
    if stock.steepness is None:
        warnings.append("Without --steepness, yield is per recruit: recruitment is taken as constant.")
    lines = [f"At F/M = {fishery.fm:g}, SPR is {percent(result.spr)}, with a CV of L∞ of {stock.cv:g}."]
    if result.fm_at_spr30 is not None:
        lines.append(f"SPR falls to 30% at F/M = {figure(result.fm_at_spr30)}.")
    curve = list(zip(result.fm, result.spr_curve, result.relative_yield_curve, strict=True))[::10]
    rows = [(f"{fm:g}", percent(spr), percent(caught)) for fm, spr, caught in curve]
    return Result(values, lines + aligned([("F/M", "SPR", "Relative yield"), *rows]), warnings)


def fitted(path: Path, choices: Choices, stock_values: dict[str, Any], bin_width: float | None) -> Result:
    """Every length, in and out, is in the file's own unit."""
    stock, file = (
        validated(LengthStock, _given(stock_values)),
        read_survey(file_bytes(path), choices, lengths_only=True),
    )
    return with_account(_fit(file, choices, stock, bin_width), file.account(choices.where))


def _fit(file: SurveyFile, choices: Choices, stock: LengthStock, bin_width: float | None) -> Result:
    sample, warnings = file.chosen(choices.where)
    warnings = [warning for warning in warnings if "has no unit" not in warning]
    if not file.equal_classes:
        raise InputError(
            "The classes of length differ in width, which would distort the fit. Give classes of one width."
        )
    size, measured = MM[file.units.get("length", "mm")], sample.having("length")
    if not measured.any():
        raise InputError("The file has no lengths. Say which column holds them, as with --column length=NAME.")
    step = (sample.class_step or 0) / size
    width = max(step, float(f"{stock.linf / 40:.1g}")) if bin_width is None else bin_width
    if step > width > 0:
        warnings.append(f"The lengths are in classes of {step:g}, so the bins are too.")
        width = step
    warnings.append("The file's lengths were taken to be in the same unit as --linf.")
    fit = attempt(lambda: fit_lengths(stock, sample.length[measured] / size, sample.count[measured], width))
    names = ("spr", "fm", "sl50", "sl95")
    if isinstance(fit, NoFit):
        return Result(dict.fromkeys(names), ["No estimate."], [str(fit), *warnings])
    values: dict[str, Any] = {key: value for name in names for key, value in flat(name, getattr(fit, name)).items()}
    values["lengths"] = {"from": fit.edges[:-1], "observed": fit.observed, "expected": fit.expected}
    lines = [f"From the lengths of {fit.observed.sum():,.0f} fish, SPR is {percent(fit.spr.estimate)}."]
    lines += aligned([summary.HEADER, *summary.length_fit_rows(fit, 1, "")])
    return Result(values, lines, [*fit.doubts, *selection_warnings(stock, fit.sl95.estimate), *warnings])
