"""What does this much fishing do to the lake?"""

import streamlit as st

from ui.harvest import details
from ui.shell import state, takeaway, text
from ui.shell.chart import show, side_by_side
from ui.shell.controls import section
from ui.shell.navigation import ensure_navigation
from ui.shell.sidebar import scenario_sidebar
from views.harvest import sizes, verdict
from views.harvest.charts import harvest_charts
from views.harvest.lead import lead
from views.harvest.summary import headlines, subject
from views.provenance import assumptions

ensure_navigation()
analysis, units = state.analysis(), state.units()
ages, years, catch, spr, recruitment, sensitivity = harvest_charts(analysis, units, state.session().axes)

said = lead(analysis, units)
text.lead("Harvest", subject(analysis.scenario), said.answer, said.more)
text.warn(map(units.reword, verdict.warnings(analysis)))
text.show_headlines(headlines(analysis, units))
with st.container():
    if said.details:
        text.note(said.details)
show(ages)
text.note(assumptions(analysis.scenario))

show(sizes.length_chart(analysis, units, state.session().axes))
text.note(sizes.in_words(analysis, units))
show(years)
with st.container():
    if recovery := verdict.recovery_sentence(analysis):
        st.info(text.plain(recovery))
side_by_side(catch, spr)
side_by_side(recruitment, sensitivity)
section("All the numbers, and reference points such as MSY", lambda: details.show_details(analysis, units))
takeaway.offer()

scenario_sidebar()
