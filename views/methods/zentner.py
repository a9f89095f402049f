"""The published yield and SPR results of Zentner et al. (2023) beside ours."""

import numpy as np

from files.presets import oklahoma_suckers
from model.figures import p_value
from model.harvest.analysis import Analysis
from model.regulations.lbspr import fm_at_spr, stock_like
from model.regulations.species import GIG_SELECTIVITY, zentner_natural_mortality
from model.scenario.changes import changed
from model.survey.simulated import measured_fish
from model.survey.weight_groups import compare_weights

from .comparison import Row

# Exploitation with the most yield, at thresholds of 250 and 205 mm.
_BEST = {
    "Spotted Sucker": (0.48, 0.27),
    "Black Redhorse": (0.50, 0.30),
    "Northern Hogsucker": (0.62, 0.33),
    "White Sucker": (0.78, 0.78),
}
_F_AT_SPR30 = (0.54, 0.71)


def _weights() -> Row:
    rng, samples = np.random.default_rng(0), {}
    for scenario in oklahoma_suckers():
        length = scenario.growth.linf * rng.uniform(0.4, 1, 400)
        grams = scenario.weight.a * length**scenario.weight.b * rng.lognormal(0, 0.1, length.size)
        samples[scenario.name] = measured_fish(length, weight=grams)
    fit = compare_weights(samples)
    return Row(
        "Length and weight among the species: levels; slopes",
        "p < 0.01; p < 0.01",
        f"{p_value(fit.levels.p)}; {p_value(fit.slopes.p)}",
        "The study's fish are not published. Ours are simulated: 400 on each of Table 1's curves, with a 10% scatter.",
    )


def rows() -> list[Row]:
    best, spr = [], []
    for scenario in oklahoma_suckers():
        name = scenario.name.partition(",")[0]
        for threshold, published in zip((250, 205), _BEST[name], strict=True):
            analysis = Analysis(changed(scenario, {"fishery.min_length": threshold}))
            ours = analysis.exploitation(analysis.reference_points.f_max or 0)
            best.append(Row(f"{name}: exploitation with most yield, {threshold} mm", f"{published:.2f}", f"{ours:.2f}"))
        natural = zentner_natural_mortality(scenario)
        f = natural * (fm_at_spr(stock_like(scenario, natural), *GIG_SELECTIVITY) or 0)
        note = "The study gives one range for all four. Its M takes L∞ in mm, though Then's estimator is for cm."
        if not 0.9 * _F_AT_SPR30[0] < f < 1.1 * _F_AT_SPR30[1]:
            note = "Does not reproduce from the study's Table 1, here or in the LBSPR package (0.34)."
        spr.append(Row(f"{name}: F at SPR 30%, length-based", "{} to {}".format(*_F_AT_SPR30), f"{f:.2f}", note))
    return [*best, *spr, _weights()]
