"""Length and weight compared among groups: an analysis of covariance on logs (Zentner et al. 2023)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..common import Floats, NoFit, floats
from ..statistics import Estimate, straight_line, student
from .sample import Sample

FEWEST_WEIGHED = 10
MOST_GROUPS = 30


@dataclass(frozen=True)
class FTest:
    f: float
    df: tuple[int, int]
    p: float


@dataclass(frozen=True)
class WeighedGroup:
    name: str
    fish: int
    a: float
    b: Estimate
    weight: Estimate | None  # g, at the common length; None where the group has no fish so long or so short
    lengths: tuple[float, float]


@dataclass(frozen=True)
class WeightGroups:
    groups: list[WeighedGroup]
    length: float  # mm: the middle one of the groups' mean lengths
    slopes: FTest
    levels: FTest  # given one slope
    doubts: tuple[str, ...]


def _test(simpler: float, fuller: float, extra: int, left: int) -> FTest:
    from scipy.special import fdtrc

    f = max(simpler - fuller, 0) / extra / max(fuller / left, 1e-12)
    return FTest(float(f), (extra, left), float(fdtrc(extra, left, f)))


def _sums(x: Floats, y: Floats) -> Floats:
    """Of squares and products about the means."""
    return floats(np.cov(x, y)[[0, 0, 1], [0, 1, 1]] * (x.size - 1))


def _left_over(sums: Floats) -> float:
    return float(sums[2] - sums[1] ** 2 / sums[0])


def _group(name: str, x: Floats, y: Floats, at: float) -> WeighedGroup:
    line, point = straight_line(x, y, np.ones(x.size), x.size), floats([1, at])
    grams, error = float(np.exp(line.at(at))), float(np.sqrt(np.abs(point @ line.covariance @ point)))
    factor = float(np.exp(student(x.size - 2) * error))
    weight = Estimate(grams, grams * error, grams / factor, grams * factor) if x.min() <= at <= x.max() else None
    ends = float(np.exp(x).min()), float(np.exp(x).max())
    return WeighedGroup(name, x.size, float(np.exp(line.intercept)), line.slope, weight, ends)


def compare_weights(samples: Mapping[str, Sample]) -> WeightGroups:
    """Only fish that were weighed one by one count, since a tally hides their scatter."""
    logs = {}
    for name, each in samples.items():
        used = each.having("length", "weight") & ~each.open_class & (each.count == 1)
        if used.sum() >= FEWEST_WEIGHED and np.ptp(each.length[used]) > 0:
            logs[name] = np.log(each.length[used]), np.log(each.weight[used])
    if len(logs) < 2:
        raise NoFit(f"Comparing weights needs two groups with {FEWEST_WEIGHED} fish each, weighed and measured singly.")
    sums = floats([_sums(*each) for each in logs.values()])
    fish, count = sum(x.size for x, _ in logs.values()), len(logs)
    own, parallel = sum(map(_left_over, sums)), _left_over(sums.sum(axis=0))
    single = _left_over(_sums(*map(np.concatenate, zip(*logs.values(), strict=True))))
    at = float(np.median([x.mean() for x, _ in logs.values()]))
    groups, doubts = [_group(name, *each, at) for name, each in logs.items()], []
    if few := [name for name in samples if name not in logs]:
        doubts.append(f"Left out of the weights, with under {FEWEST_WEIGHED} weighed fish: {', '.join(few)}.")
    if any(each.weight is None for each in groups):
        doubts.append("The groups differ much in length, so a difference in weight may be one of size alone.")
    slopes, levels = (
        _test(parallel, own, count - 1, fish - 2 * count),
        _test(single, parallel, count - 1, fish - count - 1),
    )
    return WeightGroups(groups, float(np.exp(at)), slopes, levels, tuple(doubts))
