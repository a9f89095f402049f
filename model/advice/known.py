"""What the user knows beyond the survey: how it was taken, and anything measured about mortality."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from ..common import Floats
from ..parameters import LONGEST_MM, Table
from ..parameters import Parameter as P

GEARS = {
    "trap-net": "Trap or fyke nets",
    "gill-net": "Gill nets",
    "electrofishing": "Electrofishing",
    "trawl": "Trawl or seine",
    "angling": "Angling",
    "mixed": "Several, or not known",
}
STRUCTURES = {"otoliths": "Otoliths", "spines": "Spines or fin rays", "scales": "Scales", "unknown": "Not known"}
PRESSURES = {
    "unknown": "Not known",
    "closed": "Closed to fishing",
    "lightly": "Lightly",
    "usual": "As is usual",
    "hard": "Hard",
}
STOCKINGS = {
    "no": "No",
    "some": "Yes: some of the young",
    "most": "Yes: most of the young",
    "all": "Yes: all the young",
}
STOCKED_SHARES = {"some": 0.25, "most": 0.75, "all": 1.0}  # assumed
COUNTED = {
    "catchable": "Legal fish of catchable size",
    "legal": "All legal-size fish",
    "adults": "Adults",
    "length": "Fish over a length",
}
_MOST_IF_CLOSED = 0.02
ASSUMED_ERROR = 0.2  # as a share of the value, where none is given
_LEAST_ERROR = 0.02


def _error(what: str, high: float = 0.5, unit: str = "share") -> P:
    help = f"Its standard error. Left out, {ASSUMED_ERROR:.0%} of the value is assumed."
    return P(f"{what}, give or take", help, 0, high, unit)


def _choice(label: str, help: str, options: dict[str, str]) -> P:
    return P(label, help, kind="choice", choices=tuple(options.items()))


class Known(Table):
    gear: Annotated[
        str,
        P(
            "Survey gear",
            "Every gear misses small fish. Gill nets also miss the largest, which can pass for heavy fishing.",
            kind="choice",
            choices=tuple(GEARS.items()),
        ),
    ] = "mixed"
    aged_by_length: Annotated[
        bool,
        P(
            "The file holds only fish picked by length",
            "Such as ten from each length class, kept for ageing, without the other fish that were measured.",
            kind="flag",
        ),
    ] = False
    aged_with: Annotated[
        str,
        _choice(
            "Aged with",
            "Scales make old fish look young, and spines less so, which can pass for heavy fishing. Not knowing "
            "widens the range.",
            STRUCTURES,
        ),
    ] = "unknown"
    fished: Annotated[
        str,
        _choice(
            "How hard it is fished",
            "Beside other waters with this species, over the last ten years or so. It moves the estimate and the rule, "
            "but only a closed lake gets a verdict from it.",
            PRESSURES,
        ),
    ] = "unknown"
    stocked: Annotated[
        str,
        _choice(
            "Is it stocked?",
            "Some is taken as a quarter of the young, and most as three quarters. If you stock only in some "
            "years, answer for all years together. Where most are stocked, few eggs are no cause for alarm.",
            STOCKINGS,
        ),
    ] = "no"
    exploitation: Annotated[
        float | None,
        P(
            "Share caught each year",
            "The share of the fish that is kept in a year: from tag returns or a creel survey.",
            0,
            0.99,
            "share",
        ),
    ] = None
    exploitation_error: Annotated[float | None, _error("Share caught")] = None
    exploitation_of: Annotated[
        str, _choice("Of which fish", "Those that were tagged or counted, as your agency measures it.", COUNTED)
    ] = "catchable"
    exploitation_from: Annotated[
        float | None, P("Over this length", "The least length of the fish that were counted.", 1, LONGEST_MM, "mm")
    ] = None
    natural: Annotated[
        float | None,
        P("Natural mortality (M)", "Only if it was measured in this lake or one like it.", 0.01, 3, "per year"),
    ] = None
    natural_error: Annotated[float | None, _error("M", 3, "per year")] = None
    survival: Annotated[
        float | None,
        P(
            "Yearly survival",
            "Of legal-size fish: from recaptures, or exp(−Z) of year classes followed in other catches than these.",
            0.01,
            0.99,
            "share",
        ),
    ] = None
    survival_error: Annotated[float | None, _error("Survival")] = None

    cohorts: Annotated[
        bool,
        P(
            "Follow the year classes by catch per effort",
            "The earlier years then give survival, and only the latest year's fish are fitted. It helps where "
            "recruitment has been rising or falling, and needs a gear that caught as well each year.",
            kind="flag",
        ),
    ] = False

    @model_validator(mode="after")
    def _errors_have_values(self) -> Self:
        for name in ("exploitation", "natural", "survival"):
            if getattr(self, name) is None and getattr(self, f"{name}_error") is not None:
                raise ValueError(f"An error is given for {name}, but no value. Give the value, or remove its error.")
        if self.exploitation is None and self.exploitation_of != "catchable":
            raise ValueError("It is said which fish the share caught is of, but no share is given. Give it too.")
        if (self.exploitation_of == "length") != (self.exploitation_from is not None):
            raise ValueError("A share caught of the fish over a length needs that length, and no other share has one.")
        if self.fished == "closed" and (self.exploitation or 0) > _MOST_IF_CLOSED:
            raise ValueError(
                f"The lake is said to be closed, yet {self.exploitation:.0%} of its fish are caught. Change one."
            )
        return self

    @property
    def measured(self) -> dict[str, tuple[float, float]]:
        """Each value that is known, with its standard error."""
        found = {}
        for name in ("exploitation", "natural", "survival"):
            value, error = getattr(self, name), getattr(self, f"{name}_error")
            if value is not None:
                scale = max(value, 0.05)
                found[name] = value, ASSUMED_ERROR * scale if error is None else max(error, _LEAST_ERROR * scale)
        return found

    def surprises(self, implied: dict[str, Floats]) -> dict[str, Floats]:
        """How many standard errors each known value is from the one implied."""
        found = {}
        for name, (value, error) in self.measured.items():
            # In logs, since errors grow with the value; but less so the vaguer it is, so that zero stays possible.
            shift = error * min(error / (ASSUMED_ERROR * value), 10) if value else 10 * error
            found[name] = np.log((implied[name] + shift) / (value + shift)) * (value + shift) / error
        return found
