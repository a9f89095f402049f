"""How many fish there are, in words and rows."""

from model.common import NoFit
from model.figures import figure, listed, percent
from model.statistics import Estimate
from model.tagging.abundance import CONFIDENCES, PRIORS, Recaptures, least_abundance
from model.tagging.popan import Popan

from ..headline import Rows

JOLLY_SEBER, POPAN = "Jolly-Seber", "POPAN"
UNCORRECTED = (
    "Numbers are not corrected for tag loss. Tags lost soon after tagging make them too high, and POPAN's total counts "
    "a fish again once it has lost its tag."
)


def abundance_table(sizes: dict[str, Estimate | NoFit], method: str) -> Rows:
    return ["Occasion", f"Fish, by {method}", "95% interval"], [
        [name, "no estimate", str(size) if method == JOLLY_SEBER else "confounded"]
        if isinstance(size, NoFit)
        else [name, figure(size.estimate), size.interval(figure)]
        for name, size in sizes.items()
    ]


def popan_in_words(found: Popan) -> str:
    """The total is easily taken for the number present, so that comes first. The last occasion's is the weakest."""
    known = [(name, size) for name, size in found.abundance.items() if isinstance(size, Estimate)]
    if not known:
        return "POPAN cannot estimate the number of fish on any occasion."
    (name, size), total = (
        next((each for each in known[::-1] if each[0] != list(found.abundance)[-1]), known[-1]),
        found.superpopulation,
    )
    when = f"on occasion {name}" if len(name) < 4 else f"in {name}"
    now = f"About {figure(size.estimate)} fish were present {when} (95% interval: {size.interval(figure)})."
    if isinstance(total, NoFit):
        return now
    return f"{now} In all, {figure(total.estimate)} ({total.interval(figure)}) were there at some time in the study."


def popan_notes(found: Popan) -> list[str]:
    lacking = [name for name, size in found.abundance.items() if isinstance(size, NoFit)]
    lacking += ["the total ever present"] * isinstance(found.superpopulation, NoFit)
    why = next((size for size in (*found.abundance.values(), found.superpopulation) if isinstance(size, NoFit)), None)
    best, weight = next(iter(found.weights.items()))
    several = f"averages {len(found.weights)} models, with {percent(weight)} of the weight on"
    return [
        f"POPAN pools all groups, and {several if len(found.weights) > 1 else 'fits'} {best}.",
        *([f"POPAN has no estimate for {listed(lacking)}: {why}."] if lacking else []),
        *["The search for POPAN's best fit did not settle for every model."] * (not found.converged),
    ]


def bound_table(counts: Recaptures) -> Rows:
    return ["How sure", "At least, uniform prior", "At least, Jeffreys prior"], [
        [percent(sure), *(figure(least_abundance(counts, prior, sure)) for prior in PRIORS)] for sure in CONFIDENCES
    ]
