"""An estimate with its uncertainty, and the fits that several analyses share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from .common import Floats, floats

Z95 = 1.959963984540054
HALF_CHI_SQUARE_95 = Z95**2 / 2


@dataclass(frozen=True)
class Estimate:
    """With its standard error and 95% interval."""

    estimate: float
    se: float
    low: float
    high: float

    def interval(self, shown: Callable[[float], str]) -> str:
        return f"{shown(self.low)} to {shown(self.high)}"

    def about(self, value: float) -> "Estimate":
        """The same spread for another middle value, which the interval is stretched to hold."""
        return Estimate(value, self.se, min(self.low, value), max(self.high, value))

    @classmethod
    def normal(cls, value: float, se: float, spread: float = Z95) -> Self:
        return cls(float(value), float(se), float(value - spread * se), float(value + spread * se))

    @classmethod
    def positive(cls, value: float, se: float) -> Self:
        """With the interval taken on the log scale."""
        factor = np.exp(min(Z95 * se / value, 30)) if value > 0 else 1.0
        return cls(float(value), float(se), float(value / factor), float(value * factor))

    @classmethod
    def share(cls, value: float, se: float) -> Self:
        """With the interval taken on the logit scale."""
        odds = np.exp(min(Z95 * se / (value * (1 - value)), 30)) if 0 < value < 1 else 1.0
        low, high = (value / (value + (1 - value) * factor) for factor in (odds, 1 / odds))
        return cls(float(value), float(se), float(low), float(high))

    @classmethod
    def resampled(cls, value: float, draws: Floats) -> Self:
        low, high = np.quantile(draws, [0.025, 0.975])
        return cls(float(value), float(draws.std(ddof=1)), float(low), float(high))


@dataclass(frozen=True)
class Fan:
    """Many simulated paths, year by year, as a few quantiles and a few whole paths."""

    LEVELS: ClassVar = (0.05, 0.25, 0.5, 0.75, 0.95)
    quantiles: Floats  # (level, year)
    singles: Floats  # (path, year)

    @classmethod
    def of(cls, paths: Floats) -> Self:
        """`paths` is shaped (year, path)."""
        ranks = np.round(floats(cls.LEVELS) * (paths.shape[1] - 1)).astype(int)
        return cls(np.sort(paths, axis=1)[:, ranks].T, paths[:, :3].T.copy())


def student(degrees: float) -> float:
    """The multiple of a standard error that gives a 95% interval."""
    from scipy.special import stdtrit

    return float(stdtrit(degrees, 0.975))


def chi_square_p(statistic: float, degrees: float) -> float:
    from scipy.special import chdtrc

    return float(chdtrc(degrees, max(statistic, 0)))


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: Estimate
    covariance: Floats  # of intercept and slope
    r_squared: float

    def at(self, x: ArrayLike) -> Floats:
        return self.intercept + self.slope.estimate * floats(x)


def straight_line(x: Floats, y: Floats, weights: Floats, observations: float) -> Line:
    """Weighted least squares. `observations` sets the degrees of freedom, since a weight may or may not be a count."""
    mean_x, mean_y = np.average(x, weights=weights), np.average(y, weights=weights)
    across, up = x - mean_x, y - mean_y
    spread, total = weights @ across**2, weights @ up**2
    slope = weights @ (across * up) / spread
    residual = weights @ (up - slope * across) ** 2
    variance = residual / (observations - 2)
    covariance = variance / spread * np.array([[spread / weights.sum() + mean_x**2, -mean_x], [-mean_x, 1]])
    estimate = Estimate.normal(float(slope), np.sqrt(covariance[1, 1]), student(observations - 2))
    fit = 1 - residual / total if total > 0 else 0.0
    return Line(float(mean_y - slope * mean_x), estimate, covariance, float(fit))


def quantiles(values: Floats, weights: Floats, shares: ArrayLike) -> Floats:
    return np.quantile(values, floats(shares), weights=weights, method="inverted_cdf")
