"""Each fault of real surveys, on a simulator that has it; and what the advised rule may and may not be."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import edited, refusal

from benchmarks.advice import evidence_of
from benchmarks.operating import KINDS, STEPS, fished_lake, nets, survey
from files.exploitation import usual_share
from files.presets import species_scenario
from model.advice.advice import advise
from model.advice.assessment import assess
from model.advice.joint import fit_jointly
from model.advice.known import Known
from model.advice.priors import species_prior
from model.advice.withheld import STOCKED, reason_to_withhold
from model.advice.years import assess_by_years, disagree
from model.figures import METRIC
from model.harvest.analysis import Analysis
from model.harvest.fishing import exploitation
from model.harvest.plausible import Plausible
from model.parameters import validated
from model.regulations.safe import is_safe, nearest_bag, safe_rule
from model.scenario.assessed import Assessed
from model.scenario.rules import Shortened
from views.advice.choice import choice, rule_in_words
from views.harvest.ranges import status
from views.meeting.words import doubts


def simulated(species, spr, seed=3, limit=None, kind=None, **how):
    rng = np.random.default_rng(seed)
    lake = fished_lake(kind or KINDS[species], rng)
    lake.limit = round(0.85 * lake.kind.limit) if limit is None else limit
    assert lake.fish_down_to(spr)
    return lake, survey(lake, nets("trap-net", lake, rng), rng, **how)


def evidence(species, lake, columns, **known):
    return evidence_of(species, lake, columns, **{"gear": "trap-net", "aged_with": "otoliths"} | known)


def assessed(*given, **known):
    return assess(fit_jointly(evidence(*given, **known)))


@pytest.fixture(scope="module")
def bass():
    return "largemouth-bass", *simulated("largemouth-bass", 0.3)


def test_scales_pass_for_deaths_unless_they_are_allowed_for_and_not_knowing_widens_the_range():
    errors, widths = [], []
    for seed in range(3):
        lake, columns = simulated("white-sucker", 0.6, seed, reading=(0.1, 0.1))
        z = [
            assessed("white-sucker", lake, columns, aged_with=each).total_mortality
            for each in ("otoliths", "scales", "unknown")
        ]
        errors.append([np.log(each.estimate / (lake.natural + lake.f)) for each in z])
        widths.append([each.se / each.estimate for each in z])
    (as_exact, as_scales, _), (exact, _, unknown) = np.mean(errors, axis=0), np.mean(widths, axis=0)
    assert as_exact > 0.2 and abs(as_scales) < 0.6 * as_exact and unknown > 1.1 * exact


def test_the_prior_for_f_gives_back_the_share_caught_in_other_waters():
    walleye, share = species_scenario("walleye"), usual_share("walleye")
    pressure = species_prior(walleye, share).pressure
    assert pressure.mean_of(lambda f: exploitation(f, walleye.mortality.natural, True)) == approx(share, rel=0.01)
    assert share < usual_share("no such fish") < usual_share("black-crappie")
    assert usual_share("saugeye") == share and usual_share("lake-trout") == usual_share("brook-trout")


def test_how_hard_it_is_fished_moves_the_estimate_but_only_closure_gives_a_verdict(bass):
    lightly, hard, closed = (assessed(*bass, fished=each) for each in ("lightly", "hard", "closed"))
    assert hard.today.spr_range.estimate + 0.05 < lightly.today.spr_range.estimate
    assert lightly.status == hard.status == "cannot tell"
    assert closed.status == "not overfished" and closed.today.spr_range.low > 0.9
    assert "closed, yet 30%" in refusal(validated, Known, {"fished": "closed", "exploitation": 0.3})


@pytest.mark.parametrize(
    ("chances", "withheld"), [((0.85, 0.7, 0.9), True), ((0.05, 0.02, 0.15), True), ((0.9, 0.8, 0.95), False)]
)
def test_a_verdict_must_hold_under_a_light_prior_and_a_heavy_one(bass, chances, withheld):
    joint = fit_jointly(evidence(*bass))
    assert bool(reason_to_withhold(joint, joint.lake, chances[0], np.array(chances[1:]))) == withheld


def test_a_withheld_verdict_is_withheld_on_every_page():
    lake, columns = simulated("white-sucker", 0.13)
    advice = advise(evidence("white-sucker", lake, columns, exploitation=lake.share_caught), METRIC)
    assert advice.assessment.status == "overfished" and advice.assessment.light_and_heavy[0] >= 0.8
    assert "is too heavy" in doubts(Analysis(advice.scenario()), True)[0]
    today = Analysis(replace(advice, assessment=advice.assessment.withholding("of a reason")).scenario())
    assert "cannot tell whether this lake is overfished: of a reason" in status(today)[0]
    assert "cannot tell" in doubts(today, True)[0]


def test_no_lake_that_has_fish_is_expected_to_die_out():
    lake, columns = simulated("white-sucker", 0.05, limit=0)
    given = evidence("white-sucker", lake, columns, exploitation=lake.share_caught)
    advice = advise(replace(given, start=edited(given.start, recruitment__steepness=0.5)), METRIC)
    result = advice.assessment
    assert result.today.spr_range.estimate < 0.25  # which a steepness of 0.5 could not bear
    assert result.today.catch_kg.min() > 0 and not Analysis(result.scenario).collapsed and advice.proposal.lasting_catch


def test_having_fish_counts_against_a_low_spr_unless_they_are_stocked(bass):
    given = evidence(*bass)
    weak = replace(given, start=edited(given.start, recruitment__steepness=0.45))
    strong, wild, stocked = (
        assess(fit_jointly(each)).today.spr_range.estimate
        for each in (given, weak, replace(weak, known=weak.known.model_copy(update={"stocked": "all"})))
    )
    assert wild > strong + 0.03 and stocked == approx(strong, abs=0.02)


def test_years_that_disagree_get_no_verdict_and_the_worse_numbers():
    """Until lately this lake was fished a tenth as hard."""
    lake, steady = simulated("largemouth-bass", 0.2, 4, limit=0, years=10)
    _, changed = simulated("largemouth-bass", 0.2, 4, limit=0, years=10, earlier_effort=0.1)
    pooled, usual = (
        fit_jointly(evidence("largemouth-bass", lake, each, natural=lake.natural, natural_error=0.02))
        for each in (changed, steady)
    )
    checked = assess_by_years(pooled)
    assert "but 2029 gives" in checked.withheld and checked.status == "cannot tell"
    assert checked.today.spr_range.estimate < assess(pooled).today.spr_range.estimate - 0.1
    assert "years" not in assess_by_years(usual).withheld


@pytest.mark.parametrize(("pooled", "latest", "differ"), [(0.76, 0.4, True), (0.5, 0.45, False), (0.15, 0.4, True)])
def test_what_counts_as_disagreement(pooled, latest, differ):
    noise = np.linspace(-1, 1, 101)
    assert disagree(pooled + 0.1 * noise, latest + 0.25 * noise) == differ


def test_a_sample_capped_by_age_gets_no_verdict():
    lake, columns = simulated("walleye", 0.4, fish=4000)
    lengths, rng = np.array(columns["length_mm"]), np.random.default_rng(0)
    ages = np.searchsorted(lake.length[:, ::STEPS].mean(axis=0), lengths * rng.lognormal(0, 0.05, lengths.size)) + 1
    kept = np.concatenate([np.flatnonzero(ages == age)[: rng.integers(28, 32)] for age in range(1, 15)])
    capped = {"length_mm": lengths[kept].tolist(), "age": ages[kept].tolist()}
    assert "capped by age" in assessed("walleye", lake, capped, aged_by_length=True).doubt
    assert not assessed("walleye", lake, columns).doubt


@pytest.mark.parametrize("among", ["adults", "length"])
def test_a_share_caught_is_of_the_fish_that_were_counted(among):
    lake, columns = simulated("largemouth-bass", 0.6, limit=400)
    hazard, kept = lake.hazards(lake.f, lake.limit)
    alive, at_spawning = lake.alive(hazard), lake.length[:, ::STEPS]
    taken = (alive * -np.expm1(-hazard) * kept / hazard).reshape(*at_spawning.shape, STEPS).sum(axis=-1)
    counted = lake.mature(at_spawning) if among == "adults" else at_spawning >= 250
    share = float(np.sum(taken * counted) / np.sum(alive[:, ::STEPS] * counted))
    given = {"exploitation": share, "exploitation_error": 0.1 * share}
    which = {"exploitation_of": among, "exploitation_from": 250 if among == "length" else None}
    said, unsaid = (
        assessed("largemouth-bass", lake, columns, **given, **each).estimate("fishery.f") for each in (which, {})
    )
    assert said.low < lake.f < said.high and unsaid.estimate < 0.9 * said.estimate


def test_in_a_stocked_lake_low_spr_is_no_alarm():
    lake, columns = simulated("white-sucker", 0.13)
    advice = advise(evidence("white-sucker", lake, columns, exploitation=lake.share_caught, stocked="most"), METRIC)
    assert advice.assessment.today.chance_overfished > 0.8 and advice.assessment.withheld == STOCKED
    assert advice.proposal.is_todays and [heading for heading, _ in choice(advice, METRIC)] == ["Keep today's rule."]


def test_stunted_fish_are_not_given_a_higher_minimum():
    small = replace(KINDS["largemouth-bass"], linf=340, l50=230, bites=190)
    lake, columns = simulated("largemouth-bass", 0.2, limit=0, kind=small)
    advice = advise(evidence("largemouth-bass", lake, columns, exploitation=lake.share_caught), METRIC)
    assert advice.assessment.scenario.growth.crowding == 0.2 and not advice.proposal.is_todays
    assert advice.proposal.rule.fishery.min_length is None and "stunted" in rule_in_words(advice, METRIC)[1]


def lakes_of(species, f, **today):
    lake = edited(species_scenario(species), fishery__f=f, **{f"fishery__{key}": each for key, each in today.items()})
    values, noise = {"mortality.natural": lake.mortality.natural, "fishery.f": f}, np.linspace(-0.3, 0.3, 20)
    draws = {key: each * np.exp(sign * noise) for (key, each), sign in zip(values.items(), (1, -1), strict=True)}
    return Plausible.assessed(edited(lake, assessed=Assessed.packed(draws, values, "Simulated").model_dump()))


@pytest.mark.parametrize("seed", range(8))
def test_the_rule_is_safe_can_be_written_and_loosens_nothing(seed):
    rng, species = np.random.default_rng(seed), ("walleye", "black-crappie")[seed % 2]
    linf = species_scenario(species).growth.linf
    limits = {"min_length": round(linf * rng.uniform(0.3, 0.7)), "max_length": round(linf * 0.95), "bag_limit": 5}
    today = {key: each for key, each in limits.items() if rng.random() < 0.6}
    lakes = lakes_of(species, float(rng.choice([0.05, 0.6, 1.5])), **today)
    rule, now = safe_rule(lakes, METRIC), lakes.scenario.fishery
    new = rule.fishery
    assert is_safe(rule.outcome.spr) and new.f == approx(now.f * rule.f_multiple) and rule.f_multiple <= 1
    assert (new.min_length or 0) >= (now.min_length or 0) and (new.max_length or np.inf) <= (now.max_length or np.inf)
    assert new.bag_limit == now.bag_limit and isinstance(new, Shortened) == (0 < rule.f_multiple < 1)
    assert (new == now) == bool(is_safe(lakes.under(now).spr))


def test_where_released_fish_die_only_a_shorter_season_will_do_and_the_nearest_bag_is_named():
    lakes = lakes_of("walleye", 0.5, release_mortality=0.9)
    rule = safe_rule(lakes, METRIC)
    assert rule.fishery.closed_share == approx(1 - rule.f_multiple) and 0 < rule.f_multiple < 1
    keen = edited(species_scenario("black-crappie"), anglers__catch_per_trip=10, fishery__bag_limit=25)
    (mild, less), (harsh, least) = (nearest_bag(keen, each) for each in (0.75, 0.35))
    assert 25 > mild > harsh and (less, least) == approx((0.75, 0.35), abs=0.07)
    assert nearest_bag(edited(keen, fishery__bag_limit=1), 0.5) is None
