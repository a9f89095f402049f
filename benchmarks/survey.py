"""Reading and fitting survey files: `python -m benchmarks.survey`."""

from dataclasses import replace
from functools import partial

import numpy as np

from files.csv_export import to_csv
from files.surveys.reader import read_survey
from files.tables.roles import Choices
from model.regulations.lbspr import LengthStock
from model.survey.acoustic import Acoustic, Transects
from model.survey.growth import bootstrap_growth, fit_growth
from model.survey.landings import count_lake
from model.survey.length_fit import fit_lengths
from model.survey.mixture import fit_mixture
from model.survey.survey import Survey
from model.survey.weight_groups import compare_weights

from .timing import megabytes, milliseconds, report


def simulated_file(rows: int) -> bytes:
    rng = np.random.default_rng(0)
    age = np.minimum(rng.geometric(0.25, rows), 25)
    length = (480 * -np.expm1(-0.25 * (age + 0.3)) * rng.normal(1, 0.08, rows)).round()
    return to_csv(
        {
            "year": rng.integers(2018, 2026, rows),
            "length_mm": length,
            "weight_g": (8e-6 * length**3.05 * rng.lognormal(0, 0.1, rows)).round(1),
            "age": age,
            "sex": rng.choice(["F", "M"], rows),
            "mature": (rng.logistic(300, 20, rows) < length).astype(int),
        }
    )


def with_unknown_columns(data: bytes) -> bytes:
    """Five more: codes of lakes, nets and crews, a latitude, and a label for each fish."""
    header, *lines = data.splitlines()
    rng, rows = np.random.default_rng(1), len(lines)
    more = zip(lines, *(rng.integers(1, most, rows) for most in (190, 9, 4)), rng.normal(46, 1, rows), strict=True)
    filled = (b"%s,%d,%d,%d,%.3f,K%d" % (*cells, row) for row, cells in enumerate(more))
    return b"\n".join([header + b",Qa,Qb,Qc,Qd,Qe", *filled])


def read(data: bytes) -> object:
    return read_survey(data, Choices()).chosen({})


def read_and_fit(data: bytes) -> object:
    survey = Survey(read_survey(data, Choices()).chosen({})[0])
    return survey.doubts(), survey.sexes, survey.cohorts, survey.natural


if __name__ == "__main__":
    for rows in (100_000, 1_000_000):
        data = simulated_file(rows)
        judged = partial(read, with_unknown_columns(data))
        report(f"Read {rows:,} rows with five unknown columns", milliseconds(judged, 3), "ms", rows / 100)
        work = partial(read_and_fit, data)
        report(f"Read and fit {rows:,} rows", milliseconds(work, 3), "ms", 3000 * rows / 100_000)
        report("  memory", megabytes(work), "MB", 500 * rows / 100_000)
    sample = read_survey(simulated_file(1000), Choices()).sample
    resample = partial(bootstrap_growth, sample, 10, fit_growth(sample, 10))
    report("1,000 growth bootstraps of 1,000 fish", milliseconds(resample), "ms", 1000)
    stock = LengthStock(linf=480, mk=1.1, l50=300, l95=360)
    report("An LBSPR fit", milliseconds(partial(fit_lengths, stock, sample.length, sample.count, 10)), "ms", 100)
    report("Four age groups in 1,000 lengths", milliseconds(partial(fit_mixture, sample, 4), 3), "ms", 2000)
    hatched = partial(bootstrap_growth, sample, 10, fit_growth(sample, 10, 5))
    report("Growth through the hatchling, with its bootstraps", milliseconds(hatched, 3), "ms", 2000)
    assert sample.year
    years = {year: sample.only(sample.year.are(year)) for year in sample.year.names}
    report("Weights among eight groups", milliseconds(partial(compare_weights, years)), "ms", 2000)
    given, trawled = Acoustic(area=5000, shortest=0, landed=9000, fished_from=4, old_from=8), replace(sample, year=None)
    transects = Transects(np.random.default_rng(0).gamma(4, 20, 30), np.ones(30))
    count = partial(count_lake, given, transects, trawled, sample.year, 10, trawled)
    report("An acoustic count: 30 transects, 1,000 fish trawled and landed", milliseconds(count, 3), "ms", 2000)
