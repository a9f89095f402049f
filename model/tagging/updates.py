"""A tagging study's estimates, ready for the scenario."""

from ..common import InputError
from ..harvest.analysis import Analysis
from ..harvest.fishing import exploitation, f_removing
from ..harvest.updates import Update
from ..scenario.fishery import HIGHEST_F
from ..scenario.scenario import Scenario
from ..statistics import Estimate


def fishing_update(scenario: Scenario, share: Estimate, origin: str) -> Update:
    """The tagged fish are taken to be of the kind that the scenario's fishery can catch."""
    natural, year_round = scenario.mortality.natural, scenario.fishery.timing == "year-round"
    if share.estimate > exploitation(HIGHEST_F, natural, year_round):
        raise InputError(
            "That share caught is more than any F in the model gives. Check the counts and the corrections."
        )
    f = float(f_removing(share.estimate, natural, year_round))
    return Update.of("Fishing mortality", "fishery.f", f, share.se / (1 - share.estimate), f"Tag returns in {origin}")


def size_update(today: Analysis, spawners: Estimate, fished: bool, origin: str, method: str = "Jolly-Seber") -> Update:
    """The scenario's size is that of the unfished lake, so a count from a fished one is scaled up."""
    left = float(today.fished.spawners / today.unfished.spawners) if fished else 1.0
    if left < 1e-3:
        raise InputError(
            "Today's rule leaves almost no fish in the model, so a count cannot set its size. Lower F first."
        )
    source = f"{method}, {origin}" + ", scaled up for what today's rule removes" * fished
    return Update.of("Lake size", "recruitment.unfished_spawners", spawners.estimate / left, spawners.se / left, source)
