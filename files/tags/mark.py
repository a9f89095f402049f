"""Program MARK's .inp files: a history, a frequency for each group, any covariates, then a semicolon."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np

from model.common import InputError, floats
from model.tagging.histories import Histories, require_within_limits

from ..tables.account import Account, ColumnRead
from ..tables.numbers import number
from ..tables.table import Column, rows_named, rows_without
from .codes import Marks, decoded, other_data_type
from .frequencies import frequency_columns
from .histories import aligned, gathered
from .layout import Layout, Ledger
from .statements import Declared, Records, parsed


def _history_words(words: list[list[str]]) -> int:
    """How many words the history takes: more than one where it is broken over lines, or written in blocks."""

    def is_part(at: int) -> bool:
        parts = {each[at] for each in words}
        return (
            len({len(part) for part in parts}) == 1
            and all(re.fullmatch(r"[012.]{2,}|[0.A-Za-z]{2,}", part) for part in parts)
            and any(part.startswith(("00", "01")) or part.isalpha() for part in parts)
            and any(part[0] != "0" for part in parts)
        )

    return next((at for at in range(1, len(words[0]) - 1) if not is_part(at)), len(words[0]) - 1)


def _even(records: Records) -> None:
    if not records.words:
        raise InputError("The file has no records. Each needs a history, a number of fish and a semicolon.")
    lengths = np.array(list(map(len, records.words)))[records.which]
    width = Counter(lengths.tolist()).most_common(1)[0][0]
    if np.any(wrong := (lengths != width) | (width < 2)):
        raise InputError(
            f"Most records have a history and {width - 1} numbers, but not those in {rows_named(records.rows[wrong])}. "
            "Give each the same numbers, and end it with a semicolon."
            if width > 1
            else f"The records in {rows_named(records.rows)} need a number of fish after the history."
        )


def _groups(count: int, layout: Layout, declared: Declared) -> tuple[tuple[str, str], ...]:
    require_within_limits(3, count)
    if layout.group_names and len(layout.group_names) != count:
        raise InputError(f"{len(layout.group_names)} groups were named, but {count} numbers were said to count fish.")
    names = layout.group_names or [
        declared.group_names.get(place, f"Group {place}") if count > 1 else "" for place in range(1, count + 1)
    ]
    groups = tuple((name.partition(":")[0].strip(), name.partition(":")[2].strip()) for name in names)
    if len(set(groups)) < count:
        raise InputError("Two groups have the same name. Give each its own.")
    return groups


def read_inp(text: str, layout: Layout, ledger: Ledger) -> tuple[Histories, Account]:
    """A group's name such as Female:125 gives a second grouping."""
    records, declared = parsed(text, ledger.notes)
    if declared.other_type and not (layout.codes and records.words):
        raise other_data_type(declared.other_type, "the file says so")
    _even(records)
    parts, which, rows = _history_words(records.words), records.which, records.rows
    texts, history = np.unique(["".join(each[:parts]) for each in records.words], return_inverse=True)
    parsed_once = cache(number)
    values = floats([list(map(parsed_once, each[parts:])) for each in records.words])[which]
    characters = aligned(Column("History", texts.tolist(), history[which].astype(np.int32)), rows, ledger.notes)
    numbers = values.shape[1]
    count = layout.frequencies or len(layout.group_names) or declared.groups
    count = count or frequency_columns(values, history[which], declared.hinted_groups)
    if count > numbers:
        raise InputError(f"There should be {count} groups, but the records have only {numbers} numbers.")
    marks = decoded(characters, np.nan_to_num(np.abs(values[:, :count])).sum(axis=1), rows, layout.codes, ledger.notes)
    groups = _groups(count, layout, declared)
    if count < numbers:
        ledger.notes.append(
            f"The first {f'{count} numbers of each record count' if count > 1 else 'number of each record counts'} "
            f"fish, in {count} group{'s' * (count > 1)}. The rest were read as covariates, which are not used."
        )
    line, group = np.nonzero(values[:, :count])
    if not line.size:
        raise InputError(f"Every history is all zeros, or has no fish: {rows_named(rows)}.")
    ledger.left_out.append(("no fish", rows_without(rows[~values[:, :count].any(axis=1)], rows[line])))
    marks = Marks(marks.seen[line], marks.places, marks.removed[line], marks.unsampled[line])
    layout = replace(layout, intervals=layout.intervals or declared.intervals)
    histories = gathered(marks, values[line, group], (group, groups), rows[line], ledger, layout)
    columns = [
        ColumnRead("History", "history", "Live recaptures"),
        *(
            ColumnRead(f"Number {at + 1}", "count", f"Number of fish ({name})" if count > 1 else "Number of fish")
            for at, name in enumerate(histories.group_names)
        ),
        *(ColumnRead(f"Number {at + 1}", "", "a covariate") for at in range(count, numbers)),
    ]
    return histories, Account(columns, rows_without(rows, rows[:0]).size, [], [], [])
