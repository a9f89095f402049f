"""The header among a table's first rows: under any titles, and over one row or two."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from .table import is_missing, plain_name
from .words import is_known, words

Known = Callable[[str], bool]  # whether a cell is a column name that the caller knows
Rows = list[list[str]]

YEAR = re.compile(r"(19|20)\d\d")
DAY = re.compile(
    r"\d{1,4}[-/._]\d\d?[-/._]\d{1,4}|(19|20)\d\d[-/._]\d\d(?!\d)|(?<!\d)\d\d?[-/.](19|20)\d\d|(19|20)\d\d[01]\d[0-3]\d|"
    r"(\d\d?[- ])?\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-. ]+(\d\d?,? )?\d{2,4}",
    re.IGNORECASE,
)
_UNITS = re.compile(r"mm|cm|m|in|inch(es)?|g|grams?|kg|lbs?|pounds?|oz|y|yrs?|years?|months?")
_DATUM = re.compile(r"[-+<>≥≤.]?\s*\d.*|[A-Z0]*0[A-Z0]*|[A-F]{3,}|0x\w+")
_LEADING_NUMBER = re.compile(r"\d{1,4}(\.\d+)?(?=$|\s*[-–+a-z])")


@dataclass(frozen=True)
class Header:
    names: list[str]
    above: list[str]  # for each column, the heading that spans it
    first: int  # the place of the first row of data
    cells: list[str]  # as written, to know the header if it comes again; empty if there is none


def filled(row: list[str]) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def find_header(head: Rows, known: Known) -> Header:
    at = _header_row(head, known)
    if at is None:
        blank = [""] * max(map(len, head))
        return Header(blank, blank, 0, [])
    width = max(len(head[at]), *(len(row) for row in head[max(at - 1, 0) : at + 2]))
    rows = [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in head[max(at - 1, 0) :]]
    upper, own, lower, *data = [*([[""] * width] if at == 0 else []), *rows, [""] * width]
    if _goes_on_below(own, lower, data):
        return _joined(own, lower, at + 2, head[at], known)
    if _starts_above(upper, own):
        return _joined(upper, own, at + 1, head[at], known)
    return Header(own[: len(head[at])], [""] * len(head[at]), at + 1, head[at])


def _header_row(head: Rows, known: Known) -> int | None:
    """The row with the most known names; failing that, the last full row of words before the data."""
    rows = list(map(filled, head))
    widest = max(range(len(rows)), key=lambda index: (len(rows[index]) + (not "".join(head[index][:1])), -index))
    series = widest if _is_series(head[widest]) else None
    times = Counter(cell for cells in rows for cell in set(cells))
    names = {cell for cell in times if times[cell] <= max(3, len(rows) / 6) and known(cell)}  # "no" is often an answer
    scores = [
        (len(names.intersection(cells)) + (index == series), sum(not _DATUM.fullmatch(cell) for cell in cells), -index)
        for index, cells in enumerate(rows)
    ]
    if series is not None and max(scores)[0] == scores[series][0]:
        return series
    if max(scores)[0]:
        return -max(scores)[2]
    header = None
    for index, cells in enumerate(rows):
        if _are_years_above(head[index], head[index + 1 :]):
            return index
        if any(_DATUM.fullmatch(cell) and not re.search(r"[^\W\d]{3}.* |\s[^\W\d]{3}", cell) for cell in cells):
            return header
        if cells and not all(map(is_missing, cells)):
            header = index
    return next(index for index, cells in enumerate(rows) if cells)


def _is_series(row: list[str]) -> bool:
    """Whether headings are years, dates or evenly spaced numbers, perhaps between labels and a total."""
    cells = filled(row)
    data = [cell for cell in cells if cell[0].isdigit() or DAY.fullmatch(cell)]
    if len(data) < 2 or len(set(data)) < len(data) or len(cells) - len(data) > 4:
        return False
    if all(map(YEAR.fullmatch, data)):
        return data in (sorted(data), sorted(data, reverse=True))
    if all(map(DAY.match, data)):
        return len(data) > 2 or len(cells) == 3
    numbers = [float(found[0]) for found in map(_LEADING_NUMBER.match, data) if found]
    steps = [round(after - before, 6) for before, after in pairwise(numbers)]
    if len(numbers) != len(data) or len(data) < 3 or min(steps) <= 0 or row[0].strip()[:1].isdigit():
        return False
    # Classes with no fish are often left out, which leaves gaps of whole steps.
    even = steps.count(min(steps))
    return even == len(steps) or (even >= max(4, len(steps) / 2) and not any(step % min(steps) for step in steps))


def _are_years_above(row: list[str], data: Rows) -> bool:
    """Whether a row is years alone, above values that are not."""
    places = [place for place, cell in enumerate(row) if cell.strip()]
    under = [each[place].strip() for each in data for place in places if place < len(each) and each[place].strip()]
    small = sum(bool(re.fullmatch(r"\d{1,3}([.,]\d*)?", cell)) for cell in under)
    return all(YEAR.fullmatch(row[place].strip()) for place in places) and small > 0.6 * len(under)


def _is_wording(cell: str) -> bool:
    said = words(cell)
    return bool(said) and all(is_known(word) or (len(word) == 1 and word.isalpha()) for word in said)


def _goes_on_below(own: list[str], lower: list[str], data: Rows) -> bool:
    places = [place for place, cell in enumerate(lower) if cell and cell != own[place]]
    if not places:
        return False
    if all(_UNITS.fullmatch(plain_name(lower[place])) for place in places) or _are_years_above(lower, data):
        return True
    spanned = any(not own[place] and any(own[:place]) for place in places)
    if spanned and sum(not own[place] for place in places) >= len(places) - 2 and _is_series(["", *lower]):
        return True

    def over_numbers(place: int) -> bool:
        under = [row[place] for row in data[:20] if not is_missing(row[place])]
        return 2 * sum(cell[0].isdigit() for cell in under) > len(under) and not is_missing(lower[place])

    if any(lower[place][0].isdigit() for place in places):
        return False
    heads = [place for place in places if over_numbers(place)]
    return bool(heads) and (spanned or all(_is_wording(lower[place]) for place in heads))


def _starts_above(upper: list[str], own: list[str]) -> bool:
    cells = filled(upper)
    if not cells or (len(cells) == 1 and upper[0]) or any(cell.endswith(":") or len(cell) > 40 for cell in cells):
        return False
    repeats = max(Counter(filled(own)).values()) > 1
    stands_alone = any(high and low in ("", high) and _is_wording(high) for high, low in zip(upper, own, strict=True))
    return repeats or stands_alone or all(map(_is_wording, cells))


def _joined(upper: list[str], lower: list[str], first: int, cells: list[str], known: Known) -> Header:
    times, names, above, spanning = Counter(lower), [], [], ""
    for high, low, after in zip(upper, lower, [*upper[1:], "end"], strict=True):
        spanning = (high or spanning) if low and low != high else ""
        both = f"{spanning} {low}"
        qualifies = bool(high and after) and _is_wording(high)
        needed = times[low] > 1 or not known(low) or known(both) or qualifies or _UNITS.fullmatch(plain_name(low))
        names.append(both if spanning and needed else low or high)
        above.append(spanning if needed else "")
    return Header(names, above, first, (cells + [""] * len(names))[: len(names)])
