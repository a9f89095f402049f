"""A room full of people on one server: `python -m benchmarks.load [SECONDS]`.

Each moves a Harvest slider every 3 s, to a value that no cache holds. The visitors share the server's cores.
"""

import asyncio
import sys
import time
from collections.abc import Awaitable, Callable
from itertools import count

import numpy as np

from files.presets import DEFAULT_PRESET, presets
from files.scenarios import link_to
from files.vital_rates import DEFAULT_POPULATION, populations
from model.scenario.changes import changed

from . import survey, tagging
from .dashboard import serving
from .timing import report
from .visitor import Visitor, visiting

PAUSE = 3.0
SLIDERS = {"Fishing mortality": (0.05, 1.5), "Natural mortality": (0.15, 0.35), "Repeat spawning": (0.5, 1)}
Heavy = Callable[[int, list[str]], Awaitable[None]]


async def move(visitor: Visitor, rng: np.random.Generator) -> float:
    label, before = str(rng.choice(list(SLIDERS))), visitor.query
    waited = await visitor.slide(label, rng.uniform(*SLIDERS[label]))
    visitor.faults += ["A move did not change the scenario."] * (visitor.query == before)
    return waited


async def participant(port: int, seed: int, start: float, end: float, waits: list[float], faults: list[str]) -> None:
    rng = np.random.default_rng(seed)
    async with visiting(port) as visitor:
        for due in np.arange(start + rng.uniform(0, PAUSE), end, PAUSE).tolist():
            await asyncio.sleep(max(due - time.monotonic(), 0))
            if time.monotonic() < end:
                waits.append(await move(visitor, rng))
        faults += visitor.faults


def risk_at_the_limit() -> Heavy:
    rules = [{"name": f"Minimum {length}", "min_length": length} for length in range(250, 400, 25)]
    limits = {"growth.cv": 0.1, "stock.max_age": 40, "risk.futures": 10_000, "risk.years": 100, "rules": rules}
    query = f"s={link_to(changed(presets()[DEFAULT_PRESET].scenario, limits))}"

    async def run(port: int, faults: list[str]) -> None:
        async with visiting(port, "risk", query) as visitor:
            faults += visitor.faults

    return run


def recovery_at_the_limit() -> Heavy:
    case = populations()[DEFAULT_POPULATION].model_dump()

    async def run(port: int, faults: list[str]) -> None:
        for seed in count():
            limits = {
                "recovery.assessment.runs": 50_000,
                "recovery.assessment.years": 300,
                "recovery.assessment.seed": seed,
            }
            scenario = changed(presets()[DEFAULT_PRESET].scenario, {"recovery": case, **limits})
            async with visiting(port, "recovery", f"s={link_to(scenario)}") as visitor:
                faults += visitor.faults

    return run


def uploading(page: str, content: bytes) -> Heavy:
    async def run(port: int, faults: list[str]) -> None:
        async with visiting(port, page) as visitor:
            for number in count():
                await visitor.upload("Add your own", f"{number}.csv", content)
                faults += visitor.faults + ["The upload was not analysed."] * (f"{number}.csv" not in visitor.answer)

    return run


async def room(port: int, people: int, seconds: float, heavy: Heavy | None) -> tuple[list[float], list[str]]:
    waits, faults = list[float](), list[str]()
    async with visiting(port):
        start = time.monotonic() + 1 + people / 15
    background = asyncio.ensure_future(heavy(port, faults)) if heavy else None
    await asyncio.gather(*(participant(port, seed, start, start + seconds, waits, faults) for seed in range(people)))
    if background and not background.cancel():
        faults.append(f"The heavy analysis ended early: {background.exception()}")
    return waits, faults


if __name__ == "__main__":
    seconds = float(sys.argv[1]) if sys.argv[1:] else 30
    for name, people, heavy, target in (
        ("30 users", 30, None, 250),
        ("30 users, and Risk at its limit", 30, risk_at_the_limit(), 600),
        ("30 users, and uploads of 1,000,000 fish", 30, uploading("survey", survey.simulated_file(1_000_000)), 600),
        ("30 users, and uploads of 1,000,000 detections", 30, uploading("tagging", tagging.log(1_000_000)), 600),
        ("30 users, and tags of 12 groups over 40 years", 30, uploading("tagging", tagging.inp(60_000, 12, 40)), 600),
        ("30 users, and Recovery at its limit", 30, recovery_at_the_limit(), 600),
        ("100 users", 100, None, None),
    ):
        with serving() as server:
            waits, faults = asyncio.run(room(server.port, people, seconds, heavy))
            faults += ["The server logged a traceback."] * ("Traceback" in server.log.read_text())
        report(f"{name}: p95", float(np.quantile(waits, 0.95)), "ms", target)
        print(
            f"  median {np.median(waits):,.0f} ms, {len(waits)} moves, {len(faults)} errors {faults[:1] or ''}",
            flush=True,
        )
