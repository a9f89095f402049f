"""Population change from survival and seniority: λ = φ / γ, and its running product (Hewitt et al.)."""

from dataclasses import dataclass, replace

import numpy as np

from ..common import Floats, floats
from ..statistics import Z95, Estimate
from .fitting import BOUNDARY, CONFOUNDED, GOOD, Rates
from .histories import ALL_FISH
from .selection import Ranking

LEAST_Z = 0.002  # below it, survival is on the boundary


@dataclass(frozen=True)
class Step:
    """One interval, named for the occasion that starts it. Rates are yearly; None is one that cannot be estimated."""

    occasion: str
    phi: Estimate | None
    phi_status: str
    gamma: Estimate | None  # at the end of the interval
    gamma_status: str
    growth: Estimate | None


@dataclass(frozen=True)
class Trend:
    group: str
    steps: list[Step]
    occasions: list[str]  # of the longest unbroken run of λ; empty if there is none
    change: Floats  # the population at each of them, against the first
    without_recruits: Floats
    low: Floats | None  # 95% interval of `change`
    high: Floats | None
    years: float
    z: Estimate | None  # the mean of −ln φ over the intervals that have one
    z_is_posterior: bool = False  # since survival is on the boundary, where the likelihood gives no error
    loss_is_too_high: bool = False  # so that it leaves no deaths, and there is no `z`


def _longest_run(usable: list[bool]) -> slice:
    best, start = slice(0, 0), 0
    for index, good in enumerate([*usable, False]):
        if not good:
            best, start = (slice(start, index) if index - start > best.stop - best.start else best), index + 1
    return best


def trend_of(
    group: str, steps: list[Step], last: str, intervals: Floats, log_phi: Floats, log_gamma: Floats | None = None
) -> Trend:
    """`log_phi` and `log_gamma` are covariances of the logs. Without the second, the change has no interval."""
    run = _longest_run([step.growth is not None for step in steps])
    years, used = intervals[run], steps[run]

    def product(rates: list[Estimate | None]) -> Floats:
        return np.append(1, np.cumprod(floats([rate.estimate for rate in rates if rate]) ** years))

    change, low, high = product([step.growth for step in used]), None, None
    if log_gamma is not None:
        summed = np.tril(np.ones((years.size + 1, years.size)), -1) * years
        variance = np.diag(summed @ (log_phi + log_gamma)[run, run] @ summed.T)
        factor = np.exp(np.minimum(Z95 * np.sqrt(np.maximum(variance, 0)), 20))
        low, high = change / factor, change * factor
    known = floats([step.phi is not None and step.phi.estimate > 0.001 for step in steps]) * intervals
    z = None
    if known.any():
        logs, share = (
            floats(
                [
                    np.log(step.phi.estimate) if step.phi and weight else 0
                    for step, weight in zip(steps, known, strict=True)
                ]
            ),
            known / known.sum(),
        )
        z = Estimate.normal(-float(share @ logs), np.sqrt(max(share @ log_phi @ share, 0)))
    occasions = [*(step.occasion for step in steps), last][run.start : run.stop + 1] if used else []
    return Trend(
        group, steps, occasions, change, product([step.phi for step in used]), low, high, float(years.sum()), z
    )


def _growth(phi: Estimate | None, gamma: Estimate | None) -> Estimate | None:
    """By the delta method, ignoring any covariance of the two."""
    if phi is None or gamma is None or min(phi.estimate, gamma.estimate) < 0.001:
        return None
    value = phi.estimate / gamma.estimate
    return Estimate.positive(value, value * np.hypot(phi.se / phi.estimate, gamma.se / gamma.estimate))


def _series(rates: Rates, group: int) -> tuple[list[Estimate | None], list[str], Floats]:
    steps = rates.values.shape[1]
    cells, own = [(group, step, 0) for step in range(steps)], slice(group * steps, (group + 1) * steps)
    values = np.maximum(rates.values[group, :, 0], 1e-3)
    return (
        [None if rates.confounded[cell] else rates.estimate(cell) for cell in cells],
        [rates.status(cell) for cell in cells],
        rates.covariance[own, own] / np.outer(values, values),
    )


def trends(survival: Ranking, seniority: Ranking | None) -> list[Trend]:
    """`seniority` is fitted to reversed histories. A rate on the boundary is used as it stands."""
    histories, found = survival.histories, {}
    for group, (first, _) in enumerate(histories.groups):
        name = histories.group_names[group] if "second" in survival.factors("phi") else first or ALL_FISH
        if name in found:
            continue
        phis, phi_marks, log_phi = _series(survival.phi, group)
        nothing: tuple[list[Estimate | None], list[str], Floats] = (
            [None] * len(phis),
            [CONFOUNDED] * len(phis),
            0 * log_phi,
        )
        gammas, gamma_marks, log_gamma = _series(seniority.phi, group) if seniority else nothing
        rows = zip(histories.occasions, phis, phi_marks, gammas[::-1], gamma_marks[::-1], strict=False)
        steps = [Step(*row, _growth(row[1], row[3])) for row in rows]
        found[name] = trend_of(
            name, steps, histories.occasions[-1], histories.intervals, log_phi, log_gamma[::-1, ::-1]
        )
    return list(found.values())


def with_true_survival(apparent: Trend, corrected: Trend, intervals: Floats) -> Trend:
    """`corrected` allows for tag loss. A fish that loses its tag seems to die and be recruited again, so λ stands."""
    if apparent.z and corrected.z and corrected.z.estimate < LEAST_Z <= apparent.z.estimate:
        return replace(apparent, z=None, loss_is_too_high=True)
    steps = []
    for step, true in zip(apparent.steps, corrected.steps, strict=True):
        gamma = step.gamma
        if gamma and step.phi and true.phi:
            factor = true.phi.estimate / max(step.phi.estimate, 1e-3)
            gamma = Estimate.share(min(factor * gamma.estimate, 1), factor * gamma.se)
        at_one = gamma is not None and gamma.estimate == 1
        steps.append(
            replace(true, gamma=gamma, gamma_status=BOUNDARY if at_one else step.gamma_status, growth=step.growth)
        )
    run = _longest_run([step.growth is not None for step in steps])
    pairs = zip(corrected.steps[run], apparent.steps[run], strict=True)
    yearly = floats([phi.estimate for true, step in pairs if (phi := true.phi or step.phi)])
    left = np.append(1, np.cumprod(yearly ** intervals[run]))
    return replace(apparent, steps=steps, z=corrected.z, without_recruits=left)


def published_trend(group: str, rows: list[dict[str, str]]) -> Trend:
    """From a printed table, in which B is on the boundary at 1, C is confounded, and a blank is not given."""

    def rate(row: dict[str, str], name: str) -> tuple[Estimate | None, str]:
        if row[name] in ("", "C", "B"):
            return (Estimate(1, 0, 1, 1), BOUNDARY) if row[name] == "B" else (None, CONFOUNDED)
        make = Estimate.normal if name == "lambda" else Estimate.share
        return make(float(row[name]), float(row[f"{name}_se"])), GOOD

    steps = []
    for row in rows:
        both_on_boundary = Estimate(1, 0, 1, 1) if row["phi"] == row["gamma"] == "B" else None
        steps.append(
            Step(row["year"], *rate(row, "phi"), *rate(row, "gamma"), rate(row, "lambda")[0] or both_on_boundary)
        )
    errors = floats([step.phi.se / step.phi.estimate if step.phi else 0 for step in steps])
    return trend_of(group, steps, str(int(rows[-1]["year"]) + 1), np.ones(len(steps)), np.diag(errors**2))
