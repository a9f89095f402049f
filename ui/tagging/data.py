"""The Tagging page's sidebar, and the study that it selects."""

from calendar import month_name
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from files.examples import KLAMATH, TAGGING_EXAMPLES, Source, klamath_trends, template
from files.numbers import typed_counts
from files.opening import Opened, open_tags
from files.tables.roles import Choices
from files.tags.logs import Calendar
from files.tags.reader import ROLES, Layout, TagFile
from model.common import InputError, NoFit, attempt
from model.parameters import Parameter
from model.tagging.analysis import Tagging
from model.tagging.trend import Trend

from ..shell import sources, state
from ..shell.controls import progress_bar, remembered, remembered_number, section

PAGE = "tagging"
_C_HAT = Parameter(
    "Overdispersion, ĉ",
    "How much more the fish vary than the model allows. It widens every interval.",
    1,
    100,
    step=0.1,
)
_ORDERS = {None: "As the dates show", False: "Month first: 4/19/2015", True: "Day first: 19/4/2015"}


@dataclass(frozen=True)
class Results:
    source: Source
    trends: list[Trend] | NoFit
    file: TagFile | None = None  # None for published estimates, which come without histories
    tagging: Tagging | None = None
    c_hat: float | None = None

    @property
    def shown(self) -> Trend | None:
        """The group whose numbers lead the page."""
        if isinstance(self.trends, NoFit):
            return None
        return next((each for each in self.trends if each.group == setting("shown")), self.trends[0])


def setting(name: str, default: Any = None) -> Any:
    return state.session().inputs.get(f"{PAGE}:{name}", default)


def _said() -> tuple[Choices, Layout]:
    intervals, groups = setting("intervals", "").strip(), setting("groups", "").strip()
    calendar = Calendar(setting("by month", False), setting("first month", 1), setting("day first"))
    layout = Layout(calendar, typed_counts(intervals) if intervals else (), groups.split(",") if groups else ())
    return sources.choices(PAGE, ROLES), layout


def _opened(source: Source) -> Opened[TagFile]:
    try:
        return sources.opened(PAGE, source, open_tags, *_said())
    except InputError as error:
        return Opened(None, error)


def _is_published(source: Source) -> bool:
    return source.is_example and source.name in KLAMATH


def results(source: Source) -> Results:
    """Raises InputError where the file or a setting cannot be used."""
    if _is_published(source):
        return Results(source, klamath_trends(source.name))
    file, c_hat = _opened(source).content, setting("c-hat")
    formulas = setting("phi", "").strip(), setting("p", "").strip()
    tagging = sources.kept(PAGE, "models", source, (_said(), formulas), lambda: Tagging(file.study, *formulas))
    with progress_bar("Fitting the models") as progress:
        trends = attempt(lambda: tagging.trends(c_hat, progress))
    return Results(source, trends, file, tagging, c_hat)


def sidebar() -> Source:
    with st.sidebar:
        source = sources.picker(
            PAGE, TAGGING_EXAMPLES, "tags, or a MARK .inp file", template("tag", "date", "sex", "place", "kind")
        )
        if not _is_published(source):
            opened = _opened(source)
            sources.table_controls(PAGE, opened, ROLES)
            section("Occasions and groups", partial(_occasions, opened.outline is None))
            section("Your own model, and ĉ", _model)
    return source


def _occasions(is_inp: bool) -> None:
    if is_inp:
        help = "One for each column of frequencies, with commas between. Female:old gives a second grouping."
        st.text_input(
            "Names of the groups", help=help, placeholder="as in the file", **remembered(f"{PAGE}:groups", "")
        )
    else:
        st.toggle(
            "Each month is an occasion",
            help="For a log of dates. Otherwise each year is.",
            **remembered(f"{PAGE}:by month", False),
        )
        months = remembered(f"{PAGE}:first month", 1, range(1, 13))
        st.selectbox(
            "A year's season starts in",
            format_func=month_name.__getitem__,
            help="For a season that spans New Year.",
            **months,
        )
        st.selectbox(
            "Order of dates",
            format_func=_ORDERS.__getitem__,
            help="Needed only if unclear.",
            **remembered(f"{PAGE}:day first", None, list(_ORDERS)),
        )
    help = "One fewer than the occasions, with spaces between, such as 1 1 0.5 2."
    st.text_input(
        "Years between occasions", help=help, placeholder="as in the file, or 1", **remembered(f"{PAGE}:intervals", "")
    )


def _model() -> None:
    help = (
        "1, or time, trend, group, second and place, joined by + or *. With both boxes empty, a set of models "
        "is averaged."
    )
    st.text_input("Survival depends on", help=help, placeholder="such as group*time", **remembered(f"{PAGE}:phi", ""))
    st.text_input("Detection depends on", help=help, placeholder="such as time", **remembered(f"{PAGE}:p", ""))
    remembered_number(f"{PAGE}:c-hat", _C_HAT, None, "estimated from the fit tests")
