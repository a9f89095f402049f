"""Titles for a user's fish and lakes."""

from dataclasses import replace
from pathlib import Path

from files.examples import Source
from files.species import all_species
from model.scenario.scenario import Scenario


def subject(fish: str, lake: str, source: Source) -> str:
    """Such as "Walleye in Clear Lake". The file's name stands in for a lake that it does not name."""
    if not (fish or lake):
        return source.label
    place = f"lake {lake}" if lake.replace(".", "").isdecimal() else lake or Path(source.name).stem.replace("_", " ")
    return replace(source, name=place if fish.lower() in place.lower() else f"{fish} in {place}").label


def _fish(start: Scenario) -> str:
    species = all_species().get(start.species)
    return species.name if species else start.species or start.name


def title(start: Scenario, lake: str, source: Source) -> str:
    return subject(_fish(start), lake, source)


def region_title(start: Scenario, lakes: int, source: Source) -> str:
    return title(start, f"{lakes:,} lake{'s' * (lakes != 1)}", source)
