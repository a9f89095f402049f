"""Runs, the viable population and a slider move: `python -m benchmarks.recovery`."""

from functools import partial

from files.vital_rates import DEFAULT_POPULATION, populations
from model.recovery.outlook import Outlook
from model.recovery.viability import minimum_viable
from model.scenario.case import Assessment, Gains
from views.recovery import summary

from .timing import megabytes, milliseconds, report

if __name__ == "__main__":
    case = populations()[DEFAULT_POPULATION]
    rates = case.vital_rates
    report("5,000 runs x 100 years", milliseconds(partial(Outlook, rates, Assessment(years=100), Gains())), "ms", 150)
    report("Minimum viable population", milliseconds(partial(minimum_viable, rates, case.assessment), 3), "ms", 2000)
    moved = milliseconds(lambda: summary.answer(Outlook(rates, case.assessment, Gains(juvenile=0.5))))
    report("A slider move: 5,000 runs x 250 years, and the efforts", moved, "ms", 500)
    report("Memory at 50,000 runs", megabytes(partial(Outlook, rates, Assessment(runs=50_000), Gains())), "MB", 500)
