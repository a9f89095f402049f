"""What is promised of uploads rests on Streamlit's internals, so it is tested on a real server."""

import asyncio
import sys
import time
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from support import MAINE, finished

from benchmarks.dashboard import serving
from benchmarks.visitor import visiting
from files.examples import Source
from ui.shell import housekeeping
from ui.shell.state import Session

WATCHED = (sys.executable, "-m", "tests.ui.watched_server", "--no-browser", "--port")
OVER_A_MEGABYTE = b"TL_mm,Remarks\n" + b"".join(b"%d,%s\n" % (200 + row % 200, b"x" * 100) for row in range(20_000))


def test_an_upload_never_reaches_the_disk_and_goes_when_its_user_does():
    def held():
        log = server.log.read_text()
        return log.count("Holding private.csv") - log.count("Freed private.csv")

    async def upload_and_leave():
        async with visiting(server.port, "survey") as visitor:
            await visitor.upload("Add your own", "private.csv", OVER_A_MEGABYTE)
            await asyncio.sleep(3)  # housekeeping looks in, and must leave a connected user alone
            await visitor.rerun()
            assert "· private" in visitor.answer and not visitor.faults and held()

    with serving(WATCHED) as server:
        finished(upload_and_leave())
        give_up = time.monotonic() + 60
        while held() and time.monotonic() < give_up:
            time.sleep(0.2)
        assert not held()
        assert "Written to disk" not in server.log.read_text()
        assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize("moved", ["is_active_session", "_session_mgr", "close_session"])
def test_if_streamlit_moves_an_internal_it_is_said_and_the_sweeps_go_on(moved, monkeypatch, caplog, open_page):
    whole = {"is_active_session": lambda _: False, "_session_mgr": Mock(), "close_session": Mock()}
    server, holders = SimpleNamespace(**{name: part for name, part in whole.items() if name != moved}), {}
    monkeypatch.setattr(housekeeping, "runtime", SimpleNamespace(get_instance=lambda: server))
    monkeypatch.setattr(housekeeping, "_holders", holders)
    monkeypatch.setattr(housekeeping, "_failing", set())
    sessions = [Session(MAINE, MAINE, uploads={"survey": Source("private.csv", b"")}) for _ in range(3)]

    def leave(number):
        holders[str(number)] = housekeeping._Holder(sessions[number], time.monotonic())
        housekeeping.sweep(0)

    leave(0)
    leave(1)
    assert caplog.text.count("uploads may stay in memory") == 1
    assert moved == "is_active_session" or not (sessions[0].uploads or sessions[1].uploads)
    app = open_page("meeting")
    assert not app.warning
    app.session_state["session"].uploads["survey"] = Source("mine.csv", b"")
    assert "Remove my data" in app.run().warning[0].value

    setattr(server, moved, whole[moved])
    leave(2)
    assert not any(session.uploads for session in sessions) and not app.run().warning
