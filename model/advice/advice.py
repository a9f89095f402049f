"""The whole of the advice on one lake: the verdict, the safe rule, and what to measure next."""

from dataclasses import dataclass
from functools import cached_property, partial

from ..common import Floats, NoFit, Progress, attempt, found, ratio, unwatched
from ..figures import Units
from ..harvest.analysis import Analysis
from ..harvest.plausible import NOT_OVERFISHED, middle_and_range
from ..messages import for_paper
from ..regulations.compare import outcome
from ..regulations.rules import pinned, proposing
from ..regulations.safe import SafeRule, safe_rule
from ..scenario.changes import as_assessed
from ..scenario.rules import ADVISED
from ..scenario.scenario import Scenario
from ..statistics import Estimate
from ..survey.landings import Count
from ..survey.quota import Quota, quota, sized
from .assessment import Assessment
from .doubts import cautions, notes
from .evidence import Evidence
from .joint import fit_jointly
from .next_step import Measurement, measurements
from .years import assess_by_years


@dataclass(frozen=True)
class Proposal:
    rule: SafeRule
    is_todays: bool
    has_room: bool  # to loosen, which only a verdict can say
    lasting_catch: Estimate | None  # as a multiple of today's; None where today's rule lands nothing
    first_years: Floats  # the catch in each year after the change, as a multiple of today's, in the middle lake


@dataclass(frozen=True)
class Advice:
    assessment: Assessment
    proposal: Proposal | None  # None where the assessment is in doubt
    measurements: list[Measurement]
    cautions: list[str]
    notes: list[str]
    count: Count | None = None  # an acoustic survey of the lake, which gives its size

    @cached_property
    def quota(self) -> Quota | NoFit | None:
        """Under the safe rule. None with no count, or no rule."""
        count, proposal = self.count, self.proposal
        if count is None or proposal is None:
            return None
        if self.assessment.joint.evidence.known.exploitation is None:
            return NoFit("A quota needs the share caught too, since the safe rule is set against today's fishing.")
        return attempt(lambda: quota(self.assessment.scenario, proposal.rule.fishery, count))

    def scenario(self, next_step: str = "", pin: bool = False) -> Scenario:
        """The fitted lake today, with its doubts in words, and the advised rule as its proposal or else pinned."""
        lake = self.assessment.scenario
        lake = (self.count and found(attempt(partial(sized, lake, self.count)))) or lake
        assert lake.assessed
        said = lake.assessed.model_copy(
            update={"cautions": " ".join(map(for_paper, self.cautions)), "next_step": next_step}
        )
        fitted = as_assessed(lake.model_copy(update={"rules": (), "proposal": None, "assessed": said}))
        if self.proposal is None or self.proposal.is_todays:
            return fitted
        rule = self.proposal.rule.fishery
        return pinned(fitted, rule, ADVISED) if pin else proposing(fitted, rule)


def propose(result: Assessment, units: Units) -> Proposal:
    rule, today, now = safe_rule(result.lakes, units), Analysis(result.scenario), result.today.catch_kg
    times = middle_and_range((rule.outcome.catch_kg / (now + 1e-9 * now.max() + 1e-300)).clip(0, 100))
    then = outcome(today, ADVISED, rule.fishery)
    years, own = (ratio(each, today.fished.yield_kg) for each in (then.first_years_kg, then.analysis.fished.yield_kg))
    lasting = None if not today.fished.yield_kg else times.about(float(own))
    has_room = rule.has_room and result.status == NOT_OVERFISHED and result.joint.evidence.known.fished != "closed"
    return Proposal(rule, rule.fishery == result.scenario.fishery, has_room, lasting, years)


def advise(evidence: Evidence, units: Units, progress: Progress = unwatched) -> Advice:
    """Raises NoFit where there are too few fish, or the fit does not settle."""
    joint = fit_jointly(evidence)
    progress(0.35)
    result = assess_by_years(joint)
    joint = result.joint
    progress(0.6)
    if result.doubt:
        return Advice(result, None, [], cautions(joint), notes(joint))
    proposal = propose(result, units)
    progress(0.9)
    return Advice(result, proposal, measurements(result), cautions(joint), notes(joint))
