"""A region's fished lakes beside its unfished ones, pooled by age as Begley et al. (2018) pooled theirs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common import Floats, NoFit, floats
from ..survey.comparisons import kolmogorov_p
from .region import Finding

_SHUFFLES = 4000


@dataclass(frozen=True)
class Contrast:
    """Each pair is the unfished lakes', then the fished lakes'. Every lake counts alike."""

    lakes: tuple[int, int]
    shares: Floats  # (group, age)
    total_mortality: tuple[float, float]
    distance: float  # Kolmogorov-Smirnov's D
    p_by_fish: float  # which takes every aged fish as independent
    p_by_lake: float  # from shuffling whole lakes between the groups


def contrast(unfished: Sequence[Finding], fished: Sequence[Finding]) -> Contrast:
    groups = [[each for each in group if each.ages.any() and each.total_mortality] for group in (unfished, fished)]
    if not all(groups):
        raise NoFit(
            "This needs aged fish from both fished and unfished lakes. Mark the unfished in the table of lakes."
        )
    every = [*groups[0], *groups[1]]
    oldest = max(int(np.flatnonzero(each.ages)[-1]) for each in every) + 1
    shares = floats([np.pad(each.ages, (0, oldest))[:oldest] for each in every])
    is_unfished = np.arange(len(every)) < len(groups[0])
    weights = is_unfished / len(groups[0]) - ~is_unfished / len(groups[1])
    shuffled = np.random.default_rng(0).permuted(np.tile(weights, (_SHUFFLES, 1)), axis=1)
    distance, by_chance = (np.abs(each @ shares.cumsum(axis=1)).max(axis=-1) for each in (weights, shuffled))
    first, second = (
        float(np.median([each.total_mortality.estimate for each in group if each.total_mortality])) for group in groups
    )
    return Contrast(
        (len(groups[0]), len(groups[1])),
        floats([shares[is_unfished].mean(axis=0), shares[~is_unfished].mean(axis=0)]),
        (first, second),
        float(distance),
        kolmogorov_p(float(distance), 1 / sum(1 / sum(each.aged for each in group) for group in groups)),
        float((np.sum(by_chance >= distance - 1e-12) + 1) / (_SHUFFLES + 1)),
    )
