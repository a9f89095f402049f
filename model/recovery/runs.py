"""A population followed through random years, with catastrophes and no crowding."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..common import Floats, Progress, Whole, unwatched
from ..scenario.case import Assessment
from ..statistics import Fan
from .matrix import Matrix

RISK_YEARS = 100
RECOVERED_SHARE = 0.95
_CELLS_AT_ONCE = 40_000
_LARGEST = 1e15  # adults; the model has no ceiling of its own


def log_adults(
    median: Matrix, drawn: Matrix, settings: Assessment, rng: np.random.Generator, progress: Progress = unwatched
) -> NDArray[np.float32]:
    """For each adult at the start, from year 0, shaped (year, run). Each year takes one of the `drawn` matrices."""
    ages, adult = len(median.survival), median.adult_age
    rates = np.ascontiguousarray(np.vstack([drawn.survival, drawn.fertility]).T)
    start = median.stable_ages / max(median.stable_ages[adult:].sum(), 1e-300)
    logs = np.zeros((settings.years + 1, settings.runs), dtype=np.float32)
    is_adult, step = np.arange(1, ages + 1) >= adult, max(_CELLS_AT_ONCE // ages, 100)
    for first in range(0, settings.runs, step):
        count = min(step, settings.runs - first)
        numbers, log_size = np.tile(start[:-1], (count, 1)), np.zeros(count)
        for year in range(1, settings.years + 1):
            this_year = rates.take(rng.integers(len(rates), size=count), axis=0)
            older = numbers * this_year[:, :ages]
            log_size += np.log1p(-settings.catastrophe_share) * (rng.random(count) < settings.catastrophe_chance)
            logs[year, first : first + count] = log_size + np.log(np.maximum(older @ is_adult.astype(float), 1e-300))
            numbers[:, 0] = np.einsum("ra,ra->r", older, this_year[:, ages:])
            numbers[:, 1:] = older[:, :-1]
            if year % 8 == 0:  # often enough to keep the fastest growth or decline within a float
                size = np.maximum(numbers.sum(axis=1), 1e-300)
                numbers /= size[:, None]
                log_size += np.log(size)
        progress((first + count) / settings.runs)
    return logs


@dataclass(frozen=True)
class Prospects:
    extinct_by: Floats  # the share of runs, for each year from 0
    recovered_by: Floats | None  # None with no target
    adults: Fan  # zero once extinct
    growth: float  # that the runs themselves show, catastrophes included

    @property
    def risk(self) -> float:
        return float(self.extinct_by[RISK_YEARS])

    def years_to_extinction(self, share: float = 0.5) -> int | None:
        return _first(self.extinct_by, share)

    @property
    def years_to_recovery(self) -> int | None:
        """Until 95% of the runs have reached the target."""
        return None if self.recovered_by is None else _first(self.recovered_by, RECOVERED_SHARE)


def _first(shares: Floats, level: float) -> int | None:
    return int(np.argmax(shares >= level)) if shares[-1] >= level else None


def prospects(logs: NDArray[np.float32], settings: Assessment) -> Prospects:
    years, runs = logs.shape

    def first_year(happens: NDArray[np.bool_]) -> Whole:
        return np.where(happens.any(axis=0), happens.argmax(axis=0), years)

    def by_year(when: Whole) -> Floats:
        return np.cumsum(np.bincount(when, minlength=years + 1))[:-1] / runs

    ends, recovered = first_year(logs <= np.log(settings.threshold / settings.adults)), None
    if settings.goal is not None:
        reaches = first_year(logs >= np.log(settings.goal / settings.adults))
        recovered = by_year(np.where(reaches < ends, reaches, years))
    shown = np.minimum(logs[: RISK_YEARS + 1], np.log(_LARGEST / settings.adults), dtype=np.float64)
    adults = settings.adults * np.exp(shown) * (np.arange(RISK_YEARS + 1)[:, None] < ends)
    return Prospects(by_year(ends), recovered, Fan.of(adults), float(np.exp(np.median(logs[-1]) / (years - 1))))
