"""Ageing error in words and rows, the same on the page and in the command's summary."""

from model.common import NoFit
from model.figures import figure, p_value, percent
from model.harvest.reference import SPR_TARGET
from model.survey.ageing import PairedAges
from model.survey.misread import Advice, Misreading
from model.survey.year_classes import PermutationTest

TRUSTED = "The trusted ages are taken as true. If they are misread too, the error is larger or smaller than shown."


def share_advised(advice: Advice) -> str:
    return "no limit" if advice.f is None else percent(advice.outcome.exploitation(advice.f))


def verdict(result: Misreading) -> str:
    if isinstance(result.advice, NoFit):
        return str(result.advice)
    true, apparent = result.advice
    if share_advised(true) == share_advised(apparent):
        return f"The error does not change the harvest advised: {share_advised(true)} a year either way."

    def taking(advice: Advice) -> str:
        return "no limit on fishing" if advice.f is None else f"taking {share_advised(advice)} a year"

    return (
        f"These ages would advise {taking(apparent)}, where the true ages advise {taking(true)}. Egg output would end "
        f"at {percent(float(apparent.outcome.state.spr))}, not the {percent(SPR_TARGET)} aimed for."
    )


def agreement_rows(pairs: PairedAges) -> list[tuple[str, str]]:
    test = pairs.bowker
    symmetry = "every pair agrees" if test.p is None else f"χ² = {test.chi_square:.1f}, {test.df} df, {p_value(test.p)}"
    return [
        ("Fish with both ages", f"{pairs.pairs:,}"),
        ("Exact agreement", percent(pairs.agreement)),
        ("Agreement within a year", percent(pairs.within_a_year)),
        ("Average percent error (APE)", f"{pairs.ape_percent:.1f}%"),
        ("Average coefficient of variation (ACV)", f"{pairs.acv_percent:.1f}%"),
        ("Bowker's test of symmetry", symmetry),
    ]


def agreement(pairs: PairedAges) -> str:
    trusted, checked = pairs.names
    both = f"{checked[:1].upper()}{checked[1:]} and {trusted}"
    agree = f"{both} agree for {percent(pairs.agreement)} of {pairs.pairs:,} fish"
    if pairs.bowker.p is None or pairs.bowker.p >= 0.05:
        return f"{agree}, with no clear lean either way."
    lean = pairs.mean_difference
    return f"{agree}, and {checked} averages {figure(abs(lean), 2)} years too {'old' if lean > 0 else 'young'}."


def match_in_words(test: PermutationTest) -> str:
    orders = f"{'all' if test.exact else 'a sample of'} {test.shuffled.size:,} orders of the year classes"
    lean = "better than chance would" if test.p < 0.05 else "no better than chance might"
    return f"The ages match the index {lean}: of {orders}, {percent(test.share_smaller)} match it more closely."
