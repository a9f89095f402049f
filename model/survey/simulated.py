"""Simulated fish with known true values, for the examples and for checking that the fits recover them."""

from typing import Any

import numpy as np

from ..common import Floats, floats, logistic
from .sample import Sample

TRUTH = {
    "linf": 480.0,
    "k": 0.25,
    "t0": -0.3,
    "weight_a": 8e-6,
    "weight_b": 3.05,
    "eggs_a": 0.002,
    "eggs_b": 2.7,
    "l50": 300.0,
    "l95": 360.0,
    "natural": 0.22,
    "f": 0.3,
}
LAKES = {"Simulated fished lake": TRUTH["f"], "Simulated unfished lake": 0.0}
FIRST_FULL_AGE = 3
_EFFORT = {2021: 20, 2022: 26, 2023: 18, 2024: 30, 2025: 24}


def simulated_lakes(seed: int = 1, fish_per_effort: float = 9) -> dict[str, list[Any]]:
    """Netting in two lakes, as the columns of a spreadsheet. The nets miss many fish under age 3."""
    rng, ages = np.random.default_rng(seed), np.arange(1, 41)
    rows: list[tuple[Any, ...]] = []
    for lake, f in LAKES.items():
        alive = np.exp(-TRUTH["natural"] * ages - f * np.maximum(ages - FIRST_FULL_AGE, 0))
        netted = alive * np.minimum(0.4 ** (FIRST_FULL_AGE - ages), 1)
        for year, effort in _EFFORT.items():
            for age in np.repeat(ages, rng.poisson(fish_per_effort * effort * netted / netted.sum())).tolist():
                length = TRUTH["linf"] * -np.expm1(-TRUTH["k"] * (age - TRUTH["t0"])) * rng.normal(1, 0.07)
                grams = TRUTH["weight_a"] * length ** TRUTH["weight_b"] * rng.lognormal(0, 0.08)
                female, mature = rng.random() < 0.5, rng.random() < logistic(length, TRUTH["l50"], TRUTH["l95"])
                counted = female and mature and rng.random() < 0.3
                eggs = round(TRUTH["eggs_a"] * length ** TRUTH["eggs_b"] * rng.lognormal(0, 0.15)) if counted else ""
                state = "F" if female else "M", "mature" if mature else "immature"
                rows.append((lake, year, effort, "Simulated sucker", round(length), round(grams, 1), age, *state, eggs))
            for length in rng.normal(190, 25, rng.poisson(effort * (2 if f else 1))).tolist():
                rows.append((lake, year, effort, "Simulated perch", round(length), "", "", "", "", ""))
    names = ("lake", "year", "effort", "species", "length_mm", "weight_g", "age", "sex", "maturity", "eggs")
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))


def simulated_scale_ages(seed: int = 1, fish: int = 500) -> dict[str, list[Any]]:
    """Scales that keep up with otoliths to age 5, and then show only about four in ten of the later years."""
    rng = np.random.default_rng(seed)
    true = np.minimum(rng.geometric(0.13, fish), 21)
    read = np.minimum(true, 5) + rng.binomial(np.maximum(true - 5, 0), 0.4)
    read += rng.choice([-1, 0, 1], fish, p=[0.07, 0.88, 0.05])
    return {"Otolith age": true.tolist(), "Scale age": np.maximum(read, 1).tolist()}


def measured_fish(length: Floats, **others: Any) -> Sample:
    """One fish in each row, with only the values given."""
    none, no = np.full(length.size, np.nan), np.zeros(length.size, dtype=bool)
    values: dict[str, Any] = dict.fromkeys(("weight", "age", "mature", "eggs", "effort"), none)
    values |= {"count": np.ones(length.size), "plus": no, "open_class": no} | others
    return Sample(rows=np.arange(length.size) + 2, length=floats(length), **values)
