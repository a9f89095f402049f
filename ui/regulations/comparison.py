"""Pinned rules beside no fishing and today's rule, and the form that makes one."""

from collections.abc import Mapping
from typing import Any
from uuid import uuid4

import streamlit as st

from files.csv_export import Columns
from model.parameters import declared
from model.scenario.fishery import Rule
from model.scenario.scenario import MOST_RULES
from views.cache import comparison_of
from views.regulations import charts, comparison

from ..shell import state, text
from ..shell.chart import csv_button, side_by_side
from ..shell.controls import Form, bound
from ..shell.sidebar import fishery
from . import actions

# The newest rule is the last row. The form above may still be closing, so the row is followed for a moment.
_INTO_VIEW = """for (const wait of [0, 300, 700]) setTimeout(() => {
  document.querySelector(".st-key-compared tbody tr:last-child")?.scrollIntoView({ block: "center" });
}, wait);"""


def tab() -> None:
    scenario, units, axes = state.scenario(), state.units(), state.session().axes
    outcomes = comparison_of(scenario)
    with st.expander("Pin a rule of your own", expanded=not scenario.rules, key="pin_form"):
        _form()
    text.warn(f"{name}: {units.reword(warning)}" for name, warning in comparison.cautions(outcomes))
    header, rows = comparison.as_text(outcomes, units)
    words = comparison.descriptions(outcomes, units)
    with st.container(key="compared"):
        text.table(header, rows, numbers=range(1, len(header)))
    table: Columns = {
        "Rule": [each.name for each in outcomes],
        "In words": words,
        **comparison.numbers(outcomes, units),
    }
    text.note(comparison.notes(outcomes, units))
    csv_button("rules", table)
    for index, (each, described) in enumerate(list(zip(outcomes, words, strict=True))[1:]):
        with st.container(horizontal=True, vertical_alignment="center"):
            text.note(f"{each.name}: {described}.")
            if index:
                actions.adopt_button(f"adopt pinned:{index}", each.fishery)
                st.button("Remove", key=f"unpin:{index}", on_click=actions.unpin, args=(each.name,))
    side_by_side(charts.first_years(outcomes, units, axes), charts.ages_under_rules(outcomes, axes))
    side_by_side(*charts.rules_against_f(outcomes, units, axes))
    if st.session_state.pop(actions.JUST_PINNED, False):
        st.html(f'<script id="{uuid4().hex}">{_INTO_VIEW}</script>', unsafe_allow_javascript=True)


def _form() -> None:
    draft: dict[str, Any] = state.session().inputs.setdefault("draft rule", {"name": "Proposal"})

    def put(changes: Mapping[str, Any]) -> None:
        draft.update({key.removeprefix("fishery."): value for key, value in changes.items()})

    form = Form("draft", lambda key: draft.get(key.removeprefix("fishery.")), put)
    columns = st.columns(4)
    with columns[0]:
        for key in ("min_length", "bag_limit", "max_length"):
            form.number(f"fishery.{key}")
    with columns[1]:
        fishery.slot(form)
    with columns[2]:
        fishery.rate(form, "as today")
    with columns[3]:
        fishery.over_time(form)
        if draft.get("bag_limit") is not None and state.analysis().catch_per_trip is None:
            fishery.catch_on_a_trip("draft")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = declared(Rule)["name"]
        st.text_input(
            name.label,
            help=name.help,
            width=260,
            **bound("draft.name", draft["name"], lambda typed: put({"name": typed})),
        )
        late = bound(
            "draft.late",
            draft.get("taken_before_spawning") == 0,
            lambda on: put({"taken_before_spawning": 0.0 if on else None}),
        )
        st.checkbox("Open only after spawning", **late)
        st.button("Pin this rule", type="primary", on_click=lambda: actions.pin(dict(draft)))
    st.caption(f"Up to {MOST_RULES} rules. Its limits replace today's. Using a name again replaces that rule.")
