"""Every picture of the Meeting page, worked out ahead: the lake at each share caught, year by year."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, floats, ratio
from ..scenario.fishery import HIGHEST_F
from .analysis import Analysis
from .equilibrium import equilibrium
from .fishing import f_removing
from .projection import year_by_year

_CLASSES = 4  # of young spawners, and of old ones


@dataclass(frozen=True)
class Frames:
    """Arrays are shaped (share caught, year, ...). Share goes by whole percent; the last year is the long run."""

    f: Floats
    spawners: Floats  # by class of age
    catch_kg: Floats
    unfished: Floats
    length: Floats  # the mean of each class, mm
    is_old: list[bool]


def frames(analysis: Analysis) -> Frames:
    """The scenario's length limits and closed years apply. The share caught takes the place of a quota."""
    population, life = analysis.population, analysis.population.life
    f = f_removing(np.arange(100) / 100, analysis.scenario.mortality.natural, analysis.fishing.year_round)
    fishing, unfished = analysis.fishing.at(f[f <= HIGHEST_F]), analysis.unfished.spawners_by_age
    classes = []
    for old in (False, True):
        ages = np.flatnonzero(((life.ages >= life.old_age) == old) & (unfished > 0))
        # Classes of about equal numbers, so that none is too rare to draw.
        part = (_CLASSES * (np.cumsum(unfished[ages]) - unfished[ages] / 2) / (unfished[ages].sum() or 1)).astype(int)
        classes += [(np.isin(np.arange(unfished.size), ages[part == each]), old) for each in np.unique(part)]
    member = floats([each for each, _ in classes]).T
    years = min(max(2 * analysis.scenario.stock.max_age, 20), 40)
    start = np.broadcast_to(analysis.unfished.fish, (np.size(fishing.f), *life.length.shape))
    spawners, catch = [], []
    for year in year_by_year(population, fishing, years, start):
        spawners.append((year.numbers * life.spawning).sum(axis=-2) @ member)
        catch.append(year.yield_kg)
    settled = equilibrium(population, fishing).lake
    lengths = (analysis.unfished.fish * life.spawning * life.length).sum(axis=0)
    return Frames(
        floats(fishing.f),
        np.stack([*spawners, settled.spawners_by_age @ member], axis=1),
        np.stack([*catch, settled.yield_kg], axis=1),
        unfished @ member,
        ratio(lengths @ member, unfished @ member),
        [old for _, old in classes],
    )
