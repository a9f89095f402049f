"""One section of a briefing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from files.csv_export import Columns

from ..headline import Headline
from ..spec import Chart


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
    findings: Sequence[tuple[str, str]] = ()  # further leads, each with its "more"
    advice: Sequence[tuple[str, str]] = ()  # likewise, right after the first
    caveats: Sequence[tuple[str, str]] = ()  # likewise, in the size of the text
    is_prose: bool = False  # the table holds words, not numbers
