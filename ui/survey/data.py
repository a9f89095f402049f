"""The Survey data page's sidebar, and the fish that it selects."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import streamlit as st

from files.examples import SURVEY_EXAMPLES, Source, template
from files.opening import Opened, open_survey
from files.species import Species, written_as
from files.surveys.columns import ROLES
from files.surveys.survey_file import GROUPINGS, SurveyFile
from files.tables.roles import Choices
from files.tables.table import some
from model.common import InputError
from model.figures import US
from model.parameters import Parameter
from model.survey.survey import Survey

from ..shell import sources, species, state, text
from ..shell.controls import remembered, remembered_number, section
from ..shell.sidebar.storage import units_switch

PAGE = "survey"
_ALL = "\0all"
_TEMPLATE = template("lake", "year", "species", "length_mm", "weight_g", "age", "sex", "maturity", "eggs", "effort")
_BIN = Parameter("Width of length bins", "For the age-length key and the charts.", 0.5, 1000, "mm", step=5)
_STANDS_IN = {"Simulated sucker": "White Sucker", "Simulated perch": "Yellow Perch"}
_LABELS = {"species": "Species", "lake": "Lake", "year": "Year", "sex": "Sex", "gear": "Gear"}


@dataclass(frozen=True)
class Selection:
    source: Source
    file: SurveyFile
    where: dict[str, list[str]]
    survey: Survey
    notes: list[str]

    @cached_property
    def written(self) -> str:
        """What the file calls these fish."""
        return _written(self.source, self.file, self.where)

    @property
    def species(self) -> Species | None:
        return species.chosen(PAGE, self.written)

    @property
    def name(self) -> str:
        chosen = ", ".join(values[0] for values in self.where.values() if len(values) == 1)
        whole = f"{chosen} ({self.source.name})" if chosen and not self.source.simulated else chosen or self.source.name
        return replace(self.source, name=whole).label


def _written(source: Source, file: SurveyFile, where: dict[str, list[str]]) -> str:
    written = written_as(file.species_in(where), source.name)
    return _STANDS_IN.get(written, written) if source.simulated else written


def opened(source: Source) -> Opened[SurveyFile]:
    return sources.opened(PAGE, source, open_survey, choices(source))


def choices(source: Source) -> Choices:
    """Where the file names no species, the one that the user picked helps to judge its units."""
    picked = None if source.is_example else species.chosen(PAGE, written_as((), source.name))
    return replace(sources.choices(PAGE, ROLES), species=picked.key if picked else None)


def _filters(file: SurveyFile) -> dict[str, tuple[list[str], str]]:
    """For each grouping with a choice in it: its options, and the one in force."""
    filters, keep = {}, file.sample.has_data
    for name, labels in file.groups.items():
        present = labels.only(keep)
        if len(present.names) < 2:
            continue
        commonest = present.names[int(np.bincount(present.codes + 1, file.sample.count[keep])[1:].argmax())]
        # One species and one lake are the usual question, unless the places are many stations.
        default = commonest if name == "species" else _ALL
        default = present.names[0] if name == "lake" and len(present.names) <= 12 else default
        options = [_ALL, *present.names]
        choice = state.session().inputs.get(f"{PAGE}:only:{name}", default)
        filters[name] = options, choice if choice in options else default
        keep = keep if filters[name][1] == _ALL else keep & labels.are(filters[name][1])
    return filters


def selection(source: Source) -> Selection:
    """Raises InputError where the file cannot be used."""
    file, inputs = opened(source).content, state.session().inputs
    where = {
        name: options[1:] if choice == _ALL else [choice]
        for name, (options, choice) in _filters(file).items()
        if choice != _ALL or name == "species"
    }
    settings = inputs.get(f"{PAGE}:bin"), inputs.get(f"{PAGE}:ages"), inputs.get(f"{PAGE}:drop", False)

    def select() -> Selection:
        sample, notes = file.chosen(where)
        names = file.groups["species"].names if len(where.get("species", ())) == 1 else ()
        if others := [name for name in names if name != where["species"][0]]:
            notes.insert(
                0, f"Showing {where['species'][0]}. The file also holds {some(others)}: pick one in the sidebar."
            )
        return Selection(source, file, where, Survey(sample, *settings), notes)

    return sources.kept(PAGE, "selection", source, (choices(source), where, settings), select)


def current() -> Selection:
    return selection(sources.current(PAGE, SURVEY_EXAMPLES))


def sidebar() -> Source:
    with st.sidebar:
        source = sources.picker(PAGE, SURVEY_EXAMPLES, "measured fish", _TEMPLATE)
        file = opened(source).outcome
        if not isinstance(file, InputError):
            _follow_inches(file)
            filters = _filters(file)
            _pick({name: each for name, each in filters.items() if name in GROUPINGS})
            with suppress(InputError):  # the page says why
                species.picker(PAGE, selection(source).written)
            section("Doubtful fish, bins and other rows", partial(_more, filters))
        units_switch()
    return source


def _follow_inches(file: SurveyFile) -> None:
    """Someone who measures in inches wants to read inches. Once for each file, so that they can switch back."""
    now = state.session()
    if file.units.get("length") == "in" and not now.inputs.get(f"{PAGE}:followed inches"):
        now.inputs[f"{PAGE}:followed inches"] = True
        if not now.units.us:
            now.units = US
            st.toast("Your file is in inches, so every page now shows inches and pounds.")


def _pick(filters: dict[str, tuple[list[str], str]]) -> None:
    for name, (options, choice) in filters.items():
        st.selectbox(
            _LABELS.get(name) or f"Column: {text.plain(name)}",
            format_func=lambda option: "All together" if option == _ALL else option,
            help="Which rows of the file to analyse.",
            **remembered(f"{PAGE}:only:{name}", choice, options),
        )


def _more(filters: dict[str, tuple[list[str], str]]) -> None:
    help = "Fish far from the others in length, in weight for their length, or in length for their age."
    st.toggle("Drop doubtful fish", help=help, **remembered(f"{PAGE}:drop", False))
    remembered_number(f"{PAGE}:bin", _BIN, None, "automatic")
    _pick({name: each for name, each in filters.items() if name not in GROUPINGS})
