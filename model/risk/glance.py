"""Whether the risk may be too high, from a few rough futures that are quick enough for a slider."""

from dataclasses import replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from ..common import InputError
from ..harvest.analysis import Analysis
from ..harvest.equilibrium import equilibrium
from ..harvest.fishing import season_of
from ..harvest.lake import total
from ..harvest.projection import Luck, year_by_year
from ..harvest.trips import kept_as_seen
from ..scenario.risk import Risk
from .draws import PLAUSIBLE_LAKES, SOURCES, inputs, luck, surveyed, with_futures
from .futures import risk_in

_FUTURES, _GROUPS = 40, 3
_SURELY_CLOSE = 1.25  # times the danger line
_ROUGH = 1.08  # how far so rough a lake can overstate the spawners
_MARGIN = 0.7  # standard deviations of a future's lowest point, for so few futures and so rough a lake


@lru_cache(maxsize=8)
def _luck(risk: Risk) -> Luck:
    return luck(risk, SOURCES.keys() - {"harvest"})


def may_be_too_risky(today: Analysis) -> bool:
    """It errs toward yes. A quota takes a larger share of a smaller stock, so it always may be."""
    count = PLAUSIBLE_LAKES if surveyed(today.scenario) else _FUTURES  # a survey's lakes are in no even order
    scenario, risk, anglers = with_futures(today.scenario, count), today.scenario.risk, today.population.anglers
    left = float(today.fished.spawners / today.unfished.spawners)
    if left < _SURELY_CLOSE * risk.threshold or today.fishing.quota_kg:
        return True
    if today.fishing.bag_limit is not None:  # anglers keep the share that they would at the line
        anglers = anglers.model_copy(update={"catch_per_trip": (today.catch_per_trip or 0) * risk.threshold / left})
    try:
        lakes = inputs(scenario, today.population).lakes(scenario, groups=_GROUPS)
    except InputError:
        return True
    kept, population = kept_as_seen(anglers, today.fishing.bag_limit), lakes.population
    fishing = replace(lakes.varied(today.fishing.at(today.f)), bag_limit=None, kept_share=kept)
    season = season_of(population.life, fishing)
    start = equilibrium(population, fishing, season=season).lake.fish
    years = year_by_year(population, fishing, risk.years, start, luck=_luck(scenario.risk), season=season)
    share = total(np.array([year.numbers for year in years]), population.life.spawning) / population.unfished.spawners
    if risk.counts_years:
        return risk_in(share / _ROUGH, risk) > 0.6 * risk.tolerance
    lowest = share.min(axis=0)
    if lowest.min() <= 0:
        return True
    logs, deviations = np.log(lowest), NormalDist().inv_cdf(1 - max(risk.tolerance, 1e-4)) + _MARGIN
    return bool(logs.mean() - deviations * logs.std(ddof=1) < np.log(risk.threshold))
