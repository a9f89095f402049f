"""Posterior intervals and median c-hat."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import INPUTS, refusal

from files.tables.roles import Choices
from files.tags.layout import Layout
from files.tags.reader import read_tags
from model.tagging import posterior as sampling
from model.tagging.analysis import Tagging
from model.tagging.fitting import Fit
from model.tagging.formulas import parse
from model.tagging.histories import Study
from model.tagging.overdispersion import _Study, median_c_hat
from model.tagging.posterior import is_thin, posterior, r_hat
from model.tagging.simulated import in_schools, simulated_histories
from views.tagging import uncertainty


def histories(text):
    return read_tags(text.encode(), Choices(), Layout()).study.every


def fit(found, phi="1", p="1"):
    return Fit(found, parse(phi), parse(p))


def test_the_posterior_of_survival_on_the_boundary_matches_a_sum_over_a_grid():
    found = fit(histories("111 3;\n101 4;\n110 1;\n100 1;\n011 2;\n"))
    phi, p = np.meshgrid(*[np.linspace(0.0005, 0.9995, 1000)] * 2, indexing="ij")
    seen, missed, gone = phi * p, phi * (1 - p), 1 - phi * p
    density = (seen**13 * missed**4 * gone * (1 - phi + missed * gone)).sum(axis=1)
    ends = np.interp([0.025, 0.975], np.cumsum(density) / density.sum(), phi[:, 0])
    drawn = posterior(found)
    survival = drawn.rates["phi"].estimate((0, 0, 0))
    assert is_thin(found) and found.rates("phi").boundary.all() and drawn.converged
    assert survival.estimate == approx(density @ phi[:, 0] / density.sum(), abs=0.01)
    assert (survival.low, survival.high) == approx(ends, abs=0.025)
    assert drawn.z(0).estimate == approx(-density @ np.log(phi[:, 0]) / density.sum(), abs=0.015)


def test_the_posterior_of_movement_is_dirichlet_when_every_fish_is_seen():
    moved = {"AAA": 400, "BBB": 400, "0CC": 5, "0CA": 2}
    drawn = posterior(fit(histories("".join(f"{name} {n};\n" for name, n in moved.items()))))
    for end, count in enumerate((2, 0, 5)):
        chance, exact = drawn.rates["movement"].estimate((0, 2, end)), stats.beta(count + 1, 10 - count - 1)
        assert (chance.estimate, chance.se) == approx((exact.mean(), exact.std()), abs=0.012)


def test_with_plenty_of_data_the_posterior_agrees_with_the_likelihood_and_names_what_is_confounded():
    truth = np.array([0.8, 0.6, 0.75, 0.7])
    found = fit(simulated_histories(np.random.default_rng(1), 3000, truth, np.full(4, 0.6)), "time", "time")
    rows = uncertainty.posterior_rates(posterior(found, c_hat=2))["phi"]
    assert not is_thin(found) and [row.status for row in rows] == ["good", "good", "good", "confounded"]
    for step, row in enumerate(rows[:3]):
        assert row.value.low < truth[step] < row.value.high
        assert row.value.se == approx(found.rates("phi", 2).estimate((0, step, 0)).se, 0.1)


def test_chains_that_disagree_give_no_intervals(monkeypatch):
    rng = np.random.default_rng(0)
    assert r_hat(rng.standard_normal((400, 8))) < 1.02 and r_hat(rng.standard_normal((400, 8)) + np.arange(8) % 2) > 1.1
    monkeypatch.setattr(
        sampling._Chains, "advance", lambda self, _: self.at + 0.01 * rng.standard_normal(self.at.shape)
    )
    drawn = posterior(fit(histories("111 3;\n101 4;\n110 1;\n100 1;\n")))
    assert not drawn.converged and uncertainty.posterior_rates(drawn) == {} and drawn.z(0) is None
    assert "did not converge" in uncertainty.posterior_in_words(drawn)


def test_the_closed_form_deviance_is_that_of_the_fitted_general_model():
    rng = np.random.default_rng(2)
    found = simulated_histories(rng, 4000, np.full(4, 0.7), np.full(4, 0.5))
    first = (found.seen > 0).argmax(axis=1)
    saturated = found.count @ np.log(found.count / np.bincount(first, found.count)[first])
    general = fit(found, "time", "time")
    (deviance,), (degrees,) = _Study(found).tally.fit(1)
    assert deviance == approx(general.deviance + 2 * saturated, abs=1e-3)
    assert degrees == found.count.size - 4 - general.parameters


@pytest.mark.parametrize("c_hat", [1, 1.5, 2])
def test_median_c_hat_recovers_the_overdispersion_of_schools(c_hat):
    rng, reported = np.random.default_rng(3), []
    studies = [in_schools(rng, c_hat, 4000, np.full(7, 0.85), np.full(7, 0.5)) for _ in range(5)]
    medians = [median_c_hat(each, reported.append) for each in studies]
    assert np.median([each.estimate for each in medians]) == approx(c_hat, 0.1)
    assert sum(each.low <= c_hat <= each.high for each in medians) >= 4
    assert reported[:13] == sorted(reported[:13]) and reported[12] == 1


def test_median_c_hat_of_doubled_fish_is_two_and_it_says_when_data_are_too_few():
    found = simulated_histories(np.random.default_rng(4), 3000, np.full(6, 0.8), np.full(6, 0.5))
    doubled = replace(found, count=2 * found.count)
    assert median_c_hat(doubled).estimate == approx(2, 0.3)
    few = Tagging(Study(histories("111 3;\n101 4;\n110 1;\n100 1;\n")))
    assert "too few" in refusal(few.median) and few.c_hat("median") == 1


def test_the_command_gives_the_posterior_and_the_median(result):
    found = result("tags", INPUTS / "detections.csv", "--phi", "1", "--p", "1", "--posterior", "--c-hat", "median")
    assert found["c_hat"] == found["median_c_hat"]["estimate"] and found["posterior"]["converged"]
    assert found["posterior"]["phi"][0]["low"] == approx(found["phi"][0]["low"], abs=0.01)


def test_survival_on_the_boundary_reaches_the_trend_as_its_posterior():
    (trend,) = Tagging(Study(histories("1110 3;\n1011 4;\n1001 1;\n0111 2;\n0101 2;\n")), "1", "1").trends(1)
    assert trend.z_is_posterior and not trend.occasions and 0 < trend.z.low < trend.z.estimate < trend.z.high < 0.5
