import numpy as np
import pytest
from pytest import approx
from support import MAINE, edited, maine, outcomes_of, plain_lake, random_scenario, refusal, with_rules

from files.links import from_link, to_link
from files.presets import presets
from files.scenarios import from_document, read_scenario, to_document, write_scenario
from model.figures import METRIC, US
from model.harvest.analysis import Analysis
from model.harvest.plausible import Plausible
from model.harvest.sizes import psd
from model.regulations.candidates import candidates
from model.regulations.finder import search, unbeaten
from model.regulations.judging import Judge
from model.regulations.maps import fishery_at, rule_map
from model.regulations.safe import is_safe
from model.risk.draws import plausible_lakes
from model.scenario.goals import KINDS, Goals
from views.cache import search_of
from views.regulations.finder import costliest_goal, lead, what_blocks


def under(scenario, fishery):
    return Analysis(scenario).under(fishery)


def found(today, kinds, units=METRIC, **goals):
    """In the scenario's one lake, as it is."""
    only = Plausible(today.scenario, {"mortality.natural": np.full(1, today.scenario.mortality.natural)}, 1.0, 1.0)
    return search(Judge(today, only, Goals(**goals)), candidates(today, frozenset(kinds), units))


@pytest.mark.parametrize(
    ("species", "threshold", "best"),
    [
        ("spotted-sucker", 250, 0.48),
        ("spotted-sucker", 205, 0.27),
        ("black-redhorse", 250, 0.50),
        ("black-redhorse", 205, 0.30),
        ("northern-hogsucker", 250, 0.62),
        ("northern-hogsucker", 205, 0.33),
        ("white-sucker", 250, 0.78),
    ],
)
def test_best_exploitation_matches_zentner_2023(species, threshold, best):
    analysis = Analysis(edited(presets()[f"{species}-oklahoma"].scenario, fishery__min_length=threshold))
    assert analysis.exploitation(analysis.reference_points.f_max) == approx(best, abs=0.015)  # the study steps by 0.01


def test_the_best_minimum_is_the_one_that_trying_each_finds():
    scenario = edited(MAINE, growth__cv=0.1, fishery__f=1.2)
    result = found(Analysis(scenario), ["minimum"], spr=0.55)
    step = result.candidates.step_mm
    tried = [Analysis(edited(scenario, fishery__min_length=length)) for length in np.arange(step, 570, step)]
    best = max((each for each in tried if each.state.spr >= 0.55), key=lambda each: each.fished.yield_kg)
    assert result.best[0].fishery == best.scenario.fishery


@pytest.mark.parametrize("seed", range(4))
def test_each_candidate_does_what_the_harvest_page_would_say(seed):
    scenario = edited(random_scenario(seed), anglers__catch_per_trip=3)
    kinds = KINDS.keys() - ({"slot", "maximum"} if seed % 2 else {"closure"})
    every = candidates(Analysis(scenario), frozenset(kinds), METRIC)
    for index in np.random.default_rng(seed).choice(len(every.changes), 12):
        alone = under(scenario, every.fishery(index))
        within = 0.03 if alone.fishing.year_round else 1e-3  # there the search has fewer growth groups
        assert alone.fished.yield_kg == approx(every.measures.yield_kg[index], within)
        assert alone.state.spr == approx(every.measures.spr[index], within)
        assert alone.catch_per_trip == approx(every.measures.catch_per_trip[index], within)


def test_lengths_are_round_in_inches():
    settings = candidates(maine(), frozenset(["minimum", "maximum", "slot"]), US).settings[:, :4]
    half_inches = settings[np.isfinite(settings)] / 12.7
    assert half_inches == approx(half_inches.round())


def test_no_rule_beats_the_frontier():
    result = found(maine(), ["minimum", "slot", "effort"])
    catch, spr = result.candidates.measures.yield_kg, result.candidates.measures.spr
    frontier = unbeaten(spr, catch)
    assert frontier.size > 5
    assert not any(((catch > catch[index]) & (spr > spr[index])).any() for index in frontier)


def test_the_goal_that_blocks_is_named():
    result = found(maine(), ["effort"], spr=0.4, mean_length_mm=470)
    assert not result.best
    assert "mean length" in what_blocks(result, METRIC)
    assert "SPR" not in what_blocks(result, METRIC)


