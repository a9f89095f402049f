"""The Ageing page's charts."""

import numpy as np

from model.common import Floats, floats
from model.survey.ageing import PairedAges
from model.survey.misread import Advice, Reading
from model.survey.year_classes import PermutationTest

from ..spec import (
    NEUTRAL,
    OTHERS,
    UNFISHED,
    Chart,
    axis,
    bars,
    dots,
    error_bars,
    figure,
    heat,
    level,
    line,
    log_axis,
    upright,
    year_axis,
)

VIEWS = {"True ages": OTHERS[0], "Ages as read": OTHERS[1]}


def age_bias(pairs: PairedAges) -> Chart:
    ages, means = floats(list(pairs.bias)), list(pairs.bias.values())
    mean, low, high = (floats([getattr(each, name) for each in means]) for name in ("estimate", "low", "high"))
    top = float(pairs.ages[-1]) + 0.5
    traces = [
        line("Agreement", [0, top], [0, top], NEUTRAL, "dash", hoverinfo="skip"),
        dots("Mean, with 95% interval", ages, mean, VIEWS["Ages as read"], size=9, error_y=error_bars(mean, low, high)),
    ]
    spec = figure(traces, axis(f"{pairs.names[0]}, years", top), axis(f"{pairs.names[1]}, years", top), height=340)
    table = {
        "Trusted age": ages,
        "Fish": pairs.counts.sum(axis=1)[list(pairs.bias)],
        "Mean age read": mean,
        "95% low": low,
        "95% high": high,
    }
    return Chart("age-bias", "The age read, at each trusted age", spec, table)


def error_matrix(pairs: PairedAges) -> Chart:
    fish = pairs.counts.sum(axis=1, keepdims=True)
    shares = np.where(pairs.counts > 0, pairs.counts / np.maximum(fish, 1), np.nan)
    trace = heat(pairs.ages, pairs.ages, shares.T, "Age %{x} is read as %{y}: %{z:.0%}", ".0%", zmax=1)
    x, y = (axis(f"{name}, years") for name in pairs.names)
    table = {"Trusted age": pairs.ages} | {f"Fish read as {age}": column for age, column in enumerate(pairs.counts.T)}
    return Chart(
        "error-matrix",
        "How often each age is read as another",
        figure([trace], x, y, height=340, hovermode="closest"),
        table,
    )


def _by_age(readings: tuple[Reading, Reading], values: list[Floats]) -> tuple[Floats, dict[str, Floats]]:
    ages = np.arange(min(each.caught.ages[0] for each in readings), max(each.caught.ages[-1] for each in readings) + 1)
    columns = {}
    for name, each, own in zip(VIEWS, readings, values, strict=True):
        columns[name] = np.full(ages.size, np.nan)
        columns[name][each.caught.ages - ages[0]] = own
    return floats(ages), columns


def catch_curves(readings: tuple[Reading, Reading]) -> Chart:
    ages, columns = _by_age(readings, [each.caught.catch for each in readings])
    traces = []
    for (name, colour), each in zip(VIEWS.items(), readings, strict=True):
        shown = columns[name] >= 0.002 * np.nanmax(columns[name])
        ends = floats([each.decline.ages[0], ages[shown][-1]])
        traces.append(
            dots(f"{name}: Z = {each.decline.z.estimate:.2f}", ages[shown], columns[name][shown], colour, size=8)
        )
        traces.append(line(name, ends, each.decline.catch_at(ends), colour, showlegend=False, hoverinfo="skip"))
    spec = figure(traces, axis("Age, years"), log_axis("Fish"))
    return Chart("misread-catch", "How fast the fish seem to die", spec, {"Age (years)": ages, **columns})


def strengths(readings: tuple[Reading, Reading], title: str) -> Chart:
    ages, columns = _by_age(readings, [each.strength for each in readings])
    traces = [bars(name, ages, columns[name], colour) for name, colour in VIEWS.items()]
    spec = figure(traces, axis("Age, years"), axis("Times the usual year class"), [level(1, "")])
    return Chart("year-class-strength", title, spec, {"Age (years)": ages, **columns})


def outcomes(advice: tuple[Advice, Advice]) -> Chart:
    truth = advice[0].outcome
    ages = truth.population.life.ages
    series = {"Unfished lake": truth.unfished.spawners_by_age} | {
        f"Advice from {name.lower()}": each.outcome.fished.spawners_by_age
        for name, each in zip(VIEWS, advice, strict=True)
    }
    traces = [
        line(name, ages, each, colour)
        for (name, each), colour in zip(series.items(), (UNFISHED, *VIEWS.values()), strict=True)
    ]
    title = "Spawners left by each advice"
    return Chart(
        "advice",
        title,
        figure(traces, axis("Age, years"), axis("Spawners", rangemode="tozero")),
        {"Age (years)": ages, **series},
    )


def permutations(test: PermutationTest) -> Chart:
    counts, edges = np.histogram(test.shuffled, 30)
    middles, shares = (edges[1:] + edges[:-1]) / 2, counts / counts.sum()
    y = axis("Share of the orders", tickformat=".0%", hoverformat=".1%")
    marks = [upright(test.difference, f"Observed: {test.difference:.2f}", VIEWS["True ages"])]
    spec = figure(
        [bars("Orders", middles, shares, NEUTRAL)], axis("Mean relative difference"), y, marks, showlegend=False
    )
    return Chart(
        "permutations",
        "The mismatch when the year classes are shuffled",
        spec,
        {"Difference": middles, "Share": shares},
    )


def cisco_mortality(table: dict[str, Floats]) -> Chart:
    traces = [
        dots(f"{method.capitalize()}s, {sex}s", table["year_class"], table[f"{method}_{sex}"], colour, symbol, 10)
        for method, colour in zip(("otolith", "scale"), VIEWS.values(), strict=True)
        for sex, symbol in (("female", "circle"), ("male", "diamond-open"))
    ]
    x = year_axis("Year class")
    return Chart(
        "cisco-mortality",
        "Thunder Bay cisco: Z by otoliths and by scales",
        figure(traces, x, axis("Z, per year", 1.45)),
        table,
    )


def cisco_harvest(table: dict[str, Floats]) -> Chart:
    traces = [
        line(sex.capitalize(), table["year"], table[sex] / table["net_m"], colour)
        for sex, colour in zip(("females", "males"), OTHERS[2:], strict=False)
    ]
    x = year_axis()
    spec = figure(traces, x, axis("Fish per metre of net", rangemode="tozero"))
    return Chart("cisco-harvest", "Thunder Bay cisco: the roe fishery's catch rate", spec, table)
