"""The published results of Begley et al. (2018) beside ours."""

from files.presets import DEFAULT_PRESET, presets
from model.figures import figure, percent
from model.harvest.analysis import Analysis
from model.harvest.depletion import depletion
from model.harvest.sensitivity import INPUTS
from model.scenario.changes import changed

from .comparison import Row

# Table 2, the spawner rows.
_SENSITIVITY = {
    "beverton-holt": (1.077, -0.977, -1.986, -0.287, 0.523, 0.250),
    "ricker": (0.319, -0.992, -0.407, -0.663, -6.591, 0.178),
}


def rows() -> list[Row]:
    maine = presets()[DEFAULT_PRESET].scenario
    levelling, ricker = Analysis(maine), Analysis(changed(maine, {"recruitment.curve": "ricker"}))
    run = levelling.fished.spawners_by_age / levelling.fished.spawners
    unfished_run = levelling.unfished.spawners_by_age / levelling.unfished.spawners
    msy_ratio = (ricker.reference_points.msy_kg or 0) / (levelling.reference_points.msy_kg or 1)
    eggs_of = maine.fecundity
    assert eggs_of

    def spawners_with(analysis: Analysis, beta: float) -> str:
        return figure(float(Analysis(changed(analysis.scenario, {"recruitment.beta": beta})).unfished.spawners))

    beta_note = "The printed β does not give the printed size with the printed life history, so we solve for β."
    found = [
        Row(
            "Spawners in Little Moxie Pond, from three removals",
            "19,141",
            f"{depletion([11003, 7100, 188]).population:,}",
            "We maximise the exact likelihood; the usual formula approximates it.",
        ),
        Row("Ages 3 to 6 in the run at F = 0.466", "over 70%", f"{run[2:6].sum():.1%}"),
        Row("Older than 10 in the run at F = 0.466", "under 5%", percent(run[10:].sum())),
        Row("Ages 4 to 8 in the unfished run", "about 50%", percent(unfished_run[3:8].sum())),
        Row("Age 18 and up in the unfished run", "under 10%", percent(unfished_run[17:].sum())),
        Row(
            "Age 10 and up in the unfished run",
            "4%",
            percent(unfished_run[9:].sum()),
            "The abstract's 4% matches the fished run in the paper's Results, not the unfished one.",
        ),
        Row("Largest lasting catch, Ricker over Beverton-Holt", "twice", f"{msy_ratio:.2f} times"),
        Row("Unfished spawners, Beverton-Holt β = 1.717e-7", "19,141", spawners_with(levelling, 1.717e-7), beta_note),
        Row("Unfished spawners, Ricker β = 2.660e-8", "19,141", spawners_with(ricker, 2.660e-8), beta_note),
        Row(
            "Eggs of the smallest spawner, 201 mm",
            "3,910",
            f"{eggs_of.a * 201**eggs_of.b:,.0f}",
            "We follow the paper's equation, which does not give its stated figure.",
        ),
    ]
    for analysis, name in ((levelling, "Beverton-Holt"), (ricker, "Ricker")):
        published = _SENSITIVITY[analysis.population.curve.kind]
        for (key, label), theirs in zip(INPUTS.items(), published, strict=True):
            ours = (analysis.sensitivities[key] or {})["spawners"]
            found.append(
                Row(f"Sensitivity of spawners, {name}: {label}", f"{theirs:+.3f}", f"{ours:+.3f}", _why(ours, theirs))
            )
    return found


def _why(ours: float, theirs: float) -> str:
    if abs(ours - theirs) <= 0.05 * abs(theirs):
        return ""
    agreement = "Same sign, different size." if ours * theirs > 0 else "The sign differs."
    return f"{agreement} The paper's length at age is not printed, and its β implies another life history."
