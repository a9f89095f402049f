"""A tagging study in words and rows, the same on the page, in the command's summary and in a briefing."""

import math
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from model.figures import figure, listed, p_value, percent
from model.statistics import Estimate
from model.tagging.analysis import Tagging
from model.tagging.fitting import BOUNDARY, CONFOUNDED, GOOD
from model.tagging.goodness import TESTS, ChiSquare
from model.tagging.histories import ALL_FISH
from model.tagging.posterior import Drawn
from model.tagging.selection import Ranking
from model.tagging.trend import Trend

from ..headline import Headline, Rows

EMIGRATION = (
    "Apparent survival counts fish that left for good, or lost their tag, as dead. True survival may be higher."
)
LOSS_ALLOWED = (
    "Survival allows for lost tags, but counts fish that left for good as dead, so true survival may be higher."
)
ALL_PHYSICAL = (
    "Every encounter was taken as a physical capture. Antenna detections among them would bias seniority and abundance."
)


@dataclass(frozen=True)
class Listed:
    """One rate of a model. A label is None where the rate is the same for all."""

    group: str | None
    occasion: str | None
    place: str | None
    value: Estimate
    status: str

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.group, self.occasion, self.place))) or "All"

    def as_json(self) -> dict[str, Any]:
        spread = {name: getattr(self.value, name) if self.status == GOOD else None for name in ("se", "low", "high")}
        labels = {"group": self.group, "occasion": self.occasion, "place": self.place}
        return labels | {
            "estimate": None if self.status == CONFOUNDED else self.value.estimate,
            **spread,
            "status": self.status,
        }


def emigration(corrected: bool) -> str:
    return LOSS_ALLOWED if corrected else EMIGRATION


def listing(ranking: Ranking, kind: str, backwards: bool = False, drawn: Drawn | None = None) -> list[Listed]:
    """The distinct "phi" or "p", by group, then time. Survival is named for its start, and seniority for its end."""
    histories, rates, factors, rows = (
        ranking.histories,
        drawn or getattr(ranking, kind),
        ranking.factors(kind),
        dict[Any, Listed](),
    )
    groups, steps, places = map(range, rates.values.shape)
    for cell in product(groups, reversed(steps) if backwards else steps, places):
        names = [
            name
            for name, factor in zip(histories.groups[cell[0]], ("group", "second"), strict=True)
            if factor in factors
        ]
        times = histories.occasions if "time" in factors else histories.seasons if "season" in factors else ()
        occasion = times[cell[1] + (kind == "p")] if times else None
        labels = ", ".join(names) or None, occasion, histories.places[cell[2]] if "place" in factors else None
        rows.setdefault(labels, Listed(*labels, rates.estimate(cell), rates.status(cell)))
    return list(rows.values())


def cells(value: Estimate | None, status: str) -> list[str]:
    """An estimate and its interval. One that is not good is never shown as if it were."""
    if value is None or status == CONFOUNDED:
        return ["no estimate", "confounded"]
    if status == BOUNDARY:
        return [
            f"at {value.estimate:.0f}"
            if min(value.estimate, 1 - value.estimate) < 0.01
            else f"near {value.estimate:.0f}",
            "on the boundary",
        ]
    return [f"{value.estimate:.3f}", value.interval(lambda end: f"{end:.3f}")]


def rate_table(label: str, rows: list[Listed]) -> Rows:
    return [label, "Estimate", "95% interval"], [[row.name, *cells(row.value, row.status)] for row in rows]


def marked_rates(rates: dict[str, list[Listed]]) -> list[str]:
    reasons = {
        CONFOUNDED: "Confounded, so that the data cannot estimate them",
        BOUNDARY: "On the boundary at 0 or 1, with no usable error",
    }
    notes = []
    for status, reason in reasons.items():
        names = [f"{label} ({row.name})" for label, rows in rates.items() for row in rows if row.status == status]
        notes += [f"{reason}: {listed(names[:8] + [f'{len(names) - 8} more'] * (len(names) > 8))}."] if names else []
    return notes


def model_table(ranking: Ranking, symbol: str = "φ") -> Rows:
    header = ["Model", "Parameters", "−2 log L", ranking.criterion, "Difference", "Weight"]
    return header, [
        [
            fit.name.replace("φ", symbol),
            str(fit.parameters),
            *(f"{each:,.2f}" for each in (fit.deviance, score, score - ranking.scores[0])),
            f"{weight:.3f}",
        ]
        for fit, score, weight in zip(ranking.fits, ranking.scores, ranking.weights, strict=True)
    ]


def goodness_table(tests: dict[str, ChiSquare]) -> Rows:
    return ["Test", "χ²", "df", "Result"], [
        [
            label,
            f"{tests[name].chi_square:.1f}",
            str(tests[name].df),
            "too few fish" if (p := tests[name].p) is None else p_value(p),
        ]
        for name, label in TESTS.items()
    ]


