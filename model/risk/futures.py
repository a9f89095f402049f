"""One set of random futures, which every rule meets alike."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from ..common import Flags, Floats, InputError, Progress, Whole, ratio, unwatched
from ..harvest.analysis import Analysis
from ..harvest.fishing import Fishing
from ..harvest.lake import total
from ..harvest.population import Population, population_of
from ..harvest.projection import year_by_year
from ..harvest.updates import keeping_recruitment
from ..regulations.compare import lake_today
from ..scenario.changes import changed
from ..scenario.fishery import Fishery
from ..scenario.risk import Risk
from .draws import SOURCES, draw

_CELLS_AT_ONCE = 25_000
MOST_WORK = 1e9  # fish groups followed for a year, for one rule


@dataclass(frozen=True)
class Paths:
    """Shaped (year, future)."""

    share: Floats  # spawners, as a share of that future's unfished lake in the long run
    catch_kg: Floats


def failures(share: Floats, risk: Risk) -> Flags:
    """The futures that fall below the line, or that start there and stay too long."""
    below = share < risk.threshold
    from_the_start = np.logical_and.accumulate(below, axis=0)
    return (below & ~from_the_start).any(axis=0) | from_the_start[min(risk.grace_years, len(share) - 1)]


def _effort(fishing: Fishing) -> float:
    """Roughly how much more a year costs under this rule than under a plain one."""
    if fishing.quota_kg is None:
        return 1
    stretches = 1 + 2 * bool(fishing.slot) + bool(fishing.min_length) + bool(fishing.max_length)
    return 50 * stretches * (6 if fishing.gear else 1) if fishing.year_round else 6


class Futures:
    def __init__(self, today: Analysis, active: Collection[str] = tuple(SOURCES)) -> None:
        self.today, self.risk = today, today.scenario.risk
        self._draws = draw(today.scenario, today.population, active)
        self._scenario = changed(today.scenario, keeping_recruitment(today.scenario))
        # Every future starts as depleted, age by age, as the scenario's own lake.
        from_today = self.risk.start == "today"
        self._depletion = ratio(lake_today(today), today.unfished.fish) if from_today else np.ones(1)
        self._cells = today.population.life.length.size

    def require_affordable(self, fishing: Fishing) -> None:
        each = self._cells * self.risk.years * _effort(fishing)
        if each * self.risk.futures > MOST_WORK:
            raise InputError(
                f"With this many ages and growth groups{', and a quota' * (fishing.quota_kg is not None)}, the limit "
                f"for {self.risk.years} years is {int(MOST_WORK // each):,} futures. Lower risk.futures or risk.years."
            )

    def _batches(self) -> Iterator[tuple[Whole, Population]]:
        for other in (False, True):
            futures = np.flatnonzero(self._draws.other_curve == other)
            step = max(_CELLS_AT_ONCE // self._cells, 8)
            for chosen in (futures[start : start + step] for start in range(0, futures.size, step)):
                try:
                    population = population_of(
                        self._scenario, {key: each[chosen] for key, each in self._draws.values.items()}
                    )
                except InputError:
                    raise InputError(
                        "In some futures no fish lives to spawn. Narrow the ranges of growth or mortality."
                    ) from None
                kind = "ricker" if population.curve.kind == "beverton-holt" else "beverton-holt"
                yield chosen, population.with_curve(kind) if other else population

    def under(self, fishing: Fishing, progress: Progress = unwatched) -> Paths:
        self.require_affordable(fishing)
        shape, done = (self.risk.years, self.risk.futures), 0
        share, catch = np.empty(shape), np.zeros(shape)
        for chosen, population in self._batches():
            start, luck = population.unfished.fish * self._depletion, self._draws.luck.of(chosen)
            for index, year in enumerate(year_by_year(population, fishing, self.risk.years, start, luck=luck)):
                share[index, chosen] = total(year.numbers, population.life.spawning) / population.unfished.spawners
                catch[index, chosen] = year.yield_kg
            done += chosen.size
            progress(done / self.risk.futures)
        return Paths(share, catch)

    def chance_of_failure(self, fishing: Fishing, progress: Progress = unwatched) -> float:
        return float(failures(self.under(fishing, progress).share, self.risk).mean())

    def is_safe(self, fishery: Fishery) -> bool:
        return self.chance_of_failure(Fishing.of(fishery)) <= self.risk.tolerance
