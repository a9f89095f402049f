"""What many rules make of one lake, worked out ahead, so that a picture can follow a control."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..common import Floats, floats, ratio
from ..scenario.fishery import Fishery
from .equilibrium import equilibrium
from .fishing import Fishing
from .lake import Lake, total
from .population import Population
from .projection import year_by_year
from .reference import settled_f
from .sizes import share_reaching

_CLASS_SHARE = 0.15  # of the unfished adults, about, so that no class is too rare to draw


@dataclass(frozen=True)
class Classes:
    """The adults of the unfished lake, sorted into a few classes to draw, from the smallest."""

    member: Floats  # the share of each growth group and age in each class, (class, group, age)
    is_big: list[bool]
    unfished: Floats
    length: Floats  # the mean, mm
    big: Floats  # the share of each growth group and age that counts as big

    def counted(self, fish: Floats) -> Floats:
        return fish.reshape(*fish.shape[:-2], -1) @ self.member.reshape(len(self.member), -1).T


def classes_in(unfished: Lake, big_from: float | None) -> Classes:
    """Big fish are those of `big_from` mm or more, or without it the old spawners."""
    life, fish = unfished.life, unfished.fish
    big = np.ones(fish.shape) * floats(share_reaching(life, big_from) if big_from else life.ages >= life.old_age)
    members, is_big = [], []
    for among_big, adults in ((False, life.spawning * (1 - big)), (True, life.spawning * big)):
        by_age = (fish * adults).sum(axis=0)
        count = max(round(by_age.sum() / float(unfished.spawners) / _CLASS_SHARE), 1)
        part = np.minimum(count * ratio(np.cumsum(by_age) - by_age / 2, by_age.sum()), count - 1).astype(int)
        for each in np.unique(part[by_age > 0]):
            members.append(adults * (part == each))
            is_big.append(among_big)
    member = floats(members)
    numbers = total(member, fish)
    lengths = total(member, fish * life.length) / numbers
    return Classes(member, is_big, numbers, lengths, floats(big if big_from else big * life.spawning))


@dataclass(frozen=True)
class Frame:
    """One rule, in the long run unless said otherwise."""

    adults: Floats  # (year, class): each of the first years before its harvest, and then the long run
    first_years_kg: list[float]
    yield_kg: float
    fish_kept: float
    mean_length_mm: float
    big_fish: float
    spr: float
    collapsed: bool


def _together(rules: Sequence[Fishery]) -> Fishing:
    def each(values: list[Any], none: float) -> Any:
        return values[0] if len(set(values)) == 1 else floats([none if value is None else value for value in values])

    first = Fishing.of(rules[0])
    return replace(
        first,
        f=each([rule.f for rule in rules], 0),
        min_length=each([rule.min_length for rule in rules], 0),
        max_length=each([rule.max_length for rule in rules], np.inf),
        slot=first.slot and (first.slot[0], each([(rule.protected_slot or ())[1] for rule in rules], 0)),
        bag_limit=each([rule.bag_limit for rule in rules], np.inf),
    )


def frames(
    population: Population, rules: Sequence[Fishery], start: Floats, years: int, classes: Classes
) -> list[Frame]:
    """A frame for each rule, from the fish in `start`.

    The rules may differ in F, the minimum, the maximum, the end of the slot and the bag. A quota must come alone.
    """
    fishing, count = _together(rules), len(rules)
    season = population.seasons.of(fishing)
    lasting = fishing.at(settled_f(population, fishing)) if fishing.quota_kg is not None else fishing
    # The catch on a trip in full, as for one rule alone, so that a frame equals the other pages to the last digit.
    kept = replace(population.trips, quick=False).kept_in_the_long_run(season, lasting)
    state = equilibrium(population, replace(lasting, kept_share=kept), season=season)
    lake, adults, catches = state.lake, [], []
    first = start if count == 1 else np.broadcast_to(start, (count, *start.shape))
    for year in year_by_year(population, fishing, years, first, season=season):
        adults.append(classes.counted(year.numbers))
        catches.append(year.yield_kg)
    adults.append(np.broadcast_to(classes.counted(lake.fish), adults[0].shape))
    measures = (lake.yield_kg, lake.catch, lake.mean_length_harvested_mm, total(lake.fish, classes.big), state.spr)
    return [
        Frame(*row)
        for row in zip(
            np.stack(adults, axis=-2).reshape(count, years + 1, -1),
            np.stack(catches, axis=-1).reshape(count, years).tolist(),
            *(np.broadcast_to(each, count).tolist() for each in (*measures, state.compensation <= 1)),
            strict=True,
        )
    ]
