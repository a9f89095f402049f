"""Vital rates worked out from a harvest scenario, or from growth and size-dependent mortality."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from ..common import Floats, InputError, floats, ratio
from ..harvest.analysis import Analysis
from ..harvest.equilibrium import equilibrium
from ..parameters import Parameter as P
from ..parameters import Table, validated
from ..scenario.case import Case, VitalRates
from ..scenario.scenario import PARAMETERS
from ..statistics import straight_line
from ..survey.catch_curves import log_line


def _rounded(values: Floats) -> list[float]:
    return [float(f"{value:.6g}") for value in values.tolist()]


def at_low_density(analysis: Analysis, fished: bool) -> Case:
    """The scenario's fish in a nearly empty lake, where the young are not crowded."""
    scenario, population = analysis.scenario, analysis.population
    if population.curve.kind == "constant":
        raise InputError(
            "Constant recruitment says nothing of how eggs survive in a nearly empty lake. On the Harvest page, choose "
            "the Beverton-Holt or Ricker curve first."
        )
    lake, life = equilibrium(population, analysis.fishing.at(analysis.f * fished)).per_recruit, population.life
    fish, spawners = lake.fish_by_age, lake.spawners_by_age
    eggs = np.maximum(lake.numbers * life.eggs - lake.exposed * lake.fate.eggs_lost, 0).sum(axis=0)
    first_year = float(population.curve.alpha * life.young_survival)
    survival = np.append(min(first_year, 1), np.minimum(ratio(fish[1:], fish[:-1]), 1))
    swings = np.sqrt(np.expm1(scenario.risk.recruitment_sd**2))
    rates = {
        "survival": _rounded(survival),
        "survival_sd": _rounded(survival * swings * (life.ages == 1)),
        "fecundity": _rounded(max(first_year, 1) * ratio(eggs, spawners * scenario.stock.female_share)),
        "mature": _rounded(np.minimum(ratio(spawners, fish), 1)),
        "length_mm": _rounded((life.length * life.group_share).sum(axis=0)),
        "female_share": scenario.stock.female_share,
    }
    way = "with today's fishing" if fished else "unfished"
    source = (
        "The harvest scenario at low density. Only first-year survival varies, by the swings assumed on the Risk page."
    )
    return validated(Case, {"name": f"{scenario.name[:150]}, {way}", "source": source, "vital_rates": rates})


class LifeHistory(Table):
    """Mortality falls with length, M = m0 / length (Lorenzen 2000). Give m0, or counts to fit it from."""

    linf: Annotated[float, PARAMETERS["growth.linf"]]
    k: Annotated[float, PARAMETERS["growth.k"]]
    t0: Annotated[
        float, P("Age at zero length, t₀", "Below 0, so that fish hatch with some length.", -20, -0.001, "years")
    ]
    max_age: Annotated[int, PARAMETERS["stock.max_age"]]
    mature_age: Annotated[
        int, P("Age at which half are mature", "All are mature a year later.", 1, 150, "years", "whole")
    ]
    eggs_a: Annotated[float, PARAMETERS["fecundity.a"]]
    eggs_b: Annotated[float, PARAMETERS["fecundity.b"]]
    m0: Annotated[
        float | None, P("Mortality at 1 mm, m0", "M at any length is this over the length in mm.", 0.01, 1e5, step=1)
    ] = None
    m0_se: Annotated[float, P("Standard error of m0", "It sets how much survival varies.", 0, 1e5, step=1)] = 0.0
    counts: Annotated[tuple[float, ...], P("Fish caught at each age", "To fit m0.", 0, 1e12, kind="list")] = ()
    first_age: Annotated[
        int, P("Age of the first count", "The first that the gear catches fully.", 0, 150, "years", "whole")
    ] = 1

    @model_validator(mode="after")
    def _one_mortality(self) -> Self:
        if (self.m0 is None) == (not self.counts):
            raise ValueError("Give either life_history.m0 or life_history.counts, and not both.")
        return self

    def length_at(self, ages: Floats) -> Floats:
        return -self.linf * np.expm1(-self.k * (ages - self.t0))

    def exposure(self, ages: Floats) -> Floats:
        """Summed M from age 0, for an m0 of 1, plus a constant."""
        return (np.log(self.length_at(ages)) + self.k * ages) / (self.k * self.linf)


def fitted_m0(life: LifeHistory) -> tuple[float, float]:
    """With its standard error, by the weighted catch curve against ln(length) + k·age."""
    counts = floats(life.counts)
    x, counts = life.exposure(life.first_age + np.flatnonzero(counts).astype(float)), counts[counts > 0]
    weights = np.maximum(log_line(x, counts).at(x), 0) if counts.size > 2 else np.zeros(1)
    if np.count_nonzero(weights) < 3:
        raise InputError("Fitting m0 needs more than one fish at each of three or more ages.")
    slope = straight_line(x, np.log(counts), weights, int(np.count_nonzero(weights))).slope
    if slope.estimate >= 0:
        raise InputError("The counts do not fall with age, so m0 cannot be fitted. Start at the commonest age.")
    return -slope.estimate, slope.se


def from_life_history(life: LifeHistory) -> VitalRates:
    m0, error = fitted_m0(life) if life.m0 is None else (life.m0, life.m0_se)
    ages = np.arange(life.max_age + 1.0)
    exposure, lengths = np.diff(life.exposure(ages)), life.length_at(ages)
    survival, mature = np.exp(-m0 * exposure), np.clip((ages[1:] - life.mature_age + 1) / 2, 0, 1)
    rates: dict[str, Any] = {
        "survival": _rounded(survival),
        "survival_sd": _rounded(survival * exposure * error),
        "fecundity": _rounded(life.eggs_a * lengths[1:] ** life.eggs_b * (mature > 0)),
        "mature": mature.tolist(),
        "mature_spread": (0.5 * (mature == 0.5)).tolist(),
        "length_mm": _rounded(lengths[1:]),
        "hatch_length_mm": min(max(round(float(lengths[0]), 2), 0.1), 1000),
    }
    return validated(VitalRates, rates)
