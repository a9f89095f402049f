"""How a lake compares: a survey's sizes, plumpness and growth beside other lakes of its species."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from files.species import Species, growth_percentiles, survey_benchmarks
from model.common import NoFit, attempt, floats, found
from model.figures import MM_PER_INCH, Units
from model.figures import figure as digits
from model.scenario.biology import PSD_NAMES, SIZE_CLASSES
from model.statistics import Estimate
from model.survey import size_structure as sizes
from model.survey.sample import bin_of
from model.survey.size_structure import GrowthRank, RelativeWeight, SizeStructure, middle
from model.survey.standards import Benchmark, GrowthPercentiles
from model.survey.survey import Survey

from ..classes import class_names
from ..harvest.sizes import class_marks
from ..spec import NEUTRAL, Chart, Spec, axis, band, bars, dots, error_bars, figure, level, line, named_bars
from .charts import FIT
from .summary import Row, row

_MOST_BINS = 60


@dataclass(frozen=True)
class Standing:
    """A survey read by the standards of its species."""

    survey: Survey
    species: Species | None

    @property
    def classes(self) -> tuple[float, ...]:
        return self.species.size_classes(self.survey.sample.length_step == MM_PER_INCH) if self.species else ()

    def class_names(self, units: Units) -> list[str]:
        return class_names(self.classes, self.species.key if self.species else "", units)

    def _lacking(self, what: str) -> NoFit:
        if self.species is None:
            return NoFit("PSD and relative weight need to know the species, and it must be one that has standards.")
        return NoFit(f"Yearclass has no {what} for {self.species.name}.")

    @cached_property
    def sizes(self) -> SizeStructure | NoFit:
        if not self.classes:
            return self._lacking("size classes, and so no PSD,")
        return attempt(lambda: sizes.size_structure(self.survey.sample, self.classes))

    @cached_property
    def weight(self) -> RelativeWeight | NoFit:
        standard = self.species.standard_weight if self.species else None
        if standard is None:
            return self._lacking("standard weight, and so no relative weight,")
        return attempt(lambda: sizes.relative_weight(self.survey.sample, standard, self.classes))

    @property
    def regions(self) -> list[GrowthPercentiles]:
        return growth_percentiles(self.species.key) if self.species else []

    def growth(self, among: GrowthPercentiles) -> GrowthRank | NoFit:
        return attempt(lambda: sizes.growth_rank(self.survey.sample, self.survey.width, among))

    @property
    def benchmarks(self) -> dict[str, list[Benchmark]]:
        """By gear and water; standing waters first, and among those the most surveyed."""
        grouped: dict[str, list[Benchmark]] = {}
        rows = survey_benchmarks(self.species.key) if self.species else []
        for each in sorted(rows, key=lambda each: ("standing" not in each.water, -each.surveys)):
            gear = f"{each.gear.rpartition(' ')[2]} gill nets" if each.gear.startswith("gill net ") else each.gear
            grouped.setdefault(f"{gear} in {each.water}", []).append(each)
        return grouped

    @property
    def doubts(self) -> list[str]:
        doubts = [doubt for each in (self.sizes, self.weight) for doubt in getattr(each, "doubts", ())]
        sample = self.survey.sample
        all_aged = found(self.sizes) and np.isfinite(sample.age[sample.having("length")]).all()
        if all_aged and not any("picked by length" in doubt for doubt in doubts):
            doubts.append("Every fish is aged. PSD holds only if they are the whole catch, and not picked by length.")
        return doubts

    @property
    def gaps(self) -> list[str]:
        return list(dict.fromkeys(str(each) for each in (self.sizes, self.weight) if isinstance(each, NoFit)))


def _of(benchmarks: list[Benchmark], metric: str) -> dict[str, Benchmark]:
    return {each.size_class: each for each in benchmarks if each.metric == metric}


def usual_psd(benchmarks: list[Benchmark]) -> dict[str, float]:
    """The mean PSD of those surveys, from the mean percent of their stock-length catch in each class."""
    shares = _of(benchmarks, "percent_of_catch")
    return {
        name: sum(shares[each].mean for each in SIZE_CLASSES[place:])
        for place, name in enumerate(SIZE_CLASSES)
        if place and shares
    }


def _whole(value: Estimate | float) -> str:
    return f"{middle(value):.0f}" + (f" ({value.low:.0f} to {value.high:.0f})" if isinstance(value, Estimate) else "")


def size_in_words(standing: Standing, units: Units, gear: str | None = None) -> str:
    structure = found(standing.sizes)
    if structure is None:
        return ""
    psd, (stock, quality, *_) = structure.psd["quality"], standing.class_names(units)
    said = (
        f"PSD is {_whole(psd)}{', but doubtful' * bool(structure.doubts)}: the percentage of fish from {stock} that "
        f"reach {quality}."
    )
    benchmarks = standing.benchmarks.get(gear or "", [])
    if not (usual := usual_psd(benchmarks)):
        return said
    mean, surveys = usual["quality"], _of(benchmarks, "percent_of_catch")["stock"].surveys
    low, high = (psd.low, psd.high) if isinstance(psd, Estimate) else (psd, psd)
    side = "above" if low > mean else "below" if high < mean else "not clearly different from"
    against = f"{side} the North American mean of {mean:.0f} ({surveys:,} surveys)"
    return f"{said} If they came from {gear}, that is {against}."


def weight_in_words(standing: Standing) -> str:
    weight = found(standing.weight)
    if weight is None:
        return ""
    return f"Relative weight is {_whole(weight.overall.value)}, where 100 is a plump fish."


def growth_in_words(rank: GrowthRank, among: GrowthPercentiles) -> str:
    pace = "slow" if rank.percentile < 25 else "fast" if rank.percentile > 75 else "typical"
    share = "under 10%" if rank.percentile <= 10 else "over 90%" if rank.percentile >= 90 else ""
    share = share or f"about {5 * round(rank.percentile / 5)}%"
    return f"Growth is {pace} for {among.region}: fish are longer for their age than in {share} of its lakes."


def rows(standing: Standing, units: Units) -> list[Row]:
    listed = []
    if structure := found(standing.sizes):
        stock, *larger = standing.class_names(units)
        listed.append(row(f"Fish of stock length, from {stock}", float(structure.fish.sum()), digits=7))
        for (name, psd), length in zip(structure.psd.items(), larger, strict=True):
            listed.append(row(f"{PSD_NAMES[name]}: {name} size, from {length}", psd, digits=2))
    if weight := found(standing.weight):
        for name, mean in {"all": weight.overall, **weight.by_class}.items():
            listed.append(row(f"Relative weight: {name} ({digits(mean.fish, 7)} fish)", mean.value))
    return listed


def length_counts(survey: Survey) -> tuple[np.ndarray, np.ndarray, float]:
    """The start of each bin in mm, its fish, and the bins' width."""
    sample = survey.sample.only(survey.sample.having("length"))
    if not sample.fish:
        return floats([]), floats([]), survey.width
    width = survey.width * max(np.ceil(np.ptp(sample.length) / survey.width / _MOST_BINS), 1)
    bins = bin_of(sample.length, width)
    return np.arange(bins.min(), bins.max() + 1) * width, np.bincount(bins - bins.min(), sample.count), float(width)


