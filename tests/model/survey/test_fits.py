import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from support import INPUTS, MAINE, edited, maine, refusal

from files.csv_export import to_csv
from files.examples import simulated_lakes
from files.scenarios import read_scenario, write_scenario
from files.surveys.reader import read_survey
from files.tables.roles import Choices
from model.common import Labels, NoFit
from model.harvest.analysis import Analysis
from model.harvest.updates import Update, f_adding, in_force, natural_from_exploitation, updated
from model.regulations.lbspr import CatchLengths, LengthStock
from model.survey import simulated
from model.survey.against_model import against_model
from model.survey.age_length_key import CatchAtAge
from model.survey.comparisons import compare_lengths, species_mix
from model.survey.length_fit import fit_lengths
from model.survey.simulated import TRUTH
from model.survey.survey import Survey

LAKES = read_survey(simulated_lakes().data, Choices())
FISHED = {"species": ["Simulated sucker"], "lake": ["Simulated fished lake"]}


def survey(ages=None, width=None, **columns):
    return Survey(read_survey(to_csv(columns), Choices()).chosen({})[0], width, ages)


def covers(estimate, truth):
    return abs(estimate.estimate - truth) < 3 * estimate.se


def test_growth_and_weight_match_r():
    """nls() and lm() in R 4.2."""
    fit = Survey(read_survey((INPUTS / "survey_clean.csv").read_bytes(), Choices()).sample)
    assert (fit.growth.linf, fit.growth.k, fit.growth.t0) == approx((484.036, 0.28391, -0.381902), 1e-3)
    assert (fit.weight.a.estimate, fit.weight.b.estimate) == approx((7.54803e-06, 3.06738), 1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_growth_finds_the_least_squares_curve_without_starting_values(seed):
    rng = np.random.default_rng(seed)
    truth = rng.uniform(100, 1500), rng.uniform(0.06, 0.9), rng.uniform(-1, 0.3)
    age = rng.integers(1, round(4 / truth[1]) + 2, 200)

    def curve(age, linf, k, t0):
        return linf * (1 - np.exp(-k * (age - t0)))

    length = (curve(age, *truth) * rng.normal(1, 0.08, 200)).round(2)
    fit = survey(length_mm=length, age=age).growth
    assert (fit.linf, fit.k, fit.t0) == approx(optimize.curve_fit(curve, age, length, truth)[0], rel=1e-4, abs=1e-4)


def test_the_fits_recover_the_simulated_lakes():
    fit = Survey(LAKES.chosen(FISHED)[0])
    growth, z = fit.growth_intervals(), TRUTH["natural"] + TRUTH["f"]
    assert covers(growth.linf, TRUTH["linf"]) and covers(growth.k, TRUTH["k"]) and covers(growth.t0, TRUTH["t0"])
    assert covers(fit.weight.b, TRUTH["weight_b"]) and covers(fit.fecundity.b, TRUTH["eggs_b"])
    assert covers(fit.maturity["length"].half, TRUTH["l50"]) and covers(fit.maturity["length"].nearly_all, TRUTH["l95"])
    assert covers(fit.mortality.chapman_robson.z, z) and covers(fit.cohorts.z, z)
    assert covers(LAKES.two_groups(FISHED, "lake", tuple(simulated.LAKES), fit).f, TRUTH["f"])


def test_weighting_by_length_bin_removes_the_bias_of_a_subsample():
    rng = np.random.default_rng(3)
    age = np.minimum(rng.geometric(0.3, 30_000), 20)
    length = (500 * (1 - np.exp(-0.3 * age)) * rng.normal(1, 0.12, age.size)).round()
    aged = np.zeros(age.size, bool)
    for each in np.unique(length // 10):
        aged[np.flatnonzero(length // 10 == each)[:25]] = True
    weighted = survey(length_mm=length, age=np.where(aged, age, np.nan))
    assert covers(weighted.growth_intervals().linf, 500)
    assert weighted.growth.linf == approx(500, 0.03)
    assert survey(length_mm=length[aged], age=age[aged]).growth.linf > 540


def test_catch_curves_match_fsa():
    """FSA 0.10.0, on the counts of Miranda and Bettoli (2007)."""
    fit = survey((3, 10), age=range(3, 11), count=[162, 110, 55, 41, 20, 14, 7, 5]).mortality
    robson = fit.chapman_robson
    found = (
        fit.regression.z.estimate,
        fit.regression.z.se,
        fit.weighted.z.estimate,
        robson.survival.estimate,
        robson.z.estimate,
    )
    assert found == approx((0.511222, 0.0156099, 0.511388, 0.579858, 0.544241), 1e-4)


def test_chapman_robson_errors_match_fsa():
    """The example in FSA's manual: Tobin Harbor Brook Trout (Quinlan 1999), ages 2 to 6.

    FSA takes the overdispersion's degrees of freedom from all seven ages in its table, and we from the five fitted.
    """
    fit = survey((2, 6), age=range(2, 7), count=[112, 45, 58, 12, 8]).mortality.chapman_robson
    found = (fit.survival.estimate, fit.survival.se, fit.z.estimate, fit.z.se * np.sqrt(4 / 6))
    assert found == approx((0.494600432, 0.023260749, 0.7018264, 0.1153428), 1e-6)


def test_a_plus_group_is_not_taken_for_one_age():
    fit = survey(age=[1, 2, 3, 4, "5+"], count=[8000, 4000, 2000, 1000, 1000]).mortality
    assert (fit.regression.z.estimate, fit.chapman_robson.z.estimate) == approx((np.log(2), np.log(2)))


def test_the_key_by_arithmetic_with_fish_outside_it():
    caught = survey(width=10, length_mm=[100, 109, 105, 110, 119, 130], age=[1, 2, "", 2, "", ""]).caught
    assert caught.catch.tolist() == [1.5, 3.5]
    assert "1 fish are outside" in caught.notes[-1]
    assert caught.split(1000).tolist() == [300, 700]


def test_a_fit_that_fails_says_why_and_the_others_run():
    lengths = np.arange(200, 440, 10)
    fit = survey(
        length_mm=lengths, weight_g=1e-5 * lengths**3, age=[3, 2, 1] * 8, mature=[1, 1, 0, 1] * 3 + [0, 0, 1, 0] * 3
    )
    assert fit.weight.b.estimate == approx(3)
    assert "does not rise" in str(fit.maturity["length"])
    assert isinstance(fit.growth, NoFit) and isinstance(fit.mortality, NoFit)
    assert "counts" in str(survey(age=[4, 5, 6, 7], catch=[0.21, 0.15, 0.09, 0.07]).mortality.chapman_robson)


def test_maturity_matches_a_general_optimiser_and_tells_the_sexes_apart():
    rng = np.random.default_rng(1)
    length, male = rng.uniform(150, 450, 400).round(), rng.random(400) < 0.5
    mature = rng.random(400) < stats.logistic.cdf(length, 310 - 40 * male, 20)
    fit = survey(length_mm=length, mature=mature.astype(int), sex=np.where(male, "M", "F"))
    best = optimize.minimize(
        lambda x: -stats.bernoulli.logpmf(mature, stats.logistic.cdf(length, *x)).sum(), [300, 30], method="Nelder-Mead"
    )
    assert (fit.maturity["length"].half.estimate, fit.maturity["length"].deviance) == approx(
        (best.x[0], 2 * best.fun), 1e-5
    )
    assert fit.sexes["length"].p < 0.001


def test_doubtful_fish_are_kept_until_dropped():
    sample = read_survey((INPUTS / "survey_clean.csv").read_bytes() + b"400,75,6\n", Choices()).sample
    assert Survey(sample).doubtful_rows.tolist() == [162]
    assert (Survey(sample).sample.fish, Survey(sample, drop_doubtful=True).sample.fish) == (161, 160)


def test_dropping_doubtful_fish_also_applies_to_the_other_group():
    header, *fish = (INPUTS / "survey_clean.csv").read_text().splitlines()
    rows = [f"{header},lake", *(f"{row},{lake}" for lake in "AB" for row in fish), "400,75,6,B"]
    file, where = read_survey("\n".join(rows).encode(), Choices()), {"lake": ["A"]}
    pair = file.two_groups(where, "lake", ("A", "B"), Survey(file.chosen(where)[0], drop_doubtful=True))
    assert [each.fish for each in pair.samples] == [160, 160]


def test_group_tests_match_scipy_and_theory():
    rng = np.random.default_rng(2)
    one, other = rng.normal(300, 40, 3000).round(), rng.normal(340, 40, 2000).round()
    found = compare_lengths(survey(length_mm=one).sample, survey(length_mm=other).sample)
    theirs = stats.ks_2samp(one, other, method="asymp")
    assert (found.d, found.p) == approx((theirs.statistic, theirs.pvalue))
    assert covers(found.overlap, 2 * stats.norm.cdf(-0.5))
    counts = np.array([[30.0, 10, 5], [12, 20, 9]])
    mix = species_mix(
        Labels(("a", "b"), np.repeat([0, 1], 3)), Labels(tuple("xyz"), np.tile([0, 1, 2], 2)), counts.ravel()
    )
    assert (mix.p, mix.cramers_v) == approx(
        (stats.chi2_contingency(counts).pvalue, stats.contingency.association(counts.astype(int)))
    )


def test_the_f_that_fits_best_is_the_one_that_made_the_ages():
    spawners = maine(fishery__f=0.8).fished.spawners_by_age
    caught = CatchAtAge(np.arange(1, 22), 600 * spawners / spawners.sum(), 600)
    fit = against_model(caught, maine(), 3, "spawners_by_age")
    assert fit.f_low < fit.best_f == approx(0.8) and fit.f_high > 0.8
    assert fit.p < 0.05 < against_model(caught, maine(fishery__f=0.8), 3, "spawners_by_age").p


@pytest.mark.parametrize("fm", [0.4, 1, 2.5])
def test_lbspr_recovers_a_simulated_fishery(fm):
    stock, edges = LengthStock(linf=100, mk=1.5, l50=66, l95=70), np.arange(0.0, 122, 2)
    counts = np.random.default_rng(0).multinomial(3000, CatchLengths(stock, edges).shares(50, 62, fm))
    fit = fit_lengths(stock, edges[:-1] + 1, counts.astype(float), 2)
    assert covers(fit.fm, fm) and covers(fit.sl50, 50) and covers(fit.sl95, 62)


def test_f_and_m_of_female_cisco_match_yule_2008():
    assert natural_from_exploitation(0.22, 0.085, year_round=False) == approx((0.089, 0.131), abs=5e-4)
    assert "leaves nothing" in refusal(natural_from_exploitation, 0.22, 0.5, False)


@pytest.mark.parametrize("timing", ["pulse", "year-round"])
def test_the_f_sent_to_the_model_gives_old_fish_the_z_that_was_seen(timing):
    scenario = edited(MAINE, fishery__timing=timing)
    fish = Analysis(edited(scenario, fishery__f=f_adding(scenario, 0.3))).fished.fish_by_age
    assert np.log(fish[10] / fish[11]) == approx(0.25 + 0.3)


def test_estimates_keep_their_uncertainty_in_a_saved_scenario_until_changed_by_hand():
    fit = Survey(LAKES.chosen(FISHED)[0])
    values = {f"growth.{name}": getattr(fit.growth, name) for name in ("linf", "k")}
    spread = np.cov(np.log(fit.growth_intervals().draws[:, :2]).T)
    new = updated(MAINE, [Update("Growth", values, "a test", spread)], "Mine")
    assert read_scenario(write_scenario(new).encode()).scenario == new
    assert Analysis(new).population.steepness == approx(maine().population.steepness, 1e-5)
    growth = in_force(new)[0]
    assert growth.errors[0] * new.growth.linf == approx(fit.growth_intervals().linf.se, 0.05)
    assert growth.correlations[0] < -0.8
    assert growth not in in_force(edited(new, growth__k=0.3))
