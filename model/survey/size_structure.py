"""How large and how plump a sample's fish are, and how fast they grow, by published standards."""

from dataclasses import dataclass

import numpy as np

from ..common import Flags, Floats, NoFit, floats, ratio
from ..figures import figure
from ..messages import ours
from ..scenario.biology import SIZE_CLASSES
from ..statistics import Z95, Estimate, student
from .sample import Sample, bin_of
from .screening import looks_picked_by_length
from .standards import GrowthPercentiles, StandardWeight

FEWEST_STOCK_FISH = 40
_FEWEST_OF_AN_AGE = 3
_PLAUSIBLE_RELATIVE_WEIGHT = (60, 140)
ALLOWANCE = 1e-6  # mm, so that 8 inches held in mm reaches the 8-inch class


@dataclass(frozen=True)
class SizeStructure:
    classes: tuple[float, ...]  # mm, from stock length
    fish: Floats  # in each class, up to the next
    psd: dict[str, Estimate | float]  # percent, by class from quality; catch rates give no interval
    doubts: tuple[str, ...]


@dataclass(frozen=True)
class Mean:
    value: Estimate | float  # one fish gives no interval
    fish: float


@dataclass(frozen=True)
class RelativeWeight:
    overall: Mean
    by_class: dict[str, Mean]
    doubts: tuple[str, ...]


@dataclass(frozen=True)
class GrowthRank:
    ages: Floats
    lengths: Floats  # the mean of each age, mm
    fish: Floats
    percentile: float  # among the region's lakes, averaged over ages; held to the published 10 to 90


def middle(value: Estimate | float) -> float:
    return value.estimate if isinstance(value, Estimate) else value


def wilson(successes: float, trials: float) -> Estimate:
    """A percentage with Wilson's (1927) score interval, which holds at 0% and 100% too."""
    share, pull = successes / trials, Z95**2 / trials
    se = np.sqrt(share * (1 - share) / trials)
    centre, half = (share + pull / 2) / (1 + pull), Z95 * np.sqrt(se**2 + pull / (4 * trials)) / (1 + pull)
    return Estimate(
        *(round(100 * float(np.clip(each, 0, 1)), 10) for each in (share, se, centre - half, centre + half))
    )


def _class_of(sample: Sample, classes: tuple[float, ...]) -> np.ndarray:
    """Each row's place in `classes`; -1 is under stock length."""
    return np.searchsorted(classes, sample.length + ALLOWANCE, side="right") - 1


def size_structure(sample: Sample, classes: tuple[float, ...]) -> SizeStructure:
    """PSD: of the stock-length fish, the percentage that reach each larger class (Gabelhouse 1984)."""
    sample = sample.only(sample.having("length"))
    fish = floats(np.bincount(_class_of(sample, classes) + 1, sample.count, len(classes) + 1)[1:])
    reaching = np.cumsum(fish[::-1])[::-1].tolist()
    if not reaching[0]:
        raise NoFit(ours(f"No measured fish reaches stock length ({classes[0]:g} mm), so there is no PSD."))
    psd: dict[str, Estimate | float] = {
        name: wilson(count, reaching[0]) if sample.are_counts else 100 * count / reaching[0]
        for name, count in zip(SIZE_CLASSES[1:], reaching[1:], strict=False)
    }
    return SizeStructure(classes, fish, psd, tuple(_size_doubts(sample, classes, reaching[0])))


