"""Natural mortality from life history (Then et al. 2015). Both are rough: errors of half or double are usual."""


def from_growth(k: float, linf_cm: float) -> float:
    return 4.118 * k**0.73 * linf_cm**-0.33


def from_max_age(max_age: float) -> float:
    return 4.899 * max_age**-0.916
