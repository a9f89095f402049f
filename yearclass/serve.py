"""Starting the dashboard."""

import contextlib
import gc
import os
import socket
import sys
from collections.abc import Callable

from model.common import InputError

from . import ROOT


def serve(host: str, port: int | None, browser: bool) -> None:
    _require_free(host, port)
    streamlit = _load_streamlit()
    flags = [f"--server.address={host}", "--server.fileWatcherType=none"]
    if port is not None:
        flags.append(f"--server.port={port}")
    no_screen = sys.platform == "linux" and not (os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY"))
    headless = not browser or (no_screen and not os.getenv("BROWSER"))
    flags.append(f"--server.headless={headless}")
    streamlit(["run", str(ROOT / "app.py"), *flags], prog_name="streamlit")


def _load_streamlit() -> Callable[..., object]:
    """Its command, less two costly things that Yearclass has no use for."""
    gc.disable()  # until ui/shell/server.py has loaded the dashboard
    sys.modules["plotly"] = None  # type: ignore[assignment]  # or it builds a theme for `st.plotly_chart`
    from streamlit.web.cli import main

    del sys.modules["plotly"]
    with contextlib.suppress(ImportError):  # the search of every installed package for components
        from streamlit.components.v2.component_manager import BidiComponentManager

        BidiComponentManager.discover_and_register_components = lambda *_, **__: None  # type: ignore[method-assign]
    return main


def _require_free(host: str, port: int | None) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port or 0), family=family).close()
    except OSError as error:
        place = f"{host}, port {port}" if port else host
        raise InputError(
            f"Cannot listen on {place}: {error.strerror}. Choose another --port, or an address of this computer "
            "for --host."
        ) from None
