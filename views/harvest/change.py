"""A proposal's change from today, in words and rows."""

from model.figures import Units, figure, percent, whole_fish
from model.harvest.analysis import Analysis
from model.harvest.projection import year_by_year
from model.harvest.sizes import preferred_share
from model.regulations.change import SAME, Measure, causes, goes_either_way
from model.regulations.compare import lake_today
from model.statistics import Estimate

from ..cache import change_of
from ..headline import Headline, Rows
from ..regulations.rules import MANY_TIMES, sentence, what_changes
from ..scale import scale_of
from .ranges import spr_of
from .sizes import big_means, classes_of

_AS_A_MULTIPLE = 3
_GROWTH_WORTH_SAYING = 0.015
_SUBJECTS: dict[Measure, str] = {"yield": "the weight kept", "big_fish": "big fish"}
RANGES = (
    "A range holds 95 of 100 plausible lakes, which differ in deaths, growth, recruitment and crowding. Real lakes "
    "have often gone outside it."
)
REAL_LAKES = "Real lakes have often responded otherwise."


def signed(new: float, old: float = 1) -> str:
    """Such as "+12%". Empty where there is nothing to compare with."""
    if not old:
        return ""
    if new >= _AS_A_MULTIPLE * old:
        return f"× {figure(new / old, 2)}" if new < 100 * old else "over × 100"
    return "same" if abs(new - old) <= SAME * old else f"{'+' if new > old else '−'}{percent(abs(new / old - 1))}"


def span(change: Estimate) -> str:
    """Such as "−30% to +12%". Empty where both ends read the same."""
    low, high = signed(change.low), signed(change.high)
    return f"{low} to {high}" * (low != high)


def with_span(change: Estimate | None) -> str:
    if change is None:
        return "–"
    return signed(change.estimate) + f" ({span(change)})" * bool(span(change))


def _moved(times: float, plural: bool = False) -> str:
    s = "s" * (not plural)
    if times >= MANY_TIMES:
        return f"rise{s} over fourfold"
    if abs(times - 1) < SAME:
        return f"barely move{s}"
    return f"{'rise' if times > 1 else 'fall'}{s} {percent(abs(times - 1))}"


def answer(proposed: Analysis, today: Analysis, units: Units) -> str:
    rule = what_changes(proposed.scenario.fishery, today.scenario.fishery, units)
    return f"With {rule}, {effect(proposed, today, units)}."


def effect(proposed: Analysis, today: Analysis, units: Units) -> str:
    new, old = proposed.fished, today.fished
    if proposed.collapsed:
        return f"a lake like this one {'still ' * today.collapsed}could not keep its fish"
    said = [f"the weight kept {_moved(float(new.yield_kg / old.yield_kg))}" if old.catch else ""]
    if not new.catch:
        said = ["nothing is kept"]
    elif not old.catch:
        said = [f"the catch is {scale_of(today.scenario).catch(float(new.yield_kg), units)}"]
    if today.big_fish:
        said.append(f"big fish {_moved(proposed.big_fish / today.big_fish, plural=True)}")
    return f"in time {' and '.join(said)}"


def doubts(proposed: Analysis, today: Analysis) -> list[str]:
    """That the change could have either sign, and that a gain rests on how the lake is assumed to respond."""
    found = change_of(proposed, today)
    unsure = [subject for name, subject in _SUBJECTS.items() if goes_either_way(found[name])]
    said = [f"{sentence(' and '.join(unsure))} could go either way."] * bool(unsure)
    return [*said, *assumed_gains(proposed, today)]


def assumed_gains(proposed: Analysis, today: Analysis) -> list[str]:
    restocks = (proposed.fishing.stocked, proposed.fishing.stocked_multiple) != (None, None)
    response = {"young": "more young" + " from stocking" * restocks, "growth": "faster growth"}
    return [
        f"The gain in {_SUBJECTS[name].removeprefix('the ')} assumes {response[each.gain_rests_on]}."
        for name, each in causes(proposed, today).items()
        if each.gain_rests_on
    ]


def growth(proposed: Analysis) -> str:
    """Empty where crowding makes little difference."""
    change = float(proposed.fished.growth_multiple) - 1
    if abs(change) < _GROWTH_WORTH_SAYING or proposed.collapsed:
        return ""
    lake, size = ("Less", "longer") if change > 0 else ("More", "shorter")
    return f"{lake} crowded, fish of each age are {percent(abs(change))} {size}."


def headlines(proposed: Analysis, today: Analysis, units: Units) -> list[Headline]:
    """The change leads. Amounts stand under it only where the lake's size is known."""
    found, scale = change_of(proposed, today), scale_of(today.scenario)
    both = today, proposed
    cards: dict[Measure, tuple[str, list[str]]] = {
        "yield": ("Weight kept", [units.quantity(float(each.fished.yield_kg), "kg") for each in both]),
        "number_harvested": ("Fish kept", [whole_fish(float(each.fished.catch)) for each in both]),
        "big_fish": (f"Big fish, {big_means(today, units)}", [whole_fish(each.big_fish) for each in both]),
    }
    numbers = []
    for name, (label, (was, becomes)) in cards.items():
        change = found[name]
        help = f"In the long run, against today: {was} today, {becomes} in time{scale.per}. {RANGES}"
        if change is None:
            numbers.append(Headline(label + scale.short, becomes, "Today has none", help))
        else:
            could_be = span(change) and f"Could be {span(change)}"
            numbers.append(Headline(label, signed(change.estimate), f"{was} → {becomes}" * scale.known, help, could_be))
    help = (
        "Under this rule: the eggs that a young fish can expect to lay in its life, as a share of what it would lay "
        "with no fishing. Below 30% is usually called overfishing."
    )
    return [
        *numbers,
        Headline("Egg output (SPR)", percent(spr_of(proposed)), "", help, f"{percent(spr_of(today))} today"),
    ]


def where_it_comes_from(proposed: Analysis, today: Analysis) -> Rows:
    """The three causes multiply to the whole. No rows where either lake has no fish."""
    found, wholes = causes(proposed, today), change_of(proposed, today)
    labels = {
        "same_young": "Fish left to grow, or taken sooner",
        "young": "More young, or fewer (assumed)",
        "growth": "Crowding's effect on growth (assumed)",
    }
    rows = [[label, *(signed(getattr(each, part)) for each in found.values())] for part, label in labels.items()]
    rows.append(["All together", *(with_span(wholes[name]) for name in found)])
    return ["Cause", *(sentence(_SUBJECTS[name]) for name in found)], rows * bool(found)


def details(proposed: Analysis, today: Analysis, units: Units) -> str:
    """The first year, and the sizes of the fish. Empty unless both rules keep some."""
    new, old = proposed.fished, today.fished
    if not (new.catch and old.catch):
        return ""
    first, usual = (
        float(next(year_by_year(each.population, each.fishing, 1, lake_today(today))).yield_kg)
        for each in (proposed, today)
    )
    lengths = [units.quantity(float(each.mean_length_harvested_mm), "mm") for each in (new, old)]
    size = f"fish kept average {lengths[0]}, against {lengths[1]} today"
    shares = [preferred_share(each, classes_of(today.scenario)) for each in (old, new)]
    if shares[0] is not None and shares[1] is not None:
        was, becomes = percent(float(shares[0])), percent(float(shares[1]))
        size += f", and fish of preferred size go from {was} to {becomes} of the stock"
    return f"In the first year the weight kept {_moved(first / usual)}. {sentence(size)}."
