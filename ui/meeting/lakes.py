"""The two drawn lakes. Every frame goes to the browser at once, so the picture moves while the control is dragged."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from model.figures import Units, figure, listed
from model.harvest.analysis import Analysis
from model.harvest.frames import frames
from model.scenario.changes import trying, under_rule
from model.scenario.scenario import Scenario
from views.harvest.verdict import fish_exposed
from views.meeting.words import why_old_fish_matter
from views.regulations.rules import closure_in_words, limits_in_words
from views.scale import scale_of
from views.spec import FISHED, UNFISHED

from ..shell import state
from ..shell.chart import csv_button
from ..shell.sidebar.storage import units_switch

_HERE = Path(__file__).parent
_DRAWN = 70  # fish in the unfished lake, about
_component = st.components.v2.component(
    "yearclass_lakes",
    js=(_HERE / "lakes.js").read_text(encoding="utf-8"),
    css=(_HERE / "lakes.css").read_text(encoding="utf-8"),
    html=(_HERE / "lakes.html").read_text(encoding="utf-8"),
    isolate_styles=False,
)


@lru_cache(maxsize=8)
def picture(scenario: Scenario, units: Units) -> dict[str, Any]:
    """Numbers of fish are in hundredths of a drawn fish."""
    analysis = Analysis(scenario)
    found = frames(analysis)
    each = float(f"{found.unfished.sum() / _DRAWN:.1g}")
    drawn = np.maximum((found.unfished / each).round(), 1)  # whole fish in the unfished lake
    kept = [
        100 * (found.spawners @ which) / (found.unfished @ which or 1)
        for which in (np.ones(found.unfished.size), np.array(found.is_old, dtype=float))
    ]
    return {
        "f": found.f.round(6).tolist(),
        "fish": (100 * drawn * found.spawners / found.unfished).round().astype(int).tolist(),
        "kept": kept[0].round(1).tolist(),
        "oldKept": kept[1].round(1).tolist(),
        "catches": [[float(f"{kg:.3g}") for kg in row] for row in (found.catch_kg / units.size("kg")).tolist()],
        "unfished": (100 * drawn).tolist(),
        "why": why_old_fish_matter(analysis),
        "length": (found.length / found.length.max()).round(3).tolist(),
        "isOld": found.is_old,
        "unit": "pounds" if units.us else "kg",
        "per": scale_of(scenario).per,
        "each": figure(each),
        "oldAge": scenario.stock.old_from,
        "colours": [UNFISHED, FISHED],
    }


def _picture_for(scenario: Scenario, units: Units) -> dict[str, Any]:
    at_no_rate = scenario.fishery.model_copy(update={"f": 0.0, "quota_kg": None})
    return picture(under_rule(scenario, at_no_rate), units)


def show(today: Analysis, units: Units) -> None:
    scenario, data = today.scenario, _picture_for(today.scenario, units)

    def released() -> None:
        share = st.session_state["lakes"].share
        if isinstance(share, int) and 0 <= share < len(data["f"]):
            changes = {"fishery.f": data["f"][share], "fishery.quota_kg": None}
            if scenario.fishery.quota_kg is None:
                state.edit(trying(scenario, changes))
            else:
                state.apply(trying(scenario, changes), "The share caught has taken the place of the quota.")

    share = min(round(100 * today.exploitation(today.f)), len(data["f"]) - 1)
    exposed = fish_exposed(scenario.fishery).replace("the spawning run", "the fish that come to spawn")
    rule = listed(limits_in_words(scenario.fishery, units) + closure_in_words(scenario.fishery))
    _component(key="lakes", data=data | {"share": share, "exposed": exposed, "rule": rule}, on_share_change=released)


def details(today: Analysis, units: Units) -> None:
    units_switch()
    data = _picture_for(today.scenario, units)
    columns = {
        "Adult fish left (%)": "kept",
        "Old fish left (%)": "oldKept",
        f"Lasting catch ({units.name('kg')} a year{data['per']})": "catches",
    }
    table = {"Share caught each year (%)": range(len(data["f"])), "F": data["f"]}
    csv_button("meeting", table | {title: [years[-1] for years in data[key]] for title, key in columns.items()})
