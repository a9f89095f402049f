"""The fish: their life history and their recruitment."""

import math
from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from ..parameters import LONGEST_MM, Table
from ..parameters import Parameter as P
from .fields import length_field, rate_field, require_together

MOST_AGES = 150
STUNTED_CROWDING = 0.2
SIZE_CLASSES = ("stock", "quality", "preferred", "memorable", "trophy")
PSD_NAMES = {"quality": "PSD", "preferred": "PSD-P", "memorable": "PSD-M", "trophy": "PSD-T"}


class Stock(Table):
    max_age: Annotated[
        int, P("Maximum age", "No fish outlives the year in which it has this age.", 2, MOST_AGES, "years", "whole")
    ]
    old_age: Annotated[
        int | None,
        P(
            "Age that counts as old",
            "Spawners of this age or more count as old. Left out, it is half the maximum age, rounded up.",
            1,
            MOST_AGES,
            "years",
            "whole",
        ),
    ] = None
    female_share: Annotated[
        float, P("Share of females", "The share of spawners that lay eggs; where males differ, of age-1 fish.", 0.01)
    ] = 0.5
    trophy_length: Annotated[
        float | None, length_field("Trophy length", "Fish of this length or more count as large, or trophy, fish.")
    ] = None
    size_classes: Annotated[
        tuple[float, ...] | None,
        P(
            "Size classes",
            "The stock, quality, preferred, memorable and trophy lengths, or the first few of them. PSD is the share "
            "of stock-length fish that reach quality length.",
            1,
            LONGEST_MM,
            "mm",
            "list",
        ),
    ] = None

    @model_validator(mode="after")
    def _classes_rise(self) -> Self:
        classes = self.size_classes
        if classes is not None and not (
            2 <= len(classes) <= len(SIZE_CLASSES) and all(low < high for low, high in pairwise(classes))
        ):
            raise ValueError("stock.size_classes needs two to five lengths, each longer than the one before.")
        return self

    @property
    def old_from(self) -> int:
        return self.old_age or math.ceil(self.max_age / 2)

    @model_validator(mode="after")
    def _old_age_is_reached(self) -> Self:
        if self.old_from > self.max_age:
            raise ValueError(
                f"stock.old_age ({self.old_age}) is above stock.max_age ({self.max_age}), so no fish would count "
                "as old. Lower the age that counts as old."
            )
        return self


class Growth(Table):
    linf: Annotated[float, length_field("Full-grown length, L∞", "The average length that very old fish approach.", 10)]
    k: Annotated[float, P("Growth rate, k", "How fast fish approach their full-grown length.", 0.001, 5, "per year")]
    t0: Annotated[
        float, P("Age at zero length, t₀", "Where the growth curve crosses zero.", -20, 10, "years", step=0.1)
    ] = 0.0
    cv: Annotated[
        float,
        P(
            "Spread in growth, CV",
            "How much full-grown length varies among fish, as a share of the average; 0.1 is usual. "
            "With a spread, a length limit removes fast growers first.",
            high=0.4,
        ),
    ] = 0.0
    crowding: Annotated[
        float,
        P(
            "Crowding slows growth",
            "How much shorter fish are in a fuller lake than today's, and longer in an emptier one. At 0.05, twice "
            "today's weight of fish makes them 3% shorter; 0.2 is a stunted lake, and 0 is no effect.",
            high=0.5,
            slider=(0, 0.3),
        ),
    ] = 0.0


class Males(Table):
    """As multiples of the females' values, which the tables of growth and maturity then hold."""

    linf_multiple: Annotated[
        float, P("Males' full-grown length, × females'", "Below 1, males stay smaller than females.", 0.3, 2)
    ] = 1.0
    k_multiple: Annotated[
        float, P("Males' growth rate, × females'", "Above 1, males near their full-grown length sooner.", 0.2, 5)
    ] = 1.0
    l50_multiple: Annotated[
        float,
        P(
            "Males' length at maturity, × females'",
            "Below 1, males mature smaller. Where maturity is given by age, it multiplies the age.",
            0.2,
            2,
        ),
    ] = 1.0


class Weight(Table):
    a: Annotated[float, P("Weight coefficient, a", "Weight = a × length^b. Files use g and mm.", 1e-12, 1)]
    b: Annotated[float, P("Weight exponent, b", "Near 3 when fish keep their shape as they grow.", 1, 5)]


class Fecundity(Table):
    a: Annotated[float, P("Egg coefficient, a", "Eggs per spawning female = a × length^b. Files use mm.", 1e-15, 1e8)]
    b: Annotated[float, P("Egg exponent, b", "Above 3, large females lay more eggs for their weight.", 0, 8)]


