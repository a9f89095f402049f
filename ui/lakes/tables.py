"""A table of lakes that can be sorted."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

_MOST_ROWS_IN_VIEW = 14


def grid(columns: Mapping[str, list[Any]], clickable: bool = False) -> int | None:
    """Returns the place of the row that was clicked, once."""
    numbers = [name for name, cells in columns.items() if not any(isinstance(cell, str) for cell in cells)]
    config: dict[str, Any] = {name: st.column_config.NumberColumn(format="%.0f") for name in numbers}
    config["Lake"] = st.column_config.TextColumn(pinned=True)
    shape: dict[str, Any] = {"hide_index": True, "column_config": config, "placeholder": "–"}
    shape["height"] = "content" if len(columns["Lake"]) <= _MOST_ROWS_IN_VIEW else 480
    if not clickable:
        st.dataframe(columns, **shape)
        return None
    clicks = st.session_state.setdefault("lakes:clicks", 0)
    event = st.dataframe(columns, key=f"lakes:grid:{clicks}", on_select="rerun", selection_mode="single-cell", **shape)
    if not (cells := event["selection"].get("cells")):
        return None
    st.session_state["lakes:clicks"] += 1
    return cells[0][0]
