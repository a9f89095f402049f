"""The Survey data page's charts: every fit over its data."""

from dataclasses import replace
from typing import Any

import numpy as np

from files.csv_export import Columns
from model.common import Flags, Floats, NoFit, floats, found, ratio
from model.figures import Units
from model.statistics import quantiles
from model.survey.against_model import AgainstModel
from model.survey.age_length_key import CatchAtAge
from model.survey.catch_curves import METHODS
from model.survey.comparisons import SpeciesMix, TwoGroups, on_common_ages
from model.survey.length_fit import LengthFit
from model.survey.sample import Sample, bin_of
from model.survey.survey import Survey

from ..spec import (
    ALERT,
    FISHED,
    NEUTRAL,
    OTHERS,
    UNFISHED,
    Chart,
    Spec,
    axis,
    band,
    bars,
    dots,
    figure,
    heat,
    label,
    line,
    log_axis,
    named_bars,
    points,
    share_axis,
    year_axis,
)

FIT = OTHERS[2]
_MOST_DOTS = 1500


def _thinned(rows: Flags, most: int) -> np.ndarray:
    chosen = np.flatnonzero(rows)
    return chosen if chosen.size <= most else np.random.default_rng(0).choice(chosen, most, replace=False)


def _fish(survey: Survey, used: Flags, x: Floats, y: Floats) -> list[Spec]:
    """A dot for each fish, or for a sample of very many, and a cross for each doubtful one."""
    traces = []
    plain = f"{_MOST_DOTS:,} of the fish" if (used & ~survey.doubtful).sum() > _MOST_DOTS else "Fish"
    for name, rows, colour, symbol, size in (
        (plain, _thinned(used & ~survey.doubtful, _MOST_DOTS), NEUTRAL, "circle", 6),
        ("Doubtful", _thinned(used & survey.doubtful, 300), ALERT, "x", 10),
    ):
        if rows.size:
            where = {"text": [f"Row {row}" for row in survey.sample.rows[rows]], "opacity": 0.45 if size < 8 else 1}
            traces.append(dots(name, x[rows], y[rows], colour, symbol, size, **where))
    return traces


def _fish_table(survey: Survey, used: Flags, columns: dict[str, Floats]) -> Columns:
    sample = survey.sample
    values = {name: column[used] for name, column in columns.items()}
    return {"Row": sample.rows[used], "Fish": sample.count[used], **values, "Doubtful": survey.doubtful[used]}


def growth(survey: Survey, units: Units) -> Chart | NoFit:
    sample, fit, mm, unit = survey.sample, found(survey.growth), units.size("mm"), units.name("mm")
    used = sample.having("length", "age")
    if isinstance(survey.growth, NoFit) and (not used.any() or sample.open_class.any()):
        return survey.growth
    traces = _fish(survey, used, sample.age, sample.length / mm)
    table = {"Age (years)": sample.age, f"Length ({unit})": sample.length / mm}
    if fit:
        ages = np.linspace(max(sample.age[used].min() - 0.5, 0), sample.age[used].max() + 0.5, 60)
        if intervals := found(survey.growth_intervals()):
            linf, k, t0 = intervals.draws.T[..., None]
            low, high = np.quantile(np.maximum(-linf * np.expm1(-k * (ages - t0)), 0), [0.025, 0.975], axis=0) / mm
            traces.append(band("95% interval", ages, low, high, FIT))
        traces.append(line("Fitted", ages, fit.length_at(ages) / mm, FIT))
        table[f"Fitted length ({unit})"] = fit.length_at(sample.age) / mm
    spec = figure(
        traces, axis("Age, years", rangemode="tozero"), axis(f"Length, {unit}", rangemode="tozero"), hovermode="closest"
    )
    return Chart("growth", "Length at each age", spec, _fish_table(survey, used, table))