class Maturity(Table):
    by_age: Annotated[
        tuple[float, ...] | None,
        P("Share mature", "The share of fish that are mature, from age 1. The last value carries on.", kind="list"),
    ] = None
    l50: Annotated[float | None, length_field("Length at 50% mature", "Half the fish of this length are mature.")] = (
        None
    )
    l95: Annotated[float | None, length_field("Length at 95% mature", "Nearly all fish of this length are mature.")] = (
        None
    )
    repeat_spawning: Annotated[
        float,
        P(
            "Repeat spawning",
            "The share of mature fish that spawn in a given year; the rest skip it. "
            "It applies to every age after the first that has mature fish.",
            slider=(0.05, 1),
        ),
    ] = 1.0

    @model_validator(mode="after")
    def _by_age_or_by_length(self) -> Self:
        require_together("maturity.l50", self.l50, "maturity.l95", self.l95)
        if (self.by_age is None) == (self.l50 is None):
            raise ValueError("Give either maturity.by_age, or maturity.l50 and maturity.l95, and not both.")
        if self.by_age is not None and not any(self.by_age):
            raise ValueError("maturity.by_age has no mature fish. Give at least one age a share above 0.")
        return self


class Mortality(Table):
    natural: Annotated[
        float,
        rate_field(
            "Natural mortality (M)",
            "The instantaneous rate of death from everything but fishing.",
            low=0.001,
            slider=(0.02, 1),
        ),
    ]
    by_age: Annotated[
        tuple[float, ...],
        P("M by age", "From age 1. Replaces M for as many ages as it lists.", 0, 10, "per year", "list"),
    ] = ()
    young_of_year: Annotated[
        float, rate_field("Young-of-year mortality", "Acts for the half year from six months old to age 1.")
    ] = 0.0


class Recruitment(Table):
    curve: Annotated[
        str,
        P(
            "Recruitment curve",
            "How the number of young depends on the number of eggs. With Beverton-Holt the young level off. With "
            "Ricker crowding cuts the young. With Constant they never fall, however few eggs are laid.",
            kind="choice",
            choices=(("beverton-holt", "Beverton-Holt"), ("ricker", "Ricker"), ("constant", "Constant")),
        ),
    ] = "beverton-holt"
    alpha: Annotated[
        float | None,
        P(
            "Recruitment strength (α)",
            "Six-month-old young per egg when the lake is nearly empty. Higher means that the stock bounces back "
            "more strongly.",
            1e-12,
            1e6,
            "young per egg",
        ),
    ] = None
    steepness: Annotated[
        float | None,
        P(
            "Recruitment strength (steepness)",
            "The young produced when eggs fall to a fifth of the unfished lake's, as a share of the unfished "
            "lake's young. Higher means that the stock bounces back more strongly. Below 1 for Beverton-Holt.",
            0.2,
            20,
            slider=(0.21, 0.99),
        ),
    ] = None
    unfished_spawners: Annotated[
        float | None,
        P(
            "Lake size, as unfished spawners",
            "The size of the yearly spawning run in the unfished lake, at today's growth and with no stocking.",
            1,
            1e12,
            step=100,
        ),
    ] = None
    unfished_recruits: Annotated[
        float | None,
        P(
            "Lake size, as unfished age-1 fish",
            "The fish that reach age 1 each year in the unfished lake, at today's growth and with no stocking.",
            1,
            1e13,
            step=100,
        ),
    ] = None
    beta: Annotated[
        float | None,
        P(
            "Competition among the young, β",
            "How fast the young's survival falls with more eggs. It sets lake size.",
            1e-20,
            1,
            "per egg",
        ),
    ] = None

    @model_validator(mode="after")
    def _one_strength_and_one_size(self) -> Self:
        if sum(size is not None for size in (self.unfished_spawners, self.unfished_recruits, self.beta)) != 1:
            raise ValueError(
                "Set the lake's size with exactly one of recruitment.unfished_spawners, "
                "recruitment.unfished_recruits and recruitment.beta."
            )
        if self.alpha is not None and self.steepness is not None:
            raise ValueError("recruitment.alpha and recruitment.steepness say the same thing. Give only one.")
        if self.curve == "constant":
            if self.beta is not None:
                raise ValueError(
                    "Constant recruitment has no recruitment.beta. Set the lake's size with "
                    "recruitment.unfished_spawners or recruitment.unfished_recruits."
                )
        elif self.alpha is None and self.steepness is None:
            raise ValueError(f"The {self.curve} curve needs a strength: recruitment.alpha or recruitment.steepness.")
        elif self.curve == "beverton-holt" and (self.steepness or 0) >= 1:
            raise ValueError(
                f"recruitment.steepness is {self.steepness:g}, but a Beverton-Holt curve needs less than 1. "
                'Lower it, or set recruitment.curve to "constant", which is the same as a steepness of 1.'
            )
        return self
