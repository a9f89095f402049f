"""When a fit must not be trusted with a verdict, and what else its reader should beware of."""

from datetime import date

import numpy as np

from ..figures import figure, percent
from ..messages import ForTheCommand, Message, OnScreen
from ..statistics import quantiles
from ..survey.screening import looks_picked_by_length
from .fit import Fit
from .joint import Joint
from .observed import FEWEST_SEXED, RECENT_YEARS
from .pictures import catch_by_age
from .priors import Term

LOOSE_FIT, NO_FIT = 0.25, 0.7  # as `Misfit.error`
_STRANGE_SIZE = 2.0  # times the species' L∞, or that many times under it
_SLOW, _SHORT = 0.86, 0.8  # of the species' length at an age, and of its L∞
_LEAST_CAP, _NEARLY_THE_CAP, _CAPPED_AGES = 10, 0.9, 4
_CONFLICT = 3.0  # standard errors
_KNOWN = {"exploitation": "share caught", "natural": "M", "survival": "yearly survival"}


def _to_do(words: str, flag: str) -> Message:
    return Message(OnScreen(words), ForTheCommand(f" ({flag})"), OnScreen("."))


_READ = {
    "otoliths": "Ages from otoliths were taken to be right on average, with some scatter.",
    "spines": "Old fish were taken to be read somewhat young from spines, by an uncertain amount.",
    "scales": "Old fish were taken to be read young from scales, by an uncertain amount.",
    "unknown": "It is not known what the fish were aged with, so the range allows for scales."
    + _to_do(" Say which", "--aged-with"),
}


def _missed(fit: Fit, bound: float) -> str:
    return " and ".join(part for part, each in zip(("lengths", "ages"), fit.misfits, strict=True) if each.error > bound)


def _cap_by_age(fit: Fit) -> int:
    """The number at which most years' ages stop, more evenly than year classes and chance allow; or 0."""
    seen = fit.likelihood.seen
    by_visit, capped, cap = seen.aged.sum(axis=(1, 2)) + seen.ages_alone, 0.0, 0
    for year in np.unique(seen.year):
        counts = by_visit[seen.year == year].sum(axis=0)
        most = counts.max()
        level = np.sum(counts >= _NEARLY_THE_CAP * most) >= _CAPPED_AGES + (most < 2 * _LEAST_CAP)
        if most >= _LEAST_CAP and (level or np.sum(counts == most) >= _CAPPED_AGES - (most >= 2 * _LEAST_CAP)):
            capped, cap = capped + counts.sum(), round(most)
    return cap if capped > 0.3 * by_visit.sum() else 0


def reason_for_no_verdict(joint: Joint) -> str:
    evidence, fit, known = joint.evidence, joint.fit, joint.evidence.known
    if not known.aged_by_length and looks_picked_by_length(evidence.sample):
        return (
            "Many length classes hold the same number of fish, so they seem to have been picked by length, which "
            "makes large fish look common." + _to_do(" If they were, say so", "--aged-by-length")
        )
    if cap := _cap_by_age(fit):
        return (
            f"Many ages hold about {cap} fish each, so the sample seems to have been capped by age, which hides how "
            "fast fish die. Give all the aged fish, or a random part of them."
        )
    by_age = np.trim_zeros(catch_by_age(fit), "b")
    if by_age.size and by_age.argmax() == by_age.size - 1 and not (known.aged_by_length or evidence.sample.plus_age):
        return (
            "The oldest age is also the commonest, so the catch does not show how fast fish die. Check that older "
            "fish were not left out, or survey with a gear that catches them."
        )
    times = float(np.exp(fit.terms[Term.LINF])) / joint.lake.growth.linf
    if not 1 / _STRANGE_SIZE < times < _STRANGE_SIZE:
        return (
            f"These fish grow to {figure(times, 2)} times the length that is usual for the species. Check the species, "
            "and the unit of length."
        )
    for each, whose in ((fit, "survey's"), (joint.unfished, "unfished lake's")):
        if each and (missed := _missed(each, NO_FIT)):
            return (
                f"The model does not fit the {whose} {missed}. Check that they are of one species, lake and gear, "
                "and that today's rules have been in force for some years."
            )
    for name, gap in joint.beliefs.surprises(*np.exp(fit.terms[:2])).items():
        if abs(gap) > _CONFLICT:
            return (
                f"The {_KNOWN[name]} that you gave is far too {'low' if gap > 0 else 'high'} for the rest of the "
                "evidence. Check it, or give it a wider error."
            )
    return ""


