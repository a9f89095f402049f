"""The lake that one fate, year after year, leaves in the long run."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..common import Floats, floats, ratio
from .lake import Lake, survivors
from .life import Life, per_fish
from .recruitment import Curve
from .season import Fate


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
