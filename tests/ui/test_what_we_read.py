from support import labelled

from files.examples import Source

WITHOUT_UNIT = b"Length,Age,Remarks\n" + b"".join(
    b"%d,%d,x\n" % (length + more, age) for age, length in enumerate((16, 25, 32, 37, 41, 44), 1) for more in (-1, 0, 1)
)


def uploaded(app, page, data):
    session = app.session_state["session"]
    session.uploads[page] = Source("mine.csv", data)
    session.inputs[f"{page}:source"] = "own"
    return app.run()


def shown(app):
    return " ".join(element.proto.body for element in app.get("html"))


def test_an_upload_is_asked_about_opens_on_what_we_read_and_can_be_corrected(open_page):
    app = uploaded(open_page("survey"), "survey", WITHOUT_UNIT)
    assert "One question" in shown(app)
    labelled(app.button, "Centimetres").click().run()
    assert app.tabs[0].label == "What we read"
    assert all(words in shown(app) for words in ("Length, cm", ">150</td>", "Columns not used: Remarks"))
    labelled(app.selectbox, "Unit of length").set_value("in").run()
    assert all(words in shown(app) for words in ("Length, in", ">15</td>"))


def test_paired_ages_open_on_what_we_read(open_page):
    app = uploaded(open_page("ageing"), "ageing", b"Anna,Bert\n1,1\n2,2\n3,4\n5,5\n6,\n")
    assert app.tabs[0].label == "What we read"
    assert "row 6 (a missing age)" in shown(app)


def test_compare_groups_passes_over_a_lake_without_the_chosen_species(open_page):
    rows = [b"Aspen,Perch,150,2"] + [
        b"%s,Walleye,%d,%d" % (lake, 100 * age + more, age)
        for lake in (b"Birch", b"Cedar")
        for age in range(1, 6)
        for more in range(7 - age)
    ]
    app = open_page("survey")
    uploaded(app, "survey", b"\n".join([b"Lake,Species,TL_mm,Age", *rows]))
    app.session_state[f"tabs:survey:{id(app.session_state['session'].uploads['survey'])}"] = "Compare groups"
    app.run()
    assert not app.error
    assert [labelled(app.selectbox, name).value for name in ("The more fished", "The other")] == ["Birch", "Cedar"]
