"""The published results of Yule et al. (2008) beside ours."""

import numpy as np

from files.examples import CISCO_AT_LARGE, CISCO_INDEX, published_numbers
from files.numbers import typed_counts
from model.figures import percent
from model.harvest.updates import natural_from_exploitation
from model.survey.year_classes import permutation_test

from .comparison import Row

_PUBLISHED_Z = {"otolith": {"female": 0.22, "male": 0.29}, "scale": {"female": 0.89, "male": 1.03}}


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
        Row("Year classes against the index: mean relative difference", "1.81", f"{test.difference:.2f}", rounded),
        Row(
            "Its range over 720 orders",
            "0.4 to 11.3",
            f"{test.shuffled.min():.1f} to {test.shuffled.max():.1f}",
            rounded,
        ),
        Row("Orders that match more closely", "17%", percent(test.share_smaller)),
    ]
