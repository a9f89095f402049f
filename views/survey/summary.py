"""A survey's estimates as labelled rows and sentences, the same on the page and in the command's summary."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from model.common import NoFit, found
from model.figures import Units, figure, p_value, percent
from model.harvest.analysis import Analysis
from model.messages import ours
from model.statistics import Estimate
from model.survey.against_model import AgainstModel
from model.survey.catch_curves import METHODS
from model.survey.comparisons import SpeciesMix, TwoGroups
from model.survey.length_fit import LengthFit
from model.survey.survey import NATURAL_METHODS, Survey

from ..lead import Lead, lead_of

Row = tuple[str, str, str]
HEADER = ("Quantity", "Estimate", "95% interval")
_CATCH_CURVE = (
    "Deaths come from a catch curve, which takes year classes as even and older fish as equally easy to catch. The "
    "Advice page allows for both, and counts only legal-size fish, so its figure differs."
)


def row(label: str, value: Estimate | float, size: float = 1.0, digits: int = 3) -> Row:
    if not isinstance(value, Estimate):
        return label, figure(value / size, digits), "–"
    return label, figure(value.estimate / size, digits), value.interval(lambda end: figure(end / size, digits))


def share_row(label: str, value: Estimate) -> Row:
    return label, percent(value.estimate), value.interval(lambda end: percent(min(max(end, 0), 1)))


def growth_rows(survey: Survey, units: Units) -> list[Row]:
    rows, fit = [], found(survey.growth_intervals()) or found(survey.growth)
    if fit:
        rows += [
            row(f"Full-grown length, L∞ ({units.name('mm')})", fit.linf, units.size("mm")),
            row("Growth rate, k (per year)", fit.k),
            row("Age at zero length, t₀ (years)", fit.t0),
        ]
    if weight := found(survey.weight):
        rows += [row("Weight coefficient, a (for g and mm)", weight.a), row("Weight exponent, b", weight.b, digits=4)]
    return rows


def maturity_rows(survey: Survey, units: Units) -> list[Row]:
    rows = []
    for by, unit, size in (("length", units.name("mm"), units.size("mm")), ("age", "years", 1.0)):
        if fit := found(survey.maturity[by]):
            rows.append(row(f"{by.capitalize()} at 50% mature ({unit})", fit.half, size))
            rows.append(row(f"{by.capitalize()} at 95% mature ({unit})", fit.nearly_all, size))
        if test := found(survey.sexes[by]):
            rows += [row(f"{sex}: {by} at 50% mature ({unit})", each.half, size) for sex, each in test.by_sex.items()]
            verdict = "differ" if test.p < 0.05 else "no clear difference"
            rows.append((f"The sexes, by {by} (χ² = {test.chi_square:.2f}, 2 df)", verdict, p_value(test.p)))
    if eggs := found(survey.fecundity):
        rows += [row("Egg coefficient, a (for mm)", eggs.a), row("Egg exponent, b", eggs.b)]
    return rows


def mortality_rows(survey: Survey) -> list[Row]:
    rows = []
    if mortality := found(survey.mortality):
        for method, name in METHODS.items():
            if fit := found(getattr(mortality, method)):
                rows.append(row(f"Z: {name}, ages {fit.ages[0]}–{fit.ages[1]}", fit.z))
        name, fit = mortality.preferred
        # The interval is Z's, which allows for uneven year classes.
        survival = replace(fit.survival, low=math.exp(-fit.z.high), high=math.exp(-max(fit.z.low, 0)))
        rows.append(share_row(f"Yearly survival: {name}", survival))
    if cohorts := found(survey.cohorts):
        rows.append(row(f"Z: mean of {len(cohorts.each)} year classes followed", cohorts.z))
    return rows + [row(f"M, roughly, from {NATURAL_METHODS[method]}", m) for method, m in survey.natural.items()]


def every_row(survey: Survey, units: Units) -> list[Row]:
    return growth_rows(survey, units) + maturity_rows(survey, units) + mortality_rows(survey)


def cautions(survey: Survey) -> list[str]:
    caught, growth, cohorts = found(survey.caught), found(survey.growth), found(survey.cohorts)
    notes = [*survey.doubts(), *(caught.notes if caught else ()), *(cohorts.doubts if cohorts else ())]
    notes += getattr(survey.mortality, "notes", ())
    if growth and growth.hatch:
        notes.append(ours(f"The growth curve was forced through {growth.hatch:g} mm at hatching."))
    if growth and growth.weighted:
        notes.append("Not every fish was aged, so in the growth fit each aged fish stands for its length bin.")
    return notes + doubtful_notes(survey)


def lead(survey: Survey, units: Units, reading: Sequence[str], is_own: bool) -> Lead:
    """`reading` are the notes on the file. In a user's own, the first of them is shown as a warning."""
    doubts = survey.doubts()
    return lead_of(
        answer(survey, units),
        faults=[*reading, *doubtful_notes(survey)][:is_own],
        doubts=["Some fits are doubtful." if doubts else "Check the fits by eye."],
        notes=[*reading, *cautions(survey), *[_CATCH_CURVE] * bool(found(survey.mortality))],
    )