def length_chart(standing: Standing, units: Units) -> Chart | NoFit:
    starts, fish, width = length_counts(standing.survey)
    if not fish.size:
        return NoFit("No fish has a length.")
    mm, unit, end = units.size("mm"), units.name("mm"), starts[-1] + width
    counted = "Fish" if standing.survey.sample.are_counts else "Catch rate"
    marks = class_marks(standing.classes, units, 1.06 * end, letters=7)
    first = min([starts[0], *standing.classes[:1]]) - width
    spec = figure(
        [bars(counted, (starts + width / 2) / mm, fish, FIT)],
        axis(f"Length, {unit}", 1.12 * end / mm, max(first, 0) / mm),
        axis(counted, 1.15 * float(fish.max())),
        marks,
        showlegend=False,
        bargap=0.05,
    )
    table = {f"From ({unit})": starts / mm, f"Up to ({unit})": (starts + width) / mm, counted: fish}
    return Chart("survey-lengths", "Fish of each length", spec, table)


def _ends(values: list[Estimate | float]) -> tuple[list[float], list[float], list[float]]:
    return (
        [middle(each) for each in values],
        [each.low if isinstance(each, Estimate) else each for each in values],
        [each.high if isinstance(each, Estimate) else each for each in values],
    )


def _class_bars(name: str, classes: list[str], ends: tuple[list[float], ...], colour: str) -> Spec:
    return named_bars(name, map(str.capitalize, classes), ends[0], colour) | {"error_y": error_bars(*ends)}


