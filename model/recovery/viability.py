"""The minimum viable population, and the habitat that a population needs."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, NoFit, Progress, floats, unwatched
from ..scenario.case import Assessment, VitalRates
from .matrix import Matrix
from .random_matrices import Variation, steadying_scale, with_mortality_times
from .runs import RISK_YEARS, log_adults

TRIALS = 10
_RUNS_IN_A_TRIAL = 5000
_NUDGE = 0.01
_MOST_RISK, _LEAST_RISK = 0.1, 0.001  # the report's bounds: threatened, and the strictest criterion in use
_SQUARE_METRES_IN_A_HECTARE = 10_000


@dataclass(frozen=True)
class Viable:
    adults: float
    low: float  # the range over the trials
    high: float
    nudged: tuple[float, float]  # with 1% less, and 1% more, mortality than holds the population steady
    sizes: Floats
    risks: Floats  # of extinction within 100 years, at each size
    balanced: tuple[float, float] | None  # adults, and their risk; None where the futures hardly differ


def cost_balanced(scale: float, power: float) -> float:
    """For a risk of scale × adults^−power: the size at which one more adult lowers it by as much as one does, on
    average, between the sizes for the most and the least risk.
    """
    fewest, most = ((scale / risk) ** (1 / power) for risk in (_MOST_RISK, _LEAST_RISK))
    return float((scale * power * (most - fewest) / (_MOST_RISK - _LEAST_RISK)) ** (1 / (power + 1)))


def balanced_size(low_points: Floats, threshold: float) -> tuple[float, float] | None:
    """By a power curve through the simulated risks. `low_points` are logs of each run's lowest share of its start."""
    risks = np.geomspace(_LEAST_RISK, _MOST_RISK, 21)
    log_sizes = -np.quantile(low_points, risks)
    if not 0.1 < np.ptp(log_sizes) < 40 or log_sizes.max() > 60:
        return None
    middle = log_sizes.mean()  # sizes are counted from here, to keep the curve's scale within a float
    slope, intercept = np.polyfit(log_sizes - middle, np.log(risks), 1)
    log_size = middle + np.log(cost_balanced(np.exp(intercept), -slope))
    return threshold * float(np.exp(log_size)), float(np.mean(low_points <= -log_size))


def minimum_viable(rates: VitalRates, settings: Assessment, progress: Progress = unwatched) -> Viable:
    """For the population once steadied. The model is linear, so each run's lowest point serves every starting size."""
    median, lows, nudged = Matrix.of(rates), [], []
    short = settings.model_copy(update={"years": RISK_YEARS, "runs": min(settings.runs, _RUNS_IN_A_TRIAL)})

    def lowest(variation: Variation, scale: float, trial: int) -> Floats:
        steady = with_mortality_times(median, scale)
        rng = np.random.default_rng([settings.seed, 2, trial])
        return floats(log_adults(steady, variation.around(steady), short, rng).min(axis=0))

    def size(low_points: Floats) -> float:
        return settings.threshold * float(np.exp(min(-np.quantile(low_points, settings.viable_risk), 60)))

    for trial in range(TRIALS):
        variation = Variation.of(rates, np.random.default_rng([settings.seed, 3, trial]))
        scale = steadying_scale(median, variation)
        lows.append(lowest(variation, scale, trial))
        if trial == 0:
            nudged = [size(lowest(variation, scale * (1 + by), 0)) / size(lows[0]) for by in (-_NUDGE, _NUDGE)]
        progress((trial + 1) / TRIALS)
    every, each = np.sort(np.concatenate(lows)), list(map(size, lows))
    adults = size(every)
    sizes = np.geomspace(1.05 * settings.threshold, 10 * adults, 60)
    risks = np.searchsorted(every, np.log(settings.threshold / sizes), side="right") / every.size
    ends = adults * nudged[0], adults * nudged[1]
    return Viable(adults, min(each), max(each), ends, sizes, floats(risks), balanced_size(every, settings.threshold))


@dataclass(frozen=True)
class Habitat:
    """For each adult of the steadied population, with the young that go with it."""

    by_size_ha: float | None  # None with no lengths
    by_density_ha: float | None  # None with no observed density

    @property
    def hectares(self) -> float:
        return self.by_density_ha or self.by_size_ha or 0.0


def habitat(rates: VitalRates, variation: Variation, density: float | None) -> Habitat:
    """Space per fish is exp(−13.28)·length^2.904 m² in rivers (Randall et al. 1995), at each age's middle length."""
    if not any(rates.length_mm):
        if density is None:
            raise NoFit("The habitat needed takes a length for each age, or an observed density of adults.")
        return Habitat(None, 1 / density)
    median = Matrix.of(rates)
    shares = with_mortality_times(median, steadying_scale(median, variation)).stable_ages
    lengths = np.append(rates.hatch_length_mm, rates.length_mm)
    steps = np.maximum(np.diff(lengths), 1e-9)
    ends = np.append(lengths, lengths[-1] + steps[-1] * min(steps[-1] / steps[-2:][0], 1))  # growth goes on slowing
    area = shares * np.exp(-13.28) * np.sqrt(ends[1:] * ends[:-1]) ** 2.904 / _SQUARE_METRES_IN_A_HECTARE
    area /= shares[median.adult_age :].sum()
    return Habitat(float(area.sum()), density and float(area[: median.adult_age].sum()) + 1 / density)