def test_a_point_on_the_map_is_that_rule():
    grid = rule_map(maine(), METRIC)
    point = under(MAINE, fishery_at(MAINE.fishery, grid.rates[20], grid.lengths[30]))
    assert grid.measures.yield_kg[30, 20] == approx(point.fished.yield_kg)
    assert grid.recruitment_overfishing[0] == approx(maine().reference_points.f_spr30, 0.01)


def test_a_higher_limit_costs_catch_at_first():
    _, today, limit = outcomes_of(with_rules(edited(MAINE, fishery__f=1.5), {"name": "Limit", "min_length": 340}))
    assert today.first_years_kg == approx(today.analysis.fished.yield_kg)
    assert limit.first_years_kg[0] < today.first_years_kg[0] < limit.analysis.fished.yield_kg


def test_pinned_rules_travel_in_links_and_files_up_to_six():
    scenario = MAINE
    for number in range(6):
        scenario = with_rules(scenario, {"name": f"=1+{number}", "protected_slot": (300, 350 + number), "f": 0.2})
    assert from_document(from_link(to_link(to_document(scenario)))) == scenario
    assert read_scenario(write_scenario(scenario).encode()).scenario == scenario
    assert "limit is 6" in refusal(with_rules, scenario, {"name": "Seventh"})


def test_a_slot_that_only_acts_as_a_minimum_is_not_listed_beside_it():
    today = maine(growth__cv=0.1, fishery__f=0.51)
    assert [each.name for each in found(today, ["minimum", "slot"], spr=0.79).best] == ["Minimum length"]
    assert found(today, ["slot"], spr=0.79).best[0].fishery.protected_slot[0] < 200


def test_the_costliest_goal_is_priced_by_a_search_without_it():
    today, kinds = maine(), ["minimum", "effort"]
    free = found(today, kinds, spr=0.4)
    said = costliest_goal(found(today, kinds, spr=0.4, share_old=0.1), today, METRIC)
    assert "old share" in said and METRIC.quantity(float(free.best[0].analysis.fished.yield_kg), "kg") in said
    assert costliest_goal(free, today, METRIC) == ""


def test_maines_rule_meets_its_goal_once_fish_of_an_age_differ_in_length():
    """Without a spread, a window that ends just above the length of age 8 seems to do it."""
    scenario = edited(MAINE, goals={"spr": 0.4, "share_old": 0.1})
    for each in search_of(scenario, METRIC)[0].best:
        rule = each.fishery.model_copy(update={"release_mortality": 0.078})
        shares = [
            under(edited(MAINE, growth__cv=0.1, mortality__natural=m), rule).fished.share_old for m in (0.25, 0.27)
        ]
        assert min(shares) >= 0.1 and each.analysis.fished.share_old >= 0.1


def test_with_no_goal_the_rule_avoids_overfishing_across_the_lakes_and_can_be_enforced():
    scenario = edited(plain_lake("black-crappie"), fishery__f=1.2, risk__natural_range=0.6, stock__max_age=9)
    result, today = search_of(scenario, US)[0], Analysis(scenario)
    assert result.goals.stated == {} and "at least" not in lead(result, today, US).more
    assert result.best[0].fishery.f == 1.2
    assert all(is_safe(plausible_lakes(today).under(each.fishery).spr) for each in result.best)
    sure = search_of(edited(scenario, risk__natural_range=0, risk__length_range=0, risk__growth_range=0), US)[0]
    assert sure.best[0].analysis.state.spr < result.best[0].analysis.state.spr


@pytest.mark.parametrize(("goal", "least"), [("fish_kept", 150), ("catch_per_trip", 5), ("share_preferred", 0.05)])
def test_a_goal_in_anglers_terms_is_met(goal, least):
    scenario = edited(
        plain_lake("black-crappie"),
        goals={goal: least, "allow": ["minimum", "bag", "effort"]},
        risk__natural_range=0.1,
    )
    best = search_of(scenario, METRIC)[0].best[0].analysis
    reached = {
        "fish_kept": best.fished.catch,
        "catch_per_trip": best.catch_per_trip,
        "share_preferred": psd(best.fished, scenario.stock.size_classes, 2),
    }
    assert reached[goal] >= least


@pytest.mark.parametrize(
    ("key", "value"), [("allow", ["minimum", "slots"]), ("allow", "slot"), ("low_risk", 1), ("spr", 40)]
)
def test_a_bad_goal_is_refused_by_name(key, value):
    assert f"goals.{key}" in refusal(edited, MAINE, **{f"goals__{key}": value})
