"""The sentences that lead the Harvest page, the command's summary and a briefing."""

from typing import NamedTuple

from model.figures import METRIC, Units
from model.harvest.analysis import Analysis
from model.risk.draws import surveyed

from ..provenance import placeholder_fishing
from ..regulations.bags import resting_on, what_the_bag_does
from ..regulations.rules import sentence
from . import change, ranges, verdict


class Lead(NamedTuple):
    answer: str
    more: str
    details: str  # for under the headline numbers


def lead(analysis: Analysis, units: Units = METRIC, too_risky: bool | None = None) -> Lead:
    """A rule being tried comes first, and otherwise what a survey can tell. `too_risky` is Risk's finding, if known."""
    scenario, bag, status = analysis.scenario, what_the_bag_does(analysis), ranges.status(analysis)
    if status and not analysis.collapsed:
        doubt = verdict.danger(analysis, too_risky)
        standing = [status, f"{sentence(doubt)}." if doubt else ""]
    else:
        standing = [status, verdict.outlook(analysis, too_risky)]
    assumed = resting_on(scenario) if bag.in_full else ""
    if assumed:
        bag = bag._replace(in_brief=f"{bag.in_brief.removesuffix('.')}, at an assumed catch.")
    details = [bag.in_full, assumed, ranges.meaning(analysis)]
    if before := change.earlier(analysis):
        first, sizes = change.in_words(analysis, before, (ranges.spr_of(before), ranges.spr_of(analysis)), units)
        said, details = [first, bag.in_brief, *standing], [sizes, *details]
    elif status and surveyed(scenario):
        few = verdict.too_few_spawners(analysis) and not analysis.collapsed
        likeliest = f"At the likeliest values, {_lowered(verdict.answer(analysis, units))}"
        said = [status, likeliest, "So few spawners would not be safe." if few else standing[1], bag.in_brief]
    else:
        said = [verdict.answer(analysis, units), bag.in_brief, *standing]
    more = [*said[1:], *placeholder_fishing(scenario)]
    return Lead(said[0], " ".join(filter(None, more)), " ".join(filter(None, details)))


def _lowered(words: str) -> str:
    return words[:1].lower() + words[1:]
