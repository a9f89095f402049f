"""What does this much fishing do to the lake?"""

from ui.harvest import board, details, welcome
from ui.shell import sidebar, state, takeaway
from ui.shell.controls import section
from ui.shell.navigation import ensure_navigation

ensure_navigation()
welcome.show()
board.show_board()
section(
    "All the numbers, and reference points such as MSY", lambda: details.show_details(state.analysis(), state.units())
)
takeaway.offer()
sidebar.for_harvest()
