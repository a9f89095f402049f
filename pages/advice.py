"""Is it overfished, which rule is safe, and what should we measure next?"""

import streamlit as st

from model.common import InputError
from ui.advice import questions, results
from ui.shell import text
from ui.shell.navigation import ensure_navigation
from ui.survey import data, reading

ensure_navigation()
source = data.sidebar()
try:
    chosen = data.selection(source)
except InputError as error:
    reading.refused(source, error, "Advice")
else:
    answers, answer = questions.Answers(chosen), st.container()
    asked = answers.get("asked", source.is_example)
    with st.expander("Your answers, and anything else that you know", expanded=not asked, key=f"answers:{asked}"):
        given = questions.ask(answers)
    waiting, advice = given if isinstance(given, str) else "", None
    if not asked:
        st.button("Give the advice", type="primary", disabled=bool(waiting), on_click=answers.put, args=("asked", True))
    with answer:
        if asked and not isinstance(given, str):
            advice = results.lead(chosen, *given)
        else:
            more = waiting or "Check today's rule, since the advice depends on it."
            text.lead("Advice", chosen.name, "First, a few things that the fish cannot tell us.", more)
    results.details(advice, chosen)
