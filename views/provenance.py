"""Where a scenario's values come from, in words and rows."""

from files.presets import all_presets, origin_of
from files.provenance import sources_of
from files.typical import Source
from model.figures import Units, listed
from model.parameters import value_of
from model.scenario.scenario import LAKE_KEYS, PARAMETERS, Scenario


def _names(keys: list[str]) -> str:
    labels = (PARAMETERS[key].label.split(",")[0] for key in keys)
    return listed(list(dict.fromkeys(label[0].lower() + label[1:] for label in labels)))


def assumptions(scenario: Scenario) -> str:
    """What a reader of the results should know about the inputs, in a line or two."""
    sources, origin = sources_of(scenario), origin_of(scenario)
    unsure = [key for key, source in sources.items() if source.standing in ("assumed", "borrowed")]
    estimated = [key for key, source in sources.items() if source.standing == "estimated"]
    said = ["Model results."]
    if "recruitment.unfished_recruits" in unsure:
        said.append("Totals are for a made-up lake size, so compare shares, not counts.")
    if estimated:
        said.append(f"Estimated from data: {_names(estimated)}.")
    if unsure:
        lender = f" from {all_presets()[origin].scenario.name}" if origin and scenario.estimates else ""
        said.append(f"Assumed or borrowed{lender}, not measured: {_names(unsure)}.")
    return " ".join(said) if len(said) > 1 else "These are model results, and only as good as the scenario's values."


def input_rows(scenario: Scenario, units: Units) -> list[tuple[str, str, str, str]]:
    """(input, value, standing, source) for each value of the lake and its fishery that is set."""
    sources, rows = sources_of(scenario), []
    for key in LAKE_KEYS:
        parameter, value = PARAMETERS[key], value_of(scenario, key)
        if value not in (None, ()):
            source = sources.get(key, Source("entered", ""))
            rows.append(
                (parameter.label, parameter.in_words(value, units, 5), source.standing.capitalize(), source.note)
            )
    return rows
