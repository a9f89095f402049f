"""The published results of Yule et al. (2008) beside ours."""

import numpy as np

from files.acoustic import THUNDER_BAY, THUNDER_BAY_PRESET
from files.examples import CISCO_AT_LARGE, CISCO_INDEX, cisco_ages, published_numbers
from files.numbers import typed_counts
from files.presets import presets
from files.surveys.reader import read_survey
from files.tables.roles import Choices
from model.common import NoFit
from model.figures import percent
from model.harvest.analysis import Analysis
from model.harvest.updates import natural_from_exploitation
from model.survey.acoustic import estimate_of
from model.survey.landings import count_lake
from model.survey.year_classes import permutation_test

from .comparison import Row

_PUBLISHED_Z = {"otolith": {"female": 0.22, "male": 0.29}, "scale": {"female": 0.89, "male": 1.03}}


def _acoustic() -> list[Row]:
    count = count_lake(THUNDER_BAY, None, read_survey(cisco_ages().data, Choices()).sample, None, 50, None)
    assert not isinstance(count.caught, NoFit)
    total, lake = estimate_of(count.numbers.of() / 1e6), Analysis(presets()[THUNDER_BAY_PRESET].scenario).fished
    return [
        Row(
            "Large cisco, millions",
            "5.2 (4.3 to 6.2)",
            f"{total.estimate:.1f} ({total.interval(lambda end: f'{end:.1f}')})",
            "The transects are not printed, so our error is taken from the study's interval, and is no check of it.",
        ),
        Row(
            "Market-size females and males caught",
            "8.5%, 2.5%",
            ", ".join(percent(each.share.estimate) for each in count.caught if each.share),
            "The tows are not printed, so the aged fish of Table 4 stand in for them.",
        ),
        Row(
            "Females landed in 2005, tonnes",
            "113",
            f"{lake.yield_kg / 1000:.0f}",
            "Ours is the preset's long-run catch. Its growth curve is crude, and its ages are not those of 2005.",
        ),
    ]


def rows() -> list[Row]:
    table, found = published_numbers("thunder-bay-cisco-mortality"), []
    for method, by_sex in _PUBLISHED_Z.items():
        both = np.isfinite(table[f"{method}_female"] + table[f"{method}_male"])
        for sex, z in by_sex.items():
            found.append(
                Row(f"Mean Z of {sex}s by {method} ages", f"{z:.2f}", f"{table[f'{method}_{sex}'][both].mean():.2f}")
            )
    for sex, share, published in (("female", 0.085, "0.089, 0.131"), ("male", 0.025, "0.025, 0.265")):
        f, natural = natural_from_exploitation(_PUBLISHED_Z["otolith"][sex], share, year_round=False)
        found.append(Row(f"F and M of {sex}s, with {percent(share)} caught", published, f"{f:.3f}, {natural:.3f}"))
    test, rounded = (
        permutation_test(typed_counts(CISCO_AT_LARGE), typed_counts(CISCO_INDEX)),
        "We start from the rounded shares.",
    )
    return [
        *found,
        *_acoustic(),
        Row("Year classes against the index: mean relative difference", "1.81", f"{test.difference:.2f}", rounded),
        Row(
            "Its range over 720 orders",
            "0.4 to 11.3",
            f"{test.shuffled.min():.1f} to {test.shuffled.max():.1f}",
            rounded,
        ),
        Row("Orders that match more closely", "17%", percent(test.share_smaller)),
    ]
