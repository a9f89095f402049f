"""The Harvest page's charts."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from model.common import Floats
from model.figures import Units, percent
from model.figures import figure as digits
from model.harvest.analysis import Analysis
from model.harvest.fishing import exploitation
from model.harvest.lake import Lake
from model.harvest.life import Life
from model.harvest.projection import Totals
from model.harvest.reference import SPR_LIMIT, SPR_TARGET
from model.harvest.sensitivity import INPUTS, OUTPUTS
from model.regulations.compare import after_the_change
from model.scenario.scenario import PARAMETERS

from ..scale import scale_of
from ..spec import (
    FISHED,
    NEUTRAL,
    OTHERS,
    PROPOSED,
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
from .sizes import LAKE_COLOURS, column, lake_bars, lakes_in, length_chart

Measure = Literal["numbers", "biomass", "lengths"]
_FIRST_YEAR_SHOWN = 2.5  # times the most that lasts; in a long-lived fish it would flatten the curve that matters
CURVE_NAMES = dict(PARAMETERS["recruitment.curve"].choices)
# What each curve supposes, in plain words. The control's help gives the terms.
IF_CURVE = {
    "beverton-holt": "If the young level off",
    "ricker": "If crowding cuts the young",
    "constant": "If the young never fall",
}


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
    life, shown = analysis.population.life, lakes_in(analysis)
    spawners = {name: lake.spawners_by_age for name, lake in shown.items()}
    top = axes.top("ages", max(analysis.against_f.most_spawners_of_an_age, *map(_most, spawners.values())))
    spec = _by_age(life, spawners, axis(f"Spawners{_per(analysis)}", top))
    table = {"Age (years)": life.ages} | {column(name, "spawners"): each for name, each in spawners.items()}
    table |= {column(name, "fish, all"): lake.fish_by_age for name, lake in shown.items()}
    return Chart("age-structure", "Spawners of each age, in the long run", spec, table)


def _most(values: Floats) -> float:
    return float(np.nanmax(np.append(values, 0)))


def biomass_by_age(analysis: Analysis, units: Units, axes: Axes) -> Chart:
    life, mass = analysis.population.life, f"{units.name('kg')}{_per(analysis)}"
    weights = {name: lake.biomass_kg_by_age / units.size("kg") for name, lake in lakes_in(analysis).items()}
    most = max(analysis.against_f.most_kg_of_an_age / units.size("kg"), *map(_most, weights.values()))
    spec = _by_age(life, weights, axis(f"Biomass, {mass}", axes.top("biomass by age", most)))
    table = {"Age (years)": life.ages} | {column(name, f"biomass ({mass})"): each for name, each in weights.items()}
    return Chart("biomass-by-age", "Weight of all fish of each age, in the long run", spec, table)


def _by_age(life: Life, values: dict[str, Floats], upward: Spec) -> Spec:
    last = life.ages[-1]
    return figure(
        lake_bars(life.ages, values),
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
    """From the unfished lake; or, with a proposal, from today's."""
    proposed, stop = analysis.proposed, analysis.scenario.projection.stop_year
    paths = {"Fished": analysis.trajectory}
    if proposed:
        paths = {"Today": after_the_change(analysis, analysis), "Proposal": after_the_change(analysis, proposed)}
    years = np.arange(1, analysis.scenario.projection.years + 1)
    flat, kg, mass, length = np.ones(years.size), units.size("kg"), units.name("kg"), units.name("mm")
    every: dict[str, Lake | Totals] = {"Unfished": analysis.unfished, **paths}
    measures: dict[str, Callable[[Lake | Totals], Floats]] = {
        "spawners": lambda lake: lake.spawners,
        "old spawners": lambda lake: lake.old_spawners,
        "eggs": lambda lake: lake.eggs,
        f"biomass ({mass})": lambda lake: lake.biomass_kg / kg,
        f"spawners' mean length ({length})": lambda lake: (
            np.where(lake.spawners > 0, lake.spawner_length_mm, np.nan) / units.size("mm")
        ),
    }
    series = {what: {name: of(lake) * flat for name, lake in every.items()} for what, of in measures.items()}
    spawners, old, _, weights, lengths = series.values()
    what, upward, shown = {
        "numbers": ("Spawners", f"Spawners{_per(analysis)}", spawners),
        "biomass": ("Weight of all fish", f"Biomass, {mass}{_per(analysis)}", weights),
        "lengths": ("Mean length of spawners", f"Mean length, {length}", lengths),
    }[measure]
    colours = dict(zip(every, LAKE_COLOURS, strict=False))
    traces = [line(name, years, each, colours[name]) for name, each in shown.items()]
    if measure == "numbers":
        traces += [line(f"{name}, old", years, each, colours[name], "dash") for name, each in old.items()]
    top = axes.top(f"years of {measure}", max(1.1 * _most(shown["Unfished"]), *map(_most, shown.values())))
    spec = figure(
        traces,
        axis(f"Year ({'the change' if proposed else 'fishing'} starts in year 1)", years.size, 1, hoverformat="d"),
        axis(upward, top),
        [upright(stop, "Fishing stops", leftwards=stop > 0.75 * years.size)] if stop else [],
    )
    table = {"Year": years} | {column(name, what): each for what in series for name, each in series[what].items()}
    for name, path in paths.items():
        table |= {column(name, "F"): path.f, column(name, f"catch ({mass}{_per(analysis)})"): path.yield_kg / kg}
    return Chart("through-time", f"{what} in each lake, year by year", spec, table)


