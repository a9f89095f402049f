"""The briefing as one HTML file, with Plotly and the scenario inside it."""

from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

from jinja2 import Environment, Template

from files.links import to_link
from files.scenarios import to_document
from model import VERSION
from model.figures import Units
from model.messages import for_paper
from model.scenario.scenario import Scenario

from ..provenance import placeholders
from ..spec import plotly_script
from .front import question_for
from .section import Section

MODELLED = "Model results, not counts"


@cache
def _template() -> Template:
    source = (Path(__file__).parent / "briefing.html").read_text(encoding="utf-8")
    return Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True, finalize=for_paper).from_string(source)


def made_by() -> str:
    return f"Yearclass {VERSION}, {date.today():%Y-%m-%d}"


def _said_once(sections: list[Section]) -> list[Section]:
    """Without the notes that an earlier section has given, nor a second page's repeat of the answer."""
    said, found = {sections[0].lead}, sections[:1]
    for each in sections[1:]:
        notes = [note for note in each.notes if note and note not in said]
        found.append(replace(each, lead="" if each.lead in said else each.lead, notes=notes))
        said |= {*each.warnings, *each.rests_on, *notes}
    return found


def briefing_html(
    subject: Scenario | str,
    question: str,
    sections: list[Section],
    units: Units,
    basis: str = MODELLED,
) -> bytes:
    """`subject` is the scenario, or the name of a region, which has no one scenario."""
    if isinstance(subject, Scenario):
        question = question.strip() or question_for(subject, units)
    return (
        _template()
        .render(
            name=subject if isinstance(subject, str) else subject.name,
            question=question,
            placeholders=[] if isinstance(subject, str) else placeholders(subject),
            basis=basis,
            sections=_said_once(sections),
            link="" if isinstance(subject, str) else to_link(to_document(subject)),
            units="us" if units.us else "metric",
            made_by=made_by(),
            figures=[chart.figure for section in sections for chart in section.charts],
            plotly=plotly_script().read_text(encoding="utf-8").replace("</script", "<\\/script"),
        )
        .encode(errors="replace")
    )
