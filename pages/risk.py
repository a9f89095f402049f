"""How sure are we?"""

import streamlit as st

from model.common import InputError
from ui.risk import parts
from ui.shell import state, takeaway, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from views.harvest.summary import subject
from views.risk import summary

ensure_navigation()
today, units = state.analysis(), state.units()
parts.sidebar()
try:
    result, safe = parts.results()
except InputError as error:
    text.lead("Risk", subject(today.scenario), "These futures cannot be run.")
    st.error(text.plain(str(error)))
else:
    text.lead("Risk", subject(today.scenario), summary.answer(result), summary.safe_rate_in_words(safe, today))
    text.warn(summary.warnings(today))
    text.show_headlines(summary.headlines(result, safe, units))
    tabs(
        "risk",
        {
            "The futures": lambda: parts.futures(result),
            "Risk against catch": lambda: parts.trade_offs(result, safe),
            "What to measure next": parts.what_to_measure,
        },
    )
    text.note(f"{summary.REBUILDING} {summary.assumptions(today)}")
    takeaway.offer()
