import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import INPUTS, MAINE, maine, refusal

from files.examples import KLAMATH, klamath_trends, simulated_movement, simulated_tags
from files.tables.roles import Choices
from files.tags.layout import Layout
from files.tags.reader import read_tags
from model.common import NoFit
from model.harvest.analysis import Analysis
from model.harvest.updates import updated
from model.statistics import Estimate
from model.tagging import simulated
from model.tagging.abundance import Recaptures, jolly_seber, least_abundance
from model.tagging.analysis import Tagging
from model.tagging.fitting import Fit
from model.tagging.formulas import parse
from model.tagging.goodness import goodness_of_fit
from model.tagging.returns import Returns, exploitation_from
from model.tagging.selection import candidate_set, rank
from model.tagging.simulated import simulated_histories
from model.tagging.updates import fishing_update, size_update
from views.tagging import summary


def study(data):
    return read_tags(data, Choices(), Layout()).study


def fit(histories, phi="1", p="1"):
    return Fit(histories, parse(phi), parse(p))


def covers(estimate, truth):
    return abs(estimate.estimate - truth) < 3 * estimate.se


def test_the_constant_model_matches_marked():
    """crm() in marked 1.3.0."""
    found = fit(study((INPUTS / "detections.csv").read_bytes()).every)
    phi = found.rates("phi").estimate((0, 0, 0))
    assert found.deviance == approx(1258.826, abs=0.002)
    assert (phi.estimate, phi.se, found.rates("p").values[0, 0, 0]) == approx((0.718958, 0.0249222, 0.519554), abs=2e-5)
    assert found.rates("phi", c_hat=4).estimate((0, 0, 0)).se == approx(2 * phi.se)


@pytest.mark.parametrize("places", [1, 3])
def test_the_m_array_gives_the_likelihood_of_each_history_in_turn(places):
    rng = np.random.default_rng(places)
    histories = simulated_histories(rng, 400, rng.uniform(0.6, 0.9, 4), rng.uniform(0.4, 0.7, 4), places > 1)
    histories = replace(histories, intervals=np.array([1, 0.5, 2, 1]), released=rng.random(histories.count.size) < 0.8)
    found = fit(histories, "trend", "time+place" if places > 1 else "time")
    phi, p = found.rates("phi").values[0], found.rates("p").values[0]
    moves, total = found.rates("movement").values[0] if places > 1 else np.ones((1, 1)), 0
    for seen, count, released in zip(histories.seen, histories.count, histories.released, strict=True):
        first, last = np.flatnonzero(seen)[[0, -1]]
        alive, dead = np.eye(places)[seen[first] - 1], 0
        for step in range(first, 4 if released else last):
            surviving = alive * phi[step] ** histories.intervals[step]
            dead = 0 if seen[step + 1] else dead + (alive - surviving).sum()
            alive = (
                surviving @ moves * (p[step] * np.eye(places)[seen[step + 1] - 1] if seen[step + 1] else 1 - p[step])
            )
        total -= 2 * count * np.log(alive.sum() + dead)
    assert found.deviance == approx(total)


def test_95_percent_intervals_cover_the_truth_about_95_percent_of_the_time():
    rng, survival, hits = np.random.default_rng(0), np.array([0.8, 0.6, 0.75, 0.7]), []
    for _ in range(120):
        rates = fit(simulated_histories(rng, 900, survival, np.full(4, 0.6)), "time").rates("phi")
        hits += [(each := rates.estimate((0, step, 0))).low < truth < each.high for step, truth in enumerate(survival)]
    assert np.mean(hits) == approx(0.95, abs=0.025)


def test_confounded_and_boundary_rates_are_marked_and_not_shown_as_good():
    histories = simulated_histories(np.random.default_rng(1), 800, np.full(4, 0.7), np.array([0.5, 1, 0.5, 0.5]))
    ranking = rank([fit(histories, "time", "time")])
    assert ranking.fits[0].parameters == 7
    assert [row.status for row in summary.listing(ranking, "phi")] == ["good", "good", "good", "confounded"]
    detection = summary.listing(ranking, "p")
    assert [row.status for row in detection] == ["good", "boundary", "good", "confounded"]
    assert detection[1].as_json()["se"] is None and detection[3].as_json()["estimate"] is None


