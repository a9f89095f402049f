from driving import choose, enter, go_to, settle, visit
from playwright.sync_api import expect
from support import edited

from files.presets import species_scenario
from model.figures import percent
from model.harvest.analysis import Analysis


def test_a_ten_inch_minimum_and_a_bag_of_fifteen_reach_the_meeting_in_six_actions(page, server):
    visit(page, server.url)
    choose(page, "Species or study", "Black Crappie")
    page.get_by_text("US (in, lb)").click()
    settle(page)
    for label, value in (("Bag, fish", 30), ("New minimum, in", 10), ("New bag", 15)):
        expect(page.locator(f'input[aria-label^="{label}"]')).to_be_in_viewport(ratio=1)
        enter(page, label, value)

    today = Analysis(edited(species_scenario("black-crappie"), fishery__bag_limit=30))
    new = today.under(today.scenario.fishery.model_copy(update={"min_length": 254, "bag_limit": 15}))
    answer, fewer = page.locator(".yc-answer"), percent(float(1 - new.fished.catch / today.fished.catch))
    expect(answer).to_contain_text("With a minimum of 10 in and a bag of 15")
    expect(page.locator(".yc-value").nth(1)).to_have_text(f"−{fewer}")
    expect(answer).to_be_in_viewport(ratio=1)
    expect(answer).not_to_contain_text("mm")

    go_to(page, "Meeting")
    expect(page.locator(".yc-today .yc-rule")).to_contain_text("Bag 30")
    expect(page.locator(".yc-chosen .yc-rule")).to_have_text("Minimum 10 in, bag 15")
    expect(page.locator(".yc-said")).to_contain_text(f"{fewer} fewer Black Crappie are kept")
