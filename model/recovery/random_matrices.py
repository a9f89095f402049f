"""Vital rates that vary from year to year."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..common import Floats, NoFit, floats, ratio
from ..scenario.case import VitalRates
from .matrix import Matrix

_CELLS = 120_000
_FEWEST = 4000


def log_spread(values: tuple[float, ...], sds: tuple[float, ...]) -> Floats:
    """σ of a lognormal rate whose coefficient of variation is its SD over its value."""
    return np.sqrt(np.log1p(np.minimum(ratio(sds or 0, values), 1e6) ** 2))


@dataclass(frozen=True)
class Variation:
    """Multiples of each rate, shaped (age, matrix), with a median of 1. So a gain moves the median and keeps σ."""

    survival: Floats
    fertility: Floats

    @classmethod
    def of(cls, rates: VitalRates, rng: np.random.Generator) -> Self:
        ages = len(rates.survival)
        shape = ages, max(_CELLS // ages, _FEWEST) // 2

        def mirrored(half: Floats) -> Floats:
            """Each draw with its opposite, which takes most of the noise out of a mean."""
            return np.hstack([half, -half])

        survival, eggs = (
            np.exp(log_spread(*pair)[:, None] * mirrored(rng.standard_normal(shape)))
            for pair in ((rates.survival, rates.survival_sd), (rates.fecundity, rates.fecundity_sd))
        )
        mature = floats(rates.mature)[:, None]
        drawn = np.clip(
            mature + floats(rates.mature_spread or (0,))[:, None] * mirrored(rng.uniform(-1, 1, shape)), 0, 1
        )
        return cls(survival, eggs * ratio(drawn, mature))

    def around(self, median: Matrix) -> Matrix:
        survival = median.survival[:, None] * self.survival
        return Matrix(survival, median.fertility[:, None] * self.fertility, median.adult_age).capped()


def with_mortality_times(median: Matrix, scale: float) -> Matrix:
    return replace(median, survival=np.where(median.survival > 0, median.survival**scale, 0))


def steadying_scale(median: Matrix, variation: Variation) -> float:
    """The multiple of every age's mortality at which the geometric mean λ is 1."""
    scale = 1.0
    mortality = -np.log(np.where(median.survival > 0, median.survival, 1))[:, None]
    for _ in range(40):
        drawn = variation.around(with_mortality_times(median, scale))
        gap = float(drawn.log_growth.mean())
        if abs(gap) < 1e-5:
            return scale
        slope = float((drawn.survival_elasticity * mortality * (drawn.survival < 1)).sum(axis=0).mean())
        if slope <= 0:
            break
        scale = min(max(scale + gap / slope, scale / 4), scale * 4)
    raise NoFit("No change in mortality would hold this population steady, so it has no viable size or steady ages.")
