import numpy as np
import pytest
from pytest import approx
from support import INPUTS, MAINE, edited, maine, refusal

from files.links import from_link
from files.scenarios import from_document, link_to, read_scenario, write_scenario
from files.vital_rates import DEFAULT_POPULATION, MOUNTAIN_SUCKER, populations, read_case, write_case
from model.harvest.projection import project
from model.parameters import with_changes
from model.recovery.derived import at_low_density, fitted_m0, from_life_history
from model.recovery.matrix import Matrix
from model.recovery.outlook import Outlook
from model.recovery.random_matrices import Variation, steadying_scale, with_mortality_times
from model.recovery.viability import balanced_size, cost_balanced, minimum_viable
from model.scenario.case import Assessment, Gains, VitalRates
from model.scenario.changes import changed

SUCKER = populations()[DEFAULT_POPULATION]
RATES = SUCKER.vital_rates
AT_TARGET = Assessment(adults=6400, density=428, runs=2000)
NOW = Outlook(RATES, AT_TARGET, Gains())


def leslie(matrix):
    full = np.diag(matrix.survival, -1)
    full[0, :-1] = matrix.survival * matrix.fertility
    return full


def largest(full):
    values, vectors = np.linalg.eig(full)
    return values.real.max(), np.abs(vectors[:, values.real.argmax()])


@pytest.mark.parametrize("seed", range(10))
def test_lambda_ages_and_elasticities_match_linear_algebra(seed):
    rng = np.random.default_rng(seed)
    ages = rng.integers(1, 15)
    matrix = Matrix(rng.uniform(0.01, 0.95, ages), rng.uniform(0, 90, ages) * (np.arange(ages) >= ages // 2), 1)
    growth, stable = largest(leslie(matrix))
    assert matrix.growth == approx(growth)
    assert matrix.stable_ages == approx(stable / stable.sum(), abs=1e-9)
    for age, nudge in enumerate(1 + 1e-6 * np.eye(ages)):
        moved = largest(leslie(Matrix(matrix.survival * nudge, matrix.fertility, 1)))[0]
        assert matrix.survival_elasticity[age] == approx((moved / growth - 1) / 1e-6, abs=1e-5)


def test_a_fish_that_spawns_once_by_arithmetic():
    matrix = Matrix.of(read_case((INPUTS / "spawns_once.toml").read_bytes()).case.vital_rates)
    assert (matrix.growth, matrix.generation_years) == approx((1.5**0.25, 4))
    assert matrix.survival_elasticity == approx(0.25)


@pytest.mark.parametrize(
    ("target", "published"), [(1, (0.65, 0.70, 0.34, 1.30, 0.26)), (1.28, (1.37, 1.47, 0.71, 2.74, 0.54))]
)
def test_effort_matches_table_2_of_the_report_and_the_exact_one_reaches_the_target(target, published):
    outlook = Outlook(RATES, Assessment(target=target, runs=100), Gains())
    assert [each.approximate for each in outlook.to_target.values()] == approx(published, abs=0.025)
    for stage, effort in outlook.to_target.items():
        assert largest(leslie(outlook.median.times(stage, 1 + effort.exact)))[0] == approx(target)
    assert outlook.to_target["adult"].needs_survival_above_1 == (target > 1)


def test_scopes_extinction_and_habitat_match_the_report():
    juvenile, adult = NOW.to_steady["juvenile"], NOW.to_steady["adult"]
    assert (juvenile.maximum_scope, adult.maximum_scope) == approx((4.43, 0.92), abs=0.01)
    assert (juvenile.plausible_scope, adult.plausible_scope) == approx((0.84, 0.28), abs=0.015)
    assert NOW.prospects.years_to_extinction() == approx(32, abs=2)
    assert (6400 * NOW.habitat.by_size_ha, 6400 * NOW.habitat.by_density_ha) == approx((3.0, 16.6), 0.02)
    both = Outlook(RATES, SUCKER.assessment, Gains(juvenile=0.84, adult=0.28))
    assert both.prospects.years_to_recovery == approx(21, abs=3)
    assert both.prospects.years_to_extinction() is None


def test_with_no_variation_decline_and_catastrophes_follow_arithmetic():
    halving = VitalRates(survival=(0.5,), fecundity=(2,), mature=(1,))
    calm = Assessment(adults=1000, catastrophe_chance=0, runs=100)
    assert Outlook(halving, calm, Gains()).prospects.years_to_extinction() == 9
    struck = Outlook(halving, Assessment(adults=3, catastrophe_chance=0.01), Gains(juvenile=1))
    assert struck.prospects.risk == approx(1 - 0.99**100, abs=0.02)


def test_a_viable_population_has_the_risk_asked_for_and_scales_with_the_threshold():
    settings = Assessment(runs=1000, viable_risk=0.05)
    viable, median = minimum_viable(RATES, settings), Matrix.of(RATES)
    assert viable.low <= viable.adults <= viable.high and viable.nudged[0] < viable.adults < viable.nudged[1]
    assert minimum_viable(RATES, settings.model_copy(update={"threshold": 50})).adults == approx(25 * viable.adults)
    steady = with_mortality_times(median, steadying_scale(median, Variation.of(RATES, np.random.default_rng(5))))
    spread = np.array(RATES.survival_sd) / RATES.survival * steady.survival
    rates = RATES.model_copy(update={"survival": tuple(steady.survival), "survival_sd": tuple(spread)})
    check = Outlook(rates, Assessment(adults=viable.adults, years=100, seed=9), Gains())
    assert (check.mean_growth, check.prospects.risk) == approx((1, 0.05), abs=0.015)


def test_growth_and_lorenzen_give_table_1_and_m0_is_recovered_from_counts():
    rates = from_life_history(MOUNTAIN_SUCKER)
    assert rates.survival == approx(RATES.survival, 0.02)
    assert rates.survival_sd == approx(RATES.survival_sd, 0.06)
    assert rates.fecundity == approx(RATES.fecundity, 0.015)
    counts = tuple(1e7 * np.cumprod(rates.survival))
    assert fitted_m0(MOUNTAIN_SUCKER.model_copy(update={"m0": None, "counts": counts}))[0] == approx(112, 1e-4)


@pytest.mark.parametrize("fished", [False, True])
def test_low_density_rates_grow_as_the_harvest_model_does_from_a_few_fish(fished):
    today = maine(growth__cv=0.1, fishery__min_length=300, fishery__taken_before_spawning=0.5)
    fishing = today.fishing.at(today.f * fished)
    spawners = project(today.population, fishing, 120, start=1e-40 * today.unfished.fish).lake.spawners
    assert Matrix.of(at_low_density(today, fished).vital_rates).growth == approx(spawners[-1] / spawners[-2], 1e-5)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"vital_rates.mature": [0, 1]}, "vital_rates.mature has 2 values"),
        ({"vital_rates.survival": [0.1, 1.2, 0.3, 0.4, 0.5, 0.5]}, "vital_rates.survival is"),
        ({"vital_rates.fecundity": [0] * 6}, "no reproduction"),
        ({"vital_rates.survival": [0.1, 0, 0.3, 0.4, 0.5, 0.5]}, "no reproduction"),
        ({"assessment.adults": 2}, "threshold"),
        ({"assessment.runs": 50_000, "assessment.years": 1000}, "limit is 15,000"),
        ({"assessment.adlts": 5}, "Did you mean assessment.adults"),
    ],
)
def test_bad_rates_are_refused_by_name(changes, named):
    assert named in refusal(with_changes, SUCKER, changes)