def psd_chart(standing: Standing, gear: str | None) -> Chart | NoFit:
    structure = standing.sizes
    if isinstance(structure, NoFit):
        return structure
    names, ends = list(structure.psd), _ends(list(structure.psd.values()))
    traces = [_class_bars("This survey", names, ends, FIT)]
    table = {"Size class": names} | dict(zip(("Percent reaching it", "95% low", "95% high"), ends, strict=True))
    if usual := usual_psd(standing.benchmarks.get(gear or "", [])):
        means = [usual[name] for name in names]
        traces.append(named_bars("North American mean", map(str.capitalize, names), means, NEUTRAL))
        table[f"North American mean, {gear}"] = means
    spec = figure(traces, axis("Size class", type="category"), axis("Percent of stock-length fish", 103))
    return Chart("psd", "Fish that reach each size class (PSD)", spec, table)


def weight_chart(standing: Standing, gear: str | None) -> Chart | NoFit:
    weight = standing.weight
    if isinstance(weight, NoFit):
        return weight
    means = weight.by_class or {"all": weight.overall}
    names, ends = list(means), _ends([each.value for each in means.values()])
    places = np.arange(len(names))
    traces = [dots("This survey", places - 0.08, ends[0], FIT, size=10, error_y=error_bars(*ends))]
    table = {"Size class": names} | dict(zip(("Relative weight", "95% low", "95% high"), ends, strict=True))
    usual = _of(standing.benchmarks.get(gear or "", []), "relative_weight")
    quartiles = [(usual[name].percentiles[1:4] if name in usual else ()) or (np.nan,) * 3 for name in names]
    low, median, high = floats(quartiles).T
    if np.isfinite(median).any():
        name = "North America: median, middle half"
        traces.append(dots(name, places + 0.08, median, NEUTRAL, "square", 10, error_y=error_bars(median, low, high)))
        ranks = zip(("25th percentile", "median", "75th percentile"), (low, median, high), strict=True)
        table |= {f"North American {rank}, {gear}": each for rank, each in ranks}
    ticks = {"tickvals": places.tolist(), "ticktext": [name.capitalize() for name in names]}
    spec = figure(
        traces,
        axis("Size class", len(names) - 0.5, -0.5, zeroline=False, **ticks),
        axis("Relative weight"),
        [level(100, "Standard")],
        hovermode="closest",
    )
    return Chart("relative-weight", "How plump the fish are (relative weight)", spec, table)


def growth_chart(rank: GrowthRank | NoFit, among: GrowthPercentiles, units: Units) -> Chart | NoFit:
    if isinstance(rank, NoFit):
        return rank
    mm, unit = units.size("mm"), units.name("mm")
    marks = dict(
        zip((10, 25, 50, 75, 90), floats([among.p10, among.p25, among.p50, among.p75, among.p90]) / mm, strict=True)
    )
    traces = [
        band("8 lakes in 10", among.ages, marks[10], marks[90], NEUTRAL, 0.15),
        band("Middle half", among.ages, marks[25], marks[75], NEUTRAL, 0.3),
        line("Median", among.ages, marks[50], NEUTRAL),
        dots("This survey", rank.ages, rank.lengths / mm, FIT, size=10),
    ]
    spec = figure(traces, axis("Age, years", dtick=1), axis(f"Length, {unit}", rangemode="tozero"), hovermode="closest")
    own = dict(zip(rank.ages.tolist(), (rank.lengths / mm).tolist(), strict=True))
    table = {"Age (years)": among.ages, f"This survey ({unit})": [own.get(age, np.nan) for age in among.ages]}
    table |= {f"{among.region}, {percentile}th percentile ({unit})": each for percentile, each in marks.items()}
    title = f"Length at each age, beside {among.region} lakes"
    return Chart("growth-percentiles", title, spec, table | {f"{among.region} lakes": among.lakes})


def sources(standing: Standing, gear: str | None, among: GrowthPercentiles | None) -> str:
    species = standing.species
    said = ["The intervals are 95%, and take the fish to be a random sample of what the gear catches."]
    if species and species.classes_source:
        said.append(f"Size classes: {species.classes_source}.")
    if species and species.standard_weight:
        said.append(f"Standard weight: {species.standard_weight.source}.")
    if gear:
        said.append(f"North American surveys by {gear}: {standing.benchmarks[gear][0].source}.")
    if among:
        said.append(f"Growth: {among.source}, at capture in any season, so fish caught in spring look a little slow.")
    return " ".join(said)
