"""Slider release to charts redrawn, against the same page through `st.plotly_chart`: `python -m benchmarks.redraw`."""

import statistics
import sys

from playwright.sync_api import Page, sync_playwright

from .dashboard import YEARCLASS, chromium, serving
from .timing import report

MOVES = 15
STOCK = (
    sys.executable,
    "-m",
    "streamlit",
    "run",
    "benchmarks/stock_charts_app.py",
    "--server.headless=true",
    "--server.fileWatcherType=none",
    "--server.port",
)

# From the release, look at every frame until the five charts that depend on F are all drawn with new data.
WATCH = """() => {
  const plots = () => [...document.querySelectorAll(".js-plotly-plot")].filter((p) => p.querySelector(".trace"));
  const state = () => plots().slice(0, 5).map((p) => JSON.stringify(p._fullData?.map((trace) => trace.y)));
  const [before, nodes] = [state(), plots()];
  window.redrawn = new Promise((done) => addEventListener("pointerup", () => {
    const start = performance.now();
    const look = () => {
      if (plots().length === 6 && state().every((now, i) => now !== before[i])) {
        setTimeout(() => done([performance.now() - start, nodes.filter((p) => !p.isConnected).length]));
      } else requestAnimationFrame(look);
    };
    look();
  }, { once: true, capture: true }));
}"""


def measure(page: Page, url: str) -> tuple[float, int]:
    """The median time in ms, and how many times a chart was torn down."""
    page.route_web_socket("**/frames", lambda route: route.close())  # so that nothing has moved before the release
    page.goto(url)
    page.wait_for_function("document.querySelectorAll('.js-plotly-plot .cartesianlayer').length === 6")
    thumb = page.get_by_test_id("stSliderThumbValue").first.locator("..")
    results = []
    for move in range(MOVES + 2):
        page.wait_for_timeout(900)
        box = thumb.bounding_box()
        assert box
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + (-23 if move % 2 else 31), y, steps=3)
        page.wait_for_timeout(150)
        page.evaluate(WATCH)
        page.mouse.up()
        results.append(page.evaluate("window.redrawn"))
    return statistics.median(time for time, _ in results[2:]), sum(lost for _, lost in results)


if __name__ == "__main__":
    times = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        for name, command in (("Yearclass", YEARCLASS), ("st.plotly_chart", STOCK)):
            with serving(command) as server, browser.new_page(viewport={"width": 1366, "height": 768}) as page:
                time, rebuilt = measure(page, server.url)
            report(f"Release to redraw, {name} (charts rebuilt: {rebuilt})", time, "ms")
            times.append(time)
    report("Ratio", times[0] / times[1], "", 0.6)
