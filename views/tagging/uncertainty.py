"""Posterior intervals and median ĉ, in words and rows."""

from model.statistics import Estimate
from model.tagging.overdispersion import LEVELS, REPEATS
from model.tagging.posterior import CONVERGED_BELOW, Posterior
from model.tagging.selection import rank

from .movement import moves
from .summary import Listed, listing

THIN = "Recaptures are few, or a rate is on the boundary, so the usual intervals are rough or missing."
OFF_THE_BOUNDARY = (
    "The likeliest survival is 100%, which cannot be so. The yearly figure is the posterior mean instead."
)


def posterior_rates(found: Posterior, backwards: bool = False) -> dict[str, list[Listed]]:
    """By kind. Chains that disagree give no intervals."""
    if not found.converged:
        return {}
    rates = {kind: listing(rank([found.fit]), kind, backwards, found.rates[kind]) for kind in ("phi", "p")}
    return rates | ({"movement": moves(found.fit, found.rates["movement"])} if "movement" in found.rates else {})


def posterior_in_words(found: Posterior) -> str:
    check = f"R-hat is at most {found.r_hat:.2f}, and should be under {CONVERGED_BELOW}"
    if not found.converged:
        return f"The sampling of {found.fit.name} did not converge ({check}), so it gives no intervals. Simplify it."
    exact = " Tag loss is taken as exact here." * bool(found.fit.loss)
    return (
        f"Posterior means and intervals for {found.fit.name}, with every rate from 0 to 1 equally likely beforehand. "
        f"The sampling converged: {check}. A mean lies nearer the middle than the likeliest value does.{exact}"
    )


def median_in_words(median: Estimate) -> str:
    spread = f" (95% interval: {median.interval(lambda end: f'{end:.2f}')})" * (median.high > median.low)
    beyond = " Above 3, the model itself is wrong for these fish." * (median.estimate > 3)
    return f"Median ĉ is {median.estimate:.2f}{spread}, from {LEVELS * REPEATS} simulated studies.{beyond}"
