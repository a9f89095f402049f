"""Measured fish. Each row is one fish or a tally of like fish; NaN is a value that was not taken."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..common import Flags, Floats, Labels, Whole
from ..figures import MM_PER_INCH


@dataclass(frozen=True)
class Sample:
    rows: Whole  # as the spreadsheet numbers them
    count: Floats
    length: Floats  # mm
    weight: Floats  # g
    age: Floats
    plus: Flags  # the age was written with a plus
    open_class: Flags  # the length was written as "under" or "over" a value
    mature: Floats
    eggs: Floats
    effort: Floats
    sex: Labels | None = None
    year: Labels | None = None
    length_step: float = 1.0  # mm in the unit in which the fish were measured
    class_width: float | None = None  # mm, where lengths are the middles of classes
    are_rates: bool = False  # the counts are catch per effort
    month: Floats | None = None  # of capture, 1 to 12

    def only(self, keep: Flags | Whole) -> Self:
        changed: dict[str, Any] = {}
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray | Labels):
                changed[field.name] = value.only(keep) if isinstance(value, Labels) else value[keep]
        return replace(self, **changed)

    def having(self, *names: str) -> Flags:
        return np.logical_and.reduce([self.count > 0, *(np.isfinite(getattr(self, name)) for name in names)])

    @property
    def has_data(self) -> Flags:
        return np.isfinite(self.length) | np.isfinite(self.age) | np.isfinite(self.weight)

    @property
    def fish(self) -> float:
        return float(self.count.sum())

    @cached_property
    def are_counts(self) -> bool:
        return not self.are_rates and bool(np.allclose(self.count, self.count.round(), rtol=0, atol=1e-6))

    @cached_property
    def plus_age(self) -> int | None:
        """The plus group's age, where only the oldest age has a plus. Elsewhere a plus is a part year's growth."""
        aged = np.isfinite(self.age)
        if not self.plus.any() or self.age[self.plus].min() < self.age[aged].max() or np.ptp(self.age[aged]) == 0:
            return None
        return int(self.age[self.plus][0])

    @property
    def in_plus_group(self) -> Flags:
        return self.age >= (np.inf if self.plus_age is None else self.plus_age)

    @cached_property
    def class_step(self) -> float | None:
        """The step to which the lengths were rounded, in mm."""
        steps = np.diff(np.unique(self.length[np.isfinite(self.length)]))
        if self.class_width or steps.size < 3:
            return self.class_width
        multiples = steps / steps.min()
        return round(float(steps.min()), 6) if np.allclose(multiples, multiples.round()) else None

    @property
    def usual_bin(self) -> float:
        """10 mm or an inch, or the step between the lengths where that is wider."""
        return max(MM_PER_INCH if self.length_step == MM_PER_INCH else 10.0, self.class_step or 0)


def bin_of(length: Floats, width: float) -> Whole:
    """Bins are closed on the left. The allowance keeps 12 inches, held in mm, out of the 11-inch bin."""
    return np.floor(length / width + 1e-9).astype(np.int64)
