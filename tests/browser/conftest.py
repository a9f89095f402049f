"""One server and one browser for each worker. The browser keeps its cache: compiling scripts is much of a visit."""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.dashboard import chromium, serving

expect.set_options(timeout=30_000)
LOCAL = ("http://127.0.0.1:", "data:", "blob:", "file:")
FLAGS = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server", "--disable-gpu"]


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    if chromium() is None:
        reason = "no chromium on PATH; install it to run the browser tests"
        (pytest.fail if os.getenv("YEARCLASS_REQUIRE_BROWSER") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("chromium"),
            executable_path=chromium(),
            args=FLAGS,
            viewport={"width": 1366, "height": 768},
        )


@pytest.fixture(scope="session")
def browser(profile):
    """Its new pages share nothing with `page`, as another person's would not."""
    return profile.browser


@pytest.fixture(scope="session")
def server(profile):
    with serving() as running:
        yield running
        assert "Traceback" not in running.log.read_text(), running.log.read_text()


@pytest.fixture
def page(profile):
    """A page that fails its test on a script error, or on a request to any other host."""
    faults, page = [], profile.new_page()
    page.on("request", lambda request: request.url.startswith(LOCAL) or faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.add_init_script("try { localStorage.clear() } catch {}")
    yield page
    page.close()
    profile.set_offline(False)
    assert faults == []
