"""What a bag limit leaves of the catch, where legal fish caught on a trip follow a negative binomial."""

import numpy as np
from numpy.typing import ArrayLike

from ..common import Floats, floats

_NEXT_TO_NONE = 1e-6  # fish on a trip; below this, rounding is larger than what a bag cuts


def chances(mean: ArrayLike, clumping: float, count: int) -> Floats:
    """The chances of 0, 1, ... `count` − 1 fish on a trip, along a new last axis."""
    odds, before = floats(mean)[..., None] / clumping, np.arange(count - 1)
    factors = np.concatenate([(1 + odds) ** -clumping, (before + clumping) / (before + 1) * odds / (1 + odds)], axis=-1)
    return np.cumprod(factors[..., :count], axis=-1)


def kept_share(catch: ArrayLike, clumping: float, bag: ArrayLike | None, voluntary_release: float = 0.0) -> Floats:
    """The expected fish kept over the `catch` on a trip. Anglers first put some back; the bag then cuts the rest."""
    willing = 1 - voluntary_release
    if bag is None:
        return floats(willing)
    bags, wanted = floats(bag), np.maximum(floats(catch) * willing, _NEXT_TO_NONE)
    if bags.ndim == 0 and 0 < bags < np.inf:
        places = int(bags)
        return willing * np.minimum(
            (places - chances(wanted, clumping, places) @ np.arange(places, 0, -1.0)) / wanted, 1
        )
    limited = np.isfinite(bags)
    bags = np.where(limited, bags, 0)
    count = int(bags.max())
    unfilled = (np.maximum(bags[..., None] - np.arange(count), 0) * chances(wanted, clumping, count)).sum(axis=-1)
    return willing * np.where(limited, np.minimum((bags - unfilled) / wanted, 1), 1)


def filling_the_bag(catch: float, clumping: float, bag: int, voluntary_release: float = 0.0) -> float:
    """The share of trips that end with a full bag."""
    return max(1 - float(chances(catch * (1 - voluntary_release), clumping, bag).sum()), 0)
