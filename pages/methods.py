"""What is assumed, and does it match the published results?"""

import streamlit as st

from ui.methods import sections
from ui.shell import text
from ui.shell.navigation import ensure_navigation
from views.lead import Lead
from views.methods.life_cycle import life_cycle

ensure_navigation()
text.lead(
    "Methods",
    "how the numbers are made",
    Lead(
        "Yearclass follows each year's young fish through life, in a lake with fishing and in the same lake without.",
        doubt="It often misses how a real lake answers a new rule.",
    ),
)
st.header("The life cycle", anchor=False)
st.markdown(life_cycle(), unsafe_allow_html=True)
st.header("Real lakes", anchor=False)
sections.on_real_lakes()
st.header("How often advice from a survey is right", anchor=False)
sections.proof()
st.header("Equations", anchor=False)
for topic in ("harvest", "regulations", "risk", "survey", "advice", "tagging", "recovery"):
    sections.equations(topic)
st.header("Where each preset value comes from", anchor=False)
sections.preset_values()
st.header("Published values beside ours", anchor=False)
text.note("Ours are computed by the model that you are running, from the presets.")
for study in sections.STUDIES:
    st.subheader(study, anchor=False)
    sections.published_values(study)
