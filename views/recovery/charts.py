"""The Recovery page's charts."""

from collections.abc import Mapping

import numpy as np

from files.csv_export import Columns
from model.figures import figure as digits
from model.figures import percent
from model.recovery.outlook import Outlook
from model.recovery.runs import RISK_YEARS
from model.recovery.viability import Viable
from model.scenario.case import NO_ACTION, YOUR_GAINS
from model.statistics import Fan

from ..risk.charts import fan_table, fan_traces
from ..spec import ALERT, NEUTRAL, OTHERS, Chart, axis, bars, error_bars, figure, level, line, log_axis, share_axis

_SHOWN_YEARS = 60
_DASHES = ("solid", "solid", "dash", "dot", "dashdot", "longdash")


def colour_of(name: str, names: list[str]) -> str:
    """The sliders' gains keep one colour, and each named strategy its own, as they come and go."""
    named = [each for each in names if each not in (NO_ACTION, YOUR_GAINS)]
    return NEUTRAL if name == NO_ACTION else OTHERS[1 + named.index(name)] if name in named else OTHERS[0]


def adults(outlook: Outlook, name: str, colour: str, key: str) -> Chart:
    settings, fan, years = outlook.settings, outlook.prospects.adults, np.arange(RISK_YEARS + 1.0)
    floor, top = settings.threshold / 2, 30 * max(settings.adults, settings.goal or 0)
    shown = Fan(*(np.clip(each[:, : _SHOWN_YEARS + 1], floor / 2, top * 10) for each in (fan.quantiles, fan.singles)))
    marks = [level(settings.threshold, "Extinct", ALERT, log=True)]
    marks += [level(settings.goal, f"Target: {digits(settings.goal)}", log=True)] if settings.goal else []
    y = log_axis("Adults") | {"range": np.log10([floor, top]).tolist(), "dtick": 1}
    spec = figure(
        fan_traces(shown, years[: _SHOWN_YEARS + 1], colour), axis("Years ahead", _SHOWN_YEARS), y, marks, 330
    )
    return Chart(key, f"Adults in simulated futures: {name}", spec, fan_table(fan, years, "adults"))


def shares_by_year(outlooks: Mapping[str, Outlook], recovered: bool) -> Chart:
    series = {
        name: (
            each.prospects.extinct_by
            if not recovered or each.prospects.recovered_by is None
            else each.prospects.recovered_by
        )[: RISK_YEARS + 1]
        for name, each in outlooks.items()
    }
    years, what = np.arange(RISK_YEARS + 1.0), "at the target" if recovered else "extinct"
    traces = [
        line(name, years, each, colour_of(name, list(series)), dash)
        for (name, each), dash in zip(series.items(), _DASHES, strict=False)
    ]
    spec = figure(traces, axis("Years ahead", RISK_YEARS), share_axis(f"Futures {what}"), height=330)
    title = "The chance of having reached the target" if recovered else "The chance of extinction"
    return Chart(
        "recovered" if recovered else "extinct", f"{title}, for each strategy", spec, {"Year": years, **series}
    )


def elasticities(outlook: Outlook) -> Chart:
    median, traces = outlook.median, []
    table: dict[str, np.ndarray] = {"Age (years)": median.ages}
    for rate, name, fixed, colour in (
        ("survival", "Survival to this age", median.survival_elasticity, OTHERS[2]),
        ("fecundity", "Eggs, or share mature", median.fertility_elasticity, OTHERS[3]),
    ):
        mean, low, high = outlook.random_elasticities[rate]
        spread = {"error_y": error_bars(fixed, np.minimum(low, fixed), np.maximum(high, fixed)) | {"color": NEUTRAL}}
        pale = {"marker": {"color": colour, "opacity": 0.6}}  # so that the lower whisker shows
        traces.append(bars(name, median.ages, fixed, colour) | (spread | pale if outlook.varies else {}))
        table |= {
            f"{name}: fixed": fixed,
            f"{name}: random mean": mean,
            f"{name}: 95% low": low,
            f"{name}: 95% high": high,
        }
    spec = figure(traces, axis("Age, years"), axis("Elasticity"))
    return Chart("elasticities", "Percent gain in growth for a 1% gain in each rate", spec, table)


def stable_ages(outlook: Outlook) -> Chart:
    shares = outlook.median.stable_ages
    ages = np.arange(float(shares.size))
    spec = figure(
        [bars("Fish", ages, 1e6 * shares, OTHERS[2])],
        axis("Age, years"),
        log_axis("Fish in a million") | {"dtick": 1},
        showlegend=False,
    )
    return Chart(
        "stable-ages", "The ages that the population settles into", spec, {"Age (years)": ages, "Share": shares}
    )


def viability(viable: Viable, risk: float) -> Chart:
    traces = [line("Risk", viable.sizes, viable.risks, OTHERS[2])]
    x = log_axis("Adults at the start") | {"dtick": 1}
    spec = figure(
        traces,
        x,
        share_axis(f"Extinct within {RISK_YEARS} years"),
        [level(risk, f"Viable: {percent(risk)}")],
        showlegend=False,
    )
    table: Columns = {"Adults": viable.sizes, "Risk of extinction": viable.risks}
    return Chart("viability", "The risk of extinction for a steady population of each size", spec, table)
