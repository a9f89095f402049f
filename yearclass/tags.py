"""The result of `tags`."""

import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from files.documents import parse_setting
from files.numbers import typed_counts
from files.tables.reader import file_bytes
from files.tables.roles import Choices
from files.tags.logs import Calendar
from files.tags.reader import Layout, read_tags
from model.common import InputError, NoFit, attempt, found
from model.parameters import validated
from model.tagging.abundance import CONFIDENCES, PRIORS, Recaptures, jolly_seber, least_abundance
from model.tagging.analysis import Tagging
from model.tagging.fitting import CONFOUNDED
from model.tagging.returns import Returns, exploitation_from
from model.tagging.selection import Ranking
from model.tagging.trend import Trend
from views.headline import Rows
from views.tagging import summary

from .output import Result, aligned


@dataclass(frozen=True)
class Asked:
    phi: str | None
    p: str | None
    c_hat: str
    seniority: bool
    trend: bool
    jolly_seber: bool


def layout_of(intervals: str | None, groups: str | None, dates: str | None, occasion: str, first_month: int) -> Layout:
    if dates not in (None, "day-first", "month-first"):
        raise InputError(f'--dates is "{dates}". It must be day-first or month-first.')
    if occasion not in ("year", "month"):
        raise InputError(f'--occasion is "{occasion[:20]}". It must be year or month.')
    calendar = Calendar(occasion == "month", first_month, None if dates is None else dates == "day-first")
    return Layout(calendar, typed_counts(intervals) if intervals else (), groups.split(",") if groups else ())


def _add(result: Result, table: Rows) -> None:
    result.summary.extend(aligned([table[0], *table[1]]))


def counts_result(returns: list[str], recaptures: list[str]) -> Result:
    """The two estimates that need counts, and no file."""
    result = Result({}, [], [])
    if returns:
        counts = validated(Returns, dict(map(parse_setting, re.split(r"[,\s]+", " ".join(returns).strip()))))
        share = exploitation_from(counts)
        result.values["exploitation"] = asdict(share)
        result.summary.append(summary.exploitation_in_words(share))
        if left_out := [name for name in ("retention", "survival", "reporting") if name not in counts.model_fields_set]:
            result.warnings.append(
                f"Assumed to be 1, which makes exploitation too low if they are not: {', '.join(left_out)}."
            )
    if recaptures:
        sample = validated(Recaptures, dict(map(parse_setting, re.split(r"[,\s]+", " ".join(recaptures).strip()))))
        result.values["least_abundance"] = {
            prior: {f"{100 * sure:.0f}": least_abundance(sample, prior, sure) for sure in CONFIDENCES}
            for prior in PRIORS
        }
        _add(result, summary.bound_table(sample))
    return result


def add_file(result: Result, path: Path, choices: Choices, layout: Layout, asked: Asked) -> None:
    file = read_tags(file_bytes(path), choices, layout)
    every, tagging = file.study.every, Tagging(file.study, asked.phi, asked.p)
    try:
        c_hat = None if asked.c_hat == "estimate" else float(asked.c_hat)
    except ValueError:
        raise InputError(f'--c-hat is "{asked.c_hat[:20]}". Give a number from 1, or the word estimate.') from None
    result.values.update(
        fish=every.fish, occasions=every.occasions, intervals=every.intervals, groups=every.group_names
    )
    result.summary.append(f"{every.fish:,} fish on {len(every.occasions)} occasions.")
    result.warnings.extend(file.notes)
    has_model = bool(asked.phi or asked.p or asked.seniority)
    with_trend = asked.trend or not (has_model or asked.jolly_seber)
    if has_model or with_trend:
        name = "gamma" if asked.seniority else "phi"
        ranking = attempt(lambda: tagging.seniority(c_hat) if asked.seniority else tagging.main(c_hat))
        if isinstance(ranking, NoFit):
            result.values.update({name: None, "p": None})
            result.warnings.append(str(ranking))
        else:
            _add_models(result, tagging, ranking, name)
            if with_trend:
                _add_trend(result, tagging.trends(c_hat))
    if asked.jolly_seber:
        sizes = jolly_seber(file.study.captures)
        result.values["abundance"] = {name: (size := found(each)) and asdict(size) for name, each in sizes.items()}
        result.warnings.extend(
            f"No abundance for {name}: {why}." for name, why in sizes.items() if isinstance(why, NoFit)
        )
        _add(result, summary.abundance_table(sizes))
    if file.study.physical is None and (with_trend or asked.seniority or asked.jolly_seber):
        result.warnings.append(summary.ALL_PHYSICAL)


def _add_models(result: Result, tagging: Tagging, ranking: Ranking, name: str) -> None:
    best, backwards = ranking.fits[0], name == "gamma"
    rates = {name: summary.listing(ranking, "phi", backwards), "p": summary.listing(ranking, "p", backwards)}
    result.values.update(
        neg2_log_likelihood=best.deviance,
        parameters=best.parameters,
        c_hat=ranking.c_hat,
        criterion=ranking.criterion,
        models=[
            {
                name: fit.phi.text,
                "p": fit.p.text,
                "neg2_log_likelihood": fit.deviance,
                "parameters": fit.parameters,
                "score": score,
                "weight": weight,
            }
            for fit, score, weight in zip(ranking.fits, ranking.scores, ranking.weights, strict=True)
        ],
        goodness_of_fit={key: {**asdict(test), "p": test.p} for key, test in tagging.goodness.items()},
        **{key: [row.as_json() for row in rows] for key, rows in rates.items()},
    )
    _add(result, summary.model_table(ranking, "γ" if backwards else "φ"))
    _add(result, summary.rate_table("Seniority" if backwards else "Yearly survival", rates[name]))
    _add(result, summary.rate_table("Detection", rates["p"]))
    if len(places := ranking.histories.places) > 1:
        moves = ranking.movement
        result.values["movement"] = {
            start: {
                end: None if moves.status((row, column)) == CONFOUNDED else moves.values[row, column]
                for column, end in enumerate(places)
            }
            for row, start in enumerate(places)
        }
        result.warnings.extend(
            ["Some movements are confounded, so the data cannot estimate them."] * bool(moves.confounded.any())
        )
        _add(result, summary.movement_table(ranking))
    _add(result, summary.goodness_table(tagging.goodness))
    result.warnings.extend(
        [*summary.marked_rates(rates), *summary.fit_warnings(tagging, ranking), *[summary.EMIGRATION] * (not backwards)]
    )


def _add_trend(result: Result, trends: list[Trend]) -> None:
    def values(trend: Trend) -> dict[str, Any]:
        return {
            "group": trend.group,
            "lambda": {step.occasion: step.growth and asdict(step.growth) for step in trend.steps},
            **{
                key: getattr(trend, key) if trend.occasions else None
                for key in ("occasions", "change", "low", "high", "without_recruits")
            },
        }

    result.values["trend"] = list(map(values, trends))
    result.summary.insert(1, summary.answer(trends))
    _add(result, summary.trend_table(trends))
    if any(step.growth is None for trend in trends for step in trend.steps):
        result.warnings.append("An interval whose survival or seniority is confounded has no lambda.")