def test_survival_either_side_of_an_occasion_with_no_captures_is_confounded():
    histories = simulated_histories(np.random.default_rng(1), 2000, np.full(5, 0.7), np.full(5, 0.6))
    histories = replace(histories, seen=histories.seen * np.array([1, 1, 0, 1, 1, 1], np.int8)).pooled()
    assert fit(histories, "time", "time").rates("phi").confounded.ravel().tolist() == [False, True, True, False, True]


def test_model_averaging_by_arithmetic():
    histories = simulated_histories(np.random.default_rng(2), 300, np.array([0.8, 0.65, 0.75]), np.full(3, 0.6))
    fits, releases = [fit(histories), fit(histories, "time")], histories.m_array.released.sum()
    scores = np.array(
        [each.deviance / 2 + 2 * k + 2 * k * (k + 1) / (releases - k - 1) for each, k in zip(fits, (2, 4), strict=True)]
    )
    weights = np.exp(scores.min() / 2 - scores / 2) / np.exp(scores.min() / 2 - scores / 2).sum()
    each = [one.rates("phi", 2).estimate((0, 1, 0)) for one in fits]
    mean, averaged = weights @ [one.estimate for one in each], rank(fits, 2).phi.estimate((0, 1, 0))
    assert (averaged.estimate, averaged.se**2) == approx(
        (mean, weights @ [one.se**2 + (one.estimate - mean) ** 2 for one in each])
    )


def test_the_fit_tests_pass_sound_data_and_catch_transients():
    rng = np.random.default_rng(3)
    sound = [
        goodness_of_fit(simulated_histories(rng, 3000, np.full(7, 0.8), np.full(7, 0.5)))["total"] for _ in range(20)
    ]
    assert sum(each.chi_square for each in sound) / sum(each.df for each in sound) == approx(1, abs=0.12)
    mixed = simulated_histories(rng, 3000, np.full(7, 0.8), np.full(7, 0.5))
    tests = goodness_of_fit(replace(mixed, count=mixed.count * np.where(mixed.seen.sum(axis=1) == 1, 2, 1)))
    assert tests["test3_sr"].p < 1e-6 and tests["test2"].p > 0.01


def test_the_fit_tests_match_tables_counted_from_the_histories():
    """The tables of Burnham et al. (1987) for four occasions, tested by SciPy."""
    names = [f"{number:04b}" for number in range(1, 16)]
    counts = dict(zip(names, np.random.default_rng(5).integers(20, 200, 15).tolist(), strict=True))

    def chi_square(*rows):
        table = [[sum(n for name, n in counts.items() if re.fullmatch(cell, name)) for cell in row] for row in rows]
        return stats.chi2_contingency(table, correction=False).statistic

    expected = {
        "test2": chi_square(("101.", "1001"), (".11.", ".101")),
        "test3_sr": chi_square(("01(1.|01)", "0100"), ("11(1.|01)", "1100"))
        + chi_square(("0011", "0010"), ("(1.|01)11", "(1.|01)10")),
        "test3_sm": chi_square(("011.", "0101"), ("111.", "1101")),
    }
    found = goodness_of_fit(study("".join(f"{name} {n};\n" for name, n in counts.items()).encode()).every)
    assert {name: found[name].chi_square for name in expected} == approx(expected)
    assert found["total"].df == 4


def test_the_simulated_log_gives_back_its_survival_growth_and_numbers():
    found = study(simulated_tags().data)
    for trend, survival in zip(Tagging(found).trends(None), simulated.SURVIVAL.values(), strict=True):
        assert covers(trend.z, -np.log(survival))
        assert trend.low[-1] < (survival / simulated.SENIORITY) ** trend.years < trend.high[-1]
    assert covers(
        jolly_seber(found.captures)["2016"], sum(2500 * (each / 0.95) ** 4 for each in simulated.SURVIVAL.values())
    )


