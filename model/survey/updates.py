"""A survey's estimates, ready for the scenario."""

import numpy as np

from ..common import floats, found
from ..harvest.updates import Update, on_log_scale
from ..scenario.biology import MOST_AGES
from .survey import NATURAL_METHODS, Survey

# As a share of M. Assumed: these estimators are rough, and give no error for a single stock.
_NATURAL_ERRORS = {"max_age": 0.35, "growth": 0.6}


def life_history_updates(survey: Survey, origin: str, max_age: int = 0) -> list[tuple[Update, bool]]:
    """Each with whether its fit can be trusted. `origin` names the data.

    An oldest fish under the scenario's `max_age` is not trusted: fishing may have taken the older ones, and cutting
    the unfished lake short would make that fishing look safe.
    """
    updates = []

    def source(method: str, fish: float) -> str:
        return f"{method}, {fish:,.0f} fish in {origin}"

    if growth := found(survey.growth):
        values = {"growth.linf": growth.linf, "growth.k": growth.k, "growth.t0": growth.t0}
        spread, intervals = None, found(survey.growth_intervals())
        if intervals:
            spread = np.cov(np.column_stack([np.log(intervals.draws[:, :2]), intervals.draws[:, 2]]).T)
        trusted = not growth.doubts and not (intervals and intervals.doubts)
        updates.append((Update("Growth", values, source("Growth curve", growth.fish), spread), trusted))
    for label, table, fit in (
        ("Weight", "weight", found(survey.weight)),
        ("Eggs", "fecundity", found(survey.fecundity)),
    ):
        if fit:
            values = {f"{table}.a": fit.a.estimate, f"{table}.b": fit.b.estimate}
            update = Update(label, values, source("Regression on length", fit.fish), fit.covariance)
            updates.append((update, fit.trusted))
    if ogive := found(survey.maturity["length"]):
        values = {"maturity.l50": ogive.half.estimate, "maturity.l95": ogive.nearly_all.estimate}
        spread = on_log_scale(values, floats(ogive.covariance))
        updates.append((Update("Maturity", values, source("Maturity curve", ogive.fish), spread), not ogive.doubts))
    if survey.oldest and survey.oldest >= 2:
        oldest = {"stock.max_age": float(min(survey.oldest, MOST_AGES))}
        updates.append(
            (
                Update("Maximum age", oldest, f"The oldest fish in {origin}; fishing hides older ones"),
                survey.oldest >= max_age,
            )
        )
    return updates


def natural_updates(survey: Survey, origin: str) -> dict[str, Update]:
    """By the words for each way of getting M."""
    return {
        f"M from {NATURAL_METHODS[method]}": Update.of(
            "Natural mortality",
            "mortality.natural",
            natural,
            _NATURAL_ERRORS[method] * natural,
            f"From {NATURAL_METHODS[method]} in {origin}; its error is assumed",
        )
        for method, natural in survey.natural.items()
    }
