"""What does this much fishing do to the lake?"""

from ui.harvest import board, details
from ui.shell import quick, state, takeaway
from ui.shell.controls import section
from ui.shell.navigation import ensure_navigation
from ui.shell.sidebar import beyond_the_sliders, scenario_sidebar

ensure_navigation()
with quick.moves(beyond_the_sliders):
    board.show_board()
    section(
        "All the numbers, and reference points such as MSY",
        lambda: details.show_details(state.analysis(), state.units()),
    )
    takeaway.offer()
    scenario_sidebar()
