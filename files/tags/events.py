"""What happened at each encounter in a log: a capture, an antenna's detection, or the end of the fish.

Words say so in any column, whatever its name. A code after which no fish is ever seen again is asked about.
"""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from model.common import Flags, Floats, InputError, Whole, floats, ratio

from ..tables.questions import Question, Unclear
from ..tables.roles import NONE, Choices
from ..tables.table import Column, Table, is_missing, plain_name, some
from .columns import NO, YES, is_antenna, is_flag
from .layout import EVENTS, Layout, Ledger

_REMOTE = re.compile("remote|antenn|array|detect|passive|resight|reader|scan|receiver|interrog|^obs(erv(ation|ed))?$")
_SURELY_REMOTE = re.compile("antenn|^(remote|passive|detect(ed|ion)$|resight|observation$)")
_DEAD = re.compile(
    "dead|death|mort|harvest|kept|killed|removed|died|deceased|carcass|sacrific|euthan|culled|^retained|notreleased"
    "|^(tot|dod|død|dood|kuollut|muert[oa]|martw[ya])$"
)
_PLAINLY_DEAD = re.compile("dead|died|mort|mortality|harvest|harvested|kept|killed")
_MAYBE_DEAD = re.compile("recover")  # beside recaptures, as in PTAGIS, a recovery is of a dead fish
_ALIVE = re.compile("alive|^live|^released?$|surviv")
_DENIED = re.compile(
    r"\b(not?|non|never|un)[ -]?(dead|mort|harvest|kept|killed|removed|retained)|"
    r"\b(adipose|fin|scale|spine|ray|tag|hook|lamprey)s? (removed|retained|kept)",  # and not the fish itself
    re.IGNORECASE,
)
_WORDS = {"capture": "captures", "remote": "remote", "dead": "not released", "ignore": "no encounter"}
_FEW_FATES, _FEW_CODES, _MOST_TEXTS = 6, 12, 2000
_BY_CHANCE = {True: 0.02, False: 0.001}  # in the column of kinds, and in any of the many others


