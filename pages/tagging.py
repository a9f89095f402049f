"""How many survive, and is the population shrinking?"""

from functools import partial

from model.common import InputError, NoFit
from ui.shell import sources, takeaway, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from ui.tagging import data
from ui.tagging import tabs as content
from views.briefing.tagging import tagging_section
from views.tagging import summary

ensure_navigation()
source = data.sidebar()
try:
    results = data.results(source)
except InputError as error:
    sources.unreadable("Tagging", source, error)
else:
    trends, shown, warnings = results.trends, results.shown, content.warnings(results)
    text.lead("Tagging", source.label, str(trends) if isinstance(trends, NoFit) else summary.answer(trends))
    text.show_headlines(summary.headlines(shown) if shown else [])
    sources.show_notes(source, warnings + (results.file.notes if results.file and not source.is_example else []))
    tabs(
        "tagging",
        {
            "Survival and trend": partial(content.trend, results),
            "Models and fit": partial(content.models, results),
            "Movement": partial(content.movement, results),
            "Abundance": partial(content.abundance, results),
            "Tag returns": content.exploitation,
            "Use in the model": partial(content.use, results),
        },
    )
    if shown and not isinstance(trends, NoFit):
        takeaway.include("tagging", partial(tagging_section, source, trends, shown, warnings))
    takeaway.offer()
