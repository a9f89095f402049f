"""Growth, maturity, fecundity and natural death at each age.

Arrays are shaped (..., group, age). Leading axes hold variants of the life history, such as random draws.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..common import Floats, floats, logistic, ratio
from ..parameters import value_of
from ..scenario.scenario import Scenario

GROWTH_GROUPS = 25
# Fish grow through a year-round limit one by one, so few groups give the same answer. A pulse needs them all.
FEW_GROUPS = 7
GROUP_SPAN_SD = 2.0


def per_fish(values: ArrayLike) -> Floats:
    """Values on the leading axes, made to broadcast against (..., group, age)."""
    return floats(values)[..., None, None]


def growth_groups(cv: ArrayLike, count: int = GROWTH_GROUPS) -> tuple[Floats, Floats]:
    """Each growth-type group's L∞ as a multiple of the mean, and its share of recruits (Hordyk et al. 2016).

    The groups are equal slices of a normal curve cut at two standard deviations.
    """
    if not np.any(cv):
        return np.ones(1), np.ones(1)
    deviation = GROUP_SPAN_SD * (2 * np.arange(count) + 1 - count) / count
    density = np.exp(-(deviation**2) / 2)
    return 1 + floats(cv)[..., None] * deviation, density / density.sum()


@dataclass(frozen=True)
class Size:
    """Von Bertalanffy growth in mm, and weight in g as a power of length."""

    linf: Floats
    k: Floats
    t0: Floats
    weight_a: Floats
    weight_b: Floats

    def length_at(self, age: Floats) -> Floats:
        return np.maximum(-self.linf * np.expm1(-self.k * (age - self.t0)), 0)

    def weight_at(self, length: Floats) -> Floats:
        return self.weight_a * length**self.weight_b

    def age_at(self, length: Floats) -> Floats:
        """When fish reach `length`: never (inf) from L∞ up, and always (-inf) at zero."""
        with np.errstate(divide="ignore"):
            age = self.t0 - np.log(np.maximum(1 - length / self.linf, 0)) / self.k
        return np.where(length > 0, age, -np.inf)


@dataclass(frozen=True)
class Life:
    """What one fish is and does at each age, with no fishing."""

    ages: Floats
    group_share: Floats  # of recruits, (group, 1)
    size: Size
    length: Floats  # mm, at spawning
    weight: Floats  # g, at spawning
    mature: Floats
    spawning: Floats  # share that joins the run
    eggs: Floats  # per fish alive, of either sex, spawning or not
    natural: Floats  # M, per year
    young_survival: Floats  # from six months to age 1; leading axes only
    old_age: int
    trophy_length: float | None

    @property
    def survival(self) -> Floats:
        return np.exp(-self.natural)

    def with_maturity_times(self, factor: Floats) -> Self:
        """The share mature at each age multiplied by `factor`, up to all of them."""
        mature = np.minimum(self.mature * per_fish(factor), 1)
        gain = ratio(mature, self.mature)
        return replace(self, mature=mature, spawning=self.spawning * gain, eggs=self.eggs * gain)


def life_history(
    scenario: Scenario, varied: Mapping[str, ArrayLike] | None = None, groups: int = GROWTH_GROUPS
) -> Life:
    """The scenario's life history. `varied` replaces values, by key, with arrays along leading axes.

    A varied by-age list keeps age as its last axis.
    """

    def value(key: str) -> Floats:
        return floats(varied[key] if varied and key in varied else value_of(scenario, key))

    def each(key: str) -> Floats:
        return per_fish(value(key))

    ages = np.arange(1.0, scenario.stock.max_age + 1)
    multiple, share = growth_groups(value("growth.cv"), groups)
    linf = each("growth.linf") * multiple[..., None]
    size = Size(linf, each("growth.k"), each("growth.t0"), each("weight.a"), each("weight.b"))
    length = size.length_at(ages)
    weight = size.weight_at(length)

    if scenario.maturity.by_age is None:
        mature = logistic(length, each("maturity.l50"), each("maturity.l95"))
    else:
        mature = _carried_on(value("maturity.by_age"), ages.size)
    after_first = np.cumsum(mature > 0, axis=-1) > 1  # an age with none mature has none to skip
    spawning = mature * np.where(after_first, each("maturity.repeat_spawning"), 1)
    # Without a length-fecundity relation, a gram of female stands for an egg.
    fecundity = each("fecundity.a") * length ** each("fecundity.b") if scenario.fecundity else weight

    natural = each("mortality.natural") * np.ones(ages.size)
    if listed := len(scenario.mortality.by_age):
        natural = np.where(ages <= listed, _carried_on(value("mortality.by_age"), ages.size), natural)

    return Life(
        ages=ages,
        group_share=share[:, None],
        size=size,
        length=length,
        weight=weight,
        mature=mature,
        spawning=spawning,
        eggs=spawning * each("stock.female_share") * fecundity,
        natural=natural,
        young_survival=np.exp(-value("mortality.young_of_year") / 2),
        old_age=scenario.stock.old_from,
        trophy_length=scenario.stock.trophy_length,
    )


def _carried_on(by_age: Floats, age_count: int) -> Floats:
    return by_age[..., None, np.minimum(np.arange(age_count), by_age.shape[-1] - 1)]
