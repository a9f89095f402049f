"""The Meeting picture and its saved file: `python -m benchmarks.meeting`."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import uuid4

from playwright.sync_api import sync_playwright

from files.presets import DEFAULT_PRESET, all_presets
from model.figures import US
from model.scenario.changes import changed
from model.scenario.scenario import Scenario
from views.meeting.lineup import lineup_of
from views.meeting.picture import room_of
from views.meeting.saved import LARGEST, meeting_html

from .dashboard import chromium
from .timing import milliseconds, report

RULES = [
    {"name": "Minimum", "min_length": 254, "bag_limit": 15},
    {"name": "Slot", "protected_slot": (250, 330), "bag_limit": 5},
]
DRAG = """async () => {
  const control = document.querySelector(".yc-levers input"), start = performance.now();
  for (let frame = 0; frame < 180; frame++) {
    control.value = frame % control.max;
    control.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / 180;
}"""


def afresh(preset: str) -> Scenario:
    """Under a new name each time, so that no cache holds it."""
    return changed(all_presets()[preset].scenario, {"name": uuid4().hex, "rules": RULES * (preset != DEFAULT_PRESET)})


def first_draw(preset: str) -> None:
    scenario = afresh(preset)
    room = room_of(scenario, US, lineup_of(scenario, US))
    room.picture(room.levers.own)
    room.notes(room.levers.own)


def saved() -> bytes:
    scenario = afresh("black-crappie")
    return meeting_html(scenario, US, lineup_of(scenario, US))


if __name__ == "__main__":
    report("The first draw, Maine", milliseconds(partial(first_draw, DEFAULT_PRESET), 3), "ms", 1000)
    for name in ("black-crappie", "lake-trout"):
        report(f"  {name}, two proposals with bags", milliseconds(partial(first_draw, name), 3), "ms", 1000)
    report("The saved file, black-crappie with two proposals", milliseconds(saved, 3), "ms")
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        file = Path(folder) / "meeting.html"
        report("  size", file.write_bytes(saved()) / 1e6, "MB", LARGEST / 1e6)
        page = playwright.chromium.launch(executable_path=chromium()).new_page(viewport={"width": 1366, "height": 768})
        page.goto(file.as_uri())
        page.wait_for_selector(".yc-lakes path")
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable")

        def worked() -> float:
            metrics = tools.send("Performance.getMetrics")["metrics"]
            return next(each["value"] for each in metrics if each["name"] == "ProcessTime")

        before = worked()
        report("Time for each frame of a drag", page.evaluate(DRAG), "ms", 33)
        report("  of the page's CPU", 1000 * (worked() - before) / 180, "ms")
