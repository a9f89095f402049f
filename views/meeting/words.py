"""What the Meeting page says."""

import numpy as np

from model.figures import figure, percent
from model.harvest.analysis import Analysis


def why_old_fish_matter(analysis: Analysis) -> str:
    life, fish = analysis.population.life, analysis.unfished.fish
    eggs, spawners = ((fish * each).sum(axis=0) for each in (life.eggs, life.spawning))
    old, first = life.ages >= life.old_age, int(np.argmax(np.cumsum(spawners) >= 0.1 * spawners.sum()))
    if not spawners[old].any() or old[first]:
        return ""
    times = eggs[old].sum() / spawners[old].sum() / (eggs[: first + 1].sum() / spawners[: first + 1].sum())
    share = f"with no fishing, old fish lay {percent(float(eggs[old].sum() / eggs.sum()))} of all the eggs."
    return (
        f"An old fish lays {figure(times, 2)} times the eggs of a young adult; {share}"
        if times >= 1.1
        else share.capitalize()
    )
