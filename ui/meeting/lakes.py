"""The drawn lakes. A drag changes only a copy of a proposal, until the presenter pins it."""

from contextlib import suppress
from typing import Any

import streamlit as st

from model.regulations import rules
from model.scenario.fishery import Fishery
from views.meeting.picture import picture, room_of, source
from views.meeting.proposals import MOST_SHOWN, Proposal, proposals_in, shown_in
from views.meeting.saved import meeting_html

from ..shell import downloads, state, text
from ..shell.chart import csv_button
from ..shell.controls import bound
from ..shell.sidebar.storage import units_switch

_SHOWN, _MOVED = "meeting shown", "meeting moved"
_PINNED = "From the meeting"
_component = st.components.v2.component(
    "yearclass_lakes", js=source("js"), css=source("css"), html=source("html"), isolate_styles=False
)


def _proposals() -> list[Proposal]:
    inputs = state.session().inputs
    moved: dict[tuple[str, Fishery], Fishery] = {}
    with suppress(ValueError, TypeError):  # they may come from a file
        for name, own, new in inputs.get(_MOVED, ()):
            moved[name, Fishery.model_validate_json(own)] = Fishery.model_validate_json(new)
    return [each._replace(moved=moved.get(each[:2])) for each in shown_in(state.scenario(), inputs.get(_SHOWN, ()))]


def _pin(rule: Fishery, beside: list[str]) -> None:
    scenario = state.scenario()
    entry = rules.as_rule(rule, _PINNED).model_dump() | ({"f": None} if rule.f == scenario.fishery.f else {})
    name = rules.free_name(scenario, entry)
    state.transform(lambda now: rules.pinned(now, entry | {"name": name}), f"Pinned “{name}” for comparison.")
    if state.scenario() != scenario:
        state.session().inputs[_SHOWN] = [*beside, name]


def show() -> None:
    scenario, units, proposals, inputs = state.scenario(), state.units(), _proposals(), state.session().inputs
    data = picture(scenario, units, proposals)
    steps = [[lever["words"] for lever in each["levers"]] for each in data["proposals"]]
    identity = str(hash((scenario, units, *(each[:2] for each in proposals), str(steps))))

    def released() -> None:
        sent: dict[str, Any] = st.session_state["lakes"].moved or {}
        if sent.get("id") != identity:
            return
        moved: list[tuple[str, str, str]] = []
        inputs[_MOVED] = moved
        for index, (proposal, place) in enumerate(zip(proposals, sent["places"], strict=False)):
            levers = room_of(scenario, units).levers(proposal)
            if not levers.holds(place) or (rule := levers.rule_at(tuple(place))) == proposal.fishery:
                continue
            if sent.get("pin") == index:
                _pin(rule, [each.name for each in proposals if each is not proposal])
            if sent.get("pin") != index or state.scenario() == scenario:
                moved.append((proposal.name, proposal.fishery.model_dump_json(), rule.model_dump_json()))

    def saved() -> bytes:
        with st.spinner("Working out every combination of the controls…"):
            return meeting_html(scenario, units, proposals)

    _component(key="lakes", data=data | {"id": identity}, on_moved_change=released)
    if len(names := [each.name for each in proposals_in(scenario)]) > MOST_SHOWN:
        shown = [each.name for each in proposals]
        choice = bound(_SHOWN, shown, lambda chosen: inputs.update({_SHOWN: chosen}))
        del choice["value"]
        help = "Two at a time. A third takes the place of the first."
        st.multiselect("Proposals shown", names, help=help, **choice)
    downloads.button(
        "Save as one file that works offline",
        "meeting.html",
        saved,
        help="It opens in any browser, with no server or internet, and its controls still move the picture.",
    )
    text.note(" ".join(room_of(scenario, units).notes(proposals)))


def details() -> None:
    units_switch()
    csv_button("meeting", room_of(state.scenario(), state.units()).table(_proposals()))
