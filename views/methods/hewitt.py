"""The published tagging results of Hewitt et al. and Zentner et al. (2023) beside ours."""

import numpy as np

from files.examples import KLAMATH, klamath_trends
from model.common import floats
from model.figures import figure, percent
from model.statistics import Estimate
from model.tagging import simulated
from model.tagging.abundance import Recaptures, least_abundance
from model.tagging.analysis import Tagging
from model.tagging.histories import Study
from model.tagging.overdispersion import median_c_hat
from model.tagging.retention import DoubleMarks, Retention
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
    found.append(Row("Golden Redhorse: Jeffreys bound over uniform (Zentner et al.)", "1.56", f"{gain:.2f}", note))
    return found + _on_simulated_fish()


def _on_simulated_fish() -> list[Row]:
    """The studies do not print the data behind these methods, so each is set against a simulated truth."""

    def row(method: str, truth: float, ours: Estimate, study: str) -> Row:
        found = f"{figure(ours.estimate)} ({ours.interval(figure)})"
        return Row(f"{method}, simulated fish", f"True: {figure(truth)}", found, f"{study} The data are not printed.")

    rng, half = np.random.default_rng(0), np.full(6, 0.5)
    days, both, one = floats(list(simulated.simulated_double_tags().values()))
    retention = Retention(DoubleMarks(days / 365.25, both, one, two_tags=True))
    population, present = simulated.simulated_population(rng, 2000, floats([5, 1, 1, 1, 1, 1]) / 10, 0.8, half)
    size = Tagging(Study(population), "1", "1").popan(1).abundance["4"]
    assert isinstance(size, Estimate)
    run = Tagging(Study(simulated.spawning_run(rng, 1500)), "1", "1").movement(1).movement
    thin = Tagging(Study(simulated.simulated_histories(rng, 40, np.full(6, 0.9), half)), "1", "1")
    return [
        row(
            "Yearly tag loss", simulated.YEARLY_LOSS, retention.loss_per_year, "Zentner et al. found 87% of tags kept."
        ),
        row("Fish present, by POPAN", present[3], size, "Zentner et al. held survival, detection and entry constant."),
        row(
            "Move to the river after winter",
            simulated.SEASONAL_MOVES[0, 0, 1],
            run.estimate((0, 0, 1)),
            "In Zentner et al., movement by season lost to constant movement by 6.29 in QAICc.",
        ),
        row(
            "Posterior survival of 40 tagged fish",
            0.9,
            thin.posterior(thin.main(1)).rates["phi"].estimate((0, 0, 0)),
            "Zentner et al. gave 0.57 (0.38 to 0.82) with flat priors.",
        ),
        row(
            "Median ĉ",
            1.5,
            median_c_hat(simulated.in_schools(rng, 1.5, 3000, np.full(6, 0.85), half)),
            "Hewitt et al. put it down to schooling.",
        ),
    ]
