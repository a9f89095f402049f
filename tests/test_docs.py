import re
import tomllib

import pytest
import typer
from support import ROOT

from docs.generate import advice, parameters
from files.layouts import read_layout
from files.links import from_link
from files.scenarios import from_document, read_scenario
from files.vital_rates import read_case
from model.harvest.analysis import Analysis
from views.methods import real_lakes
from yearclass.cli import app


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def test_the_python_example_prints_what_it_says(capsys):
    (example,) = blocks("reference", "python")
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", example, re.MULTILINE)


def test_the_example_files_open():
    scenario, rates, layout = blocks("files", "toml")
    assert Analysis(read_scenario(scenario.encode()).scenario).fished.yield_kg > 0
    assert read_case(rates.encode()).case.name == tomllib.loads(rates)["name"]
    assert read_layout(layout.encode()).choices().columns == tomllib.loads(layout)["columns"]


def test_the_generated_tables_are_current():
    assert (page("parameters"), page("advice")) == (parameters(), advice()), "run: python -m docs.generate"


def test_the_reference_lists_every_subcommand_and_flag():
    commands = typer.main.get_command(app).commands
    words = [
        *(f"`{name}`" for name in commands),
        *(
            flag
            for each in commands.values()
            for option in each.params
            for flag in option.opts
            if flag.startswith("--")
        ),
    ]
    assert len(words) > 50 and [word for word in words if word not in page("reference")] == []


def test_the_workshop_links_open():
    links = re.findall(r"8501/(\w*)\?units=(?:metric|us)&s=(\S+)", page("workshop"))
    assert len(links) == 4
    for path, word in links:
        assert (ROOT / "pages" / f"{path or 'harvest'}.py").exists() and Analysis(
            from_document(from_link(word))
        ).unfished.spawners > 0


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda path: path.name
)
def test_links_between_pages_lead_somewhere(path):
    targets = re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_the_readme_gives_the_live_record_on_real_lakes():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    outcomes, _, agree, within, _ = map(int, re.findall(r"\d+", real_lakes.record()))
    assert real_lakes.record() in readme and f"{agree + within} of {outcomes} published outcomes" in readme
