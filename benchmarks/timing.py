"""Timing and memory for the benchmarks."""

import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterable
from typing import Self

from model.figures import figure


class Measured(float):
    """The median of several runs, which also keeps their range."""

    runs: list[float]

    def __new__(cls, runs: Iterable[float]) -> Self:
        ordered = sorted(runs)
        median = super().__new__(cls, statistics.median(ordered))
        median.runs = ordered
        return median

    def __mul__(self, factor: float) -> "Measured":
        return Measured(each * factor for each in self.runs)

    def __truediv__(self, divisor: float) -> "Measured":
        return self * (1 / divisor)


def milliseconds(work: Callable[[], object], repeats: int = 7) -> Measured:
    """After one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return Measured(times)


def megabytes(work: Callable[[], object]) -> float:
    """The most memory that Python and NumPy held for the work at one time."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def report(what: str, measured: float, unit: str, target: float | None = None) -> None:
    verdict = "" if target is None else f"  target {target:,g}: {'met' if measured <= target else 'MISSED'}"
    span = f" ({figure(measured.runs[0])} to {figure(measured.runs[-1])})" if isinstance(measured, Measured) else ""
    print(f"{what:<62}{figure(measured):>10} {unit:<3}{span}{verdict}", flush=True)
