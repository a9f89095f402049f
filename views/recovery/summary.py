"""A recovery assessment in words and rows, the same on the page, in the command's summary and in a briefing."""

from collections.abc import Mapping

from model.common import NoFit
from model.figures import Units, figure, in_100, percent
from model.messages import on_screen
from model.recovery.effort import Effort
from model.recovery.matrix import STAGES
from model.recovery.outlook import Outlook
from model.recovery.runs import RISK_YEARS
from model.recovery.viability import TRIALS, Viable
from model.scenario.case import Case, Gains

from ..headline import Headline, Rows
from ..lead import Lead, lead_of

NO_QUOTA = "A recovery target is the least that a population needs. It is no harvest quota."


def trend(growth: float) -> str:
    if abs(growth - 1) < 0.005:
        return "holding about steady"
    return f"{'growing' if growth > 1 else 'declining'} about {percent(abs(growth - 1))} a year"


def _change(share: float | None) -> str:
    return "–" if share is None else f"{figure(100 * abs(share), 2 if abs(share) < 1 else 3)}%"


def answer(outlook: Outlook) -> str:
    has_gains, fixed = outlook.gains != Gains(), outlook.median.growth
    now = f"With these gains, {trend(outlook.mean_growth)}" if has_gains else trend(outlook.mean_growth).capitalize()
    effort = outlook.to_steady["juvenile"]
    if effort.exact is None or "steady" in now or (fixed - 1) * (outlook.mean_growth - 1) <= 0:
        return f"{now}."
    if fixed > 1:
        return f"{now}; juvenile survival could fall about {_change(effort.exact)} before it declines."
    if effort.needs_survival_above_1:
        return f"{now}; no gain in juvenile survival alone can hold it steady."
    return f"{now}; juvenile survival must rise about {_change(effort.exact)}{' more' * has_gains} to hold steady."


def lead(outlook: Outlook, case: Case) -> Lead:
    return lead_of(answer(outlook), faults=warnings(outlook), doubts=[NO_QUOTA], notes=[assumptions(case)])


def _extinction(outlook: Outlook) -> str:
    years = outlook.prospects.years_to_extinction()
    return f"not in {outlook.settings.years} years" if years is None else f"{years} years"


def _recovery(outlook: Outlook) -> str:
    years = outlook.prospects.years_to_recovery
    if outlook.settings.goal is None:
        return "no target set"
    return f"not in {outlook.settings.years} years" if years is None else f"{years} years" if years else "already there"


def headlines(outlook: Outlook) -> list[Headline]:
    settings, (low, high) = outlook.settings, outlook.growth_interval
    early, late = (outlook.prospects.years_to_extinction(share) for share in (0.025, 0.975))
    between = (
        f"{early} to {late or f'over {settings.years}'} years" if early else f"From {figure(settings.adults)} adults"
    )
    return [
        Headline(
            "Yearly growth, λ",
            f"{outlook.mean_growth:.2f}",
            f"Any year: {low:.2f} to {high:.2f}" if outlook.varies else "The rates do not vary",
            "Next year's population over this year's, on average and before catastrophes. Below 1 is decline.",
        ),
        Headline(
            f"Extinct within {RISK_YEARS} years",
            f"{in_100(outlook.prospects.risk)}",
            f"From {figure(settings.adults)} adults",
            f"The simulated futures that fall to {figure(settings.threshold)} adults.",
        ),
        Headline(
            "Time to extinction", _extinction(outlook), between, "In the middle future, and in 95% of the futures."
        ),
        Headline(
            "Time to recovery",
            _recovery(outlook),
            f"To {figure(settings.goal)} adults" if settings.goal else on_screen("Set one in the sidebar"),
            "Until 95% of the futures have reached the recovery target.",
        ),
    ]


