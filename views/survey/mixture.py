"""Age groups found in the lengths, in words and in a chart."""

from model.common import NoFit
from model.figures import Units, figure, percent
from model.survey.mixture import Mixture

from .. import spec
from ..headline import Rows
from .summary import row, share_row


def answer(fit: Mixture, units: Units) -> str:
    if not fit.distinct:
        return "The lengths show no clear age groups, so the split below cannot be trusted. Age some fish."
    first, growth = fit.means[0].estimate, fit.growth
    said = (
        f"The lengths were split into {len(fit.means)} age groups. The shortest, near {units.quantity(first, 'mm')}, "
        f"is taken to be of age {fit.first_age:g}, and holds {percent(fit.shares[0].estimate)} of the fish."
    )
    if isinstance(growth, NoFit):
        return said
    return (
        f"{said} The first {fit.distinct} means give roughly L∞ = {units.quantity(growth.linf, 'mm', 2)}, "
        f"k = {figure(growth.k, 2)} and t₀ = {figure(growth.t0, 2)}."
    )


def notes(fit: Mixture) -> list[str]:
    return [
        *([str(fit.growth)] if isinstance(fit.growth, NoFit) else fit.growth.doubts),
        "The last group holds all older fish too. Shares from lengths alone are too weak to give mortality.",
    ]


def table(fit: Mixture, units: Units) -> Rows:
    header = ["Age", f"Mean length ({units.name('mm')})", "Its 95% interval", "Share of the fish", "95% interval"]
    return header, [
        [*row(f"{age:g}{'+' * (mean is fit.means[-1])}", mean, units.size("mm")), *share_row("", share)[1:]]
        for age, mean, share in zip(fit.ages.tolist(), fit.means, fit.shares, strict=True)
    ]


def chart(fit: Mixture, units: Units) -> spec.Chart:
    edges, unit = fit.edges / units.size("mm"), units.name("mm")
    middles = (edges[1:] + edges[:-1]) / 2
    curves = {f"Age {age:g}": each for age, each in zip(fit.ages, fit.expected, strict=True)}
    traces = [spec.bars("Your sample", middles, fit.observed, spec.NEUTRAL, opacity=0.5)]
    traces += [
        spec.line(name, middles, each, colour)
        for (name, each), colour in zip(curves.items(), spec.OTHERS * 2, strict=False)
    ]
    figure = spec.figure(traces, spec.axis(f"Length, {unit}"), spec.axis("Fish"))
    columns = {f"Length from ({unit})": edges[:-1], "Fish": fit.observed, **curves}
    return spec.Chart("mixture", "Age groups in the lengths", figure, columns)
