"""The published results of the Mountain Sucker recovery report beside ours."""

import numpy as np

from files.vital_rates import DEFAULT_POPULATION, populations
from model.common import floats, found
from model.figures import figure
from model.recovery.outlook import Outlook
from model.recovery.viability import cost_balanced, minimum_viable
from model.scenario.case import Gains, VitalRates
from model.survey.growth import growth_through_means
from model.survey.mixture import fit_mixture
from model.survey.simulated import measured_fish

from .comparison import Row

_EFFORTS = {"juvenile": 0.65, "adult": 0.70, "all_survival": 0.34, "fecundity": 1.30}


def _from_lengths(rates: VitalRates) -> list[Row]:
    lengths, rng = floats(rates.length_mm), np.random.default_rng(0)
    growth = growth_through_means(np.arange(1.0, lengths.size + 1), lengths, np.ones(lengths.size), 5)
    fish = np.repeat(lengths[:4], [550, 260, 120, 70]) * rng.normal(1, 0.08, 1000)
    return [
        Row(
            "Growth through 5 mm at hatching: L∞, k, t₀",
            "266.3, 0.184, -0.103",
            f"{growth.linf:.1f}, {growth.k:.3f}, {growth.t0:.3f}",
            "Fitted to Table 1's rounded lengths, which come from that curve. The report's own means are not printed.",
        ),
        Row(
            "Mean lengths at ages 1 to 4, from a mixture, mm",
            ", ".join(f"{each:.0f}" for each in lengths[:4]),
            ", ".join(f"{each.estimate:.0f}" for each in fit_mixture(measured_fish(fish.round()), 4).means),
            "The report's lengths are only in a figure. Ours are 1,000 unaged fish simulated about Table 1's means.",
        ),
    ]


def rows() -> list[Row]:
    case = populations()[DEFAULT_POPULATION]
    at_target = case.assessment.model_copy(update={"adults": 6400.0, "density": 428.0})
    now = Outlook(case.vital_rates, at_target, Gains())
    adults = Outlook(case.vital_rates, at_target, Gains(adult=0.28))
    both = Outlook(case.vital_rates, case.assessment, Gains(juvenile=0.84, adult=0.28))
    viable, space, (low, high) = minimum_viable(case.vital_rates, at_target), found(now.habitat), now.growth_interval
    assert space and space.by_size_ha and space.by_density_ha and viable.balanced
    scopes = ", ".join(f"{now.to_steady[stage].plausible_scope:.2f}" for stage in ("juvenile", "adult", "fecundity"))
    return [
        Row(
            "λ over random matrices",
            "0.78 (0.5 to 1.3)",
            f"{now.mean_growth:.2f} ({low:.2f} to {high:.2f})",
            "Ours is the geometric mean, with each rate's median at Table 1's value. The fixed matrix "
            f"gives {now.median.growth:.4f}.",
        ),
        Row(
            "Generation time, years",
            "3.3",
            f"{now.median.generation_years:.1f}",
            "Ours is the mean age at which a year class lays its eggs. The report does not say which of "
            "several definitions it used.",
        ),
        *(
            Row(
                f"Gain to hold steady: {stage.replace('_', ' ')}",
                f"{published:.2f}",
                f"{now.to_steady[stage].approximate:.2f}",
                f"By elasticities. The exact answer is {now.to_steady[stage].exact:.2f}.",
            )
            for stage, published in _EFFORTS.items()
        ),
        Row(
            "Plausible gain: juvenile, adult, eggs",
            "0.84, 0.28, 0.04",
            scopes,
            "The report's value for eggs matches one standard deviation, not its stated 95% bound.",
        ),
        Row("Years to extinction from 6,400 adults", "32", str(now.prospects.years_to_extinction())),
        Row(
            "The same with adult survival up 28%",
            "67",
            str(adults.prospects.years_to_extinction()),
            "Near steady, a small difference in λ adds many years.",
        ),
        Row("Years from 640 to 6,400 with both gains", "21", str(both.prospects.years_to_recovery)),
        Row(
            "Viable population, extinct at 2 adults",
            "570",
            f"{figure(viable.adults, 2)} ({figure(viable.low, 2)} to {figure(viable.high, 2)})",
            "A 1% change in the mortality that steadies the population moves this several-fold.",
        ),
        Row(
            "Viable population, extinct at 50 adults",
            "6,400",
            figure(25 * viable.adults, 2),
            "The model is linear, so this must be 25 times the value for 2. The report's is not.",
        ),
        Row(
            "Cost-balanced population, extinct at 2 adults",
            "570",
            figure(viable.balanced[0], 2),
            "The report's own rule, on our futures. It lands near the 1% rule there, as here.",
        ),
        Row(
            "The same rule on the report's curve of risk for 50 adults",
            "6,400",
            figure(cost_balanced(84, 1.03), 2),
            "From its rounded equation 12b.",
        ),
        *_from_lengths(case.vital_rates),
        Row(
            "Habitat for 6,400 adults, hectares",
            "3.0 to 16.6",
            f"{6400 * space.by_size_ha:.1f} to {6400 * space.by_density_ha:.1f}",
            "By body size, and at 428 adults per hectare; the report also prints 248, which does not fit its Table 4.",
        ),
    ]
