"""The scenario's controls. A page shows the groups that its question needs, and `the_rest` folds the others."""

import streamlit as st

from views.spec import NEUTRAL

from ..controls import section
from . import biology, by_age, fishery, limits, presets, proposal, recruitment, stocking, storage


def today() -> None:
    presets.picker()
    storage.units_switch(labelled=False)
    fishery.today()


def lake() -> None:
    limits.heading("The lake", NEUTRAL)
    _lake_sliders()


def the_rest(lake_is_shown: bool = False) -> None:
    section("Stocking", stocking.controls)
    section("More rules, and how it is fished", _fishing)
    section("More about the lake" if lake_is_shown else "The lake", lambda: _lake(lake_is_shown))
    section("Save, load or reset", _storage)


def _lake_sliders() -> None:
    biology.sliders()
    recruitment.sliders()


def _fishing() -> None:
    section("Proposal: slots, seasons and quotas", proposal.more)
    section("Today: slots and quotas", fishery.rules)
    section("How the lake is fished", fishery.method)
    section("Anglers' catch on a trip", fishery.anglers)
    section("Stop fishing, and years shown", fishery.years)


def _lake(is_shown: bool) -> None:
    if not is_shown:
        _lake_sliders()
    recruitment.lake_size()
    section("Lake size from depletion catches", recruitment.from_depletion)
    section("Ages, growth and weight", biology.growth)
    section("Maturity and eggs", biology.reproduction)
    section("Maturity and mortality by age", by_age.table)
    section("Recruitment details", recruitment.details)


def _storage() -> None:
    storage.save_and_load()
    presets.reset_button()


def for_harvest() -> None:
    with st.sidebar:
        today()
        proposal.controls()
        lake()
        the_rest(lake_is_shown=True)
