"""A lake followed year by year."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..common import Flags, Floats, Whole, floats, ratio
from ..scenario.fishery import HIGHEST_F
from .fishing import Fishing, fate_of
from .lake import Lake, total
from .life import Life, per_fish
from .population import Population

RECOVERED = 0.9  # of the unfished lake
RECOVERY_HORIZON = 200  # years after fishing stops


@dataclass(frozen=True)
class Trajectory:
    """Year is the first axis. Year 1 is the starting lake, counted before its first harvest."""

    lake: Lake
    f: Floats

    def totals(self) -> "Totals":
        lake = self.lake
        return Totals(self.f, lake.spawners, lake.old_spawners, lake.eggs, lake.biomass_kg, lake.yield_kg)


@dataclass(frozen=True)
class Totals:
    """A trajectory without its ages, and so small enough to keep in a cache."""

    f: Floats
    spawners: Floats
    old_spawners: Floats
    eggs: Floats
    biomass_kg: Floats
    yield_kg: Floats


@dataclass(frozen=True)
class Luck:
    """What chance does to a batch of lakes. Arrays are shaped (year, lake)."""

    recruits: Floats  # multiplies those that hatch in the year
    spared: Floats  # the share of all fish that outlives any die-off
    misses: Floats  # the multiples of its target that a year's F, or quota, can be
    miss: Whole  # which of them

    def of(self, lakes: Whole) -> "Luck":
        return Luck(self.recruits[:, lakes], self.spared[:, lakes], self.misses, self.miss[:, lakes])


class Year(NamedTuple):
    numbers: Floats  # at spawning, before the harvest
    f: ArrayLike
    landed_g: Floats  # for each fish


def open_years(fishing: Fishing, years: int, stop_year: int | None = None) -> Flags:
    year = np.arange(1, years + 1)
    return (year < (stop_year or years + 1)) & (year % (fishing.closed_one_year_in or years + 1) != 0)


def year_by_year(
    population: Population,
    fishing: Fishing,
    years: int,
    start: Floats,
    *,
    stop_year: int | None = None,
    luck: Luck | None = None,
) -> Iterator[Year]:
    """The one loop that every projection runs. `start` has the leading axes of the result."""
    life, curve, now = population.life, population.curve, start

    def effects(f: ArrayLike) -> list[Floats]:
        fate = fate_of(life, fishing.at(f))
        return [fate.survival, life.eggs - fate.eggs_lost, fate.landed_g]

    closed, by_miss = [life.survival, life.eggs, np.zeros(life.length.shape)], None
    if luck and luck.misses.size > 1 and fishing.quota_kg is None and np.any(fishing.f):
        every = effects(floats(fishing.f) * luck.misses[:, None])
        by_miss = [np.broadcast_to(each, (luck.misses.size, *start.shape)) for each in every]
    usual, lakes = effects(fishing.f), np.arange(len(start))
    for index, is_open in enumerate(open_years(fishing, years, stop_year).tolist()):
        miss = luck.misses[luck.miss[index]] if luck else 1.0
        f, acting = (floats(fishing.f) * miss, usual) if is_open else (floats(0), closed)
        if is_open and fishing.quota_kg is not None:
            f = _f_landing(life, fishing, now, fishing.quota_kg * miss)
            acting = effects(f)
        elif is_open and luck and by_miss:
            acting = [each[luck.miss[index], lakes] for each in by_miss]
        survival, eggs, landed_g = acting
        yield Year(now, f, landed_g)
        following, recruits = np.empty(start.shape), curve.recruits(total(now, eggs))
        np.multiply(now[..., :-1], survival[..., :-1], out=following[..., 1:])
        following[..., 0] = (recruits * luck.recruits[index] if luck else recruits)[..., None] * life.group_share[:, 0]
        if luck and (struck := np.flatnonzero(luck.spared[index] < 1)).size:
            following[struck] *= per_fish(luck.spared[index, struck])
        now = following


def project(
    population: Population, fishing: Fishing, years: int, *, start: Floats | None = None, stop_year: int | None = None
) -> Trajectory:
    """Follow one lake from `start`, or from the unfished state. `stop_year` is the first year with no fishing."""
    first = population.unfished.fish if start is None else start
    numbers, rates, _ = zip(*year_by_year(population, fishing, years, first, stop_year=stop_year), strict=True)
    counted, f, life = np.array(numbers), floats(rates), population.life
    fate = fate_of(life, fishing if fishing.quota_kg is None else fishing.at(f))
    return Trajectory(Lake(life, fate, counted, counted * per_fish(open_years(fishing, years, stop_year))), f)


def _f_landing(life: Life, fishing: Fishing, numbers: Floats, quota_kg: Floats | float) -> Floats:
    """The F that lands the quota from these fish this year, or the highest F where none can.

    False position (the Illinois variant) on 1 − exp(−F), in which a pulse fishery's catch is a straight line.
    """

    def landed(share: Floats) -> Floats:
        return total(numbers, fate_of(life, fishing.at(-np.log1p(-share))).landed_g) / 1000

    shape = numbers.shape[:-2]
    older, newer = np.zeros(shape), np.full(shape, -np.expm1(-HIGHEST_F))
    most = landed(newer)
    wanted = np.minimum(quota_kg, most)
    older_gap, newer_gap = -wanted, most - wanted
    for _ in range(60):
        if np.all(np.abs(newer_gap) <= 1e-10 * most):
            break
        share = np.maximum(newer - newer_gap * ratio(newer - older, newer_gap - older_gap), 0)
        gap = landed(share) - wanted
        crossed = gap * newer_gap < 0
        older, older_gap = np.where(crossed, newer, older), np.where(crossed, newer_gap, older_gap / 2)
        newer, newer_gap = share, gap
    return np.where(quota_kg > most, HIGHEST_F, np.where(quota_kg, -np.log1p(-newer), 0.0))


def first_shortfall(years: Totals, quota_kg: float | None) -> int | None:
    """The first year in which one lake cannot supply its quota."""
    if quota_kg is None:
        return None
    short = (years.f > 0) & (years.yield_kg < quota_kg * (1 - 1e-6))
    return int(short.argmax()) + 1 if short.any() else None


def years_to_recover(series: Floats, unfished: float, stop_year: int) -> int | None:
    """Years from the stop until `series` is back at 90% of `unfished` to stay; None if not within the horizon.

    `series` must run a lifetime past the horizon, so that a swing is not taken for recovery.
    """
    low = np.flatnonzero(series[stop_year - 1 :] < RECOVERED * unfished)
    years = int(low[-1]) + 1 if low.size else 0
    return years if years <= RECOVERY_HORIZON else None