def doubtful_notes(survey: Survey) -> list[str]:
    notes = []
    if odd := sorted(set(survey.doubtful_rows.tolist())):
        rows = ", ".join(map(str, odd[:12])) + f" and {len(odd) - 12:,} more" * (len(odd) > 12)
        fate = "Dropped" if survey.drops_doubtful else "Kept"
        notes.append(
            f"{fate} doubtful fish, far from the others in length, weight or age: row{'s' * (len(odd) > 1)} {rows}."
        )
    return notes


def gaps(survey: Survey) -> list[str]:
    """Why each missing estimate is missing."""
    mortality = found(survey.mortality)
    fits = (
        *(survey.growth_intervals(), survey.weight, survey.fecundity, *survey.maturity.values()),
        *(survey.sexes.values() if found(survey.maturity["length"]) or found(survey.maturity["age"]) else ()),
        *(survey.mortality, survey.cohorts),
        *((mortality.weighted, mortality.chapman_robson) if mortality else ()),
    )
    return list(dict.fromkeys(str(fit) for fit in fits if isinstance(fit, NoFit)))


def comparison_rows(groups: TwoGroups, with_f: bool = True) -> list[Row]:
    rows = []
    for name, difference in (("Lengths", found(groups.lengths)), ("Ages", found(groups.ages))):
        if difference:
            rows.append(share_row(f"{name}: overlap", difference.overlap))
            rows.append((f"{name}: Kolmogorov-Smirnov D", f"{difference.d:.3f}", p_value(difference.p)))
    for name, outcome in zip(groups.names, groups.z, strict=True):
        if fit := found(outcome):
            rows.append(row(f"Z: {name}, ages {fit.ages[0]}–{fit.ages[1]}", fit.z))
    if groups.f and with_f:
        rows.append(row(f"The difference: F, if {groups.names[1]} is unfished", groups.f))
    return rows


def mix_in_words(mix: SpeciesMix) -> str:
    return (
        f"The mix of species {'differs' if mix.p < 0.05 else 'does not clearly differ'} between the groups "
        f"(χ² = {mix.chi_square:,.1f}, {mix.df} df, {p_value(mix.p)}; Cramér's V = {mix.cramers_v:.2f}, where 0 is the "
        "same mix and 1 is no species shared)." + " Some species are too few for the test to be exact." * mix.sparse
    )


def model_in_words(fit: AgainstModel, analysis: Analysis) -> str:
    return (
        f"The sample's ages {'differ from' if fit.p < 0.05 else 'agree with'} the model's at F = {figure(analysis.f)} "
        f"(Kolmogorov-Smirnov D = {fit.d:.3f}, {p_value(fit.p)}; regression R² = {fit.r_squared:.2f}, slope "
        f"{fit.slope:.2f}). They fit best at F = {figure(fit.best_f)} ({percent(analysis.exploitation(fit.best_f))} "
        f"caught), with a 95% interval of {figure(fit.f_low)} to {figure(fit.f_high)}, if the scenario's M is right."
    )


def length_fit_rows(fit: LengthFit, size: float, unit: str) -> list[Row]:
    return [
        share_row("Egg output (SPR)", fit.spr),
        row("Fishing over natural mortality, F/M", fit.fm),
        row(f"Length at 50% caught{unit}", fit.sl50, size),
        row(f"Length at 95% caught{unit}", fit.sl95, size),
    ]


def answer(survey: Survey, units: Units) -> str:
    growth, ogive, mortality = found(survey.growth), found(survey.maturity["length"]), found(survey.mortality)
    clauses = [f"grow to about {units.quantity(growth.linf, 'mm')}"] if growth else []
    clauses += [f"mature at about {units.quantity(ogive.half.estimate, 'mm')}"] if ogive else []
    fish = f"These {figure(survey.sample.fish, 7)} fish" if survey.sample.are_counts else "These fish"
    sentences = [f"{fish} {' and '.join(clauses)}."] if clauses else []
    if mortality:
        decline = mortality.preferred[1]
        sentences.append(
            f"From age {decline.ages[0]}, about {percent(-np.expm1(-decline.z.estimate))} die each year, from "
            "fishing and nature together."
        )
    return " ".join(sentences) or f"{fish} give no estimate of growth, maturity or mortality."
