"""The subcommands that work on a scenario."""

from pathlib import Path
from typing import Annotated

import typer

from ..output import emit
from .options import AsJson, ScenarioName, Settings


def run(scenario: ScenarioName, settings: Settings = None, as_json: AsJson = False) -> None:
    """Compare the fished lake with the unfished one."""
    from ..harvest import run_result

    emit(run_result(scenario, settings or []), as_json)


def sensitivity(scenario: ScenarioName, settings: Settings = None, as_json: AsJson = False) -> None:
    """Show how a 1% rise in each input changes the unfished lake."""
    from ..harvest import sensitivity_result

    emit(sensitivity_result(scenario, settings or []), as_json)


def depletion(
    catches: Annotated[list[str], typer.Argument(help="The fish caught in each pass, first pass first.")],
    as_json: AsJson = False,
) -> None:
    """Estimate a lake's size from the catches of successive removal passes."""
    from ..harvest import depletion_result

    emit(depletion_result(" ".join(catches)), as_json)


def risk(scenario: ScenarioName, settings: Settings = None, as_json: AsJson = False) -> None:
    """Follow today's rule and the pinned rules through random futures."""
    from ..risk import risk_result

    emit(risk_result(scenario, settings or []), as_json)


def report(
    scenario: ScenarioName,
    output: Annotated[Path, typer.Option(help="A briefing (.html) or a workbook (.xlsx).")] = Path("briefing.html"),
    settings: Settings = None,
    question: Annotated[str, typer.Option(help="The briefing's heading.")] = "",
    units: Annotated[str | None, typer.Option(help="metric or us. Left out, metric, or a briefing's own.")] = None,
    meeting: Annotated[
        bool, typer.Option("--meeting", help="Write the Meeting page's moving picture in place of a briefing.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Write a briefing that opens offline, or a workbook."""
    from ..report import report_result

    emit(report_result(scenario, settings or [], output, question, units, meeting), as_json)
