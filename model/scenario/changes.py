"""Reading and changing a scenario by dotted key, such as `fishery.f`."""

from collections.abc import Mapping
from typing import Any

from ..parameters import value_of, with_changes
from .scenario import LAKE_KEYS, Scenario

# Ways of saying one thing. Setting a key of one way removes the keys of the others.
_ALTERNATIVES = (
    (("recruitment.alpha",), ("recruitment.steepness",)),
    (("recruitment.unfished_spawners",), ("recruitment.unfished_recruits",), ("recruitment.beta",)),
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


def differences(one: Scenario, other: Scenario) -> list[str]:
    """The keys of the values that differ, among those of the lake and its fishery."""
    return [key for key in LAKE_KEYS if value_of(one, key) != value_of(other, key)]
