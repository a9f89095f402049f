"""For a briefing's first page: what came from elsewhere, and what no one has measured."""

from files.presets import origin_of, presets
from files.provenance import lender, sources_of
from model.figures import listed
from model.risk.draws import estimated_keys, surveyed
from model.scenario.scenario import Scenario

from ..scale import scale_of

# The inputs that advice turns on, the weightiest first. The last section lists them all.
_INPUTS = {
    "mortality.natural": "natural mortality",
    "fishery.f": "how hard the lake is fished",
    "growth.linf": "growth",
    "growth.k": "growth",
    "maturity.l50": "maturity",
    "maturity.by_age": "maturity",
    "recruitment.steepness": "recruitment strength",
    "recruitment.alpha": "recruitment strength",
    "stock.max_age": "maximum age",
    "fishery.sl50": "the size at which fish are first caught",
    "fishery.release_mortality": "deaths on release",
    "anglers.catch_per_trip": "the catch on a trip",
    "growth.cv": "the spread in growth",
    "maturity.repeat_spawning": "how often fish spawn",
    "weight.b": "weight at length",
    "fecundity.b": "eggs at length",
}


def _named(scenario: Scenario, *standings: str) -> str:
    sources = sources_of(scenario)
    names = (name for key, name in _INPUTS.items() if key in sources and sources[key].standing in standings)
    return listed(list(dict.fromkeys(names)))


def borrowed(scenario: Scenario) -> str:
    """A species' published values are another lake's too."""
    origin, lent = origin_of(scenario), lender(scenario)
    typical = _named(scenario, "published", "derived") if origin and origin not in presets() else ""
    other = _named(scenario, "borrowed")
    said = [
        f"From other lakes of the species: {typical}." if typical else "",
        f"From {lent.name if lent else 'another population'}: {other}." if other else "",
    ]
    return " ".join(filter(None, said)) or "Nothing that the scenario records."


def not_known(scenario: Scenario) -> str:
    sources, assumed, survey = sources_of(scenario), _named(scenario, "assumed"), surveyed(scenario)
    said = [f"Assumed, not measured: {assumed}." if assumed else ""]
    said += ["The lake's size is unknown, so catches are not totals."] * (not scale_of(scenario).known)
    if survey:
        said.append(
            "Ages show all deaths together, so how many are due to fishing is known only as well as the range shows."
        )
    elif "mortality.natural" not in estimated_keys(scenario) and "mortality.natural" not in sources:
        said.append("No error is given for natural mortality, though the answer turns on it.")
    said.append("Risk assumes how the young follow the eggs, and how bad the bad years are.")
    return " ".join(filter(None, said))
