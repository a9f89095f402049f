"""From a simulated file to the advice. The truth is benchmarks/operating.py's, which shares no code with the engine."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import edited, refusal

from benchmarks.advice import case, evidence_of, sample_of
from benchmarks.operating import KINDS, STEPS, fished_lake, nets, survey
from files.links import from_link
from files.scenarios import from_document, link_to, to_document
from model.advice.advice import Advice, advise
from model.advice.assessment import assess
from model.advice.joint import fit_jointly
from model.advice.known import Known
from model.advice.likelihood import log_likelihood
from model.advice.withheld import PICKED
from model.figures import METRIC, US
from model.harvest.analysis import Analysis
from model.harvest.plausible import Plausible
from model.survey.ageing import PairedAges
from views.advice import summary
from views.advice.choice import choice


def surveyed(species, spr, seed=3, years=1, fish=None, gear="trap-net"):
    rng = np.random.default_rng(seed)
    lake = fished_lake(KINDS[species], rng)
    lake.limit = round(0.85 * lake.kind.limit)
    assert lake.fish_down_to(spr)
    return lake, survey(lake, nets(gear, lake, rng), rng, years, fish)


def assessed(species, lake, columns, **known):
    return assess(
        fit_jointly(evidence_of(species, lake, columns, **{"gear": "trap-net", "aged_with": "otoliths"} | known))
    )


@pytest.fixture(scope="module")
def bass():
    return surveyed("largemouth-bass", 0.3)


@pytest.fixture(scope="module")
def advice(bass):
    return advise(evidence_of("largemouth-bass", *bass, gear="trap-net", aged_with="otoliths"), METRIC)


def test_ranges_cover_the_truth_and_rules_are_safe_in_lakes_that_break_the_assumptions():
    covered, safe, errors = [], [], []
    for number, species in enumerate([*KINDS] * 2):
        lake, evidence = case("With the share caught", species, ("trap-net", "gill-net")[number // 4], 100 + number)
        found, truth = advise(evidence, METRIC), lake.outcome(lake.f, lake.limit)[0]
        spr, rule = found.assessment.today.spr_range, found.proposal.rule
        covered.append(spr.low <= truth <= spr.high)
        errors.append(abs(spr.estimate - truth))
        safe.append(
            lake.outcome(lake.f * rule.f_multiple, rule.fishery.min_length or 0, rule.fishery.max_length or np.inf)[0]
            >= 0.3
        )
    assert sum(covered) >= 7 and sum(safe) >= 7 and np.mean(errors) < 0.13


@pytest.mark.parametrize(("spr", "status"), [(0.13, "overfished"), (0.7, "not overfished")])
def test_a_known_share_caught_gives_a_verdict(spr, status):
    lake, columns = surveyed("white-sucker", spr)
    result = assessed("white-sucker", lake, columns, exploitation=lake.share_caught)
    assert result.status == status and status in summary.lead(Advice(result, None, [], [], []), METRIC).answer


def test_near_the_line_a_survey_alone_cannot_tell_and_says_what_would(advice):
    assert advice.assessment.status == "cannot tell"
    (measure, step), (precaution, rule) = choice(advice, METRIC)
    assert (measure, precaution) == ("Measure first.", "Or take the precaution.")
    assert "Tag about" in step and "lasting catch" in rule and "die" in summary.lead(advice, METRIC).answer
    draws = advice.assessment.draws
    assert np.corrcoef(draws["mortality.natural"], draws["fishery.f"])[0, 1] < -0.4  # ages show only their sum


@pytest.mark.parametrize("known", ["natural", "exploitation"])
def test_each_thing_known_narrows_the_range(bass, advice, known):
    lake, columns = bass
    value = {"natural": lake.natural, "exploitation": lake.share_caught}[known]
    narrowed = assessed("largemouth-bass", lake, columns, **{known: value, f"{known}_error": 0.05 * value})
    assert narrowed.today.spr_range.se < 0.8 * advice.assessment.today.spr_range.se


def test_a_share_caught_of_none_leaves_almost_no_fishing(bass):
    result = assessed("largemouth-bass", *bass, exploitation=0, exploitation_error=0.01)
    assert result.estimate("fishery.f").high < 0.06


def test_tagged_survival_moves_total_mortality(bass):
    result = assessed("largemouth-bass", *bass, survival=0.42, survival_error=0.01).scenario
    assert np.exp(-result.mortality.natural - result.fishery.f) == approx(0.42, abs=0.04)


def test_the_slopes_are_those_of_the_likelihood():
    lake, columns = surveyed("walleye", 0.3, years=2)
    fit = fit_jointly(evidence_of("walleye", lake, columns)).fit
    likelihood, weights = fit.likelihood, np.array([0.7, 0.9])
    here = fit.parameters + np.random.default_rng(0).normal(0, 0.05, likelihood.size)
    score = likelihood.quadratic(likelihood.blocks(here, slopes=True), weights)[0]
    steps = 1e-5 * np.eye(likelihood.size)
    rises = [log_likelihood(likelihood.blocks(here + each), weights) for each in (*steps, *-steps)]
    assert score == approx(np.subtract(*np.split(np.array(rises), 2)) / 2e-5, rel=0.01, abs=0.2)


def test_eggs_follow_the_females():
    lake, columns = surveyed("walleye", 0.45, years=3)
    sexed = assessed("walleye", lake, columns).scenario.growth
    pooled = assessed("walleye", lake, {name: each for name, each in columns.items() if name != "sex"}).scenario.growth

    def at_eight(growth):
        return growth.linf * (1 - np.exp(-growth.k * (8 - growth.t0)))

    step, alive = 7 * STEPS, lake.alive(lake.hazards(0, 0)[0])
    truth = np.average(lake.length[lake.female, step], weights=alive[lake.female, step])
    assert at_eight(sexed) == approx(truth, rel=0.04) and at_eight(pooled) == approx(truth, rel=0.07)


def test_an_error_matrix_undoes_ages_that_are_read_too_young():
    lake, columns = surveyed("white-sucker", 0.6, years=2)

    def as_scales(age):
        return age if age == "" or age <= 4 else 4 + (age - 4) // 2

    true = np.arange(1, 26)
    pairs = PairedAges.of(true, np.array([as_scales(age) for age in true]), np.full(25, 10.0), ("Otolith", "Scale"))
    misread = evidence_of(
        "white-sucker", lake, columns | {"age": [as_scales(age) for age in columns["age"]]}, aged_with="otoliths"
    )
    right, wrong, mended = (
        (found := assess(fit_jointly(each)).scenario).mortality.natural + found.fishery.f
        for each in (
            evidence_of("white-sucker", lake, columns, aged_with="otoliths"),
            misread,
            replace(misread, ageing=pairs),
        )
    )
    assert wrong > 1.3 * right and mended == approx(right, rel=0.15)


def test_copies_of_the_same_fish_do_not_make_it_sure(bass, advice):
    lake, columns = bass
    many = assessed("largemouth-bass", lake, {name: cells * 50 for name, cells in columns.items()})
    assert many.today.spr_range.se > 0.6 * advice.assessment.today.spr_range.se


def test_the_scenario_tells_the_same_story_through_a_link(advice):
    link = link_to(summary.scenario_of(advice))
    opened, today = from_document(from_link(link)), advice.assessment.today
    lakes = Plausible.assessed(opened)
    assert len(link) < 2600 and lakes.under(opened.fishery).spr == approx(today.spr)
    assert float(Analysis(opened).state.spr) == approx(today.spr_range.estimate, abs=0.01)
    assert opened.proposed == advice.proposal.rule.fishery
    assert Plausible.assessed(edited(opened, mortality__natural=0.5)) is None
    damaged = to_document(opened) | {"assessed": opened.assessed.model_dump() | {"draws": "!" * 800}}
    assert "[assessed] is damaged" in refusal(from_document, damaged)


def test_limits_are_round_in_the_readers_units(bass):
    inches = advise(evidence_of("largemouth-bass", *bass), US).proposal.rule.fishery.min_length / 25.4
    assert 2 * inches == approx(round(2 * inches))


def only(columns, kept):
    return {name: [cell for cell, keep in zip(cells, kept, strict=True) if keep] for name, cells in columns.items()}


def test_fish_picked_by_length_get_no_verdict_until_that_is_said(bass):
    lake, columns = bass
    picked = only(columns, [age != "" for age in columns["age"]])
    unsaid = advise(evidence_of("largemouth-bass", lake, picked), METRIC)
    assert "picked by length" in unsaid.assessment.doubt and unsaid.proposal is None
    said = advise(evidence_of("largemouth-bass", lake, picked, aged_by_length=True), METRIC)
    assert said.assessment.withheld == PICKED and said.assessment.status == "cannot tell"
    assert said.proposal and any("how common each length" in each for each in said.cautions)


def test_what_cannot_be_trusted_gets_a_reason_and_no_verdict(bass):
    lake, columns = bass
    evidence = evidence_of("largemouth-bass", lake, columns)
    few = replace(evidence, sample=sample_of({name: cells[:20] for name, cells in columns.items()}))
    assert "too few fish" in refusal(fit_jointly, few)
    lengths = np.array(columns["length_mm"])
    gaps = only(columns, (lengths // 50 % 2 == 0))
    pike = columns | {"length_mm": (2.6 * lengths).round().tolist()}
    impossible = replace(
        evidence, known=Known(exploitation=0.95, exploitation_error=0.02, natural=0.9, natural_error=0.02)
    )
    for each, reason in (
        (replace(evidence, sample=sample_of(gaps)), "does not fit"),
        (replace(evidence, sample=sample_of(pike)), "Check the species"),
        (replace(evidence, sample=sample_of({"age": [1, 2, 3, 4], "count": [9, 20, 45, 80]})), "also the commonest"),
        (impossible, ""),
    ):
        result = assess(fit_jointly(each))
        assert result.doubt and reason in result.doubt and result.status == "cannot tell"


@pytest.mark.parametrize("kept", [("length_mm",), ("age",)])
def test_lengths_alone_or_ages_alone_give_a_wide_range(bass, kept):
    lake, columns = bass
    rows = [columns[kept[0]][row] != "" for row in range(len(columns["age"]))]
    found = advise(evidence_of("largemouth-bass", lake, only({name: columns[name] for name in kept}, rows)), METRIC)
    spr = found.assessment.today.spr_range
    assert spr.low < 0.3 < spr.high and any("growth is mostly the species'" in each for each in found.cautions)
