"""The picture of a held slider, the switches, and a kept scenario."""

import json

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx
from support import MAINE, edited

from files.presets import species_scenario
from files.scenarios import link_to
from model.harvest.analysis import Analysis
from model.scenario.changes import changed, trying
from views.cache import analysis_of
from views.harvest import picture as pictures
from views.harvest import sliders
from views.harvest.picture import Question

CRAPPIE = species_scenario("black-crappie")
WITH_A_BAG = changed(CRAPPIE, trying(CRAPPIE, {"fishery.bag_limit": 5, "fishery.min_length": 230}))


def drawn(scenario, **asked):
    for cache in (analysis_of, pictures.picture, pictures._words):
        cache.cache_clear()
    return json.loads(pictures.picture(Question(link=link_to(scenario), **asked)).text)


def trace(picture, place, name):
    return next(each for each in picture["charts"][place]["figure"]["data"] if each["name"] == name)


@pytest.mark.parametrize(
    ("scenario", "name", "value"),
    [
        (WITH_A_BAG, sliders.F, 0.9),
        (WITH_A_BAG, sliders.AGE, 4.2),
        (edited(CRAPPIE, recruitment__steepness=0.3), sliders.F, 2),
        (MAINE, sliders.M, 0.31),
    ],
)
def test_a_frame_is_the_page_that_letting_go_would_draw(scenario, name, value):
    after = changed(scenario, sliders.changes_of(scenario, name, value))
    assert drawn(scenario, moves=[(name, value)]) == drawn(after) != drawn(scenario)


def test_a_move_that_would_be_refused_says_why_and_keeps_the_numbers():
    frame = drawn(MAINE, moves=[(sliders.M, 1)])
    assert "cannot replace itself" in frame["warnings"][0] and frame["numbers"] == drawn(MAINE)["numbers"]


def test_biomass_and_mean_length_follow_from_the_growth_curve():
    lake, growth, ages = Analysis(MAINE).unfished, MAINE.growth, np.arange(1, MAINE.stock.max_age + 1)
    length = growth.linf * -np.expm1(-growth.k * (ages - growth.t0))
    pounds = lake.fish_by_age * MAINE.weight.a * length**MAINE.weight.b / 453.59237
    weights, sizes = (drawn(MAINE, lakes=each, years=each, us=True) for each in ("biomass", "lengths"))
    assert trace(weights, "lakes", "Unfished lake")["y"] == approx(pounds, rel=1e-5)
    assert trace(weights, "years", "Fished")["y"][0] == approx(pounds.sum(), rel=1e-5)
    inches = trace(sizes, "years", "Fished")["y"]
    assert inches[-1] < inches[0] == approx(np.average(length, weights=lake.spawners_by_age) / 25.4, rel=1e-5)


def test_the_lasting_catch_is_not_flattened_by_the_first_years():
    picture = drawn(species_scenario("walleye"))
    top = picture["charts"]["yield"]["figure"]["layout"]["yaxis"]["range"][1]
    first, lasting, other = (max(trace(picture, "yield", name)["y"]) for name in ("Year 1", "Lasting", "If Ricker"))
    assert top / 4 < max(lasting, other) < top < first


def test_a_kept_scenario_leaves_a_copy_and_the_change_from_it():
    before, now = drawn(MAINE), drawn(edited(MAINE, fishery__f=0), kept=link_to(MAINE))
    assert trace(now, "lakes", "Kept")["y"] == trace(before, "lakes", "Fished lake")["y"]
    changes = [each["change"] for each in now["numbers"]]  # 19,141 spawners with no fishing
    assert changes == ["+109% from 9,170", "Over ten times 329", "−100% from 1,160 kg", "+55 points from 45%"]
    assert "(F) 0.466" in now["kept"]
    assert all(go.Figure(each["figure"]).data for each in now["charts"].values())
    other = drawn(CRAPPIE, kept=link_to(MAINE))
    assert "another fish" in other["kept"] and "Kept" not in json.dumps([other["charts"], other["numbers"]])


def test_the_words_under_m_name_what_stays_put():
    for scenario, words, name in (
        (MAINE, "19,100 unfished spawners", "spawners"),
        (CRAPPIE, "1,000 young", "recruits"),
    ):
        higher = sliders.moved(scenario, sliders.M, scenario.mortality.natural + 0.05)
        assert words in sliders.under_m(scenario)
        assert getattr(Analysis(higher).unfished, name) == approx(getattr(Analysis(scenario).unfished, name))
