"""Can we trust the ages, and does it change the advice?"""

from files.surveys.paired_ages import ROLES
from model.common import InputError, NoFit
from ui.ageing import parts
from ui.shell import reading, sources, text
from ui.shell.navigation import ensure_navigation
from views.ageing import summary
from views.lead import lead_of
from views.reading import TITLE

ensure_navigation()
source = parts.sidebar()
try:
    file = parts.opened(source).content
except InputError as error:
    reading.refused("Ageing", parts.PAGE, source, parts.opened(source), error, ROLES)
else:
    pairs, result = file.pairs, parts.outcome(file.pairs)
    notes = [] if source.is_example else file.notes
    answer = summary.agreement(pairs) if isinstance(result, NoFit) else summary.verdict(result)
    said = lead_of(
        answer,
        faults=notes[:1],
        notes=[*notes, summary.agreement(pairs) * (not isinstance(result, NoFit)), summary.TRUSTED],
    )
    sources.lead("Ageing", parts.title(source), source, said)
    text.show_headlines(parts.headlines(pairs, result))
    reading.tabs_of(
        source,
        "ageing",
        {
            "Effect on the advice": lambda: parts.advice(source, pairs, result),
            "How the ages agree": lambda: parts.agreement(source, pairs),
            "Year classes against an index": parts.year_classes,
            "Thunder Bay cisco": parts.cisco,
            TITLE: lambda: parts.what_we_read(source, file),
        },
    )
