"""The Regulations page's sidebar, in which the goals take the place of the lake's biology."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from model.parameters import declared
from model.regulations.judging import goals_of
from model.scenario.goals import GOALS, KINDS, Goals
from views.risk import counting
from views.scale import scale_of
from views.spec import NEUTRAL

from ..shell import sidebar as shared
from ..shell import state
from ..shell.controls import SCENARIO, bound, number_box, section
from ..shell.sidebar import limits, proposal

_USUAL = "mean_length_mm"


def sidebar() -> None:
    with st.sidebar:
        shared.today()
        limits.heading("Your goals", NEUTRAL)
        aim = declared(Goals)["aim"]
        choice = bound("goal:aim", _entered()["aim"], partial(_set_goal, "aim"), list(dict(aim.choices)))
        st.radio(aim.label, format_func=dict(aim.choices).__getitem__, horizontal=True, help=aim.help, **choice)
        _goal(_USUAL)
        section("More goals, and kinds of rule", _more)
        proposal.controls()
        shared.the_rest()


def _entered() -> dict[str, Any]:
    """The goals as last entered, even if they were refused."""
    return state.session().pending.get("goals") or goals_of(state.analysis()).model_dump()


def _set_goal(name: str, value: object) -> None:
    state.edit({"goals": _entered() | {name: value}})


def _allow(kind: str, allowed: bool) -> None:
    _set_goal("allow", [each for each in KINDS if (allowed if each == kind else each in _entered()["allow"])])


def _goal(name: str) -> None:
    per = (scale_of(state.scenario()).short or " a year") * (name == "fish_kept")
    at_least = replace(GOALS[name], label=f"{GOALS[name].label}{per} at least")
    empty = "not overfished" if name == "spr" else "no goal"
    number_box(f"goal:{name}", at_least, _entered()[name], partial(_set_goal, name), empty)


def _more() -> None:
    stated, scenario = _entered(), state.scenario()
    has_trips = state.analysis().catch_per_trip is not None
    hidden = {
        _USUAL: True,
        "spr": not state.analysis().population.breeds,
        "share_large": scenario.stock.trophy_length is None,
        "catch_per_trip": not has_trips,
        "share_preferred": len(scenario.stock.size_classes or ()) < 3,
    }
    for name in GOALS:
        if not hidden.get(name):
            _goal(name)
    SCENARIO.number("stock.trophy_length", "none; adds a goal", name="finder")
    st.toggle(
        f"Also keep the risk low: {counting.accepted(scenario.risk)}",
        help="Set on the Risk page. Only the listed rules are tested for risk, not every dot on the chart.",
        **bound("goal:risk", stated["low_risk"], partial(_set_goal, "low_risk")),
    )
    st.markdown("**Kinds of rule allowed**")
    is_early = scenario.fishery.timing == "pulse" and scenario.fishery.taken_before_spawning > 0
    for kind, label in KINDS.items():
        if {"bag": has_trips, "late": is_early, "more": scenario.growth.crowding}.get(kind, True):
            st.checkbox(label, **bound(f"kind:{kind}", kind in stated["allow"], partial(_allow, kind)))
