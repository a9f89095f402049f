"""Published yardsticks against which a survey is read."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats


@dataclass(frozen=True)
class StandardWeight:
    """log10 g = intercept + slope·log10 mm + quadratic·(log10 mm)², for fish from `least_length` mm."""

    intercept: float
    slope: float
    quadratic: float
    least_length: float
    source: str

    def at(self, length: Floats) -> Floats:
        log = np.log10(length)
        return 10 ** (self.intercept + self.slope * log + self.quadratic * log**2)


@dataclass(frozen=True)
class GrowthPercentiles:
    """Length at capture, in mm, at each age among the lakes of one region."""

    region: str
    ages: tuple[float, ...]
    lakes: tuple[float, ...]
    p10: tuple[float, ...]
    p25: tuple[float, ...]
    p50: tuple[float, ...]
    p75: tuple[float, ...]
    p90: tuple[float, ...]
    source: str


@dataclass(frozen=True)
class Benchmark:
    """One size class's percent of the catch, or its relative weight, among surveys with one gear and kind of water."""

    gear: str
    water: str
    metric: str
    size_class: str
    surveys: int
    mean: float
    percentiles: tuple[float, ...]  # 5, 25, 50, 75 and 95, where published
    source: str
