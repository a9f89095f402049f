"""The `tags` subcommand."""

from pathlib import Path
from typing import Annotated

import typer

from ..output import emit
from .options import AsJson, Columns, Sheet, Where, choices_of


def tags(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A .inp file, histories, or a log of tags.")
    ] = None,
    phi: Annotated[
        str | None, typer.Option(help="Survival's formula, such as group*time. Left out, a set is averaged.")
    ] = None,
    p: Annotated[str | None, typer.Option("--p", help="Detection's formula. With --phi alone, it is time.")] = None,
    c_hat: Annotated[str, typer.Option(help="Overdispersion: a number from 1, or 'estimate'.")] = "1",
    seniority: Annotated[
        bool, typer.Option("--seniority", help="Fit reversed histories; --phi is then gamma's.")
    ] = False,
    trend: Annotated[bool, typer.Option("--trend", help="Also give lambda, when a formula is given.")] = False,
    jolly_seber: Annotated[bool, typer.Option("--jolly-seber", help="Estimate abundance.")] = False,
    intervals: Annotated[str | None, typer.Option(help='Years between occasions, as "1 1 2".')] = None,
    groups: Annotated[
        str | None, typer.Option(help="Names for a .inp file's groups, as F:old,F:new,M:old,M:new.")
    ] = None,
    dates: Annotated[str | None, typer.Option(help="day-first or month-first, where the dates do not show it.")] = None,
    occasion: Annotated[str, typer.Option(help="What makes an occasion in a log: year or month.")] = "year",
    first_month: Annotated[int, typer.Option(min=1, max=12, help="In which a year's season starts.")] = 1,
    returns: Annotated[
        list[str] | None, typer.Option(help="Exploitation, as tagged=372,returned=11,retention=0.83,reporting=0.9.")
    ] = None,
    recaptures: Annotated[
        list[str] | None, typer.Option(help="A lower bound on abundance, as marked=50,examined=40,recaptured=0.")
    ] = None,
    where: Where = None,
    columns: Columns = None,
    sheet: Sheet = None,
    as_json: AsJson = False,
) -> None:
    """Survival, trend, movement, abundance and exploitation from tagged fish."""
    from ..tags import Asked, add_file, counts_result, layout_of

    if not (file or returns or recaptures):
        raise typer.BadParameter("Give a file, --returns or --recaptures.")
    result = counts_result(returns or [], recaptures or [])
    if file:
        layout = layout_of(intervals, groups, dates, occasion, first_month)
        add_file(
            result, file, choices_of(where, columns, sheet), layout, Asked(phi, p, c_hat, seniority, trend, jolly_seber)
        )
    emit(result, as_json)
