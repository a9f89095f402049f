"""The dashboard with its charts drawn by `st.plotly_chart`: the baseline of `benchmarks.redraw`."""

import streamlit as st

from ui.harvest import board
from ui.shell import quick, state
from ui.shell.navigation import run_current_page
from views.harvest.charts import harvest_charts


def _stock() -> None:
    for chart in harvest_charts(state.analysis(), state.units(), state.session().axes):
        st.markdown(f"**{chart.title}**")
        st.plotly_chart(chart.figure, key=chart.key)


board.show_board = lambda: quick.part("board", _stock, state.scenario)
run_current_page()
