"""A room full of people on one server: `python -m benchmarks.load [SECONDS [WORDS OF A ROW]]`.

Each drags a Harvest slider for a second, fetching frames, lets go at a value that no cache holds, waits for the answer,
and lets go again 3 s after it. The visitors share the server's cores.
"""

import asyncio
import sys
import time
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from files.examples import simulated_region
from files.presets import DEFAULT_PRESET, presets
from files.scenarios import link_to
from files.vital_rates import DEFAULT_POPULATION, populations
from model.scenario.changes import changed

from . import survey, tagging
from .dashboard import noting_stolen_time, serving
from .timing import report
from .visitor import Visitor, visiting

PAUSE, DRAG = 3.0, 1.0  # seconds; the drag is the end of the pause
SLIDERS = {"Fishing mortality": (0.05, 1.5), "Natural mortality": (0.15, 0.35), "Repeat spawning": (0.5, 1)}
Heavy = Callable[[int, list[str]], Awaitable[None]]


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)  # ms, from letting go to the end of the page
    frames: list[int] = field(default_factory=list)  # for each drag
    faults: list[str] = field(default_factory=list)


async def move(visitor: Visitor, rng: np.random.Generator, tally: Tally | None = None) -> float:
    """With a `tally`, the slider is dragged first, and the pause follows. A late frame delays neither."""
    label, before = str(rng.choice(list(SLIDERS))), visitor.query
    value, dragging = rng.uniform(*SLIDERS[label]), None
    if tally:
        dragging = asyncio.ensure_future(visitor.drag(label, value, DRAG))
        await asyncio.sleep(DRAG)
    waited = await visitor.slide(label, value)
    visitor.faults += ["A move did not change the scenario."] * (visitor.query == before)
    if tally and dragging:
        tally.waits.append(waited)
        frames, _ = await asyncio.gather(dragging, asyncio.sleep(PAUSE - DRAG))
        tally.frames.append(frames)
    return waited


async def participant(visitor: Visitor, seed: int, seconds: float, tally: Tally) -> None:
    rng, end = np.random.default_rng(seed), time.monotonic() + seconds
    await asyncio.sleep(rng.uniform(0, PAUSE))
    while time.monotonic() < end:
        await move(visitor, rng, tally)


async def all_at_once(visitors: list[Visitor], seconds: float, tally: Tally) -> None:
    rngs = [np.random.default_rng(seed) for seed in range(len(visitors))]
    for _ in range(round(seconds / PAUSE)):
        await asyncio.gather(*(move(visitor, rng, tally) for visitor, rng in zip(visitors, rngs, strict=True)))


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
                await visitor.upload("Add your own", f"lake {number}.csv", content)
                faults += visitor.faults + ["The upload was not analysed."] * (f"lake {number}" not in visitor.answer)

    return run


def many_lakes() -> Heavy:
    header, *rows = simulated_region()[0].data.decode("utf-8-sig").splitlines()
    content = "\n".join([f"{header},gear", *(f"{copy} {row},trap net" for copy in range(9) for row in rows)]).encode()

    async def run(port: int, faults: list[str]) -> None:
        async with visiting(port, "lakes") as visitor:
            while True:
                await visitor.upload("Add your own", "region.csv", content)
                await visitor.press("Assess every lake")
                faults += visitor.faults + ["The lakes were not assessed."] * ("Of 108 lakes" not in visitor.answer)

    return run


async def room(port: int, people: int, seconds: float, heavy: Heavy | None, together: bool) -> Tally:
    tally = Tally()
    async with AsyncExitStack() as stack:
        visitors = [await stack.enter_async_context(visiting(port)) for _ in range(people)]
        await move(visitors[0], np.random.default_rng(people), Tally())  # the first drag starts the second process
        background = asyncio.ensure_future(heavy(port, tally.faults)) if heavy else None
        if together:
            await all_at_once(visitors, seconds, tally)
        else:
            await asyncio.gather(*(participant(each, seed, seconds, tally) for seed, each in enumerate(visitors)))
        if background and not background.cancel():
            tally.faults.append(f"The heavy analysis ended early: {background.exception()}")
    tally.faults += [fault for visitor in visitors for fault in visitor.faults]
    tally.faults += ["No drag was sent a frame."] * (not any(tally.frames))
    return tally


ROOMS: list[tuple[str, int, Callable[[], Heavy] | None, float]] = [
    ("30 users alone", 30, None, 250),
    ("100 users", 100, None, 250),
    ("30 users at the same moment", 30, None, 600),
    ("30 users, and Risk at its limit", 30, risk_at_the_limit, 600),
    ("30 users, and uploads of 1,000,000 fish", 30, lambda: uploading("survey", survey.simulated_file(10**6)), 600),
    ("30 users, and uploads of 1,000,000 detections", 30, lambda: uploading("tagging", tagging.log(10**6)), 600),
    (
        "30 users, and tags of 12 groups over 40 years",
        30,
        lambda: uploading("tagging", tagging.inp(60_000, 12, 40)),
        600,
    ),
    ("30 users, and 108 lakes", 30, many_lakes, 600),
    ("30 users, and Recovery at its limit", 30, recovery_at_the_limit, 600),
]

if __name__ == "__main__":
    seconds, chosen = float(sys.argv[1]) if sys.argv[1:] else 30, sys.argv[2:] or [""]
    for name, people, heavy, target in ROOMS:
        if not any(words in name for words in chosen):
            continue
        print(name)
        with serving() as server, noting_stolen_time():
            found = asyncio.run(room(server.port, people, seconds, heavy() if heavy else None, "same moment" in name))
            found.faults += ["The server logged a traceback."] * ("Traceback" in server.log.read_text())
        report("  p95", float(np.quantile(found.waits, 0.95)), "ms", target)
        print(
            f"  median {np.median(found.waits):,.0f} ms, {len(found.waits)} moves, {np.mean(found.frames):.1f} frames "
            f"a drag, {len(found.faults)} errors {found.faults[:1] or ''}",
            flush=True,
        )
