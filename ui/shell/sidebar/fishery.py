"""Controls for how hard, how and for how long the lake is fished."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from model.harvest.fishing import exploitation, f_removing
from model.parameters import Parameter
from model.risk.draws import surveyed
from model.scenario.anglers import USUAL_CLUMPING
from model.scenario.changes import merged, trying
from model.scenario.fishery import HIGHEST_F
from model.scenario.scenario import PARAMETERS
from views.harvest import change
from views.harvest.sliders import under_f

from .. import quick, state
from ..controls import SCENARIO, Form, number_box
from ..text import plain


def edit_rule(changes: Mapping[str, Any]) -> None:
    waiting = {key: value for key, value in state.session().pending.items() if key != "anglers.seen_under"}
    state.edit(trying(state.scenario(), merged(waiting, changes)))


# A rule changed here is one being tried, so the catch on a trip stays with the rule that it was seen under.
RULE = Form(SCENARIO.name, SCENARIO.get, edit_rule)
_SLOT_RATES = {"fishery.rate_in_slot": "0", "fishery.rate_above_slot": "1"}
_SHARE = Parameter("Share caught each year", "The same thing as F, as a share of the fish exposed.", unit="%", step=1)


def f_slider() -> None:
    analysis = state.analysis()
    quick.sliding(RULE).slider("fishery.f", disabled=analysis.fishing.quota_kg is not None)
    st.caption(under_f(analysis))


def usual_limits() -> None:
    """The two rules that managers ask about most."""
    shortest, bag = st.columns([5, 4], gap="xsmall", vertical_alignment="bottom")
    with shortest:
        RULE.number("fishery.min_length")
    with bag:
        RULE.number("fishery.bag_limit")
    if state.entered("fishery.bag_limit") is not None:
        catch_on_a_trip("beside the bag")
    elif change.tries_other_limits(state.scenario()) and not surveyed(state.scenario()):
        _in_force("beside the limits")


def catch_on_a_trip(name: str) -> None:
    """`name` tells apart its places on one page."""
    RULE.number("anglers.catch_per_trip", "not known", name)
    if said := change.catch_on_a_trip(state.analysis(), state.units()):
        st.caption(plain(said))
        _in_force(name)


def _in_force(name: str) -> None:
    st.button(
        "This rule is already in force",
        key=f"seen now:{name}",
        help="It becomes today's rule, with this catch on a trip, and the next change is compared with it.",
        on_click=state.apply,
        args=({"anglers.seen_under": None}, "The rule now set is today's, and the catch on a trip is its own."),
    )


def anglers() -> None:
    catch_on_a_trip("anglers")
    SCENARIO.number("anglers.clumping", f"{USUAL_CLUMPING}, assumed")
    SCENARIO.number("anglers.voluntary_release")
    st.caption("To estimate them from a creel survey, open Regulations, then Bag limits.")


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


def slot(form: Form) -> None:
    key = "fishery.protected_slot"

    def set_end(end: int, length: float | None) -> None:
        ends = list(form.get(key) or (None, None))
        ends[end] = length
        form.put(dict.fromkeys([key, *_SLOT_RATES]) if ends == [None, None] else {key: tuple(ends)})

    for end, word in enumerate(("from", "to")):
        parameter = replace(PARAMETERS[key], label=f"{PARAMETERS[key].label} {word}")
        number_box(f"{form.name}.slot.{word}", parameter, (form.get(key) or (None, None))[end], partial(set_end, end))
    if form.get(key) or any(form.get(each) is not None for each in _SLOT_RATES):
        for each, usual in _SLOT_RATES.items():
            form.number(each, usual)


def over_time(form: Form) -> None:
    form.number("fishery.quota_kg")
    form.number("fishery.closed_one_year_in", "never closed")


def rules() -> None:
    RULE.number("fishery.max_length")
    slot(RULE)
    SCENARIO.slider("fishery.release_mortality")
    over_time(RULE)


def years() -> None:
    SCENARIO.number("projection.stop_year", "never stops")
    SCENARIO.number("projection.years")
