"""What the characters of a history mean. MARK's other kinds of data look like live recaptures, and are refused."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from model.common import Flags, Floats, InputError, Whole
from model.tagging.histories import require_within_limits

from ..tables.questions import Question, Unclear
from ..tables.table import rows_named, some
from .layout import CODES

Characters = NDArray[np.uint8]  # (row, occasion)
ZERO, ONE, TWO, DOT = b"012."
_ENOUGH_FISH = 8  # for a pattern to be more than chance
_SLIPS = 0.05  # the share of fish that may break a pattern by a typing error


@dataclass(frozen=True)
class Marks:
    seen: NDArray[np.int8]  # (row, occasion): 0, or the place's number from 1
    places: tuple[str, ...]
    removed: Flags
    unsampled: Flags  # (row, occasion)


def other_data_type(name: str, why: str) -> Unclear:
    text = (
        f"These look like {name} data: {why}. Fitted as live recaptures they would give a wrong survival, and no other "
        "kind is fitted here, so use MARK for them. Or are they live recaptures after all?"
    )
    return Unclear(Question(text, "codes", {"live": "I am sure that they hold live recaptures only"}))


def _last(present: Flags) -> Whole:
    return present.shape[1] - 1 - present[:, ::-1].argmax(axis=1)


def _live_dead_kind(characters: Characters, fish: Floats) -> str:
    """Live-dead (LDLD) histories have a pair of characters for each occasion, and a death in the second ends them."""
    present = (characters != ZERO) & (characters != DOT)
    fish, width = fish * present.any(axis=1), characters.shape[1]
    if width % 2 or width < 4 or fish.sum() < _ENOUGH_FISH:
        return ""
    first, seconds = present.argmax(axis=1), characters[:, 1::2]
    resighted = (seconds == TWO) & ~(characters[:, ::2] == TWO).any()  # alive, in Barker's model
    deaths = present[:, 1::2] & ~resighted
    died = deaths.any(axis=1)
    risen = died & (2 * deaths.argmax(axis=1) + 1 < _last(present))
    broken = fish[(first % 2 == 1) | risen].sum()
    staggered = fish[(first > 0) & (first % 2 == 0)].sum() >= _ENOUGH_FISH
    if broken > _SLIPS * staggered * fish[died].sum():
        return ""
    again = present[:, ::2].sum(axis=1) > 1
    return (
        "live-dead (LDLD, Barker)"
        if resighted.any()
        else "dead-recovery (live-dead, LDLD)"
        if not again.any()
        else "known-fate (live-dead, LDLD)"
        if not np.any(deaths & ~present[:, ::2])
        else "live-dead (LDLD)"
    )


def _final_codes(characters: Characters, present: Flags, codes: list[int]) -> list[int]:
    """Those that are never followed by another encounter, though they had the chance."""
    before_last = np.arange(characters.shape[1]) < _last(present)[:, None]
    followed = set(np.unique(characters[before_last]).tolist())
    return [code for code in codes if code not in followed and code != ONE and (characters[:, :-1] == code).any()]


def _meaning(
    characters: Characters, fish: Floats, rows: Whole, others: list[int], final: list[int], cells: bool
) -> str:
    """Of codes other than 0 and 1, where the file leaves no doubt."""
    digits, with_other = all(chr(code).isdigit() for code in others), np.isin(characters, others).any(axis=1)
    ending = np.isin(characters[:, :-1], final).any(axis=1)
    if digits and (cells or fish[with_other].sum() < max(3, 0.02 * fish.sum())):
        where, doubt = rows[with_other], "which could be places, counts of detections or typing errors"
    elif not digits and (ones := (characters == ONE).any(axis=1)).any():
        where, doubt = (
            rows[ones if ones.sum() < with_other.sum() else with_other],
            "and also 1, which could be a typing error",
        )
    elif final and fish[ending].sum() >= (1 if digits else _ENOUGH_FISH):
        others, where = final, rows[ending]
        doubt = "after which no fish is seen again, so it could be a place or mark a fish that was not released"
    else:
        return "places"
    options = ["places", *["counts"] * digits, *["removed"] * bool(final)]
    text = f"The histories hold {some(list(map(chr, others)))}, in {rows_named(where)}, {doubt}. What does it mean?"
    raise Unclear(Question(text, "codes", {each: CODES[each] for each in options}))


def decoded(
    characters: Characters, fish: Floats, rows: Whole, said: str | None, notes: list[str], cells: bool = False
) -> Marks:
    """`cells` is for a table with a column for each occasion, where a 2 is as often a count as a place."""
    if kind := _live_dead_kind(characters, fish):
        if said is None:
            raise other_data_type(
                kind, "the characters come in pairs, and no fish is tagged in the second or seen after it"
            )
        notes.append(f"Read as live recaptures, as you said. They look like {kind} data, for which survival is wrong.")
    present = (characters != ZERO) & (characters != DOT)
    codes = [ONE] * (ONE in characters) + np.unique(characters[present & (characters != ONE)]).tolist()
    final = list[int]()
    if len(codes) > 1:
        final = _final_codes(characters, present, codes)
        if said in (None, "live"):
            said = _meaning(characters, fish, rows, [code for code in codes if code != ONE], final, cells)
    removed = np.asarray(np.isin(characters, final if said == "removed" else []).any(axis=1))
    if said == "removed" and final:
        codes = [code for code in codes if code not in final]
        if len(codes) > 1:
            raise InputError(
                f"With {some(list(map(chr, final)))} for a death among places, these are multi-state live-dead data, "
                "which are not fitted here. Write the place where each fish died, and make its frequency negative."
            )
        notes.append(f"{some(list(map(chr, final)))} was read as a fish that was caught and not released.")
    if said == "counts" or len(codes) < 2:
        return Marks(present.astype(np.int8), ("",), removed, characters == DOT)
    places = tuple(map(chr, codes))
    require_within_limits(3, places=len(places))
    notes += [f"The digits {some(places)} in the histories were read as places."] * places[0].isdigit()
    numbers = np.zeros(256, dtype=np.int8)
    numbers[codes] = 1 + np.arange(len(codes))
    return Marks(numbers[characters], places, removed, characters == DOT)
