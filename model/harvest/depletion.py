"""A lake's size from the catches of successive removal passes (Moran 1951; Zippin 1956)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..common import InputError, floats
from ..figures import percent
from ..statistics import HALF_CHI_SQUARE_95, chi_square_p

MOST_PASSES = 100
LARGEST_CATCH = 1e9
_SEARCH_MULTIPLE = 10_000  # of the total catch; a likelihood still high here is taken to have no bound


@dataclass(frozen=True)
class Depletion:
    population: int
    low: int  # 95% profile-likelihood interval
    high: int | None
    capture_probability: float
    expected_catches: tuple[float, ...]
    warnings: tuple[str, ...]


def depletion(catches: Sequence[float]) -> Depletion:
    """The maximum-likelihood number of fish before the first pass, if each pass catches the same share."""
    _check(catches)
    passes, caught = len(catches), int(sum(catches))
    # Chances to be caught that the caught fish escaped.
    escapes = int(sum(index * catch for index, catch in enumerate(catches)))
    no_decline = InputError(
        "The catches do not decline enough from pass to pass, so they cannot show how many fish there were. "
        "Check their order (first pass first), or add passes."
    )
    if 2 * escapes >= caught * (passes - 1):
        raise no_decline

    def chance(population: int) -> float:
        return caught / (caught + escapes + passes * (population - caught))

    def log_likelihood(population: int) -> float:
        missed, p = escapes + passes * (population - caught), chance(population)
        return _log_falling(population, caught) + caught * math.log(p) + (missed * math.log1p(-p) if missed else 0)

    def falls_after(population: int) -> bool:
        """log L(N + 1) <= log L(N), rearranged so that nothing large cancels."""
        missed = escapes + passes * (population - caught)
        trials = caught + missed
        gain = -math.log1p(-caught / (population + 1)) + passes * math.log1p(-caught / (trials + passes))
        gain += (missed * math.log1p(passes / missed) if missed else 0) - trials * math.log1p(passes / trials)
        return gain <= 0

    ceiling = caught * _SEARCH_MULTIPLE
    best = _first(falls_after, caught, ceiling)
    if best is None:
        raise no_decline
    floor = log_likelihood(best) - HALF_CHI_SQUARE_95
    low = _first(lambda population: log_likelihood(population) >= floor, caught, best) or best
    beyond = _first(lambda population: log_likelihood(population) < floor, best, ceiling)
    p = chance(best)
    expected = tuple(best * p * (1 - p) ** index for index in range(passes))
    return Depletion(best, low, beyond and beyond - 1, p, expected, _doubts(catches, expected, p, beyond is None))


def _check(catches: Sequence[float]) -> None:
    if not 2 <= len(catches) <= MOST_PASSES:
        raise InputError(f"Give the catches of 2 to {MOST_PASSES} passes, first pass first; there are {len(catches)}.")
    for number, catch in enumerate(catches, start=1):
        if not 0 <= catch <= LARGEST_CATCH or catch != int(catch):
            raise InputError(
                f"The catch of pass {number} is {catch:g}. It must be a whole number of fish from 0 to "
                f"{LARGEST_CATCH:,.0f}."
            )


def _log_falling(population: int, caught: int) -> float:
    """log(N! / (N − T)!), by Stirling's series where the two factorials would cancel."""
    left = population - caught
    if left < 1000:
        return math.lgamma(population + 1) - math.lgamma(left + 1)
    spread = (left + 0.5) * math.log1p(caught / left)
    return spread + caught * (math.log(population) - 1) + (1 / population - 1 / left) / 12


def _first(holds: Callable[[int], bool], low: int, high: int) -> int | None:
    """The first whole number from `low` to `high` where `holds`, which stays true from there."""
    end = low
    while not holds(end):
        if end == high:
            return None
        low, end = end + 1, min(2 * end, high)
    while low < end:
        middle = (low + end) // 2
        low, end = (low, middle) if holds(middle) else (middle + 1, end)
    return low


def _doubts(catches: Sequence[float], expected: tuple[float, ...], p: float, unbounded: bool) -> tuple[str, ...]:
    doubts = []
    if unbounded:
        doubts.append("The catches fall too little to put an upper limit on the number of fish. Add passes.")
    if p < 0.2:
        doubts.append(f"Each pass caught only about {percent(p)} of the fish, which makes the estimate unreliable.")
    if len(catches) > 2 and p < 1:
        fitted = np.maximum(expected, 1e-12)
        chi_square = float(((floats(catches) - fitted) ** 2 / fitted).sum())
        if chi_square_p(chi_square, len(catches) - 2) < 0.05:
            doubts.append(
                f"The passes did not each catch the same share of the fish (χ² = {chi_square:,.1f}, "
                f"{len(catches) - 2} df), so the estimate is less sure than its interval says."
            )
    return tuple(doubts)
