"""The scenario's controls, shared by every page that reads the scenario."""

from collections.abc import Hashable

import streamlit as st

from files.presets import origin_of
from files.provenance import lender
from model.scenario.changes import catch_seen_under
from views.scale import scale_of

from .. import state
from ..controls import section
from . import biology, by_age, fishery, presets, recruitment, storage


def beyond_the_sliders() -> Hashable:
    """What a move can change in the closed sidebar, but for the sliders and the captions that Harvest rewrites."""
    now = state.scenario()
    trips = now.fishery.bag_limit is not None and catch_seen_under(now) != now.fishery
    return origin_of(now), lender(now), scale_of(now), trips


def scenario_sidebar() -> None:
    with st.sidebar:
        presets.picker()
        storage.units_switch(labelled=False)
        fishery.f_slider()
        fishery.usual_limits()
        biology.sliders()
        recruitment.sliders()
        recruitment.lake_size()
        section("Lake size from depletion catches", recruitment.from_depletion)
        section("How the lake is fished", fishery.method)
        section("Slots, quotas and other rules", fishery.rules)
        section("Anglers' catch on a trip", fishery.anglers)
        section("Stop fishing, and years shown", fishery.years)
        section("Ages, growth and weight", biology.growth)
        section("Maturity and eggs", biology.reproduction)
        section("Maturity and mortality by age", by_age.table)
        section("Recruitment details", recruitment.details)
        section("Save or load a scenario", storage.save_and_load)
        presets.reset_button()
