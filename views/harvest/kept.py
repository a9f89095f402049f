"""A scenario that was kept to compare: its faint copy on the charts, and the change from it."""

from dataclasses import replace

from model.figures import Units, listed, percent
from model.harvest.analysis import Analysis
from model.parameters import value_of
from model.scenario.changes import differences
from model.scenario.scenario import PARAMETERS, Scenario

from ..scale import scale_of
from ..spec import NEUTRAL, Chart, Spec
from .ranges import spr_of
from .summary import headlines

_MOST_NAMED = 3


def comparable(kept: Scenario, now: Scenario) -> bool:
    """Totals of another fish, or on another scale, would only mislead."""
    return kept.species == now.species and scale_of(kept).short == scale_of(now).short


def in_words(kept: Scenario, now: Scenario, units: Units) -> str:
    if not comparable(kept, now):
        return "What you kept is another fish, or is counted on another scale, so it is not shown."
    keys = differences(kept, now)
    if not keys:
        return "Kept. Now move a slider or change a rule: a grey copy stays on the charts."

    def was(key: str) -> str:
        parameter, value = PARAMETERS[key], value_of(kept, key)
        shown = "none" if value in (None, ()) else parameter.in_words(value, units, 3)
        return f"{parameter.label[0].lower()}{parameter.label[1:]} {shown}"

    others = len(keys) - _MOST_NAMED
    named = [*map(was, keys[:_MOST_NAMED]), *[f"{others} more difference{'s' * (others > 1)}"] * (others > 0)]
    return f"Grey is what you kept, with {listed(named)}."


def changes(kept: Analysis, now: Analysis, units: Units) -> list[str]:
    """One for each headline number."""
    amounts = [
        _relative(float(getattr(kept.fished, name)), float(getattr(now.fished, name)))
        for name in ("spawners", "old_spawners", "yield_kg")
    ]
    if kept.population.life.old_age != now.population.life.old_age:
        amounts[1] = f"From age {kept.population.life.old_age}, kept:"
    points = round(100 * spr_of(now)) - round(100 * spr_of(kept))
    amounts.append(f"{_sign(points)}{abs(points)} point{'s' * (abs(points) > 1)} from" if points else "Kept:")
    return [f"{amount} {was.value}" for amount, was in zip(amounts, headlines(kept, units), strict=True)]


def _sign(change: float) -> str:
    return "+" if change > 0 else "−"


def _relative(old: float, new: float) -> str:
    if old <= 0:
        return "Up from" if new > 0 else "Kept:"
    change = new / old - 1
    if change >= 10:
        return "Over ten times"
    return "Kept:" if abs(change) < 0.0005 else f"{_sign(change)}{percent(abs(change))} from"


def with_copy(chart: Chart, kept: Chart) -> Chart:
    """`chart`, with the traces of `kept` that are marked for it, on axes that hold both."""
    traces, layout = chart.figure["data"], dict(chart.figure["layout"])
    copies = [_faint(each) for each in kept.figure["data"] if each.get("meta") == "compared" and each not in traces]
    if not copies or (copies[0]["type"] == "bar" and copies[0]["x"][:2] != traces[0]["x"][:2]):  # other length classes
        return chart
    copies[0]["showlegend"] = chart.key != "yield"  # its legend is full
    layout["legend"] = layout["legend"] | {"traceorder": "normal"}
    for name in "xy":
        axis, highest = layout[f"{name}axis"], max(value or 0 for each in copies for value in each[name])
        if highest > axis["range"][1]:
            layout[f"{name}axis"] = kept.figure["layout"][f"{name}axis"]
    return replace(chart, figure={"data": [*traces, *copies], "layout": layout})


def _faint(trace: Spec) -> Spec:
    copy = trace | {"name": "Kept", "legendgroup": "kept", "showlegend": False, "opacity": 0.7}
    if trace["type"] == "bar":
        return copy | {
            "marker": {"color": "rgba(133,140,148,0.3)", "line": {"color": NEUTRAL, "width": 1.5}},
            "opacity": 0.9,
        }
    if "marker" in trace:
        return copy | {"marker": {"color": NEUTRAL, "size": 13, "symbol": "circle-open", "line": {"width": 2.5}}}
    return copy | {"line": trace["line"] | {"color": NEUTRAL, "width": 1.8}}
