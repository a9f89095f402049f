"""One lake's survey fitted together with all else that is known."""

from dataclasses import dataclass, replace

from ..common import Floats, NoFit
from ..harvest.fishing import Fishing
from ..harvest.trips import kept_as_seen
from ..scenario.scenario import Scenario
from ..survey.sample import Sample
from .evidence import Evidence, lake_to_fit
from .fit import Beliefs, Fit, fit_lake
from .known import Known
from .likelihood import Likelihood
from .observed import observe, recent
from .priors import Prior, species_prior


@dataclass(frozen=True)
class Joint:
    evidence: Evidence  # with the recent fish only
    lake: Scenario  # before the fit's values are written into it
    beliefs: Beliefs
    fit: Fit
    unfished: Fit | None
    notes: tuple[str, ...]

    @property
    def borrows_natural(self) -> bool:
        """Whether nothing was measured that tells natural deaths from fishing."""
        return not (self.unfished or self.evidence.known.measured.keys() & {"natural", "exploitation"})


def _misreading(evidence: Evidence, ages: int) -> Floats | None:
    """From age 1 to age 1. A fish read as 0 was left out of the sample, and is left out here."""
    return None if evidence.ageing is None else evidence.ageing.error_matrix(ages)[1:, 1:]


def _likelihood(evidence: Evidence, lake: Scenario, sample: Sample, fishing: Fishing) -> Likelihood:
    seen = observe(sample, evidence.known.aged_by_length, lake.stock.max_age, lake.growth.linf)
    return Likelihood(lake, fishing, seen, _misreading(evidence, lake.stock.max_age))


def fit_unfished(evidence: Evidence, lake: Scenario, sample: Sample, prior: Prior) -> Fit:
    likelihood = _likelihood(evidence, lake, sample, Fishing(0.0))
    return fit_lake(likelihood, Beliefs(prior.with_sex_ratio(likelihood.seen.males_per_female), Known(), False))


def fit_jointly(evidence: Evidence, prior: Prior | None = None) -> Joint:
    """`prior` takes the place of the species'. An unfished lake is fitted first, and then informs the prior."""
    sample, notes = recent(evidence.sample)
    other = evidence.unfished and recent(evidence.unfished)[0]
    evidence = replace(evidence, sample=sample, unfished=other)
    lake = lake_to_fit(evidence)
    prior, unfished = prior or species_prior(lake, evidence.known.gear), None
    kept = float(kept_as_seen(lake.anglers, lake.fishery.bag_limit))
    fishing = replace(Fishing.of(lake.fishery).at(1.0), kept_share=kept)
    likelihood = _likelihood(evidence, lake, sample, fishing)
    if other:
        try:
            unfished = fit_unfished(evidence, lake, other, prior)
        except NoFit as reason:
            raise NoFit(f"The unfished lake cannot be used: leave it out, or mend it. {reason}") from None
        prior = prior.given_a_like_lake(unfished.terms, unfished.covariance)
    killed = max(kept + (1 - kept) * lake.fishery.release_mortality, 1e-6)
    prior = prior.with_sex_ratio(likelihood.seen.males_per_female)
    beliefs = Beliefs(prior, evidence.known, fishing.year_round, kept, killed)
    return Joint(evidence, lake, beliefs, fit_lake(likelihood, beliefs), unfished, (*notes, *likelihood.seen.notes))
