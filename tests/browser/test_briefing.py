"""The briefing in a browser, and on paper."""

import io
import re
from collections import Counter
from itertools import combinations

import pytest
from driving import download, open_section, upload, visit
from playwright.sync_api import expect
from pypdf import PdfReader
from support import FOR_A_SCREEN, INPUTS, MAINE, edited, wait_until, with_rules

import yearclass
from files.examples import simulated_region
from files.scenarios import link_to
from files.trends.examples import TREND_EXAMPLES

# Marks that take no room, so that the printed text says on which page each row and heading fell.
MARK = """() => {
  const mark = (element, words) => {
    element.style.position = "relative";
    element.insertAdjacentHTML("afterbegin", `<i style="position: absolute; font-size: 1px">${words}</i>`);
  };
  document.querySelectorAll("tbody").forEach((table, number) => {
    for (const row of table.rows) mark(row.cells[0], `@table${number}@`);
  });
  document.querySelectorAll("h2, h3").forEach((heading, number) => {
    mark(heading, `@heading${number}@`);
    mark(heading.nextElementSibling, `@under${number}@`);
  });
}"""
LABELS = """() => [...document.querySelectorAll(".chart")].map((chart) => [...chart.querySelectorAll("text")]
  .filter((label) => label.textContent.trim())
  .map((label) => [label.textContent, ...[label, chart].map((each) => each.getBoundingClientRect().toJSON())]))"""
QUICK = {"risk.futures": 50, "risk.years": 20}


def written(kind, folder):
    out, data = folder / "briefing.html", folder / "simulated.csv"
    if kind == "today":
        yearclass.analyse("report", "white-sucker-maine", set=QUICK, output=out)
    elif kind == "proposal":
        rule = {"proposal.min_length": 254, "proposal.bag_limit": 15, "stock.max_age": 9}
        yearclass.analyse("report", "black-crappie", set=QUICK | rule, units="us", output=out)
    elif kind == "survey":
        known = {"species": "white-sucker", "gear": "trap-net", "where": {"lake": "Fished"}}
        yearclass.analyse("assess", INPUTS / "two_lakes_sucker.csv", **known, set=QUICK, output=out)
    elif kind == "region":
        data.write_bytes(simulated_region()[0].data)
        yearclass.analyse("lakes", data, species="walleye", gear="trap-net", output=out)
    else:
        data.write_bytes(TREND_EXAMPLES["One simulated lake"]().data)
        yearclass.analyse("trend", data, changed=2016, output=out)
    return out


def expect_no_sideways_scroll(page):
    """Once the charts have been drawn again for the new width."""
    wait_until(
        lambda: page.eval_on_selector_all("html, .table", "all => all.every(e => e.scrollWidth == e.clientWidth)")
    )


def overlap(one, other):
    """A label's box is taller than its letters."""
    across = min(one["right"], other["right"]) - max(one["left"], other["left"])
    return across > 0.5 and min(one["bottom"], other["bottom"]) - max(one["top"], other["top"]) > 2.5


@pytest.mark.parametrize("kind", ["today", "proposal", "survey", "region", "trends"])
def test_on_a4_and_letter_page_one_stands_alone_and_nothing_is_stranded_or_overprinted(page, tmp_path, kind):
    page.goto(written(kind, tmp_path).as_uri())
    page.emulate_media(media="print")
    expect(page.locator(".chart .cartesianlayer")).to_have_count(page.locator(".chart").count())
    expect(page.locator(".front .chart")).to_have_count(1)
    assert len(page.locator(".front").inner_text().split()) < 260
    for labels in page.evaluate(LABELS):
        assert not [(one[0], other[0]) for one, other in combinations(labels, 2) if overlap(one[1], other[1])]
        cut = [
            text for text, box, chart in labels if box["left"] < chart["left"] - 1 or box["right"] > chart["right"] + 1
        ]
        assert not cut
    assert not FOR_A_SCREEN.findall(page.locator("main").inner_text())

    page.evaluate(MARK)
    for paper in ("A4", "Letter"):
        sheets = [" ".join(each.extract_text().split()) for each in PdfReader(io.BytesIO(page.pdf(format=paper))).pages]
        assert all(words in sheets[0] for words in ("The main doubt", "When we will know"))
        assert "For the biologist" in sheets[1] and "What this rests on" in sheets[1]
        assert "Appendix" in sheets[2] or kind == "trends"
        rows = Counter(re.findall(r"@table\d+@", " ".join(sheets)))
        assert rows.total() == page.locator("tbody tr").count()
        for sheet in sheets:
            assert all(
                count >= min(3, rows[table]) for table, count in Counter(re.findall(r"@table\d+@", sheet)).items()
            )
            assert set(re.findall(r"@heading(\d+)@", sheet)) <= set(re.findall(r"@under(\d+)@", sheet))


def test_the_briefing_draws_offline_and_loads_again(page, server, tmp_path):
    scenario = with_rules(edited(MAINE, name="<b>x</b>"), {"name": "<b>x</b> =1+1", "min_length": 340})
    visit(page, f"{server.url}/risk?s={link_to(scenario)}")
    expect(page.locator(".yc-table")).to_contain_text("<b>x</b> =1+1")
    open_section(page, "Take it away: a briefing, or an Excel workbook")
    saved = tmp_path / "briefing.html"
    page.get_by_role("textbox", name="The question that it answers").fill("Typed, with no Enter?")
    saved.write_bytes(download(page, page.get_by_role("button", name="Download the briefing")).read_bytes())

    page.context.set_offline(True)
    page.goto(saved.as_uri())
    expect(page.locator("h1")).to_have_text("Typed, with no Enter?")
    expect(page.locator(".chart .cartesianlayer")).to_have_count(7)
    expect(page.locator(".legendtext").filter(has_text="<b>x</b> =1+1")).to_have_count(2)
    page.locator(".chart .nsewdrag").first.hover(force=True)
    expect(page.locator(".hoverlayer").first).to_contain_text("Fished lake")
    page.set_viewport_size({"width": 360, "height": 740})
    expect_no_sideways_scroll(page)
    page.set_viewport_size({"width": 1366, "height": 768})

    page.context.set_offline(False)
    visit(page, server.url)
    open_section(page, "Save, load or reset")
    upload(page, saved)
    expect(page.locator(".yc-title")).to_contain_text("<b>x</b>")
