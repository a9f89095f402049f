"""The briefing's section on recovery."""

from collections.abc import Mapping

from model.recovery.outlook import Outlook, leading
from model.scenario.case import Case

from ..recovery import charts, summary
from .section import Section


def recovery_section(case: Case, outlooks: Mapping[str, Outlook]) -> Section:
    name = leading(outlooks)
    own, (header, rows), every = outlooks[name], summary.strategy_table(outlooks), outlooks.values()
    numbers = {
        "Strategy": list(outlooks),
        **{f"Gain in {stage} (share)": [getattr(each.gains, stage) for each in every] for stage, _ in own.gains},
        "Growth, λ": [each.mean_growth for each in every],
        "Extinct within 100 years (share)": [each.prospects.risk for each in every],
        "Time to extinction (years)": [each.prospects.years_to_extinction() for each in every],
        "Time to recovery (years)": [each.prospects.years_to_recovery for each in every],
    }
    return Section(
        f"Recovery: {case.name}",
        summary.answer(own),
        summary.NO_QUOTA,
        summary.warnings(own),
        summary.headlines(own),
        header,
        rows,
        [
            charts.adults(own, name, charts.colour_of(name, list(outlooks)), "adults"),
            charts.shares_by_year(outlooks, False),
        ],
        [summary.assumptions(case)],
        {
            "Recovery": numbers,
            "Vital rates": {key: values for key, values in case.vital_rates if isinstance(values, tuple) and values},
        },
    )
