"""Column names that are themselves data: an age, a length, a year, a date, a sex, a species or a place."""

import re
from dataclasses import dataclass

import numpy as np

from ..tables.headers import DAY, YEAR
from ..tables.table import Column
from ..tables.words import FILLERS, words
from . import values
from .columns import ROLES, unit_in
from .kinds import is_species

CLASS = re.compile(r"(?:[<>]=?|[≤≥])?\s*\d+(?:[.,]\d+)?(?:\s*(?:-|–|to)\s*\d+(?:[.,]\d+)?)?\s*(?:\+|plus)?|yoy", re.I)
COUNTING = {"count", "number", "n", "catch", "fish"}
_SEASON = re.compile(r"(?:19|20)(\d\d)[-/](?:19|20)?(\d\d)")
_SEXES = {"male": "Male", "m": "Male", "female": "Female", "f": "Female", "unsexed": "Unsexed", "u": "Unsexed"}
_PLAIN = {"x", "y", "year", "class", "group", "bin"} | FILLERS


@dataclass(frozen=True)
class Heading:
    kind: str  # a role; or "number", for a bare age or length
    label: str
    shared: str = ""  # the rest of the name, such as "length mm", where it says what the cells hold
    unit: str = ""  # of the label


def role_named(name: str) -> str | None:
    ranks = {role: ROLES[role].rank(name) for role in ("count", "length", "weight", "age", "sex", "maturity")}
    exact = (role for role, rank in ranks.items() if rank not in (None, len(ROLES[role].names)))
    return next(exact, None) or next((role for role, rank in ranks.items() if rank is not None), None)


def heading_of(column: Column) -> Heading | None:
    name = re.sub(r" \(column \d+\)$", "", column.name)
    if re.fullmatch(r"Column \d+", name):
        return None
    return _of_time(name) or _of_sex(name) or _of_class(name) or _of_species_or_place(name, column.above)


def _of_group(kind: str, label: str, said: list[str]) -> Heading | None:
    shared = " ".join(word for word in said if word not in _PLAIN or word == said[-1] == "in")
    if shared and set(shared.split()) <= COUNTING and label:
        shared = "count"
    return Heading(kind, label, shared) if not shared or role_named(shared) else None


def _of_time(name: str) -> Heading | None:
    if re.fullmatch(r"[2-6]\d{4}", name):  # a spreadsheet's count of days
        return Heading("date", name)
    if (season := _SEASON.fullmatch(name)) and int(season[2]) == (int(season[1]) + 1) % 100:
        return Heading("year", name[:4])
    if day := DAY.search(name):
        return _of_group("date", day[0].replace("_", "-"), words(name.replace(day[0], " ")))
    years = [word for word in words(name) if YEAR.fullmatch(word)]
    return _of_group("year", years[0], words(name.replace(years[0], " "))) if len(years) == 1 else None


def _of_sex(name: str) -> Heading | None:
    said = words(name)
    if said == ["w"]:  # German, if it stands beside m
        return Heading("sex", "Female")
    sex = next((word for word in said if word in _SEXES), None)
    if sex is None or (len(sex) == 1 and said[0] != sex and len(said) > 2):
        return None
    return _of_group("sex", _SEXES[sex], [word for word in said if word not in (sex, "sex")])


def _of_class(name: str) -> Heading | None:
    if re.fullmatch(r"(?i:age[-_ ]*)?[IVX]+\+?", name) and np.isfinite(age := values.age(name, ".")):
        return Heading("age", f"{age:g}{'+' * name.endswith('+')}")
    name = values.AND_OLDER.sub("+", name)
    if len(found := CLASS.findall(name)) != 1:
        return None
    label, said = found[0].strip().lower().replace("plus", "+"), words(name.replace(found[0], " "))
    rest = set(said) - COUNTING - (_PLAIN - {"a", "in"})
    if (rest - {"in"} and rest <= {"age", "a", "in", "month"}) or label == "yoy" or (not rest and "year" in said):
        return Heading("age", label, unit="months" * ("month" in rest))
    if rest and rest <= {"length", "l", "tl", "fl", "size", "mm", "cm", "inch", "in"}:
        return Heading("length", label, unit=unit_in(" ".join(said), "length") or "")
    return None if rest or set(said) & COUNTING else Heading("number", label)


def _of_species_or_place(name: str, above: str) -> Heading | None:
    """A place is known only by a spanning heading, or by names that come again in a block of their own."""
    own = name.removeprefix(above).strip()
    if above and is_species(above):
        return _of_group("species", above, words(own))
    if is_species(name) and not role_named(name):
        return Heading("species", name)
    return _of_group("lake", above, words(own)) if role_named(own) else None
