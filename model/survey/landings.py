"""Landings against an acoustic count: the share caught, by sex and age group (Yule et al. 2008)."""

from dataclasses import dataclass

import numpy as np

from ..common import Floats, InputError, Labels, NoFit, attempt, floats, found, ratio
from ..figures import figure
from ..statistics import Estimate
from .acoustic import (
    BOTH,
    FEMALE,
    MALE,
    Acoustic,
    Numbers,
    Transects,
    composition,
    count_fish,
    estimate_of,
    latest_year,
)
from .power_laws import fit_power_law
from .sample import Sample

CALIBRATION_ERROR = 0.2  # assumed: how far off a whole acoustic survey may be, beyond its sampling error


@dataclass(frozen=True)
class ShareCaught:
    sex: str
    first_age: int | None  # None for all the fish counted
    last_age: int | None  # None for no end
    fish: Estimate  # at large before the fishing
    landed: float
    share: Estimate | None  # None where as many were landed as counted


@dataclass(frozen=True)
class Count:
    """One acoustic survey. In `caught`, each sex's fished ages together come before its age groups."""

    given: Acoustic
    numbers: Numbers
    caught: list[ShareCaught] | NoFit
    notes: tuple[str, ...]

    @property
    def leading(self) -> ShareCaught | None:
        """The females' where the sexes are known, since eggs follow them."""
        return None if isinstance(self.caught, NoFit) else self.caught[0]

    @property
    def for_advice(self) -> dict[str, float]:
        """Empty without ages, since the count may then hold many fish too small to be landed."""
        share = self.leading.share if self.leading and self.leading.first_age is not None else None
        if share is None:
            return {}
        error = min(float(np.hypot(share.se, CALIBRATION_ERROR * share.estimate)), 0.5)
        return {"exploitation": min(round(share.estimate, 4), 0.99), "exploitation_error": round(error, 4)}


def _typed(given: Acoustic) -> dict[str, float]:
    by_sex = {sex: each for sex, each in ((FEMALE, given.females), (MALE, given.males)) if each is not None}
    if bool(by_sex) + (given.landed is not None) + (given.landed_kg is not None) > 1:
        raise InputError("Give the landings in one way only: as fish, as females and males, or as a weight.")
    if len(by_sex) == 1:
        raise NoFit("Landings by sex need both the females and the males, even if one is 0.")
    return by_sex or ({} if given.landed is None else {BOTH: given.landed})


def _mean_kg(fish: Sample) -> float:
    """Fish that were not weighed take the weight for their length."""
    law = found(attempt(lambda: fit_power_law(fish, "weight")))
    grams = np.where(np.isnan(fish.weight), law.at(fish.length), fish.weight) if law else fish.weight
    if not (known := np.isfinite(grams)).any():
        raise InputError("A weight landed needs a file of fish from the landings, with a column of their weights.")
    return float(np.average(grams[known], weights=fish.count[known])) / 1000


def _landed(given: Acoustic, sampled: Sample | None, width: float) -> tuple[Numbers, list[str]]:
    typed = _typed(given)
    if sampled is None:
        if given.landed_kg is not None:
            raise NoFit("A weight landed needs a file of weighed fish from the landings. Or give the number of fish.")
        if not typed:
            raise NoFit("No landings are given, so there is no share caught.")
        return Numbers(tuple(typed), None, floats(list(typed.values()))[None, :, None]), []
    year, notes = latest_year(sampled)
    sampled = sampled.only(year)
    keyed = sampled.having("length", "age").sum() >= sampled.having("age").sum() / 2 and sampled.having("length").any()
    fish = sampled.only(sampled.having("length" if keyed else "age"))
    if not fish.fish:
        raise InputError("No fish in the file of landings has a length or an age.")
    shares, more = composition(fish, None, max(width, fish.class_step or 0), seed=2)
    notes = [f"In the landings: {note[0].lower()}{note[1:]}" for note in (*notes, *more)]
    if FEMALE in typed:
        sexes = shares.fish if FEMALE in shares.sexes else shares.fish.repeat(2, axis=1)
        sexes = np.where(sexes.any(axis=2, keepdims=True), sexes, sexes.sum(axis=1, keepdims=True))
        landed = sexes / sexes.sum(axis=2, keepdims=True) * floats(list(typed.values()))[:, None]
        return Numbers((FEMALE, MALE), shares.ages, landed), notes
    total = typed.get(BOTH) if given.landed_kg is None else given.landed_kg / _mean_kg(sampled)
    if total is None:
        if np.median(sampled.count) <= 1:
            raise NoFit("The file of landings holds a sample of single fish. Give the total landed too.")
        total = sampled.fish
        notes.append(f"No total is given, so the {figure(total, 9)} fish in the file are taken as the whole landings.")
    return Numbers(shares.sexes, shares.ages, total * shares.fish), notes


