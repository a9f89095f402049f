"""Where each value of a scenario comes from."""

from model.harvest.adjust import restated
from model.harvest.updates import in_force
from model.parameters import value_of
from model.scenario.scenario import Scenario

from .presets import Preset, Source, origin_of, presets


def _kept_from(preset: Preset, scenario: Scenario) -> dict[str, Source]:
    found = {
        key: each for key, each in preset.sources.items() if value_of(scenario, key) == value_of(preset.scenario, key)
    }
    key, steepness = "recruitment.steepness", scenario.recruitment.steepness
    if steepness and preset.scenario.recruitment.alpha and steepness == restated(preset.scenario, key)[key]:
        found[key] = Source("derived", "The preset's α, restated.")
    if not scenario.estimates:
        return found
    # With estimates from the user's data this is another lake, for which nothing of the preset's was published.
    return {
        key: each if each.standing == "assumed" else Source("borrowed", f"From {preset.scenario.name}. {each.note}")
        for key, each in found.items()
    }


def sources_of(scenario: Scenario) -> dict[str, Source]:
    """For the values that are still a preset's, or an estimate from the user's data."""
    origin = origin_of(scenario)
    found = _kept_from(presets()[origin], scenario) if origin else {}
    return found | {key: Source("estimated", each.source) for each in in_force(scenario) for key in each.keys}
