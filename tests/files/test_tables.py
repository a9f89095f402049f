import io
import struct
import zipfile

import pytest
import xlsxwriter
from support import INPUTS, refusal

from files.tables.reader import read_table
from files.tables.shared_text import in_xls
from files.tables.words import words


def repeating(text, rows):
    """A workbook with one text in every row."""
    small, out = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(small, {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, ["Remarks", text])
    cells = b"".join(b'<row r="%d"><c r="A%d" t="s"><v>1</v></c></row>' % (row, row) for row in range(3, rows + 2))
    with zipfile.ZipFile(small) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", cells + b"</sheetData>"))
    return out.getvalue()


def test_a_small_workbook_that_stands_for_gigabytes_of_text_is_refused():
    message = refusal(read_table, repeating("x" * 32_000, 100_000), bool)
    assert "repeats long text" in message
    assert "3,05" in message  # MB


def test_a_long_text_in_a_few_rows_is_read():
    assert read_table(repeating("x" * 32_000, 3000), "Remarks".__eq__).rows.size == 3000


def test_the_older_format_is_held_to_the_same_limit():
    def record(kind, body):
        return struct.pack("<HH", kind, len(body)) + body

    texts = record(0xFC, struct.pack("<IIHB", 60_001, 3, 16_000, 0) + b"x" * 8000)
    texts += record(
        0x3C, b"\0" + b"x" * 8000 + struct.pack("<HB", 2, 1) + b"a\0b\0" + struct.pack("<HB", 7, 0) + b"x" * 7
    )
    cells = [record(0xFD, struct.pack("<HHHI", row, 0, 0, 0 if row else 2)) for row in range(60_001)]
    data = b"\xd0\xcf\x11\xe0" + texts + b"".join(cells)
    assert in_xls(data) == 60_000 * 16_000 + 7
    assert "repeats long text" in refusal(read_table, data, bool)
    assert in_xls((INPUTS / "survey_clean.xls").read_bytes()) == len("length_mm" + "weight_g" + "age")


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("LenAtCapture", "length at capture"),
        ("Otolith age (yrs)", "otolith age year"),
        ("OTOAGE", "otolith age"),
        ("Gesamtlänge [cm]", "total length cm"),
        ("Fiskeart", "fish species"),
        ("Długość całkowita", "length total"),
        ("# of fish", "number of fish"),
        ("Fish No.", "fish id"),
        ("drainage", "drainage"),
    ],
)
def test_a_name_is_split_into_english_words(name, said):
    assert " ".join(words(name)) == said
