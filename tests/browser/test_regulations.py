from driving import chart_data, enter, go_to, open_section, open_tab, settle, visit
from playwright.sync_api import expect


def test_from_goals_to_a_proposal(page, server):
    visit(page, f"{server.url}/regulations")
    enter(page, "Mean length kept at least", 600)
    expect(page.locator(".yc-answer")).to_contain_text("No allowed rule reaches a mean length")
    enter(page, "Mean length kept at least", 300)
    open_section(page, "More goals, and kinds of rule")
    enter(page, "Egg output (SPR) at least", 70)
    expect(page.locator(".yc-answer")).to_contain_text("Best rule")
    catch = page.get_by_test_id("stMetricValue").first.text_content()
    page.get_by_role("button", name="Pin to compare").first.click()
    expect(page.locator(".st-key-compared table")).to_be_in_viewport(ratio=0.99)
    page.get_by_role("button", name="Propose it").first.click()
    expect(page.get_by_test_id("stAlert").first).to_contain_text("The proposal is now")
    settle(page)
    visit(page, page.url)
    go_to(page, "Harvest")
    expect(page.locator(".yc-value").first).to_have_text(catch)


def test_a_click_on_a_map_proposes_that_point(page, server):
    visit(page, f"{server.url}/regulations")
    open_tab(page, "Length maps")
    chart_data(page, "yield-map")
    area = page.locator('[data-chart="yield-map"] .nsewdrag')
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] * (1 - 300 / 470), steps=3)
    expect(page.locator('[data-chart="yield-map"] .hovertext').first).to_contain_text("300")
    page.mouse.down()
    page.mouse.up()
    expect(page.get_by_test_id("stAlert").first).to_contain_text("a minimum of 300 mm")
    expect(page.get_by_test_id("stAlert").first).to_contain_text("115% more fishing")
