"""Futures and the briefing: `python -m benchmarks.risk`."""

from functools import partial
from uuid import uuid4

from files.presets import DEFAULT_PRESET, presets
from model.figures import METRIC
from model.harvest.analysis import Analysis
from model.risk.assessment import assess
from model.scenario.changes import changed
from views.briefing.content import sections
from views.briefing.page import briefing_html

from .timing import megabytes, milliseconds, report

RULES = [
    {"name": "Minimum", "min_length": 340},
    {"name": "Slot", "protected_slot": (360, 440)},
    {"name": "Closure", "closed_one_year_in": 3},
]
SCENARIO = changed(presets()[DEFAULT_PRESET].scenario, {"rules": RULES})


def briefing() -> bytes:
    """Under a new name each time, so that no cache holds it."""
    scenario = changed(SCENARIO, {"name": uuid4().hex})
    return briefing_html(scenario, "", sections(Analysis(scenario), METRIC), METRIC)


if __name__ == "__main__":
    for futures in (1000, 10_000):
        work = partial(assess, Analysis(changed(SCENARIO, {"risk.futures": futures, "risk.years": 100})))
        report(f"{futures:,} futures x 100 years x 4 rules, and no fishing", milliseconds(work, 3), "ms", futures / 2)
        report("  memory", megabytes(work), "MB", 500)
    report("A briefing with four rules", milliseconds(briefing, 3), "ms", 2000)