def power_law(survey: Survey, what: str, units: Units) -> Chart | NoFit:
    fit = survey.weight if what == "weight" else survey.fecundity
    if isinstance(fit, NoFit):
        return fit
    sample, mm, unit = survey.sample, units.size("mm"), units.name("mm")
    size, name = (units.size("g"), f"Weight, {units.name('g')}") if what == "weight" else (1.0, "Eggs")
    used, values = sample.having("length", what), getattr(sample, what) / size
    lengths = np.linspace(sample.length[used].min(), sample.length[used].max(), 60)
    traces = [
        *_fish(survey, used, sample.length / mm, values),
        line("Fitted", lengths / mm, fit.at(lengths) / size, FIT),
    ]
    spec = figure(traces, axis(f"Length, {unit}"), axis(name, rangemode="tozero"), hovermode="closest")
    table = {f"Length ({unit})": sample.length / mm, name: values, "Fitted": fit.at(sample.length) / size}
    return Chart(what, f"{what.capitalize()} at each length", spec, _fish_table(survey, used, table))


def maturity(survey: Survey, by: str, units: Units) -> Chart | NoFit:
    sample, fit = survey.sample, survey.maturity[by]
    used = sample.having(by, "mature")
    if isinstance(fit, NoFit) and not used.any():
        return fit
    width, size, unit = (
        (2 * survey.width, units.size("mm"), units.name("mm")) if by == "length" else (1.0, 1.0, "years")
    )
    values, count = getattr(sample, by)[used], sample.count[used]
    place = np.unique(bin_of(values, width), return_inverse=True)[1]
    fish = floats(np.bincount(place, count))
    x, share = (ratio(np.bincount(place, count * each), fish) for each in (values, sample.mature[used]))
    traces = [dots("Fish", x / size, share, NEUTRAL, size=8, text=[f"{each:,.0f} fish" for each in fish])]
    table = {f"Mean {by} ({unit})": x / size, "Fish": fish, "Share mature": share}
    grid = np.linspace(values.min(), values.max(), 80)
    if not isinstance(fit, NoFit):
        traces.append(line("Fitted", grid / size, fit.share_at(grid), FIT))
        table["Fitted share"] = fit.share_at(x)
    if test := found(survey.sexes[by]):
        for (sex, each), colour in zip(test.by_sex.items(), OTHERS[::-1][1::3], strict=False):
            traces.append(line(sex, grid / size, each.share_at(grid), colour, "dash"))
    spec = figure(traces, axis(f"{by.capitalize()}, {unit}"), share_axis("Share mature"), hovermode="closest")
    return Chart(f"maturity-{by}", f"Share mature at each {by}", spec, table)


def catch_curve(survey: Survey) -> Chart | NoFit:
    caught, mortality = survey.caught, found(survey.mortality)
    if isinstance(caught, NoFit):
        return caught
    ages, catch = floats(caught.ages), caught.catch
    first, last = mortality.regression.ages if mortality else (np.inf, 0)
    used = (ages >= first) & (ages <= last)
    traces = [
        dots(name, ages[rows], catch[rows], NEUTRAL, symbol, 11)
        for name, rows, symbol in (
            ("Used", used & (catch > 0), "circle"),
            ("Not used", ~used & (catch > 0), "circle-open"),
        )
        if rows.any()
    ]
    table = {"Age (years)": ages, "Catch": catch}
    for (method, name), colour, dash in zip(METHODS.items(), (FIT, *OTHERS), ("solid", "dash", "dot"), strict=False):
        if mortality and (fit := found(getattr(mortality, method))):
            ends = floats(fit.ages)
            traces.append(
                line(name.removesuffix(" catch curve"), ends, fit.catch_at(ends), colour, dash, hoverinfo="skip")
            )
            table[name] = np.where((ages >= ends[0]) & (ages <= ends[1]), fit.catch_at(ages), np.nan)
    spec = figure(traces, axis("Age, years"), log_axis("Fish caught"), height=340, hovermode="closest")
    return Chart("catch-curve", "How the catch falls with age", spec, table)


