"""Can we trust the ages, and does it change the advice?"""

from model.common import InputError, NoFit
from ui.ageing import parts
from ui.shell import sources, text
from ui.shell.controls import tabs
from ui.shell.navigation import ensure_navigation
from views.ageing import summary
from views.ageing.summary import verdict

ensure_navigation()
source = parts.sidebar()
try:
    file = parts.opened(source).content
except InputError as error:
    sources.unreadable("Ageing", source, error)
else:
    pairs, result = file.pairs, parts.outcome(file.pairs)
    said = (summary.agreement(pairs), "") if isinstance(result, NoFit) else (verdict(result), summary.agreement(pairs))
    text.lead("Ageing", source.label, *said)
    text.show_headlines(parts.headlines(pairs, result))
    sources.show_notes(source, [] if source.is_example else file.notes)
    tabs(
        "ageing",
        {
            "Effect on the advice": lambda: parts.advice(source, pairs, result),
            "How the ages agree": lambda: parts.agreement(source, pairs),
            "Year classes against an index": parts.year_classes,
            "Thunder Bay cisco": parts.cisco,
        },
    )
