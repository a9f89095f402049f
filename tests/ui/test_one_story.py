"""A survey's lakes give one SPR, one chance and one rule on every page and in the briefing."""

import re

import numpy as np
import pytest
from support import MAINE, board, board_words, edited, labelled, sliders

from files.presets import species_scenario
from model.figures import METRIC, in_100, percent
from model.harvest.analysis import Analysis
from model.harvest.plausible import Plausible
from model.regulations.rules import pinned, proposing
from model.regulations.safe import safe_rule
from model.risk.draws import inputs
from model.scenario.assessed import Assessed
from views.briefing.content import sections
from views.regulations.rules import in_words, what_changes


@pytest.fixture(scope="module")
def surveyed():
    """Z is 1.1, and how much of it is M is barely known."""
    natural = np.exp(np.random.default_rng(0).normal(np.log(0.55), 0.3, 100)).clip(0.1, 1.05)
    values = {"mortality.natural": 0.55, "fishery.f": 0.55}
    draws = Assessed.packed({"mortality.natural": natural, "fishery.f": 1.1 - natural}, values, "Simulated")
    scenario = edited(species_scenario("black-crappie"), stock__max_age=9, risk__futures=100, risk__years=20)
    return edited(scenario, mortality__natural=0.55, fishery__f=0.55, assessed=draws.model_dump())


def said(app):
    return (
        " ".join([board_words(app), *(each.proto.body for each in app.get("html"))])
        .replace("\u00a0", " ")
        .replace("&#x27;", "'")
    )


def test_the_pages_agree_with_the_advice(open_page, surveyed):
    lakes = Plausible.assessed(surveyed)
    now, rule = lakes.under(surveyed.fishery), in_words(safe_rule(lakes, METRIC).fishery, surveyed, METRIC)
    harvest, regulations, risk = (open_page(page, surveyed) for page in ("harvest", "regulations", "risk"))
    for page in (harvest, risk):
        assert now.spr_range.interval(percent) in said(page) and in_100(now.chance_overfished) in said(page)
    assert board(harvest)["numbers"][3]["value"] == percent(now.spr_range.estimate)
    in_brief = what_changes(safe_rule(lakes, METRIC).fishery, surveyed.fishery, METRIC)
    assert f"Advised rule: {in_brief}." in said(regulations) and rule in said(risk)


def test_the_futures_are_the_surveys_lakes(surveyed):
    drawn = inputs(surveyed, Analysis(surveyed).population)
    assert drawn.values["mortality.natural"] + 0.55 * drawn.f_times == pytest.approx(1.1, abs=0.04)
    assert "growth.linf" not in drawn.values


def test_the_briefings_rule_is_in_its_tables_once(surveyed):
    advised = safe_rule(Plausible.assessed(surveyed), METRIC).fishery
    full = edited(MAINE, risk__futures=50, rules=[{"name": str(size), "max_length": size} for size in range(400, 406)])
    for scenario, name in (
        (surveyed, "Advised rule"),
        (pinned(surveyed, advised, "Advised rule"), "Advised rule"),
        (proposing(surveyed, advised), "Advised rule"),
        (full, "Best rule"),
    ):
        first, second, rules, *_, risk, _ = sections(Analysis(scenario), METRIC)
        for table in (second, rules, risk):
            assert [cell for cell in (*table.header, *(row[0] for row in table.rows)) if cell.startswith(name)] == [
                name
            ]
        (length,) = re.findall(rf"{name}: a minimum of (\d+ mm)", first.advice[0][1])
        assert f"{length} or more" in risk.more and name in risk.charts[1].title
        assert any(each.startswith("Assumed, not measured") for each in second.rests_on)


@pytest.mark.parametrize(("label", "value"), [("Minimum, mm", 150), ("Fishing mortality", 0.3), ("Natural mort", 0.4)])
def test_advice_that_no_longer_fits_says_so_and_is_not_shown_as_current(open_page, surveyed, label, value):
    advised = safe_rule(Plausible.assessed(surveyed), METRIC).fishery
    app = open_page("harvest", pinned(surveyed, advised, "Advised rule"))
    assert "no rule is advised" not in said(app)
    labelled([*app.number_input, *sliders(app)], label).set_value(value).run()
    changed = app.session_state["session"].scenario
    for page in (app, open_page("regulations", changed), open_page("risk", changed), open_page("meeting", changed)):
        words = said(page) + " ".join(each.value.replace("\\", "") for each in page.warning)
        assert "no rule is advised" in words and "Advised rule" not in words
    parts = str(sections(Analysis(changed), METRIC))
    assert "Earlier advice" in parts and "Advised rule" not in parts


def test_regulations_gives_risks_own_figure_for_its_rule(open_page):
    maine = edited(MAINE, risk__futures=100, risk__tolerance=0.01)
    app = open_page("regulations", maine)
    labelled(app.button, "Propose it").click().run()
    (figure,) = re.findall(r"Even so, spawners fall too low in (.+? of 100)", said(app))
    assert f"Under the proposal, spawners fall below 30% of the unfished lake in {figure}" in said(
        open_page("risk", app.session_state["session"].scenario)
    )
