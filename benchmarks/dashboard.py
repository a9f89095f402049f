"""A real server on this computer and a real Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parent.parent
YEARCLASS = (sys.executable, "-m", "yearclass", "--no-browser", "--port")


@dataclass(frozen=True)
class Server:
    port: int
    process: subprocess.Popen[bytes]
    log: Path

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def noting_stolen_time() -> Iterator[None]:
    """A virtual machine's host can take its cores away for moments, and figures taken then are much worse."""

    def stolen() -> float:
        return float(getattr(psutil.cpu_times(), "steal", 0))

    before, start = stolen(), time.monotonic()
    yield
    print(f"  the host took {(stolen() - before) / (time.monotonic() - start):.2f} of a core meanwhile", flush=True)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def serving(command: Sequence[str] = YEARCLASS, folder: Path = ROOT, port: int = 0) -> Iterator[Server]:
    """Run `command`, whose last word takes the port, until the block ends."""
    port = port or free_port()
    with tempfile.TemporaryDirectory() as scratch, (Path(scratch) / "log").open("wb") as log:
        # As on a user's computer, where Python keeps the code that it has compiled.
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        process = subprocess.Popen([*command, str(port)], cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            server = Server(port, process, Path(log.name))
            _wait_until_healthy(server)
            yield server
        finally:
            process.kill()
            process.wait()


def _wait_until_healthy(server: Server) -> None:
    deadline = time.monotonic() + 90
    while server.process.poll() is None and time.monotonic() < deadline:
        connection = HTTPConnection("127.0.0.1", server.port, timeout=5)
        try:
            connection.request("GET", "/_stcore/health")
            if connection.getresponse().status == 200:
                return
        except OSError:
            pass
        finally:
            connection.close()
        time.sleep(0.03)
    raise RuntimeError(f"The server did not start:\n{server.log.read_text()}")
