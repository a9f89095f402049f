"""What is usual for a species, to check a file's values against."""

from dataclasses import dataclass

from ..species import match_species, rows_of


@dataclass(frozen=True)
class Typical:
    linf: float  # mm
    k: float
    t0: float
    max_age: float
    build: float  # Fulton's condition at half of linf


def typical(name: str) -> Typical | None:
    """None unless the name is that of a species whose life history is known."""
    species = match_species(name)
    if not (species and species.has_life_history):
        return None
    facts = {row["value"]: row["number"] for row in rows_of("species")[species.key]}
    linf, k, t0, oldest, a, b = (float(facts[key]) for key in ("linf_mm", "k", "t0", "max_age", "weight_a", "weight_b"))
    return Typical(linf, k, t0, oldest, 1e5 * a * (linf / 2) ** (b - 3))
