"""Survival from the catch per effort of year classes, as evidence that shares no fish with the joint fit.

The fit reads shares of ages, which cannot tell deaths from a trend in recruitment. Catch per effort can. The earlier
years give survival in that way, and the fit then sees the latest year alone.
"""

from dataclasses import replace

import numpy as np

from ..common import Floats, NoFit, floats
from ..figures import figure, percent
from ..statistics import Estimate, straight_line
from ..survey.age_length_key import catch_at_age
from ..survey.catch_curves import usual_ages
from ..survey.cohorts import FEWEST_YEARS, effort_of
from ..survey.sample import Sample
from .evidence import Evidence
from .observed import SEXES

_CATCHABILITY_SPREAD = 0.2  # assumed: the least log-sd of a year's catch per effort about the truth
_FEWEST_OLD = 5
_NEARLY_ALL = 0.9


def _years(sample: Sample) -> list[str]:
    return [name for name in sample.year.only(sample.having("age")).names if name.isdecimal()] if sample.year else []


def can_follow(sample: Sample) -> bool:
    return len(_years(sample)) > FEWEST_YEARS and bool(np.isfinite(sample.effort).any())


def _first_age(sample: Sample, length: float) -> int:
    """Past the peak of the catch, and from where nearly every fish is open to the fishery."""
    peak, last = usual_ages(catch_at_age(sample, sample.usual_bin))
    for age in range(peak, last):
        own = sample.having("length", "age") & (np.floor(sample.age) == age)
        if not length or (
            own.any() and np.average(sample.length[own] >= length, weights=sample.count[own]) >= _NEARLY_ALL
        ):
            return age
    raise NoFit("Year classes cannot be followed: at no age are nearly all the fish of a size to be kept.")


def _older(sample: Sample, year: str, ages: list[int]) -> Floats:
    """The year's catch of each age or more, and last its effort."""
    assert sample.year
    own = sample.only(sample.year.are(year))
    caught = catch_at_age(own, sample.usual_bin)
    older = [caught.catch[caught.ages >= age].sum() for age in ages]
    if min(older) < _FEWEST_OLD or max(ages) > (sample.plus_age or np.inf):
        raise NoFit(f"Year classes cannot be followed: {year} has under {_FEWEST_OLD} fish of age {max(ages)} or more.")
    return floats([*older, effort_of(own, year)])


def total_mortality(sample: Sample, first_age: int) -> Estimate:
    """Each survey's fish of `first_age` or more are found again, older, in the next. Z is the slope of that chain."""
    names = _years(sample)
    years, chain, variance = floats(list(map(int, names))), [0.0], 0.0
    for before, after, gap in zip(names, names[1:], np.diff(years).astype(int).tolist(), strict=False):
        fish, effort = _older(sample, before, [first_age])
        grown, survivors, later_effort = _older(sample, after, [first_age, first_age + gap])
        chain.append(chain[-1] + np.log(survivors / later_effort * effort / fish))
        variance += 1 / survivors - 1 / grown  # of the split between the survivors and the newcomers
    line = straight_line(years, floats(chain), np.ones(years.size), years.size)
    scatter = max(line.slope.se, _CATCHABILITY_SPREAD / np.sqrt(years.size * years.var()))
    return Estimate.normal(-line.slope.estimate, np.sqrt(scatter**2 + variance / np.ptp(years) ** 2))


def following_cohorts(evidence: Evidence) -> tuple[Evidence, list[str]]:
    sample, known, fishery = evidence.sample, evidence.known, evidence.start.fishery
    if not can_follow(sample) or known.aged_by_length:
        raise NoFit(
            f"Following year classes needs the whole catch, with ages and a column of effort, from at least "
            f"{FEWEST_YEARS + 1} years. Go on without it."
        )
    if fishery.max_length or fishery.protected_slot or known.survival is not None:
        raise NoFit(
            "Year classes cannot be followed under a slot or a maximum length, or beside a survival that is given."
        )
    assert sample.year
    years = _years(sample)
    earlier = np.isin(sample.year.codes, [sample.year.names.index(name) for name in years[:-1]])
    followed, whose = sample.only(earlier), "fish"
    first = _first_age(followed, max(fishery.min_length or 0, fishery.sl95 or 0))
    if followed.sex and set(SEXES) <= set(followed.sex.names):
        females, males = map(followed.sex.are, SEXES)
        if (females | males)[followed.having("length") | followed.having("age")].mean() >= _NEARLY_ALL:
            followed, whose = followed.only(females), "females"
    z = total_mortality(followed, first)
    if not 0.011 < z.estimate < 4.6:
        raise NoFit("The catch per effort of the year classes shows no believable decline. Check the effort and ages.")
    survival = float(np.exp(-z.estimate))
    known = known.model_copy(update={"survival": survival, "survival_error": survival * z.se})
    return replace(evidence, sample=sample.only(~earlier), known=known), [
        f"Followed by catch per effort from {years[0]} to {years[-2]}, {whose} of age {first} or more have Z = "
        f"{figure(z.estimate, 2)} ({z.interval(lambda end: figure(end, 2))}), or {percent(survival)} survival, if the "
        f"gear caught as well each year. Only the fish of {years[-1]} were fitted, so that none counts twice."
    ]
