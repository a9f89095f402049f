"""The sentences that lead the Harvest page, the command's summary and a briefing."""

from model.figures import METRIC, Units
from model.harvest.analysis import Analysis
from model.harvest.reference import SPR_LIMIT
from model.messages import Message, joined, on_screen
from model.regulations.compare import outcome
from model.risk.draws import surveyed
from model.scenario.rules import PROPOSAL

from ..lead import Lead, lead_of
from ..provenance import assumed, placeholder_fishing
from ..regulations.bags import resting_on, what_the_bag_does
from ..regulations.comparison import RULE_COLLAPSES, cautions_on
from . import change, ranges, sizes, stocking, verdict

STEADY_YEARS = "That is in steady years" + on_screen(": Risk adds bad ones") + "."


def lead(today: Analysis, units: Units = METRIC) -> Lead:
    """The proposal's change from today comes first, and otherwise what a survey can tell."""
    scenario, shown, status = today.scenario, today.proposed or today, ranges.status(today)
    bag, worth = what_the_bag_does(shown), stocking.in_words(today)
    doubts = [verdict.MAY_BE_TOUGHER * shown.collapsed]
    if today.proposed:
        answer, line = change.answer(shown, today, units), verdict.below_the_lines(shown)
        idle = bag.does_little and shown.scenario.fishery.bag_limit != scenario.fishery.bag_limit
        is_grave = ranges.spr_of(shown) < SPR_LIMIT or verdict.few_spawners(shown)
        finding = (is_grave and line) or worth or line or "The bag does almost nothing." * idle
        own = [*change.doubts(shown, today), *placeholder_fishing(scenario), *ranges.survey_doubt(today)]
        doubts += own or [change.REAL_LAKES]
        details = [line * (line != finding), change.details(shown, today, units), change.growth(shown)]
        notes = [joined(["Today:", _lowered(joined(status))]) if status else "", change.RANGES]
    elif status and surveyed(scenario):
        answer, finding, doubts, notes = status[0], "", [status[1]], status[2:]
        likeliest = f"At the likeliest values, {_lowered(verdict.answer(today, units))}"
        details = [likeliest, verdict.standing(today) if verdict.few_spawners(today) else ""]
        details += [verdict.catch_in_words(today), verdict.MAY_BE_TOUGHER] * today.collapsed
    else:
        answer, finding = verdict.answer(today, units), verdict.standing(today)
        details, notes = [verdict.catch_in_words(today)], status[1:]
        doubts += [*status[:1], *placeholder_fishing(scenario), *[STEADY_YEARS] * bool(today.f)]
        if status and not verdict.few_spawners(today):
            finding = ""  # one lake's standing would be surer than the range allows
        elif worth and today.state.spr >= SPR_LIMIT and not verdict.few_spawners(today):
            finding, details = stocking.adds(today), [finding, *details]
    grave, slight = sorted_warnings(today)
    notes += [*slight, resting_on(scenario) if bag.in_full else "", ranges.meaning(today), stocking.displaced(today)]
    return lead_of(
        answer,
        finding,
        faults=grave,
        doubts=doubts,
        notes=[*notes, *assumed(scenario), sizes.counted_in_mm(scenario, units)],
        details=[*details, worth * (worth != finding), bag.in_brief, bag.in_full],
    ).in_units(units)


def warnings(today: Analysis, say_whose: bool = False) -> list[str]:
    """Today's, and then the proposal's. With a proposal, each says whose it is."""
    return [said for _, said in _warnings(today, say_whose)]


def sorted_warnings(today: Analysis, say_whose: bool = False) -> tuple[list[str], list[str]]:
    """Those that must be seen; and those that the answer gives already, or that only explain."""
    survey, found = surveyed(today.scenario), _warnings(today, say_whose)
    slight = {verdict.USUAL_TRIPS, verdict.PER_GRAM, RULE_COLLAPSES, survey and survey.cautions}
    if not (say_whose or today.proposed):
        slight.add(verdict.COLLAPSES)
    return [said for own, said in found if own not in slight], [said for own, said in found if own in slight]


def _warnings(today: Analysis, say_whose: bool) -> list[tuple[str, str]]:
    """Each as it stands alone, and as it is said here."""
    own, rule = verdict.warnings(today), today.scenario.proposed
    unsigned = {*ranges.cautions(today.scenario), *verdict.standing_cautions(today)} if rule or say_whose else own
    others = cautions_on(outcome(today, PROPOSAL, rule), with_the_bag=False) if rule else []
    return [(each, each if each in unsigned else "Today: " + _lowered(each)) for each in own] + [
        (each, f"{PROPOSAL}: " + _lowered(each)) for each in others if each not in own
    ]


def _lowered(words: str) -> str:
    first, *rest = Message(words).parts
    if not isinstance(first, str) or first.startswith("F "):
        return words
    return Message(first[:1].lower() + first[1:], *rest)
