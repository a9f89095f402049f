"""Maps, the rule finder and LBSPR: `python -m benchmarks.regulations`."""

from functools import partial

import numpy as np

from files.presets import DEFAULT_PRESET, presets
from model.figures import METRIC
from model.harvest.analysis import Analysis
from model.regulations.candidates import candidates
from model.regulations.finder import goals_of, search
from model.regulations.lbspr import LengthStock, spr_and_yield
from model.regulations.maps import map_over
from model.scenario.changes import changed
from model.scenario.goals import KINDS

from .timing import megabytes, milliseconds, report


def year_round(cv: float) -> Analysis:
    changes = {"fishery.timing": "year-round", "fishery.target": "all", "growth.cv": cv, "fishery.f": 0.5}
    return Analysis(changed(presets()[DEFAULT_PRESET].scenario, changes))


def find(today: Analysis, kinds: frozenset[str]) -> int:
    return search(today, candidates(today, kinds, METRIC), goals_of(today)).qualifies.size


if __name__ == "__main__":
    rates = np.linspace(0, 2, 50)
    for cv, target in ((0.0, 50), (0.1, 300)):
        for rows in (50, 500):
            time = milliseconds(partial(map_over, year_round(cv), np.linspace(150, 450, rows), rates))
            report(f"Year-round map, {rows} x 50, CV {cv:g}", time, "ms", target * rows / 50)
    usual = frozenset(["minimum", "maximum", "slot", "effort"])
    maine = Analysis(presets()[DEFAULT_PRESET].scenario)
    for name, today, kinds in (
        ("Maine", maine, usual),
        ("Maine, every kind", maine, frozenset(KINDS)),
        ("year-round, CV 0.1", year_round(0.1), usual),
    ):
        count, work = find(today, kinds), partial(find, today, kinds)
        report(f"Search, {name}, per 10,000 rules ({count:,} tried)", milliseconds(work, 3) * 1e4 / count, "ms", 1000)
        report("  memory", megabytes(work), "MB", 500)
    stock = LengthStock(linf=368.763, mk=0.6163, l50=285, l95=341)
    report(
        "LBSPR at 100 values of F/M",
        milliseconds(partial(spr_and_yield, stock, 218, 245, np.linspace(0, 5, 100))),
        "ms",
        40,
    )
