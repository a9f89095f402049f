"""Abundance by POPAN (Schwarz and Arnason 1996): shares of one superpopulation enter before each occasion."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..common import Flags, Floats, NoFit, Progress, expit, floats, unwatched
from ..statistics import Estimate
from .fitting import Rates, require_recaptures
from .formulas import Formula, design, independent, parse
from .histories import Histories
from .likelihood import Evaluation, Likelihood
from .maximum import Maximum, along, block_diagonal
from .selection import averaged, information_criterion, weights_of

_STEP = 1e-5
_WIDEST_LOG_ERROR = 1.5


def _detection_design(formula: Formula, histories: Histories) -> Floats:
    """With a row for the first occasion too."""
    times = np.append(0, np.cumsum(histories.intervals))
    columns = {"time": np.eye(times.size), "trend": times[:, None] / times[-1]}
    if histories.seasons:
        columns["season"] = floats(np.array(histories.seasons)[:, None] == np.unique(histories.seasons))
    named = {factor for term in formula.terms for factor in term}
    return independent(np.hstack([np.ones((times.size, 1)), *(columns[name] for name in sorted(named))]))[None]


class PopanFit:
    """Its rates are the logits of survival and of detection, then the log odds of entering later against first.

    The superpopulation has a best value for any rates, so it is solved for and not searched.
    """

    def __init__(self, histories: Histories, phi: Formula, p: Formula, entry_varies: bool) -> None:
        self.name = f"φ({phi.text}) p({p.text}) entry({'time' if entry_varies else '1'})"
        steps, seen = histories.intervals.size, histories.seen > 0
        self._steps, self._intervals, self._caught = steps, histories.intervals, float(histories.count.sum())
        self._new = floats(np.bincount(seen.argmax(axis=1), histories.count, steps + 1))
        self._removed = floats([histories.count @ (seen[:, at] & ~histories.let_go(at)) for at in range(steps)])
        self._marked = Likelihood(histories.m_array, histories.intervals, np.zeros(steps, dtype=np.int64), np.zeros(2))
        entry = np.eye(steps) if entry_varies else np.full((steps, 1), steps**-0.5)
        whole = block_diagonal([design(phi, histories), _detection_design(p, histories), entry[None]])
        self.top = Maximum(whole, np.repeat([0.8, -0.5, -1.0], [steps, steps + 1, steps]), self._evaluate, steps**2)

    def _parts(self, rates: Floats) -> tuple[Floats, Floats, Floats]:
        """Survival over each interval, detection, and the shares that enter. `rates` may have leading axes."""
        phi, p, entry = np.split(rates, [self._steps, 2 * self._steps + 1], axis=-1)
        odds = np.exp(np.clip(np.concatenate([0 * entry[..., :1], entry], axis=-1), -300, 300))
        return expit(phi) ** self._intervals, expit(p), odds / odds.sum(axis=-1, keepdims=True)

    def _first_caught(self, rates: Floats) -> Floats:
        survival, p, untagged = self._parts(rates)
        for step in range(self._steps):
            untagged[..., step + 1] += untagged[..., step] * (1 - p[..., step]) * survival[..., step]
        return np.maximum(untagged * p, 1e-300)

    def _never_caught(self, ever: float) -> tuple[float, float]:
        """The likeliest number, given the chance of ever being caught; and its variance, were that chance known."""
        from scipy.special import digamma, zeta

        caught, target = self._caught, -np.log1p(-min(ever, 1 - 1e-15))
        missed = max(caught / ever - caught - 0.5, 0)
        for _ in range(5 if missed < 1e6 else 0):
            curvature = zeta(2, missed + 1) - zeta(2, missed + caught + 1)
            missed = max(missed + (digamma(missed + caught + 1) - digamma(missed + 1) - target) / curvature, 0)
        variance = (missed + 0.5) * (missed + caught + 0.5) / caught
        return float(missed), float(variance) if missed else 0.0

    def _evaluate(self, rates: Floats, with_information: bool) -> Evaluation:
        from scipy.special import betaln, gammaln

        size = rates.shape[1]
        shared = np.delete(np.arange(2 * self._steps + 1), self._steps)  # the first detection is no recapture
        marked = self._marked.evaluate(rates[:, shared], with_information)
        logs = np.log(self._first_caught(rates + _STEP * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])))
        chance, slopes = np.exp(logs[0]), (logs[1 : size + 1] - logs[size + 1 :]) / (2 * _STEP)
        ever = min(float(chance.sum()), 1 - 1e-15)
        missed = self._never_caught(ever)[0]
        ways = gammaln(self._caught) - betaln(missed + 1, self._caught)  # ln N! − ln (N − n)!
        deviance = marked.deviance - 2 * float(ways + self._new @ logs[0] + missed * np.log1p(-ever))
        score, centred = slopes @ (self._new - missed * chance / (1 - ever)), slopes - (slopes @ chance / ever)[:, None]
        information = self._caught * (centred * chance / ever) @ centred.T
        score[shared] += marked.score[0]
        if with_information:
            information[np.ix_(shared, shared)] += marked.information[0]
        return Evaluation(deviance, score[None], information[None])

    def _numbers(self, beta: Floats, more: float = 0) -> Floats:
        """At each occasion, then the superpopulation."""
        rates = self.top.design[0] @ beta
        total = self._caught + self._never_caught(float(self._first_caught(rates).sum()))[0] + more
        survival, _, entering = self._parts(rates)
        present = total * entering
        for step in range(self._steps):
            present[step + 1] += max(present[step] - self._removed[step], 0) * survival[step]
        return np.maximum(np.append(present, total), 1e-9)

    def numbers(self, c_hat: float) -> Rates:
        beta, (covariance, flat) = self.top.beta, self.top.uncertainty
        values = self._numbers(beta)
        slopes = floats([self._numbers(beta + step) - values for step in _STEP * np.eye(beta.size)]).T / _STEP
        by_chance = self._never_caught(float(self._first_caught(self.top.design[0] @ beta).sum()))[1]
        per_fish = self._numbers(beta, 1) - values
        spread = slopes @ covariance @ slopes.T + by_chance * np.outer(per_fish, per_fish)
        loose = along(slopes / values[:, None], flat) | (np.diag(spread) > (_WIDEST_LOG_ERROR * values) ** 2)
        return Rates(values, c_hat * spread, np.zeros(values.size, dtype=bool), loose | self._never_estimable())

    def _never_estimable(self) -> Flags:
        """Judged at general rates: at a boundary, a number can seem fixed that only the boundary holds."""
        somewhere = self.top.somewhere
        values = self._numbers(somewhere)
        moved = [np.log(self._numbers(somewhere + _STEP * axis) / values) for axis in self.top.never_estimable.T]
        return np.linalg.norm(floats(moved).reshape(-1, values.size), axis=0) > 1e-3 * _STEP


@dataclass(frozen=True)
class Popan:
    abundance: dict[str, Estimate | NoFit]  # by occasion
    superpopulation: Estimate | NoFit  # every fish that was present on any occasion
    weights: dict[str, float]  # of the models, best first
    converged: bool


def popan_fits(
    captures: Histories, own: tuple[Formula, Formula] | None, progress: Progress = unwatched
) -> list[PopanFit]:
    """All groups together. The user's own formulas have constant entry, and are used if they name no group or place."""
    if captures.unsampled is not None:
        raise NoFit("POPAN needs every fish to have been sampled alike, and only some have dots for occasions missed.")
    require_recaptures(captures)
    pooled = replace(captures, group=0 * captures.group, groups=(("", ""),)).pooled()
    if own and not (own[0].factors | own[1].factors) - {"time", "season"}:
        return [PopanFit(pooled, *own, False)]
    fits, formulas = [], (parse("1"), parse("time"))
    for phi, p, entry_varies in product(formulas, formulas, (False, True)):
        fits.append(PopanFit(pooled, phi, p, entry_varies))
        progress(len(fits) / 8)
    return fits


def popan(fits: list[PopanFit], captures: Histories, c_hat: float) -> Popan:
    """Averaged by QAICc. The superpopulation's interval is on the log scale of the fish never caught."""
    deviances, sizes = floats([[fit.top.deviance, fit.top.parameters + 1] for fit in fits]).T
    weights = weights_of(
        information_criterion(deviances, sizes, float(captures.count @ (captures.seen > 0).sum(1)), c_hat)
    )
    numbers, caught = averaged(lambda index: fits[index].numbers(c_hat), weights), float(captures.count.sum())

    def estimate(index: int, known: float) -> Estimate | NoFit:
        if numbers.confounded[index]:
            return NoFit("the data cannot tell a large number that is seldom caught from a small one that often is")
        rest = Estimate.positive(numbers.values[index] - known, np.sqrt(max(numbers.covariance[index, index], 0)))
        return Estimate(known + rest.estimate, rest.se, known + rest.low, known + rest.high)

    return Popan(
        {name: estimate(index, 0) for index, name in enumerate(captures.occasions)},
        estimate(-1, caught),
        {fits[index].name: float(weights[index]) for index in np.argsort(-weights, kind="stable")},
        all(fit.top.converged for fit in fits),
    )
