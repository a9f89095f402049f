"""One model fitted by maximum likelihood, with what can and cannot be estimated."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..common import Flags, Floats, InputError, NoFit, expit, floats
from ..statistics import Estimate
from .formulas import CONSTANT, Formula, design, moves_of
from .histories import Histories
from .likelihood import Likelihood, move_chances, move_slopes
from .maximum import Maximum, along, block_diagonal
from .retention import TagLoss

MOST_COEFFICIENTS = 400
GOOD, BOUNDARY, CONFOUNDED = "good", "boundary", "confounded"
KINDS = ("phi", "p", "movement")
_BOUNDARY_LOGIT = 7.6  # within 0.0005 of 0 or 1
_WIDEST_LOGIT_ERROR = 5


@dataclass(frozen=True)
class Rates:
    """Survival, detection or movement, in every cell, with their covariance in the order of `ravel`."""

    values: Floats
    covariance: Floats
    boundary: Flags
    confounded: Flags

    def status(self, cell: tuple[int, ...]) -> str:
        return CONFOUNDED if self.confounded[cell] else BOUNDARY if self.boundary[cell] else GOOD

    def estimate(self, cell: tuple[int, ...]) -> Estimate:
        index = np.ravel_multi_index(cell, self.values.shape)
        return Estimate.share(self.values[cell], np.sqrt(max(self.covariance[index, index], 0)))


def require_recaptures(histories: Histories) -> None:
    if not histories.m_array.next_seen.any():
        raise NoFit("No tagged fish was seen again, so survival cannot be estimated. A lower bound on numbers can.")


class Fit:
    """Survival and detection are shaped (group, interval, place), and movement (matrix, from, to).

    With `loss`, survival is that of the fish, and no longer that of the fish and its tag together.
    """

    def __init__(
        self, histories: Histories, phi: Formula, p: Formula, psi: Formula = CONSTANT, loss: TagLoss | None = None
    ) -> None:
        self.histories, self.phi, self.p, self.psi, self.loss = histories, phi, p, psi, loss
        require_recaptures(histories)
        self.moves = moves_of(psi, histories)
        blocks = [design(phi, histories), design(p, histories, at_end=True), self.moves.design]
        if (size := sum(block.shape[2] for block in blocks)) > MOST_COEFFICIENTS:
            raise InputError(f"{self.name} has {size} parameters, and the limit is {MOST_COEFFICIENTS}. Simplify it.")
        self.rows = np.cumsum([0, *(block.shape[1] for block in blocks)])
        data = histories.m_array_with_new_tags_apart if loss else histories.m_array
        self.likelihood = Likelihood(data, histories.intervals, self.moves.period, loss.rates if loss else np.zeros(2))
        self.start = np.repeat([0.8, 0.0, -1.0], np.diff(self.rows))
        self.top = Maximum(block_diagonal(blocks), self.start, self.likelihood.evaluate, data.next_seen.size)
        self.deviance, self.converged = self.top.deviance, self.top.converged

    @property
    def name(self) -> str:
        return f"φ({self.phi.text}) p({self.p.text})" + f" ψ({self.psi.text})" * bool(self.psi.terms)

    @property
    def parameters(self) -> int:
        return self.top.parameters

    @cached_property
    def _from_loss(self) -> Floats:
        """The coefficients' covariance from the error in tag loss: how far each would move, were the loss another."""
        if self.loss is None:
            return np.zeros_like(self.top.information)
        rates = self.top.design @ self.top.beta
        here, *moved = (
            replace(self.likelihood, loss=self.loss.rates + step).evaluate(rates, False).score
            for step in (np.zeros(2), *1e-5 * np.eye(2))
        )
        slopes = np.einsum("lgr,grc->lc", (floats(moved) - here) / 1e-5, self.top.design) @ self.top.uncertainty[0]
        return floats(slopes.T @ self.loss.covariance @ slopes)

    def values(self, kind: str, beta: Floats) -> Floats:
        """The rates at any coefficients, which may have leading axes."""
        logits = np.einsum("grc,...c->...gr", self._block(kind), beta)
        places = len(self.histories.places)
        if kind != "movement":
            return expit(logits).reshape(*logits.shape[:-1], -1, places)
        return move_chances(logits, places)

    def _block(self, kind: str) -> Floats:
        """Of the design: by group, or for movement by matrix."""
        block = self.top.design[:, self.rows[KINDS.index(kind)] : self.rows[KINDS.index(kind) + 1]]
        if kind != "movement":
            return block
        by_period = np.split(block, self.moves.period.max() + 1, axis=1)
        return floats([by_period[period][group] for group, period in self.moves.names.values()])

    def logit_slopes(self, kind: str) -> Floats:
        """Shaped (rate, coefficient)."""
        block = self._block(kind)
        if kind == "movement":
            chance = self.values(kind, self.top.beta)
            block = move_slopes(chance) / np.maximum(chance * (1 - chance), 1e-300)[..., None] @ block[:, None]
        return block.reshape(-1, self.top.beta.size)

    def rates(self, kind: str, c_hat: float = 1.0) -> Rates:
        """`kind` is one of KINDS."""
        values, slopes, (covariance, flat) = (
            self.values(kind, self.top.beta),
            self.logit_slopes(kind),
            self.top.uncertainty,
        )
        boundary = np.minimum(values, 1 - values).ravel() < expit(-_BOUNDARY_LOGIT)
        loose = along(slopes, flat) | (np.sum(slopes @ covariance * slopes, axis=1) > _WIDEST_LOGIT_ERROR**2)
        confounded = along(slopes, self.top.never_estimable) | (loose & ~boundary)
        slopes = slopes * ((values * (1 - values)).ravel() * ~boundary)[:, None]
        return Rates(
            values,
            slopes @ (c_hat * covariance + self._from_loss) @ slopes.T,
            boundary.reshape(values.shape),
            confounded.reshape(values.shape),
        )
