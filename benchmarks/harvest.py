"""Everything that the Harvest page computes for a new scenario, uncached: `python -m benchmarks.harvest`."""

from functools import partial
from typing import Any

from files.presets import DEFAULT_PRESET, presets
from model.figures import METRIC
from model.harvest.analysis import Analysis
from model.scenario.changes import changed
from views.harvest import verdict
from views.harvest.charts import harvest_charts
from views.harvest.summary import headlines
from views.spec import Axes

from .timing import milliseconds, report


def page(changes: dict[str, Any]) -> None:
    analysis = Analysis(changed(presets()[DEFAULT_PRESET].scenario, changes))
    for words in (verdict.answer, verdict.outlook, verdict.warnings, verdict.recovery_sentence):
        words(analysis)
    headlines(analysis, METRIC)
    harvest_charts(analysis, METRIC, Axes())


if __name__ == "__main__":
    cases: list[tuple[str, dict[str, Any], float | None]] = [
        ("Maine preset", {}, 10),
        ("Ricker", {"recruitment.curve": "ricker"}, 10),
        ("fishing stops in year 30", {"projection.stop_year": 30}, 10),
        (
            "year-round, length limit, growth spread",
            {"fishery.timing": "year-round", "fishery.min_length": 300, "growth.cv": 0.1},
            None,
        ),
        ("quota", {"fishery.quota_kg": 1000}, None),
    ]
    for name, changes, target in cases:
        report(f"Harvest page, {name}", milliseconds(partial(page, changes), 51), "ms", target)
