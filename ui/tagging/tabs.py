"""The Tagging page's results."""

from typing import Any

import streamlit as st

from model.common import NoFit
from model.figures import figure
from model.parameters import AnyTable, declared, validated
from model.statistics import Estimate
from model.tagging.abundance import FEW_RECAPTURES, Recaptures, jolly_seber
from model.tagging.analysis import Tagging
from model.tagging.returns import Returns, exploitation_from
from model.tagging.updates import fishing_update, size_update
from views.headline import Rows
from views.tagging import charts, summary

from ..shell import state, text
from ..shell.chart import table_with_download
from ..shell.controls import progress_bar, remembered, remembered_number, section
from ..shell.sources import show_charts
from ..shell.updates import offer, split_mortality
from .data import PAGE, Results

# Spotted Sucker at the 2019 gigging tournaments (Zentner et al. 2023).
_RETURNS = {"tagged": 372, "returned": 11, "retention": 0.83}
_RECAPTURES = {"marked": 50, "examined": 40}


def _fitted(results: Results) -> Tagging:
    if results.tagging is None:
        raise NoFit(
            "The report gives its estimates, not its histories. Pick a simulated example, or add your own file."
        )
    return results.tagging


def _table(results: Results, name: str, table: Rows) -> None:
    table_with_download(name, *table, results.source.label)


def warnings(results: Results) -> list[str]:
    if results.tagging is None or isinstance(results.trends, NoFit):
        return []
    return summary.fit_warnings(results.tagging, results.tagging.survival(results.c_hat))


def trend(results: Results) -> None:
    trends = results.trends
    if isinstance(trends, NoFit):
        raise NoFit(str(trends))
    show_charts(results.source, charts.survival(trends), charts.change(trends))
    if len(names := [each.group for each in trends]) > 1:
        st.selectbox(
            "Group in the headline numbers",
            help="Also the one that goes into the model.",
            width=300,
            **remembered(f"{PAGE}:shown", names[0], names),
        )
    physical = results.file and results.file.study.physical is None
    text.note(
        f"{summary.EMIGRATION} Years that cannot be estimated are left out. {summary.ALL_PHYSICAL * bool(physical)}"
    )
    section("Every estimate", lambda: _table(results, "trend", summary.trend_table(trends)))


def models(results: Results) -> None:
    tagging = _fitted(results)
    with progress_bar("Fitting the models") as progress:
        ranking = tagging.main(results.c_hat, progress)
    rates = {"survival": summary.listing(ranking, "phi"), "detection": summary.listing(ranking, "p")}
    averaged = (
        f"{len(ranking.fits)} models were averaged by their weights"
        if len(ranking.fits) > 1
        else "One model was fitted"
    )
    st.markdown(text.plain(f"{averaged}, with ĉ = {ranking.c_hat:.2f}. The best is {ranking.fits[0].name}."))
    for note in summary.marked_rates(rates):
        text.note(note)
    _table(results, "fit-tests", summary.goodness_table(tagging.goodness))
    _table(results, "models", summary.model_table(ranking))
    section(
        "Survival",
        lambda: _table(results, "survival-estimates", summary.rate_table("Yearly survival", rates["survival"])),
    )
    section("Detection", lambda: _table(results, "detection", summary.rate_table("Detection", rates["detection"])))
    section(
        "Models of seniority",
        lambda: _table(results, "seniority-models", summary.model_table(tagging.seniority(results.c_hat), "γ")),
    )


def movement(results: Results) -> None:
    tagging = _fitted(results)
    if not tagging.has_places:
        raise NoFit("Movement needs places: letters in the histories, or a column of places in a log.")
    with progress_bar("Fitting the movement models") as progress:
        ranking = tagging.main(results.c_hat, progress)
    show_charts(results.source, charts.movement(ranking))
    _table(results, "movements", summary.movement_table(ranking))
    text.note("The chance of each move is taken to be the same for every interval and group.")


def _typed(table: type[AnyTable], example: dict[str, Any], across: int) -> AnyTable:
    values, columns = {}, st.columns(across)
    for place, (name, parameter) in enumerate(declared(table).items()):
        with columns[place % across]:
            start = example.get(name, table.model_fields[name].default)
            values[name] = remembered_number(f"{table.__name__}:{name}", parameter, start)
    return validated(table, values)


def abundance(results: Results) -> None:
    if results.file:
        sizes = jolly_seber(results.file.study.captures)
        show_charts(results.source, charts.abundance(sizes))
        missing = "; ".join(f"{name}, as {why}" for name, why in sizes.items() if isinstance(why, NoFit))
        text.note(
            f"From physical captures, all groups together. No estimate for {missing}. Under "
            f"{FEW_RECAPTURES} recaptures, it is rough."
        )
    st.subheader("A lower bound, from few or no recaptures", anchor=False)
    counts = _typed(Recaptures, _RECAPTURES, 3)
    header, rows = summary.bound_table(counts)
    text.table(header, rows, numbers=(1, 2))
    text.note(
        "The boxes start at made-up numbers: type your own. Tagged and untagged fish must be equally easy to catch."
    )


def _returns() -> tuple[Estimate, str]:
    counts = _typed(Returns, _RETURNS, 4)
    is_example = counts == Returns.model_validate(_RETURNS)
    if is_example:
        text.note(
            "The boxes start at Spotted Sucker in the 2019 gigging tournaments (Zentner et al. 2023). Type your own."
        )
    share = exploitation_from(counts)
    st.markdown(
        f"**{summary.exploitation_in_words(share)}** A correction left at 100% makes this too low if it is not."
    )
    return share, "the Spotted Sucker example" if is_example else f"{counts.tagged:,} tagged fish"


def exploitation() -> None:
    _returns()


def use(results: Results) -> None:
    ways, name, shown = ["Survival", "Share caught, from tag returns", "Abundance"], results.source.label, results.shown
    way = st.radio(
        "Send to the scenario", horizontal=True, help="One at a time.", **remembered(f"{PAGE}:send", ways[0], ways)
    )
    if way == ways[0]:
        if shown is None or shown.z is None or shown.z.estimate < 0.002:
            raise NoFit("There is no usable estimate of survival to send.")
        st.warning(f"{summary.EMIGRATION} Emigration would be taken for deaths.")
        updates = split_mortality(PAGE, shown.z, f"Mean apparent survival of {shown.group} in {name}", {})
    elif way == ways[1]:
        share, name = _returns()
        updates = [fishing_update(state.scenario(), share, name)]
    else:
        known = {
            key: size
            for key, size in jolly_seber(_fitted(results).study.captures).items()
            if isinstance(size, Estimate)
        }
        if not known:
            raise NoFit("No occasion has an estimate of abundance to send.")
        left, right = st.columns(2, vertical_alignment="bottom")
        choice = remembered(f"{PAGE}:occasion", list(known)[-1], list(known))
        occasion = left.selectbox(
            "Spawners on",
            format_func=lambda key: f"{key}: {figure(known[key].estimate)}",
            help="The tagged fish are taken to be spawners.",
            **choice,
        )
        fished = right.toggle("The lake was then fished under today's rule", **remembered(f"{PAGE}:fished", True))
        updates = [size_update(state.analysis(), known[occasion], fished, f"{occasion} in {name}")]
    lake = state.scenario().name
    offer(
        updates,
        name,
        lake
        if "simulated" in lake.lower() or not results.source.simulated or way == ways[1]
        else f"{lake}, with simulated tags",
    )
