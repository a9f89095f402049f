"""A rule in words."""

from model.figures import Units, figure, listed, percent
from model.harvest.fishing import exploitation
from model.scenario.fishery import Fishery
from model.scenario.scenario import Scenario

from ..harvest.verdict import fish_exposed


def limits_in_words(fishery: Fishery, units: Units) -> list[str]:
    def length(value: float) -> str:
        return units.quantity(value, "mm", 4)

    parts = []
    shortest, longest = fishery.min_length, fishery.max_length
    if shortest and longest:
        parts.append(f"keep only fish from {length(shortest)} to {length(longest)}")
    elif shortest:
        parts.append(f"keep only fish of {length(shortest)} or more")
    elif longest:
        parts.append(f"release fish over {length(longest)}")
    if slot := fishery.protected_slot:
        parts.append(f"release fish from {length(slot[0])} to {length(slot[1])}")
    return parts


def closure_in_words(fishery: Fishery) -> list[str]:
    return [f"close one year in {fishery.closed_one_year_in}"] if fishery.closed_one_year_in else []


def in_words(fishery: Fishery, scenario: Scenario, units: Units) -> str:
    """Such as "keep only fish of 300 mm or more, taking 37% of the legal-size fish a year (F = 0.466)"."""
    if fishery.f == 0 and fishery.quota_kg is None:
        return "no fishing"
    parts = (limits_in_words(fishery, units) or ["keep any size"]) + closure_in_words(fishery)
    if fishery.timing == "pulse" and fishery.taken_before_spawning != scenario.fishery.taken_before_spawning:
        before = fishery.taken_before_spawning
        parts.append(f"take {percent(before)} before spawning" if before else "open only after spawning")
    if fishery.quota_kg is not None:
        return f"{listed(parts)}, with a quota of {units.quantity(fishery.quota_kg, 'kg', 4)} a year"
    share = float(exploitation(fishery.f, scenario.mortality.natural, fishery.timing == "year-round"))
    return f"{listed(parts)}, taking {percent(share)} of {fish_exposed(fishery)} a year (F = {figure(fishery.f)})"


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]
