"""Length-based SPR for the current scenario's fish."""

import streamlit as st

from model.common import InputError
from model.figures import figure, percent
from model.parameters import declared, validated
from model.regulations.grid import round_steps
from model.regulations.lbspr import LengthFishery, selection_warnings, simulate, stock_like, with_mm
from model.scenario.scenario import PARAMETERS
from views.regulations import charts

from ..shell import state, text
from ..shell.chart import side_by_side
from ..shell.controls import remembered_number


def tab() -> None:
    today, units = state.analysis(), state.units()
    scenario = today.scenario
    try:
        stock = stock_like(scenario, scenario.mortality.natural)
    except InputError as error:
        st.error(text.plain(f"The length-based model cannot describe this lake. {units.reword(with_mm(str(error)))}"))
        return
    fishery = scenario.fishery
    half = fishery.sl50 or fishery.min_length or stock.l50
    start = {"sl50": half, "sl95": fishery.sl95 or (half + 1 if fishery.min_length else stock.l95)}
    start["fm"] = round(min(today.f / scenario.mortality.natural, 100), 3)
    parameters = {
        "fm": declared(LengthFishery)["fm"],
        "sl50": PARAMETERS["fishery.sl50"],
        "sl95": PARAMETERS["fishery.sl95"],
    }
    values = {}
    for column, (name, parameter) in zip(st.columns(3), parameters.items(), strict=True):
        with column:
            values[name] = remembered_number(f"lbspr:{name}", parameter, start[name])
    try:
        fished = validated(LengthFishery, values)
    except InputError as error:
        st.error(text.plain(units.reword(with_mm(str(error)))))
        return
    steps = round_steps(units)
    result = simulate(stock, fished, next((step for step in steps if stock.longest / step < 45), steps[-1]))
    text.warn(units.reword(with_mm(warning)) for warning in selection_warnings(stock, fished.sl95))
    limit = (
        f"It falls to 30% at F/M = {figure(result.fm_at_spr30)}." if result.fm_at_spr30 else "It never falls to 30%."
    )
    st.markdown(f"From lengths alone, SPR is **{percent(result.spr)}**. {limit}")
    side_by_side(*charts.length_based(result, fished.fm, units))
    text.note(
        f"A cross-check that needs no ages (Hordyk et al. 2016), with M/k = {figure(stock.mk)} and a spread in growth "
        f"of {stock.cv:g}{'' if scenario.growth.cv else ' (assumed)'}. It knows only the S-shaped selectivity above: "
        "no slot, maximum or season. Empty a box to take its value from the scenario again."
    )
