"""The inputs of a recovery assessment, with their ranges, labels and help."""

from typing import Annotated, Self

from pydantic import model_validator

from ..parameters import Parameter as P
from ..parameters import Table

MOST_RUNS = 50_000
MOST_RUN_YEARS = 15_000_000
MOST_WORK = 300_000_000  # runs × years × ages
MOST_STRATEGIES = 4
NO_ACTION, YOUR_GAINS = "No action", "Your gains"

Rates = tuple[float, ...]


def _by_age(label: str, help: str, high: float = 1, unit: str = "") -> P:
    return P(label, help, 0, high, unit, "list")


def _gain(what: str) -> P:
    return P(
        f"Gain in {what}",
        "As a share of the present rate. Below zero, it is harm.",
        -0.99,
        100,
        "share",
        slider=(-0.5, 2),
    )


class VitalRates(Table):
    """Each list has one value for each age from 1. A list of variation that is left out means none."""

    survival: Annotated[Rates, _by_age("Survival", "From the age before to this age; from the egg, for age 1.")]
    fecundity: Annotated[Rates, _by_age("Eggs", "For each mature female.", 1e9)]
    mature: Annotated[Rates, _by_age("Mature", "The share that spawns at this age.")]
    female_share: Annotated[float, P("Share of females", "Among the spawners.", 0.01)] = 0.5
    survival_sd: Annotated[Rates, _by_age("Survival SD", "Its standard deviation from year to year.", 100)] = ()
    fecundity_sd: Annotated[Rates, _by_age("Eggs SD", "Their standard deviation from year to year.", 1e9)] = ()
    mature_spread: Annotated[Rates, _by_age("Mature ±", "The share mature varies evenly by this much either way.")] = ()
    length_mm: Annotated[Rates, _by_age("Length", "For the habitat needed.", 10_000, "mm")] = ()
    hatch_length_mm: Annotated[float, P("Length at hatching", "For the habitat needed.", 0.1, 1000, "mm", step=1)] = 5.0

    @model_validator(mode="after")
    def _one_value_for_each_age(self) -> Self:
        ages = len(self.survival)
        for name, values in self:
            if isinstance(values, tuple) and len(values) != ages and (values or name in ("fecundity", "mature")):
                raise ValueError(
                    f"vital_rates.{name} has {len(values)} values and vital_rates.survival has {ages}. The lists must "
                    "be of the same length, with one value for each age from 1."
                )
        alive = self.survival.index(0) if 0 in self.survival else ages
        if not any(eggs * share for eggs, share in zip(self.fecundity[:alive], self.mature, strict=False)):
            raise ValueError(
                "There is no reproduction: no age that fish survive to has both vital_rates.fecundity and "
                "vital_rates.mature above 0. Give at least one such age."
            )
        return self


class Gains(Table):
    juvenile: Annotated[float, _gain("juvenile survival")] = 0.0
    adult: Annotated[float, _gain("adult survival")] = 0.0
    fecundity: Annotated[float, _gain("eggs")] = 0.0


class Strategy(Gains):
    name: Annotated[str, P("Name of the strategy", "Shown in tables and charts.", high=60, kind="text")]


class Assessment(Table):
    adults: Annotated[float, P("Adults now", "Of both sexes.", 1, 1e12, step=100)] = 1000.0
    goal: Annotated[
        float | None, P("Recovery target, adults", "The number that counts as recovered.", 1, 1e12, step=100)
    ] = None
    threshold: Annotated[
        float,
        P("Extinct at, adults", "2 is the last pair. 50 is often used, to keep genetic variety.", 0.1, 1e9, step=1),
    ] = 2.0
    target: Annotated[
        float, P("Target growth, λ", "Next year's population over this year's. 1 holds steady.", 0.5, 5)
    ] = 1.0
    catastrophe_chance: Annotated[float, P("Chance of a catastrophe", "In any one year.", unit="share")] = 0.047
    catastrophe_share: Annotated[float, P("Fish killed in a catastrophe", "Of every age alike.", 0, 0.99, "share")] = (
        0.5
    )
    viable_risk: Annotated[
        float, P("Risk that counts as viable", "The chance of extinction within 100 years.", 0.001, 0.5, "share")
    ] = 0.01
    density: Annotated[
        float | None, P("Adults seen per hectare", "Replaces the usual relation of space to size.", 0.001, 1e7, step=10)
    ] = None
    years: Annotated[int, P("Years ahead", "How long each future runs.", 100, 1000, kind="whole", step=50)] = 250
    runs: Annotated[int, P("Futures", "More are steadier, and slower.", 100, MOST_RUNS, kind="whole", step=1000)] = 5000
    seed: Annotated[int, P("Random seed", "The same seed gives the same futures.", 0, 10**9, kind="whole")] = 1

    @model_validator(mode="after")
    def _not_extinct_yet(self) -> Self:
        if self.adults <= self.threshold:
            raise ValueError(
                f"assessment.adults ({self.adults:g}) must be above assessment.threshold ({self.threshold:g}), at "
                "which the population counts as extinct."
            )
        return self


class Case(Table):
    name: Annotated[str, P("Population", "Shown at the top of the page.", high=200, kind="text")] = "Unnamed population"
    source: Annotated[str, P("Source", "Where the vital rates come from.", high=500, kind="text")] = ""
    vital_rates: VitalRates
    assessment: Assessment = Assessment()
    gains: Gains = Gains()
    strategies: tuple[Strategy, ...] = ()

    @model_validator(mode="after")
    def _within_the_limits(self) -> Self:
        settings, names = self.assessment, [NO_ACTION, YOUR_GAINS, *(each.name.strip() for each in self.strategies)]
        most = min(MOST_RUN_YEARS, MOST_WORK // len(self.vital_rates.survival)) // settings.years
        if settings.runs > most:
            raise ValueError(f"assessment.runs is {settings.runs:,}. For these years and ages, the limit is {most:,}.")
        if len(self.strategies) > MOST_STRATEGIES:
            raise ValueError(
                f"There are {len(self.strategies)} strategies, and the limit is {MOST_STRATEGIES}. Remove one."
            )
        if len(set(names)) < len(names) or "" in names:
            raise ValueError(f'Each strategy needs its own name, other than "{NO_ACTION}" and "{YOUR_GAINS}".')
        return self
