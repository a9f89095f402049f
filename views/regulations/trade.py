"""The chart of what each rule trades: the catch, against what the user wants kept."""

from typing import NamedTuple

import numpy as np

from files.csv_export import Columns
from model.common import Floats, floats
from model.figures import Units
from model.harvest.analysis import Analysis
from model.harvest.reference import SPR_LIMIT
from model.regulations.finder import Search, unbeaten
from model.regulations.grid import Measures
from model.scenario.goals import GOALS

from ..cache import proposal_across
from ..harvest.charts import rate_columns
from ..harvest.sizes import big_means, classes_of
from ..scale import scale_of
from ..spec import ALERT, FISHED, NEUTRAL, OTHERS, PROPOSED, Chart, Spec, axis, dots, figure, label, line, upright
from .rules import name_for

_SYMBOLS = ("star", "square", "triangle-up", "cross", "x")
_HEIGHT = 335


class _Scale(NamedTuple):
    """One of the measures, along an axis."""

    name: str
    title: str
    size: float = 1.0  # of one shown unit
    is_share: bool = False

    def of(self, rules: Measures) -> Floats:
        return floats(getattr(rules, self.name)) / self.size

    def middle(self, across: Measures) -> float:
        """In the middle one of the plausible lakes."""
        return float(np.median(self.of(across)))

    def axis(self, top: float, bottom: float = 0) -> Spec:
        return axis(self.title, top, bottom, **({"tickformat": ".0%", "hoverformat": ".0%"} if self.is_share else {}))


def _amount(name: str, title: str, unit: str, result: Search, today: Analysis, units: Units) -> _Scale:
    """Where the lake's size is unknown, an amount is shown against today's."""
    scale, now = scale_of(today.scenario), float(np.median(getattr(result.today_across, name)))
    if now and not scale.known:
        return _Scale(name, f"{title}, against today's", now, is_share=True)
    return _Scale(name, f"{title}{f', {units.name(unit)} a year' * bool(unit)}{scale.short}", units.size(unit))


def _wanted(result: Search, today: Analysis, units: Units) -> tuple[str, _Scale]:
    """Big fish if they are the aim; or the first goal that is set; or egg output, which every rule must keep."""
    name = next((goal for goal in result.goals.stated if goal != "spr"), "spr")
    if result.goals.aim == "big-fish" or (name == "spr" and not today.population.breeds):
        return "big fish", _amount("big_fish", f"Big fish ({big_means(today, units)})", "", result, today, units)
    label, unit = GOALS[name].label, GOALS[name].unit
    called = label.split(" (")[0].lower()
    if name == "fish_kept":
        return called, _amount(name, label, "", result, today, units)
    return called, _Scale(name, label + f", {units.name(unit)}" * (unit == "mm"), units.size(unit), unit == "share")


def _marked(result: Search, today: Analysis, units: Units) -> list[tuple[str, Measures, str, str]]:
    """Today, the proposal and the listed rules, each once: its name, its measures, its colour and its symbol."""
    scenario, now = today.scenario, today.scenario.fishery
    found, listed = {now: ("Today", result.today_across, FISHED, "diamond")}, []
    if scenario.proposed:
        found[scenario.proposed] = "Your proposal", proposal_across(scenario), PROPOSED, "circle"
    for rank, (each, symbol) in enumerate(zip(result.listed, _SYMBOLS, strict=False), start=1):
        rule = each.outcome.fishery
        name, across, colour, drawn = found.pop(rule, (name_for(rule, now, units), each.across, OTHERS[1], symbol))
        listed.append((f"{rank}. {name}", across, colour, drawn))
    return [*found.values(), *listed]


def trade(result: Search, today: Analysis, units: Units) -> Chart:
    (called, along), up = (
        _wanted(result, today, units),
        _amount("yield_kg", "Lasting catch", "kg", result, today, units),
    )
    x, y = along.of(result.candidates.measures), up.of(result.candidates.measures)
    marked = _marked(result, today, units)
    at = [(along.middle(across), up.middle(across)) for _, across, *_ in marked]
    goal = result.floors.get(along.name, 0) / along.size
    reach = [*x[y > 0].tolist(), *(each for each, _ in at), *[goal] * bool(goal)]
    right, top = 1.04 * max(reach) or 1, 1.12 * max(float(y.max()), *(each for _, each in at)) or 1
    # One rule for each spot on the chart is all that can be seen.
    spots = np.column_stack([x / right * 150, y / top * 90, result.qualifies]).round()
    shown = np.unique(spots, axis=0, return_index=True)[1]
    met, unmet, best = shown[result.qualifies[shown]], shown[~result.qualifies[shown]], unbeaten(x, y)
    names = [label(name_for(result.candidates.fishery(each), today.scenario.fishery, units)) for each in best.tolist()]
    outline = {"color": "white", "width": 1}
    points = [
        dots(name, *place, colour, symbol, 20 if symbol == "star" else 13)
        for (name, _, colour, symbol), place in zip(marked, at, strict=True)
    ]
    for rank, each in enumerate(points):
        each["marker"]["line"], each["legendrank"] = outline, rank
    traces = [
        dots("Misses a goal", x[unmet], y[unmet], NEUTRAL, size=4, opacity=0.35, hoverinfo="skip", cliponaxis=True),
        dots("Meets the goals", x[met], y[met], OTHERS[4], size=5, opacity=0.5, hoverinfo="skip", cliponaxis=True),
        line("Best possible", x[best], y[best], OTHERS[2], text=names, hovertemplate="%{text}<extra></extra>"),
        *reversed(points),
    ]
    marks = [upright(goal, "Your goal")] * (along.name in result.goals.stated)
    marks += [upright(SPR_LIMIT, "← Overfishing", ALERT, leftwards=True)] * (along.name == "spr")
    left = 0.96 * min(reach) if along.name == "mean_length_mm" else 0
    spec = figure(traces, along.axis(right, left), up.axis(top), marks, _HEIGHT, hovermode="closest")
    spec["layout"]["legend"] |= {"orientation": "v", "x": 1.01, "yanchor": "top"}
    spec["layout"]["margin"]["t"] = 10
    return Chart("frontier", f"Catch against {called}, for {y.size:,} rules", spec, _table(result, today, units))


def _table(result: Search, today: Analysis, units: Units) -> Columns:
    measures, mass = result.candidates.measures, units.name("kg")
    catch = measures.yield_kg / units.size("kg")
    settings, mm, length = result.candidates.settings, units.size("mm"), units.name("mm")
    unset = np.where(settings == 0, np.nan, settings)
    names = ("Minimum", "Maximum", "Slot from", "Slot to")
    table = {f"{name} ({length})": unset[:, column] / mm for column, name in enumerate(names)} | {
        **rate_columns(today, settings[:, 4]),
        "Closed one year in": unset[:, 5],
        "Share taken before spawning": settings[:, 6],
        f"Quota ({mass})": unset[:, 7] / units.size("kg"),
        f"Lasting catch ({mass})": catch,
        "SPR": measures.spr,
        "Share of spawners old": measures.share_old,
        f"Mean length kept ({length})": np.where(catch > 0, measures.mean_length_mm / mm, np.nan),
        "Fish kept a year": measures.fish_kept,
        "Big fish": measures.big_fish,
    }
    if today.catch_per_trip is not None:
        table |= {"Bag": settings[:, 8], "Legal fish caught on a trip": measures.catch_per_trip}
    if len(classes_of(today.scenario)) > 2:
        table["Share of preferred size"] = measures.share_preferred
    table["Meets the goals in the likeliest lake"] = result.qualifies
    return table
