"""Letting go of a user's data after they leave.

Streamlit keeps a disconnected session in case it comes back, and drops it only when a later one ends. On a quiet
server, an upload would stay in memory for good.
"""

import contextlib
import ctypes
import gc
import sys
import threading
import time
from functools import cache
from types import ModuleType

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

# The share of Streamlit's own wait after which a session is closed. Once that wait is over, it cannot be found.
_PATIENCE = 0.75
_last_connected: dict[str, float] = {}  # for the sessions that hold data


def watch_this_session() -> None:
    context = get_script_run_ctx()
    if context and runtime.exists() and isinstance(runtime.get_instance().state, runtime.RuntimeState):
        _last_connected[context.session_id] = time.monotonic()
        _start()


def discard_upload(file_id: str) -> None:
    """Streamlit's own copy, which it would keep until the session ends."""
    context = get_script_run_ctx()
    if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        remove(context.session_id, file_id)


@cache
def _start() -> None:
    threading.Thread(target=_sweep, name="yearclass housekeeping", daemon=True).start()


def _sweep() -> None:
    server, patience = runtime.get_instance(), _PATIENCE * st.get_option("server.disconnectedSessionTTL")
    closed = False
    while True:
        time.sleep(max(patience / 10, 1))
        if closed:
            _return_memory()
        closed = False
        for session, last in list(_last_connected.items()):
            if server.is_active_session(session):
                _last_connected[session] = time.monotonic()
            elif time.monotonic() - last > patience:
                del _last_connected[session]
                server._get_async_objs().eventloop.call_soon_threadsafe(_close, session)
                closed = True


def _close(session: str) -> None:
    """Emptied first, because Streamlit's loop keeps hold of the last session that it served."""
    server = runtime.get_instance()
    if not server.is_active_session(session) and (known := server._session_mgr.get_session_info(session)):
        held = known.session.session_state
        held.clear()
        held._new_widget_state.widget_metadata.clear()
        server.close_session(session)


def _return_memory() -> None:
    # Streamlit leaves the page that ran last as __main__, with that user's data among its names.
    sys.modules["__main__"] = ModuleType("__main__")
    gc.collect()
    with contextlib.suppress(OSError, AttributeError):  # only the GNU C library holds on to freed memory so
        ctypes.CDLL("libc.so.6").malloc_trim(0)
