"""What a short season and a year-round one have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..common import Floats, floats
from .life import Life, per_fish


@dataclass(frozen=True)
class Exposure:
    """Which fish are caught, and which of them are of legal size."""

    f: ArrayLike
    year_round: bool = False
    spawners_only: bool = False
    taken_before_spawning: ArrayLike = 0.0
    min_length: ArrayLike | None = None
    max_length: ArrayLike | None = None
    slot: tuple[ArrayLike, ArrayLike] | None = None
    gear: tuple[float, float] | None = None
    release_mortality: float = 0.0
    rate_in_slot: float = 0.0  # the multiples of F at which fish are of legal size there
    rate_above_slot: float = 1.0

    @property
    def above_slot(self) -> Floats | float:
        """`rate_above_slot` for each fish. Nothing is above a slot of no width."""
        if self.slot is None or self.rate_above_slot == 1:
            return 1.0
        return per_fish(np.where(floats(self.slot[1]) > floats(self.slot[0]), self.rate_above_slot, 1.0))


class Fate(ABC):
    """A year's expected outcomes for one fish alive at spawning, shaped (..., group, age), each when asked for."""

    def __init__(self, f: ArrayLike, kept: ArrayLike, release_mortality: float) -> None:
        self._f, self._kept = per_fish(f), per_fish(kept)
        self._deadly = self._kept + (1 - self._kept) * release_mortality  # of the legal fish caught

    @property
    @abstractmethod
    def survival(self) -> Floats: ...

    @property
    @abstractmethod
    def caught(self) -> Floats:
        """Times caught at a legal size, kept or not."""

    @property
    def landed(self) -> Floats:
        return self.caught * self._kept

    @property
    @abstractmethod
    def landed_g(self) -> Floats: ...

    @property
    @abstractmethod
    def landed_mm(self) -> Floats:
        """The chance of being landed, times the length when landed."""

    @property
    @abstractmethod
    def died_on_release(self) -> Floats: ...

    @property
    @abstractmethod
    def eggs_lost(self) -> Floats:
        """By being killed before it spawns."""


class Season(ABC):
    """One life history under one set of length rules, from spawning to `until`, a fraction of the year."""

    def __init__(self, life: Life, exposure: Exposure, until: Floats | float) -> None:
        self.life, self.exposure, self.until = life, exposure, until

    @abstractmethod
    def fate(self, f: ArrayLike, kept: ArrayLike) -> Fate:
        """At the rate `f`, where the share `kept` of the legal fish caught are kept."""

    def quick_fate(self, f: ArrayLike, kept: ArrayLike) -> Fate:
        """For loops that need thousands. Survival and eggs are exact; the catch is within 0.3% to F = 0.5, 1% at 2."""
        return self.fate(f, kept)