def cohorts(survey: Survey) -> Chart | NoFit:
    if isinstance(survey.cohorts, NoFit):
        return survey.cohorts
    traces, each = [], survey.cohorts.each
    for index, cohort in enumerate(each):
        name, colour = str(cohort.year_class), OTHERS[index % len(OTHERS)]
        traces.append(dots(name, cohort.years, cohort.catch_per_effort, colour, size=7, showlegend=False))
        traces.append(
            line(name, cohort.years, np.exp(cohort.line.at(cohort.years)), colour, showlegend=len(each) <= 12)
        )
    years = year_axis() | {"dtick": 1 + len(each) // 10}
    table: Columns = {
        "Year class": [cohort.year_class for cohort in each for _ in cohort.years],
        "Year": np.concatenate([cohort.years for cohort in each]),
        "Catch per effort": np.concatenate([cohort.catch_per_effort for cohort in each]),
        "Z of the year class": [cohort.z for cohort in each for _ in cohort.years],
    }
    spec = figure(traces, years, log_axis("Catch per effort"), height=340, hovermode="closest")
    return Chart("cohorts", "Each year class, followed through the years", spec, table)


def key(caught: CatchAtAge, units: Units) -> Chart | NoFit:
    if caught.key is None:
        return NoFit("An age-length key needs fish with both a length and an age.")
    found_key, mm, unit = caught.key, units.size("mm"), units.name("mm")
    places = np.round((found_key.bins - found_key.bins[0]) / found_key.width).astype(int)
    shares = np.full((places[-1] + 1, caught.ages.size), np.nan)
    shares[places] = np.where(found_key.aged > 0, found_key.shares, np.nan)
    lengths = (found_key.bins[0] + found_key.width * (np.arange(len(shares)) + 0.5)) / mm
    trace = heat(caught.ages, lengths, shares, f"Age %{{x}}, about %{{y:.3~r}} {unit}: %{{z:.0%}}", ".0%", zmax=1)
    table = {f"Length from ({unit})": found_key.bins / mm, "Measured": found_key.measured}
    table |= {f"Aged {age}": found_key.aged[:, column] for column, age in enumerate(caught.ages)}
    spec = figure([trace], axis("Age, years"), axis(f"Length, {unit}"), height=340, hovermode="closest")
    return Chart("age-length-key", "Age-length key: the ages within each length", spec, table)


def ages(caught: CatchAtAge, total: float | None) -> Chart:
    values, name = (caught.catch, "Fish caught") if total is None else (caught.split(total), "Fish in the lake")
    spec = figure([bars(name, caught.ages, values, FIT)], axis("Age, years"), axis(name), height=340, showlegend=False)
    return Chart("catch-at-age", f"{name} at each age", spec, {"Age (years)": caught.ages, name: values})


def length_boxes(boxes: dict[str, Floats], units: Units) -> Chart:
    values, unit = floats(list(boxes.values())), units.name("mm")
    lengths = values[:, :5].T / units.size("mm")
    trace = {"type": "box", "name": "Lengths", "x": list(map(label, boxes)), "marker": {"color": FIT}}
    trace |= dict(zip(("lowerfence", "q1", "median", "q3", "upperfence"), map(points, lengths), strict=True))
    names = ("Shortest", "Lower quartile", "Median", "Upper quartile", "Longest")
    table: dict[str, Any] = {"Year": list(boxes), "Fish": values[:, 5]} | {
        f"{name} ({unit})": each for name, each in zip(names, lengths, strict=True)
    }
    spec = figure(
        [trace], axis("Year", type="category"), axis(f"Length, {unit}"), showlegend=False, hovermode="closest"
    )
    return Chart("length-boxes", "Lengths in each year: the range, the middle half and the median", spec, table)


def _two(key: str, title: str, x_name: str, x: Floats, shares: list[Floats], names: tuple[str, str]) -> Chart:
    traces = [bars(name, x, each, colour) for name, each, colour in zip(names, shares, (FISHED, UNFISHED), strict=True)]
    spec = figure(traces, axis(x_name), axis("Share of the fish", tickformat=".0%", hoverformat=".1%"))
    return Chart(
        key, title, spec, {x_name: x} | {f"Share: {name}": each for name, each in zip(names, shares, strict=True)}
    )


def not_by_fishing(chart: Chart | NoFit) -> Chart | NoFit:
    """A chart of two groups, out of the colours that mean fished and unfished."""
    if isinstance(chart, NoFit):
        return chart
    traces = [
        trace | {"marker": {"color": colour}} for trace, colour in zip(chart.figure["data"], OTHERS, strict=False)
    ]
    return replace(chart, figure=chart.figure | {"data": traces})


def group_ages(groups: TwoGroups) -> Chart | NoFit:
    if isinstance(groups.caught, NoFit):
        return groups.caught
    return _two("group-ages", "Ages in the two groups", "Age, years", *on_common_ages(groups.caught), groups.names)


def group_lengths(groups: TwoGroups, width: float, units: Units) -> Chart | NoFit:
    if isinstance(groups.lengths, NoFit):
        return groups.lengths
    samples: list[Sample] = [each.only(each.having("length")) for each in groups.samples]
    span = max(float(np.ptp(quantiles(each.length, each.count, [0, 1]))) for each in samples)
    width *= max(round(span / width / 25), 1)
    bins = [bin_of(each.length, width) for each in samples]
    first, last = min(each.min() for each in bins), max(each.max() for each in bins)
    shares = [
        floats(np.bincount(own - first, each.count, last - first + 1)) / each.fish
        for own, each in zip(bins, samples, strict=True)
    ]
    middles = (np.arange(first, last + 1) + 0.5) * width / units.size("mm")
    return _two(
        "group-lengths", "Lengths in the two groups", f"Length, {units.name('mm')}", middles, shares, groups.names
    )


def species_mix(mix: SpeciesMix, more_fished: str) -> Chart:
    colours = [FISHED if name == more_fished else UNFISHED for name in mix.groups]
    shares = mix.counts / mix.counts.sum(axis=1, keepdims=True)
    traces = [
        named_bars(name, mix.species, row, colour)
        for name, row, colour in zip(mix.groups, shares, colours, strict=False)
    ]
    spec = figure(traces, axis("Species", type="category"), share_axis("Share of the fish"))
    table = {"Species": mix.species} | {f"Fish: {name}": row for name, row in zip(mix.groups, mix.counts, strict=True)}
    return Chart("species-mix", "Species in the two groups", spec, table)


def against_model(fit: AgainstModel) -> Chart:
    series = {
        "Your sample": fit.observed,
        "Model, at its present F": fit.at_current_f,
        "Model, at the best F": fit.at_best_f,
    }
    (sample, observed), (present, now), (best, then) = series.items()
    traces = [
        bars(sample, fit.ages, observed, NEUTRAL),
        line(present, fit.ages, now, FISHED),
        line(best, fit.ages, then, FIT, "dash"),
    ]
    spec = figure(traces, axis("Age, years"), axis("Share of the fish", tickformat=".0%", hoverformat=".1%"))
    return Chart("against-model", "Ages in the sample and in the model", spec, {"Age (years)": fit.ages, **series})


def length_fit(fit: LengthFit, units: Units) -> Chart:
    edges, unit = fit.edges / units.size("mm"), units.name("mm")
    middles = (edges[1:] + edges[:-1]) / 2
    traces = [bars("Your sample", middles, fit.observed, NEUTRAL), line("Fitted", middles, fit.expected, FIT)]
    table = {f"Length from ({unit})": edges[:-1], "Fish": fit.observed, "Fitted": fit.expected}
    return Chart(
        "length-fit",
        "Lengths in the sample and in the length-based model",
        figure(traces, axis(f"Length, {unit}"), axis("Fish")),
        table,
    )
