from support import labelled

from ui.survey.acoustic import TITLE

OPENED = {"tabs:survey": "Ages and numbers"}
TYPED = {"area": 400, "shortest": 0, "density": 50, "density_error": 4, "landed": 3000, "fished_from": 3}


def said(app):
    return " ".join(each.value for each in app.markdown).replace("\\", "")


def test_the_cisco_example_opens_on_a_worked_count(open_page):
    app = open_page("survey", sections=[TITLE], opened=OPENED, inputs={"survey:source": "Thunder Bay cisco, 2005"})
    assert "5,200,000 fish" in said(app) and "took 8.8%" in said(app)
    labelled(app.number_input, "or females landed").set_value(9e6).run()
    assert "landings are impossible" in app.error[0].value


def test_a_count_reaches_the_advice_as_a_share_caught_and_a_quota(open_page):
    inputs = {f"survey:acoustic:White Sucker:Simulated fished lake:{name}": value for name, value in TYPED.items()}
    assert "cautious quota" in said(open_page("advice", inputs=inputs))
