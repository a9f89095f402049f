"""The `recovery` subcommand."""

from typing import Annotated

import typer

from ..output import emit
from .options import AsJson, Settings


def recovery(
    population: Annotated[str, typer.Argument(help="A preset's name, a vital-rates file, or a scenario.")],
    target: Annotated[
        float | None, typer.Option(help="The growth, lambda, that effort aims for; 1 if left out.")
    ] = None,
    adults: Annotated[float | None, typer.Option(help="Adults now, of both sexes.")] = None,
    goal: Annotated[float | None, typer.Option(help="The adults that count as recovered.")] = None,
    threshold: Annotated[float | None, typer.Option(help="The adults that count as extinct.")] = None,
    improve: Annotated[
        list[str] | None, typer.Option(metavar="STAGE=GAIN", help="Such as juvenile=0.84; also adult and fecundity.")
    ] = None,
    mvp: Annotated[bool, typer.Option("--mvp", help="Also find the minimum viable population.")] = False,
    density: Annotated[float | None, typer.Option(help="Adults seen per hectare, for the habitat needed.")] = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Growth, allowable harm, recovery effort and time to extinction."""
    from ..recovery import recovery_result

    stated = {"target": target, "adults": adults, "goal": goal, "threshold": threshold, "density": density}
    emit(recovery_result(population, stated, improve or [], settings or [], mvp), as_json)
