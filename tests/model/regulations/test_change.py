"""A rule's change from today: its range, its causes, and the record on real lakes."""

import numpy as np
import pytest
from pytest import approx
from support import edited, random_scenario

from files.presets import species_scenario
from model.harvest.analysis import Analysis
from model.regulations.change import causes, goes_either_way
from model.statistics import Estimate
from views.cache import change_of
from views.harvest.lead import lead
from views.methods import real_lakes

CRAPPIE = species_scenario("white-crappie")


@pytest.mark.parametrize("seed", range(6))
def test_each_cause_is_the_change_that_is_left_when_the_later_ones_are_switched_off(seed):
    rng = np.random.default_rng(seed)
    lake = edited(random_scenario(seed, rules=False), proposal__f_multiple=rng.uniform(0.3, 0.8), fishery__f=0.1)

    def whole(**changes):
        today = Analysis(edited(lake, **changes))
        return float(today.proposed.fished.yield_kg / today.fished.yield_kg), causes(today.proposed, today)["yield"]

    full, parts = whole(growth__crowding=0.15)
    assert parts.whole == approx(full) and parts.growth < 1
    assert parts.same_young == approx(whole(recruitment__curve="constant")[0])


def test_the_range_is_of_the_same_lakes_under_both_rules():
    today = Analysis(edited(CRAPPIE, proposal__f_multiple=0.99))
    slight = change_of(today.proposed, today)
    assert all(0.98 < each.low <= each.estimate <= each.high < 1.06 for each in slight.values())
    assert slight["spawners"].low > 1 > slight["number_harvested"].estimate


def test_the_headline_says_when_the_sign_is_unsure_or_a_gain_is_assumed():
    unsure = Analysis(edited(CRAPPIE, fishery__f=0.8, proposal__min_length=254))
    assert goes_either_way(change_of(unsure.proposed, unsure)["yield"])
    assert "The weight kept could go either way" in lead(unsure).more
    weak = Analysis(edited(CRAPPIE, recruitment__steepness=0.5, fishery__f=0.7, proposal__f_multiple=0.5))
    assert (
        lead(weak).doubt.endswith("either way.")
        and lead(weak).rests_on[0] == "The gain in weight kept assumes more young."
    )
    assert "The gain" not in str(lead(Analysis(edited(CRAPPIE, proposal__f_multiple=0.5))))


def test_the_command_gives_each_change_and_says_why_one_is_null(result):
    rule = 'rules=[{name="Some", f=0.2}]'
    (fished,), unfished = (
        result("run", "walleye", "--set", rule)["rules"],
        result("run", "walleye", "--set", rule, "--set", "fishery.f=0"),
    )
    assert set(fished["change"]) == {"spawners", "recruits", "yield", "number_harvested", "big_fish"}
    assert fished["fished"]["growth_multiple"] > 1 and unfished["rules"][0]["change"]["yield"] is None
    assert any("change is null" in each for each in unfished["warnings"])


@pytest.mark.parametrize(
    ("seen", "predicted", "verdict"),
    [
        (0.5, (0.6, 0.55, 0.7), real_lakes.AGREES),
        (0.5, (0.8, 0.45, 0.9), real_lakes.IN_RANGE),
        ([0.2, 0.4], (0.8, 0.45, 0.9), real_lakes.MISSED),
        ("up", (1.01, 1, 1.01), real_lakes.MISSED),
        ("same", (1.05, 1.02, 1.4), real_lakes.AGREES),
    ],
)
def test_a_prediction_is_judged_as_the_page_says(seen, predicted, verdict):
    middle, low, high = predicted
    assert real_lakes.Finding({"seen": {"yield": seen}}, "yield", Estimate(middle, 0, low, high)).verdict == verdict
