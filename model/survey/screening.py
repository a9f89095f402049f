"""Telling slips of the pen from unusual fish."""

import numpy as np

from ..common import Flags, Floats, Whole
from .sample import Sample, bin_of

_TOP_SHARE = 0.02
_FAR = 4.5  # robust standard deviations


def _after_gap(length: Floats, factor: float) -> float:
    """The length from which a few fish stand `factor` times above all the others; inf if none do."""
    ordered = np.sort(length[np.isfinite(length)])
    if ordered.size < 10:
        return np.inf
    top = ordered[-max(int(_TOP_SHARE * ordered.size), 2) - 1 :]
    gaps = np.flatnonzero(top[1:] > factor * top[:-1])
    return float(top[gaps[0] + 1]) if gaps.size else np.inf


def far_too_long(length: Floats, species: Whole) -> Flags:
    """Over a metre, and three times as long as the rest of their species: an extra digit. A lone adult is shorter."""
    wrong = np.zeros(length.size, dtype=bool)
    for kind in np.unique(species[length > 1000]):
        own = species == kind
        wrong |= own & (length > 1000) & (length >= _after_gap(length[own], 3))
    return wrong


def _outlying(residuals: Floats, least: float) -> Flags:
    centred = np.abs(residuals - np.median(residuals))
    return centred > max(_FAR * 1.4826 * np.median(centred), least)


def doubtful(sample: Sample) -> Flags:
    """Fish far from the others in length, in weight for their length, or in length for their age."""
    odd = sample.length >= _after_gap(np.where(sample.count > 0, sample.length, np.nan), 1.6)
    weighed = np.flatnonzero(sample.having("length", "weight"))
    if weighed.size >= 10:
        x, y = np.log(sample.length[weighed]), np.log(sample.weight[weighed])
        # A line through the medians of the outer thirds, which a wrong value cannot tilt.
        low, high = x <= np.quantile(x, 1 / 3), x >= np.quantile(x, 2 / 3)
        run = np.median(x[high]) - np.median(x[low])
        slope = (np.median(y[high]) - np.median(y[low])) / run if run > 0 else 3
        odd[weighed] |= _outlying(y - slope * x, np.log(1.6))
    aged = sample.having("length", "age") & ~sample.in_plus_group & ~sample.open_class
    ages = np.floor(sample.age)
    for age in np.unique(ages[aged]):
        own = np.flatnonzero(aged & (ages == age))
        if own.size >= 5:
            odd[own] |= _outlying(np.log(sample.length[own]), np.log(1.6))
    return odd


def looks_picked_by_length(sample: Sample) -> bool:
    """Whether every fish was aged, and more length classes hold the same full number than chance would give."""
    measured = sample.having("length")
    fish, flat = sample.count[measured].sum(), 0.0
    if not fish or sample.count[measured & sample.having("age")].sum() < 0.95 * fish:
        return False
    years = sample.year.codes if sample.year else np.zeros(measured.size, dtype=np.int64)
    for year in np.unique(years[measured]):
        own = measured & (years == year)
        tallies = (np.bincount(bin_of(sample.length[own], width), sample.count[own]) for width in (10, 20, 25, 25.4))
        if any(counts.max() >= 5 and np.sum(counts == counts.max()) >= 4 for counts in tallies):
            flat += sample.count[own].sum()
    return bool(flat > 0.3 * fish)
