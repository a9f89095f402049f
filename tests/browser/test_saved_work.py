import re

from driving import choose, download, enter, go_to, open_tab, settle, upload, visit
from playwright.sync_api import expect
from support import INPUTS

from benchmarks.dashboard import serving
from files.examples import simulated_region

EXAMPLE = "This page shows an example, not your fish"


def my_work(page):
    page.get_by_role("button", name="My work").click()
    expect(page.get_by_role("button", name="Save my work")).to_be_visible()
    settle(page)


def rules_shown(page):
    open_tab(page, "Rules for the region")
    tables = page.locator('[role="tabpanel"] .yc-table:visible')
    expect(tables).to_have_count(2)
    return page.locator(".yc-title, .yc-answer").all_inner_texts() + tables.all_inner_texts()


def test_from_a_statewide_file_to_a_set_of_rules_that_outlives_the_server(page, browser, tmp_path):
    for name, source in zip(("state.csv", "rules.csv"), simulated_region(), strict=True):
        (tmp_path / name).write_bytes(re.sub(rb"Simulated [G-L],.*\n", b"", source.data).replace(b"Simulated", b"Lake"))
    with serving() as first:
        visit(page, f"{first.url}/survey")  # Many lakes would start on its example, which takes a while
        upload(page, tmp_path / "state.csv")
        go_to(page, "Many lakes", "More")
        page.get_by_test_id("stMain").locator('input[type="file"]').set_input_files(tmp_path / "rules.csv")
        expect(page.get_by_text("Where rules.csv gives")).to_be_visible()
        choose(page, "Survey gear", "Trap")
        enter(page, "Bag limit", 5)
        page.get_by_text("US (in, lb)").click()
        settle(page)
        page.get_by_role("button", name="Assess every lake").click()
        expect(page.get_by_role("tab", name="Rules for the region")).to_be_visible(timeout=120_000)
        listed = page.locator(".yc-on-a-phone tbody th")
        expect(listed.first).to_be_hidden()
        page.set_viewport_size({"width": 390, "height": 844})
        expect(listed.locator("visible=true")).to_have_count(6)
        expect(page.get_by_test_id("stDataFrame")).to_be_hidden()
        page.set_viewport_size({"width": 1366, "height": 768})
        before = rules_shown(page)
        assert "Walleye in 6 lakes" in before[0] and "Lake " in before[-1] and re.search(r"\d\sin\b", before[-2])
        my_work(page)
        saved = download(page, page.get_by_role("button", name="Save my work")).rename(tmp_path / "state.yearclass")

    with serving(port=first.port) as second:
        expect(page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-connection-state", "CONNECTED", timeout=90_000
        )
        settle(page)  # a tab that has found its server again is drawn afresh, which would close the menu
        go_to(page, "Survey data", "More")  # in the tab that was left open
        expect(page.get_by_text(EXAMPLE)).to_be_visible()
        assert "units=us" in page.url
        page.goto("about:blank")
        elsewhere = browser.new_page()
        visit(elsewhere, f"{second.url}/meeting")
        my_work(elsewhere)
        upload(elsewhere, saved)
        expect(elsewhere.get_by_role("tab", name="Rules for the region")).to_be_visible(timeout=120_000)
        expect(elsewhere.get_by_text("Opened state.yearclass.", exact=True)).to_be_visible()
        assert rules_shown(elsewhere) == before
        elsewhere.close()
        assert "Traceback" not in second.log.read_text()


def test_a_reload_keeps_the_file_and_a_link_does_not(page, server, browser, tmp_path):
    title = page.locator(".yc-title")
    visit(page, f"{server.url}/survey")
    upload(page, INPUTS / "two_lakes_sucker.csv")
    choose(page, "Treat", "White Sucker")
    own = title.inner_text()
    for _ in range(2):
        page.reload()
        expect(title).to_have_text(own)
        settle(page)
    assert "White Sucker in Fished" in own and "two_lakes" not in page.url
    assert page.evaluate("sessionStorage.yearclassTab")[:32] not in page.url + str(page.context.cookies())

    colleague = browser.new_page()
    visit(colleague, page.url)
    expect(colleague.get_by_text(EXAMPLE)).to_be_in_viewport()
    assert "two_lakes" not in colleague.content()
    colleague.close()

    my_work(page)
    saved = download(page, page.get_by_role("button", name="Save my work")).read_bytes()
    page.get_by_role("button", name="Remove my data").click()
    expect(title).not_to_have_text(own)
    settle(page)
    page.reload()
    expect(title).to_contain_text("Simulated")
    expect(page.get_by_text(EXAMPLE)).to_have_count(0)

    go_to(page, "Ageing", "More")  # any page's uploader opens it, whatever it is called
    (tmp_path / "attachment.zip").write_bytes(saved[:-40])
    upload(page, tmp_path / "attachment.zip")
    expect(page.get_by_test_id("stAlert").first).to_contain_text("attachment.zip could not be opened. It is damaged")
    (tmp_path / "attachment.zip").write_bytes(saved)
    upload(page, tmp_path / "attachment.zip")
    expect(title).to_have_text(own)
