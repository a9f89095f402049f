"""Rules side by side: the long run, and the first years after a change."""

from dataclasses import dataclass

from ..common import Floats
from ..harvest.analysis import Analysis
from ..harvest.projection import first_shortfall, project
from ..scenario.fishery import Fishery
from ..scenario.scenario import Scenario
from .rules import rules_side_by_side

FIRST_YEARS = 10
_QUOTA_HORIZON = 100


@dataclass(frozen=True)
class Outcome:
    name: str
    analysis: Analysis
    first_years_kg: Floats
    shortfall_year: int | None

    @property
    def fishery(self) -> Fishery:
        return self.analysis.scenario.fishery


def lake_today(today: Analysis) -> Floats:
    """The fish that a new rule starts with: those left by today's rule, or the unfished lake's if it leaves none."""
    return (today.unfished if today.collapsed else today.fished).fish


def outcome(today: Analysis, name: str, fishery: Fishery) -> Outcome:
    analysis = today.under(fishery)
    years = FIRST_YEARS if fishery.quota_kg is None else _QUOTA_HORIZON
    ahead = project(analysis.population, analysis.fishing, years, start=lake_today(today)).totals()
    return Outcome(name, analysis, ahead.yield_kg[:FIRST_YEARS], first_shortfall(ahead, fishery.quota_kg))


def compare(scenario: Scenario) -> list[Outcome]:
    today = Analysis(scenario)
    return [outcome(today, name, fishery) for name, fishery in rules_side_by_side(scenario)]
