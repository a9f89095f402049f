"""A set of models ranked by AICc or QAICc, and their average (Burnham and Anderson 2002)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common import Floats, InputError, Progress, floats, unwatched
from .fitting import MOST_COEFFICIENTS, Fit, Rates
from .formulas import CONSTANT, Formula, design, levels, parse
from .histories import Histories
from .retention import TagLoss

_NEGLIGIBLE = 0.001  # a model's weight
_TAINTED = 0.1  # the weight of models that cannot estimate a rate, from which its average is not given either
_MOST_WORK = 4e9  # for one step of one model


def candidate_set(histories: Histories, with_second: bool = True) -> list[tuple[Formula, Formula]]:
    """Every pair of the usual formulas that is small enough. A second grouping, such as tag type, acts on detection."""
    has = {factor: count > 1 for factor, count in levels(histories).items()}
    if has["place"]:
        phis = ["1", "place", "time", *["group"] * has["group"]]
        ps = ["1", "place", "time", "place+time", *["group+place"] * has["group"]]
    else:
        phis = ps = ["1", "time", *["group", "group+time", "group*time"] * has["group"]]
    if has["second"] and with_second:
        ps = [*ps, *(["group+time+second", "group*time+second"] if has["group"] else ["second", "time+second"])]
    sizes = {text: design(parse(text), histories).shape[-1] for text in {*phis, *ps}}
    return [(parse(phi), parse(p)) for phi in phis for p in ps if sizes[phi] + sizes[p] <= MOST_COEFFICIENTS // 2]


def movement_set(histories: Histories) -> list[Formula]:
    """The ways for movement to vary that these histories can show (Zentner et al. 2023)."""
    factors = [factor for factor in ("season", "group", "second") if levels(histories)[factor] > 1]
    return list(map(parse, [*factors, *["group+season"] * (factors[:2] == ["season", "group"])]))


def fit_all(
    histories: Histories,
    models: list[tuple[Formula, Formula]],
    progress: Progress = unwatched,
    psi: Formula = CONSTANT,
    loss: TagLoss | None = None,
) -> list[Fit]:
    cells = histories.m_array.next_seen
    if cells.size * (2 * cells.shape[1]) ** 2 > _MOST_WORK:
        raise InputError(
            f"{len(histories.occasions)} occasions, {len(histories.groups)} groups and {len(histories.places)} places "
            "are too many together. Pool some places, groups or occasions."
        )
    fits = []
    for phi, p in models:
        fits.append(Fit(histories, phi, p, psi, loss))
        progress(len(fits) / len(models))
    return fits


@dataclass(frozen=True)
class Ranking:
    fits: list[Fit]  # best first
    scores: Floats
    c_hat: float

    @property
    def criterion(self) -> str:
        return "AICc" if self.c_hat == 1 else "QAICc"

    @property
    def weights(self) -> Floats:
        return weights_of(self.scores)

    @property
    def histories(self) -> Histories:
        return self.fits[0].histories

    def factors(self, kind: str) -> set[str]:
        """What "phi" or "p" varies with in any model."""
        return {factor for fit in self.fits for factor in getattr(fit, kind).factors}

    @cached_property
    def phi(self) -> Rates:
        return self._averaged("phi")

    @cached_property
    def p(self) -> Rates:
        return self._averaged("p")

    @cached_property
    def movement(self) -> Rates:
        """Of models that share one formula for it."""
        return self._averaged("movement")

    def _averaged(self, kind: str) -> Rates:
        return averaged(lambda index: self.fits[index].rates(kind, self.c_hat), self.weights)


def information_criterion(deviances: Floats, sizes: Floats, sample: float, c_hat: float) -> Floats:
    """AICc or QAICc. As in MARK, ĉ is not counted as a parameter."""
    if not 1 <= c_hat <= 100:
        raise InputError(f"c-hat is {c_hat:g}. It must be from 1 to 100.")
    return deviances / c_hat + 2 * sizes + 2 * sizes * (sizes + 1) / np.maximum(sample - sizes - 1, 0.5)


def weights_of(scores: Floats) -> Floats:
    likelihoods = np.exp((scores.min() - scores) / 2)
    return floats(likelihoods / likelihoods.sum())


def averaged(rates_of: Callable[[int], Rates], weights: Floats) -> Rates:
    """With unconditional variances, over the models that can estimate each rate."""
    chosen = np.flatnonzero(weights > _NEGLIGIBLE)
    each, weights = list(map(rates_of, chosen.tolist())), weights[chosen]
    weights, shape = weights[:, None] / weights.sum(), each[0].values.shape
    lost = floats([rates.confounded.ravel() for rates in each])
    confounded = (weights * lost).sum(axis=0) > _TAINTED
    used = weights * np.where(confounded, 1, 1 - lost)
    used /= used.sum(axis=0)
    values = (used * [rates.values.ravel() for rates in each]).sum(axis=0)
    covariance = np.zeros((values.size,) * 2)
    for rates, root in zip(each, np.sqrt(used), strict=True):
        gap = rates.values.ravel() - values
        covariance += (rates.covariance + np.outer(gap, gap)) * np.outer(root, root)
    boundary = (used * [rates.boundary.ravel() for rates in each]).sum(axis=0) > 0.5
    return Rates(values.reshape(shape), covariance, boundary.reshape(shape), confounded.reshape(shape))


def rank(fits: list[Fit], c_hat: float = 1.0) -> Ranking:
    """The sample size is the number of releases, as in MARK."""
    deviances, sizes = floats([[fit.deviance, fit.parameters] for fit in fits]).T
    scores = information_criterion(deviances, sizes, fits[0].histories.m_array.released.sum(), c_hat)
    order = np.argsort(scores, kind="stable")
    return Ranking([fits[index] for index in order], scores[order], c_hat)
