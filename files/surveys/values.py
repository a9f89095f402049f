"""Ages, length classes and maturity as biologists write them."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from model.common import Floats

from ..tables.numbers import number
from ..tables.table import Column, plain_name, some

OLDEST = 200
AND_OLDER = re.compile(r"(?<=\d)\s*(and|or|&|et|und)\s*(older|over|more|up|above|plus|älter)$", re.IGNORECASE)
_AGE = re.compile(
    r"(?:age[-_.\s]*)?(?:>=|≥)?\s*(.+?)\s*(?:[+*]+|plus)?\s*(y|yrs?|years?|ans?|år|mos?|months?)?\.?", re.IGNORECASE
)
_ROMAN = re.compile(r"(X{0,3})(IX|IV|V?I{0,3})")
_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_RANGE = re.compile(r"([\d.,]+)\s*(?:-|–|to|à|bis)\s*<?\s*([\d.,]+)|[\[(]([\d.]+)\s*[,;]\s*([\d.]+)[)\]\[]")
_OPEN = re.compile(
    r"(<=?|≤|>=?|≥|under|over)\s*([\d.,]+)|([\d.,]+)\s*(?:\+|(?:and|or|&) (?:over|more|up))", re.IGNORECASE
)
_UNIT = re.compile(r'(?<=\d)\s*(mm|cm|in|inches|"|g|kg|lbs?|oz)\.?$', re.IGNORECASE)
_IMMATURE = re.compile(
    r"0|i|im|imm|immature|immatur|juv(enile)?|j|yoy|n|no|false|virgin|notmature|unreif|omogen|umoden|inmadur[oa]|imatur[oa]|onrijp"
)
_MATURE = re.compile(
    r"1|m|mat|mature|adult|y|yes|true|(nearly)?(ripe|spent)|running|gravid|(pre|post)?spawn(ing|ed)?|"
    r"developing|maturing|recovering|resting|regressing|regenerating|green|reif|mogen|moden|madur[oa]|matur[oa]|rijp"
)


def age(text: str, mark: str) -> float:
    if plain_name(text) in ("yoy", "youngofyear", "youngoftheyear"):
        return 0.0
    if text[:1] == ">" and text[1:].strip().isdecimal():
        return float(text[1:]) + 1
    found = _AGE.fullmatch(AND_OLDER.sub("+", text))
    if found and text != "X" and (roman := _ROMAN.fullmatch(found[1])):  # a lone X marks an age not read
        return 10.0 * len(roman[1]) + _ONES.index(roman[2])
    return number(text if not found or found[1] == text else found[1], mark)


def age_unit_written(text: str) -> str | None:
    found = _AGE.fullmatch(text) if text[-1:] > "9" else None
    return ("months" if found[2][0] in "mM" else "years") if found and found[2] and found[1][-1].isdigit() else None


def has_plus(text: str) -> bool:
    return "+" in AND_OLDER.sub("+", text)[1:] or text.startswith((">", "≥")) or text.endswith("plus")


def month(text: str) -> float:
    found = _MONTHS.index(text[:3].lower()) + 1 if text[:3].lower() in _MONTHS else number(text)
    return found if found in range(1, 13) else np.nan


def unit_written(text: str) -> str | None:
    found = _UNIT.search(text)
    return found[1] if found else None


def amount(text: str, mark: str) -> float:
    """A number, with or without a unit after it."""
    return number(_UNIT.sub("", text) if text[-1:] > "9" or text.endswith('"') else text, mark)


def _range(text: str, mark: str) -> tuple[float, float] | None:
    found = _RANGE.fullmatch(_UNIT.sub("", text))
    return (number(found[1] or found[3], mark), number(found[2] or found[4], mark)) if found else None


def is_open(text: str) -> bool:
    return bool(_OPEN.fullmatch(_UNIT.sub("", text)))


def lower_end(text: str, mark: str) -> float:
    """A length, or the first number of a class."""
    if np.isfinite(plain := amount(text, mark)):
        return plain
    found = _OPEN.fullmatch(_UNIT.sub("", text))
    return number(found[2] or found[3], mark) if found else (_range(text, mark) or (np.nan,))[0]


@dataclass(frozen=True)
class Classes:
    """Lengths written as 250-299."""

    middles: dict[str, float]
    width: float  # the narrowest
    equal: bool


def classes_of(column: Column, mark: str) -> Classes | None:
    """None if the column holds plain lengths. An open class, such as <250, stands where the next closed one would."""
    present = column.present
    if all(np.isfinite(number(text)) for text in present[:50]):
        return None
    ends = {text: both for text in present if (both := _range(text, mark)) and both[1] > both[0]}
    open_ended = list(filter(is_open, present))
    if not ends or len(ends) + len(open_ended) < 0.8 * len(present):
        return None
    ordered = sorted(set(ends.values()))
    gap = min((after[0] - before[1] for before, after in pairwise(ordered) if after[0] >= before[1]), default=0)
    gap = gap if gap <= 1 else float(ordered[0][1] % 10 in (4, 9))  # from 299 to 300, unless no two classes meet
    widths = {text: round(high - low + gap, 9) for text, (low, high) in ends.items()}
    middles = {text: ends[text][0] + width / 2 for text, width in widths.items()}
    for text in open_ended:
        below = text[0] in "<≤uU"
        width = widths[(min if below else max)(ends, key=ends.__getitem__)]
        middles[text] = lower_end(text, mark) + (-width if below else width) / 2
    return Classes(middles, min(widths.values()), max(widths.values()) < 1.15 * min(widths.values()))


def open_among_plain(column: Column, mark: str) -> dict[str, float]:
    """Where plain lengths are the lower ends of classes, the length at which an open class such as 500+ stands."""
    open_ended = [text for text in column.present if not text.isdigit() and is_open(text)]
    if not open_ended:
        return {}
    plain = np.unique([found for text in column.present if np.isfinite(found := amount(text, mark))])
    if not 2 < plain.size <= 150 or np.mean(np.diff(plain) < 1.01 * (step := np.diff(plain).min())) < 0.6:
        return {}
    ends = {text: lower_end(text, mark) for text in open_ended}
    return {
        text: min(end, plain[0]) - step if text[0] in "<≤uU" else max(end, plain[-1] + step)
        for text, end in ends.items()
        if not plain[0] + step < end < plain[-1] - step
    }


def widen(length: Floats, count: Floats) -> bool:
    """Whether plain lengths are classes that grow wider. The gaps in a thin tail hold too few fish to pass."""
    classes = np.unique(length[np.isfinite(length)])
    steps = np.diff(classes).round(6)
    if not 4 < classes.size < 60 or (np.diff(steps) < 0).any() or (steps > 1.4 * steps[0]).sum() < 2:
        return False
    wide = length >= classes[:-1][steps > 1.4 * steps[0]][0]
    return bool(np.mean(steps == steps[0]) > 0.3 and count[wide].sum() > max(0.15 * count.sum(), 20))


def maturity(column: Column) -> tuple[Floats, list[str]]:
    """1 for mature and 0 for immature, with a note on how words other than those two were read."""
    words = {text: plain_name(text) if np.isnan(number(text)) else f"{number(text):g}" for text in column.present}
    codes = sorted({word for word in words.values() if word.isdigit()})
    if set(codes) - {"0", "1"} and len(codes) > 1:
        note = (
            f"{column.name} holds the codes {some(codes)}, whose meaning differs among agencies, so maturity was not "
            "read. Write mature and immature, or 1 and 0."
        )
        return np.full(column.codes.size, np.nan), [note]
    read = {
        text: 0.0 if _IMMATURE.fullmatch(word) else 1.0 if _MATURE.fullmatch(word) else np.nan
        for text, word in words.items()
    }
    notes = []
    if set(words.values()) - {"mature", "immature"}:
        sides = {
            name: sorted(text for text in read if read[text] == value)
            for name, value in (("mature", 1), ("immature", 0))
        }
        said = "; ".join(f"{some(texts)} as {name}" for name, texts in sides.items() if texts)
        notes += [f"In {column.name}, read {said}."] if said else []
    return column.mapped(lambda text: read.get(text, np.nan)), notes
