"""The rule finder: goals in, the best rules out. Its answer also leads the page."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

import streamlit as st

from model.figures import Units, figure, in_100, percent
from model.harvest.analysis import Analysis
from model.regulations.finder import Search, goals_of
from model.regulations.rules import as_rule
from model.scenario.goals import GOALS, KINDS
from views.cache import search_of
from views.headline import Headline
from views.regulations import charts
from views.regulations.finder import costliest_goal, what_blocks
from views.regulations.rules import in_words, sentence

from ..shell import state, text
from ..shell.chart import show
from ..shell.controls import SCENARIO, bound, number_box, progress_bar
from . import actions


def _entered() -> dict[str, Any]:
    """The goals as last entered, even if they were refused."""
    return state.session().pending.get("goals") or goals_of(state.analysis()).model_dump()


def _set_goal(name: str, value: object) -> None:
    state.edit({"goals": _entered() | {name: value}})


def _allow(kind: str, allowed: bool) -> None:
    _set_goal("allow", [each for each in KINDS if (allowed if each == kind else each in _entered()["allow"])])


def current_search() -> tuple[Search, str]:
    with progress_bar("Following the best rules through random futures") as progress:
        return search_of(state.scenario(), state.units(), progress)


def headlines(result: Search, today: Analysis, units: Units) -> list[Headline]:
    """The best rule against today's; today's alone where no rule qualifies."""

    def values(analysis: Analysis) -> tuple[str, ...]:
        lake = analysis.fished
        return (
            units.quantity(float(lake.yield_kg), "kg"),
            percent(float(analysis.state.spr)),
            percent(float(lake.share_old)) if lake.spawners else "none",
            units.quantity(float(lake.mean_length_harvested_mm), "mm") if lake.catch else "none",
        )

    labels = (
        "Lasting catch",
        "Egg output (SPR)",
        f"Share aged {today.population.life.old_age}+",
        "Mean length kept",
    )
    helps = ("The sustained yield.", *(GOALS[name].help for name in ("spr", "share_old", "mean_length_mm")))
    shown = values(result.best[0].analysis if result.best else today)
    against = [f"Today's rule: {value}" if result.best else "Under today's rule" for value in values(today)]
    named = [f"Best rule: {label[0].lower()}{label[1:]}" if result.best else label for label in labels]
    return [Headline(*each) for each in zip(named, shown, against, helps, strict=True)]


def tab(result: Search) -> None:
    today, units = state.analysis(), state.units()
    with st.container(border=True):
        _controls()
        if cost := costliest_goal(result, units):
            text.note(cost)
    left, right = st.columns([5, 6], gap="medium")
    with left:
        _shortlist(result, today, units)
    with right:
        show(charts.frontier(result, today, units))
    found = result.candidates
    steps = f"Limits were tried every {units.quantity(found.step_mm, 'mm')}"
    if found.pair_step_mm != found.step_mm:
        steps += f", and windows and slots every {units.quantity(found.pair_step_mm, 'mm')}"
    stepwise = today.scenario.growth.cv == 0 and not today.fishing.year_round
    text.note(
        f"{steps}, at today's fishing rate or less. The list has the best rule of each kind."
        + " Every fish of an age has the same length here, so limits between two ages tie; add a spread in growth "
        "before you set a real limit." * stepwise
    )


def _controls() -> None:
    stated = _entered()
    has_trophy = state.scenario().stock.trophy_length is not None
    *columns, last = st.columns(len(GOALS) + 1, vertical_alignment="bottom")
    for column, (name, parameter) in zip(columns, GOALS.items(), strict=True):
        with column:
            if name == "share_large" and not has_trophy:
                st.caption("Set a trophy length to add a goal for large fish.")
            else:
                at_least = replace(parameter, label=f"{parameter.label} at least")
                number_box(f"goal:{name}", at_least, stated[name], partial(_set_goal, name), "no goal")
    with last:
        SCENARIO.number("stock.trophy_length", name="finder")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Allow:**", width="content")
        for kind, label in KINDS.items():
            st.checkbox(label, **bound(f"kind:{kind}", kind in stated["allow"], partial(_allow, kind)))
    risk = state.scenario().risk
    st.toggle(
        f"Also keep the risk low: spawners fall below {percent(risk.threshold)} of unfished in at most "
        f"{in_100(risk.tolerance)} futures",
        help="Set on the Risk page. Only the listed rules are tested for risk, not every dot on the chart.",
        **bound("goal:risk", stated["low_risk"], partial(_set_goal, "low_risk")),
    )


def _shortlist(result: Search, today: Analysis, units: Units) -> None:
    if not result.best:
        st.info(text.plain(what_blocks(result, units)))
    for rank, each in enumerate(result.best, start=1):
        lake = each.analysis.fished
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{rank}\\. {each.name}.** {sentence(in_words(each.fishery, today.scenario, units))}.")
            st.caption(
                f"{units.quantity(float(lake.yield_kg), 'kg')} a year in the long run and "
                f"{units.quantity(float(each.first_years_kg[0]), 'kg')} in year 1; {figure(float(lake.catch))} fish; "
                f"SPR {percent(float(each.analysis.state.spr))}; {percent(float(lake.share_old))} old."
            )
            with st.container(horizontal=True):
                kind: Literal["primary", "secondary"] = "primary" if rank == 1 else "secondary"
                rule = as_rule(each.fishery, each.name).model_dump()
                st.button("Pin to compare", key=f"pin:{rank}", on_click=actions.pin_found, args=(rule,), type=kind)
                actions.adopt_button(f"adopt:{rank}", each.fishery)
