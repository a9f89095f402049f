"""Which rules a room compares, and the steps in which a presenter can change them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from model.figures import Units, percent
from model.harvest.analysis import Analysis
from model.harvest.fishing import f_removing
from model.regulations.bags import ROUND_BAGS
from model.regulations.grid import round_lengths, round_steps
from model.regulations.rules import EARLIER, fishery_under
from model.risk.draws import surveyed
from model.scenario.fishery import HIGHEST_F, Fishery
from model.scenario.scenario import Scenario

from ..cache import analysis_of
from ..harvest.change import earlier

MOST_SHOWN = 2
TRIED, BLANK = "Proposed rule", "Try a change"
Place = tuple[int, ...]  # a step of each lever


class Proposal(NamedTuple):
    name: str
    fishery: Fishery
    moved: Fishery | None = None  # where the presenter has dragged it


def in_force(scenario: Scenario) -> Analysis:
    """Today's rule: the scenario's, unless that is being tried in place of another. An adopted rule is in force."""
    analysis = analysis_of(scenario)
    return analysis if any(rule.name == EARLIER for rule in scenario.rules) else earlier(analysis) or analysis


def proposals_in(scenario: Scenario) -> list[Proposal]:
    """The pinned rules that differ from today's, and then any that is being tried."""
    today = in_force(scenario).scenario.fishery
    rules = [Proposal(rule.name, fishery_under(scenario, rule)) for rule in scenario.rules]
    if all(each.fishery != scenario.fishery for each in rules):
        rules.append(Proposal(TRIED + " 2" * any(each.name == TRIED for each in rules), scenario.fishery))
    return [each for each in rules if each.fishery != today]


def shown_in(scenario: Scenario, names: Sequence[str] = ()) -> list[Proposal]:
    """Those named, or else the latest. With no proposal, a copy of today's rule stands ready to be dragged."""
    found = proposals_in(scenario)
    chosen = [each for name in names for each in found if each.name == name and len(found) > MOST_SHOWN] or found
    return chosen[-MOST_SHOWN:] or [Proposal(BLANK, in_force(scenario).scenario.fishery)]


@dataclass(frozen=True)
class Lever:
    label: str
    key: str  # of the fishery
    values: list[Any]
    words: list[str]


@dataclass(frozen=True)
class Levers:
    """A proposal's own values are always among the steps. Once it is moved, the share caught replaces any quota."""

    own: Fishery
    at_a_rate: Fishery
    each: list[Lever]

    def place_of(self, fishery: Fishery | None) -> Place:
        rule = self.at_a_rate if fishery in (None, self.own) else fishery
        return tuple(lever.values.index(getattr(rule, lever.key)) for lever in self.each)

    def rule_at(self, place: Place) -> Fishery:
        values = {lever.key: lever.values[step] for lever, step in zip(self.each, place, strict=True)}
        rule = self.at_a_rate.model_copy(update=values)
        return self.own if rule == self.at_a_rate else rule

    def holds(self, place: Any) -> bool:
        return (
            isinstance(place, list)
            and len(place) == len(self.each)
            and all(
                isinstance(step, int) and 0 <= step < len(lever.values)
                for lever, step in zip(self.each, place, strict=True)
            )
        )

    @property
    def count(self) -> int:
        return math.prod(len(lever.values) for lever in self.each)


class Fineness(NamedTuple):
    share_step: int  # percent
    most_lengths: int
    bags: tuple[int, ...]


_SOME_BAGS, _FEW_BAGS = (25, 15, 10, 5, 3, 2, 1), (10, 5, 2)
FINENESS = (
    Fineness(1, 30, ROUND_BAGS),
    Fineness(2, 30, ROUND_BAGS),
    Fineness(5, 30, ROUND_BAGS),
    Fineness(5, 16, _SOME_BAGS),
    Fineness(10, 16, _SOME_BAGS),
    Fineness(10, 12, _FEW_BAGS),
    Fineness(20, 8, _FEW_BAGS),
    Fineness(40, 4, (5,)),
)
_HIGHEST_SHARE = 80  # percent


def is_f_unsure(scenario: Scenario) -> bool:
    """Whether fishing can only be stated as a share of today's, as on Regulations."""
    survey, now = surveyed(scenario), scenario.fishery
    return bool(survey and "fishery.f" in survey.keys and now.f and now.quota_kg is None)


def levers_of(today: Analysis, proposal: Proposal, units: Units, fineness: Fineness) -> Levers:
    own = proposal.fishery
    at_a_rate = own if own.quota_kg is None else own.model_copy(update={"f": today.under(own).f, "quota_kg": None})
    held = [at_a_rate, *filter(None, [proposal.moved])]
    each = [_share(today, held, fineness.share_step), _length(today, held, units, fineness.most_lengths)]
    if today.catch_per_trip is not None:
        bags = sorted({*fineness.bags, *(rule.bag_limit for rule in held if rule.bag_limit is not None)})
        each.append(Lever("Bag limit", "bag_limit", [*bags, None], [*(f"{bag} fish" for bag in bags), "none"]))
    return Levers(own, at_a_rate, each)


def _share(today: Analysis, held: list[Fishery], step: int) -> Lever:
    scenario = today.scenario
    if unsure := is_f_unsure(scenario):
        rates = today.f * np.arange(0, 201, 5 * math.ceil(step / 2)) / 100
    else:
        shares = np.arange(0, _HIGHEST_SHARE + 1, step) / 100
        rates = f_removing(shares, scenario.mortality.natural, today.fishing.year_round)

    def words(f: float) -> str:
        return f"{percent(f / today.f)} of today's" if unsure else percent(today.exploitation(f))

    # A round step gives way to a rule's own value that reads the same.
    own = {today.f, *(rule.f for rule in held)}
    taken = set(map(words, own))
    values = sorted(own | {f for f in rates[rates <= HIGHEST_F].round(6).tolist() if words(f) not in taken})
    return Lever("Fishing" if unsure else "Caught each year", "f", values, list(map(words, values)))


def _length(today: Analysis, held: list[Fishery], units: Units, most: int) -> Lever:
    """The end of a slot; a maximum that stands alone; or else the minimum."""
    rule, linf = held[0], today.scenario.growth.linf

    def steps(shortest: float, longest: float, own: list[float | None]) -> list[float]:
        step = next((each for each in round_steps(units) if longest - shortest <= most * each), longest)
        kept = {each for each in own if each}
        others = round_lengths(shortest, longest, step).tolist()
        return sorted(kept | {each for each in others if all(abs(each - mm) > 0.01 for mm in kept)})

    def words(lengths: list[float]) -> list[str]:
        return [units.quantity(each, "mm", 4) for each in lengths]

    if slot := rule.protected_slot:
        ends = steps(slot[0] + 1, 1.1 * linf, [(each.protected_slot or slot)[1] for each in held])
        return Lever("Slot ends at", "protected_slot", [(slot[0], end) for end in ends], words(ends))
    if rule.max_length and not rule.min_length:
        found = steps(0.4 * linf, 1.1 * linf, [each.max_length for each in held])
        return Lever("Maximum length", "max_length", [*found, None], [*words(found), "none"])
    found = steps(0.3 * linf, min(linf, (rule.max_length or np.inf) - 1), [each.min_length for each in held])
    none = None if rule.min_length else rule.min_length  # a minimum of 0 is none too
    return Lever("Minimum length", "min_length", [none, *found], ["none", *words(found)])
