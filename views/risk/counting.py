"""What a risk counts, in words."""

from model.figures import in_100, percent
from model.scenario.risk import Risk


def noun(risk: Risk) -> str:
    return "years" if risk.counts_years else "futures"


def falling(risk: Risk, how_often: str) -> str:
    """Such as "spawners fall below 30% of the unfished lake in 12 of 100 futures"."""
    verb = "are" if risk.counts_years else "fall"
    return f"spawners {verb} below {percent(risk.threshold)} of the unfished lake in {how_often} {noun(risk)}"


def accepted(risk: Risk) -> str:
    return falling(risk, f"at most {in_100(risk.tolerance)}")


def label(risk: Risk) -> str:
    return "Years below the line" if risk.counts_years else "Futures that cross the line"


def heading(risk: Risk) -> str:
    return f"{'Years' if risk.counts_years else 'Futures'} below {percent(risk.threshold)} of unfished"


def meaning(risk: Risk) -> str:
    line = f"{percent(risk.threshold)} of the unfished lake"
    if risk.counts_years:
        return f"Of all the futures' years after the first {risk.grace_years}, those with spawners below {line}."
    forgiven = f"A lake that starts low has its first {risk.grace_years} years forgiven."
    return f"Spawners fall below {line} at least once. {forgiven}"
