"""Catch curves that follow each year class through the years (Yule et al. 2008)."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, NoFit
from ..statistics import Estimate, Line, student
from .age_length_key import catch_at_age
from .catch_curves import Ages, log_line
from .sample import Sample

FEWEST_YEARS = 4


@dataclass(frozen=True)
class Cohort:
    year_class: int
    years: Floats
    catch_per_effort: Floats
    line: Line

    @property
    def z(self) -> float:
        return -self.line.slope.estimate


@dataclass(frozen=True)
class Cohorts:
    each: list[Cohort]
    z: Estimate  # the mean over year classes
    doubts: tuple[str, ...]


def effort_of(sample: Sample, year: str) -> float:
    efforts = np.unique(sample.effort[np.isfinite(sample.effort)])
    if efforts.size != 1:
        raise NoFit(
            f"Year classes cannot be followed: {year} has {efforts.size} values of effort. Give the year's total "
            "effort, the same in each of its rows, and choose one lake."
        )
    return float(efforts[0])


def fit_cohorts(sample: Sample, width: float, ages: Ages) -> Cohorts:
    """Each year has its own age-length key. Every year class with enough years counts, rising or falling."""
    years = [name for name in sample.year.names if name.isdecimal()] if sample.year else []
    if sample.year is None or len(years) < FEWEST_YEARS:
        raise NoFit(f"Following year classes needs ages from at least {FEWEST_YEARS} years.")
    has_effort = bool(np.isfinite(sample.effort).any()) and not sample.are_rates
    points: dict[int, list[tuple[int, float]]] = {}
    for year in years:
        own = sample.only(sample.year.are(year))
        if own.having("age").any():
            caught, effort = catch_at_age(own, width), effort_of(own, year) if has_effort else 1.0
            for age, catch in zip(caught.ages.tolist(), caught.catch.tolist(), strict=True):
                if ages[0] <= age <= ages[1] and age != sample.plus_age and catch > 0:
                    points.setdefault(int(year) - age, []).append((int(year), catch / effort))
    followed = {hatched: np.array(each).T for hatched, each in sorted(points.items()) if len(each) >= FEWEST_YEARS}
    cohorts = [Cohort(hatched, x, y, log_line(x, y)) for hatched, (x, y) in followed.items()]
    if not cohorts:
        raise NoFit(f"No year class was caught in {FEWEST_YEARS} years at ages {ages[0]} to {ages[1]}.")
    z = np.array([cohort.z for cohort in cohorts])
    error, degrees = (z.std(ddof=1) / np.sqrt(z.size), z.size - 1) if z.size > 1 else (cohorts[0].line.slope.se, 2)
    doubts = ["The file gives no effort, so it was assumed to be the same every year."] * (
        not has_effort and not sample.are_rates
    )
    if z.mean() <= 0:
        raise NoFit("The catch of the year classes does not decline over the years. Check the effort and the ages.")
    return Cohorts(cohorts, Estimate.normal(z.mean(), error, student(degrees)), tuple(doubts))
