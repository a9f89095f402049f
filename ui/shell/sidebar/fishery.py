"""Controls for how hard, how and for how long the lake is fished."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from model.figures import figure, percent
from model.harvest.fishing import exploitation, f_removing
from model.parameters import Parameter
from model.scenario.changes import trying
from model.scenario.fishery import HIGHEST_F
from model.scenario.scenario import PARAMETERS
from views.harvest.verdict import fish_exposed

from .. import state
from ..controls import SCENARIO, Form, number_box


def edit_rule(changes: Mapping[str, Any]) -> None:
    state.edit(trying(state.scenario(), changes))


# A rule changed here is one being tried, so the catch on a trip stays with the rule that it was seen under.
RULE = Form(SCENARIO.name, SCENARIO.get, edit_rule)
_SHARE = Parameter("Share caught each year", "The same thing as F, as a share of the fish exposed.", unit="%", step=1)


def f_slider() -> None:
    analysis = state.analysis()
    by_quota = analysis.fishing.quota_kg is not None
    RULE.slider("fishery.f", disabled=by_quota)
    share = f"{percent(analysis.exploitation(analysis.f))} of {fish_exposed(analysis.scenario.fishery)} a year"
    st.caption(
        f"The quota sets F: it settles at {figure(analysis.f)}, or {share}." if by_quota else f"Removes {share}."
    )


def rate(form: Form, empty: str = "none") -> None:
    """F and the share that it removes, either of which can be typed."""
    natural, year_round = state.scenario().mortality.natural, state.analysis().fishing.year_round

    def from_share(share: float | None) -> None:
        highest = 100 * float(exploitation(HIGHEST_F, natural, year_round))
        if share is None:
            form.put({"fishery.f": None})
        elif not 0 <= share <= highest:
            state.refuse(f"The share caught is {share:g}%. It must be from 0% to {math.floor(10 * highest) / 10}%.")
        else:
            form.put({"fishery.f": round(float(f_removing(share / 100, natural, year_round)), 6)})

    f = form.get("fishery.f")
    share = None if f is None or f < 0 else round(100 * float(exploitation(f, natural, year_round)), 1)
    number_box(f"{form.name}.share", _SHARE, share, from_share, empty)
    form.number("fishery.f", empty)


def method() -> None:
    rate(RULE)
    SCENARIO.choice("fishery.timing")
    SCENARIO.choice("fishery.target")
    RULE.slider("fishery.taken_before_spawning")
    SCENARIO.number("fishery.sl50", "catches every size")
    SCENARIO.number("fishery.sl95", "catches every size")


def length_limits(form: Form) -> None:
    form.number("fishery.min_length")
    form.number("fishery.max_length")


def slot(form: Form) -> None:
    key = "fishery.protected_slot"

    def set_end(end: int, length: float | None) -> None:
        ends = list(form.get(key) or (None, None))
        ends[end] = length
        form.put({key: None if ends == [None, None] else tuple(ends)})

    for end, word in enumerate(("from", "to")):
        parameter = replace(PARAMETERS[key], label=f"{PARAMETERS[key].label} {word}")
        number_box(f"{form.name}.slot.{word}", parameter, (form.get(key) or (None, None))[end], partial(set_end, end))


def over_time(form: Form) -> None:
    form.number("fishery.quota_kg")
    form.number("fishery.closed_one_year_in", "never closed")


def rules() -> None:
    length_limits(RULE)
    slot(RULE)
    SCENARIO.slider("fishery.release_mortality")
    over_time(RULE)


def years() -> None:
    SCENARIO.number("projection.stop_year", "never stops")
    SCENARIO.number("projection.years")