@dataclass(frozen=True)
class Encounters:
    fish: Whole
    moments: Whole
    keep: Flags

    @cached_property
    def _visits(self) -> tuple[Whole, Whole, Flags]:
        """A visit is one fish on one occasion. Each row's visit; each visit's occasion, and if another followed."""
        occasion = np.unique(self.moments[self.keep], return_inverse=True)[1]
        count = occasion.max() + 1
        visits, which = np.unique(self.fish[self.keep] * count + occasion, return_inverse=True)
        return which, visits % count, np.append(np.diff(visits // count) == 0, False)

    def followed(self, column: Column) -> Floats:
        """For each of the column's texts, the share of its rows whose fish was seen on a later occasion."""
        which, _, again = self._visits
        return ratio(*(np.bincount(column.codes[self.keep], each, len(column.texts)) for each in (again[which], None)))

    def chance_of_none(self, rows: Flags) -> float:
        """That so few of these fish would be seen again, were they like the others of their occasion."""
        from scipy.special import pdtr

        which, occasion, again = self._visits
        own = np.bincount(which[rows[self.keep]], minlength=again.size) > 0
        size = occasion.max() + 1
        rate = floats(np.bincount(occasion[~own], again[~own], size) / (np.bincount(occasion[~own], None, size) + 1))
        expected, seen = rate[occasion[own]], again[own].sum()
        if seen:
            return float(pdtr(seen, expected.sum())) if seen < 0.03 * expected.sum() else 1.0
        return float(np.prod(1 - expected))

    def starts_outside(self, rows: Flags) -> bool:
        """Whether most fish have an encounter that is not among `rows`, as tagging would be."""
        return bool(
            2 * np.count_nonzero(np.bincount(self.fish[self.keep & ~rows]))
            > np.count_nonzero(np.bincount(self.fish[self.keep]))
        )


def ended(column: Column) -> list[str]:
    """Its texts that say a fish was not released: such words, a yes under Dead, or a no under Released."""
    name = plain_name(column.name)
    if is_flag(column):
        meaning = YES if _DEAD.search(name) else NO if _ALIVE.search(name) else frozenset()
        return [text for text in column.present if text.casefold() in meaning]
    texts = (text for text in column.present if not text[0].isdigit() and not _DENIED.search(text))
    return [text for text in texts if _DEAD.search(plain_name(text))]


def _by_words(column: Column, is_kind: bool, encounters: Encounters) -> dict[str, str]:
    """The meaning of each text that has one. Outside the column of kinds, the fish must bear a death out."""
    flags_remote = is_flag(column) and re.search("remote|passive", plain_name(column.name))
    found = {text: "remote" for text in column.present if flags_remote and text.casefold() in YES}
    plain = {text: plain_name(text) for text in column.present if not text[0].isdigit() and not _DENIED.search(text)}
    few = len(column.present) <= _FEW_CODES
    remote = [
        text for text in plain if (_REMOTE if is_kind else _SURELY_REMOTE).search(plain[text]) and (is_kind or few)
    ]
    if is_kind or (len(remote) < len(plain) and encounters.starts_outside(column.mapped(remote.__contains__, bool))):
        found |= dict.fromkeys(remote, "remote")
    sure, recaptures = ended(column), any(re.match("recap|observ", each) for each in plain.values())
    likely = [text for text in plain if few and recaptures and _MAYBE_DEAD.search(plain[text])]
    again = dict(zip(column.texts, encounters.followed(column), strict=True)) if sure or likely else {}
    return found | {text: "dead" for text in sure + likely if (is_kind and text in sure) or again[text] <= 0.1}


def _ask(seen: str, column: Column, text: str) -> Unclear:
    answers = {"dead": "They were dead, or not released", "capture": "They were released alive"}
    return Unclear(Question(seen, f"event:{column.name}:{text}", answers))


def _require_known_fates(
    column: Column, known: dict[str, str], is_kind: bool, encounters: Encounters, dead: Flags, ledger: Ledger
) -> None:
    for text in ended(column):
        if text not in known and (is_flag(column) or _PLAINLY_DEAD.fullmatch(plain_name(text))):
            seen = f'Many fish are seen again after {column.name} is "{text[:40]}".'
            raise _ask(f"{seen} What became of such fish at their last encounter?", column, text)
    numbers = sum(text[0].isdigit() for text in column.present)
    if not 0 < len(column.present) <= (200 if is_kind else 4 if numbers else _FEW_CODES):
        return
    for code in np.flatnonzero(encounters.followed(column) < 0.02).tolist():
        text, rows = column.texts[code], (column.codes == code) & ~dead
        if text in known or is_missing(text) or (chance := encounters.chance_of_none(rows)) >= 1:
            continue
        if chance > _BY_CHANCE[is_kind]:
            if is_kind or len(column.present) <= _FEW_FATES:
                ledger.notes.append(
                    f'Fish are not seen again after {column.name} is "{text[:40]}" ({rows.sum():,} of the rows), which '
                    "may be chance. They were read as released alive. If they were dead, set that event so."
                )
                ledger.events[f"{column.name}:{text}"] = "capture"
            continue
        seen = f'Fish are as good as never seen again after {column.name} is "{text[:40]}" ({rows.sum():,} rows).'
        raise _ask(f"{seen} What became of them?", column, text)


def _stated(column: Column, is_kind: bool, events: dict[str, str]) -> dict[str, str]:
    """A bare value is looked for in the column of kinds, and among the words of the others."""
    found = {}
    for text in column.present if events else ():
        bare = events.get(text.casefold()) if is_kind or not text[0].isdigit() else None
        if meaning := events.get(f"{column.name}:{text}".casefold(), bare):
            found[text] = meaning
    return found


def _at_antennas(columns: list[Column], encounters: Encounters, ledger: Ledger) -> Flags:
    """Where nothing else tells them apart, the rows that name an antenna."""
    antennas = list(filter(is_antenna, columns))
    marked = [each.mapped(lambda text: not is_missing(text) and text.casefold() not in NO, bool) for each in antennas]
    remote = np.logical_or.reduce([np.zeros_like(encounters.keep), *marked])
    if not remote.any() or not encounters.starts_outside(remote):
        return np.zeros_like(remote)
    ledger.also |= {column.name: "Antenna: a mark here is a remote detection" for column in antennas}
    return remote


def events_of(
    table: Table, roles: dict[str, Column], encounters: Encounters, choices: Choices, layout: Layout, ledger: Ledger
) -> Whole:
    """Each row's place in EVENTS. Where columns differ, the later in EVENTS holds."""
    kind, order = roles.get("kind"), list(EVENTS)
    free = [column for column in table.columns if column not in roles.values() and column.name not in ledger.also]
    free = [] if choices.columns.get("kind", "").casefold() == NONE else free
    columns = [*filter(None, [kind]), *(column for column in free if len(column.texts) <= _MOST_TEXTS)]
    events, said = (
        np.zeros(table.rows.size, dtype=np.int64),
        {key.casefold(): each for key, each in layout.events.items()},
    )
    read = {each: _by_words(each, each is kind, encounters) | _stated(each, each is kind, said) for each in columns}
    for column, known in read.items():
        if known or column is kind:
            codes = np.array([order.index(known.get(text, "capture")) for text in column.texts])
            events = np.maximum(events, codes[column.codes] * encounters.keep)
            _record(column, known, column is kind, ledger)
    held = {form.casefold() for column in columns for text in read[column] for form in (text, f"{column.name}:{text}")}
    if strange := [key for key in said if key not in held and not choices.where]:
        raise InputError(f'No row has the event "{strange[0][:60]}". Check its spelling, and the name of its column.')
    for column, known in read.items():
        _require_known_fates(column, known, column is kind, encounters, events >= order.index("dead"), ledger)
    if not np.any(events == order.index("remote")):
        events = np.maximum(events, _at_antennas(free, encounters, ledger) * order.index("remote"))
    return events


def _record(column: Column, known: dict[str, str], is_kind: bool, ledger: Ledger) -> None:
    listed = column.present if is_kind or len(column.present) <= _FEW_CODES else list(known)
    sides = {word: [text for text in listed if known.get(text, "capture") == key] for key, word in _WORDS.items()}
    parts = [f"{some(texts, 6)} as {word}" for word, texts in sides.items() if texts]
    ledger.notes.append(f"In {column.name}, read {'; '.join(parts)}.")
    ledger.events |= {f"{column.name}:{text}": known.get(text, "capture") for text in listed}
    ledger.also[column.name] = "What became of the fish"
