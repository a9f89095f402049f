"""Write the docs' generated tables, and with `pictures` the screenshots too: `python -m docs.generate [pictures]`."""

import json
import re
import sys
from pathlib import Path

from files.presets import species_scenario
from files.scenarios import link_to
from model.parameters import Parameter, Table, declared
from model.recovery.derived import LifeHistory
from model.scenario.case import Case
from model.scenario.changes import changed
from model.scenario.scenario import Scenario
from views.headline import Rows
from views.methods.proof import proof_rows, real_rows

DOCS = Path(__file__).parent
CRAPPIE = changed(species_scenario("black-crappie"), {"proposal.min_length": 254, "proposal.bag_limit": 15})
# Each picture's name, and its address.
PICTURED = {
    "harvest": "",
    "proposal": f"?units=us&s={link_to(CRAPPIE)}",
    "meeting": f"meeting?units=us&s={link_to(CRAPPIE)}",
    "regulations": f"regulations?units=us&s={link_to(species_scenario('bluegill', 'stunted'))}",
    "advice": "advice?units=metric",
    "lakes": "lakes?units=metric",
}


def _default(table: type[Table], key: str) -> str:
    first, _, rest = key.partition(".")
    field = table.model_fields[first]
    if rest:
        kinds = (field.annotation, *getattr(field.annotation, "__args__", ()))
        return _default(next(kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Table)), rest)
    if field.is_required():
        return "required"
    if field.default in (None, (), ""):
        return "none"
    return json.dumps(field.default) if isinstance(field.default, bool | tuple) else str(field.default)


def _rows(table: type[Table], prefix: str = "") -> str:
    def row(key: str, each: Parameter) -> str:
        return f"| `{prefix}{key}` | {each.label}. {each.help} | {each.allowed} | {_default(table, key)} |\n"

    keys = {
        key: each for key, each in declared(table).items() if not key.startswith(("recovery.", "anglers.seen_under."))
    }
    return "| Key | Meaning | Allowed | Left out |\n| --- | --- | --- | --- |\n" + "".join(
        map(row, keys, keys.values())
    )


def parameters() -> str:
    return (
        "# Parameters\n\nWritten by `python -m docs.generate` from the declarations that also check files and draw the "
        "controls.\n[Files](files.md) shows them in use.\n\n"
        f"## Scenario files\n\n{_rows(Scenario)}\n"
        f"## Vital-rates files\n\nIn a scenario file, these stand under `recovery.`.\n\n{_rows(Case)}\n"
        f"## In place of `[vital_rates]`\n\n{_rows(LifeHistory, 'life_history.')}"
    )


def _with_table(page: str, rows: Rows) -> str:
    """In place of the table that has the same first heading."""
    header, body = rows
    table = "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *body))
    return re.sub(rf"^\| {header[0]} \|.*\n(\|.*\n)*", table, page, flags=re.MULTILINE)


def advice() -> str:
    """docs/advice.md, with its tables of results as Methods shows them."""
    return _with_table(_with_table((DOCS / "advice.md").read_text(encoding="utf-8"), real_rows()), proof_rows())


def pictures() -> None:
    from playwright.sync_api import sync_playwright

    from benchmarks.dashboard import chromium, serving

    with serving() as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium()).new_page(viewport={"width": 1366, "height": 768})
        for name, address in PICTURED.items():
            page.goto(f"{server.url}/{address}")
            page.wait_for_selector(".cartesianlayer, .yc-lakes path", state="attached", timeout=120_000)
            page.wait_for_timeout(2500)
            page.screenshot(path=DOCS / "images" / f"{name}.png")


if __name__ == "__main__":
    (DOCS / "parameters.md").write_text(parameters(), encoding="utf-8")
    (DOCS / "advice.md").write_text(advice(), encoding="utf-8")
    if "pictures" in sys.argv:
        pictures()
