"""The sentences that lead the Harvest page, the command's summary and a briefing."""

from model.figures import METRIC, Units
from model.harvest.analysis import Analysis

from ..regulations.bags import resting_on, what_the_bag_does
from . import change, verdict


def lead(analysis: Analysis, units: Units = METRIC) -> tuple[str, str]:
    """The answer, and what follows it."""
    bag = what_the_bag_does(analysis)[1]
    rest = [bag, resting_on(analysis.scenario) if bag else "", verdict.outlook(analysis)]
    if before := change.earlier(analysis):
        first, more = change.in_words(analysis, before, (float(before.state.spr), float(analysis.state.spr)), units)
    else:
        first, more = verdict.answer(analysis, units), ""
    return first, " ".join(filter(None, [more, *rest]))