def current_f(analysis: Analysis, top: float, briefly: bool = False) -> Spec:
    """An upright line at today's F. It is a trace, which moves far more cheaply than a shape."""
    side = "left" if analysis.f > 0.55 * analysis.against_f.f[-1] else "right"
    text = f" F = {digits(analysis.f)} {'<br> ' * briefly}({percent(analysis.exploitation(analysis.f))} caught) "
    mark = line("Today's F", [analysis.f] * 2, [0, top], FISHED, "dot", showlegend=False, hoverinfo="skip")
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
    if proposed := analysis.proposed:
        series = {
            "Today's limits": (curves.sustained_yield_kg[own] / kg, FISHED, "solid"),
            "Proposed": (
                _at_rates(proposed, curves.f, proposed.against_f.sustained_yield_kg[own]) / kg,
                PROPOSED,
                "solid",
            ),
        }
        names, highest = list(series), max(_most(values) for values, *_ in series.values())
    else:
        series = {"First year": (curves.first_year_yield_kg / kg, NEUTRAL, "dash")}
        for kind, sustained in curves.sustained_yield_kg.items():
            series[f"Lasting, {CURVE_NAMES[kind]}"] = (sustained / kg, FISHED if kind == own else OTHERS[2], "solid")
        names = ["Year 1", *("Lasting" if kind == own else IF_CURVE[kind] for kind in curves.sustained_yield_kg)]
        names = [name.replace(" the ", " ") for name in names]  # so that the legend fits on one line
        first_year, *lasting = (_most(values) for values, *_ in series.values())
        highest = max(*lasting, min(first_year, _FIRST_YEAR_SHOWN * max(lasting) or first_year))
    traces = [line(name, curves.f, *style) for name, style in zip(names, series.values(), strict=True)]
    here = _where_they_stand(analysis, lambda each: each.fished.yield_kg / kg, showlegend=False)
    top = axes.top("yield", highest)
    spec = figure(
        [*traces, *here, current_f(analysis, top, briefly)],
        f_axis(analysis, curves.f[-1], briefly),
        axis(f"Catch, {mass} a year{_per(analysis)}", top),
    )
    table = rate_columns(analysis, curves.f) | {
        f"{name} ({mass}{_per(analysis)})": values for name, (values, *_) in series.items()
    }
    title = "Lasting catch, at any fishing" if proposed else "First-year and lasting catch"
    return Chart("yield", title, spec, table)


def _at_rates(proposed: Analysis, rates: Floats, values: Floats) -> Floats:
    """A proposal's curve at the rates of today's."""
    return np.interp(rates, proposed.against_f.f, values, right=np.nan)


def _where_they_stand(today: Analysis, value: Callable[[Analysis], Floats], **more: Any) -> list[Spec]:
    rules = (("Today", today, FISHED), ("Proposal", today.proposed, PROPOSED))
    return [dots(name, each.f, value(each), colour, hoverinfo="skip", **more) for name, each, colour in rules if each]


def overfishing_line() -> Mark:
    """Labelled at the lower left, which a falling SPR curve never reaches."""
    return level(SPR_LIMIT, f"{percent(SPR_LIMIT)}: overfishing", lower_left=True)


def spr_against_f(analysis: Analysis, briefly: bool = False) -> Chart:
    curves, proposed = analysis.against_f, analysis.proposed
    series = {"SPR": curves.spr}
    if proposed:
        series["SPR, proposed"] = _at_rates(proposed, curves.f, proposed.against_f.spr)
    lines = zip(series.items(), LAKE_COLOURS[1:], strict=False)
    spec = figure(
        [
            *(line(name, curves.f, each, colour, showlegend=not briefly) for (name, each), colour in lines),
            *_where_they_stand(analysis, lambda each: each.state.spr),
            current_f(analysis, 1.1, briefly),
        ],
        f_axis(analysis, curves.f[-1], briefly),
        share_axis("Share of unfished egg output", 1.1),
        [level(SPR_TARGET, f"{percent(SPR_TARGET)}: caution"), overfishing_line()],
    )
    return Chart("spr", "Egg output per fish (SPR)", spec, rate_columns(analysis, curves.f) | series)


def recruitment_curve(analysis: Analysis, axes: Axes) -> Chart:
    eggs, recruits = analysis.recruitment_curve
    name, shown = CURVE_NAMES[analysis.population.curve.kind], lakes_in(analysis)
    eggs_title = "Eggs laid in a year" if analysis.scenario.fecundity else "Eggs, as grams of spawning females"
    spec = figure(
        [
            line(name, eggs, recruits, NEUTRAL),
            *(
                dots(called, lake.eggs, lake.recruits, colour, symbol)
                for (called, lake), colour, symbol in zip(
                    shown.items(), LAKE_COLOURS, ("square", "circle", "diamond"), strict=False
                )
            ),
        ],
        axis(eggs_title, axes.top("eggs", float(eggs[-1]) / 1.08)),
        axis("Age-1 fish", axes.top("recruits", float(recruits.max()))),
        hovermode="closest",
    )
    table = {
        "Point": [*shown, *[f"{name} curve"] * eggs.size],
        eggs_title: [*(float(lake.eggs) for lake in shown.values()), *eggs.tolist()],
        "Age-1 fish": [*(float(lake.recruits) for lake in shown.values()), *recruits.tolist()],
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
    table = {"Input raised by 1%": list(rows)} | {
        f"{name} (% change)": [row[output] for row in rows.values()] for output, name in OUTPUTS.items()
    }
    return Chart("sensitivity", "What a 1% rise in each input changes", spec, table)
