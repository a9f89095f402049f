"""The Harvest page's charts."""

import numpy as np

from model.common import Floats
from model.figures import Units, percent
from model.figures import figure as digits
from model.harvest.analysis import Analysis
from model.harvest.fishing import exploitation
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
    bars,
    dots,
    figure,
    level,
    line,
    named_bars,
    share_axis,
    upright,
)

CURVE_NAMES = dict(PARAMETERS["recruitment.curve"].choices)


def _per(analysis: Analysis) -> str:
    return scale_of(analysis.scenario).short


def harvest_charts(analysis: Analysis, units: Units, axes: Axes) -> list[Chart]:
    return [
        age_structure(analysis, axes),
        spawners_through_time(analysis, units, axes),
        yield_against_f(analysis, units, axes),
        spr_against_f(analysis),
        recruitment_curve(analysis, axes),
        sensitivity(analysis),
    ]


def age_structure(analysis: Analysis, axes: Axes) -> Chart:
    life = analysis.population.life
    unfished, fished = analysis.unfished.spawners_by_age, analysis.fished.spawners_by_age
    top = axes.top("ages", max(analysis.against_f.most_spawners_of_an_age, float(fished.max())))
    spec = figure(
        [bars("Unfished lake", life.ages, unfished, UNFISHED), bars("Fished lake", life.ages, fished, FISHED)],
        axis("Age, years", life.ages[-1] + 0.5, 0.5, dtick=1 if life.ages.size <= 25 else None),
        axis(f"Spawners{_per(analysis)}", top),
        [upright(life.old_age - 0.5, f"Old fish: age {life.old_age} and up")],
        height=350,
    )
    table = {
        "Age (years)": life.ages,
        "Unfished spawners": unfished,
        "Fished spawners": fished,
        "Unfished, all fish": analysis.unfished.fish_by_age,
        "Fished, all fish": analysis.fished.fish_by_age,
    }
    return Chart("age-structure", "Spawners of each age, in the long run", spec, table)


def spawners_through_time(analysis: Analysis, units: Units, axes: Axes) -> Chart:
    fished, unfished, stop = analysis.trajectory, analysis.unfished, analysis.scenario.projection.stop_year
    years = np.arange(1, fished.f.size + 1)
    flat, kg, mass = np.ones(years.size), units.size("kg"), units.name("kg")
    spec = figure(
        [
            line("Unfished", years, unfished.spawners * flat, UNFISHED),
            line("Fished", years, fished.spawners, FISHED),
            line("Unfished, old", years, unfished.old_spawners * flat, UNFISHED, "dash"),
            line("Fished, old", years, fished.old_spawners, FISHED, "dash"),
        ],
        axis("Year (fishing starts in year 1)", years.size, 1, hoverformat="d"),
        axis(
            f"Spawners{_per(analysis)}",
            axes.top("years", max(float(fished.spawners.max()), 1.1 * float(unfished.spawners))),
        ),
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
        f"Unfished biomass ({mass})": unfished.biomass_kg * flat / kg,
        f"Fished biomass ({mass})": fished.biomass_kg / kg,
        f"Catch ({mass}{_per(analysis)})": fished.yield_kg / kg,
    }
    return Chart("through-time", "Spawners in both lakes, year by year", spec, table)


def current_f(analysis: Analysis, top: float) -> Spec:
    """An upright line at the current F. It is a trace, which moves far more cheaply than a shape."""
    side = "left" if analysis.f > 0.6 * analysis.against_f.f[-1] else "right"
    text = f" F = {digits(analysis.f)} ({percent(analysis.exploitation(analysis.f))} caught) "
    mark = line("Current F", [analysis.f] * 2, [0, top], FISHED, "dot", showlegend=False, hoverinfo="skip")
    mark["line"]["width"] = 1.5
    return mark | {"mode": "lines+text", "text": ["", text], "textposition": f"bottom {side}"}


def rate_columns(analysis: Analysis, rates: Floats) -> dict[str, Floats]:
    return {
        "F": rates,
        "Share caught": exploitation(rates, analysis.scenario.mortality.natural, analysis.fishing.year_round),
    }


def f_axis(analysis: Analysis, top: float) -> Spec:
    """F, with the share of fish that it removes under each tick."""
    ticks = np.linspace(0, top, 5).tolist()
    text = [f"{f:g} ({percent(analysis.exploitation(f))})" for f in ticks]
    return axis("Fishing mortality, F (share caught each year)", top, tickvals=ticks, ticktext=text)


def yield_against_f(analysis: Analysis, units: Units, axes: Axes) -> Chart:
    curves, own, kg, mass = analysis.against_f, analysis.population.curve.kind, units.size("kg"), units.name("kg")
    series = {"First year": (curves.first_year_yield_kg / kg, NEUTRAL, "dash")}
    for kind, sustained in curves.sustained_yield_kg.items():
        series[f"Lasting, {CURVE_NAMES[kind]}"] = (sustained / kg, FISHED if kind == own else OTHERS[0], "solid")
    traces = [line(name, curves.f, *style) for name, style in series.items()]
    traces.append(
        dots("This scenario", analysis.f, analysis.fished.yield_kg / kg, FISHED, showlegend=False, hoverinfo="skip")
    )
    top = axes.top("yield", max(float(values.max()) for values, *_ in series.values()))
    spec = figure(
        [*traces, current_f(analysis, top)],
        f_axis(analysis, curves.f[-1]),
        axis(f"Catch, {mass} a year{_per(analysis)}", top),
    )
    table = rate_columns(analysis, curves.f) | {
        f"{name} ({mass}{_per(analysis)})": values for name, (values, *_) in series.items()
    }
    return Chart("yield", "Catch in the first year, and catch that lasts", spec, table)


def overfishing_line() -> Mark:
    """Labelled at the lower left, which a falling SPR curve never reaches."""
    return level(SPR_LIMIT, f"{percent(SPR_LIMIT)}: overfishing", lower_left=True)


def spr_against_f(analysis: Analysis) -> Chart:
    curves = analysis.against_f
    spec = figure(
        [
            line("SPR", curves.f, curves.spr, FISHED),
            dots("This scenario", analysis.f, analysis.state.spr, FISHED, hoverinfo="skip"),
            current_f(analysis, 1.1),
        ],
        f_axis(analysis, curves.f[-1]),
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
            dots("Fished lake", fished.eggs, fished.recruits, FISHED),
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


def sensitivity(analysis: Analysis) -> Chart:
    rows = {INPUTS[name]: row for name, row in analysis.sensitivities.items() if row}
    traces = [
        named_bars(OUTPUTS[output], rows, [row[output] for row in rows.values()], colour, sideways=True)
        for output, colour in (("spawners", UNFISHED), ("eggs", OTHERS[1]))
    ]
    spec = figure(
        traces,
        axis("Change in the unfished lake, %", showgrid=True),
        {"autorange": "reversed", "fixedrange": True},
        hovermode="y unified",
    )
    spec["layout"]["margin"]["l"] = 170
    table = {"Input raised by 1%": list(rows)} | {
        f"{name} (% change)": [row[output] for row in rows.values()] for output, name in OUTPUTS.items()
    }
    return Chart("sensitivity", "What a 1% rise in each input changes", spec, table)
