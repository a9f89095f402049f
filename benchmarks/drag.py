"""Pictures a second while a Harvest slider is held, in Chromium: `python -m benchmarks.drag`.

The hand rests on the slider until its stops have come, which is timed, and then crosses most of it in a second and a
half. A picture counts when the first chart's bars or the second's lines have been drawn anew. Each figure is the median
of three drags that no cache holds.
"""

import time

from playwright.sync_api import Page, ViewportSize, sync_playwright

from files.presets import DEFAULT_PRESET, presets, species_scenario
from files.scenarios import link_to
from model.advice.advice import advise
from model.figures import METRIC
from model.scenario.changes import changed
from model.scenario.scenario import Scenario
from views.advice.summary import scenario_of

from .advice import case
from .dashboard import chromium, noting_stolen_time, serving
from .timing import Measured, report

CRAPPIE = changed(species_scenario("black-crappie"), {"fishery.bag_limit": 10, "fishery.min_length": 254})
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
SLIDERS = ("Fishing mortality", "Natural mortality")
FOLLOWER = "document.querySelector('.yc-board').yearclassBoard.follower"
SWEEP = """(input) => new Promise((done) => {
  const plots = [...document.querySelectorAll(".yc-first .yc-chart")].slice(0, 2);
  const marks = plots.map((plot) => plot.getElementsByTagName("path"));
  const drawing = () => String(marks.flatMap((paths) => [...paths].map((path) => path.getAttribute("d"))));
  const [from, to] = [0.1 * input.max, 0.7 * input.max];
  let [last, pictures, start] = [drawing(), 0];
  const step = (now) => {
    start ??= now;
    pictures += last !== (last = drawing());
    if (now - start > 1500) return done((1000 * pictures) / (now - start));
    input.value = from + ((to - from) * (now - start)) / 1500;
    input.dispatchEvent(new Event("input"));
    requestAnimationFrame(step);
  };
  requestAnimationFrame(step);
})"""


def lakes() -> dict[str, Scenario]:
    _, evidence = case("With the share caught", "largemouth-bass", "trap-net", 100)
    return {
        "Maine": presets()[DEFAULT_PRESET].scenario,
        "crappie with a bag": CRAPPIE,
        "the same with a proposal": changed(CRAPPIE, {"proposal.bag_limit": 5}),
        "a survey's lakes": scenario_of(advise(evidence, METRIC)),
    }


def one_drag(page: Page, url: str, label: str) -> tuple[float, float, float]:
    """Pictures a second, and the seconds until the first of the slider's stops and the last."""
    page.goto(url)
    page.wait_for_function("document.querySelectorAll('.yc-chart .cartesianlayer').length === 6", timeout=120_000)
    slider = page.get_by_role("slider", name=label)
    slider.hover()
    start, waits = time.monotonic(), []
    for how_many in ("slice(0, 1)", "slice()"):
        held = f"{FOLLOWER}.wanted().{how_many}.every((each) => {FOLLOWER}.stops.held.has(each))"
        page.wait_for_function(held, timeout=300_000, polling=50)
        waits.append(time.monotonic() - start)
    return float(slider.evaluate(SWEEP)), waits[0], waits[1]


def watch(page: Page, url: str, name: str, scenario: Scenario, label: str) -> None:
    links = [link_to(changed(scenario, {"name": f"{label} {turn}"})) for turn in range(3)]
    drags = [one_drag(page, f"{url}/?s={link}", label) for link in links]
    rate, first, last = map(Measured, zip(*drags, strict=True))
    report(f"Pictures a second, {name}: {label}", rate, "")
    report("  until its first stops", first, "s")
    report("  until its last", last, "s")


if __name__ == "__main__":
    with noting_stolen_time(), serving() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        page = browser.new_page(viewport=LAPTOP)
        for name, scenario in lakes().items():
            for label in SLIDERS:
                watch(page, server.url, name, scenario, label)