def _size_against_species(joint: Joint) -> float:
    """At full size, or at the age when the species is four-fifths grown, whichever is less."""
    usual, terms = joint.evidence.start.growth, joint.fit.terms
    age = usual.t0 + np.log(5) / usual.k
    grown = -np.expm1(-np.exp(terms[Term.K]) * (age - terms[Term.T0]))
    return float(np.exp(terms[Term.LINF]) / usual.linf * min(grown / 0.8, 1))


def is_stunted(joint: Joint) -> bool:
    """Whether fish grow slowly and none gets large. Slow fish that do get large are not short of food."""
    seen = joint.fit.likelihood.seen
    fish = np.maximum(seen.lengths.sum(axis=0), seen.aged.sum(axis=(0, 2, 3)))
    if not seen.aged.any():  # lengths alone cannot tell it from heavy fishing
        return False
    longest = quantiles(seen.middles, fish, [0.99])[0]
    return bool(_size_against_species(joint) < _SLOW and longest < _SHORT * joint.evidence.start.growth.linf)


def is_out_of_date(last_survey: int) -> bool:
    return 0 < last_survey < date.today().year - RECENT_YEARS // 2


def cautions(joint: Joint) -> list[str]:
    """What weakens the advice."""
    evidence, fit, found = joint.evidence, joint.fit, []
    if (missed := _missed(fit, LOOSE_FIT)) and not _missed(fit, NO_FIT):
        found.append(f"The model fits the {missed} only loosely, and the ranges were widened for it. Look at the fit.")
    if evidence.known.aged_by_length:
        found.append(
            "Fish picked by length do not show how common each length is, so mortality is only weakly known. The "
            "lengths of the whole catch would narrow the range."
        )
    if not fit.likelihood.seen.aged.any():
        found.append("No fish has both a length and an age, so growth is mostly the species' and the range is wide.")
    seen = fit.likelihood.seen
    if seen.by_sex and seen.aged[:, :, 1].sum() < FEWEST_SEXED / 3:
        found.append("Few or no females were aged, so their growth, which sets the eggs, is inferred from the males'.")
    if is_stunted(joint):
        found.append(
            f"Grown fish are only {percent(_size_against_species(joint))} as long as is usual for the species. If "
            "crowding stunts them, the lake is not short of young, and a higher minimum would make it worse."
        )
    latest = int(seen.year.max())
    if is_out_of_date(latest):
        found.append(f"The latest survey is from {latest}, so this describes the lake as it was then.")
    natural, typical = float(np.exp(fit.terms[Term.NATURAL])), evidence.start.mortality.natural
    if not 0.4 < natural / typical < 2.5:
        found.append(
            f"Natural mortality comes out near {figure(natural, 2)}, far from the species' {figure(typical, 2)}. "
            "Check the ages, the gear and anything given as known."
        )
    if evidence.start.fishery.quota_kg is not None or evidence.start.fishery.closed_one_year_in:
        found.append("The fit takes fishing to be equally hard every year, in place of a quota or closed years.")
    if evidence.start.mortality.by_age:
        found.append("The fit takes M to be the same at every age, in place of mortality.by_age.")
    return found


def notes(joint: Joint) -> list[str]:
    """What was left out or assumed on the way."""
    known, seen, found = joint.evidence.known, joint.fit.likelihood.seen, list(joint.notes)
    if seen.aged.sum() >= 0.8 * seen.lengths.sum() > 0:
        found.append(
            "The fish were taken to be the whole catch, or a random part of it. If they were picked by length for "
            "ageing, the verdict could change." + _to_do(" Say so", "--aged-by-length")
        )
    if seen.by_sex:
        found.append("Growth, eggs and catch are the females'. Males were fitted beside them, with their own growth.")
    else:
        found.append(
            "The sexes were taken to grow alike, since too few aged fish had their sex recorded, or none was male."
        )
    if seen.fish_aged and not joint.evidence.ageing:
        found.append(_READ[known.aged_with])
    for name, (value, error) in known.measured.items():
        if getattr(known, f"{name}_error") is None:
            shown = figure if name == "natural" else percent
            found.append(f"The {_KNOWN[name]} ({shown(value)}) came with no error, so ±{shown(error)} was assumed.")
    return found
