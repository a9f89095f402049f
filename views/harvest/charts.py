"""The Harvest page's charts."""

from typing import Literal

import numpy as np

from model.common import Floats
from model.figures import Units, percent
from model.figures import figure as digits
from model.harvest.analysis import Analysis
from model.harvest.fishing import exploitation
from model.harvest.life import Life
from model.harvest.reference import SPR_LIMIT, SPR_TARGET
from model.harvest.sensitivity import INPUTS, OUTPUTS
from model.scenario.scenario import PARAMETERS

from ..scale import scale_of
from ..spec import (
    FISHED,
    NEUTRAL,
    OTHERS,
    UNFISHED,
    Axes,
    Chart,
    Mark,
    Spec,
    axis,
    dots,
    figure,
    level,
    line,
    named_bars,
    share_axis,
    upright,
)
from .sizes import COMPARED, both_lakes, length_chart

Measure = Literal["numbers", "biomass", "lengths"]
_FIRST_YEAR_SHOWN = 2.5  # times the most that lasts; in a long-lived fish it would flatten the curve that matters
CURVE_NAMES = dict(PARAMETERS["recruitment.curve"].choices)


def _per(analysis: Analysis) -> str:
    return scale_of(analysis.scenario).short


def harvest_charts(analysis: Analysis, units: Units, axes: Axes) -> list[Chart]:
    return [
        age_structure(analysis, axes),
        through_time(analysis, "numbers", units, axes),
        yield_against_f(analysis, units, axes),
        spr_against_f(analysis),
        recruitment_curve(analysis, axes),
        sensitivity(analysis, axes),
    ]


def age_structure(analysis: Analysis, axes: Axes) -> Chart:
    life = analysis.population.life
    unfished, fished = analysis.unfished.spawners_by_age, analysis.fished.spawners_by_age
    top = axes.top("ages", max(analysis.against_f.most_spawners_of_an_age, float(fished.max())))
    spec = _by_age(life, unfished, fished, axis(f"Spawners{_per(analysis)}", top))
    table = {
        "Age (years)": life.ages,
        "Unfished spawners": unfished,
        "Fished spawners": fished,
        "Unfished, all fish": analysis.unfished.fish_by_age,
        "Fished, all fish": analysis.fished.fish_by_age,
    }
    return Chart("age-structure", "Spawners of each age, in the long run", spec, table)


def biomass_by_age(analysis: Analysis, units: Units, axes: Axes) -> Chart:
    life, mass = analysis.population.life, f"{units.name('kg')}{_per(analysis)}"
    unfished, fished = (lake.biomass_kg_by_age / units.size("kg") for lake in (analysis.unfished, analysis.fished))
    most = max(analysis.against_f.most_kg_of_an_age / units.size("kg"), float(fished.max()))
    spec = _by_age(life, unfished, fished, axis(f"Biomass, {mass}", axes.top("biomass by age", most)))
    table = {"Age (years)": life.ages, f"Unfished biomass ({mass})": unfished, f"Fished biomass ({mass})": fished}
    return Chart("biomass-by-age", "Weight of all fish of each age, in the long run", spec, table)


def _by_age(life: Life, unfished: Floats, fished: Floats, upward: Spec) -> Spec:
    last = life.ages[-1]
    return figure(
        both_lakes(life.ages, unfished, fished),
        axis("Age, years", last + 0.5, 0.5, dtick=1 if last <= 12 else 2 if last <= 25 else None),
        upward,
        [upright(life.old_age - 0.5, f"Old fish: age {life.old_age} and up", leftwards=life.old_age > 0.6 * last)],
        height=350,
    )


def lakes(analysis: Analysis, measure: Measure, units: Units, axes: Axes) -> Chart:
    if measure == "numbers":
        return age_structure(analysis, axes)
    return (biomass_by_age if measure == "biomass" else length_chart)(analysis, units, axes)


