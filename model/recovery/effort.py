"""How much a life stage must improve, or may be harmed, for a given growth (Vélez-Espino and Koops's method)."""

from dataclasses import dataclass

import numpy as np

from ..common import floats
from ..scenario.case import VitalRates
from ..statistics import Z95
from .matrix import STAGES, Matrix
from .random_matrices import log_spread


@dataclass(frozen=True)
class Effort:
    """Changes are shares of the present rates; harm is negative. None is a change that nothing can make."""

    approximate: float | None  # by elasticities
    exact: float | None
    low: float | None  # approximate, over 95% of random matrices' elasticities
    high: float | None
    maximum_scope: float | None  # until some survival is 1; None for eggs
    plausible_scope: float | None  # until some rate is at its upper 95% bound; None with no variation

    @property
    def needs_survival_above_1(self) -> bool:
        return self.maximum_scope is not None and (self.exact or self.approximate or 0) > self.maximum_scope


def _exact(median: Matrix, stage: str, target: float) -> float | None:
    def growth(log_factor: float) -> float:
        return median.times(stage, float(np.exp(log_factor))).growth

    low, high = -30.0, 30.0
    if not growth(low) < target < growth(high):
        return None
    for _ in range(36):
        middle = (low + high) / 2
        low, high = (middle, high) if growth(middle) < target else (low, middle)
    return float(np.expm1((low + high) / 2))


def efforts(rates: VitalRates, median: Matrix, drawn: Matrix, target: float) -> dict[str, Effort]:
    def by_elasticity(growth: float, elasticity: float) -> float | None:
        return (target - growth) / (growth * elasticity) if elasticity > 1e-12 else None

    original, found = Matrix.of(rates), {}
    survival_top = original.survival * np.exp(Z95 * log_spread(rates.survival, rates.survival_sd))
    eggs_top = original.fertility * np.exp(Z95 * log_spread(rates.fecundity, rates.fecundity_sd))
    for stage in STAGES:
        own = median.survivals_of(stage) & (median.survival > 0)
        laying = (median.fertility > 0) & (stage in ("fecundity", "all"))
        room = np.append(
            np.minimum(survival_top, 1)[own] / median.survival[own], eggs_top[laying] / median.fertility[laying]
        )
        varies = np.any(survival_top[own] > original.survival[own]) or np.any(
            eggs_top[laying] > original.fertility[laying]
        )
        ends = [
            by_elasticity(drawn.growth, each)
            for each in floats(np.quantile(drawn.elasticity(stage), [0.975, 0.025])).tolist()
        ]
        found[stage] = Effort(
            by_elasticity(median.growth, float(median.elasticity(stage))),
            _exact(median, stage, target),
            ends[0],
            ends[1],
            float(1 / median.survival[own].max() - 1) if own.any() else None,
            max(float(room.min()) - 1, 0.0) if varies else None,
        )
    return found
