"""Fish growing past the gear during a part of the year, at the points where a year-round catch is summed.

Mortality, maturity and recruitment play no part in it, so the latest are kept while one of those sliders moves.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..common import Floats, floats, logistic
from .size import Size

# Three-point Gauss-Legendre quadrature on [0, 1].
NODE_GAP = np.sqrt(0.15)
NODES = (0.5 - NODE_GAP, 0.5, 0.5 + NODE_GAP)
_NODE_WEIGHTS = (5 / 18, 8 / 18, 5 / 18)
# The share of each node's part in the sum that has come by each node (Gauss collocation).
_ROOT = np.sqrt(15)
COME_BY_NODE = (
    (0.5, 0.5 - 0.15 * _ROOT, 0.5 - 0.12 * _ROOT),
    (0.5 + 0.15 * _ROOT, 0.5, 0.5 - 0.15 * _ROOT),
    (0.5 + 0.12 * _ROOT, 0.5 + 0.15 * _ROOT, 0.5),
)
# Gear selectivity changes as fish grow, so each stretch of the year is cut into this many steps.
GEAR_STEPS = 6
_LOGITS_IN_A_STEP = 4  # of the gear's selectivity, over which three nodes still sum it to within 0.1%
_MOST_CACHED, _MOST_FISH_CACHED = (
    16,
    70_000,
)  # each growth group of each age in each lake counts one, and takes 600 bytes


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
    step_count: int

    @cached_property
    def span(self) -> Floats:
        """Of one step."""
        return (self.last - self.first) / self.step_count

    @cached_property
    def steps(self) -> list[Step]:
        size, found = self.size, list[Step]()
        # What is left to grow falls by the same factor in every step, which spares most of the exponentials.
        short = size.short_of_linf(self.ages, self.first)
        by_node = [np.exp(-size.k * node * self.span) for node in NODES]
        for _ in range(self.step_count):
            short = short * (by_node[0] * by_node[-1]) if found else short  # the outer nodes add up to a whole step
            lengths = [np.maximum(size.linf - short * each, 0) for each in by_node]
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


_cached: dict[Hashable, tuple[int, Growing]] = {}  # replaced whole, so that threads need no lock


def fewest_steps(size: Size, gear: Any) -> int:
    """Enough for a year's survival and its quick catch, from how fast fish grow past the gear."""
    if not gear:
        return 1
    logits = np.log(19) * size.k * (size.linf - gear[0]) / (gear[1] - gear[0])
    return int(np.clip(np.ceil(logits.mean() / _LOGITS_IN_A_STEP), 1, GEAR_STEPS))


def growing(size: Size, ages: Floats, first: Floats, last: Floats, gear: Any, steps: int | None = None) -> Growing:
    """Given `steps`, it is for one passing use, and is not kept."""
    global _cached
    new = Growing(size, ages, first, last, gear, steps or (GEAR_STEPS if gear else 1))
    if steps:
        return new
    arrays = [floats(each) for each in (*vars(size).values(), ages, first, last, *(gear or ()))]
    fish = np.broadcast(*arrays).size
    if not gear or fish > _MOST_FISH_CACHED // 3:
        return new
    key = tuple((each.shape, each.tobytes()) for each in arrays)
    others = dict(_cached)
    latest = others.pop(key, (fish, new))
    while len(others) >= _MOST_CACHED or fish + sum(count for count, _ in others.values()) > _MOST_FISH_CACHED:
        del others[next(iter(others))]
    _cached = others | {key: latest}
    return latest[1]
