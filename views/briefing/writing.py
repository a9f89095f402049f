"""A briefing or a workbook of results that have no scenario behind them, such as a region's."""

from model.figures import Units

from .page import MODELLED, briefing_html
from .section import Section
from .workbook import sections_workbook


def as_file(
    name: str, question: str, sections: list[Section], units: Units, is_workbook: bool, basis: str = MODELLED
) -> bytes:
    if is_workbook:
        return sections_workbook(name, sections)
    return briefing_html(name[:200], question, sections, units, basis)
