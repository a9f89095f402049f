"""A scenario's lake as many equally likely ones, and what a rule does across them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..common import Floats, Whole, floats
from ..scenario.changes import catch_seen_under, changed
from ..scenario.fishery import HIGHEST_F, Fishery
from ..scenario.scenario import Scenario
from ..statistics import Estimate
from .equilibrium import equilibrium
from .fishing import Fishing
from .life import GROWTH_GROUPS, per_fish
from .population import population_of
from .reference import SPR_LIMIT
from .updates import keeping_recruitment

OVERFISHED, NOT_OVERFISHED, CANNOT_TELL = "overfished", "not overfished", "cannot tell"
SURELY_OVERFISHED, SURELY_NOT = 0.8, 0.1  # chances that SPR is under the limit
# Fish grow through a year-round limit one by one, so few groups give the same answer. A pulse needs them all.
FEW_GROUPS = 7


def status_at(chance_overfished: float) -> str:
    if chance_overfished >= SURELY_OVERFISHED:
        return OVERFISHED
    return NOT_OVERFISHED if chance_overfished <= SURELY_NOT else CANNOT_TELL


@dataclass(frozen=True)
class Judged:
    """One rule in the long run. The last axis is the lake."""

    spr: Floats
    catch_kg: Floats
    spawners: Floats  # as a share of that lake's when unfished

    @property
    def chance_overfished(self) -> float:
        return float(np.mean(self.spr < SPR_LIMIT))

    @property
    def spr_range(self) -> Estimate:
        return middle_and_range(self.spr)


def middle_and_range(draws: Floats) -> Estimate:
    low, middle, high = np.quantile(draws, [0.025, 0.5, 0.975], method="hazen")
    return Estimate(float(middle), float(draws.std()), float(low), float(high))


class Plausible:
    """`values` replace the scenario's, by key. Each lake's F and gear are these multiples of a fishery's."""

    def __init__(self, scenario: Scenario, values: Mapping[str, Floats], f_times: Floats, gear_times: Floats) -> None:
        self.scenario, self.values = scenario, dict(values)
        l50, l95 = scenario.maturity.l50, scenario.maturity.l95
        if l50 and l95 and "maturity.l50" in values:
            self.values.setdefault("maturity.l95", values["maturity.l50"] * l95 / l50)
        self.count = len(next(iter(values.values())))
        self.f_times, self.gear_times = (np.broadcast_to(each, self.count) for each in (f_times, gear_times))
        groups = FEW_GROUPS if scenario.fishery.timing == "year-round" else GROWTH_GROUPS
        population = population_of(changed(scenario, keeping_recruitment(scenario)), self.values, groups)
        # Each lake gives the stated catch on a trip at its own F.
        seen = catch_seen_under(scenario)
        self.population = replace(population, seen_under=replace(self.fishing(seen), quota_kg=seen.quota_kg))

    @classmethod
    def assessed(cls, scenario: Scenario) -> Self | None:
        """The lakes that a survey left possible, if the scenario still holds them."""
        found = scenario.assessed
        if found is None or not found.holds_for(scenario):
            return None
        values = {key: each for key, each in found.unpacked().items() if not key.startswith("fishery.")}
        return cls(scenario, values, found.multiples("fishery.f"), found.multiples("fishery.sl50")) if values else None

    def only(self, chosen: Whole) -> "Plausible":
        values = {key: each[chosen] for key, each in self.values.items()}
        return Plausible(self.scenario, values, self.f_times[chosen], self.gear_times[chosen])

    def fishing(self, fishery: Fishery) -> Fishing:
        """At the fishery's F, in place of any quota."""
        plain = Fishing.of(fishery)
        gear: Any = plain.gear and tuple(per_fish(length * self.gear_times) for length in plain.gear)
        return replace(plain.at(np.minimum(fishery.f * self.f_times, HIGHEST_F)), gear=gear)

    def under(self, fishery: Fishery) -> Judged:
        return self.fished(self.fishing(fishery))

    def fished(self, fishing: Fishing) -> Judged:
        """`fishing` may have more leading axes before the lakes'."""
        state = equilibrium(self.population, fishing)
        return Judged(state.spr, state.lake.yield_kg, floats(state.lake.spawners / self.population.unfished.spawners))
