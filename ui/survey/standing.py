"""The Survey data page's tab that sets a lake beside others of its species."""

import streamlit as st

from model.common import NoFit, found
from views.survey import standing as view
from views.survey import summary

from ..shell import state, text
from ..shell.chart import table_with_download
from ..shell.controls import remembered
from ..shell.sources import show_charts
from .data import PAGE, Selection


def tab(chosen: Selection) -> None:
    units, standing = state.units(), view.Standing(chosen.survey, chosen.species)
    if standing.species is None:
        st.info("For PSD, relative weight and other lakes' values, choose the species in the sidebar.")
        show_charts(chosen.source, view.length_chart(standing, units))
        return
    gears, regions = list(standing.benchmarks), {each.region: each for each in standing.regions}
    answer, gear, among = st.empty(), None, None
    left, right = st.columns(2, gap="medium")
    if gears:
        gear = left.selectbox(
            "Compare with North American surveys by",
            format_func=str.capitalize,
            help="Each gear catches different sizes, so pick the one that you used.",
            **remembered(f"{PAGE}:benchmark", gears[0], gears),
        )
    if regions:
        widget = remembered(f"{PAGE}:region", next(iter(regions)), list(regions))
        among = regions[right.selectbox("Compare growth with lakes in", help="The regions that have data.", **widget)]
    rank = (
        standing.growth(among) if among else NoFit(f"Yearclass has no growth percentiles for {standing.species.name}.")
    )
    said = [view.size_in_words(standing, units, gear), view.weight_in_words(standing)]
    if among and (ranked := found(rank)):
        said.append(view.growth_in_words(ranked, among))
    answer.markdown(text.plain(" ".join(filter(None, said))))
    text.warn(map(units.reword, standing.doubts))
    show_charts(chosen.source, view.length_chart(standing, units), view.psd_chart(standing, gear))
    growth = view.growth_chart(rank, among, units) if among else NoFit(str(rank))
    show_charts(chosen.source, view.weight_chart(standing, gear), growth)
    if rows := view.rows(standing, units):
        table_with_download("size-structure", summary.HEADER, rows, chosen.name)
    text.note(view.sources(standing, gear, among))
