"""The Risk page's sidebar and tabs."""

import streamlit as st

from model.regulations.finder import ADVISED
from model.regulations.rules import beside
from model.risk.assessment import Assessment, SafeRate
from model.risk.draws import RANGES, estimated_keys
from model.scenario.scenario import PARAMETERS
from views import cache
from views.risk import charts, summary

from ..shell import state, text
from ..shell.chart import csv_button, show, side_by_side
from ..shell.controls import SCENARIO, progress_bar, remembered, section
from ..shell.sidebar import fishery, presets, storage


def results() -> tuple[Assessment, SafeRate, str]:
    """With a survey's lakes, its advised rule is compared too. The last is that rule's name, or empty."""
    scenario, name = state.scenario(), ""
    with progress_bar("Following the futures") as progress:
        if advised := cache.advised_for(scenario, state.units()):
            scenario, name = beside(scenario, advised, ADVISED)
        return *cache.risk_of(scenario, progress), name


def sidebar() -> None:
    with st.sidebar:
        presets.picker()
        fishery.f_slider()
        SCENARIO.number("risk.tolerance")
        SCENARIO.number("risk.threshold")
        SCENARIO.choice("risk.counted")
        SCENARIO.choice("risk.recruitment")
        if state.scenario().risk.recruitment == "lognormal":
            SCENARIO.slider("risk.recruitment_sd")
            SCENARIO.slider("risk.autocorrelation")
        else:
            SCENARIO.number("risk.boom_chance")
            SCENARIO.number("risk.boom_size")
        section("How unsure the inputs are", _ranges)
        section("Die-offs and missed targets", lambda: _numbers("die_off_chance", "die_off_share", "harvest_error"))
        section("Futures, years and seed", _futures)
        storage.units_switch()


def _numbers(*names: str) -> None:
    for name in names:
        SCENARIO.number(f"risk.{name}", "the usual")


def _ranges() -> None:
    fitted = estimated_keys(state.scenario())
    ranges = [*RANGES.values(), "strength_range", "size_range", "other_curve"]
    _numbers(*(name for name in ranges if name not in summary.replaced_ranges(state.analysis())))
    if fitted:
        names = ", ".join(PARAMETERS[key].label for key in PARAMETERS if key in fitted)
        st.caption(f"From your estimates, with their correlations: {names}.")


def _futures() -> None:
    _numbers("futures", "years", "seed", "grace_years")
    SCENARIO.choice("risk.start")


def futures(result: Assessment) -> None:
    names, units = [rule.name for rule in result.rules], state.units()
    name = state.session().inputs.get("risk rule")
    side_by_side(*charts.fans(result, names.index(name) if name in names else 1, units, state.session().axes))
    st.selectbox(
        "Rule in the charts",
        help="Every rule meets the same futures.",
        width=320,
        **remembered("risk rule", names[1], names),
    )
    decisions(result)


def decisions(result: Assessment) -> None:
    header, rows = summary.decision_table(result, state.units())
    text.table(header, rows, numbers=range(1, len(header)))
    csv_button("risk", summary.numbers(result, state.units()))
    st.markdown(
        text.plain(summary.best_rule(result, state.units()) or "Pin rules on the Regulations page to compare them.")
    )


def trade_offs(result: Assessment, safe: SafeRate) -> None:
    side_by_side(charts.trade_off(result, state.units()), charts.risk_against_f(safe, result))


def what_to_measure() -> None:
    with progress_bar("Trying each uncertainty alone") as progress:
        found = cache.drivers_of(state.scenario(), progress)
    st.markdown(f"**{summary.what_to_measure(found)}**")
    if found:
        show(charts.drivers(found))
        text.note(
            "Under today's rule, from the lowest tenth of futures to the highest. It depends on the ranges assumed."
        )
