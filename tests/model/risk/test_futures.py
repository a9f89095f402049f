import numpy as np
import pytest
from pytest import approx
from support import MAINE, edited, maine, random_scenario, refusal

from model.figures import METRIC
from model.harvest.analysis import Analysis
from model.harvest.fishing import Fishing, f_removing
from model.harvest.frames import frames
from model.harvest.updates import Update, updated
from model.regulations.candidates import candidates
from model.regulations.finder import search
from model.regulations.rules import pinned
from model.risk.assessment import assess, drivers, highest_safe_f
from model.risk.draws import draw, misses, year_class_strengths
from model.risk.futures import Futures, failures
from model.scenario.changes import changed
from model.scenario.goals import Goals
from model.scenario.risk import Risk

RANGES = ("natural_range", "length_range", "growth_range", "strength_range", "size_range")
CALM = {f"risk.{name}": 0 for name in (*RANGES, "other_curve", "recruitment_sd", "die_off_chance", "harvest_error")}
CALM |= {"risk.futures": 20, "risk.start": "unfished"}
FEW = edited(MAINE, risk__futures=200)


@pytest.mark.parametrize("scenario", [MAINE, edited(MAINE, fishery__quota_kg=1100), *map(random_scenario, range(8))])
def test_with_all_variation_off_every_future_is_the_deterministic_projection(scenario):
    today = Analysis(changed(scenario, CALM))
    paths, expected = Futures(today).under(today.fishing), today.trajectory
    within = 3e-3 if today.fishing.year_round else 1e-8  # futures take a year-round catch from the quick form
    assert approx(np.tile(expected.yield_kg, (20, 1)), within) == paths.catch_kg.T
    assert approx(np.tile(expected.spawners / today.unfished.spawners, (20, 1)), 1e-8) == paths.share.T


def test_from_todays_lake_with_no_variation_nothing_moves():
    today = Analysis(changed(MAINE, CALM | {"risk.start": "today"}))
    assert Futures(today).under(today.fishing).catch_kg == approx(today.fished.yield_kg)


def test_every_rule_meets_the_same_futures_from_the_seed():
    result = assess(Analysis(pinned(FEW, {"name": "The same"})))
    assert np.array_equal(result.rules[1].spawners.singles, result.rules[2].spawners.singles)
    assert np.array_equal(result.rules[1].spawners.singles, assess(Analysis(FEW)).rules[1].spawners.singles)
    other = assess(Analysis(edited(FEW, risk__seed=2)))
    assert not np.allclose(result.rules[1].spawners.singles, other.rules[1].spawners.singles)


def test_year_classes_keep_their_mean_and_have_the_stated_pattern():
    swings = year_class_strengths(Risk(futures=4000, recruitment_sd=0.7, autocorrelation=0.6))
    logs = np.log(swings)
    assert (swings.mean(), logs.std(), logs[0].std()) == approx((1, 0.7, 0.7), abs=0.02)
    assert np.corrcoef(logs[1:].ravel(), logs[:-1].ravel())[0, 1] == approx(0.6, abs=0.01)
    booms = year_class_strengths(Risk(futures=4000, recruitment="boom-and-bust"))
    assert (booms.mean(), (booms > 1).mean(), booms.max() / booms.min()) == approx((1, 4 / 17, 20), abs=0.01)
    assert (misses(0.2).mean(), misses(0.2).std()) == approx((1, 0.2), abs=0.003)


def test_a_die_off_and_a_missed_target_by_arithmetic():
    today = Analysis(changed(MAINE, CALM | {"risk.die_off_chance": 1.0, "risk.die_off_share": 0.4}))
    assert Futures(today).under(Fishing(0.0)).share[1] == approx(0.6)
    today = Analysis(changed(MAINE, CALM | {"risk.harvest_error": 0.3}))
    luck = draw(today.scenario, today.population).luck
    taken = 1 - np.exp(-0.466 * luck.misses[luck.miss[0]])
    assert Futures(today).under(today.fishing).catch_kg[0] == approx(
        today.first_year_yield_kg * taken / (1 - np.exp(-0.466))
    )


def test_inputs_follow_a_fit_with_its_correlation_or_else_the_stated_range():
    covariance = np.array([[0.04**2, -0.9 * 0.04 * 0.1], [-0.9 * 0.04 * 0.1, 0.1**2]])
    fitted = updated(
        edited(MAINE, risk__futures=8000), [Update("", {"growth.linf": 500, "growth.k": 0.3}, "", covariance)], ""
    )
    values = draw(fitted, Analysis(fitted).population).values
    assert np.cov(np.log([values["growth.linf"], values["growth.k"]])) == approx(covariance, 0.06)
    assert np.quantile(values["mortality.natural"], [0.025, 0.975]) == approx([0.25 / 1.3, 0.25 * 1.3], 0.02)


def test_a_lake_that_starts_low_fails_only_if_it_stays_low_or_falls_again():
    low, high = 0.2, 0.5
    futures = np.array([[low, low, high, high], [low, low, low, high], [low, high, low, high], [high] * 4]).T
    assert failures(futures, Risk(grace_years=2)).tolist() == [False, True, True, False]


def test_years_to_rebuild_are_those_of_the_projection():
    today = Analysis(changed(MAINE, CALM | {"risk.start": "today", "fishery.f": 1.5}))
    closed = assess(today).rules[0]
    assert closed.years_to_rebuild == np.argmax(closed.spawners.singles[0] >= 0.4) > 0
    assert assess(today).rules[1].years_to_rebuild is None


def test_the_highest_safe_f_is_safe_and_one_percent_more_is_not():
    today = Analysis(FEW)
    f, futures = highest_safe_f(today).f, Futures(today)
    more = f_removing(today.exploitation(f) + 0.01, 0.25, False)
    assert futures.chance_of_failure(today.fishing.at(f)) <= 0.1 < futures.chance_of_failure(today.fishing.at(more))


def test_the_uncertainty_that_matters_most_is_the_one_made_largest():
    scenario = changed(MAINE, CALM | {"risk.futures": 100, "risk.natural_range": 1.0, "risk.size_range": 0.1})
    assert [each.source for each in drivers(Analysis(scenario))] == ["natural", "size"]


def test_the_rule_finder_lists_only_rules_within_the_risk():
    today = Analysis(FEW)
    every, futures = candidates(today, frozenset(["minimum", "effort"]), METRIC), Futures(today)
    assert not futures.is_safe(search(today, every, Goals()).best[-1].fishery)
    careful = search(today, every, Goals(), futures.is_safe).best
    assert careful and all(futures.is_safe(each.fishery) for each in careful)


def test_too_much_work_is_refused_with_the_limit():
    assert "1,000,000" in refusal(edited, MAINE, risk__futures=20_000, risk__years=100)
    heavy = maine(growth__cv=0.1, stock__max_age=150, risk__futures=10_000)
    assert "the limit for 50 years is" in refusal(assess, heavy)


def test_meeting_frames_are_the_harvest_model():
    found, at_40 = frames(maine()), maine(fishery__f=-np.log(0.6))
    assert found.spawners[40, :-1].sum(axis=-1) == approx(at_40.trajectory.spawners[:40])
    assert (found.spawners[40, -1] @ found.is_old, found.catch_kg[40, -1]) == approx(
        (at_40.fished.old_spawners, at_40.fished.yield_kg)
    )
    assert np.all(np.diff(found.length) > 0)
