"""The part of `survey` that reads the fish by their species' standards."""

from dataclasses import asdict
from typing import Any

from files.species import Species
from model.common import found
from model.figures import METRIC
from model.scenario.biology import SIZE_CLASSES
from model.statistics import Estimate
from model.survey.size_structure import Mean
from model.survey.survey import Survey
from views.survey import standing as view
from views.survey.summary import HEADER

from .output import Result, aligned


def _estimate(value: Estimate | float) -> dict[str, Any]:
    return asdict(value) if isinstance(value, Estimate) else {"estimate": value, "se": None, "low": None, "high": None}


def _mean(mean: Mean) -> dict[str, Any]:
    return _estimate(mean.value) | {"fish": mean.fish}


def add_sizes(survey: Survey, species: Species | None, written: str, result: Result) -> None:
    standing = view.Standing(survey, species)
    structure, weight = found(standing.sizes), found(standing.weight)
    starts, fish, _ = view.length_counts(survey)
    ranks = [(among, rank) for among in standing.regions if (rank := found(standing.growth(among)))]
    result.values.update(
        species=species and species.key,
        fish_by_length={f"{start:g}": count for start, count in zip(starts.tolist(), fish.tolist(), strict=True)},
        size_structure=structure
        and {
            **{"psd" if name == "quality" else f"psd_{name}": _estimate(psd) for name, psd in structure.psd.items()},
            "stock_fish": structure.fish.sum(),
            "classes_mm": dict(zip(SIZE_CLASSES, structure.classes, strict=False)),
            "fish_by_class": dict(zip(SIZE_CLASSES, structure.fish.tolist(), strict=False)),
        },
        relative_weight=weight
        and _mean(weight.overall) | {"by_class": {name: _mean(each) for name, each in weight.by_class.items()}},
        growth_percentile={among.region: rank.percentile for among, rank in ranks},
    )
    if species is None:
        unknown = f"“{written[:60]}” is not a name that Yearclass can place" if written else "No one species is named"
        result.warnings.append(f"{unknown}, so there is no PSD or relative weight. Give it with --species.")
        return
    gear = next(iter(standing.benchmarks), None)
    said = [view.size_in_words(standing, METRIC, gear), view.weight_in_words(standing)]
    said += [view.growth_in_words(rank, among) for among, rank in ranks]
    result.summary.extend(["", f"By the standards for {species.name}:", *filter(None, said)])
    if rows := view.rows(standing, METRIC):
        result.summary.extend(aligned([HEADER, *rows]))
    result.warnings.extend([*standing.doubts, *standing.gaps])
