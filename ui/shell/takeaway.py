"""The buttons for the briefing and the workbook."""

from collections.abc import Callable

import streamlit as st

from views.briefing.content import QUESTION, sections
from views.briefing.section import Section

from . import downloads, state, text
from .controls import remembered, section
from .sidebar.storage import file_stem


def offer() -> None:
    section("Take it away: a briefing, or an Excel workbook", _buttons)


def include(name: str, extra: Callable[[], Section]) -> None:
    """A switch that puts this page's results, as they now stand, into the briefing."""
    extras = state.session().extras
    if st.toggle("Put these results into the briefing", **remembered(f"brief:{name}", False)):
        extras[name] = extra
    else:
        extras.pop(name, None)


def _buttons() -> None:
    from views.briefing.page import briefing_html
    from views.briefing.workbook import workbook

    today, units, extras = state.analysis(), state.units(), [extra() for extra in state.session().extras.values()]
    question = st.text_input(
        "The question that it answers",
        max_chars=300,
        placeholder=QUESTION,
        help="Its heading.",
        **remembered("question", ""),
    )
    stem = file_stem(today.scenario.name)

    buttons, waiting = st.container(horizontal=True), st.empty()

    def content() -> list[Section]:
        with waiting, st.spinner("Writing it…"):
            return sections(today, units, extras)

    with buttons:
        downloads.button(
            "Download the briefing",
            f"{stem}-briefing.html",
            lambda: briefing_html(today.scenario, question, content(), units),
            "description",
            type="primary",
        )
        downloads.button("Download the workbook", f"{stem}.xlsx", lambda: workbook(today, units, content()), "table")
    added = "".join(f" It includes: {extra.title}." for extra in extras)
    text.note(
        "The briefing is one file that opens without the internet and prints on two or three pages. It "
        "names the best rule for your goals and compares the rules that you have pinned, and loading it "
        f"here restores the scenario.{added} To save one chart, point at it."
    )
