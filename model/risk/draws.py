"""The random numbers of the futures. Each source has its own stream, so that one can change and the rest stay."""

from collections.abc import Collection
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ..common import Flags, Floats, floats
from ..harvest.population import Population
from ..harvest.projection import Luck
from ..harvest.recruitment import steepness_from
from ..harvest.updates import in_force
from ..parameters import value_of
from ..scenario.risk import Risk
from ..scenario.scenario import PARAMETERS, UNLOGGED, Fitted, Scenario
from ..statistics import Z95

MEASURABLE = {
    "natural": "Natural mortality",
    "growth": "Growth and weight",
    "reproduction": "Maturity and eggs",
    "strength": "Recruitment strength",
    "curve": "The shape of the recruitment curve",
    "size": "Lake size",
}
CHANCE = {"year_classes": "Good and bad year classes", "die_offs": "Die-offs", "harvest": "Missing the harvest target"}
SOURCES = MEASURABLE | CHANCE
RANGES = {"mortality.natural": "natural_range", "growth.linf": "length_range", "growth.k": "growth_range"}
SIZES = ("recruitment.unfished_spawners", "recruitment.unfished_recruits")
_SOURCE_OF = {
    "mortality.natural": "natural",
    **dict.fromkeys(["growth.linf", "growth.k", "growth.t0", "weight.a", "weight.b"], "growth"),
    **dict.fromkeys(["fecundity.a", "fecundity.b", "maturity.l50", "maturity.l95"], "reproduction"),
    **dict.fromkeys(SIZES, "size"),
}
_MISSES = 15  # equally likely sizes of the yearly miss, so that a rule's effects are worked out once for each
_FARTHEST = 3.5  # standard deviations of an input


@dataclass(frozen=True)
class Draws:
    values: dict[str, Floats]  # by scenario key, one for each future
    other_curve: Flags
    luck: Luck


def fitted_errors(scenario: Scenario) -> list[Fitted]:
    """The estimates from data whose errors take the place of a stated range."""
    return [each for each in in_force(scenario) if each.errors and set(each.keys) <= _SOURCE_OF.keys()]


def _stream(risk: Risk, name: str) -> np.random.Generator:
    return np.random.default_rng([risk.seed, *name.encode()])


def _normal(risk: Risk, name: str) -> Floats:
    return _stream(risk, name).standard_normal(risk.futures).clip(-_FARTHEST, _FARTHEST)


def _within(risk: Risk, name: str, spread: float) -> Floats:
    return np.exp(_normal(risk, name) * np.log1p(spread) / Z95)


def _from_fit(risk: Risk, fit: Fitted) -> dict[str, Floats]:
    correlation = np.eye(len(fit.keys))
    correlation[np.triu_indices(len(fit.keys), 1)] = fit.correlations
    sizes, axes = np.linalg.eigh(correlation, UPLO="U")
    moves = axes * np.sqrt(np.maximum(sizes, 0)) @ np.array([_normal(risk, key) for key in fit.keys])
    return {
        key: value + error * move if key in UNLOGGED else value * np.exp(np.clip(error * move, -50, 50))
        for key, value, error, move in zip(fit.keys, fit.values, fit.errors, moves, strict=True)
    }


def _inputs(scenario: Scenario, central: Population, active: Collection[str]) -> dict[str, Floats]:
    risk, size = scenario.risk, SIZES[scenario.recruitment.unfished_recruits is not None]
    centres = {key: value_of(scenario, key) for key in RANGES}
    centres[size] = value_of(scenario, size) or float(central.unfished.spawners)
    drawn = {key: centres[key] * _within(risk, key, getattr(risk, RANGES.get(key, "size_range"))) for key in centres}
    for fit in fitted_errors(scenario):
        drawn |= _from_fit(risk, fit)
    values = {size: np.full(risk.futures, centres[size])} | {
        key: each if key.endswith(".a") else each.clip(PARAMETERS[key].low, PARAMETERS[key].high)
        for key, each in drawn.items()
        if _SOURCE_OF[key] in active and np.ptp(each) > 0
    }
    if "maturity.l50" in values or "maturity.l95" in values:
        l50, l95 = (values.get(key, value_of(scenario, key)) for key in ("maturity.l50", "maturity.l95"))
        values["maturity.l95"] = np.maximum(l95, l50 + 0.1)
    if central.curve.kind != "constant":
        # The surplus over replacement varies, so every future's unfished lake can sustain itself.
        factor = _within(risk, "strength", risk.strength_range * ("strength" in active))
        values["recruitment.steepness"] = steepness_from(central.curve.kind, 1 + (central.compensation - 1) * factor)
    return values


def year_class_strengths(risk: Risk) -> Floats:
    """Multiples of the usual recruits, shaped (year, future), with a mean of 1."""
    if risk.recruitment == "boom-and-bust":
        booms = risk.boom_chance > _stream(risk, "booms").random((risk.futures, risk.years)).T
        return np.where(booms, risk.boom_size, 1) / (1 + risk.boom_chance * (risk.boom_size - 1))
    swings = np.ascontiguousarray(_stream(risk, "year classes").standard_normal((risk.futures, risk.years)).T)
    for year in range(1, risk.years):
        swings[year] = risk.autocorrelation * swings[year - 1] + np.sqrt(1 - risk.autocorrelation**2) * swings[year]
    return np.exp(risk.recruitment_sd * swings - risk.recruitment_sd**2 / 2)


def misses(error: float) -> Floats:
    """Lognormal multiples of the target, with a mean of 1."""
    if not error:
        return np.ones(1)
    steps = floats([NormalDist().inv_cdf((step + 0.5) / _MISSES) for step in range(_MISSES)])
    factors = np.exp(steps / steps.std() * np.sqrt(np.log1p(error**2)))
    return factors / factors.mean()


def draw(scenario: Scenario, central: Population, active: Collection[str] = tuple(SOURCES)) -> Draws:
    """Sources that are not `active` are held at the scenario's values."""
    risk = scenario.risk
    shape, calm = (risk.futures, risk.years), np.broadcast_to(1.0, (risk.years, risk.futures))
    struck = risk.die_off_chance * ("die_offs" in active) > _stream(risk, "die-offs").random(shape).T
    factors = misses(risk.harvest_error * ("harvest" in active))
    luck = Luck(
        recruits=year_class_strengths(risk) if "year_classes" in active else calm,
        spared=floats(1 - risk.die_off_share * struck),
        misses=factors,
        miss=(_stream(risk, "harvest").random(shape).T * factors.size).astype(np.int64),
    )
    doubted = "curve" in active and central.curve.kind != "constant"
    other = _stream(risk, "curve").random(risk.futures) < risk.other_curve * doubted
    return Draws(_inputs(scenario, central, active), other, luck)
