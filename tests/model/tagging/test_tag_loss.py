import numpy as np
import pytest
from pytest import approx
from support import INPUTS, refusal

from files.tables.roles import Choices
from files.tags.double_marks import loss_table, marks_in
from model.tagging import simulated
from model.tagging.analysis import Tagging
from model.tagging.histories import Study
from model.tagging.retention import DoubleMarks, Retention, TagLoss
from model.tagging.returns import Returns, exploitation_from, with_retention


def retention(text, unit=None):
    return Retention(marks_in(loss_table(text.encode(), Choices()), Choices(), unit).marks)


def simulated_retention(seed, fish=120):
    days, both, one = map(np.array, simulated.simulated_double_tags(seed, fish).values())
    return Retention(DoubleMarks(days / 365.25, both * 1.0, one * 1.0, True))


def test_two_times_give_the_curve_through_both():
    """Both tags are seen with chance r / (2 − r), so r is 2b / (2b + o)."""
    fit = retention("Years at large,Both tags,One tag\n1,60,30\n3,45,60\n")
    assert (fit.after(1).estimate, fit.after(3).estimate) == approx((0.8, 0.6), abs=1e-4)


def test_intervals_cover_the_simulated_retention():
    fits, kept = list(map(simulated_retention, range(12))), simulated.INITIAL_RETENTION * np.exp(-simulated.YEARLY_LOSS)
    assert np.mean([fit.loss_per_year.estimate for fit in fits]) == approx(simulated.YEARLY_LOSS, abs=0.015)
    assert sum((each := fit.after(1)).low < kept < each.high for fit in fits) >= 10


def test_loss_that_stops_is_said_not_to_fit():
    assert retention("Days,Both tags,One tag\n10,80,2\n400,40,40\n2000,40,40\n").strays
    assert not simulated_retention(0).strays


def test_no_tag_lost_still_has_an_interval_and_no_times_give_no_curve():
    fit = retention("With tag,Without tag\n40,0\n")
    assert (fit.overall.estimate, fit.overall.low) == approx((1, np.exp(-1.9207 / 40)), abs=1e-4)
    assert "different times" in refusal(lambda: fit.loss)


FISH = [(days, left) for days, both, one in ((60, 9, 2), (400, 7, 5), (800, 4, 8)) for left in [2] * both + [1] * one]


@pytest.mark.parametrize(
    "text",
    [
        "Months at liberty;Recaptured;N with both tags\n1,9713;11;9\n13,1417;12;7\n26,2834;12;4\n",
        "DaysOut,Left only,Right only,Both\n60,1,1,9\n400,5,,7\n800,3,5,4\n",
        "Fish,Days at large,Tags remaining\n"
        + "".join(f"{at},{days},{left}\n" for at, (days, left) in enumerate(FISH)),
        "Days,PIT,Floy\n"
        + "".join(f"{days},present,{'present' if left > 1 else 'lost'}\n" for days, left in FISH[::2])
        + "".join(f"{days},{'present' if left > 1 else 'lost'},present\n" for days, left in FISH[1::2]),
    ],
)
def test_every_layout_of_double_tags_gives_the_same_retention(text):
    tally = retention("Days at large,Both tags,One tag\n60,9,2\n400,7,5\n800,4,8\n")
    assert retention(text).loss.rates == approx(tally.loss.rates, abs=1e-4)


def test_beside_a_clip_retention_is_the_share_seen():
    for text in (
        "Clipped,With tag\n100,87\n",
        "Fish,Tag lost\n" + "".join(f"{at},{'YN'[at >= 13]}\n" for at in range(100)),
    ):
        assert retention(text).overall.estimate == approx(0.87, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Days,Both tags\n30,5\n", "One tag"),
        ("Days,Both tags,One tag\n30,5,-1\n", "row 2"),
        ("Days,Both tags,One tag\n30,5,1\n-4,5,2\n", "row 3"),
        ("Days,Examined,Both tags\n30,5,6\n", "more fish"),
        ("Time at large,Both tags,One tag\n3,5,1\n", "--time-unit days"),
        ("Days,Both tags,One tag\n30,0,6\n", "both tags"),
        ("Days,Tags left\n30,3\n", "1 or 2"),
    ],
)
def test_unusable_double_marks_are_refused_with_the_cause(text, named):
    assert named in refusal(retention, text)


def test_lost_tags_are_taken_out_of_survival_and_leave_the_trend_as_it_is():
    entry = np.array([5, 1, 1, 1, 1, 1, 1]) / 11
    loss = simulated.INITIAL_RETENTION, simulated.YEARLY_LOSS
    found, present = simulated.simulated_population(np.random.default_rng(0), 30_000, entry, 0.8, np.full(7, 0.4), loss)
    known, measured = TagLoss(np.array([-np.log(loss[0]), loss[1]]), np.zeros((2, 2))), simulated_retention(1).loss
    (apparent,), (exact,), (rough,) = (
        Tagging(Study(found), "1", "1", loss=each).trends(1) for each in (None, known, measured)
    )
    assert np.exp(-apparent.z.estimate) < 0.7 and np.exp(-exact.z.estimate) == approx(0.8, abs=0.01)
    assert rough.z.low < -np.log(0.8) < rough.z.high and rough.z.se > 2 * exact.z.se
    (too_much,) = Tagging(Study(found), "1", "1", loss=TagLoss(4 * known.rates, known.covariance)).trends(1)
    assert too_much.loss_is_too_high and too_much.z is None and too_much.change == approx(apparent.change)
    assert exact.change == approx(apparent.change) and exact.change[-1] == approx(present[-1] / present[0], 0.06)
    assert exact.steps[2].phi.estimate / exact.steps[2].gamma.estimate == approx(exact.steps[2].growth.estimate)


def test_lost_tags_are_taken_out_of_exploitation():
    rng, fit = np.random.default_rng(0), simulated_retention(2, 2000)
    kept = rng.random(40_000) < simulated.INITIAL_RETENTION * np.exp(-simulated.YEARLY_LOSS * rng.random(40_000))
    counts = Returns(tagged=40_000, returned=int(np.sum(kept & (rng.random(40_000) < 0.3))))
    share = exploitation_from(with_retention(counts, fit, 6))
    assert exploitation_from(counts).high < 0.28 and share.low < 0.3 < share.high


def test_the_command_carries_tag_loss_into_survival_and_returns(result, command):
    loss, model = ("--tag-loss", INPUTS / "double_tags.csv"), (INPUTS / "detections.csv", "--phi", "1", "--p", "1")
    found = result("tags", *model, *loss, "--returns", "tagged=200,returned=30,months=12")
    assert found["exploitation"]["estimate"] == approx(0.15 / found["retention"]["after_one_year"]["estimate"])
    apparent, rate = result("tags", *model)["phi"][0]["estimate"], found["retention"]["loss_per_year"]["estimate"]
    assert found["phi"][0]["estimate"] == approx(apparent * np.exp(rate), 0.02)
    assert "twice" in command("tags", *loss, "--returns", "tagged=200,returned=30,retention=0.9")[2]
