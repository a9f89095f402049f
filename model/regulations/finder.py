"""Choosing, among candidate rules, those that meet the goals with the most catch."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..common import Progress, unwatched
from ..harvest.analysis import Analysis
from ..scenario.fishery import Fishery
from ..scenario.goals import KINDS, Goals
from .candidates import Candidates
from .compare import Outcome, outcome

Safety = Callable[[Fishery], bool]

SHORTLIST = 4
_WORTH_A_FURTHER_RULE = 1.005  # the gain in catch for which a more complicated rule is listed
_SAME_SPR = 0.01


def goals_of(analysis: Analysis) -> Goals:
    """The scenario's goals. Until it has any: SPR 40%, and half the unfished lake's share of old fish."""
    scenario = analysis.scenario
    goals = scenario.goals or Goals(spr=0.4, share_old=round(float(analysis.unfished.share_old) / 2, 2) or None)
    return goals if scenario.stock.trophy_length else goals.model_copy(update={"share_large": None})


@dataclass(frozen=True)
class Search:
    candidates: Candidates
    goals: Goals
    qualifies: NDArray[np.bool_]
    frontier: NDArray[np.intp]  # rules that no other beats on both catch and SPR, by rising SPR
    best: list[Outcome]  # of each kind of rule, by falling catch
    minds_risk: bool


def meeting(found: Candidates, goals: dict[str, float]) -> NDArray[np.bool_]:
    met = found.measures.yield_kg > 0
    for goal, least in goals.items():
        met &= getattr(found.measures, goal) >= least
    return met


def search(
    today: Analysis, found: Candidates, goals: Goals, is_safe: Safety | None = None, progress: Progress = unwatched
) -> Search:
    """`is_safe` is a further goal that is too slow to ask of every rule, and so is asked of those near the list."""
    catch, qualifies = found.measures.yield_kg, meeting(found, goals.stated)
    by_kind: dict[frozenset[str], list[int]] = {}
    for index in np.argsort(-catch, kind="stable").tolist():
        if qualifies[index]:
            by_kind.setdefault(found.changes[index], []).append(index)

    listed_catch: dict[frozenset[str], float] = {}
    chosen: list[int] = []
    for done, kind in enumerate(sorted(by_kind, key=_plainest_first)):
        progress(done / len(by_kind))
        index = _best_of(today, found, by_kind[kind])
        if index is not None and is_safe:
            index = _best_safe(found, index, by_kind[kind], is_safe)
        simpler = max((value for other, value in listed_catch.items() if other < kind), default=0)
        if index is not None and catch[index] > _WORTH_A_FURTHER_RULE * simpler:
            listed_catch[kind] = catch[index]
            if not any(_alike(found, index, other) for other in chosen):
                chosen.append(index)
    chosen.sort(key=lambda index: -float(f"{catch[index]:.9g}"))
    best = [outcome(today, _name(found.changes[index]), found.fishery(index)) for index in chosen[:SHORTLIST]]

    by_spr = np.lexsort((-catch, -found.measures.spr))
    ahead = np.maximum.accumulate(np.append(0, catch[by_spr]))[:-1]
    return Search(found, goals, qualifies, by_spr[catch[by_spr] > ahead][::-1], best, is_safe is not None)


def _plainest_first(kind: frozenset[str]) -> tuple[int, list[int]]:
    return len(kind), sorted(map(list(KINDS).index, kind))


def _alike(found: Candidates, one: int, other: int) -> bool:
    """Such as a minimum length, and a slot that leaves only a few tiny fish legal below it."""
    catch, spr = found.measures.yield_kg[[one, other]], found.measures.spr[[one, other]]
    return bool(catch.max() <= _WORTH_A_FURTHER_RULE * catch.min() and np.ptp(spr) <= _SAME_SPR)


def _best_of(today: Analysis, found: Candidates, ranked: list[int]) -> int | None:
    if "quota" in found.changes[ranked[0]]:
        # A quota that an unfished lake could supply may still be too much for today's.
        return next((index for index in ranked if not outcome(today, "", found.fishery(index)).shortfall_year), None)
    # Without growth spread, all limits between two ages' lengths tie. The middle one is furthest from both.
    catch = found.measures.yield_kg
    tied = sorted(index for index in ranked if catch[index] >= catch[ranked[0]] * (1 - 1e-12))
    settings = found.settings[tied][:, np.isfinite(found.settings[tied]).all(axis=0)]
    return tied[int(np.abs(settings - settings.mean(axis=0)).sum(axis=1).argmin())]


def _best_safe(found: Candidates, best: int, ranked: list[int], is_safe: Safety) -> int | None:
    """Along the rules that give up catch for SPR, the first that is safe. Halving takes risk to fall as SPR rises."""
    if is_safe(found.fishery(best)):
        return best
    ladder, measures = [best], found.measures
    for index in ranked:
        if measures.yield_kg[index] < measures.yield_kg[best] and measures.spr[index] > measures.spr[ladder[-1]]:
            ladder.append(index)
    place = bisect_left(ladder, True, lo=1, key=lambda index: is_safe(found.fishery(index)))
    return ladder[place] if place < len(ladder) else None


def _name(kind: frozenset[str]) -> str:
    window = {"minimum", "maximum"} <= kind
    labels = ["harvest window"] * window
    labels += [label.lower() for key, label in KINDS.items() if key in kind and not (window and key.endswith("imum"))]
    return (", ".join(labels).capitalize() or "No change")[:60]
