import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import INPUTS, MAINE, edited, refusal

from files.creel import creel_in, creel_table
from files.provenance import sources_of
from files.tables.roles import Choices
from model.common import NoFit
from model.harvest.analysis import Analysis
from model.regulations.creel import creel, require_bags, with_creel


def read(text, **choices):
    return creel_in(creel_table(text.encode(), Choices(**choices)), Choices(**choices))


def test_minnesotas_walleye(result):
    """Cook et al. (2001) print 7.3%. SciPy's negative binomial, censored at 6, gives the mean and the size."""
    found = result("creel", INPUTS / "creel_walleye.csv", "--today", 6, "--bag", 3)
    assert found["harvest_saved"] == approx((67 + 2 * 33 + 3 * 27) / 2972)
    assert (found["catch_per_trip"], found["clumping"]) == approx((0.4501, 0.4737), abs=5e-4)
    assert [each["bag"] for each in found["bags"]] == [5, 4, 3, 2, 1]


def test_the_fit_recovers_a_catch_that_the_bag_cut_off_and_its_intervals_cover():
    rng, covered = np.random.default_rng(0), []
    survival = stats.nbinom.sf(np.arange(5), 0.4, 0.4 / 4.4)
    for _ in range(40):
        found = creel(np.bincount(np.minimum(rng.negative_binomial(0.4, 0.4 / 4.4, 1500), 5)).astype(float), 5)
        pairs = (found.fit.mean, 4), (found.fit.clumping, 0.4), (found.saved(2), survival[2:].sum() / survival.sum())
        covered.append([each.low < truth < each.high for each, truth in pairs])
    assert np.mean(covered, axis=0).min() >= 0.85


@pytest.mark.parametrize(
    "text",
    [
        "Fish kept,Trips\n0,3\n1,2\n3,1\n",
        "Number of anglers;Number harvested\n3;0\n2;1\n1;3\n",
        "Interview,Date,No. kept\n"
        + "".join(f"{n},2024-05-0{n},{kept}\n" for n, kept in enumerate([0, 1, 0, 3, 1, 0], 1)),
        "0\n0\n1\n3\n0\n1\n",
        "Party size,Harvest\n2,0\n2,1\n1,3\n1,1\n",
    ],
)
def test_rows_tallies_and_parties_read_alike(text):
    assert np.trim_zeros(read(text).trips, "b").tolist() == [3, 2, 0, 1]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Kept\n0\n1.5\n2\n", 'row 3: the first reads "1.5"'),
        ("Kept,Trips\n0,5\n-1,2\n", "row 3"),
        ("Kept,Trips\n0,5\n1,3\n2+,2\n", "write the bag"),
        ("Length,Age\n200,2\n210,3\n", "--column kept=NAME"),
        ("Kept,Share\n0,60\n1,30\n2,10\n", "--column trips=NAME"),
        ("Species,Kept\nWalleye,1\nBluegill,9\n", "Choose one"),
    ],
)
def test_a_bad_file_is_refused_with_the_row_or_the_fix(text, named):
    assert named in refusal(read, text)


def test_trips_that_cannot_give_a_catch_still_give_savings():
    no_empty_trips = creel(np.array([0, 50.0, 20, 10]), 3)
    assert isinstance(no_empty_trips.fit, NoFit) and no_empty_trips.saved(1).estimate == approx(40 / 120)
    assert isinstance(creel(np.array([70.0, 30]), 1).fit, NoFit)
    assert "Check today's bag" in refusal(creel, np.array([50.0, 20, 10, 10]), 2)
    assert "No trip kept" in refusal(creel, np.array([50.0, 0]), 2)
    assert "larger one" in refusal(require_bags, 6, 8)


def test_the_scenario_then_keeps_as_many_on_a_trip_as_were_counted():
    found = creel(read((INPUTS / "creel_walleye.csv").read_text()).trips, 6)
    scenario = with_creel(edited(MAINE, anglers__voluntary_release=0.4), found.fit, 6, "Creel")
    today = Analysis(scenario)
    assert today.catch_per_trip * today.kept_share == approx(2972 / 6653, 2e-3)
    assert sources_of(scenario)["anglers.catch_per_trip"].standing == "estimated"
