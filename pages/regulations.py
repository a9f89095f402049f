"""Which rule meets our goals with the most catch?"""

from ui.regulations import actions, bags, comparison, finder, goals, length_based, maps, species
from ui.shell import state, takeaway, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from views.harvest.summary import subject
from views.regulations.finder import headlines, lead

ensure_navigation()
today, units = state.analysis(), state.units()
result, trouble = finder.current_search()

said = lead(result, today, units, finder.risk_of_best(result), trouble)
text.lead("Regulations", subject(today.scenario), said)
text.show_headlines(headlines(result, today, units))
tabs(
    "regulations",
    {
        "Find a rule": lambda: finder.tab(result),
        actions.COMPARE: comparison.tab,
        "Bag limits": bags.tab,
        "Length maps": maps.tab,
        "Four species": species.tab,
        "Length-based SPR": length_based.tab,
    },
)
takeaway.offer()
goals.sidebar()
