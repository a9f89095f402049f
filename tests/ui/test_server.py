"""The real server, as `streamlit run app.py` starts it."""

import gzip
import importlib
import json
import os
import re
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

import pytest
import streamlit
from support import MAINE, ROOT, finished
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.cold_start import PAGES, crowd
from benchmarks.dashboard import serving
from files.scenarios import link_to
from ui.shell import server as start

STREAMLIT_RUN = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port")


@pytest.fixture(scope="module")
def server():
    """With the faults that its first visitors met."""
    with serving(STREAMLIT_RUN) as running:
        yield running, finished(crowd(running, ["harvest", "meeting", "harvest", "survey", "ageing"], 10))


def get(server, path, **headers):
    connection = HTTPConnection("127.0.0.1", server[0].port)
    connection.request("GET", path, headers={name.replace("_", "-"): value for name, value in headers.items()})
    response = connection.getresponse()
    response.body = response.read()
    connection.close()
    return response


def test_people_who_arrive_together_at_a_cold_start_all_get_their_page(server):
    assert server[1] == []


def test_frames_come_in_their_order_and_for_sound_questions_alone(server):
    question = {"link": link_to(MAINE), "moves": [["fishery.f", 2]], "places": ["spr"]}
    faults = [{"link": "eNpVkk3"}, {"moves": [["name", 1]]}, {"moves": [["fishery.f", -1]]}, {"places": ["x"]}]
    address = f"ws://127.0.0.1:{server[0].port}/frames"
    with connect(address, proxy=None, origin=server[0].url) as socket:
        for asked in (*(json.dumps(question | fault) for fault in faults), b"bytes", "[", " " * 300_000):
            socket.send(asked)
            assert socket.recv(60) == b""
        frames = []
        for _ in range(200):  # a busy server may turn one down
            for f in (2, 0.1):
                socket.send(json.dumps(question | {"moves": [["fishery.f", f]]}))
            if all(frames := [socket.recv(60), socket.recv(60)]):
                break
        assert [json.loads(gzip.decompress(each))["answer"][:10] for each in frames] == ["Taking 86%", "Taking 9.5"]
        socket.send(json.dumps(question | {"us": True}))  # and leave without it
    with pytest.raises(InvalidStatus, match="403"):
        connect(address, proxy=None, origin="https://another.example")
    assert "Traceback" not in server[0].log.read_text()


def test_scripts_are_named_in_the_page_and_reach_a_room_compressed_and_for_good(server):
    page = get(server, "/").body.decode()
    assert all(get(server, f"/{name}").body.decode() == page for name in PAGES if name != "harvest")
    for name in ("plotly", "index", "Slider", "BidiComponent"):
        path = re.search(rf'src="\.(/static/js/{name}\.[\w-]+\.js)"', page)[1]
        plain, sent = get(server, path), get(server, path, Host="room:8501", Accept_Encoding="gzip")
        assert gzip.decompress(sent.body) == plain.body and len(sent.body) < len(plain.body) / 2
        assert sent.getheader("Content-Encoding") == "gzip" and "immutable" in sent.getheader("Cache-Control")
        if name == "plotly":  # or it would load at its full cost
            assert b"window.yearclassKinds=[" in plain.body and b"this, (() => {" in plain.body[:1000]


def test_react_is_served_without_its_wait_before_a_first_draw(server):
    path = re.search(r'href="\.(/static/js/react-dom\.[\w-]+\.js)"', get(server, "/").body.decode())[1]
    installed = (Path(streamlit.__file__).parent / "static" / path.lstrip("/")).read_bytes()
    assert installed.count(b"+500-") == 1 and get(server, path).body == installed.replace(b"+500-", b"+0-")


def test_the_first_page_does_not_load_pandas():
    script = (
        "import sys; from streamlit.testing.v1 import AppTest; page = AppTest.from_file('app.py', default_timeout=60);"
        "print(len(page.run().get('bidi_component')), 'pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split() == ["1", "False"]


def test_the_address_of_harvest_keeps_its_scenario(server):
    assert get(server, "/harvest?units=us&s=a-b").getheader("Location") == "./?units=us&s=a-b"


def test_the_command_opens_a_browser_and_prints_its_own_greeting_alone(tmp_path, monkeypatch):
    if os.name != "posix":
        pytest.skip("needs echo, to stand in for the browser")
    monkeypatch.setenv("BROWSER", "echo Opened %s")
    monkeypatch.setenv("HOME", str(tmp_path))
    with serving((sys.executable, "-m", "yearclass", "--port")) as running:
        give_up = time.monotonic() + 60
        while "Opened" not in running.log.read_text() and time.monotonic() < give_up:
            time.sleep(0.05)
        printed = running.log.read_text()
    assert f"Yearclass is at {running.url}/" in printed and f"Opened {running.url}/" in printed
    assert "streamlit" not in printed.lower()


def test_two_threads_can_enter_one_package_by_different_modules(tmp_path, monkeypatch):
    (tmp_path / "shoal").mkdir()
    (tmp_path / "shoal" / "__init__.py").write_text(
        "import sys, time\nsys.entered.set()\ntime.sleep(0.2)\nSIZE = 3\nfrom .fish import COUNT"
    )
    (tmp_path / "shoal" / "fish.py").write_text("from . import SIZE\nCOUNT = SIZE")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "entered", threading.Event(), raising=False)
    monkeypatch.setattr(importlib._bootstrap, "_find_and_load", importlib._bootstrap._find_and_load)
    monkeypatch.setattr(start, "_greet", lambda: None)
    monkeypatch.setattr(start, "_warm_up", lambda: None)

    async def while_serving():
        async with start.lifespan(None):
            with ThreadPoolExecutor() as pool:
                first = pool.submit(__import__, "shoal")
                sys.entered.wait(60)
                second = pool.submit(__import__, "shoal.fish")
                return first.result().COUNT, second.result().fish.COUNT

    assert finished(while_serving()) == (3, 3)


def test_streamlit_is_held_to_the_minor_version_that_is_tested():
    major, minor = map(int, streamlit.__version__.split(".")[:2])
    assert re.search(rf"^streamlit>=[\d.]+,<{major}\.{minor + 1}\b", (ROOT / "requirements.txt").read_text(), re.M)