def test_the_simulated_movement_is_recovered():
    ranking = Tagging(study(simulated_movement().data), "1", "1").main(1)
    assert covers(ranking.phi.estimate((0, 0, 0)), simulated.MOVING_SURVIVAL)
    assert all(covers(ranking.movement.estimate((0, *cell)), simulated.MOVES[cell]) for cell in np.ndindex(3, 3))


def test_a_second_grouping_makes_35_models_and_has_its_own_detection():
    rng = np.random.default_rng(4)
    parts = [simulated_histories(rng, 1500, np.full(4, 0.8), np.full(4, p)) for p in (0.3, 0.7, 0.3, 0.7)]
    both = replace(
        parts[0],
        **{name: np.concatenate([getattr(part, name) for part in parts]) for name in ("seen", "count", "released")},
        group=np.repeat(range(4), [part.count.size for part in parts]),
        groups=(("F", "old"), ("F", "new"), ("M", "old"), ("M", "new")),
    )
    assert len(candidate_set(both)) == 35
    old, new = summary.listing(rank([fit(both, "1", "tag")]), "p")
    assert covers(old.value, 0.3) and covers(new.value, 0.7)


def test_cumulative_change_matches_hewitt():
    lakeshore, river, shortnose = map(klamath_trends, KLAMATH)
    assert [each.change[-1] for each in lakeshore + shortnose] == approx([0.47, 0.41, 0.26, 0.23], abs=0.015)
    assert [each.without_recruits[-1] for each in river] == approx([0.44, 0.36], abs=0.015)


def test_jolly_seber_by_arithmetic_names_what_it_cannot_estimate():
    sizes = jolly_seber(study(b"1110 4;\n1100 6;\n1010 3;\n0110 5;\n0100 15;\n0001 9;").every)
    assert sizes["2"].estimate == approx(31 * (10 + 31 * 3 / 10) / 11)
    assert [name for name, size in sizes.items() if isinstance(size, NoFit)] == ["1", "3", "4"]


def test_lower_bounds_have_the_ratios_of_zentner_table_8():
    none = Recaptures(marked=500, examined=500)
    bounds = np.array(
        [least_abundance(none, prior, sure) for prior in ("uniform", "jeffreys") for sure in (0.99, 0.95, 0.75)]
    )
    assert bounds[1] == approx(500 / (1 - 0.05 ** (1 / 501)))
    assert bounds * 100 / bounds[4] == approx([42, 64, 138, 58, 100, 290], 0.015)


def test_exploitation_is_corrected_and_has_the_jeffreys_interval():
    share = exploitation_from(Returns(tagged=372, returned=11, retention=0.83))
    assert share.estimate == approx(0.036, abs=5e-4)  # Zentner et al. 2023, Spotted Sucker
    assert (share.low, share.high) == approx(stats.beta(11.5, 361.5).ppf([0.025, 0.975]) / 0.83, 0.01)
    unsure = exploitation_from(Returns(tagged=372, returned=11, retention=0.83, reporting=0.5, reporting_se=0.15))
    assert unsure.estimate == approx(2 * share.estimate) and unsure.high > 2.2 * share.high
    assert "could have" in refusal(exploitation_from, Returns(tagged=100, returned=60, reporting=0.5))


def test_exploitation_and_abundance_reach_the_scenario_as_seen():
    new = Analysis(updated(MAINE, [fishing_update(MAINE, Estimate(0.2, 0.02, 0, 1), "")], ""))
    assert new.exploitation(new.f) == approx(0.2, 1e-5)
    new = Analysis(updated(MAINE, [size_update(maine(), Estimate(5000, 400, 0, 1), True, "")], ""))
    assert new.fished.spawners == approx(5000, 1e-5)


@pytest.mark.parametrize(
    ("formula", "named"), [("tiem", '"tiem"'), ("__import__('os')", "means nothing"), ("group", "no groups")]
)
def test_bad_formulas_are_refused(formula, named):
    assert named in refusal(fit, study(b"110 5;\n101 3;\n011 2;").every, formula)
