"""Every round, enforceable rule of the allowed kinds, and what each does in the long run."""

from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from ..common import Floats, floats
from ..figures import Units
from ..harvest.analysis import Analysis
from ..harvest.bags import kept_share
from ..harvest.equilibrium import equilibrium
from ..harvest.fishing import f_removing
from ..harvest.plausible import groups_for_thousands
from ..harvest.population import population_of
from ..parameters import LONGEST_MM
from ..scenario.anglers import USUAL_CLUMPING
from ..scenario.fishery import HIGHEST_F, Fishery
from ..scenario.rules import times
from .bags import ROUND_BAGS, bags_worth_trying
from .grid import Measures, limits_of, measure, round_lengths, round_steps

_MOST_LENGTHS = 45
_BUDGET = 12_000  # rules; past it, pairs of lengths are tried in wider steps
_BUDGET_WITH_CROWDING = 7_000  # each rule then has its own growth to solve for
_MORE_FISHING = (1.5, 2, 3)  # multiples of today's
_CLOSURES = (2, 3, 4, 5)


@dataclass(frozen=True)
class Candidates:
    """One entry for each rule. `changes` names the kinds of rule by which it differs from today's."""

    today: Fishery
    settings: Floats  # minimum, maximum, slot start, slot end, F, closed one year in, taken before, quota, bag
    changes: list[frozenset[str]]
    measures: Measures
    step_mm: float
    pair_step_mm: float

    def fishery(self, index: int) -> Fishery:
        shortest, longest, start, end, f, closure, before, quota, bag = self.settings[index].tolist()
        return self.today.model_copy(
            update={
                "min_length": shortest or None,
                "max_length": longest if longest < np.inf else None,
                "protected_slot": (start, end) if end else None,
                "f": self.today.f if quota else f,
                "closed_one_year_in": int(closure) or None,
                "taken_before_spawning": before,
                "quota_kg": quota or None,
                "bag_limit": int(bag) if bag < np.inf else None,
            }
            | ({} if end else {"rate_in_slot": None, "rate_above_slot": None})
        )


def candidates(today: Analysis, kinds: frozenset[str], units: Units) -> Candidates:
    """Rules are tried at today's fishing rate, or below it, since a regulation cannot make people fish more.

    Only where crowding slows growth can more harvest help. There, looser limits and larger bags are tried too, and more
    fishing under the limits that spare large fish.
    """
    fishing, fishery = today.fishing.at(today.f), today.scenario.fishery
    rates = np.array([round(today.f, 6)])
    if "effort" in kinds:
        lower = f_removing(np.arange(0.05, 1, 0.05), today.scenario.mortality.natural, fishing.year_round).round(6)
        rates = np.append(rates, lower[lower < 0.999 * today.f])
    may_fish_more = "more" in kinds and today.scenario.growth.crowding and today.f
    higher = floats([times(today.f, each) for each in _MORE_FISHING if may_fish_more and each * today.f <= HIGHEST_F])
    closures = list(dict.fromkeys([fishing.closed_one_year_in, *(_CLOSURES if "closure" in kinds else ())]))
    may_open_late = "late" in kinds and not fishing.year_round
    timings = list(dict.fromkeys([fishery.taken_before_spawning, *([0.0] if may_open_late else [])]))
    bags = _bags(today) if "bag" in kinds else np.zeros(0)
    own_bag = np.inf if fishery.bag_limit is None else fishery.bag_limit
    # A bag is the way to take fewer fish that can be enforced, so it is tried in place of less fishing or closed years.
    variants = (rates.size * len(closures) + bags.size) * len(timings) + higher.size
    limits, limit_kinds, step, pair_step = _length_rules(today, kinds, units, variants)
    population = population_of(today.scenario, groups=groups_for_thousands(today.scenario))
    classes = today.scenario.stock.size_classes

    settings, changes, measures = [], [], []
    for closure, before in product(closures, timings):
        tried = bags if closure == closures[0] else bags[:0]
        column_rates, column_bags = np.append(rates, [rates[0]] * tried.size), np.append([own_bag] * rates.size, tried)
        variant = replace(fishing, closed_one_year_in=closure, taken_before_spawning=before)
        measures.append(measure(population, variant, rates, limits, tried, classes))
        rest = np.column_stack(np.broadcast_arrays(column_rates, closure or 0, before, 0, column_bags))
        settings.append(_each_with_each(limits, rest))
        shared = frozenset(["closure"] * (closure != closures[0]) + ["late"] * (before != timings[0]))
        by_rate = [shared, *[shared | {"effort"}] * (rates.size - 1), *[shared | {"bag"}] * tried.size]
        combined = {each: [each | other for other in by_rate] for each in set(limit_kinds)}
        changes += [kind for each in limit_kinds for kind in combined[each]]
    spare_large = np.flatnonzero(np.isfinite(limits[:, 1]) | (limits[:, 3] > _least_slot_end(today)))
    if higher.size and spare_large.size:
        measures.append(measure(population, fishing, higher, limits[spare_large], np.zeros(0), classes))
        rest = np.column_stack(np.broadcast_arrays(higher, closures[0] or 0, timings[0], 0, own_bag))
        settings.append(_each_with_each(limits[spare_large], rest))
        changes += [limit_kinds[row] | {"more"} for row in spare_large.tolist() for _ in higher]
    if "quota" in kinds:
        quotas, needed = _quotas(today, units)
        own, always_open = limits_of(fishing), replace(fishing, closed_one_year_in=None, bag_limit=None)
        if quotas.size:
            measures.append(measure(population, always_open, needed, own[None], np.zeros(0), classes))
            settings.append(np.column_stack(np.broadcast_arrays(*own, needed, 0, timings[0], quotas, np.inf)))
            changes += [frozenset(["quota"])] * quotas.size
    return Candidates(fishery, np.vstack(settings), changes, Measures.joined(measures, axis=None), step, pair_step)


