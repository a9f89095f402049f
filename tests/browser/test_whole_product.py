"""What holds on every page: accessibility, phone width, both themes, and coming back after a restart."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from driving import drag, settle, visit
from playwright.sync_api import expect

from benchmarks.dashboard import serving

PAGES = (
    "harvest",
    "regulations",
    "risk",
    "meeting",
    "survey",
    "advice",
    "lakes",
    "trends",
    "ageing",
    "tagging",
    "recovery",
    "methods",
)
OURS = '[class^="yc-"], [class*=" yc-"]'


@pytest.mark.parametrize("name", PAGES)
def test_each_page_is_accessible_in_both_themes_and_fits_a_phone(page, server, name):
    for scheme, width in (("light", 1366), ("dark", 390)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 768})
        visit(page, f"{server.url}/{name}")
        charts = page.locator(".yc-chart")
        expect(page.locator(".yc-chart .cartesianlayer")).to_have_count(charts.count())
        assert page.get_by_role("button", name="Numbers (CSV)").count() >= charts.count()
        found = Axe().run(page, OURS, {"resultTypes": ["violations"]}).response["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"][:200]) for each in found if each["impact"] in ("serious", "critical")
        ]
        assert serious == []
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth + 1")


def test_after_the_server_is_killed_a_reload_restores_each_user(page, browser):
    users, answers = [page, browser.new_page()], []
    with serving() as first:
        for user, pixels in zip(users, (40, 110), strict=True):
            visit(user, first.url)
            before = user.locator(".yc-answer").text_content()
            drag(user, "Fishing mortality (F)", pixels)
            expect(user.locator(".yc-answer")).not_to_have_text(before)
            settle(user)
            answers.append(user.locator(".yc-answer").text_content())
    assert answers[0] != answers[1]
    with serving(port=first.port):
        for user, answer in zip(users, answers, strict=True):
            user.reload()
            expect(user.locator(".yc-answer")).to_have_text(answer)
    users[1].close()
