"""Adopting and pinning a rule."""

from typing import Any

import streamlit as st

from model.regulations import rules
from model.scenario.fishery import Fishery
from views.regulations.rules import in_words

from ..shell import state

COMPARE, JUST_PINNED = "Compare rules", "just pinned"


def adopt(fishery: Fishery) -> None:
    words = in_words(fishery, state.scenario(), state.units())
    state.transform(lambda scenario: rules.adopted(scenario, fishery), f"Today's rule is now: {words}.")


def adopt_button(key: str, fishery: Fishery) -> None:
    help = "Treat this rule as already in force, on every page. To show what changing to it costs, pin it instead."
    st.button("Adopt", key=key, on_click=adopt, args=(fishery,), help=help)


def pin_found(rule: dict[str, Any]) -> None:
    """The finder names a rule by its kind, so another of that kind must not take its place."""
    pin(rule | {"name": rules.free_name(state.scenario(), rule)})


def pin(rule: dict[str, Any]) -> None:
    state.transform(lambda scenario: rules.pinned(scenario, rule), f"Pinned “{rule.get('name')}” for comparison.")
    if not state.session().refusal:
        st.session_state["tabs:regulations"] = COMPARE
        st.session_state[JUST_PINNED] = True


def unpin(name: str) -> None:
    state.transform(lambda scenario: rules.unpinned(scenario, name), f"Removed “{name}”.")
