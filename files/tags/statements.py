"""The text of a MARK file, as records and what its other statements and comments declare."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from model.common import InputError, Whole

from ..tables.limits import require_size
from ..tables.table import rows_named

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_REMARK = re.compile(r"^[ \t]*(?:#|//).*", re.MULTILINE)
_HISTORY = r"(?:[\d.]{2,}|[A-Za-z0.]{2,}|\w*\d\w*)"
_RECORD = re.compile(rf"{_HISTORY}(?:\s+(?:[-+]?[\d.][\d.eE+-]*|[A-Z0.]+))+")
_MATRIX = r"known\s+fate|recovery\s+matrix|nest\s+survival"
_STATEMENT = re.compile(
    rf"(?:proc|comment|title|glabel|time\s+intervals?|strata|icovariates?|{_MATRIX})\b", re.IGNORECASE
)
_OTHER_TYPES = {
    "known-fate": "known",
    "live-dead": "both|burnham|barker|.*livedead",
    "dead-recovery": "dead|brownie|bto|recovery",
    "nest-survival": "nest",
    "robust-design": "robust|rd|.*ord",
    "closed-capture": "closed|huggins|.*het",
    "occupancy": ".*occup",
}
_NAME = r"([^\W_][\w -]{0,30}?)"
_GROUP_NAME = re.compile(rf"group[ \t]*(\d{{1,2}})[ \t]*[=:][ \t]*{_NAME}(?=[ \t]*(?:group\b|[,.;*\n]))", re.IGNORECASE)
_GLABEL = re.compile(r"glabel\s*\(\s*(\d{1,2})\s*\)\s*=\s*([^;\n]{1,40})", re.IGNORECASE)
_NUMBERS = ("one", "two", "three", "four", "five", "six")
_GROUPS = re.compile(rf"\b(\d\d?|{'|'.join(_NUMBERS)})[ \t]+groups?\b(?![ \t]*\d)|groups[ \t]*[=:][ \t]*(\d\d?)\b")


@dataclass
class Declared:
    groups: int | None = None  # by a statement, which MARK would obey
    hinted_groups: int | None = None  # by a comment
    group_names: dict[int, str] = field(default_factory=dict)  # by number, from 1
    intervals: list[float] = field(default_factory=list)
    other_type: str = ""  # of data, where it is not live recaptures


@dataclass(frozen=True)
class Records:
    words: list[list[str]]  # of each distinct record
    which: Whole  # for each record in the file
    rows: Whole


def is_inp(text: str) -> bool:
    """Semicolons end records, where in a table they would part cells."""
    head = _REMARK.sub("", _COMMENT.sub(" ", text[:200_000]))
    if re.search(rf"^\s*(proc\s+(title|chmatrix)|({_MATRIX})\s+group\s*=)", head, re.IGNORECASE | re.MULTILINE):
        return True
    pieces = [piece.strip() for piece in head.split(";")[:-1][:500]]
    pieces = [piece for piece in pieces if piece and not _STATEMENT.match(piece)]
    lines = [line.rstrip() for line in head.split("\n")[:500] if ";" in line]
    records = sum(any(map(_RECORD.fullmatch, (piece, piece.rpartition("\n")[2].strip()))) for piece in pieces)
    return records > len(pieces) / 2 and sum(line.endswith(";") for line in lines) >= len(lines) / 2


def _declared(statements: list[str], comments: list[str]) -> Declared:
    found, text = Declared(), ";".join(statements)
    remarks = "\n".join([*comments[:20], *(each + ";" for each in statements if each[:7].lower() == "comment")])
    found.group_names = {int(at): name.strip().capitalize() for at, name in _GROUP_NAME.findall(remarks)}
    found.group_names |= {int(at): name.strip(" \t'\"") for at, name in _GLABEL.findall(text)}
    if count := _GROUPS.search(remarks.lower()):
        found.hinted_groups = _NUMBERS.index(count[1]) + 1 if count[1] in _NUMBERS else int(count[1] or count[2])
    if len(found.group_names) > 1 or _GLABEL.search(text):
        found.hinted_groups = max(found.group_names)
    for statement in map(str.lower, statements):
        kind = statement if re.match(_MATRIX, statement) else ""
        if re.match(r"proc\s+chmatrix", statement):
            settings = dict(re.findall(r"(\w+)\s*=\s*(\w+)", statement))
            found.groups = int(count) if (count := settings.get("groups", "")[:6]).isdecimal() else None
            kind = settings.get("etype", "")
        elif statement.startswith("time"):
            found.intervals = [float(each) for each in re.findall(r"\d*\.?\d+", statement)]
        found.other_type = next((name for name, form in _OTHER_TYPES.items() if re.match(form, kind)), found.other_type)
    return found


def _are_records(lines: list[list[str]]) -> bool:
    """Whether lines with no semicolon between them are whole records, and not one record that runs on."""
    return len(lines[0]) > 1 and all((len(line), len(line[0])) == (len(lines[0]), len(lines[0][0])) for line in lines)


def parsed(text: str, notes: list[str]) -> tuple[Records, Declared]:
    comments = _COMMENT.findall(text)
    if comments and not comments[-1].endswith("*/"):
        raise InputError(
            f"The comment that opens on row {text[: text.rindex(comments[-1])].count(chr(10)) + 1} is never "
            "closed with */."
        )
    require_size(text.count(";"), 1)
    text = _COMMENT.sub(lambda found: " " + "\n" * found[0].count("\n"), text)
    pieces = (_REMARK.sub("", text) if "#" in text or "//" in text else text).split(";")
    statements, titles = list[str](), list[int]()
    usual = Counter(len(piece.split()) for piece in pieces[:2000] if not _STATEMENT.match(piece.lstrip()))
    usual.pop(0, None)
    width, records = (usual.most_common(1)[0][0] if usual.total() > 2 else 0), dict[tuple[str, ...], int]()

    def records_in(piece: str, row: int) -> list[tuple[int, int]]:
        """Each as its number, and how many lines into the piece it starts."""
        lines = [(at, line.split()) for at, line in enumerate(piece.split("\n")) if line.strip()]
        while len(lines) > 1 and not records and not _RECORD.fullmatch(" ".join(lines[0][1] + ["1"])):
            if _STATEMENT.match(" ".join(lines[0][1])):
                break
            titles.append(row + lines.pop(0)[0])
        if lines and _STATEMENT.match(" ".join(lines[0][1])):
            unended = len(lines) > 1 and len(lines[-1][1]) == width and re.fullmatch(r"[01.]{3,}", lines[-1][1][0])
            statements.append(" ".join(word for _, line in lines[: -1 if unended else None] for word in line))
            lines = lines[-1:] if unended else []
        whole = [word for _, line in lines for word in line]
        if len(lines) > 1 and (len(whole) == width or not _are_records([line for _, line in lines])):
            lines = [(lines[0][0], whole)]
        return [(records.setdefault(tuple(line), len(records)), at) for at, line in lines]

    numbers = dict[str, int]()
    codes = np.array([numbers.setdefault(piece, len(numbers)) for piece in pieces])
    heights, inside = np.array([piece.count("\n") for piece in numbers])[codes], []
    starts = 1 + np.cumsum(heights) - heights
    for piece, first in zip(numbers, np.unique(codes, return_index=True)[1].tolist(), strict=True):
        before = len(statements)
        inside.append(records_in(piece, int(starts[first])))
        if records and statements[before:] and re.match(r"proc\s+(estimate|stop)", statements[-1], re.IGNORECASE):
            codes, starts = codes[:first], starts[:first]  # the rest describes MARK's models
            break
    sizes = np.array(list(map(len, inside)))
    flat, times = np.array([each for piece in inside for each in piece], dtype=np.int64).reshape(-1, 2), sizes[codes]
    at = np.repeat((np.cumsum(sizes) - sizes)[codes] - np.cumsum(times) + times, times) + np.arange(times.sum())
    which, rows = flat[at, 0], np.repeat(starts, times) + flat[at, 1]
    require_size(len(rows), 1)
    notes += [f"Left out {rows_named(titles)}, taken as a title."] if titles else []
    found = Records(list(map(list, records)), which, rows)
    return found, _declared(statements, comments)
