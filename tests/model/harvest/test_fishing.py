import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support import INPUTS, MAINE, edited, maine, random_scenario, refusal

from files.scenarios import read_scenario
from model.harvest.analysis import Analysis
from model.harvest.equilibrium import equilibrium
from model.harvest.fishing import fate_of
from model.harvest.projection import project
from views.harvest import verdict

LIMITED = read_scenario((INPUTS / "length_limit.toml").read_bytes()).scenario


@pytest.mark.parametrize(
    ("changes", "kg"),
    [
        ({}, 261.417),
        ({"fishery__min_length": 457}, 210.831),
        ({"fishery__min_length": 300, "fishery__protected_slot": (380, 480)}, 215.968),
        ({"fishery__max_length": 480}, 242.067),
    ],
)
def test_year_round_yield_matches_rfams(changes, kg):
    assert Analysis(edited(LIMITED, **changes)).fished.yield_kg == approx(kg, 2e-3)


def test_year_round_yield_matches_numerical_integration():
    scenario = edited(
        LIMITED,
        fishery__protected_slot=(420, 470),
        fishery__release_mortality=0.2,
        fishery__sl50=300,
        fishery__sl95=400,
    )

    def change(age, state):
        length = 592 * (1 - np.exp(-0.2 * (age + 0.3)))
        caught = 0.59784 * state[0] / (1 + 19 ** (-(length - 300) / 100))
        legal = length >= 355 and not 420 <= length < 470
        return [-0.28768 * state[0] - caught * (1 if legal else 0.2), legal * caught * 2.9648e-9 * length**3.273]

    expected = solve_ivp(change, (1, 15), [1000, 0], max_step=0.01, rtol=1e-8).y[1, -1]
    assert Analysis(scenario).fished.yield_kg == approx(expected, 1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_spr_never_rises_with_f(seed):
    analysis = Analysis(random_scenario(seed))
    spr = equilibrium(analysis.population, analysis.fishing.at(np.linspace(0, 5, 40))).spr
    assert spr[0] == approx(1)
    assert np.all(np.diff(spr) <= 1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_a_rule_that_protects_nothing_changes_nothing(seed):
    plain = random_scenario(seed, rules=False)
    ruled = edited(plain, fishery__min_length=0, fishery__max_length=9000, fishery__protected_slot=(5000, 6000))
    one, other = Analysis(plain), Analysis(edited(ruled, fishery__release_mortality=0.5))
    assert other.fished.yield_kg == approx(one.fished.yield_kg, 1e-9)
    assert other.state.spr == approx(one.state.spr, 1e-9)


@pytest.mark.parametrize("seed", range(15))
def test_fish_are_conserved(seed):
    """With next to no natural death, every fish survives, is landed, or dies on release."""
    scenario = edited(random_scenario(seed), mortality__natural=0.001, mortality__by_age=[0] * 30)
    analysis = Analysis(scenario)
    fate = fate_of(analysis.population.life, analysis.fishing)
    assert fate.survival + fate.landed + fate.died_on_release == approx(1)


def test_a_quota_is_landed_every_year_until_the_lake_cannot():
    assert maine(fishery__quota_kg=800).trajectory.yield_kg == approx(800)
    greedy = maine(fishery__quota_kg=3000)
    assert greedy.trajectory.yield_kg[greedy.shortfall_year - 2] == approx(3000)
    assert f"year {greedy.shortfall_year}" in " ".join(verdict.warnings(greedy))


@pytest.mark.parametrize("period", [2, 3, 5])
def test_closed_years_average_what_a_long_projection_does(period):
    analysis = maine(fishery__closed_one_year_in=period)
    catches = project(analysis.population, analysis.fishing, 600).totals().yield_kg[-period:]
    assert catches[-1] == 0
    assert analysis.fished.yield_kg == approx(catches.mean(), 1e-6)


def test_opening_after_spawning_saves_eggs():
    assert maine(fishery__taken_before_spawning=1).state.spr < maine().state.spr


def test_fish_reaching_trophy_length_by_arithmetic():
    unfished = Analysis(edited(LIMITED, stock__trophy_length=500))
    age = -0.3 - np.log(1 - 500 / 592) / 0.2
    assert unfished.unfished_reaching_trophy == approx(1000 * np.exp(-0.28768 * (age - 1)))
    legal_from = -0.3 - np.log(1 - 355 / 592) / 0.2
    assert unfished.reaching_trophy == approx(unfished.unfished_reaching_trophy * np.exp(-0.59784 * (age - legal_from)))


def test_impossible_rules_are_refused_or_flagged():
    assert "protected_slot" in refusal(edited, MAINE, fishery__protected_slot=(400, 300))
    assert "max_length" in refusal(edited, LIMITED, fishery__max_length=300)
    out_of_reach = maine(fishery__min_length=600, fishery__sl50=450, fishery__sl95=520)
    assert out_of_reach.fished.yield_kg == 0
    assert all(words in " ".join(verdict.warnings(out_of_reach)) for words in ("yield is zero", "above the full-grown"))
