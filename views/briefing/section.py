"""One section of a briefing. The first is page one, the second is page two, and the rest are the appendix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from files.csv_export import Columns

from ..headline import Headline
from ..lead import Lead
from ..spec import Chart

BIOLOGIST = "For the biologist"
Block = tuple[str, str]  # a heading, and the words under it


@dataclass(frozen=True)
class Section:
    title: str
    lead: str = ""
    more: str = ""
    warnings: Sequence[str] = ()
    headlines: Sequence[Headline] = ()
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    charts: Sequence[Chart] = ()
    notes: Sequence[str] = ()
    sheets: Mapping[str, Columns] = field(default_factory=dict)  # for the workbook, beside the charts' own tables
    advice: Sequence[Block] = ()  # straight after the lead
    findings: Sequence[Block] = ()  # on page one, after the picture
    rests_on: Sequence[str] = ()  # listed last, after the warnings
    doubt: str = ""  # for page one, from a section that knows more of a survey than the scenario does
    is_prose: bool = False  # the table holds words, not numbers


def first_page(said: Lead, picture: Chart | None, when: str, advice: Sequence[Block] = ()) -> Section:
    """It stands alone, for a reader who will not turn it over."""
    blocks = ("The main doubt", said.doubt or next(iter(said.rests_on), "")), ("When we will know", when)
    return Section(
        "The answer",
        said.answer,
        said.finding,
        charts=[picture] if picture else [],
        advice=advice,
        findings=[each for each in blocks if each[1]],
    )
