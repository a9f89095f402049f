"""Fits, reading, and the coverage of intervals: `python -m benchmarks.tagging [FILE.inp]`.

Without a file, 39,321 fish of two sexes over 16 years are simulated.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np

from files.tables.roles import Choices
from files.tags.layout import Layout
from files.tags.reader import read_tags
from model.tagging.analysis import Tagging
from model.tagging.fitting import Fit
from model.tagging.formulas import parse
from model.tagging.simulated import simulated_histories

from .timing import megabytes, milliseconds, report


def inp(fish: int, groups: int, years: int = 16) -> bytes:
    """A line for each fish."""
    rng, lines = np.random.default_rng(0), []
    for group in range(groups):
        found = simulated_histories(
            rng, fish // groups, rng.uniform(0.8, 0.95, years - 1), rng.uniform(0.2, 0.9, years - 1)
        )
        frequencies = " ".join(str(int(each == group)) for each in range(groups))
        lines += [
            f"{''.join(map(str, seen))} {frequencies};\n" * int(count)
            for seen, count in zip(found.seen, found.count, strict=True)
        ]
    return "".join(lines).encode()


def log(rows: int) -> bytes:
    rng = np.random.default_rng(0)
    moments = np.datetime64("2005-01-01T00:00:00") + rng.integers(16 * 365 * 86_400, size=rows)
    pairs = zip(rng.integers(rows // 10, size=rows).tolist(), moments.astype(str).tolist(), strict=True)
    return ("tag,date,sex\n" + "".join(f"3DD.{tag:010X},{moment},{'FM'[tag % 2]}\n" for tag, moment in pairs)).encode()


def full_model(data: bytes) -> object:
    return Tagging(read_tags(data, Choices(), Layout()).study, "group*time", "group*time").main(1).phi


def coverage(studies: int) -> float:
    rng, survival, hits = np.random.default_rng(1), np.array([0.8, 0.6, 0.75, 0.7, 0.85]), []
    for _ in range(studies):
        rates = Fit(
            simulated_histories(rng, 1200, survival, np.linspace(0.4, 0.7, 5)), parse("time"), parse("time")
        ).rates("phi")
        good = [step for step in range(5) if rates.status((0, step, 0)) == "good"]
        hits += [(each := rates.estimate((0, step, 0))).low < survival[step] < each.high for step in good]
    return 100 * float(np.mean(hits))


if __name__ == "__main__":
    data, many = Path(sys.argv[1]).read_bytes() if sys.argv[1:] else inp(39_321, 2), inp(393_210, 2)
    report("group*time with standard errors, reading included", milliseconds(partial(full_model, data), 3), "ms", 500)
    report(
        "Ten times the fish, a line each: reading", milliseconds(partial(read_tags, many, Choices(), Layout()), 3), "ms"
    )
    report("  reading and fitting", milliseconds(partial(full_model, many), 3), "ms")
    crossed = read_tags(inp(39_321, 4), Choices(), Layout(group_names=("F:a", "F:b", "M:a", "M:b"))).study
    report("A set of 35 models, averaged", milliseconds(lambda: Tagging(crossed).main(1).phi, 1), "ms", 10_000)
    reading = partial(read_tags, log(1_000_000), Choices(), Layout())
    report("A log of 1,000,000 detections", milliseconds(reading, 1), "ms", 10_000)
    report("  memory", megabytes(reading), "MB", 1000)
    print(f"95% intervals for survival covered the truth {coverage(1000):.1f}% of the time in 1,000 studies.")
