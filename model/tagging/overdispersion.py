"""Median ĉ (Hewitt et al.): the overdispersion at which half of simulated studies fit worse than the real one.

The general model has its own survival and detection for each group and interval, with places pooled. Its best fit has
a closed form, and like histories are simulated together, so that 900 studies take seconds.
"""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, NoFit, Progress, Whole, expit, floats, ratio, unwatched
from ..statistics import Estimate
from .histories import Histories

LEVELS, REPEATS = 9, 100
_PILOTS, _PILOT_REPEATS = 4, 25
_HIGHEST = 30.0
_FEWEST_DEGREES = 5
_MOST_BRANCHES = 200_000
_BRANCHES_AT_ONCE = 400_000


def _log_likelihood(yes: Floats, total: Floats) -> Floats:
    """Of a binomial at its own share."""
    return floats(sum(part * np.log(np.maximum(ratio(part, total), 1e-300)) for part in (yes, total - yes)))


@dataclass(frozen=True)
class _Tally:
    """For each batch of each study. Histories that agree so far are one branch, which splits on each occasion."""

    released: Floats  # (batch, occasion)
    again: Floats  # (batch, occasion of release, occasion next seen)
    saturated: Floats  # the log likelihood with a chance for each branch
    splits: Floats  # the branches that went both ways

    @property
    def _seen_and_due(self) -> tuple[Floats, Floats]:
        """Tagged fish seen on each occasion; and those tagged before it that were seen then or later."""
        seen, returning = self.again.sum(axis=1), self.again.sum(axis=2)
        return seen, np.cumsum(returning - seen, axis=1) - returning + seen

    def fit(self, studies: int) -> tuple[Floats, Floats]:
        """Each study's deviance, and its degrees of freedom as MARK counts them."""
        pairs = ((self.again.sum(axis=2), self.released), self._seen_and_due)
        deviance = 2 * (self.saturated - sum(_log_likelihood(*pair).sum(axis=1) for pair in pairs))
        degrees = self.splits - sum(np.sum((yes > 0) & (yes < total), axis=1) for yes, total in pairs)
        return deviance.reshape(studies, -1).sum(axis=1), degrees.reshape(studies, -1).sum(axis=1)

    def hazards(self) -> Floats:
        """The fitted chance of being seen on an occasion, shaped as `again`, for a fish not seen since its release."""
        caught, due, hazards = ratio(*self._seen_and_due), ratio(self.again.sum(axis=2), self.released), 0 * self.again
        for occasion in range(1, caught.shape[1]):
            hazards[:, :occasion, occasion] = now = due[:, :occasion] * caught[:, occasion, None]
            due[:, :occasion] = ratio(due[:, :occasion] - now, 1 - now)
        return np.clip(hazards, 0, 1)


