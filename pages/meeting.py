"""The same answer, for a room."""

from ui.meeting import lakes, sharing
from ui.shell.controls import section
from ui.shell.navigation import ensure_navigation

ensure_navigation()

lakes.show()
section("Open this on your own phone", sharing.show)
section("Units, and the numbers behind the picture", lakes.details)
