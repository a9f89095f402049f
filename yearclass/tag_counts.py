"""The parts of `tags` that need no histories: tag loss, tag returns, and a lower bound on numbers."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

from files.documents import parse_setting
from files.tables.reader import file_bytes
from files.tables.roles import Choices
from files.tags.double_marks import IN_A_YEAR, loss_table, marks_in
from model.common import InputError, NoFit, attempt
from model.parameters import validated
from model.tagging.abundance import CONFIDENCES, PRIORS, Recaptures, least_abundance
from model.tagging.retention import Retention
from model.tagging.returns import MONTHS_TO_HARVEST, USUAL_MONTHS, Returns, exploitation_from, with_retention
from views import reading
from views.headline import Rows
from views.tagging import abundance, summary, tag_loss

from .output import Result, aligned


def add_table(result: Result, table: Rows) -> None:
    result.summary.extend(aligned([table[0], *table[1]]))


def one_of(flag: str, value: str | None, allowed: Any) -> str | None:
    if value is not None and value not in allowed:
        raise InputError(f'{flag} is "{value[:20]}". It must be {" or ".join(allowed)}.')
    return value


def _settings(words: list[str]) -> dict[str, Any]:
    return dict(map(parse_setting, re.split(r"[,\s]+", " ".join(words).strip())))


def add_tag_loss(result: Result, path: Path, choices: Choices, unit: str | None) -> Retention:
    file = marks_in(loss_table(file_bytes(path), choices), choices, one_of("--time-unit", unit, IN_A_YEAR))
    fit = Retention(file.marks)
    result.values["retention"] = {
        "marks": "two tags" if file.marks.two_tags else "tag and permanent mark",
        "initial": asdict(fit.initial) if fit.has_times else None,
        "loss_per_year": asdict(fit.loss_per_year) if fit.has_times else None,
        "after_one_year": asdict(fit.after(1)) if fit.has_times else None,
        "overall": asdict(fit.overall),
        "read": file.account.as_json(),
    }
    result.summary.append(tag_loss.answer(fit))
    add_table(result, tag_loss.table(fit))
    result.summary.extend([*reading.lines(file.account), ""])
    curve = attempt(lambda: fit.loss)
    result.warnings.extend([*file.notes, *tag_loss.notes(fit), *([str(curve)] if isinstance(curve, NoFit) else [])])
    return fit


def add_returns(result: Result, words: list[str], retention: Retention | None) -> None:
    settings = _settings(words)
    if "months" in settings and retention is None:
        raise InputError("months is the time over which tags are lost, so it needs --tag-loss.")
    try:
        MONTHS_TO_HARVEST.check(months := settings.pop("months", USUAL_MONTHS))
    except ValueError as error:
        raise InputError(f"months {error}") from None
    counts = validated(Returns, settings)
    if retention and settings.keys() & {"retention", "retention_se"}:
        raise InputError("Retention is given twice, in --returns and by --tag-loss. Leave one of them out.")
    if retention:
        counts = with_retention(counts, retention, months)
        result.warnings.append(tag_loss.carried_into_returns(counts, retention, months))
    share = exploitation_from(counts)
    result.values["exploitation"] = asdict(share)
    result.summary.append(summary.exploitation_in_words(share))
    if left_out := [name for name in ("retention", "survival", "reporting") if name not in counts.model_fields_set]:
        result.warnings.append(
            f"Assumed to be 1, which makes exploitation too low if they are not: {', '.join(left_out)}."
        )


def add_recaptures(result: Result, words: list[str]) -> None:
    sample = validated(Recaptures, _settings(words))
    result.values["least_abundance"] = {
        prior: {f"{100 * sure:.0f}": least_abundance(sample, prior, sure) for sure in CONFIDENCES} for prior in PRIORS
    }
    add_table(result, abundance.bound_table(sample))
