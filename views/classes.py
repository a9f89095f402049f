"""The lengths by which size classes are named.

They were published as round numbers in both units: a crappie of preferred size is 250 mm, or 10 inches. Fish are
counted at the stored length whatever the units, so that the switch changes no result.
"""

from collections.abc import Sequence

from files.species import all_species
from model.figures import Units


def as_published(lengths: Sequence[float], species: str, units: Units) -> tuple[float, ...]:
    """In mm, to be shown in `units`. A length that is not one of the species' classes stays as it is."""
    known = all_species().get(species) if units.us else None
    in_inches = dict(zip(known.classes_mm, known.size_classes(inches=True), strict=False)) if known else {}
    return tuple(in_inches.get(each, each) for each in lengths)


def class_names(lengths: Sequence[float], species: str, units: Units) -> list[str]:
    """Such as "8 in" and "10 in"."""
    return [units.quantity(each, "mm", 4) for each in as_published(lengths, species, units)]
