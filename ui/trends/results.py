"""What the Trends page shows under its answer."""

from functools import partial

import streamlit as st

from files.examples import Source
from files.surveys.survey_file import Where
from files.tables.questions import Unclear
from files.trends import yearly
from files.trends.reader import ROLES
from model.common import InputError
from views.lead import Lead
from views.trends import planning, summary
from views.trends.report import Report

from ..shell import chart, downloads, reading, sources, text
from ..shell.controls import section
from ..shell.sidebar.storage import file_stem
from .inputs import PAGE, opened


def charts(report: Report) -> None:
    main, *others = report.charts
    chart.show(main)
    for first in range(0, len(others), 2):
        chart.side_by_side(*others[first : first + 2])
    chart.table_with_download("changes", *summary.rows(report.study, report.units), data="simulated" * report.simulated)


def plan(report: Report) -> None:
    assert report.scenario
    answer, more = planning.when_we_will_know(report.scenario, report.plans, report.units)
    st.markdown(f"**{text.plain(answer)}** {text.plain(more)}")
    if report.plans:
        chart.table_with_download("plan", *planning.rows(report.plans, report.units))
        text.note(f"For the proposal in {report.scenario.name}. {planning.TABLE_NOTE}")


def length_unit() -> None:
    sources.correction(
        PAGE, "length unit", "Unit of length", "As read", ["mm", "cm", "in"], "Of the lengths in the file."
    )


def what_we_read(source: Source, where: Where) -> None:
    file = opened(source)
    roles = ROLES if file.content.survey else yearly.ROLES
    more = [length_unit] * ("mean_length" in file.content.roles)  # a fish's length has its unit in its own box
    reading.what_we_read(PAGE, file.outline, roles, more, file.content.account(where))


def ask(source: Source, where: Where) -> None:
    reading.ask_first(PAGE, [] if source.is_example else opened(source).content.questions(where))


def take_away(source: Source, report: Report) -> None:
    stem, made = f"{file_stem(source.name)}-trends", partial(report.as_file, source.label)
    with st.container(horizontal=True):
        downloads.button("Download the briefing", f"{stem}.html", partial(made, False), "description")
        downloads.button("Download the workbook", f"{stem}.xlsx", partial(made, True), "table")


def refused(source: Source, error: InputError) -> None:
    file = opened(source)
    if isinstance(file.outcome, InputError) or isinstance(error, Unclear):
        reading.refused("Trends", PAGE, source, file, error, ROLES, [length_unit])
        return
    text.lead("Trends", source.label, Lead("These surveys cannot answer that."))
    st.error(sources.refusal(error))
    section("What we read", lambda: what_we_read(source, {}))