def through_time(analysis: Analysis, measure: Measure, units: Units, axes: Axes) -> Chart:
    fished, unfished, stop = analysis.trajectory, analysis.unfished, analysis.scenario.projection.stop_year
    years = np.arange(1, fished.f.size + 1)
    flat, kg, mass = np.ones(years.size), units.size("kg"), units.name("kg")
    lengths = [
        np.where(lake.spawners > 0, lake.spawner_length_mm, np.nan) * flat / units.size("mm")
        for lake in (unfished, fished)
    ]
    weights = [lake.biomass_kg * flat / kg for lake in (unfished, fished)]
    what, upward, (before, after) = {
        "numbers": ("Spawners", f"Spawners{_per(analysis)}", [unfished.spawners * flat, fished.spawners]),
        "biomass": ("Weight of all fish", f"Biomass, {mass}{_per(analysis)}", weights),
        "lengths": ("Mean length of spawners", f"Mean length, {units.name('mm')}", lengths),
    }[measure]
    traces = [line("Unfished", years, before, UNFISHED), line("Fished", years, after, FISHED, **COMPARED)]
    if measure == "numbers":
        traces.append(line("Unfished, old", years, unfished.old_spawners * flat, UNFISHED, "dash"))
        traces.append(line("Fished, old", years, fished.old_spawners, FISHED, "dash", **COMPARED))
    spec = figure(
        traces,
        axis("Year (fishing starts in year 1)", years.size, 1, hoverformat="d"),
        axis(upward, axes.top(f"years of {measure}", max(float(np.nanmax(after)), 1.1 * float(before[0])))),
        [upright(stop, "Fishing stops", leftwards=stop > 0.75 * years.size)] if stop else [],
    )
    table = {
        "Year": years,
        "F": fished.f,
        "Unfished spawners": unfished.spawners * flat,
        "Fished spawners": fished.spawners,
        "Unfished old spawners": unfished.old_spawners * flat,
        "Fished old spawners": fished.old_spawners,
        "Unfished eggs": unfished.eggs * flat,
        "Fished eggs": fished.eggs,
        f"Unfished biomass ({mass})": weights[0],
        f"Fished biomass ({mass})": weights[1],
        f"Catch ({mass}{_per(analysis)})": fished.yield_kg / kg,
        f"Unfished spawners' mean length ({units.name('mm')})": lengths[0],
        f"Fished spawners' mean length ({units.name('mm')})": lengths[1],
    }
    return Chart("through-time", f"{what} in both lakes, year by year", spec, table)


def current_f(analysis: Analysis, top: float, briefly: bool = False) -> Spec:
    """An upright line at the current F. It is a trace, which moves far more cheaply than a shape."""
    side = "left" if analysis.f > 0.55 * analysis.against_f.f[-1] else "right"
    text = f" F = {digits(analysis.f)} {'<br> ' * briefly}({percent(analysis.exploitation(analysis.f))} caught) "
    mark = line("Current F", [analysis.f] * 2, [0, top], FISHED, "dot", showlegend=False, hoverinfo="skip")
    mark["line"]["width"] = 1.5
    return mark | {"mode": "lines+text", "text": ["", text], "textposition": f"bottom {side}"}


def rate_columns(analysis: Analysis, rates: Floats) -> dict[str, Floats]:
    return {
        "F": rates,
        "Share caught": exploitation(rates, analysis.scenario.mortality.natural, analysis.fishing.year_round),
    }


def f_axis(analysis: Analysis, top: float, briefly: bool = False) -> Spec:
    """F, with the share of fish that it removes under each tick."""
    ticks = np.linspace(0, top, 5).tolist()
    text = [f"{f:g}{'<br>' if briefly else ' '}({percent(analysis.exploitation(f))})" for f in ticks]
    title = "Fishing, F (share caught a year)" if briefly else "Fishing mortality, F (share caught each year)"
    return axis(title, top, tickvals=ticks, ticktext=text)


def yield_against_f(analysis: Analysis, units: Units, axes: Axes, briefly: bool = False) -> Chart:
    """`briefly` is for a narrow chart."""
    curves, own, kg, mass = analysis.against_f, analysis.population.curve.kind, units.size("kg"), units.name("kg")
    series = {"First year": (curves.first_year_yield_kg / kg, NEUTRAL, "dash")}
    for kind, sustained in curves.sustained_yield_kg.items():
        series[f"Lasting, {CURVE_NAMES[kind]}"] = (sustained / kg, FISHED if kind == own else OTHERS[0], "solid")
    traces = [line(name, curves.f, *style) for name, style in series.items()]
    traces[1] |= COMPARED
    if briefly:
        names = ["Year 1", "Lasting", *(f"If {CURVE_NAMES[kind]}" for kind in curves.sustained_yield_kg if kind != own)]
        traces = [trace | {"name": name} for trace, name in zip(traces, names, strict=True)]
    here = dots("This scenario", analysis.f, analysis.fished.yield_kg / kg, FISHED, showlegend=False, hoverinfo="skip")
    first_year, *lasting = (float(values.max()) for values, *_ in series.values())
    top = axes.top("yield", max(*lasting, min(first_year, _FIRST_YEAR_SHOWN * max(lasting) or first_year)))
    spec = figure(
        [*traces, here | COMPARED, current_f(analysis, top, briefly)],
        f_axis(analysis, curves.f[-1], briefly),
        axis(f"Catch, {mass} a year{_per(analysis)}", top),
    )
    table = rate_columns(analysis, curves.f) | {
        f"{name} ({mass}{_per(analysis)})": values for name, (values, *_) in series.items()
    }
    return Chart("yield", "Catch in the first year, and catch that lasts", spec, table)


