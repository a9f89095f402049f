"""Numbers in a column, with either decimal mark and any thousands separator."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from model.common import Floats

from .table import Column, Table
from .workbooks import Stored

_SPACES = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+|(?=\{mark}\d))(\{mark}\d*)?([eE][-+]?\d+)?", re.ASCII
    )
    for mark, other in (".,", ",.")
}
_MARK_NAMES = {".": "point", ",": "comma"}


def _tidy(text: str) -> str:
    if text.isascii() and " " not in text and "'" not in text:
        return text
    return _SPACES.sub("", unicodedata.normalize("NFKC", text)).replace("−", "-").lstrip("'")


def number(text: str, mark: str = ".") -> float:
    """NaN for anything but a number. One that can only be read with the other decimal mark is read so."""
    found = _number(text, mark)
    return found if abs(found) < 1e30 else np.nan  # no measurement, and arithmetic on it would overflow


def _number(text: str, mark: str) -> float:
    if isinstance(text, Stored) or (text.isascii() and text.isdigit()):
        return float(text)
    if mark == "." and text.isascii() and text.replace(".", "", 1).isdigit():
        return float(text)
    text = _tidy(text)
    for each in (mark, "," if mark == "." else "."):
        if _FORMS[each].fullmatch(text):
            return float(text.replace("," if each == "." else ".", "").replace(",", "."))
    return np.nan


def _shown_mark(texts: list[str]) -> str | None:
    """The decimal mark that most of the unambiguous numbers use."""
    votes = {".": 0, ",": 0}
    for text in map(_tidy, texts[:5000]):
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(text)]
        if len(fits) == 1:
            votes[fits[0]] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def decimal_mark(column: Column, table: Table) -> tuple[str, list[str]]:
    """The column's decimal mark, and a note where a number such as 1,234 left it to be assumed."""
    texts = [text for text in column.present if not isinstance(text, Stored)]
    if all(map(str.isdigit, texts)):
        return ".", []
    unclear = next((text for text in texts if _EITHER_WAY.fullmatch(text)), None)
    if (mark := _shown_mark(texts)) or unclear is None:
        return mark or ".", []
    used = "," if "," in unclear else "."
    if any(re.fullmatch(r"[1-9]\d\d", text) for text in texts):
        mark = "." if used == "," else ","  # beside 950, 1,234 is a thousand and more
    else:
        others = (_shown_mark(other.texts) for other in table.columns if other is not column)
        mark = next(filter(None, others), "," if table.separator == ";" and used == "," else ".")
    reading = f"{number(unclear, mark):g}"
    if mark == used == ".":
        return mark, []
    role = "the decimal mark" if mark == used else "a thousands separator"
    return mark, [f"In {column.name}, the {_MARK_NAMES[used]} was assumed to be {role}: {unclear} is {reading}."]


def numbers(column: Column, table: Table, parse: Callable[[str, str], float] = number) -> tuple[Floats, list[str]]:
    """One value for each row, NaN where there is none. `parse` takes a text and the decimal mark."""
    mark, notes = decimal_mark(column, table)
    return column.mapped(lambda text: parse(text, mark)), notes
