"""How sure are we?"""

from model.common import InputError
from ui.risk import parts
from ui.shell import state, takeaway, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from views.harvest.summary import subject
from views.lead import Lead
from views.risk import summary

ensure_navigation()
today, units = state.analysis(), state.units()
parts.sidebar()
try:
    result, safe, advised = parts.results()
except InputError as error:
    text.lead("Risk", subject(today.scenario), Lead("These futures cannot be run."))
    parts.refused(error)
else:
    said = summary.lead(result, safe, units, advised)
    text.lead("Risk", subject(today.scenario), said)
    text.show_headlines(summary.headlines(result, safe, units))
    tabs(
        "risk",
        {
            "The futures": lambda: parts.futures(result, said.details),
            "Risk against catch": lambda: parts.trade_offs(result, safe),
            "What to measure next": parts.what_to_measure,
        },
    )
    takeaway.offer()
