"""The Many lakes page's charts."""

from model.advice.contrast import Contrast
from model.figures import Units, percent
from model.harvest.plausible import CANNOT_TELL, NOT_OVERFISHED, OVERFISHED
from model.harvest.reference import SPR_LIMIT

from ..regulations.rules import sentence
from ..spec import (
    ALERT,
    FISHED,
    NEUTRAL,
    OTHERS,
    UNFISHED,
    Chart,
    axis,
    bars,
    dots,
    error_bars,
    figure,
    label,
    level,
    share_axis,
)
from . import summary
from .study import Row, Study

_STYLES = {
    OVERFISHED: (ALERT, "x"),
    CANNOT_TELL: (NEUTRAL, "circle"),
    NOT_OVERFISHED: (OTHERS[0], "square"),
    summary.UNFISHED: (UNFISHED, "diamond"),
}
_MOST_WITH_RANGES = 40


def places(study: Study, units: Units) -> list[tuple[Row, float, float]]:
    """Each fitted lake, with its length at the reference age in the reader's units, and its SPR."""
    age = summary.reference_age(study)
    return [
        (row, length / units.size("mm"), row.finding.spr.estimate)
        for row in study.rows
        if row.finding.spr and (length := summary.length_at(row, age))
    ]


def among_the_rest(study: Study, units: Units) -> Chart:
    every, traces = places(study, units), []
    across = f"Length at age {summary.reference_age(study)} ({units.name('mm')})"
    for status, (colour, symbol) in _STYLES.items():
        if own := [each for each in every if summary.status_of(each[0]) == status]:
            rows, x, y = zip(*own, strict=True)
            low, high = ([getattr(row.finding.spr, end) for row in rows] for end in ("low", "high"))
            more = {"error_y": error_bars(y, low, high) | {"color": colour}} if len(every) <= _MOST_WITH_RANGES else {}
            names = [
                label(f"{row.water.name}: SPR {percent(a)} to {percent(b)}")
                for row, a, b in zip(rows, low, high, strict=True)
            ]
            traces.append(
                dots(
                    sentence(status),
                    x,
                    y,
                    colour,
                    symbol,
                    10,
                    text=names,
                    hovertemplate="%{text}<extra></extra>",
                    **more,
                )
            )
    line = level(SPR_LIMIT, f"Overfished under {percent(SPR_LIMIT)}", ALERT)
    spec = figure(traces, axis(across), share_axis("Egg output (SPR)", 1.05), [line], 340, hovermode="closest")
    rows, x, y = zip(*every, strict=True)
    return Chart(
        "among-lakes",
        "Each lake's growth and egg output",
        spec,
        {"Lake": [row.water.name for row in rows], across: x, "SPR": y},
    )


def fished_and_unfished(found: Contrast) -> Chart:
    without, with_fishing = found.shares
    ages = range(1, without.size + 1)
    traces = [bars("Unfished lakes", ages, without, UNFISHED), bars("Fished lakes", ages, with_fishing, FISHED)]
    spec = figure(traces, axis("Age"), share_axis("Share of the catch", 1.1 * float(found.shares.max())))
    table = {"Age": list(ages), "Unfished": without, "Fished": with_fishing}
    return Chart("fished-and-unfished", "Ages in the fished and the unfished lakes", spec, table)
