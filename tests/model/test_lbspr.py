import numpy as np
import pytest
from pytest import approx

from model.regulations.lbspr import LengthFishery, LengthStock, simulate, spr_and_yield

SPOTTED = LengthStock(linf=368.763, mk=0.6163, l50=285, l95=341)


@pytest.mark.parametrize(
    ("stock", "fm", "spr"),
    [(SPOTTED, 1, 0.306957), (LengthStock(linf=384.568, mk=0.6775, l50=306, l95=349), 0.5, 0.482453)],
)
def test_spr_matches_the_lbspr_package(stock, fm, spr):
    assert spr_and_yield(stock, 218, 245, fm)[0] == approx(spr, abs=0.004)


def test_spr_does_not_depend_on_the_bin_width():
    fine, coarse = (simulate(SPOTTED, LengthFishery(sl50=218, sl95=245, fm=1), width) for width in (2, 20))
    assert fine.spr == coarse.spr
    assert fine.fished_lengths[: 10 * 22].reshape(22, 10).sum(axis=1) == approx(coarse.fished_lengths[:22], abs=1e-9)


def test_spr_falls_with_fishing_and_meets_30_percent_where_it_says():
    result = simulate(SPOTTED, LengthFishery(sl50=218, sl95=245, fm=1), 10)
    assert result.spr_curve[0] == approx(1)
    assert np.all(np.diff(result.spr_curve) < 0)
    assert spr_and_yield(SPOTTED, 218, 245, result.fm_at_spr30)[0] == approx(0.3, abs=1e-5)
