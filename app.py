"""Yearclass. Start it with `yearclass`, or with `streamlit run app.py`."""

from ui.shell.navigation import run_current_page

run_current_page()
