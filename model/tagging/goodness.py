"""Goodness of fit of the time-dependent model in each group: TEST2 and TEST3 (Burnham et al. 1987)."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, floats
from ..statistics import chi_square_p
from .histories import Histories

TESTS = {
    "test2": "TEST2: does being seen change the chance of being seen next time?",
    "test3_sr": "TEST3.SR: are newly tagged fish seen again as often as the others?",
    "test3_sm": "TEST3.Sm: and as soon?",
    "total": "All together",
}
_FEWEST_EXPECTED = 2


@dataclass(frozen=True)
class ChiSquare:
    chi_square: float = 0.0
    df: int = 0

    def __add__(self, other: "ChiSquare") -> "ChiSquare":
        return ChiSquare(self.chi_square + other.chi_square, self.df + other.df)

    @property
    def p(self) -> float | None:
        return chi_square_p(self.chi_square, self.df) if self.df else None

    @property
    def c_hat(self) -> float:
        """Never under 1, and 1 where nothing could be tested."""
        return min(max(self.chi_square / self.df, 1.0), 100.0) if self.df else 1.0


def _two_rows(table: Floats) -> ChiSquare:
    """Columns are pooled until two fish are expected in every cell. A table too sparse for that is left out."""
    table = table[:, table.any(axis=0)]
    while table.shape[1] > 1:
        expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
        sparse = np.flatnonzero(expected.min(axis=0) < _FEWEST_EXPECTED)
        if not sparse.size:
            return ChiSquare(float(((table - expected) ** 2 / expected).sum()), table.shape[1] - 1)
        column = max(sparse[-1], 1)
        table[:, column - 1] += table[:, column]
        table = np.delete(table, column, axis=1)
    return ChiSquare()


def goodness_of_fit(histories: Histories) -> dict[str, ChiSquare]:
    """By the keys of TESTS. Places are pooled."""
    found, occasions = dict.fromkeys(TESTS, ChiSquare()), len(histories.occasions)
    first, (batch, _, sampled) = (histories.seen > 0).argmax(axis=1), histories.batches
    for occasion in range(1, occasions - 1):
        following, let_go = histories.next_occasion[:, occasion], histories.let_go(occasion)
        kinds = (
            let_go & (first == occasion),
            let_go & (first < occasion),
            (first < occasion) & (histories.seen[:, occasion] == 0),
        )
        for each in range(len(sampled)):
            own = batch == each
            new, old, missed = (
                floats(np.bincount(following[own & kind], histories.count[own & kind], occasions)) for kind in kinds
            )
            found["test2"] += _two_rows(floats([missed[1:], (new + old)[1:]]))
            found["test3_sr"] += _two_rows(floats([[row[0], row[1:].sum()] for row in (new, old)]))
            found["test3_sm"] += _two_rows(floats([new[1:], old[1:]]))
    return found | {"total": sum(found.values(), ChiSquare())}
