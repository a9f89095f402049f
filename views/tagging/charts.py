"""The Tagging page's charts. A confounded estimate is left out, and one on the boundary is drawn hollow."""

from typing import Any

import numpy as np

from model.common import NoFit, floats
from model.statistics import Estimate
from model.tagging.fitting import BOUNDARY, GOOD
from model.tagging.retention import Retention
from model.tagging.selection import Ranking
from model.tagging.trend import Trend

from ..spec import NEUTRAL, OTHERS, Chart, Spec, axis, band, dots, error_bars, figure, heat, label, line, share_axis
from .summary import trend_numbers


def _occasion_axis(names: list[str]) -> Spec:
    every = -(-len(names) // 7)
    ticks = {"tickvals": list(range(0, len(names), every)), "ticktext": [label(name) for name in names[::every]]}
    return axis("Year" if len(names[0]) == 4 else "Occasion", len(names) - 0.5, -0.5, zeroline=False, **ticks)


def _with_intervals(name: str, x: list[float], values: list[Estimate], colour: str, texts: list[str]) -> Spec:
    middle, low, high = (floats([getattr(each, part) for each in values]) for part in ("estimate", "low", "high"))
    return dots(
        name,
        x,
        middle,
        colour,
        size=8,
        error_y=error_bars(middle, low, high),
        text=list(map(label, texts)),
        hoverinfo="text+y+name",
    )


def survival(trends: list[Trend], corrected: bool = False) -> Chart:
    names, traces, marked = [step.occasion for step in trends[0].steps], [], False
    for index, trend in enumerate(trends):
        colour, shift = OTHERS[index % len(OTHERS)], 0.5 * (index + 0.5) / len(trends) - 0.25
        by_status = {
            status: [
                (at + shift, step.phi, step.occasion)
                for at, step in enumerate(trend.steps)
                if step.phi and step.phi_status == status
            ]
            for status in (GOOD, BOUNDARY)
        }
        if good := by_status[GOOD]:
            traces.append(
                _with_intervals(
                    trend.group,
                    [each[0] for each in good],
                    [each[1] for each in good],
                    colour,
                    [each[2] for each in good],
                )
            )
        if edge := by_status[BOUNDARY]:
            traces.append(
                dots(
                    "On the boundary: unreliable",
                    [each[0] for each in edge],
                    [each[1].estimate for each in edge],
                    NEUTRAL,
                    "circle-open",
                    9,
                    showlegend=not marked,
                    hoverinfo="name",
                )
            )
            marked = True
    spec = figure(
        traces, _occasion_axis(names), share_axis("Survive to the next year"), height=330, hovermode="closest"
    )
    what = "Survival allowing for lost tags" if corrected else "Apparent survival"
    return Chart("survival", f"{what}, with 95% intervals", spec, trend_numbers(trends))


def change(trends: list[Trend]) -> Chart | NoFit:
    known = [trend for trend in trends if trend.occasions]
    if not known:
        return NoFit("No interval has both a usable survival and a seniority, so there is no trend to draw.")
    names = list(dict.fromkeys([*(step.occasion for step in trends[0].steps), *(each.occasions[-1] for each in known)]))
    traces, rows = [], list[tuple[Any, ...]]()
    for index, trend in enumerate(trends):
        if not trend.occasions:
            continue
        colour, x = OTHERS[index % len(OTHERS)], [names.index(name) for name in trend.occasions]
        hover: Spec = {"text": list(map(label, trend.occasions)), "hoverinfo": "text+y+name"}
        if trend.low is not None and trend.high is not None:
            traces.append(band("95% interval", x, trend.low, trend.high, colour, 0.15, showlegend=False))
        traces.append(line(trend.group, x, trend.change, colour, **hover))
        traces.append(line(f"{trend.group}, no recruits", x, trend.without_recruits, colour, "dot", **hover))
        ends = [[None] * len(x) if each is None else each for each in (trend.low, trend.high)]
        rows += zip([trend.group] * len(x), trend.occasions, trend.change, *ends, trend.without_recruits, strict=True)
    top = 1.15 * max(1.0, *(float(each.change.max()) for each in known))
    spec = figure(
        traces, _occasion_axis(names), share_axis("Share of the starting number", top), height=330, hovermode="closest"
    )
    header = ("Group", "Occasion", "Change", "95% low", "95% high", "With no recruits")
    return Chart(
        "change", "Cumulative change in numbers", spec, dict(zip(header, zip(*rows, strict=True), strict=True))
    )


def abundance(sizes: dict[str, Estimate | NoFit], method: str, beside: dict[str, Estimate | NoFit]) -> Chart | NoFit:
    """On a scale that also holds the estimates `beside` it."""
    known = {name: size for name, size in sizes.items() if isinstance(size, Estimate)}
    if not known:
        return NoFit(f"No occasion has enough recaptures for a {method} estimate. Use the lower bound below.")
    trace = _with_intervals(
        "Fish", [list(sizes).index(name) for name in known], list(known.values()), OTHERS[2], list(known)
    )
    both = [each for each in (*known.values(), *beside.values()) if isinstance(each, Estimate)]
    top = min(1.05 * max(each.high for each in both), 4 * max(each.estimate for each in both))
    spec = figure([trace], _occasion_axis(list(sizes)), axis("Fish", top), showlegend=False, hovermode="closest")
    parts = {"Fish": "estimate", "Standard error": "se", "95% low": "low", "95% high": "high"}
    table: dict[str, Any] = {"Occasion": list(known)} | {
        name: [getattr(each, part) for each in known.values()] for name, part in parts.items()
    }
    return Chart(f"abundance-{method.lower()}", f"Fish present by {method}, with 95% intervals", spec, table)


def movement(ranking: Ranking, matrix: int) -> Chart:
    places, rates, name = ranking.histories.places, ranking.movement, list(ranking.fits[0].moves.names)[matrix]
    at, chances = np.arange(len(places)), np.where(rates.confounded, np.nan, rates.values)[matrix]
    trace = heat(at, at, chances, "%{z:.0%}", ".0%", zmax=1, texttemplate="%{z:.0%}")
    x, y = (
        axis(
            title,
            tickvals=at.tolist(),
            ticktext=list(map(label, places)),
            showgrid=False,
            zeroline=False,
            automargin=True,
        )
        for title in ("To", "From")
    )
    table: dict[str, Any] = {"From": places} | {
        f"To {name}": column for name, column in zip(places, chances.T, strict=True)
    }
    return Chart(
        f"movement-{matrix + 1}" if name else "movement",
        f"Where survivors are next: {name}" if name else "Where survivors are on the next occasion",
        figure([trace], x, y | {"autorange": "reversed"}, hovermode="closest"),
        table,
    )


def retention(fit: Retention) -> Chart | NoFit:
    if not fit.has_times:
        return NoFit("A curve needs fish that were at large for different times.")
    (years, shares, fish), span = fit.observed(), np.linspace(0, 1.05 * fit.years.max(), 40)
    traces = [line("Fitted", span, fit.curve(span), OTHERS[0]), dots("Recaptured fish", years, shares, NEUTRAL, size=9)]
    spec = figure(traces, axis("Years at large", float(span[-1])), share_axis("Tags still in"), hovermode="closest")
    table: dict[str, Any] = {
        "Years at large": years,
        "Fish": fish,
        "Retention seen": shares,
        "Fitted": fit.curve(years),
    }
    return Chart("retention", "The share of tags that are still in", spec, table)
