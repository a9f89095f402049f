"""What we read, in words."""

from files.tables.account import Account, ColumnRead
from files.tables.table import some
from model.figures import figure

TITLE = "What we read"


def totals(account: Account) -> str:
    fish = "" if account.fish is None else f"{figure(account.fish, 9)} fish in "
    rows = f"{account.rows_used:,} of {account.rows:,}" if account.left_out else f"{account.rows:,}"
    sheet = f' of the sheet "{account.sheet}"' * bool(account.sheet)
    return f"{fish}{rows} row{'s' * (account.rows != 1)}{sheet}."


def role_of(column: ColumnRead) -> str:
    return f"{column.meaning}, {column.unit}" if column.unit else column.meaning


def not_used(account: Account) -> list[str]:
    names = [f"{each.name[:40]} ({each.meaning})" if each.meaning else each.name[:40] for each in account.unused]
    more = f", and {len(names) - 30:,} more" * (len(names) > 30)
    columns = f"Columns not used: {', '.join(names[:30])}{more}." if names else "Every column was used."
    rows = "; ".join(map(str, account.left_out))
    return [columns, *([f"Left out: {rows}."] if rows else [])]


def used(account: Account) -> list[tuple[str, str]]:
    """Each meaning, and the columns that have it."""
    names: dict[str, list[str]] = {}
    for column in account.columns:
        if column.role:
            names.setdefault(role_of(column), []).append(column.name)
    return [(meaning, some(columns, 8)) for meaning, columns in names.items()]


def lines(account: Account) -> list[str]:
    """For the command's summary."""
    widths = [max(map(len, cells)) for cells in zip(account.header, *account.first_rows, strict=True)]
    first = ["  ".join(map(str.rjust, row, widths)) for row in (account.header, *account.first_rows[:3])]
    said = [*(f"{meaning}: {columns}" for meaning, columns in used(account)), *not_used(account), *first]
    return ["", f"{TITLE}: {totals(account)}", *(f"  {line}" for line in said)]
