"""Everything that is said about one population under one set of gains, computed when first asked for."""

from collections.abc import Container
from functools import cached_property

import numpy as np

from ..common import Floats, NoFit, Progress, attempt, unwatched
from ..scenario.case import NO_ACTION, YOUR_GAINS, Assessment, Case, Gains, VitalRates
from .effort import Effort, efforts
from .matrix import Matrix
from .random_matrices import Variation
from .runs import Prospects, log_adults, prospects
from .viability import Habitat, habitat


class Outlook:
    """Every set of gains meets the same random years. The matrices are not kept, so that a cached one stays small."""

    def __init__(self, rates: VitalRates, settings: Assessment, gains: Gains, progress: Progress = unwatched) -> None:
        self.rates, self.settings, self.gains = rates, settings, gains
        self._uncapped = Matrix.of(rates).with_gains(gains)
        self.median = self._uncapped.capped()
        drawn = self._drawn()
        self.mean_growth = drawn.growth
        self.growth_interval: tuple[float, float] = tuple(
            np.exp(np.quantile(drawn.log_growth, [0.025, 0.975])).tolist()
        )
        rng = np.random.default_rng([settings.seed, 1])
        self.prospects: Prospects = prospects(log_adults(self.median, drawn, settings, rng, progress), settings)

    def _variation(self) -> Variation:
        return Variation.of(self.rates, np.random.default_rng([self.settings.seed, 0]))

    def _drawn(self) -> Matrix:
        return self._variation().around(self.median)

    @property
    def survival_was_capped(self) -> bool:
        return bool(np.any(self._uncapped.survival > 1))

    @property
    def varies(self) -> bool:
        return any((*self.rates.survival_sd, *self.rates.fecundity_sd, *self.rates.mature_spread))

    @cached_property
    def random_elasticities(self) -> dict[str, Floats]:
        """Of "survival" and "fecundity": the mean and the ends of the 95% interval, shaped (3, age)."""
        drawn = self._drawn()
        each = {"survival": drawn.survival_elasticity, "fecundity": drawn.fertility_elasticity}
        return {
            name: np.vstack([values.mean(axis=1), np.quantile(values, [0.025, 0.975], axis=1)])
            for name, values in each.items()
        }

    @cached_property
    def to_steady(self) -> dict[str, Effort]:
        return efforts(self.rates, self.median, self._drawn(), 1.0)

    @cached_property
    def to_target(self) -> dict[str, Effort]:
        target = self.settings.target
        return self.to_steady if target == 1 else efforts(self.rates, self.median, self._drawn(), target)

    @cached_property
    def habitat(self) -> Habitat | NoFit:
        return attempt(lambda: habitat(self.rates, self._variation(), self.settings.density))


def strategies_of(case: Case) -> dict[str, Gains]:
    """No action, the gains on the sliders if there are any, then the named strategies."""
    named = {each.name: Gains(**each.model_dump(exclude={"name"})) for each in case.strategies}
    return {NO_ACTION: Gains()} | ({YOUR_GAINS: case.gains} if case.gains != Gains() else {}) | named


def leading(strategies: Container[str]) -> str:
    """The one that the headline describes."""
    return YOUR_GAINS if YOUR_GAINS in strategies else NO_ACTION
