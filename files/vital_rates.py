"""Vital-rates files, and the populations that ship with Yearclass."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import tomli_w

from model.common import InputError
from model.harvest.analysis import Analysis
from model.parameters import Table, validated
from model.recovery.derived import LifeHistory, at_low_density, from_life_history
from model.scenario.case import Case

from .documents import LARGEST_DOCUMENT, current, parse_toml
from .presets import all_presets, no_such_preset, presets
from .scenarios import Loaded, is_web_page, read_scenario
from .species import DATA
from .text import read_bytes

DEFAULT_POPULATION = "mountain-sucker-milk-river"
# Growth and eggs as the report gives them. It does not print m0: this value and error give its Table 1.
MOUNTAIN_SUCKER = LifeHistory(
    linf=266.3, k=0.184, t0=-0.103, max_age=6, mature_age=2, eggs_a=0.145148, eggs_b=1.87, m0=112, m0_se=21
)


class _FromGrowth(Table):
    life_history: LifeHistory


@dataclass(frozen=True)
class LoadedCase:
    case: Case
    warnings: list[str]


@cache
def populations() -> dict[str, Case]:
    return {path.stem: read_case(path.read_bytes()).case for path in sorted((DATA / "recovery").glob("*.toml"))}


def write_case(case: Case) -> str:
    heading = "# Vital rates for Yearclass. Each list has one value for each age from 1.\n"
    return heading + tomli_w.dumps({"format": 1, **case.model_dump(mode="json", exclude_none=True)})


def _in_scenario(loaded: Loaded) -> LoadedCase:
    if loaded.scenario.recovery:
        return LoadedCase(loaded.scenario.recovery, [])
    case = at_low_density(Analysis(loaded.scenario), fished=False)
    return LoadedCase(
        case, [*loaded.warnings, case.source, f"{case.assessment.adults:,.0f} adults are assumed, unless you say."]
    )


def read_case(data: bytes) -> LoadedCase:
    """From a vital-rates file; or from a scenario or briefing, by its own rates or else at low density."""
    if is_web_page(data):
        return _in_scenario(read_scenario(data))
    whole, warnings = parse_toml(data)
    document = current(whole)
    if "fishery" in document:
        return _in_scenario(read_scenario(data))
    if "life_history" in document:
        if "vital_rates" in document:
            raise InputError("The file has both [life_history] and [vital_rates]. Keep one.")
        life = validated(_FromGrowth, {"life_history": document.pop("life_history")}).life_history
        document["vital_rates"] = from_life_history(life).model_dump()
    case = validated(Case, document)
    shaping = {
        "vital_rates": ["female_share", *["hatch_length_mm"] * bool(case.vital_rates.length_mm)],
        "assessment": ["adults", "threshold", "catastrophe_chance", "catastrophe_share"],
    }
    taken = [
        f"{table}.{key} = {getattr(getattr(case, table), key):g}"
        for table, keys in shaping.items()
        for key in keys
        if key not in document.get(table, {})
    ]
    return LoadedCase(
        case, warnings + [f"Not in the file, so assumed unless you say: {', '.join(taken)}."] * bool(taken)
    )


def open_case(name: str) -> LoadedCase:
    if name in populations():
        return LoadedCase(populations()[name], [])
    if name in all_presets():
        return _in_scenario(Loaded(all_presets()[name].scenario, []))
    if Path(name).suffix or Path(name).exists():
        return read_case(read_bytes(Path(name), LARGEST_DOCUMENT))
    raise no_such_preset(name, [*populations(), *presets()])
