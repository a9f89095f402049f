"""Length-based SPR fitted to a sample's lengths, by multinomial maximum likelihood (Hordyk et al. 2016)."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, InputError, NoFit, floats
from ..regulations.lbspr import CatchLengths, LengthStock, spr_and_yield
from ..statistics import Estimate, quantiles
from .sample import bin_of

_HIGHEST_FM = 50
_FLOOR = 1e-9  # of a bin's expected share, so that one stray fish cannot decide the fit


@dataclass(frozen=True)
class LengthFit:
    spr: Estimate
    fm: Estimate
    sl50: Estimate
    sl95: Estimate
    edges: Floats
    observed: Floats
    expected: Floats
    doubts: tuple[str, ...]


def _binned(stock: LengthStock, length: Floats, count: Floats, width: float) -> tuple[Floats, Floats, float]:
    """Edges, counts, and the fish that the model cannot grow.

    Those are left out, as the LBSPR package in effect does: in the last bin, each would make the stock look safer.
    """
    if not stock.linf / 2000 <= width <= stock.linf / 4:
        raise InputError(f"The bin width is {width:g}. It must be from {stock.linf / 2000:g} to {stock.linf / 4:g}.")
    typical = float(quantiles(length, count, 0.95))
    if not 0.2 * stock.linf < typical < 1.6 * stock.linf:
        raise NoFit(f"Most fish are under ({typical:.4g}), far from linf ({stock.linf:.4g}). Are both in one unit?")
    last = int(np.ceil(stock.longest / width - 0.5)) - 1
    possible = length < stock.longest * (1 - 1e-9)
    observed = floats(np.bincount(np.minimum(bin_of(length, width), last), count * possible, last + 1))
    edges = floats(width * np.arange(last + 2))
    edges[-1] = max(edges[-1], stock.longest)
    return edges, observed, float(count[~possible].sum())


def fit_lengths(stock: LengthStock, length: Floats, count: Floats, width: float) -> LengthFit:
    from scipy.optimize import least_squares

    if count.sum() < 20:
        raise NoFit("Length-based SPR needs the lengths of at least 20 fish, as counts.")
    edges, observed, too_long = _binned(stock, length, count, width)
    if np.count_nonzero(observed) < 5:
        raise NoFit("Length-based SPR needs fish in five or more length bins. Use narrower bins.")
    model, fish = CatchLengths(stock, edges), observed.sum()

    def gear(values: Floats) -> tuple[float, float]:
        return values[1] * stock.linf, (values[1] + np.exp(values[2])) * stock.linf

    def expected(values: Floats) -> Floats:
        return fish * (model.shares(*gear(values), values[0]) + _FLOOR)

    def deviance_residuals(values: Floats) -> Floats:
        mean = expected(values)
        excess = observed * np.log(np.maximum(observed, 1e-300) / mean) - observed + mean
        return np.sign(observed - mean) * np.sqrt(2 * np.maximum(excess, 0))

    lengths = quantiles(length, count, [0.05, 0.2, 0.5]) / stock.linf
    starts = [floats([fm, min(half, 1.1), np.log(0.08)]) for fm in (0.5, 2.5) for half in lengths]
    start = min(starts, key=lambda values: float((deviance_residuals(values) ** 2).sum()))
    bounds = [0, 0, np.log(0.002)], [_HIGHEST_FM, 1.2, np.log(1.5)]
    best = least_squares(deviance_residuals, start, bounds=bounds, x_scale=[1, 0.05, 1], ftol=1e-6).x
    if best[0] > 0.98 * _HIGHEST_FM or best[1] > 1.19:
        raise NoFit("Length-based SPR found no best fit: the lengths do not have the shape that it assumes.")

    def results(values: Floats) -> Floats:
        return np.array([spr_and_yield(stock, *gear(values), values[0])[0], values[0], *gear(values)])

    mean, steps = expected(best), 1e-5 * np.eye(3)
    slopes = np.array([expected(best + step) - mean for step in steps]) / 1e-5
    gradient = np.array([results(best + step) - results(best) for step in steps]) / 1e-5
    errors = np.sqrt(np.abs(np.diag(gradient.T @ np.linalg.pinv(slopes / mean @ slopes.T) @ gradient)))
    spr, fm, sl50, sl95 = map(Estimate.normal, results(best), errors)
    spr = Estimate(spr.estimate, spr.se, max(spr.low, 0), min(spr.high, 1))
    fm = Estimate(fm.estimate, fm.se, max(fm.low, 0), fm.high)
    deviance = float((deviance_residuals(best) ** 2).sum()) / max(int(np.count_nonzero(mean > 1)) - 4, 1)
    doubts = _doubts(stock, fm.estimate, sl50.estimate, deviance, too_long, fish)
    return LengthFit(spr, fm, sl50, sl95, edges, observed, mean, doubts)


def _doubts(stock: LengthStock, fm: float, sl50: float, misfit: float, too_long: float, fish: float) -> tuple[str, ...]:
    doubts = {
        f"Left out {too_long:g} fish longer than the model allows. L∞ may be too low.": too_long > 0,
        "The lengths show no sign of fishing. Either there is little, or M/k is too high or L∞ too low.": fm < 1e-3,
        "F/M is above 5, or the gear selects near L∞. Such length-based fits cannot be trusted.": fm > 5
        or sl50 > 0.85 * stock.linf,
        "The lengths fit the model poorly, as when year classes stand out, so its intervals are too narrow.": misfit
        > 3,
        "Length-based SPR from fewer than 100 fish is rough.": fish < 100,
    }
    return tuple(doubt for doubt, holds in doubts.items() if holds)