def overfishing_line() -> Mark:
    """Labelled at the lower left, which a falling SPR curve never reaches."""
    return level(SPR_LIMIT, f"{percent(SPR_LIMIT)}: overfishing", lower_left=True)


def spr_against_f(analysis: Analysis, briefly: bool = False) -> Chart:
    curves = analysis.against_f
    spec = figure(
        [
            line("SPR", curves.f, curves.spr, FISHED, showlegend=not briefly, **COMPARED),
            dots("This scenario", analysis.f, analysis.state.spr, FISHED, hoverinfo="skip", **COMPARED),
            current_f(analysis, 1.1, briefly),
        ],
        f_axis(analysis, curves.f[-1], briefly),
        share_axis("Share of unfished egg output", 1.1),
        [level(SPR_TARGET, f"{percent(SPR_TARGET)}: caution"), overfishing_line()],
    )
    return Chart(
        "spr", "Lifetime egg output per fish (SPR)", spec, rate_columns(analysis, curves.f) | {"SPR": curves.spr}
    )


def recruitment_curve(analysis: Analysis, axes: Axes) -> Chart:
    eggs, recruits = analysis.recruitment_curve
    name, unfished, fished = CURVE_NAMES[analysis.population.curve.kind], analysis.unfished, analysis.fished
    eggs_title = "Eggs laid in a year" if analysis.scenario.fecundity else "Eggs, as grams of spawning females"
    spec = figure(
        [
            line(name, eggs, recruits, NEUTRAL),
            dots("Unfished lake", unfished.eggs, unfished.recruits, UNFISHED, "square"),
            dots("Fished lake", fished.eggs, fished.recruits, FISHED, **COMPARED),
        ],
        axis(eggs_title, axes.top("eggs", float(eggs[-1]) / 1.08)),
        axis("Age-1 fish", axes.top("recruits", float(recruits.max()))),
        hovermode="closest",
    )
    table = {
        "Point": ["Unfished lake", "Fished lake", *[f"{name} curve"] * eggs.size],
        eggs_title: [float(unfished.eggs), float(fished.eggs), *eggs.tolist()],
        "Age-1 fish": [float(unfished.recruits), float(fished.recruits), *recruits.tolist()],
    }
    return Chart("recruitment", "How many young fish the eggs produce", spec, table)


def sensitivity(analysis: Analysis, axes: Axes) -> Chart:
    rows = {INPUTS[name]: row for name, row in analysis.sensitivities.items() if row}
    traces = [
        named_bars(OUTPUTS[output], rows, [row[output] for row in rows.values()], colour, sideways=True)
        for output, colour in (("spawners", UNFISHED), ("eggs", OTHERS[1]))
    ]
    changes = [change for trace in traces for change in trace["x"] if change is not None]
    fall = axes.top("fall by 1%", -min([-0.1, *changes]))
    rise = axes.top("rise by 1%", max([0.1, *changes]))
    spec = figure(
        traces,
        axis("Change in the unfished lake, %", rise, -fall, showgrid=True),
        {"autorange": "reversed", "fixedrange": True},
        hovermode="y unified",
    )
    spec["layout"]["margin"]["l"] = 170
    held = "the young" if analysis.population.curve.kind == "constant" else "the curve"
    table = {"Input raised by 1%": list(rows)} | {
        f"{name} (% change)": [row[output] for row in rows.values()] for output, name in OUTPUTS.items()
    }
    return Chart("sensitivity", f"What a 1% rise in each input changes, with {held} held", spec, table)
