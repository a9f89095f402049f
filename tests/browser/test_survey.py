import re

import xlsxwriter
from driving import chart_data, choose, go_to, open_section, open_tab, settle, upload, visit
from playwright.sync_api import expect
from support import INPUTS


def test_from_an_upload_to_a_changed_harvest_page_and_back(page, server, browser, tmp_path):
    visit(page, f"{server.url}/survey")
    path = tmp_path / "Moxie netting.csv"
    path.write_text("colour,size of net\nred,big\n")
    upload(page, path)
    expect(page.get_by_test_id("stAlert")).to_contain_text("No column of lengths")
    path.write_bytes((INPUTS / "survey_clean.csv").read_bytes() + b"4120,790,6\n")
    upload(page, path)
    expect(page.locator(".yc-answer")).to_contain_text("grow to about 484 mm")
    expect(page.locator(".yc-fault")).to_contain_text("4120 in row 162")

    stranger = browser.new_page()
    visit(stranger, page.url)
    expect(stranger.locator(".yc-title")).to_contain_text("Simulated")
    assert "Moxie" not in stranger.content()
    stranger.close()

    page.get_by_role("button", name="Get advice from these fish").click()
    expect(page.locator(".yc-answer")).to_contain_text("Still needed: the species")
    choose(page, "These fish are", "White Sucker", typing=True)
    choose(page, "Survey gear", "Trap")
    choose(page, "The fish in the file are", "The whole catch")
    page.get_by_role("button", name="Give the advice").click()
    page.get_by_role("button", name="Make it the scenario").click()
    expect(page.locator(".yc-title")).to_contain_text("Harvest · White Sucker in Moxie netting")
    settle(page)
    expect(page.locator(".yc-answer")).to_be_in_viewport(ratio=1)
    open_section(page, "More about the lake")
    open_section(page, "Ages, growth and weight")
    expect(page.locator('input[aria-label^="Full-grown length"]')).to_have_value(re.compile(r"^4[6-9]\d"))
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".yc-title")).to_have_text("Harvest · White Sucker, Maine lakes")


def test_a_file_in_inches_is_answered_in_inches(page, server, tmp_path):
    visit(page, server.url)
    go_to(page, "Survey data", "More")
    (tmp_path / "inches.csv").write_text("Length (in),Age\n10,1\n15,2\n17.5,3\n18.75,4\n19.375,5\n")
    upload(page, tmp_path / "inches.csv")
    expect(page.locator(".yc-answer")).to_contain_text("grow to about 20 in")


def test_after_picking_an_empty_sheet_another_can_be_picked(page, server, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "nets.xlsx") as book:
        book.add_worksheet("Spare")
        book.add_worksheet("Fish").write_column(0, 0, ["TL_mm", 300, 320, 410])
    visit(page, f"{server.url}/survey")
    upload(page, tmp_path / "nets.xlsx")
    expect(page.locator(".yc-title")).to_contain_text("nets.xlsx")
    settle(page)
    choose(page, "Sheet", "Spare")
    expect(page.get_by_test_id("stAlert")).to_contain_text('Sheet "Spare": There is nothing')
    choose(page, "Sheet", "Fish")
    expect(page.get_by_test_id("stMetric").first).to_be_visible()


def test_a_click_picks_the_first_age_of_the_catch_curve(page, server):
    visit(page, f"{server.url}/survey")
    open_tab(page, "Mortality")
    chart_data(page, "catch-curve")
    point = page.locator('[data-chart="catch-curve"] .point').nth(2)
    point.scroll_into_view_if_needed()
    point.hover(force=True)
    expect(page.locator('[data-chart="catch-curve"] .hovertext').first).to_be_attached()
    point.click(force=True)
    expect(page.locator(".yc-table")).to_contain_text("Plain catch curve, ages 5–")
