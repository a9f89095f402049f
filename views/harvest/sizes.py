"""The sizes of the modelled fish, as anglers ask about them."""

import math
from collections.abc import Mapping

import numpy as np

from files.provenance import is_another_fish, sources_of
from model.common import Floats
from model.figures import MM_PER_INCH, Units, percent
from model.harvest.analysis import Analysis
from model.harvest.lake import Lake
from model.harvest.sizes import fish_reaching, length_distribution, psd
from model.scenario.biology import PSD_NAMES, SIZE_CLASSES
from model.scenario.scenario import Scenario

from ..classes import as_published, class_names
from ..scale import scale_of
from ..spec import FISHED, PROPOSED, UNFISHED, Axes, Chart, Mark, Spec, axis, bars, figure, upright

_MOST_BINS = 30
LAKE_COLOURS = (UNFISHED, FISHED, PROPOSED)


def lakes_in(today: Analysis) -> dict[str, Lake]:
    """The lakes that Harvest draws, by name, in the order of LAKE_COLOURS."""
    if today.proposed:
        return {"Unfished": today.unfished, "Today": today.fished, "Proposal": today.proposed.fished}
    return {"Unfished lake": today.unfished, "Fished lake": today.fished}


def lake_bars(x: Floats, values: Mapping[str, Floats]) -> list[Spec]:
    return [
        bars(name, x, each, colour, offsetgroup=name)
        for (name, each), colour in zip(values.items(), LAKE_COLOURS, strict=False)
    ]


def column(name: str, what: str) -> str:
    """The heading of one lake's numbers in a download."""
    return f"{name.removesuffix(' lake')} {what}"


def classes_of(scenario: Scenario) -> tuple[float, ...]:
    """The scenario's size classes, unless they are left over from another fish."""
    left_over = is_another_fish(scenario) and "stock.size_classes" in sources_of(scenario)
    return () if left_over else scenario.stock.size_classes or ()


def big_means(analysis: Analysis, units: Units) -> str:
    """Such as "250 mm+" or "age 11+"."""
    life = analysis.population.life
    if not life.big_from:
        return f"age {life.old_age}+"
    species = "" if life.trophy_length else analysis.scenario.species  # a trophy length is the user's own
    return f"{class_names([life.big_from], species, units)[0]}+"


def named_classes(scenario: Scenario, units: Units) -> list[str]:
    return class_names(classes_of(scenario), scenario.species, units)


def counted_in_mm(scenario: Scenario, units: Units) -> str:
    """Empty unless the classes go by other lengths than those at which fish are counted."""
    classes = classes_of(scenario)
    if as_published(classes, scenario.species, units) == tuple(classes):
        return ""
    return (
        "Size classes go by their published inches, and fish are counted at the published millimetres: "
        f"{named_classes(scenario, units)[1]} stands for {classes[1]:g} mm."
    )


def shares(lake: Lake, classes: tuple[float, ...]) -> dict[str, float | None]:
    """Of stock-length fish, the share that reaches each larger class; None where no fish is of stock length."""
    has_stock = bool(classes) and fish_reaching(lake, classes[0]) > 0
    return {
        name: float(psd(lake, classes, place)) if has_stock else None
        for place, name in enumerate(SIZE_CLASSES[1 : len(classes)], start=1)
    }


def rows(analysis: Analysis, units: Units) -> list[tuple[str, str, str]]:
    """(quantity, unfished, fished)."""
    classes = classes_of(analysis.scenario)
    both = shares(analysis.unfished, classes), shares(analysis.fished, classes)

    def cell(share: float | None) -> str:
        return "none" if share is None else percent(share)

    return [
        (
            f"{PSD_NAMES[name]}: {name} size, from {length}",
            cell(both[0][name]),
            cell(both[1][name]),
        )
        for name, length in zip(both[0], named_classes(analysis.scenario, units)[1:], strict=True)
    ]


def in_words(analysis: Analysis, units: Units) -> str:
    classes = classes_of(analysis.scenario)
    if not classes:
        return (
            "There are no size classes for this fish, so there is no PSD. Enter them under “Ages, growth and weight”."
        )
    lengths = named_classes(analysis.scenario, units)
    stock = f"stock length ({lengths[0]})"
    fished, unfished = shares(analysis.fished, classes), shares(analysis.unfished, classes)
    if fished["quality"] is None:
        return f"No fish in today's lake reaches {stock}, so there is no PSD."
    parts = [
        f"{percent(fished[name] or 0)} reach {name} size, {length} ({PSD_NAMES[name]}; "
        f"{percent(unfished[name] or 0)} with no fishing)"
        for name, length in zip(fished, lengths[1:3], strict=False)
    ]
    return (
        f"Of today's fish of {stock} or more, {', and '.join(parts)}. All are counted; a survey's gear would miss some."
    )


def bin_edges(analysis: Analysis, units: Units) -> np.ndarray:
    """Round lengths in the units shown, as mm, from zero to past the longest fish."""
    longest = 1.02 * max(float(lake.life.length.max()) for lake in lakes_in(analysis).values())
    steps = [each * MM_PER_INCH for each in (0.5, 1, 2, 4, 12)] if units.us else [10, 20, 25, 50, 100, 250]
    width = next((step for step in steps if longest / step <= _MOST_BINS), steps[-1])
    return width * np.arange(math.floor(longest / width) + 2.0)


def class_marks(classes: tuple[float, ...], units: Units, longest: float, letters: int = 9) -> list[Mark]:
    return [
        upright(length / units.size("mm"), name.capitalize() if len(name) <= letters else f"{name[:4].capitalize()}.")
        for name, length in zip(SIZE_CLASSES, classes, strict=False)
        if length < 0.95 * longest
    ]


def length_chart(analysis: Analysis, units: Units, axes: Axes) -> Chart:
    edges, mm, unit = bin_edges(analysis, units), units.size("mm"), units.name("mm")
    classes, per = classes_of(analysis.scenario), scale_of(analysis.scenario).short
    fish = {name: length_distribution(lake, edges) for name, lake in lakes_in(analysis).items()}
    unfished = next(iter(fish.values()))
    middles = (edges[:-1] + edges[1:]) / 2 / mm
    # The many small fish would flatten the sizes that anglers care about.
    from_stock = bool(classes and unfished[edges[1:] > classes[0]].any())
    shown = edges[1:] > (classes[0] if from_stock else 0)
    spec = figure(
        lake_bars(middles[shown], {name: each[shown] for name, each in fish.items()}),
        axis(f"Length, {unit}", edges[-1] / mm, edges[:-1][shown][0] / mm),
        axis(f"Fish{per}", axes.top("lengths", 1.1 * max(float(each[shown].max()) for each in fish.values()))),
        class_marks(classes * from_stock, units, edges[-1], letters=5),
    )
    table = {
        f"From ({unit})": edges[:-1] / mm,
        f"Up to ({unit})": edges[1:] / mm,
        **{column(name, f"fish{per}"): each for name, each in fish.items()},
    }
    return Chart("lengths", f"Fish of each length{', from stock' * from_stock}, in the long run", spec, table)
