from driving import choose, enter, settle, visit
from playwright.sync_api import expect

from files.presets import species_scenario
from model.figures import percent
from model.harvest.analysis import Analysis


def test_what_would_a_ten_inch_minimum_and_a_fifteen_fish_bag_do_for_crappie(page, server):
    """Seven actions: two to pick the species, one for inches, and a click and a typed number for each limit."""
    visit(page, server.url)
    choose(page, "Preset", "Black Crappie")
    page.get_by_text("US (in, lb)").click()
    settle(page)
    for label, value in (("Minimum length, in", 10), ("Bag limit", 15)):
        expect(page.locator(f'input[aria-label^="{label}"]')).to_be_in_viewport(ratio=1)
        enter(page, label, value)

    today = Analysis(species_scenario("black-crappie"))
    new = today.under(today.scenario.fishery.model_copy(update={"min_length": 254, "bag_limit": 15}))
    answer = page.locator(".yc-answer")
    expect(answer).to_contain_text("With a minimum of 10 in and a bag of 15")
    expect(answer).to_contain_text(f"from {percent(float(today.state.spr))} to {percent(float(new.state.spr))}")
    expect(answer).to_contain_text("The bag of 15")
    expect(answer).to_be_in_viewport(ratio=1)
    expect(answer).not_to_contain_text("mm")
