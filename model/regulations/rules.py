"""Pinned rules, and what they mean for a scenario."""

from itertools import chain, count
from typing import Any

from ..scenario.changes import changed, trying
from ..scenario.fishery import NO_FISHING, TODAY, Fishery, Regime, Rule
from ..scenario.scenario import MOST_RULES, Scenario

EARLIER = "Earlier rule"


def fishery_under(scenario: Scenario, rule: Rule) -> Fishery:
    return rule.applied_to(scenario.fishery)


def as_rule(fishery: Fishery, name: str) -> Rule:
    return Rule(name=name, **{key: value for key, value in fishery if key in Rule.model_fields})


def rules_side_by_side(scenario: Scenario) -> list[tuple[str, Fishery]]:
    """No fishing, today's rule, then the pinned rules."""
    pinned = [(rule.name, fishery_under(scenario, rule)) for rule in scenario.rules]
    none = Regime(f=0).applied_to(scenario.fishery)
    return [(NO_FISHING, none), (TODAY, scenario.fishery), *pinned]


def pinned(scenario: Scenario, rule: dict[str, Any]) -> Scenario:
    """With `rule` pinned, in place of any of the same name."""
    rules = {each.name: each.model_dump() for each in scenario.rules} | {rule.get("name"): rule}
    return changed(scenario, {"rules": list(rules.values())})


def beside(scenario: Scenario, fishery: Fishery, name: str) -> tuple[Scenario, str]:
    """With `fishery` among the rules compared, first and however many are pinned, and the name that it has there."""
    for known, each in rules_side_by_side(scenario):
        if each == fishery:
            return scenario, known
    rule = as_rule(fishery, free_name(scenario, as_rule(fishery, name).model_dump()))
    return scenario.model_copy(update={"rules": (rule, *scenario.rules)}), rule.name


def free_name(scenario: Scenario, rule: dict[str, Any]) -> str:
    """The rule's name, numbered if a different rule is pinned under it."""
    taken = {each.name for each in scenario.rules if each.model_dump() != rule | {"name": each.name}}
    names = chain([rule["name"]], (f"{rule['name'][:56]} {number}" for number in count(2)))
    return next(name for name in names if name not in taken)


def unpinned(scenario: Scenario, name: str) -> Scenario:
    return scenario.model_copy(update={"rules": tuple(rule for rule in scenario.rules if rule.name != name)})


def adopted(scenario: Scenario, fishery: Fishery) -> Scenario:
    """With `fishery` as today's rule. The first rule that is given up is pinned, to compare with."""
    new = changed(scenario, trying(scenario, {f"fishery.{key}": value for key, value in fishery}))
    kept = any(rule.name == EARLIER or fishery_under(new, rule) == scenario.fishery for rule in scenario.rules)
    if kept or len(scenario.rules) == MOST_RULES or new == scenario:
        return new
    return pinned(new, as_rule(scenario.fishery, EARLIER).model_dump())
