"""The lake that one fate, year after year, leaves in the long run."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..common import Flags, Floats, floats, ratio
from ..scenario.fishery import HIGHEST_F
from .lake import Lake, survivors
from .life import Life, per_fish
from .recruitment import Curve
from .season import Fate, Season

_QUOTA_STEP = 1.25  # between the rates first tried


class Settled(NamedTuple):
    lake: Lake
    per_recruit: Lake
    compensation: Floats


def settled(life: Life, curve: Curve, fate: Fate, closed_one_year_in: int | None) -> Settled:
    """The closed form, from eggs per recruit."""
    if closed_one_year_in:
        return _with_closed_years(life, curve, fate, closed_one_year_in)
    numbers = survivors(life, fate.survival)
    per_recruit = Lake(life, fate, numbers, numbers)
    eggs = per_recruit.eggs
    return Settled(replace(per_recruit, scale=curve.settled_recruits(eggs)), per_recruit, curve.compensation(eggs))


def f_landing_for_ever(season: Season, curve: Curve, quota_kg: float, kept: ArrayLike) -> Floats:
    """The lowest F whose lasting catch is the quota, in each of a batch of lakes; the highest F where none is."""

    def lands(f: Floats) -> Flags:
        return settled(season.life, curve, season.quick_fate(f, kept), None).lake.yield_kg >= quota_kg

    rates = HIGHEST_F / _QUOTA_STEP ** np.arange(36.0)[::-1]
    enough = np.array([lands(f) for f in rates])
    high = np.where(enough.any(axis=0), rates[enough.argmax(axis=0)], HIGHEST_F)
    low = np.where(enough[0], 0, high / _QUOTA_STEP)
    for _ in range(12):
        middle = (low + high) / 2
        landed = lands(middle)
        low, high = np.where(landed, low, middle), np.where(landed, middle, high)
    return high * (quota_kg > 0)


def _with_closed_years(life: Life, curve: Curve, fate: Fate, period: int) -> Settled:
    """Follow one year class for each place in the round, then find the recruitments that repeat."""
    shape = np.broadcast_shapes(fate.survival.shape, fate.eggs_lost.shape, life.eggs.shape)
    year = (np.arange(period)[:, None] + np.arange(life.ages.size)) % period  # (year class, age)
    is_open = (year != period - 1).reshape(period, *[1] * (len(shape) - 1), -1)

    numbers = survivors(life, np.where(is_open, np.broadcast_to(fate.survival, shape), life.survival))
    exposed = numbers * is_open
    eggs = np.maximum(numbers * life.eggs - exposed * fate.eggs_lost, 0).sum(axis=-2)
    # laid[..., q, p]: eggs, per recruit of year class p, from which year class q hatches.
    hatches = (year[..., None] + 1) % period == np.arange(period)
    laid = np.einsum("p...a,paq->...qp", eggs, floats(hatches), optimize=True)
    growth = np.abs(np.linalg.eigvals(laid)).max(axis=-1)
    recruits = per_fish(_repeating_recruits(curve, laid, curve.settled_recruits(growth)))

    per_recruit = Lake(life, fate, numbers.mean(axis=0), exposed.mean(axis=0))
    lake = Lake(life, fate, (numbers * recruits).mean(axis=0), (exposed * recruits).mean(axis=0))
    return Settled(lake, per_recruit, curve.compensation(growth))


def _repeating_recruits(curve: Curve, laid: Floats, guess: Floats) -> Floats:
    """Solve R = curve(laid · R) by Newton's method on log R. Year class is the first axis of the result."""
    period = laid.shape[-1]
    recruits = np.broadcast_to(guess, (period, *guess.shape))
    for _ in range(50):
        parts = laid * np.moveaxis(recruits, 0, -1)[..., None, :]
        eggs = np.moveaxis(parts.sum(axis=-1), -1, 0)
        gap = np.where(recruits > 0, np.log(np.maximum(ratio(curve.recruits(eggs), recruits), 1e-300)), 0)
        if np.abs(gap).max() < 1e-12:
            break
        slopes = np.moveaxis(ratio(curve.elasticity(eggs), eggs), 0, -1)[..., None] * parts
        step = np.linalg.solve((1 + 1e-10) * np.eye(period) - slopes, np.moveaxis(gap, 0, -1)[..., None])[..., 0]
        recruits = recruits * np.exp(np.clip(np.moveaxis(step, -1, 0), -1, 1))
    return recruits
