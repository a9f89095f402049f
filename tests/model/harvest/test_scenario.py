import pytest
from pytest import approx
from support import MAINE, edited, maine, random_scenario, refusal

from model.harvest import adjust
from model.harvest.analysis import Analysis
from model.harvest.updates import keeping_recruitment
from model.scenario.changes import changed
from model.scenario.scenario import PARAMETERS


@pytest.mark.parametrize("value", [float("nan"), float("inf"), -1e30, 1e30, True, {"a": 1}, [[1]], "\n"])
def test_every_parameter_refuses_nonsense_by_name(value):
    for key in PARAMETERS:
        assert key in refusal(changed, MAINE, {key: value})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mortality.natral": 0.3}, ["natral", "mortality.natural"]),
        ({"growth.natural": 0.3}, ["mortality.natural"]),
        ({"stock.max_age": 151}, ["stock.max_age", "150"]),
        ({"stock.max_age": 12.5}, ["whole number"]),
        ({"stock.max_age": 8}, ["stock.old_age"]),
        ({"projection.years": 1001}, ["1,000"]),
        ({"projection.stop_year": 60}, ["projection.years"]),
        ({"recruitment.curve": "hockey"}, ["hockey", "ricker"]),
        ({"recruitment.steepness": 1.2}, ["steepness", "less than 1"]),
        ({"recruitment.alpha": 0.1, "recruitment.steepness": 0.5}, ["only one"]),
        ({"recruitment.unfished_spawners": None}, ["lake's size"]),
        ({"maturity.l50": 300}, ["maturity.l95"]),
        ({"maturity.by_age": [0, 0]}, ["no mature fish"]),
        ({"growth.k": None}, ["growth.k", "missing"]),
        ({"fishery.protected_slot": [400, 300]}, ["protected_slot", "shorter length first"]),
        ({"fishery.min_length": 400, "fishery.max_length": 300}, ["max_length", "min_length"]),
    ],
)
def test_refusals_name_the_cause(changes, words):
    message = refusal(changed, MAINE, changes)
    assert [word for word in words if word not in message] == []


def test_setting_one_alternative_removes_the_other():
    scenario = edited(MAINE, recruitment__steepness=0.6, maturity__l50=250, maturity__l95=300)
    assert scenario.recruitment.alpha is scenario.maturity.by_age is None


def test_old_age_defaults_to_half_the_maximum_rounded_up():
    assert edited(MAINE, stock__old_age=None, stock__max_age=15).stock.old_from == 8


def test_moving_maturity_and_back_loses_nothing():
    early = changed(MAINE, adjust.maturing_at(MAINE, 1))
    assert early.maturity.by_age == (0.2, 0.3, 0.6, 1)
    assert changed(early, adjust.maturing_at(early, 3)) == MAINE


def test_moving_maturity_by_length_moves_the_age_at_l50():
    scenario = edited(MAINE, maturity__l50=250, maturity__l95=300)
    later = changed(scenario, adjust.maturing_at(scenario, 6.0))
    assert adjust.age_at_maturity(later) == 6
    assert later.maturity.l95 - later.maturity.l50 == approx(50)


@pytest.mark.parametrize("seed", range(8))
def test_a_tour_of_the_curves_returns_to_the_same_lake(seed):
    start = scenario = random_scenario(seed)
    for kind in ("ricker", "constant", "beverton-holt", start.recruitment.curve):
        scenario = changed(scenario, adjust.with_curve(scenario, kind))
    assert Analysis(scenario).fished.spawners == approx(Analysis(start).fished.spawners, rel=1e-4)


@pytest.mark.parametrize("key", ["steepness", "beta", "unfished_recruits"])
def test_restating_recruitment_keeps_the_result(key):
    restated = Analysis(changed(MAINE, adjust.restated(MAINE, f"recruitment.{key}")))
    assert restated.fished.yield_kg == approx(maine().fished.yield_kg, rel=1e-5)


def test_a_huge_alpha_is_restated_as_a_steepness_that_a_scenario_allows():
    lake = edited(MAINE, fecundity__b=8)
    assert changed(lake, keeping_recruitment(lake)).recruitment.steepness == 0.999999
