"""The Survey data page's tabs that set a sample beside another, or beside a model."""

from functools import partial
from typing import Any

import streamlit as st

from files.presets import presets, species_scenario
from model.common import InputError, NoFit, attempt, found
from model.figures import figure, percent
from model.parameters import declared, validated
from model.regulations.lbspr import LengthStock, selection_warnings, stock_like, with_mm
from model.scenario.scenario import Scenario
from model.survey.against_model import SAMPLED, against_model
from model.survey.catch_curves import usual_ages
from model.survey.comparisons import TwoGroups, species_mix
from model.survey.length_fit import fit_lengths
from views.cache import analysis_of
from views.survey import charts, summary, weight_groups

from ..shell import species, state, text
from ..shell.chart import table_with_download
from ..shell.controls import remembered, remembered_number
from ..shell.sources import show_charts
from .data import PAGE, Selection


def _groupings(chosen: Selection) -> list[str]:
    usable = [name for name in chosen.file.groups if len(chosen.file.to_compare(chosen.where, name)) > 1]
    return sorted(usable, key=lambda name: (name != "lake", name == "species"))


def _two_groups(chosen: Selection, column: str, names: tuple[str, str]) -> TwoGroups:
    work = partial(chosen.file.two_groups, chosen.where, column, names, chosen.survey)
    return state.memo(f"{PAGE}:groups", (chosen.survey, column, names), work)


def _weights(chosen: Selection, column: str) -> None:
    if "weight" not in chosen.file.roles:
        return
    work = partial(chosen.file.weights_among, chosen.where, column, chosen.survey)
    fit = attempt(lambda: state.memo(f"{PAGE}:weights", (chosen.survey, column), work))
    if isinstance(fit, NoFit):
        text.note(str(fit))
        return
    st.markdown(f"**Length and weight.** {text.plain(weight_groups.answer(fit))}")
    text.warn(fit.doubts)
    table_with_download("weight-by-group", *weight_groups.table(fit, state.units()), chosen.name)


def groups(chosen: Selection) -> None:
    columns, units = _groupings(chosen), state.units()
    if "lake" not in columns:
        text.note("To compare with another lake of your own, add its fish and a lake column.")
    if not columns:
        st.info(
            "To compare groups, the chosen fish must come from two, such as lakes, years or sources, named in a column."
        )
        return
    by, first, second = st.columns(3)
    column = by.selectbox(
        "Compare by", help="Any short column of the file.", **remembered(f"{PAGE}:by", columns[0], columns)
    )
    names = list(chosen.file.to_compare(chosen.where, column))
    own = next((name for name in chosen.where.get(column, ()) if name in names), names[0])
    by_fishing = column not in ("sex", "species")  # whose mortality differs by nature
    one_label = "The more fished group" if by_fishing else "One group"
    one = first.selectbox(one_label, help="Or either.", **remembered(f"{PAGE}:one:{column}", own, names))
    others = [name for name in names if name != one]
    other = second.selectbox(
        "The other group", help="Unfished, if one is.", **remembered(f"{PAGE}:other:{column}", others[0], others)
    )
    pair = _two_groups(chosen, column, (one, other))
    drawn = charts.group_ages(pair), charts.group_lengths(pair, chosen.survey.width, units)
    show_charts(chosen.source, *(drawn if by_fishing else map(charts.not_by_fishing, drawn)))
    text.table(summary.HEADER, summary.comparison_rows(pair, by_fishing), numbers=(1, 2))
    for name, fit in zip(pair.names, pair.z, strict=True):
        if isinstance(fit, NoFit) and not isinstance(pair.caught, NoFit):
            st.info(text.plain(f"{name}: {fit}"))
    text.note(
        "Overlap is 100% for groups that are alike."
        + " The difference in Z is F only if the lakes are otherwise alike." * by_fishing
    )
    _weights(chosen, column)
    if mix := found(attempt(lambda: species_mix(*chosen.file.for_species_mix(chosen.where, column, pair.names)))):
        show_charts(chosen.source, charts.species_mix(mix, one))
        text.note(summary.mix_in_words(mix))


