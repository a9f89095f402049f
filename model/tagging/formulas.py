"""Formulas such as group*time, as design matrices.

They are read here, and not by a formula library, because those run what a user types as Python.
"""

import re
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, product

import numpy as np

from ..common import Floats, InputError, Whole, floats
from ..figures import listed
from .histories import Histories

_WORDS = {
    "time": ("time", "t", "year"),
    "trend": ("trend",),
    "season": ("season",),
    "group": ("group", "g", "sex"),
    "second": ("second", "group2", "tag", "tagtype", "tag_type"),
    "place": ("place", "stratum", "state"),
}
_FACTORS = {word: factor for factor, words in _WORDS.items() for word in words}


@dataclass(frozen=True)
class Formula:
    text: str
    terms: frozenset[frozenset[str]]

    @property
    def factors(self) -> set[str]:
        return {"time" if factor == "trend" else factor for term in self.terms for factor in term}


def parse(text: str) -> Formula:
    """Terms joined by +, of factors joined by * or :. As in RMark, a capital Time is a straight trend."""
    tidy = re.sub(r"\bTime\b|\bT\b", "trend", text[:200]).lower().replace(" ", "").removeprefix("~")
    terms: set[frozenset[str]] = set()
    for term in tidy.split("+"):
        if term in ("1", ".", "constant"):
            continue
        parts = {frozenset(part.split(":")) for part in term.split("*")}
        if unknown := sorted({word for part in parts for word in part} - _FACTORS.keys()):
            raise InputError(
                f'The formula "{text[:60]}" has "{unknown[0][:20]}", which means nothing here. Write 1, or join '
                f"{listed(list(_WORDS))} with + and *, such as group*time."
            )
        named = {frozenset(map(_FACTORS.__getitem__, part)) for part in parts}
        terms |= {
            frozenset().union(*some) for size in range(1, min(len(named), 5) + 1) for some in combinations(named, size)
        }
    return Formula(tidy, frozenset(terms))


def levels(histories: Histories) -> dict[str, int]:
    firsts, seconds = (len(set(names)) for names in zip(*histories.groups, strict=True))
    return {"group": firsts, "second": seconds, "place": len(histories.places), "season": len(set(histories.seasons))}


def independent(columns: Floats) -> Floats:
    """Orthonormal columns that span the same models, so that no coefficient is redundant."""
    basis, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return floats(basis[:, sizes > 1e-8])


def design(formula: Formula, histories: Histories, at_end: bool = False) -> Floats:
    """Shaped (group, interval × place, coefficient). An interval has the season of its start, or of its end."""
    if lacking := [factor for factor, count in levels(histories).items() if factor in formula.factors and count < 2]:
        what = {"group": "groups", "second": "second grouping", "place": "places", "season": "seasons"}[lacking[0]]
        raise InputError(
            f'The formula "{formula.text}" has {lacking[0]}, but these histories have no {what}. Leave it out.'
        )
    shape = len(histories.groups), histories.intervals.size, len(histories.places)
    group, time, place = np.indices(shape).reshape(3, -1)
    first, second = (np.unique(names, return_inverse=True)[1] for names in zip(*histories.groups, strict=True))
    codes = {"group": first[group], "second": second[group], "time": time, "place": place}
    if histories.seasons:
        codes["season"] = np.unique(histories.seasons, return_inverse=True)[1][time + at_end]
    columns = {name: np.eye(each.max() + 1)[each] for name, each in codes.items()}
    elapsed = np.cumsum(histories.intervals) - histories.intervals
    columns["trend"] = (elapsed / elapsed[-1])[time, None]

    def crossed(one: Floats, other: Floats) -> Floats:
        product = (one[:, :, None] * other[:, None, :]).reshape(len(one), -1)
        return product[:, product.any(axis=0)]

    blocks = [reduce(crossed, (columns[name] for name in sorted(term))) for term in sorted(formula.terms, key=sorted)]
    return independent(np.hstack([np.ones((time.size, 1)), *blocks])).reshape(shape[0], shape[1] * shape[2], -1)


CONSTANT = parse("1")


@dataclass(frozen=True)
class Moves:
    """How movement varies. Each interval of each group takes one matrix of chances."""

    period: Whole  # for each interval: those that share a matrix have the same
    design: Floats  # (group, period × move, coefficient)
    names: dict[str, tuple[int, int]]  # of the distinct matrices, each with a group and a period that have it


def moves_of(formula: Formula, histories: Histories) -> Moves:
    groups, places, steps = len(histories.groups), len(histories.places), histories.intervals.size
    if "place" in formula.factors:
        raise InputError(f'Movement always depends on the place. Leave it out of "{formula.text}".')
    if formula.terms and places < 2:
        raise InputError("Movement needs places: letters in the histories, or a column of places in a log.")
    full = design(formula, histories)[:, ::places]
    by_season = histories.seasons[:-1] if "season" in formula.factors else [""] * steps
    labels = list(histories.occasions[:-1] if "time" in formula.factors else by_season)
    periods = list(dict.fromkeys(labels))
    basis = independent(full[:, list(map(labels.index, periods))].reshape(groups * len(periods), -1))
    each_move = np.kron(basis * np.sqrt(len(basis) / basis.shape[1]), np.eye(places * (places - 1)))
    names = dict[str, tuple[int, int]]()
    for (group, pair), (period, label) in product(enumerate(histories.groups), enumerate(periods)):
        own = [name for name, factor in zip(pair, ("group", "second"), strict=True) if factor in formula.factors]
        names.setdefault(", ".join(filter(None, [*own, label])), (group, period))
    shape = groups, len(each_move) // groups, each_move.shape[1]
    return Moves(np.array(list(map(periods.index, labels))), floats(each_move.reshape(shape)), names)
