"""A region's lakes in words and rows, the same on the page, in the command's summary and in a briefing."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from files.tables.table import some
from model.advice.contrast import Contrast
from model.advice.observed import RECENT_YEARS
from model.advice.region import WELL_AGED
from model.figures import Units, p_value, percent
from model.harvest.plausible import CANNOT_TELL, NOT_OVERFISHED, OVERFISHED
from model.statistics import Estimate
from model.survey.size_structure import middle

from ..headline import Headline, Rows
from ..regulations.rules import regulation, sentence
from ..text import unflagged
from .study import Row, Study

QUESTION = "Which of our lakes need attention?"
UNFISHED, NOT_FITTED = "unfished", "not fitted"
STATUSES = (OVERFISHED, CANNOT_TELL, NOT_OVERFISHED, NOT_FITTED)
_NAMED = 5


def status_of(row: Row) -> str:
    return NOT_FITTED if row.finding.spr is None else UNFISHED if row.water.unfished else row.finding.status


def _lakes(count: int) -> str:
    return f"{count:,} lake{'s' * (count != 1)}"


def _names(rows: Sequence[Row], most: int = _NAMED) -> str:
    return some([row.water.name for row in rows], most)


def worst_first(rows: Sequence[Row]) -> list[Row]:
    def order(row: Row) -> tuple[float, float]:
        spr = row.finding.spr
        return (-(row.finding.chance_overfished or 0), spr.estimate) if spr else (1, 0)

    return sorted(rows, key=order)


def needing_attention(study: Study) -> list[Row]:
    """Those more likely than not to be overfished."""
    return [row for row in worst_first(study.rows) if (row.finding.chance_overfished or 0) > 0.5]


def needing_a_survey(study: Study) -> list[Row]:
    """Lakes with no verdict whose survey is thin, old or picked by length: by the chance of overfishing, times area."""
    areas = [row.water.area for row in study.rows if row.water.area]
    chances = [row.finding.chance_overfished or 0 for row in study.fished]

    def stake(row: Row) -> float:
        chance = float(np.median(chances or [1])) if row.finding.spr is None else row.finding.chance_overfished or 0
        return chance * (row.water.area or float(np.median(areas or [1])))

    def is_weak(row: Row) -> bool:
        is_old = 0 < row.finding.last_year < date.today().year - RECENT_YEARS // 2
        return row.finding.aged < WELL_AGED or is_old or row.water.evidence.known.aged_by_length

    weak = [row for row in study.rows if row.finding.status == CANNOT_TELL and not row.water.unfished and is_weak(row)]
    return sorted(weak, key=lambda row: -stake(row))


def _natural_is_shown(study: Study) -> bool:
    return any(row.borrowed and row.borrowed.natural_from for row in study.fished) or all(
        row.water.evidence.known.measured for row in study.fished
    )


def answer(study: Study) -> tuple[str, str]:
    attention, survey = needing_attention(study), needing_a_survey(study)
    if not study.fished:
        return "No fished lake could be fitted.", "The table gives the reason for each."
    sure = [row for row in attention if row.finding.status == OVERFISHED]
    likely = attention[len(sure) :]
    said = []
    if sure:
        said.append(f"{_names(sure)} {'is' if len(sure) == 1 else 'are'} very likely overfished")
    if likely:
        said.append(f"{_names(likely)} may be{'' if sure else ' overfished'}, but we cannot tell")
    many = "all" if len(attention) == len(study.rows) > 1 else len(attention) or "none"
    count = f"Of {_lakes(len(study.rows))}, {many} need{'s' * (len(attention) < 2)} attention"
    unsure = sum(row.finding.status == CANNOT_TELL for row in study.rows)
    unknown = f" as far as the surveys show, but {unsure} have no verdict" * bool(unsure)
    first = f"{count}: {'; '.join(said)}." if said else f"{count}{unknown}."
    more = [f"Most in need of a survey: {_names(survey[:3])}."] * bool(survey)
    if not _natural_is_shown(study):
        more.insert(
            0, "That rests on the species' natural mortality, which no lake here measures; tagging one would help all."
        )
    return first, " ".join(more)


def headlines(study: Study) -> list[Headline]:
    statuses = [status_of(row) for row in study.rows]
    leaning, unfished = sum(row.leans for row in study.rows), statuses.count(UNFISHED)
    likely = len(needing_attention(study)) - statuses.count(OVERFISHED)
    rows = (
        (OVERFISHED, "At least 8 chances in 10", "That egg output (SPR) is under 30%."),
        (CANNOT_TELL, f"{likely} lean to overfished", "SPR could be on either side of 30%."),
        (NOT_OVERFISHED, f"And {unfished} unfished" if unfished else "1 chance in 10 or less", "Of SPR under 30%."),
        (NOT_FITTED, f"Fitted by borrowing: {leaning}", "The table says why, and which lakes lean on the rest."),
    )  # fmt: skip
    return [Headline(sentence(status), _lakes(statuses.count(status)), *words) for status, *words in rows]


def reference_age(study: Study) -> int:
    """When the species is about two-thirds grown."""
    growth = study.start.growth
    return max(round(growth.t0 + np.log(3) / growth.k), 1)


def length_at(row: Row, age: int) -> float | None:
    if not (growth := row.finding.growth):
        return None
    return float(growth["linf"].estimate * -np.expm1(-growth["k"].estimate * (age - growth["t0"].estimate)))


def note_on(row: Row) -> str:
    lent = row.borrowed
    leans = f"Few aged fish, so it borrows from {_lakes(lent.lakes)}." if lent and row.leans else ""
    own = [each for each in row.finding.cautions if not each.startswith("Fish picked by length")]  # said once for all
    return unflagged(" ".join(filter(None, [row.finding.reason, leans, *own])))


def columns(study: Study, rows: Sequence[Row], units: Units, in_full: bool = False) -> dict[str, list[Any]]:
    """Numbers as numbers, so that a table can be sorted. Columns that no lake has are left out."""
    age, mm, unit = reference_age(study), units.size("mm"), units.name("mm")

    def of(value: Estimate | float | None, times: float = 1.0) -> float | None:
        return None if value is None else times * middle(value)

    def cells(row: Row) -> dict[str, Any]:
        found, spr, z, growth = row.finding, row.finding.spr, row.finding.total_mortality, row.finding.growth or {}
        usual = {
            "Lake": row.water.name,
            "Status": sentence(status_of(row)) + " (borrows)" * row.leans,
            "Chance overfished (%)": of(found.chance_overfished, 100),
            "SPR (%)": of(spr, 100),
            "SPR from": spr and 100 * spr.low,
            "SPR to": spr and 100 * spr.high,
            "Fish": row.water.evidence.sample.fish,
            "Aged": row.water.aged,
            f"Length at age {age} ({unit})": of(length_at(row, age), 1 / mm),
            "Die a year (%)": z and -100 * float(np.expm1(-z.estimate)),
            "PSD": of(row.psd),
            "Relative weight": of(row.relative_weight),
            f"Area ({units.name('ha')})": of(row.water.area, 1 / units.size("ha")),
        }
        more = {
            f"L∞ ({unit})": of(growth.get("linf"), 1 / mm),
            "k": of(growth.get("k")),
            "t0": of(growth.get("t0")),
            "Z": of(z),
            "Z from": z and z.low,
            "Z to": z and z.high,
            "Last survey": found.last_year or None,
            "Today's rule": sentence(regulation(row.water.evidence.start.fishery, units)),
        }
        return usual | (more if in_full else {}) | {"Note": note_on(row) or None}

    table = [cells(row) for row in rows]
    whole = {name: [each[name] for each in table] for name in table[0]} if table else {}
    return {name: values for name, values in whole.items() if any(each is not None for each in values)}


def brief_rows(study: Study, units: Units, these: Sequence[Row] = ()) -> Rows:
    age, rows = reference_age(study), []
    for row in these or worst_first(study.rows):
        spr, z, length = row.finding.spr, row.finding.total_mortality, length_at(row, age)
        rows.append(
            [
                row.water.name + " *" * row.leans,
                sentence(status_of(row)),
                f"{percent(spr.estimate)} ({spr.interval(percent)})" if spr and not row.water.unfished else "–",
                f"{row.water.evidence.sample.fish:,.0f}",
                units.quantity(length, "mm") if length else "–",
                percent(-np.expm1(-z.estimate)) if z else "–",
                *("–" if each is None else f"{middle(each):.0f}" for each in (row.psd, row.relative_weight)),
            ]
        )
    header = ["Lake", "Status", "SPR (range)", "Fish", f"Length at age {age}", "Yearly deaths", "PSD", "Wr"]
    shown = [place for place in range(len(header)) if any(row[place] != "–" for row in rows)]
    return [header[place] for place in shown], [[row[place] for place in shown] for row in rows]


def taken_as_given(study: Study, units: Units) -> str:
    rules = {regulation(water.evidence.start.fishery, units) for water in study.waters if not water.unfished}
    natural = "If the species' natural mortality is off for this region, every verdict leans the same way."
    if _natural_is_shown(study):
        natural = "Natural mortality is the species', moved by the lakes that are unfished or whose harvest is known."
    said = [f"Today's rule is taken as {rules.pop()} in every lake." if len(rules) == 1 else "", natural]
    if study.waters[0].evidence.known.aged_by_length:
        said.append("Fish picked by length give no PSD, and tell mortality only weakly.")
    return " ".join(filter(None, said))


def contrast_in_words(found: Contrast) -> str:
    without, with_fishing = (percent(-np.expm1(-z)) for z in found.total_mortality)
    differ = "differ" if found.p_by_lake < 0.05 else "could differ by chance among so few lakes"
    return (
        f"In the {_lakes(found.lakes[0])} with no fishing, about {without} of grown fish die each year; in the "
        f"{found.lakes[1]} fished, {with_fishing}. Their ages {differ} (Kolmogorov-Smirnov D = {found.distance:.2f}; "
        f"{p_value(found.p_by_lake)} with lakes as the samples, {p_value(found.p_by_fish)} with fish as the samples)."
    )