def _scenario_for(chosen: Selection) -> Scenario | None:
    """The open scenario if it is of these fish, or else their species' typical lake; None where there is neither."""
    now, kind = state.scenario(), chosen.species
    same = species.agrees(PAGE, chosen.written)
    a_study = any(now == each.scenario for each in presets().values())  # of another lake, even if of this species
    if chosen.source.simulated or (same and not (a_study and kind and kind.has_life_history)):
        return now
    return species_scenario(kind.key) if kind and kind.has_life_history else None


def model(chosen: Selection) -> None:
    survey, scenario, caught = chosen.survey, _scenario_for(chosen), chosen.survey.caught
    if isinstance(caught, NoFit):
        raise NoFit(str(caught))
    if scenario is None:
        raise NoFit(
            f"The open scenario, {state.scenario().name}, is not known to be of these fish. Choose their species in "
            "the sidebar; if it is not listed, also open “Another species” on the Harvest page."
        )
    analysis = analysis_of(scenario)
    sampled = st.selectbox(
        "The sample was taken from",
        format_func=SAMPLED.__getitem__,
        help="The same fish are then counted in the model.",
        width=300,
        **remembered(f"{PAGE}:sampled", "fish_by_age", list(SAMPLED)),
    )
    fit = against_model(caught, analysis, (survey.picked_ages or usual_ages(caught))[0], sampled)
    st.markdown(text.plain(f"The model is {analysis.scenario.name}. {summary.model_in_words(fit, analysis)}"))
    own = scenario.estimates or scenario.assessed or chosen.source.is_example
    text.warn([*fit.doubts, *([] if own else ["The model holds no estimates from your data yet, so this F is rough."])])
    show_charts(chosen.source, charts.against_model(fit))


def length_based(chosen: Selection) -> None:
    survey, units, scenario = chosen.survey, state.units(), _scenario_for(chosen)
    natural = scenario.mortality.natural if scenario else None
    start: dict[str, Any] = dict(stock_like(scenario, natural)) if scenario and natural else {}
    origins = [scenario.name if scenario else "you"] * 3
    if growth := found(survey.growth):
        start |= {"linf": round(growth.linf, 1), "mk": natural and natural / growth.k}
        origins[0] = "this sample"
    if ogive := found(survey.maturity["length"]):
        start |= {"l50": round(ogive.half.estimate, 1), "l95": round(ogive.nearly_all.estimate, 1)}
        origins[1] = "this sample"
    start["mk"] = start.get("mk") and round(start["mk"], 3)
    for column, name in zip(st.columns(4), ("linf", "mk", "l50", "l95"), strict=True):
        with column:
            parameter = declared(LengthStock)[name].in_unit("" if name == "mk" else "mm")
            start[name] = remembered_number(f"{PAGE}:lbspr:{name}", parameter, start.get(name), "needed")
    if None in (start[name] for name in ("linf", "mk", "l50", "l95")):
        raise NoFit("Choose the species in the sidebar, or fill the empty boxes. Nothing is taken from another fish.")
    text.note("Until you type your own, growth is from {}; maturity from {}; and M from {}.".format(*origins))
    measured = survey.sample.having("length")
    try:
        stock = validated(LengthStock, start)
        work = partial(fit_lengths, stock, survey.sample.length[measured], survey.sample.count[measured], survey.width)
        fit = state.memo(f"{PAGE}:lbspr", (survey, stock), work)
    except InputError as error:
        raise InputError(with_mm(str(error))) from None
    st.markdown(
        f"From lengths alone, egg output (SPR) is **{percent(fit.spr.estimate)}**, with fishing at "
        f"{figure(fit.fm.estimate, 2)} times natural mortality. The intervals take the four values above as exact."
    )
    text.warn([*fit.doubts, *(units.reword(with_mm(each)) for each in selection_warnings(stock, fit.sl95.estimate))])
    show_charts(chosen.source, charts.length_fit(fit, units))
    text.table(summary.HEADER, summary.length_fit_rows(fit, units.size("mm"), f" ({units.name('mm')})"), numbers=(1, 2))
