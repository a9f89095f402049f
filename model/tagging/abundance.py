"""How many fish there are: Jolly-Seber estimates, and a lower bound where recaptures are few or none."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from ..common import NoFit
from ..parameters import Parameter as P
from ..parameters import Table
from ..statistics import Estimate
from .histories import Histories

PRIORS = {"uniform": 1.0, "jeffreys": 0.5}
CONFIDENCES = (0.99, 0.95, 0.75)
FEW_RECAPTURES = 10


def jolly_seber(histories: Histories) -> dict[str, Estimate | NoFit]:
    """By occasion, all groups together, with Seber's (1982) corrections for bias."""
    first, found = (histories.seen > 0).argmax(axis=1), dict[str, Estimate | NoFit]()
    for occasion, name in enumerate(histories.occasions):
        seen, later, let_go = (
            histories.seen[:, occasion] > 0,
            histories.next_occasion[:, occasion] > 0,
            histories.let_go(occasion),
        )
        kinds = (seen, seen & (first < occasion), let_go, seen & later, ~seen & (first < occasion) & later)
        caught, marked, released, again, missed = (float(histories.count[kind].sum()) for kind in kinds)
        if occasion in (0, len(histories.occasions) - 1):
            found[name] = NoFit(f"it is the {'last' if occasion else 'first'} occasion")
        elif histories.unsampled is not None and histories.unsampled[:, occasion].any():
            found[name] = NoFit("only some of the fish were sampled then")
        elif not marked or not again:
            found[name] = NoFit("no tagged fish was caught then" if not marked else "none released then was seen again")
        else:
            at_large = marked + (released + 1) * missed / (again + 1)
            size = (caught + 1) * at_large / (marked + 1)
            spread = (at_large - marked + released) / at_large * (1 / again - 1 / released) + (size - at_large) / (
                size * marked
            )
            found[name] = Estimate.positive(size, np.sqrt(max(size * (size - caught) * spread, 0)))
    return found


class Recaptures(Table):
    marked: Annotated[
        int, P("Tagged fish at large", "Alive, and still tagged, when the sample was taken.", 1, 10**9, kind="whole")
    ]
    examined: Annotated[int, P("Fish examined", "Caught and checked for a tag.", 1, 10**9, kind="whole")]
    recaptured: Annotated[int, P("Of those, tagged", "None is a result too.", 0, 10**9, kind="whole")] = 0

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.recaptured > min(self.marked, self.examined):
            raise ValueError(
                f"recaptured ({self.recaptured}) cannot be more than marked or examined. Check the three numbers."
            )
        return self


def least_abundance(counts: Recaptures, prior: str, confidence: float) -> float:
    """The population is at least this large, with that probability. The prior is on the share tagged."""
    from scipy.special import betaincinv

    weight = PRIORS[prior]
    share = float(betaincinv(counts.recaptured + weight, counts.examined - counts.recaptured + weight, confidence))
    return max(counts.marked / share, counts.marked + counts.examined - counts.recaptured)
