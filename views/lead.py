"""What leads a page: the answer, the one doubt that could change the decision, and a place for all the others."""

from collections.abc import Iterable
from dataclasses import dataclass

from model.figures import Units
from model.messages import joined

RESTS_ON = "What this rests on"


@dataclass(frozen=True)
class Lead:
    answer: str
    finding: str = ""  # one more sentence that belongs to the answer
    doubt: str = ""
    rests_on: tuple[str, ...] = ()  # every other doubt, most important first
    is_fault: bool = False  # the doubt is about an input that looks wrong, so it is shown as a warning
    details: str = ""  # further findings, for under the picture

    @property
    def more(self) -> str:
        """What follows the answer on its line."""
        return joined([self.finding, "" if self.is_fault else self.doubt])

    @property
    def warning(self) -> str:
        return self.doubt if self.is_fault else ""

    def in_units(self, units: Units) -> "Lead":
        answer, finding, doubt, details = map(units.reword, (self.answer, self.finding, self.doubt, self.details))
        return Lead(answer, finding, doubt, tuple(map(units.reword, self.rests_on)), self.is_fault, details)


def lead_of(
    answer: str,
    finding: str = "",
    *,
    faults: Iterable[str] = (),
    doubts: Iterable[str] = (),
    notes: Iterable[str] = (),
    details: Iterable[str] = (),
) -> Lead:
    """Each list starts with its most important. The first fault, or else the first doubt, stays in the headline.

    `notes` never reach it. Empty and repeated sentences are dropped.
    """
    faults = [each for each in faults if each]
    ranked = [each for each in (*faults, *doubts) if each]
    rest = dict.fromkeys(each for each in (*ranked, *notes) if each and each not in ranked[:1])
    return Lead(answer, finding, ranked[0] if ranked else "", tuple(rest), bool(faults), joined(details))
