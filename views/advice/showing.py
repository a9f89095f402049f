"""What a survey does show: how many die, how fast they grow and how large they are, beside other lakes."""

from dataclasses import dataclass

import numpy as np

from files.species import all_species
from model.advice.evidence import Evidence
from model.advice.observed import recent
from model.advice.priors import usual_f
from model.common import found
from model.figures import listed, percent
from model.harvest.trips import kept_as_seen
from model.statistics import Estimate
from model.survey.size_structure import middle
from model.survey.survey import Survey

from ..headline import Headline
from ..survey.standing import Standing, usual_psd

HEAVY_DEATHS, SLOW_GROWTH, FEW_LARGE = "heavy deaths", "slow growth", "few large fish"
_MORE_DEATHS = 0.08  # of the fish, above the usual share
_SLOW_AND_FAST = {True: (25, 75), False: (88, 112)}  # by whether it is a percentile, or a percentage of usual length
_FEW, _MANY = 0.6, 1.4  # times the usual PSD
_BENCHMARK_GEARS = {"trap-net": "fyke", "gill-net": "gill", "electrofishing": "boat electro", "trawl": "trawl"}
_NOT_KNOWN = "Not known"


@dataclass(frozen=True)
class Showing:
    deaths: Estimate  # the share of legal, catchable fish in a year
    usual_deaths: float
    deaths_are_weak: bool  # since the fish were picked by length, or not aged
    growth: float | None  # a percentile among the lakes of `region`, or with none a percentage of the usual length
    region: str
    psd: Estimate | float | None
    usual_psd: float | None

    @property
    def pace(self) -> str:
        slow, fast = _SLOW_AND_FAST[bool(self.region)]
        return (
            "" if self.growth is None else "slow" if self.growth < slow else "fast" if self.growth > fast else "typical"
        )

    @property
    def large_fish(self) -> str:
        if self.psd is None or not self.usual_psd:
            return ""
        low, high = (self.psd.low, self.psd.high) if isinstance(self.psd, Estimate) else (self.psd, self.psd)
        if middle(self.psd) < _FEW * self.usual_psd and high < self.usual_psd:
            return "few"
        return "many" if middle(self.psd) > _MANY * self.usual_psd and low > self.usual_psd else "as usual"

    @property
    def signs(self) -> dict[str, bool]:
        beyond_doubt = not self.deaths_are_weak or self.deaths.low > self.usual_deaths
        heavy = self.deaths.estimate > self.usual_deaths + _MORE_DEATHS and beyond_doubt
        return {HEAVY_DEATHS: heavy, SLOW_GROWTH: self.pace == "slow", FEW_LARGE: self.large_fish == "few"}


def reference_age(evidence: Evidence) -> int:
    """When the species is about two-thirds grown."""
    growth = evidence.start.growth
    return max(round(growth.t0 + np.log(3) / growth.k), 1)


def length_at(age: float, linf: float, k: float, t0: float) -> float:
    return float(linf * -np.expm1(-k * (age - t0)))


def _growth(evidence: Evidence, standing: Standing, fitted: tuple[float, float, float]) -> tuple[float | None, str]:
    """Ranked as on the Survey data page, where other lakes of the species were measured."""
    if not standing.survey.sample.having("length", "age").any():
        return None, ""
    for among in standing.regions[:1]:
        if rank := found(standing.growth(among)):
            return rank.percentile, among.region
    age, usual = reference_age(evidence), evidence.start.growth
    return 100 * length_at(age, *fitted) / length_at(age, usual.linf, usual.k, usual.t0), ""


def showing(evidence: Evidence, z: Estimate, growth: tuple[float, float, float]) -> Showing:
    """`z` and `growth` (L∞, k and t0) are the fit's."""
    start, known = evidence.start, evidence.known
    standing = Standing(Survey(recent(evidence.sample)[0]), all_species().get(start.species))
    sizes = None if known.aged_by_length else found(standing.sizes)
    like = (each for name, each in standing.benchmarks.items() if _BENCHMARK_GEARS.get(known.gear, "\0") in name)
    kept = float(kept_as_seen(start.anglers, start.fishery.bag_limit))
    usual_z = start.mortality.natural + usual_f(start, evidence.usual_share) * (
        kept + (1 - kept) * start.fishery.release_mortality
    )
    dying, low, high, usual = (-np.expm1(-np.array([z.estimate, z.low, z.high, usual_z]))).tolist()
    return Showing(
        Estimate(dying, (1 - dying) * z.se, low, high),
        usual,
        (known.aged_by_length or not evidence.sample.having("age").any()) and known.survival is None,
        *_growth(evidence, standing, growth),
        sizes.psd.get("quality") if sizes else None,
        usual_psd(next(like, [])).get("quality"),
    )


def in_words(shown: Showing) -> str:
    deaths = (
        f"From {shown.deaths.interval(percent)}" if shown.deaths_are_weak else f"About {percent(shown.deaths.estimate)}"
    )
    parts = [f"{deaths} of grown fish die each year"]
    parts += [f"growth is {shown.pace}"] * bool(shown.pace)
    parts += [f"large fish are {shown.large_fish}"] * bool(shown.large_fish)
    return f"{listed(parts)}."


def _growth_beside_others(shown: Showing) -> str:
    if shown.growth is None:
        return "No fish was aged and measured"
    if not shown.region:
        return f"{shown.growth:.0f}% of the usual length"
    share = "under 10" if shown.growth <= 10 else "over 90" if shown.growth >= 90 else f"{5 * round(shown.growth / 5)}"
    return f"Beats {share}% of {shown.region} lakes"


def headlines(shown: Showing, picked_by_length: bool) -> list[Headline]:
    usual_psd = f"Usually {shown.usual_psd:.0f}%" if shown.usual_psd else "No benchmark"
    no_psd = "Picked by length" if picked_by_length else "Needs lengths and size classes"
    return [
        Headline(
            "Die each year",
            percent(shown.deaths.estimate),
            f"{shown.deaths.interval(percent)}; usually {percent(shown.usual_deaths)}",
            "Of legal-size fish, from all causes. The usual is the species' natural deaths, with the share caught in "
            "other waters.",
        ),
        Headline(
            "Growth",
            shown.pace.capitalize() or _NOT_KNOWN,
            _growth_beside_others(shown),
            "Length for their age, beside other lakes of the species.",
        ),
        Headline(
            "Large fish (PSD)",
            _NOT_KNOWN if shown.psd is None else f"{middle(shown.psd):.0f}%",
            no_psd if shown.psd is None else usual_psd,
            "The share of stock-length fish that reach quality length, beside the mean of North American surveys.",
        ),
    ]