def strategy_table(outlooks: Mapping[str, Outlook]) -> Rows:
    header = ["Strategy", "Juvenile survival", "Adult survival", "Eggs", "Growth, λ", f"Extinct in {RISK_YEARS} years"]
    return [*header, "Time to extinction", "Time to recovery"], [
        [
            name,
            *(f"{100 * gain:+.0f}%" if gain else "–" for _, gain in each.gains),
            f"{each.mean_growth:.2f}",
            in_100(each.prospects.risk),
            _extinction(each),
            _recovery(each),
        ]
        for name, each in outlooks.items()
    ]


def _verdict(effort: Effort, rising: bool) -> str:
    if effort.approximate is None:
        return "No fish of this stage spawns again"
    if effort.exact is None:
        return "This stage alone cannot do it" if rising else "Losing all of it would not be enough"
    if not rising:
        return ""
    if effort.needs_survival_above_1:
        return "Impossible: needs survival above 1"
    if effort.plausible_scope is None:
        return "Possible"
    return "Plausible" if effort.exact <= effort.plausible_scope else "Beyond the plausible"


def effort_table(efforts: Mapping[str, Effort], rising: bool, varies: bool) -> Rows:
    """The least gain where `rising`, else the most harm."""
    header = [
        "Life stage",
        f"{'Least gain' if rising else 'Allowable harm'}, exact",
        "By elasticities",
        "The same, in 95% of random years",
    ]
    rows = []
    for stage, effort in efforts.items():
        agrees = varies and effort.low is not None and (effort.low > 0) == rising
        row = [STAGES[stage], _change(effort.exact), _change(effort.approximate)]
        row.append(f"{_change(effort.low)} to {_change(effort.high)}" if agrees else "–")
        rows.append([*row, _change(effort.maximum_scope), _change(effort.plausible_scope), _verdict(effort, rising)])
    return [*header, "Most gain possible", "Plausible gain", "Verdict"], rows


def _balanced(viable: Viable) -> str:
    if viable.balanced is None:
        return "These futures give no smooth curve of risk, so there is no cost-balanced size."
    adults, risk = viable.balanced
    return (
        f"Balanced against the cost of more fish, the size is {figure(adults, 2)} adults, with a risk of "
        f"{percent(risk)}: past that, each extra adult buys less safety than the average one."
    )


def viable_in_words(viable: Viable, outlook: Outlook) -> str:
    settings = outlook.settings
    return (
        f"Once steadied, the population needs about {figure(viable.adults, 2)} adults to keep the risk of falling to "
        f"{figure(settings.threshold)} within {RISK_YEARS} years at {percent(settings.viable_risk)}. "
        f"{TRIALS} simulations gave {figure(viable.low, 2)} to {figure(viable.high, 2)}; with 1% less or "
        f"more mortality, it is {figure(viable.nudged[0], 2)} or {figure(viable.nudged[1], 2)}. {_balanced(viable)}"
    )


def habitat_table(outlook: Outlook, viable: Viable | None, units: Units) -> Rows:
    space, settings = outlook.habitat, outlook.settings
    if isinstance(space, NoFit):
        raise NoFit(str(space))
    sizes = {
        "Adults now": settings.adults,
        "Recovery target": settings.goal,
        "Minimum viable": viable and viable.adults,
        "Cost-balanced": viable and viable.balanced and viable.balanced[0],
    }
    return ["Population", "Adults", "Habitat, by body size", "Habitat, by observed density"], [
        [
            name,
            figure(adults),
            *(
                units.quantity(adults * each, "ha", 2) if each else "–"
                for each in (space.by_size_ha, space.by_density_ha)
            ),
        ]
        for name, adults in sizes.items()
        if isinstance(adults, float)
    ]


def warnings(outlook: Outlook) -> list[str]:
    capped = "These gains would take some survival above 1, so it is held at 1."
    fixed = "The vital rates have no variation, so only catastrophes make the futures differ, and the risk is too low."
    return [capped] * outlook.survival_was_capped + [fixed] * (not outlook.varies)


def assumptions(case: Case) -> str:
    settings = case.assessment
    return (
        f"{settings.runs:,} simulated futures with no crowding, in which a catastrophe is assumed to kill "
        f"{percent(settings.catastrophe_share)} in {percent(settings.catastrophe_chance)} of years. {case.source}"
    ).strip()
