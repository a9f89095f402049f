"""How far off the long run could be, where inputs were estimated from data."""

from collections.abc import Callable

from model.common import Floats
from model.figures import in_100, percent
from model.harvest.analysis import Analysis
from model.harvest.plausible import CANNOT_TELL, OVERFISHED, middle_and_range, status_at
from model.harvest.reference import SPR_LIMIT
from model.risk.draws import surveyed

from ..cache import range_of


def spr_of(analysis: Analysis) -> float:
    """The one figure for SPR. With a survey's lakes it is their middle one's, as on the Advice page."""
    across = range_of(analysis) if surveyed(analysis.scenario) else None
    return across.spr_range.estimate if across else float(analysis.state.spr)


def span(values: Floats, shown: Callable[[float], str]) -> str:
    return middle_and_range(values).interval(shown)


def status(analysis: Analysis) -> str:
    """Empty where nothing was estimated. Only a survey's own lakes can give a verdict."""
    across, survey = range_of(analysis), surveyed(analysis.scenario)
    if across is None or analysis.f == 0:
        return ""
    could_be = f"egg output (SPR) could be {across.spr_range.interval(percent)}"
    chance = f"the chance that it is under {percent(SPR_LIMIT)} is {in_100(across.chance_overfished)}"
    if survey is None:
        return f"With the errors of your estimates, and assumed ranges for the rest, {could_be}, and {chance}."
    found = status_at(across.chance_overfished)
    if found == CANNOT_TELL:
        return f"Your survey cannot tell whether this is overfishing: {could_be}, and {chance}."
    return f"By your survey this is {'' if found == OVERFISHED else 'not '}overfishing: {could_be}, and {chance}."


def meaning(analysis: Analysis) -> str:
    if range_of(analysis) is None:
        return ""
    said = "A range holds 95 of 100 plausible lakes, the same as on Regulations and Risk."
    if surveyed(analysis.scenario) and percent(spr_of(analysis)) != percent(float(analysis.state.spr)):
        said += (
            f" SPR is the middle lake's. Charts follow one lake made of the likeliest values, whose SPR is "
            f"{percent(float(analysis.state.spr))}."
        )
    return said
