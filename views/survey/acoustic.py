"""An acoustic count in words, rows and a chart."""

import numpy as np

from files.csv_export import Columns
from model.common import NoFit
from model.figures import Units, figure, percent
from model.harvest.reference import SPR_TARGET
from model.harvest.updates import f_from_exploitation
from model.scenario.scenario import Scenario
from model.statistics import Estimate
from model.survey.acoustic import BOTH, FEMALE, estimate_of
from model.survey.landings import CALIBRATION_ERROR, Count, ShareCaught
from model.survey.quota import Quota

from .. import spec
from ..headline import Rows

LIMITS = "The intervals hold sampling error only: not the echo sounder's calibration, nor fish that it cannot see."


def _whose(sex: str) -> str:
    return "fish" if sex == BOTH else f"{sex.lower()}s"


def _ages(each: ShareCaught) -> str:
    if each.first_age is None:
        return "of every age"
    if each.last_age is None:
        return f"of age {each.first_age} or more"
    return f"of age {each.first_age} to {each.last_age}" if each.first_age else f"under age {each.last_age + 1}"


def _range(fish: Estimate) -> str:
    return fish.interval(lambda end: figure(end, 2))


def answer(count: Count, units: Units) -> str:
    total, shortest, leading = estimate_of(count.numbers.of()), count.given.shortest, count.leading
    size = f" of {units.quantity(shortest, 'mm')} or more" if shortest else ""
    said = f"The water surveyed holds about {figure(total.estimate, 2)} fish{size} ({_range(total)})."
    if not (leading and leading.share):
        return said
    return (
        f"{said} The fishery took {percent(leading.share.estimate)} ({leading.share.interval(percent)}) of the "
        f"{_whose(leading.sex)} {_ages(leading)}."
    )


def notes(count: Count) -> list[str]:
    return [*([str(count.caught)] if isinstance(count.caught, NoFit) else []), *count.notes, LIMITS]


def table(count: Count) -> Rows:
    header = ["Fish", "In the lake", "Its 95% interval"]
    if isinstance(count.caught, NoFit):
        totals = {sex: estimate_of(count.numbers.of(sex)) for sex in count.numbers.sexes}
        return header, [[_whose(sex).capitalize(), figure(each.estimate), _range(each)] for sex, each in totals.items()]
    return [*header, "Landed", "Share caught", "95% interval", "F, in a short season"], [
        [
            f"{_whose(each.sex).capitalize()} {_ages(each)}",
            figure(each.fish.estimate),
            _range(each.fish),
            figure(each.landed),
            *(
                (percent(share.estimate), share.interval(percent), figure(f_from_exploitation(share.estimate), 2))
                if (share := each.share)
                else "–––"
            ),
        ]
        for each in count.caught
    ]


def chart(count: Count) -> spec.Chart | NoFit:
    numbers, traces = count.numbers, []
    if numbers.ages is None:
        return NoFit("Numbers by age need some aged fish from the trawl.")
    columns: dict[str, np.ndarray] = {"Age (years)": numbers.ages}
    for place, (sex, colour) in enumerate(zip(numbers.sexes, spec.OTHERS[2::-2], strict=False)):
        fish = numbers.fish[:, place]
        low, high = np.quantile(fish, [0.025, 0.975], axis=0)
        traces.append(spec.bars(sex, numbers.ages, fish[0], colour, error_y=spec.error_bars(fish[0], low, high)))
        columns |= {sex: fish[0], f"{sex}, low": low, f"{sex}, high": high}
    table: Columns = dict(columns)
    drawn = spec.figure(traces, spec.axis("Age, years"), spec.axis("Fish in the lake", automargin=True))
    return spec.Chart("acoustic-count", "Fish in the lake at each age, with 95% intervals", drawn, table)


def quota_in_words(quota: Quota, rule: str, units: Units) -> str:
    lasting = units.quantity(quota.lasting_kg, "kg", 2)
    low, middle, high = (units.quantity(each, "kg", 2) for each in (quota.kg.low, quota.kg.estimate, quota.kg.high))
    return (
        f"From the year classes counted, {rule} would land about {middle}{' of females' * (quota.sex == FEMALE)} in a "
        f"year ({low} to {high}, with an assumed {percent(CALIBRATION_ERROR)} error in the echoes). The low end is a "
        f"cautious quota until the next survey. In the long run that fishing lands about {lasting} a year."
    )


def target_quota_in_words(quota: Quota, scenario: Scenario, units: Units) -> str:
    rule = f"fishing that leaves egg output (SPR) at {percent(SPR_TARGET)}"
    return (
        f"{quota_in_words(quota, rule, units)} It takes the growth, maturity and natural mortality of "
        f"{scenario.name} as exact, and is a ceiling: try it on the Risk page."
    )
