"""How often advice is right, on simulated lakes of known truth, from a file to the rule; and how long it takes.

`python -m benchmarks.advice` rewrites data/proof/advice.csv, which Methods shows. `speed` gives only the timings.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from files.csv_export import to_csv
from files.exploitation import usual_share
from files.presets import species_scenario
from files.species import DATA
from files.surveys.reader import read_survey
from files.tables.roles import Choices
from model.advice.advice import advise
from model.advice.evidence import Evidence
from model.advice.known import Known
from model.common import NoFit
from model.figures import METRIC
from model.scenario.changes import changed
from model.survey.sample import Sample

from .operating import KINDS, Lake, as_csv, fished_lake, nets, reader, survey
from .timing import milliseconds, report

GEARS = ("trap-net", "gill-net")
STRUCTURES = ("otoliths", "spines", "scales")
# Each way of asking, and how many lakes of each species and gear it is tried on.
ROUTES = {
    "A survey alone": 50,
    "With the share caught, known to 20%": 50,
    "With an unfished lake": 50,
    "Three years of surveys": 12,
    "Only fish picked by length": 12,
    "Lengths alone": 12,
    "A survey alone, of a lightly fished lake": 12,
}
Columns = dict[str, list[object]]


@dataclass(frozen=True)
class Trial:
    truth: float
    error: float
    covered: bool
    status: str
    left_overfished: bool
    cost: float


def sample_of(columns: Columns) -> Sample:
    return read_survey(as_csv(columns), Choices()).chosen({})[0]


def evidence_of(species: str, lake: Lake, columns: Columns, unfished: Columns | None = None, **known: Any) -> Evidence:
    rules = {"fishery.min_length": lake.limit or None, "fishery.timing": "pulse" if lake.kind.pulse else "year-round"}
    start = changed(species_scenario(species), rules)
    like = sample_of(unfished) if unfished else None
    return Evidence(start, sample_of(columns), Known(**known), like, usual_share=usual_share(species))


def case(route: str, species: str, gear: str, number: int) -> tuple[Lake, Evidence]:
    """Every route meets the same lakes. Every second survey has no maturity, and every fourth hides its structure."""
    rng = np.random.default_rng([1, number, *f"{species} in {gear}".encode()])
    lake = fished_lake(KINDS[species], rng)
    if "lightly" in route:
        lake.fish_down_to(rng.uniform(0.7, 0.95))
    net, known = nets(gear, lake, rng), dict[str, Any](gear=gear)
    structure = STRUCTURES[number % len(STRUCTURES)]
    reading, known["aged_with"] = reader(structure, rng), structure if number % 4 < 3 else "unknown"

    def surveyed(which: Lake) -> Columns:
        columns = survey(which, net, rng, years=3 if "Three" in route else 1, reading=reading)
        return {name: cells for name, cells in columns.items() if name != "maturity" or number % 2}

    columns = surveyed(lake)
    if "share" in route:
        share = min(lake.share_caught * rng.lognormal(0, 0.2), 0.95)
        known |= {"exploitation": share, "exploitation_error": 0.2 * share}
    if "picked" in route:
        aged = [age != "" for age in columns["age"]]
        columns = {
            name: [cell for cell, kept in zip(cells, aged, strict=True) if kept] for name, cells in columns.items()
        }
        known["aged_by_length"] = True
    if "Lengths" in route:
        columns = {"length_mm": columns["length_mm"]}
    unfished = surveyed(Lake(lake.kind, rng, lake)) if "unfished" in route else None
    return lake, evidence_of(species, lake, columns, unfished, **known)


def trial(which: tuple[str, str, str, int]) -> Trial | None:
    """None where the product gave no advice."""
    lake, evidence = case(*which)
    try:
        advice = advise(evidence, METRIC)
    except NoFit:
        return None
    if advice.proposal is None:
        return None
    spr, rule, truth = advice.assessment.today.spr_range, advice.proposal.rule, lake.outcome(lake.f, lake.limit)[0]
    then, catch = lake.outcome(
        lake.f * rule.f_multiple, rule.fishery.min_length or 0, rule.fishery.max_length or np.inf
    )
    cost = max(1 - catch / lake.best_catch(), 0)
    return Trial(
        truth, abs(spr.estimate - truth), spr.low <= truth <= spr.high, advice.assessment.status, then < 0.3, cost
    )


def score(route: str, tried: list[Trial | None]) -> dict[str, object]:
    done = [each for each in tried if each]
    over, under = [each for each in done if each.truth < 0.3], [each for each in done if each.truth >= 0.3]

    def share(flags: list[Any]) -> object:
        return round(float(np.mean(flags)), 3) if flags else ""

    return {
        "route": route,
        "lakes": len(tried),
        "no_advice": len(tried) - len(done),
        "error": share([each.error for each in done]),
        "covered": share([each.covered for each in done]),
        "verdicts": share([each.status != "cannot tell" for each in done]),
        "called_safe": share([each.status == "not overfished" for each in over]),
        "called_overfished": share([each.status == "overfished" for each in under]),
        "left_overfished": share([each.left_overfished for each in done]),
        "cost": round(float(np.median([each.cost for each in done])), 3),
    }


def proof() -> None:
    rows = []
    with ProcessPoolExecutor(2) as pool:
        for route, lakes in ROUTES.items():
            rows.append(score(route, list(pool.map(trial, product([route], KINDS, GEARS, range(lakes)), chunksize=8))))
            print(rows[-1], flush=True)
    (DATA / "proof" / "advice.csv").write_bytes(to_csv({name: [row[name] for row in rows] for name in rows[0]}))


def speed() -> None:
    for species, years, fish in (("black-crappie", 1, 400), ("walleye", 1, 400), ("walleye", 10, 20_000)):
        rng = np.random.default_rng(1)
        lake = fished_lake(KINDS[species], rng)
        net = nets("gill-net", lake, rng)
        like = survey(Lake(lake.kind, rng, lake), net, rng)
        evidence = evidence_of(species, lake, survey(lake, net, rng, years, fish), like, gear="gill-net")
        took = milliseconds(partial(advise, evidence, METRIC), 3)
        report(f"{species}, {years * fish:,} fish, {years} years, an unfished lake", took, "ms", 2000)


if __name__ == "__main__":
    speed()
    if "speed" not in sys.argv:
        proof()
