"""Choosing which of a survey's estimates go into the scenario."""

import streamlit as st

from model.common import found
from model.harvest.updates import Update
from model.survey.updates import life_history_updates, natural_updates

from ..shell import state, text
from ..shell.controls import remembered
from ..shell.sidebar.biology import eggs_switch
from ..shell.updates import offer, split_mortality
from .comparisons import unfished_group
from .data import PAGE, Selection


def tab(chosen: Selection) -> None:
    survey, updates = chosen.survey, []
    with st.container(horizontal=True):
        for update, trusted in life_history_updates(survey, chosen.name, state.scenario().stock.max_age):
            label = update.label if trusted else f"{update.label} (doubtful)"
            if st.checkbox(label, **remembered(f"{PAGE}:use:{update.label}:{trusted}", trusted)):
                updates.append(update)
    if not any("fecundity.a" in update.values for update in updates):
        eggs_switch()
        if state.scenario().fecundity:
            text.note("The scenario keeps its egg curve. If that is another species', let eggs follow weight.")
    natural, unfished = natural_updates(survey, chosen.name), {}
    if mortality := found(survey.mortality):
        if (pair := unfished_group(chosen)) and (other := found(pair.z[1])):
            source = f"Z in {pair.names[1]}, taken as unfished"
            update = Update.of("Natural mortality", "mortality.natural", other.z.estimate, other.z.se, source)
            unfished[f"M is the Z of {pair.names[1]}, if no one fishes it"] = update
        method, fit = mortality.preferred
        updates += split_mortality(
            PAGE, fit.z, f"{method}, ages {fit.ages[0]}–{fit.ages[1]}, in {chosen.name}", natural, unfished
        )
    elif natural:
        ways = ["Leave M as it is", *natural]
        way = st.selectbox("Natural mortality", help="These are rough.", **remembered(f"{PAGE}:natural", ways[0], ways))
        updates += [natural[way]] if way in natural else []
    offer(updates, chosen.name)
