from dataclasses import replace
from itertools import product

import numpy as np
from pytest import approx
from scipy import optimize, special
from support import INPUTS, refusal

from files.tables.roles import Choices
from files.tags.layout import Layout
from files.tags.reader import read_tags
from model.common import NoFit
from model.tagging.analysis import Tagging
from model.tagging.fitting import Fit
from model.tagging.formulas import parse
from model.tagging.histories import Histories, Study
from model.tagging.retention import TagLoss
from model.tagging.simulated import SEASONAL_MOVES, simulated_histories, simulated_population, spawning_run
from views.tagging import abundance, movement

ENTRY = np.array([5, 1, 1, 1, 1, 1]) / 10
TO_THE_RIVER, TO_THE_LAKE = SEASONAL_MOVES


def test_popan_matches_a_likelihood_summed_over_each_history():
    found, _ = simulated_population(np.random.default_rng(0), 500, ENTRY, 0.8, np.full(6, 0.4))
    caught = found.count.sum()

    def chance(seen, phi, p, entry):
        waiting, alive, dead = 1.0, 0.0, 0.0
        for mark, share in zip(seen, entry, strict=True):
            dead, alive = (
                (dead + alive * (1 - phi)) * (1 - mark),
                (alive * phi + waiting * share) * (p if mark else 1 - p),
            )
            waiting *= 1 - mark
        return alive + dead

    def cost(values):
        phi, p, first, total = values
        rates = phi, p, [first, *[(1 - first) / 5] * 5]
        logs = found.count @ np.log([chance(seen, *rates) for seen in found.seen])
        ways = special.gammaln(total + 1) - special.gammaln(total - caught + 1)
        return -(ways + logs + (total - caught) * np.log(chance([0] * 6, *rates)))

    best = optimize.minimize(cost, [0.8, 0.4, 0.5, 500], method="Nelder-Mead", options={"xatol": 1e-4}).x
    steps = np.diag(best / 1000)
    bend = [
        [sum(a * b * cost(best + a * one + b * other) for a, b in product((1, -1), repeat=2)) for one in steps]
        for other in steps
    ]
    ours = Tagging(Study(found), "1", "1").popan(1)
    assert (ours.superpopulation.estimate, ours.abundance["1"].estimate) == approx((best[3], best[2] * best[3]), 1e-4)
    assert ours.superpopulation.se == approx(np.sqrt(4 * np.linalg.inv(bend)[3, 3]) * steps[3, 3], 0.005)


def test_popan_recovers_a_simulated_population_with_uneven_entry():
    entry = np.array([4, 0.3, 2.5, 0.2, 2, 1]) / 10
    found, present = simulated_population(np.random.default_rng(1), 8000, entry, 0.75, np.full(6, 0.35))
    numbers = Tagging(Study(found)).popan(1)
    assert "entry(time)" in next(iter(numbers.weights))
    for size, truth in zip(list(numbers.abundance.values())[1:-1], present[1:-1], strict=True):
        assert abs(size.estimate - truth) < 3 * size.se < 0.25 * truth


def test_popan_names_what_changing_detection_confounds():
    entry, detection = np.array([4, 0.3, 2.5, 0.2, 2, 1]) / 10, np.array([0.2, 0.6, 0.25, 0.5, 0.3, 0.6])
    found, present = simulated_population(np.random.default_rng(1), 8000, entry, 0.75, detection)
    numbers = Tagging(Study(found)).popan(1)
    assert isinstance(numbers.abundance["1"], NoFit) and isinstance(numbers.superpopulation, NoFit)
    assert numbers.abundance["3"].low < present[2] < numbers.abundance["3"].high
    assert "no estimate for 1" in abundance.popan_notes(numbers)[1]


def expected_histories(matrices, phi=0.8, p=0.6):
    """Every history of two places, with its expected number of fish, in a group for each list of matrices."""
    rows = [(group, seen) for group in range(len(matrices)) for seen in product(range(3), repeat=5) if any(seen[:-1])]
    counts = []
    for group, seen in rows:
        first = np.flatnonzero(seen)[0]
        alive, dead = np.eye(2)[seen[first] - 1], 0
        for step, mark in list(enumerate(seen[1:]))[first:]:
            dead = 0 if mark else dead + (1 - phi) * alive.sum()
            alive = phi * alive @ matrices[group][step] * (p * np.eye(2)[mark - 1] if mark else 1 - p)
        counts.append(200 * (alive.sum() + dead))
    group, seen = zip(*rows, strict=True)
    return Histories(
        np.array(seen, np.int8),
        np.array(counts),
        np.ones(len(rows), bool),
        np.array(group),
        (("F", ""), ("M", ""))[: len(matrices)],
        tuple("12345"),
        np.ones(4),
        ("Lake", "River"),
        seasons=("winter", "spring") * 2 + ("winter",),
    )


