"""A simulated region of Walleye lakes, for the worked example."""

from typing import Any

import numpy as np

from ..common import logistic

NATURAL = 0.27
# For each lake: F, today's minimum length in mm, the fish netted, its area in ha, and whether its harvest is known.
_LAKES = (
    (0.9, 330, 420, 180, True),
    (0.6, 0, 350, 95, False),
    (0.55, 380, 500, 640, True),
    (0.4, 380, 300, 310, False),
    (0.45, 0, 45, 70, False),
    (0.25, 380, 380, 1200, False),
    (0.3, 380, 35, 55, False),
    (0.1, 380, 450, 820, True),
    (0.15, 460, 260, 240, False),
    (0.3, 380, 6, 40, False),
    (0.0, 0, 400, 130, False),
    (0.0, 0, 320, 210, False),
)
Columns = dict[str, list[Any]]


def _columns(names: str, rows: list[tuple[Any, ...]]) -> Columns:
    return dict(zip(names.split(), map(list, zip(*rows, strict=True)), strict=True))


def simulated_region(seed: int = 1) -> tuple[Columns, Columns]:
    """The survey, with at most ten fish aged in each 25 mm class; and the table of lakes."""
    rng, ages, fish, lakes = np.random.default_rng(seed), np.arange(1, 23), [], []
    for number, (f, minimum, netted, area, is_known) in enumerate(_LAKES):
        name, natural = f"Simulated {chr(ord('A') + number)}", NATURAL * rng.lognormal(0, 0.15)
        linf, k = 640 * rng.lognormal(0, 0.07) * rng.normal(1, 0.09, (400, 1)), 0.22 * rng.lognormal(0, 0.12)
        length, midyear = (linf * -np.expm1(-k * (ages + 0.8 + part)) for part in (0, 0.5))
        dying = natural + f * logistic(midyear, 315, 380) * np.where(midyear >= minimum, 1, 0.2)
        chance = np.exp(dying - dying.cumsum(axis=1)) * rng.lognormal(0, 0.5, ages.size) * logistic(length, 270, 350)
        taken: dict[int, int] = {}
        for cell in rng.choice(chance.size, netted, p=(chance / chance.sum()).ravel()).tolist():
            mm = round(length.flat[cell] + rng.normal(0, 12))
            taken[mm // 25] = taken.get(mm // 25, 0) + 1
            grams = round(3.2e-6 * mm**3.18 * rng.lognormal(0, 0.08))
            opened = (cell % ages.size + 1, "mature" if rng.random() < logistic(np.array(mm), 440, 510) else "immature")
            fish.append((name, "Walleye", mm, grams, *(opened if taken[mm // 25] <= 10 else ("", ""))))
        share = round(100 * f / (f + natural) * -np.expm1(-f - natural)) if is_known else ""
        lakes.append((name, minimum or "", area, share, "no" if f else "yes"))
    return (
        _columns("lake species length_mm weight_g age maturity", fish),
        _columns("lake minimum_length_mm area_ha share_caught_percent unfished", lakes),
    )
