"""The Advice page's charts."""

import numpy as np

from model.advice import pictures
from model.advice.advice import Advice, Proposal
from model.advice.assessment import Assessment
from model.advice.fit import Fit
from model.common import Floats
from model.figures import Units, percent
from model.harvest.reference import SPR_LIMIT, SPR_TARGET

from ..spec import (
    ALERT,
    FISHED,
    NEUTRAL,
    PROPOSED,
    UNFISHED,
    Chart,
    axis,
    band,
    bars,
    dots,
    figure,
    level,
    line,
    share_axis,
    upright,
)

_HEIGHT = 270


def where_it_may_be(advice: Advice) -> Chart:
    rule = advice.proposal
    return against_the_lines(
        advice.assessment.today.spr, rule.rule.outcome.spr if rule and not rule.is_todays else None
    )


def against_the_lines(today: Floats, advised: Floats | None) -> Chart:
    """From the SPR of each lake that could have given the survey."""
    edges = np.linspace(0, 1, 21)
    middles, lakes = (edges[1:] + edges[:-1]) / 2, {"Today's rule": (today, FISHED)}
    if advised is not None:
        lakes["Advised rule"] = advised, PROPOSED
    counts = {name: 100 * np.histogram(spr.clip(0, 1), edges)[0] / spr.size for name, (spr, _) in lakes.items()}
    spec = figure(
        [bars(name, middles, counts[name], colour) for name, (_, colour) in lakes.items()],
        axis("Egg output (SPR), against an unfished lake's", 1, tickformat=".0%", hoverformat=".0%", dtick=0.1),
        axis("Chances in 100", 1.2 * max(float(each.max()) for each in counts.values())),
        [upright(SPR_LIMIT, "← Overfished", ALERT, leftwards=True), upright(SPR_TARGET, "Above the caution line →")],
        405,
        bargap=0.1,
    )
    return Chart(
        "where-it-may-be", "Where the lake may be", spec, {"SPR from": edges[:-1], "SPR to": edges[1:], **counts}
    )


def verdict_by_natural(result: Assessment) -> Chart:
    natural, (low, middle, high) = pictures.spr_by_natural(result.draws)
    typical = result.joint.evidence.start.mortality.natural
    marks = [level(SPR_LIMIT, f"Overfished under {percent(SPR_LIMIT)}", ALERT)]
    if natural[0] <= typical <= natural[-1]:
        marks.append(upright(typical, "Usual for the species", leftwards=bool(typical > natural.mean())))
    traces = [band("8 lakes in 10", natural, low, high, FISHED), line("Egg output today", natural, middle, FISHED)]
    return Chart(
        "verdict-by-m",
        "How the verdict turns on natural mortality",
        figure(traces, axis("If natural mortality (M) is really…"), share_axis("Egg output (SPR)"), marks, _HEIGHT),
        {"M": natural, "SPR": middle, "SPR, 10th percentile": low, "SPR, 90th percentile": high},
    )


def first_years(proposal: Proposal) -> Chart:
    catch = proposal.first_years
    years = np.arange(1, catch.size + 1)
    return Chart(
        "advised-first-years",
        "The catch after a change to the advised rule",
        figure(
            [bars("Catch by weight", years, catch, FISHED)],
            axis("Years after the change", dtick=1),
            share_axis("Against today's catch", 1.15 * max(float(catch.max()), 1)),
            [level(1, "Today's rule", lower_left=bool(catch[0] < 0.8))],
            _HEIGHT,
            showlegend=False,
        ),
        {"Year": years, "Catch, as a multiple of today's": catch},
    )


def _fitted(key: str, title: str, x: str, y: str, along: Floats, seen: Floats, fitted: Floats, colour: str) -> Chart:
    survey = bars("Survey", along, seen, NEUTRAL) if y == "Fish" else dots("Survey", along, seen, NEUTRAL, size=8)
    spec = figure([survey, line("Fit", along, fitted, colour)], axis(x), axis(y, rangemode="tozero"), height=_HEIGHT)
    return Chart(key, title, spec, {x: along, f"{y}, survey": seen, f"{y}, fit": fitted})


def fit_charts(fit: Fit, units: Units, unfished: bool = False) -> list[Chart]:
    size, length = units.size("mm"), f"Length ({units.name('mm')})"
    key, where, colour = ("unfished-fit", " in the unfished lake", UNFISHED) if unfished else ("fit", "", FISHED)
    found = []
    if each := pictures.lengths(fit):
        title = f"Lengths{where}, with the fit"
        found.append(
            _fitted(f"{key}-lengths", title, length, "Fish", each.along / size, each.seen, each.fitted, colour)
        )
    if each := pictures.ages(fit):
        title = f"Ages of the aged fish{where}, with the fit"
        found.append(_fitted(f"{key}-ages", title, "Age", "Fish", each.along, each.seen, each.fitted, colour))
    if each := pictures.growth(fit):
        title, means = f"Mean length at each age{where}, with the fit", (each.seen / size, each.fitted / size)
        found.append(_fitted(f"{key}-growth", title, "Age", length, each.along, *means, colour))
    return found


def two_lakes(fished: Fit, unfished: Fit) -> list[Chart]:
    """The two real lakes, then the two modelled ones, on the same axes."""
    real = [pictures.catch_by_age(each) for each in (unfished, fished)]
    if not all(each.any() for each in real):
        return []
    modelled = [pictures.modelled_by_age(fished, is_fished) for is_fished in (False, True)]
    ages = np.arange(1, min(max(np.flatnonzero(each)[-1] for each in real) + 2, *map(len, real)) + 1)
    top = 1.1 * max(float(each.max()) for each in (*real, *modelled))

    def chart(key: str, title: str, shares: list[Floats]) -> Chart:
        without, with_fishing = (each[: ages.size] for each in shares)
        traces = [bars("Unfished", ages, without, UNFISHED), bars("Fished", ages, with_fishing, FISHED)]
        spec = figure(traces, axis("Age"), share_axis("Share of the survey's catch", top), height=_HEIGHT)
        return Chart(key, title, spec, {"Age": ages, "Unfished": without, "Fished": with_fishing})

    return [
        chart("surveyed-lakes", "The two surveyed lakes", real),
        chart("modelled-lakes", "Your lake as modelled, with and without fishing", modelled),
    ]
