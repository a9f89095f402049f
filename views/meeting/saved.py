"""The Meeting picture as one file that moves with no server."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, Template

from model.figures import Units
from model.scenario.scenario import Scenario

from ..briefing.page import made_by
from ..harvest.summary import subject
from .picture import room_of, source
from .proposals import FINENESS, Proposal

LARGEST = 2_000_000  # bytes
_MOST_FRAMES = 2600  # about as many as fit
_MOST_CELLS = 1_000_000  # frames × growth groups × ages: a few seconds' work


@cache
def _template() -> Template:
    environment = Environment(autoescape=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
    return environment.from_string((Path(__file__).parent / "saved.html").read_text(encoding="utf-8"))


def meeting_html(scenario: Scenario, units: Units, proposals: Sequence[Proposal], question: str = "") -> bytes:
    """In the finest steps that fit."""
    room = room_of(scenario, units)
    most = min(_MOST_FRAMES, _MOST_CELLS / room.cells)
    fitting = [each for each in FINENESS if sum(room.levers(proposal, each).count for proposal in proposals) <= most]
    for fineness in fitting or FINENESS[-1:]:
        page = _template().render(
            title=question.strip()[:300] or subject(scenario),
            data=room.picture([room.proposal(each, fineness) for each in proposals]),
            notes=[*room.notes(proposals), f"{subject(scenario)}. Made by {made_by()}."],
            **{ending: source(ending) for ending in ("html", "css", "js")},
        )
        if len(content := page.encode(errors="replace")) <= LARGEST:
            break
    return content
