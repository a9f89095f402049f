"""The published tagging results of Hewitt et al. and Zentner et al. (2023) beside ours."""

from files.examples import KLAMATH, klamath_trends
from model.figures import percent
from model.tagging.abundance import Recaptures, least_abundance
from model.tagging.returns import Returns, exploitation_from

from .comparison import Row

_ROUNDED = "We multiply the report's rounded yearly values."
_PUBLISHED = ((0.47, 0.41), (0.44, 0.36), (0.26, 0.23))


def rows() -> list[Row]:
    found = []
    for (name, population), published in zip(KLAMATH.items(), _PUBLISHED, strict=True):
        by_survival = "river" in population.partition("(")[2]
        for trend, value in zip(klamath_trends(name), published, strict=True):
            ours = (trend.without_recruits if by_survival else trend.change)[-1]
            what = "left with no recruits" if by_survival else "cumulative change"
            found.append(
                Row(
                    f"{population}, {trend.group.lower()}s: {what}",
                    f"{value:.2f}",
                    f"{ours:.2f}",
                    _ROUNDED * (f"{ours:.2f}" != f"{value:.2f}"),
                )
            )
    share = exploitation_from(Returns(tagged=372, returned=11, retention=0.83)).estimate
    found.append(
        Row(
            "Spotted Sucker exploitation, 2019 (Zentner et al.)",
            "3.6%",
            percent(share),
            "11 of 372 tags, 83% kept. The study also allows for survival, without printing it.",
        )
    )
    none = Recaptures(marked=1000, examined=1000)
    gain = least_abundance(none, "jeffreys", 0.95) / least_abundance(none, "uniform", 0.95)
    note = (
        "The study does not print its sampling effort, so only the ratio of its two bounds, 100 and 64, can be checked."
    )
    return [*found, Row("Golden Redhorse: Jeffreys bound over uniform (Zentner et al.)", "1.56", f"{gain:.2f}", note)]
