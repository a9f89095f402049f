"""Fish growing past the gear during a part of the year, at the points where a year-round catch is summed.

Mortality, maturity and recruitment play no part in it, so the latest are kept while one of those sliders moves.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..common import Floats, floats, logistic
from .life import Size

# Three-point Gauss-Legendre quadrature on [0, 1].
NODE_GAP = np.sqrt(0.15)
NODES = (0.5 - NODE_GAP, 0.5, 0.5 + NODE_GAP)
_NODE_WEIGHTS = (5 / 18, 8 / 18, 5 / 18)
# Gear selectivity changes as fish grow, so each stretch of the year is cut into this many steps.
_GEAR_STEPS = 6
_MOST_KEPT, _MOST_FISH_KEPT = 16, 70_000  # each growth group of each age in each lake counts one, and takes 600 bytes


class Step(NamedTuple):
    """Lists have an entry for each node."""

    lengths: list[Floats]
    selected: list[Any]  # by the gear, times the node's weight
    years: Floats  # that a fish which is present spends fully exposed to F


@dataclass(frozen=True)
class Growing:
    """From `first` to `last`, which are fractions of the year."""

    size: Size
    ages: Floats
    first: Floats
    last: Floats
    gear: Any

    @cached_property
    def span(self) -> Floats:
        """Of one step."""
        return (self.last - self.first) / (_GEAR_STEPS if self.gear else 1)

    @cached_property
    def steps(self) -> list[Step]:
        found = []
        for step in range(_GEAR_STEPS if self.gear else 1):
            lengths = [self.size.length_at(self.ages + self.first + (step + node) * self.span) for node in NODES]
            selected = [
                weight * logistic(length, *self.gear) if self.gear else weight
                for weight, length in zip(_NODE_WEIGHTS, lengths, strict=True)
            ]
            found.append(Step(lengths, selected, sum(selected) * self.span))
        return found

    @cached_property
    def years(self) -> Floats:
        return floats(sum(step.years for step in self.steps)) if self.gear else self.span

    @cached_property
    def sizes(self) -> list[tuple[list[Floats], list[Floats]]]:
        """For each step, the grams and the millimetres selected at each node."""
        return [
            (
                [each * self.size.weight_at(length) for each, length in zip(step.selected, step.lengths, strict=True)],
                [each * length for each, length in zip(step.selected, step.lengths, strict=True)],
            )
            for step in self.steps
        ]


_kept: dict[Hashable, tuple[int, Growing]] = {}  # replaced whole, so that threads need no lock


def growing(size: Size, ages: Floats, first: Floats, last: Floats, gear: Any) -> Growing:
    global _kept
    new = Growing(size, ages, first, last, gear)
    arrays = [floats(each) for each in (*vars(size).values(), ages, first, last, *(gear or ()))]
    fish = np.broadcast(*arrays).size
    if not gear or fish > _MOST_FISH_KEPT // 3:
        return new
    key = tuple((each.shape, each.tobytes()) for each in arrays)
    others = dict(_kept)
    latest = others.pop(key, (fish, new))
    while len(others) >= _MOST_KEPT or fish + sum(count for count, _ in others.values()) > _MOST_FISH_KEPT:
        del others[next(iter(others))]
    _kept = others | {key: latest}
    return latest[1]
