"""The dashboard with its charts drawn by `st.plotly_chart`: the baseline of `benchmarks.redraw`."""

from typing import Any

import streamlit as st

from ui.shell import chart as component
from ui.shell.navigation import run_current_page


def _stock(chart: Any, key: str, **_: Any) -> None:
    st.markdown(f"**{chart.title}**")
    st.plotly_chart(chart.figure, key=key)


component.draw = _stock  # type: ignore[assignment]
run_current_page()
