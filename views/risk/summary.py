"""Risk in plain frequencies, the same on the page, in the command's summary and in a briefing."""

from typing import Any

from model.figures import Units, figure, in_100, listed, percent
from model.harvest.analysis import Analysis
from model.risk.assessment import Assessment, Driver, RuleRisk, SafeRate, rebuilt_level
from model.risk.draws import RANGES, SIZES, SOURCES, fitted_errors
from model.scenario.scenario import PARAMETERS

from ..headline import Headline

REBUILDING = "Time to rebuild counts only the futures that fall, so it can be longer under a rule with fewer falls."


def verdict(result: Assessment) -> tuple[str, str]:
    risk, chance = result.today.scenario.risk, result.rules[1].risk
    return (
        f"The risk is {'within' if chance <= risk.tolerance else 'above'} the {in_100(risk.tolerance)} accepted.",
        f"With good and bad years, spawners fall below {percent(risk.threshold)} of the unfished lake in "
        f"{in_100(chance)} futures.",
    )


def answer(result: Assessment) -> str:
    risk, (unfished, today, *_) = result.today.scenario.risk, result.rules
    return (
        f"Under today's rule, spawners fall below {percent(risk.threshold)} of the unfished lake in "
        f"{in_100(today.risk)} futures within {risk.years} years; with no fishing, in {in_100(unfished.risk)}."
    )


def safe_rate_in_words(safe: SafeRate, today: Analysis) -> str:
    accepted = f"the risk within {in_100(today.scenario.risk.tolerance)}"
    if safe.f is None:
        return f"Not even closing the fishery keeps {accepted}."
    if safe.unbounded:
        return f"Today's limits keep {accepted} however hard the lake is fished."
    if safe.f == 0:
        return f"Only closing the fishery keeps {accepted}."
    return f"To keep {accepted}, catch at most {percent(today.exploitation(safe.f))} a year (F = {figure(safe.f)})."


def best_rule(result: Assessment, units: Units) -> str:
    """Empty where nothing is pinned."""
    tolerance, fished = result.today.scenario.risk.tolerance, result.rules[1:]
    safe = [rule for rule in fished if rule.risk <= tolerance]
    if len(fished) < 2:
        return ""
    if not safe:
        return f"None of these rules keeps the risk within {in_100(tolerance)}."
    best = max(safe, key=lambda rule: rule.typical_catch_kg)
    catch = units.quantity(best.typical_catch_kg, "kg", 2)
    return (
        f"Of the rules compared that keep within {in_100(tolerance)}, “{best.name}” has the highest typical "
        f"catch in these futures, {catch} a year."
    )


def headlines(result: Assessment, safe: SafeRate, units: Units) -> list[Headline]:
    today, rule, risk = result.today, result.rules[1], result.today.scenario.risk
    rate = "none" if safe.f is None else "no limit" if safe.unbounded else percent(today.exploitation(safe.f))
    return [
        Headline(
            "Futures that cross the line",
            in_100(rule.risk),
            f"You accept: {in_100(risk.tolerance)}",
            f"Spawners fall below {percent(risk.threshold)} of the unfished lake at least once.",
        ),
        Headline(
            "Highest safe share caught",
            rate,
            f"Today: {percent(today.exploitation(today.f))} (F = {figure(today.f)})",
            "The most that keeps the risk within what you accept, under today's length limits and season.",
        ),
        Headline(
            "Typical catch, a year",
            units.quantity(rule.typical_catch_kg, "kg", 2),
            f"Bad year: {units.quantity(rule.bad_year_catch_kg, 'kg', 2)}",
            "The average catch in the middle future. One year in ten is worse than the bad year.",
        ),
        Headline(
            "Time to rebuild",
            _rebuilding(rule),
            f"Back to {percent(rebuilt_level(risk))} of unfished",
            "After a fall below the line, with fishing going on, in the middle one of the futures that fall.",
        ),
    ]


def _rebuilding(rule: RuleRisk) -> str:
    if not rule.ever_below:
        return "not needed"
    years = rule.years_to_rebuild
    return "seldom does" if years is None else f"{years:.0f} year{'s' * (years != 1)}"


def decision_table(result: Assessment, units: Units) -> tuple[list[str], list[list[str]]]:
    risk = result.today.scenario.risk
    header = ["Rule", f"Futures below {percent(risk.threshold)} of unfished", "Within your tolerance"]
    header += ["Typical catch a year", "Catch in a bad year", "Time to rebuild"]
    return header, [
        [
            rule.name,
            in_100(rule.risk),
            "Yes" if rule.risk <= risk.tolerance else "No",
            *(units.quantity(kg, "kg", 2) for kg in (rule.typical_catch_kg, rule.bad_year_catch_kg)),
            _rebuilding(rule),
        ]
        for rule in result.rules
    ]


def numbers(result: Assessment, units: Units) -> dict[str, list[Any]]:
    kg, mass, rules = units.size("kg"), units.name("kg"), result.rules
    return {
        "Rule": [rule.name for rule in rules],
        f"Futures below {percent(result.today.scenario.risk.threshold)} of unfished (%)": [
            100 * rule.risk for rule in rules
        ],
        f"Typical catch ({mass} a year)": [rule.typical_catch_kg / kg for rule in rules],
        f"Catch in a bad year ({mass})": [rule.bad_year_catch_kg / kg for rule in rules],
        "Time to rebuild (years)": [rule.years_to_rebuild for rule in rules],
    }


def what_to_measure(found: list[Driver]) -> str:
    if not found:
        return "Nothing varies in these futures."
    first, measurable = found[0], [each for each in found if each.measurable and each.spawners > 1e-6]
    if first.measurable:
        return f"{SOURCES[first.source]} matters most, so that is the thing to measure next."
    then = f" Of what can be measured, start with {SOURCES[measurable[0].source].lower()}." if measurable else ""
    return f"The largest uncertainty is {SOURCES[first.source].lower()}, which no survey can remove.{then}"


def replaced_ranges(today: Analysis) -> list[str]:
    """The stated ranges whose place an estimate's own error takes."""
    fitted = {key for each in fitted_errors(today.scenario) for key in each.keys}
    return [name for key, name in (RANGES | dict.fromkeys(SIZES, "size_range")).items() if key in fitted]


def assumptions(today: Analysis) -> str:
    risk = today.scenario.risk
    fitted = [
        PARAMETERS[key].label.split(",")[0].lower() for each in fitted_errors(today.scenario) for key in each.keys
    ]
    known = f"The errors of {listed(fitted)} come from your estimates; every other" if fitted else "Every"
    other = "Beverton-Holt" if today.population.curve.kind == "ricker" else "Ricker"
    mixed = (
        f" {percent(risk.other_curve)} of them follow the {other} curve, so the typical catch can differ from "
        "the lasting catch."
    )
    counted = (100 * (0.25 / risk.futures) ** 0.5) * 2
    return (
        f"{risk.futures:,} simulated futures, seed {risk.seed}; another seed can move a risk by about {counted:.0f} in "
        f"100.{mixed * (risk.other_curve > 0 and today.population.curve.kind != 'constant')} {known} range "
        "of uncertainty is assumed."
    )


def warnings(today: Analysis) -> list[str]:
    found = []
    if today.population.curve.kind == "constant":
        found.append(
            "Constant recruitment gives as many young however few spawners are left, so these risks are too low. "
            "Choose a recruitment curve on the Harvest page."
        )
    if today.collapsed and today.scenario.risk.start == "today":
        found.append("Today's rule leaves no fish in the long run, so the futures start from the unfished lake.")
    return found
