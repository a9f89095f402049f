"""The Risk page's charts."""

from itertools import cycle

import numpy as np

from files.csv_export import Columns
from model.common import Floats, floats
from model.figures import Units, in_100, percent
from model.harvest.analysis import Analysis
from model.risk.assessment import Assessment, Driver, SafeRate
from model.risk.draws import SOURCES
from model.statistics import Fan

from ..harvest.charts import IF_CURVE, rate_columns
from ..regulations.charts import per
from ..spec import (
    ALERT,
    FISHED,
    NEUTRAL,
    OTHERS,
    UNFISHED,
    Axes,
    Chart,
    Mark,
    Spec,
    axis,
    band,
    dots,
    figure,
    level,
    line,
    named_bars,
    rule_colours,
    share_axis,
)
from . import counting

_FAN_HEIGHT = 360


def fan_traces(fan: Fan, years: Floats, colour: str, size: float = 1.0) -> list[Spec]:
    lowest, low, middle, high, highest = fan.quantiles / size
    thin = {"line": {"color": NEUTRAL, "width": 1}, "hoverinfo": "skip"}
    return [
        band("9 futures in 10", years, lowest, highest, colour, 0.18),
        band("Half of them", years, low, high, colour, 0.3),
        *(
            line("Single futures", years, path / size, NEUTRAL, showlegend=not index) | thin
            for index, path in enumerate(fan.singles)
        ),
        line("Middle", years, middle, colour),
    ]


def fan_table(fan: Fan, years: Floats, unit: str, size: float = 1.0) -> dict[str, Floats]:
    table = {"Year": years} | {
        f"{level:.0%} of futures below ({unit})": each / size
        for level, each in zip(Fan.LEVELS, fan.quantiles, strict=True)
    }
    return table | {f"Future {number} ({unit})": path / size for number, path in enumerate(fan.singles, start=1)}


def _colours(result: Assessment) -> list[str]:
    return rule_colours(each.role for each in result.compared)


def fans(result: Assessment, index: int, units: Units, axes: Axes) -> tuple[Chart, Chart]:
    """Of the rule at `index`, on axes that suit every rule."""
    risk, rule, colour = result.today.scenario.risk, result.rules[index], _colours(result)[index]
    years, kg, mass = np.arange(1.0, risk.years + 1), units.size("kg"), units.name("kg")
    x, unfished = axis("Years ahead", risk.years, 1, hoverformat="d"), result.rules[0].spawners.quantiles[2]
    top = axes.top(
        "fan",
        max(float(unfished.max()), *(float(each.spawners.quantiles.max()) for each in result.rules[min(index, 1) :])),
    )
    traces = fan_traces(rule.spawners, years, colour) + [line("No fishing", years, unfished, UNFISHED, "dash")] * (
        index > 0
    )
    if result.other_curve:
        beside = result.on_other_curve[index].spawners.quantiles[2]
        traces.append(line(IF_CURVE[result.other_curve], years, beside, NEUTRAL, "dot"))
    danger = level(risk.threshold, f"Danger line: {percent(risk.threshold)}", ALERT, lower_left=True)
    spawners = figure(traces, x, share_axis("Share of the unfished lake", top), [danger], _FAN_HEIGHT)
    most = axes.top("fan catch", max(float(each.catch_kg.quantiles.max()) for each in result.rules) / kg)
    catch = figure(
        fan_traces(rule.catch_kg, years, colour, kg),
        x,
        axis(f"Catch, {mass}{per(result.today) or ' a year'}", most),
        height=_FAN_HEIGHT,
    )
    return (
        Chart(
            "spawner-futures", f"Spawners: {rule.name}", spawners, fan_table(rule.spawners, years, "share of unfished")
        ),
        Chart("catch-futures", f"Catch: {rule.name}", catch, fan_table(rule.catch_kg, years, mass, kg)),
    )


def trade_off(result: Assessment, units: Units) -> Chart:
    rules, kg, mass = result.rules, units.size("kg"), units.name("kg")
    symbols = ("square", "diamond", "circle", "triangle-up", "cross", "star", "triangle-down", "x", "hexagon", "bowtie")
    traces = [
        dots(rule.name, rule.typical_catch_kg / kg, rule.risk, colour, symbol, 14)
        for rule, colour, symbol in zip(rules, _colours(result), cycle(symbols))
    ]
    catch = floats([rule.typical_catch_kg / kg for rule in rules])
    x = axis(f"Typical catch, {mass} a year{per(result.today)}", 1.15 * float(catch.max()) or 1)
    spec = figure(
        traces,
        x,
        share_axis(counting.label(result.today.scenario.risk)),
        [_tolerance(result.today)],
        290 + 15 * len(rules),
        hovermode="closest",
    )
    table: Columns = {
        "Rule": [rule.name for rule in rules],
        f"Typical catch ({mass})": catch,
        "Risk": [rule.risk for rule in rules],
    }
    return Chart("risk-and-catch", "Risk against catch, for each rule", spec, table)


def _tolerance(today: Analysis) -> Mark:
    return level(today.scenario.risk.tolerance, f"You accept {in_100(today.scenario.risk.tolerance)}")


def risk_against_f(safe: SafeRate, result: Assessment) -> Chart:
    today, points = result.today, {0.0: result.rules[0].risk, **safe.tried}
    if today.fishing.quota_kg is None:
        points[today.f] = result.rules[1].risk
    f, risk = floats(sorted(points.items())).T
    table = rate_columns(today, f) | {"Risk": risk}
    traces = [
        line("Rates tried", table["Share caught"], risk, NEUTRAL) | {"mode": "lines+markers"},
        dots("Today's rule", today.exploitation(today.f), result.rules[1].risk, FISHED, "diamond", 14),
    ]
    spec = figure(
        traces,
        share_axis("Share caught each year"),
        share_axis(counting.label(today.scenario.risk)),
        [_tolerance(today)],
        320,
        hovermode="closest",
    )
    return Chart("risk-and-rate", "Risk at other fishing rates, under today's limits", spec, table)


def drivers(found: list[Driver]) -> Chart:
    names = [SOURCES[each.source] + ("" if each.measurable else " (chance)") for each in found]
    spawners, catch = [each.spawners for each in found], [each.catch for each in found]
    traces = [
        named_bars("Spawners, as a share of unfished", names, spawners, OTHERS[2], sideways=True),
        named_bars("Catch, as a share of typical", names, catch, OTHERS[0], sideways=True),
    ]
    x = axis("Spread from this source alone", tickformat=".0%", hoverformat=".0%", showgrid=True)
    spec = figure(
        traces, x, {"autorange": "reversed", "fixedrange": True, "automargin": True}, height=380, hovermode="y unified"
    )
    table: Columns = {
        "Source": names,
        "Spread in spawners (share of unfished)": spawners,
        "Spread in catch (share of typical)": catch,
    }
    return Chart("uncertainties", "How much each uncertainty spreads the last year's result", spec, table)