def test_each_interval_takes_the_matrix_of_the_season_in_which_it_starts():
    tagging = Tagging(Study(expected_histories([[TO_THE_RIVER, TO_THE_LAKE] * 2])), "1", "1")
    shown = tagging.movement(1)
    assert list(shown.fits[0].moves.names) == ["winter", "spring"] and shown.fits[0].parameters == 6
    assert shown.movement.values == approx(np.array([TO_THE_RIVER, TO_THE_LAKE]), abs=1e-4)
    assert movement.comparison(tagging.movement_models(1)).startswith("Movement differs by season")


def test_a_simulated_spawning_run_is_recovered():
    rates = Tagging(Study(spawning_run(np.random.default_rng(0), 1500)), "1", "1").movement(1).movement
    for cell in np.ndindex(2, 2, 2):
        assert abs(rates.values[cell] - SEASONAL_MOVES[cell]) < 3 * rates.estimate(cell).se < 0.12


def test_movement_by_group_is_found_only_where_it_is_so():
    apart = Tagging(Study(expected_histories([[TO_THE_RIVER] * 4, [TO_THE_LAKE] * 4])), "1", "1")
    assert apart.movement(1).fits[0].psi.text == "group"
    assert apart.movement(1).movement.values == approx(np.array([TO_THE_RIVER, TO_THE_LAKE]), abs=1e-4)
    alike = Tagging(Study(expected_histories([[TO_THE_RIVER] * 4] * 2)), "1", "1").movement_models(1)
    assert movement.comparison(alike).startswith("There is no sign") and alike.scores[1] - alike.scores[0] == approx(
        4, 0.02
    )


def test_movement_that_cannot_vary_as_asked_is_refused():
    study = Study(replace(expected_histories([[TO_THE_RIVER] * 4]), seasons=()))
    assert "no seasons" in refusal(Tagging, study, psi="season") and "no groups" in refusal(Tagging, study, psi="group")
    assert "needs places" in refusal(Tagging, Study(study.every.in_one_place()), psi="time")


def test_both_forms_of_the_likelihood_have_the_slopes_of_its_value():
    rng, found = np.random.default_rng(0), expected_histories([[TO_THE_RIVER, TO_THE_LAKE] * 2] * 2)
    unsampled = (found.seen == 0) & (rng.random(found.seen.shape) < 0.1)
    found = replace(found, unsampled=unsampled, intervals=np.array([0.5, 1, 2, 1]))
    loss = TagLoss(np.array([0.1, 0.2]), np.zeros((2, 2)))
    likelihood = Fit(found, parse("1"), parse("1"), parse("season"), loss).likelihood
    rates, step = rng.standard_normal((2, 2, 20))
    here, (values, scores) = (
        likelihood.evaluate(rates),
        likelihood.many(rates + np.multiply.outer([0, 1e-6, -1e-6], step)),
    )
    assert (-2 * values[0], scores[0]) == (approx(here.deviance), approx(here.score))
    assert (values[1] - values[2]) / 2e-6 == approx(np.vdot(here.score, step), 1e-5)


def test_dots_for_some_fish_leave_detection_unbiased():
    rng = np.random.default_rng(2)
    found, lines = simulated_histories(rng, 4000, np.full(5, 0.8), np.full(5, 0.6)), []
    for seen in np.repeat(found.seen, found.count.astype(int), axis=0):
        marks = "".join(map(str, seen))
        lines.append(f"{marks[:3]}.{marks[4:]} 1;\n" if "1" in marks[:3] and rng.random() < 0.5 else f"{marks} 1;\n")
    tagging = Tagging(read_tags("".join(lines).encode(), Choices(), Layout()).study, "1", "1")
    assert (tagging.main(1).phi.values[0, 0, 0], tagging.main(1).p.values[0, 0, 0]) == approx((0.8, 0.6), abs=0.02)
    assert tagging.goodness["total"].p > 0.01 and "dots" in refusal(tagging.popan, 1)


def test_the_command_lists_popan_by_occasion_and_movement_by_season(result, tmp_path):
    found = result("tags", INPUTS / "detections.csv", "--popan")["popan"]
    assert found["abundance"][1]["occasion"] == "2016" and sum(found["weights"].values()) == approx(1)
    every = expected_histories([[TO_THE_RIVER, TO_THE_LAKE] * 2])
    records = (f"{''.join(map(str, seen))} {10 * n:.0f};\n" for seen, n in zip(every.seen, every.count, strict=True))
    (path := tmp_path / "moves.inp").write_text("".join(records))
    found = result("tags", path, "--phi", "1", "--p", "1", "--seasons", "winter,spring")
    assert found["movement_by"]["spring"]["2"]["1"] == approx(0.7, abs=0.01) and 0.1 < found["movement"]["2"]["1"] < 0.7
