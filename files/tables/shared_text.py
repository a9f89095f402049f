"""How much text a workbook's cells would hold. It stores each text once, so a small file can stand for gigabytes."""

import re
import struct
from collections import Counter
from collections.abc import Sequence

from model.common import InputError

from .limits import MOST_BYTES

_MOST_TEXT = 4 * MOST_BYTES
_TEXT_STARTS = re.compile(rb"<(?:\w+:)?si[\s/>]")
_SHARED_CELL = re.compile(rb"""\st\s*=\s*["']s["'](?:[^>]*>\s*<(?:\w+:)?v>(\d{1,9})<)?""")
_XLS_TABLE, _XLS_MORE = re.compile(rb"\xfc\x00(?=..(....)(....))", re.DOTALL), b"\x3c\x00"
_XLS_CELL = re.compile(rb"\xfd\x00\x0a\x00.{6}(....)", re.DOTALL)


def require_little_text(size: int) -> None:
    if size > _MOST_TEXT:
        raise InputError(
            f"The workbook repeats long text in many cells: written out, it would be {size / 2**20:,.0f} MB, which is "
            "too large to read. Delete the columns of long text, such as comments, and save it again."
        )


def in_xlsx(parts: Sequence[bytes]) -> int:
    """Bytes. A cell whose text cannot be told counts as the longest."""
    tables = [[len(text) for text in _TEXT_STARTS.split(part)[1:]] for part in parts if b"sst" in part[:4096]]
    sizes = max(tables, key=sum, default=[])
    longest = max(sizes, default=0)
    if longest * sum(map(len, parts)) < 20 * _MOST_TEXT:  # no such cell takes under 20 bytes
        return 0
    uses = Counter(int(index or len(sizes)) for part in parts for index in _SHARED_CELL.findall(part))
    return sum(times * (sizes[index] if index < len(sizes) else longest) for index, times in uses.items())


def in_xls(data: bytes) -> int:
    """Characters, from the SST and LabelSst records of the older format."""
    uses = Counter(int.from_bytes(index, "little") for index in _XLS_CELL.findall(data))
    for table in _XLS_TABLE.finditer(data):
        cells, texts = (int.from_bytes(number, "little") for number in table.groups())
        if max(uses, default=0) < texts <= cells <= len(data):
            sizes = _xls_sizes(data, table.start(), texts)
            return sum(times * sizes[index] for index, times in uses.items() if index < len(sizes))
    return 0


def _xls_sizes(data: bytes, start: int, texts: int) -> list[int]:
    sizes: list[int] = []
    at, end = start + 12, start + 4 + int.from_bytes(data[start + 2 : start + 4], "little")

    def go_on() -> bool:
        """Into the next record, where this one is used up."""
        nonlocal at, end
        if data[end : end + 2] != _XLS_MORE or end + 5 > len(data):
            return False
        at, end = at + 4, end + 4 + int.from_bytes(data[end + 2 : end + 4], "little")
        return True

    while len(sizes) < texts and at + 13 <= len(data):
        if at >= end:
            if not go_on():
                break
            continue
        left, flags = struct.unpack_from("<HB", data, at)
        sizes.append(left)
        runs = struct.unpack_from("<H", data, at + 3)[0] if flags & 8 else 0
        at += 3 + 2 * bool(flags & 8)
        extra = 4 * runs + (struct.unpack_from("<I", data, at)[0] if flags & 4 else 0)
        at += 4 * bool(flags & 4)
        while (left := left - (end - at) // (1 + (flags & 1))) > 0:
            at = end
            if not go_on():
                return sizes
            flags, at = data[at], at + 1
        at = end + left * (1 + (flags & 1)) + extra
    return sizes
