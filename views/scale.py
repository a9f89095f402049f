"""How catches and counts are stated when no one has said how large the lake is."""

from dataclasses import dataclass
from functools import lru_cache

from files.provenance import lender, size_standing
from model.figures import Units, figure, whole_fish
from model.scenario.scenario import Scenario


@dataclass(frozen=True)
class Scale:
    """Where the size is unknown, the scenario itself is a lake of 1,000 young fish, so only the words change."""

    per: str = ""  # follows an amount in a sentence: " for each 1,000 young fish"
    short: str = ""  # follows a label or an axis title: " per 1,000 young"
    note: str = ""  # stands once under a table or a row of headline numbers

    @property
    def known(self) -> bool:
        return not self.per

    def catch(self, kg: float, units: Units) -> str:
        """Such as "120 lb a year for each 1,000 young fish"."""
        return f"{units.quantity(kg, 'kg')} a year{self.per}"

    def count(self, number: float, noun: str) -> str:
        return f"{whole_fish(number)} {noun}{self.per}"


@lru_cache(maxsize=64)
def scale_of(scenario: Scenario) -> Scale:
    standing, young = size_standing(scenario), scenario.recruitment.unfished_recruits
    if standing not in ("assumed", "borrowed"):
        return Scale()
    if young:
        count = figure(young)
        return Scale(
            f" for each {count} young fish",
            f" per {count} young",
            f"The lake's size is unknown, so catches and counts are for each {count} fish that would reach age 1 in "
            "a year with no fishing.",
        )
    lent = lender(scenario)
    return Scale(
        " in a lake of made-up size",
        ", made-up lake size",
        f"The lake's size is not your lake's{f': it is borrowed from {lent.name}' if lent else ''}. Compare shares, "
        "not totals.",
    )
