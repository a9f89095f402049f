"""The Cormack-Jolly-Seber likelihood of an m-array, with movement among places (Arnason-Schwarz) if there are several.

A group's rates are, in order: the logits of survival and of detection for each interval and place, then for each
period the log odds of each move against staying. The cost does not depend on the number of fish.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common import Floats, Whole, expit, floats
from .histories import MArray

_TINY = 1e-300


@dataclass(frozen=True)
class Evaluation:
    deviance: float  # −2 log likelihood
    score: Floats  # (group, rate)
    information: Floats  # expected, (group, rate, rate); empty unless asked for


def move_chances(log_odds: Floats, places: int) -> Floats:
    """Shaped (..., from, to)."""
    odds = np.ones((*log_odds.shape[:-1], places, places))
    odds[..., ~np.eye(places, dtype=bool)] = np.exp(np.clip(log_odds, -300, 300))
    return floats(odds / odds.sum(axis=-1, keepdims=True))


def move_slopes(chance: Floats) -> Floats:
    """Of each chance, shaped (..., from, to, log odds)."""
    index = np.arange(chance.shape[-1])
    start, end = np.nonzero(index[:, None] != index)
    gap = (index[:, None] == end) - chance[..., None, None, start, end]
    return floats(chance[..., None] * (index[:, None, None] == start) * gap)


@dataclass(frozen=True)
class Likelihood:
    data: MArray
    intervals: Floats
    period: Whole  # of movement, for each interval
    loss: Floats  # of tags: −ln of the share that stays in at first, and the rate each year after that

    def _chances(self, rates: Floats) -> tuple[Floats, Floats, Floats]:
        """For each batch: yearly survival and detection, shaped (..., interval, place), and the moves by period."""
        _, rows, steps, places = self.data.next_seen.shape
        own, periods = rates[..., self.data.group, :], self.period.max() + 1
        both = expit(own[..., : 2 * rows]).reshape(*own.shape[:-1], 2, steps, places)
        moves = move_chances(own[..., 2 * rows :].reshape(*own.shape[:-1], periods, places * (places - 1)), places)
        return both[..., 0, :, :], both[..., 1, :, :] * self.data.sampled[..., None], moves

    @cached_property
    def _still_tagged(self) -> Floats:
        return np.exp(-self.loss[0] * self.data.newly_tagged)[:, None]

    def _with_tag(self, yearly: Floats) -> Floats:
        """The chance of ending each interval alive and still tagged."""
        return floats((yearly * np.exp(-self.loss[1])) ** self.intervals[:, None])

    def _membership(self, groups: int) -> Floats:
        return floats(np.arange(groups)[:, None] == self.data.group)

    def evaluate(self, rates: Floats, with_information: bool = True) -> Evaluation:
        """Carry each release forward while it stays unseen, with the slope of every chance against every rate."""
        data, (yearly, detection, moves) = self.data, self._chances(rates)
        batches, rows, _, places = data.next_seen.shape
        size, each, ways, of_moves = rates.shape[1], np.arange(places), places * (places - 1), move_slopes(moves)
        unseen, unseen_slopes = np.zeros((batches, rows, places)), np.zeros((batches, rows, places, size))
        ever, ever_slopes = np.zeros((batches, rows)), np.zeros((batches, rows, size))
        deviance, score, with_tag = 0.0, np.zeros((batches, size)), self._with_tag(yearly)
        information = np.zeros((batches, size, size) if with_information else (batches, 0, 0))

        def count(found: Floats, released: Floats, chance: Floats, slopes: Floats) -> None:
            nonlocal deviance, score, information
            found, chance = found.reshape(batches, -1), np.maximum(chance, _TINY)
            slopes = slopes.reshape(batches, -1, size)
            deviance -= 2 * float(np.vdot(found, np.log(chance)))
            score += ((found / chance.reshape(batches, -1))[:, None] @ slopes)[:, 0]
            if with_information:
                information += (slopes * (released / np.maximum(chance, 1e-100)).reshape(batches, -1, 1)).mT @ slopes

        for step, (years, period) in enumerate(zip(self.intervals.tolist(), self.period.tolist(), strict=True)):
            out, own = (step + 1) * places, step * places + each
            unseen[:, own, each] = self._still_tagged
            survival, p = with_tag[:, None, step], detection[:, None, step]
            alive, slopes = unseen[:, :out] * survival, unseen_slopes[:, :out] * survival[..., None]
            slopes[:, :, each, own] += alive * years * (1 - yearly[:, None, step])
            if places > 1:
                slopes, first = moves[:, None, period].mT @ slopes, 2 * rows + period * ways
                slopes[..., first : first + ways] += np.einsum("grs,gstk->grtk", alive, of_moves[:, period])
                alive = alive @ moves[:, period]
            seen, seen_slopes = alive * p, slopes * p[..., None]
            seen_slopes[:, :, each, rows + own] += seen * (1 - p)
            count(data.next_seen[:, :out, step], data.released[:, :out, None], seen, seen_slopes)
            unseen[:, :out], unseen_slopes[:, :out] = alive - seen, slopes - seen_slopes
            ever[:, :out] += seen.sum(axis=2)
            ever_slopes[:, :out] += seen_slopes.sum(axis=2)
        count(data.never_seen, data.released, np.maximum(1 - ever, 1e-16), -ever_slopes)
        if np.array_equal(data.group, range(len(rates))):
            return Evaluation(deviance, score, information)
        member = self._membership(len(rates))
        return Evaluation(deviance, member @ score, np.tensordot(member, information, 1))

    def many(self, rates: Floats) -> tuple[Floats, Floats]:
        """The log likelihood and score of rates shaped (trial, group, rate): one pass forward, and one back."""
        data, (yearly, detection, moves) = self.data, self._chances(rates)
        trials, (batches, rows, steps, places) = len(rates), data.next_seen.shape
        survival, each = self._with_tag(yearly), np.arange(places)
        leaving, arriving = np.zeros((2, trials, batches, steps, rows, places))
        unseen = np.zeros((trials, batches, rows, places))
        for step, period in enumerate(self.period.tolist()):
            unseen[:, :, step * places + each, each] = self._still_tagged
            alive = leaving[:, :, step] = unseen * survival[:, :, None, step]
            alive = arriving[:, :, step] = alive @ moves[:, :, period] if places > 1 else alive
            unseen = alive * (1 - detection[:, :, None, step])
        found, seen = data.next_seen.swapaxes(1, 2), np.maximum(arriving * detection[:, :, :, None], _TINY)
        never = np.maximum(1 - np.einsum("tbsrp->tbr", seen), 1e-16)
        total = np.log(seen[:, found > 0]) @ found[found > 0] + np.einsum("tbr,br->t", np.log(never), data.never_seen)
        by_seen = found / seen - (data.never_seen / never)[:, :, None, :, None]
        by_leaving, by_detection = np.zeros((2, *leaving.shape))
        by_unseen, by_moves = np.zeros_like(unseen), np.zeros_like(moves)
        for step, period in reversed(list(enumerate(self.period.tolist()))):
            gain = by_detection[:, :, step] = by_seen[:, :, step] - by_unseen
            by_alive = by_unseen + gain * detection[:, :, None, step]
            if places > 1:
                by_moves[:, :, period] += leaving[:, :, step].mT @ by_alive
                by_alive = by_alive @ moves[:, :, period].mT
            by_leaving[:, :, step], by_unseen = by_alive, by_alive * survival[:, :, None, step]
        by_moves = moves * (by_moves - np.sum(moves * by_moves, axis=-1, keepdims=True))
        parts = (
            np.einsum("tbsrp,tbsrp->tbsp", by_leaving, leaving) * self.intervals[:, None] * (1 - yearly),
            np.einsum("tbsrp,tbsrp->tbsp", by_detection, arriving) * detection * (1 - detection),
            by_moves[..., ~np.eye(places, dtype=bool)],
        )
        score = np.concatenate([part.reshape(trials, batches, part[0, 0].size) for part in parts], axis=-1)
        return total, self._membership(rates.shape[1]) @ score
