from types import SimpleNamespace

import pytest
from support import MAINE, ROOT

from files.choices import UPLOADS
from files.examples import Source
from files.work import read_work
from ui.shell import housekeeping, reload
from ui.shell.state import Session

RELEASED = (ROOT / "tests" / "files" / "released" / "work-format-1.yearclass").read_bytes()


def now(app):
    return app.session_state["session"]


def dropped(app, name, content):
    return app.file_uploader[0].set_value((name, content, "application/octet-stream")).run()


def words(app):
    return " ".join(each.proto.body for each in app.get("html") if "<style" not in each.proto.body)


def test_format_1_fills_the_pages_and_can_be_undone(open_page):
    app = dropped(open_page("ageing"), "mine.csv", b"otolith_age,scale_age\n3,3\n4,4\n5,4\n")
    dropped(app, "cut.yearclass", RELEASED[:500])
    assert "could not be opened" in app.error[0].value and now(app).uploads["ageing"].name == "mine.csv"

    dropped(app, "old.yearclass", RELEASED)
    assert "White Sucker in Long Pond" in words(app) and now(app).units.us and now(app).scenario.fishery.f == 0.35
    next(each for each in app.button if each.label == "Undo").click().run()
    assert [each.name for each in now(app).uploads.values()] == ["mine.csv"]
    assert now(app).scenario == MAINE and not now(app).units.us


@pytest.mark.parametrize(
    ("page", "tab", "title", "boxes"),
    [
        ("advice", None, "White Sucker in Long Pond", {"Survey gear": "trap-net", "Today's minimum length, in": 10}),
        ("ageing", None, "White Sucker in made-up ages", {"Pass through this error": "These paired fish"}),
        ("tagging", None, "White Sucker in detections", {"Survival depends on": "1", "Overdispersion, ĉ": 1.5}),
        ("regulations", "Bag limits", "creel walleye", {"Bag when they fished": 6, "Bag to try": 2}),
    ],
)
def test_each_page_shows_what_format_1_held(open_page, page, tab, title, boxes):
    work = read_work(RELEASED)[0]
    app = open_page("meeting", sections=["Your own model, and ĉ"], opened={f"tabs:{page}": tab} if tab else {})
    now(app).take_on(Session(work.scenario, work.scenario, work.units, inputs=work.choices, uploads=work.uploads))
    app.switch_page(f"pages/{page}.py").run()
    shown = [each for kind in ("selectbox", "radio", "number_input", "text_input") for each in app.get(kind)]
    assert {label: next(each.value for each in shown if each.label.startswith(label)) for label in boxes} == boxes
    assert title in words(app)


def test_a_missing_file_is_pointed_out_until_the_user_goes_on(open_page):
    assert reload.FILES.keys() == UPLOADS.keys()
    app = open_page("ageing", own="ageing,creel,nonsense")
    for _ in range(2):
        assert "not your fish" in app.warning[0].value and "creel" not in app.warning[0].value and not app.info
        app.run()
    next(each for each in app.button if each.label == "Go on without").click().run()
    assert now(app).missing == {"creel"} and not any("not your fish" in each.value for each in app.warning)


@pytest.mark.parametrize("is_a_copy", [False, True])
def test_work_goes_only_to_the_tab_with_its_secret(monkeypatch, is_a_copy):
    old = Session(MAINE, MAINE, inputs={"survey:source": "own"}, uploads={"survey": Source("a", b"")}, secret="a" * 32)
    server = SimpleNamespace(is_active_session=lambda _: is_a_copy)
    monkeypatch.setattr(housekeeping, "runtime", SimpleNamespace(get_instance=lambda: server))
    monkeypatch.setattr(housekeeping, "_holders", {"old": housekeeping._Holder(old, 0)})
    stranger, heir = Session(MAINE, MAINE), Session(MAINE, MAINE)
    housekeeping.hand_over(["b" * 32], stranger)
    housekeeping.hand_over(["c" * 32, "a" * 32], heir)
    assert not stranger.uploads and heir.uploads.pop("survey").name == "a"
    assert (bool(old.uploads), old.own_files) == (is_a_copy, {"survey"})