def _share(sex: str, ages: tuple[int | None, int | None], fish: Floats, landed: Floats, after: bool) -> ShareCaught:
    before = fish + landed * after
    share = np.minimum(np.where(before > 0, ratio(landed, before), 1), 1)
    return ShareCaught(sex, *ages, estimate_of(before), float(landed[0]), estimate_of(share) if share[0] < 1 else None)


def _shares_caught(given: Acoustic, counted: Numbers, landed: Numbers, notes: list[str]) -> list[ShareCaught]:
    first, old = (None, None) if counted.ages is None else (given.fished_from, given.old_from)
    groups: list[tuple[int | None, int | None]] = [(first, None)]
    if counted.ages is None:
        notes.append(
            "The share caught is of all the fish counted. It is too low if some are too small to be landed, so the "
            "advice does not take it."
        )
    elif first is None:
        raise NoFit("The share caught needs the first age that is fully fished.")
    elif old is not None and old <= first:
        raise InputError(f"The older group starts at age {old}. It must start after the first fished age, {first}.")
    elif landed.ages is None:
        notes.append(
            f"The landings have no ages, so all are taken to be of age {first} or more, and age groups cannot be told "
            "apart."
        )
    else:
        groups += [(0, first - 1)] * bool(counted.ages[0] < first) + ([(first, old - 1), (old, None)] if old else [])
    found_shares = []
    for sex in counted.sexes if counted.sexes == landed.sexes else (BOTH,):
        for ages in groups:
            span = ages[0] or 0, np.inf if ages[1] is None else ages[1]
            each = _share(sex, ages, counted.of(sex, *span), landed.of(sex, *span), given.after_fishing)
            whose = "fish" if sex == BOTH else f"{sex.lower()}s"
            if each.share is None and each.landed and ages == groups[0]:
                raise InputError(
                    f"The landings are impossible: {figure(each.landed)} {whose} were landed, and only "
                    f"{figure(each.fish.estimate)} of the fished ages were counted. Check the area, the density and "
                    "its unit, the first fished age and the landings."
                )
            if each.share is None and each.landed:
                notes.append(f"More {whose} in the group from age {ages[0]} were landed than counted: it has no share.")
            found_shares.append(each)
    if len(counted.sexes) != len(landed.sexes):
        notes.append("Sex is known on one side only, so the sexes are pooled. That flatters a fishery for females.")
    return found_shares


def count_lake(
    given: Acoustic,
    transects: Transects | None,
    trawled: Sample,
    tows: Labels | None,
    width: float,
    landings: Sample | None,
) -> Count:
    """Raises NoFit while something is missing. `landings` are a sample of the landed fish, or a tally of them all."""
    counted, notes = count_fish(given, transects, trawled, tows, width)

    def caught() -> list[ShareCaught]:
        landed, more = _landed(given, landings, width)
        notes.extend(more)
        return _shares_caught(given, counted, landed, notes)

    outcome = attempt(caught)
    return Count(given, counted, outcome, tuple(notes))
