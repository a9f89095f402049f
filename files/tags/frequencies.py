"""Which of the numbers in a MARK record count fish. The format does not say where groups end and covariates begin."""

import numpy as np

from model.common import Floats, Whole

from ..tables.questions import Question, Unclear

_ENOUGH_RECORDS = 12  # for a correlation to mean something


def _one_each(values: Floats) -> float:
    """The share of records that hold exactly one fish."""
    return float(np.mean(np.abs(values).sum(axis=1) == 1))


def _together(column: Floats, earlier: Floats) -> float:
    """Histories that are common in one group are common in the next. A covariate does not follow them."""
    one, other = np.log1p(np.abs(column)), np.log1p(np.abs(earlier).sum(axis=1))
    return float(np.corrcoef(one, other)[0, 1]) if np.ptp(one) and np.ptp(other) else 0.0


def _counts_fish(values: Floats, at: int, repeats: float) -> bool | None:
    """Whether column `at` does, given that those before it do. None if the numbers leave it open."""
    column, earlier, many = values[:, at], values[:, :at], len(values) >= _ENOUGH_RECORDS
    if not column.any():
        return True
    single = _one_each(earlier)
    if single >= (0.8 if many else 1) and _one_each(values[:, : at + 1]) < single:
        return False
    together = _together(column, earlier)
    if np.abs(column).min() >= 10 * max(np.median(np.abs(earlier).sum(axis=1)), 1) and together < 0.5:
        return False if many else None
    if np.any(~earlier.any(axis=1) & values[:, at:].any(axis=1)):
        return True  # or some records would have no fish
    if not many:
        return True
    in_one_group = np.all(np.count_nonzero(earlier, axis=1) == 1)
    if in_one_group and together < 0.3 and (at > 1 or repeats > 0.25):
        return False
    return True if together > (0.6 if repeats > 0.25 else 0.3) else None


def frequency_columns(values: Floats, history: Whole, hinted: int | None) -> int:
    """`values` has a row for each record, and `history` tells like histories. `hinted` is what a comment says."""
    whole = np.append(np.all(values == np.round(values), axis=0), False)
    whole[0] = True
    values = np.nan_to_num(values[:, : whole.argmin()])
    most = values.shape[1]
    if most == 1:
        return 1
    repeats = 1 - np.count_nonzero(np.bincount(2 * history + (values[:, 0] < 0))) / len(values)
    verdicts = ((at, _counts_fish(values, at, repeats)) for at in range(1, most))
    count, verdict = next((pair for pair in verdicts if not pair[1]), (most, False))
    leaves_none_empty = hinted and hinted <= most and np.all(values[:, :hinted].any(axis=1) | ~values.any(axis=1))
    hinted = hinted if leaves_none_empty else None
    if hinted and (verdict is None or len(values) < _ENOUGH_RECORDS):
        return hinted
    if verdict is False and hinted in (None, count):
        return count
    options = sorted({count, hinted or count, *range(count, min(most, count + 5) + 1)})
    doubt = min(count, hinted or count) + 1
    text = (
        f"Number {doubt} in each record could count the fish of another group, or be a covariate such as length. How "
        "many of the numbers count fish?"
    )
    answers = {
        str(each): f"{each} group{'s' * (each > 1)}: {np.abs(values[:, :each]).sum():,.0f} fish" for each in options
    }
    raise Unclear(Question(text, "frequencies", answers))
