"""Movement among places, in words and rows."""

from itertools import product

from model.figures import listed
from model.tagging.fitting import Fit, Rates
from model.tagging.posterior import Drawn
from model.tagging.selection import Ranking

from ..headline import Rows
from .summary import Listed

_CLEAR = 2  # a difference in AICc or QAICc
_WORDS = {"season": "season", "group": "group", "second": "second grouping", "time": "interval"}


def moves(fit: Fit, rates: Rates | Drawn) -> list[Listed]:
    """`group` names the matrix: its group, its season, or both."""
    places = list(enumerate(fit.histories.places))
    return [
        Listed(
            name or None,
            None,
            f"stays in {start}" if row == column else f"moves from {start} to {end}",
            rates.estimate((matrix, row, column)),
            rates.status((matrix, row, column)),
        )
        for (matrix, name), (row, start), (column, end) in product(enumerate(fit.moves.names), places, places)
    ]


def _varies_by(fit: Fit) -> str:
    return listed([word for factor, word in _WORDS.items() if factor in fit.psi.factors])


def comparison(models: Ranking) -> str:
    best = models.fits[0]
    if len(models.fits) == 1:
        if best.psi.terms:
            return f"Movement was fitted separately by {_varies_by(best)}, as asked."
        return (
            "The chance of each move is taken to be the same for every interval and group. To compare them needs "
            "groups, or occasions in several seasons."
        )
    constant = next(index for index, fit in enumerate(models.fits) if not fit.psi.terms)
    gap = float(models.scores[constant or 1] - models.scores[0])
    lead = f"{gap:,.1f} in {models.criterion}"
    if gap < _CLEAR:
        return (
            f"The data cannot tell whether movement differs by {_varies_by(best if constant else models.fits[1])}: "
            f"the two models differ by only {lead}. The better is shown."
        )
    if constant:
        return f"Movement differs by {_varies_by(best)}: that model beats one set of chances for all by {lead}."
    tried = [word for factor, word in _WORDS.items() if factor in models.factors("psi")]
    return f"There is no sign that movement differs by {listed(tried, 'or')}: one set of chances is better, by {lead}."


def comparison_table(models: Ranking) -> Rows:
    return ["Movement differs by", "Parameters", models.criterion, "Difference", "Weight"], [
        [
            _varies_by(fit) or "nothing",
            str(fit.parameters),
            f"{score:,.2f}",
            f"{score - models.scores[0]:,.2f}",
            f"{weight:.3f}",
        ]
        for fit, score, weight in zip(models.fits, models.scores, models.weights, strict=True)
    ]
