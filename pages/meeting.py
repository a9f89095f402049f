"""The same answer, for a room."""

from ui.meeting import lakes, sharing
from ui.shell import state, text
from ui.shell.controls import section
from ui.shell.navigation import ensure_navigation
from views.harvest import verdict
from views.harvest.summary import subject
from views.provenance import placeholders

ensure_navigation()
today, units = state.analysis(), state.units()

text.title("Meeting", subject(today.scenario))
lakes.show(today, units)
section("Open this on your own phone", sharing.show)
if cautions := verdict.standing_cautions(today) + placeholders(today.scenario):
    text.note(" ".join(map(units.reword, cautions)))
section("Units, and the numbers behind the picture", lambda: lakes.details(today, units))
