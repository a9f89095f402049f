"""What happens once, when the server starts."""

import asyncio
import gc
import importlib
import logging
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from streamlit.runtime import app_session

from . import assets, housekeeping, turns

MIDDLEWARE = [Middleware(assets.Assets), Middleware(turns.Turns)]
_FIRST_RUN = (
    *("ui.shell.navigation", "ui.shell.sidebar", "ui.shell.takeaway", "ui.harvest.board", "ui.harvest.details"),
    *("streamlit.web.skills", "streamlit.material_icon_names", "PIL.ImageFile"),  # Streamlit's own late imports
)
_LONGEST_IMPORT = 60  # seconds


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    import_one_at_a_time()
    read_the_theme_once()
    for work in (_greet, _warm_up):
        threading.Thread(target=work, daemon=True).start()
    sweeping = asyncio.create_task(housekeeping.keep_sweeping())
    yield
    sweeping.cancel()


def import_one_at_a_time() -> None:
    """Make threads take turns at first imports. A module that is already loaded never comes this way.

    Each user's page runs in a thread, and Python locks each module by itself. Two threads that enter a package by
    different modules, as the pages do with SciPy and with the sidebar, get a half-made module or a deadlock error.
    """
    machinery: Any = importlib._bootstrap
    load, turn = machinery._find_and_load, threading.RLock()

    def in_turn(*arguments: Any) -> Any:
        mine = turn.acquire(timeout=_LONGEST_IMPORT)  # an import that waits for another thread must not hang the server
        try:
            return load(*arguments)
        finally:
            if mine:
                turn.release()

    machinery._find_and_load = in_turn


def read_the_theme_once() -> None:
    """Streamlit reads its six sections from the settings at the start of every run, which is a tenth of a move."""
    read, themes = app_session._populate_theme_msg, {}

    def from_memory(msg: Any, section: str = "theme") -> None:
        if section not in themes:
            read(theme := type(msg)(), section)
            themes[section] = theme
        if themes[section].ByteSize():  # an empty section must stay unset
            msg.MergeFrom(themes[section])

    app_session._populate_theme_msg = from_memory


def _greet() -> None:
    """In place of Streamlit's greeting, which asks a service on the internet for this computer's address."""
    host, path = st.get_option("server.address") or "0.0.0.0", st.get_option("server.baseUrlPath").strip("/")
    scheme = "https" if st.get_option("server.sslCertFile") else "http"

    def address(name: str) -> str:
        return f"{scheme}://{f'[{name}]' if ':' in name else name}:{st.get_option('server.port')}/{path}"

    everywhere = host in ("0.0.0.0", "::")
    here = address("localhost" if everywhere else host)
    others = f"\nOthers on this network can open {address(socket.gethostname())}" * everywhere
    print(f"Yearclass is at {here}{others}\nLeave this window open. Ctrl+C stops it.", flush=True)
    if not st.get_option("server.headless"):
        webbrowser.open(here)


def _warm_up() -> None:
    """Load what the first page needs while the first browser is still fetching its scripts."""
    gc.disable()  # loading makes no garbage, and looking for it takes a fifth of the time
    usual = sys.getswitchinterval()
    sys.setswitchinterval(usual / 25)  # or each script that is sent waits several turns for this thread
    try:
        for name in _FIRST_RUN:
            importlib.import_module(name)
        importlib.import_module("ui.harvest.painter").first_picture()
    except Exception:
        logging.getLogger("yearclass").exception("Yearclass could not load.")
    finally:
        sys.setswitchinterval(usual)
        gc.freeze()
        gc.set_threshold(10_000)  # or a run's own objects grow old, and full collections stall a room
        gc.enable()
