"""Age groups in lengths, growth through the hatchling, and weights among groups."""

import numpy as np
import pytest
from scipy import optimize, stats
from support import refusal

from model.common import NoFit
from model.survey.mixture import fit_mixture
from model.survey.simulated import measured_fish
from model.survey.survey import Survey
from model.survey.weight_groups import compare_weights


def curve(age, linf=266.3, k=0.184, hatch=5):
    return linf - (linf - hatch) * np.exp(-k * age)


def unaged(means, counts, cv, seed=0, step=1):
    length = np.repeat(means, counts) * np.random.default_rng(seed).normal(1, cv, sum(counts))
    return measured_fish((length / step).round() * step)


@pytest.mark.parametrize("step", [1, 5])
def test_a_mixture_recovers_simulated_ages_and_their_growth(step):
    means, counts = curve(np.arange(1, 5)), [1500, 800, 450, 250]
    fit = fit_mixture(unaged(means, counts, 0.07, step=step), 4 if step > 1 else None, hatch=5)
    assert [each.estimate for each in fit.means] == pytest.approx(means, rel=0.012)
    assert all(each.low < count / 3000 < each.high for each, count in zip(fit.shares, counts, strict=True))
    assert fit.cv.estimate == pytest.approx(0.07, rel=0.06) and fit.doubts == ()
    assert fit.growth.linf == pytest.approx(266.3, rel=0.1) and fit.growth.length_at(0) == pytest.approx(5)


def test_modes_that_cannot_be_told_apart_are_called_so():
    assert "cannot be told apart" in refusal(fit_mixture, unaged([200], [600], 0.1), 3)
    no_modes = fit_mixture(measured_fish(np.random.default_rng(1).uniform(5, 900, 200).round()), None)
    assert no_modes.distinct == 0 and "too wide for one age" in no_modes.doubts[0]
    blurred = fit_mixture(unaged([100, 200, 236], [3000, 3000, 3000], 0.1), 3)
    assert "cannot be told apart" in blurred.doubts[0] and isinstance(blurred.growth, NoFit)
    assert "more than 2 groups" in " ".join(fit_mixture(unaged([50, 90, 130], [300, 300, 300], 0.06), 2).doubts)
    assert "at least 80 measured fish" in refusal(fit_mixture, unaged([50, 90], [20, 20], 0.1), 4)


def test_growth_through_the_hatchling_is_the_constrained_least_squares():
    rng = np.random.default_rng(0)
    age = rng.integers(3, 8, 300).astype(float)
    sample = measured_fish(curve(age) * rng.normal(1, 0.08, 300), age=age)
    forced, free = Survey(sample, hatch=5), Survey(sample)
    (linf, k), _ = optimize.curve_fit(lambda age, linf, k: curve(age, linf, k), age, sample.length, [250, 0.2])
    assert (forced.growth.linf, forced.growth.k) == pytest.approx((linf, k), rel=1e-4)
    held, loose = forced.growth_intervals().linf, free.growth_intervals().linf
    assert held.low < 266.3 < held.high and held.se < loose.se / 2
    assert "length at hatching" in refusal(Survey, sample, hatch=200)


def test_the_reports_curve_gives_its_t0_and_a_wrong_hatchling_is_doubted():
    age = np.tile(np.arange(1.0, 7), 20)
    assert Survey(measured_fish(curve(age), age=age), hatch=5).growth.t0 == pytest.approx(-0.103, abs=5e-4)
    late = measured_fish(curve(age + 1.5) + np.random.default_rng(0).normal(0, 4, age.size), age=age)
    assert "clearly worse" in Survey(late, hatch=5).growth.doubts[0]


def weighed(rng, a=1e-5, b=3.0, fish=80):
    length = rng.uniform(150, 450, fish)
    return measured_fish(length, weight=a * length**b * rng.lognormal(0, 0.08, fish))


def test_weights_among_groups_match_the_linear_models():
    rng = np.random.default_rng(0)
    groups = {"A": weighed(rng), "B": weighed(rng, a=1.1e-5), "C": weighed(rng, 1e-5 / 300**0.2, 3.2)}
    fit = compare_weights(groups | {"Few": weighed(rng, fish=4)})
    x, y = (np.log(np.concatenate([getattr(each, name) for each in groups.values()])) for name in ("length", "weight"))
    own = np.repeat(np.eye(3), 80, axis=0)
    designs = np.c_[np.ones(240), x], np.c_[own, x], np.c_[own, own * x[:, None]]
    single, parallel, separate = (np.linalg.lstsq(each, y)[1][0] for each in designs)
    assert fit.slopes.f == pytest.approx((parallel - separate) / 2 / (separate / 234))
    assert fit.levels.p == pytest.approx(stats.f.sf((single - parallel) / 2 / (parallel / 236), 2, 236))
    assert fit.slopes.p < 0.01 and fit.groups[2].b.low < 3.2 < fit.groups[2].b.high and "Few" in fit.doubts[0]
    assert fit.groups[1].weight.estimate / fit.groups[0].weight.estimate == pytest.approx(1.1, abs=0.03)
    alike = [compare_weights({"A": weighed(rng), "B": weighed(rng)}).levels.p < 0.05 for _ in range(200)]
    assert 0.01 < np.mean(alike) < 0.1