def _least_slot_end(today: Analysis) -> float:
    """A slot that ends below the lengths that anglers take spares no large fish."""
    return today.scenario.fishery.sl95 or 0


def _each_with_each(limits: Floats, rest: Floats) -> Floats:
    return np.hstack([np.repeat(limits, len(rest), axis=0), np.tile(rest, (len(limits), 1))])


def _bags(today: Analysis) -> Floats:
    """Round bags under today's. One that would do nothing even to three times today's catch on a trip is left out.

    With crowding, also about twice today's bag, and none.
    """
    bags, anglers = floats(bags_worth_trying(today)), today.population.anglers
    own = today.scenario.fishery.bag_limit
    larger = []
    if own is not None and today.scenario.growth.crowding:
        larger = [*[bag for bag in ROUND_BAGS if bag >= 2 * own][-1:], np.inf]
    if not bags.size:
        return floats(larger)
    most = 3 * max(today.catch_per_trip or 0, anglers.catch_per_trip or 0)
    return np.append(larger, bags[kept_share(most, anglers.clumping or USUAL_CLUMPING, bags) < 0.9])


def _length_rules(
    today: Analysis, kinds: frozenset[str], units: Units, variants: int
) -> tuple[Floats, list[frozenset[str]], float, float]:
    """Today's limits, then each new one. A new maximum or slot keeps today's minimum, and replaces the rest.

    With crowding, each is also tried with no minimum.
    """
    length, own = today.population.life.length, limits_of(today.fishing)
    span = float(length.min()), min(float(length.max()), LONGEST_MM)
    finest = units.size("mm") * (0.5 if units.us else 5)
    steps = [step for step in round_steps(units) if step >= finest]
    steps = [step for step in steps if (span[1] - span[0]) / step <= _MOST_LENGTHS] or steps[-1:]
    singles, is_crowded = round_lengths(*span, steps[0]), today.scenario.growth.crowding > 0

    for pair_step in steps:
        pairs = list(combinations(round_lengths(*span, pair_step), 2))
        families: dict[tuple[str, ...], list[tuple[float, ...]]] = {
            ("minimum",): [(each, np.inf, 0, 0) for each in singles],
            ("maximum",): [(own[0], each, 0, 0) for each in singles if each > own[0]],
            ("minimum", "maximum"): [(low, high, 0, 0) for low, high in pairs],
            ("slot",): [(own[0], np.inf, low, high) for low, high in pairs if low > own[0]],
        }
        if is_crowded and own[0]:
            families["minimum",].append((0, *own[1:]))
            families["minimum", "maximum"] += [(0, each, 0, 0) for each in round_lengths(*span, pair_step)]
            families["minimum", "slot"] = [(0, np.inf, low, high) for low, high in pairs]
        allowed = {frozenset(family): rows for family, rows in families.items() if kinds.issuperset(family)}
        if variants * sum(map(len, allowed.values())) <= (_BUDGET_WITH_CROWDING if is_crowded else _BUDGET):
            break
    limits = np.array([own, *(row for rows in allowed.values() for row in rows)], dtype=float)
    return limits, [frozenset(), *(family for family, rows in allowed.items() for _ in rows)], steps[0], pair_step


def _quotas(today: Analysis, units: Units) -> tuple[Floats, Floats]:
    """Round quotas under today's length limits that the lake can keep supplying, and the F that each settles at."""
    f = np.append(0, np.geomspace(1e-4, HIGHEST_F, 400))
    fishing = replace(today.fishing.at(f), closed_one_year_in=None, bag_limit=None)
    lasting = equilibrium(today.population, fishing).lake.yield_kg
    peak, kg = int(lasting.argmax()), units.size("kg")
    shown = {float(f"{share * lasting[peak] / kg:.2g}") for share in np.linspace(0.1, 0.97, 30)}
    quotas = np.array([quota * kg for quota in sorted(shown) if 0 < quota * kg < lasting[peak]]).round(6)
    return quotas, np.interp(quotas, np.maximum.accumulate(lasting[: peak + 1]), f[: peak + 1])