def fit_warnings(tagging: Tagging, ranking: Ranking) -> list[str]:
    total, notes = tagging.goodness["total"], []
    if total.p is None:
        notes.append("There are too few recaptures to test the fit, or to estimate ĉ.")
    elif total.p < 0.05:
        widened = "Errors are widened to allow for it" if ranking.c_hat > 1 else "With ĉ at 1, the errors are too small"
        beyond = " Above 3, the model itself is wrong for these fish." * (total.c_hat > 3)
        notes.append(
            f"The fish vary more than the model allows (ĉ = {total.c_hat:.2f}, {p_value(total.p)}). {widened}.{beyond}"
        )
    if unsettled := [fit.name for fit in ranking.fits if not fit.converged]:
        notes.append(f"The search for the best fit did not settle for {listed(unsettled)}.")
    return notes


def _moved(change: float) -> str:
    if abs(change - 1) < 0.0005:
        return "did not change"
    return (
        f"{'fell' if change < 1 else 'rose'} "
        f"{percent(abs(change - 1)) if change < 2 else f'{100 * (change - 1):,.0f}%'}"
    )


def answer(found: list[Trend]) -> str:
    known = [each for each in found if each.occasions]
    if not known and any(each.z_is_posterior for each in found):
        return "The trend cannot be estimated: the data are too thin to show any deaths."
    if not known:
        return "The trend cannot be estimated: no interval has both a survival and a seniority."
    spans = {(each.occasions[0], each.occasions[-1]) for each in known[:3]}
    parts = []
    for each in known[:3]:
        unsure = each.low is not None and each.high is not None and each.low[-1] < 1 < each.high[-1]
        who = (
            f" among {each.group.lower()} fish"
            if each.group in ("Female", "Male")
            else f" in {each.group}" * (len(found) > 1)
        )
        when = f" from {each.occasions[0]} to {each.occasions[-1]}" * (len(spans) > 1)
        parts.append(f"{_moved(float(each.change[-1]))}{who}{when}{' (which could be chance)' * bool(unsure)}")
    start = f"From {known[0].occasions[0]} to {known[0].occasions[-1]}, numbers" if len(spans) == 1 else "Numbers"
    return f"{start.replace('From ', 'From occasion ') if len(known[0].occasions[0]) < 4 else start} {listed(parts)}."


def headlines(trend: Trend, corrected: bool = False) -> list[Headline]:
    numbers, whose = [], f": {trend.group}" * (trend.group != ALL_FISH)
    if z := trend.z:
        spread = f"{percent(math.exp(-z.high))} to {percent(math.exp(-max(z.low, 0)))}"
        numbers.append(
            Headline(
                "Survive each year",
                percent(math.exp(-z.estimate)),
                spread,
                f"On average. {emigration(corrected)}",
            )
        )
    if trend.occasions:
        change, first = float(trend.change[-1]), trend.occasions[0]
        since = f"Of those {'on occasion' if len(first) < 4 else 'in'} {first}"
        spread = since if trend.low is None or trend.high is None else f"{trend.low[-1]:.0%} to {trend.high[-1]:,.0%}"
        numbers += [
            Headline(
                "Yearly growth, λ",
                f"{change ** (1 / trend.years):.2f}",
                f"Mean of {figure(trend.years)} years",
                "Survival over seniority. Below 1 is decline.",
            ),
            Headline("Numbers now", f"{change:,.0%}", spread, f"{since}, with the 95% interval where there is one."),
            Headline(
                "With no recruits",
                percent(float(trend.without_recruits[-1])),
                since,
                "What would be left from survival alone.",
            ),
        ]
    return [replace(each, label=each.label + whose) for each in numbers]


def trend_table(found: list[Trend]) -> Rows:
    header = [
        "From",
        "Survival, φ",
        "95% interval",
        "Seniority, γ",
        "Its 95% interval",
        "Growth, λ",
        "Its standard error",
    ]
    return header, [
        [
            f"{each.group}, {step.occasion}",
            *cells(step.phi, step.phi_status),
            *cells(step.gamma, step.gamma_status),
            *(
                ["no estimate", "–"]
                if step.growth is None
                else [
                    f"{step.growth.estimate:.3f}",
                    f"{step.growth.se:.3f}" if step.phi_status == step.gamma_status == GOOD else "uses a boundary",
                ]
            ),
        ]
        for each in found
        for step in each.steps
    ]


def trend_numbers(found: list[Trend]) -> dict[str, list[Any]]:
    rows = []
    for each in found:
        for step in each.steps:
            row: dict[str, Any] = {"Group": each.group, "From occasion": step.occasion}
            for name, value, status in (
                ("Survival", step.phi, step.phi_status),
                ("Seniority", step.gamma, step.gamma_status),
            ):
                row |= {
                    f"{name} (per year)": value and value.estimate,
                    f"{name} SE": value.se if value and status == GOOD else None,
                    f"{name} status": status,
                }
            rows.append(
                row
                | {
                    "Growth (per year)": step.growth and step.growth.estimate,
                    "Growth SE": step.growth and step.growth.se,
                }
            )
    return {key: [row[key] for row in rows] for key in rows[0]}


def exploitation_in_words(share: Estimate) -> str:
    return (
        f"About {percent(share.estimate)} of the fish are caught each year (95% interval: {share.interval(percent)})."
    )
