"""Thirty people open a server the moment that it starts, again and again: `python -m benchmarks.cold_start [STARTS]`.

At every other start they all open Harvest; at the rest they spread over all the pages.
"""

import asyncio
import sys
from collections.abc import Sequence
from itertools import cycle, islice

from .dashboard import ROOT, Server, serving
from .timing import report
from .visitor import visiting

PEOPLE = 30
PAGES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))


async def crowd(server: Server, pages: Sequence[str], people: int = PEOPLE) -> list[str]:
    """The faults that the visitors saw, and any that the server logged."""

    async def one(page: str) -> list[str]:
        async with visiting(server.port, page * (page != "harvest")) as visitor:
            return visitor.faults + [f"{page} did not reach its end."] * ("s=" not in visitor.query)

    seen = await asyncio.gather(*map(one, islice(cycle(pages), people)))
    log = server.log.read_text()
    return [fault for faults in seen for fault in faults] + [log] * ("Traceback" in log)


if __name__ == "__main__":
    starts, failed = int(sys.argv[1]) if sys.argv[1:] else 40, 0
    for start in range(starts):
        with serving() as running:
            faults = asyncio.run(crowd(running, PAGES[start % len(PAGES) :] + PAGES if start % 2 else ["harvest"]))
        failed += bool(faults)
        print(f"Start {start + 1}: {faults[-1] if faults else 'no error'}", flush=True)
    report(f"Of {starts} cold starts with {PEOPLE} users, those with an error", failed, "", 0)
