"""A gain in catch is no surer in one place than in another, and half of a rule is not advised alone."""

import pytest
from support import MAINE

from views.regulations.rules import against_today, only_with_the_cut


@pytest.mark.parametrize(
    ("times", "least", "words"),
    [
        (11.4, 0.48, "over four times today's (but could be 52% less)"),
        (1.3, 1.1, "about 30% more than today's"),
        (0.8, 0.5, "about 20% less than today's"),
        (2.5, None, "about 2.5 times today's"),
    ],
)
def test_a_gain_that_could_be_a_loss_says_so(times, least, words):
    assert against_today(times, least) == words


@pytest.mark.parametrize(
    ("minimum", "f", "warned"), [(280, 0.1, True), (None, 0.1, True), (380, 0.1, False), (280, 0.4, False)]
)
def test_a_lower_minimum_is_tied_to_its_cut_in_fishing(minimum, f, warned):
    today = MAINE.fishery.model_copy(update={"min_length": 380, "f": 0.4})
    assert bool(only_with_the_cut(today.model_copy(update={"min_length": minimum, "f": f}), today)) == warned
