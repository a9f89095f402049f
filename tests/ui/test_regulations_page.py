from pytest import approx
from support import MAINE, board, edited, in_the_lead, labelled

from files.links import from_link
from files.scenarios import from_document
from model.figures import METRIC
from model.harvest.analysis import Analysis
from views.briefing.content import sections

GOALS = ["More goals, and kinds of rule"]


def answer(app):
    return in_the_lead(app, "answer")


def in_the_address(app):
    link = app.query_params["s"]
    return from_document(from_link(link if isinstance(link, str) else link[0]))


def test_goals_travel_in_the_link_and_lead_the_briefing(open_page):
    app = open_page("regulations", edited(MAINE, risk__futures=100), GOALS)
    usual = answer(app)
    labelled(app.checkbox, "Protected slot").uncheck().run()
    labelled(app.toggle, "Also keep the risk low").set_value(True).run()
    labelled(app.number_input, "Egg output (SPR) at least").set_value(70).run()
    shared = in_the_address(app)
    assert answer(open_page("regulations", shared)) == answer(app) != usual
    first = sections(Analysis(shared), METRIC)[0]
    rule, reason = first.advice[0][1].partition(". ")[0], in_the_lead(app, "rests")
    assert answer(app).startswith(rule) and "at least 70%" in reason and "a risk of" in reason
    assert "With good and bad years, spawners fall below 30%" in dict(first.findings)["The main doubt"]


def test_a_bag_asks_for_the_catch_on_a_trip_which_is_todays(open_page):
    app = open_page("harvest")
    labelled(app.number_input, "New bag").set_value(2).run()
    assert "caught on a trip" in app.error[0].value and labelled(app.number_input, "New bag").value == 2
    labelled(app.number_input, "Legal-size fish caught on a trip").set_value(3).run()
    assert "With a bag of 2, in time the weight kept" in board(app)["answer"]
    today = Analysis(in_the_address(app))
    assert today.catch_per_trip == approx(3) and today.proposed.catch_per_trip > 3.5


def test_a_refused_goal_stays_in_its_box_and_is_named_by_its_label(open_page):
    app = open_page("regulations", sections=GOALS)
    labelled(app.number_input, "Egg output (SPR) at least").set_value(140).run()
    assert labelled(app.number_input, "Egg output (SPR) at least").value == 140
    assert app.error[0].value.replace("\\", "").startswith("Egg output (SPR) is 140%")


def test_pinning_another_rule_of_one_kind_keeps_the_first(open_page):
    app = open_page("regulations", edited(MAINE, goals={"spr": 0.6, "allow": ["effort"]}), GOALS)
    for spr in (60, 80):
        app.session_state["tabs:regulations"] = "Find a rule"  # a pin opens the comparison
        app.run()
        labelled(app.number_input, "Egg output (SPR) at least").set_value(spr).run()
        labelled(app.button, "Pin to compare").click().run()
    first, second = in_the_address(app).rules
    assert first.f_multiple > second.f_multiple and first.name == f"{1 - first.f_multiple:.0%} less fishing"
