"""What the finder asks of a rule, across the lakes that might be the real one."""

import numpy as np

from ..harvest.analysis import Analysis
from ..harvest.equilibrium import equilibrium
from ..harvest.plausible import SURELY_NOT, Plausible
from ..harvest.reference import SPR_LIMIT, SPR_TARGET
from ..harvest.updates import keeping_recruitment
from ..scenario.biology import STUNTED_CROWDING
from ..scenario.changes import changed
from ..scenario.fishery import Fishery
from ..scenario.goals import Goals
from ..scenario.scenario import Scenario
from .grid import Measures

USUAL_SPREAD = 0.1  # Hordyk et al. (2016)
USUAL_RELEASE_MORTALITY = 0.078  # the median of 252 estimates (Hühn and Arlinghaus)
GOAL_MET_IN = 0.8  # of the lakes


def goals_of(analysis: Analysis) -> Goals:
    """The scenario's goals, without those that it gives no way to measure.

    With none, a stunted lake aims at big fish, unless it has a survey's advice to follow.
    """
    scenario = analysis.scenario
    measurable = {
        "share_large": scenario.stock.trophy_length,
        "catch_per_trip": scenario.anglers and scenario.anglers.catch_per_trip,
        "share_preferred": len(scenario.stock.size_classes or ()) > 2,
        "spr": analysis.population.breeds,
    }
    is_stunted = scenario.growth.crowding >= STUNTED_CROWDING and not scenario.assessed
    usual = Goals(aim="big-fish" if is_stunted else "catch")
    return (scenario.goals or usual).model_copy(update={goal: None for goal, can in measurable.items() if not can})


def left_out(scenario: Scenario) -> dict[str, float]:
    """Usual values for what the scenario sets to nothing, as no real lake does. A survey's lakes stay as they are."""
    if scenario.assessed and scenario.assessed.holds_for(scenario):
        return {}
    usual = {} if scenario.growth.cv else {"growth.cv": USUAL_SPREAD}
    return usual | (
        {} if scenario.fishery.release_mortality else {"fishery.release_mortality": USUAL_RELEASE_MORTALITY}
    )


def realistic(scenario: Scenario) -> Scenario:
    missing = left_out(scenario)
    return changed(scenario, keeping_recruitment(scenario) | missing) if missing else scenario


def floors(goals: Goals, breeds: bool = True) -> dict[str, float]:
    """The least of each measure in the likeliest lake.

    With no goal for SPR, a rule must still not overfish a lake in which fish breed.
    """
    return ({"spr": SPR_TARGET} if goals.spr is None and breeds else {}) | goals.stated


class Judge:
    """`lakes` are those of `realistic(today.scenario)`."""

    def __init__(self, today: Analysis, lakes: Plausible, goals: Goals) -> None:
        self.today, self.lakes, self.goals = today, lakes, goals
        self.floors = floors(goals, today.population.breeds)
        self.aim = "big_fish" if goals.aim == "big-fish" else "yield_kg"  # among the `Measures`
        self._known: dict[Fishery, Measures] = {}

    def own(self, fishery: Fishery) -> Fishery:
        """The rule in the scenario's own fishery, as the other pages will show it."""
        return fishery.model_copy(update={"release_mortality": self.today.scenario.fishery.release_mortality})

    def measures(self, fishery: Fishery) -> Measures:
        """One value for each lake."""
        rule = fishery.model_copy(update={"release_mortality": self.lakes.scenario.fishery.release_mortality})
        if rule not in self._known:
            population = self.lakes.population
            state = equilibrium(population, self.lakes.fishing(rule), quick=bool(population.crowding))
            on_a_trip = "catch_per_trip" in self.goals.stated
            self._known[rule] = Measures.of(state, self.lakes.scenario.stock.size_classes, on_a_trip)
        return self._known[rule]

    def catch_kg(self, fishery: Fishery) -> float:
        return float(self.measures(fishery).yield_kg.mean())

    def aimed_at(self, fishery: Fishery) -> float:
        """The mean catch, or the mean number of big fish."""
        return float(getattr(self.measures(fishery), self.aim).mean())

    def shortfalls(self, fishery: Fishery) -> dict[str, float]:
        """For each measure that falls short, the multiple by which it must rise."""
        found, as_given = self.measures(fishery), None
        if self.lakes.scenario != self.today.scenario:
            as_given = Measures.of(self.today.under(self.own(fishery)).state, self.today.scenario.stock.size_classes)
        reached = {}
        for goal, least in self.floors.items():
            values = np.sort(getattr(found, goal))
            if goal in self.goals.stated:
                reached[goal] = values[round((1 - GOAL_MET_IN) * values.size)] / least
            else:  # as `safe.is_safe`
                reached[goal] = min(np.median(values) / least, values[int(SURELY_NOT * values.size)] / SPR_LIMIT)
            if as_given:
                reached[goal] = min(reached[goal], getattr(as_given, goal) / least)
        return {goal: 1 / max(float(share), 0.25) for goal, share in reached.items() if share < 1}
