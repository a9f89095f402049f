"""What release 849ecf2 saved, and the numbers that it gave. A briefing is kept as far as its headline numbers."""

import json
from pathlib import Path

import pytest
from pytest import approx
from support import MAINE

from files.provenance import sources_of, species_of
from files.scenarios import read_scenario, write_scenario
from model.figures import METRIC, US
from model.harvest.analysis import Analysis
from ui.shell import state
from ui.shell.sidebar import storage
from views.briefing.page import briefing_html
from views.scale import scale_of
from yearclass.report import report_result

RELEASED = Path(__file__).parent / "released"
RESULTS = json.loads((RELEASED / "results-format-1.json").read_text())


def opened(name):
    return read_scenario((RELEASED / name).read_bytes())


@pytest.mark.parametrize("name", RESULTS)
def test_format_1_gives_the_numbers_that_it_gave(name):
    scenario = opened(f"{name}.toml").scenario
    state = Analysis(scenario).state
    now = [state.spr, state.lake.yield_kg, state.lake.spawners, state.lake.catch]
    assert now == approx(list(RESULTS[name].values()), rel=1e-6)
    assert read_scenario(write_scenario(scenario).encode()).scenario == scenario


def test_format_1_keeps_its_sources():
    maine, crappie = (opened(f"scenario-format-1-{name}.toml").scenario for name in ("maine", "crappie"))
    standings = {key: each.standing for key, each in sources_of(maine).items()}
    assert (standings["mortality.natural"], standings["recruitment.steepness"]) == ("published", "restated")
    assert maine.stock.size_classes == MAINE.stock.size_classes and "fishery.f" not in standings
    assert {each.standing for each in sources_of(crappie).values()} == {"estimated", "borrowed", "assumed"}
    assert not species_of(crappie) and crappie.stock.size_classes is None
    assert "borrowed from White Sucker, Maine" in scale_of(crappie).note


@pytest.mark.parametrize(("name", "units"), [("us", US), ("metric", METRIC)])
def test_a_briefing_old_or_new_knows_its_units(name, units):
    old = opened(f"briefing-format-1-{name}.head.html")
    assert (old.scenario, old.units) == (opened("scenario-format-1-maine.toml").scenario, units)
    assert read_scenario(briefing_html(MAINE, "", [], units)).units == units


def test_loading_a_briefing_switches_the_page_to_its_units_and_a_scenario_does_not(monkeypatch):
    session = state.Session(MAINE, MAINE)
    monkeypatch.setattr(state, "session", lambda: session)
    storage._load("old.html", (RELEASED / "briefing-format-1-us.head.html").read_bytes())
    assert session.units == US and "Units are now US" in session.notice
    storage._load("lake.toml", write_scenario(MAINE).encode())
    assert session.units == US


def test_a_report_made_from_a_briefing_keeps_its_units(tmp_path):
    settings = ["risk.futures=20", "risk.years=20"]
    report_result(str(RELEASED / "briefing-format-1-us.head.html"), settings, tmp_path / "new.html", "", None)
    assert b" lb</b>" in (tmp_path / "new.html").read_bytes()
