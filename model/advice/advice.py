"""The whole of the advice on one lake: the verdict, the safe rule, and what to measure next."""

from dataclasses import dataclass

from ..common import Floats, Progress, ratio, unwatched
from ..figures import Units
from ..harvest.analysis import Analysis
from ..harvest.plausible import middle_and_range
from ..regulations.compare import outcome
from ..regulations.rules import as_rule, pinned
from ..regulations.safe import SafeRule, safe_rule
from ..scenario.scenario import Scenario
from ..statistics import Estimate
from .assessment import Assessment, assess
from .doubts import cautions, notes
from .evidence import Evidence
from .joint import fit_jointly
from .next_step import Measurement, measurements

ADVISED = "Advised rule"


@dataclass(frozen=True)
class Proposal:
    rule: SafeRule
    is_todays: bool
    lasting_catch: Estimate | None  # as a multiple of today's; None where today's leaves many of the lakes empty
    first_years: Floats  # the catch in each year after the change, as a multiple of today's, in the middle lake


@dataclass(frozen=True)
class Advice:
    assessment: Assessment
    proposal: Proposal | None  # None where the assessment is in doubt
    measurements: list[Measurement]
    cautions: list[str]
    notes: list[str]

    @property
    def scenario(self) -> Scenario:
        """The fitted lake under today's rule, with the advised rule pinned beside it."""
        fitted = self.assessment.scenario.model_copy(update={"rules": ()})
        if self.proposal is None or self.proposal.is_todays:
            return fitted
        return pinned(fitted, as_rule(self.proposal.rule.fishery, ADVISED).model_dump())


def propose(result: Assessment, units: Units) -> Proposal:
    rule, today, now = safe_rule(result.lakes, units), Analysis(result.scenario), result.today.catch_kg
    # A lake that today's rule empties has no catch to compare with, and gains more than any other.
    times = rule.outcome.catch_kg / (now + 1e-9 * now.max() + 1e-300)
    years = ratio(outcome(today, ADVISED, rule.fishery).first_years_kg, today.fished.yield_kg)
    lasting = None if today.collapsed else middle_and_range(times.clip(0, 100))
    return Proposal(rule, rule.fishery == result.scenario.fishery, lasting, years)


def advise(evidence: Evidence, units: Units, progress: Progress = unwatched) -> Advice:
    """Raises NoFit where there are too few fish, or the fit does not settle."""
    joint = fit_jointly(evidence)
    progress(0.35)
    result = assess(joint)
    progress(0.6)
    if result.doubt:
        return Advice(result, None, [], cautions(joint), notes(joint))
    proposal = propose(result, units)
    progress(0.9)
    return Advice(result, proposal, measurements(result), cautions(joint), notes(joint))
