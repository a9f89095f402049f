"""One line of the table of published values beside ours."""

from typing import NamedTuple


class Row(NamedTuple):
    quantity: str
    published: str
    ours: str
    note: str = ""
