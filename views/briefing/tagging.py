"""The briefing's section on tagging."""

from files.examples import Source
from model.common import NoFit
from model.tagging.trend import Trend

from ..spec import marked
from ..tagging import charts, summary
from .section import Section


def tagging_section(
    source: Source, title: str, trends: list[Trend], shown: Trend, warnings: list[str], corrected: bool = False
) -> Section:
    drawn = [
        marked(chart, source.simulated)
        for chart in (charts.survival(trends, corrected), charts.change(trends))
        if not isinstance(chart, NoFit)
    ]
    return Section(
        f"Tagging: {title}",
        summary.answer(trends),
        summary.emigration(corrected),
        warnings,
        summary.headlines(shown, corrected),
        charts=drawn,
        notes=[source.about or "From the user's tagging file, which this briefing does not hold."],
    )