def _size_doubts(sample: Sample, classes: tuple[float, ...], stock_fish: float) -> list[str]:
    doubts = []
    if not sample.are_counts:
        doubts.append("The file holds catch rates and not counts of fish, so PSD has no interval.")
    elif stock_fish < FEWEST_STOCK_FISH:
        doubts.append(
            f"Only {figure(stock_fish)} fish of stock length were measured. PSD from fewer than {FEWEST_STOCK_FISH} "
            "is doubtful."
        )
    if sample.class_width:
        near = np.abs(sample.length[:, None] - floats(classes)) < sample.class_width / 2 - 1e-3
        if near.any() or sample.open_class.any():
            doubts.append(
                "The file's length groups do not all end where the size classes do. Each group is counted in the "
                "class of its middle, so PSD is rough."
            )
    if looks_picked_by_length(sample):
        doubts.append(
            "Every fish is aged, and many length bins hold the same number, as if they were picked by length for "
            "ageing. If so, PSD does not describe the catch: add the lengths of all the fish."
        )
    if len(classes) == len(SIZE_CLASSES) and sample.count[sample.length > 1.2 * classes[-1]].sum() > 0.1 * stock_fish:
        doubts.append("Many fish are far beyond trophy length. Check the species, and the unit of length.")
    return doubts


def _mean(values: Floats, sample: Sample, used: Flags) -> Mean:
    counts = sample.count[used]
    fish, mean = float(counts.sum()), float(np.average(values[used], weights=counts))
    if used.sum() < 2 or not sample.are_counts:
        return Mean(mean, fish)
    se = float(np.sqrt(counts @ (values[used] - mean) ** 2 / (fish - 1) / fish))
    return Mean(Estimate.normal(mean, se, student(fish - 1)), fish)


def relative_weight(sample: Sample, standard: StandardWeight, classes: tuple[float, ...]) -> RelativeWeight:
    """100 × weight over standard weight, averaged over the fish from the standard's least length."""
    sample = sample.only(sample.having("length", "weight") & (sample.length + ALLOWANCE >= standard.least_length))
    if not sample.fish:
        raise NoFit(
            ours(f"No fish of {standard.least_length:g} mm or more was weighed, so there is no relative weight.")
        )
    values, places = 100 * sample.weight / standard.at(sample.length), _class_of(sample, classes)
    overall = _mean(values, sample, np.ones(values.size, dtype=bool))
    by_class = {
        name: _mean(values, sample, places == place) for place, name in enumerate(SIZE_CLASSES) if place in places
    }
    doubts = []
    low, high = _PLAUSIBLE_RELATIVE_WEIGHT
    if not low <= middle(overall.value) <= high:
        doubts.append(
            f"A relative weight of {figure(middle(overall.value))} is unlikely. Check the species, and the units of "
            "length and weight."
        )
    elif abs(middle(overall.value) - np.median(values)) > 0.1 * np.median(values):
        doubts.append("A few fish with odd weights pull the mean relative weight. Check or drop the doubtful fish.")
    if "length" in standard.source or "50th" in standard.source:
        doubts.append(
            f"This standard weight is not of the usual kind (75th percentile, total length): {standard.source}."
        )
    return RelativeWeight(overall, by_class, tuple(doubts))


def growth_rank(sample: Sample, width: float, among: GrowthPercentiles) -> GrowthRank:
    """Mean length at each age, in which an aged fish stands for its length bin, ranked among a region's lakes."""
    sample = sample.only(sample.having("length"))
    bins, aged = bin_of(sample.length, width), np.isfinite(sample.age)
    stands_for = sample.count * ratio(np.bincount(bins, sample.count), np.bincount(bins, sample.count * aged))[bins]
    rows = []
    for place, age in enumerate(among.ages):
        own = (np.floor(sample.age) == age) & ~sample.in_plus_group
        if sample.count[own].sum() >= _FEWEST_OF_AN_AGE:
            length = np.average(sample.length[own], weights=stands_for[own])
            marks = [each[place] for each in (among.p10, among.p25, among.p50, among.p75, among.p90)]
            rows.append((age, length, sample.count[own].sum(), np.interp(length, marks, (10, 25, 50, 75, 90))))
    if not rows:
        raise NoFit(
            f"Growth can be compared at ages {among.ages[0]:g} to {among.ages[-1]:g}, and none of them has "
            f"{_FEWEST_OF_AN_AGE} fish with a length."
        )
    ages, lengths, fish, ranks = floats(rows).T
    return GrowthRank(ages, lengths, fish, float(ranks.mean()))
