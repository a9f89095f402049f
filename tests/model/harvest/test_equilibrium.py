import math

import numpy as np
import pytest
from pytest import approx
from support import maine, random_scenario, refusal

from model.harvest.analysis import Analysis
from model.harvest.equilibrium import equilibrium
from model.harvest.population import population_of
from model.harvest.projection import project
from views.harvest import verdict


def by_hand(curve, beta, before_spawning, years=300):
    """Begley et al. (2018) as a plain loop that shares no code with the model. Returns spawners, eggs and yield."""
    length = [481.67 * (1 - math.exp(-0.2 * (age - 0.3))) for age in range(1, 22)]
    spawning = [0, 0, 0.2, 0.195, 0.39] + [0.65] * 16
    natural = [0.97] + [0.25] * 20
    u, fish = 1 - math.exp(-0.466), [1000.0] * 21
    for _ in range(years):
        run = [n * p for n, p in zip(fish, spawning, strict=True)]
        eggs = sum(s * 0.5 * 0.5214 * mm**1.7541 for s, mm in zip(run, length, strict=True)) * (1 - u * before_spawning)
        catch = sum(s * u * 6.486e-6 * mm**3.083 for s, mm in zip(run, length, strict=True)) / 1000
        young = 0.0035 * eggs * (math.exp(-beta * eggs) if curve == "ricker" else 1 / (1 + beta * eggs))
        fish = [young * math.exp(-0.485)] + [(fish[a] - run[a] * u) * math.exp(-natural[a]) for a in range(20)]
    return sum(run), eggs, catch


@pytest.mark.parametrize("before", [0, 0.5, 1])
@pytest.mark.parametrize(("curve", "beta"), [("beverton-holt", 1.717e-7), ("ricker", 2.66e-8)])
def test_closed_form_equals_a_300_year_loop_written_from_the_paper(curve, beta, before):
    lake = maine(recruitment__curve=curve, recruitment__beta=beta, fishery__taken_before_spawning=before).fished
    assert (lake.spawners, lake.eggs, lake.yield_kg) == approx(by_hand(curve, beta, before), rel=1e-6)


def test_age_structure_of_begley_et_al_2018():
    analysis = maine()
    run = analysis.fished.spawners_by_age / analysis.fished.spawners
    assert analysis.unfished.spawners == approx(19141)
    assert 0.70 < run[2:6].sum() < 0.72  # "more than 70%" at ages 3 to 6
    assert 0.03 < analysis.fished.share_old < 0.05  # "less than 5%" older than 10


@pytest.mark.parametrize("seed", range(30))
def test_projection_ends_at_the_equilibrium(seed):
    analysis = Analysis(random_scenario(seed))
    lake = project(analysis.population, analysis.fishing, 600).lake
    last_round = slice(-(analysis.fishing.closed_one_year_in or 1), None)
    for name in ("spawners", "eggs", "yield_kg"):
        scale = max(getattr(lake, name)[0], 1)
        assert getattr(lake, name)[last_round].mean() == approx(getattr(analysis.fished, name), abs=2e-3 * scale)


@pytest.mark.parametrize("curve", ["beverton-holt", "ricker"])
def test_steepness_is_recruitment_at_a_fifth_of_unfished_eggs(curve):
    population = maine(recruitment__curve=curve, recruitment__steepness=0.63).population
    unfished = population.unfished
    assert population.curve.recruits(0.2 * unfished.eggs) == approx(0.63 * unfished.recruits)
    assert population.curve.recruits(unfished.eggs) == approx(unfished.recruits)
    assert population.steepness == approx(0.63)


def test_the_three_ways_to_state_size_agree():
    stated = maine()
    for size in (
        {"recruitment__beta": float(stated.population.curve.beta)},
        {"recruitment__unfished_recruits": float(stated.unfished.recruits)},
    ):
        assert maine(**size).fished.spawners == approx(stated.fished.spawners)


def test_a_change_of_mortality_keeps_the_size_of_the_lake():
    assert maine(mortality__natural=0.4).unfished.spawners == approx(19141)


def test_collapse_is_zero_and_said():
    analysis = maine(fishery__taken_before_spawning=1, fishery__f=3)
    assert analysis.fished.spawners == analysis.fished.yield_kg == 0
    assert "more than a typical lake could bear" in verdict.answer(analysis)
    assert "collapses" in verdict.warnings(analysis)[0]


def test_a_stock_that_cannot_replace_itself_is_refused_with_the_alpha_that_it_needs():
    assert "above 0.00037" in refusal(maine, recruitment__alpha=0.0001)
    assert maine(recruitment__alpha=0.000371).unfished.spawners == approx(19141)
    assert "Almost no fish" in refusal(maine, maturity__by_age=[0] * 30 + [1])


@pytest.mark.parametrize("alpha", [0.0035, 0.01, 0.1, 0.5, 5])
def test_a_ricker_cycle_is_reported_exactly_when_the_projection_keeps_swinging(alpha):
    analysis = maine(recruitment__curve="ricker", recruitment__alpha=alpha, fishery__f=1)
    late = project(analysis.population, analysis.fishing, 1000).lake.spawners[-100:]
    swings = np.ptp(late) > 0.01 * late.mean()
    assert (analysis.fished_cycle_years is not None) == swings
    assert any("The fished lake does not settle" in each for each in verdict.warnings(analysis)) == swings
    assert swings == (alpha >= 0.1)


def test_leading_axes_give_the_same_as_one_call_each():
    base, natural, f = maine(), np.array([0.2, 0.3]), np.array([0.1, 0.5, 1.5])
    population = population_of(base.scenario, {"mortality.natural": natural[:, None]})
    together = equilibrium(population, base.fishing.at(f)).lake.yield_kg
    apart = [[maine(mortality__natural=m, fishery__f=rate).fished.yield_kg for rate in f] for m in natural]
    assert together == approx(np.array(apart))
