"""A subcommand's result: printing it as a summary or as JSON, and checking the name of its file."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from model.common import InputError
from model.statistics import Estimate

if TYPE_CHECKING:
    from files.tables.account import Account


@dataclass(frozen=True)
class Result:
    values: dict[str, Any]
    summary: list[str]
    warnings: list[str]


def with_account(result: Result, account: "Account") -> Result:
    """With what we read from the user's file."""
    from views.reading import lines

    return Result(result.values | {"read": account.as_json()}, [*result.summary, *lines(account)], result.warnings)


def require_report_ending(output: Path | None) -> None:
    if output and output.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(f"--output is {output}. It must end in .html for a briefing, or .xlsx for a workbook.")


def flat(name: str, value: Estimate) -> dict[str, float]:
    return {name: value.estimate, f"{name}_se": value.se, f"{name}_low": value.low, f"{name}_high": value.high}


def emit(result: Result, as_json: bool) -> None:
    if as_json:
        document = {**result.values, "warnings": result.warnings}
        print(json.dumps(document, indent=2, allow_nan=False, default=lambda array: array.tolist()))
    else:
        notes = [f"Note: {warning}" for warning in result.warnings]
        print("\n".join([*result.summary, *([""] if notes else []), *notes]))


def aligned(rows: Iterable[Sequence[str]]) -> list[str]:
    """Rows as lines after a blank one, with the first column on the left and the others on the right."""
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [""] + ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in table]
