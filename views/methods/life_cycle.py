"""The life cycle as an SVG diagram that takes the page's text colour."""

from ..spec import FISHED, NEUTRAL, UNFISHED


def _box(x: int, y: int, title: str, detail: str, colour: str = UNFISHED) -> str:
    return (
        f'<rect x="{x}" y="{y}" width="150" height="56" rx="10" fill="{colour}" fill-opacity="0.15" stroke="{colour}"/>'
        f'<text x="{x + 75}" y="{y + 24}" font-weight="600" font-size="16">{title}</text>'
        f'<text x="{x + 75}" y="{y + 43}">{detail}</text>'
    )


def _arrow(path: str, x: int, y: int, *lines: str) -> str:
    words = "".join(f'<text x="{x}" y="{y + 16 * row}">{line}</text>' for row, line in enumerate(lines))
    return f'<path d="{path}" fill="none" stroke="{NEUTRAL}" stroke-width="2" marker-end="url(#head)"/>{words}'


def life_cycle() -> str:
    parts = [
        _box(10, 30, "Eggs", "more from larger females"),
        _box(290, 30, "Young of year", "six months old"),
        _box(570, 30, "Recruits", "age 1"),
        _box(570, 170, "Fish of each age", "up to the maximum age"),
        _box(290, 170, "Spawning run", "counted here each year"),
        _box(290, 290, "Catch", "the yield", FISHED),
        _box(830, 170, "Natural deaths", "at the rate M", NEUTRAL),
        _arrow("M160 58H286", 225, 30, "recruitment", "curve"),
        _arrow("M440 58H566", 505, 30, "half a year", "of mortality"),
        _arrow("M645 86V166", 705, 122, "grow and age,", "year by year"),
        _arrow("M570 188H444", 505, 162, "mature, and", "not skipping"),
        _arrow("M440 212H566", 505, 230, "survivors return"),
        _arrow("M290 198H85V90", 185, 190, "females spawn"),
        _arrow("M365 226V286", 270, 254, "fishing at the rate F,", "before or after spawning"),
        _arrow("M645 226V318H444", 545, 310, "if all fish can be caught"),
        _arrow("M720 198H826", 773, 190, "every year"),
    ]
    return (
        '<div class="yc-scroll yc-diagram" tabindex="0"><svg viewBox="0 0 990 356" role="img" '
        'style="min-width:860px;max-width:1200px;width:100%" fill="currentColor" font-size="13" '
        'text-anchor="middle" aria-label="Eggs become young of year, then recruits, then older fish. Mature fish '
        'join the spawning run, where they lay eggs and may be caught.">'
        '<defs><marker id="head" viewBox="0 0 10 10" refX="8" refY="5" markerWidth="6" markerHeight="6" orient="auto">'
        f'<path d="M0 0L10 5L0 10z" fill="{NEUTRAL}"/></marker></defs>{"".join(parts)}</svg></div>'
    )
