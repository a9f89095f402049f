"""How long and how heavy fish are, at any moment of their lives."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats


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

    def short_of_linf(self, ages: Floats, first: Floats) -> Floats:
        """At `first`, a fraction of the year in which fish have these `ages`."""
        return self.linf * np.exp(-self.k * (ages + first - self.t0))

    def weight_at(self, length: Floats) -> Floats:
        return self.weight_a * length**self.weight_b

    def age_at(self, length: Floats) -> Floats:
        """When fish reach `length`: never (inf) from L∞ up, and always (-inf) at zero."""
        with np.errstate(divide="ignore"):
            age = self.t0 - np.log(np.maximum(1 - length / self.linf, 0)) / self.k
        return np.where(length > 0, age, -np.inf)


@dataclass(frozen=True)
class YearsGrowth(Size):
    """One year's growth of fish that begin it at the lengths `start`, each toward a `linf` that is no shorter."""

    ages: Floats
    start: Floats  # below zero for a fish younger than t0
    to_grow: Floats  # linf less start

    def length_after(self, years: Floats | float) -> Floats:
        """Below zero for a fish younger than t0."""
        return self.linf - self.to_grow * np.exp(-self.k * years)

    def length_at(self, age: Floats) -> Floats:
        return np.maximum(self.length_after(age - self.ages), 0)

    def short_of_linf(self, ages: Floats, first: Floats) -> Floats:
        return self.to_grow * np.exp(-self.k * first)

    def age_at(self, length: Floats) -> Floats:
        """-inf for a length that fish have already."""
        with np.errstate(divide="ignore", invalid="ignore"):
            age = self.ages + np.log(self.to_grow / (self.linf - length)) / self.k
        return np.where(length <= np.maximum(self.start, 0), -np.inf, np.where(length < self.linf, age, np.inf))
