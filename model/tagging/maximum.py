"""The top of a likelihood, its curvature, and the directions in which it is flat."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..common import Flags, Floats, floats
from .likelihood import Evaluation

_FLAT = 1e-4  # information, in fish
_LONGEST_STEP = 2.0
_MOST_HESSIAN_WORK = 3e8


def block_diagonal(blocks: list[Floats]) -> Floats:
    """Designs shaped (group, rate, coefficient), as one in which each has its own rates and coefficients."""
    rows, columns = (np.cumsum([0, *(block.shape[axis] for block in blocks)]) for axis in (1, 2))
    whole = np.zeros((len(blocks[0]), rows[-1], columns[-1]))
    for index, block in enumerate(blocks):
        whole[:, rows[index] : rows[index + 1], columns[index] : columns[index + 1]] = block
    return whole


def along(slopes: Floats, directions: Floats) -> Flags:
    """Which quantities, given their slopes against the coefficients, change in any of these directions."""
    return np.linalg.norm(slopes @ directions, axis=1) > 0.02


class Maximum:
    """`design` turns coefficients into each group's rates, which `evaluate` takes. `cells` is the size of the data."""

    def __init__(
        self, design: Floats, start: Floats, evaluate: Callable[[Floats, bool], Evaluation], cells: int
    ) -> None:
        self.design, self._evaluate, self._cells = design, evaluate, cells
        self._start = floats(np.linalg.lstsq(self._flat_design, np.tile(start, len(design)))[0])
        self.beta, best, self.converged = self._climb()
        self.deviance, self.information = best.deviance, self._gathered(best)[1]

    @property
    def _flat_design(self) -> Floats:
        return self.design.reshape(-1, self.design.shape[-1])

    def _at(self, beta: Floats, with_information: bool = True) -> Evaluation:
        return self._evaluate(self.design @ beta, with_information)

    def _gathered(self, found: Evaluation) -> tuple[Floats, Floats]:
        weighted = (found.information @ self.design).reshape(self._flat_design.shape)
        return found.score.ravel() @ self._flat_design, self._flat_design.T @ weighted

    def _climb(self) -> tuple[Floats, Evaluation, bool]:
        """Fisher scoring, damped where the likelihood is flat, so that no rate leaps to 0 or 1 and sticks there."""
        beta, now, damping = self._start, self._at(self._start), 1.0
        for _ in range(300):
            score, information = self._gathered(now)
            sizes, axes = np.linalg.eigh(information)
            while damping < 1e12:
                step = axes @ (score @ axes / (np.maximum(sizes, 0) + damping))
                if np.abs(self._flat_design @ step).max() <= _LONGEST_STEP:
                    trial = self._at(beta + step)
                    if trial.deviance <= now.deviance + 1e-9:
                        break
                damping *= 4
            else:
                return beta, now, True
            gain, beta, now = now.deviance - trial.deviance, beta + step, trial
            if (gain < 1e-6 and damping < 1e-3) or gain < 1e-9:
                return beta, now, True
            damping = max(damping / 8, 1e-9)
        return beta, now, False

    @property
    def somewhere(self) -> Floats:
        """Coefficients with nothing special about them."""
        return floats(self._start + 0.3 * np.random.default_rng(0).standard_normal(self._start.size))

    @cached_property
    def never_estimable(self) -> Floats:
        """Directions in which the likelihood is flat at any rates, given which groups were released when."""
        sizes, axes = np.linalg.eigh(self._gathered(self._at(self.somewhere))[1])
        return axes[:, sizes < 1e-11 * sizes[-1]]

    @property
    def parameters(self) -> int:
        """Only those that can be estimated. One that lands on a boundary still counts."""
        return self.beta.size - self.never_estimable.shape[1]

    @cached_property
    def uncertainty(self) -> tuple[Floats, Floats]:
        """The coefficients' covariance, and the directions that are flat at the best fit.

        It is from the observed information, as in MARK; or from the expected, where that would take too long.
        """
        sizes, axes = np.linalg.eigh(self.information)
        informed, curvature = axes[:, sizes > _FLAT], np.diag(sizes[sizes > _FLAT])
        if self.beta.size * self.design.shape[1] * self._cells < _MOST_HESSIAN_WORK:
            here = self._at(self.beta, False).score
            slopes = floats(
                [(here - self._at(self.beta + 1e-5 * axis, False).score).ravel() / 1e-5 for axis in informed.T]
            )
            observed = slopes.reshape(len(curvature), len(self._flat_design)) @ self._flat_design @ informed
            if np.all(np.linalg.eigvalsh(observed + observed.T) > _FLAT):
                curvature = (observed + observed.T) / 2
        return informed @ np.linalg.inv(curvature) @ informed.T, axes[:, sizes <= _FLAT]