def test_the_inputs_travel_in_links_and_files():
    scenario = edited(changed(MAINE, {"recovery": SUCKER.model_dump()}), recovery__gains__adult=0.1)
    assert (
        from_document(from_link(link_to(scenario)))
        == read_scenario(write_scenario(scenario).encode()).scenario
        == scenario
    )
    assert (
        read_case(write_case(scenario.recovery).encode()).case
        == read_case(write_scenario(scenario).encode()).case
        == scenario.recovery
    )


def test_the_command_gives_no_number_for_a_population_that_lasts(result):
    found = result("recovery", INPUTS / "spawns_once.toml")
    assert found["extinction"]["median_years"] is None and found["recovery_effort"] is None
    assert "No future goes extinct" in " ".join(found["warnings"])
    assert found["allowable_harm_exact"]["fecundity"] == approx(1 / 3)


def test_the_cost_balanced_size_follows_the_reports_rule():
    assert cost_balanced(84, 1.03) == pytest.approx(6400, rel=0.02)  # its equation 12b, and its target
    # Under a risk of 2 / adults the rule gives the geometric mean of its bounds: 200 adults, at a risk of 1%.
    low_points = np.log(np.random.default_rng(0).random(200_000))
    assert balanced_size(low_points, 2) == pytest.approx((200, 0.01), rel=0.06)
    assert balanced_size(np.zeros(100), 2) is None
