"""Encounter histories, and the m-array to which the likelihood reduces them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..common import Flags, Floats, InputError, Whole, floats

MOST_OCCASIONS = 40
MOST_GROUPS = 12
MOST_PLACES = 6
MOST_BATCHES = 200
ALL_FISH = "All fish"


def require_within_limits(occasions: int, groups: int = 1, places: int = 1) -> None:
    if occasions < 3:
        raise InputError(f"There are {occasions} occasions. Survival needs at least 3.")
    for count, most, what, fix in (
        (occasions, MOST_OCCASIONS, "occasions", "Pool them into years, or keep fewer years."),
        (groups, MOST_GROUPS, "groups", "Pool some, or set the column of groups to none."),
        (places, MOST_PLACES, "places", "Pool some, or set the column of places to none."),
    ):
        if count > most:
            raise InputError(f"There are {count:,} {what}, and the limit is {most}. {fix}")


@dataclass(frozen=True)
class MArray:
    """A row for each occasion and place of release. A batch is the fish of one group that were sampled alike."""

    released: Floats  # (batch, row)
    next_seen: Floats  # (batch, row, interval, place): first seen again at the end of that interval
    group: Whole  # (batch,)
    sampled: Flags  # (batch, interval): at its end
    newly_tagged: Flags  # (batch,)

    @property
    def never_seen(self) -> Floats:
        return self.released - self.next_seen.sum(axis=(-1, -2))


@dataclass(frozen=True, eq=False)
class Histories:
    """Each row stands for `count` like fish."""

    seen: NDArray[np.int8]  # (row, occasion): 0, or the place's number from 1
    count: Floats
    released: Flags  # at its last encounter
    group: Whole
    groups: tuple[tuple[str, str], ...]  # each as its group and its second grouping
    occasions: tuple[str, ...]
    intervals: Floats  # years
    places: tuple[str, ...] = ("",)
    unsampled: Flags | None = None  # (row, occasion): where only some fish could have been seen
    seasons: tuple[str, ...] = ()  # of each occasion, where they are known

    def __post_init__(self) -> None:
        require_within_limits(len(self.occasions), len(self.groups), len(self.places))
        if self.intervals.size != len(self.occasions) - 1 or not np.all((self.intervals > 0) & (self.intervals <= 100)):
            raise InputError(
                f"{len(self.occasions)} occasions need {len(self.occasions) - 1} intervals, each above 0 and up to 100 "
                f"years; {self.intervals.size} were given."
            )

    @property
    def fish(self) -> int:
        return round(self.count.sum())

    @property
    def group_names(self) -> list[str]:
        return [", ".join(filter(None, pair)) or ALL_FISH for pair in self.groups]

    def pooled(self) -> Self:
        """With like rows as one, and without fish that were never seen."""
        keep = self.seen.any(axis=1) & (self.count > 0)
        marks = self.seen if self.unsampled is None else self.seen - self.unsampled
        rows = np.ascontiguousarray(np.column_stack([marks, self.released, self.group])[keep], dtype=np.int8)
        _, first, place = np.unique(rows.view(f"V{rows.shape[1]}").ravel(), return_index=True, return_inverse=True)
        return replace(
            self,
            seen=np.maximum(rows[first, :-2], 0),
            unsampled=None if self.unsampled is None else rows[first, :-2] < 0,
            count=floats(np.bincount(place, self.count[keep])),
            released=rows[first, -2] > 0,
            group=rows[first, -1].astype(np.int64),
        )

    def in_one_place(self) -> Self:
        return replace(self, seen=np.minimum(self.seen, 1), places=("",)) if len(self.places) > 1 else self

    def backwards(self) -> Self:
        """Time reversed, so that survival becomes seniority (Pradel 1996). A fish that was kept was still there."""
        every = np.ones(self.count.size, dtype=bool)
        return replace(
            self,
            seen=self.seen[:, ::-1],
            released=every,
            occasions=self.occasions[::-1],
            intervals=self.intervals[::-1],
            unsampled=None if self.unsampled is None else self.unsampled[:, ::-1],
            seasons=self.seasons[::-1],
        )

    @cached_property
    def next_occasion(self) -> NDArray[np.int8]:
        """After each occasion, the next on which the fish was seen; 0 for none."""
        following = np.zeros(self.seen.shape, dtype=np.int8)
        for occasion in range(len(self.occasions) - 2, -1, -1):
            following[:, occasion] = np.where(self.seen[:, occasion + 1], occasion + 1, following[:, occasion + 1])
        return following

    def let_go(self, occasion: int) -> Flags:
        return (self.seen[:, occasion] > 0) & (self.released | (self.next_occasion[:, occasion] > 0))

    @cached_property
    def batches(self) -> tuple[Whole, Whole, Flags]:
        """Each row's batch; then each batch's group, and the occasions on which it was sampled."""
        if self.unsampled is None:
            return self.group, np.arange(len(self.groups)), np.ones((len(self.groups), len(self.occasions)), dtype=bool)
        kinds, batch = np.unique(np.column_stack([self.group, ~self.unsampled]), axis=0, return_inverse=True)
        if len(kinds) > MOST_BATCHES:
            raise InputError(
                f"The dots for occasions not sampled fall in {len(kinds):,} patterns, and the limit is {MOST_BATCHES}. "
                "Leave out the occasions or the fish that have the most."
            )
        return batch.ravel(), kinds[:, 0], kinds[:, 1:] > 0

    @cached_property
    def m_array(self) -> MArray:
        return self._arrayed(1)

    @cached_property
    def m_array_with_new_tags_apart(self) -> MArray:
        return self._arrayed(2)

    def _arrayed(self, parts: int) -> MArray:
        steps, places, (batch, group, sampled) = self.intervals.size, len(self.places), self.batches
        released, first = np.zeros((parts * group.size, steps * places)), (self.seen > 0).argmax(axis=1)
        again = np.zeros((*released.shape, steps, places))
        for occasion in range(steps):
            rows, own = np.flatnonzero(self.let_go(occasion)), batch + group.size * (parts - 1) * (first == occasion)
            start, when = (
                occasion * places + self.seen[rows, occasion].astype(int) - 1,
                self.next_occasion[rows, occasion],
            )
            np.add.at(released, (own[rows], start), self.count[rows])
            rows, start, when = rows[when > 0], start[when > 0], when[when > 0]
            np.add.at(again, (own[rows], start, when - 1, self.seen[rows, when] - 1), self.count[rows])
        new = np.arange(len(released)) >= group.size
        return MArray(released, again, np.tile(group, parts), np.tile(sampled[:, 1:], (parts, 1)), new)


@dataclass(frozen=True, eq=False)
class Study:
    every: Histories
    physical: Histories | None = None  # without remote detections, where the file tells them apart

    @property
    def captures(self) -> Histories:
        return (self.physical or self.every).in_one_place()
