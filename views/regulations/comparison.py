"""Rules side by side, as rows and warnings."""

from model.figures import Units, figure, percent, whole_fish
from model.harvest.reference import SPR_LIMIT
from model.regulations.compare import FIRST_YEARS, Outcome
from model.scenario.rules import NO_FISHING

from ..cache import change_of, range_of
from ..harvest.change import RANGES, with_span
from ..harvest.ranges import spr_of
from ..harvest.sizes import classes_of, named_classes, shares
from ..harvest.verdict import rule_warnings
from ..scale import scale_of
from .bags import resting_on, two_long_runs, what_the_bag_does, why_eggs_fall
from .rules import in_words, sentence

RULE_COLLAPSES = "In a typical lake the stock collapses under this rule."
_COUNTS = ("Fish harvested", "Spawners", "Fish reaching")


def cautions(outcomes: list[Outcome]) -> list[tuple[str, str]]:
    """(rule's name, warning)."""
    return [(each.name, note) for each in outcomes[1:] for note in cautions_on(each)]


def cautions_on(outcome: Outcome, with_the_bag: bool = True) -> list[str]:
    """`with_the_bag` says so where the bag does almost nothing."""
    analysis, notes = outcome.analysis, []
    if analysis.collapsed:
        notes.append(RULE_COLLAPSES)
    if analysis.quota_too_high:
        notes.append("The lake cannot keep supplying this quota, so harvesters end up taking every fish they can.")
    elif outcome.shortfall_year:
        notes.append(
            f"Today's lake cannot supply this quota: the catch falls short in year {outcome.shortfall_year}. The "
            "long-run numbers hold only if the lake is rebuilt first."
        )
    if analysis.fished_cycle_years:
        notes.append("The lake cycles between boom and bust, so the long-run numbers are only its middle.")
    if with_the_bag and (bag := what_the_bag_does(analysis)).does_little:
        notes.append(bag.in_brief)
    notes += two_long_runs(analysis) + why_eggs_fall(analysis)
    return notes + rule_warnings(analysis.scenario, analysis.population.life, outcome.fishery)


def numbers(outcomes: list[Outcome], units: Units, trips: bool = True) -> dict[str, list[float | None]]:
    """One column for each measure, with its unit in the header, and one value for each rule."""
    kg, mm, mass, length = units.size("kg"), units.size("mm"), units.name("kg"), units.name("mm")
    life = outcomes[0].analysis.population.life
    per = scale_of(outcomes[0].analysis.scenario).short
    rows, classes = [], classes_of(outcomes[0].analysis.scenario)
    for each in outcomes:
        lake = each.analysis.fished
        row = {
            f"Lasting catch ({mass} a year{per})": lake.yield_kg / kg,
            f"Catch in year 1 ({mass})": each.first_years_kg[0] / kg,
            f"Catch in years 1–{FIRST_YEARS} ({mass})": each.first_years_kg.sum() / kg,
            f"Fish harvested a year{per}": lake.catch,
            f"Mean length kept ({length})": lake.mean_length_harvested_mm / mm if lake.catch else None,
            "Egg output, SPR (%)": 100 * spr_of(each.analysis),
            "Spawners": lake.spawners,
            f"Spawners aged {life.old_age}+ (%)": 100 * lake.share_old if lake.spawners else None,
        }
        if across := range_of(each.analysis):
            row[f"Chance that SPR is under {percent(SPR_LIMIT)} (%)"] = 100 * across.chance_overfished
        if trips and (trip := each.analysis.catch_per_trip) is not None:
            row["Legal fish caught on a trip"] = trip if each.analysis.f else None
            row["Fish kept on a trip"] = trip * each.analysis.kept_share if each.analysis.f else None
        if len(classes) > 2:
            preferred = shares(lake, classes)["preferred"]
            row[f"Preferred size, {named_classes(outcomes[0].analysis.scenario, units)[2]}+ (%)"] = (
                preferred and 100 * preferred
            )
        if life.trophy_length:
            row[f"Fish reaching {units.quantity(life.trophy_length, 'mm')} a year"] = each.analysis.reaching_trophy
        rows.append(row)
    return {key: [None if row[key] is None else float(row[key]) for row in rows] for key in rows[0]}


def notes(outcomes: list[Outcome], units: Units, trips: bool = True) -> list[str]:
    """What stands under the table."""
    scenario = outcomes[1].analysis.scenario
    classes, said = classes_of(scenario), [scale_of(scenario).note]
    said += [RANGES] * (len(outcomes) > 2)
    if len(classes) > 2:
        said.append("The share of preferred size (PSD-P) leaves out fish under stock length.")
    if trips and outcomes[1].analysis.catch_per_trip is not None:
        said += ["Each rule has as many trips for its F as today's.", resting_on(scenario)]
    return [each for each in said if each]


def descriptions(outcomes: list[Outcome], units: Units) -> list[str]:
    today = outcomes[1].analysis.scenario
    return ["" if each.name == NO_FISHING else sentence(in_words(each.fishery, today, units)) for each in outcomes]


def as_text(outcomes: list[Outcome], units: Units, trips: bool = True) -> tuple[list[str], list[list[str]]]:
    """The header and rows of `numbers`, rounded for reading."""

    def cell(header: str, value: float | None) -> str:
        if value is None or header.endswith("(%)"):
            return "–" if value is None else percent(value / 100)
        return whole_fish(value) if header.startswith(_COUNTS) else figure(value, 2 if header.endswith("trip") else 3)

    columns = numbers(outcomes, units, trips)
    rows = [
        [each.name, *(cell(key, values[row]) for key, values in columns.items())] for row, each in enumerate(outcomes)
    ]
    header = ["Rule", *(key.removesuffix(" (%)") for key in columns)]
    if len(outcomes) > 2:
        header += ["Change in catch", "Change in big fish"]
        for row, each in zip(rows, outcomes, strict=True):
            found = change_of(each.analysis, outcomes[1].analysis) if each.role not in ("none", "today") else {}
            row += [with_span(found.get("yield")), with_span(found.get("big_fish"))]
    return header, rows
