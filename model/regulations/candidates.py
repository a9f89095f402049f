"""Every round, enforceable rule of the allowed kinds, and what each does in the long run."""

from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from ..common import Floats
from ..figures import Units
from ..harvest.analysis import Analysis
from ..harvest.equilibrium import equilibrium
from ..harvest.fishing import f_removing
from ..parameters import LONGEST_MM
from ..scenario.fishery import HIGHEST_F, Fishery
from .grid import Measures, limits_of, measure, round_lengths, round_steps

_MOST_LENGTHS = 45
_BUDGET = 12_000  # rules; past it, pairs of lengths are tried in wider steps
_CLOSURES = (2, 3, 4, 5)


@dataclass(frozen=True)
class Candidates:
    """One entry for each rule. `changes` names the kinds of rule by which it differs from today's."""

    today: Fishery
    settings: Floats  # minimum, maximum, slot start, slot end, F, closed one year in, taken before, quota
    changes: list[frozenset[str]]
    measures: Measures
    step_mm: float
    pair_step_mm: float

    def fishery(self, index: int) -> Fishery:
        shortest, longest, start, end, f, closure, before, quota = self.settings[index].tolist()
        return self.today.model_copy(
            update={
                "min_length": shortest or None,
                "max_length": longest if longest < np.inf else None,
                "protected_slot": (start, end) if end else None,
                "f": self.today.f if quota else f,
                "closed_one_year_in": int(closure) or None,
                "taken_before_spawning": before,
                "quota_kg": quota or None,
            }
        )


def candidates(today: Analysis, kinds: frozenset[str], units: Units) -> Candidates:
    """Rules are tried at today's fishing rate, or below it: a regulation cannot make people fish more."""
    fishing, fishery = today.fishing.at(today.f), today.scenario.fishery
    rates = np.array([round(today.f, 6)])
    if "effort" in kinds:
        lower = f_removing(np.arange(0.05, 1, 0.05), today.scenario.mortality.natural, fishing.year_round).round(6)
        rates = np.append(rates, lower[lower < 0.999 * today.f])
    closures = list(dict.fromkeys([fishing.closed_one_year_in, *(_CLOSURES if "closure" in kinds else ())]))
    may_open_late = "late" in kinds and not fishing.year_round
    timings = list(dict.fromkeys([fishery.taken_before_spawning, *([0.0] if may_open_late else [])]))
    limits, limit_kinds, step, pair_step = _length_rules(today, kinds, units, rates.size * len(closures) * len(timings))

    settings, changes, measures = [], [], []
    for closure, before in product(closures, timings):
        variant = replace(fishing, closed_one_year_in=closure, taken_before_spawning=before)
        measures.append(measure(today.population, variant, rates, limits))
        rest = np.column_stack(np.broadcast_arrays(rates, closure or 0, before, 0))
        settings.append(np.hstack([np.repeat(limits, rates.size, axis=0), np.tile(rest, (len(limits), 1))]))
        shared = frozenset(["closure"] * (closure != closures[0]) + ["late"] * (before != timings[0]))
        by_rate = [shared, *[shared | {"effort"}] * (rates.size - 1)]
        combined = {each: [each | other for other in by_rate] for each in set(limit_kinds)}
        changes += [kind for each in limit_kinds for kind in combined[each]]
    if "quota" in kinds:
        quotas, needed = _quotas(today, units)
        own, always_open = limits_of(fishing), replace(fishing, closed_one_year_in=None)
        if quotas.size:
            measures.append(measure(today.population, always_open, needed, own[None]))
            settings.append(np.column_stack(np.broadcast_arrays(*own, needed, 0, timings[0], quotas)))
            changes += [frozenset(["quota"])] * quotas.size
    return Candidates(fishery, np.vstack(settings), changes, Measures.joined(measures, flat=True), step, pair_step)


def _length_rules(
    today: Analysis, kinds: frozenset[str], units: Units, variants: int
) -> tuple[Floats, list[frozenset[str]], float, float]:
    """Today's limits, then each new one. A new maximum or slot keeps today's minimum, and replaces the rest."""
    length, own = today.population.life.length, limits_of(today.fishing)
    span = float(length.min()), min(float(length.max()), LONGEST_MM)
    finest = units.size("mm") * (0.5 if units.us else 5)
    steps = [step for step in round_steps(units) if step >= finest]
    steps = [step for step in steps if (span[1] - span[0]) / step <= _MOST_LENGTHS] or steps[-1:]
    singles = round_lengths(*span, steps[0])

    for pair_step in steps:
        pairs = list(combinations(round_lengths(*span, pair_step), 2))
        families = {
            ("minimum",): [(each, np.inf, 0, 0) for each in singles],
            ("maximum",): [(own[0], each, 0, 0) for each in singles if each > own[0]],
            ("minimum", "maximum"): [(low, high, 0, 0) for low, high in pairs],
            ("slot",): [(own[0], np.inf, low, high) for low, high in pairs if low > own[0]],
        }
        allowed = {frozenset(family): rows for family, rows in families.items() if kinds.issuperset(family)}
        if variants * sum(map(len, allowed.values())) <= _BUDGET:
            break
    limits = np.array([own, *(row for rows in allowed.values() for row in rows)], dtype=float)
    return limits, [frozenset(), *(family for family, rows in allowed.items() for _ in rows)], steps[0], pair_step


def _quotas(today: Analysis, units: Units) -> tuple[Floats, Floats]:
    """Round quotas under today's length limits that the lake can keep supplying, and the F that each settles at."""
    f = np.append(0, np.geomspace(1e-4, HIGHEST_F, 400))
    lasting = equilibrium(today.population, replace(today.fishing.at(f), closed_one_year_in=None)).lake.yield_kg
    peak, kg = int(lasting.argmax()), units.size("kg")
    shown = {float(f"{share * lasting[peak] / kg:.2g}") for share in np.linspace(0.1, 0.97, 30)}
    quotas = np.array([quota * kg for quota in sorted(shown) if 0 < quota * kg < lasting[peak]]).round(6)
    return quotas, np.interp(quotas, np.maximum.accumulate(lasting[: peak + 1]), f[: peak + 1])
