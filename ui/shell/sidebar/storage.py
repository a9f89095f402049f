"""Choosing, saving, loading and resetting the scenario, and the units switch."""

import re

import streamlit as st

from files.presets import all_presets, origin_of
from files.scenarios import read_scenario, write_scenario
from model.common import InputError
from model.figures import Units
from model.scenario.scenario import Scenario

from .. import downloads, state
from ..controls import SCENARIO, bound, file_drop

_OWN = "own"


def preset_picker() -> None:
    origin = None if state.scenario().estimates else origin_of(state.scenario())
    labels = {name: preset.scenario.name for name, preset in all_presets().items()}
    if origin is None:
        labels[_OWN] = "Your own scenario"
    st.selectbox(
        "Preset",
        format_func=labels.__getitem__,
        help="A published population to start from. The Methods page gives the source of each value.",
        **bound("preset", origin or _OWN, _open_preset, list(labels)),
    )


def _with_recovery(scenario: Scenario) -> Scenario:
    """The Recovery page's population has nothing to do with the harvest preset, so it stays."""
    return scenario.model_copy(update={"recovery": state.scenario().recovery})


def _open_preset(name: str) -> None:
    if name in all_presets():
        scenario = all_presets()[name].scenario
        state.replace(_with_recovery(scenario), f"Opened the preset {scenario.name}.", opened=True)


def reset_button() -> None:
    origin = origin_of(state.scenario())
    start, name = (all_presets()[origin].scenario, "the preset") if origin else (state.session().opened, "as loaded")
    st.button(
        f"Reset to {name}",
        key="reset",
        on_click=state.replace,
        args=(_with_recovery(start), f"Every value is back to {name}."),
        icon=":material/restart_alt:",
        width="stretch",
    )


def units_switch() -> None:
    def choose(us: bool) -> None:
        state.session().units = Units(us)

    st.radio(
        "Units",
        format_func=lambda us: "US (in, lb)" if us else "Metric (mm, kg)",
        horizontal=True,
        help="For everything you read and type. Saved scenarios are always metric.",
        **bound("units", state.units().us, choose, [False, True]),
    )


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower()).strip("-")[:60] or "scenario"


def save_and_load() -> None:
    SCENARIO.text("name")
    SCENARIO.text("source")
    scenario = state.scenario()
    name = f"{file_stem(scenario.name)}.toml"
    downloads.button("Save scenario", name, lambda: write_scenario(scenario).encode(), width="stretch")
    file_drop("scenario_file", "Load a scenario or a briefing", _load, megabytes=20)
    st.caption("The address bar also holds the whole scenario. Copy it to share or bookmark this lake.")


def _load(name: str, content: bytes) -> None:
    try:
        loaded = read_scenario(content)
    except InputError as error:
        state.refuse(f"{name} could not be loaded. {error}")
    else:
        state.replace(loaded.scenario, " ".join([f"Loaded {name}.", *loaded.warnings]), opened=True)
