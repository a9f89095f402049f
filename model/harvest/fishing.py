"""What a year of fishing does to one fish, in a pulse fishery or a year-round one."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..common import Floats, floats, logistic
from ..scenario.fishery import Fishery
from .life import Life, per_fish

# Three-point Gauss-Legendre quadrature on [0, 1].
_NODE_GAP = np.sqrt(0.15)
_NODES = (0.5 - _NODE_GAP, 0.5, 0.5 + _NODE_GAP)
_NODE_WEIGHTS = (5 / 18, 8 / 18, 5 / 18)
# Gear selectivity changes as fish grow, so each stretch of the year is cut into this many steps.
_GEAR_STEPS = 6


@dataclass(frozen=True)
class Fishing:
    """A fishery whose rate and lengths may be arrays, so that a grid of rules is one call.

    None is no rule. Within an array, no rule is a minimum of 0, a maximum of inf, or a slot of no width.
    """

    f: ArrayLike
    year_round: bool = False
    spawners_only: bool = False
    taken_before_spawning: ArrayLike = 0.0
    min_length: ArrayLike | None = None
    max_length: ArrayLike | None = None
    slot: tuple[ArrayLike, ArrayLike] | None = None
    gear: tuple[float, float] | None = None
    release_mortality: float = 0.0
    quota_kg: float | None = None
    closed_one_year_in: int | None = None

    @classmethod
    def of(cls, fishery: Fishery) -> Self:
        slot = fishery.protected_slot
        return cls(
            f=fishery.f,
            year_round=fishery.timing == "year-round",
            spawners_only=fishery.target == "spawners",
            taken_before_spawning=fishery.taken_before_spawning,
            min_length=fishery.min_length,
            max_length=fishery.max_length,
            slot=(slot[0], slot[1]) if slot else None,
            gear=(fishery.sl50, fishery.sl95) if fishery.sl50 and fishery.sl95 else None,
            release_mortality=fishery.release_mortality,
            quota_kg=fishery.quota_kg,
            closed_one_year_in=fishery.closed_one_year_in,
        )

    def at(self, f: ArrayLike) -> Self:
        """The same rules at a fixed rate `f`, in place of any quota."""
        return replace(self, f=f, quota_kg=None)


@dataclass(frozen=True)
class Fate:
    """Expected outcomes of a year for one fish alive at spawning, shaped (..., group, age)."""

    survival: Floats
    landed: Floats
    landed_g: Floats
    landed_mm: Floats  # chance of being landed, times length when landed
    died_on_release: Floats
    eggs_lost: Floats  # by being killed before it spawns


def exploitation(f: ArrayLike, natural: float, year_round: bool) -> Floats:
    """The share of fully vulnerable fish that F removes in a year (Ricker 1975).

    In a year-round fishery, natural deaths take some of the fish first.
    """
    rate = floats(f)
    return -np.expm1(-(rate + natural)) * rate / (rate + natural) if year_round else -np.expm1(-rate)


def f_removing(share: ArrayLike, natural: float, year_round: bool) -> Floats:
    """The F whose exploitation is `share`; inf where no F removes so many."""
    wanted = floats(share)
    if not year_round:
        with np.errstate(divide="ignore"):
            return -np.log1p(-np.minimum(wanted, 1))
    low, high = np.zeros(wanted.shape), np.full(wanted.shape, 100.0)
    for _ in range(50):
        middle = (low + high) / 2
        enough = exploitation(middle, natural, True) > wanted
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.where(high < 100, low, np.inf)


def fate_of(life: Life, fishing: Fishing, until: Floats | float = 1.0) -> Fate:
    """The fate of a fish from spawning to `until`, a fraction of the year."""
    return (_year_round if fishing.year_round else _pulse)(life, fishing, until)


def _pulse(life: Life, fishing: Fishing, until: Floats | float) -> Fate:
    """All fishing at spawning time, then natural death (Begley et al. 2018; Zentner et al. 2023)."""
    length = life.length
    legal = np.ones(length.shape, dtype=bool)
    if fishing.min_length is not None:
        legal = legal & (length >= per_fish(fishing.min_length))
    if fishing.max_length is not None:
        legal = legal & (length <= per_fish(fishing.max_length))
    if fishing.slot is not None:
        legal = legal & ((length < per_fish(fishing.slot[0])) | (length >= per_fish(fishing.slot[1])))

    caught = -np.expm1(-per_fish(fishing.f))
    if fishing.gear:
        caught = caught * logistic(length, *fishing.gear)
    present = life.spawning if fishing.spawners_only else 1.0
    landed = caught * (present * legal)
    killed = caught * np.where(legal, 1.0, fishing.release_mortality)
    killed_overall = killed * present
    return Fate(
        survival=np.exp(-life.natural * until) * (1 - killed_overall),
        landed=landed,
        landed_g=landed * life.weight,
        landed_mm=landed * length,
        died_on_release=np.maximum(killed_overall - landed, 0),
        eggs_lost=killed * (life.eggs * per_fish(fishing.taken_before_spawning)),
    )


def _stretches(life: Life, fishing: Fishing, until: Floats | float) -> list[tuple[Floats, Floats, bool]]:
    """The year cut at the moments when a growing fish crosses a limit: (start, end, may be kept)."""

    def reaches(length: ArrayLike, earliest: Floats, latest: Floats) -> Floats:
        return np.clip(life.size.age_at(per_fish(length)) - life.ages, earliest, latest)

    opens = floats(0) if fishing.min_length is None else reaches(fishing.min_length, floats(0), floats(until))
    closes = floats(until) if fishing.max_length is None else reaches(fishing.max_length, opens, floats(until))
    stretches = [(opens, closes, True)]
    if fishing.slot is not None:
        enters, leaves = (reaches(length, opens, closes) for length in fishing.slot)
        stretches = [(opens, enters, True), (enters, leaves, False), (leaves, closes, True)]
    if fishing.min_length is not None:
        stretches.insert(0, (floats(0), opens, False))
    if fishing.max_length is not None:
        stretches.append((closes, floats(until), False))
    return stretches


def _year_round(life: Life, fishing: Fishing, until: Floats | float) -> Fate:
    """F and M together in continuous time, with growth inside the year (Beverton and Holt 1957).

    Deaths in each stretch follow Baranov's equation, so fish are conserved exactly. Only the mean size of the
    fish landed in a stretch needs quadrature.
    """
    rate = per_fish(fishing.f) * (life.spawning if fishing.spawners_only else 1.0)
    alive: Any = 1.0
    landed = landed_g = landed_mm = died_on_release = np.zeros(life.length.shape)

    for first, last, legal in _stretches(life, fishing, until):
        if not legal and not fishing.release_mortality:
            alive = alive * np.exp(-life.natural * (last - first))
            continue
        for low, high in pairwise(np.linspace(0, 1, 1 + (_GEAR_STEPS if fishing.gear else 1))):
            start, span = first + low * (last - first), (high - low) * (last - first)
            lengths = [life.size.length_at(life.ages + start + node * span) for node in _NODES]
            selected = [
                weight * (logistic(length, *fishing.gear) if fishing.gear else 1.0)
                for weight, length in zip(_NODE_WEIGHTS, lengths, strict=True)
            ]
            fishing_hazard = rate * (sum(selected) * span * (1.0 if legal else fishing.release_mortality))
            hazard = fishing_hazard + np.maximum(life.natural * span, 1e-300)
            dying = -np.expm1(-hazard)
            killed = alive * dying * (fishing_hazard / hazard)
            alive = alive * (1 - dying)
            if not legal:
                died_on_release = died_on_release + killed
                continue
            # Fewer fish are left to catch at each later node, by this factor.
            thinning = np.exp(-_NODE_GAP * hazard)
            share = killed / _thinned(selected, thinning)
            grams = [each * life.size.weight_at(length) for each, length in zip(selected, lengths, strict=True)]
            millimetres = [each * length for each, length in zip(selected, lengths, strict=True)]
            landed = landed + killed
            landed_g = landed_g + share * _thinned(grams, thinning)
            landed_mm = landed_mm + share * _thinned(millimetres, thinning)

    return Fate(alive, landed, landed_g, landed_mm, died_on_release, np.zeros(life.length.shape))


def _thinned(at_nodes: list[Any], thinning: Floats) -> Floats:
    return at_nodes[0] + thinning * (at_nodes[1] + thinning * at_nodes[2])
