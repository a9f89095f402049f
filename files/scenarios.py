"""Scenario files."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import tomli_w

from model.common import InputError
from model.figures import Units
from model.parameters import validated, value_of
from model.scenario.scenario import PARAMETERS, Scenario

from .documents import FORMAT, LARGEST_DOCUMENT, current, parse_toml
from .links import from_link, to_link
from .migration import from_format_1

_IN_BRIEFING = re.compile(rb'\A[^<]{0,3}<.*?<meta name="yearclass-scenario" content="([\w-]*)"', re.DOTALL)
_UNITS_STATED = re.compile(rb'<meta name="yearclass-units" content="(us|metric)"')
_UNITS_SHOWN = re.compile(rb"<div>Lasting catch, a year<b>[^<]* (lb|kg)</b>")  # all that the first briefings give


@dataclass(frozen=True)
class Loaded:
    scenario: Scenario
    warnings: list[str]
    units: Units | None = None  # a briefing's, since the rules that it tries are round numbers in them


def to_document(scenario: Scenario) -> dict[str, Any]:
    """Every value, defaults included, so that a later change of default cannot alter what was saved."""
    document = scenario.model_dump(mode="json", exclude_none=True)
    rules = [{"name": rule["name"], **rule} for rule in document.pop("rules")]
    sources = [{name: said for name, said in each.items() if said} for each in document.pop("sources")]
    lists = {"rules": rules, "estimates": document.pop("estimates"), "sources": sources}
    return {"format": FORMAT, **document, **{name: tables for name, tables in lists.items() if tables}}


@lru_cache(maxsize=256)
def link_to(scenario: Scenario) -> str:
    """Without the risk settings that are at their defaults, which the format fixes, so that a QR code stays coarse."""
    return to_link(to_document(scenario) | {"risk": scenario.risk.model_dump(exclude_defaults=True)})


def from_document(document: dict[str, Any]) -> Scenario:
    values = current(document)
    return validated(Scenario, from_format_1(values) if document["format"] == 1 else values)


def write_scenario(scenario: Scenario) -> str:
    heading = "# A Yearclass scenario. Lengths are in mm, weights in g, and rates per year.\n"
    return heading + tomli_w.dumps(to_document(scenario))


def is_web_page(data: bytes) -> bool:
    return data[:200].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith((b"<!doctype", b"<html"))


def _units_of(briefing: bytes) -> Units | None:
    found = _UNITS_STATED.search(briefing) or _UNITS_SHOWN.search(briefing)
    return Units(us=found[1] in (b"us", b"lb")) if found else None


def read_scenario(data: bytes) -> Loaded:
    """From a scenario file, or from a briefing, of which the start is enough."""
    if inside := _IN_BRIEFING.search(data[:LARGEST_DOCUMENT]):
        return Loaded(from_document(from_link(inside[1].decode())), [], _units_of(data[:LARGEST_DOCUMENT]))
    if is_web_page(data):
        raise InputError("This web page holds no scenario. Load Yearclass's briefing on one lake, or a .toml file.")
    document, warnings = parse_toml(data)
    if "vital_rates" in document:
        raise InputError("This is a vital-rates file. Load it on the Recovery page, or with `yearclass recovery`.")
    scenario = from_document(document)
    return Loaded(scenario, warnings + _defaults_taken(document, scenario))


def _defaults_taken(document: dict[str, Any], scenario: Scenario) -> list[str]:
    """Name the values that the file left out and that shape the result. A rule left out is simply no rule."""
    shaping = [
        "stock.female_share",
        "growth.t0",
        "growth.cv",
        "maturity.repeat_spawning",
        "mortality.young_of_year",
        "recruitment.curve",
        "fishery.timing",
        "fishery.target",
    ]
    fishery = scenario.fishery
    if fishery.timing == "pulse":
        shaping.append("fishery.taken_before_spawning")
    put_back = fishery.bag_limit is not None or value_of(scenario, "anglers.voluntary_release")
    if fishery.min_length or fishery.max_length or fishery.protected_slot or put_back:
        shaping.append("fishery.release_mortality")
    left_out = [key for key in PARAMETERS if key in shaping and key.split(".")[1] not in document[key.split(".")[0]]]
    taken = [f"{key} = {value_of(scenario, key)}" for key in left_out]
    if scenario.stock.old_age is None:
        taken.insert(0, f"stock.old_age = {scenario.stock.old_from}")
    if scenario.fecundity is None:
        taken.append("eggs in proportion to weight")
    return [f"Not in the file, so assumed: {', '.join(taken)}."] if taken else []
