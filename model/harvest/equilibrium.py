"""Where a lake settles under a fixed way of fishing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..common import Floats, floats
from .fishing import Fishing, fate_of
from .lake import Lake, total
from .population import Population
from .season import Season
from .settling import settled


@dataclass(frozen=True)
class Equilibrium:
    """With closed years, each value is the average over one round of open and closed years."""

    lake: Lake
    per_recruit: Lake
    spr: Floats  # eggs per recruit, fished over unfished
    compensation: Floats  # the stock collapses at 1 or less
    fishing: Fishing  # holding `kept_share`
    kept_share: Floats  # of the legal-size fish caught
    _catch_per_trip: Callable[[], Floats]

    @cached_property
    def catch_per_trip(self) -> Floats:
        """Legal-size fish caught on a trip in an open year; zero where the scenario gives no catch on a trip."""
        return self._catch_per_trip()


def equilibrium(
    population: Population, fishing: Fishing, *, quick: bool = False, season: Season | None = None
) -> Equilibrium:
    """At `fishing.f`; `reference.settled_f` gives the rate for a quota. `quick` is as for `Season.quick_fate`.

    A `season` for the same life and limits saves building it again.
    """
    season, trips = season or population.seasons.of(fishing), population.trips.suited_to(fishing)
    kept = trips.kept_in_the_long_run(season, fishing)
    fate = (season.quick_fate if quick else season.fate)(fishing.f, kept)
    lake, per_recruit, compensation = settled(population.life, population.curve, fate, fishing.closed_one_year_in)
    spr = per_recruit.eggs / population.eggs_per_recruit
    on_a_trip = partial(trips.catch_in_the_long_run, season, fishing, kept)
    return Equilibrium(lake, per_recruit, spr, compensation, replace(fishing, kept_share=kept), kept, on_a_trip)


def cycle_years(population: Population, lake: Lake) -> float | None:
    """The period of the swings if one lake's equilibrium is unstable; None if it is stable.

    A small change in recruits returns, a years later, multiplied by the curve's elasticity and by age a's
    share of the eggs. It grows if that renewal equation has a root outside the unit circle.
    """
    elasticity = float(population.curve.elasticity(lake.eggs))
    if elasticity >= -1:
        return None
    eggs = (lake.numbers * lake.life.eggs - lake.exposed * lake.fate.eggs_lost).sum(axis=0)
    roots = np.roots(np.append(1, -elasticity * eggs / eggs.sum()))
    largest = roots[np.abs(roots).argmax()]
    return float(2 * np.pi / abs(np.angle(largest))) if abs(largest) > 1 else None


def reaching_trophy(lake: Lake, fishing: Fishing) -> Floats:
    """How many fish a year grow to the trophy length; zero without one."""
    life = lake.life
    until = life.size.age_at(floats(life.trophy_length or np.inf)) - life.ages
    moment = np.clip(until, 0, 1)
    this_year = (until > 0) & (until <= 1)
    fished = fate_of(life, fishing, moment).survival
    spared = np.exp(-life.natural * moment)
    as_recruits = (until <= 0) & (life.ages == 1)
    reached = total(lake.exposed, (fished - spared) * this_year) + total(
        lake.numbers, spared * (this_year | as_recruits)
    )
    return lake.scale * reached
