"""Which of our lakes need attention, and does one rule suit them?"""

import streamlit as st

from files.tables.questions import Stops
from model.common import InputError
from ui.advice import answers
from ui.lakes import inputs, results
from ui.shell import text
from ui.shell.navigation import ensure_navigation
from ui.survey import data, reading

ensure_navigation()
source = data.sidebar(every_lake=True)
try:
    chosen = data.selection(source, every_lake=True, refusing=Stops.ADVICE)
except InputError as error:
    reading.refused(source, error, "Many lakes")
else:
    said, lead = answers.Answers(chosen, ""), st.container()
    reading.ask(chosen)
    asked = answers.was_asked(said)
    with st.expander("Your answers, and each lake's own rule", expanded=not asked, key=f"lakes answers:{asked}"):
        region = inputs.ask(said)
    trouble = region if isinstance(region, InputError) else None
    if answers.go_ahead(said, "Assess every lake", trouble) and not isinstance(region, InputError):
        with lead:
            results.lead(region)
        results.details(region)
    else:
        with lead:
            text.lead("Many lakes", chosen.name, answers.waiting(trouble))
        reading.tab(chosen)
