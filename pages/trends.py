"""Is the lake changing, and did the rule work?"""

from model.common import InputError
from ui.shell import sources, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from ui.trends import inputs, results
from views.reading import TITLE
from views.trends import summary

ensure_navigation()
source = inputs.sidebar()
try:
    report, where = inputs.report(source)
except InputError as error:
    results.refused(source, error)
else:
    sources.lead("Trends", source.label, source, report.lead)
    results.ask(source, where)
    text.show_headlines(summary.headlines(report.study, report.units))
    tabs(
        inputs.PAGE,
        {
            "Through the years": lambda: results.charts(report),
            "When will we know?": lambda: results.plan(report),
            TITLE: lambda: results.what_we_read(source, where),
        },
    )
    results.take_away(source, report)
