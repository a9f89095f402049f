"""Where each value of a scenario comes from.

A scenario names the preset that it began as, and records the values that the program set. Any other value was entered.
"""

import math

from model.harvest.updates import in_force
from model.parameters import value_of
from model.scenario.changes import SIZE_KEYS, recorded
from model.scenario.scenario import Scenario

from .presets import all_presets, origin_of, presets
from .species import named_in
from .typical import Preset, Source

# Lakes of one species seldom differ in full-grown length by more than this factor.
_SAME_FISH = 1.35


def is_another_fish(scenario: Scenario) -> bool:
    """Whether the scenario has stopped describing what its preset does, by its species, its name or its growth."""
    origin = origin_of(scenario)
    if origin is None:
        return False
    start = all_presets()[origin].scenario
    named = named_in(scenario.name)
    if scenario.species != start.species or (named and start.species not in named):
        return True
    measured = any("growth.linf" in each.keys for each in in_force(scenario)) or "growth.linf" in recorded(scenario)
    return not measured and abs(math.log(scenario.growth.linf / start.growth.linf)) > math.log(_SAME_FISH)


def lender(scenario: Scenario) -> Scenario | None:
    """The preset, if its values are now on loan: to another fish, or from a study's lake to the user's."""
    origin = origin_of(scenario)
    another_lake = origin in presets() and bool(scenario.estimates or scenario.assessed)
    return all_presets()[origin].scenario if origin and (another_lake or is_another_fish(scenario)) else None


def _kept_from(preset: Preset, scenario: Scenario) -> dict[str, Source]:
    lent = lender(scenario)
    return {
        key: Source("borrowed", f"From {lent.name}. {each.note}") if lent and each.standing != "assumed" else each
        for key, each in preset.sources.items()
        if value_of(scenario, key) == value_of(preset.scenario, key)
    }


def sources_of(scenario: Scenario) -> dict[str, Source]:
    """By key, for every value that the user did not enter."""
    origin = origin_of(scenario)
    found = _kept_from(all_presets()[origin], scenario) if origin else {}
    for key, each in recorded(scenario).items():
        if each.standing != "restated" or key not in found:
            found[key] = Source(each.standing, each.note)
    return found | {key: Source("estimated", each.source) for each in in_force(scenario) for key in each.keys}


def size_standing(scenario: Scenario) -> str:
    """The standing of the value that sets the lake's size."""
    key = next(key for key in SIZE_KEYS if value_of(scenario, key) is not None)
    return sources_of(scenario).get(key, Source("entered", "")).standing
