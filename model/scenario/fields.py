"""What several tables declare and check alike."""

from ..parameters import LONGEST_MM
from ..parameters import Parameter as P


def length_field(label: str, help: str, low: float = 1) -> P:
    return P(label, help, low, LONGEST_MM, "mm", step=5)


def rate_field(label: str, help: str, low: float = 0, slider: tuple[float, float] | None = None) -> P:
    return P(label, help, low, 10, "per year", slider=slider)


def require_rising(low_key: str, low: float | None, high_key: str, high: float | None) -> None:
    if low is not None and high is not None and high <= low:
        raise ValueError(f"{high_key} ({high:g} mm) must be above {low_key} ({low:g} mm). Change one of them.")


def require_together(first_key: str, first: float | None, second_key: str, second: float | None) -> None:
    if (first is None) != (second is None):
        raise ValueError(f"{first_key} and {second_key} go together. Give both, or neither.")
    require_rising(first_key, first, second_key, second)
