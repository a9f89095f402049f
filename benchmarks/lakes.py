"""Many lakes: whether borrowing helps thin surveys, on simulated regions; and speed and memory as lakes multiply.

`python -m benchmarks.lakes borrowing`, or `speed`.
"""

import sys
import threading
import time
from dataclasses import replace

import numpy as np
import psutil

from files.species import all_species
from model.advice.assessment import assess
from model.advice.joint import fit_jointly
from model.advice.region import Water
from model.common import NoFit
from model.figures import METRIC
from views.lakes.study import Study

from .advice import evidence_of
from .operating import KINDS, Lake, nets, survey


def region(species: str, fish: list[int], seed: int, unfished: int = 0) -> tuple[list[Lake], list[Water]]:
    """Lakes that stray from one that is typical of their region, which itself strays from the species."""
    rng = np.random.default_rng([seed, *species.encode()])
    typical, lakes, waters = Lake(KINDS[species], rng), list[Lake](), list[Water]()
    while len(lakes) < len(fish):
        lake, is_unfished = Lake(typical.kind, rng, typical), len(lakes) < unfished
        if is_unfished or lake.fish_down_to(rng.uniform(0.12, 0.7)):
            columns = survey(lake, nets("trap-net", lake, rng), rng, fish=fish[len(lakes)])
            name = f"Simulated lake {len(lakes) + 1}"
            waters.append(Water(name, name, evidence_of(species, lake, columns, gear="trap-net"), unfished=is_unfished))
            lakes.append(lake)
    return lakes, waters


def study_of(species: str, waters: list[Water]) -> Study:
    return Study(waters, waters[0].evidence.start, all_species()[species], METRIC)


def errors(species: str, seed: int, unfished: int, large: int = 8, small: int = 8) -> list[list[float]]:
    """For each lake of 40 fish, alone and then borrowing: the errors in SPR and in log L∞, and if SPR was covered."""
    lakes, waters = region(species, [400] * large + [40] * small, seed, unfished)
    study, found = study_of(species, waters), []
    study.run()
    for lake, row in list(zip(lakes, study.rows, strict=True))[large:]:
        try:
            alone = assess(fit_jointly(row.water.evidence))
        except NoFit:
            continue
        if row.finding.spr and row.finding.growth:
            truth, scores = lake.outcome(lake.f, lake.limit)[0], list[float]()
            for spr, linf in (
                (alone.today.spr_range, alone.scenario.growth.linf),
                (row.finding.spr, row.finding.growth["linf"].estimate),
            ):
                scores += [abs(spr.estimate - truth), abs(np.log(linf / lake.linf)), spr.low <= truth <= spr.high]
            found.append(scores)
    return found


def borrowing() -> None:
    for unfished in (0, 2):
        every = [each for species in KINDS for seed in range(4) for each in errors(species, seed, unfished)]
        means = np.mean(every, axis=0)
        print(f"{len(every)} lakes of 40 fish, in 16 regions with {unfished} unfished lakes each")
        for name, (spr, linf, covered) in zip(("alone", "borrowing"), means.reshape(2, 3), strict=True):
            print(f"  {name}: error in SPR {100 * spr:.1f} points, in L∞ {linf:.1%}; covered {covered:.0%}", flush=True)


def speed(counts: list[int]) -> None:
    _, kinds = region("black-crappie", [400] * 20, seed=1)
    for count in counts:
        waters = [replace(kinds[number % len(kinds)], key=str(number)) for number in range(count)]
        work, most, start = threading.Thread(target=study_of("black-crappie", waters).run), 0, time.perf_counter()
        work.start()
        while work.is_alive():
            processes = [psutil.Process(), *psutil.Process().children()]
            most = max(most, sum(each.memory_info().rss for each in processes if each.is_running()))
            work.join(1)
        print(f"{count} lakes: {time.perf_counter() - start:.0f} s, {most / 1e6:.0f} MB in all processes", flush=True)


if __name__ == "__main__":
    borrowing() if "borrowing" in sys.argv else speed([int(each) for each in sys.argv[2:]] or [100, 1000])
