from support import INPUTS, MAINE, board_words, labelled, sliders

from files.examples import Source
from files.presets import species_scenario
from files.provenance import sources_of


def now(app):
    return app.session_state["session"]


def words(app):
    return board_words(app) + " ".join(
        each.proto.body for kind in ("html", "markdown", "info", "warning") for each in app.get(kind)
    )


def uploaded(open_page, page, tab, text):
    source = Source("nets.csv", text.encode())
    app = open_page(page, opened={f"tabs:{page}:{id(source)}": tab})
    now(app).uploads[page] = source
    now(app).inputs[f"{page}:source"] = "own"
    return app.run()


def survey_of(name):
    header, *rows = (INPUTS / "survey_clean.csv").read_text().splitlines()
    return "\n".join([f"{header},species", *(f"{row},{name}" for row in rows)])


def test_a_species_opens_and_its_growth_changes_nothing_else(open_page):
    app = open_page()
    labelled(app.selectbox, "Species or study").set_value("walleye").run()
    assert now(app).scenario == species_scenario("walleye") and "for each 1,000 fish that" in words(app)
    labelled(sliders(app), "Fishing mortality").set_value(0.1).run()
    labelled(app.selectbox, "Growth").set_value("slow").run()
    lake = now(app).scenario
    assert (lake.growth, lake.fishery.f) == (species_scenario("walleye", "slow").growth, 0.1)
    assert sources_of(lake)["growth.linf"].standing == "derived"


def test_another_species_opens_only_once_it_is_described(open_page):
    app = open_page()
    labelled(app.selectbox, "Species or study").set_value("another").run()
    assert labelled(app.button, "Open this species").disabled and now(app).scenario == MAINE
    labelled(app.text_input, "Name of the species").set_value("Zander")
    for label, value in {
        "Full-grown": 800,
        "Growth rate": 0.15,
        "Length at 50% mature": 420,
        "Maximum age": 18,
    }.items():
        labelled(app.number_input, label).set_value(value)
    labelled(app.run().button, "Open this species").click().run()
    lake = now(app).scenario
    assert (lake.name, lake.growth.linf, lake.fecundity, lake.maturity.repeat_spawning) == ("Zander", 800, None, 1)


def test_typing_another_fish_drops_the_ponds_size_and_can_be_undone(open_page):
    app = open_page(sections=["Ages, growth and weight"])
    labelled(app.number_input, "Full-grown length").set_value(700).run()
    assert now(app).scenario.recruitment.unfished_recruits == 1000 and "another fish" in words(app)
    labelled(app.button, "Undo").click().run()
    assert now(app).scenario == MAINE


def test_an_unknown_code_is_asked_about_and_never_gets_the_open_scenario(open_page):
    app = uploaded(open_page, "survey", "Against the model", survey_of(106))
    assert labelled(app.selectbox, "Treat").value is None and "PSD is" not in words(app)
    assert "Choose their species" in words(app)
    labelled(app.selectbox, "Treat").set_value("smallmouth-bass").run()
    assert "PSD is" in words(app) and "The model is Smallmouth Bass" in words(app)


def test_length_based_spr_does_not_borrow_the_suckers_m(open_page):
    app = uploaded(open_page, "survey", "Length-based SPR", survey_of("Zander"))
    assert "Nothing is taken from another fish" in words(app) and "From lengths alone" not in words(app)


def test_ageing_gives_no_advice_from_another_fishs_biology(open_page):
    pairs = "\n".join(f"{age},{min(age, 5 + age // 3)}" for age in range(1, 16) for _ in range(8))
    app = uploaded(open_page, "ageing", "Effect on the advice", f"otolith_age,scale_age\n{pairs}")
    assert len(app.metric) == 1 and "Say which species" in words(app)
    labelled(app.selectbox, "These fish are").set_value("walleye").run()
    assert len(app.metric) == 1
    labelled(app.button, "Start from Walleye").click().run()
    assert len(app.metric) > 1 and now(app).scenario.species == "walleye"
