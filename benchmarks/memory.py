"""The server's memory over many reruns and after uploads, and its start: `python -m benchmarks.memory`."""

import asyncio
import os
import time

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from . import survey
from .dashboard import Server, chromium, noting_stolen_time, serving
from .load import move
from .timing import Measured, report
from .visitor import visiting

RERUNS = 5000
GRACE_SECONDS = 12  # in place of the usual 120, for which a user who has left may still come back


def resident(server: Server) -> float:
    return float(psutil.Process(server.process.pid).memory_info().rss / 1e6)


async def many_reruns(server: Server) -> None:
    rng = np.random.default_rng(0)
    async with visiting(server.port) as visitor:
        for done in range(1, RERUNS + 1):
            await move(visitor, rng)
            if done in (500, RERUNS // 2, RERUNS):
                report(f"Memory after {done:,} reruns", resident(server), "MB")
        assert not visitor.faults, visitor.faults


async def uploads(server: Server, users: int, rows: int) -> float:
    """The memory while they are all there."""
    content = survey.simulated_file(rows)

    async def one(number: int) -> float:
        async with visiting(server.port, "survey") as visitor:
            await visitor.upload("Add your own", f"lake {number}.csv", content)
            await everyone.wait()
            assert f"lake {number}" in visitor.answer and not visitor.faults
            return resident(server)

    everyone = asyncio.Barrier(users)
    most = max(await asyncio.gather(*map(one, range(users))))
    await asyncio.sleep(GRACE_SECONDS + 3)
    return most


def seconds_to_first_chart() -> float:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium()).new_page()
        time.sleep(4)  # the browser is open already, and its own start is over
        start = time.perf_counter()
        with serving() as server:
            page.goto(server.url, wait_until="commit")
            page.wait_for_selector('[data-chart="age-structure"] .bars path', state="attached")
            return time.perf_counter() - start


if __name__ == "__main__":
    with noting_stolen_time():
        starts = [seconds_to_first_chart() for _ in range(5)]
        report("From the command to the first chart", Measured(starts), "s", 4)
    os.environ["STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL"] = str(GRACE_SECONDS)
    with serving() as running:
        asyncio.run(uploads(running, 1, 1000))
        report("Memory before the uploads", resident(running), "MB")
        report("  while 5 users each hold 500,000 rows", asyncio.run(uploads(running, 5, 500_000)), "MB")
        report("  after they have left", resident(running), "MB")
    with serving() as running:
        asyncio.run(many_reruns(running))
