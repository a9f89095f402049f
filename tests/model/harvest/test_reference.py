import numpy as np
import pytest
from pytest import approx
from support import maine, random_scenario

from model.harvest.analysis import Analysis
from model.harvest.equilibrium import equilibrium
from views.harvest import verdict


@pytest.mark.parametrize("seed", range(16))
def test_reference_points_match_a_brute_force_scan(seed):
    analysis = Analysis(random_scenario(seed))
    f = np.linspace(0, 10, 1001)
    scan, points = equilibrium(analysis.population, analysis.fishing.at(f)), analysis.reference_points
    for found, values in ((points.f_msy, scan.lake.yield_kg), (points.f_max, scan.per_recruit.yield_kg)):
        assert found is None if values.argmax() == 1000 else found == approx(f[values.argmax()], abs=0.01)
    for found, crossed in (
        (points.f_spr30, scan.spr <= 0.3),
        (points.f_spr40, scan.spr <= 0.4),
        (points.f_collapse, scan.lake.spawners == 0),
    ):
        assert found == approx(f[crossed.argmax()] - 0.005, abs=0.0051) if crossed.any() else found is None


def test_slope_at_f_01_is_a_tenth_of_the_first():
    analysis = maine()

    def slope(f):
        low, high = equilibrium(analysis.population, analysis.fishing.at([f, f + 1e-6])).per_recruit.yield_kg
        return high - low

    assert slope(analysis.reference_points.f_01) / slope(0) == approx(0.1, rel=1e-4)


def test_ricker_gives_about_twice_the_largest_catch_as_in_begley_et_al_2018():
    ricker = maine(recruitment__curve="ricker")
    assert ricker.reference_points.msy_kg / maine().reference_points.msy_kg == approx(2, abs=0.1)
    assert maine().against_f.sustained_yield_kg["ricker"] == approx(ricker.against_f.sustained_yield_kg["ricker"])


def test_a_missing_point_has_a_reason():
    assert maine().reference_points.f_collapse is None
    assert list(verdict.gaps(maine())) == ["f_collapse"]
