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
from model.common import floats
from model.tagging.analysis import Tagging
from model.tagging.fitting import Fit
from model.tagging.formulas import parse
from model.tagging.histories import Study
from model.tagging.overdispersion import median_c_hat
from model.tagging.posterior import posterior
from model.tagging.retention import DoubleMarks, Retention
from model.tagging.simulated import (
    in_schools,
    simulated_double_tags,
    simulated_histories,
    simulated_population,
    spawning_run,
)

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


def methods(large: Study) -> None:
    rng, entry = np.random.default_rng(2), np.array([3, *[1] * 7]) / 10
    usual = Study(simulated_population(rng, 3000, entry, 0.8, np.full(8, 0.3))[0])
    days, both, one = floats(list(simulated_double_tags().values()))
    marks, run = DoubleMarks(days / 365.25, both, one, two_tags=True), Study(spawning_run(rng, 4000, 12))
    timed = {
        "Tag loss, carried into a set of survival models": lambda: Tagging(usual, loss=Retention(marks).loss).trends(1),
        "POPAN, 8 models over 8 years": lambda: Tagging(usual).popan(1),
        "Movement by season, 12 occasions": lambda: Tagging(run).movement(1).movement,
        "Posterior of time by time, 8 years": lambda: posterior(Fit(usual.every, parse("time"), parse("time"))),
    }
    for name, work in timed.items():
        report(name, milliseconds(work, 3), "ms", 2000)
    report(f"Median c-hat, {large.every.fish:,} fish", milliseconds(lambda: median_c_hat(large.every), 3), "ms", 30_000)
    for c_hat in (1, 1.5, 2):
        found = [median_c_hat(in_schools(rng, c_hat, 6000, np.full(8, 0.85), np.full(8, 0.5))) for _ in range(20)]
        print(
            f"A true c-hat of {c_hat} came back as {np.mean([each.estimate for each in found]):.2f}, over 20 studies."
        )


if __name__ == "__main__":
    data, many = Path(sys.argv[1]).read_bytes() if sys.argv[1:] else inp(39_321, 2), inp(393_210, 2)
    report("group*time with standard errors, reading included", milliseconds(partial(full_model, data), 3), "ms", 500)
    report(
        "Ten times the fish, a line each: reading", milliseconds(partial(read_tags, many, Choices(), Layout()), 3), "ms"
    )
    report("  reading and fitting", milliseconds(partial(full_model, many), 3), "ms")
    crossed = read_tags(inp(39_321, 4), Choices(), Layout(group_names=("F:a", "F:b", "M:a", "M:b"))).study
    report("A set of 35 models, averaged", milliseconds(lambda: Tagging(crossed).main(1).phi, 3), "ms", 10_000)
    reading = partial(read_tags, log(1_000_000), Choices(), Layout())
    report("A log of 1,000,000 detections", milliseconds(reading, 3), "ms", 10_000)
    report("  memory", megabytes(reading), "MB", 1000)
    methods(read_tags(data, Choices(), Layout()).study)
    print(f"95% intervals for survival covered the truth {coverage(1000):.1f}% of the time in 1,000 studies.")