class _Study:
    def __init__(self, histories: Histories) -> None:
        seen, count, (batch, groups, _) = histories.seen > 0, histories.count, histories.batches
        size, occasions, first = groups.size, seen.shape[1], seen.argmax(axis=1)
        let_go = np.column_stack([histories.let_go(occasion) for occasion in range(occasions)])
        self.tagged, caught, kept = np.zeros((3, size, occasions))
        np.add.at(self.tagged, (batch, first), count * let_go[np.arange(first.size), first])
        saturated, splits, self.branches = np.zeros(size), np.zeros(size), 0
        branch, out = batch, let_go[:, 0]
        for occasion in range(1, occasions):
            _, example, branch = np.unique(2 * branch + seen[:, occasion - 1], return_index=True, return_inverse=True)
            yes, total = (floats(np.bincount(branch, count * out * each)) for each in (seen[:, occasion], 1))
            saturated += np.bincount(batch[example], _log_likelihood(yes, total), size)
            splits += np.bincount(batch[example], (yes > 0) & (yes < total), size)
            caught[:, occasion] = np.bincount(batch, count * (out & seen[:, occasion]), size)
            kept[:, occasion] = np.bincount(batch, count * (out & seen[:, occasion] & ~let_go[:, occasion]), size)
            out, self.branches = np.where(seen[:, occasion], let_go[:, occasion], out), self.branches + example.size
        data = histories.m_array
        self.tally = _Tally(
            np.pad(data.released, ((0, 0), (0, 1))),
            np.pad(data.next_seen[..., 0], ((0, 0), (0, 1), (1, 0))),
            saturated,
            splits,
        )
        self._kept, self._hazards = ratio(kept, caught), self.tally.hazards()

    def _simulated(self, rng: np.random.Generator, c_hat: float, studies: int) -> _Tally:
        """Fish keep together in schools of the two whole sizes either side of ĉ, so that the mean fish's is ĉ."""
        sizes, (batches, occasions) = np.array([int(c_hat), int(c_hat) + 1]), self.tagged.shape
        size, own = studies * batches, np.tile(np.arange(batches), studies)
        expected = self.tagged[own, :, None] * floats([1 - c_hat % 1, c_hat % 1]) / sizes
        new = (expected + rng.random(expected.shape)).astype(np.int64)
        released, again = np.zeros((size, occasions)), np.zeros((size, occasions, occasions))
        saturated, splits = np.zeros((2, size))
        batch, last, schools = np.arange(size), np.zeros(size, dtype=np.int64), new[:, 0]
        for occasion in range(1, occasions):
            total = floats(schools @ sizes)
            released[:, occasion - 1] = np.bincount(batch, total * (last == occasion - 1), size)
            seen: Whole = rng.binomial(schools, self._hazards[own[batch], last, occasion][:, None])
            yes = floats(seen @ sizes)
            again[:, :, occasion] = np.bincount(batch * occasions + last, yes, size * occasions).reshape(size, -1)
            split = (yes > 0) & (yes < total)
            saturated += np.bincount(batch[split], _log_likelihood(yes[split], total[split]), size)
            splits += np.bincount(batch[split], minlength=size)
            kept = self._kept[own[batch], occasion]
            freed = seen - rng.binomial(seen, kept[:, None]) if kept.any() else seen
            schools = np.concatenate([schools - seen, freed, new[:, occasion]])
            some = schools @ sizes > 0
            last = np.append(last, np.full(batch.size + size, occasion))[some]
            batch, schools = np.concatenate([batch, batch, np.arange(size)])[some], schools[some]
        return _Tally(released, again, saturated, splits)

    def statistics(self, rng: np.random.Generator, c_hat: float, studies: int) -> Floats:
        """Deviance over degrees of freedom, in each of that many simulated studies."""
        parts = np.array_split(range(studies), min(studies * self.branches // _BRANCHES_AT_ONCE + 1, studies))
        deviance, degrees = np.hstack([self._simulated(rng, c_hat, part.size).fit(part.size) for part in parts])
        return floats(np.maximum(deviance, 1e-9) / np.maximum(degrees, 1))


def _half_way(levels: Floats, worse: Floats) -> tuple[float, float]:
    """By logistic regression: where half of the studies fit worse, and the slope there in logits."""
    columns, beta = np.column_stack([np.ones(levels.size), (levels - levels.mean()) / levels.std()]), np.zeros(2)
    for _ in range(30):
        chance = expit(columns @ beta)
        information = REPEATS * (columns.T * chance * (1 - chance)) @ columns + 0.01 * np.eye(2)
        beta += np.linalg.solve(information, columns.T @ (worse - REPEATS * chance) - 0.01 * beta)
    if beta[1] < 0.1:
        raise NoFit("The fit hardly changes with overdispersion, so these data cannot give a median ĉ.")
    return float(levels.mean() - beta[0] / beta[1] * levels.std()), float(beta[1] / levels.std())


def median_c_hat(histories: Histories, progress: Progress = unwatched, seed: int = 0) -> Estimate:
    """Never under 1. Its interval is where from 2.5% to 97.5% of the simulated studies fit worse."""
    study, rng = _Study(histories.in_one_place().pooled()), np.random.default_rng(seed)
    (deviance,), (degrees,) = study.tally.fit(1)
    if degrees < _FEWEST_DEGREES:
        raise NoFit("There are too few different histories to estimate a median ĉ.")
    if study.branches > _MOST_BRANCHES:
        raise NoFit("There are too many different histories to simulate for a median ĉ. Use the fit tests' ĉ.")
    observed, centre = max(deviance / degrees, 1e-9), 1.0
    for pilot in range(_PILOTS):  # to find the range in which the answer lies
        gaps = np.log(observed / study.statistics(rng, centre, _PILOT_REPEATS))
        centre = float(np.clip(centre * np.exp(np.median(gaps)), 1, _HIGHEST))
        progress((pilot + 1) / _PILOTS / (LEVELS + 1))
    if centre == _HIGHEST:
        raise NoFit(f"Median ĉ is above {_HIGHEST:.0f}, so the model is wrong for these fish. Check the file.")
    reach, worse = np.exp(np.clip(3 * gaps.std(), 0.03, 1)), list[float]()
    levels = np.linspace(max(centre / reach, 1), centre * reach, LEVELS)
    for level in levels:
        worse.append(float(np.sum(study.statistics(rng, level, REPEATS) > observed)))
        progress((len(worse) + 1) / (LEVELS + 1))
    if worse[0] >= 0.975 * REPEATS:
        return Estimate(1.0, 0.0, 1.0, 1.0)
    middle, slope = _half_way(levels, floats(worse))
    low, value, high = (max(middle + side * np.log(39) / slope, 1.0) for side in (-1, 0, 1))
    return Estimate(float(value), float(np.pi / np.sqrt(3) / slope), float(low), float(high))
