import math

import numpy as np
from pytest import approx
from support import maine

from views.harvest import verdict


def test_year_one_is_the_unfished_lake_and_its_catch_is_the_share_of_the_run():
    analysis = maine()
    run_kg = (analysis.unfished.spawners_by_age * analysis.population.life.weight[0]).sum() / 1000
    assert analysis.trajectory.spawners[0] == approx(19141)
    assert analysis.first_year_yield_kg == approx((1 - math.exp(-0.466)) * run_kg)


def test_no_fishing_changes_nothing():
    assert maine(fishery__f=0).trajectory.spawners == approx(19141)


def test_recovery_counts_years_from_the_first_year_without_fishing():
    analysis = maine(projection__stop_year=30, projection__years=120)
    years, recovery = analysis.trajectory, analysis.recovery
    assert years.yield_kg[28] > 0 and not years.yield_kg[29:].any()
    assert recovery.spawners == np.argmax(years.spawners[29:] >= 0.9 * 19141) > 0
    assert recovery.old_spawners > recovery.spawners
    assert maine(projection__stop_year=30, projection__years=30).recovery == recovery


def test_a_lake_that_takes_centuries_gets_no_number():
    analysis = maine(recruitment__alpha=0.00039, fishery__f=2, projection__stop_year=50)
    assert analysis.recovery.spawners is None
    assert "within 200 years" in verdict.recovery_sentence(analysis)
