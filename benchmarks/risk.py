"""Futures and the briefing: `python -m benchmarks.risk`.

With `limit`, and any names from `costly`, it times Risk at its limit instead.
"""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any
from uuid import uuid4

from files.presets import DEFAULT_PRESET, presets, species_scenario
from files.scenarios import write_scenario
from model.figures import METRIC
from model.harvest.analysis import Analysis
from model.regulations.rules import compared
from model.risk.assessment import assess
from model.risk.limit import most_futures
from model.scenario.changes import changed
from model.scenario.scenario import Scenario
from views.briefing.content import sections
from views.briefing.page import briefing_html

from .responsive import RESPONSIVE
from .timing import megabytes, milliseconds, report

RULES = [
    {"name": "Minimum", "min_length": 340},
    {"name": "Slot", "protected_slot": (360, 440)},
    {"name": "Closure", "closed_one_year_in": 3},
]
SCENARIO = changed(presets()[DEFAULT_PRESET].scenario, {"rules": RULES})


def every_rule(scenario: Scenario) -> None:
    assess(Analysis(scenario), compared(scenario))


def briefing(start: Scenario) -> bytes:
    """Under a new name each time, so that no cache holds it."""
    scenario = changed(start, {"name": uuid4().hex})
    return briefing_html(scenario, "", sections(Analysis(scenario), METRIC), METRIC)


def costly() -> dict[str, Scenario]:
    """Each thing that makes a future slow, alone and together."""
    walleye, crappie = species_scenario("walleye"), species_scenario("black-crappie")
    steady = changed(walleye, {"growth.crowding": 0})
    slot: dict[str, Any] = {"min_length": 300, "protected_slot": (400, 520), "bag_limit": 3}
    rules = [{"name": f"Slot {each}", **slot, "max_length": 600 + each} for each in range(6)]
    many = {"rules": rules, "proposal.min_length": 400}

    def with_quota(scenario: Scenario) -> Scenario:
        return changed(scenario, {"fishery.quota_kg": 0.9 * float(Analysis(scenario).fished.yield_kg)})

    return {
        "a spawning run, 150 ages": changed(SCENARIO, {"growth.cv": 0.1, "stock.max_age": 150}),
        "a spawning run, a quota": with_quota(changed(SCENARIO, {"growth.cv": 0.1})),
        "walleye": walleye,
        "walleye, a quota": with_quota(changed(walleye, {"fishery.min_length": 350})),
        "walleye, six slots and a proposal": changed(walleye, many | RESPONSIVE["walleye"]),
        "walleye, no crowding, a quota and rules": changed(with_quota(steady), many),
        "walleye, a short season": changed(walleye, {"fishery.timing": "pulse", "fishery.bag_limit": 3}),
        "crappie, a bag, 500 years": changed(crappie, RESPONSIVE["black-crappie"] | {"risk.years": 500}),
    }


def at_the_limit(names: list[str]) -> None:
    """The whole command, which does more than the page."""
    for name, scenario in costly().items():
        if names and name not in names:
            continue
        most = most_futures(Analysis(scenario))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "scenario.toml"
            path.write_text(write_scenario(changed(scenario, {"risk.futures": most})), encoding="utf-8")
            start, before = time.perf_counter(), os.times()
            subprocess.run([sys.executable, "-m", "yearclass", "risk", path], check=True, stdout=subprocess.DEVNULL)
        report(f"At its limit of {most:,}: {name}", time.perf_counter() - start, "s", 30)
        report("  of the processor", sum(os.times()[2:4]) - sum(before[2:4]), "s")


if __name__ == "__main__":
    if sys.argv[1:2] == ["limit"]:
        at_the_limit(sys.argv[2:])
        sys.exit()
    for futures in (1000, 10_000):
        work = partial(every_rule, changed(SCENARIO, {"risk.futures": futures, "risk.years": 100}))
        report(f"{futures:,} futures x 100 years x 4 rules, and no fishing", milliseconds(work, 3), "ms", futures / 2)
        report("  memory", megabytes(work), "MB", 500)
    for species, changes in RESPONSIVE.items():
        work = partial(every_rule, changed(species_scenario(species), changes))
        report(f"Risk's default, {species}, crowding, males and bag", milliseconds(work, 3), "ms", 3000)
        report("  memory", megabytes(work), "MB", 500)
    report("A briefing with four rules", milliseconds(partial(briefing, SCENARIO), 3), "ms", 2000)
    crappie = changed(species_scenario("black-crappie"), {"proposal.min_length": 254, "proposal.bag_limit": 15})
    report("A briefing for crappie with a proposal", milliseconds(partial(briefing, crappie), 3), "ms", 2000)
