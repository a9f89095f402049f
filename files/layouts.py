"""The answers about one header, which serve every file that has it: in a session, in saved work, or in a small file."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import tomli_w

from model.common import InputError
from model.figures import listed

from .documents import LARGEST_DOCUMENT, parse_toml, require_not_newer
from .tables.questions import YES
from .tables.roles import Choices
from .tables.table import plain_name
from .text import decode

FORMAT = 1
_VERSION = "layout_format"
# Settings as a `Question` names them. In the file, a space is an underscore.
_SINGLE = ("sheet", "length unit", "weight unit", "age unit", "across")
_SINGLE_FOR_TAGS = ("dates", "codes", "occasion columns", "tag digits", "time unit")
_TABLES = {"columns": "column", "rows": "rows", "events": "event"}


@dataclass(frozen=True)
class SavedLayout:
    header: tuple[str, ...] = ()
    answers: Mapping[str, str] = field(default_factory=dict)  # by setting

    def under(self, kind: str) -> dict[str, str]:
        """Such as each role's column, for "column"."""
        return {key.partition(":")[2]: each for key, each in self.answers.items() if key.startswith(f"{kind}:")}

    def choices(self) -> Choices:
        sheet, *units_and_across = map(self.answers.get, _SINGLE)
        length, weight, age, across = units_and_across
        ignored, rows = tuple(self.under("ignore")), self.under("rows")
        return Choices(sheet, self.under("column"), {}, length, weight, age, across, None, ignored, rows, self.header)


def is_setting(name: str) -> bool:
    """Whether a page's choice is about how files of one header are read, rather than about one file's fish."""
    kind, colon, _ = name.partition(":")
    return kind in (*_TABLES.values(), "ignore") if colon else name in (*_SINGLE, *_SINGLE_FOR_TAGS)


def header_key(names: Iterable[str]) -> str:
    """The same for the same names, in any order, case or punctuation."""
    return hashlib.sha256("\n".join(sorted(map(plain_name, names))).encode()).hexdigest()[:16]


def is_layout(data: bytes) -> bool:
    try:
        return len(data) <= LARGEST_DOCUMENT and bool(re.search(rf"(?m)^\s*{_VERSION}\s*=", decode(data)[0]))
    except InputError:
        return False


def write_layout(layout: SavedLayout) -> bytes:
    document: dict[str, Any] = {_VERSION: FORMAT, "header": list(layout.header)}
    document |= {name.replace(" ", "_"): layout.answers.get(name) for name in (*_SINGLE, *_SINGLE_FOR_TAGS)}
    document |= {"ignore": list(layout.under("ignore"))} | {name: layout.under(kind) for name, kind in _TABLES.items()}
    about = "# How Yearclass reads files with these columns. Add it as you would a file, or give it to --layout.\n"
    return (about + tomli_w.dumps({key: value for key, value in document.items() if value})).encode()


def read_layout(data: bytes) -> SavedLayout:
    if not is_layout(data):
        raise InputError(f"This is not a layout: it has no line {_VERSION} = {FORMAT}. Save one under “What we read”.")
    document = parse_toml(data)[0]
    version = document.pop(_VERSION, None)
    if type(version) is not int or version < 1:
        raise InputError(f"The layout's {_VERSION} must be a whole number, such as {FORMAT}, above every table.")
    require_not_newer(version, FORMAT, "This layout", "use")
    singles = {name.replace(" ", "_"): name for name in (*_SINGLE, *_SINGLE_FOR_TAGS)}
    header, answers = _texts("header", document.pop("header", None), list), {}
    for key, value in document.items():
        if key in singles:
            answers[singles[key]] = _texts(key, value, str)
        elif key in _TABLES:
            answers |= {f"{_TABLES[key]}:{name}": each for name, each in _texts(key, value, dict).items()}
        elif key == "ignore":
            answers |= {f"ignore:{name}": YES for name in _texts(key, value, list)}
        else:
            keys = listed(["header", *singles, "ignore", *_TABLES])
            raise InputError(f'"{key[:40]}" is not a key of a layout. The keys are {keys}.')
    return SavedLayout(tuple(header), answers)


def _texts(key: str, value: Any, shape: type) -> Any:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else [value]
    if not isinstance(value, shape) or not all(isinstance(each, str) for each in inner):
        form = '= "text"' if shape is str else '= ["one name", "another"]' if shape is list else '= { name = "text" }'
        raise InputError(f"The layout needs its {key} in the form {key} {form}.")
    return value
