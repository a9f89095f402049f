"""Scenarios saved in earlier formats."""

import tomllib
from functools import cache
from typing import Any

from model.harvest.adjust import restated
from model.parameters import validated
from model.scenario.changes import restating
from model.scenario.scenario import Scenario

from .documents import current
from .species import DATA


@cache
def _studies() -> dict[str, dict[str, Any]]:
    documents = (tomllib.loads(path.read_text(encoding="utf-8")) for path in (DATA / "presets").glob("*.toml"))
    return {document["source"]: document for document in documents}


def from_format_1(document: dict[str, Any]) -> dict[str, Any]:
    """Format 1 knew its preset only by the source line. Its species holds if its name and growth do."""
    study = _studies().get(str(document.get("source")))
    if study is None:
        return document
    known = {"preset": study["preset"]}
    stock, growth = document.get("stock"), document.get("growth")
    same_fish = isinstance(growth, dict) and growth.get("linf") == study["growth"]["linf"]
    if same_fish and document.get("name") == study["name"] and isinstance(stock, dict):
        known["species"] = study["species"]
        if "size_classes" in study["stock"]:
            document = document | {"stock": {"size_classes": study["stock"]["size_classes"]} | stock}
    return known | _restated_alpha(document, study) | document


def _restated_alpha(document: dict[str, Any], study: dict[str, Any]) -> dict[str, Any]:
    """A record for a steepness that is the study's α in other words, which format 1 did not mark."""
    alpha, recruitment = study["recruitment"].get("alpha"), document.get("recruitment")
    if not alpha or not isinstance(recruitment, dict) or "steepness" not in recruitment:
        return {}
    start, key = validated(Scenario, current(study)), "recruitment.steepness"
    same = restated(start, key)
    return {"sources": restating(start, same)["sources"]} if recruitment["steepness"] == same[key] else {}
