"""Which rule meets our goals with the most catch?"""

from ui.regulations import actions, bags, comparison, finder, length_based, maps, species
from ui.shell import state, takeaway, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from ui.shell.sidebar import scenario_sidebar
from views.harvest import change, ranges, verdict
from views.harvest.summary import subject
from views.provenance import assumptions
from views.regulations.finder import answer, headlines

ensure_navigation()
today, units = state.analysis(), state.units()
result, trouble = finder.current_search()

text.lead("Regulations", subject(today.scenario), *answer(result, today, units))
of_the_survey = ranges.cautions(today.scenario)
warnings = ["Today's rule: " * (each not in of_the_survey) + units.reword(each) for each in verdict.warnings(today)]
text.warn(filter(None, [trouble, change.taken_for_today(today, units), *warnings]))
text.show_headlines(headlines(result, today, units))
tabs(
    "regulations",
    {
        "Find a rule": lambda: finder.tab(result),
        actions.COMPARE: comparison.tab,
        "Bag limits": bags.tab,
        "Length limit maps": maps.tab,
        "Four species, one rule": species.tab,
        "Length-based SPR": length_based.tab,
    },
)
text.note(assumptions(today.scenario))
takeaway.offer()

scenario_sidebar()
