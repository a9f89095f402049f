"""Length and weight among groups, in words and rows."""

from model.figures import Units, figure, p_value
from model.survey.weight_groups import FTest, WeighedGroup, WeightGroups

from ..headline import Rows
from .summary import row


def _test(test: FTest) -> str:
    return f"F = {figure(test.f)}, {test.df[0]} and {test.df[1]:,} df, {p_value(test.p)}"


def answer(fit: WeightGroups) -> str:
    slopes, levels = f"slopes: {_test(fit.slopes)}", f"levels: {_test(fit.levels)}"
    if fit.slopes.p < 0.05:
        return f"The groups gain weight with length at different rates, so each needs its own curve ({slopes})."
    if fit.levels.p < 0.05:
        return f"Some groups are heavier than others at the same length ({levels}; {slopes})."
    return f"The groups do not clearly differ in weight at the same length ({levels}; {slopes})."


def _shape(group: WeighedGroup) -> str:
    return "Plumper" if group.b.low > 3 else "Thinner" if group.b.high < 3 else "No clear change"


def table(fit: WeightGroups, units: Units) -> Rows:
    weight = f"Weight at {units.quantity(fit.length, 'mm')} ({units.name('g')})"
    return ["Group", "Fish", weight, "Its 95% interval", "Exponent, b", "95% interval", "Shape as they grow"], [
        [
            each.name,
            f"{each.fish:,}",
            *(row("", each.weight, units.size("g"))[1:] if each.weight else ("none so long or short", "–")),
            *row("", each.b)[1:],
            _shape(each),
        ]
        for each in fit.groups
    ]
