"""What a bag limit does on the scenario's lake, beside its other rules."""

from dataclasses import dataclass, replace

import numpy as np

from ..common import Floats, floats
from ..harvest.analysis import Analysis
from ..harvest.bags import filling_the_bag
from ..harvest.equilibrium import equilibrium
from ..scenario.anglers import USUAL_CLUMPING

ROUND_BAGS = (50, 30, 25, 20, 15, 10, 8, 6, 5, 4, 3, 2, 1)


@dataclass(frozen=True)
class BagEffects:
    """In the long run, with an entry for each bag. No bag is inf."""

    bags: Floats
    full: Floats  # the share of trips that fill the bag
    put_back: Floats  # the share that it takes away, of the fish that anglers would keep
    catch_per_trip: Floats
    fish_kept: Floats
    yield_kg: Floats
    spr: Floats


def bag_effects(analysis: Analysis, bags: list[float]) -> BagEffects:
    """The scenario must give a catch on a trip."""
    population, anglers = analysis.population, analysis.population.anglers
    state = equilibrium(population, replace(analysis.fishing.at(analysis.f), bag_limit=floats(bags)))
    catch, willing = state.catch_per_trip, 1 - anglers.voluntary_release
    full = [
        filling_the_bag(each, anglers.clumping or USUAL_CLUMPING, int(bag), anglers.voluntary_release)
        if bag < np.inf
        else 0
        for each, bag in zip(catch.tolist(), bags, strict=True)
    ]
    put_back = np.maximum(1 - state.kept_share / willing, 0) if willing else 0 * catch
    return BagEffects(floats(bags), floats(full), put_back, catch, state.lake.catch, state.lake.yield_kg, state.spr)


def bags_worth_trying(analysis: Analysis) -> list[int]:
    """Round bags under today's, from the largest."""
    today = analysis.scenario.fishery.bag_limit
    return (
        [bag for bag in ROUND_BAGS if today is None or bag < today]
        if analysis.population.anglers.catch_per_trip
        else []
    )
