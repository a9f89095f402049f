import json

import plotly.graph_objects as go
import pytest
from pytest import approx
from support import MAINE, board, edited, labelled, maine, random_scenario, sliders

from files.csv_export import to_csv
from files.links import to_link
from files.presets import species_scenario
from model.figures import METRIC, US
from model.harvest.analysis import Analysis
from model.harvest.share_caught import share_caught
from views.harvest.charts import harvest_charts
from views.spec import Axes


def current(app):
    return app.session_state["session"].scenario


@pytest.mark.parametrize("seed", range(6))
def test_figures_are_valid_plotly_and_have_tables(seed):
    for chart in harvest_charts(Analysis(random_scenario(seed)), US, Axes()):
        assert go.Figure(json.loads(json.dumps(chart.figure, allow_nan=False))).data
        assert to_csv(chart.table).count(b"\n") > 4


def test_axes_hold_still_while_f_moves():
    axes = Axes()
    ranges = [
        [chart.figure["layout"]["yaxis"].get("range") for chart in harvest_charts(maine(fishery__f=f), METRIC, axes)]
        for f in (0.466, 0, 2)
    ]
    assert ranges[0] == ranges[1] == ranges[2]


def test_us_units_apply_to_results_and_inputs(open_page):
    app = open_page(sections=["Ages, growth and weight"], units="us")
    assert board(app)["numbers"][2]["value"] == "2,550 lb"  # 1,158 kg
    labelled(app.number_input, "Full-grown length").set_value(20).run()
    assert current(app).growth.linf == 508
    labelled(app.number_input, "Weight coefficient").set_value(0.0004).run()
    labelled(app.number_input, "Weight exponent").set_value(3).run()
    weight = current(app).weight
    assert weight.a * 508**weight.b == approx(0.0004 * 20**3 * 453.59237)


def test_a_refused_entry_is_kept_and_the_scenario_stays(open_page):
    app = open_page(sections=["Ages, growth and weight"])
    labelled(app.number_input, "Maximum age").set_value(8).run()
    assert "old" in app.error[0].value
    assert current(app) == MAINE
    assert labelled(app.number_input, "Maximum age").value == 8
    labelled(app.number_input, "Age that counts as old").set_value(6).run()
    assert not app.error
    assert current(app) == edited(MAINE, stock__max_age=8, stock__old_age=6)


def test_reset_can_be_undone(open_page):
    mine = edited(MAINE, fishery__f=1.2)
    app = open_page(scenario=mine, sections=["Save, load or reset"])
    app.button(key="reset").click().run()
    assert current(app) == MAINE
    assert labelled(sliders(app), "Fishing mortality").value == 0.466
    labelled(app.button, "Undo").click().run()
    assert current(app) == mine


@pytest.mark.parametrize(("link", "named"), [("eNpVkk3", "damaged"), (to_link({"format": 9}), "format 9")])
def test_a_bad_link_is_named_and_the_page_still_works(open_page, link, named):
    app = open_page(s=link)
    assert named in app.error[0].value
    assert len(board(app)["numbers"]) == 4


def test_lake_size_from_depletion_and_alpha_from_counts(open_page):
    app = open_page(sections=["Lake size from depletion catches", "Recruitment details"])
    app.text_input(key="depletion catches").set_value("50 0 0").run()
    labelled(app.button, "Use as the lake's size").click().run()
    assert current(app).recruitment.unfished_spawners == 50
    app.text_input(key="Eggs laid").set_value("1000000 2000000")
    app.text_input(key="Young of year counted").set_value("4000 6000").run()
    labelled(app.button, "Use α").click().run()
    assert current(app).recruitment.alpha == 0.0032


@pytest.mark.parametrize(("of", "among"), [("adults", "adults"), ("legal", "legal"), ("length", 400)])
def test_a_share_caught_is_typed_as_the_agency_measures_it(open_page, result, of, among):
    inputs = {"caught of": of, "caught over": 400.0}
    app = open_page(scenario=species_scenario("walleye"), sections=["How the lake is fished"], inputs=inputs)
    labelled(app.number_input, "Share caught").set_value(35).run()
    assert share_caught(Analysis(current(app)), among) == approx(0.35, abs=1e-4)
    found = result("run", "walleye", "--exploitation", 0.35, "--exploitation-of", among)
    assert found["fished"]["f"] == current(app).fishery.f


def test_methods_shows_sources_and_live_values(open_page):
    page = "".join(element.proto.body for element in open_page("methods").get("html"))
    assert all(words in page for words in ("Borrowed", "Assumed", "19,141", "5,718"))
