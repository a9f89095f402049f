"""A survey's lakes give one SPR, one chance and one rule on every page and in the briefing."""

import numpy as np
import pytest
from support import MAINE, board, board_words, edited, labelled

from files.presets import species_scenario
from model.figures import METRIC, in_100, percent
from model.harvest.analysis import Analysis
from model.harvest.plausible import Plausible
from model.regulations.rules import as_rule, pinned
from model.regulations.safe import safe_rule
from model.risk.draws import inputs
from model.scenario.assessed import Assessed
from views.briefing.content import sections
from views.regulations.rules import in_words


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
    assert f"Advised rule: {rule}" in said(regulations) and rule in said(risk)


def test_the_futures_are_the_surveys_lakes(surveyed):
    drawn = inputs(surveyed, Analysis(surveyed).population)
    assert drawn.values["mortality.natural"] + 0.55 * drawn.f_times == pytest.approx(1.1, abs=0.04)
    assert "growth.linf" not in drawn.values


def test_the_briefings_rule_is_in_its_tables_once(surveyed):
    advised = as_rule(safe_rule(Plausible.assessed(surveyed), METRIC).fishery, "Advised rule").model_dump()
    full = edited(MAINE, risk__futures=50, rules=[{"name": str(size), "max_length": size} for size in range(400, 406)])
    for scenario, name in (
        (surveyed, "Advised rule"),
        (pinned(surveyed, advised), "Advised rule"),
        (full, "Recommended"),
    ):
        first, rules, risk, _ = sections(Analysis(scenario), METRIC)
        for table in (rules, risk):
            assert [cell for cell in (*table.header, *(row[0] for row in table.rows)) if cell.startswith(name)] == [
                name
            ]
        rule = first.advice[0][0].partition(": ")[2]
        assert rule in risk.more and name in risk.charts[1].title
        assert first.caveats[0][1].startswith("From") and "Assumed, not measured" in first.caveats[1][1]


def test_a_minimum_in_force_is_what_the_next_is_compared_with(open_page):
    app = open_page("harvest", species_scenario("black-crappie"))
    labelled(app.number_input, "Minimum length").set_value(200).run()
    labelled(app.button, "This rule is already in force").click().run()
    labelled(app.number_input, "Minimum length").set_value(250).run()
    assert "With a minimum of 250 mm, in place of a minimum of 200 mm" in said(app)
