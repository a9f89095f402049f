"""A table of lakes that can be sorted."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

import streamlit as st

from ..shell.text import table_html

_MOST_ROWS_IN_VIEW, _MOST_LISTED = 14, 100


def _list_for_a_phone(columns: Mapping[str, list[Any]]) -> None:
    """It takes the grid's place on a narrow screen, where most columns would be out of sight."""

    def shown(cell: Any) -> str:
        return cell if isinstance(cell, str) else "–" if cell is None or cell != cell else f"{cell:,.0f}"

    rows = [list(map(shown, row)) for row in islice(zip(*columns.values(), strict=True), _MOST_LISTED)]
    more = f'<p class="yc-note">These are the first {_MOST_LISTED}. The download holds every lake.</p>'
    cut = len(columns["Lake"]) > _MOST_LISTED
    st.html(f'<div class="yc-on-a-phone">{table_html(list(columns), rows)}{more * cut}</div>')


def grid(columns: Mapping[str, list[Any]], clickable: bool = False) -> int | None:
    """Returns the place of the row that was clicked, once."""
    numbers = [name for name, cells in columns.items() if not any(isinstance(cell, str) for cell in cells)]
    config: dict[str, Any] = {name: st.column_config.NumberColumn(format="%.0f") for name in numbers}
    config["Lake"] = st.column_config.TextColumn(pinned=True)
    shape: dict[str, Any] = {"hide_index": True, "column_config": config, "placeholder": "–"}
    shape["height"] = "content" if len(columns["Lake"]) <= _MOST_ROWS_IN_VIEW else 480
    place = st.container(key=f"grid-{clickable}")
    _list_for_a_phone(columns)
    if not clickable:
        place.dataframe(columns, **shape)
        return None
    clicks = st.session_state.setdefault("lakes:clicks", 0)
    event = place.dataframe(
        columns, key=f"lakes:grid:{clicks}", on_select="rerun", selection_mode="single-cell", **shape
    )
    if not (cells := event["selection"].get("cells")):
        return None
    st.session_state["lakes:clicks"] += 1
    return cells[0][0]
