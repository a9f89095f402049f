"""The post-breeding Leslie matrix, through its characteristic equation (Caswell 2001).

Σ l·f·λ^−age = 1 has one positive root, which is the largest real eigenvalue even for a fish that spawns only once.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..common import Flags, Floats, floats
from ..scenario.case import Gains, VitalRates

STAGES = {
    "juvenile": "Juvenile survival",
    "adult": "Adult survival",
    "all_survival": "Survival at every age",
    "fecundity": "Eggs",
    "all": "Survival and eggs",
}
_ADULT_SHARE = 0.1  # of the highest share mature
_TINY = 1e-300


@dataclass(frozen=True)
class Matrix:
    """Age, from 1, is the first axis; a second holds many matrices."""

    survival: Floats  # from the age before
    fertility: Floats  # young for each fish that reaches the age
    adult_age: int

    @classmethod
    def of(cls, rates: VitalRates) -> Self:
        mature = floats(rates.mature)
        fertility = floats(rates.fecundity) * mature * rates.female_share
        spawning = mature * (fertility > 0) * (np.cumprod(floats(rates.survival) > 0))
        return cls(floats(rates.survival), fertility, int(np.argmax(spawning >= _ADULT_SHARE * spawning.max())) + 1)

    @property
    def ages(self) -> Floats:
        return np.arange(1.0, len(self.survival) + 1).reshape(-1, *[1] * (self.survival.ndim - 1))

    def survivals_of(self, stage: str) -> Flags:
        """Juveniles are fish up to the first age at which they spawn."""
        young = self.ages <= self.adult_age
        return (
            young if stage == "juvenile" else ~young if stage == "adult" else np.full(young.shape, stage != "fecundity")
        )

    def times(self, stage: str, factor: float) -> Self:
        """With no cap on survival."""
        fertility = self.fertility * (factor if stage in ("fecundity", "all") else 1)
        return replace(
            self, survival=self.survival * np.where(self.survivals_of(stage), factor, 1), fertility=fertility
        )

    def with_gains(self, gains: Gains) -> Self:
        """With no cap on survival."""
        return (
            self.times("juvenile", 1 + gains.juvenile)
            .times("adult", 1 + gains.adult)
            .times("fecundity", 1 + gains.fecundity)
        )

    def capped(self) -> Self:
        return replace(self, survival=np.minimum(self.survival, 1))

    @cached_property
    def _log_young(self) -> Floats:
        """Of the young that one egg will have at each age."""
        with np.errstate(divide="ignore"):
            young = np.cumsum(np.log(self.survival), axis=0) + np.log(self.fertility)
        return np.where(np.isfinite(young).any(axis=0), young, np.log(_TINY))

    def _shares(self, growth: Floats) -> tuple[Floats, Floats]:
        terms = self._log_young - self.ages * growth
        top = terms.max(axis=0)
        parts = np.exp(terms - top)
        return parts / parts.sum(axis=0), top + np.log(parts.sum(axis=0))

    @cached_property
    def log_growth(self) -> Floats:
        """Newton's method on the equation's logarithm, which is convex and falling, so it cannot fail."""
        growth = np.zeros(self.survival.shape[1:])
        for _ in range(60):
            shares, excess = self._shares(growth)
            growth = growth + excess / (shares * self.ages).sum(axis=0)
            if np.abs(excess).max() < 1e-7:
                break
        return growth

    @property
    def growth(self) -> float:
        """λ; of many matrices, the geometric mean."""
        return float(np.exp(self.log_growth.mean()))

    @cached_property
    def fertility_elasticity(self) -> Floats:
        """Also that of eggs, and of the share mature."""
        shares = self._shares(self.log_growth)[0]
        return shares / (shares * self.ages).sum(axis=0)

    @property
    def survival_elasticity(self) -> Floats:
        return np.cumsum(self.fertility_elasticity[::-1], axis=0)[::-1]

    def elasticity(self, stage: str) -> Floats:
        eggs = self.fertility_elasticity.sum(axis=0) * (stage in ("fecundity", "all"))
        return (self.survival_elasticity * self.survivals_of(stage)).sum(axis=0) + eggs

    @property
    def generation_years(self) -> float:
        """The mean age at which a year class lays its eggs."""
        return float(self._shares(floats(0))[0] @ self.ages)

    @property
    def stable_ages(self) -> Floats:
        """Shares from age 0, just after spawning."""
        with np.errstate(divide="ignore"):
            logs = np.append(0, np.cumsum(np.log(self.survival)) - self.ages * self.log_growth)
        numbers = np.exp(logs - logs.max())
        return numbers / numbers.sum()
