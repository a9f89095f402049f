"""The Meeting picture as one file that moves with no server."""

import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, Template

from model.figures import Units
from model.messages import for_paper
from model.scenario.scenario import Scenario

from ..briefing.page import made_by
from ..cache import analysis_of
from ..harvest.summary import subject
from .levers import FINENESS, levers_of
from .lineup import Lineup
from .picture import Room, source

LARGEST = 2_000_000  # bytes
_MOST_FRAMES = 2600  # about as many as fit
_MOST_CELLS = 1_000_000  # frames × growth groups × ages: a few seconds' work


@cache
def _template() -> Template:
    environment = Environment(autoescape=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
    return environment.from_string((Path(__file__).parent / "saved.html").read_text(encoding="utf-8"))


def _of_the_slider(*names: str) -> str:
    return "".join((Path(__file__).parents[1] / "drag" / name).read_text(encoding="utf-8") for name in names)


def meeting_html(scenario: Scenario, units: Units, lineup: Lineup, question: str = "") -> bytes:
    """In the finest steps that fit."""
    today = analysis_of(scenario)
    most = min(_MOST_FRAMES, _MOST_CELLS / today.population.life.length.size)
    fitting = [each for each in FINENESS if levers_of(today, lineup.moving.fishery, units, each).count <= most]
    for fineness in fitting or FINENESS[-1:]:
        room = Room(scenario, units, lineup, fineness)
        page = _template().render(
            title=question.strip()[:300] or subject(scenario),
            data=room.picture(),
            notes=list(map(for_paper, room.notes(room.levers.own))),
            made=f"{subject(scenario)}. Made by {made_by()}.",
            html=source("html"),
            css=_of_the_slider("slider.css") + source("css"),
            js=_of_the_slider("slider.js", "stops.js") + re.sub(r"(?m)^import .*$", "", source("js")),
        )
        if len(content := page.encode(errors="replace")) <= LARGEST:
            break
    return content
