"""`report`: the briefing or the workbook, written to a file."""

from pathlib import Path

from files.presets import open_scenario
from model.common import InputError
from model.figures import Units
from model.harvest.analysis import Analysis
from model.recovery.outlook import Outlook, strategies_of
from views.briefing.content import sections
from views.briefing.page import briefing_html
from views.briefing.recovery import recovery_section
from views.briefing.workbook import workbook

from .output import Result


def report_result(name: str, settings: list[str], output: Path, question: str, units: str | None) -> Result:
    if units not in (None, "metric", "us"):
        raise InputError(f'--units is "{str(units)[:20]}". It must be metric or us.')
    if output.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(f"--output is {output}. It must end in .html for a briefing, or .xlsx for a workbook.")
    loaded = open_scenario(name, settings)
    shown = loaded.units if loaded.units and units is None else Units(units == "us")
    today = Analysis(loaded.scenario)
    extras, case = [], loaded.scenario.recovery
    if case:
        outlooks = {
            name: Outlook(case.vital_rates, case.assessment, gains) for name, gains in strategies_of(case).items()
        }
        extras.append(recovery_section(case, outlooks))
    parts = sections(today, shown, extras)
    is_workbook = output.suffix.lower() == ".xlsx"
    content = workbook(today, shown, parts) if is_workbook else briefing_html(loaded.scenario, question, parts, shown)
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}. Choose another --output.") from None
    warnings = [*loaded.warnings, *(warning for part in parts for warning in part.warnings)]
    return Result({"output": str(output)}, [f"Wrote {output}."], warnings)
