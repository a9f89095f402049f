import numpy as np
from pytest import approx

from files.species import all_species, growth_percentiles
from files.surveys.reader import read_survey
from files.tables.roles import Choices
from model.survey.size_structure import wilson
from model.survey.survey import Survey
from views.survey.standing import Standing, usual_psd


def standing(key, header, rows):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
    return Standing(Survey(read_survey(text.encode(), Choices()).chosen({})[0]), all_species()[key])


def test_wilsons_interval_covers_a_simulated_truth_and_holds_at_none():
    intervals = [wilson(count, 60) for count in np.random.default_rng(0).binomial(60, 0.15, 2000)]
    assert np.mean([each.low <= 15 <= each.high for each in intervals]) == approx(0.95, abs=0.025)
    assert wilson(0, 280).low == 0
    assert wilson(0, 20).high == approx(100 * 1.96**2 / (20 + 1.96**2), abs=0.01)


def test_psd_by_hand_with_a_doubt_under_40_fish():
    tally = [(129, 50), (130, 20), (200, 15), (250, 4)]
    few = standing("black-crappie", "length_mm,count", tally).sizes
    assert (few.psd["quality"].estimate, few.psd["preferred"].estimate) == approx((1900 / 39, 400 / 39))
    assert "Only 39" in few.doubts[0]
    assert standing("black-crappie", "length_mm,count", [*tally, (260, 1)]).sizes.doubts == ()


def test_a_file_in_inches_uses_the_inch_classes():
    # 5 in is under the metric stock length of 130 mm, and 7.9 in is over the metric quality length of 200.
    sizes = standing("black-crappie", "length_in,count", [(5, 30), (7.9, 10), (8, 10)]).sizes
    assert sizes.psd["quality"].estimate == approx(20)


def test_relative_weight_recovers_the_truth_and_leaves_out_short_fish():
    rng = np.random.default_rng(2)
    lengths = rng.integers(150, 600, 300)
    grams = 0.9 * 10**-5.453 * lengths**3.18 * rng.normal(1, 0.08, 300)  # Murphy et al. 1990
    weight = standing("walleye", "length_mm,weight_g", [*zip(lengths, grams.round(1), strict=True), (140, 40)]).weight
    assert weight.overall.fish == 300 and weight.overall.value.low < 90 < weight.overall.value.high
    assert weight.overall.value.se == approx(7.2 / 300**0.5, rel=0.1)


def test_a_lake_on_the_lower_quartile_ranks_there():
    michigan = growth_percentiles("walleye")[0]
    rows = [(length, int(age), 4) for age, length in zip(michigan.ages, michigan.p25, strict=True)]
    assert standing("walleye", "length_mm,age,count", rows).growth(michigan).percentile == approx(25)


def test_fish_picked_by_length_for_ageing_are_doubted():
    rows = [(length + each, length // 100) for length in range(250, 500, 10) for each in range(5)]
    assert "picked by length" in standing("walleye", "length_mm,age", rows).sizes.doubts[0]
    assert "Every fish is aged" in standing("walleye", "length_mm,age,count", [(300, 2, 30), (400, 3, 20)]).doubts[0]


def test_the_north_american_psd_is_the_share_past_stock_size():
    benchmarks = standing("walleye", "length_mm", [(300,), (400,)]).benchmarks
    # Tracy et al. 2023: 30.3% of the catch is of stock size.
    assert usual_psd(benchmarks["fall gill nets in large standing waters"])["quality"] == approx(69.7)
