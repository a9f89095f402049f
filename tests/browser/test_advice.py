import re

from driving import choose, download, enter, go_to, settle, upload, visit
from playwright.sync_api import expect
from support import INPUTS


def test_from_an_upload_to_a_briefing_in_ten_actions(page, server):
    """The fished lake is simulated, with a true SPR of 19%."""
    visit(page, f"{server.url}/advice")
    actions = [
        lambda: upload(page, INPUTS / "two_lakes_sucker.csv"),
        lambda: choose(page, "Treat", "White Sucker"),
        lambda: choose(page, "Survey gear", "Trap"),
        lambda: enter(page, "Today's minimum length", 254),
        lambda: choose(page, "When fish are caught", "In one short season"),
        lambda: choose(page, "An unfished lake like it", "Unfished"),
        lambda: enter(page, "Share caught each year", 24),
        lambda: page.get_by_role("button", name="Give the advice").click(),
        lambda: download(page, page.get_by_role("button", name="Download the briefing")),
    ]
    briefing = [action() for action in actions][-1].read_text(encoding="utf-8").partition("<script>")[0]
    expect(page.locator(".yc-answer")).to_contain_text(re.compile(r"is (very likely )?overfished\.|it looks so"))
    expect(page.locator(".yc-answer")).to_be_in_viewport(ratio=1)
    eggs = page.get_by_test_id("stMetric").last
    spr = re.search(r"\d+% to \d+%", eggs.inner_text())[0]
    assert len(actions) <= 10 and spr in briefing and "Advised rule" in briefing

    page.get_by_role("button", name="Make it the scenario").click()
    expect(page.locator(".yc-title")).to_contain_text("Harvest · White Sucker in Fished")
    settle(page)
    expect(page.get_by_test_id("stMain")).to_contain_text(spr)
    go_to(page, "Advice")
    expect(eggs).to_contain_text(spr)
