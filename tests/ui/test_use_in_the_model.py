import math

import pytest
from pytest import approx
from support import MAINE, edited, labelled

from files.provenance import sources_of
from model.harvest.analysis import Analysis
from views.harvest.verdict import warnings
from views.provenance import assumptions

TAB = {"tabs:tagging": "Use in the model"}
LOG = {"tagging:source": "Simulated log"}


def used(app):
    labelled(app.button, "Use in the model").click().run()
    return app.session_state["session"].scenario


@pytest.mark.parametrize(("timing", "target"), [("pulse", "spawners"), ("year-round", "all")])
def test_the_model_dies_at_the_measured_z_and_says_when_it_no_longer_does(open_page, timing, target):
    app = open_page("tagging", opened=TAB, inputs=LOG | {"tagging:split": "I know M", "tagging:natural typed": 0.1})
    labelled(app.selectbox, "When fish are caught").set_value(timing).run()
    labelled(app.selectbox, "Which fish can be caught").set_value(target).run()
    z = float(labelled(app.selectbox, "Total mortality is").label.split()[5].rstrip("."))
    lake = used(app)
    fish = Analysis(lake).fished.fish_by_age
    assert (lake.mortality.natural, math.log(fish[12] / fish[13])) == approx((0.1, z), abs=2e-3)
    assert "mortality.natural" not in sources_of(lake)  # typed, so not an estimate
    assert not any("worked out" in each for each in warnings(Analysis(lake)))
    other = edited(lake, fishery__target="all" if target == "spawners" else "spawners")
    assert any(f"(Z) of {z}" in each for each in warnings(Analysis(other)))


def test_what_is_left_of_a_preset_is_borrowed_and_not_published(open_page):
    lake = used(open_page("tagging", opened=TAB, inputs=LOG))
    sources = sources_of(lake)
    assert {each.standing for each in sources.values()} == {"estimated", "borrowed", "assumed"}
    assert MAINE.name in sources["growth.linf"].note and "size is unknown" in assumptions(lake)
    assert lake.recruitment.unfished_recruits == 1000


def test_half_a_gear_curve_is_not_dropped(open_page):
    app = open_page("tagging", opened=TAB, inputs=LOG)
    labelled(app.number_input, "Length at 50% caught").set_value(250).run()
    assert "Length at 95" in app.error[0].value and "sl95" not in app.error[0].value
    assert labelled(app.button, "Use in the model").disabled
