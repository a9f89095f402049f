"""Reading and changing a scenario by dotted key, such as `fishery.f`."""

from collections.abc import Mapping
from typing import Any

from ..parameters import value_of, with_changes
from .fishery import Fishery, Regime, regime_of
from .scenario import LAKE_KEYS, Scenario
from .sources import UNSURE, Sourced, stamp, with_records

YOUNG_FISH = 1000  # a year, in a lake of unknown size
SIZE_KEYS = ("recruitment.unfished_spawners", "recruitment.unfished_recruits", "recruitment.beta")
# Ways of saying one thing. Setting a key of one way removes the keys of the others.
_ALTERNATIVES = (
    (("recruitment.alpha",), ("recruitment.steepness",)),
    tuple((key,) for key in SIZE_KEYS),
    (("maturity.by_age",), ("maturity.l50", "maturity.l95")),
)


def merged(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    """Two sets of changes as one, in which a later key displaces its alternatives."""
    displaced: dict[str, None] = {}
    for ways in _ALTERNATIVES:
        for way in ways:
            if any(later.get(key) is not None for key in way):
                displaced |= {key: None for other in ways if other is not way for key in other}
    return {**earlier, **displaced, **later}


def changed(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A checked copy of `scenario` with `changes`. None removes a key."""
    return with_changes(scenario, merged({}, changes))


def catch_seen_under(scenario: Scenario) -> Fishery:
    """The fishery whose long-run lake gives `anglers.catch_per_trip`."""
    seen = scenario.anglers and scenario.anglers.seen_under
    return seen.applied_to(scenario.fishery) if seen else scenario.fishery


def under_rule(scenario: Scenario, fishery: Fishery) -> Scenario:
    """The same lake and the same anglers under another rule, where they catch more or fewer on a trip."""
    anglers = scenario.anglers
    if anglers and anglers.catch_per_trip:
        seen = regime_of(catch_seen_under(scenario))
        anglers = anglers.model_copy(update={"seen_under": None if seen == regime_of(fishery) else seen})
    return scenario.model_copy(update={"fishery": fishery, "anglers": anglers})


def trying(scenario: Scenario, changes: Mapping[str, Any]) -> dict[str, Any]:
    """`changes` as someone who tries a rule means them: the catch on a trip stays with the limits it was seen under.

    One that is typed among the changes was seen at the scenario's F.
    """
    rule = {name: changes[key] for name in Regime.model_fields if (key := f"fishery.{name}") in changes}
    seen = regime_of(catch_seen_under(scenario))
    if "anglers.catch_per_trip" in changes:
        if changes["anglers.catch_per_trip"] is None:
            return {**changes, "anglers.seen_under": None}
        seen = seen.model_copy(update={"f": scenario.fishery.f})
    elif not (rule and scenario.anglers and scenario.anglers.catch_per_trip):
        return dict(changes)
    is_back = regime_of(scenario.fishery).model_dump() | rule == seen.model_dump()
    return {**changes, "anglers.seen_under": None if is_back else seen.model_dump(exclude_none=True)}


def differences(one: Scenario, other: Scenario) -> list[str]:
    """The keys of the values that differ, among those of the lake and its fishery."""
    return [key for key in LAKE_KEYS if value_of(one, key) != value_of(other, key)]


def recorded(scenario: Scenario) -> dict[str, Sourced]:
    """The records whose values the scenario still holds, by key."""
    return {
        each.key: each
        for each in scenario.sources
        if each.key in LAKE_KEYS and each.value == stamp(value_of(scenario, each.key))
    }


def noted(scenario: Scenario, changes: Mapping[str, Any], standing: str, note: str) -> dict[str, Any]:
    """`changes`, with a record of where they came from."""
    return with_records(recorded(scenario).values(), changes, standing, note)


def sourced(scenario: Scenario, changes: Mapping[str, Any], standing: str, note: str) -> Scenario:
    """As `changed`, for values that the user did not type. `standing` is one of `sources.STANDINGS`."""
    return changed(scenario, noted(scenario, changes, standing, note))


def restating(scenario: Scenario, changes: Mapping[str, Any]) -> dict[str, Any]:
    """`changes` that say what the scenario already says in another way, with records that lead back to it."""
    held, records = recorded(scenario), []
    for key, value in changes.items():
        if value is None:
            continue
        same = next((sum(ways, ()) for ways in _ALTERNATIVES if key in sum(ways, ())), (key,))
        old = next(each for each in same if value_of(scenario, each) is not None)
        record = {"standing": "restated", "was": f"{old} = {stamp(value_of(scenario, old))}"}
        if earlier := held.get(old):
            record = earlier.model_dump() | ({} if earlier.standing in UNSURE else {"standing": "restated"})
        records.append(record | {"key": key, "value": stamp(value)})
    return {**changes, "sources": [each.model_dump() for key, each in held.items() if key not in changes] + records}


def of_unknown_size(scenario: Scenario) -> Scenario:
    """The same fish, counted for each 1,000 young."""
    return sourced(scenario, {"recruitment.unfished_recruits": YOUNG_FISH}, "assumed", "The lake's size is unknown.")
