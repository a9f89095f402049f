import csv

import pytest
from driving import (
    chart_data,
    choose,
    download,
    drag,
    enter,
    go_to,
    open_section,
    settle,
    slider,
    upload,
    visit,
    wait_for_change,
)
from playwright.sync_api import expect
from pytest import approx
from support import MAINE, edited

from benchmarks.dashboard import serving
from files.links import to_link
from files.scenarios import read_scenario, to_document, write_scenario


def test_the_first_screen_holds_the_answer_the_numbers_and_the_ages(page, server):
    visit(page, server.url)
    chart_data(page, "age-structure")
    expect(page.locator(".yc-answer")).to_contain_text("Taking 37% of the spawning run")
    for part in (page.get_by_test_id("stMetric").last, page.locator('[data-chart="age-structure"]')):
        expect(part).to_be_in_viewport(ratio=1)


def test_each_kind_of_slider_changes_the_charts_in_place(page, server):
    visit(page, server.url)
    page.evaluate("window.drawn = [...document.querySelectorAll('.yc-chart .cartesianlayer')]")
    page.locator('[data-chart="through-time"] .legendtoggle').first.click()
    for label in (
        "Fishing mortality (F)",
        "Natural mortality",
        "Age at maturity",
        "Repeat spawning",
        "Recruitment strength",
    ):
        before = chart_data(page, "age-structure")
        drag(page, label, 28)
        wait_for_change(page, "age-structure", before)
    before = chart_data(page, "recruitment")
    choose(page, "Recruitment curve", "Ricker")
    wait_for_change(page, "recruitment", before)
    assert page.evaluate("window.drawn.map(layer => layer.isConnected)") == [True] * 7
    assert page.eval_on_selector('[data-chart="through-time"]', "plot => plot._fullData[0].visible") == "legendonly"


def test_charts_are_first_drawn_from_the_top_and_with_the_newest_values(page, server):
    held = []
    page.route("**/plotly.*.js", lambda route: held.append(route))
    page.goto(server.url, wait_until="commit")
    expect(page.locator(".yc-chart")).to_have_count(7, timeout=60_000)
    page.evaluate("""() => {
      const drawn = (window.drawn = new Set());
      const look = () => document.querySelectorAll(".yc-chart:has(svg)").forEach((p) => drawn.add(p.dataset.chart));
      new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
    }""")
    drag(page, "Fishing mortality (F)", 40)
    expect(page.locator(".yc-answer")).not_to_contain_text("Taking 37%")
    held[0].continue_()
    drag(page, "Fishing mortality (F)", 400)
    expect(page.locator(".yc-answer")).to_contain_text("Taking 86%")
    settle(page)
    on_the_page = page.eval_on_selector_all(".yc-chart", "plots => plots.map(plot => plot.dataset.chart)")
    assert page.evaluate("[...window.drawn]") == on_the_page
    for key in ("yield", "spr"):
        expect(page.locator(f'[data-chart="{key}"]')).to_contain_text("F = 2 (86% caught)")


def test_moved_lines_are_drawn_where_a_fresh_page_draws_them(page, server):
    drawing = """() => [...document.querySelectorAll(".scatterlayer :is(.js-line, .point, text)")].map(
        (part) => [part.getAttribute("d"), part.getAttribute("transform"), part.getAttribute("x"), part.textContent])"""
    visit(page, server.url)
    before = chart_data(page, "spr")
    drag(page, "Fishing mortality (F)", 40)
    wait_for_change(page, "spr", before)
    moved = page.evaluate(drawing)
    visit(page, page.url)
    assert len(moved) > 10
    assert moved == page.evaluate(drawing)


def test_the_address_survives_reload_page_changes_and_back(page, server):
    visit(page, server.url)
    first = page.locator(".yc-answer").text_content()
    drag(page, "Fishing mortality (F)", 60)
    expect(page.locator(".yc-answer")).not_to_have_text(first)
    settle(page)
    moved = page.locator(".yc-answer").text_content()
    page.go_back()
    expect(page.locator(".yc-answer")).to_have_text(first)
    page.go_forward()
    expect(page.locator(".yc-answer")).to_have_text(moved)
    go_to(page, "Methods", "Your lake")
    visit(page, page.url)
    go_to(page, "Harvest")
    expect(page.locator(".yc-answer")).to_have_text(moved)


@pytest.mark.parametrize("path", ["methods", "harvest"])
def test_a_deep_link_works_after_a_cold_start(page, path):
    link = to_link(to_document(edited(MAINE, fishery__f=1.5)))
    with serving() as cold:
        visit(page, f"{cold.url}/{path}?units=us&s={link}")
        expect(page.locator(".yc-title")).to_contain_text(path.capitalize())
        go_to(page, "Harvest")
        expect(slider(page, "Fishing mortality (F)")).to_contain_text("1.5")
        expect(page.locator(".yc-answer")).to_contain_text("lb a year")


def test_edit_by_age_save_load_and_download(page, server, tmp_path):
    visit(page, server.url)
    open_section(page, "Maturity and mortality by age")
    grid = page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    box, before = grid.bounding_box(), chart_data(page, "age-structure")
    page.mouse.dblclick(box["x"] + box["width"] / 2, box["y"] + 115, delay=80)  # share mature at age 3
    page.locator("#portal input").fill("0.05")
    page.wait_for_timeout(200)
    page.keyboard.press("Enter")
    wait_for_change(page, "age-structure", before)

    open_section(page, "Save or load a scenario")
    name = "<b>x</b> **y** :smile: =1+1"
    enter(page, "Scenario name", name)
    expect(page.locator(".yc-title")).to_contain_text(name)
    saved = read_scenario(download(page, page.get_by_role("button", name="Save scenario")).read_bytes()).scenario
    assert saved == edited(MAINE, name=name, maturity__by_age=[0, 0, 0.05, 0.3, 0.6, 1])

    path = tmp_path / "lake.toml"
    path.write_text(write_scenario(MAINE).replace("natural =", '"**natral** :smile: www.a.example" ='))
    upload(page, path)
    expect(page.get_by_test_id("stAlert")).to_contain_text("**natral**")
    expect(page.get_by_test_id("stAlert").locator("a, strong")).to_have_count(0)
    expect(page.locator(".yc-title")).to_contain_text(name)
    path.write_text(write_scenario(edited(MAINE, name="Loaded lake")))
    upload(page, path)
    expect(page.locator(".yc-title")).to_contain_text("Loaded lake")

    table = download(page, page.get_by_role("button", name="Download these numbers").first)
    rows = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
    assert sum(float(row["Unfished spawners"]) for row in rows) == approx(19141)
