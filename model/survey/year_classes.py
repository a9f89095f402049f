"""Does the strength of year classes match an index of their recruitment? The test of Yule et al. (2008)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from ..common import Floats, InputError, floats

MOST_EXACT = 8
MOST_YEAR_CLASSES = 100
SAMPLED = 50_000


@dataclass(frozen=True)
class PermutationTest:
    difference: float  # the mean absolute relative difference between the shares
    shuffled: Floats
    exact: bool

    @property
    def share_smaller(self) -> float:
        return float(np.mean(self.shuffled < self.difference - 1e-12))

    @property
    def p(self) -> float:
        """The share of orders that match as well or better. A sample counts the observed order too."""
        as_good = np.count_nonzero(self.shuffled <= self.difference + 1e-12)
        return float(as_good + (not self.exact)) / (self.shuffled.size + (not self.exact))


def permutation_test(observed: Sequence[float], index: Sequence[float]) -> PermutationTest:
    """Both are made into shares, and 0.01 is added to each expected share, as in the study."""
    if len(observed) != len(index) or not 3 <= len(index) <= MOST_YEAR_CLASSES:
        raise InputError(
            f"There are {len(observed)} numbers of fish and {len(index)} values of the index. Give one of each for "
            f"3 to {MOST_YEAR_CLASSES} year classes, in the same order."
        )
    found, expected = floats(observed), floats(index)
    for name, values in (("numbers of fish", found), ("values of the index", expected)):
        if not (np.all((values >= 0) & (values < 1e18)) and values.any()):
            raise InputError(f"The {name} must be 0 or more, and not all 0.")
    found, expected = found / found.sum(), expected / expected.sum() + 0.01
    exact = found.size <= MOST_EXACT
    if exact:
        orders = np.fromiter(permutations(found), (float, found.size), math.factorial(found.size))
    else:
        orders = np.random.default_rng(0).permuted(np.tile(found, (SAMPLED, 1)), axis=1)
    return PermutationTest(
        float(np.mean(np.abs(found - expected) / expected)),
        np.mean(np.abs(orders - expected) / expected, axis=1),
        exact,
    )
